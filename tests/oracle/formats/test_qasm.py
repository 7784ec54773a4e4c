"""The language: angles, definitions, registers, what is refused, and the limits."""

import math
import re
from fractions import Fraction

import pytest

from zxgoi import InvalidInput, Phase, evaluate, parse_phase
from zxgoi_oracle.formats.loading import load

HEAD = 'OPENQASM 2.0; include "qelib1.inc"; qreg q[2]; creg c[2];\n'
HEAD_3 = 'OPENQASM 3.0; include "stdgates.inc"; qubit[2] q; bit[2] c;\n'


@pytest.fixture
def angle(parse):
    def read(text, head=HEAD, **options):
        generators = parse(f"{head}p({text}) q[0];", **options).diagram.generators
        return generators[0].phase if generators else Phase()

    return read


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("pi/2097152", "1/2097152"),
        ("pi*0.25", "1/4"),
        ("0.1*pi", "1/10"),
        ("pi*-5.39959", "0.60041"),
        ("2.5e-1*π", "1/4"),
        (".5*pi + 1.*pi", "3/2"),
        ("pi/2^70", "1/2^70"),
        ("-2^2*pi/16", "7/4"),
        ("2^-2*pi", "1/4"),
        ("pi/2^2^3", "1/256"),
        ("pi/2/4", "1/8"),
        ("pi-pi/2-pi/4", "1/4"),
        ("--pi/3", "1/3"),
        ("pi^2/(3*pi)", "1/3"),
        ("0.5-1/2", "0"),
        ("0.0", "0"),
        ("pi*sqrt(1/16)", "1/4"),
        ("pi*9^0.5/4", "3/4"),
        ("pi*cos(2*pi/3)", "3/2"),
        ("pi*sin(5*pi/6)", "1/2"),
        ("pi*tan(3*pi/4)/4", "7/4"),
        ("acos(-0.5)+ln(1)", "2/3"),
        ("exp(0)*atan(1)", "1/4"),
    ],
)
def test_exact_angle(angle, text, expected):
    assert angle(text) == parse_phase(expected)


@pytest.mark.parametrize(
    ("text", "radians"),
    [
        ("0.785398", 0.785398),
        ("0.7853981633974483", math.pi / 4),
        ("pi/4+1e-30", math.pi / 4),
        ("1e-40", 1e-40),
        ("1/(2*pi)", 1 / (2 * math.pi)),
        ("1/(1+pi)", 1 / (1 + math.pi)),
        ("pi/sqrt(2)", math.pi / 2**0.5),
        ("sin(1)+cos(pi/5)-tan(2)/9", math.sin(1) + math.cos(math.pi / 5) - math.tan(2) / 9),
        ("ln(2)*exp(0.1)*2^0.3", math.log(2) * math.exp(0.1) * 2**0.3),
        ("1e22", math.atan2(math.sin(1e22), math.cos(1e22))),
    ],
)
def test_rounded_angle(angle, text, radians):
    assert not angle(text).exact
    assert float(angle(text).constant) * math.pi == pytest.approx(radians, rel=1e-13, abs=0)


def test_snapping_takes_only_whole_doubles(angle):
    for multiple in (Fraction(1, 4), Fraction(5, 3), Fraction(3, 2**40)):
        assert angle(repr(math.pi * multiple), snap_angles=True) == Phase.of(multiple)
    assert not angle("0.785398", snap_angles=True).exact
    assert not angle("0.3", snap_angles=True).exact


def test_angles_of_version_3(angle, parse):
    assert angle("tau/2**3", HEAD_3) == parse_phase("1/4")
    assert angle("2*θ + pi/2", HEAD_3 + "input float[64] θ;") == parse_phase("2θ + 1/2")
    assert angle("θ*θ/pi", HEAD_3 + "input angle θ;", values={"θ": "1/2"}) == parse_phase("1/4")
    assert "1/2 is 0;" in parse(HEAD_3 + "p(1/2) q;").notes[0]
    assert not parse(HEAD_3 + "p(3*pi/2) q;").notes


