"""Which kinds of evidence are tried for a verdict, and in which order."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from zxgoi.errors import LimitReached
from zxgoi.numbers.amplitude import ONE
from zxgoi_checks.certificates.claims import Claim, Step, Wrong
from zxgoi_oracle.engine.limits import Interrupted, Limits, OutOfWork
from zxgoi_oracle.equivalence.certificate.by_sums import different_by_sums, equal_by_sums
from zxgoi_oracle.equivalence.methods.sampling import has_formulas
from zxgoi_oracle.equivalence.problem import Problem
from zxgoi_oracle.equivalence.verdict import Verdict, Witness
from zxgoi_oracle.formats.certificates import storable

_ROUNDS = (1 << 18, 1 << 26)  # terms of work for each attempt

Attempt = Callable[[Limits], list[Step] | None]


def claim_of(problem: Problem, verdict: Verdict) -> Claim:
    a, b = map(storable, problem.diagrams)
    tolerance = (verdict.tolerance or problem.tolerance or 1e-9) if problem.rounded else None
    where = problem.mixed, problem.input, problem.output
    return Claim(a, b, verdict.word, problem.up_to, *where, tolerance)


def steps_for(claim: Claim, problem: Problem, verdict: Verdict, limits: Limits) -> list[Step]:
    """Steps that the checker can follow, or else steps that leave the rest to the engine."""
    if not verdict.decided:
        return []
    if not claim.has_same_wires():
        return [Step("different")]
    if verdict.word == "equal" and claim.a == claim.b:
        return [Step("equal", {"numerator": ONE})]
    if verdict.word == "equal":
        attempts = list(_for_equal(claim, problem, verdict, limits))
    else:
        attempts = (
            [] if has_formulas(problem) else [*_for_different(claim, problem, verdict, limits)]
        )
    uncertified = [Step("computed")]
    for work in _ROUNDS:
        for attempt in attempts.copy():
            try:
                steps = attempt(replace(limits, work=work))
            except Interrupted:
                raise
            except LimitReached:
                continue
            except Wrong:  # this kind of evidence does not apply, or its bound is too weak
                attempts.remove(attempt)
                continue
            if steps and all(step.rule != "tables" for step in steps):
                return steps
            attempts.remove(attempt)
            uncertified = steps or uncertified
    return uncertified


def _for_equal(
    claim: Claim, problem: Problem, verdict: Verdict, limits: Limits
) -> Iterator[Attempt]:
    rounded = claim.tolerance is not None
    if rounded:
        yield from _words(claim, limits)
    if not (claim.a.dimensions or claim.b.dimensions):
        fixed = claim.input is not None or claim.output is not None
        nothing: list[list[Step]] = [[]]
        for first in [[Step("purify")]] * claim.mixed + nothing:
            for then in nothing + [[Step("open")]] * fixed:
                yield partial(equal_by_sums, claim, problem, first=first, then=then)
    if rounded:
        yield partial(_equal_by_matrices, claim, verdict)


def _for_different(
    claim: Claim, problem: Problem, verdict: Verdict, limits: Limits
) -> Iterator[Attempt]:
    witness = verdict.witness or Witness("distance")

    def by_sums(exact: bool) -> Iterator[Attempt]:
        if claim.a.dimensions or claim.b.dimensions:
            return
        attempt = partial(different_by_sums, claim, problem, exact=exact)
        for entries in (True, False) if witness.entry else ():
            yield partial(attempt, witness=witness, entries=entries)
        yield partial(attempt, witness=replace(witness, entry=None, pivot=None), entries=False)

    # The checker that is proved in Coq follows exact sums, so they come first where they can.
    if claim.tolerance is None and "bounded_floats" not in verdict.methods:
        yield from by_sums(exact=True)
    yield from (
        [partial(_by_running, claim, witness)] if claim.mixed else _words(claim, limits, witness)
    )
    yield partial(_different_by_matrices, claim, witness, True)
    yield from by_sums(exact=False)
    if witness.entry:
        yield partial(_different_by_matrices, claim, witness, False)


def _words(claim: Claim, limits: Limits, witness: Witness | None = None) -> Iterator[Attempt]:
    """A word is shortened once, and waits for the next round if what is left takes long."""

    def resumed(purified: bool) -> Attempt:
        tries: list[Iterator[list[Step] | None]] = []

        def attempt(_: Limits) -> list[Step] | None:
            from zxgoi_oracle.equivalence.certificate.by_word import by_word  # it loads NumPy

            if not tries:
                tries.append(by_word(claim, witness, limits, purified=purified))
            if (steps := next(tries[0], [])) is None:
                raise OutOfWork
            return steps

        return attempt

    yield resumed(False)
    if claim.a.has_ground or claim.b.has_ground:
        yield resumed(True)


def _by_running(claim: Claim, witness: Witness, limits: Limits) -> list[Step] | None:
    from zxgoi_oracle.equivalence.certificate.by_running import by_running

    return by_running(claim, witness, limits)


def _equal_by_matrices(claim: Claim, verdict: Verdict, limits: Limits) -> list[Step]:
    from zxgoi_oracle.equivalence.certificate.by_matrices import equal_by_matrices

    return equal_by_matrices(claim, verdict.factor, limits)


def _different_by_matrices(
    claim: Claim, witness: Witness, whole: bool, limits: Limits
) -> list[Step]:
    from zxgoi_oracle.equivalence.certificate.by_matrices import different_by_matrices

    return different_by_matrices(claim, witness, limits, whole=whole)
