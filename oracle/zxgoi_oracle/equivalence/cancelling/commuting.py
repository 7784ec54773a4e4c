"""Blocks that are diagonal in some bases commute, so they can meet without being neighbours.

A stretch is a piece of a wire along which every block is diagonal in the same basis. Two blocks on
the same two stretches are joined into one. A block also slides into any block at which both of
its stretches end.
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
_Key = tuple[int, int, int]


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
        groups: dict[_Key, list[_Legs]] = {}
        for block in forms:
            p, q = sorted(block.legs, key=places.__getitem__)
            if places[p].stretch != places[q].stretch:
                groups.setdefault(_key(places[p], places[q]), []).append((p, q))
        joined = [sorted(g, key=lambda legs: places[legs[0]]) for g in groups.values() if g[1:]]
        slides = [] if joined else [*self._slides(groups, places, forms)]
        spans = [(group[0], group[-1]) for group in joined]
        spans += ((own, ends) if forward else (ends, own) for own, ends, _, forward in slides)
        self._straighten(spans, stretches, places, forms)
        network, changed, legs = self.network, list[Block](), list[Leg]()
        for group in joined:
            for early, late in pairwise(group):
                changed.append(later := network.block_at(late[0].number))
                ends = late if late[0] is later.legs[0] else late[::-1]
                own = early if ends is late else early[::-1]
                legs += network.join(
                    network.block_at(own[0].number), later, _order(own, ends, places)
                )
                self.search.numbers.error += LARGE_STEP
        for own, ends, target, forward in slides:
            changed.append(target)
            block = network.block_at(own[0].number)
            legs += network.absorb(block, target, _order(own, ends, places), forward)
        return changed + [leg.block for leg in legs if leg.block]

    def _slides(
        self,
        groups: dict[_Key, list[_Legs]],
        places: dict[Leg, _Place],
        forms: dict[Block, Diagonal],
    ) -> Iterator[tuple[_Legs, _Legs, Block, bool]]:
        """The diagonal blocks whose two stretches end, or start, at one block of another kind.

        Each comes with the last legs on its way, that block, and whether it slides forwards.
        """
        used: set[int] = set()
        for target in (block for block in self.network.blocks if block not in forms):
            for forward in (True, False):
                p, q = (leg.before if forward else leg.after for leg in target.legs)
                if p not in places or q not in places:
                    continue
                ends = [
                    places[end]._replace(
                        cuts=places[end].cuts + (len(leg.cuts) if forward else -len(end.cuts))
                    )
                    for leg, end in zip(target.legs, (p, q), strict=True)
                ]
                key = _key(*sorted(ends))
                if key in groups and used.isdisjoint(key[:2]):
                    used.update(key[:2])
                    own = groups[key][0]
                    yield own if ends[0] < ends[1] else own[::-1], (p, q), target, forward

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


def _key(p: _Place, q: _Place) -> _Key:
    """Blocks can meet if they have the same key."""
    return p.stretch, q.stretch, p.cuts - q.cuts


def _order(own: _Legs, ends: _Legs, places: dict[Leg, _Place]) -> tuple[int, ...]:
    """For each value of the two bits at the `ends`, the entry of the block that has these legs."""
    order = [0] * 4
    for source, end, bit in zip(own, ends, (2, 1), strict=True):
        flip = places[source].flipped != places[end].flipped
        for k in range(4):
            if bool(k & bit) != flip:
                order[k] |= 2 if source.block and source is source.block.legs[0] else 1
    return tuple(order)
