"""Whether the result of a rewrite keeps what was promised."""

import json

import pytest

from zxgoi_oracle.conformance.protocol.messages import Promise
from zxgoi_oracle.conformance.rewriting.judge import judged


def qasm(qubits, gates=""):
    return f'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[{qubits}];\n{gates}\n'


OTHER_ORDER = "the outputs change their order"
SWAP_T = qasm(3, "t q[0]; swap q[0],q[1]; swap q[1],q[2];")


@pytest.mark.parametrize(
    ("answer", "promise", "fault"),
    [
        ({"result": qasm(3, "t q[0];"), "output_order": [1, 2, 0]}, {}, ""),
        ({"result": qasm(3, "t q[0];"), "output_order": [2, 0, 1]}, {}, OTHER_ORDER),
        ({"result": qasm(3, "t q[2];"), "input_order": [2, 0, 1]}, {}, ""),
        ({"result": qasm(3, "t q[0];")}, {}, OTHER_ORDER),
        ({"result": qasm(3, "t q[0];")}, {"output_order": "auto"}, ""),
        ({"result": qasm(3, "t q[1];")}, {"output_order": "auto"}, "the map changes"),
        ({"result": qasm(2), "output_order": [1, 2, 0]}, {}, "the wires change"),
        ({"result": SWAP_T, "output_order": [0, 1]}, {}, "the answer is malformed"),
        ({"result": SWAP_T, "output_order": [0, 0, 1]}, {}, "the answer is malformed"),
        ({"result": {"zxgoi": 1}}, {}, "the answer is malformed"),
        ({"result": SWAP_T.replace("t q", "rz(pi/4) q")}, {}, "the map changes by a factor"),
        ({"result": SWAP_T.replace("t q", "rz(pi/4) q")}, {"up_to": "phase"}, ""),
        ({"result": SWAP_T.replace("t q", "u1(0.7853981633974483) q")}, {}, ""),
        ({"result": SWAP_T.replace("t q", "u1(0.7853991633974483) q")}, {}, "the map changes"),
        ({"result": SWAP_T.replace("t q", "u1(0.7853991633974483) q")}, {"tolerance": 1e-4}, ""),
    ],
)
def test_an_answer_is_held_to_the_promise(answer, promise, fault):
    found = judged(SWAP_T, answer, Promise("qasm", **promise), 60)
    assert (found.fault.partition(":")[0], found.doubt) == (fault, "")


def test_a_graph_may_change_by_a_scalar_that_is_not_zero():
    def graph(scalar):
        wire = {"zxgoi": 1, "inputs": ["a"], "outputs": ["a"], "generators": []}
        return json.dumps(wire | {"scalar": scalar})

    def passes(scalar, up_to):
        return not any(judged(graph("1"), {"result": graph(scalar)}, Promise("zxgoi", up_to), 60))

    assert [passes("2", "scalar"), passes("2", "phase"), passes("0", "scalar")] == [1, 0, 0]


def test_a_comparison_is_bounded_in_time():
    source, other = qasm(2, "h q[0]; t q[0]; cx q[0],q[1];" * 300), qasm(2, "h q[0]; t q[0];" * 300)
    found = judged(source, {"result": other}, Promise("qasm"), 1e-9)
    assert (found.fault, bool(found.doubt)) == ("", True)
