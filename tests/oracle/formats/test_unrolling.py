"""OpenQASM 3: modifiers, constants, loops, subroutines and classical values."""

import random
import re
from dataclasses import replace

import numpy as np
import pytest

from zxgoi_oracle.engine.evaluation import evaluate

HEAD = 'OPENQASM 3.0; include "stdgates.inc"; qubit[3] q;\n'


@pytest.fixture
def outcome(parse):
    """The one basis state that a program leads to."""

    def run(text, bits="000", head=HEAD, **options):
        ((out, _),) = evaluate(parse(head + text, **options).diagram, input=bits).entries
        return out.partition("|")[0]

    return run


@pytest.mark.parametrize(
    ("program", "plain"),
    [
        ("inv @ s q[0]; pow(2) @ t q[0];", ""),
        ("inv @ inv @ t q[0]; pow(-3) @ t q[1]; pow(0) @ h q[2];", "t q[0]; sdg q[1]; tdg q[1];"),
        ("pow(1/2) @ x q[0]; pow(0.25) @ z q[1];", "sx q[0]; t q[1];"),
        ("pow(1/2) @ inv @ z q[0]; inv @ pow(1/2) @ z q[1];", "s q[0]; sdg q[1];"),
        ("pow(1/2) @ p(3*pi/2) q[0];", "tdg q[0];"),
        ("pow(1/2) @ cx q[0], q[1];", "csx q[0], q[1];"),
        ("pow(2**40 + 1) @ t q[0];", "t q[0];"),
        (
            "gate g a, b { h a; cx a, b; t b; } inv @ g q[1], q[0];",
            "tdg q[0]; cx q[1], q[0]; h q[1];",
        ),
        ("gate g a { h a; t a; } pow(2) @ g q[0];", "h q[0]; t q[0]; h q[0]; t q[0];"),
        (
            "negctrl @ inv @ ctrl @ s q[2], q[0], q[1];",
            "x q[2]; ctrl @ csdg q[2], q[0], q[1]; x q[2];",
        ),
        ("const int n = 2; ctrl(n) @ x q[0], q[1], q[n];", "ccx q[0], q[1], q[2];"),
        ("ctrl @ inv @ gphase(pi/4) q[1];", "tdg q[1];"),
        ("const float a = pi/8; gate g b { p(2*a) b; } g q[0];", "t q[0];"),
        ("for int i in [0:1] { cx q[i], q[i+1]; }", "cx q[0], q[1]; cx q[1], q[2];"),
        ("for uint i in [2:-1:1] cx q[i], q[i-1];", "cx q[2], q[1]; cx q[1], q[0];"),
        ("for i in {2, 0} p(pi/2**i) q[i]; for int i in [1:0] h q;", "t q[2]; z q[0];"),
        (
            "for int i in [0:2] for int j in [i+1:2] cx q[j], q[i];",
            "cx q[1], q[0]; cx q[2], q[0]; cx q[2], q[1];",
        ),
        (
            "for int i in [0:10**12] { if (i == 1) continue; if (i > 2) break; h q[i]; }",
            "h q[0]; h q[2];",
        ),
        ("for int i in [1:2] p(i/2*pi) q[i];", "s q[1]; z q[2];"),
        ("for int i in [0:2] pow(1 / 2**i) @ z q[i];", "z q[0]; s q[1]; t q[2];"),
        ("const int n = 2; for int i in [1:2] p(i/n*pi) q[i];", "z q[2];"),
        ("for int i in [0:2] if (i in {0, 2} && true) h q[i];", "h q[0]; h q[2];"),
        ("for int i in [10**7:10**7] { i = 1; for int j in [0:i] h q[j]; }", "h q[0:1];"),
        ("for i in [10**7:10**7] { { int i = 1; for j in [0:i] h q[j]; } }", "h q[0:1];"),
        ("for int i in [10**7:10**7] if (i < 9) for int j in [0:i] h q;", ""),
        ("for int i in [10**7:10**7] { h q; break; for int j in [0:i] h q; }", "h q;"),
        ("int i = 0; while (i < 2) { t q[i]; i += 1; }", "t q[0]; t q[1];"),
        ("int i = 0; h q[i]; i = 1; h q[i]; i = 2; h q[i];", "h q;"),
        ("float a = pi; p(a) q[0]; a /= 2; p(a) q[0]; a /= 2; p(a) q[0];", "tdg q[0];"),
        ("gate g a { for int i in [1:3] { t a; } } g q[0];", "s q[0]; t q[0];"),
        (
            "h q[0:1]; t q[-1]; s q[{2, 0}]; x q[0:2:2]; z q[1:];",
            "h q[0]; h q[1]; t q[2]; s q[2]; s q[0]; x q[0]; x q[2]; z q[1]; z q[2];",
        ),
        ("let r = q[2:-1:0]; cx r[:0], r[2:];", "cx q[2], q[0];"),
        ("def f(qubit[2] r, float a) { cp(a) r[0], r[1]; } f(q[1:2], pi);", "cz q[1], q[2];"),
        (
            "def f(int n) -> int { if (n < 2) return 1; return n * f(n-1); } p(pi/f(4)) q[0];",
            "p(pi/24) q[0];",
        ),
        ("def f(qubit a, int n) { n += 1; h a; } int k = 1; f(k) q[0]; x q[k];", "h q[0]; x q[1];"),
        (
            "def f(qubit a) -> bool { x a; return true; }"
            "bool b = false && f(q[0]); b = !b && f(q[1]);",
            "x q[1];",
        ),
        ("int k = 1; { int k = 2; x q[k]; } h q[k];", "x q[2]; h q[1];"),
        (
            "array[float, 2, 2] a = {{0, pi}, {pi/2, 0}}; a[1, 1] = a[0][1] / 4;"
            "for float b in a[1] p(b) q[sizeof(a, 1)];",
            "s q[2]; t q[2];",
        ),
        (
            "def f(mutable array[int, #dim=1] a) { a[0] = 2; } array[int, 1] b; f(b); x q[b[0]];",
            "x q[2];",
        ),
        ("switch (1 + 1) { case 0, 1 { x q; } case 2 { h q[0]; } default { y q; } }", "h q[0];"),
        (
            "angle[3] a = 7*pi/4; a += a; p(a) q[0]; a >>= 1; p(a) q[1];",
            "sdg q[0]; s q[1]; t q[1];",
        ),
        ("angle[2] a = 1.4; p(a) q[0];", "s q[0];"),
        (
            "uint[2] u = 7; int[2] s = 3; x q[u - 1]; h q[s + 1]; t q[7 / 4];",
            "x q[2]; h q[0]; t q[1];",
        ),
        (
            'x q[popcount("0110")]; h q[0x10 - 0b1_111]; t q[uint(rotl("10", 1)) - int(1.9)];',
            "x q[2]; h q[1]; t q[0];",
        ),
        (
            "stretch g; duration d = 2 * durationof({x q[0];}) + 1.5us;"
            "box[d] { delay[g] q; x[9ns] q[0]; }",
            "x q[0];",
        ),
        ("pragma any thing;\n@hint x q;\nh q[0]; end; h q[1];", "h q[0];"),
        ("extern unused(int) -> bit; h q[0];", "h q[0];"),
        ("t q[0]; t q[0]; gate t a { x a; } t q[0];", "s q[0]; x q[0];"),
    ],
)
def test_same_map(parse, program, plain):
    left, right = (evaluate(parse(HEAD + text).diagram) for text in (program, plain))
    assert left.exact
    assert left == right


