"""Guesses at the factors of a gate, in doubles. Nothing here is trusted: each guess is checked."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from zxgoi_checks.certificates.fixed import Doubles

PAULIS = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])


def nearest_unitary(matrix: Doubles) -> Doubles:
    left, _, right = np.linalg.svd(matrix, full_matrices=False)
    return np.asarray(left @ right)


def phases(numbers: Doubles) -> Doubles:
    return np.asarray(np.exp(1j * np.angle(numbers)))


def by_wire(gate: Doubles, input: int, output: int) -> Doubles:
    """The entries as [that output, that input, the other outputs, the other inputs]."""
    half = len(gate) // 2
    axes = gate.reshape(1 << output, 2, half >> output, 1 << input, 2, half >> input)
    return axes.transpose(1, 4, 0, 2, 3, 5).reshape(2, 2, half, half)


def entanglement(gate: Doubles, input: int, output: int) -> float:
    """About how far the gate is from one that only passes that input to that output."""
    weights = np.linalg.svd(by_wire(gate, input, output).reshape(4, -1), compute_uv=False)
    return float(weights[1] / weights[0])


def factors(gate: Doubles, input: int, output: int) -> tuple[Doubles, Doubles]:
    """A one-qubit gate from that input to that output, and a gate on the other wires."""
    left, _, right = np.linalg.svd(by_wire(gate, input, output).reshape(4, -1), full_matrices=False)
    half = len(gate) // 2
    return nearest_unitary(left[:, 0].reshape(2, 2)), nearest_unitary(right[0].reshape(half, half))


class Carried(NamedTuple):
    """A basis of one `output`, and how far the gate is from taking the given basis there."""

    output: int
    basis: Doubles
    error: float


def carried(gate: Doubles, input: int, basis: Doubles) -> Carried:
    """Where the gate takes the observable of an input whose eigenvectors are this basis."""
    image = _image(gate, input, basis @ PAULIS[2] @ basis.conj().T)
    found = []
    for output in range(len(gate).bit_length() - 1):
        part, rest = _on_wire(image, output)
        found.append((float(np.linalg.norm(rest)), output, part))
    error, output, part = min(found, key=lambda candidate: candidate[0])
    return Carried(output, _eigenbasis(part), error / len(gate) ** 0.5)


def conserved(gate: Doubles, input: int) -> Doubles:
    """The basis of an input whose observable the gate comes nearest to passing to one output."""
    images = [_image(gate, input, pauli) for pauli in PAULIS]
    found = []
    for output in range(len(gate).bit_length() - 1):
        rests = np.array([_on_wire(image, output)[1].ravel() for image in images])
        _, weights, axes = np.linalg.svd(np.hstack([rests.real, rests.imag]).T, full_matrices=False)
        found.append((weights[2], axes[2]))
    axis = min(found, key=lambda candidate: candidate[0])[1]
    return _eigenbasis(np.tensordot(axis, PAULIS, 1))


class ControlledPhase(NamedTuple):
    """A gate as one-qubit gates `before`, diag(1, 1, 1, `phase`), and one-qubit gates `after`.

    If `crossed`, its two outputs are then swapped.
    """

    before: tuple[Doubles, Doubles]
    phase: complex
    after: tuple[Doubles, Doubles]
    crossed: bool
    error: float


def controlled_phase(gate: Doubles) -> ControlledPhase:
    top, bottom = conserved(gate, 0), conserved(gate, 1)
    first, second = carried(gate, 0, top), carried(gate, 1, bottom)
    crossed = first.output == 1
    straight = gate[[0, 2, 1, 3]] if crossed else gate
    core = np.kron(first.basis, second.basis).conj().T @ straight @ np.kron(top, bottom)
    a, b, c, d = diagonal = phases(core.diagonal())
    after = first.basis * [a, c], second.basis * [1, b / a]
    error = float(np.linalg.norm(core - np.diag(diagonal))) / 2
    return ControlledPhase((top.conj().T, bottom.conj().T), a * d / (b * c), after, crossed, error)


def central_phase(start: Doubles, end: Doubles) -> complex:
    """The phase μ for which `end` is nearest to μ·`start`."""
    overlap = start.conj().T @ end
    mean = complex(phases(np.trace(overlap)))
    if len(overlap) > 256:
        return mean
    angles = np.angle(np.linalg.eigvals(overlap / mean))
    return complex(mean * np.exp(0.5j * (angles.min() + angles.max())))


def _image(gate: Doubles, input: int, observable: Doubles) -> Doubles:
    columns = gate.reshape(len(gate), 1 << input, 2, -1)
    applied = np.einsum("rabc,bd->radc", columns, observable).reshape(gate.shape)
    return np.asarray(applied @ gate.conj().T)


def _on_wire(operator: Doubles, wire: int) -> tuple[Doubles, Doubles]:
    """The part of an operator that acts on this wire alone, and the rest."""
    blocks = by_wire(operator, wire, wire)
    part = blocks.trace(axis1=2, axis2=3) / blocks.shape[2]
    return part, blocks - part[:, :, None, None] * np.eye(blocks.shape[2])


def _eigenbasis(observable: Doubles) -> Doubles:
    """The eigenvector of the larger eigenvalue comes first, as for Z."""
    return np.asarray(np.linalg.eigh(observable)[1][:, ::-1], dtype=complex)
