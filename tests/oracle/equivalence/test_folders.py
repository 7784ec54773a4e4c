"""`equiv` on two folders."""

import json
import os
import signal
import subprocess
import sys
import time
from functools import partial
from xml.etree import ElementTree

import pytest

from zxgoi import InvalidInput
from zxgoi_oracle import dumps, equiv, equiv_folders, load, replay
from zxgoi_oracle.conformance.protocol.guardian import descendants
from zxgoi_oracle.equivalence.folders import api
from zxgoi_oracle.equivalence.folders.matching import matches
from zxgoi_oracle.equivalence.result import equivalence_to_json
from zxgoi_oracle.support.pool import Lost, completed

HEAD = 'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[2];\n'
CX, SAME = HEAD + "cx q[0],q[1];\n", HEAD + "h q[1];\ncz q[0],q[1];\nh q[1];\n"
WRONG = HEAD + "cx q[1],q[0];\n"
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs /proc and named pipes")


@pytest.fixture
def folders(tmp_path):
    """Make the two folders. A text of None is a named pipe, whose reader waits for ever."""

    def make(a, b):
        for name, files in (("a", a), ("b", b)):
            (tmp_path / name).mkdir()
            for file, text in files.items():
                (path := tmp_path / name / file).parent.mkdir(exist_ok=True)
                os.mkfifo(path) if text is None else path.write_text(text, encoding="utf-8")
        return tmp_path / "a", tmp_path / "b"

    return make


def test_each_pair_gets_its_own_verdict_whatever_the_others_are(folders, run_zxgoi, tmp_path):
    both = {"same.qasm": CX, "sub/same.v2.qasm": CX, "twice.qasm": CX, ".hidden": "", "x.inc": ""}
    ours = {"only_a.qasm": CX, "bad.qasm": CX, "wrong.qasm": CX, "twice.qc": "", "graph.qasm": CX}
    theirs = {"only_b.qasm": CX, "bad.qasm": "junk", "wrong.qasm": WRONG, "same.qasm": SAME}
    a, b = folders(both | ours, both | theirs)
    (b / "graph.json").write_text(dumps(load(SAME.encode()), "zxgoi"), encoding="utf-8")
    done = run_zxgoi("equiv", a, b, "--json", "--junit", tmp_path / "j.xml")
    document = json.loads(done.stdout)
    pairs = {pair["name"]: pair for pair in document["pairs"]}
    assert (done.returncode, document["ok"], list(pairs)) == (2, False, sorted(pairs))
    assert {name: pair["verdict"] for name, pair in pairs.items()} == {
        **dict.fromkeys(["same", "sub/same.v2", "graph"], "equal"),
        **dict.fromkeys(["bad", "only_a", "only_b", "twice"], "error"),
        "wrong": "different",
    }
    assert "bad.qasm: line 1" in pairs["bad"]["error"]
    assert "twice.qasm and twice.qc" in pairs["twice"]["error"]
    assert (pairs["only_a"]["b"], pairs["only_a"]["ok"]) == (None, False)
    alone = equivalence_to_json(equiv(a / "wrong.qasm", b / "wrong.qasm"))
    assert "repair" in alone
    assert alone.items() <= pairs["wrong"].items()
    suite = ElementTree.parse(tmp_path / "j.xml").find("testsuite")
    assert [suite.get(key) for key in ("tests", "failures", "errors")] == ["8", "1", "4"]
    assert suite.find("testcase[@name='wrong']/failure").text == alone["message"]


@on_linux
@pytest.mark.parametrize(("texts", "status"), [([], 0), ([None], 3), ([None, WRONG], 1)])
def test_the_status_is_that_of_the_worst_pair(folders, run_zxgoi, texts, status):
    theirs = {f"{k}.qasm": text for k, text in enumerate([SAME, *texts])}
    limit = ["--seconds", 3] * bool(texts)
    done = run_zxgoi("equiv", *folders(dict.fromkeys(theirs, CX), theirs), *limit, "--jobs", 3)
    assert done.returncode == status
    assert done.stdout.startswith("0: equal\n")
    assert ("1: UNDECIDED: no result after 3 s" in done.stdout) == bool(texts)


def test_options_reach_the_workers_and_each_pair_gets_its_files(folders, tmp_path):
    turned = 'OPENQASM 3; include "stdgates.inc"; input angle t; qubit q; rz(t) q;'
    flipped = 'OPENQASM 3; include "stdgates.inc"; qubit q; z q;'
    a, b = folders({"t.qasm": turned, "sub/w.txt": CX}, {"t.qasm": flipped, "sub/w.qasm": WRONG})
    seen, outputs = [], {"certificate": tmp_path / "why", "repair": tmp_path / "mended"}
    result = equiv_folders(
        a,
        b,
        jobs=1,
        reading={"values": {"t": 1}},
        on_pair=lambda pair, done, total: seen.append((done, total)),
        up_to="phase",
        **outputs,
    )
    assert ([pair.ok for pair in result.pairs], seen) == ([False, True], [(1, 2), (2, 2)])
    assert not result
    assert str(result).endswith("DIFFERENT: of 2 pairs, 1 different and 1 equal")
    assert [path.name for path in (tmp_path / "mended").rglob("*.*")] == ["w.qasm"]
    assert (tmp_path / "mended/sub/w.qasm").read_text() == CX
    assert all(replay(tmp_path / f"why/{name}.json").ok for name in ("t", "sub/w"))


