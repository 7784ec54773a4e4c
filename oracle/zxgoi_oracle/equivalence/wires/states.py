"""Matching the wires of two narrow circuits by simulating them, whatever their gates are.

A state that is the same on every wire does not depend on their order. If both circuits are run
backwards on one, each input ends in a reduced state of its own, and so does its counterpart.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Collection, Sequence

import numpy as np

from zxgoi_oracle.engine.limits import OutOfWork
from zxgoi_oracle.equivalence.cancelling.dense import Array, applied
from zxgoi_oracle.equivalence.cancelling.leftover import Leftover
from zxgoi_oracle.equivalence.cancelling.words import Word, inverse
from zxgoi_oracle.equivalence.wires.choices import Matching
from zxgoi_oracle.equivalence.wires.interactions import without_swaps

_WIDEST = 22  # wires that interact
_ALIKE = 1e-2  # between two reduced states; with a larger gap, the circuits differ
_TIE = 1e-9


def entering(a: Word, b: Word, preferred: Matching, effort: float) -> Matching | None:
    """Match the inputs. Ties go to the `preferred` matching, which has all wires."""
    states = [_state(1)] * len(preferred)
    ours, theirs = (_reduced(inverse(word), states, effort) for word in (a, b))
    return _nearest(ours, theirs, preferred)


def leaving(
    a: Word, b: Word, inputs: Matching, ancillas: Collection[int], effort: float
) -> Matching | None:
    """Match the outputs, with another state on each pair of `inputs`."""
    ours = [_state(0 if wire in ancillas else wire + 1) for wire in range(len(inputs))]
    theirs = [ours[wire] for wire in sorted(inputs, key=inputs.__getitem__)]
    return _nearest(_reduced(a, ours, effort), _reduced(b, theirs, effort), inputs)


def _state(number: int) -> Array:
    """|0⟩ for 0, and for any other number a state that is nothing special."""
    tilt = 0.3 + 0.9 * (number * 0.618 % 1) if number else 0.0
    return np.array([math.cos(tilt), cmath.rect(math.sin(tilt), 2.4 * number)])


def _reduced(word: Word, states: Sequence[Array], effort: float) -> Array:
    """The reduced state of each output. Raises `OutOfWork` if that takes more than the effort."""
    leftover = without_swaps(word, len(states), 0.0)
    parts = Leftover(leftover.pieces, {wire: wire for wire in leftover.moves}).parts()
    blocks = sum(len(piece.wires) == 2 for piece in leftover.pieces)
    widest = max((len(part.moves) for part in parts), default=0)
    if widest > _WIDEST or blocks << widest > effort:
        raise OutOfWork
    found = {wire: np.outer(state, state.conj()) for wire, state in enumerate(states)}
    for part in parts:
        start = np.ones(1, complex)
        for wire in part.moves:
            start = np.outer(start, states[wire]).ravel()
        image = applied(part, start)
        for axis, wire in enumerate(part.moves):
            rows = image.reshape(1 << axis, 2, -1).swapaxes(0, 1).reshape(2, -1)
            found[wire] = rows @ rows.conj().T
    return np.array([found[wire].ravel() for wire in sorted(found, key=leftover.moves.__getitem__)])


def _nearest(ours: Array, theirs: Array, preferred: Matching) -> Matching | None:
    """Pair off the nearest reduced states first. None if some have no counterpart."""
    gaps = np.linalg.norm(ours[:, None] - theirs, axis=2)
    gaps[list(preferred), list(preferred.values())] -= _TIE
    matching = {}
    for _ in preferred:
        wire, other = divmod(int(gaps.argmin()), len(gaps))
        if gaps[wire, other] > _ALIKE:
            return None
        matching[wire] = other
        gaps[wire, :] = gaps[:, other] = math.inf
    return matching
