"""Measured circuits against density matrices, one for each value of the classical bits."""

import random
from collections import defaultdict
from itertools import product

import numpy as np
import pytest

from zxgoi import Diagram, evaluate, ground, x
from zxgoi.numbers.amplitude import Amplitude
from zxgoi_checks.auditor import audit
from zxgoi_checks.matrices import matrix
from zxgoi_oracle.formats.loading import load

pytest.importorskip("qiskit")
from qiskit import QuantumCircuit, qasm3
from qiskit.circuit.classical import expr
from qiskit.quantum_info import Operator

KEEP, LOWER = [np.diag([1, 0]), np.diag([0, 1])], np.array([[0, 1], [0, 0]])
TELEPORTATION = """OPENQASM 2.0; include "qelib1.inc";
qreg q[3]; creg a[1]; creg b[1];
h q[1]; cx q[1], q[2]; cx q[0], q[1]; h q[0];
measure q[0] -> a[0]; measure q[1] -> b[0];
if (b == 1) x q[2];
if (a == 1) z q[2];
"""


def holds(test, bits):
    def number(target):
        return (
            sum(bits[b] << k for k, b in enumerate(target))
            if hasattr(target, "size")
            else bits[target]
        )

    if isinstance(test, tuple):
        return number(test[0]) == test[1]
    if isinstance(test, expr.Var):
        return number(test.var)
    if isinstance(test, expr.Value):
        return test.value
    if isinstance(test, expr.Unary):
        return not holds(test.operand, bits)
    a, b = holds(test.left, bits), holds(test.right, bits)
    outcomes = {"LOGIC_AND": a and b, "LOGIC_OR": a or b, "BIT_XOR": a != b, "NOT_EQUAL": a != b}
    return outcomes[test.op.name]


def simulate(top, circuit, branches):
    """`branches` takes the classical bits to an operator on the qubits."""

    def acted(local, qubits, rho):
        places = [top.find_bit(q).index for q in qubits]
        whole = Operator(np.eye(len(rho))).compose(Operator(local), places).reverse_qargs().data
        return whole @ rho @ whole.conj().T

    for step in circuit.data:
        after = defaultdict(int)
        for bits, rho in branches.items():
            if step.name == "measure":
                k = top.find_bit(step.clbits[0]).index
                for bit in (0, 1):
                    after[*bits[:k], bit, *bits[k + 1 :]] += acted(KEEP[bit], step.qubits, rho)
            elif step.name == "reset":
                after[bits] += acted(KEEP[0], step.qubits, rho) + acted(LOWER, step.qubits, rho)
            elif step.name == "if_else":
                taken = holds(step.operation.condition, dict(zip(top.clbits, bits, strict=True)))
                blocks = step.operation.blocks[0 if taken else 1 :]
                for key, part in (
                    simulate(top, blocks[0], {bits: rho}) if blocks else {bits: rho}
                ).items():
                    after[key] += part
            else:
                after[bits] += (
                    rho if step.name == "barrier" else acted(step.operation, step.qubits, rho)
                )
        branches = {bits: rho for bits, rho in after.items() if abs(rho).max() > 1e-14}
    return branches


def agree(diagram, circuit, ket, bra, compute=matrix):
    size = circuit.num_qubits
    rho = np.zeros((2**size, 2**size), complex)
    rho[int(ket, 2), int(bra, 2)] = 1
    expected = defaultdict(complex)
    for bits, part in simulate(circuit, circuit, {(0,) * circuit.num_clbits: rho}).items():
        tail = "".join(map(str, bits)) if len(diagram.outputs) > size else ""
        for row, column in zip(*np.nonzero(part), strict=True):
            expected[f"{row:0{size}b}{tail}|{column:0{size}b}{tail}"] += part[row, column]
    result = compute(diagram, input=f"{ket}|{bra}", mixed=True, floating=True)
    actual = defaultdict(complex, {out: complex(v) for (out, _), v in result.entries.items()})
    return all(abs(expected[key] - actual[key]) < 1e-10 for key in {*expected, *actual})


