"""Dense operators on a few named wires."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from zxgoi_oracle.equivalence.cancelling import matrices
from zxgoi_oracle.equivalence.cancelling.arithmetic import Arithmetic
from zxgoi_oracle.equivalence.cancelling.dense import Array
from zxgoi_oracle.equivalence.cancelling.words import Gate, word_of
from zxgoi_oracle.formats.circuits.gate_list import Step
from zxgoi_oracle.formats.circuits.operations import Body, Wires


class Operator(NamedTuple):
    """The first wire is the high bit of an index. On no wire at all, the operator is a phase."""

    wires: Wires
    matrix: Array

    @staticmethod
    def of(wires: Sequence[int], entries: matrices.Matrix) -> Operator:
        return Operator(tuple(wires), np.array(entries, complex).reshape(1 << len(wires), -1))

    def on(self, wires: Wires) -> Array:
        """The matrix on these wires, which include the operator's own."""
        if wires == self.wires:
            return self.matrix
        own = [*self.wires, *(wire for wire in wires if wire not in self.wires)]
        idle = np.eye(1 << len(own) - len(self.wires))
        tensor = self.matrix[:, None, :, None] * idle[None, :, None, :]
        order = [own.index(wire) for wire in wires]
        tensor = tensor.reshape((2,) * 2 * len(own)).transpose(
            order + [len(own) + k for k in order]
        )
        return np.asarray(tensor.reshape(1 << len(own), -1))

    def then(self, other: Operator) -> Operator:
        wires = tuple(dict.fromkeys(self.wires + other.wires))
        places, count = [wires.index(wire) for wire in other.wires], len(other.wires)
        tensor = self.on(wires).reshape((2,) * len(wires) + (-1,))
        gate = other.matrix.reshape((2,) * 2 * count)
        tensor = np.tensordot(gate, tensor, (range(count, 2 * count), places))
        return Operator(
            wires, np.moveaxis(tensor, range(count), places).reshape(1 << len(wires), -1)
        )

    def inverse(self) -> Operator:
        return Operator(self.wires, self.matrix.conj().T)

    def trimmed(self, noise: float) -> Operator:
        """Without the wires on which the operator is within `noise` of the identity."""
        wires, matrix = list(self.wires), self.matrix
        for k in reversed(range(len(wires))):
            t = matrix.reshape((1 << k, 2, len(matrix) >> k + 1) * 2)
            zero, one = t[:, 0, :, :, 0], t[:, 1, :, :, 1]
            if abs(t[:, 0, :, :, 1]).max() <= noise and abs(zero - one).max() <= 2 * noise:
                matrix = (zero + one).reshape(len(matrix) // 2, -1) / 2
                del wires[k]
        return Operator(tuple(wires), matrix)


NOTHING = Operator.of((), (1,))


def product(factors: Iterable[Operator]) -> Operator:
    """In the order of time."""
    result = NOTHING
    for factor in factors:
        result = result.then(factor)
    return result


def of_gate(gate: Gate, numbers: Arithmetic) -> Operator:
    return Operator.of(gate.wires, numbers.gate(gate.body, len(gate.wires), gate.inverted))


def matrix_of(body: Body, width: int) -> Array:
    wires, numbers = tuple(range(width)), Arithmetic()
    word = word_of([(0, Step("gate", wires, body))], "")
    return product(of_gate(gate, numbers) for gate in word).on(wires)


def phase_between(m: Array, n: Array, noise: float) -> complex | None:
    """The phase λ with M = λ·N, if there is one."""
    overlap = complex(np.vdot(n, m))
    if abs(overlap) < len(m) / 2:
        return None
    phase = overlap / abs(overlap)
    return phase if abs(m - phase * n).max() <= noise else None