@pytest.mark.parametrize(
    ("program", "plain"),
    [
        (HEAD + "h q;", "h q[0]; h q[1];"),
        (HEAD + "barrier q; h q[0];; barrier q[0], q[1]; id q;", "h q[0];"),
        (HEAD + "gate f(a, b) x, y { rz(a/2 - b) y; barrier x; cx y, x; }\n"
                "gate g(a) x, y { f(2*a, pi) y, x; } gate e() x { }\n"
                "g(pi/4) q[0], q[1]; e() q;", "rz(-3*pi/4) q[0]; cx q[0], q[1];"),
        (HEAD + "gate swap a, b { cx a, b; } swap q[0], q[1];", "cx q[0], q[1];"),
        (HEAD + "gate input a { h a; } gate ctrl a { input a; } ctrl q[1];", "h q[1];"),
        (HEAD + "opaque delay(t) a; opaque unused a; delay(4.0) q; t q[1];", "t q[1];"),
        ("OPENQASM 2.0; qreg a[1]; qreg b[1]; CX b, a; U(pi, 0, pi) a;", "cx q[1], q[0]; x q[0];"),
        ("// é\n/* a\nb */ OPENQASM\n2.0 ;qreg qé [ 2 ] ;\th\u00a0qé[1]; // end", "h q[1];"),
        ("include 'qelib1.inc'; qreg q[2]; h q[1];", "h q[1];"),
        (HEAD_3 + "delay[10dt] q; barrier; gphase(pi/2); x q[0]; gphase(-pi/2);", "x q[0];"),
        (HEAD_3 + "let r = {q[1], q[0]}; let s = r[1] ++ r[0]; cx r[0], s[0];", "cx q[1], q[0];"),
        (HEAD_3 + "gate g a { h a; } ctrl(1) @ g q[0], q[1];", "ch q[0], q[1];"),
        (HEAD_3 + "c = measure q; if (c == \"10\") x q[0];", "measure q -> c; if (c == 2) x q[0];"),
        ("OPENQASM 3; qubit a; qubit b; cx b, a;", "cx q[1], q[0];"),
        (HEAD + "creg exp[1]; creg output[1]; if (output == 0) p(exp(0)*pi) q[1];", "z q[1];"),
        ("OPENQASM 3; h $1;", "h q[1];"),
    ],
)  # fmt: skip
def test_same_map(parse, program, plain):
    assert evaluate(parse(program).diagram) == evaluate(parse(HEAD + plain).diagram)


def test_a_register_beside_one_qubit_repeats_the_gate(parse):
    diagram = parse("OPENQASM 2.0; qreg a[1]; qreg b[3]; cx a[0], b;").diagram
    assert evaluate(diagram, input="1010").entries == {("1101", "1010"): 1}


@pytest.mark.parametrize(
    ("tail", "message"),
    [
        ("h r[0];", "line 2, column 3: the register r is not declared (declared: q, c)"),
        ("h q[2];", "line 2, column 3: q[2] is out of range: q has 2"),
        ("h c[0];", "line 2, column 3: c is classical, but a qubit is needed"),
        ("H q[0];", "line 2, column 1: there is no gate H; did you mean h?"),
        ("h q[0]\nh q[1];", "line 3, column 1: expected ',' or ';', found 'h'"),
        ("h q[0]\n", "line 2, column 7: expected ',' or ';', found the end of the file"),
        ("cx q[0];", "line 2, column 1: cx acts on 2 qubits, not 1"),
        ("cx q[0], q;", "line 2, column 1: cx is given the same qubit twice"),
        ("rz q[0];", "line 2, column 1: rz takes 1 angle, not 0"),
        ("rz(a) q[0];", "line 2, column 4: there is no parameter a"),
        ("rz(pi/0) q[0];", "line 2, column 6: division by zero"),
        ("rz(ln(-1)) q[0];", "line 2, column 4: ln has no real value there"),
        ("rz(2pi) q[0];", "line 2, column 5: expected ',' or ')', found 'pi'"),
        (
            "gate g(a) x { rz(1/a) x; }\ng(0) q;",
            "line 3, column 1: in the gate g, line 2, column 19: division by zero",
        ),
        ("gate g x { g x; }", "line 2, column 12: there is no gate g"),
        ("gate g x { h q; }", "line 2, column 14: q is not a qubit of this gate"),
        ("gate g x, x { }", "line 2, column 6: the gate g has two arguments of the same name"),
        ("gate g x {} gate g x {}", "line 2, column 18: the gate g is already defined"),
        ("opaque o a; o q;", "line 2, column 13: the gate o is opaque, so its matrix is unknown"),
        ("qreg r[3]; cx q, r;", "line 2, column 12: the registers differ in size: 2 and 3"),
        ("qreg c[1];", "line 2, column 1: c is already declared"),
        (
            "measure q -> c[0];",
            "line 2, column 1: the qubits and the bits differ in number: 2 and 1",
        ),
        ("/* h q;", "line 2, column 1: this comment is never closed"),
        ("if (c == 1) qreg r[1];", "line 2, column 13: 'qreg' cannot stand inside an if"),
    ],
)
def test_a_fault_is_named_and_placed(refusal, tail, message):
    assert refusal(HEAD + tail) == message


