"""Greedy contraction orders: which spider to open when none can fire without making new terms."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import chain, takewhile
from typing import NamedTuple

from zxgoi_oracle.engine.contraction.graphlike import GraphLike
from zxgoi_oracle.engine.table import Table

_HORIZON = 8  # how many edges beyond the fired spiders a start still counts as near
_LOOKAHEAD = 256  # spiders

Waiting = dict[int, set[int]]  # for each spider that has not fired, its neighbours that have not


class Outlook(NamedTuple):
    """What would come of opening a spider, and then firing all the parities that can fire."""

    dependents: set[int]  # the spiders that would still wait for the new bit
    # Whether the new bit would cancel again, as the target's does in a Toffoli gate: it has at most
    # one dependent, and its two values differ by a phase of 0 or π.
    cancels: bool


class GreedyOrder:
    """Chooses by the graph and by the present terms.

    Among spiders whose bit would cancel, the least in `priority` goes first, if that is given.
    """

    def __init__(
        self,
        graph: GraphLike,
        waiting: Waiting,
        table: Table,
        priority: Mapping[int, int] | None = None,
    ) -> None:
        self.graph, self.waiting, self.table, self._priority = graph, waiting, table, priority
        inputs, outputs, starts = (
            sorted(places.keys() & waiting.keys(), key=places.__getitem__)
            for places in graph.places
        )
        self._inputs = dict.fromkeys(inputs or ([] if starts else outputs))
        # The keys of the table that only record which input a term came from.
        self._records = {~s for s in self._inputs.keys() - ({*inputs} & {*outputs})}
        self._depth = graph.distances((inputs or starts)[:1]) if starts else {}
        self._starts = dict.fromkeys(sorted(starts, key=self._depth.__getitem__))
        self._deepest = 0
        # With no open input, the graph does not show where a superposition begins.
        self.guesses_sources = bool(outputs and starts and not inputs)
        self._closing: int | None = None  # the spider at which the last new bit cancels
        self._outlooks: dict[int, Outlook] = {}
        self._depend_on: dict[int, list[int]] = defaultdict(list)  # whose outlook has this spider
        self._unseen = self._starts.copy()  # the spiders whose outlook may have changed

    def fired(self, spider: int, neighbours: Iterable[int]) -> None:
        self._inputs.pop(spider, None)
        self._starts.pop(spider, None)
        self._deepest = max(self._deepest, self._depth.get(spider, 0))
        for changed in (spider, *neighbours):
            for other in (changed, *self._depend_on.pop(changed, ())):
                self._outlooks.pop(other, None)
                self._unseen[other] = None

    def choose(self, in_boxes: list[int]) -> tuple[int, bool]:
        """Return a spider, and whether terms will merge. Boxes still need the spiders `in_boxes`.

        A spider is *neutral* if the parity that faces it is independent of the table's other bits.
        Its own bit then takes that parity's place, and the table gets no wider. Red spiders had
        better wait, as they make no new term once they can fire as parities.
        """
        closing, self._closing = self._closing, None
        if closing is not None and closing in self.waiting:
            return closing, True
        if self._inputs:
            return next(iter(self._inputs)), False
        ignored = self._records.difference(~spider for spider in in_boxes)
        neutral = {s: merges for s, merges in self.table.independent(ignored).items() if s >= 0}
        green = [spider for spider in neutral if not self.graph.red[spider]]
        if merging := [spider for spider in green if neutral[spider]]:
            return merging[0], True
        if cancelling := self._cancelling(green):
            self._closing = min(self._outlook(cancelling).dependents, default=None)
            return cancelling, False
        return self._guess(neutral, green, in_boxes)

    def _cancelling(self, first: list[int]) -> int | None:
        """Return a green spider whose bit would cancel, one of `first` if possible."""
        red, faced = self.graph.red, self.table.bits
        if self._priority:
            first = sorted(
                (s for s in faced if s >= 0 and not red[s]), key=self._priority.__getitem__
            )
        unseen = (self._unseen.popitem()[0] for _ in range(len(self._unseen)))
        others = (s for s in unseen if not red[s] and (s in faced or s in self._starts))
        return next(
            (spider for spider in chain(first, others) if self._outlook(spider).cancels), None
        )

    def _guess(
        self, neutral: dict[int, bool], green: list[int], in_boxes: list[int]
    ) -> tuple[int, bool]:
        best = min(green, key=self._dependents, default=None)
        if best is not None and self._dependents(best) <= 1:
            return best, False
        if merging := [spider for spider in neutral if neutral[spider]]:
            return merging[0], True
        if source := self._source():
            return source, False
        if neutral:
            return next(iter(neutral)) if best is None else best, False
        graph, faced = self.graph, [key for key in self.table.bits if key >= 0]
        boxes = (graph.boxes[number] for s in in_boxes for number in graph.boxes_at.get(s, ()))
        faced += (leg for box in boxes for leg, _ in box.legs if leg in self.waiting)
        candidates = faced or self._starts or self.waiting
        return min(candidates, key=lambda s: (graph.red[s], len(self.waiting[s]))), False

    def _source(self) -> int | None:
        """Return the near start with the most dependents, as the likely source of a superposition.

        A far one may be at the other end of a circuit, and would double every table on the way.
        """
        horizon = self._deepest + _HORIZON
        near = takewhile(lambda spider: self._depth[spider] <= horizon, self._starts)
        unfaced = (s for s in near if not self.graph.red[s] and s not in self.table.bits)
        return max(unfaced, key=self._dependents, default=None)

    def _dependents(self, spider: int) -> int:
        return len(self._outlook(spider).dependents)

    def _outlook(self, spider: int) -> Outlook:
        if spider not in self._outlooks:
            for row in self.table.sample_rows():
                outlook = self._outlooks[spider] = self._follow_term(spider, row)
                if not outlook.cancels:
                    break
            for other in self._outlooks[spider].dependents:
                self._depend_on[other].append(spider)
        return self._outlooks[spider]

    def _follow_term(self, first: int, row: int) -> Outlook:
        """Open the spider `first` in one term, without changing the table.

        A value here is two bits: the low one for a new bit of 0, and the high one for 1.
        """
        graph, waiting = self.graph, self.waiting

        def known(key: int) -> int:
            return 0b11 * ((self.table.bits.get(key, 0) & row).bit_count() & 1)

        values, facing, summed = dict[int, int](), dict[int, int](), set[int]()
        pending, angle = [(first, 0b10)], 0
        while pending and len(values) < _LOOKAHEAD:
            spider, value = pending.pop()
            if spider in values or spider in summed:
                continue
            values[spider] = value
            angle += graph.angles[spider] * ((value >> 1) - (value & 1))
            for other in waiting[spider]:
                if other not in values and other not in summed:
                    facing[other] = (facing[other] if other in facing else known(other)) ^ value
                    rest = [s for s in waiting[other] if s not in values and s not in summed]
                    if len(rest) == 1 and graph.is_parity(other):
                        summed.add(other)
                        flip = 0b11 * (graph.angles[other] // graph.half)
                        pending.append((rest[0], facing[other] ^ flip))
        dependents = {s for s, v in facing.items() if v in (0b01, 0b10)} - summed - values.keys()
        only_phases = not pending and graph.boundary.isdisjoint(values)
        for number in {n for spider in values for n in graph.boxes_at.get(spider, ())}:
            box, product = graph.boxes[number], 0b11
            for leg, flip in box.legs:
                if leg in waiting and leg not in values:
                    dependents.add(leg)
                    only_phases = False
                product &= values.get(leg, known(~leg)) ^ 0b11 * flip
            angle += box.angle * ((product >> 1) - (product & 1))
            only_phases &= box.tensor is None
        return Outlook(dependents, only_phases and len(dependents) <= 1 and not angle % graph.half)


class ListedOrder(GreedyOrder):
    """Where it has to guess, this order takes the list of generators for the order of time."""

    _by_end: list[int] | None = None

    def _guess(
        self, neutral: dict[int, bool], green: list[int], in_boxes: list[int]
    ) -> tuple[int, bool]:
        """Choose the spider that ends first in the list, or an earlier one that it depends on."""
        red, listed, waiting = self.graph.red, self.graph.listed, self.waiting
        if self._by_end is None:
            self._by_end = sorted(waiting, key=lambda s: (red[s], listed[s][1]))[::-1]
        while self._by_end[-1] not in waiting:
            self._by_end.pop()
        due = self._by_end[-1]
        dependents = self._outlook(due).dependents
        awaited = {s for other in dependents for s in (waiting[other] if red[other] else [other])}
        earlier = [s for s in awaited - {due} if not red[s] and listed[s][0] < listed[due][1]]
        spider = min(earlier, key=listed.__getitem__, default=due)
        return spider, neutral.get(spider, False)
