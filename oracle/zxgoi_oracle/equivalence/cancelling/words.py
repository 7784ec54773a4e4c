"""A unitary circuit as a word: a list of gates on at most two wires, in the order of time."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial
from typing import NamedTuple

from zxgoi_oracle.equivalence.cancelling.expansion import expanded
from zxgoi_oracle.formats.circuits.gate_list import Step
from zxgoi_oracle.formats.circuits.operations import PI, ZERO, Body, Operation, Use, Wires

SWAP = Body([Operation("swap", ZERO, (0, 1))])
NOT = Body([Operation("x_phase", PI, (0,))])


class Gate(NamedTuple):
    """`body` has only operations. The gate is, or is part of, that `step` of the circuit `side`."""

    wires: Wires
    body: Body
    side: str = ""
    step: int = -1
    inverted: bool = False


_gate = partial(tuple.__new__, Gate)  # twice as fast as the constructor

Word = list[Gate]
_Expansion = list[tuple[Wires, Body]]


def word_of(steps: Iterable[tuple[int, Step]], side: str) -> Word:
    """From unconditional gates without variables, each with its index in its circuit."""
    word, writer = [], _Writer()
    for index, step in steps:
        wires, body = step.wires, step.body
        if (expansion := writer.known.get((body, 0, len(wires)))) is None:
            expansion = writer.expansion(body, 0, len(wires))
        for places, part in expansion:
            own = wires if part is body else tuple([wires[place] for place in places])
            word.append(_gate((own, part, side, index, False)))
    return word


def inverse(word: Word) -> Word:
    return [_gate((w, body, side, step, not back)) for w, body, side, step, back in reversed(word)]


def moving(sources: Sequence[int], targets: Sequence[int]) -> Word:
    """Swaps that carry wire `sources[k]` to wire `targets[k]`. Both list every wire once."""
    bound_for, word = dict(zip(sources, targets, strict=True)), []
    for wire in sources:
        while (target := bound_for[wire]) != wire:
            word.append(Gate((wire, target), SWAP))
            bound_for[wire], bound_for[target] = bound_for[target], target
    return word


class _Writer:
    """Writes each body out once, however often it is used."""

    def __init__(self) -> None:
        self.known: dict[tuple[Body, int, int], _Expansion] = {}
        self._bodies: dict[tuple[Operation, float], Body] = {}

    def expansion(self, body: Body, controls: int, width: int) -> _Expansion:
        """The first of the `width` wires are further controls."""
        if (key := (body, controls, width)) not in self.known:
            self.known[key] = self._operations(body, controls, width)
            for use in body.uses:
                self.known[key] += self._use(use, controls)
        return self.known[key]

    def _operations(self, body: Body, controls: int, width: int) -> _Expansion:
        if not body.operations:
            return []
        if width <= 2 and not (controls or body.uses):
            is_swap = body.operations[0].kind == "swap" and len(body.operations) == 1
            return [((0, 1)[:width], SWAP if is_swap else body)]
        gates = []
        for operation in expanded(body, controls, width):
            alone = Operation(operation.kind, operation.angle, (0, 1)[: len(operation.wires)])
            key = alone, 0.0 if alone.angle.exact else body.rounding
            gates.append((operation.wires, self._bodies.setdefault(key, Body([alone], (), key[1]))))
        return gates

    def _use(self, use: Use, controls: int) -> _Expansion:
        wires = (*range(controls), *(wire + controls for wire in use.wires))
        inner = self.expansion(use.body, controls + len(use.bits), len(wires))
        gates = [(tuple([wires[place] for place in places]), part) for places, part in inner]
        zeros = [((wires[controls + k],), NOT) for k, bit in enumerate(use.bits) if not bit]
        return [*zeros, *gates * use.times, *zeros]
