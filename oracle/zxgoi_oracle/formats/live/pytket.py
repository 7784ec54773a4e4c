"""pytket's circuit objects. pytket itself takes apart the gates that we have no name for."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial, reduce
from typing import Any

from zxgoi.errors import InvalidInput
from zxgoi_oracle.formats.circuits import logic, words
from zxgoi_oracle.formats.circuits.gates import GATES, Gate, canonical
from zxgoi_oracle.formats.circuits.operations import HALF, Body, Sketch, Use, Wire, Wires, swaps
from zxgoi_oracle.formats.circuits.program import Program, is_scratch
from zxgoi_oracle.formats.circuits.radians import PI, Real
from zxgoi_oracle.formats.circuits.sources import Source
from zxgoi_oracle.formats.circuits.unitaries import from_matrix
from zxgoi_oracle.formats.circuits.words import Value
from zxgoi_oracle.formats.common import limits
from zxgoi_oracle.formats.common.context import Context
from zxgoi_oracle.formats.common.document import Document, Layout
from zxgoi_oracle.formats.live.sympy_angles import sympy_number


def _tk1(c: Sketch, alpha: Any, beta: Any, gamma: Any, q: Wire) -> None:
    for name, angle in (("rz", gamma), ("rx", beta), ("rz", alpha)):
        GATES[name].build(c, angle, q)


_AS_IN_QISKIT = (
    "X Y Z H S Sdg T Tdg SX SXdg Rx Ry Rz U1 U2 U3 CX CY CZ CH CS CSdg CSX CRx CRy CRz CU1 CU3 "
    "CCX SWAP CSWAP ECR"
)
_GATES = {name: GATES[name.lower()] for name in _AS_IN_QISKIT.split()} | {
    "Phase": GATES["gphase"],
    "noop": GATES["id"],
    "V": GATES["rx"].bound(HALF),
    "Vdg": GATES["rx"].bound(-HALF),
    "PhasedX": GATES["r"],
    "XXPhase": GATES["rxx"],
    "YYPhase": GATES["ryy"],
    "ZZPhase": GATES["rzz"],
    "ZZMax": GATES["rzz"].bound(HALF),
    "ISWAPMax": GATES["iswap"],
    "TK1": Gate(3, 1, _tk1),
    "TK2": Gate(3, 2, canonical),
}
_WITH_CONTROLS = {f"Cn{name}": _GATES[name] for name in ("X", "Y", "Z", "Rx", "Ry", "Rz")}
# pytket's circuits for these drop small angles.
_MATRIX_BOXES = ("Unitary1qBox", "Unitary2qBox", "Unitary3qBox", "ExpBox")
_TABLES = ("ExplicitPredicate", "ExplicitModifier", "ClassicalTransform")
_SIGNS = {
    "And": "&", "Or": "|", "Xor": "^", "Eq": "==", "Neq": "!=", "Lt": "<", "Gt": ">", "Leq": "<=",
    "Geq": ">=", "Add": "+", "Sub": "-", "Mul": "*", "Div": "/", "Pow": "**", "Lsh": "<<",
    "Rsh": ">>",
}  # fmt: skip


def read_pytket(source: Any, context: Context) -> Document:
    program = Program(context)
    places = [*program.add_qubits([str(qubit) for qubit in source.qubits])]
    for bit in source.bits:
        places += program.add_bits(1, [] if is_scratch(bit.reg_name) else [str(bit)])
    _Reader(program).circuit(source, places, (), 0)
    if discarded := [str(source.qubits.index(qubit)) for qubit in source.discarded_qubits]:
        context.assume(f"the wires {','.join(discarded)} are outputs here, though marked discarded")
    moved, created = _moved(source), set(source.created_qubits)
    return replace(
        program.document(Source("pytket"), (symbol.name for symbol in source.free_symbols())),
        layout=Layout(tuple(range(len(moved))), moved, len(moved)),
        ancillas=tuple(k for k, qubit in enumerate(source.qubits) if qubit in created),
    )


def _moved(circuit: Any) -> Wires:
    """For each output, the wire that the commands leave it on."""
    start = {after: before for before, after in circuit.implicit_qubit_permutation().items()}
    wire = {qubit: k for k, qubit in enumerate(circuit.qubits)}
    return tuple(wire[start[qubit]] for qubit in circuit.qubits)


class _Reader:
    def __init__(self, program: Program) -> None:
        self.program, self.context = program, program.context
        self.bodies: dict[tuple[Any, ...], Body] = {}

    def circuit(
        self, source: Any, outer: Sequence[int], controls: Sequence[tuple[Wire, bool]], depth: int
    ) -> None:
        """Only the outermost circuit's implicit swaps are left to the layout."""
        limits.require(depth, limits.MAX_NESTING, "levels of nesting")
        places = dict(zip([*source.qubits, *source.bits], outer, strict=True))
        self._gate(GATES["gphase"], [source.phase], (), controls)
        for index, command in enumerate(source.get_commands()):
            op = command.op
            if not depth:
                self.program.label, self.program.place = op.type.name, index
            try:
                self.program.step()
                if not all(unit in places for unit in command.args):
                    raise InvalidInput("it calls code outside the circuit")
                self._op(op, tuple([places[unit] for unit in command.args]), controls, depth + 1)
            except InvalidInput as error:
                if depth:
                    raise
                raise InvalidInput(f"command {index} ({op.type.name}): {error}") from None
        for a, b in swaps(_moved(source)) if depth else ():
            self.context.assume(
                "a box's implicit swaps count, as in DecomposeBoxes but not get_unitary"
            )
            self._gate(GATES["swap"], [], (outer[a], outer[b]), controls)

    def _op(self, op: Any, args: Wires, controls: Sequence[tuple[Wire, bool]], depth: int) -> None:
        kind, program = op.type.name, self.program
        if kind in _GATES:
            self._gate(_GATES[kind], op.params, args, controls)
        elif kind in _WITH_CONTROLS:
            own = [(wire, True) for wire in args[:-1]]
            self._gate(_WITH_CONTROLS[kind], op.params, args[-1:], [*controls, *own])
        elif kind == "QControlBox":
            own = [*zip(args, op.get_control_state_bits(), strict=False)]
            self._op(op.get_op(), args[len(own) :], [*controls, *own], depth)
        elif kind == "Conditional":
            holds = words.truth(words.binary("==", self._register(args[: op.width]), op.value))
            program.branch(holds, partial(self._op, op.op, args[op.width :], controls, depth))
        elif kind in _MATRIX_BOXES:
            self._use(from_matrix(op.get_unitary(), self.context), args, controls)
        elif kind == "MultiBit":
            size = len(args) // op.multiplier
            for start in range(0, len(args), size):
                self._op(op.basic_op, args[start : start + size], controls, depth)
        elif kind == "Measure":
            program.store(args[1], program.measure(*args))
        elif kind == "Collapse":
            program.measure(*args)
        elif kind == "Reset":
            program.reset(*args)
        elif (stored := self._classical(kind, op, args)) is not None:
            targets, value = stored
            bits = words.as_word(words.cast(value, "bit", len(targets))).digits
            for place, bit in zip(targets, bits, strict=True):
                program.store(place, bit)
        elif kind != "Barrier":
            self.circuit(_taken_apart(op, len(args)), args, controls, depth)

    def _gate(
        self,
        gate: Gate,
        half_turns: Sequence[Any],
        wires: Wires,
        controls: Sequence[tuple[Wire, bool]],
    ) -> None:
        if (key := (gate, *half_turns)) not in self.bodies:
            angles = [sympy_number(value, self._symbol) * PI for value in half_turns]
            self.bodies[key] = gate.body(angles, self.context)
        if wires or not self.bodies[key].idle:
            self._use(self.bodies[key], wires, controls)

    def _use(self, body: Body, wires: Wires, controls: Sequence[tuple[Wire, bool]]) -> None:
        places, bits = zip(*controls, strict=True) if controls else ((), ())
        self.program.use(Use(body, places + wires, bits))

    def _symbol(self, name: str) -> Real:
        """A symbol counts half turns, as our variables do."""
        return Real.parameter(name, self.context) / PI

    def _register(self, places: Sequence[int]) -> Value:
        return words.register([self.program.memory[place] for place in places])

    def _classical(self, kind: str, op: Any, args: Wires) -> tuple[Sequence[int], Value] | None:
        """The bits that are written, and their value."""
        if kind == "SetBits":
            return args, words.register([bool(bit) for bit in op.values])
        if kind == "CopyBits":
            return args[len(args) // 2 :], self._register(args[: len(args) // 2])
        if kind == "RangePredicate":
            ends = ((">=", op.lower), ("<=", op.upper))
            tests = (words.binary(sign, self._register(args[:-1]), end) for sign, end in ends)
            return args[-1:], words.boolean(logic.all_of(*map(words.truth, tests)))
        if kind in _TABLES:
            read = args[:-1] if kind == "ExplicitPredicate" else args
            written = args if kind == "ClassicalTransform" else args[-1:]
            limits.require(len(read), limits.MAX_TABLE_BITS, "bits in a table")
            table, index = _table(op, len(args)), [self.program.memory[place] for place in read]
            self.program.spend(len(table) * len(written))
            columns = ([bool(entry >> k & 1) for entry in table] for k in range(len(written)))
            return written, words.register([logic.looked_up(column, index) for column in columns])
        if kind == "ClExpr":
            targets = [args[k] for k in op.expr.output_posn]
            return targets, self._expression(op.expr.expr, op.expr, args)
        return None

    def _expression(self, node: Any, wired: Any, args: Wires) -> Value:
        kind = type(node).__name__
        if isinstance(node, int):
            return node
        if kind == "ClBitVar":
            return self._register([args[wired.bit_posn[node.index]]])
        if kind == "ClRegVar":
            return self._register([args[k] for k in wired.reg_posn[node.index]])
        name, parts = node.op.name[3:], [self._expression(a, wired, args) for a in node.args]
        if name in _SIGNS:
            self.program.spend(words.effort(_SIGNS[name], *parts))
            return reduce(partial(words.binary, _SIGNS[name]), parts)
        if name in ("Not", "Neg"):
            return words.unary(
                "-" if name == "Neg" else "!" if "Bit" in node.op.name else "~", *parts
            )
        if name not in ("Zero", "One"):
            raise InvalidInput(f"the classical operation {node.op.name} is not supported")
        return 0 if name == "Zero" else 1 if "Bit" in node.op.name else -1


def _table(op: Any, count: int) -> list[int]:
    """Return the values of a classical table, which pytket shows only in a saved circuit."""
    from pytket.circuit import Circuit

    circuit = Circuit(0, count)
    (command,) = circuit.add_gate(op, circuit.bits).to_dict()["commands"]
    return [*command["op"]["classical"]["values"]]


def _taken_apart(op: Any, count: int) -> Any:
    from pytket.circuit import Circuit, OpType
    from pytket.passes import AutoRebase

    try:
        if hasattr(op, "get_circuit"):
            return op.get_circuit()
        if op.is_gate():
            circuit = Circuit(count).add_gate(op, list(range(count)))
            AutoRebase({OpType.CX, OpType.TK1}).apply(circuit)
            if all(command.op.type != op.type for command in circuit):
                return circuit
    except RuntimeError as error:
        raise InvalidInput(f"pytket cannot take {op.type.name} apart: {error}") from None
    raise InvalidInput(f"{op.type.name} is not supported")
