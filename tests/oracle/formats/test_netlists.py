"""`.qc`, `.tfc` and Quipper's ASCII, against the same circuits in OpenQASM."""

import numpy as np
import pytest

from zxgoi_oracle.engine.evaluation import evaluate
from zxgoi_oracle.formats.common.document import ANCILLAS_NOTE
from zxgoi_oracle.formats.loading import read

QASM = "OPENQASM 3; qubit a; qubit b; qubit c;"
THREE = "0:Qbit, 1:Qbit, 2:Qbit"


def qc(lines, header=".v a b c"):
    return f"{header}\nBEGIN\n{lines}\nEND\n"


def quipper(lines, inputs=THREE, outputs=THREE, name=None):
    title = f'\nSubroutine: "{name}"\nShape: "([Q],())"\nControllable: yes\n' if name else ""
    return f"{title}Inputs: {inputs}\n{lines}\nOutputs: {outputs}\n"


def call(name, wires, times=1, more=""):
    return f'Subroutine(x{times})["{name}", shape "([Q],())"]{more} {wires}'


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        (qc("H a\nP b\nS* c\nT a\nT* b\nY c\nP* a"), "h a; s b; sdg c; t a; tdg b; y c; sdg a;"),
        (qc("tof a\nTof a b\ncnot c a\ntof c a b"), "x a; cx a, b; cx c, a; ccx c, a, b;"),
        (
            qc("Z a\nZ a b\nZd a b c # note\nswap a c; H b c"),
            "z a; cz a, b; ccz a, b, c; swap a, c; ch b, c;",
        ),
        (qc("tof a' b c\nZ c' a"), "negctrl @ cx a, b, c; negctrl @ z c, a;"),
        (
            qc("t1 a\nt3 a,b',c\nf3 c, a, b\nV a,b\nV+ c", "# title\n.v a,b,c"),
            "x a; ctrl @ negctrl @ x a, b, c; cswap c, a, b; csx a, b; sxdg c;",
        ),
        (qc("Rz(3pi/2^2) a\nRz(-pi) b\nT^3 c"), "p(3*pi/4) a; z b; s c; t c;"),
        (qc("Z a b a"), "cz a, b;"),
        (
            qc("G c a\nall^2", ".v a b c\nBEGIN G (x y)\nH x\ntof x y\nEND G\nBEGIN all\nT b\nEND"),
            "h c; cx c, a; s b;",
        ),
        (
            quipper('QGate["H"](0) with nocontrol\nComment["a"](0:"q")\nQGate["T"]*(1)'),
            "h a; tdg b;",
        ),
        (
            quipper('QGate["not"](2) with controls=[+0, -1]\nQGate["Z"](0) with controls=[-2]'),
            "ctrl @ negctrl @ x a, b, c; negctrl @ z c, a;",
        ),
        (
            quipper('QGate["swap"](0,2) with controls=[+1]\nQGate["multinot"](0,1)'),
            "cswap b, a, c; x a; x b;",
        ),
        (quipper('QRot["R(2pi/%)",8.0]*(0) with controls=[+1]'), "cp(-pi/4) b, a;"),
        (quipper("GPhase() with t=0.25 with controls=[+1] with anchors=[0]"), "t b;"),
        (quipper("", outputs="1:Qbit, 0:Qbit, 2:Qbit"), "swap a, b;"),
        (
            quipper(
                'QInit1(7)\nQGate["not"](7) with controls=[+0]\nQGate["S"](1) with controls=[+7]\n'
                'QGate["not"](7) with controls=[-0]\nQTerm0(7)\nQInit0(7)\nQTerm0(7)'
            ),
            "negctrl @ s a, b;",
        ),
        (
            quipper(call("f", "(2,0) -> (2,0)", 2, "*") + " with controls=[-1]")
            + quipper(
                'QGate["H"](4) with nocontrol\nQGate["T"](4) with controls=[+5]\n'
                'QGate["H"](4) with nocontrol',
                "4:Qbit, 5:Qbit",
                "4:Qbit, 5:Qbit",
                "f",
            ),
            "h c; negctrl @ csdg b, a, c; h c;",
        ),
        (
            quipper(
                call("f", "(0) -> (0,9)")
                + '\nQGate["S"](9)\n'
                + call("f", "(0,9) -> (0)", more="*")
            )
            + quipper(
                'QInit0(1)\nQGate["not"](1) with controls=[+0]', "0:Qbit", "0:Qbit, 1:Qbit", "f"
            ),
            "s a;",
        ),
    ],
)
def test_same_map(parse, text, plain):
    assert evaluate(parse(text).diagram) == evaluate(parse(QASM + plain).diagram)


