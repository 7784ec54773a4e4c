"""Calls and definitions of gates."""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Mapping

from zxgoi.errors import counted
from zxgoi_oracle.formats.circuits.gates import GATES
from zxgoi_oracle.formats.circuits.radians import Real
from zxgoi_oracle.formats.common import limits
from zxgoi_oracle.formats.common.context import Context
from zxgoi_oracle.formats.qasm.definitions import Call, Definition
from zxgoi_oracle.formats.qasm.expressions import AngleParser
from zxgoi_oracle.formats.qasm.tokens import Tokens

_BUILT_IN = {name: Definition(gate.angles, gate.qubits, gate) for name, gate in GATES.items()}

# Words of OpenQASM 3 that lie beyond a straight-line circuit.
_UNSUPPORTED = {
    "angle", "array", "bool", "box", "break", "cal", "case", "complex", "const", "continue", "def",
    "default", "defcal", "defcalgrammar", "duration", "end", "extern", "float", "for", "int", "inv",
    "nop", "output", "pow", "pragma", "return", "stretch", "switch", "uint", "while",
}  # fmt: skip


class GateParser:
    """The gates known so far. `inputs` are the program's free parameters."""

    def __init__(self, version: int, context: Context) -> None:
        self.version, self.context = version, context
        self.inputs: dict[str, Real | int] = {}
        self.defined: dict[str, Definition] = {}

    def call(self, tokens: Tokens, scope: Mapping[str, Real | int]) -> Call:
        """Up to the operands."""
        controls: list[bool] = []
        while tokens.peek() in ("ctrl", "negctrl") and tokens.peek() not in self.defined:
            at, bit, count = tokens.at, tokens.take() == "ctrl", 1
            if tokens.accept("("):
                count = tokens.integer()
                tokens.expect(")")
            tokens.within(at, limits.require, len(controls) + count, limits.MAX_WIRES, "qubits")
            tokens.expect("@")
            controls += [bit] * count
        at = tokens.at
        if tokens.peek() in ("@", "#") and self.version == 3:
            tokens.fail("annotations and pragmas are not supported")
        if not tokens.peek().isidentifier():
            tokens.unexpected("a statement")
        name = tokens.take()
        gate = self.defined.get(name) or _BUILT_IN.get(name)
        if gate is None and name in _UNSUPPORTED:
            tokens.fail(f"'{name}' is not supported: only straight-line circuits are read", at)
        if gate is None:
            hint = f"; did you mean {name.lower()}?" if name.lower() in _BUILT_IN else ""
            tokens.fail(f"there is no gate {name}{hint}", at)
        angles = []
        if tokens.accept("("):
            angles = tokens.listed(AngleParser(tokens, self.version, scope, self.context).sum, ")")
        if len(angles) != gate.angles:
            tokens.fail(f"{name} takes {counted(gate.angles, 'angle')}, not {len(angles)}", at)
        return Call(name, gate, angles, controls)

    def require_operands(self, tokens: Tokens, at: int, call: Call, count: int) -> None:
        if count != (wanted := call.gate.qubits + len(call.controls)):
            tokens.fail(f"{call.name} acts on {counted(wanted, 'qubit')}, not {count}", at)

    def definition(self, tokens: Tokens) -> None:
        opaque = tokens.take() == "opaque"
        at, name = tokens.at, tokens.identifier()
        if name in self.defined:
            tokens.fail(f"the gate {name} is already defined", at)
        angles = tokens.listed(tokens.identifier, ")") if tokens.accept("(") else []
        qubits = tokens.listed(tokens.identifier, ";" if opaque else "{")
        if len({*angles, *qubits}) < len(angles) + len(qubits):
            tokens.fail(f"the gate {name} has two arguments of the same name", at)
        known = _BUILT_IN.get(name)
        if opaque:
            fits = known and (known.angles, known.qubits) == (len(angles), len(qubits))
            self.defined[name] = (
                known if known and fits else Definition(len(angles), len(qubits), None)
            )
            return
        scope = ChainMap[str, Real | int]({a: k for k, a in enumerate(angles)}, self.inputs)
        body = self._body(tokens, scope, {qubit: k for k, qubit in enumerate(qubits)})
        depth = 1 + max((call.gate.depth for call, _ in body), default=0)
        tokens.within(at, limits.require, depth, limits.MAX_NESTING, "levels of nesting")
        cost = min(1 + sum(call.cost for call, _ in body), limits.MAX_GATES + 1)
        self.defined[name] = Definition(len(angles), len(qubits), body, cost, depth)
        if known:
            self.context.assume(
                "the file's own definition is used, though Qiskit's gate of that name "
                "may have another global phase",
                f"gate {name}",
            )

    def _body(
        self, tokens: Tokens, scope: Mapping[str, Real | int], qubits: Mapping[str, int]
    ) -> list[tuple[Call, list[int]]]:
        def qubit() -> int:
            if (name := tokens.identifier()) not in qubits:
                tokens.fail(f"{name} is not a qubit of this gate", tokens.at - 1)
            return qubits[name]

        body = []
        while not tokens.accept("}"):
            at = tokens.at
            if tokens.accept(";"):
                continue
            if tokens.accept("barrier"):
                tokens.listed(qubit, ";")
                continue
            if tokens.peek() in ("measure", "reset", "if", "gate", "qreg", "creg"):
                tokens.fail(f"'{tokens.peek()}' cannot stand inside a gate; is a '}}' missing?")
            call, places = self.call(tokens, scope), tokens.listed(qubit, ";")
            self.require_operands(tokens, at, call, len(places))
            if len(set(places)) < len(places):
                tokens.fail(f"{call.name} is given the same qubit twice", at)
            body.append((call, places))
        return body
