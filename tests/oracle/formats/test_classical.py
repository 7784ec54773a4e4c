"""OpenQASM 3's classical values, after the chapters on types and on classical instructions."""

import ctypes
import operator
import random
from fractions import Fraction

import pytest

from zxgoi import Phase
from zxgoi_oracle import evaluate

HEAD = "OPENQASM 3; qubit q;\n"


@pytest.fixture
def holds(parse):
    def test(setup, condition, **options):
        diagram = parse(f"{HEAD}{setup} if ({condition}) x q;", **options).diagram
        return bool(evaluate(diagram)["1", "0"])

    return test


BITS = 'bit[8] a = "10001111"; bit[8] b = "01110000";'
ANGLES = "angle[4] a = 7*(pi/8); angle[4] b = pi/8; angle[4] c = 5*(pi/4); uint[4] two = 2;"
ARRAYS = "array[int[8], 2] a = {0, 1}; array[int[8], 3] b = {2, 3, 4};"
# The values are those that the specification gives for its examples.
OF_THE_SPECIFICATION = [
    ("int[32] a; int[32] b = 10; a = b; b = 0;", "a != b && a == 10"),
    (BITS, '(a << 1) == "00011110" && rotl(a, 2) == "00111110"'),
    (BITS, '(a | b) == "11111111" && (a & b) == "00000000"'),
    ("angle[4] a = 9*(pi/8);", "(a << 2) == pi/2 && (a >> 2) == pi/4"),
    ("uint[6] b = 37;", "popcount(b) == 3 && rotl(b, 3) == 44"),
    ("bool a = false; int[32] b = 1; angle[32] d = pi;", "a == false && a != bool(b) && d == pi"),
    ("angle a = 3*pi/2;", "2*a == pi && 2*a < a"),
    ("int[32] a = 2; int[32] b = 3;", "a*b == 6 && b/a == 1 && b%a == 1 && a**b == 8"),
    (ANGLES, 'bit[4](a + b) == "1000" && bit[4](b - a) == "1010" && bit[4](a/two) == "0011"'),
    (ANGLES, 'bit[4](two*c) == "0100" && c/b == 10 && bit[4](angle[4](pi*2)) == "0000"'),
    ("angle[4] a = pi/4; angle[4] b = -a;", 'bit[4](b) == "1110"'),
    ("angle[20] a = pi/2; angle[20] b = pi;", "a + b == 3*pi/2 && floor(a**b * 1000) == 4131"),
    ("angle[6] a = π/2; angle[8] b = 7*(π/8);", 'bit[6](a) == "010000" && bit[8](b) == "01110000"'),
    ("int[32] b = 0; for int[32] i in {1, 5, 10} { b += i; }", "b == 16"),
    ("const uint[8] S = 5; const uint[16] u = 2*S; const bit[S-1] b = u[0:3];", 'b == "1010"'),
    ("const float[64] f = 2.5;", "int[8](f) == 2 && 2*uint(f) == 4 && int(-f) == -2"),
    ('const bit[8] b = "0010_1010";', 'rotl(b, 3) == "0101_0001" && rotl(b, 3) == rotr(b, -3)'),
    ("", "0xff == 255 && 0XBEEF == 48879 && 0o73 == 59 && 0B0110_1001 == 105 && 2.0E-1 == .2"),
    ("array[float[32], 3, 2] m = {{1.1, 1.2}, {2.1, 2.2}, {3.1, 3.2}};", "m[-1, -1] == 3.2"),
    ("int[32] n = 15; n[4:7] = \"1010\";", "n == 0xAF && n[0] && !n[-1]"),
    ("int[32] n = 15;", "n[0:2:31] == 3"),
    (ARRAYS + "b[1:2] = a[0:1];", "b[0] == 2 && b[1] == 0 && b[2] == 1"),
    (ARRAYS + "array[int[8], 5] c = a ++ b;", "sizeof(c) == 5 && c[2] == 2"),
    ("array[int, 2, 2] a = {{1, 2}, {3, 4}}; a[0:1, 0] = a[0:1, 1];", "a[0, 0] + a[1, 0] == 6"),
    ("array[float[32], 0] a;", "sizeof(a) == 0"),
    ("int[8] x = -3;", "x == int[8](uint[8](x)) && uint[8](x) == 253"),
    ("const float[64] t = 6.283185307179586; float[64] f = t*(127./512.);", "angle[8](f) == pi/2"),
    ("bit b = true; bool c = b;", 'c && bit[3](c) == "001"'),
]  # fmt: skip
OF_THE_SAME_KINDS = [
    ("", "int(log(8)/log(2)) == 3 && floor(log(1000)/log(10)) == 3 && ceiling(exp(log(5))) == 5"),
    ("", "sqrt(2)*sqrt(2) == 2 && mod(sqrt(3)**2, 1.5) < 0.1 && !bool(sin(1)**2 + cos(1)**2 - 1)"),
    ("", "int(2.9999999999999996) == 2 && 1e-40 > 0 && 3.141592653589793 == pi && 3.14159 < pi"),
    ("uint[32] u = 0;", "u - 1 > 0 && u - 1 == 4294967295 && (u - 2)/2 == 2147483647"),
    ("uint[32] u = 1; int[32] i = -1; int[64] w = -1;", "u < i && u > w && -u > 0"),
    ("uint u = 0; uint v = -1;", "u - 1 == v && v > 0"),
    ("uint[8] u = 200;", "u + u == 400 && u - 201 < 0"),
    ("uint[8] u = 200; u += u;", "u == 144"),
    ('bit[2] c = "11";', "c[0] + c[1] == 2 && c + 1 == 0 && c*8 == 24"),
    ("angle a = pi/2; angle b = 3*pi/2;", "a - b == pi && -a == b && b + b == pi && b/a == 3"),
    ("angle a = 3*pi/2; a *= 3; angle b = 6.283185307179586;", "a == pi/2 && b == 0"),
    ("angle a = 3*pi/2;", "2.0*a == 3*pi && float(a)*2 == 3*pi"),
]


