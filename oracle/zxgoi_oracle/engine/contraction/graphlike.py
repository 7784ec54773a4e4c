"""Graph-like diagrams: only green spiders, with Hadamard edges between them, and here boxes too.

See Duncan, Kissinger, Perdrix and van de Wetering, "Graph-theoretic simplification of quantum
circuits with the ZX-calculus" (Quantum, 2020). `spec/engine.md` states the rules in tokens.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import lcm

from zxgoi.diagram import Diagram
from zxgoi.generators import Kind
from zxgoi.numbers.amplitude import Amplitude
from zxgoi.numbers.cyclotomic import Cyclotomic
from zxgoi.numbers.phase import Phase
from zxgoi.tensor import Tensor
from zxgoi.tokens import Edge
from zxgoi_oracle.engine.products import Wire, multiplied

# The bit of a spider, negated if the second part is 1.
Literal = tuple[int, int]

ZERO_BIT = 0  # the spider whose bit is always 0; a constant is one of its literals


@dataclass
class Box:
    """A tensor on the bits of `legs`; without one, the phase `angle` where they are all 1."""

    legs: list[Literal]
    tensor: Tensor | None = None
    angle: int = 0


class GraphLike:
    """Numbered green spiders, with an H between each two `neighbours`, and boxes on their bits.

    The map is `scalar()` times the sum, over a bit for each spider, of the product of the spiders'
    phases, (-1)^(xy) for each H, and the boxes. Angles are in parts of a `turn`.
    """

    def __init__(self, diagram: Diagram, *, exact: bool = True) -> None:
        self.exact = exact
        generators = diagram.generators
        constants = {k: g.phase.constant for k, g in enumerate(generators, 1) if g.phase.terms}
        values = (
            n for g in generators if g.tensor for v in g.tensor.values for n in v.terms.values()
        )
        orders = {number.order for number in values if isinstance(number, Cyclotomic)}
        self.half = lcm(*{constant.denominator for constant in constants.values()}, *orders)
        self.turn = 2 * self.half
        self.factors = Counter([diagram.scalar])
        self.root2 = 0  # the power of √2 in the scalar
        self.angle = 0  # and its phase
        self.angles = [0] * (len(generators) + 1)
        for spider, constant in constants.items():
            self.angles[spider] = constant.numerator * self.half // constant.denominator % self.turn
        self.red = [False, *(g.kind is Kind.X for g in generators)]  # as drawn; only orders use it
        # The places in the list of generators at which each spider begins and ends.
        self.listed = [(place, place) for place in range(len(self.red))]
        self.neighbours: dict[int, set[int]] = {}
        self.boxes: dict[int, Box] = {}
        self.boxes_at: dict[int, set[int]] = defaultdict(set)
        self.boundary: set[int] = set()  # spiders on an open wire, whose bit is never summed
        self.starts: list[int] = []  # where the tokens from fixed wires have arrived
        self._same_as: dict[int, Literal] = {}
        self.inputs = [self._new_spider(0) for _ in diagram.inputs]
        self.outputs = [self._new_spider(len(self.red)) for _ in diagram.outputs]
        self._wire(diagram)

    def _new_spider(self, place: int) -> int:
        self.listed.append((place, place))
        self.angles.append(0)
        self.red.append(False)
        return len(self.angles) - 1

    def _wire(self, diagram: Diagram) -> None:
        # Each end of an edge is at a spider, and has an H between them or not.
        tops = {e: (spider, 0) for e, spider in zip(diagram.inputs, self.inputs, strict=True)}
        bottoms = {e: (spider, 0) for e, spider in zip(diagram.outputs, self.outputs, strict=True)}
        spiders = [ZERO_BIT, *self.inputs, *self.outputs]
        for spider, g in enumerate(diagram.generators, 1):
            if g.tensor is None:
                spiders.append(spider)
                if g.phase.terms and g.phase.terms[-1][0]:  # a box holds the phase's variables
                    value = Amplitude.exp_i_pi(g.phase - g.phase.constant)
                    self.add_box(-spider, Box([(spider, 0)], Tensor.h_box(1, value)))
                red = self.red[spider]
                for edge in g.inputs:
                    bottoms[edge] = spider, red
                for edge in g.outputs:
                    tops[edge] = spider, red or g.kind is Kind.H
            else:
                legs = [(self._new_spider(spider), 0) for _ in g.legs]
                spiders += (leg for leg, _ in legs)
                bottoms.update(zip(g.inputs, legs, strict=False))
                tops.update(zip(g.outputs, legs[len(g.inputs) :], strict=True))
                self.add_box(spider, Box(legs, g.tensor))  # no spider has this number
        self.neighbours = {spider: set() for spider in spiders}
        self._join(tops, bottoms)

    def _join(
        self, tops: dict[Edge, tuple[int, int]], bottoms: dict[Edge, tuple[int, int]]
    ) -> None:
        across = []
        for edge, (top, above) in tops.items():
            bottom, below = bottoms[edge]
            if above == below:  # no H, or two in a row
                self.equate((top, 0), (bottom, 0))
            else:
                across.append((top, bottom))
        self.root2 -= len(across)
        for top, bottom in across:
            self._toggle(self.resolve((top, 0))[0], self.resolve((bottom, 0))[0])

    def resolve(self, literal: Literal) -> Literal:
        """Return the same bit as a literal of a spider that is still there, as in union-find."""
        spider, flip = literal
        if spider not in self._same_as:
            return literal
        trail = []
        while spider in self._same_as:
            trail.append((spider, flip))
            spider, step = self._same_as[spider]
            flip ^= step
        for passed, before in trail[:-1]:
            self._same_as[passed] = spider, flip ^ before
        return spider, flip

    def equate(self, left: Literal, right: Literal) -> Iterable[int]:
        """Make two bits equal by fusing their spiders, and return the spiders that changed."""
        (gone, flip), (kept, other) = self.resolve(left), self.resolve(right)
        flip ^= other
        if gone == kept:
            if flip:
                self.multiply(Amplitude())
            return ()
        if gone == ZERO_BIT or (kept != ZERO_BIT and self._weight(gone) > self._weight(kept)):
            gone, kept = kept, gone
        self._same_as[gone] = kept, flip
        if angle := self.angles[gone]:
            self.angle += flip * angle
            self.rotate(kept, -angle if flip else angle)
        self.red[kept] &= self.red[gone]
        places = self.listed[kept] + self.listed[gone]
        self.listed[kept] = min(places), max(places)
        if gone in self.boundary:
            self.boundary.add(kept)
        if gone in self.boxes_at:
            self.boxes_at[kept] |= self.boxes_at.pop(gone)
        moved = self.remove(gone)
        for neighbour in moved:
            if flip:
                self.rotate(neighbour, self.half)
            self._toggle(kept, neighbour)
        return (kept, *moved)

    def _weight(self, spider: int) -> int:
        return len(self.neighbours[spider]) + len(self.boxes_at.get(spider, ()))

    def remove(self, spider: int) -> set[int]:
        """Take a spider out with its H's, and return its neighbours."""
        neighbours = self.neighbours.pop(spider)
        for neighbour in neighbours:
            self.neighbours[neighbour].remove(spider)
        return neighbours

    def rotate(self, spider: int, angle: int) -> None:
        self.angles[spider] = (self.angles[spider] + angle) % self.turn

    def sign(self, left: Literal, right: Literal) -> None:
        """Multiply by (-1)^(xy)."""
        (x, not_x), (y, not_y) = left, right
        self.angle += not_x * not_y * self.half
        self.rotate(x, not_y * self.half)
        self.rotate(y, not_x * self.half)
        self._toggle(x, y)

    def _toggle(self, x: int, y: int) -> None:
        if x == y:
            self.rotate(x, self.half)
        elif x != ZERO_BIT and y != ZERO_BIT:
            self.neighbours[x] ^= {y}
            self.neighbours[y] ^= {x}

    def add_box(self, number: int, box: Box) -> None:
        self.boxes[number] = box
        for spider, _ in box.legs:
            self.boxes_at[spider].add(number)

    def take_box(self, number: int) -> Box:
        """Take a box out, with its legs brought up to date."""
        box = self.boxes.pop(number)
        box.legs = [self.resolve(leg) for leg in box.legs]
        for spider, _ in box.legs:
            self.boxes_at[spider].discard(number)
        return box

    def is_parity(self, spider: int) -> bool:
        """Whether the spider only fixes the parity of its neighbours' bits, by a phase 0 or π."""
        return (
            self.angles[spider] % self.half == 0
            and spider not in self.boundary
            and not self.boxes_at.get(spider)
        )

    def multiply(self, value: Amplitude) -> None:
        self.factors[value] += 1

    def root(self, angle: int) -> Amplitude:
        return Amplitude.exp_i_pi(Phase(Phase.of(Fraction(angle, self.half)).terms, self.exact))

    def scalar(self) -> Amplitude:
        own = Counter([Amplitude.sqrt2(self.root2), self.root(self.angle)])
        return multiplied(self.factors + own, exact=self.exact)

    def wires(self) -> list[Wire]:
        literals = (self.resolve((spider, 0)) for spider in self.inputs + self.outputs)
        return [Wire((spider,), flip) for spider, flip in literals]

    @cached_property
    def places(self) -> list[dict[int, int]]:
        """Each spider's place among the inputs, the outputs and the starts, once simplified."""
        return [
            {self.resolve((spider, 0))[0]: place for place, spider in enumerate(spiders)}
            for spiders in (self.inputs, self.outputs, self.starts)
        ]

    def distances(self, sources: list[int]) -> dict[int, int]:
        """Return how many H's and boxes lie on the way to each spider in reach, nearest first."""
        distances, used, queue = dict.fromkeys(sources, 0), set[int](), list(sources)
        for spider in queue:
            near = self.neighbours[spider]
            if boxes := self.boxes_at.get(spider):
                near = near | {leg for number in boxes - used for leg, _ in self.boxes[number].legs}
                used |= boxes
            for other in near:
                if other not in distances:
                    distances[other] = distances[spider] + 1
                    queue.append(other)
        return distances

    def components(self) -> list[list[int]]:
        """Return the spiders of each connected component."""
        seen, parts = {ZERO_BIT}, []
        for first in self.neighbours:
            if first not in seen:
                parts.append(list(self.distances([first])))
                seen.update(parts[-1])
        return parts
