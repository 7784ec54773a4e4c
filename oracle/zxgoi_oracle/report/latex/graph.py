"""`convert --to tikz`: a picture that PyZX and zxgoi read back with the same map.

Such a picture has only what PyZX's graphs have, so it starts from the graph of `--to pyzx`. It
stores no scalar and no order of wires. So the scalar is drawn as a diagram, the inputs are on the
left, the outputs are on the right, and both are in their order from the top.
"""

from __future__ import annotations

import base64
import json
import re
from dataclasses import dataclass, replace
from decimal import Context, Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput
from zxgoi.generators import Generator, Kind, box
from zxgoi.numbers.amplitude import ONE, Amplitude
from zxgoi.numbers.phase import Phase
from zxgoi.tensor import Tensor
from zxgoi.tokens import edge_text
from zxgoi_oracle.formats.graphs.graph import Type
from zxgoi_oracle.formats.pyzx.numbers import ROUNDED
from zxgoi_oracle.formats.pyzx.spelling import Summand, phase_text, summands
from zxgoi_oracle.formats.pyzx.version2 import HADAMARD, PLAIN, W_LINK
from zxgoi_oracle.formats.pyzx.writer import diagram_to_pyzx
from zxgoi_oracle.report.drawing.geometry import Cubic, Curve, line
from zxgoi_oracle.report.drawing.layout import Layout
from zxgoi_oracle.report.drawing.skeleton import End, Skeleton
from zxgoi_oracle.report.latex.notation import GREEK
from zxgoi_oracle.report.latex.picture import UNIT, Picture

_STYLES = {
    Type.BOUNDARY: "none",
    Type.H_BOX: "hadamard",
    Type.W_INPUT: "W input",
    Type.W_OUTPUT: "W triangle",
    Type.Z_BOX: "Z box",
}
_EDGE_STYLES = {PLAIN: "", HADAMARD: "hadamard edge", W_LINK: "W io edge"}
_SPIDERS = ("Z dot", "Z phase dot", "X dot", "X phase dot")
_NUMBER = re.compile(r"-?[1-9][0-9]{0,14}|\(?[-+.e0-9]+j\)?")  # as Python writes a complex number
_LIKE_A_NUMBER = re.compile(r"(?i)(inf|infinity|nan)?j?")
_ROOM = 34  # the length of an edge


@dataclass
class _Vertex:
    style: str
    label: str = ""
    position: tuple[float, float] | None = None


class _Link(NamedTuple):
    source: int
    target: int
    kind: int = PLAIN


def diagram_to_tikz(diagram: Diagram) -> str:
    r"""The diagram as a `tikzpicture`, in PyZX's styles.

    >>> from zxgoi import single, z
    >>> lines = diagram_to_tikz(single(z("a", "b", "1/4"))).splitlines()
    >>> print(lines[3].strip())  # doctest: +ELLIPSIS
    \node [style=Z phase dot] (1) at (...) {$\frac{\pi}{4}$};
    """
    for edge, d in diagram.dimensions.items():
        raise InvalidInput(
            f"edge {edge_text(edge)} has dimension {d}, but PyZX's TikZ has only qubits; "
            "`zxgoi audit --tikz` draws any diagram"
        )
    for name, _ in sorted(diagram.variables):
        # LaTeX refuses a second subscript, and PyZX's reader splits each line at "at".
        if name.count("_") > 1 or name.endswith("_") or "at" in name:
            raise InvalidInput(
                f"the variable name {name!r} cannot be read back from TikZ; "
                f"rename it, as in --set {name}=theta"
            )
    scalar = diagram.scalar
    generators = diagram.generators
    if _factors(scalar) is None:
        generators, scalar = (*generators, box((), (), Tensor(0, (((), scalar),)))), ONE
    document = diagram_to_pyzx(replace(diagram, generators=generators, scalar=ONE))
    graph = _Graph(document, placed=any(g.position for g in generators))
    picture, corner = graph.picture()
    _draw_scalar(picture, scalar * Amplitude.sqrt2(graph.power), corner)
    if not (types := document["variable_types"]):
        return picture.text()
    metadata = base64.urlsafe_b64encode(json.dumps({"variable_types": types}).encode())
    return f"% pyzx-metadata: {metadata.decode()}\n{picture.text()}"


