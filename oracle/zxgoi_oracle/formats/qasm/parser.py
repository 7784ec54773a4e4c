"""Statements. The whole program is read and its size checked before any gate is built."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from zxgoi.errors import InvalidInput
from zxgoi_oracle.formats.circuits import conditions
from zxgoi_oracle.formats.circuits.builder import Circuit
from zxgoi_oracle.formats.circuits.radians import Real
from zxgoi_oracle.formats.common import limits
from zxgoi_oracle.formats.common.context import Context
from zxgoi_oracle.formats.common.decoding import contents, decode
from zxgoi_oracle.formats.common.document import Document
from zxgoi_oracle.formats.qasm.definitions import Call
from zxgoi_oracle.formats.qasm.expressions import ConditionParser
from zxgoi_oracle.formats.qasm.gate_syntax import GateParser
from zxgoi_oracle.formats.qasm.registers import Operand, Registers, broadcast, repetitions
from zxgoi_oracle.formats.qasm.tokens import END, Tokens

_LIBRARIES = ("qelib1.inc", "stdgates.inc")


class _Statement(NamedTuple):
    tokens: Tokens
    at: int
    act: Callable[[Circuit], None]


def read_qasm(text: str, folder: Path | None, context: Context) -> Document:
    """`folder` is where included files lie."""
    tokens = Tokens(text)
    program = _Program(_version(tokens, context), folder, context)
    statements = program.statements(tokens, END)
    names = program.registers
    circuit = Circuit(names.qubits, names.bits, unitary=bool(context.options.get("unitary")))
    _run(statements, circuit)
    return circuit.document(program.gates.inputs)


def _version(tokens: Tokens, context: Context) -> int:
    if not tokens.accept("OPENQASM"):
        if tokens.peek().upper() == "OPENQASM":
            tokens.unexpected("'OPENQASM', in capitals")
        version = 3 if {"qubit", '"stdgates.inc"'} & set(tokens.words) else 2
        context.assume(f"there is no OPENQASM line, so the file is read as version {version}")
        return version
    major = tokens.peek().partition(".")[0]
    if major not in ("2", "3"):
        tokens.unexpected("the version 2.0 or 3.0")
    tokens.take()
    tokens.expect(";")
    return int(major)


def _run(statements: Sequence[_Statement], circuit: Circuit) -> None:
    for tokens, at, act in statements:
        circuit.label = tokens.words[at]
        tokens.within(at, act, circuit)


class _Program:
    def __init__(self, version: int, folder: Path | None, context: Context) -> None:
        self.version, self.folder, self.context = version, folder, context
        self.gates = GateParser(version, context)
        self.registers = Registers()
        self.included: set[Path] = set()
        self.cost = 0
        self.conditions = 0  # how many enclose the present statement

    def statements(self, tokens: Tokens, closing: str) -> list[_Statement]:
        statements: list[_Statement] = []
        while not tokens.accept(closing):
            statements += self._statement(tokens)
        return statements

    def _statement(self, tokens: Tokens) -> list[_Statement]:
        at, word = tokens.at, tokens.peek()
        # In version 2, a word that version 3 reserves may be the name of a gate.
        if word in _DECLARATIONS and word not in self.gates.defined:
            if self.conditions:
                tokens.fail(f"'{word}' cannot stand inside an if")
            return _DECLARATIONS[word](self, tokens) or []
        if tokens.accept(";"):
            return []
        register = self.registers.named.get(word)
        if word == "measure" or (register and tokens.words[at + 1] in ("[", "=")):
            act = self._measure(tokens)
        elif word == "reset":
            act = self._reset(tokens)
        elif word == "if":
            act = self._if(tokens)
        elif word == "barrier" or (word == "delay" and tokens.words[at + 1] == "["):
            self._idle(tokens)
            return []
        else:
            act = self._gate(tokens)
        return [_Statement(tokens, at, act)]

    def _spend(self, tokens: Tokens, at: int, cost: int) -> None:
        self.cost += cost * (1 + self.conditions)
        if self.cost > limits.MAX_GATES:
            what = "gates, once all definitions are written out"
            tokens.within(at, limits.require, self.cost, limits.MAX_GATES, what)

    def _qubits(self, tokens: Tokens) -> list[Operand]:
        return tokens.listed(partial(self.registers.operand, tokens, True), ";")

    def _gate(self, tokens: Tokens) -> Callable[[Circuit], None]:
        at, call, operands = (
            tokens.at,
            self.gates.call(tokens, self.gates.inputs),
            self._qubits(tokens),
        )
        self.gates.require_operands(tokens, at, call, len(operands))
        times = repetitions(tokens, at, operands)
        self._spend(tokens, at, call.cost * times)
        return partial(self._apply, call, operands, times)

    def _apply(self, call: Call, operands: list[Operand], times: int, circuit: Circuit) -> None:
        for qubits in broadcast(operands, times):
            if len(set(qubits)) < len(qubits):
                raise InvalidInput(f"{call.name} is given the same qubit twice")
            call.apply(circuit, self.context, (), qubits)

    def _measure(self, tokens: Tokens) -> Callable[[Circuit], None]:
        at, bits = tokens.at, None
        if tokens.peek() != "measure":
            bits = self.registers.operand(tokens, False)
            tokens.expect("=")
            if tokens.peek() != "measure":
                tokens.fail("only a measurement can be assigned to a bit")
        tokens.take()
        qubits = self.registers.operand(tokens, True)
        if bits is None and (self.version == 2 or tokens.peek() != ";"):
            tokens.expect("->")
            bits = self.registers.operand(tokens, False)
        tokens.expect(";")
        if bits and len(bits.indices) != len(qubits.indices):
            sizes = len(qubits.indices), len(bits.indices)
            tokens.fail("the qubits and the bits differ in number: {} and {}".format(*sizes), at)
        self._spend(tokens, at, len(qubits.indices))

        def act(circuit: Circuit) -> None:
            for k, qubit in enumerate(qubits.indices):
                circuit.measure(qubit, circuit.bits[bits.indices[k]] if bits else None)

        return act

    def _reset(self, tokens: Tokens) -> Callable[[Circuit], None]:
        at, _, qubits = tokens.at, tokens.take(), self.registers.operand(tokens, True).indices
        tokens.expect(";")
        self._spend(tokens, at, len(qubits))

        def act(circuit: Circuit) -> None:
            for qubit in qubits:
                circuit.reset(qubit)

        return act

    def _idle(self, tokens: Tokens) -> None:
        if tokens.take() == "delay":
            while not tokens.accept("]"):
                if tokens.peek() in (END, ";"):
                    tokens.unexpected("']'")
                tokens.take()
        self._qubits(tokens)

    def _if(self, tokens: Tokens) -> Callable[[Circuit], None]:
        at, _ = tokens.at, tokens.take()
        tokens.expect("(")
        parser = ConditionParser(tokens, self.registers)
        condition = parser.condition()
        tokens.expect(")")
        self._spend(tokens, at, parser.size)
        blocks = [self._block(tokens)]
        if tokens.accept("else"):
            blocks.append(self._block(tokens))
        return lambda c: conditions.branch(c, condition, *(partial(_run, b, c) for b in blocks))

    def _block(self, tokens: Tokens) -> list[_Statement]:
        self.conditions += 1
        with tokens.nested():
            block = self.statements(tokens, "}") if tokens.accept("{") else self._statement(tokens)
        self.conditions -= 1
        return block

    def _register(self, tokens: Tokens) -> None:
        def size() -> int:
            tokens.expect("[")
            count = tokens.integer()
            tokens.expect("]")
            return count

        at, word = tokens.at, tokens.take()
        count = size() if word in ("qubit", "bit") and tokens.peek() == "[" else None
        name = tokens.identifier()
        if word in ("qreg", "creg") and (self.version == 2 or tokens.peek() == "["):
            count = size()
        if tokens.peek() == "=":
            tokens.fail("a declaration with a value is not supported")
        tokens.expect(";")
        self.registers.declare(tokens, at, name, count, word in ("qreg", "qubit"))

    def _alias(self, tokens: Tokens) -> None:
        at, _, name = tokens.at, tokens.take(), tokens.identifier()
        tokens.expect("=")
        operand, whole = partial(self.registers.operand, tokens, None), False
        parts: list[Operand] = []
        while not (parts or whole) or tokens.accept("++"):
            whole |= bool(parts) or tokens.peek() == "{"
            parts += tokens.listed(operand, "}") if tokens.accept("{") else [operand()]
        tokens.expect(";")
        if len({part.quantum for part in parts}) != 1:
            tokens.fail("an alias holds either qubits or bits", at)
        self._spend(tokens, at, sum(len(part.indices) for part in parts))
        indices = [index for part in parts for index in part.indices]
        if len(set(indices)) < len(indices):
            tokens.fail("an alias cannot hold the same qubit or bit twice", at)
        alias = Operand(indices, parts[0].quantum, whole or parts[0].whole)
        self.registers.define(tokens, at, name, alias)

    def _input(self, tokens: Tokens) -> None:
        at, _ = tokens.at, tokens.take()
        if not (tokens.accept("float") or tokens.accept("angle")):
            tokens.fail(
                f"an input of type '{tokens.peek()}' is not supported, only float and angle"
            )
        if tokens.accept("["):
            tokens.integer()
            tokens.expect("]")
        name = tokens.identifier()
        tokens.expect(";")
        if name in self.gates.inputs:
            tokens.fail(f"{name} is already declared", at)
        self.gates.inputs[name] = tokens.within(at, Real.parameter, name, self.context)

    def _include(self, tokens: Tokens) -> list[_Statement]:
        at, _ = tokens.at, tokens.take()
        if len(tokens.peek()) < 2 or tokens.peek()[0] not in "\"'":
            tokens.unexpected("a file name in straight quotes")
        name = tokens.take()[1:-1]
        tokens.expect(";")
        if name.replace("\\", "/").rpartition("/")[2] in _LIBRARIES:
            return []
        text = tokens.within(at, self._included_text, name)
        with tokens.nested():
            return self.statements(Tokens(text, name, tokens.depth), END)

    def _included_text(self, name: str) -> str:
        try:
            if self.folder is None:
                raise InvalidInput("only a program in a file can include others")
            path = (self.folder / name).resolve()
            if not path.is_relative_to(self.folder.resolve()):
                raise InvalidInput("it lies outside the program's folder")
            if path in self.included:
                raise InvalidInput("it was included before")
            if not path.is_file():
                raise InvalidInput("there is no such file")
            self.included.add(path)
            return decode(contents(path), self.context.options.get("encoding"))[0]
        except (InvalidInput, OSError, RuntimeError) as error:
            raise InvalidInput(f"cannot include {name}: {error}") from None


_DECLARATIONS: dict[str, Callable[[_Program, Tokens], list[_Statement] | None]] = {
    "include": _Program._include,
    "gate": lambda program, tokens: program.gates.definition(tokens),
    "opaque": lambda program, tokens: program.gates.definition(tokens),
    "let": _Program._alias,
    "input": _Program._input,
    **dict.fromkeys(("qreg", "creg", "qubit", "bit"), _Program._register),
}
