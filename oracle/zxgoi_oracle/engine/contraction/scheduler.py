"""Choosing between the schedules for one component. Costs are counted in terms handled."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from math import inf

from zxgoi_oracle.engine.contraction.box_order import route
from zxgoi_oracle.engine.contraction.contract import Contraction
from zxgoi_oracle.engine.contraction.graphlike import GraphLike
from zxgoi_oracle.engine.contraction.greedy import ListChooser
from zxgoi_oracle.engine.contraction.plan import Plan
from zxgoi_oracle.engine.limits import Limits, OutOfMemory
from zxgoi_oracle.engine.rings import Ring
from zxgoi_oracle.engine.table import Table

_MAX_PLANNED = 20_000  # spiders; planning takes time as their square
_DOUBT, _MORE_DOUBT = 1 << 10, 8  # the terms at which a guess is doubted, first and then again
_STEPS_PER_PASS = 4  # as phases are only noted, and many are applied at once
_PATIENCE = 12  # orders tried without a real gain


class Scheduler:
    """`offer` is told what the tables are about to cost, and raises if it knows a cheaper way."""

    def __init__(
        self, network: GraphLike, ring: Ring, limits: Limits, offer: Callable[[float], None]
    ) -> None:
        self.network, self.ring, self.limits, self.offer = network, ring, limits, offer
        self._handled = 0

    def run(self, spiders: list[int]) -> Table:
        """Sweep. As the table grows, see whether another schedule would be cheaper."""
        table = self._table()
        sweep = Contraction(self.network, spiders, table, stops=route(self.network, spiders))
        planner = _Planner(self.network, spiders)
        peak, doubt, wires = 0, _DOUBT, len(self.network.pinned.intersection(spiders))
        try:
            for _ in self._watched(sweep, sweep.steps(), table):
                if table.held <= peak:
                    continue
                peak = table.held
                # No plan gains much on a table that is no larger than the result may be.
                cost = peak * sweep.remaining // (256 if peak <= 1 << wires else 16)
                self.offer(cost)
                if sweep.chooser.guesses_sources and peak >= doubt:
                    doubt = peak * _MORE_DOUBT
                    if listed := self._by_the_list(spiders, peak // 2):
                        return listed
                if plan := planner.cheaper_than(cost):
                    break
            else:
                return table
        except OutOfMemory:
            self.offer(cost := max(self.limits.memory, 1 << 24) * len(spiders) // 64)
            if not (plan := planner.cheaper_than(cost)):
                self.offer(inf)
                raise
        self.offer(plan.cost)
        self.limits.require(plan.cost)
        del sweep
        table = self._table()
        try:
            for _ in self._watched(plan, plan.steps(table), table):
                pass
        except OutOfMemory:
            self.offer(inf)
            raise
        return table

    def _by_the_list(self, spiders: list[int], max_terms: int) -> Table | None:
        table = self._table()
        sweep = Contraction(self.network, spiders, table, ListChooser)
        with suppress(OutOfMemory):
            if all(table.held <= max_terms for _ in self._watched(sweep, sweep.steps(), table)):
                return table
        return None

    def _table(self) -> Table:
        return Table(self.ring, self.network.half, self.limits.memory)

    def _watched(
        self, schedule: Contraction | Plan, steps: Iterator[None], table: Table
    ) -> Iterator[None]:
        total = schedule.remaining
        for _ in steps:
            self.limits.report(total - schedule.remaining, total, table.terms)
            self._handled += table.terms
            self.limits.require(self._handled / _STEPS_PER_PASS, self.ring.bytes_kept())
            yield
        table.flush()


class _Planner:
    """Spends on planning only a small share of what the run would cost."""

    def __init__(self, network: GraphLike, spiders: list[int]) -> None:
        self.network, self.spiders = network, spiders
        self.plan: Plan | None = None
        # Of finding one order. In a long diagram each choice also works on long masks.
        self.price = 10_000 + len(spiders) ** 2 * max(1, len(spiders) // 100)
        self.tries = self.last_gain = 0

    def cheaper_than(self, cost: int) -> Plan | None:
        if not self.plan and self.price < cost and len(self.spiders) <= _MAX_PLANNED:
            self.plan = Plan(self.network, self.spiders)
        while (
            self.plan
            and 8 * self.price * (self.tries + 1) < min(cost, self.plan.cost)
            and self.tries < self.last_gain + _PATIENCE
        ):
            before = self.plan.cost
            self.plan.improve()
            self.tries += 1
            self.last_gain = self.tries if self.plan.cost < before * 3 / 4 else self.last_gain
        return self.plan if self.plan and self.plan.cost < cost else None
