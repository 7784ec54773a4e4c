"""Gates and whole circuits against Qiskit's matrices, global phase included."""

import math
import re
from pathlib import Path

import numpy as np
import pytest

from zxgoi import InvalidInput, evaluate
from zxgoi_oracle.engine import evaluation
from zxgoi_oracle.formats.circuits.gates import GATES
from zxgoi_oracle.formats.loading import load, read

qiskit = pytest.importorskip("qiskit")
from qiskit import QuantumCircuit, qasm2, qasm3  # noqa: E402
from qiskit.circuit import Gate, Parameter, ParameterVector, library  # noqa: E402
from qiskit.circuit.random import random_circuit  # noqa: E402
from qiskit.quantum_info import Operator, Statevector, random_clifford, random_unitary  # noqa: E402

STANDARD = library.get_standard_gate_name_mapping()
QELIB = {gate.name: gate for gate in qasm2.LEGACY_CUSTOM_INSTRUCTIONS}
SYNONYMS = {"U": "u", "CX": "cx", "phase": "p", "cphase": "cp", "gphase": "global_phase"}
ANGLES = {
    "exact": (["pi/3", "-5*pi/4", "7*pi/2", "pi*0.2"], np.pi * np.array([1 / 3, -5 / 4, 3.5, 0.2])),
    "radians": (["0.3", "-7.1", "2.5e0", "1"], [0.3, -7.1, 2.5, 1]),
}


def unitary(circuit):
    return Operator(circuit).reverse_qargs().data


def same(left, right):
    return left.shape == right.shape and np.allclose(left, right, rtol=0, atol=1e-10)


def qiskit_gate(name, angles):
    if name in ("u0", "delay"):
        return library.IGate()
    name = SYNONYMS.get(name, name)
    return (STANDARD[name].base_class if name in STANDARD else QELIB[name].constructor)(*angles)


def statement(name, angles, first=0):
    gate = GATES[name]
    operands = ", ".join(f"q[{k}]" for k in range(first + gate.qubits))
    return f"{name}({', '.join(angles[: gate.angles])}) {operands};"


def test_every_gate_of_qiskit_and_its_include_files_has_a_name():
    folder = Path(qiskit.__file__).parent / "qasm" / "libs"
    text = (folder / "qelib1.inc").read_text() + (folder / "stdgates.inc").read_text("utf-8")
    names = {*re.findall(r"^gate (\w+)", text, re.MULTILINE), *STANDARD, *QELIB}
    assert names - GATES.keys() == {"measure", "reset"}


@pytest.mark.parametrize("kind", ANGLES)
@pytest.mark.parametrize("name", GATES)
def test_gate(parse, dense, name, kind):
    texts, values = ANGLES[kind]
    gate = GATES[name]
    diagram = parse(f"OPENQASM 2.0; qreg q[{gate.qubits}]; {statement(name, texts)}").diagram
    assert same(dense(diagram), unitary(qiskit_gate(name, values[: gate.angles])))
    assert diagram.exact == (kind == "exact" or not gate.angles or name in ("u0", "delay"))


@pytest.mark.parametrize("name", GATES)
def test_gate_under_a_control(parse, dense, name):
    texts, values = ANGLES["exact"]
    gate = GATES[name]
    text = f"OPENQASM 3; qubit[{gate.qubits + 1}] q; negctrl @ {statement(name, texts, 1)}"
    inner = unitary(qiskit_gate(name, values[: gate.angles]))
    expected = np.kron(np.diag([1, 0]), inner) + np.kron(np.diag([0, 1]), np.eye(len(inner)))
    assert same(dense(parse(text).diagram), expected)


@pytest.mark.parametrize("seed", range(8))
def test_random_circuit_live_and_exported(parse, dense, seed):
    circuit = random_circuit(4, 3, max_operands=4, seed=seed)
    circuit.global_phase = seed / 7
    expected = unitary(circuit)
    assert same(dense(load(circuit)), expected)
    text = qasm2.dumps(circuit)
    reread = qasm2.loads(text, custom_instructions=qasm2.LEGACY_CUSTOM_INSTRUCTIONS)
    assert same(dense(parse(text).diagram), unitary(reread))
    # Qiskit's exporter drops global phases, so only the rest can agree.
    exported = dense(parse(qasm3.dumps(circuit)).diagram)
    assert same(exported * np.vdot(exported, expected) / len(expected), expected)


def custom():
    inner = QuantumCircuit(2, global_phase=0.4, name="h")
    inner.ry(0.3, 0)
    inner.cx(0, 1)
    return inner.to_gate()


