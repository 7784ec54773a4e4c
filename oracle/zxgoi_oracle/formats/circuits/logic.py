"""Classical bits as Boolean functions of the outcomes of measurements.

An outcome never changes, so a program's variables need no wires: they are worked out while it is
read, and a function gets a wire only when a gate or an output depends on it.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Literal


class Signal:
    """A bit that is not known before the circuit runs."""

    __slots__ = ("inputs", "kind", "opposite")

    def __init__(
        self, kind: Literal["outcome", "not", "and", "xor"], inputs: Sequence[Signal] = ()
    ) -> None:
        self.kind, self.inputs = kind, inputs
        self.opposite: Signal | None = None


Bit = bool | Signal
Bits = tuple[Bit, ...]  # an integer in two's complement, lowest bit first; the last is its sign


def negation(bit: Bit) -> Bit:
    if isinstance(bit, bool):
        return not bit
    if bit.opposite is None:
        bit.opposite = Signal("not", (bit,))
        bit.opposite.opposite = bit
    return bit.opposite


def all_of(*bits: Bit) -> Bit:
    signals = dict.fromkeys(bit for bit in bits if isinstance(bit, Signal))
    if False in bits or any(signal.opposite in signals for signal in signals):
        return False
    return Signal("and", tuple(signals)) if len(signals) > 1 else next(iter(signals), True)


def any_of(*bits: Bit) -> Bit:
    return negation(all_of(*map(negation, bits)))


def parity(*bits: Bit) -> Bit:
    odd, signals = False, dict[Signal, None]()
    for bit in bits:
        if isinstance(bit, bool):
            odd ^= bit
            continue
        if bit.kind == "not":
            odd, bit = not odd, bit.inputs[0]
        if bit in signals:
            del signals[bit]
        else:
            signals[bit] = None
    total: Bit = Signal("xor", tuple(signals)) if len(signals) > 1 else next(iter(signals), False)
    return negation(total) if odd else total


def choice(condition: Bit, chosen: Bit, otherwise: Bit) -> Bit:
    if isinstance(condition, bool):
        return chosen if condition else otherwise
    return parity(otherwise, all_of(condition, parity(chosen, otherwise)))


def looked_up(table: Sequence[bool], index: Sequence[Bit]) -> Bit:
    """Return the entry of a truth table. The first bit of the index is the least significant."""
    entries: list[Bit] = [*table]
    for bit in index:
        entries = [choice(bit, *pair) for pair in zip(entries[1::2], entries[::2], strict=True)]
    return entries[0]


def bits_of(number: int) -> Bits:
    size = number.bit_length() + 1
    return tuple(digit == "1" for digit in reversed(f"{number % (1 << size):0{size}b}"))


def number_of(bits: Bits) -> int | None:
    """None if a bit is not known."""
    if not all(isinstance(bit, bool) for bit in bits):
        return None
    whole = int("".join("1" if bit else "0" for bit in reversed(bits)), 2)
    return whole - (1 << len(bits)) * bool(bits[-1])


def extended(bits: Bits, size: int) -> Bits:
    return bits[:size] + bits[-1:] * (size - len(bits))


def trimmed(bits: Bits) -> Bits:
    """Return the same integer without repeated copies of its sign."""
    size = len(bits)
    while size > 1 and bits[size - 1] is bits[size - 2]:
        size -= 1
    return bits[:size]


def paired(left: Bits, right: Bits, more: int = 0) -> Iterable[tuple[Bit, Bit]]:
    size = max(len(left), len(right)) + more
    return zip(extended(left, size), extended(right, size), strict=True)


def same(left: Bits, right: Bits) -> Bit:
    return all_of(*(negation(parity(a, b)) for a, b in paired(left, right)))


def added(left: Bits, right: Bits, carry: Bit = False) -> Bits:
    total = []
    for a, b in paired(left, right, 1):
        total.append(parity(a, b, carry))
        carry = parity(all_of(a, b), all_of(carry, parity(a, b)))
    return trimmed(tuple(total))


def subtracted(left: Bits, right: Bits) -> Bits:
    return added(left, tuple(map(negation, right)), True)


def multiplied(left: Bits, right: Bits) -> Bits:
    total: Bits = (False,)
    for k, bit in enumerate(right):
        if bit is not False:
            row = (False,) * k + tuple(all_of(bit, other) for other in left)
            total = subtracted(total, row) if k == len(right) - 1 else added(total, row)
    return total
