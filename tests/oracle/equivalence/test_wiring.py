"""The comparisons that people mean: orders, ancillas, what is discarded, and formulas."""

import io
import random
from dataclasses import replace

import pytest

from circuits import built, random_gates
from zxgoi import InvalidInput
from zxgoi_oracle import equiv, read
from zxgoi_oracle.equivalence.result import equivalence_to_json
from zxgoi_oracle.equivalence.wires.lists import listed, wire_numbers


def qasm(qubits, gates, bits=0):
    head = f'OPENQASM 3; include "stdgates.inc"; qubit[{qubits}] q;' + f"bit[{bits}] c;" * bool(
        bits
    )
    return read(io.StringIO(head + gates))


SWAPPED = qasm(2, "h q[0]; t q[0]; swap q[0], q[1];"), qasm(2, "h q[0]; t q[0];")
TOFFOLI = "ccx q[0], q[1], q[2];"
COPIED = "ccx q[0], q[1], q[3]; cx q[3], q[2];"
CLEAN = qasm(4, COPIED + "ccx q[0], q[1], q[3];")
INJECTED = qasm(
    2, "reset q[1]; h q[1]; t q[1]; cx q[0], q[1]; c[0] = measure q[1]; if (c[0]) s q[0];", 1
)
ONE_T = qasm(1, "t q[0];")
BELL = "h q[0]; cx q[0], q[1];"


@pytest.mark.parametrize(
    ("a", "b", "options", "verdict"),
    [
        (*SWAPPED, {}, "different"),
        (*SWAPPED, {"permute_outputs": "1,0"}, "equal"),
        (*SWAPPED, {"permute_outputs": [1, 0]}, "equal"),
        (*SWAPPED, {"permute_outputs": "auto"}, "equal"),
        (*SWAPPED, {"permute_inputs": "1,0"}, "different"),
        (SWAPPED[0], qasm(2, "h q[1]; t q[1];"), {"permute_inputs": "1,0"}, "equal"),
        (SWAPPED[0], qasm(2, "h q[0];"), {"permute_outputs": "auto"}, "different"),
        (qasm(4, TOFFOLI), CLEAN, {}, "different"),
        (qasm(4, TOFFOLI), CLEAN, {"ancillas": "3"}, "equal"),
        (qasm(3, TOFFOLI), CLEAN, {"ancillas": [3]}, "equal"),
        (CLEAN, qasm(3, TOFFOLI), {"ancillas": "3"}, "equal"),
        (qasm(4, TOFFOLI), CLEAN, {"input": "xxx0"}, "equal"),
        (qasm(4, TOFFOLI), CLEAN, {"input": "xxx1"}, "different"),
        (qasm(3, TOFFOLI), qasm(4, COPIED), {"ancillas": "3"}, "different"),
        # A dirty ancilla has measured the controls, which shows unless they go too.
        (qasm(3, TOFFOLI), qasm(4, COPIED), {"ancillas": "3", "discard": "3"}, "different"),
        (qasm(3, TOFFOLI), qasm(4, COPIED), {"ancillas": "3", "discard": "0,1,3"}, "equal"),
        (INJECTED, ONE_T, {"ancillas": "1", "discard": "1,2"}, "equal"),
        (INJECTED, qasm(1, "s q[0];"), {"ancillas": "1", "discard": "1,2"}, "different"),
        *[
            (
                qasm(2, BELL + "c[0] = measure q[0];", 1),
                qasm(2, BELL + f"h q[1]; {gate} q[0]; c[0] = measure q[0];", 1),
                {"measured": measured},
                verdict,
            )
            for gate, measured, verdict in [
                ("t", True, "equal"),
                ("t", False, "different"),
                ("x", True, "different"),
            ]
        ],
    ],
)
def test_verdicts(a, b, options, verdict):
    assert equiv(a, b, up_to="phase", **options).verdict == verdict


def test_an_order_that_would_mend_it_is_named():
    assert "--permute-outputs 1,0" in str(equiv(*SWAPPED))


