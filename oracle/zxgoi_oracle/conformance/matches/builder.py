"""The builder in which a pattern draws a rule's left side, and which adds the surroundings."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from fractions import Fraction
from itertools import combinations
from math import gcd
from random import Random

from zxgoi.notation import parse_amplitude
from zxgoi.numbers.amplitude import Amplitude
from zxgoi.numbers.phase import Phase
from zxgoi_oracle.formats.graphs.graph import Type
from zxgoi_oracle.formats.pyzx.open_graph import BOUNDARY, Edge, Node, OpenGraph, edge
from zxgoi_oracle.formats.pyzx.version2 import HADAMARD, PLAIN, W_LINK

MOST_NEIGHBOURS = 8
MOST_WIRES = 6  # of the surroundings; a pattern may open more of its own

# Doubles hold each of these exactly, so a tool that keeps labels as doubles gets the same map.
_LABELS = tuple(map(parse_amplitude, ("-1", "2", "i", "1/2", "1+i", "1", "-3/2", "0")))
_DENOMINATORS = (4, 4, 4, 4, 4, 8, 8, 8, 3, 3, 6, 5, 16, 1024)


class Numbers:
    """Draws phases and labels. Whatever is drawn first, or is 0, is the simplest choice.

    That lets Hypothesis shrink a graph when `choices` is one of its `Random` objects.
    """

    def __init__(self, choices: Random, features: Collection[str]) -> None:
        self.choices, self.features = choices, features
        self._angle = self._new_angle()

    def chance(self, percent: int) -> bool:
        return self.choices.randrange(100) >= 100 - percent

    def size(self, least: int, most: int = MOST_NEIGHBOURS) -> int:
        """Draw a number of legs or parts: usually near `least`, and at times up to `most`."""
        return self.choices.randint(least, most if self.chance(35) else min(least + 2, most))

    def pauli(self) -> Phase:
        """Draw 0 or π, which may depend on Boolean variables."""
        phase = Phase.of(self.choices.randrange(2))
        while "booleans" in self.features and self.chance(35):
            boolean = Phase.variable(self.choices.choice("pq"), boolean=True)
            phase = phase if boolean.variables <= phase.variables else phase + boolean
        return phase

    def proper_clifford(self) -> Phase:
        return self.pauli() + Fraction(1, 2)

    def non_clifford(self) -> Phase:
        """Rules hinge on phases that are equal, opposite or π apart, so one angle often recurs."""
        angle = self._new_angle() if self.chance(65) else self._angle
        return (self.choices.choice((angle, -angle)) + self.choices.randrange(2)).reduced()

    def phase(self) -> Phase:
        draws = (self.pauli, self.proper_clifford, self.non_clifford, self.non_clifford)
        return self.choices.choice(draws)()

    def label(self) -> Amplitude:
        return self.choices.choice(_LABELS)

    def edge_kind(self) -> int:
        return self.choices.choice((PLAIN, HADAMARD))

    def colour(self) -> Type:
        return self.choices.choice((Type.Z, Type.X))

    def _new_angle(self) -> Phase:
        bottom = self.choices.choice(_DENOMINATORS)
        tops = [top for top in range(1, min(2 * bottom, 32)) if gcd(top, bottom) == 1]
        phase = Phase.of(Fraction(self.choices.choice(tops), bottom))
        if "variables" in self.features and self.chance(40):
            return Phase.variable(self.choices.choice("ab")) + (phase if self.chance(30) else 0)
        return phase


class Builder(Numbers):
    """Collects a graph. The *context* is the Z spiders through which a pattern meets the rest.

    Nearly every context spider has an open wire. The map then depends on each of them, and is
    seldom 0, which would hide any fault.
    """

    def __init__(self, choices: Random, features: Collection[str]) -> None:
        super().__init__(choices, features)
        self.nodes: list[Node] = []
        self.edges: list[Edge] = []
        self.context: list[int] = []

    def add(self, node: Node, neighbours: Iterable[int] = (), kind: int = PLAIN) -> int:
        self.nodes.append(node._replace(phase=node.phase.reduced()))
        for other in neighbours:
            self.join(other, len(self.nodes) - 1, kind)
        return len(self.nodes) - 1

    def spider(
        self, colour: Type, phase: Phase | int, neighbours: Iterable[int] = (), kind: int = PLAIN
    ) -> int:
        return self.add(Node(colour, Phase.of(phase)), neighbours, kind)

    def graph_like(self, phase: Phase | int, neighbours: Iterable[int] = ()) -> int:
        """Add a Z spider with Hadamard edges."""
        return self.spider(Type.Z, phase, neighbours, HADAMARD)

    def h_box(self, neighbours: Iterable[int] = ()) -> int:
        """Add an H-box with any phase or label."""
        if self.chance(25):
            return self.add(Node(Type.H_BOX, label=self.label()), neighbours)
        return self.add(Node(Type.H_BOX, self.phase()), neighbours)

    def standard_h_box(self, neighbours: Iterable[int] = ()) -> int:
        """Add an H-box of the value -1, which is the phase π."""
        if self.chance(15):
            return self.add(Node(Type.H_BOX, label=Amplitude.of(-1)), neighbours)
        return self.add(Node(Type.H_BOX, Phase.of(1)), neighbours)

    def w_node(self) -> tuple[int, int]:
        """Add a W node, and return its half with one leg and its half with many."""
        single = self.add(Node(Type.W_INPUT))
        return single, self.add(Node(Type.W_OUTPUT), [single], W_LINK)

    def join(self, one: int, other: int, kind: int = PLAIN) -> None:
        self.edges.append(edge(one, other, kind))

    def open_wire(self, v: int) -> None:
        self.add(BOUNDARY, [v], HADAMARD if self.chance(20) else PLAIN)

    def some(self, count: int, avoiding: Collection[int] = ()) -> list[int]:
        """Draw distinct context spiders. Some are new, and the others are shared."""
        chosen: list[int] = []
        for _ in range(count):
            free = [v for v in self.context if v not in chosen and v not in avoiding]
            if free and (len(self.context) >= MOST_NEIGHBOURS or self.chance(50)):
                chosen.append(self.choices.choice(free))
            else:
                self.context.append(self.spider(Type.Z, self.phase()))
                chosen.append(self.context[-1])
        return chosen

    def legs(self, v: int, count: int) -> None:
        """Give the vertex edges of either kind, to boundaries and to spiders of either colour."""
        all_plain = self.chance(40)
        for other in self.some(count, [a + b - v for a, b, _ in self.edges if v in (a, b)]):
            if self.chance(20) and not any(other in e[:2] for e in self.edges):
                self.context.remove(other)
                self.nodes[other] = BOUNDARY
            elif self.chance(20):
                other = self.spider(Type.X, self.phase(), [other], self.edge_kind())
            self.join(v, other, PLAIN if all_plain else self.edge_kind())

    def finished(self) -> OpenGraph:
        """Join the context spiders to each other and to the boundary, and number all at random."""
        density = self.choices.choice((0, 15, 50))
        joined = {e[:2] for e in self.edges}
        for one, other in combinations(self.context, 2):
            if density and (one, other) not in joined and self.chance(density):
                self.join(one, other, PLAIN if self.chance(5) else HADAMARD)
        for k, v in enumerate(self.context):
            if k == 0 or (k < MOST_WIRES and not self.chance(10)):
                self.open_wire(v)
            elif self.chance(70):  # otherwise its own phase keeps it from cancelling
                self.graph_like(self.non_clifford(), [v, self.choices.choice(self.context[:k])])
        boundaries = [v for v, node in enumerate(self.nodes) if node == BOUNDARY]
        cut = self.choices.randint(0, len(boundaries))
        graph = OpenGraph(
            dict(enumerate(self.nodes)),
            tuple(self.edges),
            tuple(boundaries[:cut]),
            tuple(boundaries[cut:]),
            multigraph="multigraph" in self.features,
        )
        order = list(graph.nodes)
        return graph.renumbered(
            self.choices.sample(order, len(order)) if self.chance(60) else order
        )
