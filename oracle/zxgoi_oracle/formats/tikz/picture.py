"""Pictures as PyZX and TikZiT write them: nodes with a style and a label, and edges."""

from __future__ import annotations

import base64
import re
from collections.abc import Iterator
from typing import NoReturn

from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput
from zxgoi_oracle.formats.common.context import Context
from zxgoi_oracle.formats.common.decoding import position
from zxgoi_oracle.formats.common.json_tree import Node, parse_json
from zxgoi_oracle.formats.graphs.graph import Graph, Link, Type, Vertex, graph_to_diagram
from zxgoi_oracle.formats.graphs.wire_order import keys, settle_wires
from zxgoi_oracle.formats.pyzx.numbers import Numbers
from zxgoi_oracle.formats.tikz.labels import apply_label
from zxgoi_oracle.formats.tikz.styles import Styles

_OPTIONS = r"(?:\[([^\[\]]*+)\]\s*+)?"
_NAME = r"\(([^()]*+)\)\s*+"
_LENGTH = r"\s*+([-+]?(?:[0-9]{1,99}\.?[0-9]*+|\.[0-9]++))\s*+(?:cm\s*+)?"
_NODE = re.compile(rf"\\node\s*+{_OPTIONS}{_NAME}{_OPTIONS}at\s*+\({_LENGTH},{_LENGTH}\)\s*+\{{")
_DRAW = re.compile(rf"\\draw\s*+{_OPTIONS}{_NAME}")
_SEGMENT = re.compile(rf"(?:to|--)\s*+{_OPTIONS}(?:{_NAME}|cycle\s*+)")
_IGNORED = re.compile(
    r"(?:\s++|\\begin\s*\{pgfonlayer\}\s*\{\w*\}|\\end\s*\{pgfonlayer\}"
    r"|\\path\s*\[use as bounding box\][^;]*+;)*+"
)
_BEGIN = re.compile(rf"\\begin\s*\{{tikzpicture\}}\s*+{_OPTIONS}")
_END = re.compile(r"\\end\s*\{tikzpicture\}")
_BRACE = re.compile(r"\\.|[{}]")
_SEMICOLON = re.compile(r"\s*+;")


def read_tikz(text: str, context: Context) -> Diagram:
    picture = _Picture(text, context)
    graph = Graph(sorted(picture.nodes.values(), key=lambda v: v.row), picture.links)
    _settle_overlaps(graph, context)
    around = graph.neighbours()
    for vertex in graph.vertices:
        label = picture.labels[vertex]
        if vertex.type in (Type.BOUNDARY, Type.DUMMY) and not around[vertex]:
            vertex.type = Type.DUMMY
            if label:
                context.assume(
                    "text without edges is no part of the map, nor its scalar", vertex.where
                )
        elif vertex.type is Type.BOUNDARY and len(around[vertex]) == 2:
            vertex.type = Type.Z
            context.assume("an unstyled node with two edges is a bend in a wire", vertex.where)
        elif vertex.type not in (Type.BOUNDARY, Type.DUMMY):
            apply_label(vertex, label, picture.numbers)
    settle_wires(graph, context)
    return graph_to_diagram(graph)


