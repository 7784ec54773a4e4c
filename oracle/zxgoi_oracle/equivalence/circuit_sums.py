"""The path sums of two circuits, straight from their gates, which is faster than by diagrams.

This is symbolic simulation (Amy, QPL 2018): each wire carries an affine form, and only a Hadamard
gate makes a path variable. The sums are the maps of the diagrams, but their variables are not
numbered as a certificate needs.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator

from zxgoi_oracle.engine.limits import Limits
from zxgoi_oracle.engine.pathsum.build import LONGEST_FORM, ONE, ZERO, Parity
from zxgoi_oracle.engine.pathsum.pathsum import PathSum
from zxgoi_oracle.engine.pathsum.sets import SETS
from zxgoi_oracle.engine.pathsum.summation import reduced_for_miter
from zxgoi_oracle.equivalence.problem import Ends, Problem
from zxgoi_oracle.equivalence.side import Side
from zxgoi_oracle.formats.circuits.gate_list import GateList
from zxgoi_oracle.formats.circuits.operations import PI, Body, Operation, Primitive, Wires
from zxgoi_oracle.support.collector import without_collection
from zxgoi_oracle.support.watching import checkpoint

_UNCONTROLLED = {"hadamard": 1, "swap": 2}  # wires; with controls these are left to the diagrams
_LARGEST_GATE = 10_000  # operations; the diagram builder writes out larger gates without copies


@without_collection()
def circuit_sums(problem: Problem, limits: Limits) -> list[PathSum] | None:
    """Return the path sums of both sides, or None unless both are plain unitary circuits."""
    circuits = [side.circuit for side in problem.sides if side.circuit and _is_plain(side.circuit)]
    if problem.mixed or len(circuits) < 2:
        return None
    operations = {body: list(_flat(body)) for circuit in circuits for body in circuit.bodies}
    every = [operation for listed in operations.values() for operation in listed]
    if any(len(op.wires) > _UNCONTROLLED.get(op.kind, math.inf) for op in every):
        return None
    turn = 8 * math.lcm(*(operation.angle.constant.denominator for operation in every))
    gates = {
        body: [(kind, int(angle.constant * turn / 2), wires) for kind, angle, wires, _ in listed]
        for body, listed in operations.items()
    }
    sums = (_Simulation(turn, problem.ends).run(side, gates) for side in problem.sides)
    return [reduced_for_miter(path_sum, limits) for path_sum in sums]


def _is_plain(circuit: GateList) -> bool:
    """Whether the circuit has only gates with exact, constant angles, and keeps all its qubits."""
    return (
        circuit.exact
        and not (circuit.variables or circuit.results)
        and len(circuit.outputs) == len(circuit.qubits)
        and all(step.kind == "gate" and step.when is True for step in circuit.steps)
        and all(body.cost <= _LARGEST_GATE for body in circuit.bodies)
    )


def _flat(body: Body) -> Iterator[Operation]:
    """Yield the operations of a gate, with the gates that it uses written out."""
    yield from body.operations
    for inner, wires, bits, times in body.uses:
        controls, targets = wires[: len(bits)], wires[len(bits) :]
        zeros = (wire for wire, bit in zip(controls, bits, strict=True) if not bit)
        flips = [Operation("x_phase", PI, (wire,), True) for wire in zeros]
        placed = [
            Operation(kind, angle, controls * (not free) + tuple(targets[k] for k in own), free)
            for kind, angle, own, free in _flat(inner)
        ]
        yield from flips + placed * times + flips


class _Simulation:
    """Builds the path sum of one side. A gate's angle is in parts of the `turn`."""

    def __init__(self, turn: int, ends: Ends) -> None:
        self.sum = PathSum(turn, ends.count(None), SETS)
        opened = iter(range(1, self.sum.open + 1))
        self.ends = [
            Parity([next(opened)]) if bit is None else ONE if bit else ZERO for bit in ends
        ]
        self.forms: list[Parity] = []  # by wire
        self.hadamards: set[int] = set()  # the wires whose H waits, in case the next gate is an H
        self.phases: dict[Parity, int] = defaultdict(int)

    def run(self, side: Side, gates: dict[Body, list[tuple[Primitive, int, Wires]]]) -> PathSum:
        circuit, s = side.circuit, self.sum
        assert circuit
        idle = list(range(len(circuit.qubits), len(circuit.qubits) + len(side.idle)))
        inputs = [
            wire for wire in range(len(circuit.qubits)) if wire not in circuit.prepared
        ] + idle
        outputs = [*circuit.outputs, *idle]
        forms = self.forms = [ZERO] * (len(circuit.qubits) + len(idle))
        for place, value in zip(side.inputs, self.ends, strict=False):
            forms[inputs[place]] = value
        for step in circuit.steps:
            for kind, angle, places in gates[step.body]:
                self._apply(kind, angle, [step.wires[place] for place in places])
        for wire in sorted(self.hadamards):
            self._hadamard(wire)
        for place, value in zip(side.outputs, self.ends[len(side.inputs) :], strict=True):
            s.add_sign(self._new_variable(), forms[outputs[place]] ^ value)
            s.root2 -= 2  # [x = v] = Σ_y (-1)^(y(x⊕v)) / 2
        for form, angle in self.phases.items():
            s.add_phase(angle, form)
        return s

    def _apply(self, kind: str, angle: int, wires: list[int]) -> None:
        forms, waiting = self.forms, self.hadamards
        if kind == "hadamard":
            waiting.symmetric_difference_update(wires)
            return
        is_flip = kind == "x_phase" and len(wires) <= 2 and 2 * angle == self.sum.turn
        conjugated = wires[-1:] if kind == "x_phase" and not is_flip else ()
        waiting.symmetric_difference_update(conjugated)
        for wire in wires:
            if wire in waiting:
                waiting.remove(wire)
                self._hadamard(wire)
        if is_flip:
            forms[wires[-1]] ^= forms[wires[0]] if len(wires) == 2 else ONE
            if len(forms[wires[-1]]) > LONGEST_FORM:  # H·H gives the form a variable of its own
                self._hadamard(wires[-1])
                waiting.add(wires[-1])
        elif kind == "swap":
            forms[wires[0]], forms[wires[1]] = forms[wires[1]], forms[wires[0]]
        elif len(wires) == 1:
            self.phases[forms[wires[0]]] += angle
        else:
            self.sum.add_controlled_phase(angle, [forms[wire] for wire in wires])
        waiting.update(conjugated)

    def _hadamard(self, wire: int) -> None:
        before, self.forms[wire] = self.forms[wire], self._new_variable()
        self.sum.add_sign(before, self.forms[wire])
        self.sum.root2 -= 1

    def _new_variable(self) -> Parity:
        self.sum.add_variable(variable := len(self.sum.quarters) + 1)
        if not variable % 256:
            checkpoint()
        return Parity((variable,))
