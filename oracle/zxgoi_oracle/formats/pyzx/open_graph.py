"""Open graphs: diagrams as PyZX holds them, with numbered vertices and undirected edges.

Rewrite rules act on this form, so graphs are generated, recorded and shrunk in it. An open graph
is immutable, and needs no PyZX. `snapshots` converts to and from PyZX's objects.
"""

from __future__ import annotations

from collections.abc import Collection, Hashable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from zxgoi.diagram import Diagram
from zxgoi.numbers.amplitude import ONE, Amplitude
from zxgoi.numbers.phase import Phase
from zxgoi.numbers.polynomial import Variable
from zxgoi_oracle.formats.common.context import Context
from zxgoi_oracle.formats.graphs import graph as undirected
from zxgoi_oracle.formats.graphs.graph import Type, Vertex
from zxgoi_oracle.formats.graphs.wire_order import settle_wires
from zxgoi_oracle.formats.pyzx.scalar import Scalar
from zxgoi_oracle.formats.pyzx.spelling import label_json, phase_text
from zxgoi_oracle.formats.pyzx.version2 import HADAMARD, PLAIN, VERSION, W_LINK

SPIDERS = (Type.Z, Type.X)
W_HALVES = (Type.W_INPUT, Type.W_OUTPUT)
UNIT = Scalar(0, Phase(), [], [], ONE, False)

_NAMES = {Type.H_BOX: "H-box", Type.Z_BOX: "Z-box", Type.W_INPUT: "W-in", Type.W_OUTPUT: "W-out"}
_EDGE_SIGNS = {PLAIN: "-", HADAMARD: "-H-", W_LINK: "-W-"}


class Node(NamedTuple):
    type: Type
    phase: Phase = Phase()
    label: Amplitude | None = None  # of a box, in place of its phase
    ground: bool = False

    def __str__(self) -> str:
        value = self.phase or "" if self.label is None else f"label {self.label}"
        value = "0" if self.type is Type.H_BOX and not value else value
        name = _NAMES.get(self.type, self.type.name)
        return name + (f"({value})" if value else "") + " grounded" * self.ground


BOUNDARY = Node(Type.BOUNDARY)

# The smaller vertex, the larger one, and PLAIN, HADAMARD or W_LINK.
Edge = tuple[int, int, int]


def edge(one: int, other: int, kind: int = PLAIN) -> Edge:
    return (one, other, kind) if one <= other else (other, one, kind)


