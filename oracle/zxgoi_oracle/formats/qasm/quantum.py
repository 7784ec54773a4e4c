"""Gates with their modifiers, measurement and reset."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from typing import Any

from zxgoi.errors import InvalidInput, counted
from zxgoi_oracle.formats.circuits import words
from zxgoi_oracle.formats.circuits.operations import Body, Use
from zxgoi_oracle.formats.circuits.powers import power
from zxgoi_oracle.formats.circuits.radians import Real
from zxgoi_oracle.formats.circuits.words import Value, Word
from zxgoi_oracle.formats.qasm.expressions import ExpressionParser
from zxgoi_oracle.formats.qasm.reading import Definition, Expression
from zxgoi_oracle.formats.qasm.storage import Operand, Scope, Thing
from zxgoi_oracle.formats.qasm.tokens import Placed

Modifiers = Sequence[tuple[str, Expression | None]]

_MODIFIERS = ("ctrl", "negctrl", "inv", "pow")
# Their angles add up, so an angle that was measured can be applied bit by bit.
_ROTATIONS = {
    c + name for c in ("", "c") for name in ("p", "phase", "u1", "rx", "ry", "rz")
} | {"gphase", "rxx", "ryy", "rzz", "rzx"}  # fmt: skip
_OF_QUIZX = {
    "pp": "QuiZX does not write the angle of its gate pp, so its matrix is unknown",
    "measure_d": "QuiZX's measure_d is not supported; write measure, with a classical bit",
    "measure_r": "QuiZX's measure_r is not supported; write measure and reset",
}


class QuantumParser(ExpressionParser):
    last: Use | None = None  # what the last statement came to, if it was one gate on single qubits

    def qubits(self) -> list[Callable[[Scope], Operand]]:
        return self.tokens.listed(self._qubit, ";")

    def gate(self) -> Expression:
        tokens, reading, modifiers = self.tokens, self.reading, self._modifiers()
        if not tokens.peek().isidentifier():
            tokens.unexpected("a statement")
        at, name = tokens.at, tokens.take()
        if (gate := reading.gates.get(name) or reading.library.get(name)) is None:
            hint = f"; did you mean {name.lower()}?" if name.lower() in reading.library else ""
            tokens.fail(_OF_QUIZX.get(name, f"there is no gate {name}{hint}"), at)
        angles = tokens.listed(self.angle, ")") if tokens.accept("(") else []
        if len(angles) != gate.angles:
            tokens.fail(f"{name} takes {counted(gate.angles, 'angle')}, not {len(angles)}", at)
        if tokens.peek() == "[":
            self.duration()
        operands, kinds = self.qubits(), {kind for kind, _ in modifiers}
        if name == "gphase" and name not in reading.gates:
            return self._global_phase(gate, modifiers, angles, operands)
        if not kinds & {"ctrl", "negctrl"}:
            tokens.within(at, _require_count, name, gate.qubits, len(operands))
        settled = reading.writer == "braket" or reading.context.dialect("qiskit", "braket")
        if gate.disputed and kinds - {"inv"} and reading.version == 3 and not settled:
            reading.context.assume(
                "U, u2 and u3 are Qiskit's; OpenQASM 3 defines them with other global phases, "
                "which a control or a power makes visible (--dialect openqasm3 takes those)",
                f"gate {name}",
            )
        reading.called[name] = gate
        reading.cost += gate.cost + (tokens.at - at) // 16
        return partial(self._apply, name, gate, modifiers, angles, operands)

    def _global_phase(
        self,
        gate: Definition,
        modifiers: Modifiers,
        angles: Sequence[Expression],
        operands: Sequence[Callable[[Scope], Operand]],
    ) -> Expression:
        """`gphase` acts once, whatever qubits it names, unless they are its controls."""
        reading, context = self.reading, self.reading.context
        if reading.version == 2 and not context.dialect("pennylane", "openqasm3"):
            context.assume(
                "gphase(θ) is e^(−iθ), as in PennyLane; with --dialect openqasm3 it is e^(iθ)"
                if reading.writer == "pennylane"
                else "gphase(θ) is e^(iθ), as in version 3; with --dialect pennylane it is e^(−iθ)"
            )
        reading.cost += 1
        if any(kind in ("ctrl", "negctrl") for kind, _ in modifiers):
            return partial(self._apply, "gphase", gate, modifiers, angles, operands)

        def apply(scope: Scope) -> None:
            for operand in operands:
                operand(scope)
            self._apply("gphase", gate, modifiers, angles, (), scope)

        return apply

    def duration(self) -> None:
        self.tokens.expect("[")
        self.tokens.skip("]")
        self.tokens.take()

    def measurement(self) -> Callable[[Scope, Thing], Value]:
        """It is told where its outcome will go, as that bit's wire can carry it."""
        self.tokens.expect("measure")
        operand, program = self.operand(True), self.reading.program

        def measure(scope: Scope, target: Thing) -> Value:
            qubits = operand(scope).indices
            places: Sequence[int | None] = [None] * len(qubits)
            if isinstance(target, Operand) and not target.quantum:
                places = target.indices
            if len(places) != len(qubits):
                sizes = f"{len(qubits)} and {len(places)}"
                raise InvalidInput(f"the qubits and the bits differ in number: {sizes}")
            self.reading.foresee(len(qubits))
            program.label = "measure"
            return words.register([*map(program.measure, qubits, places)])

        return measure

    def on_each_qubit(self) -> Expression:
        """`reset`, and QuiZX's `init_anc` and `post_sel`."""
        name, operand, program = self.tokens.take(), self.operand(True), self.reading.program
        self.tokens.expect(";")
        acts: dict[str, Callable[[int], None]] = {
            "reset": program.reset,
            "init_anc": program.prepare,
            "post_sel": partial(program.end, selected=True),
        }

        def act(scope: Scope) -> None:
            if name != "reset" and program.when is not True:
                raise InvalidInput(f"{name} cannot depend on a measurement")
            program.label = name
            for qubit in operand(scope).indices:
                acts[name](qubit)

        return act

    def _qubit(self) -> Callable[[Scope], Operand]:
        name = self.tokens.peek()
        named = name.isidentifier() or name.startswith("$")
        if named and self.gate_qubits is not None and name not in self.gate_qubits:
            self.tokens.fail(f"{name} is not a qubit of this gate")
        return self.operand(True)

    def _modifiers(self) -> Modifiers:
        tokens, modifiers = self.tokens, []
        while tokens.peek() in _MODIFIERS and tokens.peek() not in self.reading.gates:
            kind, argument = tokens.take(), None
            if kind == "pow" or (kind != "inv" and tokens.peek() == "("):
                tokens.expect("(")
                argument = self.exponent() if kind == "pow" else self.whole()
                tokens.expect(")")
            tokens.expect("@")
            modifiers.append((kind, argument))
        return modifiers

    def _apply(
        self,
        name: str,
        gate: Definition,
        modifiers: Modifiers,
        angles: Sequence[Expression],
        operands: Sequence[Callable[[Scope], Operand]],
        scope: Scope,
    ) -> None:
        program, value = self.reading.program, self.storage.value
        controls, exponents = list[tuple[bool, int]](), list[Real]()
        for kind, argument in modifiers:
            if kind in ("inv", "pow"):
                exponents.insert(0, words.real(value(argument(scope)) if argument else -1))
            elif (count := argument(scope) if argument else 1) < 0:
                raise InvalidInput(f"a gate cannot have {count} controls")
            else:
                controls.append((kind == "ctrl", count))
        _require_count(name, gate.qubits + sum(count for _, count in controls), len(operands))
        bits = tuple(bit for bit, count in controls for _ in range(count))
        registers, uses = [operand(scope) for operand in operands], scope.find(" uses")
        sizes = {len(register.indices) for register in registers if register.whole}
        if len(sizes) > 1:
            raise InvalidInput(f"the registers differ in size: {min(sizes)} and {max(sizes)}")

        def use(*values: Value) -> None:
            body = self._body(name, gate, [*map(words.real, values)], uses is None)
            for exponent in exponents:
                body = power(body, gate.qubits, exponent, self.reading.context)
            self.reading.foresee(body.cost * max(sizes, default=1))
            program.label = name
            for k in range(max(sizes, default=1)):
                wires = tuple([r.indices[k if r.whole else 0] for r in registers])
                if len(set(wires)) < len(wires):
                    raise InvalidInput(f"{name} is given the same qubit twice")
                (program.use if uses is None else uses.append)(made := Use(body, wires, bits))
                self.last = None if sizes or modifiers else made

        values = [value(angle(scope)) for angle in angles]
        if not any(isinstance(v, Word) and not isinstance(v.number, int) for v in values):
            use(*values)
            return
        whole = all(e.rational is not None and e.rational.denominator == 1 for e in exponents)
        if name not in _ROTATIONS or name in self.reading.gates or not whole:
            raise InvalidInput(f"{name} is not supported with an angle that was measured")
        measured: Any = values[0]
        unit = words.real(measured._replace(number=1))
        for k, bit in enumerate(measured.bits):
            weight = Fraction(2**k if k < len(measured.bits) - 1 else -(2**k))
            program.branch(bit, partial(use, unit * Real.of(weight)))

    def _body(self, name: str, gate: Definition, angles: Sequence[Real], outermost: bool) -> Body:
        if gate.body is None:
            raise InvalidInput(f"the gate {name} is opaque, so its matrix is unknown")
        try:
            return gate.body(angles, self.reading.context)
        except Placed as error:
            if not outermost:
                raise
            raise InvalidInput(f"in the gate {name}, {error}") from None


def _require_count(name: str, wanted: int, count: int) -> None:
    if count != wanted:
        raise InvalidInput(f"{name} acts on {counted(wanted, 'qubit')}, not {count}")
