"""The value of what the rules have left of a sum, whose only open bits are Boolean variables."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import count, product

import networkx as nx

from zxgoi.diagram import Diagram
from zxgoi.generators import Generator, box, x, z
from zxgoi.numbers.amplitude import ONE, ZERO, Amplitude
from zxgoi.numbers.phase import Phase
from zxgoi.numbers.polynomial import Monomial
from zxgoi.tensor import Tensor
from zxgoi_checks.certificates.sums import TRUE, Bits, Sum, union

MAX_BITS = 10  # in one part, for all their values to be tried

Factor = tuple[Tensor, Sequence[Bits]]  # its entry at the values of the parities


def parts_of(s: Sum, booleans: Sequence[str]) -> tuple[Amplitude, list[list[Factor]]]:
    """A number, and each set of factors that shares no bit with the others, the smallest first."""
    s.settle()
    factors = list(_factors(s))
    used = union(parity for _, parities in factors for parity in parities) - TRUE
    for bit in used - s.bound:  # Σ over a bit with these weights leaves the variable in its place
        b = Amplitude.polynomial(Phase.variable(booleans[bit - 1], boolean=True))
        factors.append((Tensor(1, (((0,), ONE - b), ((1,), b))), [frozenset([bit])]))
    joined, parts = nx.utils.UnionFind(), defaultdict[int, list[Factor]](list)
    for _, parities in factors:
        joined.union(*union(parities) - TRUE)
    for factor in factors:
        parts[joined[max(union(factor[1]), default=0)]].append(factor)
    number = s.number * Amplitude.sqrt2(s.root2 + 2 * len(s.bound - used))
    return number, sorted(parts.values(), key=lambda part: len(_bits(part)))


def _factors(s: Sum) -> Iterator[Factor]:
    def where_all(angle: int, real: Monomial, parities: list[Bits]) -> Factor:
        root = Amplitude.exp_i_pi(Phase(((real, Fraction(2 * angle, s.turn)),)))
        return Tensor.h_box(len(parities), root), parities

    for (real, bits), angle in s.terms.items():
        yield where_all(angle, real, [frozenset([bit]) for bit in bits])
    for (real, parities), angle in s.kept.items():
        yield where_all(angle, real, list(parities))
    for factor, times in s.tensors.items():
        yield from [factor] * times


def _bits(factors: list[Factor]) -> list[int]:
    return sorted(union(parity for _, parities in factors for parity in parities) - TRUE)


def value_of(factors: list[Factor]) -> Amplitude:
    """Try all values of the bits if they are few, and else sum them out one by one."""
    if len(bits := _bits(factors)) > MAX_BITS:
        from zxgoi_checks.certificates.contraction import network_of  # it loads NumPy

        return network_of(as_diagram(factors), []).exact_number()
    total = ZERO
    for values in product((0, 1), repeat=len(bits)):
        ones = TRUE | {bit for bit, value in zip(bits, values, strict=True) if value}
        entries = (t[tuple(len(p & ones) % 2 for p in parities)] for t, parities in factors)
        total += math.prod(entries, start=ONE)
    return total


def as_diagram(factors: list[Factor]) -> Diagram:
    """A green spider for each bit, a red one for each parity, and a box for each factor."""
    names, wires = map(str, count()), defaultdict[int, list[str]](list)
    generators, root2 = list[Generator](), 0
    for tensor, parities in factors:
        legs = []
        for parity in parities:
            above = {bit: next(names) for bit in parity - TRUE}
            for bit, edge in above.items():
                wires[bit].append(edge)
            legs.append(next(names))
            generators.append(x(list(above.values()), legs[-1:], int(0 in parity)))
            root2 += len(above) - 1
        generators.append(box(legs, [], tensor))
    spiders = [z([], edges) for edges in wires.values()]
    return Diagram([], [], spiders + generators, Amplitude.sqrt2(root2))
