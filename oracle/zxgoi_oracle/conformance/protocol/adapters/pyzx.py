"""PyZX: its two ways to evaluate a graph, and its routes of simplification."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import pyzx

from zxgoi.diagram import Diagram
from zxgoi.generators import Generator
from zxgoi.numbers.amplitude import ONE
from zxgoi.tensor import Tensor
from zxgoi_oracle.conformance.protocol.adapters import matrix_entries, rounded
from zxgoi_oracle.conformance.protocol.messages import Message, Unsupported
from zxgoi_oracle.conformance.protocol.simple_graphs import made_simple
from zxgoi_oracle.engine.evaluation import evaluate
from zxgoi_oracle.formats.loading import load
from zxgoi_oracle.formats.native.states import Entries
from zxgoi_oracle.formats.pyzx.writer import diagram_to_pyzx


def by_default(diagram: Diagram, mixed: bool) -> Entries:
    return matrix_entries(handed_over(diagram).to_matrix(), diagram)


def naively(diagram: Diagram, mixed: bool) -> Entries:
    graph = handed_over(diagram, multigraph=True)
    return matrix_entries(graph.to_matrix(strategy="naive"), diagram)


def after_full_reduce(diagram: Diagram, mixed: bool) -> Entries:
    """zxgoi evaluates the result, so that only the simplifier is on trial."""
    pyzx.full_reduce(graph := handed_over(diagram))
    return rounded(evaluate(load(graph)).entries)


def reduced(source: str) -> Message:
    pyzx.full_reduce(graph := from_json(source))
    return {"result": graph.to_json()}


def teleported(source: str) -> Message:
    graph = pyzx.teleport_reduce(_circuit(source).to_graph())
    return {"result": pyzx.Circuit.from_graph(graph).to_qasm()}


def extracted(source: str) -> Message:
    pyzx.full_reduce(graph := _circuit(source).to_graph())
    return {"result": pyzx.extract_circuit(graph).to_qasm()}


def optimised(source: str) -> Message:
    return {"result": pyzx.basic_optimization(_circuit(source)).to_qasm()}


def _circuit(source: str) -> Any:
    return pyzx.Circuit.from_qasm(source).to_basic_gates()


def handed_over(diagram: Diagram, *, multigraph: bool = False) -> Any:
    """The scalar and the boxes' values go in as floats, as exact ones can take extra vertices."""
    plain = replace(diagram, generators=tuple(map(_native, diagram.generators)), scalar=ONE)
    graph = to_graph(plain, multigraph=multigraph)
    if diagram.scalar != 1:
        graph.scalar.add_float(complex(diagram.scalar))
    return graph


def to_graph(diagram: Diagram, *, multigraph: bool = False) -> Any:
    """A graph with the same map: a multigraph that keeps every edge, or PyZX's default kind.

    The default kind would merge loops and parallel edges, so those get identity spiders.
    """
    document = diagram_to_pyzx(diagram)
    return from_json(document if multigraph else made_simple(document))


def from_json(document: str | dict[str, Any]) -> Any:
    """Read PyZX's JSON, with each vertex type as a member of `VertexType`.

    PyZX 0.10.9 leaves the types as integers, and its local complementation and pivoting then
    never match, as they compare types with `is`.
    """
    graph = pyzx.Graph.from_json(document)
    for v in graph.vertices():
        graph.set_type(v, pyzx.VertexType(graph.type(v)))
    return graph


def _native(g: Generator) -> Generator:
    if g.tensor is None or (g.legs and g.tensor == Tensor.w(len(g.legs))):
        return g
    value = g.tensor[(1,) * len(g.legs)]
    for kind in (Tensor.h_box, Tensor.z_box):
        if g.tensor == kind(len(g.legs), value):
            return replace(g, tensor=kind(len(g.legs), value.rounded()))
    raise Unsupported("of the boxes, PyZX has only the H-box, the Z-box and W")
