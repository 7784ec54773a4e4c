"""Blocks that are diagonal in some bases commute, so they can meet without being neighbours.

A stretch is a piece of a wire along which every block is diagonal in the same basis. Two blocks on
the same two stretches are joined into one.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from zxgoi_oracle.equivalence.cancelling import matrices, shapes
from zxgoi_oracle.equivalence.cancelling.arithmetic import LARGE_STEP
from zxgoi_oracle.equivalence.cancelling.matrices import Matrix
from zxgoi_oracle.equivalence.cancelling.network import Block, Leg
from zxgoi_oracle.equivalence.cancelling.search import Search
from zxgoi_oracle.equivalence.cancelling.shapes import Diagonal
from zxgoi_oracle.support.watching import checkpoint

_MOST_ROUNDS = 200
_GOLDEN = 0.618  # its multiples are spread evenly
_EFFORT = (
    12  # the rounds after the first of a call look at this many times as many blocks as there are
)


_Legs = tuple[Leg, Leg]


class _Place(NamedTuple):
    """Where a leg lies on its stretch, and the cuts and the bit flips that come before it there."""

    stretch: int
    position: int
    cuts: int
    flipped: bool


class Commuter:
    """With `paulis_only`, every basis is that of X, Y or Z, so exact numbers can follow."""

    def __init__(self, search: Search, *, paulis_only: bool = False) -> None:
        self.search, self.network, self.paulis_only = search, search.network, paulis_only
        self._guesses: dict[Matrix, list[Diagonal]] = {}
        self._has_rings = False
        self._effort = _EFFORT * len(self.network.blocks) + 10_000

    def settle(self) -> None:
        """Cancel and join in turn, until nothing moves or the rounds have had their share."""
        self.search.cascade()
        idle = 0
        for turn in range(_MOST_ROUNDS):
            self._effort -= len(self.network.blocks)
            changed = self._join_all(turn * _GOLDEN % 1)
            idle = 0 if changed else idle + 1
            self.search.cascade(changed)
            if self._effort < 0 or idle > self._has_rings:
                return

    def diagonal(self, block: Block) -> Diagonal | None:
        """The block's diagonal form. If it has one only with a swap, the swap is taken out."""
        limit = self.search.allowed(block.variance)
        for crossed, matrix in enumerate((block.matrix, matrices.crossed(block.matrix))):
            if (guesses := self._guesses.get(matrix)) is None:
                guesses = self._guesses[matrix] = shapes.diagonals(matrix)
            for guess in guesses:
                if guess.error <= limit and (not self.paulis_only or shapes.are_pauli(guess.bases)):
                    if crossed:
                        self.network.cross(block)
                    return guess
        return None

    def _join_all(self, start: float) -> list[Block]:
        """One round. Returns the blocks at which something has changed.

        A stretch that goes all the way round a closed wire is cut open that far into the word.
        """
        checkpoint()
        forms = {block: form for block in self.network.blocks if (form := self.diagonal(block))}
        stretches, places = self._stretches(forms, start)
        groups: dict[tuple[int, int, int], list[_Legs]] = {}
        for block in forms:
            p, q = sorted(block.legs, key=places.__getitem__)
            key = places[p].stretch, places[q].stretch, places[p].cuts - places[q].cuts
            if key[0] != key[1]:
                groups.setdefault(key, []).append((p, q))
        joined = [sorted(g, key=lambda legs: places[legs[0]]) for g in groups.values() if g[1:]]
        self._straighten([(group[0], group[-1]) for group in joined], stretches, places, forms)
        network, changed, legs = self.network, list[Block](), list[Leg]()
        for early, late in (pair for group in joined for pair in pairwise(group)):
            block, later = network.block_at(early[0].number), network.block_at(late[0].number)
            legs += network.join(block, later, _order(early, late, places))
            changed.append(later)
            self.search.numbers.error += LARGE_STEP
        return changed + [leg.block for leg in legs if leg.block]

    def _stretches(
        self, forms: dict[Block, Diagonal], start: float
    ) -> tuple[list[list[Leg]], dict[Leg, _Place]]:
        flips = dict(self._links(forms))
        stretches: list[list[Leg]] = []
        places: dict[Leg, _Place] = {}
        legs = [leg for block in forms for leg in block.legs]
        self._has_rings, middle = False, int(start * len(legs))
        for leg in [*(leg for leg in legs if leg not in flips), *legs[middle:], *legs[:middle]]:
            stretch: list[Leg] = []
            cuts, flipped = 0, False
            while leg not in places:
                places[leg] = _Place(len(stretches), len(stretch), cuts, flipped)
                stretch.append(leg)
                if (leg := leg.after) not in flips:
                    break
                cuts, flipped = cuts + len(leg.cuts), flipped ^ flips[leg]
            if stretch:
                stretches.append(stretch)
                self._has_rings |= stretch[0] in flips
        return stretches, places

    def _links(self, forms: dict[Block, Diagonal]) -> Iterator[tuple[Leg, bool]]:
        """The legs whose edges keep the basis of the block before, and whether they flip it."""
        for block, form in forms.items():
            for leg, basis in zip(block.legs, form.bases, strict=False):
                if (earlier := leg.before.block) not in forms or earlier is None:
                    continue
                given = forms[earlier].bases[2 if leg.before is earlier.legs[0] else 3]
                (a, b, c, d), x, y = leg.edge, given[0], given[2]
                x, y = a * x + b * y, c * x + d * y
                stays, flips = abs(basis[0] * y - basis[2] * x), abs(basis[1] * y - basis[3] * x)
                limit = self.search.allowed(leg.variance + block.variance + earlier.variance)
                if min(stays, flips) <= limit:
                    yield leg, flips < stays

    def _straighten(
        self,
        spans: list[tuple[_Legs, _Legs]],
        stretches: list[list[Leg]],
        places: dict[Leg, _Place],
        forms: dict[Block, Diagonal],
    ) -> None:
        """Make all that the blocks slide past exactly diagonal, which costs its error only once."""
        reach: dict[Leg, int] = {}  # how far along its stretch something slides from each leg
        for span in spans:
            for first, last in zip(*span, strict=True):
                reach[first] = places[last].position
        passed: list[Leg] = []
        for stretch in sorted({places[leg].stretch for leg in reach}):
            until = -1
            for position, leg in enumerate(stretches[stretch]):
                if position <= until:
                    passed.append(leg)
                until = max(until, reach.get(leg, -1))
        for block in dict.fromkeys(self.network.block_at(leg.number) for leg in (*reach, *passed)):
            self.search.diagonalise(block, forms[block])
        for leg in passed:
            flips = places[leg].flipped != places[leg.before].flipped
            self.search.round(leg, "antidiagonal" if flips else "diagonal", 2)


def _order(early: _Legs, late: _Legs, places: dict[Leg, _Place]) -> tuple[int, ...]:
    """For each entry on the diagonal of the later block, the entry of the earlier one it meets."""
    order = [0] * 4
    for source, target in zip(early, late, strict=True):
        flip = places[source].flipped != places[target].flipped
        for k in range(4):
            if bool(k & _bit(target)) != flip:
                order[k] |= _bit(source)
    return tuple(order)


def _bit(leg: Leg) -> int:
    return 2 if leg.block and leg is leg.block.legs[0] else 1
