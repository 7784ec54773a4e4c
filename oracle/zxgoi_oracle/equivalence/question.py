"""What is asked of two diagrams that have the same wires."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from zxgoi.diagram import Diagram
from zxgoi.doubling import cpm
from zxgoi.linear_map import Fixed, fix
from zxgoi.numbers.phase import Phase
from zxgoi.numbers.polynomial import Variable
from zxgoi_checks.compare import TOLERANCE
from zxgoi_oracle.engine.dispatch import ends_of
from zxgoi_oracle.engine.evaluation import DEFAULT_ENGINE, map_by
from zxgoi_oracle.engine.limits import Limits
from zxgoi_oracle.equivalence.pairing import Key, Pair, telling_pairs
from zxgoi_oracle.equivalence.relation import Relation, UpTo, relate

# The bit, or None, of each input and then each output; if mixed, of those of CPM(D).
Ends = Sequence[int | None]


@dataclass(frozen=True)
class Question:
    """Is A = λ·B, at the entries with this `input` and `output`?"""

    a: Diagram
    b: Diagram
    up_to: UpTo
    mixed: bool = False
    tolerance: float | None = None  # None if the comparison is exact
    input: str | None = None
    output: str | None = None
    engine: str = DEFAULT_ENGINE
    excused: float = 0.0  # how far the files' own rounding may move a map of norm 1
    circuits: bool = False  # whether both are known to be circuits, whose norm is 1

    @property
    def diagrams(self) -> tuple[Diagram, Diagram]:
        return self.a, self.b

    @property
    def by_sums(self) -> bool:
        return self.engine in ("fast", "sums")

    @cached_property
    def pure(self) -> tuple[Diagram, Diagram]:
        return (cpm(self.a), cpm(self.b)) if self.mixed else self.diagrams

    @cached_property
    def variables(self) -> list[Variable]:
        return sorted(self.a.variables | self.b.variables)

    @cached_property
    def booleans(self) -> list[str]:
        return [v.name for v in self.variables if v.boolean]

    @cached_property
    def ends(self) -> Ends:
        fixed = fix(self.a, self.input, self.output, mixed=self.mixed)
        return ends_of(self.a, fixed, mixed=self.mixed)

    @property
    def inputs(self) -> int:
        """How many of the ends are inputs."""
        return len(self.a.inputs) << self.mixed

    def text(self, bits: Ends) -> str:
        """Some inputs, or some outputs, as the options write them."""
        text = "".join("x" if bit is None else str(bit) for bit in bits)
        return f"{text[: len(text) // 2]}|{text[len(text) // 2 :]}" if self.mixed else text

    def pairs(self, ends: Ends, limits: Limits) -> dict[Key, Pair]:
        """The telling ones, from both maps in full."""
        rounded = self.tolerance is not None
        a, b = (
            map_by(self.engine, d, self._fixed(d, ends), limits, mixed=self.mixed, floating=rounded)
            for d in self.diagrams
        )
        return telling_pairs(a.entries, b.entries, numbers=not (rounded or self.variables))

    def _fixed(self, diagram: Diagram, ends: Ends) -> Fixed:
        sides = ends[: self.inputs], ends[self.inputs :]
        return fix(diagram, *map(self.text, sides), mixed=self.mixed)

    def relate(self, pairs: Mapping[Key, Pair], up_to: UpTo | None = None) -> Relation:
        generators = (g for d in self.diagrams for g in d.generators) if self.variables else ()
        return relate(pairs, up_to or self.up_to, self.tolerance, (g.phase for g in generators))

    def at(self, values: Mapping[str, Phase]) -> Question:
        a, b = (diagram.substitute(values) for diagram in self.diagrams)
        tolerance = self.tolerance if a.exact and b.exact else self.tolerance or TOLERANCE
        return replace(self, a=a, b=b, tolerance=tolerance)
