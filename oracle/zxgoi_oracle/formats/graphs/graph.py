"""Undirected ZX graphs, as other tools keep them, and the diagrams that they mean."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from enum import IntEnum
from typing import NamedTuple, NoReturn

from zxgoi.diagram import Diagram, FreshNames
from zxgoi.errors import InvalidInput
from zxgoi.generators import Generator, Kind, cap, cup, ground, h
from zxgoi.numbers.amplitude import ONE, Amplitude
from zxgoi.numbers.phase import Phase
from zxgoi.tensor import Tensor
from zxgoi.tokens import Edge
from zxgoi_oracle.formats.common import limits
from zxgoi_oracle.formats.common.json_tree import Node
from zxgoi_oracle.formats.common.numbers import turn

ZERO_PHASE = Phase()


class Type(IntEnum):
    """The numbers are PyZX's."""

    BOUNDARY = 0
    Z = 1
    X = 2
    H_BOX = 3
    W_INPUT = 4
    W_OUTPUT = 5
    Z_BOX = 6
    DUMMY = 99


TYPES = {int(kind): kind for kind in Type}
_SPIDERS = {Type.Z: Kind.Z, Type.X: Kind.X}


@dataclass(slots=True, eq=False)
class Vertex:
    key: str  # what the file calls it
    where: str  # its place in the file, for messages
    type: Type
    row: float = 0.0
    qubit: float = 0.0
    phase: Phase = ZERO_PHASE
    value: Amplitude | None = None  # of a box; it wins over the phase
    ground: bool = False
    hadamard: bool = False  # an H-box that stands for the unitary H
    name: str = field(init=False)

    def __post_init__(self) -> None:
        self.name = f"v{self.key}" if self.key.isdecimal() else self.key

    def mark_rounded(self) -> None:
        if self.value is None:
            self.phase = Phase(self.phase.terms, exact=False)
        else:
            self.value = self.value.rounded()

    def fail(self, cause: str) -> NoReturn:
        raise InvalidInput(f"{self.where}: {cause}")


class Link(NamedTuple):
    source: Vertex
    target: Vertex
    hadamard: bool = False

    def beyond(self, end: Vertex) -> Vertex:
        return self.target if self.source is end else self.source


@dataclass
class Graph:
    """`vertices` are in the order in which they should fire. The wire lists are as stored."""

    vertices: list[Vertex]
    links: list[Link]
    inputs: list[Vertex] = field(default_factory=list)
    outputs: list[Vertex] = field(default_factory=list)
    scalar: Amplitude = ONE

    def neighbours(self) -> dict[Vertex, list[Vertex]]:
        around: dict[Vertex, list[Vertex]] = {vertex: [] for vertex in self.vertices}
        for source, target, _ in self.links:
            around[source].append(target)
            around[target].append(source)
        return around

    def absorb_hadamards(self) -> None:
        """Turn each vertex that stands for H into a Hadamard edge."""
        links = dict(enumerate(self.links))
        incident: dict[Vertex, list[int]] = {v: [] for v in self.vertices if v.hadamard}
        for index, link in links.items():
            for end in (link.source, link.target):
                if end.hadamard:
                    incident[end].append(index)
        twins: dict[Vertex, Vertex] = {}
        for vertex, indices in incident.items():
            if (legs := len(indices) + vertex.ground) != 2 or vertex.ground:
                vertex.fail(f"a Hadamard gate has 2 edges and no ground, but this has {legs} legs")
            first, second = indices
            near, far = links[first].beyond(vertex), links[second].beyond(vertex)
            if first == second or links[first].hadamard or links[second].hadamard:
                # An edge holds one H, so this one goes between two plain spiders.
                vertex.type, vertex.phase, vertex.hadamard = Type.Z, ZERO_PHASE, False
                twins[vertex] = twin = replace(vertex, key=f"{vertex.key}'")
                links[second] = Link(twin, far, links[second].hadamard)
                links[-len(twins)] = Link(vertex, twin, True)
                continue
            links[first] = Link(near, far, True)
            del links[second]
            if far.hadamard:
                incident[far][incident[far].index(second)] = first
        kept = (w for v in self.vertices for w in (v, twins.get(v)) if w and not w.hadamard)
        self.vertices, self.links = list(kept), list(links.values())