@dataclass(frozen=True)
class OpenGraph:
    """A W node is two vertices, W_INPUT and W_OUTPUT, with a W_LINK between them.

    >>> nodes = {0: BOUNDARY, 1: Node(Type.X, Phase.of(1))}
    >>> print(OpenGraph(nodes, (edge(0, 1, HADAMARD),), outputs=(0,)))
    outputs   0
    vertices  1: X(π)
    edges     0-H-1
    """

    nodes: Mapping[int, Node]
    edges: tuple[Edge, ...]  # sorted
    inputs: tuple[int, ...] = ()
    outputs: tuple[int, ...] = ()
    scalar: Scalar = UNIT
    multigraph: bool = False  # whether PyZX holds it in its multigraph backend
    auto_simplify: bool = False  # that backend's switch for merging parallel edges

    @cached_property
    def incident(self) -> dict[int, list[Edge]]:
        """The edges at each vertex. A loop is listed twice."""
        incident: dict[int, list[Edge]] = {v: [] for v in self.nodes}
        for e in self.edges:
            incident[e[0]].append(e)
            incident[e[1]].append(e)
        return incident

    @property
    def key(self) -> Hashable:
        """Equal for two graphs exactly if they have the same vertices, edges and scalar."""
        scalar = tuple(tuple(part) if isinstance(part, list) else part for part in self.scalar)
        return tuple(self.nodes.items()), self.edges, self.inputs, self.outputs, scalar

    def neighbours(self, v: int) -> list[int]:
        return [a + b - v for a, b, _ in self.incident[v]]

    @property
    def interior(self) -> list[int]:
        return [v for v, node in self.nodes.items() if node.type is not Type.BOUNDARY]

    @property
    def variables(self) -> set[Variable]:
        return {variable for node in self.nodes.values() for variable in node.phase.variables}

    @property
    def has_boxes(self) -> bool:
        return any(self.nodes[v].type not in SPIDERS for v in self.interior)

    @property
    def is_graph_like(self) -> bool:
        """Whether it has only Z spiders, with single Hadamard edges between them."""
        interior = set(self.interior)
        kinds = {kind for a, b, kind in self.edges if a in interior and b in interior}
        types = {self.nodes[v].type for v in interior}
        return types <= {Type.Z} and kinds <= {HADAMARD} and self.is_simple

    @property
    def is_simple(self) -> bool:
        """Whether it has no loop and no parallel edges."""
        return len({(a, b) for a, b, _ in self.edges if a != b}) == len(self.edges)

    @property
    def is_valid(self) -> bool:
        """Whether its boundaries, its W nodes and its backend have the edges that they allow."""
        for v, node in self.nodes.items():
            kinds = [kind for _, _, kind in self.incident[v]]
            least = {Type.BOUNDARY: 1, Type.W_INPUT: 2, Type.W_OUTPUT: 2}.get(node.type, 0)
            is_exact = node.type in (Type.BOUNDARY, Type.W_INPUT)
            if len(kinds) < least or (is_exact and len(kinds) > least):
                return False
            if kinds.count(W_LINK) != (node.type in W_HALVES):
                return False
        links = {(a, b) for a, b, kind in self.edges if kind == W_LINK}
        if any((a, b) in links for a, b, kind in self.edges if kind != W_LINK):
            return False
        return self.multigraph or self.is_simple

    def with_nodes(self, nodes: Mapping[int, Node]) -> OpenGraph:
        return replace(self, nodes={**self.nodes, **nodes})

    def with_edges(self, added: Collection[Edge], removed: Collection[Edge] = ()) -> OpenGraph:
        """Add and remove edges. A boundary that loses its edge is removed too."""
        edges = [*self.edges, *added]
        for e in removed:
            edges.remove(e)
        return replace(self, edges=tuple(sorted(edges))).without(())

    def with_output(self, v: int, kind: int = PLAIN, first_free: int = 0) -> OpenGraph:
        """Give the vertex one more edge, to a new output whose number is at least `first_free`."""
        new = max(max(self.nodes) + 1, first_free)
        return replace(
            self,
            nodes={**self.nodes, new: BOUNDARY},
            edges=tuple(sorted((*self.edges, (v, new, kind)))),
            outputs=(*self.outputs, new),
        )

    def without(self, vertices: Collection[int]) -> OpenGraph:
        """Remove vertices with their edges, their boundaries, and the other half of a W node."""
        gone = set(vertices)
        gone.update(*(e[:2] for e in self.edges if e[2] == W_LINK and not gone.isdisjoint(e[:2])))
        edges = tuple(e for e in self.edges if e[0] not in gone and e[1] not in gone)
        gone |= {*self.inputs, *self.outputs} - {v for e in edges for v in e[:2]}
        return replace(
            self,
            nodes={v: node for v, node in self.nodes.items() if v not in gone},
            edges=edges,
            inputs=tuple(v for v in self.inputs if v not in gone),
            outputs=tuple(v for v in self.outputs if v not in gone),
        )

    def simple(self) -> OpenGraph:
        """Return a simple graph with the same map, with spiders on loops and parallel edges."""
        nodes, edges, joined = dict(self.nodes), [], set[tuple[int, int]]()
        for a, b, kind in self.edges:
            while a == b or edge(a, b)[:2] in joined:
                nodes[new := max(nodes) + 1] = Node(Type.Z)
                edges.append(edge(a, new))
                joined.add((a, new))
                a = new
            edges.append(edge(a, b, kind))
            joined.add(edges[-1][:2])
        return replace(self, nodes=nodes, edges=tuple(sorted(edges)), multigraph=False)

    def renumbered(self, order: Collection[int]) -> OpenGraph:
        """Number the vertices 0, 1, … in the given order."""
        return self.relabelled({v: k for k, v in enumerate(order)})

    def relabelled(self, new: Mapping[int, int]) -> OpenGraph:
        return replace(
            self,
            nodes={k: self.nodes[v] for v, k in new.items() if v in self.nodes},
            edges=tuple(sorted(edge(new[a], new[b], kind) for a, b, kind in self.edges)),
            inputs=tuple(new[v] for v in self.inputs),
            outputs=tuple(new[v] for v in self.outputs),
        )

    def places(self) -> dict[int, tuple[int, int]]:
        """A row and a qubit for each vertex: the inputs first, and the outputs last."""
        interior = {v: (1 + k, k % 4) for k, v in enumerate(self.interior)}
        inputs = {v: (0, k) for k, v in enumerate(self.inputs)}
        outputs = {v: (1 + len(interior), k) for k, v in enumerate(self.outputs)}
        return dict.fromkeys(self.nodes, (0, 0)) | inputs | interior | outputs

    def diagram(self) -> Diagram:
        """Raises InvalidInput if the graph is malformed, as one with a loose boundary is."""
        places, context = self.places(), Context({})
        vertices = {
            v: Vertex(str(v), f"vertex {v}", n.type, *places[v], n.phase, n.label, n.ground)
            for v, n in self.nodes.items()
        }
        links = [undirected.Link(vertices[a], vertices[b], k == HADAMARD) for a, b, k in self.edges]
        inputs, outputs = (
            [vertices.get(v) or Vertex(str(v), f"vertex {v}", Type.DUMMY) for v in side]
            for side in (self.inputs, self.outputs)
        )
        graph = undirected.Graph(list(vertices.values()), links, inputs, outputs)
        self.scalar.apply(graph, context)
        settle_wires(graph, context)
        return undirected.graph_to_diagram(graph)

    def to_json(self) -> dict[str, Any]:
        """Write a generated graph, whose scalar is 1, as PyZX's JSON. Vertices count from 0."""
        assert self.scalar == UNIT
        graph, vertices = self.renumbered(self.nodes), []
        for v, place in graph.places().items():
            node = graph.nodes[v]
            vertices.append({"id": v, "t": int(node.type), "pos": list(place)})
            if node.phase or node.type is Type.H_BOX:
                vertices[-1]["phase"] = phase_text(node.phase)
            if node.label is not None:
                vertices[-1]["data"] = {"label": label_json(node.label)}
        return {
            "version": VERSION,
            "backend": "multigraph",
            "auto_simplify": False,
            "variable_types": dict(sorted(self.variables)),
            "scalar": {"power2": 0, "phase": "0"},
            "inputs": list(graph.inputs),
            "outputs": list(graph.outputs),
            "vertices": vertices,
            "edges": [list(e) for e in graph.edges],
        }

    def __str__(self) -> str:
        scalar = self.scalar
        factors = [
            f"√2^{scalar.power}" * bool(scalar.power),
            f"e^(i·{scalar.phase})" * bool(scalar.phase),
            *(f"(1 + e^(i·{phase}))" for phase in scalar.nodes),
            " + ".join(f"{c}·e^(i·{p})" for p, c in scalar.summands).join("()")
            * bool(scalar.summands),
            f"{scalar.factor}" * (scalar.factor != 1),
        ]
        rows = {
            "inputs": ", ".join(map(str, self.inputs)),
            "outputs": ", ".join(map(str, self.outputs)),
            "vertices": ", ".join(f"{v}: {self.nodes[v]}" for v in self.interior),
            "edges": ", ".join(f"{a}{_EDGE_SIGNS[kind]}{b}" for a, b, kind in self.edges),
            "scalar": " · ".join(filter(None, factors)),
        }
        return "\n".join(f"{name:<10}{text}" for name, text in rows.items() if text) or "empty"
