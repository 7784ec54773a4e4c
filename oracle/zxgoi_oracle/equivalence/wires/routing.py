"""Guessing both orders from the two-qubit blocks of two circuits."""

from __future__ import annotations

import re
import zlib
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import chain
from typing import NamedTuple

from zxgoi.numbers.phase import Phase
from zxgoi_oracle.equivalence.cancelling.dilation import dilation_of
from zxgoi_oracle.equivalence.cancelling.recovery import recovered
from zxgoi_oracle.equivalence.cancelling.words import Word, inverse, moving
from zxgoi_oracle.equivalence.side import Side
from zxgoi_oracle.equivalence.wires.choices import Choices, Matching, Orders
from zxgoi_oracle.equivalence.wires.interactions import (
    PRODUCT,
    Interactions,
    residue,
    without_swaps,
)
from zxgoi_oracle.equivalence.wires.partners import Matcher
from zxgoi_oracle.formats.circuits.operations import Body

_WEAK = 3e-3  # compilers may drop a block that is so near to one-qubit gates
_LIKELY, _UNLIKELY = 0.75, 0.4  # shares of the meetings that both circuits have
_FEW_RIVALS, _MANY_RIVALS, _GATES = 3, 24, 20_000  # matchings of long and of short circuits
_WIDE = 200  # wires
_MOST_SIMULATED = 512  # wires, idle ones included
_CLOSE = 0.9  # of the best share; the miter decides between such matchings


class Guess(NamedTuple):
    """It is `likely` if the circuits have mostly the same blocks, and `clean` if they have all."""

    orders: Orders
    likely: bool = False
    clean: bool = False


class Circuit(NamedTuple):
    """A side as a word, with the wire of each of its inputs and outputs."""

    word: Word
    width: int
    inputs: list[int]
    outputs: dict[int, int]  # a bit that is never written has no wire
    idle: range


