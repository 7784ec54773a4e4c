"""The vectors: fresh, well described, passed by what is right and failed by what is wrong."""

import json
import re
import shutil
from dataclasses import replace

import pytest

from zxgoi import Machine, parse_state, semantics
from zxgoi_checks.faults import FAULTS
from zxgoi_oracle.conformance.answers import solving
from zxgoi_oracle.conformance.generate import files
from zxgoi_oracle.conformance.generate.cases.sketch import sketch
from zxgoi_oracle.conformance.protocol.implementations import server
from zxgoi_oracle.conformance.suite.judge import fault
from zxgoi_oracle.conformance.suite.runner import Outcome, conform
from zxgoi_oracle.engine.evaluation import ENGINES
from zxgoi_oracle.support.files import spec_folder


def test_the_files_are_not_stale(tmp_path):
    fresh = files.files()
    assert files.stale(spec_folder() / "vectors", fresh) == []
    shutil.copytree(spec_folder() / "vectors", tmp_path / "copy")
    edited = tmp_path / "copy" / "2-steps.json"
    edited.write_bytes(edited.read_bytes().replace(b'"value":"1"', b'"value":"2"', 1))
    (tmp_path / "copy" / "old.json").write_text("{}")
    assert files.stale(tmp_path / "copy", fresh) == ["2-steps.json", "old.json"]


def test_the_files_fit_their_schema(validator):
    for path in (spec_folder() / "vectors").glob("*.json"):
        document = json.loads(path.read_text(encoding="utf-8"))
        validator("vectors").validate(document)
    document["vectors"][0]["expected"] = {"entries": [{"out": "y", "in": "", "value": "1"}]}
    assert not validator("vectors").is_valid(document)


def test_no_vector_repeats_another_or_lacks_a_description(vectors):
    requests = {json.dumps(vector.request, sort_keys=True) for vector in vectors.values()}
    assert len(requests) == len(vectors) >= 500
    assert all(vector.tags and vector.catches.endswith(".") for vector in vectors.values())


def test_each_row_of_both_tables_has_a_step(vectors):
    rules = {"collision", "cup", "cap", "Z-down", "Z-up", "H-down", "H-up", "box"}
    for table, wanted in (("pure", rules), ("mixed", rules | {"trace-out"})):
        rows = [v for v in vectors.values() if {"table", table} <= set(v.tags)]
        assert {tag for vector in rows for tag in vector.tags} == wanted | {"table", table}


def test_a_program_without_a_parser_can_read_every_plain_request(vectors):
    for vector in vectors.values():
        if vector.level < 5 and not {"variables", "notation"} & set(vector.needs):
            diagram = vector.request["diagram"]
            texts = {diagram.get("scalar")}
            for g in diagram["generators"]:
                assert re.fullmatch(r"\d+(/\d+)?", g.get("phase", "0"))
                texts |= {g.get("default"), *g.get("entries", {}).values()}
            assert texts - {None} <= vector.request.get("numbers", {}).keys()


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("map/paper/cnot", ["1/√2"] * 4),
        ("map/thirds/chain", ["1/√2"]),
        ("map/wiring/circle", ["2"]),
        ("map/loop/Z-hadamard", ["1/√2", "(-1-i)/2"]),
        ("map/legless/Z-1", []),
    ],
)
def test_values_worked_out_on_paper(vectors, name, values):
    found = vectors[name].values(vectors[name].expected)
    assert list(found.values()) == [parse_state(value)[()] for value in values]


@pytest.mark.parametrize("engine", ENGINES)
def test_each_engine_passes_everything_through_the_protocol(vectors, engine):
    result = conform(engine, timeout=60)
    assert [(c.vector.name, c.message) for c in result.cases if c.outcome != "passed"] == []
    assert result.ok
    assert len(result.cases) == len(vectors)


@pytest.mark.parametrize("name", FAULTS)
def test_each_faulty_machine_gets_a_step_wrong(vectors, name):
    faulty = server(f"faulty:{name}")
    steps = (vector for vector in vectors.values() if vector.level == 2)
    faults = (fault(vector, faulty.answer(vector.request), exact=True) for vector in steps)
    assert any(message and message.startswith("at ") for message in faults)


def test_a_faulty_machine_fails_maps_and_runs_through_the_protocol():
    result = conform("faulty:h-wrong-sign", tags=["paper", "H-down"], timeout=60)
    assert not result.ok
    assert all(result.count(Outcome.FAILED, level) for level in (1, 2, 3))


@pytest.mark.skipif(not shutil.which("node"), reason="Node.js is not installed")
def test_the_javascript_example_passes_every_level(vectors):
    result = conform(["node", spec_folder() / "examples" / "machine.mjs"], timeout=60)
    beyond = {"exact", "variables", "notation", "dimensions"}
    wanted = {v.name for v in vectors.values() if beyond.isdisjoint(v.needs)}
    assert {case.vector.name for case in result.cases if case.outcome == "passed"} == wanted
    assert result.ok


def test_no_value_is_written_when_the_reference_and_the_matrices_disagree(monkeypatch):
    wrong = FAULTS["h-wrong-sign"].machine
    monkeypatch.setattr(solving, "Machine", wrong)
    monkeypatch.setattr(semantics, "Machine", wrong)
    diagram, state = sketch("H(a>b)"), parse_state("(a↓1)")
    for attempt in (
        lambda: solving.map_vector(diagram),
        lambda: solving.step_vector(diagram, False, state, *next(Machine(diagram).moves(state))),
        lambda: solving.normal_form_vector(diagram, False, state),
    ):
        with pytest.raises(solving.Disagreement):
            attempt()


def test_a_start_with_two_normal_forms_makes_no_vector():
    start = parse_state("(e↓0)(e↑0) + (e↓1)(e↑1)")
    with pytest.raises(solving.Disagreement):
        solving.normal_form_vector(sketch("Z(a>e) Z(e>b)"), False, start)


def test_a_verdict_needs_the_certificate_to_agree(monkeypatch):
    monkeypatch.setattr(solving.polarities, "is_well_formed", lambda *_: True)
    with pytest.raises(solving.Disagreement):
        solving.verdict_vector(sketch("H(a>b)"), False, parse_state("(a↓0)(b↓0)"))


def test_the_rounded_values_of_each_vector_pass_within_its_tolerance(vectors):
    for vector in vectors.values():
        if vector.tolerance is not None:
            ((key, numbers),) = vector.expected.items()
            answer = {key: [{k: v for k, v in n.items() if k != "value"} for n in numbers]}
            assert fault(vector, answer, exact=False) is None
            off = replace(vector, expected={key: []})
            assert bool(fault(off, answer, exact=False)) == bool(numbers)
