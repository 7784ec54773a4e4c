"""Qiskit's `transpile`. The result has its global phase, and its layout as the order of wires."""

from __future__ import annotations

from typing import Any

from qiskit import QuantumCircuit, qasm2, transpile
from qiskit.transpiler import CouplingMap

from zxgoi_oracle.conformance.protocol.messages import Message


def transpiled(source: str) -> Message:
    circuit = QuantumCircuit.from_qasm_str(source)
    return _answer(circuit, optimization_level=2, basis_gates=["rz", "sx", "x", "cz"])


def routed(source: str) -> Message:
    circuit = QuantumCircuit.from_qasm_str(source)
    line = CouplingMap.from_line(circuit.num_qubits) if circuit.num_qubits > 1 else None
    basis = ["rz", "sx", "x", "cx"]
    return _answer(circuit, optimization_level=3, basis_gates=basis, coupling_map=line)


def _answer(circuit: Any, **settings: Any) -> Message:
    result = transpile(circuit, seed_transpiler=0, **settings)
    answer = {"result": f"{qasm2.dumps(result)}\ngphase({float(result.global_phase)!r});\n"}
    if result.layout is None:
        return answer
    return answer | {
        "input_order": result.layout.initial_index_layout(),
        "output_order": result.layout.final_index_layout(),
    }
