"""A recorded rewrite step, and shrinking the graph of a wrong one."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from zxgoi.errors import InvalidInput
from zxgoi_oracle.equivalence.steps.shrinking import opened, shrunk_trial
from zxgoi_oracle.equivalence.steps.trial import Keeps, Rewrite, Trial
from zxgoi_oracle.formats.pyzx.open_graph import UNIT, OpenGraph

_LISTED_VERTICES = 12
_SHRINKING_SECONDS = 1.5


@dataclass(frozen=True)
class RewriteStep:
    """One rewrite of a PyZX graph. `before.diagram()` and `after.diagram()` are its two sides.

    `vertices` are those at which the rule was applied. For a rule that runs on the whole graph,
    they are the vertices that it touched. `again` applies the rule likewise to another graph.
    """

    rule: str
    vertices: tuple[int, ...]
    before: OpenGraph = field(repr=False)
    after: OpenGraph = field(repr=False)
    again: Rewrite | None = field(default=None, repr=False, compare=False)

    def __str__(self) -> str:
        if not self.vertices:
            return self.rule
        listed = ", ".join(map(str, self.vertices[:_LISTED_VERTICES]))
        more = len(self.vertices) - _LISTED_VERTICES
        noun = "vertex" if len(self.vertices) == 1 else "vertices"
        return f"{self.rule} at {noun} {listed}" + f" and {more:,} more" * (more > 0)


def smallest_fault(step: RewriteStep, keeps: Keeps) -> Trial | None:
    """Shrink the graph of a wrong step. Returns None if the rule does not go wrong again.

    The search starts from the smallest neighbourhood of the step in which the fault shows.
    """
    if (rewrite := step.again) is None:
        return None

    def again(graph: OpenGraph) -> Trial:
        return Trial.of(rewrite, graph, keeps)

    graph = replace(step.before, scalar=UNIT)
    near = set(step.vertices) & graph.nodes.keys()
    starts = []
    for _ in range(3):
        near.update(*map(graph.neighbours, list(near)))
        starts.append(opened(graph, near))
    try:
        trials = (again(start) for start in (*starts, graph) if start.is_valid)
        trial = next((t for t in trials if t.error is None and t.wrong), None)
        return trial and shrunk_trial(trial, again, _SHRINKING_SECONDS)
    except InvalidInput:  # PyZX's graph cannot be built again, as with a symbolic label
        return None
