"""A bound on a diagram's norm that holds for all values of its rounded angles, from a Pauli flow.

A graph-like diagram is a measurement pattern: a graph state in which each vertex that is no output
is measured and post-selected. If each measurement can be corrected, the pattern is a multiple of
an isometry, whatever the angles are (Browne, Kashefi, Mhalla and Perdrix, New J. Phys. 9, 2007).
The flow is found from the outputs backwards (Mhalla and Perdrix, ICALP 2008; Simmons, QPL 2021).
Where no vertex can be corrected, one is taken as a true post-selection, which costs a factor √2.
"""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from zxgoi.diagram import Diagram
from zxgoi.generators import Generator, Kind
from zxgoi.numbers.amplitude import Amplitude
from zxgoi.tokens import Edge
from zxgoi_checks.compare import log2_size
from zxgoi_oracle.engine.pathsum.angles import phase_box
from zxgoi_oracle.support.watching import checkpoint

_JOINING = (Kind.Z, Kind.CUP, Kind.CAP)


class Flow(NamedTuple):
    """The norm is at most 2^`log2_norm`, and is just that if the diagram is an `isometry`."""

    log2_norm: float
    isometry: bool
    exposed: int  # the rounded generators that act before a post-selection
    order: list[tuple[Edge | int, bool]]  # from the outputs back: a vertex, and if it is corrected


@dataclass(eq=False)
class _Vertex:
    """Green spiders that are fused, or one red spider."""

    name: Edge | int  # its first edge, or the index of the red or legless spider
    number: int
    neighbours: set[_Vertex] = field(default_factory=set)  # by Hadamard edges
    boxes: list[list[_Vertex]] = field(default_factory=list)  # the legs of each box that it is on
    angle: Fraction | None = Fraction(0)  # in units of π; None if it is rounded or a variable
    rounded: int = 0  # how many rounded generators it has
    is_input: bool = False

    @property
    def is_pauli(self) -> bool:
        return self.angle is not None and self.angle.denominator <= 2 and not self.boxes


def flow_of(diagram: Diagram) -> Flow:
    """The flow of a pure diagram on qubits."""
    graph = _Graph(diagram)
    search = _Search(graph.vertices)
    for edge in diagram.outputs:
        search.finish(graph.at[edge])
    order: list[tuple[Edge | int, bool]] = []
    exposed: int | None = None
    while search.waiting:
        checkpoint()
        correctable = search.correctable()
        if not correctable and exposed is None:
            exposed = sum(vertex.rounded for vertex in search.waiting)
        vertex = correctable or search.to_post_select()
        order.append((vertex.name, bool(correctable)))
        search.finish(vertex)
    inputs = sum(vertex.is_input for vertex in graph.vertices)
    post_selected = sum(not corrected for _, corrected in order)
    log2_norm = graph.log2_factor + (len(graph.vertices) - inputs + post_selected) / 2
    unitary = graph.phases_only and inputs == len(diagram.inputs)
    if not graph.phases_only:
        exposed = sum(vertex.rounded for vertex in graph.vertices)
    return Flow(log2_norm, unitary and not post_selected, exposed or 0, order)


def log2_bound(value: Amplitude) -> float:
    """log₂ of a bound on the modulus that holds for all values of the variables."""
    if any(not v.boolean for monomial, _ in value.terms for v, _ in monomial):
        return math.inf
    sizes = [log2_size([Amplitude([term])]) for term in value.terms.items()]
    largest = max(sizes, default=-math.inf)
    return largest + math.log2(sum(2 ** (size - largest) for size in sizes) or 1)


def has_constant_modulus(value: Amplitude) -> bool:
    return not value.variables or not (value * value.conjugate()).variables


