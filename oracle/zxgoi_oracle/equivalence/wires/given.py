"""Comparing the sides in the order that is given, with a hint if another order would do."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from zxgoi_oracle.engine.limits import Interrupted, Limits
from zxgoi_oracle.equivalence.problem import MoreWork, Outcome, Problem
from zxgoi_oracle.equivalence.wires.trials import Pose, Posed, Trial, compared

if TYPE_CHECKING:
    from zxgoi_oracle.equivalence.wires.hints import Hint

_HARD, _HOPELESS = 1 << 20, 1 << 28  # budgets of the portfolio's rounds
_GIVEN_UP = "the maps are hard to compare with their wires in the order that is given"


def as_given(posed: Posed, pose: Pose, limits: Limits) -> Iterator[Trial]:
    """The comparison, and then the same with its hint."""

    hints: list[Hint] = []

    def look(by_blocks_only: bool) -> None:
        from zxgoi_oracle.equivalence.wires.hints import hint_for

        if not hints and (hint := hint_for(posed, pose, limits, by_blocks_only)):
            hints.append(hint)

    def look_for_a_layout(problem: Problem, budget: Limits) -> Outcome:
        """Nothing cancels under a wrong layout, so the portfolio may run for hours.

        It is stopped if another layout is confirmed, unless the user has set a time for it.
        """
        if budget.work < _HARD:
            return MoreWork.NEEDED
        look(by_blocks_only=True)
        if not (hints and hints[0].confirmed) or limits.seconds < math.inf:
            return None
        if budget.work < _HOPELESS:
            return MoreWork.NEEDED
        raise Interrupted(_GIVEN_UP)

    trial = compared(posed, limits, [look_for_a_layout])
    result = trial.result
    if result.ok or result.factor or not hints:
        yield trial
    if not (result.ok or result.factor):
        look(by_blocks_only=False)
        # A confirmed hint makes the advice on wires that are left over needless.
        others = posed.notes if hints and hints[0].confirmed else result.notes
        notes = (*(hint.note for hint in hints), *others)
        yield trial._replace(result=replace(result, notes=notes))
