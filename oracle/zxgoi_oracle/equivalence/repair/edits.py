"""The small changes to B that the operator at a cut stands for, the likeliest first."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from zxgoi.errors import InvalidInput
from zxgoi_oracle.equivalence.repair.cuts import Cut, Cuts
from zxgoi_oracle.equivalence.repair.decomposition import decomposed, two_gates
from zxgoi_oracle.equivalence.repair.fitting import WIDEST_GATE, Fitter
from zxgoi_oracle.equivalence.repair.operators import Operator, product
from zxgoi_oracle.equivalence.repair.spelling import Angle, Call
from zxgoi_oracle.formats.circuits.gate_list import Step, circuit_of
from zxgoi_oracle.formats.loading import read

MOST_GATES = 30
_CUTS_TO_DECOMPOSE = 6

# How unlikely each kind of fault is. A gate that B never uses is less likely still.
_REMOVED, _OTHER_ANGLE, _OTHER_WIRES, _OTHER_GATE, _ADDED, _NEW_NAME = 0.8, 1, 1, 1.6, 2, 2
_PER_CHARACTER = 0.02  # of the angles: a fault is more likely to spoil a simple angle than make one


class Edit(NamedTuple):
    """The `calls` take the place of a statement, or come "before" or "after" it.

    The gates in `phase` follow them, and change only the global phase.
    """

    cost: float
    where: str
    statement: int
    calls: tuple[Call, ...]
    phase: tuple[Call, ...] = ()

    def is_like(self, other: Edit) -> bool:
        """Whether both edits change a statement, or both add, and neither needs more gates."""
        same_kind = (self.where == "instead") == (other.where == "instead")
        return same_kind and len(self.calls + self.phase) <= len(other.calls + other.phase)


class Editor:
    """With `keep_phase`, an edit also mends the global phase."""

    def __init__(self, cuts: Cuts, fitter: Fitter, *, keep_phase: bool) -> None:
        self.cuts, self.fitter, self.keep_phase = cuts, fitter, keep_phase
        self.dialect = fitter.dialect
        self.steps = self.dialect.circuit.steps
        self._measured: dict[int, int] = {}  # the statement with each wire's final measurement
        for index, statement in enumerate(cuts.statements):
            for step in (self.steps[k] for k in statement.steps):
                if step.kind == "measure":
                    self._measured.setdefault(step.wires[0], index)
                for wire in step.wires if self._measured and step.kind != "measure" else ():
                    self._measured.pop(wire, None)

    def of_one_gate(self, run: Sequence[Cut]) -> list[Edit]:
        edits: list[Edit] = []
        for cut in filter(self._is_writable, run):
            for call in self.fitter.gates(cut.mend, cut.noise):
                edits.append(self._added(cut, [call], _ADDED + self._cost(call)))
            if cut.next is not None:
                edits += self._changed(cut, cut.next)
        return sorted(edits, key=_rank)

    def of_several_gates(self, run: Sequence[Cut]) -> list[Edit]:
        edits: list[Edit] = []
        cuts = sorted(filter(self._is_writable, run), key=lambda cut: len(cut.mend.wires))
        for rank, cut in enumerate(cuts[:_CUTS_TO_DECOMPOSE]):
            calls = two_gates(cut.mend, self.fitter, cut.noise)
            if calls is None and len(cut.mend.wires) <= 2:
                calls = decomposed([cut.mend], self.fitter, cut.noise)
            elif calls is None and rank < 2 and (own := self.cuts.at(cut.index)):
                calls = decomposed(own.pieces, self.fitter, cut.noise)  # this cancels once more
            if calls is not None and len({wire for call in calls for wire in call.wires}) <= 3:
                cost = len(calls) + sum(map(self._cost, calls)) / 10
                edits.append(self._added(cut, calls, cost))
        return sorted((e for e in edits if 0 < len(e.calls + e.phase) <= MOST_GATES), key=_rank)

    def _is_writable(self, cut: Cut) -> bool:
        """Whether the wires are few, B's own, and not yet measured for the last time."""
        last = -1 if cut.previous is None else cut.previous
        return len(cut.mend.wires) <= WIDEST_GATE and all(
            wire < len(self.dialect.circuit.qubits) and self._measured.get(wire, math.inf) > last
            for wire in cut.mend.wires
        )

    def _cost(self, call: Call) -> float:
        letters = sum(len(angle.text) for angle in call.angles)
        return _NEW_NAME * (call.name not in self.dialect.used) + _PER_CHARACTER * letters

    def _added(self, cut: Cut, calls: list[Call], cost: float) -> Edit:
        if cut.previous is not None:
            where, index = "after", cut.previous
        elif cut.next is not None:
            where, index = "before", cut.next
        else:
            where, index = "after", len(self.cuts.statements) - 1
        return self._edit(cost, where, index, calls, cut.mend, cut.noise)

    def _changed(self, cut: Cut, index: int) -> Iterator[Edit]:
        statement, noise = self.cuts.statements[index], cut.noise
        step = self.steps[statement.steps[0]]
        if len(statement.steps) > 1 or step.kind != "gate" or step.when is not True:
            return
        if len(statement.wires.union(cut.mend.wires)) > 2 * WIDEST_GATE:
            return
        wanted = cut.mend.then(self.cuts.operator(index)).trimmed(noise)
        if not wanted.wires:
            yield self._edit(_REMOVED, "instead", index, [], wanted, noise)
            return
        calls = [*self._with_one_other_angle(step, wanted, noise)]
        saved = _PER_CHARACTER * sum(map(len, self.dialect.arguments(step.place, step.name) or ()))
        for call in calls:
            cost = _OTHER_ANGLE + self._cost(call) - saved
            yield self._edit(cost, "instead", index, [call], wanted, noise)
        for call in () if calls else self.fitter.gates(wanted, noise):
            cost = _OTHER_WIRES - saved if call.name == step.name else _OTHER_GATE
            yield self._edit(cost + self._cost(call), "instead", index, [call], wanted, noise)

    def _with_one_other_angle(self, step: Step, wanted: Operator, noise: float) -> Iterator[Call]:
        """The same gate on the same wires, with all but one of its angles as they are written."""
        name = step.name or ""
        if name not in self.dialect.used or not {*wanted.wires} <= {*step.wires}:
            return
        texts = self.dialect.arguments(step.place, name) or []
        if self.dialect.shape(name) != (len(texts), len(step.wires)):
            return
        with suppress(InvalidInput):  # an angle may name a constant of the file
            angles = [Angle(_value(text), text) for text in texts]
            for k, old in enumerate(angles):
                free = (*angles[:k], None, *angles[k + 1 :])
                matrix = wanted.on(step.wires)
                if call := self.fitter.fitted(name, free, step.wires, matrix, noise, old.radians):
                    yield call

    def _edit(
        self, cost: float, where: str, index: int, calls: list[Call], wanted: Operator, noise: float
    ) -> Edit:
        if not self.keep_phase:
            return Edit(cost, where, index, tuple(calls))
        variants = [calls]
        if len(calls) == 1 and calls[0].angles:
            first = calls[0].angles[0].radians  # a whole turn more changes the sign of a rotation
            turned = Angle.near(first - math.copysign(math.tau, first), self.fitter.slack)
            variants.append([calls[0]._replace(angles=(turned, *calls[0].angles[1:]))])
        phases = []
        for own in variants:
            rest = product(map(self.fitter.operator, own)).inverse().then(wanted).trimmed(4 * noise)
            phases.append(cmath.phase(rest.matrix.trace()))
            if not rest.wires and abs(phases[-1]) <= 4 * noise:
                return Edit(cost, where, index, tuple(own))
        # B may well be right but for this one gate and the global phase, which files often drop.
        more = self._global_phase(phases[0], (*wanted.wires, 0)[0])
        return Edit(cost + _NEW_NAME / 2, where, index, tuple(calls), tuple(more))

    def _global_phase(self, radians: float, wire: int) -> list[Call]:
        def angle(times: int) -> tuple[Angle]:
            return (Angle.near(times * radians, self.fitter.slack),)

        if "gphase" in self.dialect.names:
            return [Call("gphase", angle(1), ())]
        if "u1" in self.dialect.names:
            return [Call("rz", angle(-2), (wire,)), Call("u1", angle(2), (wire,))]
        return [Call("p", angle(1), (wire,)), Call("x", (), (wire,))] * 2


def _rank(edit: Edit) -> tuple[float, int]:
    return round(edit.cost, 6), edit.statement


def _value(text: str) -> float:
    """An angle as OpenQASM writes it, in radians."""
    with suppress(ValueError):
        return float(text)
    circuit = circuit_of(read(f"OPENQASM 2.0; qreg q[1]; p(({text})/64) q;".encode()))
    operations = circuit.steps[0].body.operations if circuit else ()
    return 64 * math.remainder(sum(math.pi * op.angle.constant for op in operations), math.tau)
