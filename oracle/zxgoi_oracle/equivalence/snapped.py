"""Snapping angles: from rounded diagrams to exact ones in which what nearly cancels does cancel.

Each rounded angle, and each rounded coefficient of a parameter, gets an unknown shift. Wherever
the path sums meet an angle that is nearly a multiple of π/2, they take it as that multiple, which
is a linear equation for the shifts. Nothing here needs to be right for a verdict to be sound: the
result is just two exact diagrams, and how far they are from the given ones.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from zxgoi.diagram import Diagram
from zxgoi.doubling import cpm
from zxgoi.generators import Generator
from zxgoi.numbers.amplitude import Amplitude
from zxgoi.numbers.cyclotomic import Cyclotomic
from zxgoi.numbers.phase import Phase
from zxgoi.numbers.polynomial import Monomial, collect
from zxgoi.numbers.rounded import CANCELLATION
from zxgoi.tensor import Tensor
from zxgoi_checks.compare import TOLERANCE
from zxgoi_oracle.engine.limits import Limits
from zxgoi_oracle.engine.pathsum.angles import Angle, Symbolic, common_turn, phase_box
from zxgoi_oracle.engine.pathsum.build import miter, path_sum_of
from zxgoi_oracle.engine.pathsum.summation import reduced
from zxgoi_oracle.equivalence.bounds.rounding import PER_DOUBLE, rounding_of
from zxgoi_oracle.equivalence.linear_system import LinearSystem
from zxgoi_oracle.equivalence.path_sums import PathSums, path_sums
from zxgoi_oracle.equivalence.problem import Problem, once_per_problem
from zxgoi_oracle.formats.common.decimals import simple_near

PARAMETER_RANGE = 2  # in units of π: a coefficient's shift is counted for parameters within ±2π

_OWN_ROUNDING = 4  # an angle may move by so many times the coarsest rounding
# Between the two sides, an angle may move by so many radians even if it is not rounded so much.
# That shows how close the maps are, and which --tolerance would do.
_LOOSE = 1e-7
_SIMPLE_WITHIN = 2e-10  # in units of π; further off, only a multiple of π/4 is no accident
_WORK_PER_ENTRY = 256  # terms; a large matrix is listed sooner than it is made exact
_SIMPLE_NUMERATOR = 1 << 8


class Snapped(NamedTuple):
    """Exact diagrams with the generators of the problem's own."""

    diagrams: tuple[Diagram, Diagram]
    moved: tuple[float, float]  # the radians by which the angles of each have moved in all
    ranged: frozenset[str]  # the variables whose coefficients have moved
    local: bool  # whether each angle, or sum of angles, moved by no more than its own rounding


class _Number(NamedTuple):
    """The coefficient of a monomial in a rounded angle. The empty monomial has the constant."""

    side: int
    monomial: Monomial
    value: Fraction


@once_per_problem
def snapped(problem: Problem, limits: Limits) -> Snapped:
    tensors = (g.tensor for d in problem.diagrams for g in d.generators if g.tensor)
    limits.require(_WORK_PER_ENTRY * max((len(t.entries) for t in tensors), default=0))
    numbers = [number for side, d in enumerate(problem.diagrams) for number in _numbers(side, d)]
    within = _allowed_shift(problem, len(numbers))
    simple = {n: _simple(n.value, within) for n in set(numbers) if not n.monomial}
    known = [simple.get(number) for number in numbers]
    values = [n.value if value is None else value for n, value in zip(numbers, known, strict=True)]
    local = True
    if unknown := [k for k, value in enumerate(known) if value is None]:
        shifts, local = _shifts(problem, numbers, values, unknown, within, limits)
        values = [value + shifts.get(k, 0) for k, value in enumerate(values)]
    moved = [_box_error(diagram) for diagram in problem.diagrams]
    ranged: set[str] = set()
    for (side, monomial, old), new in zip(numbers, values, strict=True):
        real = [(variable, power) for variable, power in monomial if not variable.boolean]
        reach = PARAMETER_RANGE ** sum(power for _, power in real)
        moved[side] += math.pi * float(abs(new - old)) * reach + PER_DOUBLE * (not real)
        ranged.update(variable.name for variable, _ in real if new != old)
    terms = (
        Phase(collect([(n.monomial, value)])) for n, value in zip(numbers, values, strict=True)
    )
    return Snapped(_exact_diagrams(problem, terms), (moved[0], moved[1]), frozenset(ranged), local)


@once_per_problem
def nearly_exact_sums(problem: Problem, limits: Limits) -> tuple[PathSums, tuple[float, float]]:
    """Path sums in doubles in which as much as possible cancels, and how far their angles moved."""
    if all(side.exact for side in problem.sides):
        return path_sums(problem, limits), (0.0, 0.0)
    exact = snapped(problem, limits)
    return PathSums.of(problem, _pure(problem, exact.diagrams), limits), exact.moved


def _allowed_shift(problem: Problem, count: int) -> Fraction:
    """How far one angle may move, in units of π."""
    coarsest = max(rounding.coarsest for rounding in rounding_of(problem))
    shared = (problem.tolerance or TOLERANCE) / max(count, 1)
    return Fraction(max(_OWN_ROUNDING * coarsest, shared) / math.pi)


def _simple(angle: Fraction, within: Fraction) -> Fraction | None:
    quarters = Fraction(round(4 * angle), 4)
    if abs(angle - quarters) <= within:
        return quarters
    simple = simple_near(angle, min(float(within), _SIMPLE_WITHIN))
    # With other denominators the numbers grow long, and the equations can do without them.
    dyadic = simple and simple.denominator.bit_count() == 1
    return simple if simple and dyadic and abs(simple.numerator) < _SIMPLE_NUMERATOR else None


