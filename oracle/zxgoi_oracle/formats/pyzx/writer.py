"""Writing PyZX's JSON, version 2, with the same exact map.

PyZX has no general box, and its labels hold only rationals and doubles. What it lacks is built
from what it has: a W node adds the values of one-legged boxes, and a Z spider multiplies them.
"""

from __future__ import annotations

import re
from collections import Counter
from fractions import Fraction
from typing import Any

from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput
from zxgoi.generators import Generator, Kind
from zxgoi.numbers.amplitude import Amplitude
from zxgoi.numbers.phase import Phase
from zxgoi.tensor import Tensor
from zxgoi.tokens import Edge, edge_text
from zxgoi_oracle.formats.graphs.graph import Type
from zxgoi_oracle.formats.pyzx.numbers import ROUNDED
from zxgoi_oracle.formats.pyzx.spelling import (
    Summand,
    label_json,
    phase_text,
    polynomial_label,
    scalar_json,
    summands,
)
from zxgoi_oracle.formats.pyzx.version2 import HADAMARD, PLAIN, VERSION, W_LINK

_NOT = Tensor.w(2)


def diagram_to_pyzx(diagram: Diagram) -> dict[str, Any]:
    """The diagram as a multigraph, ready for `json.dump` or `pyzx.Graph.from_json`.

    >>> from zxgoi import single, z
    >>> [v.get("phase") for v in diagram_to_pyzx(single(z("a", "b", "1/4")))["vertices"]]
    [None, 'π/4', None]
    """
    for edge, d in diagram.dimensions.items():
        raise InvalidInput(f"edge {edge_text(edge)} has dimension {d}, but PyZX has only qubits")
    for variable in sorted(diagram.variables):
        name = variable.name
        if not re.fullmatch(r"(?!(?i:pi)+\d*$)[A-Za-z_]\w*(\[(0|[1-9]\d*)\])?", name, re.ASCII):
            raise InvalidInput(
                f"PyZX cannot read the variable name {name!r}; rename it, as in --set {name}=theta"
            )
    return _Writer(diagram).document()


class _Writer:
    def __init__(self, diagram: Diagram) -> None:
        self.diagram = diagram
        self.vertices: list[dict[str, Any]] = []
        self.edges: list[list[int]] = []
        self.place = (0.0, 0.0)  # the row and qubit of the next vertex
        self.power = 0  # of √2, to make up for the constructions
        self.top: dict[Edge, int] = {}
        self.bottom: dict[Edge, int] = {}
        self.joints: dict[Edge, int] = {}
        self.w_links = _w_links(diagram)

    def document(self) -> dict[str, Any]:
        diagram, places = self.diagram, _places(self.diagram)
        rows = [row for row, _ in places] or [1.0]
        inputs = self._boundaries(diagram.inputs, min(rows) - 1, self.top)
        for g, self.place in zip(diagram.generators, places, strict=True):
            self._generator(g)
        if (scalar := scalar_json(diagram.scalar * Amplitude.sqrt2(self.power))) is None:
            self._join(self._x_state(1), self._z_box(diagram.scalar))
            scalar = scalar_json(Amplitude.sqrt2(self.power))
        outputs = self._boundaries(diagram.outputs, max(rows) + 1, self.bottom)
        for edge, source in self.top.items():
            if edge in self.bottom:
                self._join(source, self.bottom[edge], W_LINK if edge in self.w_links else PLAIN)
        for g in diagram.generators:
            if g.kind is Kind.H:
                above, below = g.legs
                source = self.joints[above] if above in self.joints else self.top[above]
                self._join(source, self.bottom[below], HADAMARD)
        return {
            "version": VERSION,
            "backend": "multigraph",
            "auto_simplify": False,
            "variable_types": dict(sorted(diagram.variables)),
            "scalar": scalar,
            "inputs": inputs,
            "outputs": outputs,
            "vertices": self.vertices,
            "edges": self.edges,
        }

    def _boundaries(self, edges: tuple[Edge, ...], row: float, ends: dict[Edge, int]) -> list[int]:
        for qubit, edge in enumerate(edges):
            self.place = (row, float(qubit))
            ends[edge] = self._vertex(Type.BOUNDARY)
        return [ends[edge] for edge in edges]

    def _generator(self, g: Generator) -> None:
        if g.kind is Kind.H:
            # An H becomes an edge, so two in a row need a vertex between them.
            above = self.diagram.top[g.inputs[0]]
            if above is not None and self.diagram.generators[above].kind is Kind.H:
                self.bottom[g.inputs[0]] = self.joints[g.inputs[0]] = self._vertex(Type.Z)
            return
        if g.tensor is None:
            vertex = self._vertex(Type.X if g.kind is Kind.X else Type.Z, g.phase)
            if g.kind is Kind.GROUND:
                self.vertices[vertex]["is_ground"] = True
            legs = [vertex] * len(g.legs)
        elif any(edge in self.w_links for edge in g.legs):
            is_input = any(self.w_links.get(edge) is g for edge in g.legs)
            legs = [self._vertex(Type.W_INPUT if is_input else Type.W_OUTPUT)] * len(g.legs)
        else:
            legs = self._box(g.tensor)
        self.bottom.update(zip(g.inputs, legs, strict=False))
        self.top.update(zip(g.outputs, legs[len(g.inputs) :], strict=True))

    def _box(self, tensor: Tensor) -> list[int]:
        """The vertex of each leg."""
        legs, last = tensor.legs, tensor[(1,) * tensor.legs]
        if tensor == Tensor.h_box(legs, last):
            return [self._h_box(last)] * legs
        if legs and tensor == Tensor.z_box(legs, last):
            return [self._z_box(last)] * legs
        if legs and len(tensor.entries) == legs and tensor == Tensor.w(legs):
            return [self._w(self._x_state(1))] * legs
        # One-hot wires choose the default or one entry, and an entry forbids all other indices.
        copies = [self._vertex(Type.Z) for _ in range(legs)]
        choice = self._w(self._x_state(1))
        self._join(choice, self._z_box(tensor.default))
        for index, value in tensor.entries:
            chosen = self._z_box(value - tensor.default)
            self._join(choice, chosen)
            for copy, bit in zip(copies, index, strict=True):
                differs, not_both = self._vertex(Type.X, Phase.of(bit)), self._h_box(Amplitude())
                self._join(copy, differs)
                self._join(differs, not_both)
                self._join(not_both, chosen)
        return copies

    def _h_box(self, value: Amplitude) -> int:
        parts = summands(value)
        if len(parts) == 1 and abs(parts[0].weight) == 1 and not parts[0].monomial and value != 1:
            angle = parts[0].angle + int(parts[0].weight < 0)
            return self._vertex(Type.H_BOX, angle.reduced())
        if (label := label_json(value)) is not None:
            return self._vertex(Type.H_BOX, label=label, exact=value.exact)
        # An H-box of phase π and an H compute √2 times the AND of the other legs.
        vertex = self._vertex(Type.H_BOX, Phase.of(1))
        self._join(vertex, self._z_box(value), HADAMARD)
        self.power -= 1
        return vertex

    def _z_box(self, value: Amplitude) -> int:
        if (label := label_json(value)) is not None:
            return self._vertex(Type.Z_BOX, label=label, exact=value.exact)
        parts = summands(value)
        if len(parts) == 1:
            return self._product(parts[0])
        vertex = self._vertex(Type.Z)
        adder = self._w(vertex)
        for part in parts:
            self._join(adder, self._product(part))
        return vertex

    def _product(self, part: Summand) -> int:
        vertex = self._vertex(Type.Z, part.angle)
        for factor in (Phase.of(part.weight), Phase(((part.monomial, Fraction(1)),))):
            if factor != Phase.of(1):
                self._join(vertex, self._vertex(Type.Z_BOX, label=polynomial_label(factor)))
        return vertex

    def _x_state(self, bit: int) -> int:
        self.power -= 1
        return self._vertex(Type.X, Phase.of(bit))

    def _w(self, source: int) -> int:
        """The half of a W node that has the many legs."""
        first, second = self._vertex(Type.W_INPUT), self._vertex(Type.W_OUTPUT)
        self._join(source, first)
        self._join(first, second, W_LINK)
        return second

    def _vertex(
        self, kind: Type, phase: Phase | None = None, label: str | None = None, exact: bool = True
    ) -> int:
        vertex: dict[str, Any] = {"id": len(self.vertices), "t": int(kind), "pos": list(self.place)}
        if phase or (phase is not None and kind is Type.H_BOX):
            vertex["phase"] = phase_text(phase)
        if label is not None:
            vertex["data"] = {"label": label}
        if not exact or (phase is not None and not phase.exact):
            vertex.setdefault("data", {})[ROUNDED] = True
        self.vertices.append(vertex)
        return len(self.vertices) - 1

    def _join(self, source: int, target: int, kind: int = PLAIN) -> None:
        self.edges.append([source, target, kind])


