"""A linear map as a dense NumPy array."""

from __future__ import annotations

import numpy as np

from zxgoi.errors import LimitReached
from zxgoi.linear_map import LinearMap, parse_basis
from zxgoi_oracle.engine.entries import Entries
from zxgoi_oracle.engine.limits import DEFAULT_MEMORY
from zxgoi_oracle.engine.parities import Array


def to_numpy(
    result: LinearMap,
    *,
    input_fixed: bool | str | None = False,
    output_fixed: bool | str | None = False,
    memory: int = DEFAULT_MEMORY,
) -> Array:
    """The matrix, rounded to complex doubles. Rows are outputs; the first wire is the top bit.

    In a mixed map an index is the kets and then the bras. Wires that were fixed when the map was
    computed can be left out: pass the same text, or True if it fixed the whole side.

    >>> from zxgoi import evaluate, identity, single, x
    >>> to_numpy(evaluate(single(x("a", "b", 1))))
    array([[0.+0.j, 1.+0.j],
           [1.+0.j, 0.+0.j]])
    >>> to_numpy(evaluate(identity(3), input="x00"), input_fixed="x00").shape
    (8, 2)
    """
    sides = (
        _Side(result.outputs, result.mixed, output_fixed, "output"),
        _Side(result.inputs, result.mixed, input_fixed, "input"),
    )
    height, width = (len(side.open) for side in sides)
    if 16 << height + width > memory:
        raise LimitReached(
            f"a dense array of 2^{height} × 2^{width} entries would pass the memory limit; "
            "JSON lists only the non-zero ones"
        )
    entries = result.entries
    if isinstance(entries, Entries):
        indices, values = entries.indices, entries.rounded()
    else:
        indices = np.array([int("0" + "".join(key).replace("|", ""), 2) for key in entries], object)
        values = np.array([complex(value) for value in entries.values()], complex)
    indices = indices.astype(object if sides[0].digits + sides[1].digits > 62 else np.int64)
    rows, in_rows = sides[0].places(indices >> sides[1].digits)
    columns, in_columns = sides[1].places(indices)
    kept = in_rows & in_columns
    dense = np.zeros((1 << height, 1 << width), complex)
    dense[rows[kept], columns[kept]] = values[kept]
    return dense


class _Side:
    """The digits of the inputs or of the outputs, kets before bras: open, or with a value."""

    def __init__(self, wires: int, mixed: bool, fixed: bool | str | None, name: str) -> None:
        basis = parse_basis(fixed, wires, mixed, name) if isinstance(fixed, str) else ((),) * wires
        given = [bits[half] if bits else None for half in range(1 + mixed) for bits in basis]
        self.digits = len(given)
        self.given = {at: value for at, value in enumerate(given) if value is not None}
        self.open = [at for at, value in enumerate(given) if value is None and fixed is not True]

    def places(self, indices: Array) -> tuple[Array, Array]:
        """Where each index lies along this side, and whether it has the given values."""
        places, agrees = np.zeros(len(indices), np.intp), np.ones(len(indices), bool)
        for at in self.open:
            places = places * 2 + (indices >> self.digits - 1 - at & 1).astype(np.intp)
        for at, value in self.given.items():
            agrees &= indices >> self.digits - 1 - at & 1 == value
        return places, agrees
