"""The qubits and bits of an OpenQASM program, and the operands that name them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from zxgoi_oracle.formats.common import limits
from zxgoi_oracle.formats.qasm.tokens import Tokens


class Operand(NamedTuple):
    """Qubits and bits are numbered apart, as more of either may still be declared."""

    indices: Sequence[int]
    quantum: bool
    whole: bool  # a register, over which a gate is repeated


class Registers:
    def __init__(self) -> None:
        self.qubits: list[str] = []
        self.bits: list[str] = []
        self.named: dict[str, Operand] = {}
        self._physical = False

    def declare(self, tokens: Tokens, at: int, name: str, size: int | None, quantum: bool) -> None:
        if quantum and self._physical:
            tokens.fail("declared qubits cannot be mixed with physical ones such as $0", at)
        names = self.qubits if quantum else self.bits
        self._require_room(tokens, at, 1 if size is None else size)
        start = len(names)
        names += [name] if size is None else (f"{name}[{k}]" for k in range(size))
        self.define(tokens, at, name, Operand(range(start, len(names)), quantum, size is not None))

    def define(self, tokens: Tokens, at: int, name: str, operand: Operand) -> None:
        if self.named.setdefault(name, operand) is not operand:
            tokens.fail(f"{name} is already declared", at)

    def operand(self, tokens: Tokens, quantum: bool | None) -> Operand:
        at = tokens.at
        if tokens.peek()[1:] and tokens.peek()[0] == "$" and quantum:
            return self._physical_qubit(tokens)
        name = tokens.identifier()
        if (found := self.named.get(name)) is None:
            some = ", ".join(list(self.named)[:8]) or "none"
            tokens.fail(f"the register {name} is not declared (declared: {some})", at)
        if quantum is not None and found.quantum != quantum:
            has, wanted = ("classical", "a qubit") if quantum else ("quantum", "a classical bit")
            tokens.fail(f"{name} is {has}, but {wanted} is needed", at)
        if not tokens.accept("["):
            return found
        index = tokens.integer()
        if tokens.peek() == ":":
            tokens.fail("a slice of a register is not supported")
        tokens.expect("]")
        if index >= len(found.indices):
            tokens.fail(f"{name}[{index}] is out of range: {name} has {len(found.indices)}", at)
        return Operand((found.indices[index],), found.quantum, False)

    def _physical_qubit(self, tokens: Tokens) -> Operand:
        at, digits = tokens.at, tokens.take()[1:]
        if self.qubits and not self._physical:
            tokens.fail("physical qubits cannot be mixed with declared ones", at)
        self._physical = True
        index = int(digits) if len(digits) < 20 else limits.MAX_WIRES
        self._require_room(tokens, at, index + 1 - len(self.qubits))
        self.qubits += (f"${k}" for k in range(len(self.qubits), index + 1))
        return Operand((index,), True, False)

    def _require_room(self, tokens: Tokens, at: int, more: int) -> None:
        total = len(self.qubits) + len(self.bits) + more
        tokens.within(at, limits.require, total, limits.MAX_WIRES, "qubits and bits")


def repetitions(tokens: Tokens, at: int, operands: Sequence[Operand]) -> int:
    sizes = {len(operand.indices) for operand in operands if operand.whole}
    if len(sizes) > 1:
        tokens.fail(f"the registers differ in size: {min(sizes)} and {max(sizes)}", at)
    return sizes.pop() if sizes else 1


def broadcast(operands: Sequence[Operand], times: int) -> Iterator[list[int]]:
    for k in range(times):
        yield [operand.indices[k if operand.whole else 0] for operand in operands]
