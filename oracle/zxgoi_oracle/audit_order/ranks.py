"""Orders for the reference machine, from the engine's contraction orders."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from functools import partial

from zxgoi.diagram import Diagram
from zxgoi.errors import LimitReached
from zxgoi.generators import Kind
from zxgoi.run import MAX_STEPS
from zxgoi.tokens import DOWN, Edge, Term
from zxgoi_oracle.audit_order.firing_order import FiringOrder, splits
from zxgoi_oracle.engine.contraction.contract import Contraction, ring_of
from zxgoi_oracle.engine.contraction.graphlike import ZERO_BIT, GraphLike
from zxgoi_oracle.engine.contraction.greedy import GreedyOrder, ListedOrder
from zxgoi_oracle.engine.contraction.simplify import Simplifier
from zxgoi_oracle.engine.table import Table

_MEMORY = 1 << 26


def engine_ranks(diagram: Diagram, start: Term, source: Diagram) -> Iterator[tuple[int, ...]]:
    """Yield a rank for every generator, once for each of the engine's greedy orders.

    `diagram` is a part of `source` with the red spiders written out, and `start` enters it.
    """
    graph = GraphLike(diagram, exact=diagram.exact)
    spider_of = _spiders(graph, diagram)
    # A contraction starts from the inputs, so make those the places where the tokens enter.
    entering = [token for token in start if token.direction is DOWN] or start
    graph.inputs = [spider_of[token.edge] for token in entering]
    ends = [spider_of[edge] for edge in diagram.inputs + diagram.outputs]
    graph.outputs = [spider for spider in ends if spider not in graph.inputs]
    # The orders need the colours. A spider was red if none of its edges is an edge of `source`.
    graph.red = [False] * len(graph.red)
    copying = [g for g in diagram.generators if not splits(g)]
    green = {spider_of[g.legs[0]] for g in copying if any(leg in source.top for leg in g.legs)}
    for spider in {spider_of[g.legs[0]] for g in copying} - green:
        graph.red[spider] = True
    simplifier = Simplifier(graph)
    graph.boundary |= {spider_of[g.legs[0]] for g in copying if g.kind is Kind.GROUND}
    parities = set(filter(graph.is_parity, graph.neighbours))
    # The engine would start from constants anywhere, but tokens reach them only by their wires.
    constants = {spider for spider in parities if len(graph.neighbours[spider]) <= 1}
    needed = graph.boundary.copy()
    graph.boundary |= constants
    for _ in simplifier.steps(leaves=False):
        pass
    # A constant may have merged with a spider whose bit is needed.
    graph.boundary -= constants - {graph.resolve((spider, 0))[0] for spider in needed}
    fixed = dict(graph.resolve((spider_of[token.edge], token.bits[0])) for token in start)
    middles = _middles(graph, diagram, spider_of)
    for greedy in (GreedyOrder, ListedOrder):
        fired = _contraction_order(graph, fixed, greedy, middles)
        places = {spider: place for place, spider in enumerate(fired)}
        ranks = {s: places.get(graph.resolve((s, 0))[0], -1) for s in spider_of.values()}
        order = FiringOrder(diagram, start, spider_of, parities, ranks).order
        yield tuple(sorted(range(len(order)), key=order.__getitem__))


def _spiders(graph: GraphLike, diagram: Diagram) -> dict[Edge, int]:
    """Return, for each edge, the spider whose bit it carries."""
    spiders: dict[Edge, int] = {}
    for number, g in enumerate(diagram.generators, 1):
        if g.kind is Kind.BOX:
            spiders.update(zip(g.legs, (s for s, _ in graph.boxes[number].legs), strict=True))
        else:
            spiders.update(dict.fromkeys(g.inputs if g.kind is Kind.H else g.legs, number))
    ends = zip(diagram.inputs + diagram.outputs, graph.inputs + graph.outputs, strict=True)
    return {edge: graph.resolve((s, 0))[0] for edge, s in (spiders | dict(ends)).items()}


def _middles(graph: GraphLike, diagram: Diagram, spider_of: dict[Edge, int]) -> dict[int, int]:
    """Return the median place of each spider's generators in the list of generators."""
    places = defaultdict(list)
    for place, g in enumerate(diagram.generators):
        for edge in g.legs:
            places[graph.resolve((spider_of[edge], 0))[0]].append(place)
    return {spider: listed[len(listed) // 2] for spider, listed in places.items()}


def _contraction_order(
    graph: GraphLike, fixed: dict[int, int], order: type[GreedyOrder], middles: dict[int, int]
) -> list[int]:
    """Return the spiders as the engine fires them. If it gives up, the rest follow as listed."""
    spiders = [spider for spider in graph.neighbours if spider != ZERO_BIT]
    table = Table(ring_of(graph), graph.half, _MEMORY)
    # A table does not care which bit cancels first, but tokens pile up where one is skipped.
    run = Contraction(graph, spiders, table, partial(order, priority=middles))
    cost = seen = 0
    with suppress(LimitReached):
        for _ in run.steps():
            for spider in fixed.keys() & run.fired[seen:]:
                table.require_even(table.bits[~spider] ^ fixed[spider])
            if table.terms > 2:
                table.flush()
                table.drop_zeros()  # the order goes by sample terms
            cost, seen = cost + table.terms * (len(run.fired) - seen), len(run.fired)
            if cost > MAX_STEPS:
                break
    return run.fired + sorted(run.waiting, key=graph.listed.__getitem__)
