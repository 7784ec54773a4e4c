"""Traces, and `replay`."""

import json
import re

import pytest
from hypothesis import given, settings, strategies as st

from spec.vectors.generate.cases.sketch import BUBBLE, CNOT, sketch
from zxgoi import InvalidInput, Machine, Run, parse_state, seeded_random
from zxgoi_checks import audit, strategies
from zxgoi_checks.faults import FAULTS
from zxgoi_oracle.conformance.traces.recording import TraceRecorder
from zxgoi_oracle.conformance.traces.replaying import replay
from zxgoi_oracle.formats.common.json_tree import Node
from zxgoi_oracle.formats.native import states
from zxgoi_oracle.formats.native.diagrams import diagram_from_json, diagram_to_json
from zxgoi_oracle.support.files import spec_folder


def recorded(diagram, **options):
    recorder = TraceRecorder()
    return recorder.document(audit(diagram, on_step=recorder, **options))


def written(text, start, *steps, **more):
    steps = [step if isinstance(step, dict) else {"state": step} for step in steps]
    run = {"start": start, "steps": steps, **more}
    return {"zxgoi_trace": 1, "diagram": diagram_to_json(sketch(text)), "runs": [run]}


@settings(max_examples=25)
@given(
    strategies.diagrams(max_generators=3, max_wires=2, connected=False, grounds=True, boxes=True),
    st.integers(0, 9),
    st.booleans(),
)
def test_a_run_of_the_reference_replays_whatever_the_strategy(diagram, seed, floating):
    trace = recorded(diagram, strategy=seeded_random(seed), floating=floating, max_steps=150)
    result = replay(json.loads(json.dumps(trace)))
    assert result.ok
    assert result.steps == sum(len(run["steps"]) for run in trace["runs"])
    assert result.finished == all("end" in run for run in trace["runs"]) or result.steps == 150


@pytest.mark.parametrize("name", FAULTS)
def test_the_first_wrong_step_of_each_faulty_machine_is_named(vectors, name):
    caught = 0
    for vector in vectors.values():
        if vector.level not in (2, 3) or "errata" in vector.tags or "variables" in vector.needs:
            continue
        diagram, mixed = diagram_from_json(vector.request["diagram"]), vector.request["mixed"]
        right, wrong = Machine(diagram, mixed=mixed), FAULTS[name].machine(diagram, mixed=mixed)
        start = before = states.state_from_json(Node(vector.request["state"]))
        trace = {"zxgoi_trace": 1, "diagram": vector.request["diagram"], "mixed": mixed}
        trace["runs"] = [{"start": str(start), "steps": (steps := [])}]
        if not replay(trace).ok:
            continue
        run = Run(wrong, start)
        for step in run:
            steps.append({"state": str(run.state), "token": str(step.token)})
            if run.state != right.step(before, step.term, step.token):
                first = replay(trace).violations[0]
                assert (first.invariant, first.step) == ("legal-step", step.number)
                caught += 1
                break
            before = run.state
        if caught:
            return
    pytest.fail("no vector shows the fault")


def test_bare_states_are_enough():
    result = replay(written(BUBBLE, "(a v 0)", "(b v 0)(c v 0)", "(d v 0)", end="(d v 0)"))
    assert (result.ok, result.steps, result.finished, result.exact) == (True, 2, True, True)
    assert not replay(written(BUBBLE, "(a↓0)", "(b↓0)(c↓0)")).finished


@pytest.mark.parametrize(
    ("steps", "number", "cause"),
    [
        (["(d↓0)"], 1, "but the trace has"),
        (["(a↓0)"], 1, "but the trace has"),
        (["(b↓0)(c↓0)", "2 (d↓0)"], 2, "none of the 2 moves .* coefficient 1, but the trace has 2"),
        (["(b↓0)(c↓0)", "(1 + 2^-90) (d↓0)"], 2, "but the trace has"),
        (["(b↓0)(c↓0)", "(d↓0) + ~1e-30 (d↓1)"], 2, "coefficient 0"),
        (["(b↓0)(c↓0)", "(nowhere↓0)"], 2, "but the trace has"),
        (["(b↓0)(c↓0)", "(d↓0)", "(d↓0)"], 3, "no token can move"),
        ([{"state": "(b↓0)(c↓0)", "rule": "Z-up", "token": "(a↓0)"}], 1, "by Z-down, not by Z-up"),
        ([{"changes": "(b↓1)(c↓1)", "term": "(a↓1)"}], 1, "the state has no term"),
        ([{"state": "(b↓0)(c↓0)", "token": "(b↓0)"}], 1, "no token .* to move"),
        (["(b↓0)(c↓0)", "(d↓0)", {"state": "0", "token": "(d↓0)"}], 3, "has left the diagram"),
    ],
)
def test_an_illegal_step_is_named(steps, number, cause):
    result = replay(written(BUBBLE, "(a↓0)", *steps))
    first = result.violations[0]
    assert (first.invariant, first.step, result.steps) == ("legal-step", number, number - 1)
    assert re.search(cause, first.message)


