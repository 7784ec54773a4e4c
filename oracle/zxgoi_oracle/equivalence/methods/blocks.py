"""Comparing two circuits by cancelling their blocks; `cancelling` has the method itself."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from zxgoi.numbers.amplitude import ONE, Amplitude
from zxgoi_oracle.engine.limits import Limits
from zxgoi_oracle.equivalence.bounds.rounding import rounding_of
from zxgoi_oracle.equivalence.cancelling.bounds import Bounds, bounds_of
from zxgoi_oracle.equivalence.cancelling.cyclotomic import Unconfirmed
from zxgoi_oracle.equivalence.cancelling.dilation import Dilation, dilation_of
from zxgoi_oracle.equivalence.cancelling.miter import Pair, Ports, miters, pair_of
from zxgoi_oracle.equivalence.cancelling.recovery import recovered
from zxgoi_oracle.equivalence.cancelling.remainder import remainder_of
from zxgoi_oracle.equivalence.cancelling.stages import Stage, stages
from zxgoi_oracle.equivalence.problem import MoreWork, Outcome, Problem, Reduction, once_per_problem
from zxgoi_oracle.equivalence.side import Side
from zxgoi_oracle.equivalence.tolerance import LEAST, MOST, judged
from zxgoi_oracle.equivalence.verdict import Distance, Factor, Verdict, Witness, quotient

_QUICK = 1 << 19  # entries of a matrix or a state that are worked out at once
_ENTRIES_PER_TERM = 32  # NumPy works out so many in the time of one term of the engine
_FIRST_ROUND = 1 << 16  # terms of work
_NARROW, _SHORT, _CLOSE = 12, 1000, 0.1  # wires, gates and a distance


@dataclass(frozen=True)
class Circuits:
    """A problem's sides as words. A is `ratio` times as large as B, up to `error` in its norm."""

    pair: Pair
    ratio: Factor
    error: float


def blocks(problem: Problem, limits: Limits) -> Outcome:
    """Cancel the two-qubit blocks of the miter, and bound what is left."""
    if not circuits_of(problem):
        return None
    known, found = Verdict(), list[Stage]()
    for stage in _stages(problem):
        verdict = _verdict(problem, stage, _QUICK, limits)
        if judged(problem, verdict).decided:
            return verdict
        distance = known.distance & verdict.distance
        better = verdict.distance.at_most < known.distance.at_most
        known = replace(verdict if better else known, distance=distance)
        found += [stage] * stage.miter.faithful
    return [*_what_is_left(problem, known, found)]


@once_per_problem
def circuits_of(problem: Problem) -> Circuits | None:
    """None unless both sides are circuits whose outputs are alike, and nothing is post-selected."""
    if problem.variables or problem.post_selected:
        return None
    dilations: list[Dilation] = []
    for k, (side, name) in enumerate(zip(problem.sides, "AB", strict=True)):
        if side.circuit:
            found = dilation_of(side.circuit, name)
        else:
            found = recovered(side.document.diagram, name, rounding_of(problem)[k].coarsest)
        if not (found and found.scalar):
            return None
        dilations.append(found)
    ports = [Ports(s.inputs, s.outputs, s.discarded, len(s.idle)) for s in problem.sides]
    if not (pair := pair_of(dilations, ports, problem.ends[: len(ports[0].inputs)])):
        return None
    a, b = (dilation.scalar for dilation in dilations)
    if a == b:
        return Circuits(pair, Factor(ONE), 0.0)
    if problem.up_to == "scalar":
        ratio = quotient(a, b)
        return Circuits(pair, ratio * ratio.conjugate() if problem.mixed else ratio, 0.0)
    with suppress(ArithmeticError):
        if problem.rounded and (error := abs(complex(b.rounded() / a.rounded()) - 1)) < LEAST:
            return Circuits(pair, Factor(ONE), 3 * error + 1e-15)
    return None


def _stages(problem: Problem) -> Iterator[Stage]:
    circuits = circuits_of(problem)
    assert circuits
    reach = max(problem.tolerance or 0, MOST) if problem.rounded else None
    for miter in miters(circuits.pair):
        yield from stages(miter, reach)


def _verdict(problem: Problem, stage: Stage, effort: float, limits: Limits) -> Verdict:
    return _from_bounds(problem, stage, _bounds(problem, stage, effort, limits))


def _bounds(problem: Problem, stage: Stage, effort: float, limits: Limits) -> Bounds:
    return bounds_of(stage, problem.up_to, problem.mixed, effort, limits.memory)


