"""The left sides of the rules of the ZX-calculus.

The first ones are the axioms, on spiders of both colours. The others are derived rules on
graph-like diagrams, which have only Z spiders and Hadamard edges (Duncan, Kissinger, Perdrix and
van de Wetering, Quantum 4, 279; Kissinger and van de Wetering, Phys. Rev. A 102, 022406).
"""

from __future__ import annotations

from fractions import Fraction
from itertools import combinations, pairwise

from zxgoi.numbers.phase import Phase
from zxgoi_oracle.conformance.matches.builder import MOST_NEIGHBOURS, Builder
from zxgoi_oracle.formats.graphs.graph import Type
from zxgoi_oracle.formats.pyzx.version2 import HADAMARD, PLAIN

_OTHER = {Type.Z: Type.X, Type.X: Type.Z}


def spider(b: Builder) -> None:
    """One spider with any legs: for colour change, unfusion, and rules on single edges."""
    b.legs(b.spider(b.colour(), b.phase() if b.chance(50) else 0), b.choices.randint(0, 8))


def fusion(b: Builder) -> None:
    """Two spiders of one colour with a plain edge between them."""
    colour = b.colour()
    first = b.spider(colour, b.phase())
    for v in (first, b.spider(colour, b.phase(), [first])):
        b.legs(v, b.size(0))


def identity(b: Builder) -> None:
    """A spider with two legs and no phase."""
    b.legs(b.spider(b.colour(), 0), 2)


def copy(b: Builder) -> None:
    """A Pauli state on a spider of the other colour, or of its own behind a Hadamard edge."""
    b.legs(_behind_pauli(b)[1], b.size(0))


def pi_commutation(b: Builder) -> None:
    """A Pauli gate next to a spider, through which it can be pushed."""
    pauli, target = _behind_pauli(b)
    b.legs(pauli, 1)
    b.legs(target, b.size(0))


def _behind_pauli(b: Builder) -> tuple[int, int]:
    colour, kind = b.colour(), b.edge_kind()
    pauli = b.spider(colour, b.pauli())
    return pauli, b.spider(_OTHER[colour] if kind == PLAIN else colour, b.phase(), [pauli], kind)


def bialgebra(b: Builder) -> None:
    """A Z and an X spider, Pauli or without phase, with a plain edge between them."""
    with_phases, alternating = b.chance(40), b.chance(60)
    green = b.spider(Type.Z, b.pauli() if with_phases else 0)
    red = b.spider(Type.X, b.pauli() if with_phases else 0, [green])
    for v, colour in ((green, Type.X), (red, Type.Z)):
        if not alternating:
            b.legs(v, b.size(1, 5))
            continue
        for other in b.some(b.size(1, 5)):  # as in a phase-free diagram in normal form
            b.join(b.spider(colour, 0, [v]), other, b.edge_kind())


def bialgebra_reversed(b: Builder) -> None:
    """A complete bipartite graph of Z and X spiders, each with one more leg."""
    phases = (b.pauli(), b.pauli()) if b.chance(30) else (Phase(), Phase())
    greens = [b.spider(Type.Z, phases[0]) for _ in range(b.size(2, 5))]
    reds = [b.spider(Type.X, phases[1], greens) for _ in range(b.size(2, 5))]
    is_alone = b.chance(50)
    for v in greens + reds:
        b.open_wire(v) if is_alone else b.legs(v, 1)


def parallel_edges(b: Builder) -> None:
    """Two spiders with several edges between them, for the Hopf rule."""
    ends = [b.spider(b.colour(), b.phase()) for _ in range(2)]
    kind, is_mixed = b.edge_kind(), b.chance(30)
    for _ in range(b.size(2, 6)):
        b.join(ends[0], ends[1], b.edge_kind() if is_mixed else kind)
    for v in ends:
        b.legs(v, b.size(1, 4))


def loops(b: Builder) -> None:
    """A spider with plain and Hadamard loops."""
    v = b.spider(b.colour(), b.phase())
    b.legs(v, b.size(0, 4))
    for _ in range(b.size(1, 5)):
        b.join(v, v, b.edge_kind())


