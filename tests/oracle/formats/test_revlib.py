"""RevLib's `.real`, and what Feynman, QCViewer and PyZX mean in `.qc` and Quipper files."""

import re

import numpy as np
import pytest

from zxgoi_oracle import evaluate
from zxgoi_oracle.formats.circuits.gate_list import circuit_of

HEAD = ".version 1.0\n.numvars 3\n.variables a b c\n"
QASM = "OPENQASM 3; qubit a; qubit b; qubit c;"


def real(gates, headers=""):
    return f"{HEAD}{headers}.begin\n{gates}\n.end\n"


@pytest.mark.parametrize(
    ("gates", "same"),
    [
        ("t1 b\nt2 b a\nT3 c a b", "x b; cx b, a; ccx c, a, b;"),
        ("t3 -a b c # a comment", "negctrl @ ctrl @ x a, b, c;"),
        ("f2 a c\nf3 b a c", "swap a, c; cswap b, a, c;"),
        ("p3 a b c", "ccx a, b, c; cx a, b;"),
        ("pi c a b", "cx c, a; ccx c, a, b;"),
        ("v a b\nv+ b c", "csx a, b; inv @ csx b, c;"),
        ("h1 a\nq2:-4 a b\nrz1:2 c\ns+1 b", "h a; cp(-pi/4) a, b; rz(pi/2) c; sdg b;"),
    ],
)
def test_gates(parse, gates, same):
    assert evaluate(parse(real(gates)).diagram) == evaluate(parse(QASM + same).diagram)


@pytest.mark.parametrize(
    ("gate", "in_mqt"), [("p a b c", "ccx a, c, b; cx a, c;"), ("v a b", "crx(pi/2) a, b;")]
)
def test_mqt_reads_two_gates_otherwise(parse, gate, in_mqt):
    assert "--dialect mqt" in parse(real(gate)).notes[0]
    assert not parse(real(gate), dialect="revlib").notes
    found = parse(real(gate), dialect="mqt")
    assert evaluate(found.diagram) == evaluate(parse(QASM + in_mqt).diagram)


def test_constants_are_ancillas_and_garbage_is_discarded(parse):
    document = parse(
        real("t3 a b c", ".inputs x 1 0\n.outputs g g f\n.constants -10\n.garbage 11-\n")
    )
    assert (document.ancillas, document.discards) == ((1, 2), (0, 1))
    assert [*evaluate(document.diagram, input="100").entries] == [("111", "100")]
    circuit = circuit_of(document)
    assert [circuit.source.line(step.place) for step in circuit.steps] == [6, 9]


def test_modules_and_descriptions(parse):
    module = ".module m\n.numvars 2\n.variables x y\n.begin\nt2 x y\nt1 x\n.end\n"
    text = real("m c a\nm -b a c", f".define t4\n.description a gate\n.enddefine\n{module}")
    same = "gate m x, y { cx x, y; x x; } m c, a; negctrl @ m b, a, c;"
    assert evaluate(parse(text).diagram) == evaluate(parse(QASM + same).diagram)


def test_outputs_that_are_named_after_other_inputs_get_a_note(parse):
    assert "order of .variables" in parse(real("", ".inputs a b c\n.outputs b a c\n")).notes[0]


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (real("t3 a b"), 5, "t3 acts on 3 wires, not 2"),
        (real("t2 a d"), 5, "d is not declared"),
        (real("t2 a a"), 5, "same wire twice"),
        (real("t2 a -b"), 5, "b is a target"),
        (real("f a"), 5, "at least 2 wires"),
        (real("w1 a"), 5, "no gate w1"),
        (real("q1 a"), 5, "divisor of π"),
        (real("q1:0 a"), 5, "division by zero"),
        (real("", ".constants -0\n"), 4, "for each of 3 wires"),
        (real("", ".garbage 0--\n"), 4, "one of -, 1"),
        (real("", ".numvars 3\n"), 4, "already a .numvars"),
        (real("", ".module m m.real\n"), 4, "in this file"),
        (real("", ".initial_layout b a c\n"), 4, "expected a header"),
        (real("") + "t1 a", 7, "nothing after .end"),
        (HEAD + ".begin\nt1 a", 4, "no .end"),
        (HEAD, 3, "before its .begin"),
        (".numvars 2\n.variables a\n.begin\n.end", 3, ".numvars says 2"),
        (".numvars 2\n.begin\n.end", 2, "no .variables"),
    ],
)
def test_a_refusal_names_the_line_and_the_cause(refusal, text, line, cause):
    assert re.match(f"line {line}: .*{re.escape(cause)}", refusal(text))


def qc(gates, headers=""):
    return f".v a b c\n{headers}BEGIN\n{gates}\nEND\n"


@pytest.mark.parametrize(
    ("gates", "same"),
    [
        ("Rz(pi*1/2²) a\nRz(pi*3/2¹⁰) b\nRz(pi) c", "t a; p(3*pi/1024) b; z c;"),
        ("Rz(pi*1/2¹) a b\nRz(0) c", "cp(pi/2) a, b;"),
        ("Rx(pi*1/2¹) a", "sx a;"),
        ("ctrl a | H b", "ch a, b;"),
        ("ctrl c | ctrl a | T*^2 b", "ctrl(2) @ sdg c, a, b;"),
        ("ctrl c | tof a b", "ccx c, a, b;"),
        ("RZ(1 pi/2) a\nRZ(0.25) b", "s a; t b;"),
    ],
)
def test_rotations_and_controls_of_qc_files(parse, gates, same):
    document = parse(qc(gates))
    assert evaluate(document.diagram) == evaluate(parse(QASM + same).diagram)
    assert not document.notes


def test_qcviewer_counts_in_pi(parse, dense):
    def corner(text, **options):
        return dense(parse(text, **options).diagram)[-1, -1]

    assert corner(qc("RZ(0.5) a")) == pytest.approx(np.exp(0.5j))
    assert "--dialect qcviewer" in parse(qc("RZ(0.5) a")).notes[0]
    assert corner(qc("RZ(0.5) a"), dialect="qcviewer") == pytest.approx(1j)
    assert corner(qc("RZ(0.5) a", ".ol\n")) == pytest.approx(1j)
    assert corner(qc("RX(1 pi/3) a")) == pytest.approx(0.5)
    assert not parse(qc("Rz(0.5) a")).notes


def test_pyzx_writes_xcx_as_quipper_writes_a_cnot(parse):
    wires = "0:Qbit, 1:Qbit, 2:Qbit"
    text = f'Inputs: {wires}\nQGate["X"](1) with controls=[+0] with nocontrol\nOutputs: {wires}'
    assert "--dialect pyzx" in parse(text).notes[0]
    for dialect, same in ((None, "cx a, b;"), ("pyzx", "h a; cx a, b; h a;")):
        found = parse(text, dialect=dialect)
        assert evaluate(found.diagram) == evaluate(parse(QASM + same).diagram)
