"""How near a floating-point unitary is to a product, or to a diagonal in some bases."""

from __future__ import annotations

import cmath
import math
from operator import sub
from typing import NamedTuple

from zxgoi_oracle.equivalence.cancelling import matrices
from zxgoi_oracle.equivalence.cancelling.arithmetic import LARGE_STEP
from zxgoi_oracle.equivalence.cancelling.matrices import IDENTITY, Matrix

NOISE = 1e-13  # what a long cascade of floating-point products may leave of a zero

_ROOT = complex(math.sqrt(0.5))
# The eigenvectors of X, Y and Z, as columns, and then in the other order.
PAULI_BASES = ((_ROOT, _ROOT, _ROOT, -_ROOT), (_ROOT, _ROOT, 1j * _ROOT, -1j * _ROOT), IDENTITY)
_NEAR_PAULI = 1e-2

# Nothing special: two states of a wire, and two sets of weights.
_STATES = (0.6, cmath.rect(0.8, 0.7)), (0.8, cmath.rect(0.6, 2.3))
_S0, _S1, _S2, _S3 = (x * y for x in _STATES[0] for y in _STATES[1])
_WEIGHTS = (0.9 + 0.1j, 0.3 - 0.5j, -0.2 + 0.4j, 0.1 + 0.3j), (0.2j, 0.7 + 0.2j, 0.4, -0.8 + 0.3j)


class Product(NamedTuple):
    u: Matrix
    v: Matrix
    error: float


class Diagonal(NamedTuple):
    bases: tuple[Matrix, ...]  # as in `matrices.in_bases`
    matrix: Matrix
    error: float


def distance(m: Matrix, n: Matrix) -> float:
    """An upper bound on ‖M − N‖, with room for the rounding of its own steps and of N's."""
    difference = tuple(map(sub, m, n))
    norm = math.hypot(*map(abs, difference))
    if NOISE < norm < 1:  # worth a tighter bound: ‖D‖² is at most the largest row sum of |D†D|
        times, size = (matrices.then, 2) if len(m) == 4 else (matrices.on_both, 4)
        square = [*map(abs, times(difference, matrices.adjoint(difference)))]
        rows = (sum(square[k : k + size]) for k in range(0, len(m), size))
        norm = min(norm, math.sqrt(max(rows)))
    return norm * (1 + 1e-12) + LARGE_STEP


def entanglement(m: Matrix) -> float:
    """A quick lower bound on the distance from every u⊗v and SWAP·(u⊗v), but for a factor 2.

    These take a product state to a product state, whose determinant is 0.
    """
    a0, a1, a2, a3, b0, b1, b2, b3, c0, c1, c2, c3, d0, d1, d2, d3 = m
    a, b = a0 * _S0 + a1 * _S1 + a2 * _S2 + a3 * _S3, b0 * _S0 + b1 * _S1 + b2 * _S2 + b3 * _S3
    c, d = c0 * _S0 + c1 * _S1 + c2 * _S2 + c3 * _S3, d0 * _S0 + d1 * _S1 + d2 * _S2 + d3 * _S3
    return float(abs(a * d - b * c))


def is_crossed(m: Matrix) -> bool:
    """Whether a matrix that is nearly u⊗v or SWAP·(u⊗v) is the latter."""
    return bool(abs(m[0] * m[5] - m[1] * m[4]) + abs(m[2] * m[7] - m[3] * m[6]) < 0.5)


def product(m: Matrix) -> Product:
    """Unitaries u and v with u⊗v near M, by the power method on the quarters of M."""
    q = matrices.quarters(m)
    v = _unitary(q[:4] if abs(q[0]) + abs(q[1]) > abs(q[4]) + abs(q[5]) else q[4:8])
    u = _unitary(_projected(q, v))
    if (error := distance(m, matrices.kron(u, v))) > NOISE:
        v = _unitary(_projected(matrices.transposed(q), u))
        u = _unitary(_projected(q, v))
        error = distance(m, matrices.kron(u, v))
    return Product(u, v, error)


