"""A file of each format version, as it was first written. None is ever regenerated."""

import json
from fractions import Fraction
from pathlib import Path

import pytest

from zxgoi_oracle import diagram_to_json, evaluate, load, map_to_json
from zxgoi_oracle.conformance.suite.runner import conform, read_known_failures
from zxgoi_oracle.conformance.suite.vectors import read_vectors
from zxgoi_oracle.conformance.traces.replaying import replay

RELEASED = Path(__file__).with_name("released")


def test_a_diagram():
    diagram = load(RELEASED / "diagram-1.json")
    assert (diagram.generators[0].name, diagram.generators[0].position) == ("first", (0, 1.5))
    assert sorted(diagram.variables) == [("b", True), ("t", False)]
    assert evaluate(diagram.substitute({"b": 1}), input="1").entries == {("0|0", "1|1"): 1}


@pytest.mark.parametrize("version", [1, 2])
def test_a_trace(version):
    result = replay(RELEASED / f"trace-{version}.json")
    assert (result.ok, result.finished, result.steps > 0) == (True, True, True)


def test_a_certificate(validator):
    result = replay(path := RELEASED / "certificate-1.json")
    assert (result.ok, set(result.verdicts)) == (True, {"equal", "different"})
    validator("certificate").validate(document := json.loads(path.read_bytes()))
    steps = (step for comparison in document["comparisons"] for step in comparison["steps"])
    assert len({step["rule"] for step in steps}) == 15


def test_vectors_of_every_operation_and_their_known_failures():
    vectors = read_vectors(RELEASED / "vectors-1.json")
    assert {vector.level for vector in vectors} == {1, 2, 3, 4, 5}
    assert conform(vectors=vectors).ok
    known = read_known_failures(RELEASED / "known-failures-1.json")
    assert known
    assert conform("faulty:h-wrong-sign", vectors=vectors, known_failures=known).ok


def test_a_diagram_with_dimensions():
    diagram = load(RELEASED / "diagram-2.json")
    assert (diagram.shape(diagram.inputs), diagram.shape(diagram.outputs)) == ((3, 2), (12, 1))
    assert evaluate(diagram).entries == {
        ("2,0|2,0", "10|10"): 3,
        ("11,0|11,0", "21|21"): Fraction(12, 5),
    }


@pytest.mark.parametrize("version", [1, 2])
def test_a_result_keeps_its_members_and_a_diagram_its_version(version):
    diagram = load(RELEASED / f"diagram-{version}.json", values={"b": 1})
    saved = json.loads((RELEASED / f"result-{version}.json").read_bytes())
    assert saved.items() <= map_to_json(evaluate(diagram)).items()
    assert diagram_to_json(diagram)["zxgoi"] == version
    assert load(diagram_to_json(diagram)) == diagram


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize("kind", ["diagram", "result", "trace"])
def test_the_schemas_take_each_version_and_keep_them_apart(validator, kind, version):
    document = json.loads((RELEASED / f"{kind}-{version}.json").read_bytes())
    validator(kind).validate(document)
    if version == 2:
        assert not validator(kind).is_valid(document | {next(iter(document)): 1})
