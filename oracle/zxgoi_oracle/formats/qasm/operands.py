"""Types, and names with their indices."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from zxgoi_oracle.formats.circuits import words
from zxgoi_oracle.formats.common import limits
from zxgoi_oracle.formats.qasm.built_in import COMPLEX
from zxgoi_oracle.formats.qasm.reading import Expression, Reading
from zxgoi_oracle.formats.qasm.storage import Index, Operand, Scope, Span, Thing, Type
from zxgoi_oracle.formats.qasm.tokens import Tokens

CLASSICAL = ("bit", "int", "uint", "float", "angle", "bool")


class OperandParser:
    def __init__(self, tokens: Tokens, reading: Reading) -> None:
        self.tokens, self.reading, self.storage = tokens, reading, reading.storage

    def expression(self) -> Expression:
        raise NotImplementedError

    def whole(self) -> Callable[[Scope], int]:
        at, number = self.tokens.at, self.expression()
        return lambda scope: self.tokens.within(at, self._whole, number(scope))

    def operand(self, quantum: bool | None) -> Callable[[Scope], Operand]:
        tokens, at, name = self.tokens, self.tokens.at, self.tokens.peek()
        if not (name.isidentifier() or name.startswith("$")):
            tokens.unexpected("a name")
        if name.isidentifier() and name not in self.reading.names:
            known = (n for n, thing in self.reading.top.items() if isinstance(thing, Operand))
            some = ", ".join(list(known)[:8]) or "none"
            tokens.fail(f"the register {name} is not declared (declared: {some})")
        place = self.place()

        def checked(scope: Scope) -> Operand:
            found = place(scope)
            if isinstance(found, Operand) and quantum in (None, found.quantum):
                return found
            has = "quantum" if isinstance(found, Operand) and found.quantum else "classical"
            wanted = "a qubit" if quantum else "a register" if quantum is None else "a bit"
            tokens.fail(f"{name} is {has}, but {wanted} is needed", at)

        return checked

    def place(self) -> Expression:
        """A name, with any indices."""
        tokens, at, name = self.tokens, self.tokens.at, self.tokens.take()
        if name.startswith("$") and name[1:]:
            index = int(name[1:]) if len(name) < 20 else limits.MAX_WIRES
            return lambda _: tokens.within(at, self.reading.physical_qubit, index)

        def named(scope: Scope) -> Any:
            if (thing := scope.find(name)) is None:
                tokens.fail(f"{name} is not declared in this scope", at)
            return thing

        return self._indexed(named, at)

    def type(self) -> Callable[[Scope], Type]:
        tokens, kind = self.tokens, self.tokens.peek()
        if kind == "complex":
            tokens.fail(COMPLEX)
        if tokens.accept("array"):
            tokens.expect("[")
            with tokens.nested():
                entry = self.type()
            tokens.expect(",")
            if tokens.peek() == "#":
                tokens.skip("]")
            sizes = tokens.listed(lambda: self._size(0), "]")
            tokens.within(tokens.at, limits.require, len(sizes), 7, "dimensions of an array")
            return lambda scope: entry(scope)._replace(shape=tuple(n(scope) for n in sizes))
        if kind not in (*CLASSICAL, "qubit", "duration", "stretch"):
            tokens.unexpected("a type")
        tokens.take()
        return self.sized("duration" if kind == "stretch" else kind)

    def sized(self, kind: str) -> Callable[[Scope], Type]:
        if not self.tokens.accept("["):
            return lambda _: Type(kind)
        at, size = self.tokens.at, self._size(0 if kind in ("qubit", "bit") else 1)
        self.tokens.expect("]")

        def sized(scope: Scope) -> Type:
            if kind not in ("qubit", "bit"):
                bound = limits.MAX_NUMBER_BITS
                self.tokens.within(at, limits.require, size(scope), bound, "bits in a number")
            return Type(kind, size(scope))

        return sized

    def index(self) -> Callable[[Scope], Index]:
        tokens = self.tokens
        if tokens.peek() == "{":
            return self._set()
        if self.reading.version == 2 and tokens.peek() == "-":
            tokens.unexpected("a whole number")
        parts: list[Any] = [None if tokens.peek() == ":" else self.whole()]
        while len(parts) < 3 and tokens.accept(":"):
            parts.append(None if tokens.peek() in (":", ",", "]") else self.whole())
        start, *step, stop = parts if parts[1:] else parts * 2

        def span(scope: Scope) -> Span:
            by = step[0](scope) if step and step[0] else 1
            return Span(start and start(scope), by, stop and stop(scope))

        return span if parts[1:] else start

    def _size(self, least: int = 1) -> Callable[[Scope], int]:
        at, number = self.tokens.at, self.whole()

        def size(scope: Scope) -> int:
            if (found := number(scope)) < least:
                self.tokens.fail(f"a size cannot be {found}", at)
            return found

        return size

    def _set(self) -> Callable[[Scope], list[int]]:
        self.tokens.expect("{")
        with self.tokens.nested():
            members = self.tokens.listed(self.whole, "}")
        return lambda scope: [member(scope) for member in members]

    def _whole(self, thing: Thing) -> int:
        return words.whole(self.storage.value(thing))

    def _indexed(self, base: Expression, at: int) -> Expression:
        tokens, groups = self.tokens, []
        while tokens.accept("["):
            if tokens.peek() and tokens.words[tokens.at + 1] == "]":
                groups.append([self.index()])
                tokens.expect("]")
                continue
            with tokens.nested():
                groups.append([self.index()])
                while tokens.accept(",") and tokens.peek() != "]":
                    groups[-1].append(self.index())
            tokens.expect("]")
        name = tokens.words[at] if tokens.words[at].isidentifier() else "the value"

        def part(scope: Scope) -> Thing:
            thing: Thing = base(scope)
            for group in groups:
                indices = [index(scope) for index in group]
                thing = tokens.within(at, self.storage.indexed, thing, indices, name)
            return thing

        return part if groups else base
