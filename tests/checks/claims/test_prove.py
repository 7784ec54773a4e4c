"""`zxgoi prove`, and how verdicts follow from evidence."""

import json
import os
from dataclasses import replace

import pytest
from click.testing import CliRunner

from zxgoi import Machine, parse_state
from zxgoi_checks.faults import FAULTS
from zxgoi_checks.proofs.obligation import Discharge, Obligation
from zxgoi_checks.search.engine import Finding
from zxgoi_oracle.claims import Judgement, ledger, prove, verdicts
from zxgoi_oracle.cli import zxgoi
from zxgoi_oracle.formats.native.diagrams import diagram_from_json


def invoke(*arguments):
    """In this process, so that a patch is seen."""
    return CliRunner().invoke(zxgoi, ["prove", "--jobs", "1", *map(str, arguments)])


def test_every_verdict_is_the_ledgers_and_the_search_finds_each_counterexample(run_zxgoi):
    result = run_zxgoi("prove", "--json")
    assert (result.returncode, result.stderr) == (0, "")
    document = json.loads(result.stdout)
    assert document["ok"]
    assert document["coq"]["run"] is False
    assert {family["status"] for family in document["obligations"]} == {"valid"}
    assert [c["id"] for c in document["claims"]] == list(ledger())
    for entry in document["claims"]:
        claim, found = ledger()[entry["id"]], entry["counterexample"]
        assert entry["verdict"] == claim.verdict
        assert bool(entry["trusted"]) == (claim.verdict == "proved")
        usual = {"proved": "coq", "checked": "z3" if claim.obligations else "search"}
        assert entry["checker"] == usual.get(claim.verdict, "search")
        if found is None:
            assert entry["search"] is None or entry["search"]["cases"] > 0
            assert entry["search"] is None or entry["search"]["undecided"] == 0
            continue
        diagram, start = diagram_from_json(found["diagram"]), parse_state(found["start"])
        assert "is a counterexample" in entry["evidence"]
        assert (diagram, start, found["mixed"]) == claim.counterexamples[0]
        machine = Machine(diagram, mixed=found["mixed"])
        for run in found["runs"]:
            state = start
            for move in run:
                (term,), ((token,),) = parse_state(move["term"]), parse_state(move["token"])
                state = machine.step(state, term, token)
                assert state == parse_state(move["state"])


def test_a_ledger_that_overclaims_fails(monkeypatch):
    wrong = replace(ledger()["rewinding"], verdict="checked", counterexamples=())
    monkeypatch.setattr(verdicts, "select", lambda _: [wrong])
    result = invoke("rewinding")
    assert result.exit_code == 1
    assert "The ledger says checked." in result.stdout
    assert json.loads(invoke("rewinding", "--json").stdout)["ok"] is False


def test_a_counterexample_that_is_none_refutes_nothing(monkeypatch):
    recorded = ledger()["unique-normal-form"].counterexamples
    wrong = replace(ledger()["confluence"], verdict="refuted", counterexamples=recorded)
    monkeypatch.setattr(verdicts, "select", lambda _: [replace(wrong, theorems=())])
    assert invoke("--bound", 4).exit_code == 1


@pytest.mark.parametrize(("status", "code"), [("unknown", 3), ("fails", 1), ("vacuous", 1)])
def test_an_obligation_that_is_not_valid_is_never_a_pass(monkeypatch, status, code):
    monkeypatch.setattr(Obligation, "discharge", lambda o, _: Discharge(o.name, status, 1, "why"))
    result = invoke("rule-soundness", "--arity", 3)
    assert result.exit_code == code
    assert "rule-soundness  unknown" in result.stdout
    assert f"rules.pure-Z: {status}: why" in result.stdout


def test_no_case_or_an_undecided_one_is_not_checked():
    assert invoke("local-confluence-term-strict", "--bound", 2).exit_code == 3
    claim = ledger()["local-confluence-term-strict"]
    assert Judgement(claim, (), Finding(9, 0), None).verdict == "checked"
    assert Judgement(claim, (), Finding(9, 1), None).verdict == "unknown"


def test_below_its_size_a_counterexample_is_replayed_from_the_ledger():
    result = invoke("local-confluence", "--bound", 3, "--shard", "2/2")
    assert result.exit_code == 0
    assert "the ledger's counterexample replays" in result.stdout


