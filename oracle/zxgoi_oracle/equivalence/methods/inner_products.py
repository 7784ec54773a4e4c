"""Comparing two maps by their Hilbert–Schmidt inner products, computed as path sums."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from zxgoi_oracle.engine.limits import Limits, OutOfWork
from zxgoi_oracle.equivalence.bisection import with_entry
from zxgoi_oracle.equivalence.findings import no_findings
from zxgoi_oracle.equivalence.methods.listing import listing
from zxgoi_oracle.equivalence.path_sums import A, B, gram_pairs
from zxgoi_oracle.equivalence.problem import Outcome, Problem
from zxgoi_oracle.equivalence.proportion import relate_whole
from zxgoi_oracle.equivalence.verdict import Verdict, Witness

_FOR_AN_ENTRY = 16  # times the budget, since no later round comes after a verdict
_FOR_A_BETTER_ANSWER = 1 << 20  # terms of work


def inner_products(problem: Problem, limits: Limits) -> Outcome:
    """Compute ⟨A,A⟩, ⟨A,B⟩ and ⟨B,B⟩. Suits Clifford diagrams, and a diagram against a rewrite.

    Always sound for exact maps, as A = λ·B if and only if ‖A − λ·B‖² = 0. For rounded maps the
    inner products give only a lower bound: one wrong column among 2ⁿ hardly moves them.
    """
    if problem.rounded and problem.variables:
        return None
    findings = no_findings(problem, limits)
    sums = findings.path_sums(limits)
    generous = replace(limits, work=_FOR_AN_ENTRY * limits.work)
    if problem.rounded:
        findings.add_inner_products(sums, limits)
        bounds = findings.verdict()
        return with_entry(findings, [sums], generous) if bounds.decided else bounds
    verdict = relate_whole(problem, gram_pairs(*sums.gram(limits)))
    plain = verdict.word == "equal" and verdict.factor and verdict.factor.denominator == 1
    if problem.variables and not (plain or (verdict.witness and verdict.witness.values)):
        with suppress(OutOfWork):  # the entries may give a shorter λ, or show that λ is never 0
            return listing(problem, replace(limits, work=_FOR_A_BETTER_ANSWER))
    if not verdict.witness:
        return verdict
    witness = None if problem.variables else with_entry(findings, [sums], generous).witness
    if witness and not (sums.inner(A, A, limits) and sums.inner(B, B, limits)):
        witness = witness if problem.up_to == "exact" else replace(witness, kind="zero")
    without_entry = Witness("inner-products", values=verdict.witness.values)
    return Verdict("different", verdict.factor, witness or without_entry)
