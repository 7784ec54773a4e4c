"""Expressions: operators, functions, casts and calls."""

from __future__ import annotations

from collections.abc import Sequence

from zxgoi.errors import counted
from zxgoi_oracle.formats.circuits import words
from zxgoi_oracle.formats.circuits.logic import any_of, negation
from zxgoi_oracle.formats.circuits.radians import FUNCTIONS, PI, Real
from zxgoi_oracle.formats.circuits.words import Value, Word
from zxgoi_oracle.formats.qasm.arithmetic import as_literal
from zxgoi_oracle.formats.qasm.built_in import (
    COMPLEX,
    CONSTANTS,
    CONSTANTS_OF_3,
    OTHER_FUNCTIONS,
    TIMING,
    constant,
    length,
)
from zxgoi_oracle.formats.qasm.operands import CLASSICAL, OperandParser
from zxgoi_oracle.formats.qasm.reading import Expression
from zxgoi_oracle.formats.qasm.storage import Scope, Thing

_LOOSEST_FIRST = ("||", "&&", "|", "^", "&", "== !=", "< <= > >= in", "<< >>", "+ -", "* / %")
_LEVELS = {sign: level for level, signs in enumerate(_LOOSEST_FIRST) for sign in signs.split()}


class ExpressionParser(OperandParser):
    gate_qubits: Sequence[str] | None = None  # while a gate's body is parsed
    _in_exponent = _with_symbols = False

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
        a, b = self.storage.value(left), self.storage.value(right)
        if isinstance(a, Word) or isinstance(b, Word):
            self.reading.program.spend(words.effort(sign, a, b))
        return self.reading.arithmetic.binary(sign, a, b, fraction)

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

    def _among(self, thing: Thing, members: Sequence[int]) -> Value:
        return words.boolean(any_of(*(words.truth(self.binary("==", thing, k)) for k in members)))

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
                result = result if "+" in sign else self.reading.arithmetic.unary(sign, result)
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
            return lambda scope: as_literal(self.storage.value(counter(scope)))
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
