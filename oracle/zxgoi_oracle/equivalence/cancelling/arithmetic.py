"""The products that a network of blocks needs, over floats or over exact numbers."""

from __future__ import annotations

import cmath
import math
from typing import Any

from zxgoi_oracle.equivalence.cancelling import matrices
from zxgoi_oracle.equivalence.cancelling.matrices import Matrix
from zxgoi_oracle.formats.circuits.operations import Body, Operation

# Bounds on the floating-point error, in the Frobenius norm. With u = 2^-53, an entry of a product
# of n×n complex matrices is off by at most (√5 + n − 1)·u times that entry of |A|·|B| (Higham,
# Accuracy and Stability of Numerical Algorithms; Brent, Percival and Zimmermann, 2007).
SMALL_STEP = 1e-15  # a product on one wire
LARGE_STEP = 3e-15  # a product on two wires, or the matrix of one operation

_ROOT_HALF = complex(math.sqrt(0.5))
_QUARTER_TURNS = {0.0: 1 + 0j, 0.5: 1j, 1.0: -1 + 0j, 1.5: -1j}


class Arithmetic:
    """Floating point. `error` bounds how far all the rounding so far has moved the circuit."""

    identity: Matrix = matrices.IDENTITY
    zero: Any = 0j
    one: Any = 1 + 0j

    def __init__(self) -> None:
        self.error = 0.0
        self.phase = 1 + 0j  # the factor that was taken out of the matrices
        self._known: tuple[dict[Body, tuple[Matrix, float]], ...] = {}, {}

    def gate(self, body: Body, width: int, inverted: bool) -> Matrix:
        """The matrix of operations on no wire, on one or on two."""
        if (known := self._known[inverted].get(body)) is None:
            matrix = self._evaluated(body, width)
            matrix = self.kept(matrices.adjoint(matrix) if inverted else matrix)
            error = (LARGE_STEP if width < 2 else 2 * LARGE_STEP) * len(body.operations)
            known = self._known[inverted][body] = matrix, error
        self.error += known[1]
        return known[0]

    def then(self, first: Matrix, second: Matrix) -> Matrix:
        if first is self.identity:
            return second
        if second is self.identity:
            return first
        self.error += SMALL_STEP
        return matrices.then(first, second)

    def merged(self, first: Matrix, u: Matrix, v: Matrix, second: Matrix, flip: bool) -> Matrix:
        """second·(u⊗v)·first. With `flip`, the second block has its wires the other way round."""
        if u is not self.identity:
            first = matrices.on_first(first, u)
        if v is not self.identity:
            first = matrices.on_second(first, v)
        self.error += 2 * LARGE_STEP
        return matrices.on_both(first, matrices.flipped(second) if flip else second)

    def scale(self, factor: Any) -> None:
        self.phase *= factor
        self.error += SMALL_STEP

    def kept(self, matrix: Matrix) -> Matrix:
        """The form in which a new matrix is stored."""
        return matrix

    def target(self, operation: Operation) -> tuple[Matrix, Any]:
        """What an operation does to its last wire, times a number; and that number."""
        if operation.kind == "hadamard":
            return (_ROOT_HALF, _ROOT_HALF, _ROOT_HALF, -_ROOT_HALF), self.one
        terms = operation.angle.terms
        top, bottom = terms[0][1].as_integer_ratio() if terms else (0, 1)
        angle = top / bottom
        root = _QUARTER_TURNS.get(angle) or cmath.rect(1, math.pi * angle)
        if operation.kind == "phase":
            return (self.one, 0j, 0j, root), self.one
        same, other = (1 + root) / 2, (1 - root) / 2
        return (same, other, other, same), self.one

    def _evaluated(self, body: Body, width: int) -> Matrix:
        zero, one = self.zero, self.one
        start = matrices.diagonal_matrix([one] * 4, zero) if width == 2 else (one, zero, zero, one)
        result = start
        for operation in body.operations:
            wires = operation.wires
            if operation.kind == "swap":
                result = matrices.crossed(result)
                continue
            target, unit = self.target(operation)
            if not wires:
                result = tuple(map(target[3].__mul__, result))
            elif width == 1:
                result = target if result is start else matrices.then(result, target)
            elif len(wires) == 1:
                result = (matrices.on_second if wires[0] else matrices.on_first)(result, target)
            else:
                gate = matrices.quarters((unit, zero, zero, unit, *[zero] * 8, *target))
                result = matrices.on_both(result, matrices.flipped(gate) if wires[0] else gate)
        return result if width else result[:1]
