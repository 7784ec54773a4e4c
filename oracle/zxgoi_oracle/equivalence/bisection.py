"""Finding an entry at which two maps differ, in a block that is too large to list.

The inner products give ‖αA − βB‖² on any block. So ends are fixed, a few at a time, to values at
which that gap stays large, until the block is small enough to list.
"""

from __future__ import annotations

import math
import random
from collections.abc import Sequence
from contextlib import suppress

from zxgoi.errors import LimitReached
from zxgoi.numbers.amplitude import ONE, ZERO
from zxgoi_checks.compare import log2_size
from zxgoi_oracle.engine.limits import Limits, OutOfMemory, OutOfWork, tried
from zxgoi_oracle.equivalence.findings import FEW_FREE, Findings
from zxgoi_oracle.equivalence.path_sums import A, B, PathSums
from zxgoi_oracle.equivalence.proportion import Pair
from zxgoi_oracle.equivalence.verdict import Verdict

_GUESSES = 3
_NOISE = -40  # log₂ of the share of an inner product in doubles that may be rounding error


def with_entry(findings: Findings, blocks: Sequence[PathSums], limits: Limits) -> Verdict:
    """The findings' verdict, with an entry from these blocks if the budget allows for one."""

    def done() -> bool:
        witness = findings.verdict().witness
        return bool(witness and witness.entry)

    source = random.Random(0)
    with suppress(LimitReached):  # no limit on the entry takes the verdict away
        for block in blocks:
            # Where the maps differ almost everywhere, an entry is cheaper than an inner product.
            for _ in range(_GUESSES if len(block.free) > FEW_FREE else 0):
                if not done():
                    guess = block.fixing({end: source.getrandbits(1) for end in block.free}, limits)
                    tried(findings.add_entries, guess.ends, limits, guess)
            if not (done() or findings.pivot or findings.problem.up_to == "exact"):
                _add_entries(findings, block, (ZERO, ONE), limits)
            if not done():
                _add_entries(findings, block, _weights(findings), limits)
    return findings.verdict()


def _weights(findings: Findings) -> Pair:
    """α and β such that αA = βB holds everywhere, if the maps are equal."""
    if findings.problem.up_to == "exact":
        return ONE, ONE
    a, b = findings.pivot or (ZERO, ONE)
    return b, a


def _add_entries(findings: Findings, block: PathSums, weights: Pair, limits: Limits) -> None:
    """List a part of the block in which αA − βB is not small, if there is one."""
    floor = _log2_gap(block, weights, limits) - 2
    if floor == -math.inf:
        return
    block = _narrowed(block, FEW_FREE, weights, floor, limits)
    try:
        findings.add_entries(block.ends, limits, block)
    except (OutOfWork, OutOfMemory):
        block = _narrowed(block, 0, weights, floor, limits)
        findings.add_entries(block.ends, limits, block)


def _narrowed(block: PathSums, free: int, weights: Pair, floor: float, limits: Limits) -> PathSums:
    """Fix as many ends at once as keeps the gap above the floor, until only so many are `free`."""
    source, count = random.Random(len(block.open)), len(block.open)
    while len(block.free) > free:
        inputs = [end for end in block.free if end < block.problem.inputs]
        ends = (inputs or block.free)[: min(count, len(block.free) - free)]
        bits = {end: source.getrandbits(1) for end in ends}
        part = block.fixing(bits, limits)
        gap = tried(_log2_gap, part, weights, limits)
        if gap is not None and gap > floor:
            block, count = part, 2 * len(ends)
        elif len(ends) > 1:
            count = len(ends) // 2
        else:  # the gap is not in this half, so it is in the other
            block, count = block.fixing({ends[0]: 1 - bits[ends[0]]}, limits), 1
            if gap is None and _log2_gap(block, weights, limits) <= floor:
                block = part
    return block


def _log2_gap(block: PathSums, weights: Pair, limits: Limits) -> float:
    """log₂ of the mean of |αA − βB|² over the block. If that is exact, only 0 or -∞ is given."""
    alpha, beta = weights
    squares = [
        weight.conjugate() * weight * block.inner(side, side, limits)
        for side, weight in enumerate(weights)
        if weight
    ]
    cross = alpha.conjugate() * beta * block.inner(A, B, limits) if alpha and beta else ZERO
    gap = sum(squares, ZERO) - cross - cross.conjugate()
    if not block.problem.rounded:
        return 0 if gap else -math.inf
    size = log2_size([gap])
    return size - len(block.open) if size > log2_size(squares) + _NOISE else -math.inf
