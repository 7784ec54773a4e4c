"""Checking each stage of a proof, a rule or a list against the next."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise, starmap
from types import GeneratorType
from typing import Any, Unpack

from zxgoi.errors import InvalidInput
from zxgoi_oracle.equivalence.api import Run, Settings, document_of, started
from zxgoi_oracle.equivalence.result import UP_TO, VERSION, Equivalence, equivalence_to_json
from zxgoi_oracle.equivalence.verdict import UpTo, Witness, Word
from zxgoi_oracle.formats.loading import Document


@dataclass(frozen=True)
class Chain:
    """The verdicts on a sequence. `steps[k]` compares stage k, as A, with stage k + 1, as B."""

    kind: str  # "proof", "rule", "list", or "rewrites" for recorded steps
    labels: tuple[str, ...]  # one for each step
    steps: tuple[Equivalence, ...]
    shrunk: str | None = None  # a small graph on which the first wrong recorded step goes wrong
    notes: tuple[str, ...] = ()  # on steps that were judged by a weaker rule than the others

    @property
    def first_wrong(self) -> int | None:
        """Its number, counted from 1."""
        return next((k for k, step in enumerate(self.steps, 1) if step.witness), None)

    @property
    def ok(self) -> bool:
        return all(self.steps)

    @property
    def verdict(self) -> Word:
        return "equal" if self.ok else "different" if self.first_wrong else "undecided"

    @property
    def up_to(self) -> UpTo:
        return self.steps[0].up_to

    @property
    def exact(self) -> bool:
        return all(step.exact for step in self.steps)

    @property
    def witness(self) -> Witness | None:
        """That of the first wrong step."""
        return next((step.witness for step in self.steps if step.witness), None)

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        """The first wrong step in full. The last line gives the verdict, and names that step."""
        undecided = [k for k, step in enumerate(self.steps, 1) if step.doubt]
        if (number := self.first_wrong or next(iter(undecided), None)) is None:
            count = f"{len(self.steps):,} step{'s' * (len(self.steps) != 1)}"
            last = f"EQUAL: the map is kept{UP_TO[self.up_to]} through {count}"
            return "\n".join([*self.notes, last])
        step = self.steps[number - 1]
        lines = [*self.notes, f"Step {number} goes from A to B.", str(step)]
        if self.shrunk:
            lines += ["", "The same fault on a shrunk graph:", self.shrunk, ""]
        which = "wrong" if self.first_wrong else "undecided"
        last = f"step {number} ({self.labels[number - 1]}) is the first {which} one"
        if earlier := sum(k < number for k in undecided):
            last += f" that was decided; {earlier:,} before it stayed undecided"
        return "\n".join([*lines, f"{step.verdict.upper()}: {last}"])


def equiv_steps(
    source: Any, on_step: Callable[[int, int], None] | None = None, **settings: Unpack[Settings]
) -> Chain:
    """Check every step of a proof, of a rule, or of a list.

    The list holds graphs, circuits or anything else that `equiv` takes, and each is compared with
    the next. Or it holds the steps that `watch_pyzx` recorded, and then the graph of the first
    wrong step is also shrunk. `on_step` gets how many steps are done, of how many.

    >>> from zxgoi import single, z
    >>> equiv_steps([single(z("a", "b", phase)) for phase in ("1/2", "5/2", "3/2")]).first_wrong
    2
    """
    items = list(source) if isinstance(source, list | tuple | GeneratorType) else None
    with started(settings) as run:
        kind, labels, verdicts = (
            _of_a_file(source, run) if items is None else _of_a_list(items, run)
        )
        steps = []
        for verdict in verdicts:
            steps.append(verdict)
            if on_step:
                on_step(len(steps), len(labels))
    chain = Chain(kind, labels, tuple(steps))
    if kind != "rewrites" or not (items and chain.first_wrong):
        return chain
    from zxgoi_oracle.equivalence.steps.step import smallest_fault
    from zxgoi_oracle.equivalence.steps.trial import Keeps

    keeps = Keeps(settings.get("up_to", "exact"), settings.get("tolerance"))
    trial = smallest_fault(items[chain.first_wrong - 1], keeps)
    return replace(chain, shrunk=None if trial is None else str(trial))


_Steps = tuple[str, tuple[str, ...], Iterator[Equivalence]]  # the kind, the labels, the verdicts


def _of_a_file(source: Any, run: Run) -> _Steps:
    document = document_of(source)
    if document.kind == "diagram":
        raise InvalidInput("this is one diagram; give a second one, or a proof or a rule")
    if len(document.diagrams) < 2:
        raise InvalidInput("the proof has no step to check")
    stages = (replace(Document.of(d), rounding=document.rounding / 2) for d in document.diagrams)
    verdicts = (run.compare(pair.__iter__) for pair in pairwise(stages))
    return document.kind, document.labels[1:], verdicts


def _of_a_list(items: list[Any], run: Run) -> _Steps:
    from zxgoi_oracle.equivalence.steps.pairs import Stage, StepChecker
    from zxgoi_oracle.equivalence.steps.step import RewriteStep

    checker = StepChecker(run)
    recorded = sum(isinstance(item, RewriteStep) for item in items)
    if 0 < recorded < len(items):
        raise InvalidInput("the list holds both recorded steps and other items")
    if recorded:
        return "rewrites", tuple(map(str, items)), map(checker.recorded, items)
    if len(items) < 2:
        raise InvalidInput("there is no step to check: give two items, or one recorded rewrite")
    labels = tuple(f"item {k} to item {k + 1}" for k in range(len(items) - 1))
    return "list", labels, starmap(checker.stages, pairwise(map(Stage, items)))


def chain_to_json(chain: Chain) -> dict[str, Any]:
    """What `zxgoi equiv PROOF --json` prints. The witness is that of the first wrong step."""
    steps = [
        {"step": number, "label": label, **equivalence_to_json(step)}
        for number, (label, step) in enumerate(zip(chain.labels, chain.steps, strict=True), 1)
    ]
    document: dict[str, Any] = {
        "version": VERSION,
        "ok": chain.ok,
        "verdict": chain.verdict,
        "kind": chain.kind,
        "up_to": chain.up_to,
        "exact": chain.exact,
        "first_wrong": chain.first_wrong,
        "steps": steps,
    }
    if chain.first_wrong:
        wrong = steps[chain.first_wrong - 1]
        document["witness"] = {"step": wrong["step"], "label": wrong["label"], **wrong["witness"]}
    return document