@pytest.mark.parametrize(
    "gate",
    ["h", "y", "sx", "ry(2.1)", "u(1, 2, 3)", "g", "swap", "cy", "rzz(5)", "iswap", "ecr", "dcx"],
)
@pytest.mark.parametrize("exponent", [0.5, -0.3])
def test_a_root_takes_each_eigenvalue_between_minus_pi_and_pi(parse, dense, gate, exponent):
    wires = "q[0], q[1]" if gate[:2] in ("sw", "cy", "rz", "is", "ec", "dc") else "q[0]"
    head = "OPENQASM 3; qubit[2] q; gate g a { h a; t a; sx a; }"
    whole, root = (
        dense(parse(f"{head}{power}{gate} {wires};").diagram, floating=True)
        for power in ("", f"pow({exponent}) @ ")
    )
    values, vectors = np.linalg.eig(whole)
    angles = np.where(np.angle(values) < 1e-9 - np.pi, np.pi, np.angle(values))
    assert np.allclose(root, vectors * np.exp(1j * exponent * angles) @ np.linalg.inv(vectors))


MEASURED = "bit[2] c; c = measure q[0:1];"


@pytest.mark.parametrize(
    ("condition", "values"),
    [
        ("c", [1, 2, 3]),
        ("!(c & 2)", [0, 1]),
        ('(c ^ "01") == "11"', [2]),
        ("(~c | 1) == 3", [0, 1]),
        ("int[2](c) == 1", [1]),
        ("int[2](c) < 0", [2, 3]),
        ("uint[2](c) >= 2", [2, 3]),
        ("(c << 1) == 2", [1, 3]),
        ("c[0] != c[1]", [1, 2]),
        ("c[0] && !c[1] || c == 0", [0, 1]),
        ("int(c) * 3 - 2 > 3", [2, 3]),
        ("c in {1, 3}", [1, 3]),
        ("uint(c) % 2 + uint(c) / 2 == 1", [1, 2]),
        ("popcount(c) == 1", [1, 2]),
    ],
)
def test_a_condition_has_the_types_of_the_specification(outcome, condition, values):
    text = f"{MEASURED} if ({condition}) x q[2];"
    assert [k for k in range(4) if outcome(text, f"{k & 1}{k >> 1}0")[2] == "1"] == values


