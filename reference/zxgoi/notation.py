"""Reading token states, amplitudes and phases. `spec/numbers.md` defines the notation.

All three are read as polynomials in tokens; the last two then must have no token.
"""

from __future__ import annotations

import json
import re
from collections.abc import Collection
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any

from zxgoi.errors import InvalidInput, require_type
from zxgoi.numbers.amplitude import ONE, ZERO, Amplitude
from zxgoi.numbers.cyclotomic import Cyclotomic, square_root
from zxgoi.numbers.phase import Phase
from zxgoi.numbers.polynomial import Variable, collect
from zxgoi.numbers.printing import NAME, QUOTED
from zxgoi.tensor import MAX_DIMENSION
from zxgoi.tokens import DOWN, PLAIN_EDGE, UP, State, Token

MAX_NUMBER_BITS = 1 << 22
MAX_EXPANSION = 100_000
MAX_DEGREE = 1_000

_VALUE = r"\s*(0|[1-9][0-9]{0,8})\s*"
_ARROW = r"\s*[↓↑]|\s+[v^]|\^(?=\s*[01]\s*\)|\s*[0-9]+\s*,)"  # (a^2) is a power
_TOKEN = rf"\(\s*({QUOTED}|{PLAIN_EDGE})({_ARROW}){_VALUE}(?:,{_VALUE})?\)"
_GRAMMAR = rf"""
?sum: product | sum "+" product -> add | sum _MINUS product -> subtract
?product: signed | product _TIMES signed -> multiply | product power -> multiply
    | product "/" signed -> divide | product _RAD -> radians
?signed: power | _MINUS signed -> negate | "+" signed | "~" signed -> rounded
?power: root | root "^" signed -> power | _EXP sum ")" -> exponential
?root: atom | _ROOT atom -> square_root
?atom: NUMBER -> number | NAME -> name | PI -> pi | QUOTED -> quoted | "(" sum ")"
_MINUS: "-" | "−"
_TIMES: "*" | "·" | "⋅" | "×"
_ROOT.2: "√" | /sqrt(?![^\W\d])/
_RAD.2: /rad\b/
_EXP.2: /e\s*\^\s*\(/
PI.2: "π" | /\\?pi(?![^\Wπ])/i
NUMBER: /([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?/
NAME: /{NAME}/
QUOTED: /{QUOTED}/
%ignore /\s+/
"""
_WITH_TOKENS = f"%extend atom: TOKEN -> token\nTOKEN.3: /{_TOKEN}/\n"
_FRACTION_OF_PI = re.compile(r"(-?)(?=[0-9π])([0-9]{0,99})π?(?:/([1-9][0-9]{0,99}))?")

_PI = Variable("π")
_I = Amplitude.exp_i_pi(Fraction(1, 2))


def parse_state(text: str, booleans: Collection[str] = ()) -> State:
    """Read a token state.

    >>> parse_state("1/sqrt(2) ((a v 0) + (a v 1)) (b ^ 1)")
    1/√2 (a↓0)(b↑1) + 1/√2 (a↓1)(b↑1)
    """
    require_type(text, str, "parse_state reads text")
    state: State = _Reader("state", booleans).read(text)
    return state


def parse_amplitude(text: str, booleans: Collection[str] = ()) -> Amplitude:
    """Read a complex number. The names in `booleans` are Boolean variables.

    >>> parse_amplitude("e^(iπ/3) + e^(-iπ/3)")
    1
    """
    require_type(text, str, "parse_amplitude reads text")
    return _amplitude(text, frozenset(booleans))


def parse_phase(text: str, booleans: Collection[str] = ()) -> Phase:
    """Read an angle in units of π, whether or not π is written.

    >>> parse_phase("1/4"), parse_phase("3*pi/4"), parse_phase("0.5rad").exact
    (π/4, 3π/4, False)
    """
    require_type(text, str, "parse_phase reads text")
    if match := _FRACTION_OF_PI.fullmatch(text):  # most phases; spares loading the parser
        sign, top, bottom = match.groups()
        return Phase.of(Fraction(int(sign + (top or "1")), int(bottom or "1")))
    phase: Phase = _Reader("phase", booleans).read(text)
    return phase


@lru_cache(maxsize=1 << 12)
def _amplitude(text: str, booleans: frozenset[str]) -> Amplitude:
    amplitude: Amplitude = _Reader("number", booleans).read(text)
    return amplitude


@cache
def _parser(with_tokens: bool) -> Any:
    import lark  # slow to load, and many files need no parser

    return lark.Lark(_GRAMMAR + _WITH_TOKENS * with_tokens, start="sum", parser="lalr")