class Routing:
    """Two sides as circuits. Several `Choices` on the same sides may share one of these."""

    def __init__(self, a: Side, b: Side) -> None:
        self._circuits = [circuit for side in (a, b) if (circuit := _circuit(side))]
        self._width = width = max((circuit.width for circuit in self._circuits), default=0)

        @cache
        def interactions(threshold: float) -> list[Interactions]:
            return [Interactions(circuit.word, width, threshold) for circuit in self._circuits]

        self._interactions = interactions
        self.fits = False  # whether `guess` found the given order of the inputs likely

    def guess(self, choices: Choices, *, quick: bool = False) -> Guess | None:
        """The best orders. There are none unless both sides are circuits with blocks in common.

        If the given inputs are likely, a `quick` search offers only a matching that is perfect.
        """
        if len(self._circuits) < 2:
            return None
        given, rivals = self._entering(choices.given), dict[frozenset[tuple[int, int]], float]()
        for matcher in self._matchers(choices, given):
            as_given = next(matcher.matchings(given))
            self.fits |= matcher.agreement(as_given) >= _LIKELY
            most = self._most_rivals(quick) if choices.free else 0
            for matching in chain(matcher.matchings({}, most), [as_given]):
                if matcher.is_perfect(matching):
                    orders = self._orders(choices, matching, matcher.leaving(matching))
                    return Guess(orders, likely=True, clean=True)
                rivals[frozenset(matching.items())] = matcher.agreement(matching)
        if (best := max(rivals.values())) < _UNLIKELY or (quick and self.fits):
            return None
        close = [dict(pairs) for pairs, agreement in rivals.items() if agreement >= _CLOSE * best]
        miters = ((*self._miter(entering), entering) for entering in close)
        (blocks, _), leaving, entering = min(miters, key=lambda miter: miter[0])
        if blocks and (exchanged := matcher.at_the_end(entering)):
            leaving = matcher.leaving(exchanged)
        orders = self._orders(choices, entering, leaving)
        return Guess(orders, likely=not blocks or best >= _LIKELY, clean=not blocks)

    def _most_rivals(self, quick: bool) -> int:
        """A matching takes time in the number of gates, and in the square of the width."""
        if self._width > _WIDE:
            return 0 if quick and self.fits else 1
        gates = len(self._circuits[1].word) + 1
        return 1 if quick else min(max(_GATES // gates, _FEW_RIVALS), _MANY_RIVALS)

    def by_states(self, choices: Choices, near: Orders, effort: float) -> Orders | None:
        """The orders that a simulation gives. Among wires that are alike, they follow `near`."""
        if len(self._circuits) < 2 or self._width > _MOST_SIMULATED:
            return None
        from zxgoi_oracle.equivalence.wires import states  # it loads NumPy

        (a, b), known = self._circuits, self._entering(near)
        wires = range(self._width)
        left = [wire for wire in wires if wire not in known.values()]
        whole = dict(zip((wire for wire in wires if wire not in known), left, strict=True)) | known
        entering = states.entering(a.word, b.word, whole, effort) if choices.free else whole
        ancillas = set(wires) - {
            w for k, w in enumerate(a.inputs) if k not in choices.wiring.fixed_ancillas
        }
        leaving = entering and states.leaving(a.word, b.word, entering, ancillas, effort)
        return self._orders(choices, entering, leaving) if entering and leaving else None

    def _entering(self, orders: Orders) -> dict[int, int]:
        a, b = self._circuits
        return {a.inputs[k]: b.inputs[j] for k, j in enumerate(orders.inputs)}

    def _matchers(self, choices: Choices, given: Matching) -> Iterator[Matcher]:
        """One that sees all blocks, and then one that overlooks the weak ones."""
        a, b = self._circuits
        wiring = choices.wiring
        ours = {wire: k in wiring.fixed_ancillas for k, wire in enumerate(a.inputs)}
        theirs = {wire: k in wiring.declared_ancillas for k, wire in enumerate(b.inputs)}

        def reluctance(wire: int, other: int) -> tuple[bool, ...]:
            return ours.get(wire) != theirs.get(other), given.get(wire) != other

        for threshold in (0.0, _WEAK):
            left, right = self._interactions(threshold)
            sources = [{end: wire for wire, end in own.moves.items()} for own in (left, right)]
            anchors = {sources[0][w]: sources[1][v] for w, v in self._pinned(choices).items()}
            yield Matcher(left, right, range(a.idle.start, self._width), anchors, reluctance)
            meetings = (m for own in (*left.meetings, *right.meetings) for m in own)
            if all(meeting.invariant < PRODUCT - _WEAK for meeting in meetings):
                return

    def _pinned(self, choices: Choices) -> Matching:
        """The wires that end in the same classical bit."""
        a, b = (circuit.outputs for circuit in self._circuits)
        return {a[k]: b[j] for k, j in choices.pins.items() if k in a and j in b}

    def _miter(self, matching: Matching) -> tuple[tuple[int, float], Matching]:
        """How much is left of B·A†, and where it takes each wire."""
        a, b = self._circuits
        word = inverse(a.word) + moving(list(matching), list(matching.values())) + b.word
        leftover = without_swaps(word, self._width, _WEAK, commute=True)
        return residue(leftover), leftover.moves

    def _orders(self, choices: Choices, entering: Matching, leaving: Matching) -> Orders:
        """From matchings of the circuits' wires to orders of their inputs and outputs."""
        a, b = self._circuits
        input_of = {wire: j for j, wire in enumerate(b.inputs)}
        inputs = {
            k: input_of[entering[w]] for k, w in enumerate(a.inputs) if entering[w] in input_of
        }
        # A measured wire is two outputs, a qubit and a bit. If the bit is pinned, so is the qubit.
        pinned = self._pinned(choices)
        leaving = {**leaving, **pinned}
        output_of = {(wire, j in choices.bits[1]): j for j, wire in b.outputs.items()}
        ends = {k: (leaving[wire], k in choices.bits[0]) for k, wire in a.outputs.items()}
        first = sorted(ends, key=lambda k: a.outputs[k] not in pinned)
        outputs = {k: output_of.pop(ends[k]) for k in first if ends[k] in output_of}
        return choices.orders(inputs, outputs)


def _circuit(side: Side) -> Circuit | None:
    if side.circuit:
        dilation = dilation_of(side.circuit, "")
    else:
        dilation = None if side.variables else recovered(side.document.diagram, "", 0.0)
    if not dilation:
        return None
    idle = range(dilation.width, dilation.width + len(side.idle))
    top, bottom = [*dilation.inputs, *idle], [*dilation.outputs, *idle]
    ends = (bottom[output] for output in side.outputs)
    outputs = {k: wire for k, wire in enumerate(ends) if not isinstance(wire, bool)}
    word = _at_some_values(dilation.word) if side.variables else dilation.word
    return Circuit(word, idle.stop, [top[k] for k in side.inputs], outputs, idle)


def _at_some_values(word: Word) -> Word:
    """A variable's value depends only on its name, less what an exporter may change in it."""

    @cache
    def substituted(body: Body) -> Body:
        letters = {v.name: re.sub(r"[\W_]", "", v.name).encode() for v in body.variables}
        values = {
            name: Phase.of(Fraction(zlib.crc32(own), 1 << 32)) for name, own in letters.items()
        }
        operations = [op._replace(angle=op.angle.substitute(values)) for op in body.operations]
        return Body(operations, (), body.rounding) if values else body

    return [gate._replace(body=substituted(gate.body)) for gate in word]