def doubling(body):
    levels = "".join(f"gate g{k + 1} a {{ g{k} a; g{k} a; }}" for k in range(60))
    return f"gate g0 a {{ {body} }} {levels} g60 q[0];"


@pytest.mark.parametrize(
    ("tail", "limit"),
    [
        (doubling("h a;"), "2,000,000 gates"),
        (doubling(""), "2,000,000 gates"),
        ("qreg r[99999999999];", "1,000,000 qubits and bits"),
        ("qreg r[900000]; h r; h r; h r;", "2,000,000 gates"),
        ("rz(9^9^9^9) q;", "8,192 bits"),
        ("rz((2^8000)^8000) q;", "8,192 bits"),
        ("rz(pi^8000) q;", "8,192 bits"),
        ("rz(exp(exp(exp(9)))) q;", "8,192 bits"),
        ("rz(1.5^(9^99+0.1)) q;", "8,192 bits"),
        ("rz(1e999999999) q;", "2,400 digits"),
        (f"h q[{'9' * 5000}];", "2,400 digits"),
        (f"rz({'(' * 5000}1{')' * 5000}) q;", "100 levels"),
        (f"rz({'1^' * 5000}1) q;", "100 levels"),
        (f"if ({'(' * 5000}", "100 levels"),
        ("if (c == 0) " * 5000 + "x q;", "100 levels"),
        (
            "gate g0 a { }" + "".join(f"gate g{k + 1} a {{ g{k} a; }}" for k in range(5000)),
            "100 levels",
        ),
        (
            "gate g0(t) a { rz(t) a; }"
            + "".join(f"gate g{k + 1}(t) a {{ g{k}(t*t) a; }}" for k in range(60))
            + "g60(3) q;",
            "8,192 bits",
        ),
    ],
    ids=lambda value: value[:20],
)
def test_limit(refusal, tail, limit):
    assert re.match(rf"line 2, column \d+: .*too large: the limit is {limit}", refusal(HEAD + tail))


def test_the_deepest_nesting_allowed_fits_the_stack(parse):
    gates = "gate g0 a { x a; }" + "".join(f"gate g{k + 1} a {{ g{k} a; }}" for k in range(99))
    programs = [
        f"rz({'(' * 100}pi{')' * 100}) q;",
        f"if ({'(' * 100}c == 0{')' * 100}) x q;",
        gates + "if (c == 0) " * 100 + "g99 q[0];",
        f"rz({'+'.join(['pi/4'] * 5001)}) q;",
    ]
    assert all(parse(HEAD + program).diagram.generators for program in programs)


def test_includes(tmp_path, parse, refusal):
    (tmp_path / "circuits").mkdir()
    main, library = tmp_path / "circuits" / "main.qasm", tmp_path / "circuits" / "mine.inc"
    main.write_text(HEAD + 'include "mine.inc"; g q[0];')
    library.write_text("gate g a { h a; }")
    assert evaluate(load(main)) == evaluate(parse(HEAD + "h q[0];").diagram)
    assert "only a program in a file" in refusal(main.read_text())
    for text, cause in [
        ("\ngate g a { f a; }", "mine.inc: line 2, column 12: there is no gate f"),
        ('include "mine.inc";', "included before"),
        ('include "../other.inc";', "outside the program's folder"),
        ('include "other.inc";', "no such file"),
    ]:
        library.write_text(text)
        with pytest.raises(InvalidInput, match=cause):
            load(main)


def test_generators_are_in_circuit_order_and_a_toffoli_is_small(parse):
    diagram = parse("OPENQASM 2.0; qreg q[3]; h q[0]; ccx q[0], q[1], q[2]; cz q[0], q[2];").diagram
    assert " ".join(g.kind for g in diagram.generators) == "H H Z Z Z box H Z H Z"
    assert diagram.inputs == ("q[0]", "q[1]", "q[2]")
    inner = [edge for edge in diagram.edges if edge not in diagram.inputs + diagram.outputs]
    assert all(diagram.top[edge] < diagram.bottom[edge] for edge in inner)
