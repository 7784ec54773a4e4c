"""A diagram's linear map, by the engine of one's choice."""

from __future__ import annotations

from zxgoi import semantics
from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput
from zxgoi.linear_map import Fixed, LinearMap, fix
from zxgoi_oracle.engine.limits import DEFAULT_MEMORY, Limits, Progress

ENGINES = ("fast", "reference", "matrix", "sums")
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
    seconds: float | None = None,
    on_progress: Progress | None = None,
) -> LinearMap:
    """Return the map of a diagram, or the part of it with a given input or output.

    Raises LimitReached after `seconds`, or rather than use much more than `memory` bytes. The
    engines `fast` and `sums` call `on_progress` with the generators fired or variables summed,
    their total, and the number of terms.

    >>> from zxgoi import single, x
    >>> evaluate(single(x("a", "b", 1))).entries
    {('0', '1'): 1, ('1', '0'): 1}
    """
    require_engine(engine)
    fixed = fix(diagram, input, output, mixed=mixed)
    with (limits := Limits.of(memory, seconds, on_progress)).enforced():
        return map_by(engine, diagram, fixed, limits, mixed=mixed, floating=floating)


def require_engine(name: str) -> None:
    if name not in ENGINES:
        raise InvalidInput(f"there is no engine {name!r}; choose from {', '.join(ENGINES)}")


def map_by(
    engine: str, diagram: Diagram, fixed: Fixed, limits: Limits, *, mixed: bool, floating: bool
) -> LinearMap:
    if engine == "reference":
        return semantics.experiment(diagram, fixed, mixed=mixed).run(floating=floating)
    if engine == "matrix":
        from zxgoi_checks.matrices import matrix_at

        return matrix_at(diagram, fixed, mixed=mixed, floating=floating)
    from zxgoi_oracle.engine.dispatch import map_at

    first = engine == "sums"
    return map_at(diagram, fixed, mixed=mixed, floating=floating, limits=limits, sums_first=first)
