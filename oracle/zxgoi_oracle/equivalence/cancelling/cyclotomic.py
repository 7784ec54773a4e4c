"""Whole sums of roots of unity. They can do far less than `Amplitude`, and are far quicker."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence

_MOST_TERMS = 256
_MOST_BITS = 4096
_MOST_CONJUGATES = 5


class Unconfirmed(Exception):
    """Exact numbers do not bear out what floats found, or they grow too long to tell."""


class Number:
    """Σ c·ζ^k over the `terms` {k: c}, with ζ = e^(iπ/order) and 0 ≤ k < order.

    Numbers with the same terms are equal. The converse holds if the order is a power of 2.
    """

    __slots__ = ("order", "terms")

    def __init__(self, terms: dict[int, int], order: int) -> None:
        self.terms, self.order = terms, order

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Number) and self.terms == other.terms

    def __hash__(self) -> int:
        return hash(frozenset(self.terms.items()))

    def __add__(self, other: Number) -> Number:
        if not (self.terms and other.terms):
            return self if self.terms else other
        total = dict(self.terms)
        for power, coefficient in other.terms.items():
            if coefficient := coefficient + total.pop(power, 0):
                total[power] = coefficient
        return Number(total, self.order)

    def __mul__(self, other: Number) -> Number:
        if not (self.terms and other.terms):
            return other if self.terms else self
        order, total = self.order, dict[int, int]()
        for j, c in self.terms.items():
            for k, d in other.terms.items():
                power, coefficient = (j + k, c * d) if j + k < order else (j + k - order, -c * d)
                if coefficient := coefficient + total.pop(power, 0):
                    total[power] = coefficient
        if len(total) > _MOST_TERMS:
            raise Unconfirmed
        return Number(total, order)

    def turned(self, power: int) -> Number:
        """Times ζ^power."""
        half_turns, power = divmod(power, self.order)
        return self * Number({power: -1 if half_turns % 2 else 1}, self.order)

    def divided(self, divisor: int) -> Number:
        return Number({k: c // divisor for k, c in self.terms.items()}, self.order)

    def conjugate(self) -> Number:
        order = self.order
        return Number({-k % order: -c if k else c for k, c in self.terms.items()}, order)

    def is_surely_not_zero(self) -> bool:
        if self.order.bit_count() == 1 or len(self.terms) < 2:
            return bool(self.terms)
        size = max(map(abs, self.terms.values()))
        parts = (cmath.rect(c / size, math.pi * (k / self.order)) for k, c in self.terms.items())
        return abs(sum(parts)) > 1e-9


def shortened(entries: Sequence[Number], pivot: Number) -> tuple[Number, ...]:
    """The entries times a factor that is not 0, and that makes `pivot`, one of them, simple.

    Without this, the factors of a cascade of blocks would double in length at each block.
    """
    order = pivot.order
    for _ in range(_MOST_CONJUGATES if order.bit_count() == 1 else 0):
        if not (steps := [k & -k for k in pivot.terms if k]) or len(pivot.terms) == 1:
            break
        # Times this Galois conjugate, the pivot lies in a field of half the degree.
        step = min(steps)
        conjugate = Number({k: -c if k & step else c for k, c in pivot.terms.items()}, order)
        entries, pivot = [entry * conjugate for entry in entries], pivot * conjugate
    coefficients = [c for entry in entries for c in entry.terms.values()]
    divisor = math.gcd(*coefficients)
    if (max(map(abs, coefficients)) // divisor).bit_length() > _MOST_BITS:
        raise Unconfirmed
    return tuple([entry.divided(divisor) for entry in entries])
