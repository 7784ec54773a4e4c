"""From an order of the engine's spiders to one of the reference's generators."""

from __future__ import annotations

import heapq
from collections.abc import Container, Mapping

from zxgoi.diagram import Diagram
from zxgoi.generators import Generator, Kind
from zxgoi.tokens import Edge, Term


def splits(generator: Generator) -> bool:
    """Whether the generator can make new terms. The others only copy the bit that enters."""
    return generator.kind in (Kind.H, Kind.BOX)


class FiringOrder:
    """Turns an order of spiders into an order of all the generators, as `order`.

    A *spider* here is all the edges that carry one bit, with the generators that copy it. Between
    spiders lie *gates*: H's and boxes. The generators that make no new term fire first. When there
    is none, the tokens enter the spider of least rank that they face.
    """

    def __init__(
        self,
        diagram: Diagram,
        start: Term,
        spider_of: dict[Edge, int],
        parities: Container[int],
        ranks: Mapping[int, int],
    ) -> None:
        self.order: list[int] = []
        self._diagram, self._spider_of = diagram, spider_of
        self._parities, self._ranks = parities, ranks
        generators = self._diagram.generators
        self._gates: dict[int, list[int]] = {spider: [] for spider in spider_of.values()}
        self._unknown: dict[int, int] = {}  # by gate: its legs at spiders not yet entered
        for number, g in enumerate(generators):
            if splits(g):
                self._unknown[number] = len(g.legs)
                for edge in g.legs:
                    self._gates[spider_of[edge]].append(number)
        self._unfaced = {spider: len(gates) for spider, gates in self._gates.items()}
        self._unfired = dict(self._unfaced)
        self._fired: set[int] = set()
        self._copiers: dict[int, list[int]] = {}  # of each spider entered, nearest first
        self._feeder: dict[Edge, tuple[int, Edge]] = {}  # who sends a token there, and from where
        self._closed: list[int] = []  # gates with a token for every leg
        self._free: list[int] = []  # spiders to enter at no cost
        self._faced: list[tuple[float, int]] = []
        self._sent: set[int] = set()  # spiders that got their bit from a parity
        self._door: dict[int, int] = {}  # a gate by which to enter each faced spider
        for token in start:
            self._enter(token.edge)
        self._walk()

    def _walk(self) -> None:
        while self._closed or self._free or self._faced:
            if self._closed:
                self._fire(self._closed.pop())
                continue
            spider = self._free.pop() if self._free else heapq.heappop(self._faced)[1]
            if spider not in self._copiers:
                self._fire(self._door[spider])

    def _fire(self, gate: int) -> None:
        if gate in self._fired:
            return
        legs = self._diagram.generators[gate].legs
        for edge in legs:
            spider = self._spider_of[edge]
            self._unfired[spider] -= 1
            self._fetch(edge)
            if not self._unfired[spider]:  # a token left behind would keep terms apart
                self._append(self._copiers.get(spider, []))
        self._append([gate])
        for edge in legs:
            self._enter(edge)

    def _fetch(self, edge: Edge) -> None:
        """Bring a token to the edge. Bits are copied late, as each token slows every step."""
        way = []
        while edge in self._feeder:
            copier, edge = self._feeder.pop(edge)
            way.append(copier)
        self._append(way[::-1])

    def _append(self, numbers: list[int]) -> None:
        self.order += (number for number in numbers if number not in self._fired)
        self._fired.update(numbers)

    def _enter(self, first: Edge) -> None:
        spider = self._spider_of[first]
        if spider in self._copiers:
            return
        self._copiers[spider] = self._spread(first)
        if not self._unfired[spider]:
            self._append(self._copiers[spider])
        passing = spider in self._parities and self._unfaced[spider] == 1
        passing &= spider not in self._sent
        for gate in reversed(self._gates[spider]):
            self._unknown[gate] -= 1
            if not self._unknown[gate]:
                self._closed.append(gate)
            elif gate not in self._fired:
                self._face(gate, passing)

    def _face(self, gate: int, passing: bool) -> None:
        """Note the spiders beyond a gate. If `passing`, a parity determines their bit."""
        g = self._diagram.generators[gate]
        for spider in map(self._spider_of.__getitem__, g.legs):
            if spider in self._copiers:
                continue
            if spider not in self._door:
                heapq.heappush(self._faced, (self._ranks[spider], spider))
            if passing or spider not in self._door or g.kind is Kind.H:
                self._door[spider] = gate
            if g.kind is Kind.H:
                self._unfaced[spider] -= 1
                if passing:
                    self._sent.add(spider)
                if passing or self._unfaced[spider] <= (spider in self._parities):
                    self._free.append(spider)

    def _spread(self, first: Edge) -> list[int]:
        """Return the generators that copy the bit of an edge, the nearest first."""
        diagram, copiers, edges = self._diagram, dict[int, None](), [first]
        seen = {first}
        for edge in edges:
            for number in (diagram.top[edge], diagram.bottom[edge]):
                if number is not None and number not in self._unknown and number not in copiers:
                    copiers[number] = None
                    for leg in diagram.generators[number].legs:
                        if leg not in seen:
                            seen.add(leg)
                            edges.append(leg)
                            self._feeder[leg] = number, edge
        return list(copiers)