@pytest.mark.parametrize("angle", ["1/2", "1/4", "~0.3"])
def test_an_order_of_forty_outputs_is_found(angle):
    a, order = built(40, random_gates(40, 200, 0, [angle])), random.Random(0).sample(range(40), 40)
    b = replace(a, outputs=[a.outputs[order.index(wire)] for wire in range(40)])
    assert equivalence_to_json(equiv(a, b, permute_outputs="auto"))["output_order"] == order
    assert equiv(a, b, permute_outputs=order).ok


def test_a_gate_on_a_discarded_wire_of_a_wide_circuit_does_not_show():
    gates = list(random_gates(40, 300, 2))
    a, b = built(40, gates), built(40, [*gates, ("h", 7), ("z", 7, "1/4")])
    assert equiv(a, b, discard=[7]).ok
    assert not equiv(a, b, discard=[8], seconds=5).ok


def test_the_layout_of_qiskit_is_followed():
    qiskit = pytest.importorskip("qiskit")
    circuit = qiskit.QuantumCircuit(2)
    circuit.h(0), circuit.t(0), circuit.swap(0, 1)
    transpiled = qiskit.transpile(circuit, optimization_level=2)
    assert "swap" not in transpiled.count_ops()
    verdict = equiv(circuit, transpiled, up_to="phase")
    assert verdict.ok
    assert "The layout of B is followed" in str(verdict)


def test_angles_that_are_not_linear():
    def feature_map(gate, angle):
        turned = f"h q; cx q[0], q[1]; {gate}({angle}) q[1]; cx q[0], q[1];"
        return qasm(2, f"input float[64] x0; input float[64] x1; {turned}")

    a = feature_map("p", "(-pi + x0) * (-pi + x1) * 2")
    verdict = equiv(a, feature_map("rz", "2 * (pi - x1) * (pi - x0)"), up_to="phase")
    assert (verdict.ok, verdict.variables) == (True, ("x0", "x1"))
    verdict = equiv(a, feature_map("rz", "2 * (pi - x0) * (pi - x0)"), up_to="phase")
    assert verdict.witness.values.keys() == {"x0", "x1"}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"ancillas": "2"}, "there is no input 2"),
        ({"ancillas": "a"}, "takes wires' numbers"),
        ({"ancillas": "1", "input": "01"}, "0 or x at the ancilla 1"),
        ({"discard": "0,0"}, "lists wire 0 twice"),
        ({"discard": "0-1,1"}, "lists wire 1 twice"),
        ({"discard": "1-0"}, "a range goes upwards"),
        ({"discard": "0-"}, "takes wires' numbers"),
        ({"discard": "-1"}, "takes wires' numbers"),
        ({"discard": "0-999999999"}, "lists more than"),
        ({"discard": "5"}, "there is no output 5"),
        ({"permute_outputs": "0"}, "lists each once"),
        ({"permute_inputs": "0,2"}, "lists each once"),
        ({"permute_outputs": "auto", "output": "00"}, "takes no --output"),
        ({"measured": True}, "has no classical bits"),
    ],
)
def test_bad_wires_are_refused(options, message):
    with pytest.raises(InvalidInput, match=message):
        equiv(*SWAPPED, **options)


def test_ranges():
    assert wire_numbers("7, 2-4,0", "--discard") == [7, 2, 3, 4, 0]
    assert listed([7, 2, 3, 4, 20, 21, 22, 23, 1, 0]) == "7,2,3,4,20-23,1,0"
    a, b = qasm(2, BELL), qasm(6, "h q[4]; cx q[4], q[5];")
    assert equiv(a, b, ancillas="2-5", permute_inputs="4-5", permute_outputs="4-5,0-3").ok


def qasm2(text, comments=""):
    return read(io.StringIO(f'{comments}OPENQASM 2.0; include "qelib1.inc"; {text}'))


