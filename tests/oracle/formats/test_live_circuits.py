"""pytket's circuits against pytket's own matrices, Qiskit's control flow, and both layouts."""

import random

import numpy as np
import pytest

from zxgoi import InvalidInput
from zxgoi_oracle import equiv
from zxgoi_oracle.engine.evaluation import evaluate
from zxgoi_oracle.formats.common.document import LAYOUT_NOTE
from zxgoi_oracle.formats.loading import load, read

tk = pytest.importorskip("pytket.circuit")
pytest.importorskip("qiskit")
import sympy  # noqa: E402
from pytket import passes, pauli, qasm  # noqa: E402
from qiskit import QuantumCircuit, qasm3, transpile  # noqa: E402
from qiskit.circuit.classical import expr  # noqa: E402
from qiskit.quantum_info import Operator  # noqa: E402
from qiskit.transpiler import CouplingMap  # noqa: E402

# By their numbers of angles and of qubits.
TKET_GATES = {
    (0, 1): "X Y Z H S Sdg T Tdg V Vdg SX SXdg noop",
    (1, 1): "Rx Ry Rz U1 GPI GPI2",
    (2, 1): "U2 PhasedX",
    (3, 1): "U3 TK1",
    (0, 2): "CX CY CZ CH CV CVdg CSX CSXdg CS CSdg ECR SWAP ZZMax ISWAPMax Sycamore",
    (1, 2): "CRx CRy CRz CU1 XXPhase YYPhase ZZPhase ISWAP ESWAP",
    (2, 2): "FSim PhasedISWAP NPhasedX",
    (3, 2): "CU3 TK2 AAMS",
    (0, 3): "CCX CSWAP BRIDGE CnX CnY CnZ",
    (1, 3): "CnRx CnRy CnRz XXPhase3 PhaseGadget",
}


@pytest.fixture
def meant(dense):
    """The matrix of a document, with its layout followed."""

    def matrix(document):
        found, layout = dense(document.diagram, floating=True), document.layout
        if layout is None:
            return found
        size, kept = len(layout.inputs), layout.logical
        axes = [*layout.outputs, *(size + k for k in layout.inputs)]
        tensor = found.reshape([2] * 2 * size).transpose(axes)
        return tensor.reshape(2**kept, -1, 2**kept, 2 ** (size - kept))[:, 0, :, 0]

    return matrix


@pytest.mark.parametrize(
    ("name", "angles", "qubits"),
    [(name, *shape) for shape, names in TKET_GATES.items() for name in names.split()],
)
def test_gate_of_pytket(meant, name, angles, qubits):
    circuit = tk.Circuit(qubits).add_phase(0.125)
    circuit.add_gate(getattr(tk.OpType, name), [0.3, 2.7, -1.15][:angles], [*range(qubits)][::-1])
    assert np.allclose(meant(read(circuit)), circuit.get_unitary())


def cycled():
    circuit = tk.Circuit(3).H(0).T(0).SWAP(0, 1).S(1).CX(1, 2).SWAP(1, 2).T(2)
    circuit.replace_SWAPs()
    return circuit


def test_implicit_swaps_are_a_layout(meant):
    document = read(cycled())
    assert document.layout.outputs == (1, 2, 0)
    assert document.notes == (LAYOUT_NOTE,)
    assert document.diagram.exact
    assert np.allclose(meant(document), cycled().get_unitary())


def test_boxes_of_pytket(meant):
    circuit = tk.Circuit(3).add_gate(tk.CircBox(cycled()), [2, 0, 1])
    inner = tk.CircBox(tk.Circuit(1).H(0).Rz(0.3, 0).add_phase(0.2))
    circuit.add_gate(tk.QControlBox(inner, 2, [False, True]), [1, 2, 0])
    circuit.add_gate(tk.PauliExpBox([pauli.Pauli.X, pauli.Pauli.Y], 0.7), [0, 2])
    circuit.add_gate(tk.Unitary1qBox(np.array([[0.6, 0.8j], [0.8j, 0.6]])), [1]).add_barrier([0, 1])
    boxed = read(circuit)
    passes.DecomposeBoxes().apply(circuit)
    assert np.allclose(meant(boxed), circuit.get_unitary())
    passes.FullPeepholeOptimise().apply(circuit)
    assert np.allclose(meant(read(circuit)), circuit.get_unitary())


def test_a_symbol_of_pytket_counts_half_turns(dense):
    a, b = sympy.symbols("a b")
    circuit = tk.Circuit(1).Rz(a / 2 + 0.25, 0).Rx(a * b + sympy.sin(b), 0)
    assert read(circuit).variables == {"a", "b"}
    ours = dense(load(circuit, values={"a": "1/3", "b": "3/4"}), floating=True)
    circuit.symbol_substitution({a: 1 / 3, b: 0.75})
    assert np.allclose(ours, circuit.get_unitary())


def test_created_qubits_are_ancillas():
    circuit = tk.Circuit(3).CX(0, 2)
    circuit.qubit_create(circuit.qubits[2])
    assert read(circuit).ancillas == (2,)


def outcomes(diagram, width):
    inputs = (f"{k:02b}".ljust(width, "0") for k in range(4))
    return [out for bits in inputs for out, _ in evaluate(diagram, input=bits).entries]


def test_classical_operations_of_pytket_live_and_as_it_writes_them(parse):
    circuit = tk.Circuit(3)
    c, d = circuit.add_c_register("c", 2), circuit.add_c_register("d", 2)
    circuit.Measure(0, 0).Measure(1, 1).X(2, condition_bits=[c[0], c[1]], condition_value=2)
    circuit.add_c_setbits([True], [d[0]]).add_c_copybits([c[0]], [d[1]])
    circuit.X(0, condition=c[0] ^ c[1]).Reset(1, condition=tk.reg_geq(c, 3))
    circuit.add_clexpr_from_logicexp(c & d, d.to_list())
    expected = ["0000000", "1110100", "0001010", "1001111"]
    assert outcomes(load(circuit), 3) == [f"{bits}|{bits}" for bits in expected]
    written = parse(qasm.circuit_to_qasm_str(circuit, header="hqslib1")).diagram
    assert [bits[:7] for bits in outcomes(written, 3)] == expected


