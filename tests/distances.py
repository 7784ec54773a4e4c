"""Random pairs of rounded circuits and graphs, and their distance as NumPy computes it.

The matrices come from this file's own gates or from the matrix semantics, never from the engine.
"""

import io
import math
import random
from dataclasses import replace
from fractions import Fraction

import numpy as np

from tangles import tangle
from zxgoi import Amplitude, Phase
from zxgoi.generators import SPIDERS
from zxgoi_checks import matrix
from zxgoi_oracle import read, to_numpy

PAULIS = {"rx": [[0, 1], [1, 0]], "ry": [[0, -1j], [1j, 0]], "rz": [[1, 0], [0, -1]]}
FIXED = {"h": np.array([[1, 1], [1, -1]]) / math.sqrt(2), "cx": np.eye(4)[[0, 1, 3, 2]]}
SIZES = [0, 0, 1e-12, 1e-7, 1e-5, 1e-3, 0.03, 1]  # of a change to one angle


def unitary(qubits, gates):
    state = np.eye(1 << qubits, dtype=complex).reshape((2,) * qubits + (-1,))
    for name, angle, wires in gates:
        if name in FIXED:
            gate = FIXED[name]
        elif name == "cp":
            gate = np.diag([1, 1, 1, np.exp(1j * angle)])
        else:
            pauli = np.array(PAULIS[name])
            gate = math.cos(angle / 2) * np.eye(2) - 1j * math.sin(angle / 2) * pauli
        k = len(wires)
        state = np.tensordot(gate.reshape((2,) * 2 * k), state, (range(k, 2 * k), wires))
        state = np.moveaxis(state, range(k), wires)
    return state.reshape((2,) * 2 * qubits)


def document(qubits, gates, digits=17):
    lines = [f'OPENQASM 3; include "stdgates.inc"; qubit[{qubits}] q;']
    for name, angle, wires in gates:
        arguments = "" if name in FIXED else f"({angle:.{digits}f})"
        lines.append(f"{name}{arguments} {', '.join(f'q[{wire}]' for wire in wires)};")
    return read(io.StringIO("\n".join(lines)))


def printed(gates, digits):
    return [(name, float(f"{angle:.{digits}f}"), wires) for name, angle, wires in gates]


def random_gates(source, qubits, count):
    for _ in range(count):
        name = source.choice(["rx", "ry", "rz", "h"] + ["cx", "cx", "cp"] * (qubits > 1))
        wires = tuple(source.sample(range(qubits), 2 if name in ("cx", "cp") else 1))
        # A tiny turn leaves almost nothing of a map that is post-selected on its other outcome.
        yield name, source.uniform(-3, 3) * source.choice([1, 1, 1, 1e-3]), wires


def rewritten(source, gates):
    """The same unitary, with some rotations split in two."""
    for name, angle, wires in gates:
        if name in FIXED or source.random() < 0.5:
            yield name, angle, wires
        else:
            part = source.uniform(-1, 1)
            yield from ((name, part, wires), (name, angle - part, wires))


def circuit_pair(seed):
    """Two documents, options for `equiv`, their maps, and whether they differ only by rounding."""
    source = random.Random(seed)
    qubits, digits = source.choice([1, 2, 2, 3]), source.choice([6, 9, 17])
    busy = source.choice([qubits, qubits, max(qubits - 1, 1)])  # the last wire may be idle
    a = list(random_gates(source, busy, source.randint(1, 9)))
    heralded = qubits > 1 and seed % 4 == 0
    if heralded:  # wire 0 is post-selected on an outcome that is very unlikely
        a = [("ry", 0.002, (0,)), ("cx", 0, (0, 1)), *(gate for gate in a if 0 not in gate[2])]
    b, size = list(rewritten(source, a)), source.choice(SIZES)
    if heralded and seed % 8 == 0:  # post-selection makes this small error 500 times as large
        b[0], size = ("ry", b[0][1] + 1e-6, (0,)), 1e-6
    elif size:
        fault = source.choice(list(PAULIS)), size, (source.randrange(qubits),)
        b.insert(source.randint(0, len(b)), fault)
    options = {"up_to": source.choice(["exact", "phase", "scalar"])}
    inputs = [source.choice("xxx0") for _ in range(qubits)]
    outputs = [source.choice("xxxxx01d") for _ in range(qubits)]  # d is discarded
    if heralded:
        inputs[0], outputs[0] = "0", "1"
    if ancillas := [wire for wire, bit in enumerate(inputs) if bit == "0"]:
        options["ancillas"] = ancillas
    if discard := [wire for wire, bit in enumerate(outputs) if bit == "d"]:
        options["discard"] = discard
    if {"0", "1"} & set(outputs):
        options["output"] = "".join(outputs).replace("d", "")
    options["mixed"] = bool(discard) or source.random() < 0.1

    def kraus(gates):
        picked = tuple(slice(None) if bit in "xd" else int(bit) for bit in outputs + inputs)
        tensor = unitary(qubits, printed(gates, digits))[picked]
        kept = [bit for bit in outputs if bit in "xd"]
        traced = [axis for axis, bit in enumerate(kept) if bit == "d"]
        tensor = np.moveaxis(tensor, traced, range(len(traced)))
        return tensor.reshape(1 << len(traced), -1, 1 << inputs.count("x"))

    documents = [document(qubits, gates, digits) for gates in (a, b)]
    return *documents, options, kraus(a), kraus(b), not size


