"""The question that the methods answer, and what a method may return."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum
from functools import cached_property, wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

from zxgoi.diagram import Diagram
from zxgoi.doubling import cpm
from zxgoi.linear_map import Fixed, fix, parse_basis
from zxgoi.numbers.phase import Phase
from zxgoi.numbers.polynomial import Variable
from zxgoi_oracle.engine.evaluation import DEFAULT_ENGINE
from zxgoi_oracle.engine.limits import Limits
from zxgoi_oracle.equivalence.side import Side
from zxgoi_oracle.equivalence.verdict import UpTo, Verdict

# The bit of each input and then each output, or None where it is open. A mixed map is taken as
# CPM(D), so it has the kets and then the bras of its inputs, and then those of its outputs.
Ends = Sequence[int | None]

_Result = TypeVar("_Result")
_Rest = ParamSpec("_Rest")


@dataclass(frozen=True, eq=False)
class Problem:
    """Is A = λ·B, at the entries with this `input` and `output`? The sides have the same wires."""

    sides: tuple[Side, Side]
    up_to: UpTo
    mixed: bool = False
    input: str | None = None
    output: str | None = None
    tolerance: float | None = None  # the one that the user gave
    floating: bool = False
    engine: str = DEFAULT_ENGINE
    cache: dict[object, Any] = field(default_factory=dict, init=False, repr=False)

    @staticmethod
    def of(a: Diagram, b: Diagram, up_to: UpTo, **settings: Any) -> Problem:
        return Problem((Side.of(a), Side.of(b)), up_to, **settings)

    def with_diagrams(self, a: Diagram, b: Diagram, **changes: Any) -> Problem:
        """The problem for changed diagrams, which have the same rounding and the same norms."""
        left, right = self.sides
        return replace(self, sides=(left.with_diagram(a), right.with_diagram(b)), **changes)

    def at(self, values: Mapping[str, Phase]) -> Problem:
        """The problem with values for some variables."""
        if not values:
            return self
        a, b = (diagram.substitute(values) for diagram in self.diagrams)
        return self.with_diagrams(a, b, floating=self.rounded)

    @property
    def diagrams(self) -> tuple[Diagram, Diagram]:
        return self.sides[0].diagram, self.sides[1].diagram

    @cached_property
    def pure(self) -> tuple[Diagram, Diagram]:
        """The diagrams, or their doubles CPM(D) if the maps are mixed."""
        a, b = self.diagrams
        return (cpm(a), cpm(b)) if self.mixed else (a, b)

    @cached_property
    def rounded(self) -> bool:
        """Whether the verdict is about a distance, and not about exact equality."""
        exact = all(side.exact for side in self.sides)
        return not exact or self.floating or self.tolerance is not None

    @cached_property
    def variables(self) -> list[Variable]:
        return sorted(self.sides[0].variables | self.sides[1].variables)

    @cached_property
    def booleans(self) -> list[str]:
        return [variable.name for variable in self.variables if variable.boolean]

    @property
    def size(self) -> int:
        """The number of gates, or of generators, on both sides together."""
        return sum(side.size for side in self.sides)

    @property
    def uses_path_sums(self) -> bool:
        return self.engine in ("fast", "sums")

    @cached_property
    def ends(self) -> Ends:
        ends: list[int | None] = []
        texts = {"input": self.input, "output": self.output}
        for (name, text), shape in zip(texts.items(), self.sides[0].shape, strict=True):
            basis = (
                [()] * len(shape) if text is None else parse_basis(text, shape, self.mixed, name)
            )
            ends += (
                bits[half] if bits else None for half in range(1 + self.mixed) for bits in basis
            )
        return ends

    @property
    def inputs(self) -> int:
        """How many of the ends are inputs."""
        return len(self.sides[0].inputs) << self.mixed

    @property
    def post_selected(self) -> bool:
        """Whether an output is fixed, or an input is fixed to a ket and a bra that differ.

        Either can make the part that is compared much smaller than the whole map.
        """
        inputs, outputs = self.ends[: self.inputs], self.ends[self.inputs :]
        half = self.inputs // 2
        off_diagonal = self.mixed and inputs[:half] != inputs[half:]
        return off_diagonal or any(bit is not None for bit in outputs)

    def fixed(self, diagram: Diagram, ends: Ends) -> Fixed:
        """The loose ends of a diagram that `ends` fixes, as the engines take them."""
        input, output = self.text(ends[: self.inputs]), self.text(ends[self.inputs :])
        return fix(diagram, input, output, mixed=self.mixed)

    def text(self, bits: Ends) -> str:
        """Some inputs, or some outputs, as `--input` and `--output` write them."""
        text = "".join("x" if bit is None else str(bit) for bit in bits)
        return f"{text[: len(text) // 2]}|{text[len(text) // 2 :]}" if self.mixed else text


def once_per_problem(
    function: Callable[Concatenate[Problem, _Rest], _Result],
) -> Callable[Concatenate[Problem, _Rest], _Result]:
    """Keep a function's result with the problem, for other methods and for later rounds.

    The other arguments, which are limits, must not change the result.
    """

    @wraps(function)
    def cached(problem: Problem, /, *rest: _Rest.args, **named: _Rest.kwargs) -> _Result:
        if cached not in problem.cache:
            problem.cache[cached] = function(problem, *rest, **named)
        result: _Result = problem.cache[cached]
        return result

    return cached


@dataclass(frozen=True)
class Reduction:
    """A simpler problem. `lift` turns a verdict on it into a verdict on the original problem."""

    problem: Problem
    lift: Callable[[Verdict], Verdict]
    methods: Sequence[Method] | None = None  # by default, those that did not lead here
    most_work: float = math.inf
    replaces: bool = False  # if so, it is tried well before the original problem is tried again


class MoreWork(Enum):
    """The answer of a method that ran out of its budget, and may succeed with a larger one."""

    NEEDED = "needs more work"


# None says that the method does not apply, or has nothing to show. A list has several outcomes.
Outcome = Verdict | Reduction | MoreWork | None | list[Verdict | Reduction | MoreWork]
Method = Callable[[Problem, Limits], Outcome]
