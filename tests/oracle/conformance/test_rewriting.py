"""Rewriters as their authors meet zxgoi: through `--filter`, and at level 6 of the protocol."""

import json
import shlex
import sys
from io import StringIO
from pathlib import Path
from xml.etree import ElementTree

import pytest

from planted.rewrites import FILTER, OPTIMISER, planted
from zxgoi.errors import InvalidInput
from zxgoi_oracle import Outcome, conform, equiv, fuzz, load
from zxgoi_oracle.conformance.protocol.messages import Promise
from zxgoi_oracle.conformance.rewriting.cases import fixed_cases
from zxgoi_oracle.conformance.rewriting.judge import Judgement, judged
from zxgoi_oracle.conformance.rewriting.sources import text_of
from zxgoi_oracle.conformance.suite import runner
from zxgoi_oracle.conformance.suite.summaries import conformance_to_json, junit_xml
from zxgoi_oracle.report.conformance_page import conformance_page

FAULTS = {f["name"]: f for f in json.loads(OPTIMISER.with_name("peephole1.json").read_text())}
EXAMPLE = Path(__file__).parents[3] / "docs/examples/optimise.py"
QASM_FILTER = ["--filter", "qasm", "--up-to", "phase"]


def python(code):
    return [sys.executable, "-S", "-c", f"import sys\n{code}"]


COPY = python("print(sys.stdin.read())")


def speaking(hello, answer):
    """A program with that handshake. `answer` is an expression in the request `r`."""
    return python(
        "import json\nfor r in map(json.loads, sys.stdin):\n"
        f"  a = {dict(protocol=1, name='tool', **hello)!r} if r['op'] == 'hello' else {answer}\n"
        "  print(json.dumps(dict(a, id=r.get('id'))), flush=True)"
    )


def gates_of(source):
    return source.splitlines()[3:]


def test_a_faulty_peephole_optimiser_is_caught_shrunk_and_saved(run_zxgoi, tmp_path):
    done = run_zxgoi("fuzz", *QASM_FILTER, "--json", "--", sys.executable, EXAMPLE, cwd=tmp_path)
    document = json.loads(done.stdout)
    assert (done.returncode, document["ok"], document["minimal"]) == (1, False, True)
    assert sorted(gates_of(document["source"])) == ["cx q[0],q[1];", "cx q[1],q[0];"]
    assert gates_of(document["result"]) == []
    saved = {key: tmp_path / document[key] for key in ("file", "source_file", "result_file")}
    assert sorted(tmp_path.iterdir()) == sorted(saved.values())
    assert json.loads(saved["file"].read_text())["zxgoi"] == document["version"] == 1
    for side in ("source", "result"):
        assert saved[f"{side}_file"].read_text() == document[side]
        assert document[side].startswith("OPENQASM 2.0;")
    assert equiv(saved["file"], saved["source_file"])
    for command in ("rerun", "compare"):
        again = run_zxgoi(*shlex.split(document["case"][command])[1:], cwd=tmp_path)
        assert (again.returncode, again.stderr) == (1, "")
    piped = run_zxgoi(
        "conform", "--diagram", "-", *QASM_FILTER, "--", *COPY, stdin=document["source"]
    )
    assert piped.returncode == 0


def test_a_failed_case_of_conform_is_shrunk_by_the_command_that_it_shows(run_zxgoi, tmp_path):
    command = planted(FAULTS["toffoli-is-symmetric"], tmp_path)
    shown = run_zxgoi("conform", "--case", "*/between/ccx", *QASM_FILTER, "--", *command).stdout
    words = shlex.split(shown.partition("  shrink ")[2].partition("\n")[0])
    document = json.loads(run_zxgoi(words[1], "--json", *words[2:], cwd=tmp_path).stdout)
    assert [gate[:4] for gate in gates_of(document["source"])] == ["ccx "] * 2


