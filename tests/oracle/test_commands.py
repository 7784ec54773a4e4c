"""`zxgoi eval`, and what all commands have in common, as a user meets it."""

import json
import os
import signal
import stat
import subprocess
import sys
from pathlib import Path

import jsonschema
import numpy as np
import pytest
from click.testing import CliRunner

from circuits import built, random_gates
from zxgoi import Diagram, InvalidInput, __version__, parse_amplitude, single, z
from zxgoi_oracle import dumps
from zxgoi_oracle.cli import COMMANDS, zxgoi
from zxgoi_oracle.engine.evaluation import ENGINES, evaluate
from zxgoi_oracle.support.files import spec_folder, write_text, writing

CNOT = Path(__file__).parents[2] / "docs" / "examples" / "cnot.json"
COMMAND = [sys.executable, "-m", "zxgoi_oracle"]
SCHEMA = json.loads((spec_folder() / "schemas" / "result.schema.json").read_text("utf-8"))


def invoke(*arguments, diagram=None):
    return CliRunner().invoke(zxgoi, list(map(str, arguments)), input=diagram and dumps(diagram))


def evaluated(diagram, *options):
    done = invoke("eval", "-", "--json", *options, diagram=diagram)
    assert (done.exit_code, done.stderr) == (0, "")
    jsonschema.validate(document := json.loads(done.stdout), SCHEMA)
    return document


@pytest.mark.parametrize("engine", ENGINES)
def test_eval_prints_the_documented_json(engine):
    half = 0.7071067811865476
    assert evaluated(single(z("a", "b", "1/4")), "--engine", engine) == {
        "version": 1,
        "inputs": 1,
        "outputs": 1,
        "mixed": False,
        "exact": True,
        "entries": [
            {"out": "0", "in": "0", "re": 1.0, "im": 0.0, "value": "1"},
            {"out": "1", "in": "1", "re": half, "im": half, "value": "e^(iπ/4)"},
        ],
    }


@pytest.mark.parametrize("engine", ENGINES)
def test_eval_options(engine):
    diagram, chosen = single(z("a", "b", "t")), ["--engine", engine]
    (entry,) = evaluated(diagram, *chosen, "--mixed", "--input", "0|1", "--set", "t=1/2")["entries"]
    assert entry == {"out": "0|1", "in": "0|1", "re": 0.0, "im": -1.0, "value": "-i"}
    (entry,) = evaluated(diagram, *chosen, "--output", "1")["entries"]
    assert (entry["re"], entry["im"], entry["value"]) == (None, None, "e^(iπ·t)")
    rounded = evaluated(diagram, *chosen, "--float", "--set", "t=1")
    assert (rounded["exact"], rounded["entries"][1]["value"]) == (False, "~-1.0")
    assert evaluated(diagram, *chosen, "--input", "0", "--output", "1")["entries"] == []


def test_a_value_beyond_doubles_is_still_whole():
    (entry,) = evaluated(Diagram(scalar=parse_amplitude("2^5000+i")))["entries"]
    assert (entry["re"], parse_amplitude(entry["value"])) == (None, parse_amplitude("2^5000+i"))


def test_an_audit_says_that_it_lists_only_the_fixed_input():
    diagram = built(3, random_gates(3, 3, 0))
    said = "Only the entries with the input 101 were computed."
    assert said in invoke("audit", "-", "--input", "101", diagram=diagram).stdout
    assert "Only the entries" not in invoke("audit", "-", diagram=diagram).stdout


def test_a_large_map_is_summarised_and_written_whole(tmp_path):
    diagram, target = built(4, random_gates(4, 60, 0)), tmp_path / "map.npy"
    entries = evaluated(diagram)["entries"]
    shown = invoke("eval", "-", "--npy", target, diagram=diagram).stdout.splitlines()
    assert shown[0] == f"Pure map, 4 → 4 wires, exact, {len(entries)} non-zero entries"
    assert shown[-1].startswith(f"  … and {len(entries) - 16} more")
    expected = np.zeros((16, 16), complex)
    for entry in entries:
        expected[int(entry["out"], 2), int(entry["in"], 2)] = complex(entry["re"], entry["im"])
    assert np.allclose(np.load(target), expected, rtol=0, atol=1e-15)
    for engine in ENGINES:
        invoke("eval", "-", "--npy", target, "--input", "0110", "--engine", engine, diagram=diagram)
        assert np.allclose(np.load(target), expected[:, 6:7], rtol=0, atol=1e-15)


