"""How many radians of rounding each side of a problem has."""

from __future__ import annotations

import math
from typing import NamedTuple

from zxgoi.generators import Generator
from zxgoi_oracle.equivalence.problem import Problem, once_per_problem
from zxgoi_oracle.equivalence.side import Side
from zxgoi_oracle.formats.common.decimals import ULPS

PER_DOUBLE = math.pi * ULPS  # radians; an angle is held as a double, whatever its digits were

_SIMPLE, _PYZX = 1 << 10, 1 << 20  # denominators
_SUM_OF_FRACTIONS = 1e-10  # radians; about ten times the usual error of one fraction


class Rounding(NamedTuple):
    """In radians: how far all angles together may be off, and how far the coarsest one may."""

    total: float
    coarsest: float


@once_per_problem
def rounding_of(problem: Problem) -> tuple[Rounding, Rounding]:
    a, b = map(_rounding, problem.sides)
    if a.total or b.total:
        return _with_fractions(problem.sides[0], a), _with_fractions(problem.sides[1], b)
    return a, b


def _rounding(side: Side) -> Rounding:
    total = side.document.rounding
    if side.exact:
        return Rounding(0.0, 0.0)
    if side.coarsest and total:
        return Rounding(total, side.coarsest)
    # A graph's file gives only the total. A tool prints all its angles alike, so take the mean.
    count = max(sum(map(_is_rounded, side.document.diagram.generators)), 1)
    total = max(total, count * PER_DOUBLE)
    return Rounding(total, total / count)


def _with_fractions(side: Side, rounding: Rounding) -> Rounding:
    """Add the errors of long fractions, which stand for radians if the other side has radians.

    PyZX turns radians into the nearest multiple of π whose denominator q is at most 2^20. That
    is off by less than π ÷ (q·2^20). Longer fractions are sums of such fractions.
    """
    phases = () if side.known else (g.phase for g in side.document.diagram.generators)
    denominators = (phase.constant.denominator for phase in phases if phase.exact)
    long = [q for q in denominators if q > _SIMPLE and q.bit_count() > 1]
    errors = [math.pi / (q * _PYZX) if q <= _PYZX else _SUM_OF_FRACTIONS for q in long]
    return Rounding(rounding.total + sum(errors), max([rounding.coarsest, *errors]))


def _is_rounded(generator: Generator) -> bool:
    values = generator.tensor.values if generator.tensor else ()
    return not (generator.phase.exact and all(value.exact for value in values))
