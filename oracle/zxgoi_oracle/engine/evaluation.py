"""A diagram's linear map, by the engine of one's choice."""

from __future__ import annotations

from collections.abc import Callable

from zxgoi import semantics
from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput
from zxgoi.linear_map import LinearMap, fix
from zxgoi_oracle.engine.limits import DEFAULT_MEMORY

ENGINES = ("fast", "reference", "matrix")
DEFAULT_ENGINE = ENGINES[0]


def evaluate(
    diagram: Diagram,
    *,
    input: str | None = None,
    output: str | None = None,
    mixed: bool = False,
    floating: bool = False,
    engine: str = DEFAULT_ENGINE,
    memory: int = DEFAULT_MEMORY,
    on_progress: Callable[[int, int, int], None] | None = None,
) -> LinearMap:
    """The map of a diagram, or the part of it with a given input or output.

    The fast engine raises LimitReached rather than use much more than `memory` bytes. It calls
    `on_progress` with the generators fired, their total and the number of terms. It leaves a
    diagram with variables to the reference.

    >>> from zxgoi import single, x
    >>> evaluate(single(x("a", "b", 1))).entries
    {('0', '1'): 1, ('1', '0'): 1}
    """
    if engine not in ENGINES:
        raise InvalidInput(f"there is no engine {engine!r}; choose from {', '.join(ENGINES)}")
    if engine == "fast":
        from zxgoi_oracle.engine.driver import map_at

        fixed = fix(diagram, input, output, mixed=mixed)
        return map_at(
            diagram, fixed, mixed=mixed, floating=floating, memory=memory, on_progress=on_progress
        )
    from zxgoi_checks.matrices import matrix

    compute = matrix if engine == "matrix" else semantics.evaluate
    return compute(diagram, input=input, output=output, mixed=mixed, floating=floating)
