"""From a diagram to its map: by contraction, unless another method turns out to be cheaper."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from functools import partial

from zxgoi.diagram import Diagram
from zxgoi.doubling import cpm
from zxgoi.linear_map import Fixed, LinearMap
from zxgoi.surgery import expand
from zxgoi.tokens import DOWN, UP, State
from zxgoi_checks.normal_form import expected_normal_form
from zxgoi_oracle.engine.contraction.contract import contract, ring_of
from zxgoi_oracle.engine.contraction.simplify import simplified
from zxgoi_oracle.engine.limits import USUAL_LIMITS, Limits, OutOfMemory, OutOfWork
from zxgoi_oracle.engine.pathsum.summation import Summation, summation_of
from zxgoi_oracle.engine.purification import squared
from zxgoi_oracle.engine.qudits import Encoding
from zxgoi_oracle.engine.result import Product
from zxgoi_oracle.engine.rings import Interned
from zxgoi_oracle.support.collector import without_collection

# Costs are counted in the terms that a table handles.
_PER_GENERATOR = 600  # the cost of building and reducing a path sum
_CHEAP = 1 << 22  # at this cost the engine `sums` looks for no other method
_LONG, _FEW = 1000, 64  # generators, and those of them that are not Clifford
_RETRY = 16  # how many times the cost must grow before a method that has failed is tried again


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
    """Return the entries of the diagram's map that have the `fixed` bits."""
    if diagram.dimensions:
        encoding = Encoding(diagram)
        on_qubits = partial(map_at, mixed=mixed, floating=floating, limits=limits)
        result = on_qubits(encoding.diagram, encoding.fixed(fixed), sums_first=sums_first)
        return encoding.decoded(result)
    mixed |= diagram.has_ground
    exact = diagram.exact and not floating
    pure, ends = cpm(diagram) if mixed else diagram, _ends(diagram, fixed, mixed=mixed)
    as_map = partial(LinearMap, len(diagram.inputs), len(diagram.outputs), mixed=mixed, exact=exact)
    path_sum = _PathSumOffer(pure, ends, exact, limits)
    sums_first |= None not in ends and _is_nearly_clifford(pure)
    if sums_first and (summation := path_sum.cheaper_than(_CHEAP, 0)):
        product = summation.product().at(ends)
    else:
        graph = simplified(pure, ends, exact=exact)
        product = Product(ring_of(graph), graph.scalar(), graph.wires())
        # Interned numbers grow long even in a small table, unless the path sum cancels them first.
        price = 0 if isinstance(product.ring, Interned) else _PER_GENERATOR
        purified_at = _CHEAP / _RETRY
        costs = contract(graph, product, limits)
        for cost in costs:
            # `squared` keeps an object for each product, so the memory bounds its work too.
            work = min(cost, limits.work, limits.memory / 4)
            if mixed and work > _RETRY * purified_at:
                purified_at, modest = work, replace(limits, work=work)
                pure_map = partial(map_at, floating=not exact, limits=modest)
                with suppress(OutOfMemory, OutOfWork):
                    return as_map(squared(diagram, fixed, pure_map, modest))
            if summation := path_sum.cheaper_than(cost, price):
                costs.close()  # frees the table
                product = summation.product().at(ends)
                break
    limits.require(len(product))
    return as_map(product.entries(len(pure.inputs), mixed=mixed))


def _ends(diagram: Diagram, fixed: Fixed, *, mixed: bool) -> list[int | None]:
    """Return the bit, or None, of each input and then each output; if mixed, of those of CPM(D)."""
    return [
        fixed[edge, direction][half] if (edge, direction) in fixed else None
        for edges, direction in ((diagram.inputs, DOWN), (diagram.outputs, UP))
        for half in range(1 + mixed)
        for edge in edges
    ]


def normal_form(diagram: Diagram, state: State, *, mixed: bool = False) -> State:
    """Return the state in which every run from an admissible state ends."""
    return expected_normal_form(expand(diagram), state, mixed=mixed, map_at=map_at)


def _is_nearly_clifford(diagram: Diagram) -> bool:
    """Whether a long diagram has so few other phases and boxes that its path sum will be small."""
    others = (g for g in diagram.generators if g.tensor or g.phase.constant.denominator > 2)
    return len(diagram.generators) >= _LONG and sum(1 for _ in others) <= _FEW


class _PathSumOffer:
    """The map by its path sum. No work goes into the sum until the contraction would cost more."""

    def __init__(self, pure: Diagram, ends: list[int | None], exact: bool, limits: Limits) -> None:
        self.pure, self.ends, self.exact, self.limits = pure, ends, exact, limits
        self._summation: Summation | None = None
        self._tried = False
        self._deepened_at = 0.0

    def cheaper_than(self, cost: float, price: int) -> Summation | None:
        """Return a plan that costs less than `cost`. To look for one costs `price` a generator."""
        if not self._tried and cost > price * len(self.pure.generators):
            self._tried = True
            with suppress(OutOfMemory, OutOfWork):
                self._summation = summation_of(self.pure, self.ends, self.limits, exact=self.exact)
        if not self._summation:
            return None
        if self._summation.cost > cost > _RETRY * self._deepened_at:
            self._deepened_at, self._summation = cost, self._summation.deepened(cost)
        return self._summation if self._summation.cost < cost else None
