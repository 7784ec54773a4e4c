"""What one stage of cancelling leaves, as a circuit to compare with the identity."""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass, replace
from fractions import Fraction

from zxgoi.numbers.phase import Phase
from zxgoi_oracle.equivalence.cancelling.exact import order_of, replayed, root_of_unity
from zxgoi_oracle.equivalence.cancelling.stages import Stage
from zxgoi_oracle.equivalence.cancelling.synthesis import Synthesis
from zxgoi_oracle.equivalence.cancelling.words import Gate, Word, moving
from zxgoi_oracle.formats.circuits.gate_list import GateList, Step
from zxgoi_oracle.formats.circuits.logic import Signal
from zxgoi_oracle.formats.circuits.operations import Body, Operation, Wire, reduced
from zxgoi_oracle.formats.common.document import Document


@dataclass(frozen=True)
class Remainder:
    """The miter is within `error` of a conjugate of e^(iπ·phase) times the word on these wires."""

    word: Word
    wires: list[Wire]
    phase: Phase
    error: float

    def documents(self, measured: list[Wire]) -> tuple[Document, Document]:
        """The identity and the word, on wires that count from 0, and with these measured."""
        number = {wire: k for k, wire in enumerate(self.wires)}
        turn = Gate((), Body([Operation("phase", reduced(self.phase), ())]))
        gates = [
            Step("gate", tuple(map(number.get, g.wires)), g.body.inverse if g.inverted else g.body)  # type: ignore[arg-type]
            for g in (*self.word, turn)
        ]
        ends = [Step("measure", (number[wire],), outcome=Signal("outcome")) for wire in measured]
        names = [f"q{wire}" for wire in self.wires]
        identity, word = (GateList(names, s + ends, range(len(names))) for s in ([], gates))
        rounding = math.fsum(gate.body.rounding for gate in self.word)
        return identity.document(), replace(word.document(), rounding=rounding)


def remainder_of(stage: Stage, *, exact: bool) -> Remainder:
    """An `exact` one has no error. It raises `Unconfirmed` unless exact numbers bear that out."""
    miter, synthesis = stage.miter, Synthesis()
    if exact:
        order, log = order_of(miter.word), stage.search.network.log[: stage.moves]
        synthesis = Synthesis(order, replayed(miter.word, miter.width, log, order))
    word = [gate for part in stage.parts for p in part.pieces for gate in synthesis.gates(p)]
    moves = {wire: target for part in stage.parts for wire, target in part.moves.items()}
    word += moving([*moves], [*moves.values()])
    phase, error = stage.phase * synthesis.phase, stage.error + synthesis.error
    if miter.fates:  # what measurements hide may have any phase, and a channel has none
        return Remainder(word, sorted(moves), Phase(), 0.0 if exact else error)
    if exact:
        return Remainder(word, sorted(moves), Phase.of(root_of_unity(phase, error, order)), 0.0)
    turns = Phase.of(Fraction(cmath.phase(phase) / math.pi))
    return Remainder(word, sorted(moves), Phase(turns.terms, exact=False), error + 1e-15)
