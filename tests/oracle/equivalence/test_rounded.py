"""Each kind of rounded pair that an unsound bound gets wrong, and the pairs just outside it."""

import io
import random
from pathlib import Path

import numpy as np
import pytest

from distances import document, random_gates
from zxgoi import Diagram, box, identity, z
from zxgoi_oracle import equiv, evaluate, load, read
from zxgoi_oracle.engine.limits import USUAL_LIMITS
from zxgoi_oracle.equivalence.methods.columns import columns
from zxgoi_oracle.equivalence.portfolio import decide
from zxgoi_oracle.equivalence.problem import Problem
from zxgoi_oracle.equivalence.result import equivalence_to_json
from zxgoi_oracle.equivalence.side import Side

FILES = Path(__file__).parent / "rounded"


def pair(name):
    return FILES / f"{name}.a.qasm", FILES / f"{name}.b.qasm"


def qasm(qubits, gates):
    return read(io.StringIO(f'OPENQASM 3; include "stdgates.inc"; qubit[{qubits}] q; {gates}'))


@pytest.mark.parametrize(
    ("name", "options", "distance"),
    [
        ("diffuser", {}, 2**0.5),
        ("herald3", {"up_to": "scalar", "ancillas": "0", "output": "1xx"}, 1),
        ("cap", {}, 0.095),
        ("bound", {"up_to": "exact"}, 0.002),
    ],
)
def test_a_real_difference_is_not_taken_for_rounding(name, options, distance):
    result = equiv(*pair(name), **{"up_to": "phase", **options})
    assert result.verdict == "different"
    assert result.distance.at_least <= distance * 1.001
    assert result.distance.at_most >= distance * 0.999
    assert result.witness.entry


@pytest.mark.parametrize(
    ("stray", "verdict"),
    [("", "equal"), ("rz(0.001) q[0];", "undecided"), ("rz(0.01) q[0];", "different")],
)
@pytest.mark.parametrize("qubits", [2, 16])
def test_one_wrong_place_does_not_hide_among_2000_rounded_angles(qubits, stray, verdict):
    source, sides = random.Random(0), ([], [])
    for k in range(2000):
        angle, wire = source.uniform(-3, 3), k % qubits
        after = f"h q[{wire}];" + f"cx q[{wire}], q[{(wire + 1) % qubits}];" * (k % 3 == 0)
        sides[0].append(f"rz({angle:.6f}) q[{wire}]; {after}")
        sides[1].append(f"rz({angle + 2e-7:.6f}) q[{wire}]; {after}" + stray * (k == 1000))
    a, b = (qasm(qubits, "\n".join(side)) for side in sides)
    result = equiv(a, b, up_to="phase")
    assert result.verdict == verdict
    if verdict == "undecided":
        advice = float(str(result).split("--tolerance ")[1].split()[0])
        assert equiv(a, b, up_to="phase", tolerance=advice).ok


@pytest.mark.parametrize("name", ["crz", "qaoa"])
def test_a_rounded_coefficient_gives_a_range(name):
    result = equiv(*pair(name), up_to="phase")
    assert (result.verdict, result.ranged) == ("equal", ("g",))
    assert "from -2π to 2π" in str(result)


@pytest.mark.parametrize("qubits", [2, 20])
def test_a_wrong_coefficient_gives_a_value(qubits):
    def circuit(coefficient):
        return qasm(qubits, f"input float[64] g; h q; crz({coefficient} * g) q[0], q[1];")

    assert equiv(circuit("1.660512"), circuit("1.6605122")).ok
    result = equiv(circuit("1.660512"), circuit("1.660612"))
    assert (result.verdict, list(result.witness.values)) == ("different", ["g"])


def test_a_lower_bound_within_the_rounding_is_no_difference():
    a, b = (qasm(2, f"h q; crz({angle}) q[0], q[1];") for angle in ("1.660512", "1.6605124"))
    problem = Problem((Side.of(a), Side.of(b)), "exact")
    verdict = decide(problem, USUAL_LIMITS, [columns])
    assert (verdict.word, verdict.distance.at_least > 1e-8) == ("undecided", True)


