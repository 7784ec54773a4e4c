"""How many radians of rounding each side of a problem has."""

from __future__ import annotations

import math
from typing import NamedTuple

from zxgoi.generators import Generator
from zxgoi_oracle.equivalence.problem import Problem, once_per_problem
from zxgoi_oracle.equivalence.side import Side
from zxgoi_oracle.formats.common.decimals import ULPS

PER_DOUBLE = math.pi * ULPS  # radians; an angle is held as a double, whatever its digits were


class Rounding(NamedTuple):
    """In radians: how far all angles together may be off, and how far the coarsest one may."""

    total: float
    coarsest: float


@once_per_problem
def rounding_of(problem: Problem) -> tuple[Rounding, Rounding]:
    a, b = problem.sides
    return _rounding(a), _rounding(b)


def _rounding(side: Side) -> Rounding:
    total = side.document.rounding
    if side.exact:
        return Rounding(0.0, 0.0)
    if side.coarsest and total:
        return Rounding(total, side.coarsest)
    # A graph's file gives only the total. A tool prints all its angles alike, so take the mean.
    count = max(sum(map(is_rounded, side.document.diagram.generators)), 1)
    total = max(total, count * PER_DOUBLE)
    return Rounding(total, total / count)


def is_rounded(generator: Generator) -> bool:
    values = generator.tensor.values if generator.tensor else ()
    return not (generator.phase.exact and all(value.exact for value in values))
