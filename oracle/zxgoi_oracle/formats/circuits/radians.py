"""Real numbers in which π is a symbol, so that `pi*0.25` is exactly π/4 and `0.785398` is not."""

from __future__ import annotations

import math
from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from typing import Any

from zxgoi.errors import InvalidInput
from zxgoi.generators import as_phase
from zxgoi.numbers.phase import Phase
from zxgoi.numbers.polynomial import Monomial, Variable, collect, multiply
from zxgoi_oracle.formats.circuits.functions import approximate_value, exact_value, require_bits
from zxgoi_oracle.formats.circuits.pieces import Term, operand_text, piece, sum_text, term_text
from zxgoi_oracle.formats.common import decimals, limits
from zxgoi_oracle.formats.common.context import Context
from zxgoi_oracle.formats.common.numbers import is_exact

FUNCTIONS = (
    "sin", "cos", "tan", "asin", "acos", "atan", "exp", "ln", "log", "sqrt", "abs", "sign",
)  # fmt: skip

_PLAIN: Term = (0, ())
_OF_PI: Term = (1, ())
_PI_NEARLY = Fraction("3.141592653589793238462643383279502884197")


class Real:
    """Σ c·π^k·m, for rationals c and monomials m. It is not `exact` if something was rounded.

    `error` bounds how far long decimals may have moved it, for parameters within ±2π.
    """

    __slots__ = ("_phases", "error", "exact", "terms")

    def __init__(
        self, terms: Iterable[tuple[Term, Fraction]], exact: bool = True, error: float = 0.0
    ) -> None:
        total: dict[Term, Fraction] = {}
        for term, c in terms:
            total[term] = total[term] + c if term in total else c
        self.terms = {term: c for term, c in total.items() if c}
        self.exact, self.error = exact, min(error, 1e100)
        self._phases: dict[bool, Phase] = {}
        limits.require(len(self.terms), limits.MAX_SUMMANDS, "summands in an angle")
        for (power, monomial), c in self.terms.items():
            size = max(c.numerator.bit_length(), c.denominator.bit_length(), 2 * abs(power))
            require_bits(size + 8 * sum(degree for _, degree in monomial) if monomial else size)

    @staticmethod
    def of(value: Fraction | int, exact: bool = True, error: float = 0.0) -> Real:
        return Real([(_PLAIN, Fraction(value) if isinstance(value, int) else value)], exact, error)

    @staticmethod
    def of_angle(angle: Phase) -> Real:
        return Real((((1, monomial), c) for monomial, c in angle.terms), angle.exact)

    @staticmethod
    def parameter(name: str, context: Context) -> Real:
        """An angle with a name. Like every variable, it counts in units of π."""
        value = (context.options.get("values") or {}).get(name)
        return Real.of_angle(Phase.variable(name) if value is None else as_phase(value))

    def __add__(self, other: Real) -> Real:
        terms = [*self.terms.items(), *other.terms.items()]
        return Real(terms, self.exact and other.exact, self.error + other.error)

    def __neg__(self) -> Real:
        return Real(((term, -c) for term, c in self.terms.items()), self.exact, self.error)

    def __sub__(self, other: Real) -> Real:
        return self + -other

    def __mul__(self, other: Real) -> Real:
        limits.require(
            len(self.terms) * len(other.terms), limits.MAX_SUMMANDS, "summands in an angle"
        )
        terms = (
            ((j + k, multiply(m, n) if m and n else m or n), c * d)
            for (j, m), c in self.terms.items()
            for (k, n), d in other.terms.items()
        )
        error = self.error and self.error * (other._size() + other.error)
        error += other.error and other.error * self._size()
        return Real(terms, self.exact and other.exact, error)

    def __truediv__(self, other: Real) -> Real:
        if not other.terms:
            raise InvalidInput("division by zero")
        if other.symbolic:
            scale = Real.of(1 / other.terms[max(other.terms)])  # so that 1/(2x) is half of 1/x
            divisor = other * scale
            return self * scale * _piece(f"(1/{operand_text(divisor._tidy())})", divisor)
        if len(other.terms) > 1:
            return self * _computed("fdiv", Real.of(1), other)
        (((power, _), c),) = other.terms.items()
        error = other.error and other.error / max(other._size(), 1e-100) ** 2
        return self * Real([((-power, ()), 1 / c)], other.exact, error)

    def __pow__(self, other: Real) -> Real:
        exponent = other.rational
        if exponent == Fraction(1, 2):
            return self.apply("sqrt")
        if exponent is None or exponent.denominator > 1:
            if self.symbolic or other.symbolic:
                base, power = operand_text(self._tidy()), operand_text(other._tidy())
                return _piece(f"({base}**{power})", self, other)
            return _computed("power", self, other)
        require_bits(abs(exponent.numerator))
        result = Real.of(1)
        for digit in f"{abs(exponent.numerator):b}":
            result = result * result * self if digit == "1" else result * result
        return result if exponent >= 0 else Real.of(1) / result

    @property
    def key(self) -> tuple[Any, ...]:
        return (*self.terms.items(), self.exact, self.error)

    @property
    def symbolic(self) -> bool:
        return any(monomial for _, monomial in self.terms)

    @property
    def rational(self) -> Fraction | None:
        return self._multiple_of(_PLAIN)

    def apply(self, function: str) -> Real:
        name = "log" if function == "ln" else function
        if self.symbolic:
            return _piece(f"{name}({sum_text(self._tidy())})", self)
        if function == "abs":
            return self * self.apply("sign")
        if function == "sign":
            return Real.of((self.approximately() > 0) - (self.approximately() < 0), self.exact)
        if known := exact_value(name, self.rational, self._multiple_of(_OF_PI)):
            return Real([((known[1], ()), known[0])])
        return _computed(function, self)

    def rounded(self, context: Context) -> tuple[Phase, float]:
        """This many radians in units of π, and what one use adds to a document's `rounding`."""
        phase = self.phase(bool(context.options.get("snap_angles")))
        return phase, decimals.bound(phase, min(self.error, decimals.MAX_ERROR))

    def phase(self, snap: bool = False) -> Phase:
        if snap not in self._phases:
            self._phases[snap] = self._in_units_of_pi(snap)
        return self._phases[snap]

    def approximately(self) -> Fraction:
        if self.symbolic:
            names = sorted({v.name for _, monomial in self.terms for v, _ in monomial})
            raise InvalidInput(f"a number is needed here, so give a value to {names[0]} (--set)")
        terms = (c * _PI_NEARLY**power if power else c for (power, _), c in self.terms.items())
        return sum(terms, Fraction(0))

    def _in_units_of_pi(self, snap: bool) -> Phase:
        if not snap and self.terms.keys() == {_PLAIN}:
            return _of_radians(self.terms[_PLAIN])
        multiples, rest, error = [], [], self.error / math.pi
        for term, c in self.terms.items():
            if term[0] == 1 or term[1]:
                multiples.append((_as_variables(term), c))
            else:
                rest.append((term, c))
        angle = Phase(collect(multiples), self.exact)
        if self.error:
            angle = decimals.settled(angle, error, snap)
        if not rest:
            return angle
        radians = _of_radians(
            sum((c * _PI_NEARLY**k if k else c for (k, _), c in rest), Fraction(0))
        )
        if snap and angle.exact:
            radians = decimals.settled(radians, error, snap)
        return angle + radians if angle else radians

    def _multiple_of(self, term: Term) -> Fraction | None:
        if not self.exact or self.terms.keys() - {term}:
            return None
        return self.terms.get(term, Fraction(0))

    def _size(self) -> float:
        """A bound on the absolute value."""
        return sum(
            decimals.magnitude(c * Fraction(math.pi) ** power * 2 ** sum(k for _, k in monomial))
            for (power, monomial), c in self.terms.items()
        )

    def _tidy(self) -> dict[Term, Fraction]:
        """The terms for a formula's name, which should not depend on how a number was printed."""
        if self.exact:
            return self.terms
        return {term: decimals.simple_near(c, self.error) or c for term, c in self.terms.items()}