def random_program(seed):
    source, circuit = random.Random(seed), QuantumCircuit(2, 2)
    c, (c0, c1) = circuit.cregs[0], circuit.clbits
    tests = [
        *((c, value) for value in range(4)),
        (c0, 0),
        (c1, 1),
        expr.logic_and(c0, expr.logic_not(c1)),
        expr.logic_or(c0, c1),
        expr.bit_xor(c0, c1),
        expr.not_equal(c, 1),
    ]

    def add(depth):
        q, choice = source.randrange(2), source.randrange(8 if depth < 2 else 6)
        if choice < 6:
            [
                lambda: circuit.h(q),
                lambda: circuit.ry(0.7, q),
                lambda: circuit.cx(q, 1 - q),
                lambda: circuit.swap(0, 1),
                lambda: circuit.measure(q, source.randrange(2)),
                lambda: circuit.reset(q),
            ][choice]()
            return
        with circuit.if_test(source.choice(tests)) as otherwise:
            add(depth + 1)
            add(depth + 1)
        if choice == 7:
            with otherwise:
                add(depth + 1)

    circuit.ry(1.1, [0, 1])
    circuit.measure([0, 1][: 1 + seed % 2], [0, 1][: 1 + seed % 2])
    circuit.h(0)
    for _ in range(5):
        add(0)
    return circuit


@pytest.mark.parametrize("seed", range(12))
def test_random_program(parse, seed):
    circuit = random_program(seed)
    assert agree(load(circuit), circuit, "01", "11")
    assert agree(parse(qasm3.dumps(circuit)).diagram, circuit, "10", "10")


def test_the_comparison_notices_a_wrong_correction(parse):
    circuit = QuantumCircuit.from_qasm_str(TELEPORTATION)
    assert agree(parse(TELEPORTATION).diagram, circuit, "000", "100", evaluate)
    wrong = parse(TELEPORTATION.replace("a == 1", "a == 0")).diagram
    assert not agree(wrong, circuit, "000", "100", evaluate)


def test_teleportation_is_exactly_the_identity_channel(parse):
    whole = parse(TELEPORTATION).diagram
    (source, *ancillas), target = whole.inputs, whole.outputs[2]
    channel = Diagram(
        [source],
        [target],
        [
            *(x((), edge) for edge in ancillas),
            *whole.generators,
            *(ground(edge) for edge in whole.outputs if edge != target),
        ],
        whole.scalar * Amplitude.sqrt2(-2),
    )
    report = audit(channel)
    assert report.ok
    assert report.result.exact
    assert report.result.entries == {(f"{a}|{b}",) * 2: 1 for a, b in product("01", repeat=2)}


def test_outputs_are_the_qubits_and_then_the_bits(parse):
    text = "OPENQASM 2.0; creg c[2]; qreg a[1]; qreg b[1]; x b; measure b[0] -> c[1];"
    assert evaluate(parse(text).diagram, input="00").entries == {("0101|0101", "00|00"): 1}
    assert evaluate(parse(text, unitary=True).diagram, input="00").entries == {("01", "00"): 1}


def test_without_a_measurement_bits_are_no_outputs(parse):
    text = "OPENQASM 2.0; qreg q[1]; creg c[2]; if (c == 0) x q; if (c == 1) z q; if (c == 4) h q;"
    assert evaluate(parse(text).diagram).entries == {("0", "1"): 1, ("1", "0"): 1}


def test_a_measurement_that_is_not_kept_dephases(parse):
    diagram = parse("OPENQASM 3; qubit q; measure q;").diagram
    assert evaluate(diagram).entries == {("0|0", "0|0"): 1, ("1|1", "1|1"): 1}


@pytest.mark.parametrize(
    ("tail", "cause"),
    [
        (
            "measure q[0] -> c[0];\nh q[0];",
            "line 3, column 1: .* on q\\[0\\] after its measurement",
        ),
        ("measure q[0] -> c[0];\nswap q[0], q[1];", "line 3.* after its measurement"),
        ("reset q;", "line 2.* a reset"),
        ("measure q[0] -> c[0];\nif (c == 1) x q[1];", "line 3.* a classical condition"),
    ],
)
def test_unitary_drops_only_final_measurements(parse, tail, cause):
    with pytest.raises(ValueError, match=cause):
        parse(f"OPENQASM 2.0; qreg q[2]; creg c[2];\n{tail}", unitary=True)


@pytest.mark.parametrize(
    "name", ["deutsch_n2", "inverseqft_n4", "qaoa_n3", "qec_sm_n5", "shor_n5", "teleportation_n3"]
)
def test_corpus_circuit(corpus, name):
    path = corpus / "circuits" / f"{name}.qasm"
    circuit = QuantumCircuit.from_qasm_file(path)
    bits = "01101"[: circuit.num_qubits]
    assert agree(load(path), circuit, bits, bits)
    assert agree(load(path), circuit, bits, "0" * len(bits))
