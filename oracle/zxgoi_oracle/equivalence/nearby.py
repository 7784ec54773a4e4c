"""From rounded diagrams to exact ones close by, in which what nearly cancels does cancel.

Each rounded angle gets an unknown shift. Wherever the sums meet an angle that is nearly a
multiple of π/2, they take it as one, and that is a linear equation for the shifts.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from zxgoi.diagram import Diagram
from zxgoi.generators import Generator
from zxgoi.numbers.amplitude import Amplitude
from zxgoi.numbers.cyclotomic import Cyclotomic
from zxgoi.numbers.phase import Phase
from zxgoi.numbers.polynomial import Monomial
from zxgoi.numbers.rounded import CANCELLATION
from zxgoi.tensor import Tensor
from zxgoi_oracle.engine.limits import Limits
from zxgoi_oracle.engine.pathsum.angles import Angle, Symbolic, common_turn, phase_box
from zxgoi_oracle.engine.pathsum.build import compacted, miter, path_sum_of
from zxgoi_oracle.engine.pathsum.summation import reduced
from zxgoi_oracle.equivalence.question import Question
from zxgoi_oracle.formats.common.decimals import simple_near

_SIMPLE_WITHIN = 2e-10  # in units of π; further off, only a multiple of π/4 is no accident
_MODULUS = 2 * CANCELLATION


def nearby(question: Question, limits: Limits, *, shared: bool) -> tuple[Question, float]:
    """An exact question, and by how many radians its angles have moved in all.

    None moves by more than the tolerance, or if that is `shared`, than its share.
    """
    rounded = _rounded_angles(question)
    within = Fraction((question.tolerance or 0) / math.pi / (len(rounded) * shared or 1))
    simple = {angle: _simple(angle, within) for angle in set(rounded)}
    angles = [angle if simple[angle] is None else simple[angle] or Fraction() for angle in rounded]
    shifts = {
        k: Phase.variable(f"\0{k}") for k, angle in enumerate(rounded) if simple[angle] is None
    }
    if shifts:
        unknowns = {shift.terms[0][0]: k for k, shift in shifts.items()}
        shifted = [shifts.get(k, Phase()) + angle for k, angle in enumerate(angles)]
        for unknown, value in _solved(_with(question, shifted), unknowns, within, limits).items():
            angles[unknown] += value
    moved = sum(
        float(abs(new - old)) for new, old in zip(angles, rounded, strict=True) if new != old
    )
    # A rounded box is taken for a phase if its modulus is that close to 1.
    tensors = (g.tensor for d in question.diagrams for g in d.generators if g.tensor)
    boxes = sum(not value.exact for tensor in tensors for _, value in tensor.entries)
    return _with(question, list(map(Phase.of, angles))), math.pi * moved + boxes * _MODULUS


def _rounded_angles(question: Question) -> list[Fraction]:
    found = []

    def listed(angle: Fraction) -> Phase:
        found.append(angle)
        return Phase()

    for g in (g for diagram in question.diagrams for g in diagram.generators):
        _exact(g, listed)
    return found


def _simple(angle: Fraction, within: Fraction) -> Fraction | None:
    quarters = Fraction(round(4 * angle), 4)
    if abs(angle - quarters) <= within:
        return quarters
    simple = simple_near(angle, min(float(within), _SIMPLE_WITHIN))
    # With other denominators the numbers grow long, and the equations can do without them.
    return simple if simple and simple.denominator.bit_count() == 1 else None


def _with(question: Question, angles: list[Phase]) -> Question:
    """With these for the rounded angles, in their order."""
    remaining = iter(angles)
    a, b = (
        d
        if d.exact
        else Diagram(
            d.inputs,
            d.outputs,
            [_exact(g, lambda _: next(remaining)) for g in d.generators],
            _as_exact(d.scalar),
        )
        for d in question.diagrams
    )
    return replace(question, a=a, b=b, up_to="scalar", tolerance=None, excused=0, engine="sums")


def _exact(g: Generator, moved: Callable[[Fraction], Phase]) -> Generator:
    def angle(phase: Phase) -> Phase:
        return phase if phase.exact else Phase(phase.terms) - phase.constant + moved(phase.constant)

    if g.tensor is None or all(value.exact for value in g.tensor.values):
        return g if g.phase.exact else replace(g, phase=angle(g.phase))
    if (phases := phase_box(g.tensor)) is None:
        return replace(g, tensor=g.tensor.map(_as_exact))
    default = _as_exact(g.tensor.default)
    entries = tuple((index, default * Amplitude.exp_i_pi(angle(phase))) for index, phase in phases)
    return replace(g, tensor=Tensor(g.tensor.legs, entries, default))


def _as_exact(value: Amplitude) -> Amplitude:
    """A double is a fraction."""
    terms = []
    for symbol, number in value.terms.items():
        if not isinstance(number, Cyclotomic):
            real, imaginary = (
                Cyclotomic.rational(Fraction(part) * Fraction(2) ** number.exponent)
                for part in (number.mantissa.real, number.mantissa.imag)
            )
            number = real + imaginary * Cyclotomic(4, [(1, 1)])
        terms.append((symbol, number))
    return Amplitude(terms)


def _solved(
    shifted: Question, unknowns: dict[Monomial, int], within: Fraction, limits: Limits
) -> dict[int, Fraction]:
    """The shifts that are not 0, from the first stage of ⟨A,B⟩."""
    turn, ends, booleans = common_turn(shifted.pure), shifted.ends, shifted.booleans
    equations = _Equations()

    def snapped(angle: Symbolic) -> Angle:
        target = (angle.constant + turn // 8) // (turn // 4) * (turn // 4)
        if (
            2 * abs(target - angle.constant) > within * turn
            or angle.slopes.keys() - unknowns.keys()
        ):
            return angle
        slopes = {unknowns[monomial]: Fraction(c) for monomial, c in angle.slopes.items()}
        return target if equations.add(slopes, Fraction(target - angle.constant)) else angle

    sums = [path_sum_of(d, ends, turn, booleans, limits.memory) for d in shifted.pure]
    for s in sums:
        s.nearby = snapped
    left, right = (compacted(reduced(s, limits)) for s in sums)
    cross = miter(left, right, len(booleans), range(ends.count(None)))
    cross.nearby = snapped
    reduced(cross, limits)
    return equations.solution()


class _Equations:
    """Linear ones, in echelon form. Each has few unknowns, and most unknowns are in one."""

    def __init__(self) -> None:
        self._solved: dict[int, tuple[int, dict[int, Fraction], Fraction]] = {}

    def add(self, slopes: dict[int, Fraction], value: Fraction) -> bool:
        """False if it contradicts the others."""
        solved = self._solved
        while known := [unknown for unknown in slopes if unknown in solved]:
            factor = slopes.pop(first := min(known, key=lambda unknown: solved[unknown][0]))
            _, others, constant = solved[first]
            value -= factor * constant
            for unknown, slope in others.items():
                slopes[unknown] = slopes.get(unknown, 0) + factor * slope
            slopes = {unknown: slope for unknown, slope in slopes.items() if slope}
        if not slopes:
            return not value
        factor = slopes.pop(pivot := max(slopes, key=lambda k: (abs(slopes[k]), k)))
        solved[pivot] = len(solved), {k: -c / factor for k, c in slopes.items()}, value / factor
        return True

    def solution(self) -> dict[int, Fraction]:
        values: dict[int, Fraction] = {}
        for unknown, (_, others, constant) in reversed(self._solved.items()):
            values[unknown] = constant + sum(c * values.get(k, 0) for k, c in others.items())
        return values
