"""Files as release 0.1 wrote them. They are never regenerated, and must always open."""

from pathlib import Path

from zxgoi_oracle import evaluate, load
from zxgoi_oracle.conformance.suite.runner import conform, read_known_failures
from zxgoi_oracle.conformance.suite.vectors import read_vectors
from zxgoi_oracle.conformance.traces.replaying import replay

RELEASED = Path(__file__).with_name("released")


def test_a_diagram():
    diagram = load(RELEASED / "diagram-1.json")
    assert (diagram.generators[0].name, diagram.generators[0].position) == ("first", (0, 1.5))
    assert sorted(diagram.variables) == [("b", True), ("t", False)]
    assert evaluate(diagram.substitute({"b": 1}), input="1").entries == {("0|0", "1|1"): 1}


def test_a_trace():
    result = replay(RELEASED / "trace-1.json")
    assert (result.ok, result.finished, result.steps > 0) == (True, True, True)


def test_vectors_of_every_operation_and_their_known_failures():
    vectors = read_vectors(RELEASED / "vectors-1.json")
    assert {vector.level for vector in vectors} == {1, 2, 3, 4, 5}
    assert conform(vectors=vectors).ok
    known = read_known_failures(RELEASED / "known-failures-1.json")
    assert known
    assert conform("faulty:h-wrong-sign", vectors=vectors, known_failures=known).ok