OPERATIONS = {
    "a gate that borrows a standard name": custom,
    "controlled custom": lambda: custom().control(1, ctrl_state=0, annotated=False),
    "open controls": lambda: library.MCXGate(3, ctrl_state="011"),
    "open cx": lambda: library.CXGate(ctrl_state=0),
    "open cu": lambda: library.CUGate(0.1, 0.2, 0.3, 0.4, ctrl_state=0),
    "controlled cu": lambda: library.CUGate(0.1, 0.2, 0.3, 0.4).control(1, annotated=False),
    "controlled rz": lambda: library.RZGate(0.3).control(2, annotated=False),
    "multi-controlled phase": lambda: library.MCPhaseGate(0.3, 3),
    "annotated": lambda: custom().inverse(annotated=True).control(1, ctrl_state=0, annotated=True),
    "power": lambda: library.SGate().power(0.5, annotated=True),
    "unitary": lambda: library.UnitaryGate(random_unitary(2, seed=1)),
    "clifford": lambda: random_clifford(2, seed=1),
    "qft": lambda: library.QFTGate(3),
    "diagonal": lambda: library.DiagonalGate([1, 1j, -1, 1]),
    "pauli": lambda: library.PauliGate("XY"),
    "permutation": lambda: library.PermutationGate([2, 0, 1]),
}


@pytest.mark.parametrize("name", OPERATIONS)
def test_live_operation(dense, name):
    operation = OPERATIONS[name]()
    circuit = QuantumCircuit(operation.num_qubits)
    circuit.append(operation, circuit.qubits)
    assert same(dense(load(circuit)), unitary(circuit))


def test_many_controls_stay_exact_and_small():
    circuit = QuantumCircuit(41)
    circuit.mcx(list(range(40)), 40)
    diagram = load(circuit)
    assert diagram.exact
    assert evaluate(diagram, input="1" * 40 + "0").entries == {("1" * 41, "1" * 40 + "0"): 1}
    assert evaluate(diagram, input="0" + "1" * 40).entries == {("0" + "1" * 40,) * 2: 1}


def test_a_double_is_not_a_multiple_of_pi_unless_snapped():
    circuit = QuantumCircuit(1)
    circuit.p(math.pi / 4, 0)
    assert not load(circuit).exact
    assert str(evaluate(load(circuit, snap_angles=True))["1", "1"]) == "e^(iπ/4)"


def test_parameters_live_and_exported(parse, dense):
    theta, v = Parameter("θ"), ParameterVector("v", 1)
    circuit = QuantumCircuit(2)
    circuit.rz(2 * theta + 0.25, 0)
    circuit.crx(v[0] / 2 - theta, 0, 1)
    expected = unitary(circuit.assign_parameters({theta: np.pi / 3, v[0]: 3 * np.pi}))
    values = {"θ": "1/3", "v[0]": 3, "_v_0_": 3}
    assert read(circuit).variables == {"θ", "v[0]"}
    assert same(dense(load(circuit).substitute(values)), expected)
    assert same(dense(load(circuit, values=values)), expected)
    assert same(dense(parse(qasm3.dumps(circuit)).diagram.substitute(values)), expected)


@pytest.mark.parametrize("name", [n for n, gate in GATES.items() if gate.qubits in (1, 2)])
def test_inverse_and_whole_powers(parse, dense, name):
    texts, values = ANGLES["radians"]
    gate = GATES[name]
    expected = unitary(qiskit_gate(name, values[: gate.angles]))
    for modifier, exponent in (("inv", -1), ("pow(3)", 3), ("pow(-2)", -2)):
        text = f"OPENQASM 3; qubit[{gate.qubits}] q; {modifier} @ {statement(name, texts)}"
        assert same(dense(parse(text).diagram), np.linalg.matrix_power(expected, exponent))


def test_what_has_no_matrix_is_refused_by_name():
    circuit = QuantumCircuit(1, 1)
    circuit.measure(0, 0)
    with circuit.while_loop((0, 1)):
        circuit.x(0)
    with pytest.raises(InvalidInput, match="while loop that depends on a measurement"):
        load(circuit)
    circuit = QuantumCircuit(1)
    circuit.append(Gate("x", 1, []), [0])
    with pytest.raises(InvalidInput, match="x has no definition"):
        load(circuit)


def test_corpus_circuits(corpus):
    """One column of each unitary part, on an input that is not all zeros."""
    checked = 0
    for path in sorted([*corpus.glob("circuits/*.qasm"), *corpus.glob("benchmarks/*.qasm")]):
        if re.search(r"if ?\(|reset", path.read_text()) or path.stem in ("bb84_n8", "vqe_uccsd_n4"):
            with pytest.raises(InvalidInput, match=r"line \d+.*(only final|q is not declared)"):
                load(path, unitary=True)
            continue
        circuit = QuantumCircuit.from_qasm_file(path).remove_final_measurements(inplace=False)
        if circuit.num_qubits > 14:
            continue
        bits = "11010110101101"[: circuit.num_qubits]
        expected = Statevector.from_label(bits[::-1]).evolve(circuit).reverse_qargs().data
        actual = np.zeros_like(expected)
        result = evaluation.evaluate(load(path, unitary=True), input=bits, floating=True)
        for (out, _), value in result.entries.items():
            actual[int(out, 2)] = complex(value)
        assert same(actual, expected), path.name
        checked += 1
    assert checked >= 15
