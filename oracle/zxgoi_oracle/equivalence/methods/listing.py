"""Comparing two maps entry by entry."""

from __future__ import annotations

from dataclasses import replace

from zxgoi.numbers.amplitude import ONE
from zxgoi_oracle.engine.limits import Limits
from zxgoi_oracle.equivalence.entries import listed_pairs
from zxgoi_oracle.equivalence.problem import Outcome, Problem
from zxgoi_oracle.equivalence.proportion import relate_whole
from zxgoi_oracle.equivalence.tolerance import judged
from zxgoi_oracle.equivalence.verdict import Distance, Factor, Verdict


def same_diagram(problem: Problem, limits: Limits) -> Outcome:
    """A diagram has the same map as itself. Always sound."""
    if problem.sides[0].size != problem.sides[1].size:  # so no diagram need be built
        return None
    a, b = problem.diagrams
    return Verdict("equal", Factor(ONE), distance=Distance(0.0, 0.0)) if a == b else None


def listing(problem: Problem, limits: Limits) -> Outcome:
    """List both maps in full. Suits few wires, or few entries other than 0.

    Always sound. Exact maps are compared exactly. For rounded maps the norm of A − λ·B is
    bounded from both sides, since no bound on single entries is a bound on the distance.
    """
    if not problem.rounded:
        return replace(
            relate_whole(problem, listed_pairs(problem, problem.ends, limits)), complete=True
        )
    if problem.variables:
        from zxgoi_oracle.equivalence.bounds.formulas import upper_bound

        return upper_bound(problem, limits)
    return _in_doubles(problem, limits)


def _in_doubles(problem: Problem, limits: Limits) -> Verdict:
    from zxgoi_oracle.equivalence.bounds.listed import Listed  # these two load NumPy
    from zxgoi_oracle.equivalence.bounds.norms import DENSE_AT_MOST

    listed = Listed.of(problem, problem.ends, limits)
    bounds = listed.bounds(problem.up_to)
    if not judged(problem, bounds).decided:
        bounds = listed.bounds(problem.up_to, DENSE_AT_MOST)
    if judged(problem, bounds).word != "different":
        return replace(bounds, complete=True)
    factor = None
    if problem.up_to != "scalar":  # the maps may differ only by a factor
        weaker = judged(replace(problem, up_to="scalar"), listed.bounds("scalar"))
        factor = weaker.factor if weaker.word == "equal" else None
    return replace(bounds, factor=factor, witness=listed.witness(0.0), complete=True)
