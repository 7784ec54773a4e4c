"""The steps that make no new term, and so need no table. `spec/engine.md` derives each."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator, Sequence

from zxgoi.diagram import Diagram
from zxgoi.numbers.amplitude import ONE, ZERO, Amplitude
from zxgoi.numbers.cyclotomic import Cyclotomic
from zxgoi.tensor import Index, Tensor
from zxgoi_oracle.engine.contraction.graphlike import ZERO_BIT, Box, GraphLike, Literal
from zxgoi_oracle.engine.pathsum.angles import angle_between
from zxgoi_oracle.support.watching import checkpoint


def simplified(pure: Diagram, ends: Sequence[int | None], *, exact: bool = True) -> GraphLike:
    """Return the simplified graph of a diagram, whose inputs and outputs have the bits `ends`."""
    graph = GraphLike(pure, exact=exact)
    simplifier, bits = Simplifier(graph), iter(ends)
    for spiders in (graph.inputs, graph.outputs):
        simplifier.fix((s, bit) for s, bit in zip(spiders, bits, strict=False) if bit is not None)
        for count, _ in enumerate(simplifier.steps(leaves=spiders is graph.outputs), 1):
            if not count % 256:
                checkpoint()
    return graph


class Simplifier:
    """Propagates constants and equalities, with worklists of spiders and of boxes."""

    def __init__(self, graph: GraphLike) -> None:
        self.graph = graph
        self._spiders = deque(graph.neighbours)
        self._boxes = dict.fromkeys(graph.boxes)
        self._leaves: dict[int, None] = {}
        self._reached: list[int] = []  # the spiders at which constants have arrived
        graph.boundary = {graph.resolve((s, 0))[0] for s in graph.inputs + graph.outputs}

    def fix(self, bits: Iterable[tuple[int, int]]) -> None:
        """Drop a token with the given bit on each of these spiders."""
        for spider, bit in bits:
            self._equate((spider, 0), (ZERO_BIT, bit))

    def steps(self, *, leaves: bool = True) -> Iterator[str]:
        """Apply the rules until none applies, and yield the name of each.

        Leaves come last: until all constants have arrived, one may still become a parity.
        """
        graph = self.graph
        while self._spiders or self._boxes or (leaves and self._leaves):
            if self._spiders:
                spider = self._spiders.popleft()
                if spider != ZERO_BIT and spider in graph.neighbours:
                    degree = len(graph.neighbours[spider])
                    if degree <= 2 and graph.is_parity(spider):
                        self._sum_parity(spider)
                        yield ("lone-spider", "constant", "two-H")[degree]
                    elif degree <= 1:
                        self._leaves[spider] = None
            elif self._boxes:
                number, _ = self._boxes.popitem()
                if number in graph.boxes:
                    box = graph.take_box(number)
                    self._spiders += (spider for spider, _ in box.legs)
                    (self._phase_box if box.tensor is None else self._tensor_box)(number, box)
                    yield "box"
            elif self._sum_leaf(self._leaves.popitem()[0]):
                yield "leaf"
        for box in graph.boxes.values():
            box.legs = [graph.resolve(leg) for leg in box.legs]
        if not graph.starts:
            graph.starts, self._reached = self._reached, []

    def _equate(self, left: Literal, right: Literal) -> None:
        graph = self.graph
        ends = [graph.resolve(literal)[0] for literal in (left, right)]
        # A box changes only if it gets a constant leg or has both of these bits.
        boxes = [graph.boxes_at.get(end, set()) for end in ends if end != ZERO_BIT]
        self._boxes.update(dict.fromkeys(set.intersection(*boxes) if boxes else ()))
        changed = graph.equate(left, right)
        self._spiders += changed
        if ZERO_BIT in ends:
            self._reached += changed

    def _sum_parity(self, spider: int) -> None:
        """Σ_s (-1)^(s(a+x+y)) = 2 if x+y = a, and 0 if not."""
        graph = self.graph
        x, y, *_ = *graph.remove(spider), ZERO_BIT, ZERO_BIT
        graph.root2 += 2
        self._equate((x, graph.angles[spider] // graph.half), (y, 0))

    def _sum_leaf(self, spider: int) -> bool:
        """Sum over the bit of a spider that only one H or one box ties to the rest."""
        graph = self.graph
        if spider not in graph.neighbours or spider in graph.boundary:
            return False
        near, numbers = graph.neighbours[spider], graph.boxes_at[spider]
        if len(near) > 1 or any(map(graph.is_parity, near)):  # a parity can send it its bit
            return False
        wide = [number for number in numbers if len(graph.boxes[number].legs) > 1]
        if len(near) + len(wide) > 1:
            return False
        weights = [ONE, graph.root(graph.angles[spider])]
        for number in numbers - {*wide}:
            _, entries, default = self._sliced(graph.take_box(number))
            weights = [w * entries.get((bit,), default) for bit, w in enumerate(weights)]
        # Without a box, the tie is (-1)^(xy), where y is the bit of the neighbour or else 0.
        legs = [(spider, 0), (min(graph.remove(spider), default=ZERO_BIT), 0)]
        box = graph.take_box(*wide) if wide else Box(legs, angle=graph.half)
        spiders, entries, default = self._sliced(box)
        at, total = spiders.index(spider), default * (weights[0] + weights[1])
        summed: dict[Index, Amplitude] = {}
        for index, value in entries.items():
            rest = index[:at] + index[at + 1 :]
            summed[rest] = summed.get(rest, total) + weights[index[at]] * (value - default)
        legs = [(other, 0) for other in spiders if other != spider]
        graph.add_box(spider, Box(legs, Tensor(len(legs), tuple(summed.items()), total)))
        self._boxes[spider] = None
        self._reached += (other for other, _ in legs)
        return True

    def _phase_box(self, number: int, box: Box) -> None:
        """Put a phase on a product of bits back: as a spider's phase, an H, or a smaller box."""
        graph = self.graph
        legs = dict.fromkeys(box.legs)
        if (ZERO_BIT, 0) in legs or any((s, 1 - flip) in legs for s, flip in legs if s != ZERO_BIT):
            return
        box.legs = [leg for leg in legs if leg[0] != ZERO_BIT]
        if len(box.legs) <= 1:
            spider, flip = box.legs[0] if box.legs else (ZERO_BIT, 1)
            graph.angle += flip * box.angle
            graph.rotate(spider, -box.angle if flip else box.angle)
        elif len(box.legs) == 2 and box.angle == graph.half:
            graph.sign(*box.legs)
        else:
            graph.add_box(number, box)

    def _tensor_box(self, number: int, box: Box) -> None:
        """Put a tensor back: as a number, a phase, or a tensor on its distinct spiders."""
        graph = self.graph
        spiders, entries, default = self._sliced(box)
        if len(spiders) == 1:  # as a phase or as a constant, if it is one
            entries = {index: entries.get(index, default) for index in ((0,), (1,))}
            default = entries[0,] if all(entries.values()) else ZERO
        entries = {index: value for index, value in entries.items() if value != default}
        if not spiders or not entries:
            graph.multiply(entries.get((), default))
        elif (angle := self._angle(entries, default)) is not None:
            graph.multiply(default)
            legs = [(spider, 1 - bit) for spider, bit in zip(spiders, *entries, strict=True)]
            self._phase_box(number, Box(legs, angle=angle))
        else:
            tensor = Tensor(len(spiders), tuple(entries.items()), default)
            graph.add_box(number, Box([(spider, 0) for spider in spiders], tensor))
            if not default:
                self._equate_legs(spiders, list(entries))

    def _equate_legs(self, spiders: list[int], support: list[Index]) -> None:
        """Fuse the legs whose bits are constant, equal or opposite in all the non-zero entries."""
        first: dict[Index, Literal] = {(0,) * len(support): (ZERO_BIT, 0)}
        for spider, column in zip(spiders, zip(*support, strict=True), strict=True):
            literal = spider, column[0]
            twin = first.setdefault(tuple(bit ^ column[0] for bit in column), literal)
            if twin != literal:
                self._equate(literal, twin)

    def _angle(self, entries: dict[Index, Amplitude], default: Amplitude) -> int | None:
        """Return the angle from `default` to the only entry, if they differ by just an angle."""
        value, *others = entries.values()
        number = None if others or default.variables else default.number()
        if not isinstance(number, Cyclotomic) or len(number.terms) != 1:  # dividing would be slow
            return None
        if (phase := angle_between(default, value)) is None or phase.variables or not phase.exact:
            return None
        parts = phase.constant * self.graph.half
        return int(parts) % self.graph.turn if parts.denominator == 1 else None

    def _sliced(self, box: Box) -> tuple[list[int], dict[Index, Amplitude], Amplitude]:
        """Return a box's distinct spiders, the entries that they can reach, and the default."""
        tensor = box.tensor or Tensor.h_box(len(box.legs), self.graph.root(box.angle))
        spiders = list(dict.fromkeys(spider for spider, _ in box.legs if spider != ZERO_BIT))
        entries = {}
        for index, value in tensor.entries:
            bits = {ZERO_BIT: 0}
            wanted = [(s, bit ^ flip) for (s, flip), bit in zip(box.legs, index, strict=True)]
            if all(bits.setdefault(spider, bit) == bit for spider, bit in wanted):
                entries[tuple(bits[spider] for spider in spiders)] = value
        return spiders, entries, tensor.default
