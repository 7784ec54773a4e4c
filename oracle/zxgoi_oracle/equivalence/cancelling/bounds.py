"""Bounds on a miter's distance from the identity, from what one stage of cancelling leaves."""

from __future__ import annotations

import math
from typing import NamedTuple

from zxgoi_oracle.equivalence.cancelling.leftover import Leftover
from zxgoi_oracle.equivalence.cancelling.miter import Miter
from zxgoi_oracle.equivalence.cancelling.spread import UNKNOWN, Spread, of_one_wire, tensor_product
from zxgoi_oracle.equivalence.cancelling.stages import Stage

WIDEST_MATRIX, WIDEST_STATE = 9, 24  # wires
_NEGLIGIBLE = 1e-9  # no place is out of line by so little
_STEP = 1 << 10  # what one call of NumPy costs, in entries


class Bounds(NamedTuple):
    """`local` says that every place is within its own rounding. `more` says that more effort would
    tighten the bounds.
    """

    at_least: float
    at_most: float
    spread: Spread
    local: bool
    more: bool


def bounds_of(stage: Stage, up_to: str, mixed: bool, effort: float, memory: float) -> Bounds:
    """`effort` is how many entries of matrices or states may be worked out for one part."""
    miter, search = stage.miter, stage.search
    spreads, outcomes, more = [stage.removed], 0.0, False
    local = stage.unexplained <= _NEGLIGIBLE
    for part in stage.parts:
        width, steps = len(part.moves), len(part.pieces) + 1
        by_matrix = steps * (4**width + _STEP) + 8**width if width <= WIDEST_MATRIX else math.inf
        fits = width <= WIDEST_STATE and miter.faithful and 96 << width <= memory
        by_state = steps * (2**width + _STEP) if fits else math.inf
        more |= any(effort < cost < math.inf for cost in (by_matrix, by_state))
        spreads.append(_spread(part, miter, by_matrix <= effort, by_state <= effort))
        variance = math.fsum(piece.variance for piece in part.pieces)
        local &= spreads[-1].most <= search.explained(variance) + _NEGLIGIBLE
        if miter.fates and by_state <= effort:
            outcomes = max(outcomes, _by_outcomes(part, miter))
    spread = tensor_product(spreads).widened(stage.error)
    at_least, at_most = spread.distances(up_to, mixed)
    if miter.fates:
        at_least = max(outcomes - 2 * stage.error, 0) / (2 if up_to == "scalar" else 1)
    if up_to == "exact" and not mixed:
        local &= abs(math.remainder(spread.centre, math.tau)) <= search.explained() + _NEGLIGIBLE
    return Bounds(
        at_least * (1 - 1e-12) * miter.faithful, at_most * (1 + 1e-12), spread, local, more
    )


def _spread(part: Leftover, miter: Miter, by_matrix: bool, by_state: bool) -> Spread:
    ancillas = miter.ancillas & part.moves.keys()
    if len(part.moves) == 1:
        return of_one_wire(part.pieces[0].matrix, ancilla=bool(ancillas))
    if all(len(piece.wires) == 1 for piece in part.pieces) and len(ancillas) < len(part.moves):
        # The wires only change places, which takes some product state to an orthogonal one.
        return UNKNOWN._replace(least=math.pi / 2)
    if not (by_matrix or (by_state and not miter.fates)):
        return UNKNOWN
    from zxgoi_oracle.equivalence.cancelling import dense  # it loads NumPy

    return (dense.by_matrix if by_matrix else dense.by_state)(part, ancillas)


def _by_outcomes(part: Leftover, miter: Miter) -> float:
    from zxgoi_oracle.equivalence.cancelling import dense

    kept = [wire for wire in part.moves if wire not in miter.fates]
    discarded = [wire for wire in part.moves if miter.fates.get(wire) == "discarded"]
    return dense.by_outcomes(part, miter.ancillas, kept, discarded)
