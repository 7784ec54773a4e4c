"""A circuit's classical bits: where they are among its outputs, and matching them by name."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from itertools import product

from zxgoi_oracle.equivalence.side import Side


def bit_places(side: Side) -> list[int]:
    """The places of the classical bits among the outputs of a side that discards nothing."""
    own = len(side.outputs) - len(side.idle)
    bits = range(own if side.document.qubits is None else side.document.qubits, own)
    return [place for place, wire in enumerate(side.outputs) if wire in bits]


def measured_outputs(side: Side) -> list[int]:
    """The document's outputs that were measured into its bits, in the order of the bits."""
    if not (circuit := side.circuit):
        return []
    output_of = {wire: output for output, wire in enumerate(circuit.outputs)}
    read = {step.outcome: step.wires[0] for step in circuit.steps if step.outcome}
    wires = (read.get(bit) for bit in circuit.results if not isinstance(bit, bool))
    return list(dict.fromkeys(output_of[wire] for wire in wires if wire in output_of))


def order_by_name(ours: Sequence[str], theirs: Sequence[str]) -> list[int] | None:
    """For each of our bits, the number of their bit of that name; None unless they have all."""
    for our_spelling, their_spelling in product(_SPELLINGS, repeat=2):
        numbers = {their_spelling(name): number for number, name in enumerate(theirs)}
        order = [numbers[name] for name in map(our_spelling, ours) if name in numbers]
        if len(set(order)) == len(ours) and len(numbers) == len(theirs):
            return order
    return None


def _indexed(name: str) -> str:
    """A single bit `c` is taken as `c[0]`."""
    return name if name.endswith("]") else f"{name}[0]"


def _without_prefix(name: str) -> str:
    """Cirq writes the measurement key `a` as the register `m_a`."""
    return _indexed(name).removeprefix("m_")


def _before_import(name: str) -> str:
    """Cirq reads the bit `a[1]` as the key `a_1`, and so writes it as `m_a_1[0]`."""
    return re.sub(r"^m_(.+)_([0-9]+)\[0\]$", r"\1[\2]", _indexed(name))


_SPELLINGS: list[Callable[[str], str]] = [_indexed, _without_prefix, _before_import]
