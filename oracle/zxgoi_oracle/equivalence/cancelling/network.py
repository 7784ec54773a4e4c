"""A word as a network of two-wire blocks, and the moves that keep its unitary.

Neighbouring gates on the same two wires form a block. The one-wire gates between blocks are
multiplied up on the edges, and a swap is only a matter of which edge goes where. A wire can be
closed, which joins its output to its input. A gate may then move round from one end of the word to
the other, so from then on the unitary is kept only up to conjugation.

Nothing here looks at a number. The caller says which moves hold, so that the same moves can be
found with floats and then made again with exact numbers.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from zxgoi_oracle.equivalence.cancelling import matrices
from zxgoi_oracle.equivalence.cancelling.arithmetic import Arithmetic
from zxgoi_oracle.equivalence.cancelling.matrices import Matrix
from zxgoi_oracle.equivalence.cancelling.words import SWAP, Gate, Word
from zxgoi_oracle.support.watching import checkpoint


class Merged(NamedTuple):
    """The history of second·(u⊗v)·first."""

    first: History
    u: History
    v: History
    second: History
    flip: bool


class Derived(NamedTuple):
    """A matrix that is no product of the word's gates, and the history of what it came from."""

    matrix: Matrix
    origin: History


# How a matrix was made. A plain tuple is a product, in the order of time, and "cross" is a swap.
History = Gate | Merged | Derived | tuple[Any, ...] | str
Move = tuple[Any, ...]  # the name of a method of `Network`, a leg's number, and what else it takes


class Leg:
    """A wire's passage through a block, with the edge that leads to it.

    A leg without a block is an end of the word, or a closed loop. `cuts` lists the closed wires
    whose ends the edge passes. `variance` adds up the squared rounding of the angles behind it.
    """

    __slots__ = ("after", "before", "block", "cuts", "edge", "history", "number", "variance")

    def __init__(self, number: int, edge: Matrix) -> None:
        self.number, self.edge = number, edge
        self.before = self.after = self
        self.block: Block | None = None
        self.cuts: tuple[int, ...] = ()
        self.history: History = ()
        self.variance = 0.0


class Block:
    __slots__ = ("history", "legs", "matrix", "variance")

    def __init__(self, legs: tuple[Leg, Leg], matrix: Matrix, gate: Gate) -> None:
        self.legs, self.matrix = legs, matrix
        self.history: History = gate
        self.variance = gate.body.rounding**2


