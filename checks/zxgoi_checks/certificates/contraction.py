"""The entries of a narrow diagram, in fixed point and with a bound on their error.

This is variable elimination: the diagram is a sum over variables of a product of tables, and the
variables are summed out one by one.
"""

from __future__ import annotations

import heapq
import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import networkx as nx
import numpy as np

from zxgoi.diagram import Diagram
from zxgoi.errors import LimitReached
from zxgoi.generators import Kind
from zxgoi.numbers.amplitude import ONE, Amplitude
from zxgoi.tensor import Tensor
from zxgoi_checks.certificates import intervals
from zxgoi_checks.certificates.fixed import Ball, Fixed, Integers
from zxgoi_checks.certificates.intervals import high, iv

MAX_ENTRIES = 1 << 22  # of one table
MAX_WORK = 1 << 28  # entries of all tables together
MAX_EXACT_WORK = 1 << 18  # the same, if the entries are exact numbers
_SPARE_BITS = 110

Variable = Hashable


class Table(NamedTuple):
    """Each axis of `entries` belongs to one of the `variables`."""

    entries: Fixed
    variables: tuple[Variable, ...]


class Network:
    """`scalar` · √2^`root2` · the sum over the variables of the product of some factors."""

    def __init__(self, scalar: Amplitude = ONE) -> None:
        self.scalar, self.root2 = scalar, 0
        self.dimensions: dict[Variable, int] = {}
        self._factors: list[tuple[Sequence[Amplitude], Integers, tuple[Variable, ...]]] = []

    def multiply(
        self, values: Sequence[Amplitude], which: Integers, variables: Sequence[Variable]
    ) -> None:
        """Multiply by `values[which[x, y, …]]`, where x, y, … are the variables' values."""
        distinct = tuple(dict.fromkeys(variables))
        which = np.einsum(which, list(map(distinct.index, variables)), list(range(len(distinct))))
        self.dimensions.update(zip(distinct, which.shape, strict=True))
        self._factors.append((values, np.asarray(which), distinct))

    def multiply_by_tensor(self, tensor: Tensor, variables: Sequence[Variable]) -> None:
        _require(math.prod(tensor.shape), MAX_ENTRIES)
        which = np.zeros(tensor.shape, dtype=int)
        for place, (index, _) in enumerate(tensor.entries, 1):
            which[index] = place
        self.multiply(tensor.values, which, variables)

    def plan(self, kept: Sequence[Variable]) -> tuple[int, list[Variable]]:
        """The work of `evaluated`, in entries, and the order in which it sums."""
        orders = (self._order(kept, greedy) for greedy in (True, False))
        return min(orders, key=lambda planned: planned[0])

    def _order(self, kept: Sequence[Variable], greedy: bool) -> tuple[int, list[Variable]]:
        """Take a variable with the fewest neighbours, or else the first that was made."""
        near = {variable: {variable} for variable in self.dimensions}
        for _, _, variables in self._factors:
            for variable in variables:
                near[variable].update(variables)
        names = [variable for variable in near if variable not in kept]
        places = {variable: k for k, variable in enumerate(names)}
        waiting = sorted((len(near[variable]) * greedy, k) for variable, k in places.items())
        work, order = math.prod(self.dimensions[variable] for variable in kept), []
        while waiting and work <= MAX_WORK:
            degree, k = heapq.heappop(waiting)
            if names[k] not in near or degree != len(near[names[k]]) * greedy:
                continue
            order.append(names[k])
            clique = near.pop(names[k])
            size = math.prod(self.dimensions[variable] for variable in clique)
            work += size if size <= MAX_ENTRIES else MAX_WORK
            clique.remove(names[k])
            for other in clique:
                near[other] = (near[other] | clique) - {names[k]}
                if greedy and other in places:
                    heapq.heappush(waiting, (len(near[other]), places[other]))
        return work, order

    def evaluated(self, kept: Sequence[Variable]) -> Ball:
        """The array with one axis for each variable that is `kept`, and so not summed over.

        Every factor is scaled to entries of modulus at most 1, so each entry of the result is a sum
        of `terms` products of such numbers. A factor is off by less than 3 units of the last place,
        and a multiplication by less than 2. Twice their total bounds the error of one product.
        """
        work, order = self.plan(kept)
        _require(work, MAX_WORK)
        _require(size := math.prod(self.dimensions[variable] for variable in kept), MAX_ENTRIES)
        terms = math.prod(self.dimensions[variable] for variable in order)
        bits = _SPARE_BITS + terms.bit_length() // 2  # a unitary's entries are about √terms
        places = {variable: k for k, variable in enumerate(order)}
        buckets, twos = defaultdict[int, list[Table]](list), 0

        def add(table: Table) -> None:
            summed = (places[variable] for variable in table.variables if variable in places)
            buckets[min(summed, default=len(order))].append(table)

        for values, which, variables in self._factors:
            entries, power = _scaled(tuple(values), bits)
            add(Table(entries.mapped(partial(np.take, indices=[which])), (None, *variables)))
            twos += power
        for k, variable in enumerate(order):
            table = self._product(buckets.pop(k, []), [variable], bits)
            rest = table.variables[:1] + table.variables[2:]
            add(Table(table.entries.mapped(partial(np.sum, axis=1)), rest))
        result = self._product(buckets[len(order)], kept, bits).entries.mapped(lambda x: x[0, ...])
        units = 2 * 5 * (len(self._factors) + len(order) + 1) * terms * (math.isqrt(size) + 1)
        scale = intervals.number(self.scalar) * iv.sqrt(2) ** (self.root2 + 2 * twos)
        return Ball(result, Fraction(units, 1 << bits), scale)

    def exact_number(self) -> Amplitude:
        """The sum over all variables, in exact numbers."""
        work, order = self.plan([])
        _require(work, MAX_EXACT_WORK)
        places = {variable: k for k, variable in enumerate(order)}
        buckets = defaultdict[int, list[tuple[Integers, tuple[Variable, ...]]]](list)

        def add(entries: Integers, variables: tuple[Variable, ...]) -> None:
            first = min(map(places.__getitem__, variables), default=len(order))
            buckets[first].append((entries, (None, *variables)))

        for values, which, variables in self._factors:
            add(np.array(values, dtype=object)[which[None]], variables)
        for k, variable in enumerate(order):
            every = (other for _, variables in buckets[k] for other in variables)
            axes = tuple(dict.fromkeys([None, variable, *every]))
            total = np.full((1, self.dimensions[variable], *[1] * len(axes[2:])), ONE)
            for entries, variables in buckets.pop(k):
                total = total * _aligned(variables, axes, entries)
            add(total.sum(axis=1), axes[2:])
        start = self.scalar * Amplitude.sqrt2(self.root2)
        return math.prod((entries[0] for entries, _ in buckets[len(order)]), start=start)

    def _product(self, tables: list[Table], first: Sequence[Variable], bits: int) -> Table:
        """The axes of `first` come first, after the axis None that keeps a number an array."""
        every = (variable for table in tables for variable in table.variables)
        variables = tuple(dict.fromkeys([None, *first, *every]))
        shape = [self.dimensions.get(variable, 1) for variable in variables]
        total = None
        for table in sorted(tables, key=lambda table: table.entries.re.size):
            entries = table.entries.mapped(partial(_aligned, table.variables, variables))
            total = entries if total is None else total * entries
            total = total.rounded(min(total.bits, bits))
        total = total or Fixed.of_integers(1)
        return Table(total.mapped(partial(np.broadcast_to, shape=shape)), variables)


