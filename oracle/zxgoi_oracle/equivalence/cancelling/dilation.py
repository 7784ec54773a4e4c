"""A circuit as a unitary, with ancillas before it and all its measurements after it.

A measurement that is not final copies its qubit onto a new wire, which is measured at the end
and controls what depended on the outcome. A reset swaps its qubit with a new wire.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from zxgoi.numbers.amplitude import ONE, Amplitude
from zxgoi_oracle.equivalence.cancelling.expansion import Unsupported
from zxgoi_oracle.equivalence.cancelling.words import NOT, SWAP, Word, word_of
from zxgoi_oracle.formats.circuits.gate_list import GateList, Step
from zxgoi_oracle.formats.circuits.logic import Bit, Signal
from zxgoi_oracle.formats.circuits.operations import Body, Use, Wire

_CNOT = Body(uses=[Use(NOT, (0, 1), (True,))])
_MOST_CONDITIONS = 16


@dataclass
class Dilation:
    """The map is `scalar` times the word, with the `ancillas` in |0⟩.

    `inputs` and `outputs` give the wire of each of the document's own; a bit that is never written
    is a Boolean. A wire that is no output is discarded. An ancilla has a label, by which it is
    matched with one of the other circuit.
    """

    word: Word
    width: int
    inputs: list[Wire]
    outputs: list[Wire | bool]
    ancillas: dict[tuple[str, int, int], Wire] = field(default_factory=dict)
    measured: set[Wire] = field(default_factory=set)
    scalar: Amplitude = ONE


def dilation_of(circuit: GateList, side: str) -> Dilation | None:
    """None if the circuit post-selects, computes with its outcomes, or has a very wide gate."""
    try:
        return _Deferral(circuit).dilation(side)
    except Unsupported:
        return None


class _Deferral:
    def __init__(self, circuit: GateList) -> None:
        self.circuit, self.width = circuit, len(circuit.qubits)
        self.ancillas = {("prepared", 0, k): w for k, w in enumerate(sorted(circuit.prepared))}
        self.outcomes: dict[Signal, Wire] = {}
        self._counts = Counter[tuple[str, int]]()
        self._controlled: dict[tuple[Body, tuple[bool, ...]], Body] = {}

    def dilation(self, side: str) -> Dilation:
        circuit = self.circuit
        word = word_of(self._gates(), side)
        inputs = [wire for wire in range(len(circuit.qubits)) if wire not in circuit.prepared]
        bits = [bit if isinstance(bit, bool) else self._wire(bit) for bit in circuit.results]
        measured = set(self.outcomes.values())
        return Dilation(
            word, self.width, inputs, [*circuit.outputs, *bits], self.ancillas, measured
        )

    def _gates(self) -> Iterator[tuple[int, Step]]:
        steps, last_gate = self.circuit.steps, None
        for index, step in enumerate(steps):
            if step.kind == "select":
                raise Unsupported
            if step.kind == "discard":
                continue
            if step.outcome:
                last_gate = self._last_gates() if last_gate is None else last_gate
                if step.when is True and last_gate.get(step.wires[0], -1) < index:
                    self.outcomes[step.outcome] = step.wires[0]
                    continue
                wire = self.outcomes[step.outcome] = self._new("bit", step.bit or 0)
                step = step._replace(wires=(*step.wires, wire), body=_CNOT)
            elif step.kind == "reset":
                wire = self._new("reset", step.wires[0])
                step = step._replace(wires=(*step.wires, wire), body=SWAP)
            yield index, step if step.when is True else self._with_controls(step)

    def _last_gates(self) -> dict[Wire, int]:
        return {
            wire: index
            for index, step in enumerate(self.circuit.steps)
            if step.kind == "reset" or not step.body.idle
            for wire in step.wires
        }

    def _new(self, kind: str, number: int) -> Wire:
        self._counts[kind, number] += 1
        self.ancillas[kind, number, self._counts[kind, number]] = self.width
        self.width += 1
        return self.width - 1

    def _with_controls(self, step: Step) -> Step:
        """The condition must be that some outcomes have given values."""
        wanted: dict[Wire, bool] = {}
        waiting: list[Bit] = [step.when]
        for count, bit in enumerate(waiting):
            if isinstance(bit, bool) or count > 2 * _MOST_CONDITIONS:
                raise Unsupported
            if bit.kind == "and":
                waiting += bit.inputs
                continue
            value = bit.kind != "not"
            wire = self._wire(bit if value else bit.inputs[0])
            if wanted.setdefault(wire, value) != value or wire in step.wires:
                raise Unsupported
        if (key := (step.body, tuple(wanted.values()))) not in self._controlled:
            wires = tuple(range(len(wanted) + len(step.wires)))
            self._controlled[key] = Body(uses=[Use(step.body, wires, key[1])])
        return step._replace(wires=(*wanted, *step.wires), body=self._controlled[key])

    def _wire(self, signal: Signal) -> Wire:
        if signal not in self.outcomes:
            raise Unsupported
        return self.outcomes[signal]
