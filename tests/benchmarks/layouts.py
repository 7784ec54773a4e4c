"""How often `--layout auto` finds the layout of a circuit that Qiskit or pytket has routed.

    python tests/benchmarks/layouts.py [PAIRS [FIRST_SEED]]

Each seed draws a circuit of 4 to 20 qubits, a coupling map, a compiler and its settings. A third of
the circuits end in measurements. Both go through OpenQASM, so no layout is passed on. Every pair
that is not EQUAL is printed.
"""

import io
import math
import random
import statistics
import sys
import time
from collections import defaultdict

from pytket import OpType, passes
from pytket.architecture import Architecture
from pytket.qasm import circuit_from_qasm_str, circuit_to_qasm_str
from qiskit import QuantumCircuit, qasm2, transpile
from qiskit.circuit.random import random_circuit
from qiskit.transpiler import CouplingMap

from zxgoi_oracle import equiv, read

SECONDS = 20


def any_gates(circuit, source):
    drawn = random_circuit(circuit.num_qubits, 5, max_operands=3, seed=source.getrandbits(16))
    circuit.compose(drawn, inplace=True)


def clifford_t(circuit, source):
    arity = {"h": 1, "s": 1, "t": 1, "cx": 2, "cz": 2, "swap": 2, "ccx": 3}
    for name in source.choices(list(arity), k=5 * circuit.num_qubits):
        getattr(circuit, name)(*source.sample(circuit.qubits, arity[name]))


def qaoa(circuit, source):
    edges = [source.sample(circuit.qubits, 2) for _ in range(2 * circuit.num_qubits)]
    circuit.h(circuit.qubits)
    for angle in (source.uniform(0.1, 3), source.uniform(0.1, 3)):
        for edge in edges:
            circuit.rzz(angle, *edge)
        circuit.rx(source.uniform(0.1, 3), circuit.qubits)


def heisenberg(circuit, source):
    """On a ring, so only the fields tell the wires apart."""
    width, angle = circuit.num_qubits, source.choice([1e-3, 0.3, math.pi / 4])
    for layer in range(4):
        for wire in range(layer % 2, width, 2):
            for gate in (circuit.rxx, circuit.ryy, circuit.rzz):
                gate(angle, wire, (wire + 1) % width)
        for qubit in circuit.qubits:
            circuit.rz(source.uniform(0.1, 3), qubit)


def separate_pairs(circuit, source):
    qubits = source.sample(circuit.qubits, circuit.num_qubits)
    for control, target in zip(qubits[::2], qubits[1::2], strict=False):
        circuit.ry(source.uniform(0.1, 3), control)
        circuit.cx(control, target)


def many_controls(circuit, source):
    """Each compiler writes this gate out in a way of its own."""
    clifford_t(circuit, source)
    *controls, target = source.sample(circuit.qubits, min(circuit.num_qubits, 5))
    circuit.mcx(controls, target)


def device(width, source):
    side = math.isqrt(width - 1) + 1
    line, ring = CouplingMap.from_line(width + 2), CouplingMap.from_ring(width)
    hexagons = CouplingMap.from_heavy_hex(3 if width < 20 else 5)
    return source.choice([line, ring, CouplingMap.from_grid(side, side), hexagons])


def by_qiskit(circuit, coupling, source):
    routed = transpile(
        circuit,
        coupling_map=coupling,
        basis_gates=["rz", "sx", "x", source.choice(["cx", "cz", "ecr"])],
        optimization_level=source.randrange(4),
        routing_method=source.choice(["sabre", "basic"]),
        seed_transpiler=source.getrandbits(16),
        qubits_initially_zero=False,
    )
    return qasm2.dumps(routed)


def by_pytket(circuit, coupling, source):
    plain = transpile(
        circuit, basis_gates=["u3", "cx"], optimization_level=0, qubits_initially_zero=False
    )
    routed, graph = circuit_from_qasm_str(qasm2.dumps(plain)), Architecture(list(coupling))
    steps = [passes.FullPeepholeOptimise()] * source.getrandbits(1)
    steps += [passes.DefaultMappingPass(graph), passes.DecomposeSwapsToCXs(graph)]
    passes.SequencePass([*steps, passes.AutoRebase({OpType.CX, OpType.U3})]).apply(routed)
    return circuit_to_qasm_str(routed)


def main(pairs=80, first=0):
    rows = defaultdict(list)
    for seed in range(first, first + pairs):
        source = random.Random(seed)
        fill = source.choice(
            [any_gates, clifford_t, qaoa, heisenberg, separate_pairs, many_controls]
        )
        fill(circuit := QuantumCircuit(source.choice([4, 6, 9, 14, 20])), source)
        if source.random() < 1 / 3:
            circuit.measure_all()
        compiler = by_qiskit if seed % 3 else by_pytket
        texts = qasm2.dumps(circuit), compiler(circuit, device(circuit.num_qubits, source), source)
        start = time.process_time()
        documents = (read(io.StringIO(text)) for text in texts)
        result = equiv(*documents, layout="auto", up_to="phase", seconds=SECONDS)
        rows[compiler.__name__].append((result.ok, time.process_time() - start))
        if not result.ok:
            case = f"{fill.__name__}, {circuit.num_qubits} qubits, {circuit.num_clbits} bits"
            print(f"seed {seed}, {compiler.__name__}, {case}: {result.verdict}", flush=True)
    for name, results in rows.items():
        found, seconds = zip(*results, strict=True)
        median = statistics.median(seconds)
        print(f"{name}: {sum(found)} of {len(found)} EQUAL, median {median:.2f} s of CPU")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
