"""From a gate's operations to its matrix, and from a unitary matrix to operations.

The way back is the textbook one (Nielsen and Chuang, section 4.5): Givens rotations between rows
that are neighbours in a Gray code leave a diagonal matrix, which is a product of controlled phases.
Nothing is approximated, and the error of the doubles is measured by multiplying out again.
The first wire is the most significant bit of an index.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from typing import Any

import numpy as np

from zxgoi.errors import InvalidInput
from zxgoi.numbers.phase import Phase
from zxgoi_oracle.formats.circuits.gates import GATES
from zxgoi_oracle.formats.circuits.operations import PI, Body, Operation, Wires, reduced
from zxgoi_oracle.formats.circuits.radians import Real
from zxgoi_oracle.formats.common import decimals, limits
from zxgoi_oracle.formats.common.context import Context

Matrix = Any  # a NumPy array

_NOISE = 4e-15  # an entry or an angle that is smaller counts as 0
_NEARLY_UNITARY = 1e-4
_GRID = 1 << 12  # a double that is a multiple of its inverse was not rounded
_HADAMARD = np.array([[1, 1], [1, -1]]) / math.sqrt(2)


def require_small(qubits: int) -> None:
    limits.require(qubits, limits.MAX_MATRIX_QUBITS, "qubits for a gate that is read as a matrix")


def is_short(numbers: Any) -> bool:
    """Whether all these doubles are short binary fractions, such as 1 and 0.25."""
    scaled = np.asarray(numbers, complex) * _GRID
    return bool(np.all(scaled == np.round(scaled)))


def matrix(body: Body, qubits: int) -> Matrix:
    """Return the matrix of a gate that has no variables, in doubles."""
    rows = np.eye(1 << qubits, dtype=complex)
    view = rows.reshape((2,) * qubits + (-1,))

    def part(ones: Wires, zeros: Wires = ()) -> Matrix:
        index: list[Any] = [slice(None)] * qubits
        for wire in ones + zeros:
            index[wire] = int(wire in ones)
        return view[tuple(index)]

    for kind, angle, wires, _ in _flattened(body, (*range(qubits),), ()):
        value = cmath.rect(1, math.pi * float(angle.constant % 2))
        if kind == "phase":
            part(wires)[...] *= value
        elif kind == "swap":
            a, b = part(wires[:-1], wires[-1:]), part(wires[:-2] + wires[-1:], wires[-2:-1])
            a[...], b[...] = b.copy(), a.copy()
        else:
            low, high = part(wires[:-1], wires[-1:]), part(wires)
            (p, q), (r, s) = _x_phase(value) if kind == "x_phase" else _HADAMARD
            low[...], high[...] = p * low + q * high, r * low + s * high
    return rows


def distance(a: Matrix, b: Matrix) -> float:
    """Return a bound on the operator norm of the difference."""
    return float(np.linalg.norm(a - b, 2 if len(a) <= 128 else None))


def from_matrix(unitary: Matrix, context: Context, error: float = 0.0, exact: bool = False) -> Body:
    """Return a gate with that matrix, which is known to within `error` and a double's rounding.

    `exact` says that no rounded number went into the matrix. The gate is then exact if all its
    angles turn out to be simple multiples of π.
    """
    unitary = np.asarray(unitary, complex)
    qubits = len(unitary).bit_length() - 1 if unitary.ndim == 2 else -1
    if qubits < 0 or unitary.shape != (1 << qubits, 1 << qubits):
        raise InvalidInput(f"a gate on qubits cannot have a matrix of the shape {unitary.shape}")
    require_small(qubits)
    is_bounded = np.abs(unitary).max() < 2  # and so none is NaN
    if (
        not is_bounded
        or distance(unitary.conj().T @ unitary, np.eye(1 << qubits)) > _NEARLY_UNITARY
    ):
        raise InvalidInput("the gate's matrix is not unitary")
    exact = exact or is_short(unitary) or bool(context.options.get("snap_angles"))
    named = (body for body, own in _named_gates(qubits) if np.abs(own - unitary).max() < _NOISE)
    body = next(named, None) or Body(_operations(unitary.copy(), qubits))
    missed = distance(matrix(body, qubits), unitary)
    doubles = decimals.ULPS * (len(body.operations) + len(unitary))
    if exact and body.exact and missed <= doubles:
        return body
    mark = [Operation("phase", Phase(exact=False), ())] if body.exact else []
    return Body([*body.operations, *mark], (), error + missed + doubles)


def eigenbasis(unitary: Matrix) -> tuple[list[float], Matrix]:
    """Return the angles of the eigenvalues, and orthonormal eigenvectors as columns."""
    vectors, _ = np.linalg.qr(np.linalg.eig(unitary)[1])
    return [*map(cmath.phase, np.diag(vectors.conj().T @ unitary @ vectors))], vectors


def from_spectrum(vectors: Matrix, angles: Sequence[Real], context: Context, exact: bool) -> Body:
    """Return the gate that multiplies each column of `vectors` by e^(i·angle).

    The angles may have variables. `exact` is as for `from_matrix`.
    """
    basis = from_matrix(vectors, context, exact=exact)
    change = [op._replace(free=True) for op in basis.operations]
    read = [(wires, angle.rounded(context)) for wires, angle in _by_controls(angles)]
    core = [Operation("phase", reduced(angle), wires) for wires, (angle, _, _) in read]
    return Body(
        [*Body(change).inverse.operations, *(op for op in core if _acts(op)), *change],
        (),
        2 * basis.rounding + sum(error for _, (_, error, _) in read),
        decimals.summed(*((slopes, 1) for _, (_, _, slopes) in read)),
    )


def simple_angle(radians: float) -> Phase:
    """Return an angle in units of π, which is exact if it is a simple one but for the noise."""
    half_turns = Fraction(radians / math.pi)
    if abs(radians) < _NOISE:
        return Phase()
    simple = decimals.simple_near(half_turns, _NOISE / math.pi)
    return Phase.of(simple) if simple else Phase((((), half_turns),), exact=False)


@cache
def _named_gates(qubits: int) -> list[tuple[Body, Matrix]]:
    """Our own gates without angles. Their operations suit the exact methods best."""
    gates = dict.fromkeys(g for g in GATES.values() if (g.angles, g.qubits) == (0, qubits))
    bodies = [gate.body([], Context({})) for gate in gates]
    return [(body, matrix(body, qubits)) for body in bodies]


def _operations(rest: Matrix, qubits: int) -> list[Operation]:
    """Return operations whose product is the unitary `rest`, which is used up."""
    gray = [k ^ k >> 1 for k in range(len(rest))]
    undoing: list[Operation] = []
    flipped = rotations = 0  # a control on 0 is a control on 1 between two flips

    def flip_to(wanted: int) -> None:
        nonlocal flipped
        changed, flipped = _wires(flipped ^ wanted, qubits), wanted
        undoing.extend(Operation("x_phase", PI, (wire,), True) for wire in changed)

    for place, column in enumerate(gray):
        below = np.flatnonzero(np.abs(rest[gray[place:], column]) > _NOISE)
        for k in range(place + int(below.max(initial=0)), place, -1):
            rotations += 1
            limits.require(rotations, limits.MAX_ROTATIONS, "rotations for one gate's matrix")
            low, high = sorted(gray[k - 1 : k + 1])
            phase, turn = _givens(rest[low, column], rest[high, column], gray[k] == high)
            rest[high] *= cmath.rect(1, phase)
            rest[[low, high]] = _x_phase(cmath.rect(1, turn)) @ rest[[low, high]]
            others = len(rest) - 1 - (low ^ high)
            flip_to(others & ~low)
            wires = _wires(others, qubits) + _wires(low ^ high, qubits)
            undoing.append(Operation("phase", simple_angle(phase), wires))
            undoing.append(Operation("x_phase", simple_angle(turn), wires))
    flip_to(0)
    phases = _by_controls([*map(cmath.phase, np.diag(rest))])
    diagonal = [
        Operation("phase", reduced(simple_angle(math.remainder(angle, math.tau))), wires)
        for wires, angle in phases
    ]
    return [op for op in (*diagonal, *Body(undoing).inverse.operations) if _acts(op)]


def _givens(low: complex, high: complex, clear_high: bool) -> tuple[float, float]:
    """Return the angles of a phase and then an X rotation that make one of two entries 0."""
    kept, cleared = (low, high) if clear_high else (high, low)
    if abs(kept) <= _NOISE:
        return 0.0, math.pi
    quarter = math.pi / 2 if clear_high else -math.pi / 2
    phase = math.remainder(cmath.phase(low) - cmath.phase(high) + quarter, math.tau)
    turn = 2 * math.atan2(abs(cleared), abs(kept))
    if abs(phase) > math.pi / 2:  # so that a plain X rotation needs no phase
        return phase - math.copysign(math.pi, phase), -turn
    return phase, turn


def _by_controls(angles: Sequence[Any]) -> Iterator[tuple[Wires, Any]]:
    """Write a diagonal as phases that each act where some wires are all 1 (Möbius inversion)."""
    parts, qubits = list(angles), len(angles).bit_length() - 1
    for bit in (1 << k for k in range(qubits)):
        for index in range(len(parts)):
            if index & bit:
                parts[index] = parts[index] - parts[index ^ bit]
    return ((_wires(index, qubits), part) for index, part in enumerate(parts))


def _wires(mask: int, qubits: int) -> Wires:
    return tuple(wire for wire in range(qubits) if mask >> (qubits - 1 - wire) & 1)


def _acts(operation: Operation) -> bool:
    return bool(operation.angle) or not operation.angle.exact


def _x_phase(value: complex) -> Matrix:
    return np.array([[1 + value, 1 - value], [1 - value, 1 + value]]) / 2


def _flattened(body: Body, wires: Wires, controls: Wires) -> Iterator[Operation]:
    for op in body.operations:
        yield op._replace(wires=controls * (not op.free) + tuple(wires[k] for k in op.wires))
    for inner, places, bits, times in body.uses:
        mine = tuple(wires[k] for k in places)
        flips = [Operation("x_phase", PI, (w,)) for w, b in zip(mine, bits, strict=False) if not b]
        yield from flips
        for _ in range(times):
            yield from _flattened(inner, mine[len(bits) :], controls + mine[: len(bits)])
        yield from flips