def test_mqts_comments_are_followed():
    a = qasm2(f"qreg q[2]; {BELL}")
    verdict = equiv(a, qasm2("qreg q[2]; h q[1]; cx q[1], q[0];", "// i 1 0\n// o 1 0\n"))
    assert verdict.ok
    assert "from its comments // i and // o" in verdict.message
    # Further wires are ancillas, and one that `// o` leaves out is garbage.
    dirty = "qreg q[3]; h q[2]; cx q[2], q[0]; h q[1];"
    assert equiv(a, qasm2(dirty, "// i 2 0 1\n// o 2 0\n")).ok
    assert not equiv(a, qasm2(dirty, "// i 2 0 1\n// o 2 0 1\n")).ok
    assert not equiv(a, qasm2(dirty, "// i 2 0 1\n// o 0 2\n")).ok


def test_a_measured_circuit_is_equal_to_what_mqt_writes_for_it():
    text = (
        "qreg q[3]; creg c[2]; h q[0]; cx q[1], q[2]; measure q[2] -> c[0]; measure q[0] -> c[1];"
    )
    written = qasm2(text, "// i 0 1 2\n// o 2 0\n")
    assert equiv(qasm2(text), written).ok
    assert equiv(written, qasm2(text)).ok
    assert not equiv(qasm2(text.replace("h q", "x q")), written).ok


def test_garbage_that_a_file_declares_is_discarded():
    def real(garbage, gates):
        head = f".version 2.0\n.numvars 3\n.variables a b c\n.constants --0\n.garbage {garbage}\n"
        return read(io.StringIO(f"{head}.begin\n{gates}\n.end\n"))

    a, b = real("11-", "t3 a b c"), real("---", "t3 a b c\nt2 a b")
    assert equiv(a, b).ok
    assert equiv(b, a).ok
    assert "These outputs are discarded: 0,1." in equiv(b, a).notes
    assert not equiv(a, real("---", "t2 a c")).ok


@pytest.mark.parametrize(
    ("first", "second", "verdict"),
    [
        ("a", "b", "equal"),
        ("m_a", "m_b", "equal"),
        ("m_a_0", "m_b_0", "equal"),
        ("b", "a", "different"),
        ("u", "v", "different"),
        ("a", "v", "different"),
    ],
)
def test_classical_bits_are_matched_by_name(first, second, verdict):
    def measuring(registers, first, second):
        declared = "".join(f"creg {name}[1];" for name in registers)
        measured = f"measure q[0] -> {first}[0]; measure q[1] -> {second}[0];"
        return qasm2(f"qreg q[2]; {declared} h q[0]; {measured}")

    a, b = measuring("ab", "a", "b"), measuring([second, first], first, second)
    for options in ({}, {"measured": True}, {"permute_outputs": "0,1"}, {"layout": "auto"}):
        if verdict == "equal" or "layout" not in options:
            assert equiv(a, b, **options).verdict == verdict
    # An order that lists the bits counts them as the file does.
    assert equiv(a, b, permute_outputs="0,1,3,2").ok
    assert not equiv(a, measuring("ba", "b", "a")).ok  # by their places they would be equal


def test_the_verdict_says_what_is_left_over():
    a = qasm(3, "input float[64] s; t q[0]; rz(s) q[1]; c[0] = measure q[1];", 1)
    notes = "\n".join(equiv(a, ONE_T).notes)
    assert "A's inputs 1,2 are left over." in notes
    assert "A's outputs 1,2,3 are left over." in notes
    assert "--ancillas 1,2 --discard 1,2,3 " in notes
    assert "Only A has the variable s." in notes
    assert equiv(a, ONE_T, ancillas="1,2", discard="1,2,3").ok
    assert "--ancillas 3 " in equiv(qasm(3, TOFFOLI), CLEAN).message
    one, two = "c[0] = measure q[0];", "c[1] = measure q[1]; x q[0];"
    notes = equiv(qasm(1, one, 1), qasm(3, one + two, 2)).notes
    assert notes[:2] == ("B's inputs 1,2 are left over.", "B's output 4 is left over.")
    assert notes[2].startswith("--ancillas 1,2 --discard 4 ")
