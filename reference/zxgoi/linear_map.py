"""The meaning of a diagram: a linear map, as its non-zero entries."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput, LimitReached, counted
from zxgoi.numbers.amplitude import ZERO, Amplitude
from zxgoi.tokens import DOWN, UP, Direction, Edge

# The bits on each wire of one side: (x,) for a pure map, (ket, bra) for a mixed one.
Basis = tuple[tuple[int, ...], ...]

# The bits that are fixed at loose ends. An input is (edge, DOWN) and an output (edge, UP).
Fixed = Mapping[tuple[Edge, Direction], tuple[int, ...]]

MAX_ENTRIES = 1 << 20


@dataclass(frozen=True)
class LinearMap:
    """`entries[out, in]`, for bit strings whose first wire is leftmost.

    In a mixed map each is "ket|bra": ("0|1", "1|1") is the coefficient of |0⟩⟨1| in the image
    of |1⟩⟨1|. If an input or output was fixed, only the entries that agree with it are listed.
    """

    inputs: int
    outputs: int
    entries: Mapping[tuple[str, str], Amplitude]
    mixed: bool = False
    exact: bool = True

    def __getitem__(self, out_in: tuple[str, str]) -> Amplitude:
        return self.entries.get(out_in, ZERO)


def basis_text(basis: Iterable[tuple[int, ...]], mixed: bool) -> str:
    wires = list(basis)
    return "|".join("".join(str(bits[k]) for bits in wires) for k in range(1 + mixed))


def parse_basis(text: str, wires: int, mixed: bool, side: str) -> Basis:
    """Read "011", or for a mixed map also "011|001". There "011" is short for "011|011".

    An x leaves a wire open, which then has no bits.
    """
    halves = text.split("|")
    if len(halves) > 1 + mixed or any(set(half) - {"0", "1", "x"} for half in halves):
        form = "0s and 1s, or two such joined by |" if mixed else "0s and 1s"
        raise InvalidInput(f"the {side} {text!r} must be {form}; an x leaves a wire open")
    for half in halves:
        if len(half) != wires:
            raise InvalidInput(
                f"the {side} {text!r} has {counted(len(half), 'bit')}, "
                f"but the diagram has {counted(wires, side)}"
            )
    if mixed and len(halves) == 1:
        halves *= 2
    columns = list(zip(*halves, strict=True))
    if any(bits.count("x") not in (0, len(bits)) for bits in columns):
        raise InvalidInput(f"the {side} {text!r} must have each x in both its ket and its bra")
    return tuple(() if "x" in bits else tuple(map(int, bits)) for bits in columns)


def fix(diagram: Diagram, input: str | None, output: str | None, *, mixed: bool = False) -> Fixed:
    """The loose ends that two bit strings fix: all but those with an x."""
    fixed = {}
    for text, edges, side, direction in (
        (input, diagram.inputs, "input", DOWN),
        (output, diagram.outputs, "output", UP),
    ):
        if text is not None:
            basis = parse_basis(text, len(edges), mixed or diagram.has_ground, side)
            fixed.update({(edge, direction): bits for edge, bits in zip(edges, basis, strict=True)})
    return {end: bits for end, bits in fixed.items() if bits}


def require_room(entries: int) -> None:
    if entries > MAX_ENTRIES:
        raise LimitReached(
            f"the map has 2^{entries.bit_length() - 1} non-zero entries or more; "
            "fixing --input or --output would help"
        )
