"""A token state as a TikZ figure: a copy of the diagram for each term, with that term's tokens."""

from __future__ import annotations

from zxgoi.diagram import Diagram
from zxgoi.generators import Generator
from zxgoi.tokens import Edge, State, Term, Token
from zxgoi_oracle.report.drawing.geometry import Curve
from zxgoi_oracle.report.drawing.glyphs import CHARACTER, glyph, shortened
from zxgoi_oracle.report.drawing.layout import Layout
from zxgoi_oracle.report.drawing.skeleton import End, Node, Skeleton
from zxgoi_oracle.report.drawing.tokens import coefficient_text, room_for_tokens, token_places
from zxgoi_oracle.report.latex.notation import (
    bits_latex,
    name_latex,
    number_latex,
)
from zxgoi_oracle.report.latex.picture import Picture, angle

MAX_TERMS = 8  # in a figure
_MAX_EDGES = 400  # in all the copies of the diagram together, unless there is only one
_LINE = 800  # the width of a row of terms: 16 cm
_LONGEST_NUMBER = 40  # characters
_STYLES = {"H": "H gate", "H-box": "hadamard", "Z-box": "Z box", "W": "W triangle"}


class Figures:
    """Draws states on `diagram`, which is what the machine made of `source`, from top to bottom."""

    def __init__(self, diagram: Diagram, source: Diagram, *, mixed: bool) -> None:
        self.diagram = diagram
        self.skeleton = Skeleton(diagram, source, room_for_tokens(diagram))
        self.layout = Layout(self.skeleton)
        ends = {*diagram.inputs[: len(source.inputs)], *diagram.outputs[: len(source.outputs)]}
        self.names: list[tuple[str, complex]] = []
        for edge in (edge for edge in diagram.edges if edge not in ends):
            name = shortened(edge)
            at = self.layout.label(edge, len(name) * CHARACTER, 22 if mixed else 16)
            self.names.append((name, at))
        for node, at in self.layout.nodes.items():
            if isinstance(node, End) and node.side != "cut":
                edges, away = (
                    (diagram.inputs, -8j) if node.side == "input" else (diagram.outputs, 10j)
                )
                self.names.append((shortened(edges[node.number], 9), at + away))
        points = [point for wire in self.layout.wires.values() for point in wire.corners] or [0j]
        points += [at + way * len(n) * CHARACTER / 2 for n, at in self.names for way in (-1, 1)]
        xs, ys = [p.real for p in points], [p.imag for p in points]
        self.corner = complex(min(xs) - 14, min(ys))
        self.size = complex(max(xs) + 14, max(ys)) - self.corner
        self.most_terms = max(1, min(MAX_TERMS, _MAX_EDGES // max(len(diagram.edges), 1)))

    def figure(self, state: State, moving: tuple[Term, Token] | None = None) -> str:
        """`moving` is the term and the token of the next step. That token is filled."""
        picture, at = Picture(), 0j
        terms = sorted(state)[: self.most_terms]
        if moving and moving[0] not in terms:
            terms[-1] = moving[0]
        for term in terms:
            text = coefficient_text(state[term], term, first=term is terms[0])
            if len(text) > _LONGEST_NUMBER:
                text = "+…"
            width = len(text) * CHARACTER * 1.4 + 12
            if at.real and at.real + width + self.size.real > _LINE:
                at = complex(0, at.imag + self.size.imag + 40)
            at += width
            if text:
                picture.node("coefficient", at + self.size.imag * 0.5j, number_latex(text))
            self._term(
                picture, at - self.corner, term, moving[1] if moving and moving[0] == term else None
            )
            at += self.size.real
        if len(state) > len(terms):
            more = rf"+\text{{ {len(state) - len(terms)} more}}"
            picture.node("none", at + complex(45, self.size.imag / 2), more)
        if not state:
            picture.node("none", at, "0")
        return picture.text()

    def _term(self, picture: Picture, shift: complex, term: Term, moving: Token | None) -> None:
        numbers = {
            node: picture.node(style, at + shift, label)
            for node, at in self.layout.nodes.items()
            for style, label in [self._look(node)]
        }
        for edge in self.diagram.edges:
            self._wire(picture, shift, edge, numbers)
        for name, at in self.names:
            picture.node("text label", at + shift, name_latex(name))
        for token, at in token_places(self.layout, term):
            style = "next token" if token == moving else "token"
            picture.node(style, at + shift, rf"{{{bits_latex(token)}}}".replace(" ", r"\!", 1))

    def _wire(self, picture: Picture, shift: complex, edge: Edge, numbers: dict[Node, int]) -> None:
        top, bottom = self.layout.ends(edge)
        wire = self.layout.wires[edge]
        pieces = [p for p in wire.pieces if Curve([p]).length > 0.5] or wire.pieces[:1]
        style = "qudit edge" if edge in self.diagram.dimensions else ""
        source = numbers[top]
        for a, b, c, d in pieces:
            last = (a, b, c, d) == pieces[-1]
            target = numbers[bottom] if last else picture.node("none", d + shift)
            picture.edge(source, target, (a, b, c, d), style)
            source = target

    def _look(self, node: Node) -> tuple[str, str]:
        """The style of a node, and its label."""
        shape = self.skeleton.glyphs[node].shape
        if isinstance(node, End):
            if shape != "cut":
                return "none", ""
            edge = self.diagram.outputs[len(self.skeleton.outputs) + node.number]
            return f"cut, rotate={self._arrival(edge)}", ""
        g = self.diagram.generators[node]
        if shape == "ground":
            return f"ground, rotate={self._arrival(g.inputs[0])}", ""
        if shape in ("cup", "cap"):
            return "W input", ""  # a small dot, where a token turns round
        label = _label(g)
        if shape in ("Z", "X"):
            return f"{shape} phase dot" if label else f"{shape} dot", label
        return _STYLES.get(shape, "box"), label

    def _arrival(self, edge: Edge) -> int:
        wire = self.layout.wires[edge]
        return angle(wire.heading(wire.length))


def _label(g: Generator) -> str:
    text = glyph(g, longest=_LONGEST_NUMBER).text
    return r"\dots" if len(text) >= _LONGEST_NUMBER else number_latex(text)