class _Reader:
    """Evaluates a parse tree. Each grammar rule has the method of its name."""

    def __init__(self, what: str, booleans: Collection[str]) -> None:
        self.what = what
        self.booleans = booleans
        self.exact = True

    def read(self, text: str) -> Any:
        import lark

        try:
            tree = _parser(self.what == "state").parse(text)
            values: dict[int, State] = {}
            for node in tree.iter_subtrees():  # leaves first, and without recursion
                arguments = (values.get(id(child), child) for child in node.children)
                values[id(node)] = getattr(self, node.data)(*arguments)
            return self._finish(values[id(tree)])
        except lark.UnexpectedInput as error:
            ended = getattr(getattr(error, "token", None), "type", "") == "$END"
            at = error.pos_in_stream or 0
            cause = "it ends too early" if ended else f"unexpected {text[at]!r} at column {at + 1}"
        except (ArithmeticError, ValueError) as error:
            cause = str(error)
        shown = text if len(text) <= 60 else text[:57] + "..."
        raise InvalidInput(f"cannot read the {self.what} {shown!r}: {cause}")

    def _finish(self, value: State) -> State | Amplitude | Phase:
        if self.what == "phase":
            return Phase(_rational_polynomial(_scalar(value)).terms, self.exact)
        if any(_PI in coefficient.variables for coefficient in value.values()):
            raise ValueError("π may stand only in an exponent, as in e^(iπ/4)")
        if not self.exact:
            value = State((c.rounded(), term) for term, c in value.items())
        return value if self.what == "state" else _scalar(value)

    def number(self, text: str) -> State:
        _, _, exponent = text.lower().partition("e")
        if 4 * (len(text) + abs(float(exponent or 0))) > MAX_NUMBER_BITS:
            raise ValueError("a number is too large")
        return _constant(Amplitude.of(Fraction(Decimal(text))))

    def name(self, text: str) -> State:
        if text == "i" and self.what != "phase":
            return _constant(_I)
        variable = Phase.variable(str(text), boolean=text in self.booleans)
        return _constant(Amplitude.polynomial(variable))

    def quoted(self, text: str) -> State:
        name = json.loads(text)
        return _constant(Amplitude.polynomial(Phase.variable(name, boolean=name in self.booleans)))

    def pi(self, _: str) -> State:
        symbol = Amplitude.polynomial(Phase.variable(_PI.name))
        return _constant(ONE if self.what == "phase" else symbol)

    def token(self, text: str) -> State:
        match = re.fullmatch(_TOKEN, text)
        assert match
        edge, arrow, *bits = match.groups()
        return State.of(
            Token(
                json.loads(edge) if edge.startswith('"') else edge,
                DOWN if arrow[-1] in "↓v" else UP,
                tuple(int(bit) for bit in bits if bit),
            )
        )

    def add(self, left: State, right: State) -> State:
        return left + right

    def subtract(self, left: State, right: State) -> State:
        return left - right

    def negate(self, value: State) -> State:
        return value * -1

    def rounded(self, value: State) -> State:
        self.exact = False
        return value

    def radians(self, value: State) -> State:
        if self.what != "phase":
            raise ValueError("only a phase can be in radians")
        angle = Phase.radians(_fraction(value))
        self.exact &= angle.exact
        return _constant(Amplitude.of(angle.constant))

    def multiply(self, left: State, right: State) -> State:
        (terms, bits, degree), (more_terms, more_bits, more_degree) = _size(left), _size(right)
        if bits + more_bits > MAX_NUMBER_BITS:
            raise ValueError("a number is too large")
        if terms * more_terms > MAX_EXPANSION or degree + more_degree > MAX_DEGREE:
            raise ValueError("a product is too large to multiply out")
        return left * right

    def divide(self, left: State, right: State) -> State:
        return self.multiply(left, _constant(ONE / _scalar(right)))

    def power(self, base: State, exponent: State) -> State:
        count = _fraction(exponent)
        if count.denominator != 1 or abs(count) > MAX_NUMBER_BITS:
            raise ValueError(f"a power must be a whole number of at most {MAX_NUMBER_BITS:,}")
        result = State.of()
        for digit in f"{abs(count.numerator):b}":
            result = self.multiply(result, result)
            if digit == "1":
                result = self.multiply(result, base)
        return result if count >= 0 else self.divide(State.of(), result)

    def square_root(self, value: State) -> State:
        number = _fraction(value)
        if number.denominator != 1 or not 1 <= number <= MAX_DIMENSION:
            raise ValueError(f"a square root is of a whole number from 1 to {MAX_DIMENSION:,}")
        return _constant(Amplitude.of(square_root(number.numerator)))

    def exponential(self, exponent: State) -> State:
        value = _scalar(exponent)
        if any(dict(monomial).get(_PI) != 1 for monomial, _ in value.terms):
            raise ValueError("an exponent must be a multiple of iπ")
        angle = _rational_polynomial(value / _I).substitute({_PI.name: Phase.of(1)})
        return _constant(Amplitude.exp_i_pi(angle))


def _constant(value: Amplitude) -> State:
    return State.of(coefficient=value)


def _scalar(value: State) -> Amplitude:
    if any(value):
        raise ValueError("a token stands where a number is needed")
    return value.get((), ZERO)


def _rational_polynomial(value: Amplitude) -> Phase:
    terms = []
    for (monomial, exponent), number in value.terms.items():
        if exponent or not isinstance(number, Cyclotomic) or number.order > 1:
            raise ValueError("a rational number is needed")
        terms.append((monomial, number.as_fraction()))
    return Phase(collect(terms))


def _fraction(value: State) -> Fraction:
    polynomial = _rational_polynomial(_scalar(value))
    if polynomial.variables:
        raise ValueError("a variable stands where a number is needed")
    return polynomial.constant


def _size(value: State) -> tuple[int, int, int]:
    """How many summands a value has, the bits of its longest integer, and its degree."""
    terms = bits = degree = 0
    for term, coefficient in value.items():
        for (monomial, _), number in coefficient.terms.items():
            assert isinstance(number, Cyclotomic)  # rounding happens last
            terms += len(number.terms)
            bits = max(
                bits, *(n.bit_length() for n in (number.denominator, *number.terms.values()))
            )
            degree = max(degree, sum(power for _, power in monomial), len(term) // MAX_DEGREE)
    return terms, bits, degree
