"""The part of a graph that a step changed, cut out as a small open graph on each side.

If the two parts are equal, so are the whole graphs: they arise by putting the parts into one
context. The same holds up to a phase or a non-zero scalar. The converse fails, as the context
may be needed, or may be 0. So a difference of the parts proves nothing.
"""

from __future__ import annotations

from collections import Counter
from itertools import count

from zxgoi.numbers.amplitude import ONE
from zxgoi.numbers.phase import Phase
from zxgoi_oracle.formats.graphs.graph import Type
from zxgoi_oracle.formats.pyzx.open_graph import BOUNDARY, SPIDERS, Edge, Node, OpenGraph, edge
from zxgoi_oracle.formats.pyzx.scalar import Scalar


def touched(before: OpenGraph, after: OpenGraph) -> set[int]:
    """Return the vertices that were added, removed or changed, or whose edges were."""
    vertices = {v for v, node in before.nodes.items() if after.nodes.get(v) != node}
    vertices.update(after.nodes.keys() - before.nodes.keys())
    if before.edges != after.edges:
        one, other = set(before.edges), set(after.edges)
        differing = one ^ other
        if len(one) + len(other) < len(before.edges) + len(after.edges):  # some edges are repeated
            counts = Counter(before.edges).items() ^ Counter(after.edges).items()
            differing.update(e for e, _ in counts)
        vertices.update(v for e in differing for v in e[:2])
    return vertices


def changed_parts(
    before: OpenGraph, after: OpenGraph, with_all_edges: bool = False
) -> tuple[OpenGraph, OpenGraph] | None:
    """Cut out what differs, and if asked for also all other edges of the touched vertices.

    A spider that lies on the cut is unfused: the part gets the changed edges, any change of
    phase, and one open wire, which stands for the rest of the spider. Any other vertex on the cut
    comes with all its edges, each of which ends in an open wire.

    Returns None if the graphs do not have the same boundary, or if it is malformed.
    """
    boundary = before.inputs + before.outputs
    if (before.inputs, before.outputs) != (after.inputs, after.outputs):
        return None
    if not all(_boundaries(graph) == sorted(boundary) for graph in (before, after)):
        return None
    vertices = touched(before, after)
    old, new = (
        Counter(e for e in graph.edges if e[0] in vertices or e[1] in vertices)
        for graph in (before, after)
    )
    if with_all_edges:
        vertices.update(v for e in old for v in e[:2])
    else:
        old, new = old - new, new - old
    # For each vertex of the part, the number of its edges that stay outside on both sides.
    outer = Counter(v for e in before.edges for v in e[:2] if v in vertices)
    outer.subtract(v for e in old.elements() for v in e[:2])
    unfused = {v for v in vertices if outer[v] and _same_spider(before.nodes[v], after.nodes[v])}
    fresh = count(max((*before.nodes, *after.nodes), default=0) + 1)
    wires = [
        edge(v, next(fresh))
        for v in sorted(vertices)
        for _ in range(1 if v in unfused else outer[v])
    ]
    inputs = (*(v for v in boundary if v in vertices), *(end for _, end, _ in wires))

    def part(graph: OpenGraph, edges: Counter[Edge], scalar: Scalar) -> OpenGraph:
        nodes = {v: graph.nodes[v] for v in sorted(vertices) if v in graph.nodes}
        for v in unfused:
            if before.nodes[v].phase == after.nodes[v].phase:
                nodes[v] = nodes[v]._replace(phase=Phase())
        nodes |= {end: BOUNDARY for _, end, _ in wires}
        return OpenGraph(nodes, tuple(sorted((*edges.elements(), *wires))), inputs, (), scalar)

    first, second = _without_common_factors(before.scalar, after.scalar)
    return part(before, old, first), part(after, new, second)


def _boundaries(graph: OpenGraph) -> list[int]:
    return sorted(v for v, node in graph.nodes.items() if node.type is Type.BOUNDARY)


def _same_spider(one: Node, other: Node) -> bool:
    return one.type in SPIDERS and one.type is other.type


def _without_common_factors(one: Scalar, other: Scalar) -> tuple[Scalar, Scalar]:
    shared = Counter(one.nodes) & Counter(other.nodes) if one.nodes != other.nodes else None

    def rest(scalar: Scalar) -> Scalar:
        return Scalar(
            scalar.power - one.power,
            Phase() if scalar.phase == one.phase else (scalar.phase - one.phase).reduced(),
            [] if shared is None else list((Counter(scalar.nodes) - shared).elements()),
            [] if one.summands == other.summands else scalar.summands,
            ONE if one.factor == other.factor else scalar.factor,
            False,
        )

    return rest(one), rest(other)
