"""Giving a certificate's steps to a checker."""

from __future__ import annotations

import math
import time
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from zxgoi.errors import InvalidInput, LimitReached
from zxgoi_checks.certificates.checker import Checker
from zxgoi_checks.certificates.claims import Claim, Inconclusive, Step, Wrong
from zxgoi_checks.invariants import Violation
from zxgoi_oracle.conformance.traces.outcomes import NotCertified, Replay
from zxgoi_oracle.engine.limits import Interrupted, Limits
from zxgoi_oracle.formats.certificates import Comparison, certificate_from_json
from zxgoi_oracle.formats.circuits.formulas import formula
from zxgoi_oracle.formats.common.json_tree import Node
from zxgoi_oracle.support.collector import without_collection
from zxgoi_oracle.support.files import spec_folder


@without_collection()
def replay_certificate(
    root: Node, limits: Limits, against: Sequence[Any] | None, proved: bool
) -> Replay:
    comparisons = certificate_from_json(root)
    run = _Run(comparisons, limits, "coq" if proved else "python")
    try:
        if against:
            run.compare_with(against)
        for index, (claim, steps, _) in enumerate(comparisons):
            run.index = index
            (run.prove if proved else run.check)(claim, steps)
    except Wrong as error:
        wrong = Violation(run.rule, str(error), run.done + (run.rule != "against"))
        return replace(run.result(), violations=(wrong,), run=run.index, finished=False)
    except LimitReached as error:
        where = "" if run.rule in ("against", "verdict") else f"step {run.done + 1}: "
        result = replace(run.result(), run=run.index, finished=False, doubt=f"{where}{error}")
        raise NotCertified(result) from error
    return run.result()


class _Run:
    """How far a replay has come."""

    def __init__(self, comparisons: list[Comparison], limits: Limits, checker: str) -> None:
        self.comparisons, self.limits, self.checker = comparisons, limits, checker
        self.index = self.done = 0  # the present comparison, and the steps that were found right
        self.rule = "verdict"
        self.recomputed: list[int] = []
        self.bounds: list[float | None] = [None] * len(comparisons)
        self.notes: list[str] = []

    def result(self) -> Replay:
        claims = [comparison.claim for comparison in self.comparisons]
        tolerance = max(claim.tolerance or 0 for claim in claims)
        verdicts = tuple(claim.verdict for claim in claims)
        ends = ((end, getattr(claim, end)) for claim in claims for end in ("input", "output"))
        fixed = (
            f"Only the entries with the {end} {bits} are compared." for end, bits in ends if bits
        )
        return Replay(
            self.done,
            (),
            None,
            not tolerance,
            "undecided" not in verdicts,
            tolerance,
            verdicts,
            tuple(claim.up_to for claim in claims),
            tuple(self.recomputed),
            self.checker,
            tuple(self.bounds),
            tuple(dict.fromkeys([*self.notes, *fixed])),
        )

    def compare_with(self, against: Sequence[Any]) -> None:
        from zxgoi_oracle.equivalence.certificate.sources import Files, described

        self.rule = "against"
        files = Files(against, self.comparisons)
        for index, comparison in enumerate(self.comparisons):
            self.index = index
            files.require(index)
            self.notes += described(comparison)

    def check(self, claim: Claim, steps: Sequence[Step]) -> None:
        checker, end = Checker(claim), self.done + len(steps)
        try:
            for step in steps:
                self.rule = step.rule
                self._take(checker, claim, step)
                self.done += 1
        except InvalidInput as error:
            raise Wrong(str(error)) from None
        except Inconclusive as weak:
            if all(step.rule != "nearby" for step in steps):
                raise
            self._recompute_nearby(claim, weak)
            self.done, checker.concluded = end, True
        self.rule = "verdict"
        if not checker.concluded and claim.verdict != "undecided":
            raise Wrong("the steps end before they give one")
        if checker.bound is not None:
            self.bounds[self.index] = _outwards(checker.bound, up=claim.verdict == "equal")
            if claim.verdict == "equal" and checker.ranged:
                self.notes.append("The bound holds while each real variable is within ±2π.")

    def _take(self, checker: Checker, claim: Claim, step: Step) -> None:
        if step.rule in ("tables", "computed"):
            from zxgoi_oracle.equivalence.certificate import recomputing  # it loads the engine

            checker.require_open()
            if step.rule == "tables":
                recomputing.tables(checker, step.members["value"], self.limits)
            else:
                recomputing.computed(claim, self.limits)
                checker.concluded = True
            self.recomputed.append(self.done + 1)
            return
        if step.rule == "nearby":
            step = _as_snap(checker.claim, step)
        if step.rule in ("start", "set"):
            _require_no_formula(claim)
        checker.take(step)

    def _recompute_nearby(self, claim: Claim, weak: Inconclusive) -> None:
        """Version 1 asked only that the angles move little, which alone bounds no distance."""
        from zxgoi_oracle.equivalence.certificate import recomputing

        try:
            recomputing.computed(claim, self.limits)
        except Interrupted:
            raise
        except (Wrong, LimitReached) as error:
            raise Wrong(f"{weak}; and {error}") from None
        self.recomputed.append(self.done + 1)

    def prove(self, claim: Claim, steps: Sequence[Step]) -> None:
        from zxgoi_checks.proved import Refused, check_proved

        if claim.verdict == "undecided" and not steps:
            return
        left = self.limits.deadline - time.monotonic()
        try:
            check_proved(
                claim, steps, spec_folder(), left if left < math.inf else None, self.limits.memory
            )
        except Refused as error:
            self.done += error.step
            self.rule = steps[error.step].rule if error.step < len(steps) else "verdict"
            raise Wrong(str(error)) from None
        self.done += len(steps)


def _as_snap(claim: Claim, nearby: Step) -> Step:
    """Version 1 has no flows, so they are searched for here. The checker then verifies them."""
    from zxgoi_oracle.equivalence.certificate.by_sums import snap_step

    if claim.verdict != "equal" or claim.a.dimensions or claim.b.dimensions:
        raise Wrong("this step only shows maps on qubits to be equal")
    return snap_step(claim, **nearby.members)


def _require_no_formula(claim: Claim) -> None:
    variables = claim.a.variables | claim.b.variables
    if claim.verdict == "different" and any(formula(v.name) for v in variables):
        raise Wrong("a formula is no variable of its own, so entries that have one show nothing")


def _outwards(bound: Fraction | float, *, up: bool) -> float:
    """A double that is still a bound."""
    near = float(min(bound, Fraction(10) ** 300))
    return near if near == bound else math.nextafter(near, math.inf if up else 0)