def test_the_right_optimiser_passes_up_to_a_phase_and_not_exactly():
    command = [sys.executable, "-S", OPTIMISER]
    result = conform(command, names=["*/gate/*", "*/wide/11", "*/pair/1"], **FILTER)
    assert (result.ok, result.count(Outcome.PASSED)) == (True, 18)
    (case,) = conform(command, names=["*/gate/y"], filter="qasm").cases
    assert "changes by a factor" in case.message


@pytest.mark.parametrize(
    ("fault", "name"),
    [
        ("toffoli-first-control-ignored", "between/ccx"),
        ("qubits-in-64-bits", "wide/t"),
        ("blockers-within-256", "deep/apart"),
    ],
)
def test_a_fixed_case_catches_its_fault(fault, name, tmp_path):
    command = planted(FAULTS[fault], tmp_path)
    (case,) = conform(command, names=[f"rewrite/circuit/{name}"], timeout=120, **FILTER).cases
    assert case.message.startswith("the map changes")


def test_a_fault_on_high_qubits_keeps_its_qubits_and_loses_its_gates(tmp_path):
    result = fuzz(planted(FAULTS["one-digit"], tmp_path), seconds=600, max_diagrams=200, **FILTER)
    assert (result.minimal, len(result.counterexample.inputs) in (11, 12)) == (True, True)
    assert len(gates_of(result.case.vector.request["source"])) == 1


@pytest.mark.parametrize(
    ("format", "old", "new", "version"),
    [("zxgoi", '"X"', '"Z"', {"zxgoi": 1}), ("pyzx", '"t": 2', '"t": 1', {"version": 2})],
)
def test_a_filter_of_graphs_is_caught_and_shrunk(format, old, new, version):
    assert fuzz(COPY, filter=format, max_diagrams=8, seconds=600).tried == 8
    recolour = python(f"print(sys.stdin.read().replace({old!r}, {new!r}))")
    result = fuzz(recolour, filter=format, up_to="scalar", seconds=600, max_diagrams=50)
    assert result.minimal
    assert len(result.counterexample.generators) <= 2
    assert json.loads(result.case.vector.request["source"]).items() >= version.items()


@pytest.mark.parametrize(
    ("code", "outcome", "words"),
    [
        ("sys.exit('no memory')", "failed", "no memory (it exited with status 1)"),
        ("print(sys.stdin.read()); sys.exit(2)", "failed", "status 2"),
        ("sys.exit(77)", "skipped", "unsupported"),
        ("pass", "failed", "printed nothing"),
        ("print('Optimising...')", "failed", "the result cannot be read"),
        ("sys.stdout.buffer.write(b'\\xff\\xfe')", "failed", "the result cannot be read"),
        ("while True: print('x' * 65536)", "failed", "more than 16 MiB"),
        ("print(sys.stdin.read().replace('q[2];', 'q[1];'))", "failed", "the wires change"),
        ("print('\\ufeff' + sys.stdin.read().replace('\\n', '\\r\\n'))", "passed", ""),
    ],
)
def test_what_a_filter_does_in_place_of_a_rewrite(code, outcome, words):
    (case,) = conform(python(code), names=["*/gate/none"], filter="qasm", gates=["h"]).cases
    assert (case.outcome, words in case.message) == (outcome, True)


def test_a_command_that_fails_on_everything_has_no_counterexample():
    result = fuzz([sys.executable, "-S", "mistyped.py"], filter="qasm", seconds=600)
    assert (result.ok, result.counterexample) == (False, None)
    assert "failed on every source" in result.stopped
    assert "mistyped.py" in result.stopped


def test_a_filter_that_hangs_fails():
    sleeper = python("import time; time.sleep(60)")
    (case,) = conform(sleeper, names=["*/gate/h"], filter="qasm", gates=["h"], timeout=0.3).cases
    assert (case.outcome, case.reply.timed_out) == ("failed", True)


