"""The standard interpretation: each generator's matrix, summed over the bits of inner edges.

It judges the machine, so it shares nothing with the rules but diagrams and numbers.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from math import prod

from zxgoi.diagram import Diagram
from zxgoi.errors import LimitReached
from zxgoi.generators import Generator, Kind
from zxgoi.linear_map import Fixed, LinearMap, fix, require_room
from zxgoi.numbers.amplitude import ONE, Amplitude
from zxgoi.numbers.phase import Phase
from zxgoi.tokens import Edge, accumulate

MAX_PRODUCTS = 5_000_000

Bits = tuple[int, ...]  # on one edge: (x,), or (ket, bra)
Table = dict[tuple[Bits, ...], Amplitude]


def matrix(
    diagram: Diagram,
    *,
    input: str | None = None,
    output: str | None = None,
    mixed: bool = False,
    floating: bool = False,
) -> LinearMap:
    """⟦D⟧, or ρ ↦ DρD† if mixed, or the part of it with a given input or output.

    >>> from zxgoi import single, x
    >>> matrix(single(x("a", "b", 1))).entries
    {('0', '1'): 1, ('1', '0'): 1}
    """
    fixed = fix(diagram, input, output, mixed=mixed)
    return matrix_at(diagram, fixed, mixed=mixed, floating=floating)


def matrix_at(
    diagram: Diagram,
    fixed: Fixed,
    *,
    mixed: bool = False,
    floating: bool = False,
    max_products: int = MAX_PRODUCTS,
    ranks: Sequence[float] | None = None,
) -> LinearMap:
    """The entries that have the `fixed` bits. Raises LimitReached past `max_products`.

    Generators of low rank are taken first, which changes only the cost.
    """
    mixed |= diagram.has_ground
    exact = diagram.exact and not floating
    if not exact:
        diagram = diagram.map_numbers(lambda p: Phase(p.terms, not p), Amplitude.rounded)
    known = {edge: bits for (edge, _), bits in fixed.items()}
    total = _Contraction(diagram, known, mixed, max_products)
    for index in _order(diagram, known, ranks or range(len(diagram.generators))):
        total.absorb(index)
    if any(known[edge] != bits for (edge, _), bits in fixed.items()):
        total.table = {}  # a bare wire whose two ends were fixed to different bits
    bare = [e for e in diagram.inputs if diagram.bottom[e] is None and e not in known]
    require_room(len(total.table) * prod(diagram.shape(bare)) ** (1 + mixed))
    entries = {}
    for row, value in total.table.items():
        for free in product(*(product(range(d), repeat=1 + mixed) for d in diagram.shape(bare))):
            bits = known | dict(zip([*total.edges, *bare], row + free, strict=True))
            out, into = (tuple(bits[e] for e in side) for side in (diagram.outputs, diagram.inputs))
            entries[out, into] = value
    return LinearMap.of(diagram, entries, mixed, exact)


def generator_entries(
    g: Generator, known: Mapping[int, int], dimension: int = 2
) -> Iterator[tuple[Bits, Amplitude]]:
    """The matrix of a pure generator, as (bit on each leg, value), where some legs are `known`.

    Zeros may be left out, and values at the same index add up. `dimension` is that of a cup or cap.
    """
    legs = len(g.legs)
    indices = product(*((known[leg],) if leg in known else (0, 1) for leg in range(legs)))
    if g.tensor is not None:
        yield from ((index, g.tensor[index]) for index in g.tensor.support(known))
    elif g.kind is Kind.H:
        yield from (((x, y), Amplitude.sqrt2(-1) * (-1) ** (x * y)) for x, y in indices)
    elif g.kind is Kind.X:
        # |+…+⟩⟨+…+| + e^(iα) |-…-⟩⟨-…-|
        turn, norm = Amplitude.exp_i_pi(g.phase), Amplitude.sqrt2(-legs)
        by_parity = ((ONE + turn) * norm, (ONE - turn) * norm)
        yield from ((index, by_parity[sum(index) % 2]) for index in indices)
    elif g.kind is not Kind.Z:
        # Σ_x ⟨xx| or Σ_x |xx⟩
        for x in set(known.values()) or range(dimension):
            if set(known.values()) <= {x}:
                yield (x, x), ONE
    else:
        # |0…0⟩⟨0…0| + e^(iα) |1…1⟩⟨1…1|
        for bit, value in enumerate((ONE, Amplitude.exp_i_pi(g.phase) if g.phase else ONE)):
            if set(known.values()) <= {bit}:
                yield (bit,) * legs, value


def _entries(
    g: Generator, known: Mapping[int, Bits], mixed: bool, dimension: int
) -> Iterator[tuple[tuple[Bits, ...], Amplitude]]:
    def half(which: int) -> Iterator[tuple[Bits, Amplitude]]:
        return generator_entries(g, {leg: bits[which] for leg, bits in known.items()}, dimension)

    if g.kind is Kind.GROUND:  # ρ ↦ tr(ρ)
        yield from ((((x, x),), ONE) for x in range(dimension) if known.get(0, (x, x)) == (x, x))
    elif mixed:  # ρ ↦ GρG†
        for ket, left in half(0):
            for bra, right in half(1):
                yield tuple(zip(ket, bra, strict=True)), left * right.conjugate()
    else:
        yield from ((tuple(zip(index)), value) for index, value in half(0))


class _Contraction:
    """The generators absorbed so far, as a sparse tensor with one index for each open edge."""

    def __init__(self, diagram: Diagram, known: dict[Edge, Bits], mixed: bool, budget: int) -> None:
        self.diagram, self.known, self.mixed, self.budget = diagram, known, mixed, budget
        self.spent = 0
        self.edges: list[Edge] = []
        scalar = diagram.scalar * (diagram.scalar.conjugate() if mixed else ONE)
        self.table: Table = {(): scalar} if scalar else {}

    def absorb(self, index: int) -> None:
        g = self.diagram.generators[index]
        place = {edge: at for at, edge in enumerate(self.edges)}
        given = {leg: self.known[e] for leg, e in enumerate(g.legs) if e in self.known}
        shared = {leg: place[e] for leg, e in enumerate(g.legs) if e in place}
        loops = set(g.inputs) & set(g.outputs)
        tied = [(g.inputs.index(e), len(g.inputs) + g.outputs.index(e)) for e in loops]
        new = [k for k, e in enumerate(g.legs) if not (k in given or k in shared or e in loops)]
        kept = sorted(set(place.values()) - set(shared.values()))
        dimension = max(self.diagram.shape(g.legs), default=2)
        slices: dict[tuple[Bits, ...], Table] = {}
        table: Table = {}
        for row, value in self.table.items():
            seen = tuple(row[at] for at in shared.values())
            if seen not in slices:
                slices[seen] = {}
                known = given | dict(zip(shared, seen, strict=True))
                for bits, entry in _entries(g, known, self.mixed, dimension):
                    self._spend(1)
                    if all(bits[top] == bits[bottom] for top, bottom in tied):
                        accumulate(slices[seen], tuple(bits[leg] for leg in new), entry)
            self._spend(len(slices[seen]))
            rest = tuple(row[at] for at in kept)
            for bits, entry in slices[seen].items():
                accumulate(table, rest + bits, value * entry)
        self.edges = [self.edges[at] for at in kept] + [g.legs[leg] for leg in new]
        self.table = table

    def _spend(self, products: int) -> None:
        self.spent += products
        if self.spent > self.budget:
            raise LimitReached(f"the matrix semantics needs more than {self.budget:,} products")


def _order(diagram: Diagram, known: Mapping[Edge, Bits], ranks: Sequence[float]) -> Iterator[int]:
    """Always the earliest generator that touches the part done, which keeps circuits sparse."""
    done: set[int | None] = {None}
    pending: list[tuple[float, int]] = []

    def reach(edge: Edge) -> None:
        for index in {diagram.top[edge], diagram.bottom[edge]} - done:
            assert index is not None
            heapq.heappush(pending, (ranks[index], index))

    for edge in known:
        reach(edge)
    for start in sorted(range(len(diagram.generators)), key=ranks.__getitem__):
        while pending or start not in done:
            index = heapq.heappop(pending)[1] if pending else start
            if index not in done:
                done.add(index)
                yield index
                for edge in diagram.generators[index].legs:
                    reach(edge)
