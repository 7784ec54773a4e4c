"""The schedule for a tangled diagram: fire all parities first, then the rest in a planned order.

Once the parities have fired, every token's bit is a form in some free bits. A table then needs
only the free bits that both a fired and an unfired generator depend on.
"""

from __future__ import annotations

import random
from collections import defaultdict
from collections.abc import Iterator

from zxgoi_oracle.engine.contraction.graphlike import Box, GraphLike, Literal
from zxgoi_oracle.engine.contraction.ordering import Orderer
from zxgoi_oracle.engine.gf2 import ones
from zxgoi_oracle.engine.table import Table


class Plan:
    """`boxes` has all that is left after the parities: phases, H's and the network's boxes."""

    def __init__(self, network: GraphLike, spiders: list[int]) -> None:
        self.network = network
        self.parities = _independent_parities(network, spiders)
        others = [spider for spider in spiders if spider not in self.parities]
        self.forms, self._free = self._solve(others)
        self.pinned = [spider for spider in others if spider in network.pinned]
        self.boxes = [Box([(s, 0)], angle=network.angles[s]) for s in others if network.angles[s]]
        self.boxes += (
            Box([(spider, 0), (neighbour, 0)], angle=network.half)
            for spider in others
            for neighbour in network.neighbours[spider] - self.parities
            if spider < neighbour
        )
        numbers = {number for spider in others for number in network.boxes_at.get(spider, ())}
        self.boxes += map(network.boxes.__getitem__, numbers)
        self._orderer = Orderer(
            [[self.forms[spider] & ~1 for spider, _ in box.legs] for box in self.boxes],
            [self.forms[spider] & ~1 for spider in self.pinned],
        )
        self._random = random.Random(0)
        self.cost, self.order = self._orderer.order(self._random)
        self.remaining = len(self.boxes)

    def improve(self) -> None:
        """Try one more order, and keep the cheaper."""
        self.cost, self.order = min((self.cost, self.order), self._orderer.order(self._random))

    def _solve(self, spiders: list[int]) -> tuple[dict[int, int], int | None]:
        """Each spider's form, and the number of free bits, or None if the parities clash."""
        network = self.network
        bit = {spider: 2 << k for k, spider in enumerate(spiders)}
        equations: dict[int, int] = {}
        for parity in self.parities:
            equation = network.angles[parity] // network.half
            for neighbour in network.neighbours[parity]:
                equation ^= bit[neighbour]
            while equation.bit_length() in equations:
                equation ^= equations[equation.bit_length()]
            if equation == 1:
                return dict.fromkeys(spiders, 0), None
            if equation:
                equations[equation.bit_length()] = equation
        solved, free = {1: 1}, 0
        for own in bit.values():
            if own.bit_length() in equations:
                solved[own] = 0
                for other in ones(equations[own.bit_length()] ^ own):
                    solved[own] ^= solved[other]
            else:
                solved[own] = 2 << free
                free += 1
        return {spider: solved[own] for spider, own in bit.items()}, free

    def schedule(self) -> tuple[list[Box], list[Literal], list[int]]:
        """The boxes in order; their legs, and then the pinned spiders; and the bits to use."""
        boxes = [self.boxes[number] for number in self.order]
        legs = [leg for box in boxes for leg in box.legs] + [(s, 0) for s in self.pinned]
        return boxes, legs, _short_lived([self.forms[spider] for spider, _ in legs])

    def steps(self, table: Table) -> Iterator[None]:
        """Yields after each macro-step. It ends with the bit of each pinned spider s under ~s."""
        if self._free is None:
            table.require_even(1)
            return
        boxes, legs, uses = self.schedule()
        table.scale *= 1 << len(self.parities) + self._free - len(uses)
        needs = defaultdict(list)  # by leg, the free bits in its form
        for key, use in enumerate(uses):
            for place in ones(use):
                needs[place.bit_length() - 1].append(key)

        def forms(places: range) -> list[int]:
            for key in (key for place in places for key in needs[place]):
                if key not in table.bits:
                    table.bits[key] = table.new_bit()
            found = []
            for place in places:
                spider, form = legs[place]
                form ^= self.forms[spider] & 1
                for key in needs[place]:
                    form ^= table.bits[key]
                found.append(form)
            return found

        done = 0
        for box in boxes:
            places = range(done, done := done + len(box.legs))
            _fire(table, box, forms(places))
            for key in {key for place in places for key in needs[place]}:
                if not uses[key] >> done:
                    del table.bits[key]
            self.remaining -= 1
            yield
        last = forms(range(done, len(legs)))
        table.bits = {~spider: form for spider, form in zip(self.pinned, last, strict=True)}


def _fire(table: Table, box: Box, forms: list[int]) -> None:
    if box.tensor is None:
        table.add_phase(box.angle, *forms)
        return
    keys = [~leg for leg in range(len(forms))]
    table.bits.update(zip(keys, forms, strict=True))
    table.apply_tensor(box.tensor, [(key, 0) for key in keys])
    for key in keys:
        del table.bits[key]


def _independent_parities(network: GraphLike, spiders: list[int]) -> set[int]:
    """Spiders to fire as parities, no two of them neighbours. The red ones come first."""
    chosen: set[int] = set()
    for spider in sorted(filter(network.is_parity, spiders), key=lambda s: not network.red[s]):
        if chosen.isdisjoint(network.neighbours[spider]):
            chosen.add(spider)
    return chosen


def _short_lived(forms: list[int]) -> list[int]:
    """New free bits, each as the mask of the forms that it flips.

    No two have the same first or the same last form, so at each point the fewest are in use.
    """
    columns: dict[int, int] = defaultdict(int)
    for place, form in enumerate(forms):
        for bit in ones(form & ~1):
            columns[bit] |= 1 << place
    by_first: dict[int, int] = {}
    for use in columns.values():
        while use & -use in by_first:
            use ^= by_first[use & -use]
        if use:
            by_first[use & -use] = use
    by_last: dict[int, int] = {}
    for first in sorted(by_first, reverse=True):
        use = by_first[first]
        while use.bit_length() in by_last:  # the other starts later, so `first` stays
            use ^= by_last[use.bit_length()]
        by_last[use.bit_length()] = use
    return list(by_last.values())
