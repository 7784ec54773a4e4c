"""Other ZX tools, each behind one function from a diagram to its entries.

An adapter only translates. It hands over the same diagram, so a wrong value is the tool's.
"""

from __future__ import annotations

import cmath
from typing import Any

import numpy

from zxgoi.diagram import Diagram
from zxgoi.numbers.amplitude import Amplitude
from zxgoi_oracle.formats.native.states import Entries


def matrix_entries(matrix: Any, diagram: Diagram, *, mixed: bool = False) -> Entries:
    """From a dense matrix whose rows are outputs. A mixed index has the kets and then the bras."""

    def basis(index: int, wires: int) -> str:
        bits = f"{index | 1 << wires * (1 + mixed):b}"[1:]
        return f"{bits[:wires]}|{bits[wires:]}" if mixed else bits

    outputs, inputs = len(diagram.outputs), len(diagram.inputs)
    dense = numpy.asarray(matrix, dtype=complex)
    if dense.shape != (shape := (1 << outputs * (1 + mixed), 1 << inputs * (1 + mixed))):
        raise ValueError(f"the matrix has the shape {dense.shape}, not {shape}")
    entries = {}
    for row, column in numpy.argwhere(dense).tolist():
        if not cmath.isfinite(value := complex(dense[row, column])):
            raise ValueError(f"the matrix holds {value}")
        entries[basis(row, outputs), basis(column, inputs)] = Amplitude.of(value)
    return entries


def rounded(entries: Entries) -> Entries:
    return {key: value.rounded() for key, value in entries.items()}
