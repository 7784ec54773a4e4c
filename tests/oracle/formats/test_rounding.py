"""Long decimals are rounded numbers, and `rounding` bounds what they leave open."""

import math
import random
import subprocess
import sys
import threading
from fractions import Fraction

import pytest

from zxgoi import Phase, parse_phase
from zxgoi_oracle import diagram_to_json, evaluate, read
from zxgoi_oracle.formats.circuits.gates import GATES
from zxgoi_oracle.formats.circuits.radians import PI, Real, double
from zxgoi_oracle.formats.common.context import Context

HEAD = 'OPENQASM 2.0; include "qelib1.inc"; qreg q[2];\n'
TIKZ = r"""\begin{tikzpicture} \node (0) at (0, 0) {}; \node (2) at (2, 0) {};
\node [style=Z] (1) at (1, 0) {$%s\pi$}; \draw (0) to (1) to (2); \end{tikzpicture}"""


@pytest.fixture(params=["qasm", "pyzx", "older", "tikz"])
def multiple(request, parse, on_a_wire):
    """A document with one spider, whose phase is this decimal times π."""

    def document(text, **options):
        content = {
            "qasm": f"{HEAD}p({text}*pi) q[0];",
            "pyzx": on_a_wire({"phase": text}),
            "older": {"node_vertices": {"v": {"data": {"type": "Z", "value": text}}}},
            "tikz": TIKZ % text,
        }
        return parse(content[request.param], **options)

    return document


def phase(document):
    return document.diagram.generators[0].phase


@pytest.mark.parametrize("text", ["0.1", "0.60041", "0.0001220703125", "0.2500000000", "1e-9"])
def test_short_decimals_and_binary_fractions_are_exact(multiple, text):
    document = multiple(text)
    assert (phase(document), document.rounding) == (Phase.of(Fraction(text)), 0)


@pytest.mark.parametrize("digits", [6, 10, 16])
def test_the_bound_follows_the_digits(multiple, digits):
    document = multiple("0." + "3" * digits)
    assert not phase(document).exact
    off = math.pi * abs(phase(document).constant - Fraction(1, 3))
    assert off <= document.rounding < 2 * 10.0**-digits + 1e-14


def test_the_options(multiple):
    third = "0.3333333333"
    for options, expected in (("exact_decimals", Fraction(third)), ("snap_angles", Fraction(1, 3))):
        document = multiple(third, **{options: True})
        assert (phase(document), document.rounding) == (Phase.of(expected), 0)
    assert phase(multiple("0.49951171874999994", snap_angles=True)) == parse_phase("1023/2048")
    for text in ("0.333333", "0.1343642441", "0.3333333343"):
        assert not phase(multiple(text, snap_angles=True)).exact


def test_our_own_files_are_exact(parse):
    content = diagram_to_json(parse(HEAD + "t q[0];").diagram)
    content["generators"][0]["phase"] = "0.3333333333333333"
    assert phase(read(content)) == Phase.of(Fraction("0.3333333333333333"))


def test_short_radians_add_only_a_doubles_error(parse):
    assert 0 < parse(HEAD + "rz(0.3) q; rx(1.056e+00) q;").rounding < 1e-13
    assert 0 < parse(HEAD + "rz(0.785398) q;", exact_decimals=True).rounding < 1e-13


@pytest.mark.parametrize(
    ("text", "half_unit"),
    [
        ("0.196350", 5e-7), ("0.500000", 5e-7), ("0.000012", 5e-7), ("1.056000e+00", 5e-7),
        ("3.14159", 5e-6), ("1.234567e+02", 5e-5), ("0.1000000000", 5e-11),
    ],
)  # fmt: skip
def test_every_printed_digit_counts(parse, text, half_unit):
    assert parse(f"{HEAD}rz({text}) q[0];").rounding == pytest.approx(half_unit, rel=1e-3)


def test_trailing_zeros_count_in_a_multiple_of_pi(multiple):
    assert multiple("0.062830").rounding == pytest.approx(math.pi * 5e-7)


WITH_INPUTS = "OPENQASM 3; input float a; input float b; qubit[2] q;"


@pytest.mark.parametrize(
    ("program", "slopes"),
    [
        ("rz(2*a + 0.123457) q[0]; rx(0.25*b) q[0];", {}),
        ("rz(0.123457*a + b) q;", {"a": 1e-6}),
        ("gate g(t) r { p(t) r; p(3*t) r; } inv @ g(0.123457*a) q[0];", {"a": 2e-6}),
        ("pow(3) @ rz(0.123457*a - 0.1234567*b) q[0];", {"a": 1.5e-6, "b": 1.5e-7}),
        ("pow(b) @ p(0.123457) q[0];", {"b": 5e-7}),
        ("p(0.123457*a*b) q[0]; p(0.123457*sin(a)) q[1];", {"a*b": 5e-7, "sin(a)": 5e-7}),
        ("p(0.123457*pi*a) q[0];", {"a": math.pi * 5e-7}),
    ],
)
def test_the_rounding_of_coefficients_is_given_for_each_variable(parse, program, slopes):
    assert parse(WITH_INPUTS + program).coefficient_rounding == pytest.approx(slopes, rel=1e-6)


def test_the_rounding_of_a_coefficient_bounds_it_also_if_it_is_moved(parse, on_a_wire):
    source = random.Random(0)
    for _ in range(100):
        meant = Fraction(1, 3) + Fraction(source.uniform(-2e-10, 2e-10))
        shown = f"{float(meant):.10f}*a"
        for content in (f"{WITH_INPUTS} p({shown}) q[0];", on_a_wire({"phase": shown})):
            document = parse(content)
            ((_, coefficient),) = phase(document).terms
            slope = document.coefficient_rounding["a"]
            assert abs(coefficient - meant) <= slope < 1.1e-10
            assert document.rounding >= 2 * math.pi * slope


