"""The older JSON dialect, which PyZX, QuiZX and ZXLive took over from Quantomatic."""

from __future__ import annotations

from zxgoi_oracle.formats.common.context import Context
from zxgoi_oracle.formats.common.json_tree import Node
from zxgoi_oracle.formats.graphs.graph import Graph, Link, Type, Vertex
from zxgoi_oracle.formats.graphs.wire_order import keys, top_down
from zxgoi_oracle.formats.pyzx.numbers import Numbers, truth
from zxgoi_oracle.formats.pyzx.scalar import read_scalar
from zxgoi_oracle.formats.pyzx.version2 import settle_bare_hbox

_TYPES = {
    "Z": Type.Z,
    "X": Type.X,
    "hadamard": Type.H_BOX,
    "W_input": Type.W_INPUT,
    "W_output": Type.W_OUTPUT,
    "Z_box": Type.Z_BOX,
}
_EDGE_TYPES = ("simple", "hadamard", "w_io", "string")


def read_quantomatic(root: Node, context: Context) -> Graph:
    if (boxes := root.optional("bang_boxes", {})).value:
        boxes.fail("a graph with !-boxes is a family of diagrams, and has no one map")
    numbers = Numbers.of(root, context)
    wires = _table(root, "wire_vertices")
    vertices = {name: _placed(name, node, Type.BOUNDARY) for name, node in wires.items()}
    for name, node in _table(root, "node_vertices").items():
        if name in vertices:
            node.fail("a wire vertex has this name too")
        vertices[name] = _vertex(name, node, numbers)

    def vertex(node: Node) -> Vertex:
        return vertices.get(node.text()) or node.fail(f"there is no vertex {node.value!r}")

    links = []
    for node in [*_table(root, "undir_edges").values(), *_table(root, "dir_edges").values()]:
        kind = node.optional("type", "simple")
        if kind.text() not in _EDGE_TYPES:
            kind.fail(f"there is no edge type {kind.value!r}")
        links.append(
            Link(vertex(node.get("src")), vertex(node.get("tgt")), kind.value == "hadamard")
        )
    marks = {vertices[name]: node.optional("annotation", {}) for name, node in wires.items()}
    graph = Graph(
        sorted(vertices.values(), key=lambda vertex: vertex.row),
        links,
        _side(marks, "input", context),
        _side(marks, "output", context),
    )
    read_scalar(root.get("scalar", None), graph, numbers)
    graph.absorb_hadamards()
    around, listed = graph.neighbours(), {*graph.inputs, *graph.outputs}
    for wire in marks:
        if len(around[wire]) == 2 and wire not in listed:
            wire.type = Type.Z  # Quantomatic bends wires at such points
    return graph


def _table(root: Node, key: str) -> dict[str, Node]:
    """Quantomatic writes a plain list of names for vertices that have no data."""
    table = root.optional(key, {})
    if isinstance(table.value, list):
        return {name.text(): Node({}, name.path) for name in table.elements()}
    return table.members()


def _placed(name: str, node: Node, kind: Type) -> Vertex:
    x, y = node.optional("annotation", {}).optional("coord", [0, 0]).pair()
    return Vertex(name, node.path, kind, x, 0.0 - y)


def _vertex(name: str, node: Node, numbers: Numbers) -> Vertex:
    data, annotation = node.optional("data", {}), node.optional("annotation", {})
    kind = data.optional("type", "Z")
    if kind.text() not in _TYPES:
        kind.fail(f"there is no vertex type {kind.value!r}; the types are {', '.join(_TYPES)}")
    vertex = _placed(name, node, _TYPES[kind.value])
    if vertex.type is Type.H_BOX and truth(data.optional("is_edge", False)):
        vertex.hadamard = True
        return vertex
    value = data.optional("value", "")
    vertex.phase = numbers.phase(value)
    vertex.ground = truth(data.optional("ground", False))
    if vertex.type in (Type.H_BOX, Type.Z_BOX) and annotation.has("label"):
        vertex.value = numbers.label(annotation.get("label"))
    elif vertex.type is Type.H_BOX and value.value == "":
        # PyZX leaves out the phase 0 and always writes is_edge. QuiZX leaves out π, and is_edge.
        if data.has("is_edge"):
            settle_bare_hbox(vertex, numbers.context, "zero", "PyZX")
        else:
            settle_bare_hbox(vertex, numbers.context, "pi", "QuiZX")
    return vertex


def _side(marks: dict[Vertex, Node], side: str, context: Context) -> list[Vertex]:
    """The mark is the position in the list or, in the oldest files, true or false."""
    numbered: dict[int, Vertex] = {}
    flagged = []
    for vertex, annotation in marks.items():
        mark = annotation.optional(side, False)
        if mark.value is True:
            flagged.append(vertex)
        elif mark.value is not False and numbered.setdefault(mark.integer(), vertex) is not vertex:
            mark.fail(f"{numbered[mark.value].key} is {side} {mark.value} too")
    if flagged and numbered:
        flagged[0].fail(f"this {side} has no number, though others have one")
    if len(flagged) > 1:
        flagged = top_down(flagged)
        context.assume(f"the {side}s are not numbered, so they count from the top: {keys(flagged)}")
    return flagged or [numbered[place] for place in sorted(numbered)]
