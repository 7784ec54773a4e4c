"""The comparisons that people mean: orders, ancillas, what is discarded, and formulas."""

import io
import random
from dataclasses import replace

import pytest

from circuits import built, random_gates
from zxgoi import InvalidInput
from zxgoi_oracle import equiv, read
from zxgoi_oracle.equivalence.result import equivalence_to_json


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