def test_a_filter_is_spared_the_further_gates_that_it_stops_at_and_its_user_is_told(run_zxgoi):
    picky = python("text = sys.stdin.read(); assert 'ccx' not in text; print(text)")
    done = run_zxgoi("conform", "--filter", "qasm", "--tag", "toffoli", "--", *picky)
    assert (done.returncode, "it stops at each alone: ccx)" in done.stdout) == (0, True)


@pytest.mark.parametrize(
    ("command", "keywords", "cause"),
    [
        (COPY, {"filter": "quil"}, "the format is qasm or pyzx or zxgoi"),
        (COPY, {"filter": "qasm", "gates": ["h", "cnott"]}, "no gate 'cnott'"),
        (COPY, {"filter": "qasm", "gates": "h,t"}, "a list of names"),
        (COPY, {"filter": "qasm", "tolerance": 0.0}, "between 0 and 1"),
        (["no-such-optimiser"], {"filter": "qasm"}, "cannot run no-such-optimiser"),
        (COPY, {"filter": "qasm", "names": ["rewrite/x"]}, "no vector is named"),
        (speaking({"levels": [1]}, "{}"), {"names": ["*"]}, "--case is for rewriters"),
        ("reference", {"filter": "qasm"}, "a filter needs a command"),
        (speaking({"levels": [1]}, "{}"), {"up_to": "phase"}, "declares no rewrites"),
    ],
)
def test_a_wrong_option_is_told_why(command, keywords, cause):
    with pytest.raises(InvalidInput, match=cause):
        fuzz(command, **keywords)


def test_a_program_declares_what_it_reads_and_keeps(validator):
    hello = {"levels": [6], "rewrites": {"format": "qasm", "up_to": "exact", "gates": ["t", "cx"]}}
    validator("protocol").validate({"protocol": 1, "name": "tool", **hello})
    command = speaking(hello, "{'result': r['source'].replace('\\nt q', '\\nrz(pi/4) q')}")
    result = conform(command, names=["*/gate/*"])
    assert [case.outcome for case in result.cases] == ["passed", "failed", "passed"]
    validator("protocol").validate({"id": 1, **result.cases[1].vector.request})
    assert conform(command, names=["*/gate/*"], up_to="phase").ok
    assert "rewrites" in conform(speaking({"levels": [6]}, "{}")).stopped


@pytest.mark.parametrize("levels", [[1], [1, 2, 3, 4, 5, 6, 7]])
def test_a_program_written_for_the_first_release_is_asked_for_no_rewrite(levels, validator):
    validator("protocol").validate({"protocol": 1, "name": "tool", "levels": levels})
    command = speaking({"levels": levels}, "{'unsupported': r['op']}")
    with pytest.raises(InvalidInput, match="no vector"):
        conform(command, levels=[6])
    result = fuzz(command, max_diagrams=4)
    assert (result.hello.rewrites, result.unsupported, result.stopped) == (None, 4, None)


def test_an_undecided_comparison_neither_passes_nor_fails(monkeypatch):
    def unsure_of_h(source, *others):
        return Judgement(doubt="too hard") if "\nh " in source else judged(source, *others)

    monkeypatch.setattr(runner, "judged", unsure_of_h)
    known = {"rewrite/circuit/gate/h": "listed"}
    result = conform(COPY, names=["*/gate/[ht]"], filter="qasm", known_failures=known)
    document = conformance_to_json(result)
    counts = [document[key] for key in ("ok", "passed", "failed", "known_failures", "undecided")]
    assert counts == [False, 1, 0, 0, 1]
    assert ElementTree.fromstring(junit_xml(document)).get("errors") == "1"
    assert "1 case stayed undecided" in conformance_page(document)

    monkeypatch.setattr(runner, "judged", lambda *_: Judgement(doubt="too hard"))
    result = fuzz(COPY, filter="qasm", max_diagrams=3)
    assert (result.ok, result.tried, result.undecided, result.case) == (False, 0, 3, None)


