"""Qiskit's classical bits, variables and expressions."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import Any, NamedTuple

from zxgoi.errors import InvalidInput
from zxgoi_oracle.formats.circuits import words
from zxgoi_oracle.formats.circuits.program import Exit, Program
from zxgoi_oracle.formats.circuits.radians import Real, double
from zxgoi_oracle.formats.circuits.words import Value
from zxgoi_oracle.formats.common import limits

_SIGNS = {
    "BIT_NOT": "~", "LOGIC_NOT": "!", "NEGATE": "-", "BIT_AND": "&", "BIT_OR": "|", "BIT_XOR": "^",
    "LOGIC_AND": "&&", "LOGIC_OR": "||", "EQUAL": "==", "NOT_EQUAL": "!=", "LESS": "<",
    "LESS_EQUAL": "<=", "GREATER": ">", "GREATER_EQUAL": ">=", "SHIFT_LEFT": "<<",
    "SHIFT_RIGHT": ">>", "ADD": "+", "SUB": "-", "MUL": "*", "DIV": "/",
}  # fmt: skip


class Frame(NamedTuple):
    """What a block sees. Qubits are their wires, and bits their places in memory."""

    places: Mapping[Any, int]
    bound: Mapping[Any, Real]  # the parameters of the loops around it
    exits: Mapping[str, Exit]
    depth: int


class Values:
    def __init__(self, program: Program) -> None:
        self.program = program
        self.variables: dict[Any, Value] = {}

    def take_input(self, variable: Any) -> None:
        """Give one of the circuit's input variables the value that the user set."""
        name, context = variable.name, self.program.context
        if type(variable.type).__name__ == "Float":
            self.variables[variable] = Real.parameter(name, context)
        elif name in (context.options.get("values") or {}):  # it is missed only if it is used
            self.variables[variable] = words.given(name, *_type(variable.type), context)

    def value(self, node: Any, frame: Frame) -> Value:
        """Of a bit, a register or a classical expression."""
        if (places := _places(node, frame)) is not None:
            return words.register([self.program.memory[place] for place in places])
        limits.require(frame.depth, limits.MAX_NESTING, "levels of nesting")
        kind, value = (
            type(node).__name__,
            partial(self.value, frame=frame._replace(depth=frame.depth + 1)),
        )
        if kind == "Var":
            if node not in self.variables:
                raise InvalidInput(
                    f"the classical variable {node.name} has no value; "
                    f"if it is an input, give --set {node.name}=NUMBER"
                )
            return self.variables[node]
        if kind == "Value" and isinstance(node.value, int | float):
            result: Value = int(node.value) if isinstance(node.value, int) else double(node.value)
        elif kind == "Cast":
            result = value(node.operand)
        elif kind == "Index":
            digits, index = words.as_word(value(node.target)).digits, words.whole(value(node.index))
            if index >= len(digits):
                raise InvalidInput(f"the index {index} is out of range")
            result = words.boolean(digits[index])
        elif kind == "Unary" and node.op.name in _SIGNS:
            result = words.unary(_SIGNS[node.op.name], value(node.operand))
        elif kind == "Binary" and node.op.name in _SIGNS:
            sides = _SIGNS[node.op.name], value(node.left), value(node.right)
            self.program.spend(words.effort(*sides))
            result = words.binary(*sides)
        else:
            raise InvalidInput(f"the classical expression {node} is not supported")
        return _typed(result, node.type)

    def store(self, target: Any, value: Value, frame: Frame) -> None:
        kind = type(target).__name__
        if kind == "Index":
            index, old = (
                words.whole(self.value(target.index, frame)),
                self.value(target.target, frame),
            )
            digits = [*words.as_word(old).digits]
            digits[index : index + 1] = [words.truth(value)]
            self.store(target.target, _typed(words.register(digits), target.target.type), frame)
        elif (places := _places(target, frame)) is not None:
            digits = [*words.as_word(words.cast(value, "bit", len(places))).digits]
            for place, bit in zip(places, digits, strict=True):
                self.program.store(place, bit)
        else:
            when = self.program.when if target in self.variables else True
            self.variables[target] = words.choice(when, value, self.variables.get(target, value))


def _places(node: Any, frame: Frame) -> list[int] | None:
    """Those of a bit or a register."""
    held = getattr(node, "var", node)
    classes = {c.__name__ for c in type(held).__mro__}
    bits = [held] if "Clbit" in classes else held if "ClassicalRegister" in classes else None
    return None if bits is None else [frame.places[bit] for bit in bits]


def _type(of: Any) -> tuple[words.Kind, int | None]:
    kinds: dict[str, words.Kind] = {"Bool": "bool", "Uint": "uint", "Float": "float"}
    if (kind := kinds.get(type(of).__name__)) is None:
        raise InvalidInput(f"a classical value of type {of} is not supported")
    return kind, getattr(of, "width", None)


def _typed(value: Value, of: Any) -> Value:
    return words.cast(value, *_type(of))
