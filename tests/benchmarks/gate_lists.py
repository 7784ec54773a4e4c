"""Seeded random circuits as OpenQASM, which every tool reads for itself."""

import random


def clifford_t(qubits, cliffords, ts, seed):
    """Half CNOT, a quarter each H and S, with the T gates put in at random places."""
    source = random.Random(seed)
    names = source.choices(["cx", "h", "s"], [2, 1, 1], k=cliffords)
    gates = [(name, *source.sample(range(qubits), 1 + (name == "cx"))) for name in names]
    for _ in range(ts):
        gates.insert(source.randrange(len(gates)), ("t", source.randrange(qubits)))
    return gates


def qasm(qubits, gates):
    lines = (f"{name} {','.join(f'q[{wire}]' for wire in wires)};\n" for name, *wires in gates)
    return f'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[{qubits}];\n' + "".join(lines)
