"""Definitions of gates and subroutines."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from zxgoi.errors import InvalidInput
from zxgoi_oracle.formats.circuits.gates import GATES
from zxgoi_oracle.formats.circuits.operations import Body
from zxgoi_oracle.formats.circuits.program import Exit
from zxgoi_oracle.formats.circuits.radians import Real
from zxgoi_oracle.formats.common import limits
from zxgoi_oracle.formats.common.context import Context
from zxgoi_oracle.formats.qasm.control import ControlParser
from zxgoi_oracle.formats.qasm.reading import Definition, Statement, Subroutine
from zxgoi_oracle.formats.qasm.storage import Operand, Scope, Thing, Type


class DefinitionParser(ControlParser):
    _calls = 0  # how many are running

    def _new_name(self) -> tuple[int, str]:
        tokens = self.tokens
        self.require_top(tokens.peek())
        word, at, name = tokens.take(), tokens.at, tokens.identifier()
        if name in self.reading.gates or name in self.reading.subroutines:
            kind = "gate" if word in ("gate", "opaque") else "subroutine"
            tokens.fail(f"the {kind} {name} is already defined", at)
        return at, name

    def _gate_definition(self) -> None:
        tokens, reading, opaque = self.tokens, self.reading, self.tokens.peek() == "opaque"
        at, name = self._new_name()
        angles = tokens.listed(tokens.identifier, ")") if tokens.accept("(") else []
        qubits = tokens.listed(tokens.identifier, ";" if opaque else "{")
        if len({*angles, *qubits}) < len(angles) + len(qubits):
            tokens.fail(f"the gate {name} has two arguments of the same name", at)
        if opaque:
            # Qiskit numbers a name that it has used before, and each length of delay is a new gate.
            known = reading.library.get(re.sub(r"^delay(_[0-9]+)+$", "delay", name))
            unknown = Definition(len(angles), len(qubits), None)
            reading.gates[name] = known if known and known[:2] == unknown[:2] else unknown
            return
        reading.declare(angles)
        reading.declare(qubits, fixed=True)
        before, reading.called, self.gate_qubits = reading.called, {}, qubits
        with self._apart() as cost:
            block = self._block("gate", opened=True)
        called, reading.called, self.gate_qubits = reading.called, before | reading.called, None
        depth = 1 + max((gate.depth for gate in called.values()), default=0)
        tokens.within(at, limits.require, depth, limits.MAX_NESTING, "levels of nesting")
        bodies: dict[tuple[Any, ...], Body] = {}

        def body(values: Sequence[Real], _: Context) -> Body:
            if (key := tuple(value.key for value in values)) not in bodies:
                scope = Scope(reading.constants)
                scope.update(zip(angles, values, strict=True))
                scope.update((q, Operand((k,), True, False)) for k, q in enumerate(qubits))
                scope[" uses"] = []
                reading.run(block, scope)
                bodies[key] = Body(uses=scope[" uses"])
            return bodies[key]

        disputed = any(gate.disputed for gate in called.values())
        reading.gates[name] = Definition(
            len(angles), len(qubits), body, cost.gates + 1, depth, disputed
        )
        if name in GATES:
            reading.context.assume(
                "the file's own definition is used, though Qiskit's gate of that name "
                "may have another global phase",
                f"gate {name}",
            )

    def _subroutine(self) -> None:
        tokens, reading, extern = self.tokens, self.reading, self.tokens.peek() == "extern"
        _, name = self._new_name()
        reading.changing.add(name)
        if extern:
            reading.subroutines[name] = Subroutine((), None)
            self.passed_over()
            return
        tokens.expect("(")
        parameters = tokens.listed(self._parameter, ")")
        returned = self.type() if tokens.accept("->") else None
        block: list[Statement] = []

        def call(arguments: Sequence[Thing]) -> Thing:
            self._calls += 1
            limits.require(self._calls, limits.MAX_NESTING, "levels of nesting")
            scope = Scope(reading.top)
            for (_, own, of_scope, fixed), given in zip(parameters, arguments, strict=True):
                passed = self._passed(own, of_scope(scope), given)
                scope.define(own, self.storage.values(passed) if fixed else passed)
            result = scope[" result"] = returned and self.storage.create(returned(scope))
            scope[" return"] = Exit()
            reading.program.until(scope[" return"], partial(reading.run, block, scope))
            self._calls -= 1
            return None if result is None else self.storage.values(result)

        kinds = [kind for kind, *_ in parameters]
        reading.subroutines[name] = Subroutine(kinds, call)
        tokens.expect("{")
        with self._apart("subroutine") as cost:
            block += self._block("subroutine", opened=True)
        reading.subroutines[name] = Subroutine(kinds, call, cost.gates)

    def _parameter(self) -> tuple[str, str, Callable[[Scope], Type], bool]:
        fixed = self.tokens.accept("readonly")
        self.tokens.accept("mutable")
        kind = self.tokens.peek().replace("qreg", "qubit").replace("stretch", "duration")
        of_scope, name = self.typed_name()
        self.reading.declare([name])
        (self.reading.durations.add if kind == "duration" else self.reading.durations.discard)(name)
        return kind, name, of_scope, fixed

    def _passed(self, name: str, type: Type, given: Thing) -> Thing:
        """Qubits and arrays are passed by reference, and the rest by value."""
        if type.shape is not None:
            if not isinstance(given, list) or type.shape[:1] not in ((), (len(given),)):
                raise InvalidInput(f"{name} must be an array of the declared size")
            return given
        if type.kind != "qubit":
            return given if type.kind == "duration" else self._holding(type, given)
        size = 1 if type.width is None else type.width
        if not (isinstance(given, Operand) and given.quantum and len(given.indices) == size):
            raise InvalidInput(f"{name} must be {size} qubit{'s' * (size != 1)}")
        return given._replace(whole=type.width is not None)