class _Graph:
    """PyZX's graph, less what its TikZ cannot hold. `power` is that of √2 in the scalar."""

    def __init__(self, document: dict[str, Any], *, placed: bool) -> None:
        self.inputs: list[int] = document["inputs"]
        self.outputs: list[int] = document["outputs"]
        self.power: int = document["scalar"]["power2"]
        self.vertices = [_Vertex("") for _ in document["vertices"]]
        self.links: list[_Link] = []
        taken = set()
        for number, stored in enumerate(document["vertices"]):
            self.vertices[number] = vertex = self._vertex(number, stored)
            row, qubit = stored["pos"]
            if placed and vertex.style != "none" and (row, qubit) not in taken:
                vertex.position = qubit, row
                taken.add((row, qubit))
        joined: set[tuple[int, int]] = set()
        for *ends, kind in sorted(document["edges"], key=lambda edge: edge[2] != W_LINK):
            source, target = sorted(ends)
            # PyZX's reader takes a loop or a parallel edge only between spiders.
            if any(self.vertices[end].style not in _SPIDERS for end in ends):
                for _ in range(2 if source == target else (source, target) in joined):
                    source = self._attach(source, _Vertex("Z dot"))
            joined.add((source, target))
            self.links.append(_Link(source, target, kind))

    def _vertex(self, number: int, stored: dict[str, Any]) -> _Vertex:
        kind, data = Type(stored["t"]), stored.get("data", {})
        phase = _label(stored.get("phase", ""), rounded=ROUNDED in data)
        if stored.get("is_ground"):
            return _Vertex("ground")
        if kind in (Type.Z, Type.X):
            return _spider(kind.name, phase)
        if "label" not in data:
            return _Vertex(_STYLES[kind], "" if phase == r"\pi" else phase)
        value = _label(data["label"], rounded=ROUNDED in data)
        if kind is Type.H_BOX and not _NUMBER.fullmatch(data["label"]):
            # Any other label on an H-box would be read as its phase, so a Z-box gets the value.
            self._attach(number, _Vertex("Z box", value), HADAMARD)
            self.power -= 1
            return _Vertex("hadamard")
        return _Vertex(_STYLES[kind], value)

    def _attach(self, source: int, vertex: _Vertex, kind: int = PLAIN) -> int:
        self.vertices.append(vertex)
        self.links.append(_Link(source, len(self.vertices) - 1, kind))
        return len(self.vertices) - 1

    def picture(self) -> tuple[Picture, complex]:
        """The graph from left to right, and the lower left corner of the drawing."""
        places, wires = self._laid_out()
        picture = Picture()
        for vertex, at in zip(self.vertices, places, strict=True):
            picture.node(vertex.style, at, vertex.label)
        for (source, target, kind), wire in zip(self.links, wires, strict=True):
            curve = _one_cubic(places[source], wire, places[target])
            picture.edge(source, target, curve, _EDGE_STYLES[kind])
        points = [*places, *(point for wire in wires for point in wire.corners)] or [0j]
        return picture, complex(min(p.real for p in points), max(p.imag for p in points))

    def _laid_out(self) -> tuple[list[complex], list[Curve]]:
        """Lay out a diagram of the same shape, which runs downwards, and turn it on its side."""
        outputs = set(self.outputs)
        above: list[list[str]] = [[] for _ in self.vertices]
        below: list[list[str]] = [[] for _ in self.vertices]
        for number, (source, target, _) in enumerate(self.links):
            if source in outputs or target in self.inputs:
                source, target = self.links[number][1::-1]
                self.links[number] = self.links[number]._replace(source=source, target=target)
            below[source].append(str(number))
            above[target].append(str(number))
        inner = [k for k, vertex in enumerate(self.vertices) if vertex.style != "none"]
        shape = Diagram(
            [below[k][0] for k in self.inputs],
            [above[k][0] for k in self.outputs],
            [
                Generator(Kind.Z, (*above[k],), (*below[k],), position=self.vertices[k].position)
                for k in inner
            ],
        )
        layout = Layout(Skeleton(shape, shape, _ROOM))
        found = {k: layout.nodes[index] for index, k in enumerate(inner)}
        found |= {k: layout.nodes[End("input", n)] for n, k in enumerate(self.inputs)}
        found |= {k: layout.nodes[End("output", n)] for n, k in enumerate(self.outputs)}
        places = [_turned(found[k]) for k in range(len(self.vertices))]
        wires = [
            Curve((_turned(a), _turned(b), _turned(c), _turned(d)) for a, b, c, d in wire.pieces)
            for wire in (layout.wires[str(k)] for k in range(len(self.links)))
        ]
        return self._readable(places, inner), wires

    def _readable(self, places: list[complex], inner: list[int]) -> list[complex]:
        """Make sure of what the readers go by: distinct points, and the ends outside, in order."""
        taken = set()
        for k in inner:
            while (point := (round(places[k].real), round(places[k].imag))) in taken:
                places[k] += UNIT * 0.5j
            taken.add(point)
            places[k] = complex(*point)
        xs = [places[k].real for k in inner] or [places[k].real + UNIT for k in self.inputs]
        for ends, outermost, way in ((self.inputs, min, -1), (self.outputs, max, 1)):
            heights = sorted(places[k].imag for k in ends)
            x = outermost(
                [*(x + way * UNIT for x in xs), *(places[k].real for k in ends)], default=0
            )
            for n, k in enumerate(ends):
                heights[n] = max(heights[n], heights[n - 1] + 1) if n else heights[n]
                places[k] = complex(x, heights[n])
        return places


