"""What a file holds."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput
from zxgoi_oracle.formats.common.context import Options

LAYOUT_NOTE = (
    "the circuit has a layout, which says where its qubits were placed or moved; "
    "it is read as written, and only equiv follows the layout"
)
ANCILLAS_NOTE = (
    "the file says that some wires start in |0⟩; they are inputs here like the others, "
    "and only equiv starts them so"
)
DISCARDS_NOTE = (
    "the file says that some outputs are garbage; they are outputs here like the others, "
    "and only equiv discards them"
)
FOLLOWED_BY_EQUIV = (LAYOUT_NOTE, ANCILLAS_NOTE, DISCARDS_NOTE)  # so `equiv` does not show them


@dataclass(frozen=True)
class Layout:
    """Wire k of the circuit as it was meant enters by `inputs[k]` and leaves by `outputs[k]`.

    The wires from `logical` on were added, and start in |0⟩.
    """

    inputs: tuple[int, ...]
    outputs: tuple[int, ...]
    logical: int
    from_comments: bool = field(default=False, compare=False)  # MQT's `// i` and `// o`


@dataclass(frozen=True)
class Document:
    """One diagram, the stages of a proof, or the two sides of a rule."""

    kind: Literal["diagram", "proof", "rule"]
    diagrams: Sequence[Diagram]  # a circuit's is built when it is first used
    labels: tuple[str, ...]  # one for each diagram; in a proof, the step that led to it
    notes: tuple[str, ...] = ()  # what was assumed where the file left something open
    variables: frozenset[str] = frozenset()  # their names, those that were given a value too
    rounding: float = 0.0  # in radians: how far all the rounded angles together may be off
    qubits: int | None = None  # of a circuit's outputs; the rest are classical bits
    layout: Layout | None = None  # it is not applied to the diagram
    ancillas: tuple[int, ...] = ()  # inputs that start in |0⟩, says the file; not applied either
    discards: tuple[int, ...] = ()  # outputs that are garbage, says the file; not applied either
    bits: tuple[str, ...] = ()  # the names of a circuit's classical outputs, such as c[0]
    # By the name of a variable: the radians of error that its printed coefficients add for each
    # radian of its value. `rounding` includes that error for values within ±2π.
    coefficient_rounding: Mapping[str, float] = field(default_factory=dict, hash=False)
    options: Options = field(default_factory=Options, compare=False, repr=False)  # given to `read`

    @staticmethod
    def of(diagram: Diagram) -> Document:
        return Document("diagram", (diagram,), ("diagram",))

    @property
    def diagram(self) -> Diagram:
        if self.kind != "diagram":
            raise InvalidInput(
                f"the file holds a {self.kind} with {len(self.diagrams)} diagrams; choose one with "
                f"--stage 0 to {len(self.diagrams) - 1}, or compare them with zxgoi equiv"
            )
        return self.diagrams[0]
