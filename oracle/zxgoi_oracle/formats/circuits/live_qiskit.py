"""Qiskit's circuit objects. A gate that we have no name for is read from its definition."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from zxgoi.diagram import FreshNames
from zxgoi.errors import InvalidInput
from zxgoi.numbers.phase import Phase
from zxgoi_oracle.formats.circuits import conditions
from zxgoi_oracle.formats.circuits.builder import Circuit, Wire
from zxgoi_oracle.formats.circuits.gates import GATES, Gate, with_controls
from zxgoi_oracle.formats.circuits.qiskit_angles import qiskit_angle
from zxgoi_oracle.formats.common import limits
from zxgoi_oracle.formats.common.context import Context
from zxgoi_oracle.formats.common.document import Document, Layout

Wires = Mapping[Any, Wire]  # by Qiskit's objects for qubits and bits


def read_qiskit(source: Any, context: Context) -> Document:
    limits.require(source.num_qubits + source.num_clbits, limits.MAX_WIRES, "qubits and bits")
    fresh = FreshNames()

    def name(bit: Any, kind: str) -> str:
        index, registers = source.find_bit(bit)
        return fresh(
            f"{registers[0][0].name}[{registers[0][1]}]" if registers else f"{kind}{index}"
        )

    qubits, bits = (
        [name(q, "qubit") for q in source.qubits],
        [name(b, "bit") for b in source.clbits],
    )
    circuit = Circuit(qubits, bits, unitary=bool(context.options.get("unitary")))
    _Reader(circuit, context).block(source, range(len(qubits) + len(bits)), 0)
    document = circuit.document(parameter.name for parameter in source.parameters)
    return replace(document, layout=_layout(source))


def _layout(source: Any) -> Layout | None:
    if (layout := getattr(source, "layout", None)) is None:
        return None
    inputs = tuple(layout.initial_index_layout(filter_ancillas=False))
    if sorted(inputs) != list(range(source.num_qubits)):
        raise InvalidInput("the circuit's layout does not fit its qubits; were some added since?")
    moved = layout.routing_permutation()
    return Layout(inputs, tuple(moved[k] for k in inputs), len(layout.final_index_layout()))


class _Reader:
    def __init__(self, circuit: Circuit, context: Context) -> None:
        self.circuit, self.context = circuit, context
        self.count = 0

    def block(self, source: Any, outer: Sequence[Wire], depth: int) -> None:
        limits.require(depth, limits.MAX_NESTING, "levels of nesting")
        wires = dict(zip([*source.qubits, *source.clbits], outer, strict=True))
        self.circuit.phase(self._angle(source.global_phase))
        for index, instruction in enumerate(source.data):
            operands = [wires[bit] for bit in (*instruction.qubits, *instruction.clbits)]
            if not depth:
                self.circuit.label = instruction.name
            try:
                self._operation(instruction.operation, operands, wires, depth)
            except InvalidInput as error:
                if depth:
                    raise
                raise InvalidInput(f"instruction {index} ({instruction.name}): {error}") from None

    def _operation(self, op: Any, operands: list[Wire], wires: Wires, depth: int) -> None:
        self.count += 1
        limits.require(self.count, limits.MAX_GATES, "gates, once all definitions are written out")
        kind, circuit = _qiskit_class(op), self.circuit
        if kind in ("Barrier", "Delay"):
            return
        if kind == "Measure":
            circuit.measure(*operands)
        elif kind == "Reset":
            circuit.reset(*operands)
        elif kind == "IfElseOp":
            then, *rest = (
                lambda b=block: self.block(b, operands, depth + 1) for block in op.blocks
            )
            bits = {bit: wire - circuit.bits.start for bit, wire in wires.items()}
            conditions.branch(circuit, _condition(op.condition, bits, depth), then, *rest)
        elif kind == "AnnotatedOperation":
            self._operation(_without_annotations(op), operands, wires, depth + 1)
        elif gate := _standard(op):
            gate.build(circuit, *map(self._angle, op.params), *operands)
        elif gate := _standard_base(op):
            count, angles = op.num_ctrl_qubits, list(map(self._angle, op.params))
            controls = [(operands[k], bool(op.ctrl_state >> k & 1)) for k in range(count)]
            with_controls(
                circuit, controls, lambda: gate.build(circuit, *angles, *operands[count:])
            )
        elif kind == "PermutationGate":
            held = list(range(len(operands)))
            for place, wanted in enumerate(op.pattern):
                if (other := held.index(wanted)) != place:
                    circuit.swap(operands[place], operands[other])
                    held[place], held[other] = held[other], held[place]
        elif kind == "Clifford":
            self.block(op.to_circuit(), operands, depth + 1)
        elif getattr(op, "definition", None) is not None:
            self.block(op.definition, operands, depth + 1)
        elif hasattr(op, "blocks"):
            raise InvalidInput(f"{op.name} is control flow, of which only if and else are read")
        else:
            raise InvalidInput(f"{op.name} has no definition in terms of other gates")

    def _angle(self, value: Any) -> Phase:
        return qiskit_angle(value, self.context).angle(self.context)


def _qiskit_class(op: Any) -> str | None:
    """Names of gates cannot be trusted: a user may call any gate "h"."""
    kind = getattr(op, "base_class", type(op))
    return str(kind.__name__) if kind.__module__.startswith("qiskit.") else None


def _standard(op: Any) -> Gate | None:
    kind = getattr(op, "base_class", type(op))
    if not kind.__module__.startswith("qiskit.circuit.library.standard_gates."):
        return None
    known = getattr(op, "_standard_gate", None)
    gate = GATES.get(op.name) if known is not None and known.name == op.name else None
    return gate if gate and (gate.angles, gate.qubits) == (len(op.params), op.num_qubits) else None


def _standard_base(op: Any) -> Gate | None:
    """The gate that a controlled gate controls. The base of a controlled CU lacks its γ."""
    base = getattr(op, "base_gate", None)
    gate = _standard(base) if base is not None and base.name != "u" else None
    if gate and (gate.angles, gate.qubits) == (len(op.params), op.num_qubits - op.num_ctrl_qubits):
        return gate
    return None


def _without_annotations(op: Any) -> Any:
    gate = op.base_op
    if _qiskit_class(gate) == "AnnotatedOperation":
        gate = _without_annotations(gate)
    for modifier in op.modifiers:
        if hasattr(modifier, "num_ctrl_qubits"):
            count, state = modifier.num_ctrl_qubits, modifier.ctrl_state
            gate = gate.control(count, ctrl_state=state, annotated=False)
        else:
            gate = gate.power(modifier.power) if hasattr(modifier, "power") else gate.inverse()
    return gate


def _condition(test: Any, wires: Wires, depth: int) -> conditions.Condition:
    def bits(target: Any) -> list[Wire]:
        if not hasattr(target, "size") and target not in wires:
            raise InvalidInput("a condition on a classical variable is not read")
        return [wires[bit] for bit in target] if hasattr(target, "size") else [wires[target]]

    limits.require(depth, limits.MAX_NESTING, "levels of nesting")
    if isinstance(test, tuple):
        return conditions.equals(bits(test[0]), int(test[1]))
    kind = type(test).__name__
    operator = test.op.name if kind in ("Unary", "Binary") else kind
    if kind == "Cast" and type(test.type).__name__ == "Bool":
        return _condition(test.operand, wires, depth + 1)
    if kind == "Var":
        return conditions.negation(conditions.equals(bits(test.var), 0))
    if kind == "Binary" and operator in ("EQUAL", "NOT_EQUAL"):
        sides = {type(side).__name__: side for side in (test.left, test.right)}
        if sides.keys() == {"Var", "Value"}:
            same = conditions.equals(bits(sides["Var"].var), int(sides["Value"].value))
            return same if operator == "EQUAL" else conditions.negation(same)
    parts = (
        [test.operand] if kind == "Unary" else [test.left, test.right] if kind == "Binary" else []
    )
    if parts and all(type(part.type).__name__ == "Bool" for part in parts):
        inner = [_condition(part, wires, depth + 1) for part in parts]
        if operator.endswith("_NOT"):
            return conditions.negation(inner[0])
        if operator.endswith(("_AND", "_OR")):
            return (conditions.all_of if operator.endswith("_AND") else conditions.any_of)(inner)
        if operator in ("BIT_XOR", "NOT_EQUAL"):
            return conditions.parity(inner)
        if operator == "EQUAL":
            return conditions.negation(conditions.parity(inner))
    raise InvalidInput(f"a condition with {operator} is not read")
