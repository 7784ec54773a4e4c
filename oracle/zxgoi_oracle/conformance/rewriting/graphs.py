"""Random graphs of any width, in which the left sides of several rules overlap.

`matches` builds one left side at a time, and many more of them. The released fixed cases are drawn
from this module, so what it draws from a seed must not change.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from itertools import count, product
from random import Random
from typing import NamedTuple

from zxgoi.diagram import Diagram
from zxgoi.generators import SPIDERS, Generator, Kind, h
from zxgoi.numbers.phase import Phase
from zxgoi.tokens import Edge
from zxgoi_oracle.conformance.rewriting.circuit_patterns import few_angles

INPUT, OUTPUT = -1, -2  # in place of a spider, at the end of a link


class Spider(NamedTuple):
    number: int
    kind: Kind
    phase: Fraction


class Link(NamedTuple):
    top: int
    bottom: int
    hadamard: bool


class Graph(NamedTuple):
    """A link to a spider that is not listed is left out, so that spiders can simply be dropped."""

    spiders: tuple[Spider, ...]
    links: tuple[Link, ...]

    def diagram(self) -> Diagram:
        ends = [INPUT, OUTPUT, *(spider.number for spider in self.spiders)]
        leaving: dict[int, list[Edge]] = {end: [] for end in ends}
        entering: dict[int, list[Edge]] = {end: [] for end in ends}
        names, gates = (f"e{k}" for k in count(1)), []
        for top, bottom, hadamard in self.links:
            if top in leaving and bottom in entering:
                leaving[top].append(edge := next(names))
                if hadamard:
                    gates.append(h(edge, edge := next(names)))
                entering[bottom].append(edge)
        spiders = (
            Generator(kind, tuple(entering[k]), tuple(leaving[k]), Phase.of(phase))
            for k, kind, phase in self.spiders
        )
        return Diagram(leaving[INPUT], entering[OUTPUT], [*spiders, *gates])


class _Patterns:
    """Each pattern adds green spiders, and joins them to some that are there."""

    def __init__(self, choices: Random) -> None:
        self.choices, self.angles = choices, few_angles(choices)
        self.spiders: list[Spider] = []
        self.links: list[Link] = []
        self.near: list[int] = []  # those that the next pattern may be joined to
        self.spare_wires = 0  # open wires that the patterns' own spiders may get

    def add(self, phase: Fraction, neighbours: Iterable[int] = (), hadamard: bool = True) -> int:
        """Now and then with another phase or kind of edge, or an open wire, for a near miss."""
        phase = self.angle() if self.choices.random() < 0.06 else phase
        self.spiders.append(Spider(new := len(self.spiders), Kind.Z, phase % 2))
        self.links += (Link(k, new, hadamard ^ (self.choices.random() < 0.04)) for k in neighbours)
        if self.spare_wires and self.choices.random() < 0.1:
            self.spare_wires -= 1
            self.open_wire(new)
        return new

    def open_wire(self, k: int) -> None:
        hadamard, is_input = self.choices.random() < 0.2, self.choices.random() < 0.5
        self.links.append(Link(INPUT, k, hadamard) if is_input else Link(k, OUTPUT, hadamard))

    def some(self, fewest: int = 1, most: int = 4) -> list[int]:
        size = min(len(self.near), self.choices.randint(fewest, most))
        return self.choices.sample(self.near, size)

    def angle(self) -> Fraction:
        return self.choices.choice(self.angles)

    def pauli(self) -> Fraction:
        return Fraction(self.choices.randrange(2))

    def fusion(self) -> None:
        first = self.add(self.angle(), self.some(1, 2), hadamard=False)
        self.add(self.angle(), [first, *self.some(0, 1)], hadamard=False)

    def identity(self) -> None:
        first = self.add(self.pauli(), self.some(1, 1), self.choices.random() < 0.7)
        self.add(Fraction(0), [first, *self.some(1, 1)], self.choices.random() < 0.7)

    def complementation(self) -> None:
        self.near.append(self.add(self.pauli() + Fraction(1, 2), self.some(1, 5)))

    def pivot(self) -> None:
        first = self.add(self.pauli(), self.some())
        second = self.add(self.choices.choice((self.pauli(), self.angle())), [first, *self.some()])
        self.near += self.choices.choice(([], [first], [first, second]))

    def gadgets(self) -> None:
        targets = self.some()
        for _ in range(self.choices.randint(1, 3)):
            self.add(self.angle(), [self.add(self.pauli(), targets)])

    def copy(self) -> None:
        self.add(self.pauli(), [self.add(self.angle(), self.some())])

    def supplementarity(self) -> None:
        neighbours, angle = self.some(1, 3), self.angle()
        first = self.add(angle, neighbours)
        angle = self.choices.choice((angle, -angle)) + self.pauli()
        self.add(angle, neighbours + [first] * self.choices.randrange(2))

    def hopf(self) -> None:
        self.near.append(self.add(self.angle(), self.some(1, 2) * self.choices.randint(2, 3)))

    def loop(self) -> None:
        spider = self.add(self.angle(), self.some(1, 2))
        self.links.append(Link(spider, spider, self.choices.random() < 0.6))

    def bialgebra(self) -> None:
        sides = [[self.add(Fraction(0), self.some(1, 1)) for _ in range(2)] for _ in range(2)]
        self.links += (Link(top, bottom, True) for top, bottom in product(*sides))

    def scalar(self) -> None:
        last = self.add(self.angle())
        for _ in range(self.choices.randrange(3)):
            last = self.add(self.angle(), [last], self.choices.random() < 0.7)


PATTERNS: dict[str, Callable[[_Patterns], None]] = {
    pattern.__name__: pattern
    for pattern in (
        *(_Patterns.fusion, _Patterns.identity, _Patterns.complementation, _Patterns.pivot),
        *(_Patterns.gadgets, _Patterns.copy, _Patterns.supplementarity, _Patterns.hopf),
        *(_Patterns.loop, _Patterns.bialgebra, _Patterns.scalar),
    )
}


def random_graph(choices: Random, wires: int, pieces: int, pattern: str | None = None) -> Graph:
    """So many pieces, each of that pattern or else of any, among spiders with an open wire.

    Those keep most maps from being 0, which would hide every fault but one.
    """
    patterns, spare = _Patterns(choices), choices.randint(0, min(wires // 2, 3))
    for _ in range(anchors := max(wires - spare, 2)):
        patterns.add(patterns.angle())
    for k in range(wires - spare):
        patterns.open_wire(k)
    patterns.spare_wires = spare
    kinds: Sequence[str] = [pattern] if pattern else [*PATTERNS, *["complementation", "pivot"] * 2]
    for piece in range(pieces):
        if piece % 4 == 0:  # a few at a time lie close together
            start = choices.randrange(max(1, anchors - 4))
            patterns.near = list(range(start, min(anchors, start + 5)))
        PATTERNS[choices.choice(kinds)](patterns)
        if choices.random() < 0.4 and len(pair := patterns.some(2, 2)) == 2:
            patterns.links.append(Link(pair[0], pair[1], True))
    for _ in range(patterns.spare_wires):
        patterns.open_wire(choices.randrange(len(patterns.spiders)))
    graph = Graph(tuple(patterns.spiders), tuple(patterns.links))
    return _recoloured(graph, choices) if choices.random() < 0.4 else graph


def _recoloured(graph: Graph, choices: Random) -> Graph:
    """The same map, with red spiders. A red one has an H more on each leg."""
    spiders = tuple(spider._replace(kind=choices.choice(SPIDERS)) for spider in graph.spiders)
    red = {spider.number for spider in spiders if spider.kind is Kind.X}
    links = (Link(a, b, hadamard ^ (a in red) ^ (b in red)) for a, b, hadamard in graph.links)
    return Graph(spiders, tuple(links))
