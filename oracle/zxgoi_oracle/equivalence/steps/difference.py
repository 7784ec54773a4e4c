"""The part of a graph that a step changed, cut out as a small open graph on each side.

If the two parts are equal, so are the whole graphs: they arise by putting the parts into one
context. The same holds up to a phase or a non-zero scalar. The converse fails, as the context
may be needed, or may be 0. So a difference of the parts proves nothing.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection
from dataclasses import replace
from itertools import count

from zxgoi.numbers.amplitude import ONE
from zxgoi.numbers.phase import Phase
from zxgoi_oracle.formats.graphs.graph import Type
from zxgoi_oracle.formats.pyzx.open_graph import BOUNDARY, SPIDERS, Node, OpenGraph, edge
from zxgoi_oracle.formats.pyzx.scalar import Scalar


def touched(before: OpenGraph, after: OpenGraph) -> set[int]:
    """Return the vertices that were added, removed or changed, or whose edges were."""
    vertices = {v for v, node in before.nodes.items() if after.nodes.get(v) != node}
    vertices.update(after.nodes.keys() - before.nodes.keys())
    if before.edges != after.edges:
        one, other = Counter(before.edges), Counter(after.edges)
        vertices.update(v for e, _ in one.items() ^ other.items() for v in e[:2])
    return vertices


def changed_parts(
    before: OpenGraph, after: OpenGraph, whole: Collection[int] = ()
) -> tuple[OpenGraph, OpenGraph] | None:
    """Cut out what differs, and all edges at the vertices of `whole`.

    A spider that lies on the cut is unfused: the part gets the changed edges, any change of
    phase, and one open wire, which stands for the rest of the spider. Any other vertex on the cut
    comes with all its edges, each of which ends in an open wire.

    Returns None if the graphs do not have the same, well-formed, boundary.
    """
    if (before.inputs, before.outputs) != (after.inputs, after.outputs):
        return None
    vertices = touched(before, after) | set(whole)
    if not all(_has_sound_boundary(graph) for graph in (before, after)):
        return None
    common = Counter(before.edges) & Counter(after.edges)
    inner = Counter({e: n for e, n in common.items() if e[0] in whole or e[1] in whole})
    vertices.update(v for e in inner for v in e[:2])
    # The common edges that stay outside, at each vertex of the part.
    outer: dict[int, int] = dict.fromkeys(vertices, 0)
    for (a, b, _), times in (common - inner).items():
        for v in (a, b):
            if v in outer:
                outer[v] += times
    fresh = count(max((*before.nodes, *after.nodes), default=0) + 1)
    kept = {v for v in vertices if v in before.nodes and v in after.nodes}
    unfused = {v for v in kept if outer[v] and _same_spider(before.nodes[v], after.nodes[v])}
    wires = [
        (v, next(fresh))
        for v in sorted(vertices)
        for _ in range(min(outer[v], 1) if v in unfused else outer[v])
    ]
    ends = [v for v in (*before.inputs, *before.outputs) if v in vertices]

    def part(graph: OpenGraph, scalar: Scalar) -> OpenGraph:
        nodes = {v: graph.nodes[v] for v in sorted(vertices) if v in graph.nodes}
        for v in unfused:
            if before.nodes[v].phase == after.nodes[v].phase:
                nodes[v] = nodes[v]._replace(phase=Phase())
        edges = [*(Counter(graph.edges) - common + inner).elements(), *(edge(*w) for w in wires)]
        nodes |= {end: BOUNDARY for _, end in wires}
        outputs = (*ends, *(end for _, end in wires))
        return replace(
            graph,
            nodes=nodes,
            edges=tuple(sorted(edges)),
            inputs=(),
            outputs=outputs,
            scalar=scalar,
        )

    first, second = _without_common_factors(before.scalar, after.scalar)
    return part(before, first), part(after, second)


def _has_sound_boundary(graph: OpenGraph) -> bool:
    boundaries = [v for v, node in graph.nodes.items() if node.type is Type.BOUNDARY]
    return sorted(boundaries) == sorted(graph.inputs + graph.outputs)


def _same_spider(one: Node, other: Node) -> bool:
    return one.type in SPIDERS and one.type is other.type


def _without_common_factors(one: Scalar, other: Scalar) -> tuple[Scalar, Scalar]:
    shared = Counter(one.nodes) & Counter(other.nodes) if one.nodes != other.nodes else None

    def rest(scalar: Scalar) -> Scalar:
        return Scalar(
            scalar.power - one.power,
            Phase() if one.phase == other.phase else scalar.phase,
            [] if shared is None else list((Counter(scalar.nodes) - shared).elements()),
            [] if one.summands == other.summands else scalar.summands,
            ONE if one.factor == other.factor else scalar.factor,
            False,
        )

    return rest(one), rest(other)
