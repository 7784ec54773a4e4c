"""Names for the pieces of an angle that are not linear. A name is the piece's formula.

It is in Python's syntax, with everything in radians: `x*y`, `pi*x`, `sin(2*x+1)`, `(1/x)`.
"""

from __future__ import annotations

import keyword
import math
import re
import unicodedata
from collections.abc import Mapping
from fractions import Fraction

from zxgoi.errors import InvalidInput
from zxgoi.numbers.polynomial import Monomial
from zxgoi_oracle.formats.common import limits

Term = tuple[int, Monomial]  # a power of π, times variables, each in units of π

_PLAIN_NAME = re.compile(r"(\w+)(\[(0|[1-9][0-9]{0,9})\])?")


class Piece(str):
    """The name of a factor such as `sin(x)`, as opposed to a parameter's, which may be any text."""


def piece(text: str) -> Piece:
    limits.require(len(text), limits.MAX_FORMULA, "characters in a formula that is not linear")
    return Piece(text)


def term_text(term: Term) -> str:
    power, monomial = term
    if booleans := [v.name for v, _ in monomial if v.boolean]:
        raise InvalidInput(f"the angle is not linear in the Boolean variable {booleans[0]}")
    factors = [("pi", power - sum(degree for _, degree in monomial))]
    factors += ((_name_text(v.name), degree) for v, degree in monomial)
    return "*".join(name + f"**{k}" * (k != 1) for name, k in factors if k)


def slopes_by_name(slopes: Mapping[Monomial, float]) -> dict[str, float]:
    """Return the errors of coefficients for each radian of a variable, or of a product of some."""
    named: dict[str, float] = {}
    for monomial, slope in slopes.items():
        # A Boolean variable is at most 1, so it does not make an error grow.
        growing = tuple(factor for factor in monomial if not factor[0].boolean)
        if slope and (degree := sum(power for _, power in growing)):
            name = str(growing[0][0].name) if degree == 1 else term_text((degree, growing))
            named[name] = named.get(name, 0.0) + slope * math.pi**-degree
    return named


def sum_text(terms: Mapping[Term, Fraction]) -> str:
    def summand(term: Term, c: Fraction) -> str:
        factors = [str(abs(c))] * (abs(c) != 1) + [term_text(term)]
        return "+-"[c < 0] + ("*".join(filter(None, factors)) or "1")

    return "".join(summand(*item) for item in sorted(terms.items())).removeprefix("+") or "0"


def operand_text(terms: Mapping[Term, Fraction]) -> str:
    text = sum_text(terms)
    return text if _PLAIN_NAME.fullmatch(text) else f"({text})"


def _name_text(name: str) -> str:
    found = _PLAIN_NAME.fullmatch(name)
    word = found[1] if found else ""
    plain = word.isidentifier() and word != "pi" and not keyword.iskeyword(word)
    if isinstance(name, Piece) or (plain and unicodedata.is_normalized("NFKC", word)):
        return name
    return repr(name)
