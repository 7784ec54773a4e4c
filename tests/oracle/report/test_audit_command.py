import json
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]
CNOT = "docs/examples/cnot.json"


def test_the_example_page_is_current(run_zxgoi, tmp_path):
    done = run_zxgoi("audit", CNOT, "--input", "10", "--html", tmp_path / "page", cwd=ROOT)
    current = (tmp_path / "page").read_bytes() == (ROOT / "reports" / "audit.html").read_bytes()
    assert (done.returncode, done.stderr) == (0, "")
    assert current, f"run: zxgoi audit {CNOT} --input 10 --html reports/audit.html"


def test_a_page_a_trace_and_json_come_from_one_run(run_zxgoi, tmp_path):
    page, trace = tmp_path / "page.html", tmp_path / "trace.json"
    options = ["--strategy", "random", "--seed", 3, "--mixed", "--state", "(a1 v 0,1)"]
    done = run_zxgoi("audit", CNOT, *options, "--json", "--html", page, "--trace", trace, cwd=ROOT)
    steps = json.loads(done.stdout)["steps"]
    assert len(json.loads(trace.read_bytes())["runs"][0]["steps"]) == steps
    text = page.read_text(encoding="utf-8")
    assert f"No violation in {steps} steps" in text
    assert "--state &#39;(a1 v 0,1)&#39; --strategy random --seed 3 --mixed --html" in text
    assert run_zxgoi("replay", trace).returncode == 0


@pytest.mark.parametrize(
    ("options", "status", "verdict"),
    [
        (["--state", "(e1 v 0)(e2 v 0)"], 1, "FAILED: 3 invariants violated"),
        (["--max-steps", 1], 3, "UNDECIDED: no violation so far, but the run did not end"),
    ],
)
def test_a_bad_verdict_gets_its_page_too(run_zxgoi, tmp_path, options, status, verdict):
    done = run_zxgoi("audit", CNOT, *options, "--html", tmp_path / "page", cwd=ROOT)
    assert (done.returncode, done.stdout.splitlines()[-1]) == (status, verdict)
    assert 'class="verdict good"' not in (tmp_path / "page").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--html", "./d.json"], "./d.json is named twice, and would be overwritten"),
        (["--html", "x", "--trace", "x"], "x is named twice, and would be overwritten"),
        (["--trace", "no/x"], "cannot write no/x: no such folder"),
    ],
)
def test_nothing_is_overwritten_by_mistake(run_zxgoi, tmp_path, options, cause):
    (tmp_path / "d.json").write_bytes(original := (ROOT / CNOT).read_bytes())
    done = run_zxgoi("audit", "d.json", *options, cwd=tmp_path)
    assert (done.returncode, done.stdout, done.stderr) == (2, "", f"zxgoi: error: {cause}\n")
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [original]


def test_steps_are_numbered_through_all_runs(run_zxgoi):
    spiders = [{"kind": "Z", "in": [a], "out": [b]} for a, b in ("ab", "cd")]
    diagram = {"zxgoi": 1, "inputs": ["a", "c"], "outputs": ["b", "d"], "generators": spiders}
    lines = run_zxgoi("audit", "-", stdin=json.dumps(diagram)).stdout.splitlines()
    assert [line.split()[0] for line in lines[:6]] == ["Start", "1", "2", "Start", "3", "4"]
    assert lines[5] == "    4  Z-down    (c'↓1) in (c↑1)(c'↓1) → (c↑1)(d↓1)"


def test_a_long_run_is_listed_only_when_asked(run_zxgoi):
    short = run_zxgoi("audit", CNOT, "--mixed", cwd=ROOT).stdout
    long = run_zxgoi("audit", CNOT, "--mixed", "--steps", cwd=ROOT).stdout
    assert short.startswith("104 steps; --steps shows them\n")
    assert sum(" in " in line and "→" in line for line in long.splitlines()) == 104
