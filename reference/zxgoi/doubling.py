"""The CPM construction, which turns the mixed machine into the pure one on a doubled diagram."""

from __future__ import annotations

from zxgoi.compose import conjugate
from zxgoi.diagram import Diagram, FreshNames
from zxgoi.generators import Kind, cup
from zxgoi.tokens import Edge, State, Term, Token, require_state


def twins(diagram: Diagram) -> dict[Edge, Edge]:
    """For each edge e, the name of the paper's ē, which is `e*`."""
    fresh = FreshNames(diagram.edges)
    return {edge: fresh(f"{edge}*") for edge in diagram.edges}


def cpm(diagram: Diagram) -> Diagram:
    """The diagram beside its conjugate, with a cup from each grounded wire to its twin."""
    mirror = conjugate(diagram).rename(twins(diagram))
    generators = []
    for g, twin in zip(diagram.generators, mirror.generators, strict=True):
        generators += [cup(*g.inputs, *twin.inputs)] if g.kind is Kind.GROUND else [g, twin]
    return Diagram(
        diagram.inputs + mirror.inputs,
        diagram.outputs + mirror.outputs,
        generators,
        diagram.scalar * mirror.scalar,
        {**diagram.dimensions, **mirror.dimensions},
    )


def cpm_term(twin: dict[Edge, Edge], term: Term) -> Term:
    """Each (e d x,y) becomes (e d x)(ē d y)."""
    return tuple(
        half
        for edge, direction, (x, y) in term
        for half in (Token(edge, direction, (x,)), Token(twin[edge], direction, (y,)))
    )


def cpm_state(diagram: Diagram, state: State) -> State:
    """A mixed state on `diagram` as a pure state on `cpm(diagram)`."""
    require_state(state)
    twin = twins(diagram)
    return State((coefficient, cpm_term(twin, term)) for term, coefficient in state.items())