class Network:
    """`log` lists the moves that were made since the network was built."""

    def __init__(self, word: Word, width: int, numbers: Arithmetic) -> None:
        self.numbers, self.width = numbers, width
        self.legs: list[Leg] = []
        self.blocks: dict[Block, None] = {}
        self.loops: list[Leg] = []
        self.log: list[Move] = []
        self.inputs = {wire: self._new_leg() for wire in range(width)}
        last = [self._leg_after(leg) for leg in self.inputs.values()]  # where new gates go
        for index, gate in enumerate(word):
            if not index & 0xFFF:
                checkpoint()
            wires, body = gate.wires, gate.body
            if body is SWAP:
                last[wires[0]], last[wires[1]] = last[wires[1]], last[wires[0]]
                continue
            matrix = numbers.gate(body, len(wires), gate.inverted)
            if len(wires) == 1:
                leg = last[wires[0]]
                leg.edge = numbers.then(leg.edge, matrix)
                leg.history = (leg.history, gate)
                leg.variance += body.rounding * body.rounding
            elif wires:
                last[wires[0]], last[wires[1]] = self._add(
                    gate, matrix, last[wires[0]], last[wires[1]]
                )
            else:
                numbers.scale(matrix[0])
        self.outputs = dict(enumerate(last))

    def _new_leg(self) -> Leg:
        self.legs.append(leg := Leg(len(self.legs), self.numbers.identity))
        return leg

    def _leg_after(self, before: Leg) -> Leg:
        leg = before.after = self._new_leg()
        leg.before = before
        return leg

    def _add(self, gate: Gate, matrix: Matrix, p: Leg, q: Leg) -> tuple[Leg, Leg]:
        """Put a gate at two loose legs, and return the loose legs after it."""
        block = p.before.block
        if block is not None and block is q.before.block:
            self._multiply(block, matrix, gate, gate.body.rounding**2, p.before is block.legs[1])
            return p, q
        p.block = q.block = Block((p, q), matrix, gate)
        self.blocks[p.block] = None
        return self._leg_after(p), self._leg_after(q)

    def _multiply(
        self, block: Block, matrix: Matrix, history: History, variance: float, flip: bool
    ) -> None:
        """Take the two edges after a block into it, and then another matrix."""
        p, q = block.legs[0].after, block.legs[1].after
        block.matrix = self.numbers.merged(block.matrix, p.edge, q.edge, matrix, flip)
        block.history = Merged(block.history, p.history, q.history, history, flip)
        # Both edges may carry the variance of one earlier block, which must not count twice.
        block.variance += variance + max(p.variance, q.variance)
        p.edge = q.edge = self.numbers.identity
        p.history = q.history = ()
        p.variance = q.variance = 0.0

    def block_at(self, number: int) -> Block:
        block = self.legs[number].block
        assert block, "a leg of a block"
        return block

    def follower(self, block: Block) -> Block | None:
        """The block that comes straight after this one on both of its wires."""
        p, q = block.legs[0].after, block.legs[1].after
        if p.block is q.block and p.block is not block and len(p.cuts) == len(q.cuts):
            return p.block
        return None

    def edges(self) -> Iterator[Leg]:
        """The legs whose edges make up the word, with the blocks."""
        for block in self.blocks:
            yield from block.legs
        yield from self.outputs.values()
        yield from self.loops

    def close(self, wire: int) -> None:
        self.log.append(("close", wire))
        end, start = self.outputs.pop(wire), self.inputs.pop(wire)
        end.after, start.before, start.cuts = start, end, (wire,)
        self._bypass(end)
        self._bypass(start)

    def merge(self, block: Block, follower: Block) -> None:
        self.log.append(("merge", block.legs[0].number))
        flip = block.legs[0].after is follower.legs[1]
        self._multiply(block, follower.matrix, follower.history, follower.variance, flip)
        self._remove(follower)

    def cross(self, block: Block) -> None:
        """Take a swap out of the block, and into the wiring."""
        self.log.append(("cross", block.legs[0].number))
        p, q = block.legs
        block.matrix = self.numbers.kept(matrices.crossed(block.matrix))
        block.history = (block.history, "cross")
        p.after, q.after = q.after, p.after
        p.after.before, q.after.before = p, q

    def split(self, block: Block, u: Matrix, v: Matrix) -> list[Leg]:
        """Remove a block that is u⊗v. Returns the legs whose edges took its place."""
        self.log.append(("split", block.legs[0].number))
        for leg, factor in zip(block.legs, (u, v), strict=True):
            leg.edge = self.numbers.then(leg.edge, factor)
            leg.history = (leg.history, Derived(factor, block.history))
            leg.variance += block.variance
        return self._remove(block)

    def round(self, leg: Leg, shape: str, edge: Matrix) -> None:
        """Replace an edge by one that is "scalar", "diagonal" or "antidiagonal"."""
        self.log.append(("round", leg.number, shape))
        leg.edge = edge
        if shape == "scalar":
            leg.history, leg.variance = (), 0.0
        else:
            leg.history = Derived(edge, leg.history)

    def diagonalise(self, block: Block, bases: tuple[Matrix, ...], diagonal: Matrix) -> None:
        """Move the changes of basis onto the edges. `diagonal` is the block in those bases."""
        self.log.append(("diagonalise", block.legs[0].number, bases))
        numbers = self.numbers
        block.matrix, block.history = diagonal, Derived(diagonal, block.history)
        for leg, before, after in zip(block.legs, bases[:2], bases[2:], strict=True):
            if before is not numbers.identity:
                back = numbers.kept(matrices.adjoint(before))
                leg.edge = numbers.then(leg.edge, back)
                leg.history = (leg.history, Derived(back, ()))
            if after is not numbers.identity:
                leg.after.edge = numbers.then(after, leg.after.edge)
                leg.after.history = (Derived(after, ()), leg.after.history)

    def join(self, block: Block, later: Block, order: tuple[int, ...]) -> list[Leg]:
        """Slide a diagonal block into a later one, whose entry k meets its entry `order[k]`."""
        self.log.append(("join", block.legs[0].number, later.legs[0].number, order))
        entries = (later.matrix[5 * k] * block.matrix[5 * order[k]] for k in range(4))
        later.matrix = self.numbers.kept(matrices.diagonal_matrix(entries, self.numbers.zero))
        later.history = Derived(later.matrix, (block.history, later.history))
        later.variance += block.variance
        return self._remove(block)

    def _remove(self, block: Block) -> list[Leg]:
        del self.blocks[block]
        first, second = self._bypass(block.legs[0]), self._bypass(block.legs[1])
        return [second] if first is block.legs[1] else [first, second]

    def _bypass(self, leg: Leg) -> Leg:
        """Join the edges before and after a leg. Returns the leg that the joined edge leads to."""
        after, leg.block = leg.after, None
        if after is leg:
            self.loops.append(leg)
            return leg
        after.edge = self.numbers.then(leg.edge, after.edge)
        if leg.history:
            after.history = (leg.history, after.history)
        after.cuts = leg.cuts + after.cuts
        after.variance += leg.variance
        after.before, leg.before.after = leg.before, after
        leg.edge, leg.history = self.numbers.identity, ()
        return after
