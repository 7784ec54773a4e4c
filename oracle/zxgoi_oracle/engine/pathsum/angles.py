"""Angles as whole numbers of parts of a turn, so that they add exactly and quickly."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from zxgoi.diagram import Diagram
from zxgoi.numbers.amplitude import Amplitude
from zxgoi.numbers.phase import Phase
from zxgoi.numbers.polynomial import Monomial
from zxgoi.numbers.rounded import CANCELLATION, Rounded
from zxgoi.tensor import Index, Tensor


@dataclass(frozen=True, slots=True)
class Symbolic:
    """An angle that has real variables. It counts as true, and so does its remainder."""

    constant: int
    slopes: dict[Monomial, int]

    def __add__(self, other: Angle) -> Angle:
        if isinstance(other, int):
            return Symbolic(self.constant + other, self.slopes)
        return total((self, other))

    __radd__ = __add__

    def __mul__(self, factor: int) -> Symbolic:
        return Symbolic(self.constant * factor, {m: c * factor for m, c in self.slopes.items()})

    def __neg__(self) -> Symbolic:
        return self * -1

    def __floordiv__(self, divisor: int) -> Symbolic:
        slopes = {m: c // divisor for m, c in self.slopes.items()}
        return Symbolic(self.constant // divisor, slopes)

    def __mod__(self, turn: int) -> Symbolic:
        return Symbolic(self.constant % turn, self.slopes)


Angle = int | Symbolic


def total(angles: Iterable[Angle]) -> Angle:
    constant, slopes = 0, dict[Monomial, int]()
    for angle in angles:
        if isinstance(angle, int):
            constant += angle
            continue
        constant += angle.constant
        for monomial, slope in angle.slopes.items():
            slopes[monomial] = slopes.get(monomial, 0) + slope
    slopes = {monomial: slope for monomial, slope in slopes.items() if slope}
    return Symbolic(constant, slopes) if slopes else constant


def as_phase(angle: Angle, turn: int) -> Phase:
    if isinstance(angle, int):
        return Phase.of(Fraction(2 * (angle % turn), turn))
    slopes = sorted((m, Fraction(2 * slope, turn)) for m, slope in angle.slopes.items())
    return Phase(tuple(slopes)) + as_phase(angle.constant, turn)


def common_turn(diagrams: Iterable[Diagram]) -> int:
    """Return a turn in which every angle is a multiple of 4, as `sum-product` divides by 4."""
    denominators = {1}
    for g in (g for diagram in diagrams for g in diagram.generators):
        if g.tensor:
            turns = phase_box(g.tensor) or ()
            denominators.update(c.denominator for _, phase in turns for _, c in phase.terms)
        for _, c in g.phase.terms:
            denominators.add(c.denominator)
    return 8 * math.lcm(*denominators)


@lru_cache(maxsize=1 << 10)
def phase_box(tensor: Tensor) -> tuple[tuple[Index, Phase], ...] | None:
    """Return the angle from the default to each entry, if they differ by nothing but angles."""
    angles = [(index, angle_between(tensor.default, value)) for index, value in tensor.entries]
    found = tuple((index, angle) for index, angle in angles if angle is not None)
    usable = tensor.default and not tensor.default.variables
    return found if usable and len(found) == len(angles) else None


def angle_between(first: Amplitude, second: Amplitude) -> Phase | None:
    """Return α such that `second` is e^(iπα) times `first`, where that is plain to see."""
    if not first or first.variables:
        return None
    try:
        value = second / first
    except ArithmeticError:
        return None
    if len(value.terms) != 1:
        return None
    (((monomial, exponent), number),) = value.terms.items()
    if monomial:
        return None
    if isinstance(number, Rounded):
        if abs(abs(complex(number)) - 1) > CANCELLATION:
            return None
        return Phase(exponent, exact=False) + Fraction(cmath.phase(number.mantissa) / math.pi)
    (power, weight), *more = number.terms.items()
    if more or abs(weight) != 1 or number.denominator != 1:
        return None
    return Phase(exponent) + Fraction(2 * power, number.order) + int(weight < 0)
