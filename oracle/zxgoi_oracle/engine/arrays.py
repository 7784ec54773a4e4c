"""A linear map as a dense NumPy array."""

from __future__ import annotations

import numpy as np

from zxgoi.errors import LimitReached
from zxgoi.linear_map import LinearMap
from zxgoi_oracle.engine.entries import Entries
from zxgoi_oracle.engine.limits import DEFAULT_MEMORY
from zxgoi_oracle.engine.parities import Array


def to_numpy(
    result: LinearMap,
    *,
    input_fixed: bool = False,
    output_fixed: bool = False,
    memory: int = DEFAULT_MEMORY,
) -> Array:
    """The matrix, rounded to complex doubles. Rows are outputs; the first wire is the top bit.

    In a mixed map an index is the kets and then the bras. A side that was fixed when the map was
    computed can be left out: it then has length 1.

    >>> from zxgoi import evaluate, single, x
    >>> to_numpy(evaluate(single(x("a", "b", 1))))
    array([[0.+0.j, 1.+0.j],
           [1.+0.j, 0.+0.j]])
    """
    inputs, outputs = result.inputs << result.mixed, result.outputs << result.mixed
    height, width = outputs * (not output_fixed), inputs * (not input_fixed)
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
    if inputs + outputs > 30:
        indices = indices.astype(object)
    rows = (indices >> inputs & (1 << height) - 1).astype(np.intp)
    columns = (indices & (1 << width) - 1).astype(np.intp)
    dense = np.zeros((1 << height, 1 << width), complex)
    dense[rows, columns] = values
    return dense
