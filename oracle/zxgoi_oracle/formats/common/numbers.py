"""Numbers that reach us as doubles, and long products."""

from __future__ import annotations

import math
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from zxgoi.errors import InvalidInput
from zxgoi.numbers.amplitude import ONE, Amplitude
from zxgoi.numbers.phase import Phase
from zxgoi.numbers.polynomial import Monomial
from zxgoi_oracle.formats.common import decimals, limits
from zxgoi_oracle.formats.common.context import Context

IMAGINARY = Amplitude.exp_i_pi(Fraction(1, 2))


def is_exact(double: float) -> bool:
    """Whether a double is just the short decimal that it prints as: 0.5 is, and 0.1 is not."""
    if not math.isfinite(double):
        raise InvalidInput(f"{double} is not a finite number")
    return abs(double) < 1e12 and Decimal(f"{double:.15g}") == Decimal(double)


def real_number(value: float | Fraction | int, context: Context, monomial: Monomial = ()) -> Phase:
    """Return value·monomial, which is rounded if the value is a double and not `is_exact`."""
    exact = not isinstance(value, float) or is_exact(value)
    term = Phase(((monomial, Fraction(value)),) if value else ())
    if exact:
        return term
    error = decimals.ULPS * abs(float(value))
    if not context.options.get("exact_decimals"):
        error = max(error, decimals.error_if_rounded(repr(abs(float(value)))))
    angle = decimals.settled(term, error, bool(context.options.get("snap_angles")))
    radians = math.pi * (error + decimals.magnitude(angle.terms[0][1] - Fraction(value)))
    if monomial:
        return decimals.used(angle, 0.0, {monomial: radians}, context)
    return decimals.used(angle, radians, {}, context)


def complex_number(value: complex | Fraction | int) -> Amplitude:
    if isinstance(value, int | Fraction):
        return Amplitude.of(value)
    if is_exact(value.real) & is_exact(value.imag):
        return Amplitude.of(Fraction(value.real)) + IMAGINARY * Fraction(value.imag)
    return Amplitude.of(complex(value))


def product(factors: Sequence[Amplitude]) -> Amplitude:
    """By halves, so that many factors do not cost the square of their number."""
    if len(factors) < 2:
        return factors[0] if factors else ONE
    left, right = product(factors[::2]), product(factors[1::2])
    limits.require(len(left.terms) * len(right.terms), limits.MAX_SUMMANDS, "summands in a value")
    return left * right


def turn(angle: Phase) -> Amplitude:
    """e^(iπ·angle), for an angle that may have thousands of variables."""
    terms = [Phase((term,), angle.exact) for term in angle.terms] or [angle]
    return product([Amplitude.exp_i_pi(term) for term in terms])
