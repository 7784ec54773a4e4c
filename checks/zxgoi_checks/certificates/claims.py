"""What a certificate claims, its steps, and the ways in which a step can fail."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from zxgoi.diagram import Diagram
from zxgoi.doubling import cpm
from zxgoi.linear_map import parse_basis

UpTo = Literal["exact", "phase", "scalar"]
Ends = tuple[int | None, ...]  # the value of each input and then each output, or None


@dataclass(frozen=True)
class Claim:
    """That A = λ·B at the entries with this `input` and `output` is the `verdict`.

    With a `tolerance`, `equal` says that the distance is at most that, and `different` that the
    distance is more.
    """

    a: Diagram
    b: Diagram
    verdict: str
    up_to: UpTo
    mixed: bool
    input: str | None
    output: str | None
    tolerance: float | None

    def has_same_wires(self) -> bool:
        a, b = ((d.shape(d.inputs), d.shape(d.outputs)) for d in (self.a, self.b))
        return a == b

    def pure(self) -> list[Diagram]:
        """The diagrams, or their doubles CPM(D) if the maps are mixed."""
        return [cpm(d) if self.mixed else d for d in (self.a, self.b)]

    def sides(self) -> tuple[Ends, Ends]:
        """The inputs and the outputs of `pure`. If mixed, each has its kets, and then its bras."""

        def side(name: str, text: str | None, edges: tuple[str, ...]) -> Ends:
            shape = self.a.shape(edges)
            basis = (
                [()] * len(shape) if text is None else parse_basis(text, shape, self.mixed, name)
            )
            return tuple(v[half] if v else None for half in range(1 + self.mixed) for v in basis)

        return side("input", self.input, self.a.inputs), side("output", self.output, self.a.outputs)

    def ends(self) -> Ends:
        inputs, outputs = self.sides()
        return inputs + outputs

    def kets(self) -> tuple[Ends, Ends] | None:
        """The value of each input and of each output, unless some ket differs from its bra."""
        sides = inputs, outputs = self.sides()
        kets = inputs[: len(self.a.inputs)], outputs[: len(self.a.outputs)]
        return kets if sides == tuple(side * (1 + self.mixed) for side in kets) else None

    def inputs_of_circuits(self) -> Ends:
        """The value of each input, for the rules that read the diagrams as circuits."""
        if not (kets := self.kets()) or any(bit is not None for bit in kets[1]):
            raise Wrong("circuits are compared at all outputs, and each fixed input is a state")
        return kets[0]


class Step(NamedTuple):
    rule: str
    members: Mapping[str, Any] = {}


class Wrong(Exception):
    """A step does not follow."""


class Inconclusive(Wrong):
    """The steps are right, but their bounds are too weak for the verdict."""
