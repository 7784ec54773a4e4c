"""Cancelling blocks, held against dense matrices that are multiplied out here."""

import itertools
import json
import math
import os
import random
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from zxgoi.numbers.amplitude import Amplitude
from zxgoi_oracle import equiv, evaluate, load, read, to_numpy
from zxgoi_oracle.engine.limits import Limits
from zxgoi_oracle.equivalence.api import posed
from zxgoi_oracle.equivalence.cancelling.arithmetic import Arithmetic
from zxgoi_oracle.equivalence.cancelling.bounds import bounds_of
from zxgoi_oracle.equivalence.cancelling.dilation import dilation_of
from zxgoi_oracle.equivalence.cancelling.miter import Miter, miters
from zxgoi_oracle.equivalence.cancelling.recovery import recovered
from zxgoi_oracle.equivalence.cancelling.remainder import remainder_of
from zxgoi_oracle.equivalence.cancelling.spread import Spread, tensor_product
from zxgoi_oracle.equivalence.cancelling.stages import stages
from zxgoi_oracle.equivalence.methods.blocks import blocks, circuits_of
from zxgoi_oracle.equivalence.portfolio import decide
from zxgoi_oracle.formats.circuits.gate_list import GateList, circuit_of
from zxgoi_oracle.formats.circuits.gates import GATES

ROUNDS = int(os.environ.get("ZXGOI_EXAMPLES", "60"))


def qasm(width, gates, bits=0):
    head = f"OPENQASM 3;\nqubit[{width}] q;\n" + f"bit[{bits}] c;\n" * bool(bits)
    lines = (
        gate if isinstance(gate, str) else f"{gate[0]} {','.join(f'q[{w}]' for w in gate[1:])};"
        for gate in gates
    )
    return (head + "\n".join(lines)).encode()


def unitary(word, width):
    result = np.eye(1 << width, dtype=complex).reshape((2,) * width + (-1,))
    for gate in word:
        k = len(gate.wires)
        matrix = np.reshape(Arithmetic().gate(gate.body, k, gate.inverted), (2,) * 2 * k)
        result = np.tensordot(matrix, result, (range(k, 2 * k), gate.wires))
        result = np.moveaxis(result, range(k), gate.wires)
    return result.reshape(1 << width, -1)


def dense(source, **settings):
    return to_numpy(evaluate(load(source), **settings))


def by_blocks(a, b, **settings):
    """What the method and its reductions find, without the other methods on the whole problem."""
    problem = posed([read(a), read(b)], settings)[0]
    return decide(problem, Limits(), [blocks])


def random_gates(rng, width, count, exact):
    def angle():
        return f"{rng.randrange(1, 16)}*pi/8" if exact else repr(rng.uniform(-3, 3))

    names = ["h", "s", "t", "x", "sx", "rz", "ry", "cx", "cx", "cz", "cp", "rzz", "swap", "ccx"]
    gates = []
    for name in rng.choices([n for n in names if GATES[n].qubits <= width], k=count):
        spelt = f"{name}({angle()})" if GATES[name].angles else name
        gates.append((spelt, *rng.sample(range(width), GATES[name].qubits)))
    return gates


def rewritten(rng, gates):
    """The same unitary, with gates spelt otherwise and diagonal neighbours exchanged."""
    result = []
    for name, *wires in gates:
        a, b = wires[0], wires[-1]
        spellings = {
            "s": [("t", a), ("t", a)],
            "cz": [("h", b), ("cx", a, b), ("h", b)],
            "cx": [("h", a), ("h", b), ("cx", b, a), ("h", a), ("h", b)],
            "swap": [("cx", a, b), ("cx", b, a), ("cx", a, b)],
            "rzz": [("cx", a, b), (name.replace("rzz", "rz"), b), ("cx", a, b)],
        }
        own = spellings.get(name.partition("(")[0]) if rng.random() < 0.6 else None
        result += own or [(name, *wires)]
    for k in range(len(result) - 1):
        if all(g[0].startswith(("cz", "cp", "rz", "t")) for g in result[k : k + 2]):
            result[k : k + 2] = result[k + 1], result[k]
    return result


