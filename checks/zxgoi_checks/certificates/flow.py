"""The norm of a diagram for all values of some angles, from a Pauli flow that is given.

A pure diagram is a graph state in which each vertex that is no output is measured and
post-selected (Browne, Kashefi, Mhalla and Perdrix, New J. Phys. 9, 2007). If some stabiliser flips
one measurement and disturbs no earlier one, that outcome has the probability 1/2 on every input.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import networkx as nx

from zxgoi.diagram import Diagram
from zxgoi.generators import Kind, x
from zxgoi.numbers.amplitude import Amplitude
from zxgoi.tensor import Tensor
from zxgoi.tokens import Edge
from zxgoi_checks.certificates.claims import Wrong
from zxgoi_checks.certificates.intervals import Interval, iv
from zxgoi_checks.certificates.moduli import angle_gap, gap, largest, literal_amplitude, modulus
from zxgoi_checks.purification import purified

Vertex = Edge | int  # one of its edges, or the index of a spider that has a vertex to itself


class Norms(NamedTuple):
    """Of a diagram and its twin: both norms lie between `floor` and `ceiling`, and the two maps are
    at most `moved` apart.
    """

    floor: Interval
    ceiling: Interval
    moved: Interval

    def doubled(self) -> Norms:
        """The same for the mixed maps that the diagrams purify, in the diamond norm."""
        return Norms(self.floor**2, self.ceiling**2, 2 * self.ceiling * self.moved)


def with_ends(
    diagram: Diagram, inputs: Sequence[int | None], outputs: Sequence[int | None]
) -> Diagram:
    """The purified diagram, with a red spider before its generators for each input that is fixed,
    and one after them for each such output.
    """
    pure = purified(diagram)
    top, bottom = (
        {edge: bit for edge, bit in zip(edges, bits, strict=True) if bit is not None}
        for edges, bits in ((diagram.inputs, inputs), (diagram.outputs, outputs))
    )
    states = [x((), edge, bit) for edge, bit in top.items()]
    effects = [x(edge, (), bit) for edge, bit in bottom.items()]
    generators = [*states, *pure.generators, *effects]
    scalar = literal_amplitude(pure.scalar) * Amplitude.sqrt2(-len(top) - len(bottom))
    open_inputs = [edge for edge in pure.inputs if edge not in top]
    return Diagram(open_inputs, [e for e in pure.outputs if e not in bottom], generators, scalar)


def require_same_shape(old: Diagram, new: Diagram) -> None:
    def shape(d: Diagram) -> object:
        return d.inputs, d.outputs, [(g.kind, g.inputs, g.outputs) for g in d.generators]

    if old.dimensions or new.dimensions:
        raise Wrong("a flow is for diagrams on qubits")
    if shape(old) != shape(new):
        raise Wrong("the diagrams have not the same generators and edges")


def norms_of(old: Diagram, new: Diagram, order: Sequence[Vertex]) -> Norms:
    """For pure diagrams of one shape. `order` has the measured vertices, from the last back."""
    graph = _Graph(old, new)
    outputs = list(dict.fromkeys(graph.at[edge] for edge in old.outputs))
    if unknown := [name for name in order if name not in graph.at]:
        raise Wrong(f"{unknown[0]!r} names no vertex")
    vertices = [*outputs, *(graph.at[name] for name in order)]
    if not len(vertices) == len(set(vertices)) == len(set(graph.at.values())):
        raise Wrong("the order has not each measured vertex once")
    inputs = {graph.at[edge] for edge in old.inputs}
    post_selected = _uncorrected(graph, vertices, len(outputs), inputs)
    root2 = len(vertices) - len(inputs) + post_selected - graph.hadamards
    ceiling = (graph.factor * iv.sqrt(2) ** root2).b
    isometry = not post_selected and len(inputs) == len(old.inputs)
    # Without post-selection, and with entries of one modulus, the norm is the ceiling itself.
    least = graph.least_factor * iv.sqrt(2) ** root2 if isometry else iv.zero
    return Norms(least.a, ceiling, (graph.shift * ceiling).b)


class _Graph:
    """A sum over one bit for each vertex, with a sign for each edge and a diagonal for each box."""

    def __init__(self, old: Diagram, new: Diagram) -> None:
        joined = nx.utils.UnionFind()
        for g in old.generators:
            if g.kind in (Kind.Z, Kind.CUP, Kind.CAP):
                joined.union(*g.legs)
        self.at: dict[Vertex, Vertex] = {edge: joined[edge] for edge in old.edges}
        self.neighbours = defaultdict[Vertex, set[Vertex]](set)
        self.angles = defaultdict[Vertex, Fraction](Fraction)
        self.free = set[Vertex]()  # those whose angles move or vary
        self.boxes: list[list[Vertex]] = []
        self.hadamards = 0
        self.factor = self.least_factor = iv.one  # the products of the largest and least moduli
        self.shift = iv.zero  # the sum of all changes, each as a share of the largest modulus
        self._multiply([(old.scalar, new.scalar)])
        for index, (g, h) in enumerate(zip(old.generators, new.generators, strict=True)):
            legs = [self.at[edge] for edge in g.legs]
            if g.tensor and h.tensor:
                self.boxes.append(legs)
                self._multiply(_entries(g.tensor, h.tensor))
            elif g.kind is Kind.H:
                self._link(*legs)
            elif g.kind in (Kind.Z, Kind.X):
                own = legs[0] if g.kind is Kind.Z and legs else self.at.setdefault(index, index)
                for leg in legs if g.kind is Kind.X else ():
                    self._link(own, leg)
                self.angles[own] += g.phase.constant
                if g.phase.terms != h.phase.terms:
                    self.shift += angle_gap(g.phase, h.phase)
                if g.phase.terms != h.phase.terms or g.phase.variables:
                    self.free.add(own)

    def _link(self, one: Vertex, other: Vertex) -> None:
        """Two Hadamard edges cancel. A loop adds π to the angle, which changes no flow."""
        self.hadamards += 1
        if one != other:
            self.neighbours[one] ^= {other}
            self.neighbours[other] ^= {one}

    def _multiply(self, pairs: list[tuple[Amplitude, Amplitude]]) -> None:
        moduli = [modulus(value) for pair in pairs for value in pair]
        self.factor *= (most := largest(*moduli))
        self.least_factor *= min(bound.a for bound in moduli)
        if changed := [gap(*pair) for pair in pairs if pair[0] != pair[1]]:
            self.shift += largest(*changed) / most


def _entries(old: Tensor, new: Tensor) -> list[tuple[Amplitude, Amplitude]]:
    listed = {index for index, _ in old.entries + new.entries}
    pairs = [(old[index], new[index]) for index in listed]
    return pairs + [(old.default, new.default)] * (len(listed) < 1 << old.legs)


def _uncorrected(graph: _Graph, vertices: list[Vertex], outputs: int, inputs: set[Vertex]) -> int:
    """Count the measured vertices that no stabiliser corrects.

    X on a vertex that is no input, with Z on its neighbours, is a stabiliser. Its row has a bit for
    each measurement that it flips. A sum of rows corrects the vertex of its highest bit.
    """
    place = {vertex: k for k, vertex in enumerate(vertices)}
    # X does not commute with a box, so it may be used only once all legs of its boxes are later.
    usable_after = dict(place)
    for legs in graph.boxes:
        for leg in legs:
            usable_after[leg] = max(usable_after[leg], *(place[other] for other in legs))
    boxed = {leg for legs in graph.boxes for leg in legs}
    rows = defaultdict[int, list[set[Vertex]]](list)  # by the first place at which they may be used
    for vertex in (vertex for vertex in vertices if vertex not in inputs):
        flips, quarters = graph.neighbours[vertex], 2 * graph.angles[vertex]
        if quarters.denominator == 1 and vertex not in graph.free and vertex not in boxed:
            rows[0].append(flips | {vertex} if quarters % 2 else flips)  # X flips a Y measurement
        else:
            rows[usable_after[vertex] + 1].append(flips)
    echelon: dict[int, int] = {}  # by the highest bit
    uncorrected = 0
    for k in range(len(vertices)):
        for flips in rows.pop(k, ()):
            row = sum(1 << place[vertex] for vertex in flips)
            while (top := row.bit_length() - 1) >= k and top in echelon:
                row ^= echelon[top]
            if top >= k:
                echelon[top] = row
        uncorrected += echelon.pop(k, None) is None and k >= outputs
    return uncorrected