@pytest.mark.parametrize(
    ("options", "status", "message"),
    [
        (["--memory", "100K"], 3, "zxgoi: stopped: the state had grown to "),
        (["--memory", "100"], 2, "zxgoi: error: --memory takes a size with a unit"),
        (["--input", "01"], 2, "the input '01' has 2 bits, but the diagram has 8 inputs"),
        (["--npy", "no/such/folder.npy"], 2, "cannot write no/such/folder.npy: no such folder"),
    ],
)
def test_one_line_and_a_status(options, status, message):
    done = invoke("eval", "-", "--json", *options, diagram=built(8, random_gates(8, 200, 0)))
    assert (done.exit_code, done.stdout, done.stderr.count("\n")) == (status, "", 1)
    assert message in done.stderr


def test_a_dense_array_has_a_limit_too(tmp_path):
    spider = single(z([f"a{k}" for k in range(20)], [f"b{k}" for k in range(20)]))
    done = invoke("eval", "-", "--npy", tmp_path / "map.npy", diagram=spider)
    assert (done.exit_code, list(tmp_path.iterdir())) == (3, [])
    assert "2^20 × 2^20" in done.stderr


def test_an_unknown_engine():
    with pytest.raises(InvalidInput, match="no engine 'quick'; choose from fast, reference"):
        evaluate(Diagram(), engine="quick")


@pytest.mark.parametrize("command", COMMANDS)
def test_each_help_has_an_example(command):
    text = invoke(command, "--help").stdout
    assert f"zxgoi {command}" in text.partition("Example")[2]
    assert f"\n  {command} " in invoke("--help").stdout


def test_version():
    assert invoke("--version").stdout == f"zxgoi {__version__}\n"


def test_eval_loads_nothing_heavy():
    script = "import sys, zxgoi_oracle.cli as c; c.zxgoi(sys.argv[1:], standalone_mode=False)"
    script += "; print(*sys.modules)"
    done = subprocess.run(
        [sys.executable, "-c", script, "eval", CNOT], capture_output=True, check=True
    )
    heavy = {b"z3", b"hypothesis", b"networkx", b"jinja2", b"jsonschema", b"rich", b"lark", b"pyzx"}
    assert heavy & set(done.stdout.split()) == set()


def test_plain_ascii_when_piped_in_an_ascii_locale(run_zxgoi):
    ascii_only = {"PYTHONIOENCODING": "ascii", "LC_ALL": "C"}
    done = run_zxgoi("audit", CNOT, "--input", "10", env=ascii_only)
    assert (done.returncode, done.stdout.isascii(), "\x1b" in done.stdout) == (0, True, False)
    assert "End    1/sqrt2 (b1 v 1)(b2 v 1)" in done.stdout
    done = run_zxgoi("eval", CNOT, "--json", env=ascii_only)
    assert json.loads(done.stdout)["entries"][0]["value"] == "1/√2"


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
@pytest.mark.parametrize(("no_color", "coloured"), [("", True), ("1", False)])
def test_colour_only_on_a_terminal_that_wants_it(no_color, coloured):
    ours, theirs = os.openpty()
    environment = {**os.environ, "TERM": "xterm", "NO_COLOR": no_color}
    subprocess.run(
        [*COMMAND, "audit", CNOT, "--input", "10"], stdout=theirs, env=environment, check=True
    )
    shown = os.read(ours, 1 << 16)
    os.close(ours)
    os.close(theirs)
    assert b"holds" in shown
    assert (b"\x1b[" in shown) == coloured


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
@pytest.mark.parametrize("status", [130, 141], ids=["Ctrl-C", "closed pipe"])
def test_a_quiet_end(tmp_path, status):
    file = tmp_path / "wide.json"
    write_text(file, dumps(built(9, [("h", k) for k in range(9)])))
    with subprocess.Popen(
        [*COMMAND, "eval", file, "--json"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        process.stdout.readline()
        if status == 130:
            process.send_signal(signal.SIGINT)
            process.stdout.read()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", status)


def test_an_interrupted_write_leaves_the_old_file(tmp_path):
    def interrupted():
        with writing(file) as stream:
            stream.write(b"half")
            raise KeyboardInterrupt

    write_text(file := tmp_path / "report", "old")
    file.chmod(0o640)
    with pytest.raises(KeyboardInterrupt):
        interrupted()
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("report", "old")]
    (link := tmp_path / "link").symlink_to(file)
    write_text(link, "new")
    assert (file.read_text(), stat.S_IMODE(file.stat().st_mode)) == ("new", 0o640)
    with pytest.raises(InvalidInput, match="cannot write"):
        write_text(file / "below", "text")
