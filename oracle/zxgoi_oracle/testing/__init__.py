"""For other people's tests: assertions on maps and on rewrites, and PyZX graphs to try them on."""

from __future__ import annotations

from collections.abc import Collection
from typing import TYPE_CHECKING, Any, Unpack

from zxgoi.diagram import Diagram
from zxgoi.errors import LimitReached
from zxgoi_oracle.conformance.matches.patterns import (
    match,
    patterns_with,
    require_patterns,
)
from zxgoi_oracle.conformance.protocol.messages import FEATURES
from zxgoi_oracle.equivalence.api import Settings, document_of, equiv
from zxgoi_oracle.equivalence.steps.step import RewriteStep
from zxgoi_oracle.formats.pyzx.open_graph import OpenGraph
from zxgoi_oracle.formats.pyzx.snapshots import restore
from zxgoi_oracle.testing.checking import RewriteError, check_rewrite
from zxgoi_oracle.testing.passes import QiskitPasses
from zxgoi_oracle.testing.plan import RewriteCheck
from zxgoi_oracle.testing.rules import at_one_match
from zxgoi_oracle.testing.watching import watch_pyzx

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

__all__ = [
    "QiskitPasses",
    "RewriteCheck",
    "RewriteError",
    "RewriteStep",
    "assert_same_map",
    "at_one_match",
    "check_rewrite",
    "pyzx_graphs",
    "rule_matches",
    "to_pyzx",
    "watch_pyzx",
]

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


def pyzx_graphs(
    *, multigraph: bool = False, patterns: Collection[str] = (), **options: Any
) -> SearchStrategy[Any]:
    """A Hypothesis strategy for PyZX graphs.

    Without options, most graphs are `rule_matches`, and the others are small random diagrams.
    With `patterns`, all are matches, and the `options` are those of `rule_matches`. Otherwise
    the `options` are those of `zxgoi_checks.strategies.diagrams`, and all graphs are from there.
    """
    from hypothesis import strategies as st

    from zxgoi_checks.strategies import diagrams

    def matches(**features: bool) -> SearchStrategy[Any]:
        graphs = _open_graphs(patterns, multigraph=multigraph, **features)
        return graphs.map(lambda g: restore(g if multigraph else g.simple()))

    if patterns:
        return matches(**options)
    plain = diagrams(**options).map(lambda diagram: to_pyzx(diagram, multigraph=multigraph))
    if options:
        return plain
    return st.sampled_from((plain, *[matches()] * 3)).flatmap(lambda strategy: strategy)


def rule_matches(
    patterns: Collection[str] = (),
    *,
    variables: bool = False,
    booleans: bool = False,
    boxes: bool = False,
    multigraph: bool = False,
) -> SearchStrategy[Diagram]:
    """A Hypothesis strategy for diagrams with a rule's left side in them. It needs no PyZX.

    The diagrams have one of the named `patterns`, or else any pattern that the features allow.
    """
    features = {"variables": variables, "booleans": booleans, "boxes": boxes}
    return _open_graphs(patterns, multigraph=multigraph, **features).map(OpenGraph.diagram)


def _open_graphs(patterns: Collection[str], **switches: bool) -> SearchStrategy[OpenGraph]:
    from hypothesis import strategies as st

    if unknown := switches.keys() - set(FEATURES):
        raise TypeError(f"with patterns there is no option {min(unknown)!r}")
    require_patterns(patterns)
    features = [name for name, on in switches.items() if on]
    names = st.sampled_from(list(patterns) or patterns_with(features))
    return st.builds(match, st.randoms(use_true_random=False), names, st.just(features))


def _described(diagram: Diagram) -> str:
    count = len(diagram.generators)
    return repr(diagram) if count <= _SHOWN_GENERATORS else f"a diagram of {count:,} generators"
