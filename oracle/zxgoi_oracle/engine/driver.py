"""From a diagram to its map: shortcuts, a schedule for each component, and their product."""

from __future__ import annotations

from collections.abc import Callable
from math import gcd, lcm

import numpy as np

from zxgoi.diagram import Diagram
from zxgoi.doubling import cpm
from zxgoi.linear_map import Fixed, LinearMap
from zxgoi.numbers.cyclotomic import Cyclotomic
from zxgoi.tokens import DOWN, UP
from zxgoi_oracle.engine.entries import Entries
from zxgoi_oracle.engine.network import ZERO_BIT, Network
from zxgoi_oracle.engine.parities import Array, packed, row_type
from zxgoi_oracle.engine.plan import Plan
from zxgoi_oracle.engine.rings import Floats, Ring, exact_ring
from zxgoi_oracle.engine.shortcuts import Shortcuts
from zxgoi_oracle.engine.sweep import Sweep
from zxgoi_oracle.engine.table import OutOfRoom, Table
from zxgoi_oracle.evaluation import DEFAULT_MEMORY

# Called with the generators fired, their total, and the number of terms.
Progress = Callable[[int, int, int], None]

_PATIENCE = 12  # orders tried without a real gain
_ALWAYS_AFFORDED = 1 << 24
_MAX_PLANNED = 20_000  # spiders; planning takes time as their square


def map_at(
    diagram: Diagram,
    fixed: Fixed,
    *,
    mixed: bool = False,
    floating: bool = False,
    memory: int = DEFAULT_MEMORY,
    on_progress: Progress | None = None,
) -> LinearMap:
    """The entries that have the `fixed` bits, for a diagram without variables."""
    mixed |= diagram.has_ground
    exact = diagram.exact and not floating
    network = prepared(diagram, fixed, mixed)
    scalar = network.scalar(exact=exact)
    parts = network.components() if scalar else []
    ring = ring_of(network, exact)
    runner = _Runner(network, ring, memory, on_progress)
    tables = []
    for part in sorted(parts, key=len):
        table = runner.run(part)
        rows = table.drop_zeros()
        scalar *= table.scale if len(rows) else 0
        if not scalar:
            break
        if table.bits:
            tables.append(table)
        else:
            scalar *= ring.decode(table.values[:, 0])
    indices, values = _product(network, ring, tables if scalar else None, memory)
    shape = len(network.outputs), len(network.inputs)
    entries = Entries(shape, mixed, indices, ring, values, scalar)
    return LinearMap(len(diagram.inputs), len(diagram.outputs), entries, mixed, exact)


def prepared(diagram: Diagram, fixed: Fixed, mixed: bool) -> Network:
    """The network, with the fixed bits dropped on it and every shortcut taken."""
    network = Network(cpm(diagram) if mixed else diagram)
    shortcuts = Shortcuts(network)
    for edges, spiders, direction in (
        (diagram.inputs, network.inputs, DOWN),
        (diagram.outputs, network.outputs, UP),
    ):
        shortcuts.fix(
            (spiders[half * len(edges) + wire], bit)
            for wire, edge in enumerate(edges)
            for half, bit in enumerate(fixed.get((edge, direction), ()))
        )
        for _ in shortcuts.steps():
            pass
    return network


def ring_of(network: Network, exact: bool) -> Ring:
    """The smallest ring that holds every number left in the network."""
    if not exact:
        return Floats()
    angles = [network.angles[spider] for spider in network.neighbours if spider != ZERO_BIT]
    angles += (box.angle for box in network.boxes.values())
    numbers = (v.number() for b in network.boxes.values() if b.tensor for v in b.tensor.values)
    orders = {number.order for number in numbers if isinstance(number, Cyclotomic)}
    return exact_ring(lcm(network.turn // gcd(network.half, *set(angles)), *orders))


class _Planner:
    """Spends on planning only a small share of what the run would cost, in terms handled."""

    def __init__(self, network: Network, spiders: list[int]) -> None:
        self.network, self.spiders = network, spiders
        self.plan: Plan | None = None
        self.price = 10_000 + len(spiders) ** 2  # of finding one order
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
            self.last_gain = self.tries if self.plan.cost < before * 3 // 4 else self.last_gain
        return self.plan if self.plan and self.plan.cost < cost else None


class _Runner:
    def __init__(self, network: Network, ring: Ring, memory: int, report: Progress | None) -> None:
        self.network, self.ring, self.memory, self.report = network, ring, memory, report

    def _table(self) -> Table:
        return Table(self.ring, self.network.half, self.memory)

    def run(self, spiders: list[int]) -> Table:
        """Sweep. If the table grows so that planning would pay, and a plan is cheaper, use that."""
        table = self._table()
        sweep, planner = Sweep(self.network, spiders, table), _Planner(self.network, spiders)
        total, peak = sweep.remaining, 0
        try:
            for _ in sweep.steps():
                if self.report:
                    self.report(total - sweep.remaining, total, table.terms)
                if table.held > peak:
                    peak = table.held
                    if plan := planner.cheaper_than(peak * sweep.remaining // 16):
                        break
            else:
                table.flush()
                return table
        except OutOfRoom:
            if not (plan := planner.cheaper_than(max(self.memory, _ALWAYS_AFFORDED) * total // 64)):
                raise
        del table, sweep
        return self._follow(plan)

    def _follow(self, plan: Plan) -> Table:
        table, total = self._table(), plan.remaining
        for _ in plan.steps(table):
            if self.report:
                self.report(total - plan.remaining, total, table.terms)
        table.flush()
        return table


def _product(
    network: Network, ring: Ring, tables: list[Table] | None, memory: int
) -> tuple[Array, Array]:
    """The indices, sorted, and the values of the product of the tables; None stands for 0."""
    wires = [network.resolve((s, 0)) for s in reversed(network.outputs + network.inputs)]
    kind = row_type((1 << len(wires)) - 1)
    indices: Array = np.array([sum(flip << place for place, (_, flip) in enumerate(wires))], kind)
    product = Table(ring, network.half, memory)
    if tables is None:
        return indices[:0], product.values[:, :0]
    terms = 1
    for table in tables:
        terms *= table.terms
    if len(tables) > 1:
        max(tables, key=lambda table: table.terms).require_room(terms)
    values = None
    for table in sorted(tables, key=lambda table: table.terms):
        own = packed(table.all_rows(), [table.bits.get(~spider, 0) for spider, _ in wires])
        indices = (indices[:, None] ^ own).ravel()
        if values is None:
            values = table.values
        else:
            values = ring.multiply(table.values[:, None, :], values[:, :, None])
            values = values.reshape(len(values), -1)
    order = indices.argsort()
    return indices[order], (product.values if values is None else values).take(order, axis=1)
