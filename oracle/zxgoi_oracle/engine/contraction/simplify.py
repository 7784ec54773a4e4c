"""The steps that need no table, as they make no new term. `spec/engine.md` derives each."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator

from zxgoi.numbers.amplitude import ONE, ZERO, Amplitude
from zxgoi.numbers.cyclotomic import Cyclotomic
from zxgoi.tensor import Index, Tensor
from zxgoi_oracle.engine.contraction.graphlike import ZERO_BIT, Box, GraphLike, Literal


class Simplifier:
    """Keeps a list of the spiders and boxes to which a shortcut may now apply."""

    def __init__(self, network: GraphLike) -> None:
        self.network = network
        self._spiders = deque(network.neighbours)
        self._boxes = dict.fromkeys(network.boxes)
        self._leaves: dict[int, None] = {}
        self._reached: list[int] = []
        network.pinned = {network.resolve((s, 0))[0] for s in network.inputs + network.outputs}

    def fix(self, bits: Iterable[tuple[int, int]]) -> None:
        """Drop a token with the given bit on each of these spiders."""
        for spider, bit in bits:
            self._equate((spider, 0), (ZERO_BIT, bit))

    def steps(self, *, leaves: bool = True) -> Iterator[str]:
        """Take shortcuts until there is none, and yield the name of each.

        Leaves come last: until all constants have arrived, one may still become a parity.
        """
        network = self.network
        while self._spiders or self._boxes or (leaves and self._leaves):
            if self._spiders:
                spider = self._spiders.popleft()
                if spider != ZERO_BIT and spider in network.neighbours:
                    degree = len(network.neighbours[spider])
                    if degree <= 2 and network.is_parity(spider):
                        self._sum_parity(spider)
                        yield ("lone-spider", "constant", "two-H")[degree]
                    elif degree <= 1:
                        self._leaves[spider] = None
            elif self._boxes:
                number, _ = self._boxes.popitem()
                if number in network.boxes:
                    box = network.lift(number)
                    self._spiders += (spider for spider, _ in box.legs)
                    (self._phase_box if box.tensor is None else self._tensor_box)(number, box)
                    yield "box"
            elif self._sum_leaf(self._leaves.popitem()[0]):
                yield "leaf"
        for box in network.boxes.values():
            box.legs = [network.resolve(leg) for leg in box.legs]
        if not network.starts:
            network.starts, self._reached = self._reached, []

    def _equate(self, left: Literal, right: Literal) -> None:
        network = self.network
        ends = [network.resolve(literal)[0] for literal in (left, right)]
        # A box changes only if it gets a constant leg or has both of these bits.
        boxes = [network.boxes_at.get(end, set()) for end in ends if end != ZERO_BIT]
        self._boxes.update(dict.fromkeys(set.intersection(*boxes) if boxes else ()))
        changed = network.equate(left, right)
        self._spiders += changed
        if ZERO_BIT in ends:
            self._reached += changed

    def _sum_parity(self, spider: int) -> None:
        """Σ_s (-1)^(s(a+x+y)) = 2 if x+y = a, and 0 if not."""
        network = self.network
        x, y, *_ = *network.remove(spider), ZERO_BIT, ZERO_BIT
        network.root2 += 2
        self._equate((x, network.angles[spider] // network.half), (y, 0))

    def _sum_leaf(self, spider: int) -> bool:
        """Sum over the bit of a spider that only one H or one box ties to the rest."""
        network = self.network
        if spider not in network.neighbours or spider in network.pinned:
            return False
        near, numbers = network.neighbours[spider], network.boxes_at[spider]
        if len(near) > 1 or any(map(network.is_parity, near)):  # a parity can send it its bit
            return False
        wide = [number for number in numbers if len(network.boxes[number].legs) > 1]
        if len(near) + len(wide) > 1:
            return False
        weights = [ONE, network.root(network.angles[spider])]
        for number in numbers - {*wide}:
            _, entries, default = self._sliced(network.lift(number))
            weights = [w * entries.get((bit,), default) for bit, w in enumerate(weights)]
        # Without a box, the tie is (-1)^(xy), where y is the bit of the neighbour or else 0.
        legs = [(spider, 0), (min(network.remove(spider), default=ZERO_BIT), 0)]
        box = network.lift(*wide) if wide else Box(legs, angle=network.half)
        spiders, entries, default = self._sliced(box)
        at, total = spiders.index(spider), default * (weights[0] + weights[1])
        summed: dict[Index, Amplitude] = {}
        for index, value in entries.items():
            rest = index[:at] + index[at + 1 :]
            summed[rest] = summed.get(rest, total) + weights[index[at]] * (value - default)
        legs = [(other, 0) for other in spiders if other != spider]
        network.place(spider, Box(legs, Tensor(len(legs), tuple(summed.items()), total)))
        self._boxes[spider] = None
        self._reached += (other for other, _ in legs)
        return True

    def _phase_box(self, number: int, box: Box) -> None:
        network = self.network
        legs = dict.fromkeys(box.legs)
        if (ZERO_BIT, 0) in legs or any((s, 1 - flip) in legs for s, flip in legs if s != ZERO_BIT):
            return
        box.legs = [leg for leg in legs if leg[0] != ZERO_BIT]
        if len(box.legs) <= 1:
            spider, flip = box.legs[0] if box.legs else (ZERO_BIT, 1)
            network.angle += flip * box.angle
            network.rotate(spider, -box.angle if flip else box.angle)
        elif len(box.legs) == 2 and box.angle == network.half:
            network.sign(*box.legs)
        else:
            network.place(number, box)

    def _tensor_box(self, number: int, box: Box) -> None:
        network = self.network
        spiders, entries, default = self._sliced(box)
        if len(spiders) == 1:  # as a phase or as a constant, if it is one
            entries = {index: entries.get(index, default) for index in ((0,), (1,))}
            default = entries[0,] if all(entries.values()) else ZERO
        entries = {index: value for index, value in entries.items() if value != default}
        if not spiders or not entries:
            network.multiply(entries.get((), default))
        elif (angle := self._angle(entries, default)) is not None:
            network.multiply(default)
            legs = [(spider, 1 - bit) for spider, bit in zip(spiders, *entries, strict=True)]
            self._phase_box(number, Box(legs, angle=angle))
        else:
            tensor = Tensor(len(spiders), tuple(entries.items()), default)
            network.place(number, Box([(spider, 0) for spider in spiders], tensor))
            if not default:
                self._equate_legs(spiders, list(entries))

    def _equate_legs(self, spiders: list[int], support: list[Index]) -> None:
        """Legs whose bits are constant, equal or opposite in all non-zero entries."""
        first: dict[Index, Literal] = {(0,) * len(support): (ZERO_BIT, 0)}
        for spider, column in zip(spiders, zip(*support, strict=True), strict=True):
            literal = spider, column[0]
            twin = first.setdefault(tuple(bit ^ column[0] for bit in column), literal)
            if twin != literal:
                self._equate(literal, twin)

    def _angle(self, entries: dict[Index, Amplitude], default: Amplitude) -> int | None:
        """The angle from `default` to the only entry, where that is plain to see."""
        value, *others = entries.values()
        if others or value.variables or default.variables:
            return None
        numbers = value.number(), default.number()
        if not all(isinstance(n, Cyclotomic) and len(n.terms) == 1 for n in numbers):
            return None
        ratio = (value if default == ONE else value / default).number()
        assert isinstance(ratio, Cyclotomic)
        (power, weight), *more = ratio.terms.items()
        if more or abs(weight) != 1 or ratio.denominator != 1:
            return None
        turn = self.network.turn
        return (power * turn // ratio.order + (weight < 0) * self.network.half) % turn

    def _sliced(self, box: Box) -> tuple[list[int], dict[Index, Amplitude], Amplitude]:
        """A box's tensor on its distinct spiders, without the entries that their bits rule out."""
        tensor = box.tensor or Tensor.h_box(len(box.legs), self.network.root(box.angle))
        spiders = list(dict.fromkeys(spider for spider, _ in box.legs if spider != ZERO_BIT))
        entries = {}
        for index, value in tensor.entries:
            bits = {ZERO_BIT: 0}
            wanted = [(s, bit ^ flip) for (s, flip), bit in zip(box.legs, index, strict=True)]
            if all(bits.setdefault(spider, bit) == bit for spider, bit in wanted):
                entries[tuple(bits[spider] for spider in spiders)] = value
        return spiders, entries, tensor.default
