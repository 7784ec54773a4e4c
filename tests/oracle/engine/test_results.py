"""The engine's maps against the matrix semantics, and on diagrams too large for that."""

import random
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, strategies as st

from circuits import Circuit, built, random_gates, scrambled
from zxgoi import (
    Amplitude,
    Diagram,
    InvalidInput,
    LimitReached,
    Machine,
    Phase,
    Run,
    State,
    Tensor,
    box,
    down,
    h,
    identity,
    single,
    x,
    z,
)
from zxgoi_checks import matrix
from zxgoi_checks.compare import TOLERANCE, first_difference
from zxgoi_checks.strategies import admissible_states, diagrams
from zxgoi_oracle import evaluate, to_numpy
from zxgoi_oracle.engine.dispatch import normal_form
from zxgoi_oracle.engine.rings import Integers

QUARTERS = st.integers(0, 7).map(lambda k: Phase.of(Fraction(k, 4)))
ONE = Amplitude.of(1)


def bits(data, wires):
    return data.draw(st.none() | st.text("01", min_size=len(wires), max_size=len(wires)))


def same(left, right):
    """Entry by entry and in order, without the engine's own comparison."""
    return list(left.entries.items()) == list(right.entries.items())


def peak_terms(diagram, **options):
    sizes = [1]
    evaluate(diagram, on_progress=lambda done, total, terms: sizes.append(terms), **options)
    return max(sizes)


@pytest.mark.parametrize("angles", [None, QUARTERS], ids=["any angle", "quarters"])
@given(data=st.data())
def test_pure_maps(angles, data):
    diagram = data.draw(
        diagrams(max_generators=8, connected=False, boxes=True, scalars=True, angles=angles)
    )
    fixed = {"input": bits(data, diagram.inputs), "output": bits(data, diagram.outputs)}
    assert same(evaluate(diagram, **fixed), matrix(diagram, **fixed))


@given(diagrams(max_generators=4, max_wires=3, grounds=True, boxes=True, scalars=True), st.data())
def test_mixed_maps(diagram, data):
    options = {"input": bits(data, diagram.inputs), "mixed": True}
    result = evaluate(diagram, **options)
    assert result.mixed
    assert same(result, matrix(diagram, **options))


@given(diagrams(max_generators=7, connected=False, boxes=True, scalars=True, angles=QUARTERS))
def test_floating_point(diagram):
    result, expected = evaluate(diagram, floating=True), matrix(diagram)
    assert not result.exact
    assert not any(value.exact for value in result.entries.values())
    if expected.entries:
        assert first_difference(expected.entries, result.entries, TOLERANCE) is None


@pytest.mark.parametrize("legs", [1, 2, 3])
def test_a_rounded_angle_of_minus_pi_is_a_parity(legs):
    diagram = single(x([f"a{k}" for k in range(legs - 1)], "b", "~-1"))
    assert first_difference(matrix(diagram).entries, evaluate(diagram).entries, TOLERANCE) is None


@given(diagrams(max_generators=4, grounds=True), st.data())
def test_normal_forms(diagram, data):
    state = data.draw(admissible_states(diagram, max_terms=2))
    assert normal_form(diagram, state) == Run(Machine(diagram), state).finish()


@pytest.mark.parametrize(
    "angles", [["1/4"], ["1/3", "1/4"], ["1/5", "1/3"], ["1/64"], ["1/199", "1/256", "1/2^70"]]
)
def test_circuits_in_every_ring(angles):
    diagram = built(4, random_gates(4, 36, 1, angles))
    assert same(evaluate(diagram), matrix(diagram))


def unitary(qubits, gates):
    """By a plain simulation in floating point."""
    state = np.eye(1 << qubits, dtype=complex).reshape([2] * qubits + [-1])
    for name, first, *rest in gates:
        view = np.moveaxis(state, first, 0)
        if name == "h":
            view[:] = np.array([view[0] + view[1], view[0] - view[1]]) / np.sqrt(2)
        elif name == "z":
            view[1] *= np.exp(1j * np.pi * float(Fraction(rest[0].removeprefix("~"))))
        else:
            view[1] = np.flip(view[1], rest[0] - (rest[0] > first)).copy()
    return state.reshape(1 << qubits, -1)