R, I = 0.5**0.5, 1j  # noqa: E741


@pytest.mark.parametrize(
    ("gate", "expected"),
    [
        ('QGate["V"](0)', np.array([[1 - I, 1 + I], [1 + I, 1 - I]]) / 2),
        ('QGate["E"](0)', np.array([[I - 1, 1 + I], [I - 1, -1 - I]]) / 2),
        ('QGate["iX"](0)', [[0, I], [I, 0]]),
        ('QGate["YY"](0)', [[R, I * R], [I * R, R]]),
        ('QGate["omega"](0)', np.eye(2) * (R + I * R)),
        ('QGate["W"](0,1)', [[1, 0, 0, 0], [0, R, R, 0], [0, R, -R, 0], [0, 0, 0, 1]]),
        ('QRot["exp(-i%Z)",-3.0e-1](0)', np.diag(np.exp([0.3j, -0.3j]))),
        ('QRot["Rz(%)",0.6](0)', np.diag(np.exp([-0.3j, 0.3j]))),
        ('QRot["T(%)",0.3](0)', np.diag(np.exp([0, -0.3j]))),
        ('QRot["G(%)",0.3](0)', np.eye(2) * np.exp(-0.3j)),
    ],
)
def test_a_gate_has_quippers_matrix(parse, dense, gate, expected):
    wires = "0:Qbit" if len(expected) == 2 else "0:Qbit, 1:Qbit"
    assert np.allclose(dense(parse(quipper(gate, wires, wires)).diagram), expected)


def test_quippers_teleportation_is_the_identity_channel(parse):
    lines = """QInit0(1)\nQInit0(2)\nQGate["H"](1)\nQGate["not"](2) with controls=[+1]
    QGate["not"](1) with controls=[+0]\nQGate["H"](0)\nQMeas(0)\nQMeas(1)
    QGate["X"](2) with controls=[+1c]\nQGate["Z"](2) with controls=[+0c]
    CDiscard(0)\nCDiscard(1)"""
    found = evaluate(parse(quipper(lines, "0:Qbit", "2:Qbit")).diagram)
    assert found.entries == {(f"{a}|{b}",) * 2: 1 for a in "01" for b in "01"}


def test_quippers_bits(parse):
    lines = 'QMeas(0)\nCGate["and"](3,0,1)\nCNot(0) with controls=[-1c]\nCSwap(0,1)\nQPrep(1)'
    diagram = parse(quipper(lines, "0:Qbit, 1:Cbit", "0:Cbit, 1:Qbit, 3:Cbit")).diagram
    for bits, out in {"00": "100", "10": "000", "01": "010", "11": "111"}.items():
        assert evaluate(diagram, input=bits).entries == {(f"{out}|{out}", f"{bits}|{bits}"): 1}
    measured = quipper('QGate["not"](0)\nQMeas(0)', "0:Qbit", "0:Cbit")
    assert evaluate(parse(measured, unitary=True).diagram, input="0").entries == {("1", "0"): 1}


def test_an_ancilla_that_does_not_come_back_clean_loses_those_inputs(parse):
    lines = 'QInit0(1)\nQGate["not"](1) with controls=[+0]\nQTerm0(1)'
    assert evaluate(parse(quipper(lines, "0:Qbit", "0:Qbit")).diagram).entries == {("0", "0"): 1}