def _shifts(
    problem: Problem,
    numbers: Sequence[_Number],
    values: Sequence[Fraction],
    unknown: Sequence[int],
    within: Fraction,
    limits: Limits,
) -> tuple[dict[int, Fraction], bool]:
    """Reduce the miter with a variable for each `unknown` shift, and solve the equations.

    Also returns whether each equation was `within` the rounding of its own angles.
    """
    shifts = {k: Phase.variable(f"\0{k}") for k in unknown if not _has_boolean(numbers[k].monomial)}
    index_of = {shift.terms[0][0]: k for k, shift in shifts.items()}
    terms = (
        Phase(collect([(number.monomial, value)])) + shifts.get(k, Phase())
        for k, (number, value) in enumerate(zip(numbers, values, strict=True))
    )
    pure = _pure(problem, _exact_diagrams(problem, terms))
    turn, system = common_turn(pure), LinearSystem()

    tight = dict.fromkeys(shifts, float(within))
    loose = {k: max(tight[k], _loose_shift(values[k])) for k in shifts}
    local = True

    def snap(allowed: dict[int, float], angle: Symbolic) -> Angle:
        """The nearest multiple of π/2, if small shifts can make the angle that for all values."""
        nonlocal local
        target = (angle.constant + turn // 8) // (turn // 4) * (turn // 4)
        gaps: dict[Monomial, int] = defaultdict(int, {(): target - angle.constant})
        slopes: dict[Monomial, dict[int, int]] = defaultdict(dict)
        for monomial, slope in angle.slopes.items():
            if (k := index_of.get(monomial)) is None:
                gaps[monomial] = -slope
            else:
                slopes[numbers[k].monomial][k] = slope
        monomials = sorted({*gaps, *slopes})

        def fits(each: dict[int, float]) -> bool:
            """An angle that sums several rounded angles has the rounding of them all."""
            reach = {
                m: sum(abs(c / turn) * each[k] for k, c in slopes[m].items()) for m in monomials
            }
            return all(abs(gaps[m] / turn) <= reach[m] for m in monomials)

        if not fits(allowed):
            return angle
        local &= allowed is tight or fits(tight)
        equations = (({k: Fraction(c) for k, c in slopes[m].items()}, gaps[m]) for m in monomials)
        return target if all(system.add(row, Fraction(gap)) for row, gap in equations) else angle

    sums = [path_sum_of(d, problem.ends, turn, problem.booleans, limits.memory) for d in pure]
    for path_sum in sums:
        path_sum.nearby = partial(snap, tight)
    left, right = (reduced(path_sum, limits) for path_sum in sums)
    cross = miter(left, right, len(problem.booleans), range(problem.ends.count(None)))
    cross.nearby = partial(snap, loose)
    reduced(cross, limits)
    return system.solution(), local


def _loose_shift(angle: Fraction) -> float:
    """In units of π. A tiny angle, as in a Fourier transform, must not be taken for 0."""
    return min(_LOOSE / math.pi, float(abs(angle - Fraction(round(2 * angle), 2))) / 1000)


def _has_boolean(monomial: Monomial) -> bool:
    return any(variable.boolean for variable, _ in monomial)


def _pure(problem: Problem, diagrams: Sequence[Diagram]) -> list[Diagram]:
    return [cpm(diagram) if problem.mixed else diagram for diagram in diagrams]


def _numbers(side: int, diagram: Diagram) -> list[_Number]:
    """The numbers in a diagram's rounded angles, in the order in which `_exact` takes them."""
    found = []

    def note(monomial: Monomial, value: Fraction) -> Phase:
        found.append(_Number(side, monomial, value))
        return Phase()

    for generator in diagram.generators:
        _exact(generator, note)
    return found


def _exact_diagrams(problem: Problem, terms: Iterator[Phase]) -> tuple[Diagram, Diagram]:
    """The diagrams with these terms in place of the numbers in their rounded angles."""

    def exact(diagram: Diagram) -> Diagram:
        generators = [_exact(g, lambda *_: next(terms)) for g in diagram.generators]
        return replace(diagram, generators=tuple(generators), scalar=_as_exact(diagram.scalar))

    a, b = (diagram if diagram.exact else exact(diagram) for diagram in problem.diagrams)
    return a, b


def _exact(generator: Generator, term: Callable[[Monomial, Fraction], Phase]) -> Generator:
    def angle(phase: Phase) -> Phase:
        if phase.exact:
            return phase
        terms = ({(): Fraction(0)} | dict(phase.terms)).items()
        return sum((term(*pair) for pair in terms), Phase())

    tensor = generator.tensor
    if tensor is None or all(value.exact for value in tensor.values):
        return (
            generator if generator.phase.exact else replace(generator, phase=angle(generator.phase))
        )
    if (phases := phase_box(tensor)) is None:
        return replace(generator, tensor=tensor.map(_as_exact))
    default = _as_exact(tensor.default)
    entries = tuple((index, default * Amplitude.exp_i_pi(angle(phase))) for index, phase in phases)
    return replace(generator, tensor=Tensor(tensor.legs, entries, default))


def _box_error(diagram: Diagram) -> float:
    """A rounded entry of a box is taken for a phase if its modulus is within this of 1."""
    tensors = (generator.tensor for generator in diagram.generators if generator.tensor)
    return 2 * CANCELLATION * sum(not value.exact for t in tensors for value in t.values)


def _as_exact(value: Amplitude) -> Amplitude:
    """The same number, as a double is a fraction."""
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
