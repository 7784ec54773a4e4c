"""What Braket, PennyLane, pytket and MQT write in OpenQASM. These tests need none of them."""

import numpy as np
import pytest

from zxgoi import Phase
from zxgoi_oracle import evaluate
from zxgoi_oracle.formats.circuits.gate_list import circuit_of
from zxgoi_oracle.formats.common.document import Layout
from zxgoi_oracle.formats.loading import read

A, B, C = 0.3, 0.5, 0.7
X, Y, Z = np.array([[0, 1], [1, 0]]), np.array([[0, -1j], [1j, 0]]), np.diag([1, -1])
ROOT = np.array([[1 + 1j, 1 - 1j], [1 - 1j, 1 + 1j]]) / 2
XX, YY, ZZ = (np.kron(pauli, pauli) for pauli in (X, Y, Z))


def turned(angle, axis):
    return np.cos(angle / 2) * np.eye(len(axis)) - 1j * np.sin(angle / 2) * axis


def in_plane(angle):
    return np.cos(angle) * X + np.sin(angle) * Y


def phase_at(index, size):
    return np.diag(np.exp(1j * A * (np.arange(size) == index)))


def controlled(matrix):
    zero = np.zeros_like(matrix)
    return np.block([[np.eye(len(matrix)), zero], [zero, matrix]])


# After the documentation of braket.circuits.gates.
OF_BRAKET = {
    "i": np.eye(2), "si": np.diag([1, -1j]), "ti": np.diag([1, np.exp(-0.25j * np.pi)]),
    "v": ROOT, "vi": ROOT.conj(), "phaseshift(A)": phase_at(1, 2), "cnot": controlled(X),
    "cv": controlled(ROOT), "ccnot": controlled(controlled(X)), "cphaseshift(A)": phase_at(3, 4),
    "cphaseshift00(A)": phase_at(0, 4), "cphaseshift01(A)": phase_at(1, 4),
    "cphaseshift10(A)": phase_at(2, 4), "xx(A)": turned(A, XX), "yy(A)": turned(A, YY),
    "zz(A)": turned(A, ZZ), "xy(A)": turned(-A / 2, XX) @ turned(-A / 2, YY),
    "pswap(A)": (phase_at(1, 4) @ phase_at(2, 4))[[0, 2, 1, 3]], "gpi(A)": in_plane(A),
    "gpi2(A)": turned(np.pi / 2, in_plane(A)), "prx(A, B)": turned(A, in_plane(B)),
    "ms(A, B, C)": turned(C, np.kron(in_plane(A), in_plane(B))),
    "ecr": (np.kron(X, np.eye(2)) - np.kron(Y, X)) / np.sqrt(2),
}  # fmt: skip


@pytest.mark.parametrize("gate", OF_BRAKET)
def test_gate_of_braket_under_a_control(parse, dense, gate):
    size = len(OF_BRAKET[gate]).bit_length()
    call = gate.replace("A", str(A)).replace("B", str(B)).replace("C", str(C))
    qubits = ", ".join(f"q[{k}]" for k in range(size))
    document = parse(f"OPENQASM 3.0; qubit[{size}] q; ctrl @ {call} {qubits};")
    assert np.allclose(dense(document.diagram), controlled(OF_BRAKET[gate]))


def test_brakets_names_are_unknown_beside_the_standard_library(parse, refusal):
    text = 'OPENQASM 3.0; include "stdgates.inc"; qubit[2] q; cnot q[0], q[1];'
    assert "no gate cnot" in refusal(text)
    assert parse(text, dialect="braket").qubits == 2
    assert parse("OPENQASM 3.0; qubit[2] q; int i; i = 1; bit[1] v; v[0] = i; i q[i];").qubits == 2


def test_brakets_unitary_pragma(parse, dense, refusal):
    head = "OPENQASM 3.0;\nqubit[2] q;\n#pragma braket unitary"
    document = parse(head + "([[0.6, -0.8im], [0 - 0.8im, 6e-01 + 0im]]) q[1]\nx q[0];")
    assert np.allclose(dense(document.diagram), np.kron(X, [[0.6, -0.8j], [-0.8j, 0.6]]))
    rounded = parse(head + "([[0.707107, 0.707107], [0.707107, -0.707107]]) q[0]")
    assert 1e-6 <= rounded.rounding < 2e-6
    for tail, cause in {
        "([[0, 1], [1, 1]]) q[0]": "not unitary",
        "([[0, 1], [1]]) q[0]": "not square",
        "([[0, 1], [1, a]]) q[0]": "expected a number",
        "([[0, 1], [1, 0]]) q[0], q[1]": "acts on 1 qubit",
        "([[0, 1], [1, 0]]) q[0] q[1]": "end of the line",
    }.items():
        assert refusal(head + tail).startswith("line 3")
        assert cause in refusal(head + tail)


