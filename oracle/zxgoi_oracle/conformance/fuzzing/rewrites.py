"""What `fuzz` does differently for a rewriter."""

from __future__ import annotations

from collections.abc import Callable, Collection

from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput
from zxgoi_oracle.conformance.fuzzing.shrinking import shrink
from zxgoi_oracle.conformance.protocol.client import Client
from zxgoi_oracle.conformance.protocol.messages import REWRITES, Hello, Promise
from zxgoi_oracle.conformance.rewriting.cases import fixed_cases
from zxgoi_oracle.conformance.rewriting.circuits import Circuit
from zxgoi_oracle.conformance.rewriting.shrinking import shrunk_circuit, thinned
from zxgoi_oracle.conformance.rewriting.sources import Source, gates_for, text_of
from zxgoi_oracle.conformance.suite.rewrites import rewrite_vector, vectors_for
from zxgoi_oracle.conformance.suite.runner import Case, run_case
from zxgoi_oracle.conformance.suite.vectors import select
from zxgoi_oracle.equivalence.steps.shrinking import shrunk_graph
from zxgoi_oracle.formats.pyzx.open_graph import OpenGraph

_SHRINKABLE = 40  # generators; the shrinker of diagrams looks at all pairs


def fixed_sources(hello: Hello, names: Collection[str]) -> list[Source]:
    """Those of the cases that `conform` has under these names."""
    if hello.rewrites is None:
        raise InvalidInput(f"--case is for rewriters, and {hello.name} declares no rewrites")
    chosen = {vector.name for vector in select(vectors_for(hello), [REWRITES], names=names)}
    return [case.source for case in fixed_cases(hello.rewrites) if case.name in chosen]


def examine_rewrite(client: Client, source: Source) -> Case:
    promise = client.hello.rewrites
    assert promise is not None
    return run_case(client, rewrite_vector(text_of(source, promise.format), promise))


def shrunk_source(source: Source, promise: Promise, fails: Callable[[Source], bool]) -> Source:
    """A circuit stays a circuit."""
    if isinstance(source, Circuit):
        return shrunk_circuit(source, gates_for(promise), fails)
    if isinstance(source, OpenGraph):
        return shrunk_graph(source, fails)
    diagram = source if isinstance(source, Diagram) else thinned(source, fails).diagram()
    return shrink(diagram, fails) if len(diagram.generators) <= _SHRINKABLE else diagram
