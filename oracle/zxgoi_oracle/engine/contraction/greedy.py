"""Which spider a sweep opens when none can fire without making new terms."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import takewhile

from zxgoi_oracle.engine.contraction.graphlike import GraphLike
from zxgoi_oracle.engine.contraction.lookahead import Lookahead
from zxgoi_oracle.engine.table import Table

_HORIZON = 8  # how far beyond the fired spiders a start still counts as near


class Chooser:
    """Goes by connectivity and by the terms themselves.

    `waiting` has, for each spider that has not fired, its neighbours that have not either.
    """

    def __init__(self, network: GraphLike, waiting: dict[int, set[int]], table: Table) -> None:
        self.network, self.waiting, self.table = network, waiting, table
        inputs, outputs, self._starts = map(self._among, network.ranks)
        self._inputs = inputs or ({} if self._starts else outputs)
        # These keys only record where a term came from.
        self._behind = {~s for s in self._inputs if s not in inputs or s not in outputs}
        self._depth = network.distances(list(inputs or self._starts)[:1]) if self._starts else {}
        self._starts = dict.fromkeys(sorted(self._starts, key=self._depth.__getitem__))
        self._deepest = 0
        # With no open input, connectivity does not show where a superposition begins.
        self.guesses_sources = bool(outputs and self._starts and not inputs)
        self._lookahead = Lookahead(network, waiting, table, self._starts)
        self._closing: int | None = None

    def _among(self, ranks: dict[int, int]) -> dict[int, None]:
        return dict.fromkeys(sorted(ranks.keys() & self.waiting.keys(), key=ranks.__getitem__))

    def fired(self, spider: int, neighbours: Iterable[int]) -> None:
        self._inputs.pop(spider, None)
        self._starts.pop(spider, None)
        self._deepest = max(self._deepest, self._depth.get(spider, 0))
        self._lookahead.fired(spider, neighbours)

    def choose(self, in_boxes: list[int]) -> tuple[int, bool]:
        """The spider, and whether terms will merge. Boxes still need the fired ones `in_boxes`.

        A spider is *in line* if the parity that faces it is independent of the other tokens'
        bits: its own bit then takes that place, and the table gets no wider. Red ones had
        better wait, as they make no new term once they can fire as parities.
        """
        closing, self._closing = self._closing, None
        if closing in self.waiting:
            assert closing is not None
            return closing, True
        if self._inputs:
            return next(iter(self._inputs)), False
        red = self.network.red
        ignored = self._behind.difference(~spider for spider in in_boxes)
        in_line = {s: merges for s, merges in self.table.independent(ignored).items() if s >= 0}
        green = [spider for spider in in_line if not red[spider]]
        if merging := [spider for spider in green if in_line[spider]]:
            return merging[0], True
        if passing := self._lookahead.passing(green, self._may_pass):
            self._closing = min(self._lookahead[passing].loose, default=None)
            return passing, False
        return self._guess(in_line, green, in_boxes)

    def _guess(
        self, in_line: dict[int, bool], green: list[int], in_boxes: list[int]
    ) -> tuple[int, bool]:
        nearest = min(green, key=self._looseness, default=None)
        if nearest is not None and self._looseness(nearest) <= 1:
            return nearest, False
        if merging := [spider for spider in in_line if in_line[spider]]:
            return merging[0], True
        if source := self._source():
            return source, False
        if in_line:
            return next(iter(in_line)) if nearest is None else nearest, False
        return self._least_tied(in_boxes), False

    def _may_pass(self, spider: int) -> bool:
        return not self.network.red[spider] and (
            spider in self.table.bits or spider in self._starts
        )

    def _source(self) -> int | None:
        """The start that most others wait on, as it is likely a true source of superposition.

        One far away may be at the other end of a circuit, and would double every table between.
        """
        horizon = self._deepest + _HORIZON
        near = takewhile(lambda spider: self._depth[spider] <= horizon, self._starts)
        unfaced = (s for s in near if not self.network.red[s] and s not in self.table.bits)
        return max(unfaced, key=self._looseness, default=None)

    def _least_tied(self, in_boxes: list[int]) -> int:
        faced = [key for key in self.table.bits if key >= 0]
        faced += (leg for spider in in_boxes for leg in self._sharing_a_box(spider))
        candidates = faced or self._starts or self.waiting
        return min(candidates, key=lambda s: (self.network.red[s], len(self.waiting[s])))

    def _sharing_a_box(self, spider: int) -> list[int]:
        boxes = map(self.network.boxes.__getitem__, self.network.boxes_at.get(spider, ()))
        return [leg for box in boxes for leg, _ in box.legs if leg in self.waiting]

    def _looseness(self, spider: int) -> int:
        return len(self._lookahead[spider].loose)


class ListChooser(Chooser):
    """Where it has to guess, it takes the list of generators for the order of time."""

    def __init__(self, network: GraphLike, waiting: dict[int, set[int]], table: Table) -> None:
        super().__init__(network, waiting, table)
        self._by_end = sorted(waiting, key=lambda s: (network.red[s], network.listed[s][1]))[::-1]

    def _guess(
        self, in_line: dict[int, bool], green: list[int], in_boxes: list[int]
    ) -> tuple[int, bool]:
        """The spider that ends first is due. What it still waits for was there before it."""
        red, listed = self.network.red, self.network.listed
        while self._by_end[-1] not in self.waiting:
            self._by_end.pop()
        due = self._by_end[-1]
        loose = self._lookahead[due].loose
        awaited = {s for other in loose for s in (self.waiting[other] if red[other] else [other])}
        earlier = [s for s in awaited - {due} if not red[s] and listed[s][0] < listed[due][1]]
        spider = min(earlier, key=listed.__getitem__, default=due)
        return spider, in_line.get(spider, False)
