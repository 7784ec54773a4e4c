"""What the names of an OpenQASM program stand for: qubits, bits, variables and arrays."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from zxgoi.errors import InvalidInput
from zxgoi_oracle.formats.circuits import words
from zxgoi_oracle.formats.circuits.logic import Bit
from zxgoi_oracle.formats.circuits.program import Program
from zxgoi_oracle.formats.circuits.radians import Real
from zxgoi_oracle.formats.circuits.words import Value, Word
from zxgoi_oracle.formats.common import limits


class Type(NamedTuple):
    kind: Any  # that of a `Word`, or "qubit", or "duration"
    width: int | None = None
    shape: tuple[int, ...] | None = None  # of an array; empty if any shape will do


class Operand(NamedTuple):
    """Qubits by their wires, or bits by their places in the program's memory."""

    indices: Sequence[int]
    quantum: bool
    whole: bool  # a register, over which a gate is repeated


@dataclass(eq=False)
class Variable:
    type: Type
    value: Value


class Digits(NamedTuple):
    """Some bits of a variable."""

    variable: Variable
    indices: Sequence[int]
    whole: bool  # a register, as opposed to a single bit


class Span(NamedTuple):
    """`start:step:stop`, with the stop included."""

    start: int | None
    step: int
    stop: int | None

    def numbers(self, size: int | None = None) -> range:
        """With a size, these are indices: an end may be left out, or count from the top."""
        start, step, stop = self
        if not step:
            raise InvalidInput("the step of a range cannot be 0")
        if size is not None:
            first, last = (0, size - 1)[:: 1 if step > 0 else -1]
            start = first if start is None else start + size * (start < 0)
            stop = last if stop is None else stop + size * (stop < 0)
        if start is None or stop is None:
            raise InvalidInput("the range of a loop needs both its ends")
        return range(start, stop + (1 if step > 0 else -1), step)


Index = int | Span | list[int]
Thing = Value | Operand | Variable | Digits | list[Any] | None  # a list is an array


class Scope(dict[str, Any]):
    """A key that starts with a space is no name of the program's: " break" is where that goes."""

    def __init__(self, outer: Scope | None = None) -> None:
        self.outer = outer

    def find(self, name: str) -> Any:
        scope: Scope | None = self
        while scope is not None and name not in scope:
            scope = scope.outer
        return None if scope is None else scope[name]

    def define(self, name: str, thing: Thing) -> None:
        if name in self:
            raise InvalidInput(f"{name} is already declared")
        self[name] = thing


def _bits_as_value(bits: Sequence[Bit], whole: bool) -> Word:
    """A single `bit` acts as a `bool`, and differs in arithmetic from a register of one bit."""
    return words.register(bits) if whole else words.boolean(bits[0])


