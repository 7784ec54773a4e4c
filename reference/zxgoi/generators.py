"""The generators of ZX-diagrams."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction

from zxgoi.errors import InvalidInput
from zxgoi.notation import parse_phase
from zxgoi.numbers.phase import Phase
from zxgoi.tensor import Tensor
from zxgoi.tokens import Edge, edge_text

PhaseLike = Phase | Fraction | int | str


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
        object.__setattr__(self, "phase", self.phase.reduced())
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
    return (edges,) if isinstance(edges, str) else tuple(edges)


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


def box(inputs: Iterable[Edge], outputs: Iterable[Edge], tensor: Tensor) -> Generator:
    return Generator(Kind.BOX, as_edges(inputs), as_edges(outputs), tensor=tensor)
