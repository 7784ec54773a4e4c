"""`equiv --certificate`, and its checker."""

import copy
import json
from collections import Counter
from fractions import Fraction

import pytest

from circuits import Circuit, built, random_gates, scrambled
from faulty_sums import FAULTS, planted
from pairs import pair
from zxgoi import InvalidInput, LimitReached, identity, qudit_z, single, z
from zxgoi_checks.certificates import sums
from zxgoi_oracle import diagram_to_json, equiv, equiv_steps, replay
from zxgoi_oracle.equivalence.certificate import by_sums
from zxgoi_oracle.formats.common.document import Document


@pytest.fixture
def certify(tmp_path):
    def written(a, b, **options):
        equiv(a, b, certificate=tmp_path / "why.json", **options)
        return json.loads((tmp_path / "why.json").read_bytes())

    return written


def only(document):
    (comparison,) = document["comparisons"]
    return comparison


def rules(document):
    return [step["rule"] for step in only(document)["steps"]]


def failure(document):
    (violation,) = replay(document).violations
    return violation.invariant, violation.step


def toffolis(qubits):
    """The same Toffoli gates as boxes, and with T gates."""
    boxes, gates = Circuit(qubits), Circuit(qubits)
    for k in [*range(qubits - 2), *range(qubits - 2)]:
        boxes.h(k + 2).controlled([k, k + 1, k + 2]).h(k + 2)
        gates.toffoli(k, k + 1, k + 2)
    return boxes.diagram, gates.diagram


