"""What tools write beyond, or against, the specifications, and the notes that it gets."""

import numpy as np
import pytest

from zxgoi import Phase, evaluate
from zxgoi_oracle.formats.loading import read

HEAD = 'OPENQASM 2.0; include "qelib1.inc"; qreg q[2];'
HEAD_3 = 'OPENQASM 3.0; include "stdgates.inc";'


def test_and_or_and_xor_on_registers_are_bitwise(parse):
    start = "bit[2] a; bit[2] b; qubit[2] q; x q[0]; a[0] = measure q[0]; b[1] = measure q[0];"
    for condition, holds in [("!(a & b)", 1), ("a ^ b", 1), ("(a | b) == 3", 1), ("!(a && b)", 0)]:
        diagram = parse(f"{HEAD_3}{start} if ({condition}) x q[1];").diagram
        assert evaluate(diagram, input="00").entries == {(f"1{holds}1001|1{holds}1001", "00|00"): 1}


def test_each_of_qiskits_delays_is_the_identity(parse, refusal):
    delays = "opaque delay(t) a; opaque delay_77(t) a; delay(1.0) q; x q[0]; delay_77(2.0) q[0];"
    assert evaluate(parse(HEAD + delays).diagram) == evaluate(parse(HEAD + "x q[0];").diagram)
    assert "x_77 is opaque" in refusal(HEAD + "opaque x_77 a; x_77 q;")


def test_stims_subroutines_may_have_the_names_of_gates(parse):
    text = """def rx(qubit a) { reset a; h a; }
    def mx(qubit a) -> bit { bit b; h a; measure a -> b; h a; return b; }
    qreg q[1]; creg rec[1]; creg dets[1];
    rx(q[0]); rec[0] = mx(q[0]); h q[0]; dets[0] = rec[0] ^ 1;"""
    assert evaluate(parse(HEAD_3 + text).diagram, input="1").entries == {("001|001", "1|1"): 1}


def test_the_gates_of_quizx(parse, refusal):
    def same(one, other):
        return evaluate(parse(HEAD + one).diagram) == evaluate(parse(HEAD + other).diagram)

    assert same("xcx q[0], q[1];", "h q; cz q[0], q[1]; h q;")
    copy = evaluate(parse(HEAD + "init_anc q[1]; cx q[0], q[1];").diagram)
    assert copy.entries == {("00", "0"): 1, ("11", "1"): 1}
    match = evaluate(parse(HEAD + "cx q[1], q[0]; post_sel q[0];").diagram)
    assert match.entries == {("0", "00"): 1, ("1", "11"): 1}
    assert "q[1] is in use" in refusal(HEAD + "h q; init_anc q[1];")
    assert "q[1] has ended" in refusal(HEAD + "h q[1]; post_sel q[1]; h q[1];")
    assert "does not write the angle" in refusal(HEAD + "pp q[0], q[1];")


def test_quantinuums_gates_need_their_library(parse, dense, refusal):
    head = HEAD.replace("qelib1", "hqslib1")
    found = dense(parse(head + "ZZ q[0], q[1];").diagram)
    assert np.allclose(found / found[0, 0], np.diag([1, 1j, 1j, 1]))
    assert "there is no gate ZZ" in refusal(HEAD + "ZZ q[0], q[1];")


@pytest.mark.parametrize(
    ("own", "noted"),
    [
        ("gate cu1(l) a, b { U(0,0,l/2) b; CX a, b; U(0,0,-l/2) b; CX a, b; }", True),
        (
            "gate cu1(l) a, b { U(0,0,l/2) a; U(0,0,l/2) b; CX a, b; U(0,0,-l/2) b; CX a, b; }",
            False,
        ),
        ("gate cy a, b { }", False),
        ("gate cu1(l) a, b {", True),
    ],
)
def test_a_library_beside_the_program_is_compared_and_not_used(tmp_path, own, noted):
    (tmp_path / "qelib1.inc").write_text(own)
    (tmp_path / "main.qasm").write_text(HEAD + "cu1(pi) q[0], q[1];")
    document = read(tmp_path / "main.qasm")
    assert evaluate(document.diagram, input="10").entries == {("10", "10"): 1}
    assert ["own qelib1.inc" in note for note in document.notes] == [True] * noted


def test_a_library_beside_the_program_adds_its_own_gates(tmp_path):
    (tmp_path / "stdgates.inc").write_text(
        "gate x a { U(pi, 0, pi) a; gphase(-pi/2); } gate mine a { x a; }"
    )
    (tmp_path / "main.qasm").write_text(HEAD_3 + "qubit[2] q; x q[0]; mine q[1];")
    document = read(tmp_path / "main.qasm")
    assert evaluate(document.diagram, input="00").entries == {("11", "00"): 1}
    assert not document.notes


def test_a_controlled_u_is_qiskits_with_a_note(parse):
    head = "OPENQASM 3; qubit[2] q; gate g a { U(pi, 0, pi) a; }"
    for gate in ("U(pi, 0, pi)", "g", "u3(pi, 0, pi)"):
        document = parse(f"{head} ctrl @ {gate} q[0], q[1];")
        assert evaluate(document.diagram, input="10").entries == {("11", "10"): 1}
        assert "other global phases" in document.notes[0]
    assert not parse(head + "inv @ g q; ctrl @ x q[0], q[1];").notes


def test_physical_qubits_get_a_note(parse):
    document = parse(HEAD_3 + "x $2;")
    assert document.diagram.inputs == ("$0", "$1", "$2")
    assert "$0 to $2" in document.notes[0]


@pytest.mark.parametrize("name", ["pi2", "Pi", "pi3[0]"])
def test_a_declared_variable_may_start_like_pi(parse, on_a_wire, name):
    graph = on_a_wire({"phase": f"1/2⋅{name} + pi/4"}, variable_types={name: False})
    (spider,) = parse(graph).diagram.generators
    assert spider.phase == Phase.variable(name) / 2 + Phase.of(1) / 4


def test_a_label_beside_a_spider_is_not_passed_over_in_silence(parse, refusal):
    text = r"""\begin{tikzpicture}
    \node [style=none, label={left:in}] (a) at (0, 0) {};
    \node [style=X dot, label={below:$\pi$}] (b) at (1, 0) {};
    \node [style=none] (c) at (2, 0) {}; \node [style=text] (d) at (1, 1) {$\pi$};
    \draw (a) to (b); \draw (b) to (c); \end{tikzpicture}"""
    assert refusal(text).startswith("line 3: the option label=")
    document = parse(text, styles={"label": "ignore"})
    assert evaluate(document.diagram).entries == {("0", "0"): 1, ("1", "1"): 1}
    assert "text without edges" in document.notes[0]


def test_a_stored_order_that_the_drawing_contradicts_gets_a_note(parse, on_a_wire):
    assert not parse(on_a_wire({})).notes
    (note,) = parse(on_a_wire({}, inputs=[2], outputs=[0])).notes
    assert "has inputs 0; outputs 2" in note
