"""Linear algebra on bits. A *form* is a mask: its value on a row is the parity of row & form.

Bit 0 of every row is 1, so bit 0 of a form negates it.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

Array = np.ndarray[Any, np.dtype[Any]]

_LOOKUP_BITS = 11


def ones(mask: int) -> Iterator[int]:
    """Each set bit of the mask, as a power of 2."""
    while mask:
        yield (low := mask & -mask)
        mask ^= low


def row_type(mask: int) -> type:
    """The narrowest type that holds these bits. Past 63, rows are Python's own integers."""
    return np.int32 if mask < 1 << 31 else np.int64 if mask < 1 << 63 else object


def parities(rows: Array, forms: Sequence[int]) -> Array:
    """The value of each form (first axis) on each row."""
    counts: Array = np.bitwise_count(np.array(forms, rows.dtype)[:, None] & rows)
    return np.bitwise_and(counts, 1, out=counts).astype(np.uint8, copy=False)


def span(start: Array, directions: Sequence[int]) -> Array:
    """`start`, moved by each sum of directions in turn. The last direction changes slowest."""
    size = len(start)
    rows = np.empty(size << len(directions), start.dtype)
    rows[:size] = start
    for direction in directions:
        np.bitwise_xor(rows[:size], direction, out=rows[size : 2 * size])
        size *= 2
    return rows


def packed(rows: Array, forms: Sequence[int]) -> Array:
    """For each row, the number whose bit j is the value of `forms[j]`."""
    effects: dict[int, int] = {}
    for place, form in enumerate(forms):
        for bit in ones(form):
            effects[bit] = effects.get(bit, 0) | 1 << place
    kind = row_type((1 << len(forms)) - 1)
    result: Array = np.zeros(len(rows), kind)
    width = min(_LOOKUP_BITS, len(rows).bit_length() + 3)
    for shift in range(0, max(effects, default=0).bit_length(), width):
        directions = [effects.get(1 << shift + k, 0) for k in range(width)]
        if any(directions):
            index = (rows >> shift & (1 << width) - 1).astype(np.intp)
            result ^= span(np.zeros(1, kind), directions)[index]
    return result


class Echelon:
    """Some forms, in terms of a basis chosen from among them, the earliest first.

    `expressions[k]` is form k as a mask over the basis, shifted left to keep the bit that negates.
    """

    def __init__(self, forms: Iterable[int]) -> None:
        self.expressions: list[int] = []
        self.tied = 0  # the members of the basis that some other form needs
        self._pivots = 0
        self._rows: dict[int, tuple[int, int]] = {}  # by pivot: the form, and its expression
        self.extend(forms)

    def extend(self, forms: Iterable[int]) -> None:
        rows, member = self._rows, 2 << len(self._rows)
        for form in forms:
            rest, expression = form & ~1, 0
            for pivot in ones(rest & self._pivots):
                row, its_expression = rows[pivot]
                rest ^= row
                expression ^= its_expression
            if rest:
                pivot = 1 << rest.bit_length() - 1
                expression ^= member
                for other, (row, its_expression) in rows.items():
                    if row & pivot:
                        rows[other] = row ^ rest, its_expression ^ expression
                rows[pivot] = rest, expression
                self._pivots |= pivot
                expression, member = member, member << 1
            else:
                self.tied |= expression
            self.expressions.append(expression | form & 1)

    def directions(self) -> dict[int, int]:
        """For each member of the basis, a change of a row that flips it and no other."""
        directions = {2 << k: 0 for k in range(len(self._rows))}
        for pivot, (_, expression) in self._rows.items():
            for member in ones(expression):
                directions[member] |= pivot
        return directions

    def idle(self, coordinates: int) -> dict[int, int]:
        """The changes of a row that flip no form. Each is under a bit that only it changes."""
        idle = {bit: bit for bit in ones(coordinates & ~self._pivots)}
        for pivot, (row, _) in self._rows.items() if idle else ():
            for bit in ones(row ^ pivot):
                idle[bit] |= pivot
        return idle