def test_a_skipped_collision_is_shown_with_the_invariant_that_it_breaks():
    result = replay(written(BUBBLE, "(a↓0)", "(b↓0)(c↓0)", "(d↓0)(c↑0)(c↓0)"))
    assert [(v.invariant, v.step) for v in result.violations][:1] == [("legal-step", 2)]
    assert "collision-free" in {v.invariant for v in result.violations}


def test_the_start_and_the_end_are_checked():
    def first(*arguments, **more):
        violation = replay(written(BUBBLE, *arguments, **more)).violations[0]
        return violation.invariant, violation.step

    assert first("(b↓0)", "(c↑0)(d↓0)") == ("cycle-balanced", 0)
    assert first("(a↓0)", "(b↓0)(c↓0)", end="(b↓0)(c↓0)") == ("normal-form", 1)
    assert first("(a↓0)", "(b↓0)(c↓0)", "(d↓0)", end="(d↓1)") == ("normal-form", 2)


def test_rounding_noise_may_stay_and_move_but_a_tiny_error_may_not():
    line = "H(a>e) H(e>f) Z(f>b)"
    steps = [
        "~0.7071067811865476 ((e↓0) + (e↓1))",
        "~0.7071067811865476 (e↓1) + 0.5 (f↓0) + 0.5 (f↓1)",
    ]
    steps += ["~1 (f↓0) + 1e-16 (f↓1)", "~1 (f↓0) + 1e-16 (b↓1)", "~1 (b↓0) + 1e-16 (b↓1)"]
    result = replay(written(line, "(a↓0)", *steps, end="(b↓0)"))
    assert (result.ok, result.exact) == (True, False)
    assert not replay(written("Z(a>b)", "~1e-30 (a↓0)", "~1e-30 (b↓1)")).ok


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"zxgoi_trace": 3}, "versions 1 and 2, not 3"),
        ({"run": []}, "unknown member"),
        ({"runs": [{"start": "(z↓0)", "steps": []}]}, r"runs\[0\].start: .*no edge z"),
        ({"runs": [{"start": "(a↓0)", "steps": [{}]}]}, r"steps\[0\]: a step has either"),
        ({"runs": [{"start": "(a↓0)", "steps": [{"changes": []}]}]}, '"term" is missing'),
        ({"runs": []}, "at least one run"),
    ],
)
def test_a_malformed_trace_is_bad_input(change, cause):
    with pytest.raises(InvalidInput, match=cause):
        replay(written(BUBBLE, "(a↓0)") | change)


def test_the_example_of_the_specification(validator):
    text = (spec_folder() / "trace.md").read_text(encoding="utf-8")
    trace = json.loads(re.search(r"```json\n(.*?)```", text, re.DOTALL)[1])
    validator("trace").validate(trace)
    assert replay(trace).finished


def test_audit_writes_what_replay_reads(run_zxgoi, tmp_path, validator):
    path, diagram = tmp_path / "run.json", json.dumps(diagram_to_json(sketch(CNOT)))
    assert run_zxgoi("audit", "-", "--input", "10", "--trace", path, stdin=diagram).returncode == 0
    done = run_zxgoi("replay", path)
    assert (done.returncode, done.stdout[:3]) == (0, "OK:")

    validator("trace").validate(trace := json.loads(path.read_bytes()))
    trace["runs"][0]["steps"][2]["changes"][0]["value"] = "17"
    done = run_zxgoi("replay", "-", stdin=json.dumps(trace))
    assert done.returncode == 1
    assert "step 3, in run 1, is the first wrong one" in done.stdout
    document = json.loads(run_zxgoi("replay", "-", "--json", stdin=json.dumps(trace)).stdout)
    assert (document["ok"], document["step"], document["steps"]) == (False, 3, 2)


def test_a_start_that_is_not_admissible_is_recorded_and_refused_as_audit_refuses_it():
    trace = recorded(sketch("Z(a>e) Z(e>b)"), state=parse_state("(e↓0)(e↑0) + (e↓1)(e↑1)"))
    assert [(v.invariant, v.step) for v in replay(trace).violations] == [("collision-free", 0)]
