"""Real numbers in which π is a symbol, so that `pi*0.25` is exactly π/4 and `0.785398` is not."""

from __future__ import annotations

import math
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from zxgoi.errors import InvalidInput
from zxgoi.generators import as_phase
from zxgoi.numbers.phase import Phase
from zxgoi.numbers.polynomial import Monomial, multiply
from zxgoi_oracle.formats.common import limits
from zxgoi_oracle.formats.common.context import Context

Term = tuple[int, Monomial]  # a power of π, times variables

FUNCTIONS = ("sin", "cos", "tan", "exp", "ln", "log", "sqrt", "asin", "acos", "atan")

_PRECISION = 256
_PLAIN: Term = (0, ())
_OF_PI: Term = (1, ())
_MAX_SNAPPED_DENOMINATOR = 1_024
# By Niven's theorem, these are all the rational values at rational multiples of π.
_SINES = {Fraction(k, 6): Fraction(v, 2) for k, v in ((-3, -2), (-1, -1), (0, 0), (1, 1), (3, 2))}
_TANGENTS = {Fraction(k, 4): Fraction(k) for k in (-1, 0, 1)}


def _require_bits(size: int) -> None:
    limits.require(size, limits.MAX_NUMBER_BITS, "bits in a number")


class Real:
    """Σ c·π^k·m, for rationals c and monomials m. It is not `exact` if something was rounded."""

    __slots__ = ("_angles", "exact", "terms")

    def __init__(self, terms: Iterable[tuple[Term, Fraction]], exact: bool = True) -> None:
        total: dict[Term, Fraction] = {}
        for term, c in terms:
            total[term] = total[term] + c if term in total else c
        self.terms = {term: c for term, c in total.items() if c}
        self.exact = exact
        self._angles: dict[bool, Phase] = {}
        limits.require(len(self.terms), limits.MAX_SUMMANDS, "summands in an angle")
        for (power, monomial), c in self.terms.items():
            size = max(c.numerator.bit_length(), c.denominator.bit_length(), 2 * abs(power))
            _require_bits(size + 8 * sum(degree for _, degree in monomial))

    @staticmethod
    def of(value: Fraction | int, exact: bool = True) -> Real:
        return Real([(_PLAIN, Fraction(value))], exact)

    @staticmethod
    def of_angle(angle: Phase) -> Real:
        return Real((((1, monomial), c) for monomial, c in angle.terms), angle.exact)

    @staticmethod
    def parameter(name: str, context: Context) -> Real:
        """An angle with a name. Like every variable, it counts in units of π."""
        value = (context.options.get("values") or {}).get(name)
        return Real.of_angle(Phase.variable(name) if value is None else as_phase(value))

    def __add__(self, other: Real) -> Real:
        return Real([*self.terms.items(), *other.terms.items()], self.exact and other.exact)

    def __neg__(self) -> Real:
        return Real(((term, -c) for term, c in self.terms.items()), self.exact)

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
        return Real(terms, self.exact and other.exact)

    def __truediv__(self, other: Real) -> Real:
        other._require_number()
        if not other.terms:
            raise InvalidInput("division by zero")
        if len(other.terms) > 1:
            return self * _computed("fdiv", Real.of(1), other)
        (((power, _), c),) = other.terms.items()
        return self * Real([((-power, ()), 1 / c)], other.exact)

    def __pow__(self, other: Real) -> Real:
        other._require_number()
        exponent = other._multiple_of(_PLAIN)
        if exponent is None or exponent.denominator > 1:
            if exponent == Fraction(1, 2):
                return self.apply("sqrt")
            return _computed("power", self, other)
        _require_bits(abs(exponent.numerator))
        result = Real.of(1)
        for digit in f"{abs(exponent.numerator):b}":
            result = result * result * self if digit == "1" else result * result
        return result if exponent >= 0 else Real.of(1) / result

    def __float__(self) -> float:
        return float(self._approximately())

    def apply(self, function: str) -> Real:
        known = _exact_value(function, self._multiple_of(_PLAIN), self._multiple_of(_OF_PI))
        return _computed(function, self) if known is None else known

    def angle(self, context: Context) -> Phase:
        """This many radians, in units of π."""
        snap = bool(context.options.get("snap_angles"))
        if snap not in self._angles:
            self._angles[snap] = self._in_units_of_pi(snap)
        return self._angles[snap]

    def _in_units_of_pi(self, snap: bool) -> Phase:
        multiples = sorted((m, c) for (power, m), c in self.terms.items() if power == 1)
        angle = Phase(tuple(multiples), self.exact)
        if len(multiples) == len(self.terms):
            return angle
        rest = Real((term, c) for term, c in self.terms.items() if term[0] != 1)
        rest._require_number()
        radians = Phase.radians(rest._approximately())
        simple = _simple_multiple(radians.constant) if snap and self.exact else None
        return angle + (radians if simple is None else simple)

    def _multiple_of(self, term: Term) -> Fraction | None:
        if not self.exact or self.terms.keys() - {term}:
            return None
        return self.terms.get(term, Fraction(0))

    def _require_number(self) -> None:
        if names := sorted({v.name for _, monomial in self.terms for v, _ in monomial}):
            raise InvalidInput(f"the angle is not linear in {', '.join(names)}; use --set")

    def _approximately(self) -> Fraction:
        self._require_number()
        terms = (c * _pi() ** power if power else c for (power, _), c in self.terms.items())
        return sum(terms, Fraction(0))


