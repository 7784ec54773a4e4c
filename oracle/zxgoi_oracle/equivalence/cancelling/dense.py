"""Multiplying out what is left on a few wires: as a matrix, or on one state."""

from __future__ import annotations

import cmath
import math
from collections.abc import Collection, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from zxgoi_oracle.equivalence.cancelling import matrices
from zxgoi_oracle.equivalence.cancelling.leftover import Leftover
from zxgoi_oracle.equivalence.cancelling.matrices import IDENTITY, Matrix
from zxgoi_oracle.equivalence.cancelling.spread import Spread, angle_of
from zxgoi_oracle.formats.circuits.operations import Wires
from zxgoi_oracle.support.watching import checkpoint

Array = NDArray[np.complex128]

_PER_PIECE, _PER_ENTRY = 1e-14, 1e-15  # generous bounds on the floating-point error


def by_matrix(part: Leftover, ancillas: Collection[int]) -> Spread:
    """The spread, from all the columns in which the ancillas are 0."""
    wires, size = [*part.moves], 1 << len(part.moves)
    mask = sum(size >> k + 1 for k, wire in enumerate(wires) if wire in ancillas)
    allowed = np.eye(size, dtype=complex)[:, [k for k in range(size) if not k & mask]]
    image = applied(part, allowed)
    slack = _PER_PIECE * len(part.pieces) * math.sqrt(size) + 8 * _PER_ENTRY * size
    if not mask:
        phases = np.sort(np.angle(np.linalg.eigvals(image)))
        gaps = np.diff(phases, append=phases[0] + math.tau)
        half = (math.tau - float(gaps.max())) / 2
        centre = float(phases[gaps.argmax()]) - half
        return Spread(centre, half, half).widened(slack)
    centre = cmath.phase(np.vdot(allowed, image))
    _, values, directions = np.linalg.svd(image - cmath.rect(1, centre) * allowed, False)
    trials = directions[0].conj(), directions.conj().sum(axis=0) / math.sqrt(len(directions))
    least = max(_angle(allowed @ trial, image @ trial) for trial in trials)
    return Spread(centre, least, angle_of(float(values[0])), whole=False).widened(slack)


def by_state(part: Leftover, ancillas: Collection[int]) -> Spread:
    """A lower bound on the spread, from one product state."""
    state = _product_state([*part.moves], ancillas)
    least = _angle(state, applied(part, state)[:, 0])
    return Spread(0.0, least, math.pi, whole=False).widened(_slack(part))


def by_outcomes(
    part: Leftover, ancillas: Collection[int], kept: Collection[int], discarded: Collection[int]
) -> float:
    """A lower bound on the diamond distance from the identity, if the other wires are measured.

    It is the 1-norm of the change in the outcomes' probabilities, for one product state.
    """
    wires = [*part.moves]
    before = _product_state(wires, ancillas)
    after = applied(part, before)
    # In this basis, a change of phase on a wire that is not measured shows too.
    tilt = np.array([[0.8, 0.6j], [0.6j, 0.8]])
    hidden = tuple(k for k, wire in enumerate(wires) if wire in discarded)

    def probabilities(state: Array) -> NDArray[np.float64]:
        for k in (k for k, wire in enumerate(wires) if wire in kept):
            state = tilt @ state.reshape(1 << k, 2, -1)
        return np.asarray((abs(state.reshape((2,) * len(wires))) ** 2).sum(axis=hidden))

    change = float(abs(probabilities(before) - probabilities(after)).sum())
    return max(change - 4 * _slack(part), 0.0)


def _slack(part: Leftover) -> float:
    return _PER_PIECE * (len(part.pieces) + len(part.moves)) + _PER_ENTRY * 2.0 ** len(part.moves)


def _product_state(wires: Sequence[int], ancillas: Collection[int]) -> Array:
    def state(k: int, wire: int) -> Array:
        tilt, turn = 0.45 + 0.6 * (k * 0.618 % 1), 0.7 + 2.4 * k
        own = (1, 0) if wire in ancillas else (math.cos(tilt), cmath.rect(math.sin(tilt), turn))
        return np.array(own, dtype=complex)

    result = np.ones(1, complex)
    for k, wire in enumerate(wires):
        result = np.outer(result, state(k, wire)).ravel()
    return result


def _angle(state: Array, image: Array) -> float:
    """Between the rays of two unit vectors. The sine is accurate where the cosine is not."""
    return math.asin(min(float(np.linalg.norm(image - np.vdot(state, image) * state)), 1 - 1e-6))


def applied(part: Leftover, columns: Array) -> Array:
    axes = [*part.moves]  # the wire of each axis; the last axis counts the columns
    tensor = columns.reshape((2,) * len(axes) + (-1,))
    for wires, matrix in _fused(part):
        checkpoint()
        gate = np.array(matrix).reshape((2,) * 2 * len(wires))
        inner = range(len(wires), 2 * len(wires))
        tensor = np.tensordot(gate, tensor, (inner, [axes.index(wire) for wire in wires]))
        axes = [*wires, *(wire for wire in axes if wire not in wires)]
    arrived = [part.moves[wire] for wire in axes]
    order = [*map(arrived.index, part.moves), len(axes)]
    return tensor.transpose(order).reshape(1 << len(axes), -1)


def _fused(part: Leftover) -> Iterator[tuple[Wires, Matrix]]:
    """The pieces, with each edge multiplied into the block that it leads to."""
    edges: dict[int, Matrix] = {}
    for piece in part.pieces:
        if len(piece.wires) == 1:
            edges[piece.wires[0]] = piece.matrix
        else:
            before = matrices.kron(*(edges.pop(wire, IDENTITY) for wire in piece.wires))
            yield piece.wires, matrices.on_both(before, piece.matrix)
    yield from (((wire,), matrix) for wire, matrix in edges.items())
