"""Unitaries and isometries on qubits, each known to lie near a matrix in fixed point."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import cache, cached_property, lru_cache

import numpy as np

from zxgoi_checks.certificates.claims import Wrong
from zxgoi_checks.certificates.fixed import Doubles, Fixed, Integers, squarings_for
from zxgoi_checks.certificates.intervals import exp_i_pi, iv

BITS = 88  # radii and errors count units of 1/2^BITS
UNIT = 1 << BITS
_NEGLIGIBLE = UNIT >> 40  # an error that is not worth a closer bound


class Isometry:
    """Some exact isometry V, with ‖V - centre‖ ≤ radius/UNIT in the operator norm.

    A row's first wire is its most significant bit. Nearly all are square, and so unitary.
    """

    def __init__(self, centre: Fixed, radius: int) -> None:
        self.centre, self.radius = centre, radius

    @staticmethod
    def near(matrix: Fixed) -> Isometry:
        """Check that the matrix X is nearly an isometry: its polar factor is within ‖X†X - I‖."""
        matrix = matrix.rounded(BITS)
        rows, columns = matrix.shape
        defect = (matrix.adjoint() @ matrix - _eye(columns)).frobenius(BITS)
        if rows < columns or defect > UNIT // 2:
            raise Wrong("a block is not unitary" if columns > 1 else "a state has not the norm 1")
        return Isometry(matrix, defect)

    @staticmethod
    def guessed(matrix: Doubles) -> Isometry:
        return Isometry.near(Fixed.of_doubles(matrix))

    @property
    def wires(self) -> int:
        return self.centre.shape[0].bit_length() - 1

    @cached_property
    def doubles(self) -> Doubles:
        """For guesses only."""
        return self.centre.doubles()

    def adjoint(self) -> Isometry:
        """The inverse of a unitary."""
        return self if self is WIRE else Isometry(self.centre.adjoint(), self.radius)

    def then(self, gate: Isometry, wires: Sequence[int] = (0,)) -> Isometry:
        """This, followed by a unitary on some of its wires."""
        if gate is WIRE or self is WIRE:
            return self if gate is WIRE else gate
        order = [*wires, *(wire for wire in range(self.wires) if wire not in wires)]
        shape = self.centre.shape
        moved = self.permuted(order).centre.mapped(lambda x: x.reshape(1 << len(wires), -1))
        product = (gate.centre @ moved).mapped(lambda x: x.reshape(shape))
        return self._times(gate, product).permuted([order.index(k) for k in range(len(order))])

    def beside(self, other: Isometry) -> Isometry:
        """The Kronecker product."""
        return self._times(other, self.centre.product(other.centre, _kronecker))

    def _times(self, other: Isometry, product: Fixed) -> Isometry:
        both = (self.radius * other.radius >> BITS) + 1
        rounding = 2 * product.shape[0]
        return Isometry(product.rounded(BITS), self.radius + other.radius + both + rounding)

    def permuted(self, outputs: Sequence[int]) -> Isometry:
        """Output k of the result is output `outputs[k]` of this."""
        if all(k == wire for k, wire in enumerate(outputs)):
            return self
        rows = _rows(tuple(outputs))
        return Isometry(self.centre.mapped(lambda part: part[rows]), self.radius)

    def rewired(self, outputs: Sequence[int], inputs: Sequence[int]) -> Isometry:
        """`permuted`, on both sides of a unitary."""
        return self.permuted(outputs).adjoint().permuted(inputs).adjoint()

    def distance(self, other: Isometry) -> int:
        """An upper bound on the distance of the two exact isometries, in units."""
        return norm(self.centre - other.centre) + self.radius + other.radius


def norm(matrix: Fixed) -> int:
    """An upper bound on the operator norm, in units."""
    rough = matrix.frobenius(BITS)
    if rough <= _NEGLIGIBLE:
        return rough
    return min(rough, matrix.operator_norm(BITS, squarings_for(matrix.shape)))


def exactly(entries: object) -> Isometry:
    """A matrix of whole numbers that the caller knows to be an isometry."""
    return Isometry(Fixed.of_integers(entries).rounded(BITS), 0)


@lru_cache(maxsize=8)
def identity(wires: int) -> Isometry:
    return exactly(np.eye(1 << wires))


@cache
def _eye(size: int) -> Fixed:
    return Fixed.of_integers(np.eye(size)).rounded(2 * BITS)


@lru_cache(maxsize=256)
def _rows(outputs: tuple[int, ...]) -> Integers:
    return np.arange(1 << len(outputs)).reshape((2,) * len(outputs)).transpose(outputs).ravel()


def _kronecker(left: Integers, right: Integers) -> Integers:
    product = left[:, None, :, None] * right[None, :, None, :]
    return np.reshape(product, (left.shape[0] * right.shape[0], -1))


WIRE = exactly([[1, 0], [0, 1]])
NOT = exactly([[0, 1], [1, 0]])
KET_0 = exactly([[1], [0]])
HADAMARD = Isometry(
    Fixed.of_intervals([iv.mpc(sign / iv.sqrt(2)) for sign in (1, 1, 1, -1)], BITS).mapped(
        lambda part: part.reshape(2, 2)
    ),
    8,
)


@lru_cache(maxsize=1 << 12)
def rotation(angle: Fraction, red: bool) -> Isometry:
    """The spider with one input, one output and the angle π·`angle`."""
    if not angle:
        return WIRE
    turned = Fixed.of_intervals([exp_i_pi(angle, BITS + 24)], BITS)
    re, im = turned.re[0], turned.im[0]
    if red:
        plus, minus, half = (UNIT + re) // 2, (UNIT - re) // 2, im // 2
        parts = [[plus, minus], [minus, plus]], [[half, -half], [-half, half]]
    else:
        parts = [[UNIT, 0], [0, re]], [[0, 0], [0, im]]
    return Isometry(Fixed(np.array(parts[0], object), np.array(parts[1], object), BITS), 8)
