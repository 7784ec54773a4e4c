"""`conform`, on programs that misbehave."""

import json
import os
import shlex
import signal
import subprocess
import sys
import time
from pathlib import Path
from xml.etree import ElementTree

import pytest

from zxgoi import InvalidInput
from zxgoi_oracle.conformance.suite.runner import conform, read_known_failures, write_known_failures
from zxgoi_oracle.conformance.suite.summaries import conformance_to_json, junit_xml
from zxgoi_oracle.conformance.suite.vectors import select

WIRE, SWAP, ROTATION = NAMES = [f"map/wiring/{name}" for name in ("wire", "swap", "rotation")]
CASES = [word for name in NAMES for word in ("--case", name)]

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="looks for processes in /proc")


@pytest.fixture
def three(vectors):
    return [vectors[name] for name in NAMES]


def survivors(folder):
    def runs(pid):
        try:
            return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] not in "ZX"
        except OSError:
            return False

    pids = (folder / "pids").read_text().split()
    assert pids
    for _ in range(100):  # a signal takes a moment to arrive
        if not any(map(runs, pids)):
            break
        time.sleep(0.05)
    return list(filter(runs, pids))


@on_linux
@pytest.mark.parametrize(
    ("how", "cause"),
    [
        ("hang", "no answer within"),
        ("child-hang", "no answer within"),
        ("child-session-hang", "no answer within"),
        ("exit", "exited with status 7"),
        ("child-exit", "exited with status 7"),
        ("close", "closed its standard output"),
        ("flood", "more than 16 MiB"),
        ("flood-lines", "'y' is no JSON object"),
        ("flood-blanks", ""),
        ("flood-errors", "no answer within"),
        ("rubbish", "is no JSON object"),
        ("bytes", "is no JSON object"),
        ("list", "is no JSON object"),
        ("deep", "is no JSON object"),
        ("wrong-id", '"id"'),
        ("empty", '"entries" is missing'),
        ("nan", "malformed"),
        ("wrong", "expected 1, got 0"),
        ("error", "reports an error"),
        ("refused", "refuses valid input"),
    ],
)
def test_one_case_fails_and_the_next_passes(broken, three, tmp_path, how, cause):
    waits = cause in ("", "no answer within")
    result = conform(broken(how), vectors=three, timeout=1 if waits else 30)
    assert [case.outcome for case in result.cases] == ["passed", "failed", "passed"]
    assert cause in result.cases[1].message
    assert not result.ok
    assert survivors(tmp_path) == []
    document = json.loads(json.dumps(conformance_to_json(result), allow_nan=False))
    report = ElementTree.fromstring(junit_xml(document).encode())
    assert (report.get("tests"), report.get("failures")) == ("3", "1")
    assert f"--case {SWAP}" in report.find("*/*/failure").text


@on_linux
@pytest.mark.parametrize("how", ["noise", "linger", "child"])
def test_what_is_only_untidy_passes(broken, three, tmp_path, how):
    assert conform(broken(how), vectors=three).ok
    assert survivors(tmp_path) == []


def test_the_last_words_of_a_crash_are_kept(broken, three):
    assert "last words" in conform(broken("exit"), vectors=three).cases[1].reply.stderr


@pytest.mark.parametrize(
    ("how", "cause"), [("mute", "no answer"), ("banner", "Welcome"), ("future", "not 2")]
)
def test_a_failed_handshake_stops_the_run(broken, three, how, cause):
    result = conform(broken(how), vectors=three, timeout=0.1)
    assert cause in result.stopped
    assert (result.ok, {case.message for case in result.cases}) == (False, {"not run"})
    assert "<error" in junit_xml(conformance_to_json(result))


def test_a_program_that_always_hangs_is_given_up(broken, three):
    result = conform(broken("always-hang"), vectors=three, timeout=0.1, max_hangs=2)
    assert [case.outcome for case in result.cases] == ["failed", "failed", "skipped"]
    assert "2 time-outs in a row" in result.stopped


