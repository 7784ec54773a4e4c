"""Functions of numbers: exact if the value is rational or a multiple of π, else to 128 bits."""

from __future__ import annotations

import math
from fractions import Fraction

from zxgoi.errors import InvalidInput
from zxgoi_oracle.formats.common import limits

_PRECISION = 256
_HALF = Fraction(1, 2)
# By Niven's theorem, these are all the rational values at rational multiples of π.
_SINES = {Fraction(k, 6): Fraction(v, 2) for k, v in ((-3, -2), (-1, -1), (0, 0), (1, 1), (3, 2))}
_TANGENTS = {Fraction(k, 4): Fraction(k) for k in (-1, 0, 1)}


def require_bits(size: int) -> None:
    limits.require(size, limits.MAX_NUMBER_BITS, "bits in a number")


def exact_value(
    function: str, number: Fraction | None, of_pi: Fraction | None
) -> tuple[Fraction, int] | None:
    """The value as c·π^k, for an argument that is `number`, or `of_pi` times π."""
    value = None
    if of_pi is not None and function in ("sin", "cos"):
        value = _SINES.get(_HALF - abs((of_pi + _HALF * (function == "cos") + _HALF) % 2 - 1))
    elif of_pi is not None and function == "tan":
        if of_pi % 1 == _HALF:
            raise InvalidInput("tan is not defined there")
        value = _TANGENTS.get((of_pi + _HALF) % 1 - _HALF)
    elif number is not None and function in ("asin", "acos", "atan"):
        table = _TANGENTS if function == "atan" else _SINES
        for angle in (angle for angle, known in table.items() if known == number):
            return (_HALF - angle if function == "acos" else angle), 1
    elif number is not None and number >= 0 and function == "sqrt":
        root = Fraction(math.isqrt(number.numerator), math.isqrt(number.denominator))
        value = root if root * root == number else None
    elif function in ("exp", "log") and number == (function != "exp"):
        value = Fraction(function == "exp")
    return None if value is None else (value, 0)


def approximate_value(function: str, *numbers: Fraction) -> Fraction:
    import mpmath  # slow to load, and most circuits have no such function

    if function in ("exp", "power"):
        require_bits(int(abs(numbers[-1])))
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
        require_bits(abs(exponent))
        digits = int(mpmath.ldexp(mantissa, _PRECISION // 2))
    return digits * Fraction(2) ** int(exponent - _PRECISION // 2)