def _aligned(own: Sequence[Variable], wanted: Sequence[Variable], entries: Integers) -> Integers:
    axes = [own.index(variable) for variable in wanted if variable in own]
    missing = [k for k, variable in enumerate(wanted) if variable not in own]
    return np.expand_dims(entries.transpose(axes), missing)


_SIGNS = {Amplitude.of(value): value for value in (-1, 0, 1)}


def _scaled(values: tuple[Amplitude, ...], bits: int) -> tuple[Fixed, int]:
    """The values over 2^power, which have moduli of at most 1, and that power."""
    if all(value in _SIGNS for value in values):
        return Fixed.of_integers([_SIGNS[value] for value in values]), 0
    precision = bits + 64
    while True:
        numbers = [intervals.number(value, precision) for value in values]
        largest = max(high(abs(number)) for number in numbers)
        # A phase is not halved for its last bit: the factor 2 in the error allows for that.
        power = _ceiling_log2(largest * (1 - Fraction(1, 1 << bits)))
        numbers = [number / intervals.context(precision).mpf(2) ** power for number in numbers]
        widths = (high(part.delta) for number in numbers for part in (number.real, number.imag))
        if max(widths) * (1 << bits) < 1:
            return Fixed.of_intervals(numbers, bits), power
        precision *= 2  # the terms of a value have cancelled


