"""Statements, and among them those that hold others: branches, loops, gates and subroutines."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

from zxgoi.errors import InvalidInput
from zxgoi_oracle.formats.circuits import words
from zxgoi_oracle.formats.circuits.gates import GATES
from zxgoi_oracle.formats.circuits.operations import Body
from zxgoi_oracle.formats.circuits.program import Exit
from zxgoi_oracle.formats.circuits.radians import Real
from zxgoi_oracle.formats.common import limits
from zxgoi_oracle.formats.common.context import Context
from zxgoi_oracle.formats.qasm.declarations import ASSIGNMENTS, DeclarationParser
from zxgoi_oracle.formats.qasm.expressions import CLASSICAL
from zxgoi_oracle.formats.qasm.reading import Definition, Expression, Statement, Subroutine
from zxgoi_oracle.formats.qasm.storage import Operand, Scope, Span, Thing, Type

_JUMPS = {"break": "loop", "continue": "loop", "return": "subroutine", "end": ""}
_IN_GATES = ("barrier", "delay", "nop", "for", "const", "{")


class StatementParser(DeclarationParser):
    _jumps: tuple[str, ...] = ()  # the kinds of those that may leave the block being parsed
    _calls = 0  # how many are running

    def statement(self) -> Statement | None:
        tokens, reading, at, word = self.tokens, self.reading, self.tokens.at, self.tokens.peek()
        parse: Callable[[StatementParser], Expression | None] | None = None
        if word in reading.subroutines:
            parse = StatementParser._subroutine_call
        elif word not in reading.gates:  # in version 2, a gate may have a name that 3 reserves
            parse = _KEYWORDS.get(word)
            after = tokens.words[at + 1] if word else ""
            indexed = after == "[" and (word in reading.names or word not in reading.library)
            if not parse and word.isidentifier() and (after in ASSIGNMENTS or indexed):
                parse = StatementParser.assignment
        if parse and self.gate_qubits is not None and word not in (*_IN_GATES, ";"):
            tokens.fail(f"'{word}' cannot stand inside a gate; is a '}}' missing?")
        act = parse(self) if parse else self.gate()
        reading.cost += parse is not None
        return Statement(tokens, at, act) if act else None

    def _block(self, what: str, opened: bool = False) -> list[Statement]:
        tokens, outside, block = self.tokens, self.inside, []
        self.inside += (what,)
        with tokens.nested():
            if opened or tokens.accept("{"):
                while not tokens.accept("}"):
                    block.append(self.statement())
            else:
                block.append(self.statement())
        self.inside = outside
        return [statement for statement in block if statement]

    @contextmanager
    def _apart(self, what: str = "branch") -> Iterator[list[int]]:
        """For what may not run just once. The list is given the least cost of one run."""
        before, jumps, cost = self.reading.cost, self._jumps, list[int]()
        self._jumps = tuple[str, ...]()
        yield cost
        whole = min(max(self.reading.cost - before, 1), limits.MAX_GATES + 1)
        cost.append(int(self._jumps == ("continue",)) if self._jumps else whole)
        self._jumps = tuple({*jumps, *(word for word in self._jumps if _JUMPS[word] != what)})
        self.reading.cost = before

    def _scope(self) -> Expression:
        if self.tokens.accept("box") and self.tokens.peek() == "[":
            self.duration()
        block = self._block("block")
        return lambda scope: self.reading.run(block, Scope(scope))

    def _bracketed(self) -> Expression:
        self.tokens.take()
        self.tokens.expect("(")
        test = self.expression()
        self.tokens.expect(")")
        return lambda scope: self.storage.value(test(scope))

    def _if(self) -> Expression:
        test, run = self._bracketed(), self.reading.run
        with self._apart():
            blocks = [self._block("if")]
            if self.tokens.accept("else"):
                blocks.append(self._block("if"))

        def branch(scope: Scope) -> None:
            acts = [partial(run, block, Scope(scope)) for block in blocks]
            self.reading.program.branch(words.truth(test(scope)), *acts)

        return branch

    def _switch(self) -> Expression:
        tokens, subject = self.tokens, self._bracketed()
        cases: list[tuple[list[Callable[[Scope], int]] | None, list[Statement]]] = []
        tokens.expect("{")
        with self._apart():
            while not tokens.accept("}"):
                if cases and cases[-1][0] is None:
                    tokens.unexpected("'}' after the default")
                if tokens.accept("default"):
                    cases.append((None, self._block("switch")))
                else:
                    tokens.expect("case")
                    cases.append((tokens.listed(self.whole, "{"), self._block("switch", True)))

        def switch(scope: Scope) -> None:
            self.reading.program.switch(
                subject(scope),
                [
                    (
                        None if labels is None else [k(scope) for k in labels],
                        partial(self.reading.run, b, Scope(scope)),
                    )
                    for labels, b in cases
                ],
            )

        return switch

    def _for(self) -> Expression:
        tokens, reading = self.tokens, self.reading
        tokens.take()
        of_scope = None if tokens.words[tokens.at + bool(tokens.peek())] == "in" else self.type()
        name = tokens.identifier()
        tokens.expect("in")
        start, members = tokens.at, self._members()
        named = {word for word in tokens.words[start : tokens.at] if word.isidentifier()}
        fixed = named.isdisjoint(reading.changing) and named <= reading.constants.keys()
        reading.declare([name])
        with self._apart("loop") as cost:
            block = self._block("loop")
        if fixed:
            with suppress(InvalidInput):  # it is reported if the loop is reached
                reading.cost += cost[0] * _count(members(reading.constants))

        def rounds(scope: Scope) -> Iterator[Scope]:
            values = members(scope)
            reading.foresee(cost[0] * _count(values))
            for value in values:
                inner = Scope(scope)
                inner[name] = self._holding(of_scope(scope) if of_scope else Type("int"), value)
                yield inner

        return lambda scope: self._loop(rounds(scope), block)

    def _members(self) -> Callable[[Scope], Sequence[Any]]:
        ranged = self.tokens.accept("[")
        source = self.index() if ranged else partial(lambda f, s: f(s, None), self.source())
        if ranged:
            self.tokens.expect("]")

        def members(scope: Scope) -> Sequence[Any]:
            found = source(scope)
            if isinstance(found, Span):
                return found.numbers()
            values = self.storage.values(found)
            if isinstance(values, list):
                return values
            if ranged or words.as_word(values).kind != "bit":
                raise InvalidInput("a loop runs over a range, a set, an array or a register")
            return [words.register([bit]) for bit in values.digits]

        return members

    def _while(self) -> Expression:
        test = self._bracketed()
        with self._apart("loop"):
            block = self._block("loop")

        def rounds(scope: Scope) -> Iterator[Scope]:
            for _ in self.reading.program.rounds(lambda: words.truth(test(scope))):
                yield Scope(scope)

        return lambda scope: self._loop(rounds(scope), block)

    def _loop(self, rounds: Iterable[Scope], block: Sequence[Statement]) -> None:
        def once(scope: Scope, stop: Exit, skip: Exit) -> None:
            scope[" break"], scope[" continue"] = stop, skip
            self.reading.run(block, scope)

        self.reading.program.loop(rounds, once)

    def _jump(self) -> Expression:
        tokens, word = self.tokens, self.tokens.peek()
        if _JUMPS[word] not in (*self.inside, ""):
            tokens.fail(f"'{word}' can stand only inside a {_JUMPS[word]}")
        tokens.take()
        source = self.source() if word == "return" and tokens.peek() != ";" else None
        tokens.expect(";")
        if (word, self.inside) != ("return", ("subroutine",)):  # that one ends its body anyway
            self._jumps = tuple({*self._jumps, word})

        def jump(scope: Scope) -> None:
            if word == "return" and ((result := scope.find(" result")) is None) != (not source):
                raise InvalidInput(f"this subroutine returns {'no' if source else 'a'} value")
            if source:
                self.storage.assign(result, source(scope, result))
            self.reading.program.jump(scope.find(f" {word}") or Exit())

        return jump

    def _holding(self, type: Type, value: Thing) -> Any:
        self.storage.assign(made := self.storage.create(type), value)
        return made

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
            len(angles), len(qubits), body, cost[0] + 1, depth, disputed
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
        reading.subroutines[name] = Subroutine(kinds, call, cost[0])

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

    def _subroutine_call(self) -> Expression:
        call = self.call(operands=True)
        self.tokens.expect(";")
        return call

    def _idle(self) -> Expression:
        if self.tokens.take() == "delay" and self.tokens.peek() == "(":
            self.tokens.at -= 1
            return self.gate()
        if self.tokens.peek() == "[":
            self.duration()
        operands = self.qubits()
        return lambda scope: [operand(scope) for operand in operands]

    def _pragma(self) -> None:
        at, line = self.tokens.at, self.tokens.rest_of_line()
        if self.reading.version == 2 or (line[0] == "#" and line[1:2] != ["pragma"]):
            self.tokens.fail(f"expected a statement, found {line[0]!r}", at)
        if acting := {"unitary", "noise"}.intersection(line[:4]):
            self.tokens.fail(
                f"a pragma that applies a {min(acting)} operation is not supported", at
            )
        self.reading.context.assume("pragmas and annotations are passed over")

    def _pulses(self) -> None:
        self.tokens.fail(f"'{self.tokens.peek()}' is not supported: pulses have no matrix here")

    def _empty(self) -> None:
        self.tokens.take()


def _count(values: Sequence[Any]) -> int:
    return len(values[: limits.MAX_GATES + 1])


_PARSERS: dict[Callable[[StatementParser], Expression | None], Iterable[str]] = {
    StatementParser.declaration: (
        *CLASSICAL, "qubit", "qreg", "creg", "const", "input", "output", "array", "complex",
        "duration", "stretch",
    ),
    StatementParser.alias: ["let"],
    StatementParser.measure: ["measure"],
    StatementParser.on_each_qubit: ["reset", "init_anc", "post_sel"],
    StatementParser._scope: ["{", "box"],
    StatementParser._if: ["if"],
    StatementParser._switch: ["switch"],
    StatementParser._for: ["for"],
    StatementParser._while: ["while"],
    StatementParser._jump: _JUMPS,
    StatementParser._gate_definition: ["gate", "opaque"],
    StatementParser._subroutine: ["def", "extern"],
    StatementParser._idle: ["barrier", "delay", "nop"],
    StatementParser._pragma: ["pragma", "#", "@"],
    StatementParser._pulses: ["cal", "defcal", "defcalgrammar"],
    StatementParser._empty: [";"],
    lambda parser: parser.require_top("include"): ["include"],
}  # fmt: skip
_KEYWORDS = {word: parse for parse, keywords in _PARSERS.items() for word in keywords}
