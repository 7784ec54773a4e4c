"""Bounds on the distance of two maps, from exact sums and from how far their numbers moved."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction

from zxgoi.diagram import Diagram
from zxgoi.numbers.amplitude import Amplitude
from zxgoi_checks.certificates.claims import Claim, Wrong
from zxgoi_checks.certificates.contraction import network_of
from zxgoi_checks.certificates.distances import Pair
from zxgoi_checks.certificates.flow import Norms, Vertex, norms_of, require_same_shape, with_ends
from zxgoi_checks.certificates.intervals import (
    Interval,
    conjugate,
    high,
    iv,
    low,
    number,
    product,
    real,
    root,
)
from zxgoi_checks.certificates.moduli import gap, largest, modulus, positive
from zxgoi_checks.certificates.names import INNER_PRODUCTS, Name, entries_of, inner_products_of
from zxgoi_checks.certificates.remainders import Factor, as_diagram

UNMOVED = Norms(iv.zero, iv.inf, iv.zero)


def part_compared(claim: Claim, diagram: Diagram) -> Diagram:
    """The pure diagram whose flow bounds the norm of one side of a claim."""
    if kets := claim.kets():
        return with_ends(diagram, *kets)
    return with_ends(diagram, [None] * len(diagram.inputs), [None] * len(diagram.outputs))


def norms(claim: Claim, old: Diagram, new: Diagram, order: Sequence[Vertex]) -> Norms:
    """The norms of one side of a claim, before and after its numbers have moved."""
    require_same_shape(old, new)
    found = norms_of(part_compared(claim, old), part_compared(claim, new), order)
    if not claim.kets():  # these are the norms of the whole map, and a part may be smaller
        found = found._replace(floor=iv.zero)
    return found.doubled() if claim.mixed else found


def rank_of(claim: Claim) -> int:
    """A number r with ‖M‖² ≥ ⟨M,M⟩/r, for every map M on the qubits that are compared."""
    inputs, outputs = (side.count(None) for side in claim.sides())
    return 1 << (inputs if claim.mixed else min(inputs, outputs))


def at_most(
    claim: Claim, n: Amplitude, d: Amplitude, sides: Sequence[Norms], square: Amplitude | None
) -> Fraction:
    """An upper bound on the distance of A and B, if d·A' = n·B' once their numbers have moved.

    `square` is ⟨A',A'⟩, if that is known.
    """
    a, b = sides
    size = modulus(n) / modulus(d)  # |λ'|
    if claim.up_to == "scalar":
        allowed, off = size, iv.zero
    elif claim.up_to == "phase":
        allowed, off = iv.one, abs(1 / size - 1)
    else:
        allowed, off = iv.one, largest(gap(n, d)) / modulus(n)
    if not high(moved := a.moved + allowed * b.moved):
        return high(off)
    floors = [a.floor, size * b.floor]
    if square is not None:
        floors.append(root(modulus(square) / rank_of(claim)))
    floor = max(bound.a for bound in floors)
    return high((moved + off * floor) / positive(floor - a.moved, "‖A‖"))


def estimated(factor: Amplitude, parts: Sequence[list[Factor]]) -> Interval:
    """An interval that holds a number times the sums of some parts."""
    numbers = [number(factor)]
    for part in parts if factor else ():
        ball = network_of(as_diagram(part), []).evaluated([])
        around = real(ball.radius) * iv.mpf([-1, 1])
        numbers.append((ball.centre.entry() + iv.mpc(around, around)) * ball.scale)
    return product(numbers)


def least_gap(
    claim: Claim,
    sides: Sequence[Norms],
    values: Mapping[Name, Amplitude],
    estimates: Mapping[Name, Interval],
) -> Fraction:
    """A lower bound on ‖A - λ·B‖, from entries or inner products of A' and B'."""
    if claim.a.variables or claim.b.variables:
        raise Wrong("a lower bound needs a value for each variable")
    known = {**estimates, **{name: number(value) for name, value in values.items()}}
    pairs = []
    if entries := entries_of(known):
        xs, ys = zip(*entries, strict=True)
        pairs.append((len(entries), _inner(xs, xs), _inner(xs, ys), _inner(ys, ys)))
    if (inner := inner_products_of(known)).keys() >= INNER_PRODUCTS:
        pairs.append((rank_of(claim), inner["A†A"], inner["A†B"], inner["B†B"]))
    a, b = sides
    gaps = (
        Pair(xx.real / count, xy / count, yy.real / count, a.moved, b.moved).least_gap(claim.up_to)
        for count, xx, xy, yy in pairs
    )
    return max(gaps, default=Fraction(0))


def _inner(xs: Sequence[Interval], ys: Sequence[Interval]) -> Interval:
    return sum((conjugate(x) * y for x, y in zip(xs, ys, strict=True)), iv.mpc(0))


def share(least: Fraction, ceiling: Interval | None) -> Fraction | float:
    """A lower bound on the distance, from one on ‖A - λ·B‖ and an upper bound on ‖A‖."""
    if least <= 0 or ceiling is None:
        return Fraction(0)
    return low(real(least) / ceiling) if high(ceiling) else math.inf
