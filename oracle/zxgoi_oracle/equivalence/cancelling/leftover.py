"""What is left of a network, as a circuit again."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from zxgoi_oracle.equivalence.cancelling.matrices import Matrix
from zxgoi_oracle.equivalence.cancelling.network import Block, Derived, History, Leg, Network
from zxgoi_oracle.equivalence.cancelling.words import Gate, Word
from zxgoi_oracle.formats.circuits.operations import Wires


class Piece(NamedTuple):
    """A block or an edge."""

    wires: Wires
    matrix: Matrix
    history: History
    variance: float
    leg: int  # its number in the network


@dataclass(frozen=True)
class Leftover:
    """The `pieces` in the order of time, after which wire w moves to wire `moves[w]`."""

    pieces: list[Piece]
    moves: dict[int, int]

    def without_idle(self, alike: Collection[int]) -> Leftover:
        """Of wires whose outputs may change places, one without a piece need not move."""
        if not alike:
            return self
        moves, sources = dict(self.moves), {target: wire for wire, target in self.moves.items()}
        busy = {wire for piece in self.pieces for wire in piece.wires}
        for wire in alike:
            if wire not in busy and (target := moves.get(wire)) in alike and target is not None:
                moves[sources[wire]], sources[target] = target, sources[wire]
                moves[wire] = sources[wire] = wire
        return Leftover(self.pieces, moves)

    def parts(self) -> list[Leftover]:
        """The tensor factors, without the wires on which nothing happens."""
        groups = {wire: [wire] for wire in self.moves}
        for wires in (*(piece.wires for piece in self.pieces), *self.moves.items()):
            small, large = sorted((groups[wires[0]], groups[wires[-1]]), key=len)
            if small is not large:
                large += small
                groups.update(dict.fromkeys(small, large))
        parts = {
            wire: Leftover([], {w: self.moves[w] for w in sorted(group)})
            for wire, group in groups.items()
            if wire == group[0]
        }
        for piece in self.pieces:
            parts[groups[piece.wires[0]][0]].pieces.append(piece)
        return [part for part in parts.values() if part.pieces or len(part.moves) > 1]


def leftover_of(network: Network) -> Leftover:
    """An edge that passes the ends of closed wires has its matrix after the last of them."""
    pieces: list[Piece] = []
    moves: dict[int, int] = {}
    ends = {leg: wire for wire, leg in network.outputs.items()}
    arrived: dict[Leg, int] = {}
    ready: list[Block] = []

    def arrive(leg: Leg, wire: int) -> None:
        if leg.edge is not network.numbers.identity:
            pieces.append(Piece((wire,), leg.edge, leg.history, leg.variance, leg.number))
        arrived[leg] = wire
        if leg.block is None:
            moves[wire] = ends[leg] if leg in ends else leg.cuts[0]
        elif all(own in arrived for own in leg.block.legs):
            ready.append(leg.block)

    def leave(leg: Leg, wire: int) -> None:
        if leg.after.cuts:
            moves[wire] = leg.after.cuts[0]
        else:
            arrive(leg.after, wire)

    for leg in network.edges():
        if leg.cuts:
            moves.update(zip(leg.cuts, leg.cuts[1:], strict=False))
            arrive(leg, leg.cuts[-1])
    for wire, leg in network.inputs.items():
        leave(leg, wire)
    for block in ready:
        wires = arrived[block.legs[0]], arrived[block.legs[1]]
        pieces.append(
            Piece(wires, block.matrix, block.history, block.variance, block.legs[0].number)
        )
        for leg, wire in zip(block.legs, wires, strict=True):
            leave(leg, wire)
    return Leftover(pieces, dict(sorted(moves.items())))


def gates_behind(histories: Iterable[History], *, frames: bool = True) -> Word:
    """The gates of the word that some matrices came from, each once.

    Without `frames`, a one-wire factor of a block that cancelled counts as coming from no gate.
    """
    gates, seen, waiting = [], set(), [*histories]
    while waiting:
        history = waiting.pop()
        if not isinstance(history, tuple) or id(history) in seen:
            continue
        seen.add(id(history))
        if isinstance(history, Gate):
            gates.append(history)
        elif not isinstance(history, Derived):
            waiting += history
        elif frames or len(history.matrix) > 4:
            waiting.append(history.origin)
    return gates
