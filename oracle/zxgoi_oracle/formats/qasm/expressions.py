"""Angles and conditions in OpenQASM."""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping, Sequence
from functools import partial

from zxgoi_oracle.formats.circuits import conditions
from zxgoi_oracle.formats.circuits.conditions import Condition
from zxgoi_oracle.formats.circuits.radians import FUNCTIONS, PI, Real, literal
from zxgoi_oracle.formats.common.context import Context
from zxgoi_oracle.formats.qasm.registers import Registers
from zxgoi_oracle.formats.qasm.tokens import Tokens

# In postfix order: a number, the index of a gate's parameter, or a function and its arity.
Expression = list[Real | int | tuple[Callable[..., Real], int]]

_SUMS = {"+": operator.add, "-": operator.sub}
_PRODUCTS = {"*": operator.mul, "/": operator.truediv}
_CONSTANTS = {"pi": PI, "π": PI}
_CONSTANTS_OF_3 = {"tau": PI + PI, "τ": PI + PI}
_CONNECTIVES = (
    ("||", conditions.any_of),
    ("&&", conditions.all_of),
    ("|", conditions.any_of),
    ("^", conditions.parity),
    ("&", conditions.all_of),
)


def evaluate(expression: Expression, parameters: Sequence[Real]) -> Real:
    stack: list[Real] = []
    for item in expression:
        if isinstance(item, tuple):
            function, arity = item
            stack[-arity:] = [function(*stack[-arity:])]
        else:
            stack.append(item if isinstance(item, Real) else parameters[item])
    return stack[0]


class AngleParser:
    """What has no parameter in it is worked out at once, so a fault is reported where it stands."""

    def __init__(
        self, tokens: Tokens, version: int, names: Mapping[str, Real | int], context: Context
    ) -> None:
        self.tokens, self.version, self.names, self.context = tokens, version, names, context

    def sum(self) -> Expression:
        tokens, left = self.tokens, self._product()
        while tokens.peek() in _SUMS:
            at, sign = tokens.at, tokens.take()
            left = self._applied(at, _SUMS[sign], left, self._product())
        if tokens.peek() in ("^", "%", "<<", ">>", "&", "|"):
            tokens.fail(f"the operator {tokens.peek()} is not supported in an angle")
        return left

    def _product(self) -> Expression:
        tokens, start, left = self.tokens, self.tokens.at, self._signed()
        while tokens.peek() in _PRODUCTS:
            at, sign = tokens.at, tokens.take()
            left = self._applied(at, _PRODUCTS[sign], left, self._signed())
            if self.version == 3 and sign == "/" and self._only_integers(start):
                self.context.assume("a quotient of whole numbers is not rounded down: 1/2 is 0.5")
        return left

    def _only_integers(self, start: int) -> bool:
        words = self.tokens.words[start : min(self.tokens.at, start + 9)]
        return all(word.isdecimal() or word in "()+-*/" for word in words)

    def _signed(self) -> Expression:
        tokens, at, negative = self.tokens, self.tokens.at, False
        while tokens.peek() in _SUMS:
            negative ^= tokens.take() == "-"
        value = self._atom()
        if tokens.peek() == "**" or (tokens.peek() == "^" and self.version == 2):
            power = tokens.at
            tokens.take()
            with tokens.nested():
                value = self._applied(power, operator.pow, value, self._signed())
        return self._applied(at, operator.neg, value) if negative else value

    def _atom(self) -> Expression:
        tokens, at, word = self.tokens, self.tokens.at, self.tokens.peek()
        if word == "(":
            return self._bracketed()
        if word.isascii() and word.lstrip(".")[:1].isdecimal():
            return [tokens.within(at, literal, tokens.take(), self.context)]
        if not word.isidentifier():
            tokens.unexpected("an angle")
        tokens.take()
        if word in self.names:
            return [self.names[word]]
        if word in _CONSTANTS or (self.version == 3 and word in _CONSTANTS_OF_3):
            return [_CONSTANTS.get(word) or _CONSTANTS_OF_3[word]]
        if self.version == 3 and word in ("euler", "ℇ"):
            return [Real.of(1).apply("exp")]
        if (function := word.replace("arc", "a", 1)) in FUNCTIONS:
            return self._applied(at, partial(Real.apply, function=function), self._bracketed())
        kind = "function" if tokens.peek() == "(" else "parameter"
        tokens.fail(f"there is no {kind} {word}", at)

    def _bracketed(self) -> Expression:
        self.tokens.expect("(")
        with self.tokens.nested():
            value = self.sum()
        self.tokens.expect(")")
        return value

    def _applied(self, at: int, function: Callable[..., Real], *operands: Expression) -> Expression:
        if all(len(operand) == 1 and isinstance(operand[0], Real) for operand in operands):
            return [self.tokens.within(at, function, *(operand[0] for operand in operands))]
        whole, *others = operands
        for other in others:
            whole += other
        whole.append((function, len(operands)))
        return whole


class ConditionParser:
    """`size` counts the bits that the condition looks at."""

    def __init__(self, tokens: Tokens, registers: Registers) -> None:
        self.tokens, self.registers = tokens, registers
        self.size = 0

    def condition(self, level: int = 0) -> Condition:
        if level == len(_CONNECTIVES):
            return self._comparison()
        word, join = _CONNECTIVES[level]
        parts = [self.condition(level + 1)]
        while self.tokens.accept(word):
            parts.append(self.condition(level + 1))
        return join(parts) if parts[1:] else parts[0]

    def _comparison(self) -> Condition:
        tokens, negations = self.tokens, 0
        while tokens.accept("!"):
            negations += 1
        if tokens.accept("("):
            with tokens.nested():
                test = self.condition()
            tokens.expect(")")
        else:
            bits = self.registers.operand(tokens, False).indices
            self.size += len(bits)
            if tokens.peek() in ("==", "!=") and not negations:
                negations += tokens.take() == "!="
                test = conditions.equals(bits, self._value())
            else:
                negations += 1
                test = conditions.equals(bits, 0)
        if tokens.peek() in ("<", ">", "<=", ">=", "<<", ">>", "+", "-", "*", "==", "!="):
            tokens.fail(f"the operator {tokens.peek()} is not supported here in a condition")
        return conditions.negation(test) if negations % 2 else test

    def _value(self) -> int:
        word = self.tokens.peek()
        if word in ("true", "false"):
            return self.tokens.take() == "true"
        if word[1:-1] and word[0] == '"' and not word[1:-1].strip("01"):
            return int(self.tokens.take()[1:-1], 2)
        return self.tokens.integer()
