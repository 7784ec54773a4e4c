"""Choosing the moves of an audit: `--moves` and `--strategy ask`. And the audit's limits."""

import json
import shlex
import time
from pathlib import Path

import pytest
from click.testing import CliRunner

from zxgoi import Diagram, InvalidInput, State, h, parallel, parse_state, single, z
from zxgoi.errors import Interrupted
from zxgoi_checks import audit, auditor
from zxgoi_oracle import dumps, load
from zxgoi_oracle.cli import zxgoi

FILE = Path(__file__).parents[2] / "docs" / "examples" / "cnot.json"
CNOT = load(FILE)


def invoke(*options, file=FILE, typed=None):
    arguments = ["audit", *map(str, [file, *options])]
    return CliRunner().invoke(zxgoi, arguments, input=typed, catch_exceptions=False)


def steps_of(diagram, moves, **start):
    steps = []
    report = audit(diagram, moves=moves, on_step=lambda _, step: steps.append(step), **start)
    assert report.ok
    return steps


def test_the_cnot_run_in_the_order_of_the_paper():
    states = [parse_state("(a1↓1)(a2↓0)")]
    for step in steps_of(CNOT, "a1,a2,e3,e1,e4", input="10"):
        states.append(states[-1] - State([(step.coefficient, step.term)]) + step.produced)
    in_the_paper = {
        1: "(b1↓1)(e1↓1)(a2↓0)",
        2: "(b1↓1)(e1↓1) 1/√2 ((e3↓0) + (e3↓1))",
        4: "1/√2 (b1↓1)(e1↓1)((e2↑0)(e4↓0) + (e2↑1)(e4↓1))",
        6: "1/2 (b1↓1)((e4↓0) - (e4↓1))",
        8: "1/√2 (b1↓1)(b2↓1)",
    }
    assert len(states) == 9
    assert {k: states[k] for k in in_the_paper} == {
        k: parse_state(text) for k, text in in_the_paper.items()
    }


@pytest.mark.parametrize(
    ("moves", "tokens"),
    [
        ("a2,a1", "(a2↓0) (a1↓1) (a1↓1)"),
        ("a2,(e3 v 1),(e3↓0)", "(a2↓0) (e3↓1) (e3↓0)"),
        (' "a2" , e3@2, e3 ', "(a2↓0) (e3↓1) (e3↓0)"),
    ],
)
def test_the_moves_come_first_and_the_strategy_ends_the_run(moves, tokens):
    assert [str(step.token) for step in steps_of(CNOT, moves, input="10")[:3]] == tokens.split()


def test_each_component_gets_its_own_moves():
    left = Diagram(["a"], ["b", "c"], [z("a", ["x,y", "v"]), h("x,y", "b"), h("v", "c")])
    diagram = parallel(left, single(h("p", "q")))
    steps = steps_of(diagram, """p',a,v,"x,y" """, input="0x")
    assert [step.token.edge for step in steps] == ["a", "v", "x,y", "x,y", "p'", "p'"]


@pytest.mark.parametrize(
    ("moves", "cause"),
    [
        ("a1,e4", r"move 2, e4, is not possible: no such token .* Possible moves: a2, e1, that"),
        ("a1,b1", "move 2, b1, is not possible"),
        ("nope", "the diagram has no such edge. Possible moves: a1, a2"),
        ("(a1↓0)", r"the tokens \(a1↓1\), \(a2↓0\)"),
        ("a1@2", "the state has 1 term"),
        ("a1,a2,e3,e1,e4,e4", "The run has ended"),
        ("a1,,a2", "cannot read the move"),
        ("a1@0", "cannot read the move"),
        ("(a1)", "no edge and no token"),
        (r'"\q"', "no edge and no token"),
    ],
)
def test_a_move_that_is_not_possible_is_refused(moves, cause):
    with pytest.raises(InvalidInput, match=cause):
        audit(CNOT, input="10", moves=moves)
    done = invoke("--input", "10", "--moves", moves)
    assert (done.exit_code, done.stdout) == (2, "")


def test_asking_with_undo_gives_moves_that_play_the_same_run():
    typed = "undo\n1\nundo\n2\n9\ne4\n4\na1\nfinish\n"
    asked = invoke("--input", "10", "--strategy", "ask", typed=typed)
    for answer in ("no move to take back", "no move has the number 9", "Possible moves: a1, e3"):
        assert answer in asked.stderr
    assert "    2  H-down    (a2↓0) in (a1↓1)(a2↓0)\n" in asked.stderr
    again = shlex.split(asked.stderr.splitlines()[-1])[-2:]
    assert again == ["--moves", "(a2↓0),(e3↓1)@2,a1"]
    assert (asked.exit_code, asked.stdout) == (0, invoke("--input", "10", *again).stdout)


def test_asking_goes_on_from_given_moves_and_the_last_move_can_be_undone():
    options = "--input", "10", "--strategy", "ask", "--json", "--moves", "a1,a2,e3,e1,e4"
    asked = invoke(*options, typed="undo\n")
    assert "No token can move" in asked.stderr
    assert json.loads(asked.stdout)["moves"] == "a1,a2,e3,e1"


def test_asking_needs_standard_input_for_itself():
    assert invoke("--strategy", "ask", file="-", typed=dumps(CNOT)).exit_code == 2


@pytest.fixture
def wide(tmp_path):
    """A diagram whose run has millions of terms."""
    edges = [f"e{k}" for k in range(24)]
    diagram = Diagram([], [f"{e}'" for e in edges], [z([], edges), *(h(e, f"{e}'") for e in edges)])
    (tmp_path / "wide.json").write_text(dumps(diagram), "utf-8")
    return tmp_path / "wide.json"


def test_past_its_seconds_an_audit_is_undecided(wide):
    done = invoke("--seconds", 0.5, "--strategy", "sweep", file=wide)
    assert done.exit_code == 3
    assert "a larger --seconds" in done.output


def test_the_limits_cover_reading(run_zxgoi, tmp_path):
    (file := tmp_path / "long.qasm").write_text("OPENQASM 2.0; qreg q[1];" + "h q[0];" * 400_000)
    done = run_zxgoi("audit", file, "--seconds", 0.2)
    assert (done.returncode, done.stdout) == (3, "")
    assert "a larger --seconds" in done.stderr


def test_past_its_memory_an_audit_is_undecided(monkeypatch, wide):
    from zxgoi_oracle.engine import limits

    started = time.monotonic()
    monkeypatch.setattr(limits, "_resident_bytes", lambda: int((time.monotonic() - started) * 1e9))
    done = invoke("--memory", "200M", "--strategy", "sweep", file=wide)
    assert done.exit_code == 3
    assert "a larger --memory" in done.stderr


def test_a_limit_while_the_result_is_compared_is_no_pass(monkeypatch):
    def interrupted(*_, **__):
        raise Interrupted("too late")

    monkeypatch.setattr(auditor, "matrix_after", interrupted)
    assert invoke("--input", "10").exit_code == 3
