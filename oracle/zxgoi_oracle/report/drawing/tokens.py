"""How a picture shows a term: its coefficient, and where its tokens are."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby

from zxgoi.diagram import Diagram
from zxgoi.numbers.amplitude import Amplitude
from zxgoi.numbers.printing import scaled
from zxgoi.tokens import Term, Token
from zxgoi_oracle.formats.native.versions import with_roots
from zxgoi_oracle.report.drawing.glyphs import CHARACTER
from zxgoi_oracle.report.drawing.layout import Layout

TOKEN_HEIGHT = 18


def room_for_tokens(diagram: Diagram) -> int:
    """The length of an edge. The smallest diagrams are counterexamples, with crowded edges."""
    edges = len(diagram.edges)
    return 112 if edges <= 2 else 72 if edges <= 6 else 38


def token_text(token: Token) -> str:
    return f"{token.direction!s}{','.join(map(str, token.bits))}"


def token_width(token: Token) -> float:
    return len(token_text(token)) * CHARACTER + 10


def token_places(layout: Layout, term: Term) -> Iterator[tuple[Token, complex]]:
    """Each token with its point. Those on one edge stand in a row, with those going down first."""
    for edge, group in groupby(term, key=lambda token: token.edge):
        tokens, wire, spot = list(group), layout.wires[edge], layout.spot(edge)
        level = abs(wire.heading(spot).real)
        gap = 2 + level * token_width(tokens[0]) + (1 - level) * TOKEN_HEIGHT
        for k, token in enumerate(tokens):
            offset = (k - (len(tokens) - 1) / 2) * gap
            place = min(max(spot + offset, 0), wire.length)
            # Tokens that do not fit on the wire go on in a straight line.
            yield token, wire.point(place) + wire.heading(place) * (spot + offset - place)


def coefficient_text(value: Amplitude, term: Term, *, first: bool) -> str:
    """What stands before a term in a sum: its sign, and its coefficient unless that is 1."""
    text = scaled(with_roots(value), "t", "")[:-1]  # the t stands for the tokens
    text += "1" if not term and text in ("", "-") else ""
    return text if first or text.startswith("-") else f"+{text}"
