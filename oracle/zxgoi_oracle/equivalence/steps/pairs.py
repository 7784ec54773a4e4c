"""Comparing the two sides of one step: by the part that changed, or else as a whole."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any

from zxgoi.errors import InvalidInput
from zxgoi_oracle.equivalence.api import Run, document_of
from zxgoi_oracle.equivalence.result import Equivalence
from zxgoi_oracle.equivalence.steps.difference import changed_parts, touched
from zxgoi_oracle.equivalence.steps.step import RewriteStep
from zxgoi_oracle.equivalence.verdict import Witness
from zxgoi_oracle.formats.loading import Document
from zxgoi_oracle.formats.pyzx.open_graph import OpenGraph
from zxgoi_oracle.formats.pyzx.snapshots import is_pyzx, snapshot

# With any other setting, a verdict on the changed parts would not be the one that was asked for.
_LOCAL_SETTINGS = {"up_to", "tolerance", "engine", "memory", "seconds", "on_progress"}
_UNITARY_GATES = {
    *("ZPhase", "Z", "S", "T", "XPhase", "NOT", "SX", "YPhase", "Y", "HAD"),
    *("CNOT", "CZ", "XCX", "SWAP", "Tofolli", "CCZ", "ParityPhase"),
}


class Stage:
    """One item of a user's list. It is read once, and only as far as is needed."""

    def __init__(self, source: Any) -> None:
        self.source = source

    @cached_property
    def document(self) -> Document:
        return document_of(self.source)

    @cached_property
    def numberings(self) -> list[OpenGraph]:
        """A PyZX graph with its own vertex numbers, and with numbers that follow from places.

        PyZX's `copy` numbers the vertices afresh but keeps their places, so the second numbering
        matches the vertices of two copies. A poor match costs only time.
        """
        if not is_pyzx(g := self.source):
            return []
        graph, seen, numbers = snapshot(g), Counter[Any](), {}
        for v in graph.nodes:
            seen[place := (g.row(v), g.qubit(v))] += 1
            numbers[v] = hash((place, seen[place]))
        is_unique = len(set(numbers.values())) == len(numbers)
        return [graph, graph.relabelled(numbers) if is_unique else graph]

    @cached_property
    def gates(self) -> list[tuple[type, dict[str, Any]]] | None:
        """The class and the fields of each gate, for a PyZX circuit of the usual unitary gates."""
        if not is_pyzx(c := self.source, "Circuit") or c.bits:
            return None
        if not {type(gate).__name__ for gate in c.gates} <= _UNITARY_GATES:
            return None
        return [(type(gate), vars(gate)) for gate in c.gates]

    def without(self, first: int, last: int) -> Document:
        """Read a PyZX circuit without its first and last so many gates."""
        part = type(self.source)(self.source.qubits)
        part.gates = self.source.gates[first : len(self.source.gates) - last]
        return document_of(part)


def _common_length(one: Sequence[Any], other: Sequence[Any]) -> int:
    """The length of the longest common prefix."""
    pairs = enumerate(zip(one, other, strict=False))
    return next((k for k, (a, b) in pairs if a != b), min(len(one), len(other)))


class StepChecker:
    """Compares steps within one run. Many steps change equal parts, which are compared once."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._exactly = replace(run, settings={**run.settings, "tolerance": None})
        self._is_local = not any(v for k, v in run.settings.items() if k not in _LOCAL_SETTINGS)
        self._known: dict[Hashable, Equivalence | None] = {}
        self._found_wrong = False

    def stages(self, before: Stage, after: Stage) -> Equivalence:
        pairs = list(zip(before.numberings, after.numberings, strict=False))
        local = pairs and self._locally_equal(*min(pairs, key=lambda pair: len(touched(*pair))))
        local = local or self._equal_between_common_gates(before, after)
        return local or self._run.compare(lambda: (before.document, after.document))

    def recorded(self, step: RewriteStep) -> Equivalence:
        """Judge the next recorded step.

        A faulty rule may fire hundreds of times, and whole graphs are slow to compare. So after
        the first wrong step, a step is undecided unless its changed parts are equal.
        """
        verdict = self._locally_equal(step.before, step.after) or self._as_a_whole(step)
        self._found_wrong |= verdict.witness is not None
        return verdict

    def _as_a_whole(self, step: RewriteStep) -> Equivalence:
        """A step that leaves a malformed graph is wrong. One that starts from one is undecided."""
        shapes = tuple((len(g.inputs), len(g.outputs)) for g in (step.before, step.after))
        unread = Equivalence(self._run.settings.get("up_to", "exact"), False, None, shapes, ())
        if self._found_wrong:
            return replace(
                unread, doubt="the graphs were not compared, as an earlier step is wrong"
            )
        documents = []
        try:
            for graph in (step.before, step.after):
                documents.append(Document.of(graph.diagram()))
        except InvalidInput as error:
            if not documents:
                return replace(unread, doubt=f"the graph was malformed before the step: {error}")
            return replace(unread, witness=Witness("shape"), notes=(f"B is malformed: {error}",))
        return self._run.compare(documents.__iter__)

    def _locally_equal(self, before: OpenGraph, after: OpenGraph) -> Equivalence | None:
        """Return the verdict EQUAL if the changed parts alone prove it, and otherwise None.

        The parts are cut as small as possible, and then with all edges of the touched vertices.
        """
        for with_all_edges in (False, True) if self._is_local else ():
            if (parts := changed_parts(before, after, with_all_edges)) is None:
                return None
            if verdict := self._equal_parts(*parts):
                shapes = ((len(before.inputs), len(before.outputs)),) * 2
                return replace(verdict, shapes=shapes)
        return None

    def _equal_between_common_gates(self, before: Stage, after: Stage) -> Equivalence | None:
        """Return the verdict EQUAL if the circuits are so without their common start and end."""
        if not self._is_local or before.gates is None or after.gates is None:
            return None
        first = _common_length(before.gates, after.gates)
        last = _common_length(before.gates[first:][::-1], after.gates[first:][::-1])
        return self._exactly_equal([stage.without(first, last) for stage in (before, after)])

    def _equal_parts(self, one: OpenGraph, other: OpenGraph) -> Equivalence | None:
        numbers = {v: k for k, v in enumerate({**one.nodes, **other.nodes})}
        parts = one.relabelled(numbers), other.relabelled(numbers)
        key = tuple(part.key for part in parts)
        if key not in self._known:
            self._known[key] = None
            with suppress(InvalidInput):
                self._known[key] = self._exactly_equal([Document.of(p.diagram()) for p in parts])
        return self._known[key]

    def _exactly_equal(self, parts: list[Document]) -> Equivalence | None:
        """Only an exact equality counts, as the rest of the diagram could magnify a small error."""
        if not all(part.diagram.exact for part in parts):
            return None
        verdict = self._exactly.compare(parts.__iter__)
        methods = ("changed part", *verdict.methods)
        return replace(verdict, methods=methods) if verdict.ok and verdict.exact else None