def cycle(b: Builder) -> None:
    """A ring of spiders of one colour with one more leg each, which fuses into one spider."""
    colour, is_alone = b.colour(), b.chance(50)
    ring = [b.spider(colour, 0) for _ in range(b.choices.randint(3, 8))]
    for one, other in pairwise([*ring, ring[0]]):
        b.join(one, other)
        b.open_wire(one) if is_alone else b.legs(one, 1)


def scalars(b: Builder) -> None:
    """A closed chain of one to three spiders, which a simplifier turns into a number."""
    last = b.spider(b.colour(), b.phase())
    for _ in range(b.choices.randrange(3)):
        last = b.spider(b.colour(), b.phase(), [last], b.edge_kind())
    b.some(1)


def complementation(b: Builder) -> None:
    """An interior spider of phase ±π/2, for local complementation."""
    b.graph_like(b.proper_clifford(), b.some(b.size(1)))


def pivot(b: Builder) -> None:
    """Two adjacent interior Pauli spiders, with their own and with shared neighbours."""
    _adjacent(b, b.pauli())


def pivot_boundary(b: Builder) -> None:
    """An interior Pauli spider next to a spider on the boundary."""
    b.open_wire(_adjacent(b, b.choices.choice((b.pauli, b.proper_clifford, b.phase))()))


def pivot_gadget(b: Builder) -> None:
    """An interior Pauli spider next to an interior spider that is not Pauli."""
    _adjacent(b, b.proper_clifford() if b.chance(20) else b.non_clifford())


def _adjacent(b: Builder, phase: Phase) -> int:
    """Add a Pauli spider, and return a second spider that shares some of its neighbours."""
    shared = b.some(b.size(0, MOST_NEIGHBOURS - 1))
    most = MOST_NEIGHBOURS - 1 - len(shared)
    first = b.graph_like(b.pauli(), shared + b.some(b.size(0, most), shared))
    return b.graph_like(phase, [first, *shared, *b.some(b.size(0, most), shared)])


def gadgets(b: Builder) -> None:
    """Phase gadgets on the same targets."""
    targets = b.some(b.size(1))
    for _ in range(b.size(1, 4)):
        phase = b.phase() if b.chance(20) else b.non_clifford()
        b.graph_like(phase, [b.graph_like(b.pauli(), targets)])


def spider_nest(b: Builder) -> None:
    """Gadgets of odd multiples of π/4 on most subsets of four spiders.

    With π/4 on all fifteen subsets, the product is the identity (Amy, Chen and Ross, QPL 2017).
    """
    targets, percent = b.some(4), b.choices.choice((100, 80, 60))
    for size in (1, 2, 3, 4):
        for subset in combinations(targets, size):
            if not b.chance(percent):
                continue
            phase = Phase.of(Fraction(1 + 2 * b.choices.randrange(4), 4))
            if size == 1:
                b.nodes[subset[0]] = b.nodes[subset[0]]._replace(phase=phase)
            else:
                b.graph_like(phase, [b.graph_like(b.pauli() if b.chance(15) else 0, subset)])


def supplementarity(b: Builder) -> None:
    """Two spiders with the same neighbours, whose phases add up to, or differ by, 0 or π."""
    neighbours, phase = b.some(b.size(1)), b.non_clifford()
    first = b.graph_like(phase, neighbours)
    second = b.graph_like(b.choices.choice((phase, -phase)) + b.pauli(), neighbours)
    if b.chance(50):
        b.join(first, second, HADAMARD)


def graph_like(b: Builder) -> None:
    """A random graph-like diagram, in which several rules overlap."""
    spiders = b.some(b.size(1, 4))
    for _ in range(b.size(2, 7)):
        neighbours = b.choices.sample(spiders, b.size(1, len(spiders)))
        spiders.append(b.graph_like(b.pauli() if b.chance(30) else b.phase(), neighbours))
