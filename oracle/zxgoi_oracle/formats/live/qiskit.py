"""Qiskit's circuit objects. A gate that we have no name for is read as `Operator` reads it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from zxgoi.diagram import FreshNames
from zxgoi.errors import InvalidInput
from zxgoi_oracle.formats.circuits import words
from zxgoi_oracle.formats.circuits.gates import GATES, Gate
from zxgoi_oracle.formats.circuits.logic import Bit
from zxgoi_oracle.formats.circuits.operations import Body, Use, Wires, swaps
from zxgoi_oracle.formats.circuits.powers import power
from zxgoi_oracle.formats.circuits.program import Exit, Program, require_size
from zxgoi_oracle.formats.circuits.radians import Real
from zxgoi_oracle.formats.circuits.sources import Source
from zxgoi_oracle.formats.common import limits
from zxgoi_oracle.formats.common.context import Context
from zxgoi_oracle.formats.common.document import Document, Layout
from zxgoi_oracle.formats.live.qiskit_angles import qiskit_angle
from zxgoi_oracle.formats.live.qiskit_matrices import body_of_matrix, qiskit_class
from zxgoi_oracle.formats.live.qiskit_values import Frame, Values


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
    program = Program(context)
    places = [*program.add_qubits(qubits), *program.add_bits(len(bits), bits)]
    reader, inputs = _Reader(program), [*source.iter_input_vars()]
    for variable in inputs:
        reader.values.take_input(variable)
    reader.block(source, places, Frame({}, {}, {}, 0))
    document = program.document(Source("qiskit"), (p.name for p in (*source.parameters, *inputs)))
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
    def __init__(self, program: Program) -> None:
        self.program, self.context = program, program.context
        self.values = Values(program)
        self.bodies: dict[tuple[Any, ...], Body] = {}
        self.uses: list[Use] | None = None  # where gates go while a definition is read

    def block(self, source: Any, outer: Sequence[int], frame: Frame) -> None:
        limits.require(frame.depth, limits.MAX_NESTING, "levels of nesting")
        places = dict(zip([*source.qubits, *source.clbits], outer, strict=True))
        inner = frame._replace(places=places, depth=frame.depth + 1)
        self._use(Use(self._known(GATES["gphase"], [source.global_phase], frame), ()))
        for index, instruction in enumerate(source.data):
            if self.program.when is False:
                return
            operands = tuple([places[bit] for bit in (*instruction.qubits, *instruction.clbits)])
            if not frame.depth:
                self.program.label, self.program.place = instruction.name, index
            try:
                self.program.step()
                self._operation(instruction.operation, operands, inner)
            except InvalidInput as error:
                if frame.depth:
                    raise
                raise InvalidInput(f"instruction {index} ({instruction.name}): {error}") from None

    def _operation(self, op: Any, operands: Wires, frame: Frame) -> None:
        kind, program = qiskit_class(op), self.program
        if gate := _standard(op):
            self._use(Use(self._known(gate, op.params, frame), operands))
        elif kind in ("Barrier", "Delay"):
            return
        elif kind == "Measure":
            program.store(operands[1], program.measure(*operands))
        elif kind == "Reset":
            program.reset(*operands)
        elif kind == "Store":
            self.values.store(op.lvalue, self.values.value(op.rvalue, frame), frame)
        elif kind in ("BreakLoopOp", "ContinueLoopOp") and kind in frame.exits:
            program.jump(frame.exits[kind])
        elif hasattr(op, "blocks"):
            self._control_flow(kind, op, operands, frame)
        elif kind == "AnnotatedOperation":
            self._annotated(op, operands, frame)
        elif gate := _standard_base(op):
            body = self._known(gate, op.params, frame)
            self._use(Use(body, operands, _control_bits(op)))
        elif kind == "PermutationGate":
            for a, b in swaps([*op.pattern]):
                self._use(Use(self._known(GATES["swap"], [], frame), (operands[a], operands[b])))
        elif kind == "Clifford":
            self.block(op.to_circuit(), operands, frame)
        elif own := body_of_matrix(op, frame.bound, self.context):
            self._use(Use(own, operands))
        elif (definition := getattr(op, "definition", None)) is not None:
            qubits, bits = operands[: op.num_qubits], operands[op.num_qubits :]
            if definition.num_qubits > len(qubits) or definition.num_clbits > len(bits):
                raise InvalidInput(f"the definition of {op.name} has more wires than the gate")
            # A definition may leave out the gate's last wires, which are then idle.
            used = qubits[: definition.num_qubits] + bits[: definition.num_clbits]
            self.block(definition, used, frame)
        else:
            raise InvalidInput(f"{op.name} has no definition in terms of other gates")

    def _control_flow(self, kind: str | None, op: Any, operands: Wires, frame: Frame) -> None:
        program = self.program
        blocks = [partial(self.block, block, operands, frame) for block in op.blocks]

        def holds() -> Bit:
            if not isinstance(test := op.condition, tuple):
                return words.truth(self.values.value(test, frame))
            return words.truth(words.binary("==", self.values.value(test[0], frame), int(test[1])))

        def once(index: Any, stop: Exit, skip: Exit) -> None:
            bound, exits = dict(frame.bound), {"BreakLoopOp": stop, "ContinueLoopOp": skip}
            if index is not None and (counter := op.params[1]) is not None:
                bound[counter], self.values.variables[counter] = Real.of(int(index)), int(index)
            self.block(op.blocks[0], operands, frame._replace(bound=bound, exits=exits))

        if kind == "IfElseOp":
            program.branch(holds(), *blocks)
        elif kind == "SwitchCaseOp":
            cases = [values for values, _ in op.cases_specifier()]
            labels = [[*v] if all(isinstance(k, int) for k in v) else None for v in cases]
            program.switch(self.values.value(op.target, frame), zip(labels, blocks, strict=True))
        elif kind == "ForLoopOp" and isinstance(op.params[0], Sequence):
            require_size(program.cost + len(op.params[0][: limits.MAX_GATES + 1]))
            program.loop(op.params[0], once)
        elif kind == "WhileLoopOp":
            program.repeat(holds, partial(once, None))
        elif kind == "BoxOp":
            blocks[0]()
        else:
            raise InvalidInput(f"{op.name} is control flow that cannot be unrolled")

    def _annotated(self, op: Any, operands: Wires, frame: Frame) -> None:
        count, before, self.uses = op.base_op.num_qubits, self.uses, []
        limits.require(frame.depth, limits.MAX_NESTING, "levels of nesting")
        self._operation(op.base_op, tuple(range(count)), frame._replace(depth=frame.depth + 1))
        body, bits, self.uses = Body(uses=self.uses), tuple[bool, ...](), before
        for modifier in op.modifiers:
            if hasattr(modifier, "num_ctrl_qubits"):
                bits = _control_bits(modifier) + bits
            else:
                exponent = qiskit_angle(getattr(modifier, "power", -1), self.context, frame.bound)
                body = power(body, count, exponent, self.context)
        self._use(Use(body, operands, bits))

    def _use(self, use: Use) -> None:
        if self.uses is not None:
            self.uses.append(use)
        elif use.wires or not use.body.idle:
            self.program.use(use)

    def _known(self, gate: Gate, parameters: Sequence[Any], frame: Frame) -> Body:
        plain = all(isinstance(parameter, float) for parameter in parameters)
        if plain and (body := self.bodies.get((gate, *parameters))):
            return body
        angles = [qiskit_angle(value, self.context, frame.bound) for value in parameters]
        body = gate.body(angles, self.context)
        if plain:
            self.bodies[gate, *parameters] = body
        return body


def _control_bits(op: Any) -> tuple[bool, ...]:
    return tuple(bool(op.ctrl_state >> k & 1) for k in range(op.num_ctrl_qubits))


def _standard(op: Any) -> Gate | None:
    kind = getattr(op, "base_class", type(op))
    if not kind.__module__.startswith("qiskit.circuit.library.standard_gates."):
        return None
    known = getattr(op, "_standard_gate", None)
    gate = GATES.get(op.name) if known is not None and known.name == op.name else None
    return gate if gate and (gate.angles, gate.qubits) == (len(op.params), op.num_qubits) else None


def _standard_base(op: Any) -> Gate | None:
    """The gate that a controlled gate controls. The base of a controlled CU lacks its γ."""
    if qiskit_class(op) is None:  # a user's class may have a matrix of its own
        return None
    base = getattr(op, "base_gate", None)
    gate = _standard(base) if base is not None and base.name != "u" else None
    if gate and (gate.angles, gate.qubits) == (len(op.params), op.num_qubits - op.num_ctrl_qubits):
        return gate
    return None