def test_classical_tables_of_pytket():
    circuit = tk.Circuit(2)
    c, d, e = (circuit.add_c_register(name, 2) for name in "cde")
    circuit.Measure(0, 0).Measure(1, 1).add_c_not_to_registers(c, d)
    circuit.add_c_and(c[0], d[1], e[0])
    circuit.add_c_predicate([False, True, False, False], [c[1], c[0]], e[1]).add_c_xor(
        c[0], d[0], d[0]
    )
    circuit.add_c_transform([1, 2, 3, 0], c.to_list())
    expected = ["00101100", "01111001", "10011110", "11001000"]
    assert outcomes(load(circuit), 2) == [f"{bits}|{bits}" for bits in expected]


def test_a_matrix_box_of_pytket_keeps_its_small_angles(meant):
    unitary = np.diag(np.exp(2e-12j * np.array([1, -1, -1, 1])))
    circuit = tk.Circuit(2).add_gate(tk.Unitary2qBox(unitary), [0, 1])
    assert np.allclose(meant(read(circuit)), unitary, rtol=0, atol=1e-14)


@pytest.mark.parametrize("seed", range(15))
def test_a_circuit_of_pytket_equals_its_own_export(parse, seed):
    source, circuit = random.Random(seed), tk.Circuit(3)
    c, d = circuit.add_c_register("c", 2), circuit.add_c_register("d", 2)
    circuit.Measure(0, 0).Measure(1, 1)
    for _ in range(3):
        bit, other = source.choice(c.to_list()), source.choice(d.to_list())
        source.choice([circuit.add_c_xor, circuit.add_c_or, circuit.add_c_and])(c[0], c[1], other)
        value = source.choice([c + d, c - d, c * d, c ^ d, c << 1, c + 3])
        if source.random() < 0.4:
            circuit.add_clexpr_from_logicexp(source.choice([c + d, d - c, c ^ 1]), d.to_list())
        compare = source.choice([tk.reg_eq, tk.reg_geq, tk.reg_neq])
        condition = source.choice([bit ^ other, bit & other, compare(value, source.randint(1, 2))])
        angle = source.choice([0.25, sympy.Symbol("a"), sympy.Symbol("c") / 2 + 0.5])
        circuit.Rx(angle, 2, condition=condition)
    text = qasm.circuit_to_qasm_str(circuit, header="hqslib1")
    assert equiv(circuit, parse(text)).ok, text


def test_what_pytket_cannot_take_apart_is_refused_by_name():
    circuit = tk.Circuit(1).H(0)
    circuit.add_gate(
        tk.DummyBox(
            1, 0, tk.ResourceData({}, tk.ResourceBounds(1, 1), {}, tk.ResourceBounds(1, 1))
        ),
        [0],
    )
    with pytest.raises(InvalidInput, match=r"command 1 \(DummyBox\)"):
        load(circuit)


@pytest.mark.parametrize("seed", range(3))
def test_a_transpiled_circuit_is_its_source_by_its_layout(meant, seed):
    circuit = QuantumCircuit(3)
    (
        circuit.h(0),
        circuit.t(0),
        circuit.swap(0, 1),
        circuit.cx(0, 2),
        circuit.cx(2, 1),
        circuit.cs(1, 0),
    )
    line = CouplingMap.from_line(4)
    routed = transpile(circuit, coupling_map=line, basis_gates=["u", "cx"], seed_transpiler=seed)
    document = read(routed)
    assert (document.layout.logical, document.notes) == (3, (LAYOUT_NOTE,))
    assert np.allclose(meant(document), Operator(circuit).reverse_qargs().data)


def test_control_flow_of_qiskit_live_and_as_it_writes_it(parse):
    circuit = QuantumCircuit(3, 2)
    (c,) = circuit.cregs
    circuit.measure([0, 1], [0, 1])
    flag = circuit.add_var("flag", expr.greater(expr.bit_xor(c, 1), 1))
    with circuit.for_loop(range(3)):
        circuit.x(2)
        with circuit.if_test(expr.logic_and(flag, expr.index(c, 0))):
            circuit.continue_loop()
        circuit.x(0)
    with circuit.switch(c) as case:
        with case(0, 2):
            circuit.x(1)
        with case(case.DEFAULT):
            circuit.x(2)
    expected = [f"{bits}|{bits}" for bits in ("11100", "10101", "00010", "11011")]
    assert outcomes(load(circuit), 3) == expected
    assert outcomes(parse(qasm3.dumps(circuit)).diagram, 3) == expected


def test_the_counter_of_a_loop_in_an_angle(parse):
    circuit = QuantumCircuit(1)
    with circuit.for_loop(range(3)) as k:
        circuit.p(k * np.pi / 4, 0)
    expected = evaluate(parse("OPENQASM 3; qubit q; p(3*pi/4) q;").diagram)
    assert evaluate(load(circuit, snap_angles=True)) == expected


def test_qiskit_writes_a_real_quotient_of_a_counter(parse, dense):
    circuit = QuantumCircuit(1)
    with circuit.for_loop(range(3)) as k:
        circuit.p(k / 2 + 1 / (k + 1), 0)
    for diagram in (load(circuit), parse(qasm3.dumps(circuit)).diagram):
        assert np.allclose(dense(diagram), np.diag([1, np.exp(10j / 3)]))
