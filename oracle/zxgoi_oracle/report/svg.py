"""Diagrams as SVG."""

from __future__ import annotations

import cmath
import math
from collections.abc import Collection
from xml.etree.ElementTree import Element, tostring

from zxgoi.diagram import Diagram, require_diagrams
from zxgoi.machine import Machine
from zxgoi.tokens import Edge, State, edge_text, require_state
from zxgoi_oracle.formats.native.versions import with_roots
from zxgoi_oracle.report.drawing.geometry import Curve, is_line
from zxgoi_oracle.report.drawing.glyphs import CHARACTER, Glyph, shortened
from zxgoi_oracle.report.drawing.layout import Layout
from zxgoi_oracle.report.drawing.skeleton import End, Node, Skeleton
from zxgoi_oracle.report.drawing.tokens import (
    TOKEN_HEIGHT,
    coefficient_text,
    room_for_tokens,
    token_places,
    token_text,
    token_width,
)
from zxgoi_oracle.report.elements import add, coordinate
from zxgoi_oracle.report.resources import asset

_MAX_NAMED = 24  # edges
_MAX_TERMS = 16
_MARGIN = 24
_LINE = 900  # the width of a row of terms
_MARKS = {"ground": "M0-9V9M4-6V6M8-2.5V2.5", "cut": "M-5 7L0-7M5-7L0 7"}


def diagram_to_svg(diagram: Diagram, state: State | None = None) -> str:
    """A picture that needs no other file, read from top to bottom.

    With a `state` it is a sum: each term is a copy of the diagram with that term's tokens. Red
    spiders are written out if a token is inside one.

    >>> from zxgoi import single, z
    >>> ">π/4</text>" in diagram_to_svg(single(z("a", "b", "1/4")))
    True
    """
    require_diagrams(diagram)
    if state is None:
        return _Picture(diagram, diagram, for_tokens=False).text(styled=True)
    require_state(state)
    tokens = {token for term in state for token in term}
    mixed = diagram.has_ground or any(len(token.bits) == 2 for token in tokens)
    machine = Machine(diagram, mixed=mixed)
    machine.validate(state)
    drawn = diagram if all(token.edge in diagram.top for token in tokens) else machine.diagram
    clearance = max(map(token_width, tokens), default=0) / 2 + 3
    picture = _Picture(drawn, diagram, for_tokens=True, clearance=clearance)
    picture.show(state)
    return picture.text(styled=True, tokens=True)


def inline_svg(diagram: Diagram, marked: Collection[int] = ()) -> str:
    """The same, for a page that has the styles. The `marked` generators get a frame."""
    picture = _Picture(diagram, diagram, for_tokens=False)
    for node in marked:
        picture.frame(node)
    return picture.text(styled=False)


def stage_svg(diagram: Diagram, source: Diagram) -> str:
    """What a machine made of `source`, with room for tokens, and every part marked for a script."""
    return _Picture(diagram, source, for_tokens=True).text(styled=False)


def names_fit(diagram: Diagram) -> bool:
    """Whether the edges are so few, and their names so short, that showing them all is a help."""
    inner = set(diagram.edges) - {*diagram.inputs, *diagram.outputs}
    return len(diagram.edges) <= _MAX_NAMED and all(len(edge) <= 4 for edge in inner)


def _pair(point: complex) -> str:
    return f"{coordinate(point.real)} {coordinate(point.imag)}"


def _outline(curve: Curve) -> str:
    pieces = (
        f"L{_pair(piece[3])}" if is_line(piece) else "C" + " ".join(map(_pair, piece[1:]))
        for piece in curve.pieces
    )
    return f"M{_pair(curve.pieces[0][0])}{''.join(pieces)}"


