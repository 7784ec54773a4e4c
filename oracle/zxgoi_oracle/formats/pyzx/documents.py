"""Telling the JSON formats apart, and ZXLive's proofs and rules, which hold several graphs."""

from __future__ import annotations

from collections.abc import Iterator

from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput
from zxgoi_oracle.formats.common import limits
from zxgoi_oracle.formats.common.context import Context
from zxgoi_oracle.formats.common.document import Document
from zxgoi_oracle.formats.common.json_tree import Node
from zxgoi_oracle.formats.graphs.graph import Graph, graph_to_diagram
from zxgoi_oracle.formats.graphs.wire_order import note_stale_order, settle_wires
from zxgoi_oracle.formats.native.diagrams import diagram_from_json
from zxgoi_oracle.formats.pyzx.quantomatic import read_quantomatic
from zxgoi_oracle.formats.pyzx.version2 import read_pyzx

_QUANTOMATIC_KEYS = {"wire_vertices", "node_vertices", "undir_edges"}


def read_any_json(root: Node, context: Context) -> Document:
    root = root.unwrapped()
    keys = root.members().keys()
    if keys & {"zxgoi", "generators"}:
        return Document.of(diagram_from_json(root))
    if keys & {"initial_graph", "proof_steps"}:
        stages = [("start", root.get("initial_graph")), *_steps(root.get("proof_steps"), 0)]
        labels, nodes = zip(*stages, strict=True)
        return Document("proof", tuple(_diagrams(nodes, context)), labels)
    if keys & {"lhs_graph", "rhs_graph"}:
        sides = (_diagrams((root.get(side),), context) for side in ("lhs_graph", "rhs_graph"))
        return Document("rule", tuple(map(next, sides)), ("left side", "right side"))
    return Document.of(next(_diagrams((root,), context)))


def _diagrams(nodes: tuple[Node, ...], context: Context) -> Iterator[Diagram]:
    earlier = None
    for node in nodes:
        graph = _graph(node.unwrapped(), context)
        try:
            stored = graph.inputs + graph.outputs
            settle_wires(graph, context, earlier)
            if earlier is None and stored == graph.inputs + graph.outputs:
                note_stale_order(graph, context)
        except InvalidInput as error:
            if str(error).startswith("$"):
                raise
            node.fail(str(error))
        yield graph_to_diagram(graph)
        earlier = graph


def _graph(root: Node, context: Context) -> Graph:
    keys = root.members().keys()
    if keys & _QUANTOMATIC_KEYS:
        return read_quantomatic(root, context)
    if "vertices" in keys or {"version", "backend"} <= keys:
        return read_pyzx(root, context)
    root.fail(
        'this JSON is no diagram: it has none of "zxgoi", "vertices", "node_vertices", '
        '"initial_graph" and "lhs_graph"'
    )


def _steps(steps: Node, depth: int) -> list[tuple[str, Node]]:
    """The label and the resulting graph of each step. A group counts as the steps in it."""
    steps.within(limits.require, depth, limits.MAX_NESTING, "levels of nesting")
    stages: list[tuple[str, Node]] = []
    for step in map(Node.unwrapped, steps.elements()):
        label = step.get("display_name" if step.has("display_name") else "rule").text()
        inner = _steps(step.optional("grouped_rewrites", []), depth + 1)
        stages += inner
        if not inner or inner[-1][1].value != step.get("graph").value:
            stages.append((label, step.get("graph")))
    return stages
