"""The gates of a diagram that is drawn like a circuit, such as PyZX's graph of one.

Each wire is followed from its input. A spider on a wire gives a phase, an edge between the spiders
that two wires have reached gives a controlled gate, and a wire goes on from a spider that has one
edge left. This finds the circuit of any graph with a causal flow (Danos and Kashefi, 2006).
"""

from __future__ import annotations

import cmath
import math
from fractions import Fraction

from zxgoi.diagram import Diagram
from zxgoi.generators import SPIDERS, Generator, Kind
from zxgoi.numbers.amplitude import ONE, Amplitude
from zxgoi.numbers.phase import Phase
from zxgoi.tokens import Edge
from zxgoi_oracle.equivalence.cancelling.dilation import Dilation
from zxgoi_oracle.equivalence.cancelling.expansion import Unsupported
from zxgoi_oracle.equivalence.cancelling.words import word_of
from zxgoi_oracle.formats.circuits.gate_list import Step
from zxgoi_oracle.formats.circuits.operations import PI, ZERO, Body, Operation, Primitive, reduced

_FINEST = 1 << 20  # the largest denominator of an exact angle that is read off a number


def recovered(diagram: Diagram, side: str, rounding: float) -> Dilation | None:
    """A gate's `step` is the index of its generator. `rounding` is that of one rounded angle."""
    if diagram.dimensions or len(diagram.inputs) != len(diagram.outputs):
        return None
    try:
        return _Walk(diagram, rounding).dilation(side)
    except (Unsupported, OverflowError):
        return None


def angle_of(number: Amplitude) -> Phase:
    """The argument in units of π. That of an exact number is exact, and only a guess."""
    turns = Fraction(cmath.phase(complex(number)) / math.pi)
    if number.exact:
        return reduced(Phase.of(turns.limit_denominator(_FINEST)))
    return reduced(Phase(Phase.of(turns).terms, exact=False))


