"""Orders for the reference, from those in which the engine's sweep fires the spiders."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress

from zxgoi.diagram import Diagram
from zxgoi.errors import LimitReached
from zxgoi.generators import Kind
from zxgoi.run import MAX_STEPS
from zxgoi.tokens import DOWN, Edge, Term
from zxgoi_oracle.audit_order.firing_order import FiringOrder, splits
from zxgoi_oracle.engine.contraction.contract import Contraction
from zxgoi_oracle.engine.contraction.graphlike import ZERO_BIT, GraphLike
from zxgoi_oracle.engine.contraction.greedy import Chooser, ListChooser
from zxgoi_oracle.engine.contraction.lookahead import Lookahead
from zxgoi_oracle.engine.contraction.simplify import Simplifier
from zxgoi_oracle.engine.dispatch import ring_of
from zxgoi_oracle.engine.table import Table

_MEMORY = 1 << 26


def engine_ranks(diagram: Diagram, start: Term, source: Diagram) -> Iterator[tuple[int, ...]]:
    """A rank for every generator, by each of the engine's ways to choose.

    `diagram` is a part of `source` with the red spiders written out, and `start` enters it.
    """
    network = GraphLike(diagram, exact=diagram.exact)
    spider_of = _spiders(network, diagram)
    # A sweep starts from the inputs, so those are to be where the tokens enter.
    entering = [token for token in start if token.direction is DOWN] or start
    network.inputs = [spider_of[token.edge] for token in entering]
    ends = [spider_of[edge] for edge in diagram.inputs + diagram.outputs]
    network.outputs = [spider for spider in ends if spider not in network.inputs]
    # The wires inside a red spider are all new, which gives it back its colour.
    network.red = [False] * len(network.red)
    copying = [g for g in diagram.generators if not splits(g)]
    green = {spider_of[g.legs[0]] for g in copying if any(leg in source.top for leg in g.legs)}
    for spider in {spider_of[g.legs[0]] for g in copying} - green:
        network.red[spider] = True
    shortcuts = Simplifier(network)
    network.pinned |= {spider_of[g.legs[0]] for g in copying if g.kind is Kind.GROUND}
    parities = set(filter(network.is_parity, network.neighbours))
    # The engine would start from constants anywhere, but tokens reach them only by their wires.
    constants = {spider for spider in parities if len(network.neighbours[spider]) <= 1}
    needed = network.pinned.copy()
    network.pinned |= constants
    for _ in shortcuts.steps(leaves=False):
        pass
    # A constant may have merged with a spider whose bit is needed.
    network.pinned -= constants - {network.resolve((spider, 0))[0] for spider in needed}
    fixed = dict(network.resolve((spider_of[token.edge], token.bits[0])) for token in start)
    middles = _middles(network, diagram, spider_of)
    for chooser in (Chooser, ListChooser):
        places = {s: place for place, s in enumerate(_fired(network, fixed, chooser, middles))}
        ranks = {s: places.get(network.resolve((s, 0))[0], -1) for s in spider_of.values()}
        order = FiringOrder(diagram, start, spider_of, parities, ranks).order
        yield tuple(sorted(range(len(order)), key=order.__getitem__))


def _spiders(network: GraphLike, diagram: Diagram) -> dict[Edge, int]:
    """For each edge, the spider whose bit it carries."""
    spiders: dict[Edge, int] = {}
    for number, g in enumerate(diagram.generators, 1):
        if g.kind is Kind.BOX:
            spiders.update(zip(g.legs, (s for s, _ in network.boxes[number].legs), strict=True))
        else:
            spiders.update(dict.fromkeys(g.inputs if g.kind is Kind.H else g.legs, number))
    ends = zip(diagram.inputs + diagram.outputs, network.inputs + network.outputs, strict=True)
    return {edge: network.resolve((s, 0))[0] for edge, s in (spiders | dict(ends)).items()}


def _middles(network: GraphLike, diagram: Diagram, spider_of: dict[Edge, int]) -> dict[int, int]:
    """Where in the list each spider does most of its work."""
    places = defaultdict(list)
    for place, g in enumerate(diagram.generators):
        for edge in g.legs:
            places[network.resolve((spider_of[edge], 0))[0]].append(place)
    return {spider: listed[len(listed) // 2] for spider, listed in places.items()}


def _fired(
    network: GraphLike, fixed: dict[int, int], chooser: type[Chooser], middles: dict[int, int]
) -> list[int]:
    """The spiders as a sweep fires them. If it stops early, the rest follow as they are listed."""
    order: list[int] = []

    class Earliest(Lookahead):
        """A table does not care which bit passes first. Tokens pile up where one is skipped."""

        def passing(self, first: Iterable[int], allowed: Callable[[int], bool]) -> int | None:
            faced = (key for key in self.table.bits if key >= 0 and allowed(key))
            return super().passing(sorted(faced, key=middles.__getitem__), allowed)

    class Noting(chooser):  # type: ignore[valid-type,misc]
        def __init__(self, network: GraphLike, waiting: dict[int, set[int]], table: Table) -> None:
            super().__init__(network, waiting, table)
            self._lookahead = Earliest(network, waiting, table, self._starts)

        def fired(self, spider: int, neighbours: Iterable[int]) -> None:
            order.append(spider)
            super().fired(spider, neighbours)

    table = Table(ring_of(network), network.half, _MEMORY)
    sweep = Contraction(network, [s for s in network.neighbours if s != ZERO_BIT], table, Noting)
    cost = seen = 0
    with suppress(LimitReached):
        for _ in sweep.steps():
            for spider in fixed.keys() & order[seen:]:
                table.require_even(table.bits[~spider] ^ fixed[spider])
            if table.terms > 2:
                table.flush()
                table.drop_zeros()  # the chooser goes by sample terms
            cost, seen = cost + table.terms * (len(order) - seen), len(order)
            if cost > MAX_STEPS:
                break
    return order + sorted(sweep.waiting, key=network.listed.__getitem__)