class _Graph:
    """A diagram as 2^`log2_factor` times a sum over one bit for each vertex."""

    def __init__(self, diagram: Diagram) -> None:
        self.vertices: list[_Vertex] = []
        self.at: dict[Edge, _Vertex] = {}
        self.log2_factor = 0.0
        self.phases_only = True  # whether the scalar and each box have a constant modulus
        self._multiply(diagram.scalar)
        self._fuse(diagram)
        for edge in diagram.inputs:
            self.at[edge].is_input = True
        for index, generator in enumerate(diagram.generators):
            self._add(index, generator)

    def _new(self, name: Edge | int) -> _Vertex:
        self.vertices.append(_Vertex(name, len(self.vertices)))
        return self.vertices[-1]

    def _fuse(self, diagram: Diagram) -> None:
        """Give one vertex to the edges that green spiders, cups and caps join."""
        joining = {k for k, g in enumerate(diagram.generators) if g.kind in _JOINING}
        for first in diagram.edges:
            if first in self.at:
                continue
            vertex, edges = self._new(first), [first]
            for edge in edges:
                self.at[edge] = vertex
                for end in joining & {diagram.top[edge], diagram.bottom[edge]}:
                    joining.remove(end)
                    edges += diagram.generators[end].legs

    def _add(self, index: int, generator: Generator) -> None:
        legs = [self.at[edge] for edge in generator.legs]
        if tensor := generator.tensor:
            if phase_box(tensor) is None:  # a diagonal map, whose norm is its largest entry
                self.phases_only = False
                self.log2_factor += max(map(log2_bound, tensor.values))
            else:
                self._multiply(tensor.default)
            for leg in legs:
                leg.boxes.append(legs)
                leg.rounded += not all(value.exact for value in tensor.values)
        elif generator.kind is Kind.H:
            self._link(*legs)
        elif generator.kind in (Kind.Z, Kind.X):
            vertex = legs[0] if generator.kind is Kind.Z and legs else self._new(index)
            for leg in legs if generator.kind is Kind.X else ():
                self._link(vertex, leg)
            phase = generator.phase
            vertex.rounded += not phase.exact
            fixed = vertex.angle is not None and phase.exact and not phase.variables
            vertex.angle = (vertex.angle or 0) + phase.constant if fixed else None

    def _link(self, one: _Vertex, other: _Vertex) -> None:
        """Add a Hadamard edge. Two cancel, and a loop is a phase π, which no flow depends on."""
        self.log2_factor -= 0.5
        if one is not other:
            one.neighbours ^= {other}
            other.neighbours ^= {one}

    def _multiply(self, value: Amplitude) -> None:
        constant = has_constant_modulus(value)
        self.phases_only &= constant
        square = value * value.conjugate()
        self.log2_factor += log2_size([square]) / 2 if constant else log2_bound(value)


class _Search:
    """The stabilisers that a correction may use, cut down to the vertices that still wait.

    X on a vertex equals Z on its neighbours. So each usable vertex gives a set of neighbours, and
    a vertex can be corrected when some sum of those sets is that vertex alone. The sets are kept
    in reduced echelon form, where such a sum shows as a row with one member.
    """

    def __init__(self, vertices: list[_Vertex]) -> None:
        self.waiting = dict.fromkeys(vertices)
        self._rows: dict[_Vertex, set[_Vertex]] = {}  # by pivot
        self._rows_with: dict[_Vertex, set[_Vertex]] = defaultdict(set)  # the pivots of such rows
        self._alone: list[_Vertex] = []
        self._paulis = [vertex for vertex in vertices if vertex.is_pauli and not vertex.is_input]

    def correctable(self) -> _Vertex | None:
        # X does not disturb a Pauli measurement. Most flows do without that, and it is slower.
        while not self._alone and self._paulis:
            if (vertex := self._paulis.pop()) in self.waiting:
                measures_y = vertex.angle is not None and vertex.angle.denominator == 2
                self._insert(vertex.neighbours | {vertex} if measures_y else vertex.neighbours)
        return self._alone[-1] if self._alone else None

    def to_post_select(self) -> _Vertex:
        """A vertex that stands in the way of few others."""
        if not self._rows:
            return next(reversed(self.waiting))
        shortest = min(self._rows.values(), key=len)
        return max(shortest, key=lambda vertex: vertex.number)

    def finish(self, vertex: _Vertex) -> None:
        """Take a vertex as measured later than all that wait, so that it can correct them."""
        if vertex not in self.waiting:
            return
        self._insert({vertex})
        self._alone.remove(vertex)
        del self._rows[vertex], self._rows_with[vertex], self.waiting[vertex]
        # X does not commute with a box, so a leg is usable only once the whole box is later.
        for freed in dict.fromkeys([vertex, *(leg for box in vertex.boxes for leg in box)]):
            legs = (leg for box in [[freed], *freed.boxes] for leg in box)
            if not freed.is_input and not any(leg in self.waiting for leg in legs):
                self._insert(freed.neighbours)

    def _insert(self, vertices: set[_Vertex]) -> None:
        row = {vertex for vertex in vertices if vertex in self.waiting}
        for pivot in [vertex for vertex in row if vertex in self._rows]:
            row ^= self._rows[pivot]
        if not row:
            return
        pivot = min(row, key=lambda vertex: (len(self._rows_with[vertex]), -vertex.number))
        self._rows[pivot] = set()
        for other in sorted({pivot, *self._rows_with[pivot]}, key=lambda vertex: vertex.number):
            self._rows[other] ^= row
            for vertex in row:
                self._rows_with[vertex] ^= {other}
            if len(self._rows[other]) == 1:
                self._alone.append(other)
