"""For other people's tests: an assertion on maps, and PyZX graphs to try it on."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Unpack

from zxgoi.diagram import Diagram
from zxgoi.errors import LimitReached
from zxgoi_oracle.equivalence.api import Settings, document_of, equiv

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

__all__ = ["assert_same_map", "pyzx_graphs", "to_pyzx"]

_SHOWN_GENERATORS = 30


def assert_same_map(before: Any, after: Any, **settings: Unpack[Settings]) -> None:
    """Fail, with the reason, unless `equiv` finds the maps equal.

    Either may be a PyZX graph or anything else that `load` reads. If the question stays
    undecided, this raises LimitReached, so that it never passes for a verdict.
    """
    __tracebackhide__ = True  # pytest then points at the caller
    a, b = document_of(before), document_of(after)
    result = equiv(a, b, **settings)
    if result.doubt:
        raise LimitReached(result.doubt)
    if not result:
        shown = [f"A, before: {_described(a.diagram)}", f"B, after:  {_described(b.diagram)}"]
        raise AssertionError("\n".join([str(result), *shown]))


def to_pyzx(diagram: Diagram, *, multigraph: bool = False) -> Any:
    """A PyZX graph with the same map.

    PyZX's default kind of graph cannot hold loops and parallel edges, so there they get
    identity spiders. A `multigraph` keeps them as they are.
    """
    from zxgoi_oracle.conformance.protocol.adapters.pyzx import to_graph

    return to_graph(diagram, multigraph=multigraph)


def pyzx_graphs(*, multigraph: bool = False, **options: Any) -> SearchStrategy[Any]:
    """A Hypothesis strategy. `options` are those of `zxgoi_checks.strategies.diagrams`."""
    from zxgoi_checks.strategies import diagrams

    return diagrams(**options).map(lambda diagram: to_pyzx(diagram, multigraph=multigraph))


def _described(diagram: Diagram) -> str:
    count = len(diagram.generators)
    return repr(diagram) if count <= _SHOWN_GENERATORS else f"a diagram of {count:,} generators"
