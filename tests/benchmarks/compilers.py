"""Seeded circuits, compiled by Qiskit, pytket and PyZX, and faults to plant in them."""

import json
import math
import os
import random
import re
from pathlib import Path


def corpus_pairs():
    """The pairs of `$ZXGOI_CORPUS/compiled`, those with a fault included."""
    root, pairs = Path(os.environ["ZXGOI_CORPUS"]) / "compiled", []
    for name, pair in json.loads((root / "pairs.json").read_text()).items():
        source = str(root / "source" / f"{name}.qasm")
        pairs.append(
            pair | {"name": name, "a": source, "b": str(root / "compiled" / f"{name}.qasm")}
        )
        if "fault" in pair:
            faulty = str(root / "faulty" / f"{name}.qasm")
            pairs.append(pairs[-1] | {"name": f"{name}, faulty", "b": faulty, "truth": "different"})
    return pairs


def settings_of(pair):
    settings = {"up_to": "phase", "permute_inputs": pair["initial"]}
    settings["ancillas"] = range(pair["qubits"], len(pair["initial"]))
    return settings | (
        {"measured": True} if pair.get("measured") else {"permute_outputs": pair["final"]}
    )


def _families():
    from qiskit import QuantumCircuit
    from qiskit.circuit import library
    from qiskit.circuit.random import random_circuit, random_clifford_circuit
    from qiskit.quantum_info import SparsePauliOp
    from qiskit.synthesis import adder_ripple_v95, synth_integer_comparator_2s, synth_qft_full

    def bound(circuit, rng):
        return circuit.assign_parameters([rng.uniform(-3, 3) for _ in circuit.parameters])

    def iqp(n, rng):
        circuit = QuantumCircuit(n)
        circuit.h(range(n))
        for _ in range(3 * n):
            circuit.cp(rng.randrange(1, 8) * math.pi / 4, *rng.sample(range(n), 2))
        circuit.h(range(n))
        return circuit

    def toffolis(n, rng):
        circuit = QuantumCircuit(n)
        for name, width in rng.choices([("ccx", 3), ("cx", 2), ("x", 1), ("cswap", 3)], k=3 * n):
            getattr(circuit, name)(*rng.sample(range(n), width))
        return circuit

    def paulis(n, rng):
        terms = [
            ("".join(rng.choices("XYZ", k=4)), rng.sample(range(n), 4), rng.uniform(-1, 1))
            for _ in range(2 * n)
        ]
        gate = library.PauliEvolutionGate(SparsePauliOp.from_sparse_list(terms, n))
        return gate.definition

    return {
        "iqp": iqp,
        "toffolis": toffolis,
        "paulis": paulis,
        "zz_map": lambda n, rng: bound(library.zz_feature_map(n, 2, "circular"), rng),
        "hopping": lambda n, rng: bound(library.excitation_preserving(n, "fsim", "linear", 2), rng),
        "two_design": lambda n, rng: bound(library.pauli_two_design(n, 6, rng.randrange(99)), rng),
        "clifford": lambda n, rng: random_clifford_circuit(n, 12 * n, seed=rng.randrange(999)),
        "random": lambda n, rng: random_circuit(n, 10, 3, seed=rng.randrange(999)),
        "vbe_adder": lambda n, _: adder_ripple_v95(n // 3).decompose(["Carry", "Sum", "Carry_dg"]),
        "comparator": lambda n, rng: synth_integer_comparator_2s(n // 2, rng.getrandbits(n // 2)),
        "short_qft": lambda n, _: synth_qft_full(n, approximation_degree=max(n - 8, 0)),
    }


def _by_qiskit(circuit, rng):
    from qiskit import qasm2, transpile
    from qiskit.transpiler import CouplingMap

    n, level, gate = circuit.num_qubits, rng.randint(1, 3), rng.choice(["cx", "cz", "ecr"])
    side = math.isqrt(n - 1) + 1
    maps = {
        "all": None,
        "ring": CouplingMap.from_ring(n),
        "grid": CouplingMap.from_grid(side, side),
    }
    compiled = transpile(
        circuit,
        basis_gates=["rz", "sx", "x", gate],
        coupling_map=maps[shape := rng.choice([*maps])],
        optimization_level=level,
        seed_transpiler=rng.randrange(999),
        qubits_initially_zero=False,
    )
    initial = final = [*range(n)]
    if layout := compiled.layout:
        initial, moved = layout.initial_index_layout(False), layout.routing_permutation()
        final = [moved[wire] for wire in initial]
    return f"Qiskit O{level} {shape} {gate}", qasm2.dumps(compiled), initial, final


def _by_pytket(circuit, rng):
    from pytket import passes, qasm
    from qiskit import qasm2, transpile

    plain = transpile(circuit, basis_gates=["cx", "h", "rx", "rz"], optimization_level=0)
    own = qasm.circuit_from_qasm_str(qasm2.dumps(plain))
    name = rng.choice(["FullPeepholeOptimise", "SynthesiseTket", "CliffordSimp", "PauliSimp"])
    swaps = {"allow_swaps": False} if name in ("FullPeepholeOptimise", "CliffordSimp") else {}
    getattr(passes, name)(**swaps).apply(own)
    own.replace_implicit_wire_swaps()
    passes.SynthesiseTket().apply(own)
    wires = [*range(circuit.num_qubits)]
    return f"pytket {name}", qasm.circuit_to_qasm_str(own), wires, wires


def _by_pyzx(circuit, rng):
    import pyzx
    from qiskit import qasm2, transpile

    plain = transpile(circuit, basis_gates=["cx", "h", "rz"], optimization_level=0)
    own, name = (
        pyzx.Circuit.from_qasm(qasm2.dumps(plain)),
        rng.choice(["basic", "teleport", "extract"]),
    )
    if name == "basic":
        own = pyzx.basic_optimization(own, do_swaps=False)
    elif name == "teleport":
        own = pyzx.Circuit.from_graph(pyzx.teleport_reduce(own.to_graph()))
    else:
        pyzx.full_reduce(graph := own.to_graph())
        own = pyzx.extract_circuit(graph)
    wires = [*range(circuit.num_qubits)]
    return f"PyZX {name}", own.to_basic_gates().to_qasm(), wires, wires


def own_pairs(folder, seed):
    """Each family through Qiskit twice and pytket once, and through PyZX if it is exact."""
    from qiskit import qasm2

    rng, pairs = random.Random(seed), []
    for family, make in _families().items():
        exact = family in ("iqp", "toffolis", "clifford", "vbe_adder", "comparator")
        for compiler in (_by_qiskit, _by_qiskit, _by_pytket, *[_by_pyzx] * exact):
            circuit = make(rng.choice([8, 14, 24, 40] if compiler is _by_qiskit else [8, 14]), rng)
            title, text, initial, final = compiler(circuit, rng)
            a, b = (Path(folder, f"{seed}-{len(pairs)}.{side}.qasm") for side in "ab")
            a.write_text(qasm2.dumps(circuit))
            b.write_text(text)
            pair = {"name": f"{family} {circuit.num_qubits}, {title}", "a": str(a), "b": str(b)}
            wires = {"qubits": circuit.num_qubits, "initial": initial, "final": final}
            pairs.append(pair | wires | {"truth": "equal"})
    return pairs


def with_a_fault(text, rng):
    """The text of an OpenQASM file with one gate spoilt, and the kind of the fault."""
    lines = text.splitlines()
    gates = [
        k
        for k, line in enumerate(lines)
        if re.fullmatch(r"(?![qc]reg|measure|barrier)\w+.* \w+\[\d+\];", line.replace(",", ", "))
    ]
    while True:
        kind = rng.choice(["drop", "angle", "flip", "wire", "extra", "name", "order"])
        head, _, operands = (
            lines[k := rng.choice(gates)].rstrip(";").replace(", ", ",").rpartition(" ")
        )
        wires = operands.split(",")
        other = lines[rng.choice(gates)].rstrip(";").split()[-1].split(",")[-1]
        if kind == "drop":
            del lines[k]
        elif kind == "angle" and "(" in head:
            lines[k] = lines[k].replace("(", f"({rng.choice([0.001, 0.05, 1])}+", 1)
        elif kind == "flip" and wires[1:] and head != "cz":
            lines[k] = f"{head} {','.join(wires[::-1])};"
        elif kind == "wire" and other not in wires:
            lines[k] = f"{head} {','.join([*wires[:-1], other])};"
        elif kind == "extra":
            lines.insert(k, f"{rng.choice(['h', 't', 'y', 'rx(0.2)'])} {wires[0]};")
        elif kind == "name" and len(wires) == 1:
            lines[k] = f"{'y' if head == 'h' else 'h'} {operands};"
        elif kind == "order" and k + 1 in gates and wires[0] in lines[k + 1]:
            lines[k : k + 2] = lines[k + 1], lines[k]
        else:
            continue
        return "\n".join(lines) + "\n", kind
