import gc
import pickle
from dataclasses import replace

import pytest

from zxgoi import identity
from zxgoi.errors import InvalidInput, LimitReached
from zxgoi_oracle import load, read
from zxgoi_oracle.formats import origins
from zxgoi_oracle.formats.circuits.gate_list import GateList, circuit_of
from zxgoi_oracle.support.watching import watched

QASM = b"""OPENQASM 3;
input float a;
qubit[2] q; bit[2] c;
h q[0]; h q[1];
h /* ; */ q[0];
rz(0.123456)
   q[1];
for int k in [0:1] { rx(a) q[k]; }
c[1] = measure q[0];
"""


def statements(circuit):
    source = circuit.source
    return [
        (
            step.name,
            step.wires,
            source.line(step.place),
            source.text[slice(*source.span(step.place))],
        )
        for step in circuit.steps
    ]


def test_each_step_knows_its_statement():
    loop = "for int k in [0:1] { rx(a) q[k]; }"
    assert statements(circuit_of(read(QASM))) == [
        ("h", (0,), 4, "h q[0];"),
        ("h", (1,), 4, "h q[1];"),
        ("h", (0,), 5, "h /* ; */ q[0];"),
        ("rz", (1,), 6, "rz(0.123456)\n   q[1];"),
        ("rx", (0,), 8, loop),
        ("rx", (1,), 8, loop),
        ("measure", (0,), 9, "c[1] = measure q[0];"),
    ]


def test_an_included_gate_stands_at_the_include(tmp_path):
    (tmp_path / "more.inc").write_text("h q[0];\nh q[0];")
    (tmp_path / "a.qasm").write_text('OPENQASM 2.0;\nqreg q[1];\nh q[0];\ninclude "more.inc";')
    assert [line for *_, line, _ in statements(circuit_of(read(tmp_path / "a.qasm")))] == [3, 4, 4]


def test_netlists_give_their_lines():
    qc = circuit_of(read(b".v a b\nBEGIN\nH a\n\ntof a b\nEND\n"))
    assert statements(qc) == [("H", (0,), 3, "H a"), ("tof", (0, 1), 5, "tof a b")]
    quipper = circuit_of(read(b'Inputs: 0:Qbit\nQGate["H"](0)\nOutputs: 0:Qbit\n'))
    assert statements(quipper) == [("H", (0,), 2, 'QGate["H"](0)')]


def test_a_live_circuit_gives_its_indices():
    circuit = pytest.importorskip("qiskit").QuantumCircuit(2, global_phase=0.5)
    circuit.h(0)
    circuit.barrier()
    circuit.cx(0, 1)
    assert [step.place for step in circuit_of(read(circuit)).steps] == [-1, 0, 2]


@pytest.mark.parametrize(
    "text",
    [
        QASM,
        b"OPENQASM 2.0; qreg q[2]; creg c[2]; t q; reset q[0];",
        b"OPENQASM 2.0; qreg q[2]; init_anc q[0]; reset q[0]; post_sel q[1];",
    ],
)
def test_what_is_known_without_the_diagram_is_true_of_it(text):
    document = read(text)
    circuit, diagram = circuit_of(document), document.diagram
    assert circuit.shape == (len(diagram.inputs), len(diagram.outputs))
    for fact in ("exact", "variables", "has_ground"):
        assert getattr(circuit, fact) == getattr(diagram, fact)


def test_reading_builds_no_diagram(monkeypatch):
    monkeypatch.delattr(GateList, "build")
    assert circuit_of(read(QASM)).shape == (2, 4)


def test_the_diagrams_are_still_a_tuple_to_their_users():
    document = read(QASM)
    assert document.diagrams == (document.diagram,) == pickle.loads(pickle.dumps(document)).diagrams
    assert hash(document) == hash(replace(document, diagrams=(document.diagram,)))
    assert circuit_of(replace(document, diagrams=(identity(),))) is None


def test_a_loaded_diagram_leads_back_to_its_document():
    diagram = load(QASM)
    again = read(diagram)
    assert again.diagram is diagram
    assert again.rounding == read(QASM).rounding > 0
    assert len(circuit_of(again).steps) == 7
    assert read(diagram, values={"a": 1}).rounding == again.rounding
    assert circuit_of(read(diagram.substitute({"a": 1}))) is None
    key = id(diagram)
    del diagram, again
    gc.collect()
    assert key not in origins._ORIGINS


def test_reading_can_be_stopped():
    def stop():
        raise LimitReached("enough")

    with watched(stop), pytest.raises(LimitReached):
        read(b"OPENQASM 2.0; qreg q[1];" + b"h q[0];" * 5_000)


@pytest.mark.parametrize(
    ("operand", "wire"),
    [("r[1]", 3), ("r[-1]", 3), ("s[0]", 1), ("r[2]", None), ("c[0]", None), ("one[0]", None)],
)
def test_a_qubit_that_is_new_to_a_known_gate(operand, wire):
    head = "OPENQASM 3; qubit[2] q; qubit[2] r; bit[2] c; let s = q[1:1]; int one = 1; h q[0];"
    text = f"{head} h {operand};".encode()
    if wire is None:
        with pytest.raises(InvalidInput):
            read(text)
    else:
        assert circuit_of(read(text)).steps[-1].wires == (wire,)
