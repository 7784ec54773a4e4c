"""Choosing the next graph for a rewrite, by what the rewrite did to the earlier ones.

Each pattern is drawn in proportion to how often the rewrite changed it. Half of the draws are
instead neighbours of graphs that were changed. Those graphs are grouped by the kind of change,
and each group is drawn equally often, so that a rare branch of a rule gets its share.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from random import Random
from typing import NamedTuple

from zxgoi.numbers.phase import Phase
from zxgoi_oracle.conformance.matches.neighbours import neighbour
from zxgoi_oracle.conformance.matches.patterns import match
from zxgoi_oracle.equivalence.steps.difference import touched
from zxgoi_oracle.formats.pyzx.open_graph import OpenGraph

_KEPT_IN_A_GROUP = 6


class Origin(NamedTuple):
    pattern: str
    features: frozenset[str]


class _Parent(NamedTuple):
    graph: OpenGraph
    origin: Origin
    focus: list[int]  # the vertices that the rewrite touched


class Search:
    """Call `draw` for a graph, and then `changed` if the rewrite changed that graph."""

    def __init__(self, origins: Mapping[Origin, float], seed: str) -> None:
        """`origins` gives each pattern, with a set of features, its initial weight."""
        self._weights = origins
        self._choices = Random(seed)
        self._drawn = dict.fromkeys(origins, 0)
        self._changed = dict.fromkeys(self._drawn, 0)
        self._groups: dict[Hashable, list[_Parent]] = {}
        self._last: tuple[OpenGraph, Origin, bool] | None = None

    def draw(self) -> tuple[OpenGraph, Origin]:
        choices = self._choices
        if is_neighbour := bool(self._groups) and choices.random() < 0.5:
            graph, origin, focus = choices.choice(choices.choice(list(self._groups.values())))
            for _ in range(choices.choice((1, 1, 1, 2, 3))):
                graph = neighbour(graph, choices, origin.features, focus)
        else:
            weights = [
                weight * (self._changed[o] + 0.5) / (self._drawn[o] + 1)
                for o, weight in self._weights.items()
            ]
            (origin,) = choices.choices(list(self._drawn), weights)
            self._drawn[origin] += 1
            graph = match(choices, *origin)
        self._last = graph, origin, is_neighbour
        return graph, origin

    def changed(self, after: OpenGraph | None) -> None:
        """`after` is the result, if that can be read."""
        assert self._last is not None
        before, origin, is_neighbour = self._last
        self._changed[origin] += not is_neighbour
        if after is None:
            return
        focus = sorted(touched(before, after) & before.nodes.keys())
        group = self._groups.setdefault(_kind_of_change(before, after, focus), [])
        group.append(_Parent(before, origin, focus))
        if len(group) > _KEPT_IN_A_GROUP:  # small graphs are quick to compare, and to read
            group.remove(max(group[:-1], key=lambda parent: len(parent.graph.edges)))


def _kind_of_change(before: OpenGraph, after: OpenGraph, focus: list[int]) -> Hashable:
    """What kinds of vertices the rewrite removed, and what else it roughly did."""
    removed = (before.nodes[v] for v in focus if v not in after.nodes)
    return (
        frozenset((node.type, _kind_of_phase(node.phase)) for node in removed),
        frozenset(after.nodes[v].type for v in after.nodes.keys() - before.nodes.keys()),
        frozenset(before.nodes[v].type for v in focus),
        bool(after.scalar.phase),
        after.scalar.factor != 1 or bool(after.scalar.nodes or after.scalar.summands),
    )


def _kind_of_phase(phase: Phase) -> Hashable:
    constant = phase.constant
    return bool(phase.variables), constant if constant.denominator <= 2 else None
