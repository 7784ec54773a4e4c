"""A linear map as a dense NumPy array."""

from __future__ import annotations

from collections import Counter
from math import prod

import numpy as np

from zxgoi.errors import LimitReached
from zxgoi.linear_map import LinearMap, parse_basis
from zxgoi.tensor import Shape
from zxgoi_oracle.engine.limits import DEFAULT_MEMORY
from zxgoi_oracle.engine.qudits import Decoded, Keys, width
from zxgoi_oracle.engine.result import Entries
from zxgoi_oracle.engine.rows import Array


def to_numpy(
    result: LinearMap,
    *,
    input_fixed: bool | str | None = False,
    output_fixed: bool | str | None = False,
    axes: bool = False,
    memory: int = DEFAULT_MEMORY,
) -> Array:
    """Return the matrix, rounded to complex doubles.

    Rows are outputs, and the first wire is the most significant digit. In a mixed map an index
    is the kets and then the bras. To leave out the wires that were fixed when the map was computed,
    pass the same text, or True if that fixed the whole side. With `axes` the array has an axis for
    each wire, outputs first.

    >>> from zxgoi import evaluate, identity, single, x
    >>> to_numpy(evaluate(single(x("a", "b", 1))))
    array([[0.+0.j, 1.+0.j],
           [1.+0.j, 0.+0.j]])
    >>> to_numpy(evaluate(identity(3), input="x00"), input_fixed="x00").shape
    (8, 2)
    """
    rows = _Side(result.output_dimensions, result.mixed, output_fixed, "output")
    columns = _Side(result.input_dimensions, result.mixed, input_fixed, "input")
    size = prod(rows.shape), prod(columns.shape)
    if 16 * prod(size) > memory:
        raise LimitReached(
            f"a dense array of {rows.size} × {columns.size} entries would pass the memory limit; "
            "JSON lists only the non-zero ones"
        )
    entries = result.entries.encoded if isinstance(result.entries, Decoded) else result.entries
    if isinstance(entries, Entries):
        indices, values = entries.indices, entries.rounded()
    else:
        keys = Keys(result.output_dimensions, result.input_dimensions)
        plain = entries is not result.entries or result.on_qubits
        bits = ("".join(key if plain else keys.encode(key)).replace("|", "") for key in entries)
        indices = np.array([int("0" + text, 2) for text in bits], object)
        values = np.array([complex(value) for value in entries.values()], complex)
    indices = indices.astype(object if rows.bits + columns.bits > 62 else np.int64)
    (row, in_rows), (column, in_columns) = (
        rows.places(indices >> columns.bits),
        columns.places(indices),
    )
    kept = in_rows & in_columns
    dense = np.zeros(size, complex)
    dense[row[kept], column[kept]] = values[kept]
    return dense.reshape(rows.shape + columns.shape) if axes else dense


class _Side:
    """The digits of the inputs or of the outputs, kets before bras: open, or with a value."""

    def __init__(self, wires: Shape, mixed: bool, fixed: bool | str | None, name: str) -> None:
        basis = (
            parse_basis(fixed, wires, mixed, name) if isinstance(fixed, str) else [()] * len(wires)
        )
        given = [bits[half] if bits else None for half in range(1 + mixed) for bits in basis]
        digits = [] if fixed is True else list(zip(wires * (1 + mixed), given, strict=True))
        self.bits = sum(map(width, wires)) << mixed
        self.shape = tuple(d for d, value in digits if value is None)
        self.size = "·".join(f"{d}^{n}" for d, n in sorted(Counter(self.shape).items())) or "1"
        # An open digit with no unused value joins the one before, so qubits take a single pass.
        self.digits: list[tuple[int, int | None]] = []
        for d, value in digits:
            joins = value is None and d.bit_count() == 1
            if joins and self.digits and self.digits[-1][1] is None:
                self.digits[-1] = self.digits[-1][0] * d, None
            else:
                self.digits.append((d, value))

    def places(self, indices: Array) -> tuple[Array, Array]:
        """Return where each index lies along this side, and whether it has the given values."""
        places, agrees = np.zeros(len(indices), np.intp), np.ones(len(indices), bool)
        below = self.bits
        for d, value in self.digits:
            below -= width(d)
            digit = (indices >> below & (1 << width(d)) - 1).astype(np.intp)
            if value is None:
                places = places * d + digit
            else:
                agrees &= digit == value
        return places, agrees