def _w_links(diagram: Diagram) -> dict[Edge, Generator]:
    """The edges that join the two halves of a W node, each with the half that has two legs."""
    links: dict[Edge, Generator] = {}
    paired: set[int | None] = {None}
    for index, g in enumerate(diagram.generators):
        for edge in reversed(g.legs) if g.tensor == _NOT else ():
            other = diagram.top[edge] if edge in g.inputs else diagram.bottom[edge]
            if other is None or other == index or paired & {index, other}:
                continue
            if _ends(diagram, g).count(other) > 1:
                continue  # PyZX allows no other edge beside a W edge
            tensor = diagram.generators[other].tensor
            if tensor and len(tensor.entries) == tensor.legs and tensor == Tensor.w(tensor.legs):
                links[edge] = g
                paired |= {index, other}
    return links


def _ends(diagram: Diagram, g: Generator) -> list[int | None]:
    """The generators that the edges of `g` lead to, passing through an H, which is an edge."""
    ends = []
    for edges, far, side in ((g.inputs, diagram.top, 0), (g.outputs, diagram.bottom, 1)):
        for index in map(far.__getitem__, edges):
            beyond = None if index is None else diagram.generators[index]
            ends.append(far[beyond.legs[side]] if beyond and beyond.kind is Kind.H else index)
    return ends


def _places(diagram: Diagram) -> list[tuple[float, float]]:
    """The row and qubit of each generator. One without a position goes just after its sources."""
    reached = {edge: (0.0, float(qubit)) for qubit, edge in enumerate(diagram.inputs)}
    crowd: Counter[tuple[float, float]] = Counter()
    places = []
    for g in diagram.generators:
        sources = [reached[edge] for edge in g.inputs if edge in reached] or [(0.0, -1.0)]
        if g.position is not None:
            place = g.position[1], g.position[0]
        else:
            wanted = max(sources)[0] + 1, sources[0][1]
            place = wanted[0], wanted[1] + crowd[wanted] / 2
            crowd[wanted] += 1
        places.append(place)
        reached.update((edge, (place[0], place[1] + k)) for k, edge in enumerate(g.outputs))
    return places
