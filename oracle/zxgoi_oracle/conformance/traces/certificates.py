"""Giving a certificate's steps to the checker."""

from __future__ import annotations

from dataclasses import replace

from zxgoi.errors import InvalidInput
from zxgoi_checks.certificates.checker import Checker, Step
from zxgoi_checks.certificates.sums import Wrong
from zxgoi_checks.invariants import Violation
from zxgoi_oracle.conformance.traces.outcomes import Replay
from zxgoi_oracle.equivalence.certificate import ENGINE
from zxgoi_oracle.formats.certificates import certificate_from_json
from zxgoi_oracle.formats.circuits.formulas import formula
from zxgoi_oracle.formats.common.json_tree import Node
from zxgoi_oracle.support.collector import without_collection


@without_collection()
def replay_certificate(root: Node) -> Replay:
    comparisons = certificate_from_json(root)
    tolerance = max(claim.tolerance or 0 for claim, _ in comparisons)
    verdicts = tuple(claim.verdict for claim, _ in comparisons)
    result = Replay(0, (), None, not tolerance, "undecided" not in verdicts, tolerance, verdicts)
    result = replace(result, up_to=tuple(claim.up_to for claim, _ in comparisons))
    done, recomputed = 0, list[int]()
    for index, (claim, steps) in enumerate(comparisons):
        checker, rule = Checker(claim, ENGINE), "verdict"
        try:
            for step in steps:
                rule = step.rule
                _take(checker, step)
                done += 1
                recomputed += [done] * (rule in ("tables", "computed"))
            if not checker.concluded and claim.verdict != "undecided":
                rule = "verdict"
                raise Wrong("the steps end before they give one")
        except (Wrong, InvalidInput) as error:
            wrong = (Violation(rule, str(error), done + 1),)
            result = replace(result, violations=wrong, run=index, finished=False)
            break
    return replace(result, steps=done, recomputed=tuple(recomputed))


def _take(checker: Checker, step: Step) -> None:
    a, b = checker.asked.a, checker.asked.b
    entries = step.rule == "start" and checker.asked.verdict == "different"
    if entries and any(formula(v.name) for v in a.variables | b.variables):
        raise Wrong("a formula is no variable of its own, so entries that have one show nothing")
    checker.take(step)
