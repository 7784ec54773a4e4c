"""The proved checker's names for the bits that `spec/certificate.md` numbers.

The checker builds each sum for itself, with a bit for every edge, as `DiagramSums.v` describes. A
certificate has one bit for all the edges that green spiders join. So the first hints are the
equations that join those edges. A mistake here could only make the checker refuse.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import count

import networkx as nx

from zxgoi.diagram import Diagram
from zxgoi.doubling import cpm, twins
from zxgoi.generators import Kind
from zxgoi.tokens import Edge
from zxgoi_checks.certificates.claims import Ends


@dataclass
class Naming:
    """The checker's name for each bit that a sum still has. Bits up to `open` are open."""

    names: dict[int, int]
    open: int
    # Each of these is (y, z, r): the bit y stands for the equation z = r, and z is replaced.
    joins: list[tuple[int, int, int]] = field(default_factory=list)


def naming_of_mixed(diagram: Diagram, numbers: Mapping[Edge, int], ends: Ends) -> Naming:
    """For CPM(D), in which the edge numbered n has the ket 2n and the bra 2n + 1."""
    kets = {edge: 2 * number for edge, number in numbers.items()}
    bras = {twin: kets[edge] + 1 for edge, twin in twins(diagram).items()}
    return naming_of_pure(cpm(diagram), kets | bras, ends)


def naming_of_pure(diagram: Diagram, numbers: Mapping[Edge, int], ends: Ends) -> Naming:
    edge_bit = {edge: 4 * number + 2 for edge, number in numbers.items()}
    own_bits = count(3, 2)  # each piece takes the next, whether it has use for it or not
    joined, joins, spider_bits = nx.utils.UnionFind(), [], []
    for g in diagram.generators:
        if g.kind not in (Kind.Z, Kind.CUP, Kind.CAP) or not g.legs:
            own = next(own_bits)
            if g.kind in (Kind.Z, Kind.X):
                spider_bits.append(own)
            continue
        first, *others = (edge_bit[leg] for leg in g.legs)
        for other, own in zip(others, own_bits, strict=False):
            if len(roots := {joined[first], joined[other]}) == 2:
                joined.union(first, other)
                (replaced,) = roots - {joined[first]}
                joins.append((own, replaced, joined[first]))
        if g.kind is Kind.Z:
            next(own_bits)  # the piece that has the phase
    open_bits = [4 * place for place, bit in enumerate(ends, 1) if bit is None]
    edge_bits = dict.fromkeys(joined[edge_bit[edge]] for edge in diagram.edges)
    end_bits = [next(own_bits) for _ in ends]
    names = dict(enumerate([*open_bits, *edge_bits, *spider_bits, *end_bits], 1))
    return Naming(names, len(open_bits), joins)


def naming_of_inner_product(left: Naming, right: Naming) -> Naming:
    """The open bits are summed over now, and the path variables of each side follow them."""
    names = [name for bit, name in left.names.items() if bit <= left.open]
    for side, tag in ((left, 1), (right, 3)):
        names += (4 * name + tag for bit, name in side.names.items() if bit > side.open)
    return Naming(dict(enumerate(names, 1)), 0)