class _Picture:
    def __init__(self, text: str, context: Context) -> None:
        self.numbers = _numbers(text, context)
        self.styles = Styles(context.options.get("styles") or {})
        self.text = re.sub(r"(\\.)|%.*", lambda found: found[1] or "", text)
        self.nodes: dict[str, Vertex] = {}
        self.labels: dict[Vertex, str] = {}
        self.links: list[Link] = []
        self._counted, self._line = 0, 1
        if (begin := _BEGIN.search(self.text)) is None:
            raise InvalidInput("the tikzpicture is commented out")
        self.at = begin.end()
        edges: list[tuple[int, str, str, bool]] = []
        while self._match(_IGNORED) and not self._match(_END):
            if self.text.startswith("\\node", self.at):
                self._node()
            elif self.text.startswith("\\draw", self.at):
                edges += self._path()
            else:
                self._fail(r"expected \node, \draw or \end{tikzpicture}")
        if other := _BEGIN.search(self.text, self.at):
            self._fail("a file may hold only one tikzpicture", other.start())
        for at, source, target, hadamard in edges:
            self.links.append(Link(self._named(source, at), self._named(target, at), hadamard))

    def _node(self) -> None:
        start = self.at
        self._line += self.text.count("\n", self._counted, start)
        self._counted = start
        found = self._match(_NODE) or self._fail(r"expected \node [style=…] (name) at (x, y) {…};")
        first, name, second, x, y = found.groups("")
        if (name := name.strip()) in self.nodes:
            self._fail(f"there is already a node {name}", start)
        where = f"line {self._line}"
        kind, ground = Node(None, where).within(self.styles.of_node, f"{first},{second}")
        vertex = self.nodes[name] = Vertex(name, where, kind, float(x), 0.0 - float(y))
        vertex.ground = ground
        self.labels[vertex] = self._label().strip()
        self._match(_SEMICOLON) or self._fail("expected ';' after the node")

    def _label(self) -> str:
        start, depth = self.at, 1
        for brace in _BRACE.finditer(self.text, start):
            depth += (brace[0] == "{") - (brace[0] == "}")
            if not depth:
                self.at = brace.end()
                return self.text[start : brace.start()]
        self._fail("the label's { is never closed", start - 1)

    def _path(self) -> Iterator[tuple[int, str, str, bool]]:
        start = self.at
        found = self._match(_DRAW) or self._fail(r"expected \draw (name) to (name);")
        options, first = found.groups("")
        source = first
        while segment := self._match(_SEGMENT):
            more, name = segment.groups()
            target = first if name is None else name.strip() or source  # "()" closes a loop
            try:
                hadamard = self.styles.is_hadamard(f"{options},{more or ''}")
            except InvalidInput as error:
                self._fail(str(error), start)
            if hadamard is not None:
                yield start, source, target, hadamard
            source = target
        if self.at == found.end() or not self._match(_SEMICOLON):
            self._fail("expected 'to (name)' or ';'; a node on an edge is not supported")

    def _named(self, end: str, at: int) -> Vertex:
        name = end.strip()
        vertex = self.nodes.get(name) or self.nodes.get(name.rpartition(".")[0].strip())
        return vertex or self._fail(f"there is no node {name}", at)

    def _match(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if found := pattern.match(self.text, self.at):
            self.at = found.end()
        return found

    def _fail(self, cause: str, at: int | None = None) -> NoReturn:
        raise InvalidInput(
            f"{position(self.text, self.at if at is None else at)}: {cause}"
        ) from None


def _numbers(text: str, context: Context) -> Numbers:
    """PyZX says in a comment which variables are Boolean."""
    found = re.search(r"%[^\S\n]*+pyzx-metadata:\s*+(\S+)", text)
    if found is None:
        return Numbers(context, ())
    try:
        return Numbers.of(Node(parse_json(base64.urlsafe_b64decode(found[1]).decode())), context)
    except ValueError:
        place = position(text, found.start(1))
        raise InvalidInput(f"{place}: the pyzx-metadata comment is damaged") from None


def _settle_overlaps(graph: Graph, context: Context) -> None:
    """A wire end that lies on another node looks joined to it, though TikZ does not join them."""
    around = graph.neighbours()
    places: dict[tuple[float, float], list[Vertex]] = {}
    for vertex in graph.vertices:
        if vertex.type is not Type.DUMMY and (around[vertex] or vertex.type is not Type.BOUNDARY):
            places.setdefault((vertex.row, vertex.qubit), []).append(vertex)
    choice = context.options.get("overlap")
    merged: dict[Vertex, Vertex] = {}
    for heap in (heap for heap in places.values() if len(heap) > 1 and choice != "apart"):
        solid = [vertex for vertex in heap if vertex.type is not Type.BOUNDARY]
        if len(solid) == len(heap):
            context.assume("spiders and boxes in one place are kept apart", heap[1].where)
        elif choice is None:
            heap[1].fail(
                f"the nodes {keys(heap)} lie in one place, so they look joined but are not; "
                "say which is meant with --overlap join or --overlap apart"
            )
        elif len(solid) > 1:
            heap[1].fail(f"a wire ends on the nodes {keys(solid)} at once, and cannot join both")
        else:
            kept = (solid or heap)[0]
            merged.update((vertex, kept) for vertex in heap if vertex is not kept)
    graph.vertices = [vertex for vertex in graph.vertices if vertex not in merged]
    graph.links = [Link(merged.get(s, s), merged.get(t, t), kind) for s, t, kind in graph.links]
