"""Declarations of registers and variables, and assignments."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial

from zxgoi.errors import InvalidInput
from zxgoi_oracle.formats.circuits import words
from zxgoi_oracle.formats.circuits.program import is_scratch
from zxgoi_oracle.formats.circuits.radians import Real
from zxgoi_oracle.formats.common import limits
from zxgoi_oracle.formats.qasm.quantum import QuantumParser
from zxgoi_oracle.formats.qasm.reading import Expression
from zxgoi_oracle.formats.qasm.storage import Operand, Scope, Thing, Type

ASSIGNMENTS = {f"{sign}=" for sign in ("", "**", "<<", ">>", *"+-*/%&|^")}
_FINE_BITS = 53  # an angle of this size is as fine as a double


class DeclarationParser(QuantumParser):
    inside: tuple[str, ...] = ()  # the statements around the present one

    def require_top(self, word: str) -> None:
        if self.inside:
            article = "an" if self.inside[-1] == "if" else "a"
            self.tokens.fail(f"'{word}' cannot stand inside {article} {self.inside[-1]}")

    def typed_name(self) -> tuple[Callable[[Scope], Type], str]:
        tokens = self.tokens
        if tokens.peek() not in ("qreg", "creg"):
            return self.type(), tokens.identifier()
        kind, name = "qubit" if tokens.take() == "qreg" else "bit", tokens.identifier()
        if self.reading.version == 2 and tokens.peek() != "[":
            tokens.unexpected("'['")
        return self.sized(kind), name

    def declaration(self) -> Expression | None:
        tokens, reading, top = self.tokens, self.reading, not self.inside
        role = tokens.take() if tokens.peek() in ("const", "input", "output") else ""
        word = tokens.peek()
        if word in ("qubit", "qreg") or role in ("input", "output"):
            self.require_top(role or word)
        if role and word in ("qubit", "qreg"):
            tokens.unexpected("a classical type")
        of_scope, name = self.typed_name()
        if word in ("duration", "stretch"):
            reading.durations.add(name)
            return self.passed_over()
        reading.durations.discard(name)
        start = None
        if role == "const" or (role != "input" and tokens.peek() == "="):
            tokens.expect("=")
            start = self.source()
        tokens.expect(";")
        constant = role in ("const", "input")
        reading.declare([name], fixed=top and (constant or word in ("qubit", "qreg")))
        if role == "output" and word not in ("bit", "creg"):
            reading.context.assume("only qubits and bits are outputs of the map", f"output {name}")

        def declare(scope: Scope) -> None:
            type = of_scope(scope)
            if type.kind == "qubit" and reading.physical:
                raise InvalidInput("declared qubits cannot be mixed with physical ones such as $0")
            if type.shape == ():
                raise InvalidInput("an array needs its sizes")
            if role == "input":
                thing = self._input(name, type)
            else:
                is_wire = top and not constant and not (type.kind == "bit" and is_scratch(name))
                thing = self.storage.create(type, name if is_wire else None)
            if start:
                self.storage.assign(thing, start(scope, thing))
            scope.define(name, self.storage.values(thing) if constant else thing)
            if constant and top:
                reading.constants[name] = scope[name]

        return declare

    def alias(self) -> Expression:
        tokens, _, name = self.tokens, self.tokens.take(), self.tokens.identifier()
        tokens.expect("=")
        operand, whole = partial(self.operand, None), False
        operands: list[Callable[[Scope], Operand]] = []
        while not (operands or whole) or tokens.accept("++"):
            whole |= bool(operands) or tokens.peek() == "{"
            operands += tokens.listed(operand, "}") if tokens.accept("{") else [operand()]
        tokens.expect(";")
        self.reading.declare([name])

        def define(scope: Scope) -> None:
            parts = [operand(scope) for operand in operands]
            if len({part.quantum for part in parts}) != 1:
                raise InvalidInput("an alias holds either qubits or bits")
            self.reading.program.spend(sum(len(part.indices) for part in parts))
            indices = [index for part in parts for index in part.indices]
            if len(set(indices)) < len(indices):
                raise InvalidInput("an alias cannot hold the same qubit or bit twice")
            scope.define(name, Operand(indices, parts[0].quantum, whole or parts[0].whole))

        return define

    def assignment(self) -> Expression | None:
        tokens = self.tokens
        if tokens.peek() in self.reading.durations:
            return self.passed_over()
        if tokens.peek() not in self.reading.names:
            tokens.fail(f"{tokens.peek()} is not declared")
        self.reading.overwritten += tokens.peek() in self.reading.counters
        place = self.place()
        if tokens.peek() not in ASSIGNMENTS:
            tokens.unexpected("'='")
        sign, source = tokens.take()[:-1], self.source()
        tokens.expect(";")

        def assign(scope: Scope) -> None:
            target = place(scope)
            value = source(scope, None if sign else target)
            self.storage.assign(target, self.binary(sign, target, value) if sign else value)

        return assign

    def measure(self) -> Expression:
        measurement, bits = self.measurement(), None
        if self.reading.version == 2 or self.tokens.peek() != ";":
            self.tokens.expect("->")
            bits = self.operand(False) if self.reading.version == 2 else self.expression()
        self.tokens.expect(";")
        if bits is None:
            return lambda scope: measurement(scope, None)
        return lambda scope: self.storage.assign(target := bits(scope), measurement(scope, target))

    def source(self) -> Callable[[Scope, Thing], Thing]:
        """What stands right of `=`."""
        tokens = self.tokens
        if tokens.peek() == "measure":
            return self.measurement()
        if tokens.accept("{"):
            with tokens.nested():
                entries = tokens.listed(self.source, "}")
            return lambda scope, _: [entry(scope, None) for entry in entries]
        value = self.expression()
        if tokens.peek() != "++":
            return lambda scope, _: value(scope)
        parts = [value]
        while tokens.accept("++"):
            parts.append(self.expression())

        def joined(scope: Scope, _: Thing) -> Thing:
            arrays = [part(scope) for part in parts]
            if not all(isinstance(array, list) for array in arrays):
                raise InvalidInput("++ joins arrays, or registers after let")
            return [entry for array in arrays for entry in array]

        return joined

    def passed_over(self) -> Expression | None:
        """Timing has no effect on the map."""
        self.tokens.skip(";")
        self.tokens.take()
        return None

    def _input(self, name: str, type: Type) -> Thing:
        """Return the value of an input. Each entry of an array is a variable, such as `a[0]`."""
        context = self.reading.context
        if type.shape:
            limits.require(math.prod(type.shape), limits.MAX_WIRES, "entries of an array")
            entry = type._replace(shape=type.shape[1:] or None)
            return [self._input(f"{name}[{k}]", entry) for k in range(type.shape[0])]
        self.reading.parameters[name] = None
        if type.kind == "angle" and self.reading.writer != "cirq":  # Cirq's are real numbers
            return self._input_angle(name, type.width)
        if type.kind in ("float", "angle"):
            return Real.parameter(name, context)
        width = 1 if type == Type("bit") else type.width
        return words.given(name, type.kind, width, context)

    def _input_angle(self, name: str, width: int | None) -> Thing:
        context = self.reading.context
        given = Real.parameter(name, context)
        held = words.cast(given, "angle", width)
        if given.symbolic and width is not None and width < _FINE_BITS:
            context.assume(
                f"it stands for any angle here, though an angle[{width}] has {2**width:,} values",
                f"input {name}",
            )
        elif (stored := words.real(held).phase()) != given.phase():
            context.assume(f"as an angle, the given value becomes {stored}", f"input {name}")
        return held
