"""Sparse linear equations over the rationals."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple


class _Row(NamedTuple):
    """An unknown equals `constant` plus the sum of the `others` times their coefficients."""

    number: int
    others: dict[int, Fraction]
    constant: Fraction


class LinearSystem:
    """Equations in echelon form. Made for equations with few unknowns, most of them new."""

    def __init__(self) -> None:
        self._rows: dict[int, _Row] = {}

    def add(self, slopes: dict[int, Fraction], value: Fraction) -> bool:
        """Add Σ slopes[k]·x[k] = value, unless that contradicts the others. Returns if it did."""
        rows = self._rows
        while solved := [unknown for unknown in slopes if unknown in rows]:
            first = min(solved, key=lambda unknown: rows[unknown].number)
            factor = slopes.pop(first)
            value -= factor * rows[first].constant
            for unknown, slope in rows[first].others.items():
                slopes[unknown] = slopes.get(unknown, 0) + factor * slope
            slopes = {unknown: slope for unknown, slope in slopes.items() if slope}
        if not slopes:
            return not value
        pivot = max(slopes, key=lambda unknown: (abs(slopes[unknown]), unknown))
        factor = slopes.pop(pivot)
        others = {unknown: -slope / factor for unknown, slope in slopes.items()}
        rows[pivot] = _Row(len(rows), others, value / factor)
        return True

    def solution(self) -> dict[int, Fraction]:
        """The solution in which the unknowns that are left free are 0. Those are not listed."""
        values: dict[int, Fraction] = {}
        for unknown, (_, others, constant) in reversed(self._rows.items()):
            values[unknown] = constant + sum(c * values.get(k, 0) for k, c in others.items())
        return values