@on_linux
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_run_leaves_no_process(broken, tmp_path, number):
    command = [sys.executable, "-m", "zxgoi_oracle", "conform", *CASES, "--", *broken("child-hang")]
    with subprocess.Popen(
        command,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as runner:
        pids = tmp_path / "pids"
        while runner.poll() is None and not (pids.exists() and len(pids.read_text().split()) > 1):
            time.sleep(0.05)
        os.kill(runner.pid, number)
        assert (runner.wait(), runner.stderr.read()) == (130, b"")
    assert survivors(tmp_path) == []


@on_linux
def test_a_killed_run_leaves_no_process(broken, tmp_path):
    command = ["conform", *CASES, "--timeout", "60", "--", *broken("child-session-hang")]
    with subprocess.Popen([sys.executable, "-m", "zxgoi_oracle", *command]) as runner:
        pids = tmp_path / "pids"
        while runner.poll() is None and not (pids.exists() and len(pids.read_text().split()) > 1):
            time.sleep(0.05)
        runner.kill()
    assert survivors(tmp_path) == []


def test_a_time_out_is_shown_apart_and_skips_have_their_reasons(run_zxgoi, broken, tmp_path):
    page = tmp_path / "page.html"
    more = ["--case", "map/mixed/generator/copy", "--timeout", "1", "--html", page]
    done = run_zxgoi("conform", *CASES, *more, "--", *broken("hang"))
    assert f"TIMED OUT {SWAP}: no answer within 1 s" in done.stdout
    assert "Skipped 1: the capability mixed is not declared" in done.stdout
    assert (done.returncode, done.stdout.splitlines()[-1]) == (1, "FAILED: 1 timed out")
    assert "1 case timed out, and no answer was wrong" in page.read_text(encoding="utf-8")


def test_unsupported_is_not_wrong_and_alone_is_no_success(broken, three):
    result = conform(broken("unsupported"), vectors=three)
    assert (result.ok, result.cases[1].outcome) == (True, "skipped")
    assert not conform(broken("unsupported"), vectors=three, names=[SWAP]).ok


def test_known_failures_show_new_failures_and_unexpected_passes(broken, three):
    def outcomes(known):
        result = conform(broken("wrong"), vectors=three, known_failures=dict.fromkeys(known, "why"))
        return result.ok, [case.outcome for case in result.cases], result.unknown_names

    assert outcomes([SWAP, "gone"]) == (True, ["passed", "known-failure", "passed"], ("gone",))
    assert outcomes([WIRE]) == (False, ["unexpected-pass", "failed", "passed"], ())
    assert outcomes([WIRE, SWAP])[0] is False


def test_an_update_keeps_reasons_and_cases_that_did_not_run(broken, three, tmp_path, validator):
    earlier = {WIRE: "fixed since", SWAP: "my note", ROTATION: "not run now"}
    result = conform(broken("wrong"), vectors=three, names=[WIRE, SWAP])
    write_known_failures(path := tmp_path / "known.json", result, earlier)
    assert read_known_failures(path) == {SWAP: "my note", ROTATION: "not run now"}
    validator("known-failures").validate(json.loads(path.read_bytes()))


def test_filters(vectors):
    def names(**filters):
        return {vector.name for vector in select(list(vectors.values()), **filters)}

    loops = names(levels=[1], tags=["loop"], without=["mixed"])
    assert loops == names(names=["map/loop/*"]) < names(tags=["loop"])
    for filters in ({"tags": ["lop"]}, {"names": ["map/lop/*"]}, {"levels": [5], "tags": ["loop"]}):
        with pytest.raises(InvalidInput, match="no vector"):
            names(**filters)


def test_the_command_reports_in_every_form_and_its_rerun_works(run_zxgoi, broken, tmp_path):
    files = ["--junit", "out.xml", "--html", "out.html", "--known-failures", "known.json"]
    tail = ["--", *broken("wrong")]
    done = run_zxgoi("conform", *CASES, *files, "--update", "--json", *tail, cwd=tmp_path)
    document = json.loads(done.stdout)
    counts = [document[key] for key in ("ok", "passed", "failed", "skipped")]
    assert (done.returncode, counts) == (1, [False, 2, 1, 0])
    assert ElementTree.parse(tmp_path / "out.xml").getroot().get("failures") == "1"
    assert SWAP in (tmp_path / "out.html").read_text(encoding="utf-8")

    again = run_zxgoi(*shlex.split(document["cases"][1]["rerun"])[1:])
    assert again.returncode == 1
    assert f"FAILED {SWAP}: at ⟨00|D|00⟩ expected 1, got 0" in again.stdout
    assert run_zxgoi("conform", *CASES, *files[4:], *tail, cwd=tmp_path).returncode == 0


def test_what_a_program_says_cannot_steer_the_terminal(run_zxgoi, broken):
    done = run_zxgoi("conform", *CASES, "--", *broken("error"))
    assert "\\x1b[2J" in done.stdout
    assert "\x1b" not in done.stdout


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--impl", "pyzz"], "no implementation 'pyzz'"),
        (["--impl", "faulty:none"], "the faults are"),
        (["--", "./no-such-program"], "cannot run ./no-such-program"),
        (["--impl", "pyzx", "--", "true"], "not both"),
        (["--junit", "no/such/folder.xml"], "no such folder"),
        (["--junit", "known.json", "--known-failures", "known.json"], "would be overwritten"),
        (["--timeout", "nan"], "time-out"),
        (["--known-failures", "missing.json"], "missing.json"),
        (["--vectors", Path(__file__).parent / "released" / "trace-1.json"], "no file of vectors"),
    ],
)
def test_bad_usage_gets_one_line(run_zxgoi, arguments, cause):
    done = run_zxgoi("conform", *arguments)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert cause in done.stderr