@pytest.mark.parametrize(
    ("text", "options", "sign"),
    [
        ("OPENQASM 2.0; qreg q[2]; gphase(0.3) q[0],q[1];", {}, -1),
        ("OPENQASM 2.0;\nqreg q[2];\ngphase(0.3) ;  \n", {}, -1),
        ("OPENQASM 2.0; qreg q[2]; gphase(0.3);", {}, 1),
        ("OPENQASM 2.0; qreg q[2]; gphase(0.3);", {"dialect": "pennylane"}, -1),
        ("OPENQASM 2.0; qreg q[2]; gphase(0.3) q[0];", {"dialect": "openqasm3"}, 1),
        ("OPENQASM 3.0; qubit[2] q; gphase(0.3) q;", {}, 1),
    ],
)
def test_pennylanes_global_phase_has_the_opposite_sign(parse, dense, text, options, sign):
    document = parse(text, **options)
    assert np.allclose(dense(document.diagram), np.exp(0.3j * sign) * np.eye(4))
    assert len(document.notes) == ("2.0" in text and not options)


def test_u_has_the_phase_of_the_specification_on_request(parse, dense):
    def matrix(gate, **options):
        return dense(parse(f"OPENQASM 3; qubit q; {gate}(0.3, 0.5, 0.7) q;", **options).diagram)

    assert np.allclose(matrix("U", dialect="openqasm3"), np.exp(0.15j) * matrix("U"))
    assert np.allclose(matrix("u3", dialect="openqasm3"), np.exp(-0.6j) * matrix("u3"))


def test_pytkets_symbols_count_half_turns(parse, refusal):
    head = 'OPENQASM 2.0; include "qelib1.inc"; qreg q[1]; creg c[1];'
    document = parse(head + "u1((a/2 + c)*pi) q[0];")
    assert document.diagram.generators[0].phase == Phase.variable("a") / 2 + Phase.variable("c")
    assert document.variables == {"a", "c"}
    assert "no parameter theta" in refusal(head + "u1(theta) q[0];")
    assert "no parameter theta" in refusal(head + "u1((theta)*2) q[0];")


def test_pytkets_scratch_bits_are_no_outputs(parse):
    text = "OPENQASM 2.0; qreg q[1]; creg tk_SCRATCH_BIT[1]; creg c[2]; measure q[0] -> c[1];"
    assert parse(text).bits == ("c[0]", "c[1]")
    assert len(parse(text).diagram.outputs) == 3


def test_a_value_reaches_the_name_that_qiskit_exports(parse):
    text = "OPENQASM 3; input float[64] t_0; input float[64] _x_0_; qubit q; p(t_0 + _x_0_) q;"
    values = {"t": "1/4", "x[0]": "1/4"}
    assert complex(evaluate(parse(text, values=values).diagram)["1", "1"]) == 1j
    assert parse(text, values=values).options == {"values": values}
    assert parse(text.replace("t_0", "a_0"), values={"a": 1}).diagram.variables


def test_mqts_comments_are_a_layout(parse):
    program = "OPENQASM 2.0; qreg q[3]; h q[0];"
    document = parse(f"// i 1 2 0\n// o 2 0\n{program}")
    assert (document.layout, document.discards) == (Layout((1, 2, 0), (2, 0, 1), 3), (1,))
    assert parse(f"// i 0 1 2\n// o 0 1 2\n// i think 2\n{program}").notes == ()
    for comment in ("// i 0 0 1", "// o 3", "// i 1 0 2\n// i 2 1 0"):
        document = parse(f"{comment}\n{program}")
        assert document.layout is None
        assert "passed over" in document.notes[0]


@pytest.mark.parametrize(
    "text", ["float t = 1; qubit q; U(t, 0, 0) q;", "h $1;", "for i in [0:1] x $1;"]
)
def test_a_program_needs_no_header(parse, text):
    assert "read as version 3" in parse(text).notes[0]


@pytest.mark.parametrize(
    ("encoding", "end"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r")]
)
def test_a_source_saves_a_text_as_its_file_was(encoding, end):
    data = "OPENQASM 3;\nqubit q;\np(π) q;\n".replace("\n", end).encode(encoding)
    source = circuit_of(read(data)).source
    assert source.encoded(source.text) == data


def test_the_label_j(parse, on_a_wire):
    vertex = {"t": 6, "data": {"label": "j"}}
    variable, number = on_a_wire(vertex, variable_types={"j": False}), on_a_wire(vertex)
    assert (parse(variable).variables, parse(number).variables) == ({"j"}, set())
    assert all("number i" in parse(content).notes[0] for content in (variable, number))
    assert not parse(variable, dialect="pyzx").variables
