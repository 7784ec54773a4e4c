"""From a diagram to its map: by tables, or by sums once those look cheaper."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from math import gcd

from zxgoi.diagram import Diagram
from zxgoi.doubling import cpm
from zxgoi.linear_map import Fixed, LinearMap
from zxgoi.tokens import DOWN, UP
from zxgoi_oracle.engine.contraction.graphlike import ZERO_BIT, GraphLike
from zxgoi_oracle.engine.contraction.scheduler import Scheduler
from zxgoi_oracle.engine.contraction.simplify import Simplifier
from zxgoi_oracle.engine.limits import USUAL_LIMITS, Limits, OutOfMemory, OutOfWork
from zxgoi_oracle.engine.pathsum.summation import Summation, summation_of
from zxgoi_oracle.engine.products import Wire
from zxgoi_oracle.engine.purification import squared
from zxgoi_oracle.engine.qudits import Encoding
from zxgoi_oracle.engine.result import Product
from zxgoi_oracle.engine.rings import Interned, Ring, ring_for
from zxgoi_oracle.support.collector import without_collection

_PRICE_OF_SUMS = 600  # terms that a table handles while the sums take one generator
_CHEAP = 1 << 22  # terms; the engine `sums` looks for no other way to handle so few


@without_collection()
def map_at(
    diagram: Diagram,
    fixed: Fixed,
    *,
    mixed: bool = False,
    floating: bool = False,
    limits: Limits = USUAL_LIMITS,
    sums_first: bool = False,
) -> LinearMap:
    """The entries that have the `fixed` bits."""
    if diagram.dimensions:
        code = Encoding(diagram)
        result = map_at(
            code.diagram,
            code.fixed(fixed),
            mixed=mixed,
            floating=floating,
            limits=limits,
            sums_first=sums_first,
        )
        return code.decoded(result)
    mixed |= diagram.has_ground
    exact = diagram.exact and not floating
    pure, ends = cpm(diagram) if mixed else diagram, ends_of(diagram, fixed, mixed=mixed)
    sums, squared_at = _Sums(pure, ends, exact, limits), _CHEAP / 16

    def offer(cost: float, price: int) -> None:
        nonlocal squared_at
        # Each product is kept as an object, so memory bounds their number too.
        if mixed and (work := min(cost, limits.work, limits.memory / 4)) > 16 * squared_at:
            squared_at, modest = work, replace(limits, work=work)
            pure_map = partial(map_at, floating=not exact, limits=modest)
            with suppress(OutOfMemory, OutOfWork):
                raise _Found(squared(diagram, fixed, pure_map, modest))
        sums.offer(cost, price)

    try:
        if sums_first:
            sums.offer(_CHEAP, price=0)
        product = _by_tables(_prepared(pure, ends, exact), limits, offer)
    except _Cheaper:
        product = sums.product()
    except _Found as found:
        return LinearMap(len(diagram.inputs), len(diagram.outputs), found.args[0], mixed, exact)
    limits.require(len(product))
    entries = product.entries(len(pure.inputs), mixed=mixed)
    return LinearMap(len(diagram.inputs), len(diagram.outputs), entries, mixed, exact)


def ends_of(diagram: Diagram, fixed: Fixed, *, mixed: bool) -> list[int | None]:
    """The bit, or None, of each input and then each output; if mixed, of those of CPM(D)."""
    return [
        fixed[edge, direction][half] if (edge, direction) in fixed else None
        for edges, direction in ((diagram.inputs, DOWN), (diagram.outputs, UP))
        for half in range(1 + mixed)
        for edge in edges
    ]


def prepared(
    diagram: Diagram, fixed: Fixed, *, mixed: bool = False, exact: bool = True
) -> GraphLike:
    """The network, with the fixed bits dropped on it and every shortcut taken."""
    return _prepared(
        cpm(diagram) if mixed else diagram, ends_of(diagram, fixed, mixed=mixed), exact
    )


def _prepared(pure: Diagram, ends: list[int | None], exact: bool) -> GraphLike:
    network = GraphLike(pure, exact=exact)
    shortcuts, bits = Simplifier(network), iter(ends)
    for spiders in (network.inputs, network.outputs):
        shortcuts.fix((s, bit) for s, bit in zip(spiders, bits, strict=False) if bit is not None)
        for _ in shortcuts.steps(leaves=spiders is network.outputs):
            pass
    return network


def ring_of(network: GraphLike) -> Ring:
    """The smallest ring that holds every number left in the network."""
    angles = {network.angles[spider] for spider in network.neighbours if spider != ZERO_BIT}
    angles.update(box.angle for box in network.boxes.values())
    values = (value for box in network.boxes.values() if box.tensor for value in box.tensor.values)
    return ring_for(network.turn // gcd(network.half, *angles), values, exact=network.exact)


def _by_tables(network: GraphLike, limits: Limits, offer: Callable[[float, int], None]) -> Product:
    literals = (network.resolve((spider, 0)) for spider in network.inputs + network.outputs)
    wires = [Wire((spider,), flip) for spider, flip in literals]
    product = Product(ring_of(network), network.scalar(), wires)
    # There the numbers grow long even in a small table, unless the sums cancel them first.
    price = 0 if isinstance(product.ring, Interned) else _PRICE_OF_SUMS
    scheduler = Scheduler(network, product.ring, limits, lambda cost: offer(cost, price))
    for part in sorted(network.components() if product.scalar else [], key=len):
        if product.scalar:
            product.take(scheduler.run(part))
    return product


class _Cheaper(Exception):
    """The sums cost less than the tables still would."""


class _Found(Exception):
    """A pure map has given the entries of the mixed one."""


class _Sums:
    """The other way to the map. Nothing is spent on it until the tables would cost more."""

    def __init__(self, pure: Diagram, ends: list[int | None], exact: bool, limits: Limits) -> None:
        self.pure, self.ends, self.exact, self.limits = pure, ends, exact, limits
        self.summation: Summation | None = None
        self._tried = False
        self._deepened_at = 0.0

    def offer(self, cost: float, price: int) -> None:
        """Raises _Cheaper if the sums can do it for less than `cost`."""
        if not self._tried and cost > price * len(self.pure.generators):
            self._tried = True
            with suppress(OutOfMemory, OutOfWork):
                self.summation = summation_of(self.pure, self.ends, self.limits, exact=self.exact)
        if not self.summation:
            return
        if self.summation.cost > cost > 16 * self._deepened_at:
            self._deepened_at = cost
            self.summation = self.summation.deepened(cost)
        if self.summation.cost < cost:
            raise _Cheaper

    def product(self) -> Product:
        assert self.summation
        return self.summation.product().at(self.ends)
