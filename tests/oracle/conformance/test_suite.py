"""The vectors: fresh, well described, passed by what is right and failed by what is wrong."""

import gzip
import json
import re
import shutil
from dataclasses import replace
from itertools import product

import mpmath
import pytest

from planted.run import planted
from spec.vectors.generate import files
from spec.vectors.generate.cases.sketch import sketch
from spec.vectors.generate.families.scenes import Scene
from zxgoi import Machine, parse_state, semantics
from zxgoi.errors import InvalidInput
from zxgoi_checks.faults import FAULTS
from zxgoi_oracle.conformance.answers import solving
from zxgoi_oracle.conformance.protocol.implementations import server
from zxgoi_oracle.conformance.protocol.messages import Hello
from zxgoi_oracle.conformance.suite.judge import fault, request_lines
from zxgoi_oracle.conformance.suite.runner import Outcome, conform
from zxgoi_oracle.conformance.suite.vectors import Vector, files_in, read_vectors, text_of
from zxgoi_oracle.engine.evaluation import ENGINES
from zxgoi_oracle.support.files import spec_folder

LARGE = ("families/paths.json.gz", "families/sizes.json.gz")


@pytest.mark.parametrize("name", [name for name in files.SOURCES if name not in LARGE])
def test_the_files_are_not_stale(name):
    assert files.stale(spec_folder() / "vectors", files.files([name])) == []


@pytest.mark.parametrize("name", LARGE)
def test_the_large_files_have_every_row_and_its_first_size_is_not_stale(monkeypatch, name):
    """`generate --check` solves all sizes, which takes a minute."""
    solve, seen, unsolved = Scene.vector, set(), Vector("", 0, (), (), "", {}, {})

    def first_only(scene, operation):
        if (row := (replace(scene, size=0, names=None), operation)) in seen:
            return replace(unsolved, request={"mixed": scene.mixed})
        seen.add(row)
        return solve(scene, operation)

    monkeypatch.setattr(Scene, "vector", first_only)
    shipped = json.loads(text_of(spec_folder() / "vectors" / name))["vectors"]
    fresh = json.loads(files.files([name])[name])["vectors"]
    assert [v["name"] for v in fresh] == [v["name"] for v in shipped]
    assert [
        v["name"] for v, old in zip(fresh, shipped, strict=True) if v["level"] and v != old
    ] == []
    assert len(seen) > 80


def test_an_edited_and_a_stray_file_are_stale(tmp_path):
    names = ["2-steps.json", "families/states.json.gz"]
    fresh = files.files(names)
    shutil.copytree(spec_folder() / "vectors", tmp_path / "copy")
    edited = tmp_path / "copy" / "2-steps.json"
    edited.write_bytes(edited.read_bytes().replace(b'"value":"1"', b'"value":"2"', 1))
    (tmp_path / "copy" / "old.json").write_text("{}")
    (tmp_path / "copy" / names[1]).write_bytes(gzip.compress(b"{}"))
    assert files.stale(tmp_path / "copy", fresh) == [*names, "old.json"]


def test_the_files_fit_their_schema(validator):
    for path in files_in(spec_folder() / "vectors"):
        document = json.loads(text_of(path))
        assert document["zxgoi_vectors"] == 1 + ("dimensions" in path.name)
        if path.suffix == ".gz":  # the validator is slow, and sizes of one family have one form
            document["vectors"] = [v for v in document["vectors"] if len(str(v)) < 1500][::5]
        validator("vectors").validate(document)
    document["vectors"][0]["expected"] = {"entries": [{"out": "y", "in": "", "value": "1"}]}
    assert not validator("vectors").is_valid(document)


def test_the_shipped_files_read_as_a_users_would(vectors):
    read = read_vectors(*files_in(spec_folder() / "vectors"))
    assert {vector.name: vector for vector in read} == vectors
    assert len(read) == len(vectors)


@pytest.mark.parametrize(
    "data",
    [b"{}", gzip.compress(b"{}" * 99)[:-9], gzip.compress(b"[]")],
    ids=["not packed", "cut short", "no vectors"],  # the bytes hold the time of day
)
def test_a_broken_packed_file_is_named(tmp_path, data):
    (path := tmp_path / "mine.json.gz").write_bytes(data)
    with pytest.raises(InvalidInput, match=r"mine\.json\.gz: .*(unpack|no file of vectors)"):
        read_vectors(path)


def test_only_who_declares_dimensions_gets_a_diagram_of_version_2(vectors):
    for vector in vectors.values():
        diagram = vector.request["diagram"]
        is_new = diagram.get("zxgoi") == 2 or "dimensions" in diagram
        assert is_new == ("dimensions" in vector.needs), vector.name


def test_variables_count_only_with_exact():
    vector = solving.verdict_vector(sketch("Z[a](a>b)"), False, parse_state("(a↓0)"))
    hello = Hello("", levels=(4,), capabilities=("variables",))
    assert vector.lacking(hello) == "the capability exact is not declared"
    assert vector.lacking(replace(hello, capabilities=("variables", "exact"))) is None


