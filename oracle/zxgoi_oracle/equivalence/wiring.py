"""Bringing two diagrams onto the same wires: layouts, ancillas, orders, and what is discarded."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from operator import index

from zxgoi.diagram import Diagram, FreshNames
from zxgoi.errors import InvalidInput, counted
from zxgoi.generators import ground
from zxgoi.linear_map import parse_basis
from zxgoi.tensor import index_text
from zxgoi.tokens import Edge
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


@dataclass
class _Side:
    name: str
    diagram: Diagram
    inputs: list[Edge]
    outputs: list[Edge]
    bits: set[Edge] | None  # the outputs that are classical bits, if it is a circuit
    dimensions: dict[Edge, int]
    grounded: list[Edge] = field(default_factory=list)

    def add_idle(self, wire: int, dimension: int) -> None:
        edge = FreshNames([*self.diagram.edges, *self.inputs])(f"ancilla{wire}")
        self.inputs.insert(wire, edge)
        self.outputs.insert(min(wire, len(self.outputs) - len(self.bits or ())), edge)
        self.dimensions[edge] = dimension

    def finished(self) -> Diagram:
        d = self.diagram
        if (tuple(self.inputs), tuple(self.outputs)) == (d.inputs, d.outputs):
            return d
        generators = (*d.generators, *map(ground, self.grounded))
        wires = {"inputs": self.inputs, "outputs": self.outputs, "dimensions": self.dimensions}
        return replace(d, generators=generators, **wires)  # type: ignore[arg-type]


class Wiring:
    """`a` and `b` are compared wire for wire, with the `ancillas` of both at 0.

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
        order = wire_numbers(permute_inputs, "--permute-inputs")
        a, b = self._sides = [
            self._as_meant(n, d, order) for n, d in zip("AB", documents, strict=True)
        ]
        self._widen(order)
        b.inputs = self._permuted(b.inputs, order, "input")
        order = wire_numbers(permute_outputs, "--permute-outputs")
        b.outputs = self._permuted(b.outputs, order, "output")
        self._order = _completed(order, len(b.outputs))
        self.outputs = max(len(a.outputs), len(b.outputs))
        self._kept: dict[str, list[int]] = {}
        self._discard(wire_numbers(discard, "--discard"), measured)
        self.a, self.b = a.finished(), b.finished()

    def _as_meant(self, name: str, document: Document, order: list[int]) -> _Side:
        d, qubits = document.diagram, document.qubits
        bits = None if qubits is None else set(d.outputs[qubits:])
        side = _Side(name, d, list(d.inputs), list(d.outputs), bits, dict(d.dimensions))
        own = list(document.ancillas)
        if own:
            self.notes.append(f"The file of {name} declares ancillas: {listed(own)}.")
        if layout := document.layout:
            side.inputs = [d.inputs[wire] for wire in layout.inputs]
            side.outputs[: len(layout.outputs)] = (d.outputs[wire] for wire in layout.outputs)
            own = [*map(layout.inputs.index, own), *range(layout.logical, len(layout.inputs))]
            self.notes.append(
                f"The layout of {name} is followed: its wires enter by {listed(layout.inputs)} "
                f"and leave by {listed(layout.outputs)}."
            )
        moved = _completed(order, len(d.inputs)) if name == "B" else None
        self.ancillas.update(moved.index(wire) if moved else wire for wire in own)
        return side

    def _widen(self, order: list[int]) -> None:
        """A side that is short by some wires lacks the last so many ancillas."""
        narrow, wide = sorted(self._sides, key=lambda side: len(side.inputs))
        width, ancillas = len(wide.inputs), sorted(self.ancillas)
        if ancillas and ancillas[-1] >= width:
            raise InvalidInput(
                f"--ancillas: there is no input {ancillas[-1]}; "
                f"{wide.name} has {counted(width, 'input')}, counted from 0"
            )
        lacking, moved = ancillas[::-1][: width - len(narrow.inputs)], _completed(order, width)
        pairs = [
            (wire, moved[wire]) if narrow.name == "A" else (moved[wire], wire) for wire in lacking
        ]
        for wire, twin in sorted(pairs):
            narrow.add_idle(wire, wide.diagram.dimension(wide.inputs[min(twin, width - 1)]))
        if ancillas:
            self.notes.append(f"These inputs start in |0⟩: {listed(ancillas)}.")
        if lacking:
            self.notes[-1] += f" {narrow.name} gets {listed(sorted(lacking))}, idle."

    def _permuted(self, edges: list[Edge], order: list[int], side: str) -> list[Edge]:
        if not order:
            return edges
        least = min(len(getattr(s.diagram, f"{side}s")) for s in self._sides)
        if max(order) >= len(edges) or len(order) < least:
            raise InvalidInput(
                f"--permute-{side}s {listed(order)}: B has {counted(len(edges), side)}, "
                "and the order lists each once, counting from 0"
            )
        self.notes.append(f"The {side}s of A are, in order, the {side}s {listed(order)} of B.")
        return [edges[wire] for wire in _completed(order, len(edges))]

    def _discard(self, wires: list[int], measured: bool) -> None:
        if max(wires, default=-1) >= self.outputs:
            raise InvalidInput(
                f"--discard: there is no output {max(wires)}; "
                f"the wider side has {counted(self.outputs, 'output')}, counted from 0"
            )
        for side in self._sides:
            if measured and not side.bits:
                raise InvalidInput(
                    f"--measured: {side.name} has no classical bits, as it is no circuit that "
                    "measures; --discard names outputs by number"
                )
            self._kept[side.name] = kept = [
                wire
                for wire, edge in enumerate(side.outputs)
                if wire not in wires and (not measured or edge in (side.bits or ()))
            ]
            outputs = [side.outputs[wire] for wire in kept]
            side.grounded, side.outputs = [e for e in side.outputs if e not in outputs], outputs
        if measured:
            self.notes.append("Every qubit is discarded, and the classical bits are compared.")
        if wires:
            self.notes.append(f"These outputs are discarded: {listed(sorted(wires))}.")

    def whole_order(self, order: list[int]) -> list[int]:
        """From an order of the outputs of `b` to the one that `--permute-outputs` would take."""
        moved = dict(zip(self._kept["A"], (self._kept["B"][wire] for wire in order), strict=True))
        others = iter(sorted(set(range(len(self._order))) - set(moved.values())))
        count = max(len(self._order), max(moved, default=0) + 1)
        wires = (moved[k] if k in moved else next(others, None) for k in range(count))
        return [self._order[wire] for wire in wires if wire is not None]

    def input(self, text: str | None, mixed: bool) -> str | None:
        """The input that is given, with 0 at the ancillas."""
        shape = self.a.shape(self.a.inputs)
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


def _completed(order: list[int], width: int) -> list[int]:
    return order + sorted(set(range(width)) - set(order))