def test_wires_that_are_no_inputs_are_ancillas(parse):
    document = parse(qc("H a", ".v a b c d\n.i a c"))
    assert (document.ancillas, document.notes) == ((1, 3), (ANCILLAS_NOTE,))
    assert document.diagram.inputs == ("a", "b", "c", "d")
    document = parse(qc("H a", ".v a,b,c\n.i a\n.o a,b\n.c 1,0"))
    assert document.ancillas == (2,)
    assert "the wires 2 are outputs" in document.notes[0]
    assert document.notes[1].startswith("wire b: it starts in |1⟩")
    assert not parse(qc("H a")).ancillas


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (qc("H a\nK b"), "line 4: there is no gate K"),
        (qc("H d"), "line 3: the wire d is not declared"),
        (qc("H"), "line 3: H acts on at least 1 wire, not 0"),
        (qc("t3 a,b"), "line 3: t3 acts on 3 wires, not 2"),
        (qc("tof a a"), "line 3: tof is given the same wire twice"),
        (qc("tof a b'"), "line 3: only a control can be negative"),
        (qc("T a,b"), "line 3: T on several wires may be a Toffoli gate"),
        (qc("Rz a"), "line 3: Rx, Ry and Rz, and only they, take an angle"),
        (qc("G", ".v a\nBEGIN G\nG\nEND"), "line 3: G is used inside itself"),
        (qc("", ".v a a"), "line 1: the wire a is named twice"),
        (qc("", ".v a\n.i b"), "line 2: the wire b is not in the .v line"),
        (".v a\nBEGIN\nH a\n", "line 2: this BEGIN has no END"),
        (qc("H^9999999 a"), "too large: the limit is 2,000,000 gates"),
        (quipper('QGate["oracle"](0)'), "line 2: the gate oracle is only a name"),
        (quipper('QGate["H"](5)'), "line 2: there is no wire 5"),
        (quipper('QGate["H"](0) with controls=[+0]'), "line 2: H is given the same wire twice"),
        (quipper('QGate["H"](0); [1]'), "line 2: H has generalised controls"),
        (quipper("QInit0(1)"), "line 2: there is already a wire 1"),
        (quipper("QInit0(3)"), "line 3: wire 3 is neither listed here nor ended"),
        (quipper("QMeas(0)"), "line 3: wire 0 is no Qbit"),
        (quipper("DTerm0(0)"), "line 2: DTerm0 is dynamic lifting"),
        (quipper(call("f", "(0) -> (0)")), "line 2: the subroutine f is not defined"),
        (
            quipper(call("f", "(0) -> (0)", 10**9)) + quipper("", "0:Qbit", "0:Qbit", "f"),
            "line 2: too large",
        ),
        (
            quipper(call("f", "() -> ()")) + quipper(call("f", "() -> ()"), "none", "none", "f"),
            "line 9: too large",
        ),
        ("Inputs: 0:Qbit\n", "line 1: this circuit has no Outputs line"),
    ],
)
def test_a_fault_is_named_and_placed(refusal, text, message):
    assert refusal(text).startswith(message)


@pytest.mark.parametrize(
    "name", ["mod5_4_pyzx.qc", "tof_3_tpar.qc", "tof_3_after_heavy", "QFT8_after"]
)
def test_corpus_circuit_against_pyzx(corpus, parse, name):
    pyzx, path = pytest.importorskip("pyzx"), corpus / "circuits" / name
    ours, theirs = read(path).diagram, parse(pyzx.Circuit.load(str(path)).to_qasm()).diagram
    bits = "11010110"[: len(ours.inputs)]
    a, b = (evaluate(diagram, input=bits, floating=True).entries for diagram in (ours, theirs))
    assert abs(sum(complex(a[k]).conjugate() * complex(b[k]) for k in a if k in b)) > 1 - 1e-9


def test_corpus_adder_adds(corpus):
    diagram = read(corpus / "circuits" / "Adder8_before").diagram
    ((out, _),) = evaluate(diagram, input=f"{91:08b}{117:08b}").entries
    assert out == f"{91:08b}{91 + 117:08b}"
