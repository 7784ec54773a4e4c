"""Bounds on ‖x - λ·y‖ for two vectors, over the λ that a claim allows."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

from zxgoi_checks.certificates.claims import UpTo
from zxgoi_checks.certificates.fixed import Ball, Fixed
from zxgoi_checks.certificates.intervals import Interval, conjugate, high, iv, low, root


class Pair(NamedTuple):
    """Two vectors x and y, by the inner products of two others that are within the errors of them.

    Without `phase`, only the modulus of `xy` is known, as an upper bound.
    """

    xx: Interval
    xy: Interval
    yy: Interval
    x_error: Interval = iv.zero
    y_error: Interval = iv.zero
    phase: bool = True

    @staticmethod
    def of(x: Fixed, y: Fixed) -> Pair:
        return Pair(x.inner(x).real, x.inner(y), y.inner(y).real)

    @staticmethod
    def of_balls(x: Ball, y: Ball) -> Pair:
        scaled = Pair.of(x.centre, y.centre).scaled(x.scale, y.scale)
        return scaled._replace(x_error=x.error(), y_error=y.error())

    def scaled(self, s: Interval, t: Interval) -> Pair:
        """The pair s·x, t·y."""
        xx, yy = self.xx * abs(s) ** 2, self.yy * abs(t) ** 2
        errors = self.x_error * abs(s), self.y_error * abs(t)
        return Pair(xx, self.xy * conjugate(s) * t, yy, *errors, self.phase)

    def least_gap(self, up_to: UpTo) -> Fraction:
        """A lower bound on ‖x - λ·y‖ for all allowed λ. It may be negative."""
        if up_to != "scalar":
            overlap = self.xy.real if up_to == "exact" and self.phase else abs(self.xy)
            return low(root(self.xx + self.yy - 2 * overlap) - self.x_error - self.y_error)
        if not high(self.yy + self.y_error):
            return low(root(self.xx) - self.x_error)
        if low(shortest := root(self.yy) - self.y_error) <= 0:
            return Fraction(0)
        largest = (root(self.xx) + self.x_error) / shortest  # no larger λ is the best one
        gap = root(self.xx - abs(self.xy) ** 2 / self.yy)
        return low(gap - self.x_error - largest * self.y_error)


def nearest_allowed(factor: Interval, up_to: UpTo) -> Interval:
    """How far a number is from the nearest λ that is allowed."""
    if up_to == "scalar":
        return iv.zero
    return abs(factor - 1) if up_to == "exact" else abs(abs(factor) - 1)


def after_discarding(distance: Fraction) -> Fraction:
    """A bound on the diamond distance of two maps, from the distance of their purifications."""
    return distance * (2 + distance)
