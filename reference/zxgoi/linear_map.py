"""The meaning of a diagram: a linear map, as its non-zero entries."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from zxgoi.diagram import Diagram, require_diagrams
from zxgoi.errors import InvalidInput, LimitReached, counted, require_type
from zxgoi.numbers.amplitude import ZERO, Amplitude
from zxgoi.tensor import Index, Shape, index_parts, separator
from zxgoi.tokens import DOWN, UP, Direction, Edge

# The bits on each wire of one side: (x,) for a pure map, (ket, bra) for a mixed one.
Basis = tuple[tuple[int, ...], ...]

# The bits that are fixed at loose ends. An input is (edge, DOWN) and an output (edge, UP).
Fixed = Mapping[tuple[Edge, Direction], tuple[int, ...]]

MAX_ENTRIES = 1 << 20

_VALUE = re.compile("x|0|[1-9][0-9]{0,8}")


@dataclass(frozen=True)
class LinearMap:
    """`entries[out, in]`, for bit strings whose first wire is leftmost.

    In a mixed map each is "ket|bra": ("0|1", "1|1") is the coefficient of |0⟩⟨1| in the image
    of |1⟩⟨1|. If an input or output was fixed, only the entries that agree with it are listed.
    A wire of another dimension has a digit; a side with one over 10 has numbers and commas.
    """

    inputs: int
    outputs: int
    entries: Mapping[tuple[str, str], Amplitude]
    mixed: bool = False
    exact: bool = True
    input_dimensions: Shape = ()
    output_dimensions: Shape = ()

    def __post_init__(self) -> None:
        for side, wires in (("input_dimensions", self.inputs), ("output_dimensions", self.outputs)):
            object.__setattr__(self, side, getattr(self, side) or (2,) * wires)

    @staticmethod
    def of(
        diagram: Diagram, entries: Mapping[tuple[Basis, Basis], Amplitude], mixed: bool, exact: bool
    ) -> LinearMap:
        """The map of a diagram, from the bits on its outputs and inputs for each entry."""
        top, bottom = diagram.shape(diagram.inputs), diagram.shape(diagram.outputs)
        rows = sorted((_halves(o, mixed), _halves(i, mixed), v) for (o, i), v in entries.items())
        below, above = separator(bottom), separator(top)
        named = {(_text(out, below), _text(into, above)): value for out, into, value in rows}
        return LinearMap(len(top), len(bottom), named, mixed, exact, top, bottom)

    @property
    def on_qubits(self) -> bool:
        return {*self.input_dimensions, *self.output_dimensions} <= {2}

    def __getitem__(self, out_in: tuple[str, str]) -> Amplitude:
        return self.entries.get(out_in, ZERO)


def _halves(basis: Basis, mixed: bool) -> list[Index]:
    """The index of one side; in a mixed map its ket and its bra."""
    return list(zip(*basis, strict=True)) or [()] * (1 + mixed)


def _text(halves: list[Index], between: str) -> str:
    return "|".join([between.join([str(value) for value in half]) for half in halves])


def parse_basis(text: str, wires: Shape | int, mixed: bool, side: str) -> Basis:
    """Read "011", or for a mixed map also "011|001". There "011" is short for "011|011".

    `wires` has their dimensions, or counts qubits. An x leaves a wire open: it then has no bits.
    """
    require_type(text, str, f'the {side} is text, such as "01"')
    shape = (2,) * wires if isinstance(wires, int) else wires
    halves = [index_parts(half, shape) for half in text.split("|")]
    noun = "bit" if set(shape) <= {2} else "value"
    if len(halves) > 1 + mixed or not all(_VALUE.fullmatch(v) for half in halves for v in half):
        form = "0s and 1s" if noun == "bit" else "one digit for each wire"
        form = "numbers with commas between them" if separator(shape) else form
        form += ", or two such joined by |" * mixed
        raise InvalidInput(f"the {side} {text!r} must be {form}; an x leaves a wire open")
    for half in halves:
        if len(half) != len(shape):
            raise InvalidInput(
                f"the {side} {text!r} has {counted(len(half), noun)}, "
                f"but the diagram has {counted(len(shape), side)}"
            )
    if mixed and len(halves) == 1:
        halves *= 2
    columns = list(zip(*halves, strict=True))
    if any(bits.count("x") not in (0, len(bits)) for bits in columns):
        raise InvalidInput(f"the {side} {text!r} must have each x in both its ket and its bra")
    return tuple(() if "x" in bits else tuple(map(int, bits)) for bits in columns)


def fix(diagram: Diagram, input: str | None, output: str | None, *, mixed: bool = False) -> Fixed:
    """The loose ends that two bit strings fix: all but those with an x."""
    require_diagrams(diagram)
    mixed |= diagram.has_ground
    return {
        **fix_side(diagram, diagram.inputs, DOWN, input, mixed),
        **fix_side(diagram, diagram.outputs, UP, output, mixed),
    }


def fix_side(
    diagram: Diagram, edges: Sequence[Edge], direction: Direction, text: str | None, mixed: bool
) -> Fixed:
    if text is None:
        return {}
    side = "input" if direction is DOWN else "output"
    basis = dict(zip(edges, parse_basis(text, diagram.shape(edges), mixed, side), strict=True))
    where = f"the {side} {text!r}"
    for edge, bits in basis.items():
        diagram.require_values(edge, bits, where)
    return {(edge, direction): bits for edge, bits in basis.items() if bits}


def require_room(entries: int) -> None:
    if entries > MAX_ENTRIES:
        raise LimitReached(
            f"the map has 2^{entries.bit_length() - 1} non-zero entries or more; "
            "fixing --input or --output would help"
        )
