"""A lower bound on the norm of a map, against which an error is weighed."""

from __future__ import annotations

import math

from zxgoi.numbers.amplitude import Amplitude
from zxgoi_oracle.engine.limits import Limits
from zxgoi_oracle.equivalence.bounds.probes import SLACK
from zxgoi_oracle.equivalence.bounds.scale import scales
from zxgoi_oracle.equivalence.path_sums import path_sums
from zxgoi_oracle.equivalence.problem import Problem


def floor_of_norm(problem: Problem, side: int, limits: Limits) -> float:
    """The bound for A (side 0) or B (side 1), in the unit of its scale. It may be 0.

    It holds for all values of the variables. Unless the map is an isometry, the bound is the
    Frobenius norm over the root of the rank, and computing that may run out of work.
    """
    scale = scales(problem, limits)[side]
    if scale.isometry:
        return scale.ceiling / SLACK
    if not 0 < scale.ceiling < math.inf:
        return 0.0
    sums = path_sums(problem, limits)
    square = sums.inner(side, side, limits) * Amplitude.sqrt2(-2 * sums.log2_rank)
    least = -2 * scale.noise * scale.ceiling
    for symbol, number in (square / scale.unit / scale.unit).terms.items():
        value = complex(Amplitude.of(number))
        if any(not variable.boolean for variable, _ in symbol[0]):
            return 0.0
        least += -abs(value) if any(symbol) else value.real
    return math.sqrt(max(least, 0.0)) / SLACK