def _turned(point: complex) -> complex:
    return complex(point.imag, point.real)


def _one_cubic(start: complex, wire: Curve, end: complex) -> Cubic:
    """PyZX allows no node within an edge, so a wire of several pieces becomes one that is close."""
    if len(wire.pieces) == 1:
        first, leaving, arriving, last = wire.pieces[0]
        leaving, arriving = leaving - first + start, arriving - last + end
    else:  # the cubic through the points at a third and at two thirds of the wire
        p, q = wire.point(wire.length / 3), wire.point(2 * wire.length / 3)
        leaving = (-5 * start + 18 * p - 9 * q + 2 * end) / 6
        arriving = (2 * start - 9 * p + 18 * q - 5 * end) / 6
    straight = line(start, end)
    if abs(leaving - straight[1]) + abs(arriving - straight[2]) < 4:
        return straight
    return start, leaving, arriving, end


def _spider(colour: str, phase: str) -> _Vertex:
    return _Vertex(f"{colour} phase dot" if phase else f"{colour} dot", phase)


def _label(text: str, *, rounded: bool = False) -> str:
    """A phase or a value in PyZX's spelling, as LaTeX that PyZX and zxgoi both read."""
    if found := re.fullmatch(r"(-?)([0-9]*)(π?)(?:/([0-9]+))?", text):
        sign, top, pi, bottom = found.groups("")
        pi = pi and r"\pi"
        if rounded and text and (decimal := _decimal(f"{top or 1}/{bottom or 1}")):
            return sign + decimal + pi
        return rf"\frac{{{sign}{top}{pi}}}{{{bottom}}}" if bottom else sign + top + pi
    if _NUMBER.fullmatch(text):
        return text
    parts = []
    for part in text.split(" + "):
        weight, *factors = part.split("⋅")
        factors = [re.sub(r"^[A-Za-z]+(?=$|_|\^)", _greek, factor) for factor in factors]
        weight = (rounded and _decimal(weight)) or weight
        product = "*".join(factors)
        bare = weight == "1" and factors and not _LIKE_A_NUMBER.fullmatch(product)
        parts.append(product if bare else "*".join([weight, *factors]))
    return "+".join(parts).replace("+-", "-")


def _greek(found: re.Match[str]) -> str:
    return f"\\{found[0]}" if found[0] in GREEK.values() else found[0]


def _decimal(fraction: str) -> str | None:
    """The nearest double, without an exponent. None beyond the range that a reader would keep."""
    top, _, bottom = fraction.partition("/")
    value = Context().divide(Decimal(top), Decimal(bottom or 1))
    return f"{Decimal(repr(float(value))):f}" if abs(value.adjusted()) < 300 else None


def _factors(scalar: Amplitude) -> tuple[Summand, int] | None:
    """The scalar as a rational and a phase, times √2 to the power 0 or 1, if it is that."""
    for power in (0, 1):
        parts = summands(scalar * Amplitude.sqrt2(-power))
        if len(parts) == 1 and not parts[0].monomial and scalar.exact:
            return parts[0], power
    return None


def _draw_scalar(picture: Picture, scalar: Amplitude, corner: complex) -> None:
    """Draw pairs of nodes below the `corner`. Joined to X(π), a green node of value v is √2·v."""
    factors = _factors(scalar)
    assert factors is not None
    (weight, _, angle), power = factors
    angle, weight = (angle + int(weight < 0)).reduced(), abs(weight)
    greens = [_spider("Z", _label(phase_text(angle)))] if angle else []
    power -= len(greens)  # what is left to draw is weight · √2^power
    if power % 2 == 0 and (weight != 1 or power):
        greens.append(_Vertex("Z dot"))
        power -= 1
    if power % 2:
        weight *= Fraction(2) ** ((power - 1) // 2)
        greens.append(
            _Vertex("Z dot")
            if weight == 1
            else _Vertex("Z box", _label(phase_text(Phase.of(weight), pi=False)))
        )
    for k, green in enumerate(greens):
        left = corner + complex(4 * k, 2) * UNIT
        right = left + 1.75 * UNIT
        red = _spider("X", r"\pi" if green.label else "")
        ends = (
            picture.node(red.style, left, red.label),
            picture.node(green.style, right, green.label),
        )
        picture.edge(*ends, line(left, right))
