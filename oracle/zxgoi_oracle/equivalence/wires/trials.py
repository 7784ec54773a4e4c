"""One comparison of two documents, in one wiring."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from zxgoi_oracle.engine.limits import Limits
from zxgoi_oracle.equivalence.problem import Method, Problem
from zxgoi_oracle.equivalence.result import Equivalence, equivalence_of
from zxgoi_oracle.equivalence.solve import solve
from zxgoi_oracle.equivalence.verdict import Verdict, Witness
from zxgoi_oracle.equivalence.wires.mismatch import advice_on_variables, advice_on_wires
from zxgoi_oracle.equivalence.wires.wiring import Wiring


class Posed(NamedTuple):
    """A problem, how its wires came from the documents, and notes on what was assumed."""

    problem: Problem
    wiring: Wiring
    notes: list[str]


Pose = Callable[[dict[str, Any]], Posed]  # poses the problem again, with some settings changed


class Trial(NamedTuple):
    """A comparison, and the result that the user gets from it."""

    posed: Posed
    verdict: Verdict
    result: Equivalence


def compared(posed: Posed, limits: Limits, first: Sequence[Method] = ()) -> Trial:
    """The comparison of the sides as they are wired."""
    problem, wiring, notes = posed
    a, b = problem.sides
    if a.shape == b.shape:
        verdict, advice = solve(problem, limits, first), []
    else:
        verdict, advice = Verdict("different", witness=Witness("shape")), advice_on_wires(wiring)
    advice += advice_on_variables(a, b) if verdict.witness else []
    return Trial(posed, verdict, equivalence_of(problem, verdict, [*advice, *notes]))
