"""The start of a diagram as unitary gates on a few wires each, in floating point."""

from __future__ import annotations

import cmath
import heapq
import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from zxgoi.diagram import Diagram
from zxgoi.generators import Generator, Kind
from zxgoi.numbers.phase import Phase
from zxgoi.tensor import Tensor
from zxgoi.tokens import Edge
from zxgoi_oracle.engine.rows import Array

_MOST_LEGS = 12
_UNITARY = 1e-14


@dataclass(frozen=True)
class Gate:
    """Some generators, which are `norm` times a unitary. Its axes are the outputs, then inputs."""

    inputs: list[Edge]
    outputs: list[Edge]
    tensor: Array
    generators: list[int]
    norm: float = 1.0


def gates_of(diagram: Diagram) -> list[Gate]:
    """In an order in which they can be applied. Whatever follows anything else is left out."""
    generators, gates = diagram.generators, []
    unfinished: dict[Edge, Gate] = {}  # by each of its outputs
    reached = set(diagram.inputs)
    ready = [k for edge in diagram.inputs if (k := diagram.bottom[edge]) is not None]
    ready += (k for k, g in enumerate(generators) if not g.inputs)
    heapq.heapify(ready)
    done = set()
    while ready:
        g = generators[k := heapq.heappop(ready)]
        if k in done or not reached.issuperset(g.inputs) or not _is_plain(g):
            continue
        above = list({id(u): u for e in g.inputs if (u := unfinished.get(e))}.values())
        legs = len(g.legs) + sum(len(u.inputs) + len(u.outputs) for u in above)
        if legs - 2 * sum(edge in unfinished for edge in g.inputs) > _MOST_LEGS:
            continue
        done.add(k)
        tensor = _tensor(g.kind, len(g.inputs), len(g.outputs), g.phase, g.tensor)
        gate = Gate(list(g.inputs), list(g.outputs), tensor, [k])
        for upper in above:
            gate = _after(upper, gate)
            for edge in upper.outputs:
                del unfinished[edge]
        if finished := _as_unitary(gate):
            gates.append(finished)
        else:
            unfinished |= dict.fromkeys(gate.outputs, gate)
        reached.update(g.outputs)
        for edge in g.outputs:
            if (below := diagram.bottom[edge]) is not None:
                heapq.heappush(ready, below)
    return gates


def _is_plain(g: Generator) -> bool:
    values = g.tensor.values if g.tensor else ()
    return (
        g.kind is not Kind.GROUND
        and 0 < len(g.legs) <= _MOST_LEGS
        and not (g.phase.variables or any(value.variables for value in values))
    )


@lru_cache(maxsize=1 << 10)
def _tensor(kind: Kind, inputs: int, outputs: int, phase: Phase, box: Tensor | None) -> Array:
    legs = inputs + outputs
    if box:
        tensor = np.full((2,) * legs, complex(box.default))
        for index, value in box.entries:
            tensor[index[inputs:] + index[:inputs]] = complex(value)
        return tensor
    if kind is Kind.H:
        return np.asarray(np.array([[1, 1], [1, -1]], complex) / math.sqrt(2))
    root = cmath.exp(1j * math.pi * phase.constant)
    flat: Array = np.zeros(1 << legs, complex)
    if kind is Kind.X:
        flat += np.where(np.bitwise_count(np.arange(1 << legs)) & 1, 1 - root, 1 + root)
        flat /= math.sqrt(1 << legs)
    else:
        flat[[0, -1]] = 1, root
    return flat.reshape((2,) * legs)


def _after(upper: Gate, lower: Gate) -> Gate:
    between = set(upper.outputs).intersection(lower.inputs)
    inputs = [edge for edge in upper.inputs + lower.inputs if edge not in between]
    outputs = [edge for edge in upper.outputs + lower.outputs if edge not in between]
    axis = {edge: k for k, edge in enumerate([*outputs, *inputs, *between])}
    above, below = ([axis[edge] for edge in g.outputs + g.inputs] for g in (upper, lower))
    tensor = np.einsum(upper.tensor, above, lower.tensor, below, range(len(outputs + inputs)))
    return Gate(inputs, outputs, tensor, upper.generators + lower.generators)


def _as_unitary(gate: Gate) -> Gate | None:
    if not len(gate.inputs) == len(gate.outputs) > 0:
        return None
    matrix = gate.tensor.reshape(1 << len(gate.inputs), -1)
    square = matrix.conj().T @ matrix
    size = square[0, 0].real
    if not 1e-30 < size < 1e30 or abs(square / size - np.eye(len(square))).max() > _UNITARY:
        return None
    norm = math.sqrt(size)
    return Gate(gate.inputs, gate.outputs, gate.tensor / norm, gate.generators, norm)
