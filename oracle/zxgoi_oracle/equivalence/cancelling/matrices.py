"""Matrices on one and two wires, as flat tuples, row by row. The first wire is the high bit.

The entries may be any numbers with + and *. At this size, plain tuples are faster than NumPy.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from operator import itemgetter
from typing import Any

Matrix = tuple[Any, ...]
Rearrangement = Callable[[Matrix], Matrix]


def _rearranged(rows: Iterable[int], columns: Iterable[int] = range(4)) -> Rearrangement:
    return itemgetter(*(4 * row + column for row in rows for column in columns))


_SWAP, _CX, _XC = (0, 2, 1, 3), (0, 1, 3, 2), (0, 3, 2, 1)

crossed = _rearranged(_SWAP)  # SWAP·M
flipped = _rearranged(_SWAP, _SWAP)  # SWAP·M·SWAP
transposed: Rearrangement = itemgetter(*(4 * c + r for r in range(4) for c in range(4)))
# Row k of the result is the k-th 2×2 quarter of M. So u⊗v becomes the outer product of u and v.
quarters: Rearrangement = itemgetter(0, 1, 4, 5, 2, 3, 6, 7, 8, 9, 12, 13, 10, 11, 14, 15)

IDENTITY: Matrix = (1 + 0j, 0j, 0j, 1 + 0j)
_after_cx, _after_xc = _rearranged(_CX), _rearranged(_XC)
_IDENTITY_OF_TWO = tuple(complex(k % 5 == 0) for k in range(16))
_CX_MATRIX, _XC_MATRIX = _after_cx(_IDENTITY_OF_TWO), _after_xc(_IDENTITY_OF_TWO)


def then(first: Matrix, second: Matrix) -> Matrix:
    """second·first, on one wire."""
    a, b, c, d = second
    e, f, g, h = first
    return a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h


def on_first(m: Matrix, u: Matrix) -> Matrix:
    """(u⊗1)·M"""
    a, b, c, d = u
    p0, p1, p2, p3, p4, p5, p6, p7, q0, q1, q2, q3, q4, q5, q6, q7 = m
    return (
        a * p0 + b * q0, a * p1 + b * q1, a * p2 + b * q2, a * p3 + b * q3,
        a * p4 + b * q4, a * p5 + b * q5, a * p6 + b * q6, a * p7 + b * q7,
        c * p0 + d * q0, c * p1 + d * q1, c * p2 + d * q2, c * p3 + d * q3,
        c * p4 + d * q4, c * p5 + d * q5, c * p6 + d * q6, c * p7 + d * q7,
    )  # fmt: skip


def on_second(m: Matrix, v: Matrix) -> Matrix:
    """(1⊗v)·M"""
    return crossed(on_first(crossed(m), v))


def on_both(m: Matrix, gate: Matrix) -> Matrix:
    """gate·M, on two wires."""
    if gate == _CX_MATRIX:
        return _after_cx(m)
    if gate == _XC_MATRIX:
        return _after_xc(m)
    p0, p1, p2, p3, q0, q1, q2, q3, r0, r1, r2, r3, s0, s1, s2, s3 = m
    result: Matrix = ()
    for a, b, c, d in (gate[:4], gate[4:8], gate[8:12], gate[12:]):
        result += (
            a * p0 + b * q0 + c * r0 + d * s0,
            a * p1 + b * q1 + c * r1 + d * s1,
            a * p2 + b * q2 + c * r2 + d * s2,
            a * p3 + b * q3 + c * r3 + d * s3,
        )
    return result


def kron(u: Matrix, v: Matrix) -> Matrix:
    return quarters(tuple([x * y for x in u for y in v]))


def adjoint(m: Matrix) -> Matrix:
    if len(m) == 4:
        return m[0].conjugate(), m[2].conjugate(), m[1].conjugate(), m[3].conjugate()
    return tuple([entry.conjugate() for entry in (transposed(m) if len(m) == 16 else m)])


def in_bases(m: Matrix, bases: tuple[Matrix, ...]) -> Matrix:
    """(U₀⊗U₁)†·M·(V₀⊗V₁), for the bases V₀, V₁ of the inputs and U₀, U₁ of the outputs."""
    v0, v1, u0, u1 = bases
    m = adjoint(on_second(on_first(m, adjoint(u0)), adjoint(u1)))
    return adjoint(on_second(on_first(m, adjoint(v0)), adjoint(v1)))


def diagonal_matrix(entries: Iterable[Any], zero: Any) -> Matrix:
    a, b, c, d = entries
    gap = (zero,) * 4
    return (a, *gap, b, *gap, c, *gap, d)
