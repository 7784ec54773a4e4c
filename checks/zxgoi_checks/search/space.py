"""Connected diagrams up to isomorphism, and terms on them, by size.

The size of a diagram counts its generators and edges, and one more for each phase or tensor.
The size of a state counts its tokens, and two more in the mixed machine. An isomorphism keeps
kinds, phases and the direction of edges; it may reorder legs and the wires of the boundary.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from graphlib import CycleError, TopologicalSorter
from itertools import combinations_with_replacement, permutations, product
from string import ascii_lowercase
from typing import NamedTuple

from zxgoi.diagram import Diagram
from zxgoi.generators import ARITY, Generator, Kind, as_phase
from zxgoi.tensor import Tensor
from zxgoi.tokens import Direction, State, Term, Token

LOOSE = -1
MIXED_SIZE = 2

# The top and the bottom node of each edge. Generators are numbered from 0.
Wiring = tuple[tuple[int, int], ...]


class Label(NamedTuple):
    kind: Kind
    phase: str
    size: int


# The box is a W node. Its tensor is symmetric, so the order of its legs does not matter.
LABELS = (
    Label(Kind.Z, "0", 1),
    Label(Kind.H, "0", 1),
    Label(Kind.CUP, "0", 1),
    Label(Kind.CAP, "0", 1),
    Label(Kind.GROUND, "0", 1),
    Label(Kind.Z, "1/2", 2),
    Label(Kind.BOX, "0", 2),
)


class Sketch(NamedTuple):
    """A diagram in a form that is cheap to keep and to send to another process."""

    wiring: Wiring
    labels: tuple[int, ...]

    def diagram(self) -> Diagram:
        edges = dict(zip(ascii_lowercase, self.wiring, strict=False))

        def at(node: int, end: int) -> tuple[str, ...]:
            return tuple(name for name, ends in edges.items() if ends[end] == node)

        generators = []
        for node, (kind, phase, _) in enumerate(LABELS[label] for label in self.labels):
            inputs, outputs = at(node, 1), at(node, 0)
            tensor = Tensor.w(len(inputs + outputs)) if kind is Kind.BOX else None
            generators.append(Generator(kind, inputs, outputs, as_phase(phase), tensor))
        return Diagram(at(LOOSE, 0), at(LOOSE, 1), generators)


@cache
def sketches(size: int) -> tuple[Sketch, ...]:
    """One of each connected diagram of that size that has an edge, fewest generators first."""
    if size == 1:
        return (Sketch(((LOOSE, LOOSE),), ()),)
    return tuple(
        Sketch(wiring, labels)
        for nodes in range(1, size)
        for edges in range(1, size - nodes + 1)
        for wiring in _wirings(nodes, edges)
        for labels in _labellings(wiring, nodes, size - edges)
    )


def terms(diagram: Diagram, bits: int, tokens: int) -> Iterator[Term]:
    """Every term of so many tokens, each with so many bits. Tokens may repeat."""
    values = list(product((0, 1), repeat=bits))
    alphabet = sorted(map(Token._make, product(diagram.edges, Direction, values)))
    return combinations_with_replacement(alphabet, tokens)


def size_of(diagram: Diagram, start: State, mixed: bool) -> int:
    generators = sum(1 + bool(g.phase or g.tensor) for g in diagram.generators)
    return generators + len(diagram.edges) + sum(map(len, start)) + MIXED_SIZE * mixed


def in_paper(diagram: Diagram) -> bool:
    """Whether the diagram uses no extension: no box, and no edge that feeds back."""
    above = {k: {diagram.top[e] for e in g.inputs} for k, g in enumerate(diagram.generators)}
    try:
        TopologicalSorter(above).prepare()
    except CycleError:
        return False
    return all(g.kind is not Kind.BOX for g in diagram.generators)


@cache
def _wirings(nodes: int, edges: int) -> tuple[Wiring, ...]:
    """A connected wiring is a smaller one plus an edge, which may bring a new generator."""
    if nodes < 1 or edges < nodes - 1:
        return ()
    if edges == 0:
        return ((),)
    ends, new = range(LOOSE, nodes), nodes - 1
    within = [edge for edge in product(ends, ends) if edge != (LOOSE, LOOSE)]
    outwards = [edge for old in range(new) for edge in ((old, new), (new, old))]
    grown = {
        tuple(sorted((*wiring, edge)))
        for fewer, added in ((nodes, within), (new, outwards))
        for wiring in _wirings(fewer, edges - 1)
        for edge in added
    }
    orders = list(permutations(range(nodes)))
    return tuple(sorted({min(_renumbered(w, order) for order in orders) for w in grown}))


def _renumbered(wiring: Wiring, order: tuple[int, ...]) -> Wiring:
    number = (*order, LOOSE)  # the index -1 is the last
    return tuple(sorted([(number[top], number[bottom]) for top, bottom in wiring]))


def _labellings(wiring: Wiring, nodes: int, size: int) -> Iterator[tuple[int, ...]]:
    symmetries = [p for p in permutations(range(nodes)) if _renumbered(wiring, p) == wiring]
    tops, bottoms = zip(*wiring, strict=True)
    arities = [(bottoms.count(node), tops.count(node)) for node in range(nodes)]
    fitting = [
        [k for k, label in enumerate(LABELS) if ARITY.get(label.kind, arity) == arity]
        for arity in arities
    ]
    for labels in product(*fitting):
        if sum(LABELS[k].size for k in labels) == size and all(
            labels <= tuple(labels[node] for node in order) for order in symmetries
        ):
            yield labels
