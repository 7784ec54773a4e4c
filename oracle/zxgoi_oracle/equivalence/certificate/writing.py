"""Gathering the comparisons of a certificate, within the limits that the verdicts have left."""

from __future__ import annotations

import os
import time
from collections.abc import Sequence
from dataclasses import replace

from zxgoi_checks.certificates.claims import Step
from zxgoi_oracle.engine.limits import Interrupted, Limits
from zxgoi_oracle.equivalence.certificate.evidence import claim_of, steps_for
from zxgoi_oracle.equivalence.certificate.sources import source_of
from zxgoi_oracle.equivalence.problem import Problem
from zxgoi_oracle.equivalence.side import Side
from zxgoi_oracle.equivalence.verdict import Verdict
from zxgoi_oracle.formats.certificates import claim_text, steps_text, write_certificate

_GRACE = 0.5  # seconds past the limit in which the diagrams alone may still be written
_RECOMPUTED = "`replay` will compute it again with the engine, and not certify it."


class Certificate:
    """No limit on the evidence takes a verdict away. What a limit costs is said in a note."""

    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._texts: list[tuple[str, str]] = []
        self._noted: tuple[Problem, Verdict, Sequence[Side]] | None = None
        self._lost: str | None = None  # why no file is written
        self._deadline: float | None = None  # of the grace, once it has begun

    def note(self, problem: Problem, verdict: Verdict, wired: Sequence[Side]) -> None:
        """Note how far a comparison has come. `wired` are the sides as made of the files."""
        self._noted = problem, verdict, wired

    def add(self) -> list[str]:
        """Add the comparison that was last noted, and return notes for the user."""
        limits, noted, self._noted = self._limits, self._noted, None
        if self._lost or not noted:
            return self._give_up("a limit was reached while the files were read")
        problem, verdict, wired = noted
        if self._deadline is None and time.monotonic() > limits.deadline - _GRACE:
            self._deadline = max(time.monotonic(), limits.deadline) + _GRACE
        try:
            with replace(limits, deadline=self._deadline or limits.deadline).enforced():
                claim = claim_of(problem, verdict)
                head = claim_text(claim, list(map(source_of, wired)))
        except Interrupted as error:
            return self._give_up(str(error))
        try:
            with limits.enforced():
                steps = steps_for(claim, problem, verdict, limits)
                self._texts.append((head, steps_text(steps)))
        except Interrupted as error:
            self._texts.append((head, steps_text([Step("computed")] * verdict.decided)))
            note = f"The certificate has no evidence for the verdict ({error}). {_RECOMPUTED}"
            return [note] * verdict.decided
        if any(step.rule in ("tables", "computed") for step in steps):
            return [f"The checker cannot follow all the way to this verdict. {_RECOMPUTED}"]
        return []

    def _give_up(self, reason: str) -> list[str]:
        """Write no file, since one that lacks a comparison would seem to be whole."""
        self._lost = self._lost or f"No certificate was written: {reason}."
        return [self._lost]

    def write(self, path: str | os.PathLike[str]) -> None:
        if self._texts and not self._lost:
            write_certificate(path, self._texts)