def _projected(rows: Matrix, onto: Matrix) -> Matrix:
    a, c, b, d = matrices.adjoint(onto)
    p0, p1, p2, p3, q0, q1, q2, q3, r0, r1, r2, r3, s0, s1, s2, s3 = rows
    return (
        a * p0 + b * p1 + c * p2 + d * p3,
        a * q0 + b * q1 + c * q2 + d * q3,
        a * r0 + b * r1 + c * r2 + d * r3,
        a * s0 + b * s1 + c * s2 + d * s3,
    )


def _unitary(m: Matrix) -> Matrix:
    """The unitary factor of the polar decomposition."""
    a, b, c, d = m
    turn = _direction(a * d - b * c)
    a, b = a + turn * d.conjugate(), b - turn * c.conjugate()
    if not (size := math.hypot(abs(a), abs(b))):
        return IDENTITY
    a, b = a / size, b / size
    return a, b, -turn * b.conjugate(), turn * a.conjugate()


def _direction(number: complex) -> complex:
    return number / abs(number) if abs(number) > 1e-100 else 1 + 0j


def rounded(edge: Matrix, shape: str) -> Matrix:
    """The nearest unitary that is "scalar", "diagonal" or "antidiagonal"."""
    a, b, c, d = edge
    if shape == "scalar":
        return (phase := _direction(a + d)), 0j, 0j, phase
    if shape == "diagonal":
        return _direction(a), 0j, 0j, _direction(d)
    return 0j, _direction(b), _direction(c), 0j


def diagonals(m: Matrix) -> list[Diagonal]:
    """Guesses at bases of the wires in which M is diagonal. One with Pauli bases comes first.

    The axes of a weak block are badly conditioned, so a Pauli axis that fits is the better guess.
    """
    first, second = _axes(matrices.quarters(matrices.flipped(m))), _axes(matrices.quarters(m))
    axes = first[0], second[0], first[1], second[1]
    found = [_diagonal(m, [_basis(axis, _NEAR_PAULI) for axis in axes])]
    if NOISE < found[0].error < 10 * _NEAR_PAULI:
        found.append(_diagonal(m, [_basis(axis, 0) for axis in axes]))
    return found


def _axes(quarters: Matrix) -> tuple[Matrix, Matrix]:
    """If all quarters are U·D·V† for diagonals D, these are diagonal in the bases V and U."""
    columns = matrices.transposed(quarters)
    s, t = (_projected(columns, weights) for weights in _WEIGHTS)
    s = matrices.adjoint(s)
    return matrices.then(t, s), matrices.then(s, t)


def _basis(normal: Matrix, snap: float) -> Matrix:
    """The eigenvectors of a normal matrix, from its axis on the Bloch sphere."""
    a, b, c, d = normal
    vector = [b + c, 1j * (b - c), a - d]
    sizes = [*map(abs, vector)]
    largest = max((2, 0, 1), key=sizes.__getitem__)
    if sum(sizes) <= sizes[largest] * (1 + snap):
        return PAULI_BASES[largest]
    x, y, z = ((entry / vector[largest]).real for entry in vector)
    length = math.copysign(math.hypot(x, y, z), z)
    top, side = complex(1 + z / length), complex(x, y) / length
    return _unitary((top, -side.conjugate(), side, top))


def _diagonal(m: Matrix, bases: list[Matrix]) -> Diagonal:
    changed = matrices.in_bases(m, tuple(bases))
    flips = max(range(4), key=lambda row: abs(changed[4 * row]))
    for output, bit in ((2, 2), (3, 1)):
        if flips & bit:
            a, b, c, d = bases[output]
            bases[output] = b, a, d, c
    changed = tuple([changed[4 * (row ^ flips) + k] for row in range(4) for k in range(4)])
    diagonal = matrices.diagonal_matrix(map(_direction, changed[::5]), 0j)
    return Diagonal(tuple(bases), diagonal, distance(changed, diagonal) + 4 * LARGE_STEP)


def are_pauli(bases: tuple[Matrix, ...]) -> bool:
    return all((a, b, c, d) in PAULI_BASES or (b, a, d, c) in PAULI_BASES for a, b, c, d in bases)
