"""Cancelling a miter in stages. The threshold is raised only when nothing moves."""

from __future__ import annotations

import cmath
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from zxgoi_oracle.equivalence.cancelling.commuting import Commuter
from zxgoi_oracle.equivalence.cancelling.leftover import Leftover, leftover_of
from zxgoi_oracle.equivalence.cancelling.measuring import is_hidden
from zxgoi_oracle.equivalence.cancelling.miter import Miter
from zxgoi_oracle.equivalence.cancelling.search import Search
from zxgoi_oracle.equivalence.cancelling.spread import Spread
from zxgoi_oracle.equivalence.cancelling.words import Word

_RAISE = 8
_FEW = 200  # blocks; so few are searched for commuting ones at every threshold
_EXACT_NOISE = 1e-10  # between exact circuits, anything this small is most likely 0


@dataclass(frozen=True)
class Stage:
    """The miter is within `error` of `phase` times a conjugate of the tensor product of `parts`.

    That is so after the first `moves` of the search's log. `unexplained` is as in `Search`.
    """

    miter: Miter
    search: Search
    parts: list[Leftover]
    phase: complex
    error: float
    unexplained: float
    moves: int

    @cached_property
    def blocks(self) -> int:
        return sum(len(piece.wires) == 2 for part in self.parts for piece in part.pieces)

    @property
    def removed(self) -> Spread:
        """The spread of all that is not in the parts."""
        return Spread(cmath.phase(self.phase))


def stages(miter: Miter, reach: float | None) -> Iterator[Stage]:
    """Each stage has fewer blocks than the last, and a larger error.

    `reach` is the highest threshold. With None, the first stage has only moves that exact
    numbers may confirm.
    """
    search = Search(miter.word, miter.width)
    commuter, network = Commuter(search, paulis_only=reach is None), search.network
    if reach is None:
        search.threshold = search.noise = _EXACT_NOISE
    if not miter.fates:
        search.close(wire for wire in range(miter.width) if wire not in miter.ancillas)
    commuter.settle()
    seen = -1
    while True:
        if len(network.blocks) != seen:
            search.tidied([*network.edges()])
            seen = len(network.blocks)
            yield _stage(miter, search, leftover_of(network))
        if miter.fates and is_hidden(miter, commuter):
            yield _stage(miter, search, Leftover([], {}))
            return
        if commuter.paulis_only and 0 < 2 * seen <= search.blocks_at_first:
            commuter.paulis_only = False  # exact numbers cannot follow, but a difference may show
            commuter.settle()
            continue
        if reach is None or search.threshold >= reach or not (seen or miter.fates):
            return
        search.threshold = min(search.threshold * _RAISE, reach)
        search.cascade()
        if len(network.blocks) < max(seen, _FEW):
            commuter.settle()


def _stage(miter: Miter, search: Search, leftover: Leftover) -> Stage:
    discarded = {wire for wire, fate in miter.fates.items() if fate == "discarded"}
    for fate in (None, "measured"):  # two such outputs may change places, as both should be |0⟩
        leftover = leftover.without_idle({w for w in miter.ancillas if miter.fates.get(w) == fate})
    parts = [p for p in leftover.without_idle(discarded).parts() if not discarded >= p.moves.keys()]
    moves = len(search.network.log)
    return Stage(miter, search, parts, search.phase, search.error, search.unexplained, moves)


def simplified(word: Word, width: int) -> Leftover:
    """One circuit as blocks, with its swaps taken out. No gate moves from end to end."""
    search = Search(word, width)
    search.cascade()
    return leftover_of(search.network)
