"""Comparing the two sides of one step: by the part that changed, or else as a whole."""

from __future__ import annotations

from collections import Counter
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


def compare_stages(before: Stage, after: Stage, run: Run) -> Equivalence:
    pairs = list(zip(before.numberings, after.numberings, strict=False))
    local = pairs and _locally_equal(*min(pairs, key=lambda pair: len(touched(*pair))), run)
    return local or run.compare(lambda: (before.document, after.document))


def compare_step(step: RewriteStep, run: Run) -> Equivalence:
    """A step that leaves a malformed graph is wrong, and one that starts from such is undecided."""
    if local := _locally_equal(step.before, step.after, run):
        return local
    shapes = tuple((len(g.inputs), len(g.outputs)) for g in (step.before, step.after))
    unread = Equivalence(run.settings.get("up_to", "exact"), False, None, shapes, ())
    documents = []
    try:
        for graph in (step.before, step.after):
            documents.append(Document.of(graph.diagram()))
    except InvalidInput as error:
        if not documents:
            return replace(unread, doubt=f"the graph was malformed before the step: {error}")
        return replace(unread, witness=Witness("shape"), notes=(f"B is malformed: {error}",))
    return run.compare(documents.__iter__)


def _locally_equal(before: OpenGraph, after: OpenGraph, run: Run) -> Equivalence | None:
    """Return the verdict EQUAL if the changed parts alone prove it, and otherwise None.

    The parts are first cut as small as possible, and then with all edges of the touched vertices.
    Only an exact equality counts, as the rest of the graph could magnify a small error.
    """
    if any(value for name, value in run.settings.items() if name not in _LOCAL_SETTINGS):
        return None
    for with_all_edges in (False, True):
        try:
            if (parts := changed_parts(before, after, with_all_edges)) is None:
                return None
            documents = [Document.of(part.diagram()) for part in parts]
        except InvalidInput:
            return None
        if not all(document.diagram.exact for document in documents):
            return None
        exactly = replace(run, settings={**run.settings, "tolerance": None})
        if (verdict := exactly.compare(documents.__iter__)) and verdict.exact:
            shapes = ((len(before.inputs), len(before.outputs)),) * 2
            return replace(verdict, shapes=shapes, methods=("changed part", *verdict.methods))
    return None
