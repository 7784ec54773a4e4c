"""An obligation, and how z3 discharges it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import z3

from zxgoi_checks.proofs.logic import Formula, both
from zxgoi_checks.search.property import Counterexample

MAX_DETAIL = 1_000


class Discharge(NamedTuple):
    """`status` is valid, fails (z3 has a model), vacuous (the hypotheses have none) or unknown.

    `goals` counts those that reached z3, and not those that were true as they stood.
    `counterexample` is a case of the failure, which the machine has run on plain bits.
    """

    name: str
    status: str
    goals: int
    detail: str = ""
    counterexample: Counterexample | None = None


@dataclass(frozen=True)
class Obligation:
    """The hypotheses imply each goal, for all values of the free symbols, and can be met."""

    name: str
    hypotheses: Sequence[Formula]
    goals: Mapping[str, Formula]
    polynomial: bool = False  # whether the goals are identities between numbers that depend on bits
    gap: str | None = None  # why some goals could not be stated, so that it cannot be valid
    # Looks for a case of the goal with that label, or of any goal, on which the machine is wrong.
    refute: Callable[[str | None], Counterexample | None] = lambda _: None

    def discharge(self, seconds: float) -> Discharge:
        def outcome(status: str, detail: str = "", case: Counterexample | None = None) -> Discharge:
            return Discharge(self.name, status, asked, detail[:MAX_DETAIL], case)

        asked, gap = 0, self.gap or (None if self.goals else "it has no goal")
        answer, solver = self._solve(True, seconds)
        if answer == z3.unsat:
            return outcome("vacuous", "the hypotheses contradict each other")
        open_question = gap if answer == z3.sat else f"hypotheses: {solver.reason_unknown()}"
        for label, goal in self.goals.items():
            if goal is True:
                continue
            asked += 1
            answer, solver = self._solve(z3.Not(goal), seconds)
            if answer == z3.sat:
                model = _model_text(solver.model())
                return outcome("fails", f"{label}, with {model}", self.refute(label))
            if answer == z3.unknown:
                open_question = open_question or f"{label}: {solver.reason_unknown()}"
        if self.gap and (case := self.refute(None)):
            return outcome("fails", case.explanation, case)
        return outcome("unknown", open_question) if open_question else outcome("valid")

    def smt2(self) -> str:
        """A script with two questions: the answer to the first is sat, and to the second unsat."""
        solver = z3.Solver()
        refuted = z3.Not(both(*self.goals.values()))
        solver.add(*self.hypotheses, z3.Implies(z3.Bool("some-goal-fails"), refuted))
        lines = [f"; {self.name}", "(set-logic ALL)", solver.sexpr().strip()]
        for answer, more in (("sat", []), ("unsat", ["(assert some-goal-fails)"])):
            lines += [*more, f"(set-info :status {answer})", "(check-sat)"]
        return "\n".join([*lines, ""])

    def _solve(self, formula: Formula, seconds: float) -> tuple[z3.CheckSatResult, z3.Solver]:
        solver = _expanding().solver() if self.polynomial else z3.Solver()
        solver.set(timeout=max(1, round(seconds * 1000)), ctrl_c=False)
        solver.add(*self.hypotheses, formula)
        return solver.check(), solver


@cache
def _expanding() -> z3.Tactic:
    """Once multiplied out, the goals are nearly linear. z3's default misses that, and is slow."""
    return z3.Then(z3.With("simplify", som=True, arith_lhs=True, sort_sums=True), "smt")


def _model_text(model: z3.ModelRef) -> str:
    values = sorted(f"{symbol} = {model[symbol]}" for symbol in model if not symbol.arity())
    return ", ".join(values) or "any values"