@pytest.mark.parametrize(
    ("name", "angle"),
    [("many-turns", "1e15"), ("many-turns-back", "-3e40"), ("many-digits", f"{10**20}.5")],
)
def test_radians_are_reduced_before_they_are_rounded(vectors, name, angle):
    (term,) = vectors[f"step/notation/{name}"].expected["state"]
    with mpmath.workdps(80):
        wanted = complex(mpmath.expj(mpmath.mpf(angle)))
    assert complex(term["re"], term["im"]) == pytest.approx(wanted, abs=1e-14)


def test_no_ground_is_sent_in_a_pure_request(vectors):
    for vector in vectors.values():
        assert vector.request["mixed"] or "'ground'" not in str(vector.request), vector.name


@pytest.mark.parametrize("kind", ["size", "order", "names", "dimensions"])
def test_each_kind_is_asked_at_every_level_of_both_machines(vectors, kind):
    asked = {(v.level, v.request["mixed"]) for v in vectors.values() if kind in v.tags}
    assert asked >= set(product(range(1, 5 + (kind != "order")), (False, True)))


@pytest.mark.parametrize(
    ("name", "part", "text"),
    [
        ("run/listing/cancelling-terms", "state", "2 (a↓0) + (a↓1) + (-2) (a↓0)"),
        ("run/listing/zero-term", "state", "0 (a↓0) + (a↓1) + 0 (b↓1)"),
        ("step/listing/equal-in-another-order", "term", "(c↓0)(a↓1)"),
        ("map/notation/large-radians", "diagram", ', with "phase": "1e22rad"'),
        ("map/notation/beyond-two", "diagram", 'Z[π/4](a → b)), with "phase": "17/4"'),
        ("map/phases/Z-1_2", "diagram", "Z[π/2](a → b))"),
        ("run/tokens/last-moves-261", "state", "(w260↓0)(y↓1)"),
    ],
)
def test_a_failure_shows_what_was_sent(vectors, name, part, text):
    assert dict(request_lines(vectors[name].request))[part].endswith(text)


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
        ("map/components/circles-261", ["2^261"]),
        ("map/loops/hadamard-34", ["2^-17", "2^-17*e^(iπ/4)"]),
        ("map/qudit/circle-11", ["11"]),
        ("run/terms/all-equal-1031", ["(1031+i)*e^(iπ/4)"]),
    ],
)
def test_values_worked_out_on_paper(vectors, name, values):
    found = vectors[name].values(vectors[name].expected)
    assert list(found.values()) == [parse_state(value)[()] for value in values]


@pytest.mark.parametrize("engine", ENGINES)
def test_each_engine_passes_through_the_protocol(vectors, engine):
    """Not the longest requests: the survey sends each engine those, and `.ci/try-installed` one."""
    levels = range(1, 6) if engine == "reference" else (1, 3)  # at the others they are the same
    short = [v for v in vectors.values() if v.level in levels and len(str(v)) < 3000]
    result = conform(engine, vectors=short, timeout=60)
    assert [(c.vector.name, c.message) for c in result.cases if c.outcome != "passed"] == []
    assert result.ok
    assert len(result.cases) == len(short) > 1500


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


@pytest.mark.skipif(not shutil.which("node"), reason="Node.js is not installed")
@pytest.mark.parametrize("kept", ["slice(-32)", "slice(-64)", "slice(0, 32)", "slice(0, 64)"])
def test_a_machine_that_keeps_one_word_of_an_index_fails(kept, tmp_path):
    old = 'g.entries[u.join("")]'
    new = f'Object.entries(g.entries).find(([i]) => i.{kept} === u.join("").{kept})?.[1]'
    command = planted({"name": kept, "old": old, "new": new}, tmp_path)
    result = conform(command, tags=["sparse-box"], levels=[2], timeout=60)
    assert any(case.message.startswith("at ") for case in result.cases)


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


def test_a_sum_that_rounding_the_request_would_lose_needs_exact():
    state = parse_state("(1+2^-70)(a↓1) - (b↓1)")
    assert solving.normal_form_vector(sketch("Z(a>b)"), False, state).needs == ("exact",)


@pytest.mark.parametrize("name", ["is_well_formed", "is_collision_free"])
def test_a_verdict_that_the_heights_leave_open_is_found_twice(monkeypatch, name):
    monkeypatch.setattr(solving.polarities, name, lambda *_: True)
    with pytest.raises(solving.Disagreement):
        solving.verdict_vector(sketch("Z(l>l)"), False, parse_state("(l↓0)^3 (l↑0)"))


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
        if vector.tolerance is not None and "size" not in vector.tags:
            ((key, numbers),) = vector.expected.items()
            answer = {key: [{k: v for k, v in n.items() if k != "value"} for n in numbers]}
            assert fault(vector, answer, exact=False) is None
            off = replace(vector, expected={key: []})
            assert bool(fault(off, answer, exact=False)) == bool(numbers)
