"""Which wires of a circuit interact, in which order and how strongly, once its swaps are out."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from functools import cache, cached_property
from itertools import combinations
from typing import NamedTuple

from zxgoi_oracle.equivalence.cancelling import matrices
from zxgoi_oracle.equivalence.cancelling.commuting import Commuter
from zxgoi_oracle.equivalence.cancelling.leftover import Leftover, leftover_of
from zxgoi_oracle.equivalence.cancelling.matrices import Matrix
from zxgoi_oracle.equivalence.cancelling.search import Search
from zxgoi_oracle.equivalence.cancelling.synthesis import Synthesis
from zxgoi_oracle.equivalence.cancelling.words import Word

_Y = (0j, -1j, 1j, 0j)
_YY = matrices.kron(_Y, _Y)
_PAIRS = list(combinations(range(4), 2))
_UNSURE = 1e-4  # a block whose invariant is so near 0 looks the same with a swap
PRODUCT = 3.0  # the invariant of one-qubit gates


class Meeting(NamedTuple):
    partner: int
    turn: int  # how many meetings the partner has had before
    invariant: float


class Interactions:
    """A wire is named by its input, and leaves by `moves[wire]`.

    A block that is within the `threshold` of one-qubit gates is no meeting.
    """

    def __init__(self, word: Word, width: int, threshold: float) -> None:
        leftover = without_swaps(word, width, threshold)
        self.moves, self._pieces = leftover.moves, leftover.pieces
        self.meetings: list[list[Meeting]] = [[] for _ in range(width)]
        self._pieces_on: list[list[int]] = [[] for _ in range(width)]
        known = cache(invariant)
        for number, piece in enumerate(leftover.pieces):
            self._pieces_on[piece.wires[0]].append(number)
            if len(piece.wires) == 2:
                first, second = (self.meetings[wire] for wire in piece.wires)
                turns, strength = (len(first), len(second)), known(piece.matrix)
                first.append(Meeting(piece.wires[1], turns[1], strength))
                second.append(Meeting(piece.wires[0], turns[0], strength))

    @cached_property
    def partners(self) -> list[Counter[int]]:
        """How often each wire meets each other."""
        return [Counter(meeting.partner for meeting in own) for own in self.meetings]

    def is_idle(self, wire: int) -> bool:
        return not (self.meetings[wire] or self._pieces_on[wire])

    def word_on(self, wires: Iterable[int]) -> Word:
        """The gates that act only on these wires, which become the wires 0, 1, …"""
        local, synthesis = {wire: k for k, wire in enumerate(wires)}, Synthesis()
        numbers = sorted(number for wire in local for number in self._pieces_on[wire])
        pieces = (self._pieces[n] for n in numbers if self._pieces[n].wires[-1] in local)
        gates = (gate for piece in pieces for gate in synthesis.gates(piece))
        return [gate._replace(wires=tuple([local[wire] for wire in gate.wires])) for gate in gates]


def without_swaps(word: Word, width: int, threshold: float, *, commute: bool = False) -> Leftover:
    """The word as blocks, each of which is nearer to one-qubit gates than to a swap."""
    search = Search(word, width)
    search.threshold = max(threshold, search.threshold)
    Commuter(search).settle() if commute else search.cascade()
    known = cache(invariant)
    for block in search.network.blocks:
        if known(block.matrix) < -_UNSURE:
            search.network.cross(block)
    search.tidied([*search.network.edges()])
    return leftover_of(search.network)


def invariant(block: Matrix) -> float:
    """A number that one-qubit gates keep, and whose sign a swap changes.

    It is G₂ + Im(G₁)/3, with the invariants of Makhlin (Quantum Information Processing 1, 2002).
    """
    dual = matrices.on_both(matrices.on_both(_YY, matrices.transposed(block)), _YY)
    gamma = matrices.on_both(dual, block)
    trace = sum(gamma[::5])
    of_square = sum(x * y for x, y in zip(gamma, matrices.transposed(gamma), strict=True))
    determinant = _determinant(block)
    first, second = trace**2 / (16 * determinant), (trace**2 - of_square) / (4 * determinant)
    return float(second.real + first.imag / 3)


def _determinant(m: Matrix) -> complex:
    """By Laplace's expansion along the first two rows."""
    top, bottom = (
        [m[r + i] * m[r + 4 + j] - m[r + j] * m[r + 4 + i] for i, j in _PAIRS] for r in (0, 8)
    )
    signs = (1, -1, 1, 1, -1, 1)
    return complex(sum(s * x * y for s, x, y in zip(signs, top, reversed(bottom), strict=True)))


def residue(leftover: Leftover) -> tuple[int, float]:
    """How much is left of a miter: its blocks, and then its one-qubit gates.

    A rotation about Z weighs little, as compilers drop it before a measurement.
    """
    edges = [piece.matrix for piece in leftover.pieces if len(piece.wires) == 1]
    size = sum(abs(b) + abs(a - d) / 100 for a, b, _, d in edges)
    return len(leftover.pieces) - len(edges), round(size, 6)