class _Walk:
    def __init__(self, diagram: Diagram, rounding: float) -> None:
        self.diagram, self.rounding = diagram, rounding
        self.steps: list[tuple[int, Step]] = []
        self.power = 0  # of √2, in the scalar
        self.seen: set[int] = set()
        self.reached: dict[int, int] = {}  # the wire of each spider that a wire stands at
        self.loose: dict[int, set[Edge]] = {}  # the edges of those spiders that are not yet gates
        self.arrived: dict[int, dict[Edge, tuple[int, Edge]]] = {}  # the spiders at a box's legs
        self.ready: list[int] = []  # the spiders that may have one edge left
        self.exits: dict[Edge, int] = {}
        self._bodies: dict[tuple[Primitive, Phase, int], Body] = {}

    def dilation(self, side: str) -> Dilation:
        diagram = self.diagram
        for wire, edge in enumerate(diagram.inputs):
            self._follow(wire, None, edge)
        for spider in self.ready:
            if len(self.loose.get(spider, ())) == 1:
                self._follow(self.reached.pop(spider), spider, self.loose.pop(spider).pop())
        if len(self.seen) < len(diagram.generators) or self.exits.keys() != {*diagram.outputs}:
            raise Unsupported
        scalar = diagram.scalar * Amplitude.sqrt2(self.power)
        self._add(-1, "phase", turn := angle_of(scalar))
        wires = [*range(len(diagram.inputs))]
        outputs = [self.exits[edge] for edge in diagram.outputs]
        size = scalar * Amplitude.exp_i_pi(-turn)
        return Dilation(word_of(self.steps, side), len(wires), wires, [*outputs], scalar=size)

    def _add(self, generator: int, kind: Primitive, angle: Phase, *wires: int) -> None:
        if (key := (kind, angle, len(wires))) not in self._bodies:
            operation = Operation(kind, reduced(angle), tuple(range(len(wires))))
            self._bodies[key] = Body([operation], (), 0.0 if angle.exact else self.rounding)
        self.steps.append((generator, Step("gate", wires, self._bodies[key])))

    def _far_end(self, start: int | None, edge: Edge) -> tuple[int | None, Edge, list[int], bool]:
        """Where an edge leads, past H, cups, caps and plain spiders with two legs.

        Returns the generator there, the last edge, the generators passed, and whether H was odd.
        """
        diagram, passed, odd = self.diagram, list[int](), False
        while True:
            top, bottom = diagram.top[edge], diagram.bottom[edge]
            end = bottom if top == start else top
            if end is None or not _is_on_edge(g := diagram.generators[end]):
                return end, edge, passed, odd
            passed.append(end)
            odd ^= g.kind is Kind.H
            start, edge = end, g.legs[g.legs[0] == edge]

    def _is_red(self, spider: int | None) -> bool:
        return spider is not None and self.diagram.generators[spider].kind is Kind.X

    def _follow(self, wire: int, start: int | None, edge: Edge) -> None:
        """Take a wire along an edge to the next spider. There it is in that spider's basis."""
        end, edge, passed, odd = self._far_end(start, edge)
        self.seen.update(passed)
        if odd ^ self._is_red(start) ^ self._is_red(end):
            self._add(
                next(k for k in (*passed, end, start) if k is not None), "hadamard", ZERO, wire
            )
        if end is None:
            self.exits[edge] = wire
            return
        g = self.diagram.generators[end]
        if end in self.seen or g.kind not in SPIDERS or len({*g.legs}) < len(g.legs):
            raise Unsupported
        self.seen.add(end)
        self.reached[end], self.loose[end] = wire, {*g.legs} - {edge}
        if g.phase:
            self._add(end, "phase", g.phase, wire)
        self.ready.append(end)
        self._connect(end)

    def _connect(self, spider: int) -> None:
        """Make gates of the edges to spiders that other wires stand at, and of complete boxes."""
        for edge in [e for e in self.diagram.generators[spider].legs if e in self.loose[spider]]:
            end, last, passed, odd = self._far_end(spider, edge)
            if end is None:
                continue
            odd ^= self._is_red(spider) ^ self._is_red(end)
            if end in self.reached:
                if not odd or end == spider:
                    raise Unsupported
                self.seen.update(passed)
                self.power -= 1
                self._gate(spider, PI, {spider: edge, end: last})
            elif (g := self.diagram.generators[end]).kind is Kind.BOX:
                if odd:
                    raise Unsupported
                self.seen.update(passed)
                (arrived := self.arrived.setdefault(end, {}))[last] = spider, edge
                if len(arrived) == len(g.legs):
                    self.seen.add(end)
                    if len(legs := dict(arrived[leg] for leg in g.legs)) < len(g.legs):
                        raise Unsupported
                    self._gate(end, _angle_of_box(g), legs)

    def _gate(self, generator: int, angle: Phase, legs: dict[int, Edge]) -> None:
        """A phase where the wires at all these spiders are 1."""
        for spider, edge in legs.items():
            self.loose[spider].remove(edge)
        self.ready += legs
        self._add(generator, "phase", angle, *(self.reached[spider] for spider in legs))


def _is_on_edge(g: Generator) -> bool:
    plain = g.kind in (Kind.H, Kind.CUP, Kind.CAP) or (g.kind in SPIDERS and not g.phase)
    return plain and len(g.legs) == 2 and g.legs[0] != g.legs[1]


def _angle_of_box(g: Generator) -> Phase:
    """Of an H-box whose value has modulus 1."""
    tensor = g.tensor
    if (
        not tensor
        or tensor.default != ONE
        or [k for k, _ in tensor.entries] != [(1,) * tensor.legs]
    ):
        raise Unsupported
    value = tensor.entries[0][1]
    root = Amplitude.exp_i_pi(angle := angle_of(value))
    if not (value == root if value.exact else abs(complex(value) - complex(root)) < 1e-15):
        raise Unsupported
    return angle
