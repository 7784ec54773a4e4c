"""Numbers that another tool printed: which of them were rounded, and by how much."""

from __future__ import annotations

import math
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from zxgoi.numbers.phase import Phase
from zxgoi_oracle.formats.common import limits
from zxgoi_oracle.formats.common.context import Context

DECIMAL = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
ULPS = 2.0**-50  # the relative error of a double that a few operations led to
# Arithmetic can blow a long decimal's error up. Past this, a bound would excuse real faults.
MAX_ERROR = 1e-5

_LONG_PLACES, _LONG_DIGITS = 6, 4
_MAX_DENOMINATOR, _MAX_BITS = 1_024, 20
_HUGE = 500  # bits
_ODDS = 1_024  # against a number's lying near a simple one by chance


@lru_cache(maxsize=1)  # `printing_error` asks again
def decimal(text: str) -> Fraction:
    digits, _, exponent = text.lower().partition("e")
    size = len(digits) + abs(int(exponent or 0)) if len(exponent) < 9 else limits.MAX_DIGITS + 1
    limits.require(size, limits.MAX_DIGITS, "digits in a number")
    return Fraction(Decimal(text))


def printing_error(text: str) -> float:
    """How far a long decimal may lie from what was meant. It is 0 for one that is exact.

    >>> printing_error("0.3"), printing_error("0.0001220703125"), printing_error("0.333333") < 1e-6
    (0.0, 0.0, True)
    """
    value, (_, digits, exponent) = decimal(text), Decimal(text).as_tuple()
    significant = len(bytes(digits).rstrip(b"\0"))
    places = -int(exponent) - (len(digits) - significant)
    if places < _LONG_PLACES or significant < _LONG_DIGITS or value.denominator.bit_count() == 1:
        return 0.0
    return max(10.0 ** int(exponent) / 2 + ULPS * magnitude(value), math.ulp(0))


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
    """An angle whose coefficients are each known to within `error`.

    A variable's coefficient always moves to a simple number nearby, as e^(iθ/3) and e^(0.33…3iθ)
    would be unrelated functions. Only snapping calls the result exact.
    """
    near = [simple_near(c, error) if snap or monomial else None for monomial, c in angle.terms]
    terms = tuple((m, simple or c) for (m, c), simple in zip(angle.terms, near, strict=True))
    return Phase(terms, snap and None not in near)


def bound(angle: Phase, error: float) -> float:
    """How far an angle may be off, in radians: by its digits' `error`, and by a double's."""
    return 0.0 if angle.exact else error + ULPS * math.pi


def used(angle: Phase, error: float, context: Context) -> Phase:
    context.rounding += bound(angle, error)
    return angle
