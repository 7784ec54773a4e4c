"""The schedule that follows the tokens, and chooses by the real number of terms."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from zxgoi_oracle.engine.network import Box, Network
from zxgoi_oracle.engine.table import Table

_LOOKAHEAD = 64  # spiders, for each candidate
_CANDIDATES = 32


class Sweep:
    """Fires the spiders of one component, each in all terms at once.

    In the table, a spider that has not fired is the key for the parity of the tokens that face
    it through H's. The key ~s is the bit of a fired spider s that a box or an open wire needs.
    """

    def __init__(self, network: Network, spiders: list[int], table: Table) -> None:
        self.network, self.table = network, table
        self.waiting = {spider: set(network.neighbours[spider]) for spider in spiders}
        self.boxes = {n: network.boxes[n] for s in spiders for n in network.boxes_at.get(s, ())}
        self._missing = {number: len(box.legs) for number, box in self.boxes.items()}
        self._uses = {s: len(network.boxes_at.get(s, ())) + (s in network.pinned) for s in spiders}
        self._parities = {spider for spider in spiders if network.is_parity(spider)}
        self._ready: list[int] = []  # spiders that may now fire without making more terms
        self._complete: list[int] = []  # boxes with a token on every leg
        inputs, outputs = self._among(network.inputs), self._among(network.outputs)
        self._starts = self._among(network.starts)
        self._inputs = inputs or ({} if self._starts else outputs)
        # Keys that only record where a term came from.
        self._behind = {~s for s in self._inputs if s not in inputs or s not in outputs}

    def _among(self, spiders: list[int]) -> dict[int, None]:
        found = (self.network.resolve((spider, 0))[0] for spider in spiders)
        return dict.fromkeys(spider for spider in found if spider in self.waiting)

    @property
    def remaining(self) -> int:
        return len(self.waiting) + len(self.boxes)

    def steps(self) -> Iterator[None]:
        """Yields after each macro-step."""
        table = self.table
        while self.waiting or self.boxes:
            if self._complete:
                self._fire_box(self._complete.pop())
            elif not self._ready:
                spider, merges = self._choose()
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
        return self._fire(spider, self.table.open())

    def _fire(self, spider: int, form: int) -> None:
        table, bits = self.table, self.table.bits
        table.turn(self.network.angles[spider], form)
        table.turn(self.network.half, form, bits.pop(spider, 0))
        for neighbour in self._leave(spider):
            bits[neighbour] = bits.get(neighbour, 0) ^ form
        if self._uses[spider]:
            bits[~spider] = form
            for number in self.network.boxes_at.get(spider, ()):
                if number in self.boxes:
                    self._missing[number] -= 1
                    if not self._missing[number]:
                        self._complete.append(number)

    def _leave(self, spider: int) -> set[int]:
        self._inputs.pop(spider, None)
        self._starts.pop(spider, None)
        neighbours = self.waiting.pop(spider)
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
            table.turn(box.angle, *(table.bits[~spider] ^ flip for spider, flip in box.legs))
        else:
            table.fire_box(box.tensor, [(~spider, flip) for spider, flip in box.legs])
        for spider, _ in box.legs:
            if spider in self.waiting:
                self._fire(spider, table.bits[~spider])
            self._uses[spider] -= 1
            if not self._uses[spider]:
                del table.bits[~spider]

    def _choose(self) -> tuple[int, bool]:
        """The spider to open when none is ready, and whether terms will then merge.

        A spider is *next in line* if its parity is independent of the other tokens' bits: its
        own bit then takes that place, and the table gets no wider. Red ones had better wait,
        as they make no new term once they can fire as parities.
        """
        if self._inputs:
            return next(iter(self._inputs)), False
        red = self.network.red
        behind = {key for key in self._behind if self._uses[~key] == 1}
        in_line = {s: merges for s, merges in self.table.independent(behind).items() if s >= 0}
        green = [spider for spider in in_line if not red[spider]]
        if merging := [spider for spider in green if in_line[spider]]:
            return merging[0], True
        loose = {}
        for spider in [*green[:_CANDIDATES], *islice(self._starts, _CANDIDATES)]:
            loose[spider] = self._loose_ends(spider)
            if loose[spider] <= 1:
                return spider, False
        if merging := [spider for spider in in_line if in_line[spider]]:
            return merging[0], True
        if in_line:
            return min(green[:_CANDIDATES] or in_line, key=lambda s: loose.get(s, 0)), False
        faced = [key for key in self.table.bits if key >= 0]
        faced += (leg for box in self._begun() for leg, _ in box.legs if leg in self.waiting)
        candidates = faced or self._starts or self.waiting
        return min(candidates, key=lambda s: (red[s], len(self.waiting[s]))), False

    def _begun(self) -> Iterator[Box]:
        for key in self.table.bits:
            if key < 0 and self._uses[~key] > (~key in self.network.pinned):
                yield from (self.boxes[n] for n in self.network.boxes_at[~key] if n in self.boxes)

    def _loose_ends(self, first: int) -> int:
        """How many spiders would wait for the new bit, once all had fired that then can.

        If it is one, opening that one ends the superposition again, as in a Toffoli gate.
        """
        fired, pending, loose = {first}, [first], set[int]()
        while pending and len(fired) < _LOOKAHEAD:
            spider = pending.pop()
            for neighbour in self.waiting[spider] - fired:
                if (
                    neighbour in self._parities
                    and len(last := self.waiting[neighbour] - fired) <= 1
                ):
                    fired |= {neighbour, *last}
                    pending += last
                else:
                    loose.add(neighbour)
            for number in self.network.boxes_at.get(spider, ()):
                if number in self.boxes:
                    loose.update(leg for leg, _ in self.boxes[number].legs if leg in self.waiting)
        return len(loose - fired)
