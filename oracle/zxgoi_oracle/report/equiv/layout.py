"""Which wire of A was compared with which wire of B, by their names."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from zxgoi_oracle.equivalence.side import Side
from zxgoi_oracle.equivalence.wires.wiring import Wiring


class Link(NamedTuple):
    a: str
    b: str
    ancilla: bool = False


class Layout(NamedTuple):
    inputs: list[Link]
    outputs: list[Link]
    discarded: tuple[list[str], list[str]]


def layout_of(wiring: Wiring) -> Layout | None:
    """None if the sides are compared just as they stand, or if their wires do not pair up."""
    a, b = wiring.sides
    moved = (a.inputs, a.outputs) != (b.inputs, b.outputs)
    if a.shape != b.shape or not (moved or wiring.ancillas or a.discarded or b.discarded):
        return None
    (a_in, a_out), (b_in, b_out) = _names(a), _names(b)
    inputs = enumerate(zip(a.inputs, b.inputs, strict=True))
    return Layout(
        [Link(a_in[ours], b_in[theirs], k in wiring.ancillas) for k, (ours, theirs) in inputs],
        [
            Link(a_out[ours], b_out[theirs])
            for ours, theirs in zip(a.outputs, b.outputs, strict=True)
        ],
        ([a_out[k] for k in a.discarded], [b_out[k] for k in b.discarded]),
    )


def _names(side: Side) -> tuple[Sequence[str], Sequence[str]]:
    """The names of the inputs and of the outputs. The wires that were added come last."""
    idle = ["(idle)"] * len(side.idle)
    if circuit := side.circuit:
        inputs = [name for k, name in enumerate(circuit.qubits) if k not in circuit.prepared]
        outputs = [*(circuit.qubits[k] for k in circuit.outputs), *circuit.bits]
        return inputs + idle, outputs + idle
    diagram = side.document.diagram
    return [*diagram.inputs, *idle], [*diagram.outputs, *idle]