def test_random_pairs_get_certificates_that_pass(certify, validator, monkeypatch):
    seen = Counter()
    for seed in range(100):
        monkeypatch.setattr(sums, "_MANY", [1, 8][seed // 4 % 2])
        a, b, options = pair(seed)
        result = replay(document := certify(a, b, **options))
        assert result.certified or result.verdicts == ("undecided",), (seed, result.violations)
        if set(rules(document)) - seen.keys():
            validator("certificate").validate(document)
        seen.update(rules(document))
    assert seen.keys() >= {"purify", "snap", "set", "sum-change", "matrices", "different"}, seen


@pytest.mark.parametrize("size", ["Clifford", "Toffoli"])
def test_wide_circuits_are_certified_to_the_end(certify, size):
    a = built(40, random_gates(40, 600, 0, ["1/2"]))
    a, b = (a, scrambled(a)) if size == "Clifford" else toffolis(40)
    result = replay(certify(a, b, up_to="phase"))
    assert (result.ok, result.verdicts, result.recomputed) == (True, ("equal",), ())
    assert result.steps > 500


def changes(step):
    """Each makes the step say something false."""
    if "q" in step:
        yield {"q": [*step["q"], [10**6]]}
        if step["rule"] != "sum-change":
            yield {"q": step["q"][1:]} if step["q"] else {"q": [[]]}
            yield {"rule": "sum-free", "q": None, "replaced": None}
    if "bit" in step:
        yield {"bit": 10**6}
    if "replaced" in step:
        yield {"replaced": step["bit"]}
    for name in {"value", "numerator"} & step.keys():
        yield {name: f"({step[name]})+1"}


def test_each_changed_step_fails_at_that_step(certify):
    document, seen = certify(*toffolis(4), up_to="scalar"), set()
    for number, step in enumerate(only(document)["steps"], 1):
        for change in changes(step):
            wrong = copy.deepcopy(document)
            changed = {name: x for name, x in (step | change).items() if x is not None}
            only(wrong)["steps"][number - 1] = changed
            assert failure(wrong) == (changed["rule"], number)
            seen.add(step["rule"])
    assert seen >= {"sum-equation", "sum-free", "value", "equal"}


def test_each_changed_generator_fails(certify):
    document = certify(*toffolis(4))
    for k, generator in enumerate(only(document)["b"]["generators"]):
        for phase in ("1", "1/2", "1/4", "1/64") if generator["kind"] != "H" else ():
            wrong = copy.deepcopy(document)
            only(wrong)["b"]["generators"][k]["phase"] = f"{generator.get('phase', 0)}+{phase}"
            assert failure(wrong)[1] > 1
            if k % 5:
                break


T, S = single(z("a", "b", "1/4")), single(z("a", "b", "1/2"))
TWICE = Circuit(1).z(0, "1/8").z(0, "1/8").diagram
ROUNDED = single(z("a", "b", "~0.25"))
MEASURED = [Circuit(1).z(0, angle).measure(0).diagram for angle in ("1/4", "1/2")]


@pytest.mark.parametrize(
    ("a", "b", "options", "change", "rule"),
    [
        (T, TWICE, {}, {"verdict": "different"}, "equal"),
        (T, S, {}, {"verdict": "equal"}, "different"),
        (T, TWICE, {}, {"steps": []}, "verdict"),
        (T, S, {}, {"verdict": "equal", "steps": [{"rule": "computed"}]}, "computed"),
        (T, S, {}, {"verdict": "equal", "steps": [{"rule": "equal", "numerator": "1"}]}, "equal"),
        (T, TWICE, {}, {"verdict": "different", "steps": [{"rule": "different"}]}, "different"),
        (T, S, {}, {"input": "0"}, "start"),  # the entry lies outside the question
        (T, S, {}, {"up_to": "scalar"}, "different"),  # one entry fits some λ
        (T, S, {}, {"tolerance": 0.9}, "different"),
        (T, S, {"input": "1", "up_to": "phase"}, {"up_to": "exact"}, "equal"),
        (T, S, {"input": "0"}, {"input": None}, "sum-equation"),
        (T, ROUNDED, {}, {"b": diagram_to_json(single(z("a", "b", "~0.2500001")))}, "within"),
        (T, ROUNDED, {}, {"b": diagram_to_json(identity())}, "within"),
        (*MEASURED, {}, {"verdict": "different"}, "equal"),
        (*MEASURED, {}, {"verdict": "different", "steps": [{"rule": "purify"}]}, "purify"),
        (T, S, {}, {"steps": [{"rule": "open"}]}, "open"),
        (T, TWICE, {}, {"steps": [{"rule": "set", "values": {}}]}, "set"),
        (T, TWICE, {}, {"steps": [{"rule": "start", "of": "A†B"}]}, "start"),
        (T, TWICE, {}, {"steps": [{"rule": "sum-free", "bit": 3}]}, "sum-free"),
    ],
)
def test_evidence_for_one_claim_is_none_for_another(certify, a, b, options, change, rule):
    document = certify(a, b, **options)
    assert replay(document).ok
    only(document).update(change)
    assert failure(document)[0] == rule


@pytest.mark.parametrize("fault", FAULTS)
def test_the_certificate_of_a_faulty_engine_fails(certify, fault):
    def questions():
        for seed in range(20):
            made = Circuit(4)
            for k, (name, *arguments) in enumerate(random_gates(4, 12, seed)):
                getattr(made, name)(*arguments).toffoli(k % 4, (k + 1) % 4, (k + 2) % 4)
            yield made.diagram, made.h(seed % 4).diagram, {}
        yield from map(pair, range(150))

    def fails(a, b, options):
        with planted(fault):
            document = certify(a, b, engine="sums", **options)
        return any(v.invariant != "computed" for v in replay(document).violations)

    assert any(fails(*question) for question in questions())


def test_what_is_not_certified_is_said(certify, run_zxgoi, tmp_path):
    a, b = (single(qudit_z("a", top, 3, [0, Fraction(1, 3)])) for top in "bc")
    assert rules(certify(a, b)) == ["computed"]
    said = run_zxgoi("replay", tmp_path / "why.json").stdout
    assert "Computed again by the engine, and not certified: step 1." in said
    printed = json.loads(run_zxgoi("replay", tmp_path / "why.json", "--json").stdout)
    assert (printed["ok"], printed["certified"], printed["recomputed"]) == (True, False, [1])


def test_no_verdict_is_status_3(certify, run_zxgoi, tmp_path):
    only(document := certify(T, TWICE)).update(verdict="undecided", steps=[])
    (tmp_path / "why.json").write_text(json.dumps(document))
    assert run_zxgoi("replay", tmp_path / "why.json").returncode == 3


def test_a_proof_has_a_comparison_for_each_step(tmp_path):
    proof = Document("proof", (T, TWICE, S), ("start", "split", "slip"))
    equiv_steps(proof, certificate=tmp_path / "why.json")
    result = replay(tmp_path / "why.json")
    assert (result.ok, result.verdicts) == (True, ("equal", "different"))


def test_an_order_that_was_found_is_in_the_diagram(certify):
    swapped = Circuit(2).h(0).cnot(0, 1).cnot(1, 0).cnot(0, 1).diagram
    document = certify(swapped, Circuit(2).h(0).diagram, permute_outputs="auto")
    assert (replay(document).ok, only(document)["verdict"]) == (True, "equal")


def test_all_entries_are_certified_where_some_are_harder(certify, monkeypatch):
    def whole_only(problem, limits, whole=by_sums._inner_products):
        if problem.input:
            raise LimitReached
        return whole(problem, limits)

    monkeypatch.setattr(by_sums, "_inner_products", whole_only)
    document = certify(T, TWICE, input="1")
    assert (rules(document)[0], replay(document).ok) == ("open", True)


def test_the_checker_has_a_limit(certify, monkeypatch):
    document = certify(*toffolis(4))
    monkeypatch.setattr(sums, "MAX_TERMS", 10)
    with pytest.raises(LimitReached, match="no more than 10 terms"):
        replay(document)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"steps": [{"rule": "pivot"}]}, r"steps\[0\].rule: expected one of"),
        ({"steps": [{"rule": "sum-free"}]}, '"bit" is missing'),
        ({"steps": [{"rule": "sum-change", "bit": 1, "q": [1]}]}, r"q\[0\]: expected a list"),
        ({"input": "00"}, "has 2 bits"),
        ({"a": diagram_to_json(ROUNDED)}, 'there must be a "tolerance"'),
    ],
)
def test_a_broken_file_is_bad_input(certify, change, message):
    only(document := certify(T, TWICE)).update(change)
    with pytest.raises(InvalidInput, match=message):
        replay(document)


def test_a_certificate_never_takes_the_place_of_a_diagram(run_zxgoi, tmp_path):
    (path := tmp_path / "t.json").write_text(text := json.dumps(diagram_to_json(T)))
    assert run_zxgoi("equiv", path, path, "--certificate", path).returncode == 2
    assert path.read_text() == text
