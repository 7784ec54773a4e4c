"""The circuits that the benchmarks run, and their answers by a plain simulation."""

import os
import random
from dataclasses import dataclass
from itertools import count
from pathlib import Path

import numpy as np
import pyzx

from zxgoi_oracle.evaluation import evaluate
from zxgoi_oracle.formats.loading import load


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


def from_corpus(name):
    return pyzx.Circuit.from_qasm_file(
        str(Path(os.environ["ZXGOI_CORPUS"]) / "benchmarks" / f"{name}.qasm")
    )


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


def matrix_of(name):
    return Workload(f"matrix of {name}", from_corpus(name))


def on_basis_state(name):
    circuit = from_corpus(name)
    return Workload(f"{name} on a basis state", circuit, random_bits(circuit.qubits))


def amplitude(qubits, seed=0):
    circuit, input = random_circuit(qubits, 400, seed), random_bits(qubits, seed)
    title = f"one amplitude, 400 random gates on {qubits} qubits"
    diagram = load(circuit.to_graph())
    outputs = (reachable_output(circuit, input, path) for path in count())
    output = next(o for o in outputs if evaluate(diagram, input=input, output=o).entries)
    return Workload(title, circuit, input, output)


WORKLOADS = {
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
}
