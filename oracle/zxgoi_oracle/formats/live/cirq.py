"""Cirq's circuit objects. Each gate is read from the matrix that Cirq gives it."""

from __future__ import annotations

import json
from collections.abc import Sequence
from functools import partial
from typing import Any

import cirq
import numpy as np

from zxgoi.diagram import FreshNames
from zxgoi.errors import InvalidInput
from zxgoi_oracle.formats.circuits import logic, unitaries, words
from zxgoi_oracle.formats.circuits.logic import Bit
from zxgoi_oracle.formats.circuits.operations import Body
from zxgoi_oracle.formats.circuits.program import Program, require_size
from zxgoi_oracle.formats.circuits.radians import PI, Real, double
from zxgoi_oracle.formats.circuits.sources import Source
from zxgoi_oracle.formats.common import limits
from zxgoi_oracle.formats.common.context import Context
from zxgoi_oracle.formats.common.document import Document
from zxgoi_oracle.formats.live.by_matrices import Controlled, GateReader
from zxgoi_oracle.formats.live.sympy_angles import sympy_number


def read_cirq(source: Any, context: Context) -> Document:
    """The wires are the circuit's qubits in sorted order, as for `cirq.unitary`."""
    program, qubits, fresh = Program(context), sorted(source.all_qubits()), FreshNames()
    if qudits := [qubit for qubit in qubits if qubit.dimension != 2]:
        raise InvalidInput(f"{qudits[0]} is no qubit; give cirq.unitary(circuit) to zxgoi.box")
    wires = program.add_qubits([fresh(str(qubit).replace(".", "_")) for qubit in qubits])
    reader = _Reader(program, dict(zip(qubits, wires, strict=True)))
    for index, op in enumerate(source.all_operations()):
        program.label, program.place = type(op.gate or op.untagged).__name__.lstrip("_"), index
        try:
            reader.operation(op, 0)
        except InvalidInput as error:
            raise InvalidInput(f"operation {index} ({program.label}): {error}") from None
    return program.document(Source("cirq"), cirq.parameter_names(source))


