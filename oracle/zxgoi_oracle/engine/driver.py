"""From a diagram to its map: shortcuts, a schedule for each component, and their product."""

from __future__ import annotations

from math import gcd, lcm, prod

import numpy as np

from zxgoi.diagram import Diagram
from zxgoi.doubling import cpm
from zxgoi.linear_map import Fixed, LinearMap
from zxgoi.numbers.amplitude import ONE
from zxgoi.numbers.cyclotomic import Cyclotomic
from zxgoi.semantics import experiment
from zxgoi.tokens import DOWN, UP
from zxgoi_oracle.engine.entries import Entries
from zxgoi_oracle.engine.limits import DEFAULT_MEMORY
from zxgoi_oracle.engine.network import ZERO_BIT, Network
from zxgoi_oracle.engine.parities import Array, packed, row_type
from zxgoi_oracle.engine.rings import Floats, Ring, exact_ring
from zxgoi_oracle.engine.scheduler import Progress, Scheduler
from zxgoi_oracle.engine.shortcuts import Shortcuts
from zxgoi_oracle.engine.table import Table
from zxgoi_oracle.support.collector import without_collection


@without_collection()
def map_at(
    diagram: Diagram,
    fixed: Fixed,
    *,
    mixed: bool = False,
    floating: bool = False,
    memory: int = DEFAULT_MEMORY,
    on_progress: Progress | None = None,
) -> LinearMap:
    """The entries that have the `fixed` bits. A diagram with variables goes to the reference."""
    if diagram.variables:
        return experiment(diagram, fixed, mixed=mixed).run(floating=floating)
    mixed |= diagram.has_ground
    exact = diagram.exact and not floating
    network = prepared(diagram, fixed, mixed=mixed, exact=exact)
    scalar = network.scalar()
    parts = network.components() if scalar else []
    ring = ring_of(network)
    scheduler = Scheduler(network, ring, memory, on_progress)
    tables = []
    for part in sorted(parts, key=len):
        table = scheduler.run(part)
        rows = table.drop_zeros()
        scalar *= table.scale if len(rows) else 0
        if not scalar:
            break
        if table.bits:
            tables.append(table)
        else:
            scalar *= ring.decode(table.values[:, 0])
    indices, values = _product(network, ring, tables if scalar else None)
    shape = len(network.outputs), len(network.inputs)
    entries = Entries(shape, mixed, indices, ring, values, scalar)
    return LinearMap(len(diagram.inputs), len(diagram.outputs), entries, mixed, exact)


def prepared(diagram: Diagram, fixed: Fixed, *, mixed: bool = False, exact: bool = True) -> Network:
    """The network, with the fixed bits dropped on it and every shortcut taken."""
    network = Network(cpm(diagram) if mixed else diagram, exact=exact)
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
        for _ in shortcuts.steps(leaves=direction is UP):
            pass
    return network


def ring_of(network: Network) -> Ring:
    """The smallest ring that holds every number left in the network."""
    if not network.exact:
        return Floats()
    angles = [network.angles[spider] for spider in network.neighbours if spider != ZERO_BIT]
    angles += (box.angle for box in network.boxes.values())
    numbers = (v.number() for b in network.boxes.values() if b.tensor for v in b.tensor.values)
    orders = {number.order for number in numbers if isinstance(number, Cyclotomic)}
    return exact_ring(lcm(network.turn // gcd(network.half, *set(angles)), *orders))


def _product(network: Network, ring: Ring, tables: list[Table] | None) -> tuple[Array, Array]:
    """The indices, sorted, and the values of the product of the tables; None stands for 0."""
    wires = [network.resolve((s, 0)) for s in reversed(network.outputs + network.inputs)]
    kind = row_type((1 << len(wires)) - 1)
    indices: Array = np.array([sum(flip << place for place, (_, flip) in enumerate(wires))], kind)
    one, _ = ring.encode([ONE])
    if tables is None:
        return indices[:0], one[:, :0]
    tables = sorted(tables, key=lambda table: table.terms)
    if len(tables) > 1:
        tables[-1].require_room(prod(table.terms for table in tables))
    values = None
    for table in tables:
        own = packed(table.all_rows(), [table.bits.get(~spider, 0) for spider, _ in wires])
        indices = (indices[:, None] ^ own).ravel()
        if values is None:
            values = table.values
        else:
            values = ring.multiply(table.values[:, None, :], values[:, :, None])
            values = values.reshape(len(values), -1)
    order = indices.argsort()
    return indices[order], (one if values is None else values).take(order, axis=1)
