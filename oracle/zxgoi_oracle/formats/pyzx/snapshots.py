"""From a PyZX graph to an open graph, and back: as an object, or as Python that builds one."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import chain
from typing import Any

from zxgoi.errors import InvalidInput
from zxgoi.numbers.amplitude import Amplitude
from zxgoi.numbers.phase import Phase
from zxgoi_oracle.formats.common.context import Context
from zxgoi_oracle.formats.graphs.graph import Type
from zxgoi_oracle.formats.pyzx.live import live_scalar, live_vertex
from zxgoi_oracle.formats.pyzx.numbers import Numbers
from zxgoi_oracle.formats.pyzx.open_graph import UNIT, Edge, Node, OpenGraph, edge
from zxgoi_oracle.formats.pyzx.version2 import HADAMARD, PLAIN, W_LINK

IMPORTS = """\
from fractions import Fraction

import pyzx
from pyzx import EdgeType, VertexType
from pyzx.symbolic import new_var
"""

_EDGE_TYPES = {PLAIN: "SIMPLE", HADAMARD: "HADAMARD", W_LINK: "W_IO"}


def is_pyzx(value: Any, name: str = "BaseGraph") -> bool:
    """Is the value an instance of PyZX's class of that name? This does not import PyZX."""
    classes = type(value).__mro__
    return any(c.__name__ == name and c.__module__.startswith("pyzx.") for c in classes)


def snapshot(g: Any) -> OpenGraph:
    """Copy the graph as it is now, with its vertex numbers. It need not be well-formed."""
    nodes = {v: _node(g, v) for v in sorted(g.vertices())}
    edges = sorted(edge(e[0], e[1], int(g.edge_type(e))) for e in g.edges())
    return _open_graph(g, nodes, tuple(edges))


class Snapshots:
    """Takes snapshots of one changing graph, and reads again only the vertices that changed."""

    def __init__(self, g: Any) -> None:
        self.graph = g
        self._states: dict[int, tuple[Any, ...]] = {}
        self._nodes: dict[int, Node] = {}
        self._edges: dict[int, list[Edge]] = {}  # each under its smaller vertex

    def take(self) -> OpenGraph:
        g = self.graph
        types, phases, grounds = g.types(), g.phases(), g.grounds()
        # Only the simple backend has plain dictionaries, and a box's label is not among them.
        if g.backend != "simple" or max(types.values(), default=0) > Type.X:
            return snapshot(g)
        vertices = sorted(types)
        for v in vertices:
            state = types[v], phases.get(v), v in grounds, g.graph[v]
            if (old := self._states.get(v)) != state or old[1] is not state[1]:
                self._states[v] = (*state[:-1], dict(state[-1]))
                self._nodes[v] = _node(g, v)
                self._edges[v] = sorted((v, w, int(k)) for w, k in state[-1].items() if v < w)
        edges = tuple(chain.from_iterable(map(self._edges.__getitem__, vertices)))
        return _open_graph(g, {v: self._nodes[v] for v in vertices}, edges)


def _open_graph(g: Any, nodes: dict[int, Node], edges: tuple[Edge, ...]) -> OpenGraph:
    scalar, multigraph = live_scalar(g.scalar, Context({})), g.backend == "multigraph"
    merges = multigraph and g.get_auto_simplify()
    return OpenGraph(
        nodes, edges, tuple(g.inputs()), tuple(g.outputs()), scalar, multigraph, merges
    )


def _node(g: Any, v: int) -> Node:
    kind, phase = g.type(v), g.phase(v)
    if kind <= Type.X and type(phase) in (int, Fraction) and not g.vdata_keys(v):
        return _plain_node(kind, *phase.as_integer_ratio(), g.is_ground(v))
    read = live_vertex(g, v, Numbers(Context({}), ()))
    return Node(read.type, read.phase, read.value, read.ground)


@lru_cache(maxsize=1 << 12)
def _plain_node(kind: int, numerator: int, denominator: int, ground: bool) -> Node:
    """Equal nodes share one object, which makes snapshots small and quick to compare."""
    return Node(Type(kind), Phase.of(Fraction(numerator, denominator)), None, ground)