class _Picture:
    def __init__(
        self, diagram: Diagram, source: Diagram, *, for_tokens: bool, clearance: float = 14
    ) -> None:
        self.diagram, self.for_tokens = diagram, for_tokens
        self.clearance = clearance if for_tokens else 5  # between a wire and its name
        room = room_for_tokens(diagram) if for_tokens else 26
        self.skeleton = Skeleton(diagram, source, room)
        self.layout = Layout(self.skeleton)
        self.root = Element("svg", {"xmlns": "http://www.w3.org/2000/svg", "class": "zx"})
        self.extent = [point for wire in self.layout.wires.values() for point in wire.corners]
        wires, names, nodes = (add(self.root, "g", part) for part in ("wires", "names", "nodes"))
        for number, edge in enumerate(diagram.edges):
            self._wire(wires, number, edge)
        for node in self.layout.nodes:
            self._node(nodes, node)
        outer = {*diagram.inputs[: len(source.inputs)], *diagram.outputs[: len(source.outputs)]}
        for number, edge in enumerate(diagram.edges if for_tokens or names_fit(source) else ()):
            if edge not in outer:
                self._name(names, number, edge)
        for edge in filter(diagram.dimensions.__contains__, diagram.edges):
            self._beside(names, "dimension", str(diagram.dimension(edge)), edge)
        if diagram.scalar != 1:
            factor = with_roots(diagram.scalar)
            low, high = self._corners()
            below = complex((low + high).real / 2, high.imag + 24 * bool(self.extent))
            scalar = self._text(self.root, "scalar", shortened(f"× {factor}", 40), below)
            add(scalar, "title", text=factor)
        self.root.set("role", "img")
        self.root.set(
            "aria-label",
            f"A ZX-diagram. Inputs: {len(source.inputs)}, outputs: {len(source.outputs)}, "
            f"generators: {len(source.generators)}.",
        )

    def frame(self, node: int) -> None:
        glyph = self.skeleton.glyphs[node]
        half = complex(max(glyph.half_width, glyph.radius) + 6, glyph.radius + 6)
        corner, size = self.layout.nodes[node] - half, 2 * half
        box = {"x": corner.real, "y": corner.imag, "width": size.real, "height": size.imag}
        add(self.root, "rect", "frame", "", **box, rx=6)

    def show(self, state: State) -> None:
        """Replace the drawing by a copy for each term, in rows, with tokens and a coefficient."""
        parts, (low, high) = list(self.root), self._corners()
        low, size, at = low - 16, high - low + 32, 0j
        self.root[:], self.extent = [], [0j]
        terms = sorted(state)[:_MAX_TERMS]
        for term in terms:
            text = shortened(coefficient_text(state[term], term, first=term is terms[0]), 40)
            width = len(text) * CHARACTER * 1.3 + 10
            if at.real and at.real + width + size.real > _LINE:
                at = complex(0, at.imag + size.imag + 2 * _MARGIN)
            self._text(self.root, "coefficient", text, at + complex(width, size.imag) / 2)
            at += width
            copy = add(self.root, "g", "term", transform=f"translate({_pair(at - low)})")
            copy.extend(parts)
            for token, point in token_places(self.layout, term):
                held = add(copy, "g", "held", transform=f"translate({_pair(point)})")
                x, y = token_width(token) / 2, TOKEN_HEIGHT / 2
                add(held, "title", text=repr(token))
                add(held, "rect", x=-x, y=-y, width=2 * x, height=2 * y, rx=y)
                add(held, "text", text=token_text(token), y=4)
            self.extent.append(at + size)
            at += size.real
        if len(state) > len(terms) or not state:
            rest = f"+ {len(state) - len(terms):,} more" if state else "0"
            self._text(
                self.root, "coefficient", rest, at + complex(60, size.imag / 2) * bool(state)
            )

    def text(self, *, styled: bool, tokens: bool = False) -> str:
        low, high = self._corners()
        low, size = low - _MARGIN * (1 + 1j), high - low + 2 * _MARGIN * (1 + 1j)
        box = {"width": coordinate(size.real), "height": coordinate(size.imag)}
        self.root.attrib |= {"viewBox": f"{_pair(low)} {_pair(size)}", **box}
        if styled:
            style = Element("style")
            style.text = asset("diagram.css") + (asset("tokens.css") if tokens else "")
            corner = {"x": coordinate(low.real), "y": coordinate(low.imag), "rx": "6"}
            self.root[:0] = [style, Element("rect", {"class": "paper", **corner, **box})]
        return tostring(self.root, encoding="unicode") + "\n"

    def _corners(self) -> tuple[complex, complex]:
        xs, ys = [p.real for p in self.extent] or [0], [p.imag for p in self.extent] or [0]
        return complex(min(xs), min(ys)), complex(max(xs), max(ys))

    def _text(self, parent: Element, style: str, text: str, at: complex) -> Element:
        half = complex(len(text) * CHARACTER / 2, 0)
        self.extent += [at - half, at + half]
        return add(parent, "text", style, text, x=at.real, y=at.imag + 4)

    def _wire(self, parent: Element, number: int, edge: Edge) -> None:
        style = "wire in-red" if self.skeleton.is_inside_red(edge) else "wire"
        title = edge_text(edge)
        if (dimension := self.diagram.dimension(edge)) != 2:
            style, title = "wire qudit", f"{title}, of dimension {dimension}"
        wire = add(parent, "path", style, d=_outline(self.layout.wires[edge]))
        add(wire, "title", text=title)
        if self.for_tokens:
            wire.attrib |= {
                "data-edge": str(number),
                "data-spot": coordinate(self.layout.spot(edge)),
            }

    def _name(self, parent: Element, number: int, edge: Edge) -> None:
        name = self._beside(parent, "name", shortened(edge_text(edge)), edge)
        if self.for_tokens:
            name.set("data-edge", str(number))

    def _beside(self, parent: Element, style: str, text: str, edge: Edge) -> Element:
        at = self.layout.label(edge, len(text) * CHARACTER, self.clearance)
        return self._text(parent, style, text, at)

    def _node(self, parent: Element, node: Node) -> None:
        at, glyph = self.layout.nodes[node], self.skeleton.glyphs[node]
        if isinstance(node, End) and node.side != "cut":
            edges, away = (self.diagram.inputs, -11j)
            if node.side == "output":
                edges, away = self.diagram.outputs, 11j
            self._text(parent, "name end", shortened(edge_text(edges[node.number]), 9), at + away)
            return
        self.extent += [at - glyph.half_width, at + glyph.half_width]
        group = add(parent, "g", glyph.shape, transform=f"translate({_pair(at)})")
        if isinstance(node, End):
            edge = self.diagram.outputs[len(self.skeleton.outputs) + node.number]
            add(group, "title", text="The wire is cut here, for a run to start on it")
        else:
            g = self.diagram.generators[node]
            edge = g.inputs[0] if g.inputs else ""
            red = ", which stands for a red spider" if node in self.skeleton.red else ""
            add(group, "title", text=f"{g.name + ': ' if g.name else ''}{g}{red}")
            if self.for_tokens:
                group.set("data-node", str(node))
        if glyph.shape in _MARKS:
            wire = self.layout.wires[edge]
            turn = f"rotate({math.degrees(cmath.phase(wire.heading(wire.length))):.0f})"
            if glyph.shape == "cut":
                add(group, "path", "paper", d="M-5 7L0-7H5L0 7Z", transform=turn)
            add(group, "path", "mark", d=_MARKS[glyph.shape], transform=turn)
        else:
            _shape(group, glyph, ringed=node in self.skeleton.red)


def _shape(group: Element, glyph: Glyph, *, ringed: bool) -> None:
    if glyph.shape == "W":
        add(group, "path", "shape", d="M0-11L11 8H-11Z")
        return
    x, y = glyph.half_width if glyph.text else glyph.radius, glyph.radius
    is_round = glyph.shape in ("Z", "X", "cup", "cap")
    for style, more in [("ring", 4)] * ringed + [("shape", 0)]:
        box = {"x": -x - more, "y": -y - more, "width": 2 * (x + more), "height": 2 * (y + more)}
        add(group, "rect", style, "", **box, rx=y + more if is_round else 1)
    if glyph.text:
        add(group, "text", text=glyph.text, y=4)
