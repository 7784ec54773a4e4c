"""Pairs whose maps cannot be listed."""

import io
import random
from dataclasses import replace
from fractions import Fraction

import pytest
from click.testing import CliRunner

from circuits import Circuit, built, random_gates, scrambled
from zxgoi import Amplitude
from zxgoi_oracle import equiv, evaluate, load, read, replay
from zxgoi_oracle.cli.equiv import command
from zxgoi_oracle.equivalence.result import equivalence_to_json


def qasm(qubits, *gates, parameters=0):
    inputs = "".join(f"input float[64] t{k};" for k in range(parameters))
    head = f'OPENQASM 3; include "stdgates.inc"; {inputs} qubit[{qubits}] q;'
    return read(io.StringIO(head + "\n".join(gates)))


def shown_different(a, b, **options):
    """The entries of the witness are those that `eval` gives."""
    verdict = equiv(a, b, **options)
    assert verdict.verdict == "different", verdict
    for entry in filter(None, (verdict.witness.entry, verdict.witness.pivot)):
        for side, said in ((a, entry.a), (b, entry.b)):
            diagram = getattr(side, "diagram", side).substitute(verdict.witness.values)
            at = evaluate(diagram, input=entry.input, output=entry.output)
            true = at[entry.output, entry.input]
            assert true == said or complex(true) == pytest.approx(complex(said), rel=1e-6)
    return verdict


def test_idle_qubits_cost_nothing():
    a, b = qasm(40, "cx q[0], q[1];"), qasm(40, "h q[1]; cz q[0], q[1]; h q[1];")
    assert equiv(a, b).ok


def test_separate_hadamards():
    a = qasm(16, "h q;")
    assert equiv(a, qasm(16, "s q; sx q; s q;"), up_to="phase").factor.numerator == 1
    shown_different(a, qasm(16, "t q[3]; h q;"), up_to="phase")


@pytest.mark.parametrize("qubits", [12, 30])
def test_the_fourier_transform(qubits):
    def fourier(gate):
        return [
            gate(f"pi/{1 << j - k}", f"q[{j}]", f"q[{k}]") if j > k else f"h q[{k}];"
            for k in range(qubits)
            for j in range(k, qubits)
        ]

    a = qasm(qubits, *fourier(lambda t, c, x: f"cp({t}) {c}, {x};"))
    spelt = "p({0}/2) {1}; cx {1}, {2}; p(-{0}/2) {2}; cx {1}, {2}; p({0}/2) {2};"
    gates = fourier(spelt.format)
    assert equiv(a, qasm(qubits, *gates)).ok
    shown_different(a, qasm(qubits, *gates[: qubits - 1], *gates[qubits:]), up_to="phase")


def test_an_ansatz_for_all_values():
    def layers(ry):
        turns = [ry(f"t{k}", f"q[{k % 3}]") + f"rz(t{k + 6}) q[{k % 3}];" for k in range(6)]
        return qasm(3, *turns[:3], "cx q[1], q[2]; cx q[0], q[1];", *turns[3:], parameters=12)

    a = layers("ry({}) {};".format)
    verdict = equiv(a, layers("sx {1}; rz(pi+{0}) {1}; sx {1}; z {1};".format), up_to="phase")
    assert (verdict.ok, len(verdict.variables)) == (True, 12)
    shown_different(a, layers("ry(-{}) {};".format), up_to="phase")


def test_long_formulas_are_tried_at_values_before_they_are_multiplied():
    def layers(first):
        turns = [f"r{'yz'[k // 2 % 2]}(t{k or first}) q[{k % 2}];" for k in range(8)]
        return qasm(2, *turns[:4], "cx q[0], q[1];", *turns[4:], parameters=8)

    assert shown_different(layers(0), layers(1), up_to="phase").witness.values


def test_a_clifford_circuit_of_any_width():
    gates = list(random_gates(100, 2000, 0, ["1/2"]))
    a = built(100, gates)
    b = replace(scrambled(a), scalar=a.scalar * Amplitude.exp_i_pi(Fraction(1, 4)))
    assert str(equiv(b, a, up_to="phase").factor) == "e^(iπ/4)"
    shown_different(a, built(100, gates[:999] + gates[1000:]), up_to="scalar")