def spoiled(rng, width, gates, exact):
    gates = list(gates)
    for _ in range(rng.choice([0, 1, 1, 2])):
        size = f"pi/2**{rng.choice([0, 3, 12, 50])}" if exact else 10 ** rng.uniform(-8, 0)
        name = rng.choice(["rz", "rx", "cp", "rxx", "gphase"][: 5 if width > 1 else 2])
        wires = rng.sample(range(width), GATES[name].qubits)
        gates.insert(
            rng.choice([len(gates), rng.randint(0, len(gates))]), (f"{name}({size})", *wires)
        )
    return gates


def least(function, low, high):
    for _ in range(70):
        left, right = low + (high - low) * 0.382, low + (high - low) * 0.618
        low, high = (low, right) if function(left) < function(right) else (left, high)
    return function(low)


def distance(a, b, up_to):
    """An upper bound that is reached; it is the distance itself if that is small."""

    def at(factor):
        return np.linalg.norm(a - factor * b, 2)

    if up_to == "exact":
        return at(1)
    turns = np.linspace(0, math.tau, 48)
    start = min(turns, key=lambda turn: at(np.exp(1j * turn)))
    starts = [start, start + math.pi][: 1 + (at(np.exp(1j * start)) > 1)]  # a swap has two
    chord = min(least(lambda turn: at(np.exp(1j * turn)), s - 0.2, s + 0.2) for s in starts)
    return chord if up_to == "phase" else math.sin(min(2 * math.asin(chord / 2), math.pi / 2))


WIDE = ["ctrl(2) @ p(0.3)", "ctrl(3) @ p(-0.3)", "ctrl(4) @ rx(4)", "ctrl(6) @ x", "ctrl(2) @ h"]
WIDE += ["negctrl @ ctrl @ ry(1)", "ctrl(2) @ swap", "ctrl @ rccx", "inv @ rccx", "pow(3) @ rzx(1)"]


@pytest.mark.parametrize("name", [*sorted(GATES.keys() - {"gphase", "global_phase"}), *WIDE])
def test_every_gate_is_written_out_as_its_own_matrix(name):
    *modifiers, base = name.split(" @ ")
    gate = GATES[base.partition("(")[0]]
    if name in GATES and gate.angles:
        name += f"({','.join(str(0.4 + k) for k in range(gate.angles))})"
    width = gate.qubits + sum(int(m[5]) if "ctrl(" in m else "ctrl" in m for m in modifiers)
    source = qasm(width, [(name, *reversed(range(width)))])
    word = dilation_of(circuit_of(read(source)), "A").word
    assert np.allclose(unitary(word, width), dense(source), atol=1e-12)


@pytest.mark.parametrize("seed", range(ROUNDS))
def test_both_bounds_hold_for_unitaries_and_ancillas(seed):
    rng = random.Random(seed)
    width, exact = rng.randint(1, 5), rng.random() < 0.4
    gates = random_gates(rng, rng.randint(1, width), rng.randint(0, 25), exact)
    a, b = qasm(width, gates), qasm(width, spoiled(rng, width, rewritten(rng, gates), exact))
    up_to = rng.choice(["exact", "phase", "scalar"])
    bits = "".join(rng.choice("xxx01") if seed % 2 else "x" for _ in range(width))
    tolerance = rng.choice([None, None, 0.01])
    verdict = by_blocks(a, b, up_to=up_to, input=bits, tolerance=tolerance)
    left, right = (dense(source, input=bits) for source in (a, b))
    truth = distance(left, right, up_to)
    assert verdict.distance.at_least <= truth + 1e-12
    if up_to != "scalar" or bits == "x" * width:
        assert truth <= verdict.distance.at_most + 1e-12
    if verdict.word == "equal":
        factor = complex(verdict.factor.numerator) / complex(verdict.factor.denominator)
        assert np.linalg.norm(left - factor * right, 2) <= (verdict.tolerance or 0) + 1e-12
    if exact and not tolerance and verdict.decided:
        assert verdict.word == equiv(a, b, up_to=up_to, input=bits, engine="sums").verdict