def _ceiling_log2(value: Fraction) -> int:
    power = value.numerator.bit_length() - value.denominator.bit_length()
    return power + (value > Fraction(2) ** power)


def _require(entries: int, most: int) -> None:
    if entries > most:
        raise LimitReached("the diagram is too wide for the checker to list its entries")


_HADAMARD = (ONE, -ONE), np.array([[0, 0], [0, 1]])
_TRUTH = (Amplitude.of(0), ONE)


def network_of(diagram: Diagram, ends: Iterable[int | None]) -> Network:
    """The network of a pure diagram without variables.

    `ends` has the value of each input and then each output. The k-th end, if it has none, is the
    variable k.
    """
    network, joined = Network(diagram.scalar), nx.utils.UnionFind()
    for g in diagram.generators:
        if g.kind in (Kind.Z, Kind.CUP, Kind.CAP):
            joined.union(*g.legs)
    network.dimensions = {joined[edge]: diagram.dimension(edge) for edge in diagram.edges}
    for k, g in enumerate(diagram.generators):
        legs = [joined[leg] for leg in g.legs]
        if g.tensor is not None:
            network.multiply_by_tensor(g.tensor, legs)
        elif g.kind is Kind.H:
            network.multiply(*_HADAMARD, legs)
            network.root2 -= 1
        elif g.kind in (Kind.Z, Kind.X):
            own = ("spider", k) if g.kind is Kind.X or not legs else legs[0]
            turned = (ONE, Amplitude.exp_i_pi(g.phase.constant))
            network.multiply(turned, np.arange(2), [own])
            for leg in legs if g.kind is Kind.X else ():
                network.multiply(*_HADAMARD, [own, leg])
                network.root2 -= 1
    for k, (edge, value) in enumerate(zip(diagram.inputs + diagram.outputs, ends, strict=True)):
        equal = np.eye(diagram.dimension(edge), dtype=int)
        if value is None:
            network.multiply(_TRUTH, equal, [joined[edge], k])
        else:
            network.multiply(_TRUTH, equal[value], [joined[edge]])
    return network


def matrix_of(diagram: Diagram, ends: Sequence[int | None]) -> Ball:
    """The matrix of a pure diagram, with a row for each value of the open outputs."""
    network = network_of(diagram, ends)
    inputs, outputs = open_ends(diagram, ends)
    ball = network.evaluated([*outputs, *inputs])
    rows = math.prod(ball.centre.shape[: len(outputs)])
    return ball._replace(centre=ball.centre.mapped(lambda part: part.reshape(rows, -1)))


def open_ends(diagram: Diagram, ends: Sequence[int | None]) -> tuple[list[int], list[int]]:
    """The places among the `ends` of the open inputs, and of the open outputs."""
    places = [k for k, value in enumerate(ends) if value is None]
    inputs = [k for k in places if k < len(diagram.inputs)]
    return inputs, places[len(inputs) :]
