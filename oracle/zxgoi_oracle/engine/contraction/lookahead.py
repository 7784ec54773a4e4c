"""Looking ahead on the network alone: what would come of opening a spider?"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable
from itertools import chain
from typing import NamedTuple

from zxgoi_oracle.engine.contraction.graphlike import GraphLike
from zxgoi_oracle.engine.table import Table

_REACH = 256  # spiders


class Outlook(NamedTuple):
    """The outcome of opening a spider and then firing all the parities that can."""

    loose: set[int]  # the spiders left waiting on the new bit
    # The new bit *passes* if it cancels again and leaves no new term, as in a Toffoli gate:
    # at most one spider waits on it, and its two values differ by a phase of 0 or π.
    passes: bool


class Lookahead:
    """Outlooks, each kept until a spider near it fires.

    `waiting` has, for each spider that has not fired, its neighbours that have not either.
    """

    def __init__(
        self, network: GraphLike, waiting: dict[int, set[int]], table: Table, first: Iterable[int]
    ) -> None:
        self.network, self.waiting, self.table = network, waiting, table
        self._outlooks: dict[int, Outlook] = {}
        self._unseen = dict.fromkeys(first)
        self._watchers: dict[int, list[int]] = defaultdict(list)

    def fired(self, spider: int, neighbours: Iterable[int]) -> None:
        for changed in (spider, *neighbours):
            for other in (changed, *self._watchers.pop(changed, ())):
                self._outlooks.pop(other, None)
                self._unseen[other] = None

    def passing(self, first: Iterable[int], allowed: Callable[[int], bool]) -> int | None:
        """A spider whose bit passes: one of `first`, or else any that is `allowed`."""
        unseen = (self._unseen.popitem()[0] for _ in range(len(self._unseen)))
        others = (spider for spider in unseen if spider in self.waiting and allowed(spider))
        return next((spider for spider in chain(first, others) if self[spider].passes), None)

    def __getitem__(self, spider: int) -> Outlook:
        if spider not in self._outlooks:
            for row in self.table.ends():
                outlook = self._outlooks[spider] = self._explore(spider, row)
                if not outlook.passes:
                    break
            for other in self._outlooks[spider].loose:
                self._watchers[other].append(spider)
        return self._outlooks[spider]

    def _explore(self, first: int, row: int) -> Outlook:
        """Follow one term. A value's two bits are a spider's bit if the new one is 0, and 1."""
        network, waiting = self.network, self.waiting

        def value(key: int) -> int:
            return 3 * ((self.table.bits.get(key, 0) & row).bit_count() & 1)

        values, facing, summed = dict[int, int](), dict[int, int](), set[int]()
        pending, angle = [(first, 0b10)], 0
        while pending and len(values) < _REACH:
            spider, bits = pending.pop()
            if spider in values or spider in summed:
                continue
            values[spider] = bits
            angle += network.angles[spider] * ((bits >> 1) - (bits & 1))
            for other in waiting[spider]:
                if other not in values and other not in summed:
                    facing[other] = (facing[other] if other in facing else value(other)) ^ bits
                    rest = [s for s in waiting[other] if s not in values and s not in summed]
                    if len(rest) == 1 and network.is_parity(other):
                        summed.add(other)
                        flip = 3 * (network.angles[other] // network.half)
                        pending.append((rest[0], facing[other] ^ flip))
        loose = {s for s, bits in facing.items() if bits in (1, 2)} - summed - values.keys()
        plain = not pending and network.pinned.isdisjoint(values)
        for number in {n for spider in values for n in network.boxes_at.get(spider, ())}:
            box, product = network.boxes[number], 3
            for leg, flip in box.legs:
                if leg in waiting and leg not in values:
                    loose.add(leg)
                    plain = False
                product &= values.get(leg, value(~leg)) ^ 3 * flip
            angle += box.angle * ((product >> 1) - (product & 1))
            plain &= box.tensor is None
        passes = plain and len(loose) <= 1 and angle % network.half == 0
        return Outlook(loose, passes)
