"""Real and complex numbers as intervals that are sure to hold them, from mpmath."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any

from mpmath.ctx_iv import MPIntervalContext

from zxgoi.errors import LimitReached
from zxgoi.numbers.amplitude import Amplitude
from zxgoi.numbers.rounded import Rounded

Interval = Any  # mpmath has no annotations

PRECISION = 256  # bits, for the few numbers from which a bound is read


@cache
def context(precision: int) -> Any:
    """A context of our own, since the precision of `mpmath.iv` belongs to the user."""
    made = MPIntervalContext()
    made.prec = precision
    return made


iv = context(PRECISION)


def real(value: Fraction | float, precision: int = PRECISION) -> Interval:
    top, bottom = value.as_integer_ratio()
    return context(precision).mpf(top) / bottom


@lru_cache(maxsize=1 << 12)
def exp_i_pi(angle: Fraction, precision: int = PRECISION) -> Interval:
    own = context(precision)
    return own.exp(own.mpc(0, own.pi * real(angle, precision)))


def number(value: Amplitude, precision: int = PRECISION) -> Interval:
    """An amplitude without variables. A rounded one stands for just the doubles it holds."""
    own, held = context(precision), value.number()
    if isinstance(held, Rounded):
        return own.mpc(held.mantissa.real, held.mantissa.imag) * own.mpf(2) ** held.exponent
    roots = (c * exp_i_pi(Fraction(2 * k, held.order), precision) for k, c in held.terms.items())
    return sum(roots, own.mpc(0)) / held.denominator


def conjugate(value: Interval) -> Interval:
    return iv.mpc(value.real, -value.imag)


def product(factors: Sequence[Interval]) -> Interval:
    """By halves, since each complex product in a row can widen a rectangle by √2."""
    if len(factors) < 2:
        return factors[0] if factors else iv.mpc(1)
    return product(factors[::2]) * product(factors[1::2])


def root(value: Interval) -> Interval:
    """The square root of a number that is known not to be negative."""
    return iv.sqrt(iv.mpf([max(value.a, iv.zero), max(value.b, iv.zero)]))


def low(value: Interval) -> Fraction:
    return _fraction(value._mpi_[0])


def high(value: Interval) -> Fraction:
    return _fraction(value._mpi_[1])


def _fraction(end: tuple[int, int, int, int]) -> Fraction:
    sign, mantissa, exponent, _ = end
    if exponent and not mantissa:
        raise LimitReached("a number is too near 0 for the checker to divide by it")
    value = int(-mantissa if sign else mantissa)
    return Fraction(value << exponent) if exponent > 0 else Fraction(value, 1 << -exponent)