def test_a_failure_in_a_worker_leaves_its_pair_undecided(folders, monkeypatch):
    monkeypatch.setattr(api, "_compared", abs)  # the worker calls it with three arguments
    (pair,) = equiv_folders(*folders({"x.qasm": CX}, {"x.qasm": CX})).pairs
    assert (pair.verdict, pair.ok) == ("undecided", False)
    assert "zxgoi failed with TypeError" in pair.message


def test_bad_usage_is_refused_before_any_work(folders, run_zxgoi, tmp_path):
    a, b = folders({"x.qasm": CX}, {"x.qasm": WRONG})
    (tmp_path / "empty").mkdir()
    for arguments, settings, message in [
        ((a, b / "x.qasm"), {}, "is no folder"),
        ((a, tmp_path / "missing"), {}, "does not exist"),
        ((tmp_path / "empty",) * 2, {}, "no files"),
        ((a, b), {"jobs": 0}, "--jobs"),
        ((a, b), {"tolerance": 2}, "tolerance"),
        ((a, b), {"repair": b}, "a folder of its own"),
        ((a, b), {"repair": tmp_path}, "a folder of its own"),
        ((a, b), {"certificate": a / "inside"}, "a folder of its own"),
    ]:
        with pytest.raises(InvalidInput, match=message):
            equiv_folders(*arguments, **settings)
    done = run_zxgoi("equiv", a, b, "--junit", b / "x.qasm")
    assert (done.returncode, (b / "x.qasm").read_text()) == (2, WRONG)


@on_linux
def test_a_folder_may_hold_the_other_one_or_a_link_to_itself(folders):
    a, _ = folders({"x.qasm": CX, "out/x.qasm": CX}, {})
    (a / "loop").symlink_to(a)
    assert [(match.name, match.error) for match in matches(a, a / "out")] == [("x", None)]


def test_a_task_that_dies_raises_or_hangs_costs_only_its_own_result():
    tasks = [partial(os._exit, 7), partial(int, "x"), partial(print, "noise"), partial(abs, -3)]
    results = {k: result for k, result, _ in completed(tasks, 1, 60)}
    assert results[0] == Lost("its process ended with status 7")
    assert "ValueError" in results[1].reason
    assert (results[2], results[3]) == (None, 3)
    hanging = [result for _, result, _ in completed([partial(time.sleep, 600)] * 2, 1, 0.2)]
    assert hanging == [Lost("its process did not stop at the time limit, and was killed")] * 2


def test_a_start_up_script_that_prints_does_no_harm(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(
        "print('Welcome to the cluster', end='', flush=True)"
    )
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert [result for _, result, _ in completed([partial(abs, -3)], 1, 60)] == [3]


def until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def is_running(pid):
    try:
        with open(f"/proc/{pid}/stat") as state:
            return state.read().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


@on_linux
@pytest.mark.parametrize(("name", "status"), [("SIGINT", 130), ("SIGKILL", -9)])
def test_no_worker_outlives_the_command(folders, name, status):
    a, b = folders({"x.qasm": CX, "y.qasm": CX}, {"x.qasm": None, "y.qasm": None})
    command = [sys.executable, "-m", "zxgoi_oracle", "equiv", a, b, "--jobs", "2"]
    as_in_a_terminal = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen(command, stderr=subprocess.PIPE, preexec_fn=as_in_a_terminal) as process:
        # Opening a pipe returns once a worker reads it, and that worker then waits for the text.
        with open(b / "x.qasm", "wb"), open(b / "y.qasm", "wb"):
            workers = list(descendants(process.pid))
            process.send_signal(getattr(signal, name))
            assert (process.wait(30), len(workers)) == (status, 2)
            until(lambda: not any(map(is_running, workers)))
        assert process.stderr.read() == b""


def test_two_files_load_nothing_for_folders_or_reports(folders, run_zxgoi):
    a, b = folders({"x.qasm": CX}, {"x.qasm": SAME})
    done = run_zxgoi("equiv", a / "x.qasm", b / "x.qasm", env={"PYTHONPROFILEIMPORTTIME": "1"})
    assert "equivalence.api" in done.stderr
    assert not [
        name
        for name in (".folders", ".report", ".pool", "jinja2", "rich", "repair.api")
        if name in done.stderr
    ]