def test_a_root_that_jumps_within_the_rounding_gets_a_note(parse):
    def root(angle, **options):
        return parse(f"OPENQASM 3; qubit q; pow(0.5) @ p({angle}) q;", **options)

    above, below = root("3.1415926536"), root("3.1415926535")
    assert "jumps" in above.notes[0]
    assert float(phase(above).constant) == pytest.approx(-0.5)
    assert above.rounding >= 2
    assert below.rounding < 1e-9
    assert "jumps" in root("3.14159").notes[0]
    for document in (root("3.1415926536", snap_angles=True), root("-3.141592653589793")):
        assert (float(phase(document).constant), document.notes) == (pytest.approx(0.5), ())


def test_each_use_counts_through_definitions(parse):
    one = parse(HEAD + "p(0.1234567) q[0];").rounding
    program = "gate g(t) a { p(t) a; p(3*t) a; } g(0.1234567) q; g(0.1234567) q[0];"
    assert parse(HEAD + program).rounding == pytest.approx(12 * one)


@pytest.mark.parametrize(
    "shape", ["{0}", "pi*{0}-{1}", "{0}*{1}*7", "{0}/{1}", "sin(9*{0})", "{0}^{1}", "1/({0}+pi)"]
)
def test_the_bound_holds_and_is_tight_through_arithmetic(parse, shape):
    source, ratios = random.Random(shape), []
    for _ in range(30):
        meant = source.uniform(0.5, 1), source.uniform(0.5, 1)
        printed = parse(f"{HEAD}p({shape.format(*(f'{x:.9f}' for x in meant))}) q[0];")
        right = parse(f"{HEAD}p({shape.format(*meant)}) q[0];")
        ratios.append(math.pi * abs((phase(printed) - phase(right)).constant) / printed.rounding)
    assert 0.5 < max(ratios) <= 1


def test_few_digits_do_not_excuse_much_in_silence(parse):
    assert "only to 0.05 rad" in parse(HEAD + "p(0.1234567*1e6) q[0];").notes[0]
    assert not parse(HEAD + "p(0.123457) q;" * 100).notes
    assert "only to 0.002 rad" in parse(HEAD + "p(0.123457) q;" * 2000).notes[0]


def test_a_rounded_coefficient_is_the_same_function(parse, on_a_wire):
    third = parse_phase("a/3").terms
    assert phase(parse("OPENQASM 3; input float a; qubit q; p(0.3333333333*a) q;")).terms == third
    assert phase(parse(on_a_wire({"phase": "0.3333333333333333*a"}))).terms == third


def test_a_tilde_stands_for_the_angles_that_round_to_it(parse, on_a_wire):
    source = random.Random(0)
    for meant in (Fraction(source.random()) for _ in range(200)):
        shown = meant.limit_denominator(256)
        bound = parse(on_a_wire({"phase": f"~{shown}"})).rounding
        assert math.pi * abs(meant - shown) <= bound <= math.pi / 500


def test_doubles_of_pyzx_can_be_snapped(parse, on_a_wire):
    assert not phase(parse(on_a_wire({"phase": 1 / 3}))).exact
    assert phase(parse(on_a_wire({"phase": 1 / 3}), snap_angles=True)) == parse_phase("1/3")


@pytest.mark.parametrize("command", ["eval", "audit"])
def test_slow_exact_arithmetic_names_the_way_out(tmp_path, command):
    source, path = random.Random(0), tmp_path / "slow.qasm"
    gates = (f"h q; rz({source.random():.10f}*pi) q[0]; cx q[0], q[1];" for _ in range(60))
    path.write_text(HEAD + "".join(gates))
    arguments = [sys.executable, "-m", "zxgoi_oracle", command, path, "--input", "00"]
    with subprocess.Popen([*arguments, "--exact-decimals"], stderr=subprocess.PIPE) as run:
        stop = threading.Timer(60, run.kill)  # the run itself would never end
        stop.start()
        named = any(b"--float" in line for line in run.stderr)
        stop.cancel()
        run.kill()
    assert named


def test_every_circuit_of_the_corpus_keeps_the_norm_with_the_default_options(corpus):
    for path in sorted(corpus.glob("circuits/*")):
        if path.stem != "vqe_uccsd_n4":  # it measures registers that it does not declare
            diagram = read(path).diagram
            result = evaluate(diagram, input="1" * len(diagram.inputs))
            entries = [(out.split("|"), complex(v)) for (out, _), v in result.entries.items()]
            norm = sum(v * (out[0] == out[1]) if out[1:] else abs(v) ** 2 for out, v in entries)
            assert norm == pytest.approx(1), path.name


@pytest.mark.parametrize("name", [name for name, gate in GATES.items() if gate.angles])
def test_rounded_angles_give_the_operations_that_fractions_give(name):
    source, gate = random.Random(name), GATES[name]
    for _ in range(20):
        exact = [PI * Real.of(Fraction(source.randint(-9, 9), 4)) for _ in range(gate.angles)]
        angles = [source.choice([double(source.uniform(-40, 40)), angle]) for angle in exact]
        body = gate.body(angles, Context({}))
        expected = gate.operations([angle.phase() for angle in angles])
        for found, op in zip(body.operations, expected, strict=True):
            assert (found._replace(angle=op.angle), found.angle.exact) == (op, op.angle.exact)
            off = math.remainder((found.angle - op.angle).constant, 2)
            assert math.pi * abs(off) <= body.rounding