def _from_bounds(problem: Problem, stage: Stage, bounds: Bounds) -> Verdict:
    # The miter is 1/λ times the identity.
    turn = ONE if problem.mixed else Amplitude.of(cmath.rect(1, -bounds.spread.centre))
    if problem.rounded:
        distance = Distance(bounds.at_least, bounds.at_most)
        verdict = Verdict(factor=Factor(turn), distance=distance, local=bounds.local)
        verdict = _lifted(problem, stage, verdict, 0.0)
        in_proportion = bounds.spread.most <= min(max(verdict.explained, LEAST), MOST)
        shown = in_proportion or not judged(problem, verdict).witness
        return verdict if shown else replace(verdict, factor=None)
    if not stage.parts:
        with suppress(Unconfirmed):
            phase = remainder_of(stage, exact=True).phase
            factor = Factor(ONE if problem.mixed else Amplitude.exp_i_pi(-phase))
            if problem.up_to != "exact" or factor == Factor(ONE):
                return _lifted(problem, stage, Verdict("equal", factor), 0.0)
            if bounds.at_least:
                return Verdict("different", factor, Witness("distance"), distance=_above(bounds))
    if bounds.at_least:
        return Verdict("different", witness=Witness("distance"), distance=_above(bounds))
    return Verdict()


def _above(bounds: Bounds) -> Distance:
    return Distance(bounds.at_least, bounds.at_most)


def _lifted(problem: Problem, stage: Stage, verdict: Verdict, error: float) -> Verdict:
    """From a verdict on something that is within `error` of the miter to one on the problem."""
    circuits = circuits_of(problem)
    assert circuits
    verdict = replace(verdict, factor=verdict.factor and verdict.factor * circuits.ratio)
    if not problem.rounded:
        kind = "distance" if verdict.distance.at_least else "inner-products"
        return replace(verdict, witness=verdict.witness and Witness(kind))
    # The best λ is at most 2, and an error counts twice in a mixed map.
    weight = (1 + problem.mixed) * (2 if problem.up_to == "scalar" else 1)
    error = weight * error + circuits.error
    rounding = sum(own.total for own in rounding_of(problem)) + 4 * stage.search.numbers.error
    return Verdict(
        factor=verdict.factor,
        reason=verdict.reason,
        distance=Distance(
            max(verdict.distance.at_least - error, 0), verdict.distance.at_most + error
        ),
        explained=(1 + problem.mixed) * rounding,
        local=verdict.local,
    )


def _what_is_left(problem: Problem, known: Verdict, found: list[Stage]) -> Iterator[Reduction]:
    """The bounds so far, a dense state for a difference, and a smaller problem for the others."""
    # If everything cancelled but for small errors, the other methods rarely have more to add.
    wide = max(map(len, problem.sides[0].shape)) > _NARROW
    close = problem.rounded and wide and known.distance.at_most < _CLOSE

    # The distance is known, and only the rule on rounding leaves the verdict open.
    tight = known.distance.at_least > known.distance.at_most / 2
    settled = tight and not problem.tolerance and known.distance.at_most <= known.explained

    def bounds(problem: Problem, limits: Limits) -> Outcome:
        return replace(known, complete=close or settled)

    def dense_state(_: Problem, limits: Limits) -> Outcome:
        effort, more = limits.work * _ENTRIES_PER_TERM, False
        if limits.work <= _FIRST_ROUND:
            return MoreWork.NEEDED  # path sums settle most such pairs sooner
        for stage in found:
            own = _bounds(problem, stage, effort, limits)
            if judged(problem, verdict := _from_bounds(problem, stage, own)).decided:
                return verdict
            more |= own.more
        return MoreWork.NEEDED if more else None

    def unchanged(verdict: Verdict) -> Verdict:
        return verdict

    if problem.rounded:
        yield Reduction(problem, unchanged, [bounds])
    if settled:
        return
    yield Reduction(replace(problem), unchanged, [dense_state], 1 << 24 if close else math.inf)
    if close:
        if sum(side.size for side in problem.sides) <= _SHORT:
            yield Reduction(replace(problem), unchanged, None, 1 << 20)
        return
    accurate = [s for s in found if s is found[0] or s.error <= (problem.tolerance or LEAST) / 2]
    if accurate and (reduction := _reduction(problem, accurate[-1 if problem.rounded else 0])):
        yield reduction


def _reduction(problem: Problem, stage: Stage) -> Reduction | None:
    miter = stage.miter
    if not stage.parts or 2 * stage.blocks > stage.search.blocks_at_first:
        return None  # so little cancelled that the circuits as they were are the easier problem
    try:
        remainder = remainder_of(stage, exact=not problem.rounded)
    except Unconfirmed:
        return None
    fates = [miter.fates.get(wire, "kept") for wire in remainder.wires]
    measured = [wire for wire in remainder.wires if miter.fates.get(wire) == "measured"]
    shown = tuple(k for k, fate in enumerate(fates) if fate != "discarded")
    hidden = tuple(k for k, fate in enumerate(fates) if fate == "discarded")
    a, b = (
        replace(Side.of(document), outputs=shown, discarded=hidden)
        for document in remainder.documents(measured)
    )
    bits = "".join("0" if wire in miter.ancillas else "x" for wire in remainder.wires)
    input = None if "0" not in bits else f"{bits}|{bits}" if problem.mixed else bits
    smaller = replace(problem, sides=(a, b), input=input, output=None, floating=problem.rounded)

    def lift(verdict: Verdict) -> Verdict:
        local = stage.unexplained <= LEAST and (verdict.local or verdict.word == "equal")
        return _lifted(problem, stage, replace(verdict, local=local), remainder.error)

    return Reduction(smaller, lift, replaces=True)