def graph_to_diagram(graph: Graph) -> Diagram:
    """Edges run from earlier to later vertices. Each boundary must be in one of the wire lists."""
    graph.absorb_hadamards()
    inner = [v for v in graph.vertices if v.type not in (Type.BOUNDARY, Type.DUMMY)]
    wiring = _Wiring(graph, inner)
    for link in graph.links:
        if link.source.type is not Type.DUMMY and link.target.type is not Type.DUMMY:
            wiring.add(link)
        elif link.source.type is not link.target.type:
            note = link.source if link.source.type is Type.DUMMY else link.target
            note.fail("an annotation is joined to the diagram, and such an edge has no meaning")
    generators: list[Generator] = []
    for vertex in [*graph.inputs, *inner, *graph.outputs]:
        generators += wiring.before.get(vertex, ())
        if vertex.type is not Type.BOUNDARY:
            sink = [wiring.fresh(f"{vertex.name}-ground")] if vertex.ground else []
            above, below = wiring.above[vertex], wiring.below[vertex] + sink
            generators.append(_generator(vertex, tuple(above), tuple(below)))
            generators += map(ground, sink)
    inputs = [wiring.below[vertex][0] for vertex in graph.inputs]
    outputs = [wiring.above[vertex][0] for vertex in graph.outputs]
    return Diagram(inputs, outputs, generators, graph.scalar)


class _Wiring:
    """The edges above and below each vertex, and the Hs, cups and caps that come just before it."""

    def __init__(self, graph: Graph, inner: list[Vertex]) -> None:
        order = [*graph.inputs, *inner, *graph.outputs]
        self.rank = {vertex: rank for rank, vertex in enumerate(order)}
        self.inputs = {vertex: f"in{k}" for k, vertex in enumerate(graph.inputs)}
        self.outputs = {vertex: f"out{k}" for k, vertex in enumerate(graph.outputs)}
        self.above: dict[Vertex, list[Edge]] = {vertex: [] for vertex in order}
        self.below: dict[Vertex, list[Edge]] = {vertex: [] for vertex in order}
        self.before: dict[Vertex, list[Generator]] = {}
        self.fresh = FreshNames([*self.inputs.values(), *self.outputs.values()])
        self.parallel: dict[str, int] = {}

    def add(self, link: Link) -> None:
        early, late, hadamard = link
        if self.rank[early] > self.rank[late]:
            early, late = late, early
        between: list[Generator] = []
        top = self.inputs.get(early) or self.outputs.get(early) or self._name(early, late, hadamard)
        bottom = top
        if early in self.outputs:  # and so is `late`
            bottom = self.fresh(f"{top}.cap") if hadamard else self.outputs[late]
            between.append(cap(top, bottom))
        (self.above if early in self.outputs else self.below)[early].append(top)
        if hadamard:
            between.append(h(bottom, self.outputs.get(late) or self.fresh(f"{bottom}.h")))
            bottom = between[-1].outputs[0]
        if late in self.inputs:  # and so is `early`
            between.append(cup(bottom, self.inputs[late]))
            self.below[late].append(self.inputs[late])
        else:
            self.above[late].append(bottom)
        if between:
            self.before.setdefault(late, []).extend(between)

    def _name(self, early: Vertex, late: Vertex, hadamard: bool) -> Edge:
        if late in self.outputs and not hadamard:
            return self.outputs[late]
        name = f"{early.name}-{self.outputs.get(late) or late.name}"
        count = self.parallel[name] = self.parallel.get(name, 0) + 1
        return self.fresh(name if count == 1 else f"{name}#{count}")


def _generator(vertex: Vertex, above: tuple[Edge, ...], below: tuple[Edge, ...]) -> Generator:
    legs, position = len(above) + len(below), (vertex.qubit, vertex.row)
    if kind := _SPIDERS.get(vertex.type):
        return Generator(kind, above, below, vertex.phase, None, vertex.name, position)
    tensor = _tensor(vertex, legs)
    return Generator(Kind.BOX, above, below, ZERO_PHASE, tensor, vertex.name, position)


def _tensor(vertex: Vertex, legs: int) -> Tensor:
    if vertex.type is Type.H_BOX:
        if vertex.value is None:
            return Tensor.h_box(legs, Node(None, vertex.where).within(turn, vertex.phase))
        return Tensor.h_box(legs, vertex.value)
    if vertex.phase.reduced():
        vertex.fail(
            "a Z-box has no phase" if vertex.type is Type.Z_BOX else "a W node has no phase"
        )
    if vertex.type is Type.Z_BOX:
        return Tensor.z_box(legs, ONE if vertex.value is None else vertex.value)
    if legs > limits.MAX_W_LEGS:
        vertex.fail(f"too large: the limit is {limits.MAX_W_LEGS:,} edges at a W node")
    return Tensor.w(legs)
