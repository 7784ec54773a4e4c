"""Blocks, branches, loops and jumps."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

from zxgoi.errors import InvalidInput
from zxgoi_oracle.formats.circuits import words
from zxgoi_oracle.formats.circuits.program import Exit
from zxgoi_oracle.formats.common import limits
from zxgoi_oracle.formats.qasm.declarations import DeclarationParser
from zxgoi_oracle.formats.qasm.reading import Expression, Rounds, Statement
from zxgoi_oracle.formats.qasm.storage import Scope, Span, Thing, Type

JUMPS = {"break": "loop", "continue": "loop", "return": "subroutine", "end": ""}


@dataclass
class Cost:
    """The least that one run of a block comes to: these gates, and those of its `loops`."""

    gates: int = 0
    loops: Sequence[Rounds] = ()


class ControlParser(DeclarationParser):
    _jumps: tuple[str, ...] = ()  # the kinds of those that may leave the block being parsed

    def statement(self) -> Statement | None:
        raise NotImplementedError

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
    def _apart(self, what: str = "branch") -> Iterator[Cost]:
        """For what may not run just once. Its cost is filled in afterwards."""
        reading, cost = self.reading, Cost()
        before, loops, jumps = reading.cost, reading.loops, self._jumps
        reading.loops, self._jumps = [], tuple[str, ...]()
        yield cost
        if self._jumps:
            cost.gates = int(self._jumps == ("continue",))
        else:
            cost.gates = min(max(reading.cost - before, 1), limits.MAX_GATES + 1)
            cost.loops = reading.loops
        self._jumps = tuple({*jumps, *(word for word in self._jumps if JUMPS[word] != what)})
        reading.cost, reading.loops = before, loops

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
        others, outer = named.difference(reading.counters), reading.counters
        foreseeable = others.isdisjoint(reading.changing) and others <= reading.constants.keys()
        reading.declare([name])
        reading.counters, overwritten = (*outer, name), reading.overwritten
        with self._apart("loop") as cost:
            block = self._block("loop")
        reading.counters, inner = outer, cost.loops if reading.overwritten == overwritten else ()

        def one_round(scope: Scope, value: Thing) -> Scope:
            own = Scope(scope)
            own[name] = self._holding(of_scope(scope) if of_scope else Type("int"), value)
            return own

        def least(scope: Scope, values: Sequence[Any] | None = None) -> int:
            total = 0
            with suppress(InvalidInput):  # it is reported if the loop is reached
                values = members(scope) if values is None else values
                total = cost.gates * _count(values)
                for value in values if inner else ():
                    if total > limits.MAX_GATES:
                        break
                    total += sum(loop(one_round(scope, value)) for loop in inner)
            return total

        if foreseeable and named != others:
            reading.loops.append(least)
        elif foreseeable:
            reading.cost += least(reading.constants)

        def rounds(scope: Scope) -> Iterator[Scope]:
            values = members(scope)
            reading.foresee(least(scope, values))
            return (one_round(scope, value) for value in values)

        return lambda scope: reading.program.loop(rounds(scope), partial(self._once, block))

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

        def repeat(scope: Scope) -> None:
            self.reading.program.repeat(
                lambda: words.truth(test(scope)),
                lambda *exits: self._once(block, Scope(scope), *exits),
            )

        return repeat

    def _once(self, block: Sequence[Statement], scope: Scope, stop: Exit, skip: Exit) -> None:
        scope[" break"], scope[" continue"] = stop, skip
        self.reading.run(block, scope)

    def _jump(self) -> Expression:
        tokens, word = self.tokens, self.tokens.peek()
        if JUMPS[word] not in (*self.inside, ""):
            tokens.fail(f"'{word}' can stand only inside a {JUMPS[word]}")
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


def _count(values: Sequence[Any]) -> int:
    return len(values[: limits.MAX_GATES + 1])