def test_z3_follows_the_rules_in_worker_processes_too():
    assert prove(["rule-soundness"], arity=3, jobs=2).ok


def test_a_faulty_machine_loses_its_proof():
    machine = FAULTS["spider-never-turns-back"].machine
    judgement = prove(["cycle-polarity"], arity=3, machine=machine).judgements["cycle-polarity"]
    assert judgement.verdict == "refuted"
    assert prove(["rule-soundness"], arity=3, machine=machine).families["rules"].status == "fails"


@pytest.mark.parametrize(
    ("claim", "fault"),
    [
        ("machine-computes-matrix", "h-wrong-sign"),
        ("mixed-machine-pure", "mixed-missing-conjugate"),
        ("grounded-example", "trace-out-keeps-coherences"),
    ],
)
def test_a_faulty_machine_does_not_compute_the_map_of_a_whole_diagram(claim, fault):
    assert prove([claim], machine=FAULTS[fault].machine).judgements[claim].verdict == "refuted"


def test_the_page_says_which_statement_is_only_checked(tmp_path):
    claims = ["connected-universality", "cnot-example", "--bound", 4]
    result = invoke(*claims, "--json", "--html", tmp_path / "r.html")
    assert json.loads(result.stdout)["only_checked"] == ["connected-universality"]
    assert (tmp_path / "r.html").read_text("utf-8").count("(only checked)") == 1


def test_coq_proves_nothing_of_another_machine():
    class Other(Machine):
        pass

    report = prove(["single-visit", "sum-free"], bound=4, machine=Other)
    found = [(j.verdict, j.checker) for j in report.judgements.values()]
    assert found == [("checked", "search"), ("proved", "coq")]
    assert report.ok


def test_one_claim_does_only_its_own_work(run_zxgoi):
    result = run_zxgoi("prove", "rewinding", "--json", env={"PYTHONPROFILEIMPORTTIME": "1"})
    document = json.loads(result.stdout)
    assert [c["id"] for c in document["claims"]] == ["rewinding"]
    assert document["search"]["start_states"] < 100
    assert "zxgoi_checks.search.lab" in result.stderr
    assert " z3\n" not in result.stderr
    assert document["coq"] is None
    assert not prove(["single-visit"], bound=2).families


def test_reports_and_obligations_are_written(tmp_path):
    markdown, html, folder = tmp_path / "r.md", tmp_path / "r.html", tmp_path / "a" / "b"
    options = ["--bound", 4, "--markdown", markdown, "--html", html, "--smt2", folder]
    assert invoke("rule-soundness", "rewinding", "--arity", 3, *options).exit_code == 0
    assert "zxgoi prove rule-soundness rewinding --bound 4" in markdown.read_text("utf-8")
    assert "start    (a↓0)(a↑0)" in markdown.read_text("utf-8")
    assert "Coq was not run here" in html.read_text("utf-8")
    assert (folder / "rules.pure-Z.smt2").read_text("utf-8").count("(check-sat)") == 2


def test_the_list_names_every_claim():
    assert [line.split()[0] for line in invoke("--list").stdout.splitlines()] == list(ledger())
    listed = json.loads(invoke("--list", "--json", "termination").stdout)["claims"]
    assert [(c["id"], c["verdict"]) for c in listed] == [("termination", "refuted")]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["confluense"], "did you mean confluence?"),
        (["\x1b[2J"], "--list"),
        (["--shard", "3/2"], "1 ≤ I ≤ N"),
        (["--shard", "0/2"], "1 ≤ I ≤ N"),
        (["--shard", "half"], "as in 2/4"),
        (["--bound", "1"], "bound must be at least 2"),
        (["--arity", "2"], "arity must be at least 3"),
        (["--jobs", "0"], "jobs must be at least 1"),
        (["--timeout", "nan"], "time for a goal"),
        (["--markdown", "no/such/folder/r.md"], "no such folder"),
        (["--smt2", f"{os.devnull}/x"], "cannot make the folder"),
        (["--list", "--smt2", "x"], "checks nothing"),
        (["--list", "--coq"], "checks nothing"),
    ],
)
def test_bad_input_gets_one_line_before_any_work(arguments, cause):
    result = invoke(*arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr
    assert result.stderr.rstrip("\n").isprintable()