@pytest.mark.parametrize("seed", range(ROUNDS))
def test_the_bounds_of_every_stage_hold_with_many_small_faults_and_a_layout(seed):
    rng = random.Random(seed)
    width, size = rng.randint(2, 6), 10 ** rng.uniform(-10, -0.5)
    gates = random_gates(rng, rng.randint(max(width - 2, 1), width), rng.randint(0, 30), False)
    other = rewritten(rng, gates)
    for name in rng.choices(["p", "rx", "cp", "crx", "rzz", "gphase"], k=rng.randint(1, 6)):
        fault = f"{name}({rng.gauss(0, size)})", *rng.sample(range(width), GATES[name].qubits)
        other.insert(rng.choice([0, rng.randint(0, len(other))]), fault)
    order = rng.sample(range(width), width)
    other = [(name, *(order[wire] for wire in wires)) for name, *wires in other]
    other += [("swap", *order[-2:])] * (rng.random() < 0.2)
    bits = "".join("0" if k >= width - seed % 3 else rng.choice("xxxxx1") for k in range(width))
    settings = {"permute_inputs": order, "permute_outputs": order, "input": bits}
    problem = posed([read(qasm(width, gates)), read(qasm(width, other))], settings)[0]
    maps = [to_numpy(evaluate(d, input=bits), input_fixed=bits) for d in problem.diagrams]
    truths = {up_to: distance(*maps, up_to) for up_to in ("exact", "phase", "scalar")}
    for miter in miters(circuits_of(problem).pair):
        for stage, (up_to, truth) in itertools.product(stages(miter, 0.3), truths.items()):
            for effort in (0, 40_000, math.inf):  # nothing, mostly states, and matrices
                bounds = bounds_of(stage, up_to, False, effort, math.inf)
                assert bounds.at_least <= truth + 1e-13
                assert truth <= bounds.at_most + 1e-13 or (up_to == "scalar" and bits.strip("x"))


def test_what_is_left_has_the_spectrum_of_the_word_however_its_wires_are_permuted():
    rng = random.Random(0)
    for _ in range(300):
        names = rng.choices(["swap", "swap", "cp(1)", "crz(2)", "cx", "x"], k=rng.randint(3, 8))
        gates = [(name, *rng.sample(range(4), 1 if name == "x" else 2)) for name in names]
        word = dilation_of(circuit_of(read(qasm(4, gates))), "B").word
        left = remainder_of(next(stages(Miter(word, 4), 1e-9)), exact=False)
        turn = np.exp(1j * math.pi * float(left.phase.constant))
        matrices = unitary(word, 4), turn * unitary(left.word, 4)
        for power in (1, 2, 3):
            traces = [np.linalg.matrix_power(matrix, power).trace() for matrix in matrices]
            assert traces[0] == pytest.approx(traces[1], abs=1e-9)


def test_an_error_that_is_larger_than_the_arc_counts_against_the_phase():
    assert Spread(0.1).widened(0.1).distances("exact", False)[0] == 0
    parts = [Spread(0.1, 0.2, 0.2), Spread().widened(0.3)]
    assert tensor_product(parts).distances("exact", False)[0] == 0


def channel_distances(a, b, width):
    """Bounds on the diamond distance, from the difference of the Choi matrices."""
    difference = a - b
    size = math.isqrt(len(difference))
    choi = difference.reshape(size, size, 1 << width, -1).transpose(0, 2, 1, 3)
    values, vectors = np.linalg.eigh(choi.reshape(size << width, -1))
    modulus = ((vectors * abs(values)) @ vectors.conj().T).reshape(size, 1 << width, size, -1)
    return abs(values).sum() / (1 << width), np.linalg.norm(modulus.trace(axis1=0, axis2=2), 2)


