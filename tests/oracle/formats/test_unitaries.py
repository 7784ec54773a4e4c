"""Gates that are given by their matrices, and matrices as documents."""

import io

import numpy as np
import pytest

from zxgoi import InvalidInput
from zxgoi_oracle import equiv, read
from zxgoi_oracle.formats.circuits.program import Program
from zxgoi_oracle.formats.circuits.sources import Source
from zxgoi_oracle.formats.circuits.unitaries import from_matrix
from zxgoi_oracle.formats.common.context import Context
from zxgoi_oracle.formats.live.by_matrices import Controlled, GateReader

X, H = np.array([[0, 1], [1, 0]]), np.array([[1, 1], [1, -1]]) / np.sqrt(2)
CNOT = np.eye(4)[[0, 1, 3, 2]]


def haar(qubits, seed=0):
    source, size = np.random.default_rng(seed), 2**qubits
    return np.linalg.qr(source.normal(size=(size, size)) + 1j * source.normal(size=(size, size)))[0]


def document_of(body, qubits):
    program = Program(Context({}))
    program.apply(body, tuple(program.add_qubits([f"q{k}" for k in range(qubits)])))
    return program.document(Source("cirq"))


@pytest.mark.parametrize(
    "unitary",
    [
        np.array([[1j]]), haar(1), haar(2), haar(3), np.kron(haar(1), haar(1, 1)),
        np.diag(np.exp(1j * np.arange(8) ** 2)), np.eye(8)[[3, 0, 7, 1, 2, 6, 4, 5]] * np.exp(0.1j),
        np.diag(np.exp(1e-9j * np.array([1, -1, -1, 1]))), haar(2).round(7), H,
    ],
)  # fmt: skip
def test_a_gate_has_its_matrix_within_its_rounding(dense, unitary):
    qubits = len(unitary).bit_length() - 1
    body = from_matrix(unitary, Context({}))
    found = dense(document_of(body, qubits).diagram, floating=True)
    not_unitary = np.linalg.norm(unitary @ unitary.conj().T - np.eye(len(unitary)))
    assert np.linalg.norm(found - unitary, 2) <= body.rounding + 1e-15 < 1e-12 + 10 * not_unitary


def test_a_gate_is_exact_only_if_its_matrix_is():
    assert from_matrix(np.eye(8)[[3, 0, 7, 1, 2, 6, 4, 5]], Context({})).exact
    assert not from_matrix(H, Context({})).exact
    assert not from_matrix(np.diag([1, np.exp(1e-17j)]), Context({})).exact
    assert from_matrix(H, Context({"snap_angles": True})).exact
    assert from_matrix(np.kron(H, X), Context({}), exact=True).exact
    assert not from_matrix(np.diag([1, np.exp(0.5j)]), Context({}), exact=True).exact


@pytest.mark.parametrize(
    ("matrix", "cause"),
    [
        ([[1, 1], [0, 1]], "not unitary"),
        ([[np.nan, 0], [0, 1]], "not unitary"),
        (np.eye(3), "shape"),
    ],
)
def test_a_gate_needs_a_unitary_on_qubits(matrix, cause):
    with pytest.raises(InvalidInput, match=cause):
        from_matrix(matrix, Context({}))


class Library(GateReader):
    """Stands in for Cirq and PennyLane. An operation is a dict of the answers."""

    def qubits(self, op):
        return op["qubits"]

    def controlled(self, op):
        return op.get("controlled")

    def matrix(self, op):
        return op.get("matrix")

    def parts(self, op):
        return op.get("parts")

    def is_exact(self, op):
        return True


PARTS = [{"qubits": "a", "matrix": H}, {"qubits": "cd", "matrix": CNOT}]
OF_PARTS = np.kron(np.kron(H, np.eye(2)), CNOT)
OTHER = np.eye(16)[[1, 0, *range(2, 16)]]
ON_ZERO = Controlled({"qubits": "a", "matrix": X}, "b", [[0]])


@pytest.mark.parametrize(
    ("op", "expected"),
    [
        ({"qubits": "abcd", "parts": PARTS}, OF_PARTS),
        ({"qubits": "abcd", "parts": PARTS, "matrix": 1j * OF_PARTS}, 1j * OF_PARTS),
        ({"qubits": "abcd", "parts": PARTS, "matrix": OTHER}, OTHER),
        ({"qubits": "abcd", "parts": [{"qubits": "z", "matrix": X}], "matrix": OTHER}, OTHER),
        ({"qubits": "ab", "controlled": ON_ZERO}, np.eye(4)[[2, 1, 0, 3]]),
    ],
)
def test_a_librarys_matrix_wins_over_its_decomposition(dense, op, expected):
    body = Library(Program(Context({}))).body(op)
    assert body.exact
    assert np.allclose(dense(document_of(body, len(op["qubits"])).diagram), expected)


def saved(array, **options):
    np.save(stream := io.BytesIO(), array, **options)
    return stream.getvalue()


@pytest.mark.parametrize(
    "array",
    [haar(2), np.asfortranarray(haar(2)), haar(2)[:2], haar(3)[:, 0], CNOT.astype(">i2"), X > 0],
)
def test_an_array_and_its_file_have_our_order_of_wires(dense, array):
    for source in (array, saved(array)):
        assert np.array_equal(dense(read(source).diagram), array.reshape(len(array), -1))


def test_the_rounding_of_a_matrix_follows_its_type():
    assert (read(CNOT).rounding, read(CNOT).diagram.exact) == (0, True)
    single = haar(3).astype(np.complex64)
    assert np.linalg.norm(single - haar(3), 2) < read(single).rounding < 1e-5
    assert 0 < read(haar(3)).rounding < 1e-14


def test_a_matrix_is_a_side_of_equiv(parse):
    bell = parse("OPENQASM 2.0; qreg q[2]; h q[0]; cx q[0], q[1];")
    assert equiv(CNOT @ np.kron(H, np.eye(2)), bell).ok
    assert equiv(bell, saved((CNOT @ np.kron(H, np.eye(2))).astype(np.float32))).ok
    assert not equiv(CNOT @ np.kron(np.eye(2), H), bell).ok


class Loud:
    def __reduce__(self):
        return pytest.fail, ("it was unpickled",)


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (saved(np.array([Loud(), 1], object)), "never loaded"),
        (saved(np.array(["1", "0"])), "array of numbers"),
        (saved(CNOT)[:-1], "127 bytes of entries"),
        (saved(CNOT)[:30], "header"),
        (saved(CNOT).replace(b"(4, 4)", b"(4, 4 "), "header"),
        (np.eye(3), "powers of 2"),
        (np.zeros((2, 2, 2)), "powers of 2"),
        (np.array([[np.inf, 0], [0, 1]]), "the matrix"),
    ],
    ids=range(8),
)
def test_a_bad_matrix_is_refused(source, cause):
    with pytest.raises(InvalidInput, match=cause):
        read(source)
