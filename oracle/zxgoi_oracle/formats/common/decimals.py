"""Numbers that another tool printed: which of them were rounded, and by how much."""

from __future__ import annotations

import math
from collections.abc import Mapping
from fractions import Fraction

from zxgoi.numbers.phase import Phase
from zxgoi.numbers.polynomial import Monomial
from zxgoi_oracle.formats.common import limits
from zxgoi_oracle.formats.common.context import Context

# The error of the coefficient of each monomial, in radians. The variables count in units of π.
Slopes = Mapping[Monomial, float]
NO_SLOPES: Slopes = {}

DECIMAL = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
ULPS = 2.0**-50  # the relative error of a double that a few operations led to
MAX_ERROR = 2 * math.pi  # an angle that is off by this much may be any angle

_LONG, _FEWEST = 6, 4  # digits
_MAX_DENOMINATOR, _MAX_BITS = 1_024, 20
_HUGE = 500  # bits
_ODDS = 1_024  # against a number's lying near a simple one by chance


def decimal(text: str) -> Fraction:
    digits, places = _digits_and_places(text)
    whole = int(digits or 0)
    return Fraction(whole, 10**places) if places >= 0 else Fraction(whole * 10**-places)


def _digits_and_places(text: str) -> tuple[str, int]:
    """Return a decimal's digits from the first that is not 0, and how many follow the point."""
    number, _, exponent = text.lower().partition("e")
    size = len(number) + abs(int(exponent or 0)) if len(exponent) < 9 else limits.MAX_DIGITS + 1
    limits.require(size, limits.MAX_DIGITS, "digits in a number")
    before, _, after = number.partition(".")
    return (before + after).lstrip("0"), len(after) - int(exponent or 0)


def printing_error(text: str) -> tuple[float, bool]:
    """Return how far a decimal may lie from what was meant, and whether it counts as exact.

    The error is half a unit in the last place, or 0 for a number as short as people type them.
    Trailing zeros are printed digits. A decimal may count as exact and still have an error: then
    it is exact as a multiple of π, and has the error as a number of radians.

    >>> printing_error("0.3"), printing_error("0.196350")[1], printing_error("0.250000")[1]
    ((0.0, True), False, True)
    """
    digits, places = _digits_and_places(text)
    significant = len(digits)
    is_long = places >= _LONG and significant >= _FEWEST
    as_by_percent_g = places >= _FEWEST and significant >= _LONG
    as_by_percent_f = places >= _LONG and "e" not in text.lower()
    if not digits or not (is_long or as_by_percent_g or as_by_percent_f):
        return 0.0, True
    error = max(10.0**-places / 2 + ULPS * min(float(text), 2.0**_HUGE), math.ulp(0))
    is_binary_fraction = int(digits) % 5**places == 0
    return error, not is_long or is_binary_fraction


def error_if_rounded(text: str) -> float:
    """Return the `printing_error` of a multiple of π, which is 0 if the decimal counts as exact."""
    error, exact = printing_error(text)
    return 0.0 if exact else error


def magnitude(value: Fraction) -> float:
    top, bottom = value.as_integer_ratio()
    return abs(top) / bottom if abs(top) >> _HUGE < bottom else 2.0**_HUGE


def simple_near(value: Fraction, error: float) -> Fraction | None:
    """The simple fraction, or small multiple of 2^-k, that a rounded number may have been."""
    size = magnitude(value)
    error = max(error, size / 2**48)
    if not 0 < error * _ODDS * _MAX_DENOMINATOR**2 < 1 or size >= _MAX_DENOMINATOR:
        return None
    simple = value.limit_denominator(_MAX_DENOMINATOR)
    if simple and abs(simple - value) <= error:
        return simple
    if size > error * _ODDS:
        bits = min(_MAX_BITS, math.frexp(size / error / _ODDS)[1])
        scale = Fraction(2) ** (bits - math.frexp(size)[1])
        if abs((simple := round(value * scale) / scale) - value) <= error:
            return simple
    return None


def settled(angle: Phase, error: float, snap: bool) -> Phase:
    """Move the coefficients of an angle, each known to within `error`, to simple numbers nearby.

    A variable's coefficient always moves, as e^(iθ/3) and e^(0.33…3iθ) would be unrelated
    functions. The constant moves only with `snap`, and only `snap` calls the result exact.
    """
    near = [simple_near(c, error) if snap or monomial else None for monomial, c in angle.terms]
    terms = tuple((m, simple or c) for (m, c), simple in zip(angle.terms, near, strict=True))
    return Phase(terms, snap and None not in near)


def within_a_turn(slopes: Slopes) -> float:
    """Return the most error that these coefficients cause for variables within ±2π."""
    return sum(
        slope * 2.0 ** min(sum(degree for _, degree in monomial), _HUGE)
        for monomial, slope in slopes.items()
    )


def summed(*multiples: tuple[Slopes, float]) -> dict[Monomial, float]:
    """Add up slopes, each times its factor."""
    total: dict[Monomial, float] = {}
    for slopes, factor in multiples:
        for monomial, slope in slopes.items():
            total[monomial] = min(total.get(monomial, 0.0) + slope * factor, 1e100)
    return total


def bound(angle: Phase, error: float) -> float:
    """How far an angle may be off, in radians: by its digits' `error`, and by a double's."""
    return 0.0 if angle.exact else min(error, MAX_ERROR) + ULPS * math.pi


def used(angle: Phase, error: float, slopes: Slopes, context: Context) -> Phase:
    """Count one use of an angle towards the document's rounding."""
    if not angle.exact:
        context.rounding += bound(angle, error + within_a_turn(slopes))
        context.add_slopes(slopes)
    return angle
