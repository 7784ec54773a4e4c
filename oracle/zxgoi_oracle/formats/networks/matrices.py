"""A matrix as a diagram of one box: a NumPy array, a `.npy` file, or Qiskit's `Operator`."""

from __future__ import annotations

import io
import math
from typing import Any

import numpy as np

from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput
from zxgoi.generators import box
from zxgoi.tensor import Tensor
from zxgoi_oracle.formats.common import limits
from zxgoi_oracle.formats.common.context import Context
from zxgoi_oracle.formats.common.document import Document
from zxgoi_oracle.formats.networks.tensors import nonzero_entries

_ULPS = 4  # the error of an entry, as for any double that a few operations led to


def read_array(array: Any, context: Context) -> Document:
    """Rows are outputs, and the first wire is the most significant bit. A vector is a state."""
    array = np.asarray(array)
    shape = (*array.shape, 1) if array.ndim == 1 else array.shape
    if len(shape) != 2 or any(size.bit_count() != 1 for size in shape):
        raise InvalidInput(
            f"expected a matrix whose sides are powers of 2, found the shape {array.shape}"
        )
    outputs, inputs = ((2,) * (size.bit_length() - 1) for size in shape)
    return _document(array.reshape(outputs + inputs), len(outputs), context)


def read_operator(operator: Any, context: Context) -> Document:
    """In Qiskit's matrices the first qubit is the least significant bit."""
    outputs, inputs = operator.output_dims(), operator.input_dims()
    if {*outputs, *inputs} - {2}:
        raise InvalidInput("only an Operator on qubits is read; give its data to zxgoi.box")
    return read_array(operator.reverse_qargs().data, context)


def read_npy(data: bytes, context: Context) -> Document:
    """Read NumPy's file of one array. Nothing is unpickled, and only the file's bytes are used."""
    stream, npy = io.BytesIO(data), np.lib.format
    try:
        is_first = npy.read_magic(stream) == (1, 0)
        header = npy.read_array_header_1_0 if is_first else npy.read_array_header_2_0
        shape, by_columns, dtype = header(stream)
    except Exception as error:  # NumPy lets errors of Python's own parser through
        raise InvalidInput(f"the header of this .npy file is damaged: {error}") from None
    if dtype.kind not in "biufc":
        what = "pickled objects, which are never loaded" if dtype.hasobject else f"{dtype} entries"
        raise InvalidInput(f"this .npy file holds {what}; save an array of numbers")
    wanted, found = math.prod(shape) * dtype.itemsize, len(data) - stream.tell()
    if wanted != found or min(shape, default=1) < 1:
        raise InvalidInput(f"this .npy file has {found:,} bytes of entries for the shape {shape}")
    entries = np.frombuffer(data, dtype, offset=stream.tell())
    return read_array(entries.reshape(shape, order="F" if by_columns else "C"), context)


def _document(array: Any, outputs: int, context: Context) -> Document:
    """`array` has an axis for each output, and then one for each input."""
    inputs = array.ndim - outputs
    limits.require(int(np.count_nonzero(array)), limits.MAX_ENTRIES, "non-zero entries in a matrix")
    legs = array.transpose([*range(outputs, array.ndim), *range(outputs)])
    tensor = Tensor(array.ndim, nonzero_entries(legs, "the matrix"))
    above, below = [f"in{k}" for k in range(inputs)], [f"out{k}" for k in range(outputs)]
    diagram = Diagram(above, below, [box(above, below, tensor)])
    if not diagram.exact:
        # Relative to the operator norm, which the Frobenius norm exceeds by at most √rank.
        precision = np.finfo(array.dtype if array.dtype.kind in "fc" else float).eps
        context.rounding += (
            _ULPS * max(float(precision), 2.0**-52) * 2 ** (min(inputs, outputs) / 2)
        )
    return Document.of(diagram)
