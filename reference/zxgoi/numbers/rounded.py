"""Floating-point complex numbers whose exponent cannot under- or overflow."""

from __future__ import annotations

import cmath
import math
from fractions import Fraction

from zxgoi.numbers.cyclotomic import Cyclotomic

# A sum this much smaller than its parts is rounding noise. Keeping it would keep a term alive.
CANCELLATION = 2.0**-46


class Rounded:
    """mantissa · 2^exponent."""

    __slots__ = ("exponent", "mantissa")

    def __init__(self, mantissa: complex, exponent: int = 0) -> None:
        shift = math.frexp(max(abs(mantissa.real), abs(mantissa.imag)))[1]
        self.mantissa: complex = _scaled(mantissa, -shift)
        self.exponent: int = exponent + shift if mantissa else 0

    @staticmethod
    def of(value: Cyclotomic | Rounded) -> Rounded:
        if isinstance(value, Rounded):
            return value
        real, imaginary = value.parts()
        size = max(abs(real), abs(imaginary))
        exponent = size.numerator.bit_length() - size.denominator.bit_length()
        unit = Fraction(2) ** exponent
        return Rounded(complex(real / unit, imaginary / unit), exponent)

    @staticmethod
    def exp_i_pi(angle: Fraction) -> Rounded:
        # Whole quarter turns are taken out first, so that e^(iπ) is -1 with no residue.
        quarters = round(2 * angle)
        rest = cmath.exp(1j * math.pi * float(angle - Fraction(quarters, 2)))
        return Rounded((1, 1j, -1, -1j)[quarters % 4] * rest)

    def __bool__(self) -> bool:
        return bool(self.mantissa)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Rounded)
            and self.mantissa == other.mantissa
            and self.exponent == other.exponent
        )

    def __hash__(self) -> int:
        return hash((self.mantissa, self.exponent))

    def __add__(self, other: Rounded) -> Rounded:
        if not (self and other):
            return self or other
        exponent = max(self.exponent, other.exponent)
        total = sum(_scaled(part.mantissa, part.exponent - exponent) for part in (self, other))
        return Rounded(total if abs(total) > CANCELLATION else 0, exponent)

    def __mul__(self, other: Rounded) -> Rounded:
        return Rounded(self.mantissa * other.mantissa, self.exponent + other.exponent)

    def conjugate(self) -> Rounded:
        return Rounded(self.mantissa.conjugate(), self.exponent)

    def inverse(self) -> Rounded:
        return Rounded(1 / self.mantissa, -self.exponent)

    def __complex__(self) -> complex:
        return _scaled(self.mantissa, self.exponent)


def _scaled(value: complex, exponent: int) -> complex:
    def part(x: float) -> float:
        try:
            return math.ldexp(x, exponent) + 0.0  # adding 0.0 turns -0.0 into 0.0
        except OverflowError:
            return math.copysign(math.inf, x)

    return complex(part(value.real), part(value.imag))