@pytest.mark.parametrize(
    ("program", "ends"),
    [
        ("int n = 0; if (c[0]) n += 1; if (c[1]) n += 1; if (n == 1) x q[2];", "0110"),
        ("for int i in [0:1] { if (c[i]) break; x q[2]; }", "0010"),
        ("for int i in [0:1] { if (c[i]) continue; x q[2]; }", "0110"),
        ("def f(bit b) -> bit { if (b) return 0; return 1; } if (f(c[1])) x q[2];", "1100"),
        ("switch (int(c)) { case 1 { } case 0, 2 { x q[2]; } default { reset q[2]; } }", "1010"),
        ("if (c[0]) { int k = 0; k += 2; x q[k]; }", "0101"),
        ("if (c == 3) end; x q[2];", "1110"),
        ("angle[1] a; a[0] = c[1]; h q[2]; p(a) q[2]; h q[2];", "0011"),
        (
            "int[2] n = int[2](c); h q[2]; p(-pi/2) q[2];"
            "if (n == 1) s q[2]; else sdg q[2]; h q[2];",
            "1011",
        ),
    ],
)
def test_control_that_depends_on_a_measurement(outcome, program, ends):
    assert "".join(outcome(MEASURED + program, f"{k & 1}{k >> 1}0")[2] for k in range(4)) == ends


def test_arithmetic_on_measured_bits_is_that_of_python(outcome):
    source = random.Random(1)

    def expression(depth):
        if not depth:
            return source.choice(["a", "b", "a", "b", "1", "3", "(-2)"])
        return f"({expression(depth - 1)} {source.choice('+-*&|^')} {expression(depth - 1)})"

    for _ in range(12):
        formula, bits = expression(2), f"{source.randrange(16):04b}"
        a, b = int(bits[1::-1], 2), int(bits[2]) - 2 * int(bits[3])
        text = "int a = uint[2](m[0:1]); int b = int[2](m[2:3]);"
        head = "OPENQASM 3; qubit[4] q; bit[4] m = measure q;"
        found = outcome(f"{text} bit[3] r = {formula};", bits, head)[:-4:-1]
        assert int(found, 2) == eval(formula, {"a": a, "b": b}) % 8, formula


def test_only_the_bits_of_the_top_level_are_outputs(outcome):
    take = "def take(qubit a) -> bit { bit r; measure a -> r; reset a; return r; }"
    text = f'{take} bit[2] c = "10"; c[0] = take(q[0]); bit d = c[0] ^ c[1]; bit e = c[0];'
    assert outcome(text, "100") == "000" + "11" + "0" + "1"
    assert outcome(text, "000") == "000" + "01" + "1" + "0"


def test_a_whole_input_needs_its_value(outcome, refusal):
    assert outcome("input uint[2] n; x q[n];", values={"n": 2}) == "001"
    assert "--set n=" in refusal(HEAD + "input int n;")
    assert "cannot hold 4" in refusal(HEAD + "input uint[2] n;", values={"n": 4})


@pytest.mark.parametrize(
    ("program", "note"),
    [
        ("bit[2] c; if (int[2](c) == 2) x q;", "an int[2] has a sign, so it is never 2"),
        ("float a = 1/2;", "1/2 is 0"),
        ("int n = 2; float a = 1/n;", "1/2 is 0"),
        ("int n = 2; rz(1/n) q;", "1/2 is 0"),
        ("pragma fast", "passed over"),
        ("output int n;", "only qubits and bits are outputs"),
    ],
)
def test_note(parse, program, note):
    (found,) = parse(HEAD + program).notes
    assert note in found


