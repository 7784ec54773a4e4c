"""What a replay has found, and its JSON."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from zxgoi.errors import LimitReached
from zxgoi_checks.compare import TOLERANCE
from zxgoi_checks.invariants import Violation
from zxgoi_oracle.formats.native.results import violation_to_json

if TYPE_CHECKING:
    from zxgoi_oracle.equivalence.verdict import UpTo


@dataclass(frozen=True)
class Replay:
    """`violations` are those of the first wrong step. Steps are counted through all runs.

    In a certificate the comparisons take the place of runs.
    """

    steps: int  # how many were found right
    violations: tuple[Violation, ...]
    run: int | None  # the index of the run with the wrong step
    exact: bool  # if not, coefficients were compared to a tolerance
    finished: bool  # whether every run reached a normal form, or every comparison a verdict
    tolerance: float = TOLERANCE
    verdicts: tuple[str, ...] = ()  # of a certificate's comparisons
    up_to: tuple[UpTo, ...] = ()  # and what each allows as λ
    recomputed: tuple[int, ...] = ()  # its steps that were left to the engine, and not certified
    checker: str = "python"  # or "coq", the one that is extracted from its proof
    # For each rounded verdict, the checker's own bound on the distance: an upper bound for `equal`.
    bounds: tuple[float | None, ...] = ()
    notes: tuple[str, ...] = ()  # what the verdicts of a certificate assume
    doubt: str | None = None  # why the checker could not follow a step

    @property
    def ok(self) -> bool:
        return not (self.violations or self.doubt) and "undecided" not in self.verdicts

    @property
    def certified(self) -> bool:
        """Whether this is a certificate whose checker has followed every step by itself."""
        return bool(self.verdicts) and self.ok and not self.recomputed


class NotCertified(LimitReached):
    """The checker cannot follow a step. The `result` says how far it came."""

    def __init__(self, result: Replay) -> None:
        super().__init__(f"not certified: {result.doubt}")
        self.result = result


def replay_to_json(result: Replay) -> dict[str, Any]:
    """What `zxgoi replay --json` prints."""
    document: dict[str, Any] = {
        "version": 1,
        "ok": result.ok,
        "steps": result.steps,
        "finished": result.finished,
        "exact": result.exact,
        "tolerance": None if result.exact else result.tolerance,
        "run": result.run,
        "step": result.violations[0].step if result.violations else None,
        "violations": [violation_to_json(violation) for violation in result.violations],
    }
    if result.verdicts:
        document |= {"verdicts": list(result.verdicts), "up_to": list(result.up_to)}
        document |= {"recomputed": list(result.recomputed), "certified": result.certified}
        document |= {"checker": result.checker, "bounds": list(result.bounds)}
        document |= {"notes": list(result.notes), "reason": result.doubt}
    return document
