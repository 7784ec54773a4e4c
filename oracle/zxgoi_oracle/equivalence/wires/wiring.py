"""Bringing two documents onto the same wires: layouts, ancillas, orders, and what is discarded."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from zxgoi.errors import InvalidInput, counted
from zxgoi.linear_map import parse_basis
from zxgoi.tensor import index_text
from zxgoi_oracle.equivalence.side import Side
from zxgoi_oracle.equivalence.wires.bits import bit_places, measured_outputs, order_by_name
from zxgoi_oracle.equivalence.wires.lists import Wires, completed, listed, wire_numbers
from zxgoi_oracle.formats.common.document import Document


class Wiring:
    """The `sides` A and B, which are compared wire for wire with the `ancillas` of both at 0.

    The options count the wires of A, after its layout and with its added ancillas. With `padded`,
    the further wires of the wider side are ancillas too.

    The orders number the wires of the `unordered` sides, which discard nothing. Ancillas and
    discards are of two kinds: the `fixed_` ones stay at their places in A whatever the orders
    are, and the `declared_` ones are wires of B, and move with them.
    """

    def __init__(
        self,
        documents: Sequence[Document],
        ancillas: Wires | None = None,
        discard: Wires | None = None,
        measured: bool = False,
        permute_inputs: Wires | None = None,
        permute_outputs: Wires | None = None,
        padded: bool = False,
    ) -> None:
        self.notes: list[str] = []
        self.measured = measured
        input_order = wire_numbers(permute_inputs, "--permute-inputs")
        output_order = wire_numbers(permute_outputs, "--permute-outputs")
        a, b = self._as_meant("A", documents[0]), self._as_meant("B", documents[1])
        a, b = self._by_measurements("A", a, b), self._by_measurements("B", b, a)
        self._find_ancillas(a, b, wire_numbers(ancillas, "--ancillas"), input_order, padded)
        fewest_inputs = min(len(a.inputs), len(b.inputs))
        fewest_outputs = min(len(side.outputs) - len(bit_places(side)) for side in (a, b))
        a, b = self.unordered = self._widened(a, b, input_order)
        self.input_order = self._order(input_order, "input", len(b.inputs), fewest_inputs)
        self.output_order = self._order(output_order, "output", len(b.outputs), fewest_outputs)
        self._match_bits(a, b, output_order)
        self._find_discards(a, b, wire_numbers(discard, "--discard"))
        inputs = tuple(b.inputs[wire] for wire in self.input_order)
        b = replace(b, inputs=inputs, outputs=tuple(b.outputs[wire] for wire in self.output_order))
        self.sides = self._discarding("A", a), self._discarding("B", b)

    def _as_meant(self, name: str, document: Document) -> Side:
        """A side that follows the layout of its document."""
        side = Side.of(document)
        if document.ancillas:
            self.notes.append(f"The file of {name} declares ancillas: {listed(document.ancillas)}.")
        if document.discards:
            garbage = listed(document.discards)
            self.notes.append(f"The file of {name} declares garbage outputs: {garbage}.")
        if not (layout := document.layout):
            return side
        source = ", from its comments // i and // o," * layout.from_comments
        self.notes.append(
            f"The layout of {name}{source} is followed: its wires enter by "
            f"{listed(layout.inputs)} and leave by {listed(layout.outputs)}."
        )
        outputs = layout.outputs + side.outputs[len(layout.outputs) :]
        return replace(side, inputs=layout.inputs, outputs=outputs)

    def _by_measurements(self, name: str, side: Side, other: Side) -> Side:
        """MQT numbers a measured qubit by its bit. If the other file does so, this one follows."""
        if side.document.layout or not _has_comments(other):
            return side
        ours, theirs = measured_outputs(side), measured_outputs(other)
        outputs = tuple(completed(ours, len(side.outputs)))
        follows_bits = list(other.outputs[: len(ours)]) == theirs
        if not follows_bits or outputs == side.outputs:
            return side
        self.notes.append(
            f"As in those comments, the measured qubits of {name} leave in the order of their "
            f"bits: {listed(ours)}."
        )
        return replace(side, outputs=outputs)

    def _find_ancillas(
        self, a: Side, b: Side, given: list[int], order: list[int], padded: bool
    ) -> None:
        self.fixed_ancillas, self.declared_ancillas = {*given, *_ancillas(a)}, _ancillas(b)
        narrow, wide = sorted((a, b), key=lambda side: len(side.inputs))
        further = range(len(narrow.inputs), len(wide.inputs))
        # MQT's comments do not say which wires are ancillas. Its own checker takes the last ones.
        unsaid = len(self.fixed_ancillas | self.declared_ancillas) < len(further)
        if padded or (_has_comments(wide) and unsaid):
            (self.fixed_ancillas if narrow is a else self.declared_ancillas).update(further)
        order = completed(order, further.stop)
        self.ancillas = self.fixed_ancillas | set(map(order.index, self.declared_ancillas))

    def _widened(self, a: Side, b: Side, order: list[int]) -> tuple[Side, Side]:
        """If one side has fewer inputs, it gets an idle wire for each of the last ancillas."""
        b_is_narrow = len(b.inputs) < len(a.inputs)
        narrow, wide = (b, a) if b_is_narrow else (a, b)
        width, ancillas = len(wide.inputs), sorted(self.ancillas)
        if ancillas and ancillas[-1] >= width:
            raise InvalidInput(
                f"--ancillas: there is no input {ancillas[-1]}; "
                f"{'A' if b_is_narrow else 'B'} has {counted(width, 'input')}, counted from 0"
            )
        lacking, in_b = ancillas[::-1][: width - len(narrow.inputs)], completed(order, width)
        places = [(in_b[wire], wire) if b_is_narrow else (wire, in_b[wire]) for wire in lacking]
        for place, in_wide in sorted(places):
            narrow = _with_idle_wire(narrow, place, wide.shape[0][min(in_wide, width - 1)])
        if ancillas:
            self.notes.append(f"These inputs start in |0⟩: {listed(ancillas)}.")
        if lacking:
            name, wires = "B" if b_is_narrow else "A", listed(sorted(lacking))
            noun, idle = ("wires", "idle ones") if lacking[1:] else ("wire", "an idle one")
            self.notes[-1] += f" {name} lacks {noun} {wires}, so it gets {idle}."
        return (wide, narrow) if b_is_narrow else (narrow, wide)

    def _order(self, order: list[int], end: str, width: int, fewest: int) -> list[int]:
        """The whole order. The one that is given may leave out ancillas and classical bits."""
        if order and (max(order) >= width or len(order) < fewest):
            raise InvalidInput(
                f"--permute-{end}s {listed(order)}: B has {counted(width, end)}, "
                "and the order lists each once, counting from 0"
            )
        if order:
            self.notes.append(f"The {end}s of A are, in order, the {end}s {listed(order)} of B.")
        return completed(order, width)

    def _match_bits(self, a: Side, b: Side, given: list[int]) -> None:
        """Order B's classical bits by their names, unless the order that is given lists some."""
        places, ours, theirs = bit_places(b), a.document.bits, b.document.bits
        if len(theirs) != len(places) or not set(places).isdisjoint(given):
            return
        order = order_by_name(ours, theirs)
        if not order or order == list(range(len(order))):
            return
        moved = dict(zip(places, (places[k] for k in completed(order, len(places))), strict=True))
        self.output_order = [moved.get(wire, wire) for wire in self.output_order]
        first = next(k for k, number in enumerate(order) if number != k)
        self.notes.append(
            f"The classical bits are matched by name: {ours[first]} of A is "
            f"{theirs[order[first]]} of B, and so on."
        )

    def _find_discards(self, a: Side, b: Side, given: list[int]) -> None:
        if max(given, default=-1) >= (width := max(len(a.outputs), len(b.outputs))):
            raise InvalidInput(
                f"--discard: there is no output {max(given)}; "
                f"the wider side has {counted(width, 'output')}, counted from 0"
            )
        self.fixed_discards = {*given, *map(a.outputs.index, a.document.discards)}
        self.declared_discards = set(map(b.outputs.index, b.document.discards))
        moved = map(self.output_order.index, self.declared_discards)
        self.discards = self.fixed_discards.union(moved)
        if self.measured:
            self.notes.append("Every qubit is discarded, and the classical bits are compared.")
        if self.discards:
            self.notes.append(f"These outputs are discarded: {listed(sorted(self.discards))}.")

    def _discarding(self, name: str, side: Side) -> Side:
        places = bit_places(side) if self.measured else range(len(side.outputs))
        if self.measured and not places:
            raise InvalidInput(
                f"--measured: {name} has no classical bits, as it is no circuit that "
                "measures; --discard names outputs by number"
            )
        kept = dict.fromkeys(side.outputs[k] for k in places if k not in self.discards)
        discarded = tuple(wire for wire in side.outputs if wire not in kept)
        return replace(side, outputs=tuple(kept), discarded=discarded)

    def input(self, text: str | None, mixed: bool) -> str | None:
        """The input that is given, with 0 at the ancillas."""
        shape = self.sides[0].shape[0]
        if not self.ancillas:
            return text
        basis = list(
            ((),) * len(shape) if text is None else parse_basis(text, shape, mixed, "input")
        )
        for wire in self.ancillas:
            if any(basis[wire]):
                raise InvalidInput(f"the input {text!r} must have 0 or x at the ancilla {wire}")
            basis[wire] = (0, 0)
        halves = ([bits[k] if bits else "x" for bits in basis] for k in range(1 + mixed))
        return "|".join(index_text(half, shape) for half in halves)


def _has_comments(side: Side) -> bool:
    return bool(side.document.layout and side.document.layout.from_comments)


def _ancillas(side: Side) -> set[int]:
    """The places of the inputs that the file declares as ancillas, or that its layout added."""
    layout = side.document.layout
    added = range(layout.logical, len(layout.inputs)) if layout else ()
    return {*map(side.inputs.index, side.document.ancillas), *added}


def _with_idle_wire(side: Side, place: int, dimension: int) -> Side:
    """Add a wire at this place among the inputs, and among the outputs that are qubits."""
    inputs, outputs = list(side.inputs), list(side.outputs)
    qubits = len(outputs) - len(bit_places(side))
    inputs.insert(place, len(inputs))
    outputs.insert(min(place, qubits), len(outputs))
    return replace(side, inputs=tuple(inputs), outputs=tuple(outputs), idle=(*side.idle, dimension))