@pytest.mark.parametrize("angle", ["1/4", "1/3", "~0.1234"])
@pytest.mark.parametrize("seed", range(3))
def test_tables_that_fill(angle, seed):
    gates = list(random_gates(6, 120, seed, [angle]))
    result = evaluate(built(6, gates))
    assert result.exact == ("~" not in angle)
    assert np.allclose(to_numpy(result), unitary(6, gates), rtol=0, atol=1e-12)


@pytest.mark.parametrize("angle", ["1/4", "1/3"])
def test_integers_past_64_bits(angle):
    gates = [gate for _ in range(260) for gate in [("h", 0), ("z", 0, angle), ("cnot", 0, 1)]]
    diagram = built(2, gates + list(random_gates(2, 400, 0, [angle])))
    result = evaluate(diagram)
    assert isinstance(result.entries.ring, Integers)
    assert np.abs(result.entries.array).max() > 2**64
    assert same(result, matrix(diagram))
    assert np.allclose(to_numpy(result) @ to_numpy(result).conj().T, np.eye(4), atol=1e-12)


@pytest.mark.parametrize("order", [2, 8, 24, 30])
@pytest.mark.parametrize("size", [2**k - d for k in (6, 7, 14, 15, 30, 31, 62, 63) for d in (0, 1)])
def test_no_overflow_at_the_edge_of_a_type(order, size):
    ring = Integers(order)
    root = Amplitude.exp_i_pi(Fraction(2, order))
    full = sum((Amplitude.exp_i_pi(Fraction(2 * k, order)) for k in range(order // 2)), ONE * 0)
    for number in (ONE * size, full * size + 1):
        values, _ = ring.encode([number])
        assert ring.decode(ring.multiply(values, values)[:, 0]) == number * number
        values, factor = ring.make_room(values, 2)
        hits = np.array([[0, 1]], np.uint8)
        both = ring.take(values, np.array([0, 0]), hits, [Fraction(2, order)])
        total = ring.canonical(ring.add(both[:, :1], both[:, 1:]))
        assert ring.decode(total[:, 0]) * factor == number + number * root


def test_floating_point_neither_under_nor_overflows():
    # Without its 1/√2, each H makes the entries √2 times as large: 2^1050 in all.
    diagram = built(1, [("h", 0), ("z", 0, "~0.1")] * 2100)
    result = evaluate(replace(diagram, scalar=ONE / 2**4000))
    scaled = [complex(value * 2**4000) for value in result.entries.values()]
    expected = unitary(1, [("h", 0), ("z", 0, "~0.1")] * 2100)
    assert np.allclose(scaled, expected.ravel(), rtol=0, atol=1e-10)


def toffolis(qubits, count, seed=0):
    source = random.Random(seed)
    return [("toffoli", *source.sample(range(qubits), 3)) for _ in range(count)]


def classically(gates, text):
    state = list(map(int, text))
    for _, a, b, target in gates:
        state[target] ^= state[a] & state[b]
    return "".join(map(str, state))


def test_a_wide_reversible_circuit_on_a_basis_state_needs_no_table():
    gates, start = toffolis(200, 400), "1101" * 50
    diagram = scrambled(built(200, gates))
    assert dict(evaluate(diagram, input=start).entries) == {(classically(gates, start), start): 1}
    assert peak_terms(diagram, input=start) == 1


@pytest.mark.parametrize("seed", range(3))
def test_a_permutation_stays_sparse_however_it_is_listed(seed):
    gates = toffolis(10, 30, seed)
    diagram = scrambled(built(10, gates), seed)
    starts = [f"{k:010b}" for k in range(1 << 10)]
    assert dict(evaluate(diagram).entries.items()) == {
        (classically(gates, s), s): 1 for s in starts
    }
    assert peak_terms(diagram) <= 1 << 16  # a dense matrix has 2^20


def test_a_few_superposed_qubits_in_a_wide_circuit():
    gates, start, circuit = toffolis(100, 300), "0110" * 25, Circuit(100).h(0).h(3).h(4)
    for _, a, b, target in gates:
        circuit.h(target).controlled([a, b, target]).h(target)
    starts = [f"{p}11{q}{r}{start[5:]}" for p in "01" for q in "01" for r in "01"]
    expected = {(classically(gates, bits), start): Amplitude.sqrt2(-3) for bits in starts}
    assert dict(evaluate(circuit.diagram, input=start).entries) == expected
    assert peak_terms(circuit.diagram, input=start) <= 1 << 14


def test_rows_wider_than_a_machine_word():
    circuit = Circuit(90)
    for k in range(0, 90, 2):
        circuit.cnot(k, k + 1).z(k + 1, "1/4")
    generators = [box([], circuit.inputs, Tensor.w(90)), *circuit.generators]
    state = Diagram([], circuit.wires, generators, circuit.diagram.scalar)
    expected = {}
    for hot in range(90):
        out = "".join("01"[k == hot or (k == hot + 1 and k % 2)] for k in range(90))
        expected[out, ""] = Amplitude.exp_i_pi(Fraction(1, 4))
    assert dict(evaluate(state).entries.items()) == expected


def test_a_box_with_40_legs_is_never_written_out():
    legs = [f"e{k}" for k in range(40)]
    diagram = Diagram([], [], [*(z([], leg) for leg in legs), box(legs, [], Tensor.h_box(40))])
    assert evaluate(diagram)["", ""] == 2**40 - 2


def test_a_tree_needs_no_table():
    generators = []
    for node in range(1, 512):
        children = [f"to{2 * node + k}" for k in (0, 1) if node < 256]
        generators.append(z([f"at{node}"] * (node > 1), children, "1/4"))
        generators += (h(edge, "at" + edge[2:]) for edge in children)
    tree = Diagram([], [], generators)
    weights = [ONE, Amplitude.exp_i_pi(Fraction(1, 4))]
    below = weights
    for _ in range(8):
        sums = [(below[0] + below[1] * sign) / Amplitude.sqrt2() for sign in (1, -1)]
        below = [weight * total * total for weight, total in zip(weights, sums, strict=True)]
    assert evaluate(tree)["", ""] == below[0] + below[1]
    assert peak_terms(tree) == 1


def test_a_path_sum_reaches_an_amplitude_that_a_state_vector_cannot():
    gates = list(random_gates(32, 260, 5))
    undone = [("z", g[1], "-1/4") if g[0] == "z" else g for g in reversed(gates)]
    diagram = scrambled(built(32, gates))
    start = "0" * 32
    column = [
        o for o in reachable(gates, start) if evaluate(diagram, input=start, output=o).entries
    ]
    backwards = built(32, undone)
    for end in column[:2]:
        there = evaluate(diagram, input=start, output=end, memory=64 << 20)[end, start]
        assert there.conjugate() == evaluate(backwards, input=end, output=start)[start, end]
    assert column


def reachable(gates, start):
    for seed in range(12):
        source, state = random.Random(seed), list(map(int, start))
        for name, first, *rest in gates:
            if name == "cnot":
                state[rest[0]] ^= state[first]
            elif name == "h":
                state[first] = source.randrange(2)
        yield "".join(map(str, state))


@pytest.mark.parametrize(
    "diagram",
    [
        built(12, random_gates(12, 400, 0)),
        built(40, [("h", k) for k in range(40)]),
        identity(15_000),
    ],
    ids=["one table", "a product", "too many to print"],
)
def test_the_memory_limit_says_what_would_help(diagram):
    with pytest.raises(LimitReached, match=r"grown to [\d,]+ terms.*limit is 1.0 MiB.*--input"):
        evaluate(diagram, memory=1 << 20)


def test_variables_fall_back_to_the_reference():
    diagram = single(x("a", "b", "a"))
    assert evaluate(diagram).entries == matrix(diagram).entries
    start = State.of(down("a", 1))
    assert normal_form(diagram, start) == Run(Machine(diagram), start).finish()
    with pytest.raises(InvalidInput, match="give a value to a"):
        to_numpy(evaluate(diagram))


def test_entries_are_a_mapping():
    gates = list(random_gates(3, 30, 2))
    entries = evaluate(built(3, gates)).entries
    assert entries == matrix(built(3, gates)).entries == entries
    assert entries == evaluate(built(3, [*gates, ("h", 0), ("z", 0, 0), ("h", 0)])).entries
    for other in ([*gates, ("z", 0, "1/4")], [*gates, ("z", 0, "1/3")], [*gates, ("h", 0)]):
        assert entries != evaluate(built(3, other)).entries
    key = next(iter(entries))
    assert key in entries
    for wrong in [(key[0] + key[1], ""), ("00", "000"), ("abc", "def"), ("0_0", "000"), "0", 7]:
        assert wrong not in entries
