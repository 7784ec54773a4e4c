"""Bringing two documents onto the same wires: layouts, ancillas, orders, and what is discarded."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from operator import index

from zxgoi.errors import InvalidInput, counted
from zxgoi.linear_map import parse_basis
from zxgoi.tensor import index_text
from zxgoi_oracle.equivalence.side import Side
from zxgoi_oracle.formats.common.document import Document

Wires = str | Iterable[int]  # numbers, or the text of an option


def wire_numbers(wires: Wires | None, option: str) -> list[int]:
    try:
        if isinstance(wires, str):
            numbers = [int(part) for part in wires.split(",")] if wires.strip() else []
        else:
            numbers = [] if wires is None else list(map(index, wires))
    except (TypeError, ValueError):
        numbers = [-1]
    if min(numbers, default=0) < 0:
        raise InvalidInput(f"{option} takes wires' numbers from 0, such as 2,0,1, not {wires!r}")
    if len(set(numbers)) < len(numbers):
        twice = next(wire for wire in numbers if numbers.count(wire) > 1)
        raise InvalidInput(f"{option} lists wire {twice} twice")
    return numbers


def listed(wires: Iterable[int]) -> str:
    return ",".join(map(str, wires))


class Wiring:
    """The `sides` A and B, which are compared wire for wire with the `ancillas` of both at 0.

    The options count the wires of A, after its layout and with its added ancillas.
    """

    def __init__(
        self,
        documents: Sequence[Document],
        ancillas: Wires | None = None,
        discard: Wires | None = None,
        measured: bool = False,
        permute_inputs: Wires | None = None,
        permute_outputs: Wires | None = None,
    ) -> None:
        self.notes: list[str] = []
        self.ancillas = set(wire_numbers(ancillas, "--ancillas"))
        input_order = wire_numbers(permute_inputs, "--permute-inputs")
        output_order = wire_numbers(permute_outputs, "--permute-outputs")
        a = self._as_meant("A", documents[0], [])
        b = self._as_meant("B", documents[1], input_order)
        fewest = min(len(a.inputs), len(b.inputs)), min(len(a.outputs), len(b.outputs))
        a, b = self._widened(a, b, input_order)
        b = replace(
            b,
            inputs=self._permuted(b.inputs, input_order, "input", fewest[0]),
            outputs=self._permuted(b.outputs, output_order, "output", fewest[1]),
        )
        self._output_order = _completed(output_order, len(b.outputs))
        self._before_discarding = a, b
        self.sides = self._discarding(a, b, wire_numbers(discard, "--discard"), measured)

    def _as_meant(self, name: str, document: Document, order: list[int]) -> Side:
        """A side that follows the layout and the ancillas which its document declares."""
        side, ancillas = Side.of(document), list(document.ancillas)
        if ancillas:
            self.notes.append(f"The file of {name} declares ancillas: {listed(ancillas)}.")
        if layout := document.layout:
            outputs = layout.outputs + side.outputs[len(layout.outputs) :]
            side = replace(side, inputs=layout.inputs, outputs=outputs)
            added = range(layout.logical, len(layout.inputs))
            ancillas = [*map(layout.inputs.index, ancillas), *added]
            self.notes.append(
                f"The layout of {name} is followed: its wires enter by {listed(layout.inputs)} "
                f"and leave by {listed(layout.outputs)}."
            )
        self.ancillas.update(map(_completed(order, len(side.inputs)).index, ancillas))
        return side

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
        lacking, in_b = ancillas[::-1][: width - len(narrow.inputs)], _completed(order, width)
        places = [(in_b[wire], wire) if b_is_narrow else (wire, in_b[wire]) for wire in lacking]
        for place, in_wide in sorted(places):
            narrow = _with_idle_wire(narrow, place, wide.shape[0][min(in_wide, width - 1)])
        if ancillas:
            self.notes.append(f"These inputs start in |0⟩: {listed(ancillas)}.")
        if lacking:
            self.notes[-1] += (
                f" {'B' if b_is_narrow else 'A'} gets {listed(sorted(lacking))}, idle."
            )
        return (wide, narrow) if b_is_narrow else (narrow, wide)

    def _permuted(
        self, wires: tuple[int, ...], order: list[int], end: str, fewest: int
    ) -> tuple[int, ...]:
        if not order:
            return wires
        if max(order) >= len(wires) or len(order) < fewest:
            raise InvalidInput(
                f"--permute-{end}s {listed(order)}: B has {counted(len(wires), end)}, "
                "and the order lists each once, counting from 0"
            )
        self.notes.append(f"The {end}s of A are, in order, the {end}s {listed(order)} of B.")
        return tuple(wires[k] for k in _completed(order, len(wires)))

    def _discarding(self, a: Side, b: Side, wires: list[int], measured: bool) -> tuple[Side, Side]:
        if max(wires, default=-1) >= (width := max(len(a.outputs), len(b.outputs))):
            raise InvalidInput(
                f"--discard: there is no output {max(wires)}; "
                f"the wider side has {counted(width, 'output')}, counted from 0"
            )

        def discarding(name: str, side: Side) -> Side:
            bits = _classical_bits(side)
            if measured and not bits:
                raise InvalidInput(
                    f"--measured: {name} has no classical bits, as it is no circuit that "
                    "measures; --discard names outputs by number"
                )
            kept = [wire for k, wire in enumerate(side.outputs) if k not in wires]
            kept = [wire for wire in kept if wire in bits or not measured]
            discarded = tuple(wire for wire in side.outputs if wire not in kept)
            return replace(side, outputs=tuple(kept), discarded=discarded)

        sides = discarding("A", a), discarding("B", b)
        if measured:
            self.notes.append("Every qubit is discarded, and the classical bits are compared.")
        if wires:
            self.notes.append(f"These outputs are discarded: {listed(sorted(wires))}.")
        return sides

    def whole_order(self, order: list[int]) -> list[int]:
        """From an order of the outputs that B keeps to the one that `--permute-outputs` takes."""
        in_a, in_b = (
            [before.outputs.index(wire) for wire in side.outputs]
            for before, side in zip(self._before_discarding, self.sides, strict=True)
        )
        moved = dict(zip(in_a, (in_b[k] for k in order), strict=True))
        others = iter(sorted(set(range(len(self._output_order))) - set(moved.values())))
        count = max(len(self._output_order), max(moved, default=0) + 1)
        wires = (moved[k] if k in moved else next(others, None) for k in range(count))
        return [self._output_order[wire] for wire in wires if wire is not None]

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


def _with_idle_wire(side: Side, place: int, dimension: int) -> Side:
    """Add a wire at this place among the inputs, and among the outputs that are qubits."""
    inputs, outputs = list(side.inputs), list(side.outputs)
    qubits = len(outputs) - len(_classical_bits(side))
    inputs.insert(place, len(inputs))
    outputs.insert(min(place, qubits), len(outputs))
    return replace(side, inputs=tuple(inputs), outputs=tuple(outputs), idle=(*side.idle, dimension))


def _classical_bits(side: Side) -> range:
    """Which of its document's outputs are classical bits, for a side that discards nothing."""
    own = len(side.outputs) - len(side.idle)
    return range(own if side.document.qubits is None else side.document.qubits, own)


def _completed(order: list[int], width: int) -> list[int]:
    return order + sorted(set(range(width)) - set(order))
