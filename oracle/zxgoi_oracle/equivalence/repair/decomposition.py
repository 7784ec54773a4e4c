"""A small operator as a few gates of a dialect, up to a phase."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from itertools import islice, permutations

import numpy as np

from zxgoi_oracle.equivalence.cancelling import matrices, shapes
from zxgoi_oracle.equivalence.cancelling.synthesis import euler_angles
from zxgoi_oracle.equivalence.repair.fitting import Fitter
from zxgoi_oracle.equivalence.repair.operators import Operator
from zxgoi_oracle.equivalence.repair.spelling import Call
from zxgoi_oracle.formats.circuits.operations import Wires

_H = shapes.PAULI_BASES[0]
_CX = (1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 1, 0)
_BELL = np.reshape(_CX, (4, 4)) @ np.kron(np.reshape(_H, (2, 2)), np.eye(2))
_MAGIC = _BELL * np.array([1, 1j, 1j, 1])  # in this basis, a product u⊗v is real


def two_gates(target: Operator, fitter: Fitter, noise: float) -> list[Call] | None:
    """A gate without angles that the circuit uses, and any other gate, in either order."""
    for name in sorted(fitter.dialect.used):
        angles, width = fitter.dialect.shape(name)
        for wires in permutations(target.wires, width) if width and not angles else ():
            back = fitter.operator(fixed := Call(name, (), wires)).inverse()
            for first, rest in ((True, back.then(target)), (False, target.then(back))):
                if other := next(fitter.gates(rest.trimmed(noise), noise, euler=False), None):
                    return [fixed, other] if first else [other, fixed]
    return None


def decomposed(factors: Iterable[Operator], fitter: Fitter, noise: float) -> list[Call]:
    """Of a product of operators on one or two wires each. A factor that no gate fits is left out,
    and the second comparison then refuses the repair.
    """
    calls: list[Call] = []
    waiting: dict[int, Operator] = {}

    def flush(wires: Iterable[int]) -> None:
        for wire in wires:
            if wire in waiting:
                calls.extend(_on_one_wire(waiting.pop(wire), fitter, noise))

    for factor in factors:
        for part in _parts(factor, fitter, noise):
            if isinstance(part, Call):
                flush(part.wires)
                calls.append(part)
            elif part.wires:
                wire = part.wires[0]
                waiting[wire] = waiting[wire].then(part) if wire in waiting else part
    flush([*waiting])
    return calls


def _on_one_wire(target: Operator, fitter: Fitter, noise: float) -> Iterator[Call]:
    if not target.trimmed(noise).wires:
        return
    if call := next(fitter.gates(target, noise), None):
        yield call
        return
    for kind, angle, _ in euler_angles(tuple(target.matrix.flat)):
        turn = Operator.of(target.wires, (1, 0, 0, np.exp(1j * angle)))
        if turn.trimmed(noise).wires:
            change = [Call("h", (), target.wires)] * (kind == "x_phase")
            yield from [*change, *islice(fitter.gates(turn, noise), 1), *change]


def _parts(target: Operator, fitter: Fitter, noise: float) -> Iterator[Call | Operator]:
    """Gates on two wires, and operators on one."""
    target = target.trimmed(noise)
    if len(target.wires) < 2:
        yield target
        return
    if call := next(fitter.gates(target, noise), None):
        yield call
        return
    wires, matrix = target.wires, tuple(target.matrix.ravel().tolist())
    for crossed, own in enumerate((matrix, matrices.crossed(matrix))):
        swap = [Call("swap", (), wires)] * crossed
        if (found := shapes.product(own)).error <= 4 * noise:
            yield from _each(wires, found.u, found.v)
            yield from swap
            return
        for form in (form for form in shapes.diagonals(own) if form.error <= 4 * noise):
            yield from _each(wires, *map(matrices.adjoint, form.bases[:2]))
            yield from _diagonal(wires, form.matrix[::5], fitter, noise)
            yield from _each(wires, *form.bases[2:])
            yield from swap
            return
    yield from _general(target, fitter, noise)


def _each(wires: Wires, *own: matrices.Matrix) -> list[Operator]:
    return [Operator.of((wire,), matrix) for wire, matrix in zip(wires, own, strict=True)]


def _diagonal(
    wires: Wires, entries: matrices.Matrix, fitter: Fitter, noise: float
) -> Iterator[Call | Operator]:
    a, b, c, d = entries
    yield from _each(wires, (1, 0, 0, c / a), (1, 0, 0, b / a))
    controlled = Operator(wires, np.diag([1, 1, 1, a * d / (b * c)]))
    yield from islice(fitter.gates(controlled.trimmed(noise), noise), 1)


def _general(target: Operator, fitter: Fitter, noise: float) -> Iterator[Call | Operator]:
    """The KAK decomposition (Kraus and Cirac, 2001): a diagonal in the Bell basis, and products."""
    wires, inner = target.wires, _MAGIC.conj().T @ target.matrix @ _MAGIC
    square = inner.T @ inner
    _, right = np.linalg.eigh(square.real + math.e * square.imag)
    right[:, 0] *= np.sign(np.linalg.det(right))
    roots = np.sqrt(np.diag(right.T @ square @ right))
    roots[0] *= np.sign(np.linalg.det(inner @ right / roots).real)
    first, last = (
        shapes.product(tuple((_MAGIC @ real @ _MAGIC.conj().T).ravel().tolist()))
        for real in (right.T, inner @ right / roots)
    )
    cx, h = Call("cx", (), wires), Operator.of(wires[:1], _H)
    yield from _each(wires, first.u, first.v)
    yield cx
    yield h
    yield from _diagonal(wires, tuple(roots), fitter, noise)
    yield h
    yield cx
    yield from _each(wires, last.u, last.v)