PI = Real([(_OF_PI, Fraction(1))])


def literal(text: str, context: Context) -> Real:
    return _literal(text, bool(context.options.get("exact_decimals")))


@lru_cache(maxsize=1 << 12)
def _literal(text: str, as_written: bool) -> Real:
    error = 0.0 if as_written else decimals.printing_error(text)
    return Real.of(decimals.decimal(text), not error, error)


def double(value: Any) -> Real:
    """A number that another library holds. All its digits count, but for the last few bits."""
    try:
        number = float(value)
        exact = is_exact(number)
    except (ArithmeticError, InvalidInput, RuntimeError, TypeError, ValueError):
        raise InvalidInput(f"the angle {value} is not a finite real number") from None
    return Real.of(Fraction(number), exact, 0.0 if exact else decimals.ULPS * abs(number))


def _as_variables(term: Term) -> Monomial:
    """A term in units of π. What is no polynomial in the variables becomes a variable."""
    if term[0] == 1:
        return tuple((Variable(str(v.name), v.boolean), degree) for v, degree in term[1])
    return ((Variable(str(piece(term_text(term)))), 1),)


def _piece(text: str, *arguments: Real) -> Real:
    exact, error = all(a.exact for a in arguments), sum(a.error for a in arguments)
    return Real([((1, ((Variable(piece(text)), 1),)), Fraction(1))], exact, error)


def _computed(function: str, *arguments: Real) -> Real:
    numbers = [argument.approximately() for argument in arguments]
    value, error = approximate_value(function, *numbers), 0.0
    for k, argument in enumerate(arguments):
        shifts = [0.0]
        for step in (argument.error, -argument.error) if argument.error else ():
            with suppress(InvalidInput):  # the argument may lie at the end of the domain
                moved = [n + Fraction(step) * (j == k) for j, n in enumerate(numbers)]
                shifts.append(decimals.magnitude(approximate_value(function, *moved) - value))
        error += max(shifts)
    return Real.of(value, False, error)


def _of_radians(value: Fraction) -> Phase:
    top, bottom = value.as_integer_ratio()
    if abs(top) > 4 * bottom:  # it needs more digits than a double has
        return Phase.radians(value)
    half_turns = top * _PI_NEARLY.denominator / (bottom * _PI_NEARLY.numerator)
    return Phase((((), Fraction(half_turns)),) if half_turns else (), exact=False)
