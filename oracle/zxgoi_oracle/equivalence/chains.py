"""Checking each stage of a proof, or of a rule, against the next."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, Unpack

from zxgoi.errors import InvalidInput
from zxgoi_oracle.equivalence.api import Settings, document_of, started
from zxgoi_oracle.equivalence.result import VERSION, Equivalence, equivalence_to_json
from zxgoi_oracle.formats.loading import Document


@dataclass(frozen=True)
class Chain:
    """A proof or a rule. `steps[k]` compares stage k, as A, with stage k + 1, as B."""

    kind: str
    labels: tuple[str, ...]  # one for each step
    steps: tuple[Equivalence, ...]

    @property
    def first_wrong(self) -> int | None:
        """Its number, counted from 1."""
        return next((k for k, step in enumerate(self.steps, 1) if step.witness), None)

    @property
    def ok(self) -> bool:
        return all(self.steps)

    def __bool__(self) -> bool:
        return self.ok


def equiv_steps(
    source: Any, on_step: Callable[[int, int], None] | None = None, **settings: Unpack[Settings]
) -> Chain:
    """Check every step of a proof, or a rule. `on_step` gets how many are done, of how many."""
    document = document_of(source)
    if document.kind == "diagram":
        raise InvalidInput("this is one diagram; give a second one, or a proof or a rule")
    if len(document.diagrams) < 2:
        raise InvalidInput("the proof has no step to check")
    stages = (replace(Document.of(d), rounding=document.rounding / 2) for d in document.diagrams)
    steps = []
    with started(settings) as run:
        for pair in pairwise(stages):
            steps.append(run.compare(pair.__iter__))
            if on_step:
                on_step(len(steps), len(document.diagrams) - 1)
    return Chain(document.kind, document.labels[1:], tuple(steps))


def chain_to_json(chain: Chain) -> dict[str, Any]:
    """What `zxgoi equiv PROOF --json` prints. The witness is that of the first wrong step."""
    steps = [
        {"step": number, "label": label, **equivalence_to_json(step)}
        for number, (label, step) in enumerate(zip(chain.labels, chain.steps, strict=True), 1)
    ]
    document: dict[str, Any] = {
        "version": VERSION,
        "ok": chain.ok,
        "verdict": "equal" if chain.ok else "different" if chain.first_wrong else "undecided",
        "kind": chain.kind,
        "up_to": chain.steps[0].up_to,
        "exact": all(step["exact"] for step in steps),
        "first_wrong": chain.first_wrong,
        "steps": steps,
    }
    if chain.first_wrong:
        wrong = steps[chain.first_wrong - 1]
        document["witness"] = {"step": wrong["step"], "label": wrong["label"], **wrong["witness"]}
    return document
