"""The miter of two circuits: one word that does nothing if they are equal."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from zxgoi_oracle.equivalence.cancelling.dilation import Dilation
from zxgoi_oracle.equivalence.cancelling.words import NOT, Gate, Word, inverse, moving
from zxgoi_oracle.formats.circuits.operations import Wire

Fate = Literal["kept", "measured", "discarded"]


class Ports(NamedTuple):
    """Which of a document's inputs and outputs are compared, in which order, as in a `Side`."""

    inputs: Sequence[int]
    outputs: Sequence[int]
    discarded: Sequence[int] = ()
    idle: int = 0


class Aligned(NamedTuple):
    """A word whose wire `inputs[k]`, and whose wire `outputs[k]`, answers to that of the other."""

    word: Word
    inputs: list[Wire]
    outputs: list[Wire]

    def touched(self) -> set[Wire]:
        return {wire for gate in self.word for wire in gate.wires}


@dataclass(frozen=True)
class Pair:
    """Two words on as many wires. `ancillas` count the aligned inputs, and `fates` the outputs."""

    a: Aligned
    b: Aligned
    ancillas: frozenset[int]
    fates: Sequence[Fate]

    @property
    def width(self) -> int:
        return len(self.fates)

    @property
    def measures(self) -> bool:
        return any(fate != "kept" for fate in self.fates)


@dataclass(frozen=True)
class Miter:
    """The word is compared with the identity, both with the `ancillas` in |0⟩.

    The wires in `fates` are then measured or discarded. A `faithful` miter is as far from the
    identity as the circuits are from each other; any other is at least as far.
    """

    word: Word
    width: int
    ancillas: frozenset[Wire] = frozenset()
    fates: Mapping[Wire, Fate] = field(default_factory=dict)
    faithful: bool = True


def pair_of(
    circuits: Sequence[Dilation], ports: Sequence[Ports], fixed: Sequence[int | None]
) -> Pair | None:
    """`fixed` has the bit of each input, or None. The result is None if the outputs are unlike."""
    labels = [label for label in circuits[0].ancillas if label in circuits[1].ancillas]
    width = max(circuit.width + own.idle for circuit, own in zip(circuits, ports, strict=True))
    sides, readings = [], []
    for circuit, own in zip(circuits, ports, strict=True):
        idle = range(circuit.width, circuit.width + own.idle)
        top, bottom = [*circuit.inputs, *idle], [*circuit.outputs, *idle]
        inputs = [*(top[k] for k in own.inputs), *(circuit.ancillas[label] for label in labels)]
        ones = [Gate((inputs[k],), NOT) for k, bit in enumerate(fixed) if bit]
        shown = [bottom[k] for k in own.outputs]
        hidden = [wire for k in own.discarded if not isinstance(wire := bottom[k], bool)]
        wires = [wire for wire in shown if not isinstance(wire, bool)]
        outputs = _completed([*wires, *hidden], width)
        sides.append(Aligned(ones + circuit.word, _completed(inputs, width), outputs))
        place = {wire: k for k, wire in enumerate(outputs)}
        copies = [str(wire) if isinstance(wire, bool) else place[wire] for wire in shown]
        readings.append((copies, _fates(outputs, set(wires), circuit.measured)))
    if readings[0] != readings[1]:
        return None
    ancillas = [k for k in range(width) if k >= len(fixed) or fixed[k] is not None]
    return Pair(sides[0], sides[1], frozenset(ancillas), readings[0][1])


def _completed(wires: Sequence[Wire], width: int) -> list[Wire]:
    return [*dict.fromkeys([*wires, *range(width)])]


def _fates(
    wires: Sequence[Wire], shown: Collection[Wire], measured: Collection[Wire]
) -> list[Fate]:
    return [
        "discarded" if wire not in shown else "measured" if wire in measured else "kept"
        for wire in wires
    ]


def miters(pair: Pair) -> list[Miter]:
    """The first is the nearest to the question. In a second one, more can cancel."""
    a, b = pair.a, pair.b
    idle = [_idle_ancillas(pair, side) if pair.ancillas else set() for side in (a, b)]
    if not pair.measures:  # A†·B, as the ancillas are at the inputs
        word = moving(a.inputs, b.inputs) + b.word + moving(b.outputs, a.outputs) + inverse(a.word)
        own, fewer = (frozenset(a.inputs[k] for k in s) for s in (pair.ancillas, idle[0] | idle[1]))
        found = [Miter(word, pair.width, own)]
        return found if own == fewer else [*found, Miter(word, pair.width, fewer, faithful=False)]
    # B·A†, as the measurements are at the outputs. Only an ancilla that A leaves idle is still
    # in |0⟩ there. The two circuits may change places, as a channel has no factor.
    if len(idle[1]) > len(idle[0]):
        a, b, idle = b, a, idle[::-1]
    word = inverse(a.word) + moving(a.inputs, b.inputs) + b.word + moving(b.outputs, a.outputs)
    ancillas = frozenset(a.inputs[k] for k in idle[0])
    fates = {w: fate for w, fate in zip(a.outputs, pair.fates, strict=True) if fate != "kept"}
    return [
        Miter(word, pair.width, ancillas, fates, idle[0] == pair.ancillas),
        Miter(word, pair.width, ancillas, faithful=False),
    ]


def _idle_ancillas(pair: Pair, side: Aligned) -> set[int]:
    touched = side.touched()
    return {k for k in pair.ancillas if side.inputs[k] not in touched}