class Storage:
    def __init__(self, program: Program) -> None:
        self.program = program
        # What is declared in a branch exists only there, so it needs no value for the other one.
        self._born: dict[Variable | int, Bit] = {}

    def create(self, type: Type, name: str | None = None) -> Any:
        """It starts at 0. Qubits and bits with a name are wires of the diagram."""
        kind, width, shape = type
        program, count = self.program, 1 if width is None else width
        if shape:
            limits.require(math.prod(shape), limits.MAX_WIRES, "entries of an array")
            program.spend(shape[0] // 16)
            return [self.create(type._replace(shape=shape[1:] or None)) for _ in range(shape[0])]
        made: Any
        if kind in ("qubit", "bit"):
            program.require_room(count)
            names = [] if name is None else [f"{name}[{k}]" for k in range(count)]
            names = [name] if name and width is None else names
            indices = (
                program.add_qubits(names) if kind == "qubit" else program.add_bits(count, names)
            )
            made = Operand(indices, kind == "qubit", width is not None)
        else:
            made = Variable(type, words.cast(0, kind, width))
        if program.when is not True:
            self._born |= dict.fromkeys(made.indices if kind == "bit" else [made], program.when)
        return made

    def value(self, thing: Thing) -> Value:
        if isinstance(thing, int | Real | Word):
            return thing
        if isinstance(thing, Variable):
            return thing.value
        if isinstance(thing, Digits):
            digits = words.as_word(thing.variable.value).digits
            return _bits_as_value([digits[k] for k in thing.indices], thing.whole)
        if isinstance(thing, Operand) and not thing.quantum:
            self.program.spend(len(thing.indices) // 16)
            return _bits_as_value([self.program.memory[k] for k in thing.indices], thing.whole)
        what = (
            "a qubit" if isinstance(thing, Operand) else "nothing" if thing is None else "an array"
        )
        raise InvalidInput(f"a classical value is needed here, and this is {what}")

    def assign(self, target: Thing, source: Thing) -> None:
        if isinstance(target, list):
            if not isinstance(source, list) or len(source) != len(target):
                raise InvalidInput(f"an array of {len(target)} entries is needed here")
            self.program.spend(len(target) // 16)
            for part, value in zip(target, self.values(source), strict=True):
                self.assign(part, value)
        elif isinstance(target, Variable):
            value = words.cast(self.value(source), *target.type[:2])
            target.value = words.choice(self._when(target), value, target.value)
        elif isinstance(target, Digits):
            old = words.as_word(target.variable.value)
            digits = dict(enumerate(old.digits))
            digits.update(zip(target.indices, self._bits(source, target.indices), strict=True))
            self.assign(target.variable, words.register([*digits.values()], old.kind))
        elif isinstance(target, Operand) and not target.quantum:
            for place, bit in zip(target.indices, self._bits(source, target.indices), strict=True):
                self.program.store(place, bit, self._when(place))
        else:
            what = "a qubit" if isinstance(target, Operand) else "a constant"
            raise InvalidInput(f"{what} cannot be assigned to")

    def values(self, thing: Thing) -> Any:
        """A copy, which is constant."""
        return [*map(self.values, thing)] if isinstance(thing, list) else self.value(thing)

    def indexed(self, thing: Thing, indices: Sequence[Index], name: str) -> Thing:
        index, *rest = indices
        if isinstance(thing, list):
            parts = [thing[k] for k in self._chosen(range(len(thing)), index, name)]
            parts = [self.indexed(part, rest, name) for part in parts] if rest else parts
            found: Thing = parts[0] if isinstance(index, int) else parts
            return found
        if rest:
            raise InvalidInput(f"{name} takes fewer indices")
        if isinstance(thing, Operand):
            chosen = self._chosen(thing.indices, index, name)
            return Operand(chosen, thing.quantum, not isinstance(index, int))
        digits = words.as_word(self.value(thing)).digits
        chosen = self._chosen(range(len(digits)), index, name)
        if isinstance(thing, Variable):
            return Digits(thing, chosen, not isinstance(index, int))
        return _bits_as_value([digits[k] for k in chosen], not isinstance(index, int))

    def _chosen(self, items: Sequence[int], index: Index, name: str) -> Sequence[int]:
        size = len(items)
        if isinstance(index, Span):
            chosen: Sequence[int] = index.numbers(size)
            if not chosen:
                raise InvalidInput(f"the slice of {name} is empty")
            outside = [k for k in (chosen[0], chosen[-1]) if not 0 <= k < size]
        else:
            chosen = [index] if isinstance(index, int) else index
            outside = [k for k in chosen if not -size <= k < size]
        if outside:
            raise InvalidInput(f"{name}[{outside[0]}] is out of range: {name} has {size}")
        self.program.spend(len(chosen) // 16)
        return [items[k] for k in chosen]

    def _bits(self, source: Thing, places: Sequence[int]) -> Sequence[Bit]:
        value = self.value(source)
        if isinstance(value, Word) and value.kind == "bit" and value.width != len(places):
            raise InvalidInput(f"the registers differ in size: {len(places)} and {value.width}")
        self.program.spend(len(places) // 16)
        return words.as_word(words.cast(value, "bit", len(places))).digits

    def _when(self, key: Variable | int) -> Bit:
        return True if self._born.get(key) is self.program.when else self.program.when
