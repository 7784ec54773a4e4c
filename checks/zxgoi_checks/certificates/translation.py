"""The sum of a diagram, and the sum that is the inner product of two."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import count

import networkx as nx

from zxgoi.diagram import Diagram
from zxgoi.generators import Generator, Kind
from zxgoi.numbers.amplitude import Amplitude
from zxgoi.numbers.cyclotomic import Cyclotomic
from zxgoi.numbers.phase import Phase
from zxgoi.tensor import Index, Tensor
from zxgoi_checks.certificates.sums import EMPTY, TRUE, Bits, Sum


def turn_of(diagrams: Iterable[Diagram]) -> int:
    phases = (phase for d in diagrams for g in d.generators for phase in _phases(g))
    return 8 * math.lcm(*{c.denominator for phase in phases for _, c in phase.terms})


def _phases(g: Generator) -> Iterator[Phase]:
    yield g.phase
    yield from ((g.tensor and _as_phases(g.tensor)) or {}).values()


def _as_phases(tensor: Tensor) -> dict[Index, Phase] | None:
    """The angle from the default to each entry, if that is all that they differ by."""
    if not tensor.default or tensor.default.variables:
        return None
    found = {}
    for index, value in tensor.entries:
        with suppress(ArithmeticError, ValueError):  # no quotient, or not of one summand
            (((_, exponent), number),) = (value / tensor.default).terms.items()
            assert isinstance(number, Cyclotomic)
            ((power, weight),) = number.terms.items()
            guess = Phase(exponent) + Fraction(2 * power, number.order) + int(weight < 0)
            if tensor.default * Amplitude.exp_i_pi(guess) == value:
                found[index] = guess
    return found if len(found) == len(tensor.entries) else None


def sum_of(diagram: Diagram, ends: Sequence[int | None], turn: int, booleans: Sequence[str]) -> Sum:
    """For an exact, pure diagram. `ends` has the value of each input and output, or None."""
    s = Sum(turn, len(booleans) + ends.count(None))
    s.number = diagram.scalar

    def fresh() -> Bits:
        s.bound.add(bit := s.open + len(s.bound) + 1)
        return frozenset([bit])

    def rotate(phase: Phase, parities: list[Bits]) -> None:
        for monomial, c in phase.terms:
            given = [frozenset([booleans.index(v.name) + 1]) for v, _ in monomial if v.boolean]
            real = tuple((v, power) for v, power in monomial if not v.boolean)
            s.keep(int(c * turn / 2), parities + given, real)

    joined = nx.utils.UnionFind()
    for g in diagram.generators:
        if g.kind in (Kind.Z, Kind.CUP, Kind.CAP):
            joined.union(*g.legs)
    classes = {name: fresh() for name in dict.fromkeys(joined[edge] for edge in diagram.edges)}
    for g in diagram.generators:
        legs = [classes[joined[leg]] for leg in g.legs]
        if g.tensor is None and g.kind is not Kind.H:
            own = fresh() if g.kind is Kind.X or not legs else legs[0]
            rotate(g.phase, [own])
            if g.kind is Kind.X:  # a green spider with an H on each leg
                s.write(turn // 2, legs, own)
                s.root2 -= len(legs)
        elif g.tensor is None:
            s.write(turn // 2, legs[:1], legs[1])
            s.root2 -= 1
        elif (phases := _as_phases(g.tensor)) is None:
            s.tensors.add(g.tensor, tuple(legs), 1)
        else:
            s.number *= g.tensor.default
            for index, phase in phases.items():
                rotate(phase, [p if bit else p ^ TRUE for p, bit in zip(legs, index, strict=True)])
    places = count(len(booleans) + 1)
    for edge, bit in zip(diagram.inputs + diagram.outputs, ends, strict=True):
        value = [frozenset([next(places)])] if bit is None else [EMPTY] * bit
        s.write(turn // 2, [classes[joined[edge]], *value], fresh())  # [a = b] = Σ (-1)^(y(a⊕b))/2
        s.root2 -= 2
    return s


def inner_product(left: Sum, right: Sum, booleans: int) -> Sum:
    """The conjugate of `left` times `right`, summed over the open ends too."""
    s, last = Sum(left.turn, booleans), left.open
    for side, sign in ((left, -1), (right, 1)):
        side.settle()
        place = {bit: bit for bit in range(side.open + 1)}
        place |= {bit: k for k, bit in enumerate(sorted(side.bound), last + 1)}
        last += len(side.bound)

        def moved(bits: Bits, place: dict[int, int] = place) -> Bits:
            return frozenset(place[bit] for bit in bits)

        s.number *= side.number if sign > 0 else side.number.conjugate()
        s.root2 += side.root2
        for (real, product), angle in side.terms.items():
            s.write(sign * angle, [EMPTY], moved(product), real)
        for (real, parities), angle in side.kept.items():
            s.keep(sign * angle, map(moved, parities), real)
        for (tensor, parities), times in side.tensors.items():
            own = tensor if sign > 0 else tensor.map(Amplitude.conjugate)
            s.tensors.add(own, tuple(map(moved, parities)), times)
    s.bound = set(range(booleans + 1, last + 1))
    return s
