"""The generators of ZX-diagrams."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction
from itertools import product
from typing import Any

from zxgoi.errors import InvalidInput, counted, require_type, unexpected
from zxgoi.notation import parse_amplitude, parse_phase
from zxgoi.numbers.amplitude import Amplitude
from zxgoi.numbers.phase import Phase
from zxgoi.tensor import Tensor, as_dimension
from zxgoi.tokens import Edge, edge_text

PhaseLike = Phase | Fraction | int | str
Matrix = Any  # a list of rows, or an array


class Kind(StrEnum):
    Z = "Z"
    X = "X"
    H = "H"
    CUP = "cup"
    CAP = "cap"
    GROUND = "ground"
    BOX = "box"


SPIDERS = (Kind.Z, Kind.X)
ARITY = {Kind.H: (1, 1), Kind.CUP: (2, 0), Kind.CAP: (0, 2), Kind.GROUND: (1, 0)}


@dataclass(frozen=True, repr=False)
class Generator:
    """A node with its edges: `inputs` are above it and `outputs` below it.

    `name` and `position` (x to the right, y downwards) serve only messages and pictures.
    """

    kind: Kind
    inputs: tuple[Edge, ...]
    outputs: tuple[Edge, ...]
    phase: Phase = field(default_factory=Phase)
    tensor: Tensor | None = None
    name: str | None = field(default=None, compare=False)
    position: tuple[float, float] | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        if not isinstance(self.kind, Kind):
            if self.kind not in list(Kind):
                raise unexpected(self.kind, f"a generator's kind is one of {', '.join(Kind)}")
            object.__setattr__(self, "kind", Kind(self.kind))
        object.__setattr__(self, "inputs", as_edges(self.inputs))
        object.__setattr__(self, "outputs", as_edges(self.outputs))
        object.__setattr__(self, "phase", as_phase(self.phase).reduced())
        if self.tensor is not None:
            require_type(self.tensor, Tensor, "use box for a matrix: Generator takes a Tensor")
        arity = (len(self.inputs), len(self.outputs))
        if ARITY.get(self.kind, arity) != arity:
            wanted = "{} in and {} out".format(*ARITY[self.kind])
            raise InvalidInput(f"generator {self}: {self.kind} takes {wanted}")
        if self.phase and self.kind not in SPIDERS:
            raise InvalidInput(f"generator {self}: only a spider has a phase")
        if (self.tensor is not None) != (self.kind is Kind.BOX):
            raise InvalidInput(f"generator {self}: a box, and only a box, has a tensor")
        if self.tensor is not None and self.tensor.legs != sum(arity):
            raise InvalidInput(f"generator {self}: its tensor has {self.tensor.legs} legs")

    @property
    def legs(self) -> tuple[Edge, ...]:
        """The inputs, then the outputs."""
        return self.inputs + self.outputs

    def __repr__(self) -> str:
        def listed(edges: tuple[Edge, ...]) -> str:
            more = [f"… {len(edges) - 6} more"] if len(edges) > 8 else []
            return ", ".join([*map(edge_text, edges[:6] if more else edges), *more])

        wiring = f"{listed(self.inputs)} → {listed(self.outputs)}".strip()
        label = self.tensor or self.phase
        return f"{self.kind}{f'[{label}]' if label else ''}({wiring})"


def as_phase(value: PhaseLike) -> Phase:
    return parse_phase(value) if isinstance(value, str) else Phase.of(value)


def as_edges(edges: Iterable[Edge]) -> tuple[Edge, ...]:
    try:
        names = (edges,) if isinstance(edges, str) else tuple(edges)
    except TypeError:
        raise unexpected(edges, "edges are given as a name or a list of names") from None
    for name in names:
        if not isinstance(name, str):
            raise InvalidInput(f"{name!r} is no edge name: a name is text, and not empty")
    return names


def z(inputs: Iterable[Edge], outputs: Iterable[Edge], phase: PhaseLike = 0) -> Generator:
    """The green spider. A single string is one edge; the phase is in units of π."""
    return Generator(Kind.Z, as_edges(inputs), as_edges(outputs), as_phase(phase))


def x(inputs: Iterable[Edge], outputs: Iterable[Edge], phase: PhaseLike = 0) -> Generator:
    """The red spider: a green one with an H on every leg."""
    return Generator(Kind.X, as_edges(inputs), as_edges(outputs), as_phase(phase))


def h(top: Edge, bottom: Edge) -> Generator:
    return Generator(Kind.H, (top,), (bottom,))


def cup(left: Edge, right: Edge) -> Generator:
    return Generator(Kind.CUP, (left, right), ())


def cap(left: Edge, right: Edge) -> Generator:
    return Generator(Kind.CAP, (), (left, right))


def ground(edge: Edge) -> Generator:
    return Generator(Kind.GROUND, (edge,), ())


def box(
    inputs: Iterable[Edge], outputs: Iterable[Edge], tensor: Tensor | Matrix, *, dimension: int = 2
) -> Generator:
    """The generator of any tensor, or of a matrix on wires of the given `dimension`.

    A matrix has a row for each output and a column for each input, with the first wire as the
    most significant digit. Integers, fractions and text such as "1/√2" are exact; floats are not.

    >>> box("a", "b", [[1, "i"], [0, 1]])
    box[00: 1, 10: i, 11: 1](a → b)
    """
    inputs, outputs = as_edges(inputs), as_edges(outputs)
    if not isinstance(tensor, Tensor):
        tensor = _from_matrix(tensor, len(inputs), len(outputs), as_dimension(dimension, "a box"))
    return Generator(Kind.BOX, inputs, outputs, tensor=tensor)


def _from_matrix(matrix: Matrix, inputs: int, outputs: int, d: int) -> Tensor:
    def listed(part: Any, wires: int, noun: str) -> Sequence[Any]:
        if isinstance(part := _plain(part), list | tuple) and len(part) == d**wires:
            return part
        raise unexpected(
            part,
            f"a box with {counted(inputs, 'input')} and {counted(outputs, 'output')} of dimension "
            f"{d} takes a {d**outputs}×{d**inputs} matrix, so it needs {counted(d**wires, noun)}",
        )

    rows = [listed(row, inputs, "column") for row in listed(matrix, outputs, "row")]
    entries = (
        (into + out, parse_amplitude(v) if isinstance(v, str) else Amplitude.of(_plain(v)))
        for out, row in zip(product(range(d), repeat=outputs), rows, strict=True)
        for into, v in zip(product(range(d), repeat=inputs), row, strict=True)
    )
    return Tensor(inputs + outputs, tuple(entries), shape=(d,) * (inputs + outputs))


def _plain(value: Any) -> Any:
    """Python's own lists and numbers, in place of those of numpy and the like."""
    return value.tolist() if hasattr(value, "tolist") else value