@pytest.mark.parametrize("seed", range(ROUNDS))
def test_both_bounds_hold_with_measurements_resets_and_discards(seed):
    rng = random.Random(seed)
    width, exact = rng.randint(2, 3), rng.random() < 0.4
    first, second = (random_gates(rng, rng.randint(2, width), 6, exact) for _ in range(2))
    middle = rng.choice([[], [], ["reset q[0];"], ["c[0] = measure q[0];", "if (!c[0]) h q[1];"]])
    end = [f"c[1] = measure q[{w}];" for w in rng.sample(range(width), rng.randint(1, 2))]
    other = [*rewritten(rng, first), *middle, *spoiled(rng, width, rewritten(rng, second), exact)]
    a, b = (qasm(width, gates + end, 2) for gates in ([*first, *middle, *second], other))
    settings = rng.choice([{}, {"measured": True}, {"discard": [0]}])
    settings["ancillas"] = rng.choice([[], [width - 1]])
    settings["tolerance"] = None if exact else rng.choice([None, 1e-6, 0.3])
    problem = posed([read(a), read(b)], settings)[0]
    verdict = by_blocks(a, b, **settings)
    maps = [
        to_numpy(evaluate(d, input=problem.input, mixed=True), input_fixed=problem.input)
        for d in problem.diagrams
    ]
    low, high = channel_distances(*maps, width - len(settings["ancillas"]))
    assert verdict.distance.at_least <= high + 1e-12
    assert low <= verdict.distance.at_most + 1e-12
    assert verdict.word != "equal" or low <= (verdict.tolerance or 1e-12)
    if exact and verdict.decided:
        assert verdict.word == equiv(a, b, engine="sums", **settings).verdict


@pytest.mark.parametrize("exact", [True, False])
def test_wide_circuits_are_decided_without_their_diagrams(exact, monkeypatch):
    rng = random.Random(1)
    gates = random_gates(rng, 40, 1500, exact)
    other = [*rewritten(rng, gates), "gphase(3*pi/8);"]
    monkeypatch.delattr(GateList, "build")
    result = equiv(qasm(40, gates), qasm(40, other), up_to="phase")
    assert (result.verdict, result.exact, result.methods) == ("equal", exact, ("blocks",))
    expected = Amplitude.exp_i_pi(Fraction(-3, 8))
    assert abs(complex(result.factor.numerator - expected)) < 1e-9
    assert not exact or result.factor.numerator == expected
    assert by_blocks(qasm(40, gates), qasm(40, other)).word == "different"
    other.insert(700, ("rx(pi/128)", 7))
    distance = by_blocks(qasm(40, gates), qasm(40, other), up_to="phase").distance
    assert distance.at_least == pytest.approx(2 * math.sin(math.pi / 512), rel=1e-6)


@pytest.mark.parametrize("fault", ["rz(pi/2**60) q[1];", "cp(pi/2**60) q[0],q[2];"])
def test_exact_numbers_refuse_what_floats_cannot_see(fault):
    gates = [("h", 0), ("cx", 0, 1), ("cz", 1, 2), ("cz", 0, 2), ("h", 1), ("h", 2)]
    a, b = qasm(3, gates), qasm(3, [*gates[:3], fault, *gates[3:]])
    assert by_blocks(a, b, up_to="phase").word != "equal"
    assert equiv(a, b, up_to="phase").verdict == "different"


@pytest.mark.parametrize("width", [1, 2, 20])
@pytest.mark.parametrize("place", [0, 1000])
def test_a_small_rotation_does_not_pass_for_the_rounding_of_many(width, place):
    rng = random.Random(width)
    angles = [
        (rng.choice(["rz", "rx"]), rng.uniform(0.1, 1), rng.randrange(width)) for _ in range(2000)
    ]

    def circuit(digits, more=()):
        gates = [[(f"{name}({angle:.{digits}f})", w)] for name, angle, w in angles]
        for k in range(0, 2000 * (width > 1), 3):
            gates[k].append(("cx", k % width, (k + 1) % width))
        gates.insert(place, more)
        return qasm(width, [gate for group in gates for gate in group])

    assert by_blocks(circuit(15), circuit(6), up_to="phase").word == "equal"
    assert by_blocks(circuit(15), circuit(6, [("rz(0.001)", 0)]), up_to="phase").word != "equal"


def test_a_difference_that_only_an_ancilla_in_1_would_see_is_none():
    gates = random_gates(random.Random(2), 15, 100, exact=False)
    a, b = qasm(16, gates), qasm(16, [*gates[:50], ("cx", 15, 3), *gates[50:]])
    assert by_blocks(a, b, ancillas=[15]).word == "equal"
    assert by_blocks(a, b).word == "different"


