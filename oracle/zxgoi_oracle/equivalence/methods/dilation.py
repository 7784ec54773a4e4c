"""Comparing larger maps, of which the maps in question are parts. There, more gates cancel."""

from __future__ import annotations

import math
from dataclasses import replace

from zxgoi_checks.purification import purified
from zxgoi_oracle.engine.limits import Limits
from zxgoi_oracle.equivalence.bounds.floor import floor_of_norm
from zxgoi_oracle.equivalence.bounds.scale import scales
from zxgoi_oracle.equivalence.problem import Outcome, Problem, Reduction
from zxgoi_oracle.equivalence.verdict import Distance, Verdict, Word

_MOST_WORK = 1 << 28  # terms; by then the problem itself is the better bet


def purification(problem: Problem, limits: Limits) -> Outcome:
    """Compare the pure maps V and W that keep everything which the mixed maps discard.

    Sound for EQUAL. If V = λ·W, the mixed maps have the factor |λ|², and a distance d between V
    and W is at most d·(2 + d) between the mixed maps. Never gives DIFFERENT.
    """
    if not problem.mixed or (problem.rounded and problem.post_selected):
        return None
    a, b = map(purified, problem.diagrams)
    if len(a.outputs) != len(b.outputs):
        return None
    kets = problem.ends[: problem.inputs // 2]
    input = None if problem.post_selected else "".join("x" if k is None else str(k) for k in kets)
    up_to = "scalar" if problem.up_to == "scalar" else "phase"
    pure = problem.with_diagrams(a, b, mixed=False, input=input, output=None, up_to=up_to)

    def lift(verdict: Verdict) -> Verdict:
        if verdict.word == "different" or not verdict.factor:
            return Verdict()
        at_most = verdict.distance.at_most
        return replace(
            _for_equal_only(verdict, at_most * (2 + at_most), 2 * verdict.explained),
            factor=verdict.factor * verdict.factor.conjugate(),
        )

    return Reduction(pure, lift, most_work=_MOST_WORK)


def whole_maps(problem: Problem, limits: Limits) -> Outcome:
    """Compare two rounded circuits in full, where only post-selected parts are asked for.

    Sound for EQUAL, once the error is weighed against the norm that post-selection leaves.
    Never gives DIFFERENT.
    """
    if not (problem.rounded and problem.post_selected and problem.sides[0].known):
        return None
    whole = replace(problem, output=None)
    if whole.post_selected:
        whole = replace(whole, input=None)
    # The whole A has a norm of at most 1, and the part that is compared has at least this.
    norm = math.ldexp(floor_of_norm(problem, 0, limits), scales(problem, limits)[0].exponent)
    if not norm:
        return None

    def lift(verdict: Verdict) -> Verdict:
        return _for_equal_only(verdict, verdict.distance.at_most / norm, verdict.explained / norm)

    return Reduction(whole, lift, most_work=_MOST_WORK)


def _for_equal_only(verdict: Verdict, at_most: float, explained: float) -> Verdict:
    """The verdict with a new upper bound, and without what it says of a difference."""
    word: Word = "equal" if verdict.word == "equal" else "undecided"
    distance = Distance(0.0, at_most)
    return replace(
        verdict, word=word, witness=None, reason=None, distance=distance, explained=explained
    )
