"""Angles that are not linear in their parameters."""

import math
from fractions import Fraction

import numpy as np
import pytest

from zxgoi import InvalidInput, Phase, parse_phase
from zxgoi_oracle import diagram_to_json, load, read
from zxgoi_oracle.formats.circuits.formulas import formula

HEAD = "OPENQASM 3; input float x; input float y; qubit q;"
VALUES = {"x": Phase.of(Fraction(1, 5)), "y": Phase.of(Fraction(2, 7))}


@pytest.fixture
def angle(parse):
    return lambda text: parse(f"{HEAD} p({text}) q;").diagram.generators[0].phase


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("(pi-x)*(pi-y)", "pi**2 - pi*x - y*pi + y*x"),
        ("sin(x+2*y)", "sin(y+x+y)"),
        ("1/(2*x)", "x**-1/2"),
        ("(x+sin(y))**2", "x*x + 2*sin(y)*x + sin(y)**2"),
    ],
)
def test_two_spellings_read_alike(angle, left, right):
    assert angle(left) == angle(right)


@pytest.mark.parametrize(
    "text",
    [
        "x*y", "pi*x", "x/pi", "x*x*y/pi", "1/x", "y/(x+1)**2", "x**y", "2**x", "x**0.3", "sqrt(x)",
        "(-x)**3", "sin(x*y - pi/3)*cos(x)", "exp(-x/2)/pi", "log(x)*x/pi", "(x*y)**(1/y)",
        "sin(1/(1-x))", "(2.0/3)**x", "sin(0.1234567*x)",
    ],
)  # fmt: skip
def test_a_formula_has_its_value_also_after_saving(parse, text):
    expected = eval(text, vars(math) | {k: math.pi * v.constant for k, v in VALUES.items()})
    program = f"{HEAD} p({text}) q;"
    saved = diagram_to_json(parse(program).diagram)
    assert read(saved).variables == {"x", "y"} & set(text.replace("exp", ""))
    half = diagram_to_json(load(saved, values={"x": VALUES["x"]}))
    for document in (
        parse(program, values=VALUES),
        read(saved, values=VALUES),
        read(half, values=VALUES),
    ):
        phase = document.diagram.generators[0].phase
        assert not phase.variables
        assert np.exp(1j * math.pi * phase.constant) == pytest.approx(np.exp(1j * expected))


def test_only_a_canonical_name_is_a_formula():
    assert formula("x*y").parameters == {"x", "y"}
    assert formula("sin(x)").at({"x": parse_phase("1")}) == Phase()
    for name in ("x", "v[0]", "y*x", "2*x", "f(x)", "a*", "(" * 300, "9**9**9**9", "x*\0"):
        assert formula(name) is None
    with pytest.raises(InvalidInput, match=r"\(1/x\) has no value there: division by zero"):
        formula("(1/x)").at({"x": Phase()})


def test_a_formula_cannot_grow_without_limit(refusal):
    gates = "".join(f"gate g{k + 1}(t) a {{ g{k}(sin(t)+cos(t)) a; }}" for k in range(60))
    assert "800 characters" in refusal(f"{HEAD} gate g0(t) a {{ p(t) a; }} {gates} g60(x) q;")


def test_qiskits_expressions(dense, angle):
    qiskit = pytest.importorskip("qiskit")
    x, y, odd = map(qiskit.circuit.Parameter, ("x", "y", "pi * 'z'"))
    v = qiskit.circuit.ParameterVector("v", 1)[0]

    def circuit(expression):
        built = qiskit.QuantumCircuit(1)
        built.p(expression, 0)
        return built

    feature = load(circuit(2 * (math.pi - x) * (math.pi - y)), snap_angles=True)
    assert feature.generators[0].phase == angle("2*(pi-x)*(pi-y)")
    for expression in (
        (x.sin() / 3 + 1 / v) ** 2 + (x - 4).abs() * y.sign(),
        2**odd - odd * (1 - x).conjugate(),
        x.arctan() - (y / 5).arccos() * odd.log() / (x - y.exp()),
    ):
        values = {p: Fraction(k + 1, 7) for k, p in enumerate(circuit(expression).parameters)}
        radians = float(expression.bind({p: math.pi * value for p, value in values.items()}))
        saved = diagram_to_json(load(circuit(expression)))
        diagram = load(saved, values={p.name: value for p, value in values.items()})
        assert dense(diagram)[1, 1] == pytest.approx(np.exp(1j * radians))
