"""Small random changes to a graph.

A change near a match gives either another match, with other phases or legs, or a near miss, on
which the rule must not fire. Rules are often wrong on those.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from random import Random

from zxgoi.numbers.phase import Phase
from zxgoi_oracle.conformance.matches.builder import Numbers
from zxgoi_oracle.formats.graphs.graph import Type
from zxgoi_oracle.formats.pyzx.open_graph import SPIDERS, Edge, Node, OpenGraph, edge
from zxgoi_oracle.formats.pyzx.version2 import HADAMARD, PLAIN, W_LINK

_MOST_WIRES = 12
_MOST_VERTICES = 48


def neighbour(
    graph: OpenGraph, choices: Random, features: Collection[str], focus: Sequence[int] = ()
) -> OpenGraph:
    """Make one change, usually at a vertex of `focus`. The result is a valid graph."""
    numbers, interior = Numbers(choices, features), graph.interior
    focus = [v for v in focus if v in interior]
    for _ in range(20 if interior else 0):
        v = choices.choice(focus if focus and numbers.chance(80) else interior)
        changed = choices.choice(_CHANGES)(graph, v, numbers)
        wires = len(changed.inputs + changed.outputs)
        fits = wires <= _MOST_WIRES and len(changed.nodes) <= _MOST_VERTICES
        if fits and changed != graph and changed.is_valid:
            return changed
    return graph


def colour_changed(graph: OpenGraph, v: int) -> OpenGraph:
    """Give a spider the other colour and toggle its edges, which keeps the map."""
    edges = [e for e in graph.incident[v] if e[0] != e[1]]
    return _with_other_colour(graph, v).with_edges([_toggled(e) for e in edges], edges)


def _toggled(e: Edge) -> Edge:
    return e[0], e[1], {PLAIN: HADAMARD, HADAMARD: PLAIN, W_LINK: W_LINK}[e[2]]


def _with_other_colour(graph: OpenGraph, v: int) -> OpenGraph:
    node = graph.nodes[v]
    return graph.with_nodes({v: node._replace(type=Type.X if node.type is Type.Z else Type.Z)})


def _new_value(graph: OpenGraph, v: int, numbers: Numbers) -> OpenGraph:
    kind = graph.nodes[v].type
    if kind is Type.Z_BOX or (kind is Type.H_BOX and numbers.chance(20)):
        return graph.with_nodes({v: Node(kind, label=numbers.label())})
    if kind not in (*SPIDERS, Type.H_BOX):
        return graph
    phase = graph.nodes[v].phase + 1 if numbers.chance(20) else numbers.phase()
    return graph.with_nodes({v: Node(kind, phase.reduced())})


def _new_type(graph: OpenGraph, v: int, numbers: Numbers) -> OpenGraph:
    node = graph.nodes[v]
    if node.type in SPIDERS and not ("boxes" in numbers.features and numbers.chance(30)):
        return colour_changed(graph, v) if numbers.chance(30) else _with_other_colour(graph, v)
    if node.type in SPIDERS:
        boxes = Node(Type.H_BOX, Phase.of(1)), Node(Type.Z_BOX, label=numbers.label())
        return graph.with_nodes({v: numbers.choices.choice(boxes)})
    return graph.with_nodes({v: Node(numbers.colour(), node.phase)})


def _change_edge(graph: OpenGraph, v: int, numbers: Numbers) -> OpenGraph:
    """Toggle an edge, remove it, double it, or put a spider on it."""
    if not graph.incident[v]:
        return graph
    old, new = numbers.choices.choice(graph.incident[v]), max(graph.nodes) + 1
    if numbers.chance(20):
        spider = Node(numbers.colour(), numbers.pauli())
        halves = [edge(old[0], new, old[2]), edge(old[1], new, numbers.edge_kind())]
        return graph.with_nodes({new: spider}).with_edges(halves, [old])
    toggled = _toggled(old)
    return graph.with_edges(
        numbers.choices.choice(([toggled], [toggled], [], [old, old], [old, toggled])), [old]
    )


def _add_edge(graph: OpenGraph, v: int, numbers: Numbers) -> OpenGraph:
    other = numbers.choices.choice(graph.interior)
    return graph.with_edges([edge(v, other, _usual_kind(graph, v, numbers))])


def _add_wire(graph: OpenGraph, v: int, numbers: Numbers) -> OpenGraph:
    return graph.with_output(v, numbers.edge_kind())


def _add_spider(graph: OpenGraph, v: int, numbers: Numbers) -> OpenGraph:
    new = max(graph.nodes) + 1
    spider = Node(Type.X if numbers.chance(20) else Type.Z, numbers.phase().reduced())
    graph = graph.with_nodes({new: spider}).with_edges([(v, new, _usual_kind(graph, v, numbers))])
    return graph.with_output(new) if numbers.chance(60) else graph


def _usual_kind(graph: OpenGraph, v: int, numbers: Numbers) -> int:
    """Mostly the kind of an edge that the vertex has, so that a match survives."""
    kinds = [kind for _, _, kind in graph.incident[v] if kind != W_LINK]
    return numbers.choices.choice(kinds) if kinds and numbers.chance(75) else numbers.edge_kind()


def _remove(graph: OpenGraph, v: int, numbers: Numbers) -> OpenGraph:
    return graph.without([numbers.choices.choice([v, *graph.neighbours(v)])])


_CHANGES: tuple[Callable[[OpenGraph, int, Numbers], OpenGraph], ...] = (
    *(_new_value,) * 4,
    *(_change_edge, _add_edge) * 2,
    *(_new_type, _add_wire, _add_spider, _remove),
)
