"""The part of a machine's diagram that lies ahead of a term."""

from __future__ import annotations

from functools import cached_property

from zxgoi.diagram import Diagram
from zxgoi.tokens import DOWN, Term


class Region:
    """The generators that the tokens can reach without crossing each other's edges.

    `indices` are their places in the whole diagram. The tokens that face them are `entering`.
    """

    def __init__(self, whole: Diagram, term: Term) -> None:
        self._whole = whole
        ahead = {t: (whole.bottom if t.direction is DOWN else whole.top)[t.edge] for t in term}
        self.entering = tuple(token for token in term if ahead[token] is not None)
        fence = {token.edge for token in self.entering}
        found = {index for index in ahead.values() if index is not None}
        pending = list(found)
        while pending:
            for edge in whole.generators[pending.pop()].legs:
                for index in () if edge in fence else (whole.top[edge], whole.bottom[edge]):
                    if index is not None and index not in found:
                        found.add(index)
                        pending.append(index)
        self.indices = sorted(found)
        # Whether the tokens cut the region off. If not, they may go round a cycle for ever.
        self.fenced = len(fence) == len(self.entering) and not any(
            whole.top[edge] in found and whole.bottom[edge] in found for edge in fence
        )

    @cached_property
    def diagram(self) -> Diagram:
        whole, inside = self._whole, set(self.indices)
        generators = [whole.generators[index] for index in self.indices]
        inputs = [e for g in generators for e in g.inputs if whole.top[e] not in inside]
        outputs = [e for g in generators for e in g.outputs if whole.bottom[e] not in inside]
        sizes = {e: whole.dimension(e) for g in generators for e in g.legs}
        return Diagram(inputs, outputs, generators, dimensions=sizes)
