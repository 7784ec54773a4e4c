"""Arrays of *rows*: the bits of one term, packed into an integer.

The value of an affine form on a row is the parity of `row & form`. For that, bit 0 of every row
is 1.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from zxgoi_oracle.engine.gf2 import ones

Array = np.ndarray[Any, np.dtype[Any]]

_LOOKUP_BITS = 11


def row_type(mask: int) -> type:
    """Return the narrowest type that holds these bits. Past 63 that is Python's integer."""
    return np.int32 if mask < 1 << 31 else np.int64 if mask < 1 << 63 else object


def parities(rows: Array, forms: Sequence[int]) -> Array:
    """Return the value of each form (first axis) on each row (second axis)."""
    counts: Array = np.bitwise_count(np.array(forms, rows.dtype)[:, None] & rows)
    return np.bitwise_and(counts, 1, out=counts).astype(np.uint8, copy=False)


def span(start: Array, directions: Sequence[int]) -> Array:
    """Return the rows `start` plus each sum of directions. The last direction changes slowest."""
    size = len(start)
    rows = np.empty(size << len(directions), start.dtype)
    rows[:size] = start
    for direction in directions:
        np.bitwise_xor(rows[:size], direction, out=rows[size : 2 * size])
        size *= 2
    return rows


def packed(rows: Array, forms: Sequence[int]) -> Array:
    """Return, for each row, the number whose bit j is the value of `forms[j]`.

    This looks up several bits of the rows at a time, as in the method of the Four Russians.
    """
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
