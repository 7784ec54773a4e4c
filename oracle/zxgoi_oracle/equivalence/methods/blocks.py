"""Comparing two circuits by cancelling their blocks; `cancelling` has the method itself."""

from __future__ import annotations

import cmath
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
from zxgoi_oracle.equivalence.problem import (
    Method,
    MoreWork,
    Outcome,
    Problem,
    Reduction,
    once_per_problem,
)
from zxgoi_oracle.equivalence.side import Side
from zxgoi_oracle.equivalence.tolerance import LEAST, MOST, judged
from zxgoi_oracle.equivalence.verdict import Distance, Factor, Verdict, Witness, quotient

_QUICK = 1 << 19  # entries of a matrix or a state that are worked out at once
_ENTRIES_PER_TERM = 32  # NumPy works out so many in the time of one term of the engine
_FIRST_ROUND = 1 << 16  # terms of work
_PER_GATE, _TERMS = 20, 256  # gates that one gate may stand for, and terms for each further one
_CLOSE = 0.1  # a distance


@dataclass(frozen=True)
class Circuits:
    """A problem's sides as words. A is `ratio` times as large as B, up to `error` in its norm."""

    pair: Pair
    ratio: Factor
    error: float


def blocks(problem: Problem, limits: Limits) -> Outcome:
    """Cancel the two-qubit blocks of the miter, bound what is left, and hand that on."""
    if not (circuits := circuits_of(problem)):
        return None
    written_out = len(circuits.pair.a.word) + len(circuits.pair.b.word)
    if (written_out - _PER_GATE * problem.size) * _TERMS > limits.work:
        return MoreWork.NEEDED  # the other methods take a gate with many controls in one step
    reach = max(problem.tolerance or 0, MOST) if problem.rounded else None
    verdicts, faithful = list[Verdict](), list[Stage]()
    for stage in (own for miter in miters(circuits.pair) for own in stages(miter, reach)):
        verdicts.append(_verdict(problem, stage, _bounds(problem, stage, _QUICK, limits)))
        if judged(problem, verdicts[-1]).decided:
            return verdicts[-1]
        faithful += [stage] * stage.miter.faithful
    # If all cancelled but for small errors, the other methods rarely have more to add.
    close = problem.rounded and min(verdict.distance.at_most for verdict in verdicts) < _CLOSE
    outcomes: list[Verdict | Reduction | MoreWork] = [*verdicts]
    if faithful:
        outcomes.append(Reduction(problem, lambda verdict: verdict, [_with_dense_state(faithful)]))
    if close:
        return [*outcomes, Verdict(complete=True)]
    accurate = [
        s for s in faithful if problem.rounded and s.error < (problem.tolerance or LEAST) / 2
    ]
    smaller = faithful and _reduction(problem, (faithful[:1] + accurate)[-1])
    return [*outcomes, smaller] if smaller else outcomes


def _with_dense_state(found: list[Stage]) -> Method:
    def dense_state(problem: Problem, limits: Limits) -> Outcome:
        """Show a difference by multiplying out what is left of the miter."""
        more = limits.work <= _FIRST_ROUND  # path sums settle most such pairs sooner
        for stage in () if more else found:
            bounds = _bounds(problem, stage, limits.work * _ENTRIES_PER_TERM, limits)
            if judged(problem, verdict := _verdict(problem, stage, bounds)).decided:
                return verdict
            more |= bounds.more
        return MoreWork.NEEDED if more else None

    return dense_state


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


def _bounds(problem: Problem, stage: Stage, effort: float, limits: Limits) -> Bounds:
    return bounds_of(stage, problem.up_to, problem.mixed, effort, limits.memory)


def _verdict(problem: Problem, stage: Stage, bounds: Bounds) -> Verdict:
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
