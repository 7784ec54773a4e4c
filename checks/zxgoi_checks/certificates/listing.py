"""Bounds on the distance of two narrow maps, from their matrices in full."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from zxgoi.diagram import Diagram
from zxgoi_checks.certificates.claims import UpTo, Wrong
from zxgoi_checks.certificates.contraction import matrix_of
from zxgoi_checks.certificates.distances import Pair, nearest_allowed
from zxgoi_checks.certificates.fixed import Ball, Fixed, squarings_for
from zxgoi_checks.certificates.intervals import Interval, high, iv, low, real, root
from zxgoi_checks.certificates.moduli import positive

_BITS = 120  # that are kept of each matrix


class Matrices:
    """The matrices `a` and `b`. For mixed maps they are those of CPM(A) and CPM(B)."""

    def __init__(self, pure: Sequence[Diagram], ends: Sequence[int | None], mixed: bool) -> None:
        if any(diagram.variables for diagram in pure):
            raise Wrong("only a diagram without variables can be listed")
        self.a, self.b = (_shortened(matrix_of(diagram, ends)) for diagram in pure)
        self.mixed = mixed

    def ceiling(self) -> Interval:
        """An upper bound on ‖A‖."""
        return self._at_most(self.a)

    def at_most(self, factor: Interval, up_to: UpTo) -> Fraction:
        """An upper bound on the distance, by the allowed λ that is nearest to this `factor`."""
        a, b = self.a, self.b
        if up_to == "scalar":
            positive(abs(factor), "|λ|")
        floor = positive(self._at_least(a), "‖A‖")
        ratio = factor * b.scale / a.scale
        near, slack = Fixed.near(ratio, _BITS)
        radius = real(a.radius) + abs(ratio) * real(b.radius) + slack * _frobenius(b.centre)
        gap = self._at_most(Ball(a.centre - b.centre * near, high(radius), a.scale))
        gap += nearest_allowed(factor, up_to) * self._at_most(b)
        return high(gap / floor)

    def least_gap(self, state: Sequence[complex] | None, up_to: UpTo) -> Fraction:
        """A lower bound on ‖A - λ·B‖, from the images of a state or else from all entries.

        A mixed map is given the density matrix of the state.
        """
        rows, columns = self.a.centre.shape
        if state is None:
            rank = columns if self.mixed else min(rows, columns)
            return low(real(Pair.of_balls(self.a, self.b).least_gap(up_to)) / iv.sqrt(rank))
        if len(state) ** (1 + self.mixed) != columns:
            raise Wrong("the state does not fit the open inputs")
        vector = Fixed.of_doubles(np.array(state, complex)[:, None])
        if self.mixed:
            vector = (vector @ vector.adjoint()).mapped(lambda part: part.reshape(-1, 1))
        length = _frobenius(vector)
        images = (
            Ball(m.centre @ vector, high(real(m.radius) * length), m.scale)
            for m in (self.a, self.b)
        )
        gap = Pair.of_balls(*images).least_gap(up_to)
        return low(real(gap) / length) if gap > 0 else gap

    def _at_most(self, m: Ball) -> Interval:
        """An upper bound on a norm. The trace norm of the Choi matrix bounds the diamond norm."""
        if self.mixed:
            rank = math.isqrt(math.prod(m.centre.shape))
            return iv.sqrt(rank) * (abs(m.scale) * _frobenius(m.centre) + m.error())
        units = m.centre.operator_norm(2 * _BITS, squarings_for(m.centre.shape))
        return abs(m.scale) * real(Fraction(units, 1 << 2 * _BITS)) + m.error()

    def _at_least(self, m: Ball) -> Interval:
        """The norm of the longest column, or of the image of a guess at the best state."""
        doubles = m.centre.doubles()
        if self.mixed:
            guess = np.zeros(doubles.shape[1], complex)
            guess[np.linalg.norm(doubles, axis=0).argmax()] = 1
        else:
            guess = np.linalg.svd(doubles, full_matrices=False)[2][0].conj()
        vector = Fixed.of_doubles(guess[:, None])
        return abs(m.scale) * _frobenius(m.centre @ vector) / _frobenius(vector) - m.error()


def _frobenius(array: Fixed) -> Interval:
    return root(array.inner(array).real)


def _shortened(m: Ball) -> Ball:
    """The same ball, with a centre of norm about 1 that has no needless bits."""
    power = m.centre.squares().bit_length() // 2 - m.centre.bits
    centre = Fixed(m.centre.re, m.centre.im, m.centre.bits + power)
    lost = Fraction(2 * max(centre.shape), 1 << _BITS) * (centre.bits > _BITS)
    radius = m.radius / Fraction(2) ** power + lost
    return Ball(centre.rounded(_BITS), radius, m.scale * iv.mpf(2) ** power)
