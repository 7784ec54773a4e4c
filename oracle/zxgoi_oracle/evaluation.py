"""A diagram's linear map, by the engine of one's choice."""

from __future__ import annotations

from zxgoi import semantics
from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput
from zxgoi.linear_map import LinearMap

ENGINES = ("reference", "matrix")
DEFAULT_ENGINE = ENGINES[0]


def evaluate(
    diagram: Diagram,
    *,
    input: str | None = None,
    output: str | None = None,
    mixed: bool = False,
    floating: bool = False,
    engine: str = DEFAULT_ENGINE,
) -> LinearMap:
    """The map of a diagram, or the part of it with a given input or output."""
    if engine not in ENGINES:
        raise InvalidInput(f"there is no engine {engine!r}; choose from {', '.join(ENGINES)}")
    from zxgoi_checks.matrices import matrix

    compute = matrix if engine == "matrix" else semantics.evaluate
    return compute(diagram, input=input, output=output, mixed=mixed, floating=floating)
