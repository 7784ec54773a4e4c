"""Real numbers in which π is a symbol, so that `pi*0.25` is exactly π/4 and `0.785398` is not."""

from __future__ import annotations

import math
from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from itertools import product
from typing import Any

from zxgoi.errors import InvalidInput
from zxgoi.generators import as_phase
from zxgoi.numbers.phase import Phase
from zxgoi.numbers.polynomial import Monomial, Variable, collect, multiply
from zxgoi_oracle.formats.circuits.functions import approximate_value, exact_value, require_bits
from zxgoi_oracle.formats.circuits.operations import of_double
from zxgoi_oracle.formats.circuits.pieces import Term, operand_text, piece, sum_text, term_text
from zxgoi_oracle.formats.common import decimals, limits
from zxgoi_oracle.formats.common.context import Context
from zxgoi_oracle.formats.common.decimals import NO_SLOPES, Slopes
from zxgoi_oracle.formats.common.numbers import is_exact

FUNCTIONS = (
    "sin", "cos", "tan", "asin", "acos", "atan", "exp", "ln", "log", "sqrt", "abs", "sign",
)  # fmt: skip

_PLAIN: Term = (0, ())
_OF_PI: Term = (1, ())
_PI_NEARLY = Fraction("3.141592653589793238462643383279502884197")
_PI_TOP, _PI_BOTTOM = _PI_NEARLY.as_integer_ratio()


