"""Telling exact maps apart in floating point."""

from __future__ import annotations

from dataclasses import replace

from zxgoi_oracle.engine.limits import Limits
from zxgoi_oracle.engine.pathsum.angles import common_turn
from zxgoi_oracle.equivalence.methods.columns import columns
from zxgoi_oracle.equivalence.methods.inner_products import inner_products
from zxgoi_oracle.equivalence.methods.listing import listing
from zxgoi_oracle.equivalence.problem import Outcome, Problem, Reduction
from zxgoi_oracle.equivalence.tolerance import judged
from zxgoi_oracle.equivalence.verdict import Verdict

_COARSE_TURN = 128  # with angles this coarse, exact numbers stay as cheap as doubles


def bounded_floats(problem: Problem, limits: Limits) -> Outcome:
    """Compare in doubles, where the exact numbers would be too long to write out.

    Sound for DIFFERENT, which needs a lower bound above the error of the doubles. Never EQUAL.
    """
    if problem.rounded or problem.variables or common_turn(problem.diagrams) <= _COARSE_TURN:
        return None
    in_doubles = replace(problem, floating=True)

    def lift(verdict: Verdict) -> Verdict:
        verdict = judged(in_doubles, verdict)
        if verdict.word != "different":
            return Verdict()
        return Verdict("different", witness=verdict.witness, distance=verdict.distance)

    return Reduction(in_doubles, lift, [columns, listing, inner_products])
