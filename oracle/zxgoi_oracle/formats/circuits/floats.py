"""Decisions about real numbers: comparing them, and rounding them to whole numbers.

A function such as `log` is worked out to 128 bits, so log(8)/log(2) misses 3 in its last bits.
A decision must not hang on those bits.
"""

from __future__ import annotations

from fractions import Fraction

from zxgoi_oracle.formats.circuits.pieces import Term
from zxgoi_oracle.formats.circuits.radians import PI, Real

_NOISE = Fraction(1, 2**100)  # relative; far above the error of 128 bits, far below a double's
_OF_A_DOUBLE = Fraction(1, 2**52)


def near_whole(value: Real) -> Fraction:
    """Return the value, or the whole number that it misses only by the noise of its last bits."""
    number = value.approximately()
    if value.rational is not None:
        return number
    return _snapped(number, Fraction(1), _NOISE * (abs(number) + 1))


def sign_of_difference(a: Real, b: Real) -> int:
    """Compare two numbers. A multiple of π equals the double that is nearest to it."""
    difference = a - b
    number, powers = difference.approximately(), {power for power, _ in difference.terms}
    if not (difference.exact and len(powers) < 2):
        size = max(abs(Real([term]).approximately()) for term in _constants(a, b))
        if abs(number) <= (_OF_A_DOUBLE * size if len(powers) > 1 else _NOISE * (size + 1)):
            return 0
    return (number > 0) - (number < 0)


def turns(radians: Real, step: Fraction) -> Fraction:
    """Return an angle in whole turns, moved to a multiple of `step` if it is one as a double."""
    number = (radians / (PI + PI)).approximately()
    if radians.phase().exact:
        return number
    return _snapped(number, step, _OF_A_DOUBLE * abs(number))


def _constants(a: Real, b: Real) -> list[tuple[Term, Fraction]]:
    terms = (item for side in (a, b) for item in side.terms.items() if not item[0][1])
    return [*terms, ((0, ()), Fraction(0))]


def _snapped(number: Fraction, step: Fraction, within: Fraction) -> Fraction:
    nearest = round(number / step) * step
    return nearest if abs(nearest - number) <= within < step / 1024 else number
