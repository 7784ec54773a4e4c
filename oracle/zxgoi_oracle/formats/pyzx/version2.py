"""PyZX's JSON, version 2, which is also what ZXLive saves."""

from __future__ import annotations

from zxgoi.numbers.phase import Phase
from zxgoi_oracle.formats.common.context import BareHBox, Context
from zxgoi_oracle.formats.common.json_tree import Node
from zxgoi_oracle.formats.graphs.graph import TYPES, Graph, Link, Type, Vertex
from zxgoi_oracle.formats.pyzx.numbers import ROUNDED, Numbers, truth
from zxgoi_oracle.formats.pyzx.scalar import read_scalar

VERSION = 2
PLAIN, HADAMARD, W_LINK = 1, 2, 3

_MEANINGS = {
    "pi": "the phase π, so with two legs it is √2·H",
    "zero": "the phase 0, so all its entries are 1",
}


def read_pyzx(root: Node, context: Context) -> Graph:
    """Edges count as they are written, whatever `backend` and `auto_simplify` say."""
    if (version := root.get("version").integer()) != VERSION:
        root.get("version").fail(f"PyZX's format version {VERSION} can be read, but not {version}")
    numbers = Numbers.of(root, context)
    vertices: dict[int, Vertex] = {}
    for node in root.get("vertices").elements():
        key = node.get("id").integer()
        if key in vertices:
            node.fail(f"there is already a vertex {key}")
        vertices[key] = _vertex(node, str(key), numbers)

    def vertex(node: Node) -> Vertex:
        return vertices.get(node.integer()) or node.fail(f"there is no vertex {node.value}")

    def listed(node: Node) -> Vertex:
        # A list may still name a boundary that was deleted, which the wire options can mend.
        return vertices.get(node.integer()) or Vertex(str(node.value), node.path, Type.DUMMY)

    links = []
    for node in root.get("edges").elements():
        if len(parts := node.elements()) != 3:
            node.fail("an edge is [source, target, type]")
        if parts[2].integer() not in (PLAIN, HADAMARD, W_LINK):
            parts[2].fail(f"there is no edge type {parts[2].value}; the types are 1, 2 and 3")
        links.append(Link(vertex(parts[0]), vertex(parts[1]), parts[2].value == HADAMARD))
    graph = Graph(
        [vertices[key] for key in sorted(vertices)],
        links,
        [listed(node) for node in root.optional("inputs", []).elements()],
        [listed(node) for node in root.optional("outputs", []).elements()],
    )
    read_scalar(root.get("scalar", None), graph, numbers)
    return graph


def settle_bare_hbox(vertex: Vertex, context: Context, usual: BareHBox, tool: str) -> None:
    """Give an H-box without a value the meaning that it has to the `tool` that wrote it."""
    chosen = context.options.get("bare_hbox")
    if chosen is None:
        context.assume(
            f"as in {tool}, an H-box without a value has {_MEANINGS[usual]} "
            "(--bare-hbox changes that)",
            vertex.where,
        )
    vertex.phase = Phase.of(int((chosen or usual) != "zero"))
    vertex.hadamard = chosen == "hadamard"


def _vertex(node: Node, key: str, numbers: Numbers) -> Vertex:
    code = node.get("t")
    if code.integer() not in TYPES:
        code.fail(f"there is no vertex type {code.value}; the types are 0 to 6 and 99")
    vertex = Vertex(key, node.path, TYPES[code.integer()], *node.optional("pos", [0, 0]).pair())
    if vertex.type is Type.DUMMY:
        return vertex
    data = node.optional("data", {})
    if node.has("phase"):
        vertex.phase = numbers.phase(node.get("phase"))
    if node.has("is_ground"):
        vertex.ground = truth(node.get("is_ground"))
    if vertex.type in (Type.H_BOX, Type.Z_BOX) and data.has("label"):
        vertex.value = numbers.label(data.get("label"))
    elif vertex.type is Type.H_BOX and not node.optional("phase", "").value:
        settle_bare_hbox(vertex, numbers.context, "zero", "PyZX")
    if data.has(ROUNDED):
        vertex.mark_rounded()
    return vertex
