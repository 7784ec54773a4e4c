"""The circuits that the benchmarks run, and their answers by a plain simulation."""

import cmath
import os
import random
from collections import defaultdict
from dataclasses import dataclass
from functools import partial
from itertools import count
from pathlib import Path

import pyzx

from zxgoi_oracle import evaluate, load


@dataclass(frozen=True)
class Workload:
    title: str
    circuit: pyzx.Circuit
    input: str | None = None
    output: str | None = None

    def graph(self):
        """PyZX's diagram of the circuit, with the fixed bits plugged in."""
        graph = self.circuit.to_basic_gates().to_graph()
        if self.input:
            graph.apply_state(self.input)
        if self.output:
            graph.apply_effect(self.output)
        return graph


def corpus_file(name):
    return Path(os.environ["ZXGOI_CORPUS"]) / "benchmarks" / f"{name}.qasm"


def from_corpus(name):
    return pyzx.Circuit.from_qasm_file(str(corpus_file(name)))


def random_bits(count, seed=0):
    source = random.Random(seed)
    return "".join(source.choice("01") for _ in range(count))


def random_circuit(qubits, gates, seed=0):
    """60% CNOT, 20% H and 20% T."""
    source, circuit = random.Random(seed), pyzx.Circuit(qubits)
    for name in source.choices(["CNOT", "HAD", "T"], [3, 1, 1], k=gates):
        circuit.add_gate(name, *source.sample(range(qubits), 1 + (name == "CNOT")))
    return circuit


def random_toffolis(qubits, gates, seed=0):
    source, circuit = random.Random(seed), pyzx.Circuit(qubits)
    for _ in range(gates):
        circuit.add_gate("TOF", *source.sample(range(qubits), 3))
    return circuit


def reachable_output(circuit, input, seed=0):
    """The end of one random path through the circuit. Nearly all other outputs have amplitude 0."""
    source, bits = random.Random(seed), list(map(int, input))
    for gate in circuit.gates:
        if gate.name == "CNOT":
            bits[gate.target] ^= bits[gate.control]
        elif gate.name == "HAD":
            bits[gate.target] = source.randrange(2)
    return "".join(map(str, bits))


def simulate(circuit, input):
    """The non-zero amplitudes, in floating point. An H waits in case the next gate undoes it."""
    state, waiting = {tuple(map(int, input)): 1}, set()

    def with_bit(bits, qubit, bit):
        return (*bits[:qubit], bit, *bits[qubit + 1 :])

    def apply_waiting(qubits):
        nonlocal state
        for qubit in waiting & set(qubits):
            waiting.remove(qubit)
            after = defaultdict(complex)
            for bits, value in state.items():
                for bit in (0, 1):
                    after[with_bit(bits, qubit, bit)] += (
                        value * (-1) ** (bit * bits[qubit]) / 2**0.5
                    )
            state = {bits: value for bits, value in after.items() if abs(value) > 1e-12}

    for gate in circuit.gates:
        target = gate.target
        if gate.name == "HAD":
            waiting ^= {target}
            continue
        controls = [getattr(gate, k) for k in ("control", "ctrl1", "ctrl2") if hasattr(gate, k)]
        apply_waiting([target, *controls])
        if gate.name == "T":
            turn = cmath.exp(0.25j * cmath.pi)
            state = {bits: value * turn ** bits[target] for bits, value in state.items()}
        else:
            assert gate.name in ("NOT", "CNOT", "Tof"), gate
            state = {
                with_bit(bits, target, bits[target] ^ all(bits[c] for c in controls)): value
                for bits, value in state.items()
            }
    apply_waiting(range(circuit.qubits))
    return {"".join(map(str, bits)): value for bits, value in state.items()}


def matrix_of(name):
    return Workload(f"matrix of {name}", from_corpus(name))


def on_basis_state(name):
    circuit = from_corpus(name)
    return Workload(f"{name} on a basis state", circuit, random_bits(circuit.qubits))


def toffolis(qubits, gates, *, whole):
    work = "matrix of" if whole else "a basis state through"
    title = f"{work} {gates:,} random Toffoli gates on {qubits} qubits"
    return Workload(title, random_toffolis(qubits, gates), None if whole else random_bits(qubits))


def amplitude(qubits, seed=0):
    circuit, input = random_circuit(qubits, 400, seed), random_bits(qubits, seed)
    title = f"one amplitude, 400 random gates on {qubits} qubits" + f", seed {seed}" * bool(seed)
    diagram = load(circuit.to_graph())
    outputs = (reachable_output(circuit, input, path) for path in count())
    output = next(o for o in outputs if evaluate(diagram, input=input, output=o).entries)
    return Workload(title, circuit, input, output)


COMPARED = {
    "tof_5": lambda: matrix_of("tof_5"),
    "hwb6": lambda: matrix_of("hwb6"),
    "grover_5": lambda: matrix_of("grover_5"),
    "vbe_adder_3": lambda: matrix_of("vbe_adder_3"),
    "gf2^4": lambda: matrix_of("gf2^4_mult"),
    "rc_adder_6": lambda: matrix_of("rc_adder_6"),
    "gf2^8": lambda: on_basis_state("gf2^8_mult"),
    "gf2^16": lambda: on_basis_state("gf2^16_mult"),
    "gf2^64": lambda: on_basis_state("gf2^64_mult"),
    "random10": lambda: Workload(
        "matrix of 400 random gates on 10 qubits", random_circuit(10, 400)
    ),
    "amplitude20": lambda: amplitude(20),
    "amplitude50": lambda: amplitude(50),
    # The cost of an amplitude varies much from one circuit to the next.
    **{f"amplitude20-{seed}": partial(amplitude, 20, seed) for seed in (1, 2, 3)},
}
# In pairs, the second with ten times the gates.
SCALING = {
    "wide400": lambda: toffolis(192, 400, whole=False),
    "wide4000": lambda: toffolis(192, 4000, whole=False),
    "deep200": lambda: toffolis(8, 200, whole=True),
    "deep2000": lambda: toffolis(8, 2000, whole=True),
}
WORKLOADS = COMPARED | SCALING
