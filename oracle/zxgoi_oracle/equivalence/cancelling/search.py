"""Cancelling in floating point: which moves are made, and what they cost in accuracy."""

from __future__ import annotations

import math
from collections.abc import Iterable

from zxgoi_oracle.equivalence.cancelling import matrices, shapes
from zxgoi_oracle.equivalence.cancelling.arithmetic import LARGE_STEP, Arithmetic
from zxgoi_oracle.equivalence.cancelling.network import Block, History, Leg, Network
from zxgoi_oracle.equivalence.cancelling.shapes import NOISE, Diagonal
from zxgoi_oracle.equivalence.cancelling.words import Word
from zxgoi_oracle.support.watching import checkpoint

# A place is out by more than its rounding if its error is above this many times the root of the
# sum of the squared roundings. A plain sum would let 2,000 six-digit angles hide an rz(0.001).
_ROUNDING_MARGIN = 4


class Search:
    """The word is within `error`, in the operator norm, of `phase` times the network.

    A move is made if its error is within the `threshold`, or if the rounding of the angles at that
    place explains it. `unexplained` is the largest error of another move, and `suspect` its gates.
    """

    def __init__(self, word: Word, width: int) -> None:
        self.numbers = Arithmetic()
        self.network = Network(word, width, self.numbers)
        self.blocks_at_first = len(self.network.blocks)
        self.threshold = self.noise = NOISE
        self.unexplained = 0.0
        self.suspect: History = ()
        self._variance = math.hypot(*[gate.body.rounding for gate in word]) ** 2
        self._removed = 0.0

    @property
    def phase(self) -> complex:
        return self.numbers.phase / abs(self.numbers.phase)

    @property
    def error(self) -> float:
        """Each factor is within its own rounding of a unitary, so the errors add up.

        A rounding counts twice: it moves the word, and it hides part of a measured distance.
        """
        rounding = 2 * self.numbers.error
        return (self._removed + rounding) * (1 + 1e-9 + rounding)

    def explained(self, variance: float = math.inf) -> float:
        """The error that the rounding of some angles explains; by default, of all the word's."""
        return self.noise + _ROUNDING_MARGIN * math.sqrt(min(variance, self._variance))

    def allowed(self, variance: float) -> float:
        return max(self.threshold, self.explained(variance))

    def close(self, wires: Iterable[int]) -> None:
        for wire in wires:
            self.network.close(wire)

    def cascade(self, blocks: Iterable[Block] | None = None) -> None:
        """Merge neighbours and remove products, until neither is possible at these blocks."""
        network = self.network
        waiting = [*(network.blocks if blocks is None else blocks)]
        checkpoint()
        while waiting:
            if (block := waiting.pop()) not in network.blocks:
                continue
            while (earlier := block.legs[0].before.block) and network.follower(earlier) is block:
                network.merge(earlier, block)
                block = earlier
            while follower := network.follower(block):
                network.merge(block, follower)
            waiting += self.tidied(self._split(block))

    def tidied(self, legs: Iterable[Leg]) -> list[Block]:
        """Clear the edges that are scalars, and return the blocks that they lead to.

        Rounding errors then stay where they arose, and do not pile up along a wire.
        """
        blocks = []
        for leg in legs:
            a, b, _, d = leg.edge
            # A closed loop is measured at the end, which gives a lower bound too.
            limit = self.noise if leg.after is leg and leg.cuts else self.explained(leg.variance)
            if abs(b) <= limit and abs(a - d) <= 2 * limit:
                self.round(leg, "scalar", limit)
            if leg.block:
                blocks.append(leg.block)
        return blocks

    def _split(self, block: Block) -> list[Leg]:
        matrix, limit = block.matrix, self.allowed(block.variance)
        if shapes.entanglement(matrix) > 2 * limit:
            return []
        crossed = shapes.is_crossed(matrix)
        u, v, error = shapes.product(matrices.crossed(matrix) if crossed else matrix)
        if error > limit:
            return []
        if crossed:
            self.network.cross(block)
        self._charge(error + LARGE_STEP, block)
        return self.network.split(block, u, v)

    def round(self, leg: Leg, shape: str, limit: float) -> bool:
        """Give an edge that shape, if that moves it by no more than the limit."""
        if leg.edge is matrices.IDENTITY and shape != "antidiagonal":
            leg.history, leg.variance = (), 0.0
            return True
        edge = shapes.rounded(leg.edge, shape)
        if (error := shapes.distance(leg.edge, edge)) > limit:
            return False
        self._charge(error, leg)
        if shape == "scalar":
            self.numbers.scale(edge[0])
        self.network.round(leg, shape, matrices.IDENTITY if shape == "scalar" else edge)
        return True

    def diagonalise(self, block: Block, diagonal: Diagonal) -> None:
        self._charge(diagonal.error, block)
        self.network.diagonalise(block, diagonal.bases, diagonal.matrix)

    def _charge(self, error: float, place: Block | Leg) -> None:
        self._removed += error
        if error > self.unexplained and error > self.explained(place.variance) + LARGE_STEP:
            self.unexplained, self.suspect = error, place.history
