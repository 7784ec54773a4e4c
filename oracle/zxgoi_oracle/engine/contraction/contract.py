"""Contracting a graph-like diagram in a table, one spider or box at a time."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import suppress
from math import gcd, inf

from zxgoi_oracle.engine.contraction.box_order import Stop, box_order
from zxgoi_oracle.engine.contraction.graphlike import ZERO_BIT, GraphLike
from zxgoi_oracle.engine.contraction.greedy import GreedyOrder, ListedOrder, Waiting
from zxgoi_oracle.engine.limits import Limits, OutOfMemory
from zxgoi_oracle.engine.result import Product
from zxgoi_oracle.engine.rings import Ring, ring_for
from zxgoi_oracle.engine.table import Table

_SECOND_ORDER_AT, _AGAIN = 1 << 10, 8  # terms, and the growth after which it is tried again
_STEPS_PER_PASS = 4  # a table notes phases, and applies those of several steps in one pass


def ring_of(graph: GraphLike) -> Ring:
    """Return the smallest ring that holds every number in the graph."""
    angles = {graph.angles[spider] for spider in graph.neighbours if spider != ZERO_BIT}
    angles.update(box.angle for box in graph.boxes.values())
    values = (value for box in graph.boxes.values() if box.tensor for value in box.tensor.values)
    return ring_for(graph.turn // gcd(graph.half, *angles), values, exact=graph.exact)


def contract(graph: GraphLike, product: Product, limits: Limits) -> Generator[float, None, None]:
    """Multiply `product` by the table of each component.

    Whenever a table reaches a new size, this yields about how many terms it has yet to handle. The
    caller may then stop, and use a cheaper method.
    """
    handled = 0

    def watched(run: Contraction) -> Iterator[None]:
        nonlocal handled
        total = run.remaining
        for _ in run.steps():
            limits.report(total - run.remaining, total, run.table.terms)
            handled += run.table.terms
            limits.require(handled / _STEPS_PER_PASS, product.ring.bytes_kept())
            yield
        run.table.flush()

    for spiders in sorted(graph.components(), key=len):
        if not product.scalar:
            return
        table = Table(product.ring, graph.half, limits.memory)
        run = Contraction(graph, spiders, table, stops=box_order(graph, spiders))
        peak, retry_at, wires = 0, _SECOND_ORDER_AT, len(graph.boundary.intersection(spiders))
        try:
            for _ in watched(run):
                if table.held <= peak:
                    continue
                peak = table.held
                # No method gains much on a table that is no larger than the result may be.
                yield peak * run.remaining // (256 if peak <= 1 << wires else 16)
                if run.order.guesses_sources and peak >= retry_at:
                    retry_at, other = peak * _AGAIN, Table(product.ring, graph.half, limits.memory)
                    second = watched(Contraction(graph, spiders, other, ListedOrder))
                    with suppress(OutOfMemory):
                        if all(other.held <= peak // 2 for _ in second):
                            table = other
                            break
        except OutOfMemory:
            yield max(limits.memory, 1 << 24) * len(spiders) // 64
            yield inf
            raise
        product.take(table)


class Contraction:
    """Fires the spiders and boxes of one component, each in all terms at once.

    In the table, the key of a spider that has not fired has the parity of the tokens that face it
    through H's. The key ~s has the bit of a fired spider s, while a box or an open wire needs it.
    To *open* a spider is to give it a new bit, which doubles the terms. `order` chooses which
    spider to open, unless there are `stops` left.
    """

    def __init__(
        self,
        graph: GraphLike,
        spiders: list[int],
        table: Table,
        order: Callable[[GraphLike, Waiting, Table], GreedyOrder] = GreedyOrder,
        stops: Sequence[Stop] = (),
    ) -> None:
        self.graph, self.table = graph, table
        self.waiting = {spider: set(graph.neighbours[spider]) for spider in spiders}
        self.boxes = {n: graph.boxes[n] for s in spiders for n in graph.boxes_at.get(s, ())}
        self._missing = {number: len(box.legs) for number, box in self.boxes.items()}  # tokens
        # How many boxes and open wires still need the bit of each spider.
        self._uses = {s: len(graph.boxes_at.get(s, ())) + (s in graph.boundary) for s in spiders}
        self._parities = {spider for spider in spiders if graph.is_parity(spider)}
        self._ready: list[int] = []  # spiders that may now fire without making more terms
        self._complete: list[int] = []  # boxes with a token on every leg
        self._in_boxes: dict[int, None] = {}  # fired spiders that a box still needs
        self.fired: list[int] = []
        self.order = order(graph, self.waiting, table)
        self._stops = list(reversed(stops))

    @property
    def remaining(self) -> int:
        return len(self.waiting) + len(self.boxes)

    def steps(self) -> Iterator[None]:
        """Yield after each macro-step. Steps that make no new term go first."""
        table = self.table
        while self.waiting or self.boxes:
            if self._complete:
                self._fire_box(self._complete.pop())
            elif not self._ready and self._stops:
                number, stop = self._stops.pop()
                if stop is None and number in self.boxes:
                    self._fire_box(number)
                elif stop is not None and stop in self.waiting:
                    self._open(stop)
            elif not self._ready:
                spider, merges = self.order.choose(list(self._in_boxes))
                self._open(spider)
                if merges:
                    table.flush()
            elif (spider := self._ready.pop()) not in self.waiting:
                continue
            elif spider in self._parities:
                self._fire_parity(spider)
            else:
                self._open(spider)
            if not table.terms:
                return
            yield

    def _open(self, spider: int) -> None:
        for number in self.graph.boxes_at.get(spider, ()):
            tensor = self.boxes[number].tensor
            if tensor and not tensor.default:  # its entries are fewer than all choices of bits
                return self._fire_box(number)
        return self._fire(spider, self.table.new_bit())

    def _fire(self, spider: int, form: int) -> None:
        """Fire a spider whose bit is this form."""
        table, bits = self.table, self.table.bits
        table.add_phase(self.graph.angles[spider], form)
        table.add_phase(self.graph.half, form, bits.pop(spider, 0))
        for neighbour in self._leave(spider):
            bits[neighbour] = bits.get(neighbour, 0) ^ form
        if self._uses[spider]:
            bits[~spider] = form
            for number in self.graph.boxes_at.get(spider, ()):
                if number in self.boxes:
                    self._in_boxes[spider] = None
                    self._missing[number] -= 1
                    if not self._missing[number]:
                        self._complete.append(number)

    def _leave(self, spider: int) -> set[int]:
        """Note that the spider has fired, and return its neighbours that have not."""
        neighbours = self.waiting.pop(spider)
        self.fired.append(spider)
        self.order.fired(spider, neighbours)
        for neighbour in neighbours:
            others = self.waiting[neighbour]
            others.remove(spider)
            if len(others) <= (neighbour in self._parities) and not self._uses[neighbour]:
                self._ready.append(neighbour)
        return neighbours

    def _fire_parity(self, spider: int) -> None:
        """With tokens on all legs but one, a parity sends one token on and makes no new term."""
        form = self.table.bits.pop(spider, 0) ^ self.graph.angles[spider] // self.graph.half
        self.table.scale *= 2
        if last := self._leave(spider):
            self._fire(last.pop(), form)
        else:
            self.table.require_even(form)

    def _fire_box(self, number: int) -> None:
        table, box = self.table, self.boxes.pop(number)
        if box.tensor is None:
            table.add_phase(box.angle, *(table.bits[~spider] ^ flip for spider, flip in box.legs))
        else:
            table.apply_tensor(box.tensor, [(~spider, flip) for spider, flip in box.legs])
        for spider, _ in box.legs:
            if spider in self.waiting:
                self._fire(spider, table.bits[~spider])
            self._uses[spider] -= 1
            if self._uses[spider] == (spider in self.graph.boundary):
                self._in_boxes.pop(spider, None)
            if not self._uses[spider]:
                del table.bits[~spider]