@pytest.mark.parametrize(("setup", "condition"), OF_THE_SPECIFICATION + OF_THE_SAME_KINDS)
def test_a_condition_holds(holds, setup, condition):
    assert holds(setup, condition)
    assert not holds(setup, f"!({condition})")


def test_integers_convert_as_in_c(holds):
    """ctypes does the conversions, and this table is that of C99 for 8, 32 and 64 bits."""
    types = {
        "int[8]": ctypes.c_int8, "uint[8]": ctypes.c_uint8, "int[32]": ctypes.c_int32,
        "uint[32]": ctypes.c_uint32, "int[64]": ctypes.c_int64, "uint[64]": ctypes.c_uint64,
    }  # fmt: skip
    signs = {"+": operator.add, "-": operator.sub, "*": operator.mul, "<": operator.lt}
    source = random.Random(0)
    for _ in range(150):
        names, sign = source.choices([*types], k=2), source.choice([*signs])
        a, b = (types[name](source.randint(-100, 100)).value for name in names)
        common = types[max(*names, "int[32]", key=[*types].index)]
        expected = common(signs[sign](common(a).value, common(b).value)).value
        exact = signs[sign](a, b)
        if common(-1).value < 0 and expected != exact:
            continue  # a signed overflow is undefined
        setup = f"{names[0]} a = {a}; {names[1]} b = {b};"
        assert holds(setup, f"float(a {sign} b) == {expected}.0"), (setup, sign)


def test_a_measured_unsigned_value_wraps_too(parse):
    text = "bit c = measure q; uint[32] u = c; bit d = u - 1 > 5;"
    diagram = parse(HEAD + text).diagram
    outputs = [[*evaluate(diagram, input=bit).entries] for bit in "01"]
    assert [out[:3] for ((out, _),) in outputs] == ["001", "110"]


@pytest.mark.parametrize(
    ("setup", "condition", "other", "note"),
    [
        ("uint[8] u = 255;", "u + 1 == 256", "qiskit", "promoted"),
        ('bit[2] c = "11";', "c + 1 == 0", "openqasm3", "wraps around"),
        ("", "3/2 == 1", "openqasm2", "1/2 is 0"),
    ],
)
def test_a_note_names_the_other_reading(parse, holds, setup, condition, other, note):
    (found,) = parse(f"{HEAD}{setup} bool b = {condition};").notes
    assert note in found
    assert f"--dialect {other}" in found
    assert holds(setup, condition)
    assert not holds(setup, condition, dialect=other)
    assert not parse(f"{HEAD}{setup} bool b = {condition};", dialect=other).notes


def phase_of(document):
    return sum((g.phase for g in document.diagram.generators), Phase())


@pytest.mark.parametrize(
    ("program", "usual", "by_the_letter", "as_fractions"),
    [
        ("p(3/2*pi) q;", "1", "1", "3/2"),
        ("pow(1/2) @ z q;", "1/2", "0", "1/2"),
        ("for int k in [1:1] p((k + 2)/2*pi) q;", "3/2", "1", "3/2"),
    ],
)
def test_a_quotient_of_integers_in_an_angle(parse, program, usual, by_the_letter, as_fractions):
    for dialect, value in (
        (None, usual),
        ("openqasm3", by_the_letter),
        ("openqasm2", as_fractions),
    ):
        document = parse(HEAD + program, dialect=dialect)
        assert phase_of(document) == Phase.of(Fraction(value))
        assert len(document.notes) == (dialect is None)


def test_an_input_angle_takes_the_nearest_value_of_its_size(parse):
    program = HEAD + "input angle[2] a; p(a) q;"
    document = parse(program, values={"a": "3/8"})
    assert phase_of(document) == Phase.of(Fraction(1, 2))
    assert "becomes π/2" in document.notes[0]
    assert "has 4 values" in parse(program).notes[0]
    assert not parse(program, values={"a": "3/2"}).notes


def test_an_input_array_has_a_variable_for_each_entry(parse, refusal):
    program = HEAD + "input array[angle, 2, 2] a; input array[int, 1] n; p(n[0]*a[1, 0]) q;"
    document = parse(program, values={"n[0]": 3})
    assert phase_of(document) == Phase.variable("a[1][0]") * 3
    assert document.variables == {"a[0][0]", "a[0][1]", "a[1][0]", "a[1][1]", "n[0]"}
    assert "--set n[0]=" in refusal(program)


@pytest.mark.parametrize(
    ("program", "cause"),
    [
        ("angle[4] a; int n = int(a);", "an angle cannot become an int"),
        ("angle a = 1; float f = 1/a;", "cannot be divided by an angle"),
        ("array[int, 0] a; int n = a[0];", "out of range"),
    ],
)
def test_what_the_specification_forbids_is_refused(refusal, program, cause):
    assert cause in refusal(HEAD + program)


def test_the_size_of_a_register_may_be_a_logarithm(parse):
    assert parse("OPENQASM 3; qubit[int(log(8)/log(2))] q;").qubits == 3