@pytest.mark.parametrize("exact", [True, False])
def test_diagonal_gates_before_measurements_are_hidden(exact):
    gates = random_gates(random.Random(3), 30, 300, exact)
    hidden = [gate for w in range(29) for gate in (("cz", w, w + 1), ("t", w))]
    a, b = (qasm(30, [*gates, *more, "c = measure q;"], 30) for more in (hidden, []))
    assert by_blocks(a, b, measured=True).methods == ("blocks",)
    assert by_blocks(a, b).word == "equal"
    flipped = qasm(30, [*gates, ("x", 4), "c = measure q;"], 30)
    assert by_blocks(a, flipped, measured=True).word != "equal"


@pytest.mark.parametrize("exact", [True, False])
def test_the_other_methods_get_what_is_left(exact):
    gates = random_gates(random.Random(4), 30, 600, exact)
    up, down = [("cx", w, w + 1) for w in range(11)], [("cx", w, 11) for w in range(11)]
    a, b = (
        qasm(30, [*gates[:300], *ladder, ("t", 11), *ladder[::-1], *gates[300:]])
        for ladder in (up, down)
    )
    verdict = by_blocks(a, b)
    assert verdict.word == "equal"
    assert len(verdict.methods) > 1
    assert by_blocks(a, b.replace(b"\nt q[11];", b"\ntdg q[11];")).word == "different"


def test_both_ends_cancel_around_a_place_that_does_not_though_the_wires_are_measured():
    gates = random_gates(random.Random(6), 30, 600, exact=False)
    up, down = [("cx", 0, 1), ("cx", 1, 2)], [("cx", 0, 2), ("cx", 1, 2)]
    a, b = (
        qasm(30, [*gates[:99], *own, ("t", 2), *own[::-1], *gates[99:], "c = measure q;"], 30)
        for own in (up, down)
    )
    verdict = by_blocks(a, b, measured=True)
    assert (verdict.word, verdict.methods) == ("equal", ("blocks",))


def test_a_dense_state_shows_a_difference_that_does_not_cancel():
    rng = random.Random(5)
    a, b = (qasm(14, random_gates(rng, 14, 120, exact=False)) for _ in range(2))
    verdict = by_blocks(a, b, up_to="phase")
    assert (verdict.word, verdict.methods) == ("different", ("blocks", "dense_state"))


@pytest.mark.parametrize("seed", range(12))
def test_gates_are_recovered_from_a_graph(seed):
    pyzx, rng = pytest.importorskip("pyzx"), random.Random(seed)
    gates = random_gates(rng, 4, 20, exact=seed % 2)
    graph = pyzx.generate.cliffordT(4, 30, seed=seed)
    if seed % 3 == 0:
        pyzx.simplify.to_gh(graph)
        pyzx.simplify.spider_simp(graph)
    for diagram in (load(graph), replace(load(qasm(4, gates)))):
        found = recovered(diagram, "A", 0.0)
        rows = unitary(found.word, 4).reshape(2, 2, 2, 2, -1).transpose(*found.outputs, 4)
        assert np.allclose(complex(found.scalar) * rows.reshape(16, -1), dense(diagram))


@pytest.mark.skipif("ZXGOI_CORPUS" not in os.environ, reason="needs ZXGOI_CORPUS")
def test_compiled_circuits():
    root = Path(os.environ["ZXGOI_CORPUS"]) / "compiled"
    for name, pair in json.loads((root / "pairs.json").read_text()).items():
        if (pair["qubits"] > 8 and "fault" not in pair) or pair.get("measured"):
            continue
        settings = {"permute_inputs": pair["initial"], "permute_outputs": pair["final"]}
        settings |= {"ancillas": range(pair["qubits"], len(pair["final"])), "up_to": "phase"}
        for folder, truth in (("compiled", "equal"), ("faulty", "different")):
            if (path := root / folder / f"{name}.qasm").exists():
                assert by_blocks(root / "source" / path.name, path, **settings).word == truth