def restore(graph: OpenGraph) -> Any:
    """Build a PyZX graph with the same vertex numbers. The scalar of `graph` must be 1."""
    import pyzx
    from pyzx.symbolic import new_var

    assert graph.scalar == UNIT
    g = pyzx.Graph("multigraph" if graph.multigraph else "simple")
    if graph.multigraph:
        g.set_auto_simplify(False)
    variables = {v: new_var(v.name, v.boolean, g.var_registry) for v in graph.variables}
    for v, (row, qubit) in graph.places().items():
        node = graph.nodes[v]
        phase = _constant(node.phase)
        for monomial, term in node.phase.terms:
            for variable, power in monomial:
                term = variables[variable] ** power * term
            phase = term + phase if monomial else phase
        g.add_vertex(pyzx.VertexType(node.type), qubit, row, phase, node.ground, index=v)
        if node.label is not None:
            g.set_vdata(v, "label", _label(node.label))
    for a, b, kind in graph.edges:
        g.add_edge((a, b), pyzx.EdgeType(kind))
    g.set_inputs(graph.inputs)
    g.set_outputs(graph.outputs)
    if graph.auto_simplify:
        g.set_auto_simplify(True)
    return g


def source_lines(graph: OpenGraph, name: str) -> Iterator[str]:
    """Write the Python statements that build the graph under that name. They need IMPORTS."""
    yield f"{name} = pyzx.Graph({'multigraph' if graph.multigraph else 'simple'!r})"
    if graph.multigraph:
        yield f"{name}.set_auto_simplify(False)"
    for v, (row, qubit) in graph.places().items():
        node = graph.nodes[v]
        has_phase = node.phase or node.type is Type.H_BOX
        more = f", phase={_phase_source(node.phase, name)}" if has_phase else ""
        more += ", ground=True" * node.ground
        yield f"{name}.add_vertex(VertexType.{node.type.name}, {qubit}, {row}{more}, index={v})"
        if node.label is not None:
            yield f"{name}.set_vdata({v}, 'label', {_label(node.label)!r})"
    for kind, word in _EDGE_TYPES.items():
        if pairs := [(a, b) for a, b, k in graph.edges if k == kind]:
            yield f"{name}.add_edges({pairs}, EdgeType.{word})"
    yield f"{name}.set_inputs({graph.inputs})"
    yield f"{name}.set_outputs({graph.outputs})"
    if graph.auto_simplify:
        yield f"{name}.set_auto_simplify(True)"
    scalar = graph.scalar
    if scalar.power:
        yield f"{name}.scalar.add_power({scalar.power})"
    if scalar.phase:
        yield f"{name}.scalar.add_phase({_phase_source(scalar.phase, name)})"
    yield from (f"{name}.scalar.add_node({_phase_source(p, name)})" for p in scalar.nodes)
    if scalar.summands:
        terms = ", ".join(f"{_phase_source(p, name)}: {c}" for p, c in scalar.summands)
        yield f"{name}.scalar.sum_of_phases = {{{terms}}}"
    if scalar.factor != 1:
        yield f"{name}.scalar.add_float({_label(scalar.factor)!r})"


def _constant(phase: Phase) -> Any:
    return phase.constant if phase.exact else float(phase.constant)


def _label(value: Amplitude) -> complex:
    if value.variables:
        raise InvalidInput(f"the label {value} has variables, and cannot be written for PyZX")
    return complex(value)


def _phase_source(phase: Phase, graph: str) -> str:
    terms = []
    for monomial, coefficient in reversed(phase.terms):
        factors = [
            f"new_var({v.name!r}, {v.boolean}, {graph}.var_registry)"
            for v, power in monomial
            for _ in range(power)
        ]
        number = repr(coefficient if phase.exact else float(coefficient))
        terms.append(" * ".join(factors + [number] * (coefficient != 1 or not factors)))
    return " + ".join(terms) or "0"
