"""Bounds on the norm of a listed map: the operator norm, or the diamond norm if it is mixed.

A map is given by its values at some positions, and is 0 elsewhere. An upper bound is a number. A
lower bound is a *probe*: weights W with |Σ W̄·M| ≤ ‖M‖ for every map M, whose sum is large for
this map.
"""

from __future__ import annotations

import math

import numpy as np

from zxgoi_oracle.engine.rows import Array

DENSE, DENSE_AT_MOST = 1 << 14, 1 << 22  # entries of a matrix whose singular values are computed
_STEPS, _FEW_STEPS = 24, 6  # of an iteration towards the best probe


class OperatorNorm:
    """For maps whose entry k is in row `rows[k]` and column `columns[k]`."""

    def __init__(self, rows: Array, columns: Array, dense: int = DENSE) -> None:
        (self.rows, height), (self.columns, width) = _numbered(rows), _numbered(columns)
        self.shape = height, width
        self.is_dense = height * width <= dense

    def upper(self, values: Array) -> float:
        if self.is_dense:
            return float(np.linalg.norm(self._matrix(values), 2))
        return self.upper_by_moduli(values)

    def upper_by_moduli(self, values: Array) -> float:
        """The Frobenius norm or Schur's test. These hold for all maps with no larger moduli."""
        return min(float(np.linalg.norm(values)), _schur(self.rows, self.columns, values))

    def probe(self, values: Array) -> Array:
        """|u⟩⟨v| for unit vectors near the first singular vectors, by power iteration."""
        if self.is_dense:
            left, _, right = np.linalg.svd(self._matrix(values), full_matrices=False)
            return np.asarray(left[self.rows, 0] * right[0, self.columns])
        u: Array = np.zeros(self.shape[0], complex)
        u[np.bincount(self.rows, abs(values) ** 2).argmax()] = 1
        for _ in range(_STEPS if len(values) <= DENSE else _FEW_STEPS):
            v = _normalised(_sums(self.columns, values.conj() * u[self.rows]))
            u = _normalised(_sums(self.rows, values * v[self.columns]))
        return np.asarray(u[self.rows] * v.conj()[self.columns])

    def _matrix(self, values: Array) -> Array:
        matrix: Array = np.zeros(self.shape, complex)
        matrix[self.rows, self.columns] = values
        return matrix


class DiamondNorm:
    """For mixed maps, from the ket and the bra of each entry's output and input."""

    def __init__(self, outputs: list[Array], inputs: list[Array], dense: int = DENSE) -> None:
        # The axes of the Choi matrix J: output and input of the ket, then those of the bra.
        axes = [_numbered(axis) for axis in (outputs[0], inputs[0], outputs[1], inputs[1])]
        self.places = tuple(places for places, _ in axes)
        self.shape = tuple(size for _, size in axes)
        self.is_dense = math.prod(self.shape) <= 4 * dense

    def upper(self, values: Array) -> float:
        """By the partial traces of |J| (Nechita et al., J. Math. Phys. 59, 2018)."""
        if not self.is_dense:
            return self.upper_by_moduli(values)
        left, singular, right = np.linalg.svd(self._flat(self._choi(values)), full_matrices=False)
        roots = np.sqrt(singular)
        halves = (
            (left * roots).reshape(*self.shape[:2], -1),
            (right.T * roots).reshape(*self.shape[2:], -1),
        )
        norms = (
            np.linalg.norm(half.swapaxes(0, 1).reshape(half.shape[1], -1), 2) for half in halves
        )
        return float(math.prod(norms))

    def upper_by_moduli(self, values: Array) -> float:
        """With a pair of Kraus operators for each entry."""
        return _schur(self.places[1], self.places[3], values)

    def probe(self, values: Array) -> Array:
        """An input state and a measurement, each improved in turn for the other."""
        if not self.is_dense:
            return self._probe_on_a_basis_state(values)
        choi = self._choi(values)
        ket, bra = (_normalised(np.eye(self.shape[axis], dtype=complex)) for axis in (1, 3))
        for _ in range(_FEW_STEPS):
            image = np.einsum("ai,oipj,bj->oapb", ket, choi, bra, optimize=True)
            left, _, right = np.linalg.svd(self._flat(image), full_matrices=False)
            unitary = (left @ right).reshape(self.shape)
            weights = np.einsum("oapb,oipj->aibj", unitary.conj(), choi, optimize=True)
            ket = _normalised(np.einsum("aibj,bj->ai", weights, bra).conj())
            bra = _normalised(np.einsum("aibj,ai->bj", weights, ket).conj())
        probe = np.einsum("ai,oapb,bj->oipj", ket.conj(), unitary, bra.conj(), optimize=True)
        return np.asarray(probe[self.places])

    def _probe_on_a_basis_state(self, values: Array) -> Array:
        """A matrix of norm at most 1, on the image of one |i⟩⟨j|."""
        column = self.places[1] * self.shape[3] + self.places[3]
        numbered, _ = _numbered(column)
        chosen = np.flatnonzero(numbered == np.bincount(numbered, abs(values)).argmax())
        image = values[chosen]
        norm = OperatorNorm(self.places[0][chosen], self.places[2][chosen])
        signs = np.exp(1j * np.angle(image))
        diagonal = signs * (norm.rows == norm.columns)
        guesses = (guess / (norm.upper(guess) or 1) for guess in (image, signs, diagonal))
        probe: Array = np.zeros(len(values), complex)
        probe[chosen] = max(guesses, key=lambda guess: abs(np.vdot(guess, image)))
        return probe

    def _choi(self, values: Array) -> Array:
        choi: Array = np.zeros(self.shape, complex)
        choi[self.places] = values
        return choi

    def _flat(self, choi: Array) -> Array:
        return choi.reshape(self.shape[0] * self.shape[1], -1)


def _numbered(labels: Array) -> tuple[Array, int]:
    """The labels as numbers from 0, and how many different ones there are."""
    different, numbers = np.unique(labels, return_inverse=True)
    return numbers, len(different)


def _schur(rows: Array, columns: Array, values: Array) -> float:
    sums = (np.bincount(places, abs(values)).max() for places in (rows, columns))
    return math.prod(map(math.sqrt, sums))


def _sums(places: Array, values: Array) -> Array:
    return np.bincount(places, values.real) + 1j * np.bincount(places, values.imag)


def _normalised(array: Array) -> Array:
    array = array / (abs(array).max() or 1)  # the squares of tiny values would be 0
    return np.asarray(array / (np.linalg.norm(array) or 1))