def graph_pair(seed):
    """The same for a diagram that is no circuit, against itself with an angle or scalar changed."""
    source = random.Random(seed)
    a = tangle(source, ["0", "1/2", "1", "~0.3", "~0.7", "~0.9999", "~-0.3"], 5)
    spiders = [k for k, g in enumerate(a.generators) if g.kind in SPIDERS]
    generators, size = list(a.generators), source.choice(SIZES[2:])
    for k in source.sample(spiders, min(len(spiders), 1)):
        turn = Phase(Phase.of(Fraction(size)).terms, exact=False)
        generators[k] = replace(generators[k], phase=generators[k].phase + turn)
    factor = Amplitude.of(source.choice([1.0, 1.0, 1j, 1.001, 2.0]))
    b = replace(a, generators=generators, scalar=a.scalar * factor)
    options = {"up_to": source.choice(["exact", "phase", "scalar"]), "mixed": False}
    if a.has_ground or a.dimensions or len(a.inputs + a.outputs) > 7:
        return graph_pair(seed + 1_000_003)
    return a, b, options, *(to_numpy(matrix(d))[None] for d in (a, b)), False


def distance(a, b, options):
    """An interval that holds the distance between two maps, given by their Kraus operators."""
    up_to = options["up_to"]
    if not options["mixed"]:
        size = np.linalg.norm(a[0], 2)
        if not size:
            return (math.inf, math.inf) if b.any() else (0, 0)
        least = _least(lambda factor: np.linalg.norm(a[0] - factor * b[0], 2), a, b, up_to) / size
        return least * 0.98, least
    left, right = (np.einsum("koi,kpj->oipj", k, k.conj()) for k in (a, b))
    size = np.linalg.norm(np.einsum("oioj->ij", left), 2)
    if not size:
        return (math.inf, math.inf) if b.any() else (0, 0)
    # The diamond norm lies between the trace norm of the Choi matrix and that over the dimension.
    side = left.shape[0] * left.shape[1]

    def trace_norm(factor):
        return np.linalg.norm((left - factor * right).reshape(side, side), "nuc")

    least = _least(trace_norm, left, right, up_to) / size
    return least / left.shape[1] * 0.98, least


def _least(norm, a, b, up_to):
    """The least norm over the allowed factors, by a pattern search from the least squares."""
    if up_to == "exact" or not b.any():
        return norm(1)
    factor = np.vdot(b, a) / np.vdot(b, b)

    def allowed(value):
        return value if up_to == "scalar" else np.exp(1j * np.angle(value))

    starts = [factor] if up_to == "scalar" else [factor, *np.exp(2j * np.pi * np.arange(12) / 12)]
    best = min(map(allowed, starts), key=norm)
    least = norm(best)
    step = least / np.abs(b).max() if up_to == "scalar" else min(least / np.abs(b).max(), 1)
    for _ in range(14):
        for direction in np.exp(2j * np.pi * np.arange(7) / 7):
            while (value := norm(moved := allowed(best + step * direction))) < least * (1 - 1e-4):
                best, least = moved, value
        step /= 2
    return least