def test_known_failures_of_a_rewriter_are_kept_in_the_released_format(run_zxgoi, tmp_path):
    known, page = tmp_path / "known.json", tmp_path / "page.html"
    words = ["--case", "*/between/c[xz]", "--known-failures", known, *QASM_FILTER]
    command = ["--", sys.executable, EXAMPLE]
    assert run_zxgoi("conform", *words, "--update", "--html", page, *command).returncode == 1
    assert "cx q[1],q[0];" in page.read_text(encoding="utf-8")
    document = json.loads(known.read_text(encoding="utf-8"))
    assert document["zxgoi_known_failures"] == 1
    assert list(document["failures"]) == ["rewrite/circuit/between/cx"]
    assert run_zxgoi("conform", *words, *command).returncode == 0


def test_the_counterexample_is_the_source_that_was_sent():
    drop = python("print(sys.stdin.read().replace('tdg', 't'))")
    result = fuzz(drop, filter="qasm", seconds=600, max_diagrams=50)
    source = result.case.vector.request["source"]
    assert (gates_of(source), load(StringIO(source))) == (["tdg q[0];"], result.counterexample)


REORDERING = python(
    "import json; d = json.load(sys.stdin); d['vertices'].reverse(); d['edges'].reverse()\n"
    "print(json.dumps(d))"
)


def test_a_run_says_when_the_rewriter_changed_nothing(run_zxgoi):
    words = ["--filter", "pyzx", "--case", "*/match/pivot/*"]
    done = run_zxgoi("conform", *words, "--", *REORDERING)
    assert "changed none of 5 sources, so no rewrite was tested" in done.stdout
    assert (done.returncode, "OK: " in done.stdout) == (0, False)
    done = run_zxgoi("fuzz", *words, "--min-changed", 1, "--", *REORDERING)
    assert (done.returncode, "FAILED: 0 changed, and --min-changed is 1" in done.stdout) == (
        1,
        True,
    )
    result = conform(REORDERING, names=["*/match/pivot/1"], filter="pyzx", min_changed=1)
    document = conformance_to_json(result)
    assert (document["ok"], document["passed"], document["changed"]) == (False, 1, 0)
    assert ElementTree.fromstring(junit_xml(document)).get("failures") == "1"
    assert "changed fewer than 1 source" in conformance_page(document)


def test_the_changed_sources_are_counted():
    command = [sys.executable, "-S", OPTIMISER]
    result = conform(command, names=["*/gate/h", "*/pair/1"], min_changed=1, **FILTER)
    assert (result.ok, [case.changed for case in result.cases]) == (True, [False, True])
    result = fuzz(command, max_diagrams=6, seconds=600, **FILTER)
    assert 0 < result.changed <= result.rewrites == 6


@pytest.mark.parametrize(
    ("rule", "tag"), [("lcomp_simp", "complementation"), ("pivot_simp", "pivot")]
)
def test_a_rule_fires_on_the_cases_with_its_tag(rule, tag):
    pyzx = pytest.importorskip("pyzx")
    from zxgoi_oracle.conformance.protocol.adapters.pyzx import from_json

    promise, fired = Promise("pyzx"), 0
    for case in (case for case in fixed_cases(promise) if tag in case.tags):
        source = text_of(case.source, "pyzx")
        if getattr(pyzx.simplify, rule)(g := from_json(source)):
            g.scalar.add_power(7)
        found = judged(source, {"result": g.to_json()}, promise, 60)
        fired += found.changed and "by a factor" in found.fault
    assert fired >= 4


def test_features_bring_their_own_cases_and_only_for_graphs():
    def groups(*features):
        cases = list(fixed_cases(Promise("pyzx", features=features)))
        return {tag for case in cases for tag in case.tags}

    assert {"booleans", "hyper-pivot", "w-fusion"} <= groups("boxes", "booleans") - groups()
    with pytest.raises(InvalidInput, match="features are for graphs"):
        conform(COPY, filter="qasm", features=["boxes"])
    with pytest.raises(InvalidInput, match="the features are"):
        conform(COPY, filter="pyzx", features=["qutrits"])