class _Reader(GateReader):
    def __init__(self, program: Program, wires: dict[Any, int]) -> None:
        super().__init__(program)
        self.wires = wires
        self.places: dict[str, Sequence[int]] = {}  # of the bits of each measurement key
        self.records: dict[str, list[list[Bit]]] = {}  # the outcomes of each use of a key

    def operation(self, op: Any, depth: int) -> None:
        limits.require(depth, limits.MAX_NESTING, "levels of nesting")
        op, program = op.untagged, self.program
        wires = tuple(self.wires[qubit] for qubit in op.qubits)
        if isinstance(op, cirq.CircuitOperation):
            for part in self.parts(op) or ():
                self.operation(part, depth + 1)
        elif op.classical_controls:
            holds = logic.all_of(*map(self._holds, op.classical_controls))
            program.branch(holds, partial(self.operation, op.without_classical_controls(), depth))
        elif isinstance(op.gate, cirq.MeasurementGate):
            self._measure(op.gate, wires)
        elif isinstance(op.gate, cirq.ResetChannel):
            program.reset(*wires)
        elif cirq.is_measurement(op) and (parts := self.parts(op)):
            for part in parts:
                self.operation(part, depth + 1)
        else:
            program.apply(self.body(op), wires)

    def _measure(self, gate: Any, wires: Sequence[int]) -> None:
        if gate.confusion_map:
            raise InvalidInput("a measurement with a confusion map is not supported")
        key, program = gate.key, self.program
        if key not in self.places:
            names = (f"{key}[{k}]".replace(".", "_") for k in range(len(wires)))
            self.places[key] = program.add_bits(len(wires), names)
        elif len(self.places[key]) != len(wires):
            raise InvalidInput(f"the key {key} was used for another number of qubits")
        else:
            self.context.assume("a key that is measured again keeps its last outcome", f"key {key}")
        record = []
        for wire, place, inverted in zip(
            wires, self.places[key], gate.full_invert_mask(), strict=True
        ):
            outcome = program.measure(wire, None if inverted else place)
            record.append(logic.parity(outcome, bool(inverted)))
            program.store(place, record[-1])
        self.records.setdefault(key, []).append(record)

    def _holds(self, condition: Any) -> Bit:
        if isinstance(condition, cirq.SympyCondition):
            return self._relation(condition.expr)
        value: words.Value = self._outcome(str(condition.keys[0]), condition.index)
        if isinstance(condition, cirq.KeyCondition):
            return words.truth(value)
        if condition.bitmask is not None:
            value = words.binary("&", value, int(condition.bitmask))
        sign = "==" if condition.equal_target else "!="
        return words.truth(words.binary(sign, value, int(condition.target_value)))

    def _relation(self, expression: Any) -> Bit:
        sides = expression.args if expression.is_Relational else (expression,)
        if not all(side.is_Symbol or side.is_Integer for side in sides):
            raise InvalidInput(f"the condition {expression} is no comparison of keys and integers")
        values = [int(s) if s.is_Integer else self._outcome(s.name, -1) for s in sides]
        return words.truth(words.binary(expression.rel_op, *values) if values[1:] else values[0])

    def _outcome(self, key: str, index: int) -> words.Word:
        """Return a key's record as a number, whose first bit is the most significant."""
        try:
            return words.register(self.records[key][index][::-1])
        except LookupError:
            raise InvalidInput(f"the key {key} has not been measured yet") from None

    def body(self, op: Any, depth: int = 0) -> Body:
        gate = op.gate
        if cirq.is_parameterized(gate) and isinstance(gate, cirq.EigenGate):
            return self._with_symbols(gate)
        return super().body(op.untagged, depth)

    def _with_symbols(self, gate: Any) -> Body:
        """An `EigenGate` multiplies each eigenspace by e^(iπ·exponent·(its value + the shift))."""
        spaces = gate._eigen_components()  # the method by which Cirq has a subclass define itself
        if not all(isinstance(value, int | float) for value, _ in spaces):
            raise InvalidInput("only the exponent of a gate may have symbols")
        generator = np.sum([(k + 1) * space for k, (_, space) in enumerate(spaces)], axis=0)
        if np.count_nonzero(generator - np.diag(np.diag(generator))):
            numbers, vectors = np.linalg.eigh(generator)
        else:
            numbers, vectors = np.diag(generator).real, np.eye(len(generator))
        exponent = sympy_number(gate.exponent, partial(Real.parameter, context=self.context)) * PI
        values = [spaces[round(number) - 1][0] + gate.global_shift for number in numbers]
        angles = [exponent * double(value) for value in values]
        exact = self.is_exact(gate.on(*cirq.LineQubit.range(gate.num_qubits())))
        return unitaries.from_spectrum(vectors, angles, self.context, exact)

    def qubits(self, op: Any) -> Sequence[Any]:
        return [*op.qubits]

    def controlled(self, op: Any) -> Controlled | None:
        if isinstance(op, cirq.ControlledOperation):
            return Controlled(op.sub_operation, op.controls, op.control_values.expand())
        if isinstance(gate := op.gate, cirq.ControlledGate):
            count = gate.num_controls()
            base = gate.sub_gate.on(*op.qubits[count:])
            return Controlled(base, op.qubits[:count], gate.control_values.expand())
        return None

    def matrix(self, op: Any) -> unitaries.Matrix | None:
        return cirq.unitary(op, None)

    def parts(self, op: Any) -> Sequence[Any] | None:
        if isinstance(op, cirq.CircuitOperation):
            if op.repeat_until or cirq.is_parameterized(op.repetitions):
                raise InvalidInput("the number of repetitions is not known")
            require_size(abs(op.repetitions) * len(op.circuit))
        parts: Sequence[Any] | None = cirq.decompose_once(op, None)
        if parts is None and cirq.is_parameterized(op):
            raise InvalidInput("it has no matrix until its symbols are resolved")
        return parts

    def is_exact(self, op: Any) -> bool:
        numbers: list[float] = []
        try:
            json.loads(
                cirq.to_json(op.gate or op), parse_float=lambda text: numbers.append(float(text))
            )
        except (TypeError, ValueError):  # a user's own gate, whose numbers we cannot see
            return False
        return unitaries.is_short(numbers)
