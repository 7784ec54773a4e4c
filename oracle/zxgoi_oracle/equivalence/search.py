"""Looking for entries that show two maps to differ, where the maps are too large to list."""

from __future__ import annotations

import math
import random
from dataclasses import replace

from zxgoi.errors import LimitReached
from zxgoi.numbers.amplitude import ONE, ZERO, Amplitude
from zxgoi_checks.compare import log2_size
from zxgoi_oracle.engine.limits import Limits, OutOfTime, OutOfWork, tried
from zxgoi_oracle.equivalence.blocks import A, B, Block
from zxgoi_oracle.equivalence.pairing import Key, Pair
from zxgoi_oracle.equivalence.question import Question
from zxgoi_oracle.equivalence.relation import Witness, relate

_ONES = (0, 1, *[0.5] * 4, 0.9, 0.1, *[0.5] * 4)  # the share of them in each column that is tried
_LISTED = 8  # free wires
_MOST_LISTED = 1 << 30  # terms of work
_NOISE = 1e-11  # in an inner product of doubles, and so in the square of a distance


class Search:
    """It tries some columns, and fixes wires one after another where the inner products differ.

    With rounded values a difference counts only if it is over the tolerance times `norm`, the
    norm of a whole column. Without `whole`, each column is left to the question's engine.
    """

    def __init__(self, question: Question, whole: Block | None, norm: Amplitude = ONE) -> None:
        self.question, self.whole, self.norm = question, whole, norm
        self.pairs: dict[Key, Pair] = {}
        self._random = random.Random(0)
        inputs = [end for end in range(question.inputs) if question.ends[end] is None]
        drawn = [[(end, int(self._random.random() < p)) for end in inputs] for p in _ONES]
        self.columns = [dict(column) for column in dict.fromkeys(map(tuple, drawn))]
        self._too_little = 0.0  # work, to list a column
        self._wide: list[Block] = []  # of the rounded columns, those that were not listed

    @staticmethod
    def rounded(question: Question, limits: Limits) -> Search:
        whole = Block.of(question, limits)
        if question.circuits:
            return Search(question, whole)
        squares = log2_size(whole.inner(side, side, limits) for side in (A, B))
        columns = question.ends[: question.inputs].count(None)
        return Search(question, whole, Amplitude.sqrt2(math.ceil(max(squares, -1e6) - columns)))

    def next_column(self, limits: Limits) -> Witness | None:
        column = self.columns[0]
        if self.whole is None:
            ends = [column.get(end, bit) for end, bit in enumerate(self.question.ends)]
            self.pairs |= self.question.pairs(ends, limits)
        else:
            block = self.whole.fixing(column, limits) if column else self.whole
            if not self._list(block, limits) and (witness := self._unlisted(block, limits)):
                return witness
        del self.columns[0]
        return self._witness(self.norm)

    def _list(self, block: Block, limits: Limits) -> bool:
        pairs = tried(block.pairs, limits) if len(block.free) <= _LISTED else None
        if pairs is None and limits.work > self._too_little:
            # The tables may find the column sparse, where the sums see no equation.
            modest = replace(limits, work=min(limits.work, _MOST_LISTED))
            if (pairs := tried(self.question.pairs, block.ends, modest)) is None:
                self._too_little = limits.work
        self.pairs |= pairs or {}
        return pairs is not None

    def _unlisted(self, column: Block, limits: Limits) -> Witness | None:
        try:
            return self.within(column, limits)
        except OutOfTime:
            raise
        except LimitReached:
            if limits.work < _MOST_LISTED:  # with more work the column may yet be listed
                raise OutOfWork from None
            raise

    def within(self, block: Block, limits: Limits) -> Witness | None:
        """Find an entry that is not 0, if there is none yet, and one out of proportion with it."""
        if self.question.tolerance is not None:
            block.gram(limits)
            self._wide.append(block)
            if not self._far_apart(limits):
                return None
        for each in self._wide or [block]:
            for weights in ((ZERO, ONE), (ONE, ZERO)):
                if not any(pair[bool(weights[1])] for pair in self.pairs.values()):
                    self._descend(each, weights, limits)
            if not self._witness(ZERO) and self.pairs:
                self._descend(each, self._weights(), limits)
            if witness := self._witness(ZERO):
                return witness
        return None

    def _witness(self, norm: Amplitude) -> Witness | None:
        q, largest = self.question, log2_size(x for pair in self.pairs.values() for x in pair)
        if (tolerance := q.tolerance) is None or not self.pairs:
            return q.relate(self.pairs).witness
        tolerance *= 2 * 2 ** min(max(log2_size([norm]) - largest, 0), 64)
        return relate(self.pairs, q.up_to, tolerance, ()).witness if tolerance < 1 else None

    def _far_apart(self, limits: Limits) -> bool:
        """Whether no λ brings the rounded columns so far within the tolerance of each other."""
        q = self.question
        aa, ab, bb = (
            sum((block.inner(*sides, limits) for block in self._wide), ZERO)
            for sides in ((A, A), (A, B), (B, B))
        )
        if not (aa and bb):
            return bool(aa or bb)
        unit = Amplitude.sqrt2(-2 * round(log2_size([aa])))
        weight = Amplitude.sqrt2(round(log2_size([aa]) - log2_size([bb])) * (q.up_to == "scalar"))
        a, c, b = (complex(x * unit) for x in (aa, ab * weight, bb * weight * weight))
        distance = {
            "exact": a.real + b.real - 2 * c.real,
            "phase": a.real + b.real - 2 * abs(c),
            "scalar": a.real - abs(c) ** 2 / b.real if b else 0,
        }[q.up_to]
        allowed = abs(complex(self.norm * self.norm * unit)) * len(self._wide)
        return distance > max(allowed * (2 * (q.tolerance or 0)) ** 2, a.real * _NOISE)

    def _weights(self) -> Pair:
        """α and β with αA = βB at the pivot, if that is all that is asked."""
        if self.question.up_to == "exact":
            return ONE, ONE
        top, bottom = max(self.pairs.values(), key=lambda pair: log2_size([pair[B]]))
        return bottom, top

    def _gap(self, block: Block, weights: Pair, limits: Limits) -> float:
        """log₂ of the mean of |αA - βB|² over the block, or -∞ if it is 0."""
        alpha, beta = weights
        squares = [
            weight.conjugate() * weight * block.inner(side, side, limits)
            for side, weight in enumerate(weights)
            if weight
        ]
        cross = alpha.conjugate() * beta * block.inner(A, B, limits) if alpha and beta else ZERO
        gap = sum(squares, ZERO) - cross - cross.conjugate()
        if self.question.tolerance is None:
            return 0 if gap else -math.inf
        size = log2_size([gap])
        noise = log2_size(squares) + math.log2(_NOISE / 16)
        return size - len(block.open) if size > noise else -math.inf

    def _descend(self, block: Block, weights: Pair, limits: Limits) -> None:
        """Find an entry where αA - βB is not small, if there is one."""
        if (floor := self._gap(block, weights, limits) - 2) == -math.inf:
            return
        block = self._narrowed(block, _LISTED, weights, floor, limits)
        if (pairs := tried(block.pairs, limits)) is None:
            pairs = self._narrowed(block, 0, weights, floor, limits).pairs(limits)
        self.pairs |= pairs

    def _narrowed(
        self, block: Block, free: int, weights: Pair, floor: float, limits: Limits
    ) -> Block:
        """Fix as many wires at once as keeps the gap over the floor, until so few are `free`."""
        count = len(block.open)
        while len(block.free) > free:
            inputs = [end for end in block.free if end < self.question.inputs]
            wires = (inputs or block.free)[: min(count, len(block.free) - free)]
            bits = {end: self._random.getrandbits(1) for end in wires}
            part = block.fixing(bits, limits)
            gap = tried(self._gap, part, weights, limits)
            if gap is not None and gap > floor:
                block, count = part, 2 * len(wires)
            elif len(wires) > 1:
                count = len(wires) // 2
            else:
                block, count = block.fixing({wires[0]: 1 - bits[wires[0]]}, limits), 1
                if gap is None and self._gap(block, weights, limits) <= floor:
                    block = part
        return block
