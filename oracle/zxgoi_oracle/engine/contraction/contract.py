"""The schedule that follows the tokens, and chooses by the real number of terms."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from zxgoi_oracle.engine.contraction.box_order import Stop
from zxgoi_oracle.engine.contraction.graphlike import GraphLike
from zxgoi_oracle.engine.contraction.greedy import Chooser
from zxgoi_oracle.engine.table import Table


class Contraction:
    """Fires the spiders of one component, each in all terms at once.

    In the table, a spider that has not fired is the key for the parity of the tokens that face
    it through H's. The key ~s is the bit of a fired spider s that a box or an open wire needs.
    The `stops` of a route take the place of the chooser.
    """

    def __init__(
        self,
        network: GraphLike,
        spiders: list[int],
        table: Table,
        chooser: type[Chooser] = Chooser,
        stops: Sequence[Stop] = (),
    ) -> None:
        self.network, self.table = network, table
        self.waiting = {spider: set(network.neighbours[spider]) for spider in spiders}
        self.boxes = {n: network.boxes[n] for s in spiders for n in network.boxes_at.get(s, ())}
        self._missing = {number: len(box.legs) for number, box in self.boxes.items()}
        self._uses = {s: len(network.boxes_at.get(s, ())) + (s in network.pinned) for s in spiders}
        self._parities = {spider for spider in spiders if network.is_parity(spider)}
        self._ready: list[int] = []  # spiders that may now fire without making more terms
        self._complete: list[int] = []  # boxes with a token on every leg
        self._in_boxes: dict[int, None] = {}  # fired spiders that a box still needs
        self.chooser = chooser(network, self.waiting, table)
        self._route = list(reversed(stops))

    @property
    def remaining(self) -> int:
        return len(self.waiting) + len(self.boxes)

    def steps(self) -> Iterator[None]:
        """Yields after each macro-step."""
        table = self.table
        while self.waiting or self.boxes:
            if self._complete:
                self._fire_box(self._complete.pop())
            elif not self._ready and self._route:
                number, stop = self._route.pop()
                if stop is None and number in self.boxes:
                    self._fire_box(number)
                elif stop is not None and stop in self.waiting:
                    self._open(stop)
            elif not self._ready:
                spider, merges = self.chooser.choose(list(self._in_boxes))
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
        for number in self.network.boxes_at.get(spider, ()):
            tensor = self.boxes[number].tensor
            if tensor and not tensor.default:  # its entries are fewer than all choices of bits
                return self._fire_box(number)
        return self._fire(spider, self.table.new_bit())

    def _fire(self, spider: int, form: int) -> None:
        table, bits = self.table, self.table.bits
        table.add_phase(self.network.angles[spider], form)
        table.add_phase(self.network.half, form, bits.pop(spider, 0))
        for neighbour in self._leave(spider):
            bits[neighbour] = bits.get(neighbour, 0) ^ form
        if self._uses[spider]:
            bits[~spider] = form
            for number in self.network.boxes_at.get(spider, ()):
                if number in self.boxes:
                    self._in_boxes[spider] = None
                    self._missing[number] -= 1
                    if not self._missing[number]:
                        self._complete.append(number)

    def _leave(self, spider: int) -> set[int]:
        neighbours = self.waiting.pop(spider)
        self.chooser.fired(spider, neighbours)
        for neighbour in neighbours:
            others = self.waiting[neighbour]
            others.remove(spider)
            if len(others) <= (neighbour in self._parities) and not self._uses[neighbour]:
                self._ready.append(neighbour)
        return neighbours

    def _fire_parity(self, spider: int) -> None:
        """With tokens on all legs but one, a parity sends one token on and makes no new term."""
        form = self.table.bits.pop(spider, 0) ^ self.network.angles[spider] // self.network.half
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
            if self._uses[spider] == (spider in self.network.pinned):
                self._in_boxes.pop(spider, None)
            if not self._uses[spider]:
                del table.bits[~spider]