class Real:
    """Σ c·π^k·m, for rationals c and monomials m. It is not `exact` if something was rounded.

    `error` bounds how far the printing of decimals may have moved its constant part, and `slopes`
    bound that for the coefficient of each monomial.
    """

    __slots__ = ("_phases", "error", "exact", "slopes", "terms")

    def __init__(
        self,
        terms: Iterable[tuple[Term, Fraction]],
        exact: bool = True,
        error: float = 0.0,
        slopes: Slopes = NO_SLOPES,
    ) -> None:
        total: dict[Term, Fraction] = {}
        for term, c in terms:
            total[term] = total[term] + c if term in total else c
        self.terms = {term: c for term, c in total.items() if c}
        self.exact, self.error, self.slopes = exact, min(error, 1e100), slopes
        self._phases: dict[bool, Phase] = {}
        limits.require(len(self.terms), limits.MAX_SUMMANDS, "summands in an angle")
        for (power, monomial), c in self.terms.items():
            size = max(c.numerator.bit_length(), c.denominator.bit_length(), 2 * abs(power))
            require_bits(size + 8 * sum(degree for _, degree in monomial) if monomial else size)

    @staticmethod
    def of(value: Fraction | int, exact: bool = True, error: float = 0.0) -> Real:
        number = Fraction(value) if isinstance(value, int) else value
        require_bits(max(number.numerator.bit_length(), number.denominator.bit_length()))
        return Real._unchecked({_PLAIN: number} if number else {}, exact, min(error, 1e100))

    @staticmethod
    def _unchecked(
        terms: dict[Term, Fraction], exact: bool, error: float, slopes: Slopes = NO_SLOPES
    ) -> Real:
        """Skip the constructor's checks, which take most of the time for a plain number."""
        made = object.__new__(Real)
        made.terms, made.exact, made.error, made.slopes = terms, exact, error, slopes
        made._phases = {}
        return made

    @staticmethod
    def of_angle(angle: Phase, error: float = 0.0, slopes: Slopes = NO_SLOPES) -> Real:
        """Return an angle in radians. The errors count only if the angle is rounded."""
        terms = (((1, monomial), c) for monomial, c in angle.terms)
        return Real(terms) if angle.exact else Real(terms, False, error, slopes)

    @staticmethod
    def parameter(name: str, context: Context) -> Real:
        """An angle with a name. Like every variable, it counts in units of π."""
        value = (context.options.get("values") or {}).get(name)
        return Real.of_angle(Phase.variable(name) if value is None else as_phase(value))

    def __add__(self, other: Real) -> Real:
        terms = [*self.terms.items(), *other.terms.items()]
        slopes = self.slopes or other.slopes
        if self.slopes and other.slopes:
            slopes = decimals.summed((self.slopes, 1), (other.slopes, 1))
        return Real(terms, self.exact and other.exact, self.error + other.error, slopes)

    def __neg__(self) -> Real:
        terms = {term: -c for term, c in self.terms.items()}
        return Real._unchecked(terms, self.exact, self.error, self.slopes)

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
        exact = self.exact and other.exact
        if not (self.error or self.slopes or other.error or other.slopes):
            return Real(terms, exact)
        ours, theirs = self._errors(), other._errors()
        errors: dict[Monomial, float] = {}
        for left, right in ((ours, other._sizes()), (self._sizes(), theirs), (ours, theirs)):
            for (m, x), (n, y) in product(left.items(), right.items()):
                monomial = multiply(m, n) if m and n else m or n
                errors[monomial] = min(errors.get(monomial, 0.0) + x * y, 1e100)
        return Real(terms, exact, errors.pop((), 0.0), errors)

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
        size = max(other._sizes()[()], 1e-100) if other.error else 1.0
        error = other.error / (size * max(size - other.error, 1e-100))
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
        return (*self.terms.items(), self.exact, self.error, *self.slopes.items())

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

    def rounded(self, context: Context) -> tuple[Phase, float, Slopes]:
        """Return this many radians in units of π, and what one use adds to a document's rounding.

        That is the error for parameters within ±2π, and the errors of their coefficients.
        """
        phase = self.phase(bool(context.options.get("snap_angles")))
        if phase.exact or not self.slopes:
            return phase, decimals.bound(phase, self.error), NO_SLOPES
        slopes = dict(self.slopes)
        for term, c in self.terms.items():
            if (monomial := term[1]) in slopes:  # its coefficient may have moved to a simple one
                moved = (self._simple(term) or c) - c
                slopes[monomial] += decimals.magnitude(moved * _PI_NEARLY ** term[0])
        return phase, decimals.bound(phase, self.error + decimals.within_a_turn(slopes)), slopes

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
        if not snap and len(self.terms) == 1 and _PLAIN in self.terms:
            return _of_radians(self.terms[_PLAIN])
        multiples, rest, exact = [], [], self.exact
        settle = not self.exact and bool(self.error or self.slopes)
        if settle:
            exact = snap
        for term, c in self.terms.items():
            if term[0] != 1 and not term[1]:
                rest.append((term, c))
                continue
            # The constant moves only when it is snapped; `decimals.settled` says why.
            simple = self._simple(term) if settle and (snap or term[1]) else c
            multiples.append((_as_variables(term), simple or c))
            exact = exact and simple is not None
        angle = Phase(collect(multiples), exact)
        if not rest:
            return angle
        radians = _of_radians(
            sum((c * _PI_NEARLY**k if k else c for (k, _), c in rest), Fraction(0))
        )
        if snap and angle.exact:
            radians = decimals.settled(radians, self.error / math.pi, snap)
        return angle + radians if angle else radians

    def _multiple_of(self, term: Term) -> Fraction | None:
        if not self.exact or self.terms.keys() - {term}:
            return None
        return self.terms.get(term, Fraction(0))

    def _sizes(self) -> Slopes:
        """Return a bound on the coefficient of each monomial, with the powers of π worked out."""
        sizes: dict[Monomial, float] = {}
        for (power, monomial), c in self.terms.items():
            size = decimals.magnitude(c * Fraction(math.pi) ** power if power else c)
            sizes[monomial] = sizes.get(monomial, 0.0) + size
        return sizes

    def _errors(self) -> Slopes:
        return {**self.slopes, (): self.error} if self.error else self.slopes

    def _simple(self, term: Term) -> Fraction | None:
        """Return the simple number that a term's coefficient may have been before rounding."""
        power, monomial = term
        error = self.slopes.get(monomial, 0.0) if monomial else self.error
        scale = decimals.magnitude(_PI_NEARLY**-power)
        return decimals.simple_near(self.terms[term], error * scale)

    def _tidy(self) -> dict[Term, Fraction]:
        """The terms for a formula's name, which should not depend on how a number was printed."""
        if self.exact:
            return self.terms
        return {term: self._simple(term) or c for term, c in self.terms.items()}


PI = Real([(_OF_PI, Fraction(1))])


def literal(text: str, context: Context) -> Real:
    return _literal(text, bool(context.options.get("exact_decimals")))


@lru_cache(maxsize=1 << 12)
def _literal(text: str, as_written: bool) -> Real:
    error, exact = (0.0, True) if as_written else decimals.printing_error(text)
    return Real.of(decimals.decimal(text), exact, error)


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
    """Return the variable that stands for a formula. It inherits the errors of its arguments.

    That is a bound only where the function's slope is at most 1, as it is for sin and cos.
    """
    exact, error = all(a.exact for a in arguments), sum(a.error for a in arguments)
    slopes = decimals.summed(*((a.slopes, 1) for a in arguments))
    return Real([((1, ((Variable(piece(text)), 1),)), Fraction(1))], exact, error, slopes)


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
    half_turns = top * _PI_BOTTOM / (bottom * _PI_TOP)
    return of_double(half_turns)