@pytest.mark.parametrize("floating", [False, True])
def test_one_wrong_entry_among_2_to_the_120_is_found(floating):
    a, b = Circuit(60).controlled(range(60), "1/1024").diagram, Circuit(60).diagram
    assert shown_different(a, b, floating=floating).witness.entry.input == "1" * 60


def test_a_rounded_verdict_has_its_bound():
    def turned(error):
        source = random.Random(0)
        gates = list(random_gates(40, 300, 1))
        angles = (f"~{source.random() + error:.15f}" for _ in gates)
        return built(40, [(*g[:2], next(angles)) if g[0] == "z" else g for g in gates])

    verdict = equiv(turned(0), turned(1e-13), up_to="phase")
    document = equivalence_to_json(verdict)
    assert document["bound"] == {"norm": "operator", "error": document["distance"]["at_most"]}
    assert verdict.ok
    assert 1e-12 < verdict.distance.at_most < 1e-9
    assert "The distance is at least 0 and at most" in str(verdict)


def test_a_deep_narrow_circuit_is_listed_where_the_sums_are_hopeless():
    gates = list(random_gates(11, 2500, 0))
    shown_different(built(11, gates), built(11, gates[:1200] + gates[1201:]), up_to="phase")


@pytest.mark.parametrize("seed", range(4))
def test_a_wide_circuit_transpiled_onto_a_wider_line(seed):
    qiskit = pytest.importorskip("qiskit")
    source, circuit = random.Random(seed), qiskit.QuantumCircuit(14)
    for _ in range(25):
        first = source.randrange(12)
        circuit.ry(source.uniform(0, 6), first)
        circuit.cx(first, first + source.choice([1, 2]))
    changed = circuit.copy()
    changed.rx(0.01, seed)
    line = qiskit.transpiler.CouplingMap.from_line(17)
    same, other = qiskit.transpile(
        [circuit, changed],
        coupling_map=line,
        basis_gates=["rz", "sx", "x", "cx"],
        optimization_level=seed,
        seed_transpiler=seed,
        num_processes=1,
    )
    verdict = equiv(circuit, same, up_to="phase")
    assert verdict.ok
    assert "The layout of B is followed" in str(verdict)
    assert equiv(circuit, other, up_to="phase").verdict == "different"


@pytest.mark.parametrize(
    ("limit", "advice"), [({"seconds": 1e-9}, "--seconds"), ({"memory": 1 << 12}, "--memory")]
)
def test_a_limit_leaves_it_undecided_and_names_options_that_exist(limit, advice):
    a, b = (built(30, random_gates(30, 600, seed)) for seed in (0, 1))
    doubt = equiv(a, b, **limit).doubt
    named = {part.strip(",;.") for part in doubt.split() if part.startswith("--")}
    assert advice in named
    assert named <= set(CliRunner().invoke(command, ["--help"]).output.split())


def test_the_published_pairs(corpus, tmp_path):
    pairs = [path for path in sorted((corpus / "pairs").iterdir()) if ".before." not in path.name]
    assert len(pairs) >= 16
    for path in pairs:
        a, b = read(path.with_name(path.name.split(".")[0] + ".before.qasm")), read(path)
        verdict = equiv(a, b, up_to="phase", certificate=tmp_path / "why.json")
        assert verdict.verdict == ("different" if path.name == "qcla_mod_7.nam.qasm" else "equal")
        if path.stat().st_size < 30_000:
            result = replay(tmp_path / "why.json")
            assert (result.ok, result.recomputed) == (True, ()), path.name


def test_a_published_optimisation_is_wrong(corpus):
    a, b = (load(corpus / "pairs" / f"qcla_mod_7.{side}.qasm") for side in ("before", "nam"))
    entry = shown_different(a, b, up_to="scalar").witness.entry
    assert entry.a != entry.b