@pytest.mark.parametrize(
    ("tail", "cause"),
    [
        (
            MEASURED + "while (c[0]) { c[0] = measure q[0]; }",
            "while loop that depends on a measurement",
        ),
        (
            MEASURED + "while (true) { c[0] = measure q[0]; if (c[0]) break; }",
            "while loop that depends",
        ),
        (MEASURED + "x q[int(c)];", "depends on a measurement"),
        (MEASURED + "u(angle[2](c), 0, 0) q;", "an angle that was measured"),
        (MEASURED + "float a; if (c[0]) a = 1;", "a float that depends on a measurement"),
        ("extern f(int) -> bit; bit b = f(1);", "f is extern"),
        ("defcal x $0 { }", "'defcal'"),
        ("complex z;", "complex numbers"),
        ("rz(2im) q;", "complex numbers"),
        ("rz(1.0j) q;", "complex numbers"),
        ("duration d = 1ns; rz(d / 1ns) q;", "a duration"),
        ("#pragma braket noise bit_flip(0.1) q[0]", "a pragma that applies a noise"),
        ("rz(2^2) q;", "a power is written **"),
        ("input float a; pow(0.5) @ rz(a) q[0];", "not a whole number"),
        ("const int n = 1; n = 2;", "a constant cannot be assigned to"),
        ("for int i in [0:1] { } x q[i];", "i is not declared in this scope"),
        ("for int i in [0:0:1] { }", "step of a range"),
        ("h q[1:3];", "q[3] is out of range"),
        ("h q[2:1];", "slice of q is empty"),
        ("h q[1.5];", "a whole number is needed"),
        ("bit[2] a; bit[3] b; a = b;", "differ in size: 2 and 3"),
        ("def f(qubit[2] r) { } f(q);", "r must be 2 qubits"),
        ("def f(int n) { } f();", "f takes 1 argument, not 0"),
        ("def f() { return 1; } f();", "returns no value"),
        ("def f() { qubit r; }", "'qubit' cannot stand inside a subroutine"),
        ("int n; gate g a { rz(n) a; } g q;", "n is not declared in this scope"),
        ("gate g a { reset a; }", "'reset' cannot stand inside a gate"),
        ("h q[];", "expected a value"),
        (
            "def f() -> int { x q; return 1; } gate g a { p(f()) a; }",
            "cannot be called inside a gate",
        ),
        ("break;", "only inside a loop"),
        ("ctrl(2) @ x q[0], q[1];", "x acts on 3 qubits, not 2"),
        ("h q[0]; h q[1]; cx q[0], q[1]; cx q[1], q[1];", "the same qubit twice"),
        ("rz(1) q[0]; rz(1, 2) q[0];", "rz takes 1 angle, not 2"),
    ],
)
def test_a_refusal_names_the_cause(refusal, tail, cause):
    assert re.match(rf"line 2, column \d+: .*{re.escape(cause)}", refusal(HEAD + tail))


@pytest.mark.parametrize(
    ("tail", "limit"),
    [
        ("for int i in [0:10**30] { }", "2,000,000 gates"),
        (
            "const int n = 999; for i in [0:n] for j in [0:n] for k in [0:n] x q[0];",
            "2,000,000 gates",
        ),
        # Run, these would be refused for another cause at once.
        ("for i in [0:9999] for j in [0:i] x q[3];", "2,000,000 gates"),
        ("for i in [0:999] for j in [0:i] { for k in [j:i] x q[3]; }", "2,000,000 gates"),
        ("for n in [0:99] for i in [0:999] for j in [0:i/9] x q[3];", "2,000,000 gates"),
        ("for int i in [0:10**12] { if (i == 1) continue; }", "2,000,000 gates"),
        ("int n = 10**7; for int i in [0:n] x q[0];", "2,000,000 gates"),
        ("gate g a { h a; t a; } pow(10**9) @ g q[0];", "2,000,000 gates"),
        (
            "def f0() { x q; }"
            + "".join(f"def f{k + 1}() {{ f{k}(); f{k}(); }}" for k in range(40))
            + "f40();",
            "2,000,000 gates",
        ),
        (
            "gate g0(t) a { p(t) a; }"
            + "".join(f"gate g{k + 1}(t) a {{ g{k}(t/3) a; g{k}(t+1) a; }}" for k in range(40))
            + "g40(1) q;",
            "2,000,000 gates",
        ),
        ("def f() { f(); } f();", "100 levels"),
        ("while (true) { }", "100,000 rounds"),
        ("array[int, 10000, 10000] a;", "1,000,000 entries"),
        ("int[1000000000] n;", "8,192 bits"),
        ("int n = 1 << 1000000000;", "8,192 bits"),
        ("int n = 3; for int i in [0:99] n *= n;", "8,192 bits"),
    ],
    ids=lambda value: value[:24],
)
def test_limit(refusal, tail, limit):
    assert f"too large: the limit is {limit}" in refusal(HEAD + tail)


def test_the_generators_that_are_made_unchecked_pass_the_checks(parse):
    text = "rz(-pi/3) q; rx(-7.5) q; ctrl @ h q[0], q[2]; inv @ cu(1, 2, 3, 4) q[0], q[1];"
    for generator in parse(HEAD + text + MEASURED + "if (c == 1) y q;").diagram.generators:
        assert vars(replace(generator)) == {"tensor": None} | vars(generator)
