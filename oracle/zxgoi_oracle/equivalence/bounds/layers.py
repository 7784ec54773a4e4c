"""A bound on the norm of a tensor network, as the product of the norms of its generators.

Any order of the generators writes the network as a composition of matrices. The order is chosen
from the outputs backwards, with isometries first, so the bound is tight for a circuit of boxes.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Set
from functools import lru_cache

import numpy as np

from zxgoi.diagram import Diagram
from zxgoi.generators import Generator, Kind
from zxgoi.numbers.amplitude import Amplitude
from zxgoi.tensor import Tensor
from zxgoi.tokens import Edge
from zxgoi_oracle.equivalence.bounds.flow import log2_bound

_MOST_LEGS = 14  # of a box whose norm is computed


def log2_norm_by_layers(diagram: Diagram) -> float:
    """log₂ of the bound, for a pure diagram on qubits. It holds for all angles of the spiders."""
    generators = diagram.generators
    later: set[Edge] = set(diagram.outputs)  # the edges whose other end has been passed
    total = log2_bound(diagram.scalar)
    waiting = set(range(len(generators)))
    heap = [(_norm(g, later)[1], -index) for index, g in enumerate(generators)]
    heapq.heapify(heap)
    while waiting:
        if (index := -heapq.heappop(heap)[1]) not in waiting:
            continue
        waiting.remove(index)
        generator = generators[index]
        loops = len(generator.legs) - len(set(generator.legs))
        total += _norm(generator, later)[0] + loops  # a loop is a cup and a cap, each of norm √2
        later.update(generator.legs)
        for edge in generator.legs:
            for end in waiting & {diagram.top[edge], diagram.bottom[edge]}:
                heapq.heappush(heap, (_norm(generators[end], later)[1], -end))
    return total


def _norm(generator: Generator, later: Set[Edge]) -> tuple[float, float]:
    """log₂ of the norm as a map onto the `later` legs, and how far that map is from an isometry."""
    outputs = tuple(leg in later for leg in generator.legs)
    if generator.tensor:
        return _box_norm(generator.tensor, outputs)
    norm = (not any(outputs)) / 2 + all(outputs) / 2  # a state or an effect has the norm √2
    if generator.kind is Kind.H and norm:
        return 0.5, outputs.count(False) / 2
    return norm, max(norm + (outputs.count(False) - 1) / 2, 0.0)


@lru_cache(maxsize=1 << 10)
def _box_norm(tensor: Tensor, outputs: tuple[bool, ...]) -> tuple[float, float]:
    largest = max(map(log2_bound, tensor.values))
    inputs = outputs.count(False)
    if not math.isfinite(largest):
        return largest, 0.0
    if tensor.legs > _MOST_LEGS or any(value.variables for value in tensor.values):
        entries = 1 << tensor.legs if tensor.default else len(tensor.entries)
        return largest + math.log2(entries) / 2, inputs / 2
    unit = Amplitude.sqrt2(-2 * round(largest))
    array = np.full((2,) * tensor.legs, complex(tensor.default * unit))
    for index, value in tensor.entries:
        array[index] = complex(value * unit)
    axes = sorted(range(tensor.legs), key=outputs.__getitem__)
    matrix = array.transpose(axes).reshape(1 << inputs, -1)
    norm, frobenius = np.linalg.norm(matrix, 2), np.linalg.norm(matrix)
    waste = math.log2(norm / frobenius) + inputs / 2
    return math.log2(norm) + round(largest), round(waste, 6)