PI = Real([(_OF_PI, Fraction(1))])


@lru_cache(maxsize=1 << 12)
def literal(text: str) -> Real:
    """A decimal, taken exactly as it is written."""
    digits, _, exponent = text.lower().partition("e")
    size = len(digits) + abs(int(exponent or 0)) if len(exponent) < 9 else limits.MAX_DIGITS + 1
    limits.require(size, limits.MAX_DIGITS, "digits in a number")
    return Real.of(Fraction(Decimal(text)))


def _exact_value(function: str, number: Fraction | None, of_pi: Fraction | None) -> Real | None:
    """The value where it is rational, or a rational multiple of π."""
    half = Fraction(1, 2)
    value = None
    if of_pi is not None and function in ("sin", "cos"):
        value = _SINES.get(half - abs((of_pi + half * (function == "cos") + half) % 2 - 1))
    elif of_pi is not None and function == "tan":
        if of_pi % 1 == half:
            raise InvalidInput("tan is not defined there")
        value = _TANGENTS.get((of_pi + half) % 1 - half)
    elif number is not None and function in ("asin", "acos", "atan"):
        table = _TANGENTS if function == "atan" else _SINES
        for angle in (angle for angle, known in table.items() if known == number):
            return Real.of(half - angle if function == "acos" else angle) * PI
    elif number is not None and number >= 0 and function == "sqrt":
        root = Fraction(math.isqrt(number.numerator), math.isqrt(number.denominator))
        value = root if root * root == number else None
    elif function in ("exp", "ln", "log") and number == (function != "exp"):
        value = Fraction(function == "exp")
    return None if value is None else Real.of(value)


def _computed(function: str, *arguments: Real) -> Real:
    import mpmath  # slow to load, and most circuits have no such function

    numbers = [argument._approximately() for argument in arguments]
    if function in ("exp", "power"):
        _require_bits(int(abs(numbers[-1])))
    with mpmath.workprec(_PRECISION):
        try:
            value = getattr(mpmath, function)(
                *(mpmath.fdiv(*n.as_integer_ratio()) for n in numbers)
            )
        except ZeroDivisionError:
            raise InvalidInput("division by zero") from None
        if not isinstance(value, mpmath.mpf) or not mpmath.isfinite(value):
            raise InvalidInput(f"{function} has no real value there")
        mantissa, exponent = mpmath.frexp(value)
        _require_bits(abs(exponent))
        digits = int(mpmath.ldexp(mantissa, _PRECISION // 2))
    return Real.of(digits * Fraction(2) ** (exponent - _PRECISION // 2), exact=False)


@lru_cache(maxsize=1)
def _pi() -> Fraction:
    return 1 / Phase.radians(1).constant


def _simple_multiple(of_pi: Fraction) -> Fraction | None:
    """The simple fraction, or small multiple of 2^-k, that a printed double may have been."""
    scale = Fraction(2) ** (of_pi.denominator.bit_length() - of_pi.numerator.bit_length() + 10)
    for simple in (of_pi.limit_denominator(_MAX_SNAPPED_DENOMINATOR), round(of_pi * scale) / scale):
        if abs(of_pi) < _MAX_SNAPPED_DENOMINATOR and abs(simple - of_pi) <= abs(of_pi) / 2**48:
            return simple
    return None
