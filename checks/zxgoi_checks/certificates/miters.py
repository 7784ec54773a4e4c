"""From the word of two circuits to bounds on their distance."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import reduce

import numpy as np

from zxgoi.diagram import Diagram
from zxgoi_checks.certificates import guesses
from zxgoi_checks.certificates.circuits import Circuit
from zxgoi_checks.certificates.claims import UpTo, Wrong
from zxgoi_checks.certificates.distances import Pair, nearest_allowed
from zxgoi_checks.certificates.graphs import ENVIRONMENT
from zxgoi_checks.certificates.intervals import Interval, high, iv, low, product, real
from zxgoi_checks.certificates.isometries import UNIT, Isometry, exactly, identity
from zxgoi_checks.certificates.leftovers import Part, connected, part_of
from zxgoi_checks.certificates.words import Word

State = Sequence[Sequence[complex]]  # the factors of a Kronecker product


class Miter(Word):
    """A word, with what is known of the parts that have been taken out of it."""

    def __init__(self, a: Diagram, b: Diagram, inputs: Sequence[int | None]) -> None:
        left, right = Circuit(a), Circuit(b)
        super().__init__(left, right, list(zip(a.inputs, b.inputs, inputs, strict=True)))
        self.ratio: Interval = right.scale / left.scale
        self.skew: Interval = real(max(left.skew, right.skew))
        self.phase = exactly([[1]])  # the product of the parts that were closed
        self.probed: tuple[list[Pair], list[Pair]] = [], []

    def close(self, node: int) -> None:
        """Multiply out the part that has this node, and put a phase in its place."""
        part = self._take(node)
        part.require_room(1 << part.open)
        start, end = part.run(identity(part.open))
        phase = Isometry.guessed(np.array([[guesses.central_phase(start.doubles, end.doubles)]]))
        self.error += end.distance(phase.beside(start))
        self.phase = self.phase.beside(phase)

    def probe(self, node: int, states: Sequence[State]) -> None:
        """Run the part that has this node on two states of its open wires."""
        part = self._take(node)
        part.require_room(1)
        if [math.prod(map(len, state)) for state in states] != [1 << part.open] * 2:
            raise Wrong(f"the part needs two states of {part.open} wires")
        for state, probed in zip(states, self.probed, strict=True):
            factors = (Isometry.guessed(np.array(factor, complex)[:, None]) for factor in state)
            start, end = part.run(reduce(Isometry.beside, factors, identity(0)))
            probed.append(_pair(end, start))

    def _take(self, node: int) -> Part:
        nodes = connected(self.node(node))
        part = part_of(nodes)
        for taken in nodes:
            del self.nodes[taken.number]
        return part

    @property
    def finished(self) -> bool:
        return self.nodes.keys() == {ENVIRONMENT} and not self.measured

    def at_most(self, up_to: UpTo) -> Fraction:
        """An upper bound on the distance of A and B, or of their purifications."""
        if self.probed[0] or not self.finished:
            raise Wrong("not every part of the word has been closed")
        factor = self.phase.centre.entry() / self.ratio
        off = abs(self.ratio) * nearest_allowed(factor, up_to)
        error = real(Fraction(self.error + self.phase.radius, UNIT))
        return high((error + off + self.skew * (3 + off)) / (1 - self.skew))

    def at_least(self, up_to: UpTo) -> Fraction:
        """A lower bound on the distance of pure A and B.

        The first states of the probes make one state, and the second states another. If the word
        is within d of a number, so is the mean square of its errors on these two.
        """
        first, second = (
            _product([_pair(self.phase, identity(0)), *pairs]) for pairs in self.probed
        )
        xx, xy, yy = ((x + y) / 2 for x, y in zip(first[:3], second[:3], strict=True))
        x_error = first.x_error + second.x_error + real(Fraction(self.error, UNIT)) + self.skew
        y_error = first.y_error + second.y_error + self.skew
        whole = Pair(xx, xy, yy, x_error, y_error, self.finished).scaled(iv.mpc(1), self.ratio)
        return low(real(whole.least_gap(up_to)) / (1 + self.skew))


def _pair(x: Isometry, y: Isometry) -> Pair:
    errors = (real(Fraction(vector.radius, UNIT)) for vector in (x, y))
    return Pair(*Pair.of(x.centre, y.centre)[:3], *errors)


def _product(pairs: Sequence[Pair]) -> Pair:
    """The Kronecker products of pairs of unit vectors."""
    xx, yy, x_factor, y_factor = (iv.one,) * 4
    for pair in pairs:
        xx, yy = xx * pair.xx, yy * pair.yy
        x_factor, y_factor = x_factor * (1 + pair.x_error), y_factor * (1 + pair.y_error)
    return Pair(xx, product([pair.xy for pair in pairs]), yy, x_factor - 1, y_factor - 1)
