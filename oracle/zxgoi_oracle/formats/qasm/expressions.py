"""Expressions, types and operands."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from zxgoi.errors import counted
from zxgoi_oracle.formats.circuits import words
from zxgoi_oracle.formats.circuits.logic import any_of, negation
from zxgoi_oracle.formats.circuits.radians import FUNCTIONS, PI, Real
from zxgoi_oracle.formats.circuits.words import Value, Word
from zxgoi_oracle.formats.common import limits
from zxgoi_oracle.formats.qasm.built_in import (
    COMPLEX,
    CONSTANTS,
    CONSTANTS_OF_3,
    OTHER_FUNCTIONS,
    TIMING,
    constant,
    length,
)
from zxgoi_oracle.formats.qasm.reading import Expression, Reading
from zxgoi_oracle.formats.qasm.storage import Index, Operand, Scope, Span, Thing, Type
from zxgoi_oracle.formats.qasm.tokens import Tokens

CLASSICAL = ("bit", "int", "uint", "float", "angle", "bool")

_LOOSEST_FIRST = ("||", "&&", "|", "^", "&", "== !=", "< <= > >= in", "<< >>", "+ -", "* / %")
_LEVELS = {sign: level for level, signs in enumerate(_LOOSEST_FIRST) for sign in signs.split()}


class ExpressionParser:
    gate_qubits: Sequence[str] | None = None  # while a gate's body is parsed
    _in_exponent = _with_symbols = False

    def __init__(self, tokens: Tokens, reading: Reading) -> None:
        self.tokens, self.reading, self.storage = tokens, reading, reading.storage

    def angle(self) -> Expression:
        """Parse a gate's argument. In version 2, `^` is a power there."""
        if self.tokens.peek() != "(" or not self._is_in_half_turns():
            return self.expression(0, True)
        self._with_symbols = True
        angle = self.expression(0, True)
        self._with_symbols = False
        return angle

    def _is_in_half_turns(self) -> bool:
        """Whether the next angle is `(…)*pi`, as pytket writes one with undeclared symbols."""
        tokens, start = self.tokens, self.tokens.at
        if self.reading.version != 2 or self.gate_qubits is not None:
            return False
        tokens.take()
        tokens.skip(")")
        after, tokens.at = tokens.words[tokens.at + 1 : tokens.at + 4], start
        return after in (["*", "pi", ")"], ["*", "pi", ","])

    def _symbol(self) -> Expression:
        name, context = self.tokens.take(), self.reading.context
        if name not in self.reading.parameters:
            self.reading.parameters[name] = None
            context.assume("it is not declared, and is read as one of pytket's symbols", name)
        value = Real.parameter(name, context) / PI  # it counts half turns
        return lambda _: value

    def exponent(self) -> Expression:
        """Parse the argument of `pow`, where `1/2` is a half, as in the language's own examples."""
        before, self._in_exponent = self._in_exponent, True
        exponent = self.angle()
        self._in_exponent = before
        return exponent

    def expression(self, level: int = 0, angle: bool = False) -> Expression:
        tokens, start, rest = self.tokens, self.tokens.at, []
        first = self._unary(angle)
        while _LEVELS.get(sign := tokens.peek(), -1) >= level:
            if angle and sign == "^":
                tokens.fail("the operator ^ is not supported in an angle; a power is written **")
            at, _ = tokens.at, tokens.take()
            right = self._set() if sign == "in" else self.expression(_LEVELS[sign] + 1, angle)
            rest.append((at, sign, right, sign == "/" and angle and self._means_a_fraction(start)))
        if not rest:
            return first

        def chain(scope: Scope) -> Thing:
            left: Thing = first(scope)
            for at, sign, right, fraction in rest:
                if sign in ("&&", "||"):
                    left = tokens.within(at, self._lazily, sign, left, right, scope)
                elif sign == "in":
                    left = tokens.within(at, self._among, left, right(scope))
                else:
                    left = tokens.within(at, self.binary, sign, left, right(scope), fraction)
            return left

        return chain

    def _means_a_fraction(self, start: int) -> bool:
        """Whether the quotient that was just parsed in an angle is meant as one of real numbers.

        Qiskit writes k/2 for half of a loop's counter.
        """
        counters = self.reading.counters
        if self._in_exponent or not counters:
            return self._in_exponent
        return any(word in counters for word in self.tokens.words[start : self.tokens.at])

    def binary(self, sign: str, left: Thing, right: Thing, fraction: bool = False) -> Value:
        a, b, reading = self.storage.value(left), self.storage.value(right), self.reading
        if sign == "/" and _leaves_a_rest(_as_literal(a), _as_literal(b)):
            are_untyped = isinstance(a, int) and isinstance(b, int)
            if self._keeps_the_rest(fraction and are_untyped):
                return words.real(a) / words.real(b)
        if not isinstance(a, Word) and not isinstance(b, Word):
            return words.binary(sign, a, b)
        reading.program.spend(words.effort(sign, a, b))
        signed = a.width if isinstance(a, Word) and a.kind == "int" else None
        if sign in ("==", "!=") and isinstance(b, int) and b > 0 and b.bit_length() == signed:
            reading.context.assume(
                f"an int[{signed}] has a sign, so it is never {b}; was uint meant?"
            )
        return (reading.arithmetic if reading.version == 3 else words).binary(sign, a, b)

    def _keeps_the_rest(self, usually: bool) -> bool:
        """Decide whether a quotient of integers is a fraction, and note the other reading."""
        context = self.reading.context
        if dialect := context.dialect("openqasm2", "openqasm3"):
            return dialect == "openqasm2"
        context.assume(
            "in pow(…), and with a loop's counter in an angle, a quotient is not rounded down: "
            "1/2 is 0.5; with --dialect openqasm3 it is 0"
            if usually
            else "a quotient of integers is whole: 1/2 is 0; with --dialect openqasm2 it is 0.5"
        )
        return usually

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

    def call(self, *, operands: bool = False) -> Expression:
        """Of a subroutine. With `operands`, its qubits may follow the brackets, as a gate's do."""
        tokens, reading, at, name = self.tokens, self.reading, self.tokens.at, self.tokens.take()
        kinds, call, cost = reading.subroutines[name]
        if call is None:
            tokens.fail(f"{name} is extern, so the file does not say what it does", at)
        if self.gate_qubits is not None:
            tokens.fail(f"the subroutine {name} cannot be called inside a gate", at)
        reading.cost += cost
        wanted = iter(kinds)

        def argument() -> Expression:
            if next(wanted, None) != "duration":
                return self.expression()
            tokens.skip(",", ")")
            return lambda _: 0

        with tokens.nested():
            given = tokens.listed(argument, ")") if tokens.accept("(") else []
        qubits: list[Expression] = []
        while operands and tokens.peek() != ";" and (not qubits or tokens.accept(",")):
            qubits.append(self.operand(True))
        for k in (k for k, kind in enumerate(kinds) if kind == "qubit" and qubits):
            given.insert(k, qubits.pop(0))
        if (count := len(given) + len(qubits)) != len(kinds) or qubits:
            tokens.fail(f"{name} takes {counted(len(kinds), 'argument')}, not {count}", at)
        return lambda scope: tokens.within(at, call, [argument(scope) for argument in given])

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

    def _among(self, thing: Thing, members: Sequence[int]) -> Value:
        return words.boolean(any_of(*(words.truth(self.binary("==", thing, k)) for k in members)))

    def _whole(self, thing: Thing) -> int:
        return words.whole(self.storage.value(thing))

    def _lazily(self, sign: str, left: Thing, right: Expression, scope: Scope) -> Value:
        """The right side may call a subroutine, which acts only if the left does not decide."""
        holds, found = words.truth(self.storage.value(left)), list[Thing]([0])
        needed = holds if sign == "&&" else negation(holds)
        self.reading.program.branch(needed, lambda: found.append(right(scope)))
        return self.binary(sign, words.boolean(holds), found[-1])

    def _unary(self, angle: bool) -> Expression:
        tokens, at, signs = self.tokens, self.tokens.at, []
        while tokens.peek() in ("+", "-", "!", "~", "++"):
            signs.append(tokens.take())
        value = base = self._atom(angle)
        if tokens.peek() == "**" or (tokens.peek() == "^" and angle and self.reading.version == 2):
            power, _ = tokens.at, tokens.take()
            with tokens.nested():
                exponent = self._unary(angle)

            def value(scope: Scope) -> Value:
                return tokens.within(power, self.binary, "**", base(scope), exponent(scope))

        def signed(thing: Thing) -> Value:
            result = self.storage.value(thing)
            for sign in reversed(signs):
                if sign == "-" and isinstance(result, Word) and self.reading.version == 3:
                    result = self.reading.arithmetic.negated(result)
                elif "+" not in sign:
                    result = words.unary(sign, result)
            return result

        return (lambda scope: tokens.within(at, signed, value(scope))) if signs else value

    def _atom(self, angle: bool) -> Expression:
        tokens, reading, at, word = self.tokens, self.reading, self.tokens.at, self.tokens.peek()
        if tokens.accept("("):
            with tokens.nested():
                inner = self.expression(0, angle)
            tokens.expect(")")
            return self._indexed(inner, at)
        if self._with_symbols and word.isidentifier() and tokens.words[at + 1] != "(":
            is_known = word in CONSTANTS or word in reading.constants
            if not is_known:
                return self._symbol()
        if word in reading.durations or word == "durationof":
            tokens.fail(TIMING)
        if word in reading.subroutines and tokens.words[at + 1] == "(":
            return self._indexed(self.call(), at)
        if angle and word in reading.counters and tokens.words[at + 1] not in ("(", "["):
            counter = self.place()  # Qiskit's counters are plain numbers, which do not wrap
            return lambda scope: _as_literal(self.storage.value(counter(scope)))
        if (word in reading.names or word.startswith("$")) and tokens.words[at + 1] != "(":
            if word not in CONSTANTS and word not in CONSTANTS_OF_3:
                return self.place()
            usual = constant(tokens, reading, angle)
            return self._indexed(lambda s: usual if (own := s.find(word)) is None else own, at)
        if word.isidentifier() and tokens.words[at + 1] in ("(", "["):
            return self._indexed(self._function(angle), at)
        value = constant(tokens, reading, angle)
        return lambda _: value

    def _function(self, angle: bool) -> Expression:
        tokens, at, name, value = (
            self.tokens,
            self.tokens.at,
            self.tokens.peek(),
            self.storage.value,
        )
        cast = self.type() if name in (*CLASSICAL, "complex") else None
        of_reals = name.replace("arc", "a", 1)
        if not cast:
            if of_reals not in FUNCTIONS and name not in (*OTHER_FUNCTIONS, "sizeof"):
                kind = "function" if tokens.words[at + 1] == "(" else "variable"
                tokens.fail(COMPLEX if name in ("real", "imag") else f"there is no {kind} {name}")
            tokens.take()
        tokens.expect("(")
        with tokens.nested():
            given = tokens.listed(lambda: self.expression(0, angle and not cast), ")")
        count = OTHER_FUNCTIONS[name][0] if name in OTHER_FUNCTIONS else 1
        if len(given) != count and (name, len(given)) != ("sizeof", 2):
            tokens.fail(f"{name} takes {counted(count, 'argument')}, not {len(given)}", at)

        def result(scope: Scope) -> Value:
            things = [argument(scope) for argument in given]
            if cast:
                return words.cast(value(things[0]), *cast(scope)[:2])
            if name == "sizeof":
                return length(things[0], *map(self._whole, things[1:]))
            if name in OTHER_FUNCTIONS:
                return OTHER_FUNCTIONS[name][1](*map(value, things))
            return words.real(value(things[0])).apply(of_reals)

        return lambda scope: tokens.within(at, result, scope)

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


def _as_literal(value: Value) -> Value:
    """An integer without its type, if it is known."""
    if isinstance(value, Word) and value.kind in ("int", "uint") and isinstance(value.number, int):
        return value.number
    return value


def _leaves_a_rest(a: Value, b: Value) -> bool:
    return isinstance(a, int) and isinstance(b, int) and b != 0 and a % b != 0
