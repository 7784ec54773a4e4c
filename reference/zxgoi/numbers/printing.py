"""Numbers as people write them. `zxgoi.notation` reads back whatever is printed here."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Mapping
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction
from math import gcd

from zxgoi.numbers.cyclotomic import Cyclotomic, square_root
from zxgoi.numbers.polynomial import Monomial, Polynomial, Symbol
from zxgoi.numbers.rounded import Rounded

NAME = r"[^\W\dπ][^\Wπ]*(?:\[\d+\])?"
QUOTED = r'"(?:[^"\\]|\\.)*"'
# Names that would read back, wholly or in part, as something else.
_RESERVED = re.compile(r"[ie]$|(pi|rad)\b|sqrt(?![^\W\d])", re.IGNORECASE)

_SQRT2 = Cyclotomic(8, [(1, 1), (-1, 1)])
_LARGEST_POWER_IN_DIGITS = 20


def phase_text(terms: Polynomial, *, exact: bool) -> str:
    symbolic = _polynomial(tuple(term for term in terms if term[0]))
    constant = dict(terms).get((), Fraction(0))
    if exact:
        return join([*symbolic, _ratio(constant, "π")])
    return "~" + join([*symbolic, f"{float(constant)!r}π"])


def amplitude_text(terms: Mapping[Symbol, Cyclotomic | Rounded], *, exact: bool) -> str:
    parts = []
    for (monomial, exponent), number in sorted(terms.items()):
        factors = [_monomial(monomial)] if monomial else []
        if exponent:
            angle = join(_polynomial(exponent))
            factors.append(f"e^(iπ·{angle})" if re.fullmatch(NAME, angle) else f"e^(iπ({angle}))")
        parts.append(scaled(_number(number), "·".join(factors), "·"))
    return ("" if exact else "~") + join(parts)


def surd_text(number: Cyclotomic, n: int) -> str | None:
    """The number as a single root of unity and a rational, over or times √n, if it is that."""
    lifted = number * square_root(n)
    if len(lifted.terms) != 1:
        return None
    whole = lifted * Cyclotomic.rational(Fraction(1, n))
    if whole.denominator == lifted.denominator:
        return _over(scaled(_roots(whole), f"√{n}", ""), whole.denominator)
    return _over(_roots(lifted), lifted.denominator, f"√{n}")


def join(parts: Iterable[str], space: str = "") -> str:
    """The sum of signed parts."""
    first, *rest = [part for part in parts if part != "0"] or ["0"]
    signed = (("-", part[1:]) if part.startswith("-") else ("+", part) for part in rest)
    return first + "".join(space + sign + space + part for sign, part in signed)


def scaled(coefficient: str, thing: str, times: str) -> str:
    """The product of a coefficient and a thing, without a needless 1."""
    if not thing:
        return coefficient
    if coefficient in ("1", "-1"):
        return coefficient[:-1] + thing
    return _bracketed(coefficient) + times + thing


def _bracketed(text: str) -> str:
    depth = 0
    for character in re.sub(QUOTED, "", text.removeprefix("-")):
        depth += (character == "(") - (character == ")")
        if depth == 0 and character in "+-":
            return f"({text})"
    return text


def _integer(n: int) -> str:
    twos = (n & -n).bit_length() - 1
    if twos > _LARGEST_POWER_IN_DIGITS and abs(n >> twos) < 1000:
        return scaled(str(n >> twos), f"2^{twos}", "·")
    return f"{Decimal(n):f}"  # str() refuses integers with thousands of digits


def _over(top: str, denominator: int, root: str = "") -> str:
    bottom = _integer(denominator)
    bottom = scaled(bottom, root, "·" if "^" in bottom else "")
    if bottom == "1":
        return top
    plain = "·" not in bottom and (bottom == root or not root)
    return f"{_bracketed(top)}/{bottom if plain else f'({bottom})'}"


def _ratio(value: Fraction, thing: str, times: str = "") -> str:
    if not value:
        return "0"
    return _over(scaled(_integer(value.numerator), thing, times), value.denominator)


def _monomial(monomial: Monomial) -> str:
    def name(text: str) -> str:
        plain = re.fullmatch(NAME, text) and not _RESERVED.match(text)
        return text if plain else json.dumps(text, ensure_ascii=False)

    return "·".join(name(v.name) + (f"^{power}" if power > 1 else "") for v, power in monomial)


def _polynomial(terms: Polynomial) -> list[str]:
    return [_ratio(coefficient, _monomial(monomial), "·") for monomial, coefficient in terms]


def _number(number: Cyclotomic | Rounded) -> str:
    if isinstance(number, Rounded):
        return _rounded(number)
    if len(number.terms) == 1 or number.order == 4:
        return _over(_roots(number), number.denominator)
    lifted = number * _SQRT2
    if lifted.denominator % 2:
        # An odd denominator cannot hold the 2 of x = (x√2)·√2/2, so try a whole multiple of √2.
        half = lifted * Cyclotomic.rational(Fraction(1, 2))
        if len(half.terms) == 1 and half.denominator % 2:
            return _over(scaled(_roots(half), "√2", ""), half.denominator)
    forms = [_over(_roots(lifted), lifted.denominator, "√2")]
    if len(lifted.terms) > 1:
        forms.append(_over(_roots(number), number.denominator))
        if number.order == 8:
            forms.append(_with_sqrt2(number))
    return min(forms, key=len)


def _roots(number: Cyclotomic) -> str:
    parts = []
    for k, c in number.terms.items():
        angle = Fraction(2 * k, number.order)
        if angle.denominator <= 2:  # the canonical form has 1 and i, but not -1 or -i
            parts.append((angle, scaled(_integer(c), "i" if angle else "", "")))
            continue
        angle += c < 0
        angle -= 2 * round(angle / 2)
        parts.append((1 + abs(angle), scaled(_integer(abs(c)), f"e^({_ratio(angle, 'iπ')})", "")))
    return join(text for _, text in sorted(parts))


def _with_sqrt2(number: Cyclotomic) -> str:
    """An eighth-root sum as (a + b√2 + ci + d√2i)/n."""
    w0, w1, w2, w3 = (number.terms.get(k, 0) for k in range(4))
    weights = {"": 2 * w0, "√2": w1 - w3, "i": 2 * w2, "i√2": w1 + w3}
    common = gcd(2 * number.denominator, *weights.values())
    top = join(_ratio(Fraction(c, common), unit) for unit, c in weights.items())
    return _over(top, 2 * number.denominator // common)


def _rounded(number: Rounded) -> str:
    def part(mantissa: float) -> str:
        if not mantissa:
            return "0"
        if abs(number.exponent) < 900:
            return repr(mantissa * 2.0**number.exponent)
        context = Context(prec=30, Emax=MAX_EMAX, Emin=MIN_EMIN)
        return f"{context.multiply(Decimal(mantissa), context.power(2, number.exponent)):.16e}"

    real, imaginary = part(number.mantissa.real), part(number.mantissa.imag)
    return join([real, "0" if imaginary == "0" else imaginary + "i"])
