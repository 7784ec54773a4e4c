"""Complex arrays in fixed point. The entries are Python's integers, so nothing overflows."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from zxgoi_checks.certificates.intervals import Interval, high, iv, low, real

Doubles = NDArray[np.complex128]
Integers = NDArray[Any]

_DOUBLE_BITS = 60


class Fixed:
    """The array (re + i·im) / 2^bits. Only `rounded` loses anything."""

    __slots__ = ("bits", "im", "re")

    def __init__(self, re: Integers, im: Integers, bits: int) -> None:
        self.re, self.im, self.bits = re, im, bits

    @staticmethod
    def of_integers(entries: Any) -> Fixed:
        re = np.array(entries, dtype=int)
        return Fixed(re.astype(object), np.zeros(re.shape, dtype=object), 0)

    @staticmethod
    def of_doubles(entries: Doubles) -> Fixed:
        """Some array near these doubles, if their moduli are at most 1."""
        re, im = (
            np.rint(np.clip(part, -2, 2) * 2.0**_DOUBLE_BITS).astype(np.int64).astype(object)
            for part in (entries.real, entries.imag)
        )
        return Fixed(re, im, _DOUBLE_BITS)

    @staticmethod
    def of_intervals(entries: Sequence[Interval], bits: int) -> Fixed:
        """A vector whose real and imaginary parts are each within 2/2^bits of the truth."""

        def whole(part: Interval) -> int:
            below, above = (
                (end.numerator << bits) // end.denominator for end in (low(part), high(part))
            )
            assert above - below <= 1, "the interval was worked out with too few bits"
            return above

        re = np.array([whole(entry.real) for entry in entries], dtype=object)
        return Fixed(re, np.array([whole(entry.imag) for entry in entries], dtype=object), bits)

    @staticmethod
    def near(number: Interval, bits: int) -> tuple[Fixed, Interval]:
        """A vector with one entry that is near the number, and how far off that entry is."""
        made = Fixed.of_intervals([iv.mpc(number.real.a, number.imag.a)], bits)
        return made, abs(number - made.entry())

    @property
    def shape(self) -> tuple[int, ...]:
        return self.re.shape

    def doubles(self) -> Doubles:
        """For guesses only."""
        return np.asarray((self.re.astype(float) + 1j * self.im.astype(float)) * 2.0**-self.bits)

    def mapped(self, function: Callable[[Integers], Any]) -> Fixed:
        """Apply a function that is linear over the integers, such as a transposition."""
        return Fixed(function(self.re), function(self.im), self.bits)

    def rounded(self, bits: int) -> Fixed:
        """Each part of each entry moves by less than 1/2^bits."""
        if (shift := self.bits - bits) == 0:
            return self
        if shift > 0:
            return Fixed(self.re >> shift, self.im >> shift, bits)
        return Fixed(self.re << -shift, self.im << -shift, bits)

    def product(self, other: Fixed, times: Callable[[Integers, Integers], Any]) -> Fixed:
        """Extend a bilinear function of real arrays to complex ones."""
        re = times(self.re, other.re) - times(self.im, other.im)
        im = times(self.re, other.im) + times(self.im, other.re)
        return Fixed(re, im, self.bits + other.bits)

    def __matmul__(self, other: Fixed) -> Fixed:
        return self.product(other, np.dot)

    def __mul__(self, other: Fixed) -> Fixed:
        return self.product(other, np.multiply)

    def __sub__(self, other: Fixed) -> Fixed:
        bits = max(self.bits, other.bits)
        left, right = self.rounded(bits), other.rounded(bits)
        return Fixed(left.re - right.re, left.im - right.im, bits)

    def adjoint(self) -> Fixed:
        return Fixed(self.re.T, -self.im.T, self.bits)

    def inner(self, other: Fixed) -> Interval:
        """The sum of conj(self)·other over all entries."""
        total = self.mapped(np.ravel).adjoint() @ other.mapped(np.ravel)
        return iv.mpc(total.re, total.im) / iv.mpf(2) ** total.bits

    def entry(self) -> Interval:
        """The only entry."""
        return iv.mpc(self.re.item(), self.im.item()) / iv.mpf(2) ** self.bits

    def squares(self) -> int:
        """The square of the Frobenius norm, times 4^bits."""
        re, im = self.re.ravel(), self.im.ravel()
        return int(re.dot(re) + im.dot(im))

    def frobenius(self, bits: int) -> int:
        """An upper bound on the Frobenius norm, and so on the operator norm, times 2^bits."""
        return _shifted_up(_root_up(self.squares()), bits - self.bits)

    def operator_norm(self, bits: int, squarings: int) -> int:
        """A closer upper bound on the operator norm of a matrix, times 2^bits.

        It uses ‖X‖² = ‖X†X‖. The Frobenius norm is too large by some factor, and each squaring
        takes the root of that factor.
        """
        if not squarings:
            return self.frobenius(bits)
        rows, columns = self.shape
        size = _root_up(self.squares()).bit_length()
        short = self.rounded(min(self.bits, self.bits - size + _SIGNIFICANT_BITS))
        lost = _shifted_up(2 * max(rows, columns), bits - short.bits) * (short is not self)
        square = short.adjoint() @ short if rows >= columns else short @ short.adjoint()
        return _root_up(square.operator_norm(2 * bits, squarings - 1)) + lost


_SIGNIFICANT_BITS = 29  # one digit of a Python integer


def _root_up(square: int) -> int:
    return math.isqrt(square - 1) + 1 if square else 0


def _shifted_up(value: int, shift: int) -> int:
    return value << shift if shift >= 0 else -(-value >> -shift)


def squarings_for(shape: Sequence[int]) -> int:
    """As many as take about a second at most."""
    small, large = sorted(shape)
    return 4 if small * small * large <= 1 << 18 else 0


class Ball(NamedTuple):
    """An array that is `scale` times something within `radius` of `centre`, in Frobenius norm."""

    centre: Fixed
    radius: Fraction
    scale: Interval

    def error(self) -> Interval:
        return abs(self.scale) * real(self.radius)
