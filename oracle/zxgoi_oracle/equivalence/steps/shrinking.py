"""Making an open graph smaller and plainer for as long as it still shows a fault."""

from __future__ import annotations

import time
from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Any

from zxgoi.numbers.phase import Phase
from zxgoi_oracle.equivalence.steps.trial import Trial
from zxgoi_oracle.formats.graphs.graph import Type
from zxgoi_oracle.formats.pyzx.open_graph import SPIDERS, Node, OpenGraph, edge
from zxgoi_oracle.formats.pyzx.version2 import HADAMARD, PLAIN, W_LINK
from zxgoi_oracle.support.reduction import fewest

_PLAIN_PHASES = [Phase.of(Fraction(k, 4)) for k in (0, 4, 2, 6, 1, 7, 3, 5)]


def shrunk_trial(trial: Trial, again: Callable[[OpenGraph], Trial], seconds: float) -> Trial:
    """Find a smaller graph with the same kind of fault, in about that much CPU time."""
    deadline = time.process_time() + seconds

    def still_fails(graph: OpenGraph) -> bool:
        nonlocal trial
        if time.process_time() > deadline or not (other := again(graph)).is_like(trial):
            return False
        trial = other
        return True

    shrunk_graph(trial.before, still_fails)
    return trial


def shrunk_graph(graph: OpenGraph, still_fails: Callable[[OpenGraph], bool]) -> OpenGraph:
    """Return a graph that fails, and that no single simplification keeps failing.

    It is the last one for which `still_fails` held. The vertices keep their numbers. A graph
    that is graph-like stays so, as many rules are meant only for those.
    """

    def accepted(candidate: OpenGraph) -> bool:
        nonlocal graph
        is_allowed = candidate.is_valid and candidate.is_graph_like >= graph.is_graph_like
        if is_allowed and _size(candidate) < _size(graph) and still_fails(candidate):
            graph = candidate
            return True
        return False

    while True:
        start = graph
        for keep in (_only, opened):
            fewest(graph.interior, lambda kept: accepted(keep(graph, kept)))  # noqa: B023
        fewest(graph.edges, lambda kept: accepted(replace(graph, edges=kept).without(())))
        for name in sorted(variable.name for variable in graph.variables):
            any(map(accepted, _with_value(graph, name)))
        for phase in dict.fromkeys(node.phase for node in graph.nodes.values()):
            any(map(accepted, _with_other_phase(graph, phase)))
        for v in graph.interior:
            any(map(accepted, _with_plainer_vertex(graph, v) if v in graph.nodes else ()))
        for old in (e for e in dict.fromkeys(graph.edges) if e[2] == HADAMARD):
            accepted(graph.with_edges([(*old[:2], PLAIN)], [old]))
        accepted(replace(graph, multigraph=False, auto_simplify=False))
        if graph is start:
            return graph


def opened(graph: OpenGraph, kept: Collection[int]) -> OpenGraph:
    """Keep only these interior vertices. An edge that leaves them ends in a new output."""
    part = _only(graph, kept)
    for a, b, kind in graph.edges:
        if (a in part.nodes) != (b in part.nodes) and kind != W_LINK:
            end = a if a in part.nodes else b
            # The new output must not take the number of a vertex that was removed.
            part = part.with_output(end, kind, first_free=max(graph.nodes) + 1)
    return part


def _only(graph: OpenGraph, kept: Collection[int]) -> OpenGraph:
    return graph.without(set(graph.interior).difference(kept))


def _size(graph: OpenGraph) -> tuple[Any, ...]:
    """Each accepted change lowers this, so shrinking ends."""
    nodes = [graph.nodes[v] for v in graph.interior]
    return (
        len(nodes),
        len(graph.edges),
        len(graph.variables),
        sum(node.type not in SPIDERS for node in nodes),
        sum(node.type is Type.X or node.label is not None for node in nodes),
        sum(_rank(node.phase) for node in nodes),
        sum(kind == HADAMARD for _, _, kind in graph.edges),
        graph.multigraph,
    )


def _rank(phase: Phase) -> int:
    if phase in _PLAIN_PHASES:
        return _PLAIN_PHASES.index(phase)
    return len(_PLAIN_PHASES) + len(phase.terms) + sum(phase.constant.as_integer_ratio())


def _with_phases(graph: OpenGraph, change: Callable[[Phase], Phase]) -> OpenGraph:
    nodes = graph.nodes.items()
    return graph.with_nodes({v: n._replace(phase=change(n.phase).reduced()) for v, n in nodes})


def _with_value(graph: OpenGraph, name: str) -> Iterator[OpenGraph]:
    is_boolean = any(v.boolean for v in graph.variables if v.name == name)
    for value in _PLAIN_PHASES[: 2 if is_boolean else None]:
        yield _with_phases(graph, lambda phase: phase.substitute({name: value}))  # noqa: B023


def _with_other_phase(graph: OpenGraph, old: Phase) -> Iterator[OpenGraph]:
    """A match may need phases that are equal, opposite or π apart, so those change together."""
    if old.constant.denominator > 2 and not old.variables:
        for new in (Phase.of(Fraction(1, bottom)) for bottom in (4, 3)):
            related = {(old * s + k).reduced(): new * s + k for s in (-1, 1) for k in (1, 0)}
            yield _with_phases(graph, lambda phase: related.get(phase, phase))  # noqa: B023


def _with_plainer_vertex(graph: OpenGraph, v: int) -> Iterator[OpenGraph]:
    node, edges = graph.nodes[v], graph.incident[v]
    if len(edges) == 2 and v not in (ends := graph.neighbours(v)):
        for kind in (PLAIN, HADAMARD):  # a wire in its place
            yield graph.with_edges([edge(ends[0], ends[1], kind)]).without([v])
    if node.type is not Type.Z:
        yield graph.with_nodes({v: Node(Type.Z, node.phase, None, node.ground)})
    if node.type in (*SPIDERS, Type.H_BOX):
        yield from (
            graph.with_nodes({v: node._replace(phase=p, label=None)}) for p in _PLAIN_PHASES
        )