def test_qiskit_exports_of_a_weighted_rotation_equal_their_source():
    qiskit = pytest.importorskip("qiskit")
    source = random.Random(0)
    for _ in range(40):
        circuit = qiskit.QuantumCircuit(2)
        circuit.crz(source.uniform(-2, 2) * qiskit.circuit.Parameter("g"), 0, 1)
        texts = (qiskit.qasm3.dumps(c) for c in (circuit, circuit.decompose()))
        assert equiv(*map(io.StringIO, texts), up_to="phase").ok


def test_a_tolerance_applies_to_exact_files():
    assert equiv(*pair("small-angle"), up_to="phase").verdict == "different"
    assert equiv(*pair("small-angle"), up_to="phase", tolerance=0.001).verdict == "different"
    printed = equivalence_to_json(equiv(*pair("small-angle"), up_to="phase", tolerance=0.01))
    assert printed["ok"]
    assert 0.0015 < printed["distance"]["at_least"] <= printed["distance"]["at_most"] < 0.0016


def test_load_keeps_the_rounding():
    a, b = (
        f'OPENQASM 3; include "stdgates.inc"; qubit q; p({x}) q;' for x in ("0.196350", "pi/16")
    )
    assert equiv(load(io.StringIO(a)), load(io.StringIO(b))).ok


def test_exact_maps_with_long_numbers_are_told_apart_in_doubles():
    result = equiv(*pair("one-qubit"), up_to="phase")
    assert (result.verdict, result.exact) == ("different", True)
    entry = result.witness.entry
    true = evaluate(load(pair("one-qubit")[0]), floating=True)[entry.output, entry.input]
    assert complex(entry.a) == pytest.approx(complex(true))


@pytest.mark.parametrize("options", [{}, {"output": "0" + "x" * 29}, {"discard": "1,2"}])
def test_a_wide_circuit_with_radians_equals_its_reduced_graph(options):
    pyzx = pytest.importorskip("pyzx")
    gates = [
        gate for gate in random_gates(random.Random(0), 30, 500) if gate[0] in ("rz", "h", "cx")
    ]
    lines = (
        f"{name}{f'({angle:.17f})' * (name == 'rz')} {','.join(f'q[{k}]' for k in wires)};"
        for name, angle, wires in gates
    )
    text = 'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[30];\n' + "\n".join(lines)
    graph = pyzx.Circuit.from_qasm(text).to_graph()
    pyzx.full_reduce(graph)
    assert equiv(io.StringIO(text), graph, up_to="scalar", **options).ok


def test_a_map_that_is_0_for_all_its_angles_is_known_to_be():
    def zero(angle):
        return Diagram(["a"], ["b"], [z("a", "b", angle), z([], [], 1)])

    assert equiv(zero("0.3rad"), zero("0.4rad")).ok
    assert equiv(zero("0.3rad"), identity(), up_to="scalar").witness.kind == "zero"
    assert equiv(identity(), zero("0.3rad"), up_to="scalar").witness.kind == "zero"


def test_a_long_circuit_of_rounded_boxes_is_decided_both_ways():
    random_source = np.random.default_rng(0)
    shape = 200, 4, 4
    unitaries = np.linalg.qr(
        random_source.normal(size=shape) + 1j * random_source.normal(size=shape)
    )[0]

    def network(matrices):
        wires = [(f"a{k}", f"b{k}") for k in range(len(matrices) + 1)]
        return Diagram(wires[0], wires[-1], map(box, wires, wires[1:], matrices))

    product = np.linalg.multi_dot(unitaries[::-1])
    assert equiv(network(unitaries), network([product])).ok
    assert equiv(network(unitaries[1:]), network([product])).verdict == "different"


def test_the_limits_cover_reading(tmp_path):
    (tmp_path / "long.qasm").write_text("OPENQASM 3; qubit q;\n" + "U(1, 2, 3) q;\n" * 500_000)
    result = equiv(tmp_path / "long.qasm", document(1, []), seconds=0.01)
    assert (result.verdict, result.shapes) == ("undecided", ())
    assert "--seconds" in result.doubt
    assert equivalence_to_json(result)["verdict"] == "undecided"
