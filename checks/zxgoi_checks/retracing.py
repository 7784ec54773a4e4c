"""The matrices of a diagram that is too wide to contract in the order of its list.

An order that kept a run's state small keeps the contraction small too. Whatever the run did, the
order changes only the cost.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial

from zxgoi.diagram import Diagram, FreshNames
from zxgoi.errors import LimitReached
from zxgoi.generators import Generator, Kind, h
from zxgoi.linear_map import Fixed, LinearMap
from zxgoi_checks.matrices import matrix_at

_FIRST_TRY, _PER_STEP = 10_000, 4  # products


def matrix_after(
    diagram: Diagram,
    fixed: Fixed,
    first_fired: Mapping[int, int],
    steps: int,
    *,
    mixed: bool,
    floating: bool,
    max_products: int,
) -> LinearMap:
    """`matrix_at`, after a run in which the machine's generators first fired at these steps."""
    contract = partial(matrix_at, fixed=fixed, mixed=mixed, floating=floating)
    share = _FIRST_TRY + _PER_STEP * steps
    if share < max_products:
        with suppress(LimitReached):
            return contract(diagram, max_products=share)
        green, ranks, index = _in_green(diagram), [], 0
        for g in green.generators:
            ranks.append(first_fired.get(index, math.inf))
            index += 1 if g.legs else 2  # the machine's diagram closes a new leg with a spider
        with suppress(LimitReached):
            return contract(green, max_products=max_products, ranks=ranks)
    return contract(diagram, max_products=max_products)


def _in_green(diagram: Diagram) -> Diagram:
    """Red spiders by their definition. It does not call `expand`, whose work is under audit."""
    fresh, generators = FreshNames(diagram.edges), list[Generator]()
    for g in diagram.generators:
        if g.kind is Kind.X:
            above, below = (tuple(map(fresh, side)) for side in (g.inputs, g.outputs))
            green = replace(g, kind=Kind.Z, inputs=above, outputs=below)
            generators += [*map(h, g.inputs, above), green, *map(h, below, g.outputs)]
        else:
            generators.append(g)
    return replace(diagram, generators=tuple(generators))
