"""Each heuristic of the engine has a diagram here that stays small with it, and not without it.

The orders for boxes, the purification and the polynomials have such tests beside their own.
"""

import random

import pytest

from circuits import Circuit, built, random_gates, scrambled
from zxgoi import Diagram, LimitReached, h, z
from zxgoi_oracle import evaluate
from zxgoi_oracle.engine import dispatch
from zxgoi_oracle.engine.contraction import contract
from zxgoi_oracle.engine.contraction.greedy import GreedyOrder
from zxgoi_oracle.engine.contraction.simplify import Simplifier
from zxgoi_oracle.engine.limits import USUAL_LIMITS
from zxgoi_oracle.engine.pathsum import decompose, summation


def toffolis(qubits, count, superposed, seed, *, boxes):
    source, circuit = random.Random(seed), Circuit(qubits)
    for qubit in range(superposed):
        circuit.h(qubit)
    for _ in range(count):
        a, b, target = source.sample(range(qubits), 3)
        if boxes:
            circuit.h(target).controlled([a, b, target]).h(target)
        else:
            circuit.toffoli(a, b, target)
    return circuit.diagram


def tree(size):
    generators = []
    for node in range(1, size):
        children = [f"to{2 * node + k}" for k in (0, 1) if 2 * node < size]
        generators.append(z([f"at{node}"] * (node > 1), children, "1/4"))
        generators += (h(edge, "at" + edge[2:]) for edge in children)
    return Diagram([], [], generators)


def wide_controls(qubits):
    circuit = Circuit(qubits)
    for k in range(qubits):
        circuit.h(k)
    for _ in range(2):
        circuit.controlled(range(qubits))
        for k in range(qubits):
            circuit.h(k).z(k, "1/4").cnot(k, (k + 1) % qubits)
    return circuit.diagram


def run_within(terms, diagram, **options):
    def watch(done, total, held):
        if held > terms:
            raise LimitReached("too many terms")

    return evaluate(diagram, on_progress=watch, **options)


START = {"input": "0110" * 10}
# The owner and name of the heuristic, what switches it off, a diagram, its options, and the terms.
CASES = {
    "bits that cancel go first": (
        *(GreedyOrder, "_cancelling", lambda *_: None),
        *(lambda: scrambled(toffolis(40, 200, 6, 1, boxes=False)), START, 1 << 14),
    ),
    "a superposition begins at a near start": (
        *(GreedyOrder, "_source", lambda *_: None),
        *(lambda: scrambled(toffolis(40, 200, 6, 1, boxes=False)), START, 1 << 14),
    ),
    "the list is the order of time": (
        *(contract, "_SECOND_ORDER_AT", 1 << 60),
        *(lambda: toffolis(40, 200, 6, 1, boxes=True), START, 1 << 14),
    ),
    "leaves are summed at once": (
        *(Simplifier, "_sum_leaf", lambda *_: False),
        *(lambda: tree(64), {}, 1),
    ),
    "a path sum is tried": (
        *(dispatch, "_PER_GENERATOR", 1 << 60),
        *(
            lambda: built(40, random_gates(40, 600, 0, ["1/2"])),
            START | {"output": "0" * 40},
            1 << 18,
        ),
    ),
    "wide boxes are split into their entries": (
        *(decompose, "_WIDE", 99),
        *(
            lambda: wide_controls(24),
            {"input": "0" * 24, "output": "0" * 24, "engine": "sums"},
            1 << 14,
        ),
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_the_table_stays_small_only_with_the_heuristic(name, monkeypatch):
    owner, attribute, switched_off, make, options, terms = CASES[name]
    diagram = make()
    run_within(terms, diagram, **options)
    monkeypatch.setattr(owner, attribute, switched_off)
    with pytest.raises(LimitReached):
        run_within(terms, diagram, **options)


def test_a_table_too_wide_for_the_memory_is_decomposed(monkeypatch):
    diagram = built(24, random_gates(24, 700, 0, ["1/2"] * 3 + ["1/4"]))
    options = {"input": "0" * 24, "output": "0" * 24, "engine": "sums"}
    expected = evaluate(diagram, **options)
    assert expected.entries
    assert evaluate(diagram, memory=1 << 19, **options) == expected
    monkeypatch.setattr(summation.Summation, "_by_decomposition", lambda *_: None)
    with pytest.raises(LimitReached):
        evaluate(diagram, memory=1 << 19, **options)


def test_an_amplitude_of_a_nearly_clifford_circuit_is_never_contracted(monkeypatch):
    diagram = built(10, [*random_gates(10, 800, 0, ["1/2"]), *random_gates(10, 40, 0)])
    expected = evaluate(diagram, input="0" * 10)
    monkeypatch.setattr(dispatch, "contract", lambda *_: pytest.fail("it was contracted"))
    (output, input), value = next(iter(expected.entries.items()))
    assert evaluate(diagram, input=input, output=output)[output, input] == value


def test_more_elimination_orders_give_a_narrower_table():
    gains = []
    for seed in range(3):
        diagram = built(40, random_gates(40, 1400, seed, ["1/2"] * 5 + ["1/4"]))
        plan = summation.summation_of(diagram, [0] * 80, USUAL_LIMITS, exact=True)
        first = plan.cost
        for part in plan.parts:
            part.improve()
        gains.append(plan.cost / first if first else 1)
    assert max(gains) <= 1
    assert min(gains) < 0.7
