"""Running two circuits on one state, and comparing how often their outputs have each value."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from zxgoi.diagram import Diagram
from zxgoi.errors import LimitReached
from zxgoi.tokens import Edge
from zxgoi_checks.certificates.circuits import Circuit
from zxgoi_checks.certificates.claims import UpTo, Wrong
from zxgoi_checks.certificates.distances import Pair
from zxgoi_checks.certificates.fixed import Fixed, Integers
from zxgoi_checks.certificates.intervals import Interval, low, real
from zxgoi_checks.certificates.isometries import BITS, KET_0, NOT, UNIT, Isometry, identity

# States and gates have norms below 1.5 and so few bits, so by Cauchy–Schwarz no sum of their
# products passes 2^62. That allows NumPy's own integers, which are much faster than Python's.
_BITS = 30
MAX_WORK = 1 << 31  # complex multiplications


class Outcomes(NamedTuple):
    """The probability of each value of the outputs, times 4^30, and a bound on the error of any sum
    of these probabilities. The map is `weight` times a channel.
    """

    counts: dict[int, int]
    error: Fraction
    weight: Interval
    skew: Fraction


def least_distance(
    a: Diagram,
    b: Diagram,
    inputs: Sequence[int | None],
    state: Sequence[Sequence[complex]],
    up_to: UpTo,
) -> Fraction:
    """A lower bound on the diamond distance, by the values that are likelier in A than in B."""
    if list(map(len, state)) != [2] * list(inputs).count(None):
        raise Wrong("the state has one qubit for each open input")
    given = (Isometry.guessed(np.array(qubit, complex)[:, None]) for qubit in state)
    qubits = [next(given) if bit is None else KET_0.then(NOT) if bit else KET_0 for bit in inputs]
    ours, theirs = (_outcomes(diagram, qubits) for diagram in (a, b))
    likelier = {
        value for value, count in ours.counts.items() if count > theirs.counts.get(value, 0)
    }
    vectors = []
    for counts in (ours.counts, theirs.counts):
        inside = sum(counts.get(value, 0) for value in likelier)
        parts = np.array([inside, sum(counts.values()) - inside], dtype=object)
        vectors.append(Fixed(parts, 0 * parts, 2 * _BITS))
    pair = Pair.of(*vectors)._replace(x_error=real(2 * ours.error), y_error=real(2 * theirs.error))
    gap = pair.scaled(ours.weight, theirs.weight).least_gap(up_to)
    return low(real(gap) / ours.weight / real(1 + ours.skew) ** 2)


def _outcomes(diagram: Diagram, qubits: Sequence[Isometry]) -> Outcomes:
    circuit = Circuit(diagram)
    starts = [*qubits, *[KET_0] * len(circuit.fresh)]
    gates, wire_of = _fused(circuit, [*diagram.inputs, *circuit.fresh])
    wires = len(starts)
    if sum(1 << len(places) for _, places in gates) + 4 << wires > MAX_WORK or wires > 24:
        raise LimitReached(f"{len(gates):,} gates on {wires} wires are too many for the checker")
    state, error = _short(identity(0).centre), circuit.skew
    for gate, places in [*((qubit, None) for qubit in starts), *gates]:
        state = _applied(_short(gate.centre), places, state).rounded(_BITS)
        own = Fraction(gate.radius, UNIT) + Fraction(2 * len(gate.centre.re), 1 << _BITS)
        error += (1 + error) * own + Fraction(2 * math.isqrt(state.re.size) + 2, 1 << _BITS)
        if (error := Fraction(math.ceil(error * UNIT), 1 << BITS)) > Fraction(1, 4):
            raise LimitReached("the circuit is too long for the checker to run")
    # A wire's value goes to each of its outputs, so equal values of the outputs have equal keys.
    shown = sorted(
        (end.outputs, wire_of[edge]) for edge, end in circuit.ends.items() if end.outputs
    )
    hidden = tuple(set(range(wires)) - {wire for _, wire in shown})
    squares = (state.re**2 + state.im**2).reshape((2,) * wires)
    summed = squares.transpose([*(wire for _, wire in shown), *hidden]).reshape(1 << len(shown), -1)
    keys = [0]
    for outputs, _ in shown:
        keys = [key + bit * sum(1 << k for k in outputs) for key in keys for bit in (0, 1)]
    counts = dict(zip(keys, summed.sum(axis=1).tolist(), strict=True))
    return Outcomes(counts, error * (2 + error), abs(circuit.scale) ** 2, circuit.skew)


def _fused(
    circuit: Circuit, starts: Sequence[Edge]
) -> tuple[list[tuple[Isometry, list[int]]], dict[Edge, int]]:
    """The blocks with their wires, each multiplied into the last one if that has all its wires."""
    wire_of = {edge: wire for wire, edge in enumerate(starts)}
    gates: list[tuple[Isometry, list[int]]] = []
    last: dict[int, int] = {}
    for unitary, inputs, outputs in circuit.blocks:
        places = [wire_of.pop(edge) for edge in inputs]
        wire_of.update(zip(outputs, places, strict=True))
        before = {last.get(wire) for wire in places}
        if len(before) == 1 and (index := before.pop()) is not None:
            gate, own = gates[index]
            gates[index] = gate.then(unitary, list(map(own.index, places))), own
        else:
            last.update(dict.fromkeys(places, len(gates)))
            gates.append((unitary, places))
    return gates, wire_of


def _short(matrix: Fixed) -> Fixed:
    return matrix.rounded(_BITS).mapped(lambda part: part.astype(np.int64))


def _applied(gate: Fixed, places: Sequence[int] | None, state: Fixed) -> Fixed:
    """The state after a gate on some wires. Without wires, the gate is the state of a new one."""

    def times(matrix: Integers, vector: Integers) -> Integers:
        if places is None:
            return np.kron(vector, matrix)
        axes, first = (2,) * (len(vector).bit_length() - 1), range(len(places))
        moved = np.moveaxis(vector.reshape(axes), places, first).reshape(len(matrix), -1)
        return np.moveaxis((matrix @ moved).reshape(axes), first, places).reshape(-1, 1)

    return gate.product(state, times)
