"""Cut B into B₂·B₁. The one unitary that mends B at that cut is R = B₂†·A·B₁†.

Cancelling computes R at one cut near the fault, where R lies on a few wires. Moving the cut past a
gate g turns R into g·R·g†, so the cuts around that one cost only small products.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from zxgoi_oracle.equivalence.cancelling.arithmetic import Arithmetic
from zxgoi_oracle.equivalence.cancelling.commuting import Commuter
from zxgoi_oracle.equivalence.cancelling.leftover import Leftover, gates_behind, leftover_of
from zxgoi_oracle.equivalence.cancelling.miter import Pair
from zxgoi_oracle.equivalence.cancelling.search import Search
from zxgoi_oracle.equivalence.cancelling.stages import simplified
from zxgoi_oracle.equivalence.cancelling.words import Word, inverse, moving
from zxgoi_oracle.equivalence.repair.operators import Operator, of_gate, product
from zxgoi_oracle.formats.circuits.gate_list import GateList
from zxgoi_oracle.formats.circuits.operations import Wire
from zxgoi_oracle.support.watching import checkpoint

_WIDEST = 6  # wires of R, on its way from cut to cut
_MOST_PIECES, _MOST_MOVES = 300, 300
_DENSE = 1 << 26  # gates times the entries of R, if R is multiplied out


class Statement(NamedTuple):
    """The `steps` of B that have one place in its source, and the word of their gates."""

    steps: range
    word: Word
    wires: frozenset[Wire]


@dataclass(frozen=True)
class Cut:
    """`mend` is R just before the statement with that `index`.

    `previous` and `next` are the nearest statements that touch its wires. `pieces` are small
    factors of R, if they are known. An entry of R may be off by `noise`.
    """

    index: int
    mend: Operator
    noise: float
    previous: int | None = None
    next: int | None = None
    pieces: tuple[Operator, ...] = ()


class Cuts:
    def __init__(self, pair: Pair, circuit: GateList, noise: float) -> None:
        self.pair, self.noise, self._numbers = pair, noise, Arithmetic()
        gates = {step: [*own] for step, own in groupby(pair.b.word, lambda gate: gate.step)}
        self._start = gates.get(-1, [])  # the gates that prepare a fixed input
        self.statements: list[Statement] = []
        for _, group in groupby(range(len(circuit.steps)), lambda k: circuit.steps[k].place):
            steps = [*group]
            word = [gate for step in steps for gate in gates.get(step, ())]
            wires = frozenset(wire for step in steps for wire in circuit.steps[step].wires)
            self.statements.append(Statement(range(steps[0], steps[-1] + 1), word, wires))
        a, b = pair.a, pair.b
        self._target = moving(b.inputs, a.inputs) + a.word + moving(a.outputs, b.outputs)
        self._statement_of = [k for k, s in enumerate(self.statements) for _ in s.steps]

    def near_the_fault(self) -> Iterator[list[Cut]]:
        """Runs of cuts: from where cancelling gets stuck at the inputs, and at the outputs."""
        b, seen = self.pair.b.word, set()
        for from_inputs in (True, False):
            word = inverse(self._target) + b if from_inputs else b + inverse(self._target)
            search = self._cancelled(word)
            left = gates_behind((block.history for block in search.network.blocks), frames=False)
            stuck = [self._statement_of[g.step] for g in left if g.side == "B" and g.wires[1:]]
            first, last = min(stuck, default=len(self.statements)), max(stuck, default=-1)
            index = first if from_inputs else last + 1
            if index not in seen and (cut := self.at(index)):
                yield [*reversed([*self._moved(cut, -1)]), *self._moved(cut, 1)]
            seen.add(index)
        # Narrow circuits need not cancel at all: R is multiplied out, and moved past every gate.
        if (len(b) + len(self._target)) * 4 ** max(self.pair.width, 6) <= _DENSE:
            gates = inverse(self._start) + self._target + inverse(b[len(self._start) :])
            mend = product(of_gate(gate, self._numbers) for gate in gates)
            cuts = self._moved(Cut(0, mend, 4 * self.noise), 1, max(self.pair.width, _WIDEST + 1))
            yield [cut for cut in cuts if len(cut.mend.wires) <= _WIDEST]

    def operator(self, index: int) -> Operator:
        return product(of_gate(gate, self._numbers) for gate in self.statements[index].word)

    def _cancelled(self, word: Word) -> Search:
        search = Search(word, self.pair.width)
        commuter = Commuter(search)
        commuter.settle()
        while search.threshold < self.noise and search.network.blocks:
            before = len(search.network.blocks)
            search.threshold = min(search.threshold * 30, self.noise)
            search.cascade()
            if len(search.network.blocks) < max(before, _MOST_PIECES):
                commuter.settle()
        return search

    def at(self, index: int) -> Cut | None:
        """The cut before a statement, by cancelling. None unless R lies on a few wires there."""
        first = self._start + [gate for s in self.statements[:index] for gate in s.word]
        rest = self.pair.b.word[len(first) :]
        search = self._cancelled(inverse(first) + self._target + inverse(rest))
        if len(search.network.blocks) > _MOST_PIECES:
            return None
        leftover = leftover_of(search.network)
        if self.pair.ancillas and any(wire != target for wire, target in leftover.moves.items()):
            leftover = leftover.without_idle(self._ancillas_after(first))
        noise = max(self.noise, 2 * search.error)
        mend, pieces = Operator.of((), (search.phase,)), list[Operator]()
        for part in leftover.parts():
            if len(part.moves) > _WIDEST:
                return None
            own = [*_operators(part)]
            factor = product(own).trimmed(noise)
            if len((mend := mend.then(factor)).wires) > _WIDEST:
                return None
            pieces += own if factor.wires else ()
        return Cut(index, mend, noise, pieces=tuple(pieces))

    def _ancillas_after(self, word: Word) -> Collection[Wire]:
        """Where the ancillas are then. Which of them goes where is not part of the question."""
        moves = simplified(word, self.pair.width).moves
        return {moves[self.pair.b.inputs[k]] for k in self.pair.ancillas}

    def _moved(self, cut: Cut, direction: int, widest: int = _WIDEST) -> Iterator[Cut]:
        """One cut for each gap between the statements that touch R, as long as R stays narrow."""
        index, mend = cut.index, cut.mend
        for moves in range(_MOST_MOVES if widest == _WIDEST else len(self.statements) + 1):
            checkpoint()
            before, after = (self._touching(index, mend, step) for step in (-1, 1))
            if moves or direction > 0:
                yield Cut(index, mend, cut.noise, before, after)
            if (passed := after if direction > 0 else before) is None:
                return
            for gate in self.statements[passed].word[::direction]:
                if not set(gate.wires).isdisjoint(mend.wires):
                    g = of_gate(gate, self._numbers)
                    g = g if direction > 0 else g.inverse()
                    # g·R·g† as (g·(g·R)†)†, since `then` is quick when its argument is small.
                    mend = mend.then(g).inverse().then(g).inverse().trimmed(cut.noise)
                    if len(mend.wires) > widest:
                        return
            index = passed + (direction > 0)

    def _touching(self, index: int, mend: Operator, direction: int) -> int | None:
        ahead = range(index, len(self.statements)) if direction > 0 else range(index - 1, -1, -1)
        return next((k for k in ahead if not self.statements[k].wires.isdisjoint(mend.wires)), None)


def _operators(part: Leftover) -> Iterator[Operator]:
    yield from (Operator.of(piece.wires, piece.matrix) for piece in part.pieces)
    yield from (of_gate(g, Arithmetic()) for g in moving([*part.moves], [*part.moves.values()]))
