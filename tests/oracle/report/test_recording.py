import json
from itertools import pairwise

import pytest
from hypothesis import given, strategies as st

from zxgoi import Diagram, InvalidInput, Machine, Run, h, parse_state, seeded_random, single, z
from zxgoi_checks import Certifier, audit
from zxgoi_checks.strategies import diagrams
from zxgoi_oracle.report import recording, script_data
from zxgoi_oracle.report.pages import Recorder, audit_page
from zxgoi_oracle.report.viewer import rule_texts, viewer

RING = Diagram([], [], [z("a", "b"), z("b", "a")])
DOUBLE_EDGE = Diagram(["a"], ["d"], [z("a", ["b", "c"]), z(["b", "c"], "d")])


def recorded(diagram, start, steps=1_000, **options):
    """The recorder, and the true state at each of its ticks."""
    recorder, run, states = Recorder(), Run(Machine(diagram), start, **options), [start]
    recorder.start(0, start)
    for _, step in zip(range(steps), run, strict=False):
        recorder.step(0, step)
        states.append(run.state)
    return recorder, states


def assert_true_to(recorder, states):
    for frame in recorder.frames:
        state = states[frame.tick]
        assert {term: value for term, value, _ in frame.entries} == dict(state)
        assert (frame.terms, frame.tokens) == (len(state), sum(map(len, state)))


@given(diagrams(max_generators=4, max_wires=3).filter(lambda d: d.inputs), st.integers(0, 9))
def test_frames_hold_the_states_and_the_visited_region_is_height_one(diagram, seed):
    start = parse_state(f"({diagram.inputs[0]}↓1)")
    recorder, states = recorded(diagram, start, 40, strategy=seeded_random(seed))
    assert_true_to(recorder, states)
    certifier = Certifier(Machine(diagram).diagram)
    for term, _, visited in (e for frame in recorder.frames for e in frame.entries if e.term):
        high = [n for n, height in certifier.certify(term).heights.items() if height]
        assert visited == sum(1 << node for node in high if isinstance(node, int))


def test_collisions_in_other_terms_are_followed():
    diagram = Diagram(["a"], ["b"], [z("a", "e"), z("e", "b")])
    recorder, states = recorded(diagram, parse_state("(e↓0)(e↑0) + (e↓1)(e↑1)"))
    assert_true_to(recorder, states)
    assert recorder.frames[1].move.others == 1


def test_a_term_is_new_or_merges_or_cancels():
    recorder, _ = recorded(single(h("a", "b")), parse_state("(a↓0) + (a↓1)"))
    fates = [sorted(fate for *_, fate in frame.move.made) for frame in recorder.frames[1:]]
    assert fates == [["new", "new"], ["cancels", "merges"]]


@pytest.mark.parametrize("steps", [1_000, 1_001, 9_999])
def test_a_long_run_keeps_its_ends_and_an_even_sample(steps):
    recorder, states = recorded(RING, parse_state("(a↓0)"), steps)
    assert_true_to(recorder, states)
    numbers = [frame.number for frame in recorder.frames]
    assert len(numbers) <= 1_001
    assert (len(numbers) == steps + 1) == (steps <= 1_000)
    assert numbers[:401] == list(range(401))
    assert numbers[-200:] == list(range(steps - 199, steps + 1))
    assert all(0 < after - before <= steps / 200 for before, after in pairwise(numbers))
    assert len(recorder.peaks) <= recording.MAX_POINTS


def test_the_plot_keeps_each_peak(monkeypatch):
    monkeypatch.setattr(recording, "MAX_POINTS", 4)
    recorder, states = recorded(DOUBLE_EDGE, parse_state("(b↓0)"), 9)
    assert [sum(map(len, state)) for state in states] == list(range(1, 11))
    assert (recorder.span, recorder.peaks) == (4, [(1, 4), (1, 8), (1, 10)])


def test_a_run_of_long_terms_loses_frames_but_none_with_a_violation(monkeypatch):
    monkeypatch.setattr(script_data, "MAX_CHARACTERS", 30_000)
    recorder = Recorder()
    watch = {"on_start": recorder.start, "on_step": recorder.step}
    report = audit(DOUBLE_EDGE, state=parse_state("(b↓0)"), max_steps=300, **watch)
    shown = viewer(DOUBLE_EDGE, report.diagram, recorder, report.violations, mixed=False)
    steps = {frame["step"] for frame in shown.data["frames"]}
    assert len(json.dumps(shown.data)) < 33_000
    assert steps >= {0, 300, *(violation.step for violation in report.violations)}
    assert f"Of the 300 steps, this page has {len(steps) - 1}:" in shown.left_out[0]


def test_a_recorder_that_missed_the_start_is_refused():
    diagram = single(h("a", "b"))
    with pytest.raises(InvalidInput, match="recorder"):
        audit_page(diagram, audit(diagram), Recorder())


def test_the_specification_has_a_text_for_every_rule():
    pure = {"collision", "cup", "cap", "Z-down", "Z-up", "H-down", "H-up", "box"}
    assert (set(rule_texts(False)), set(rule_texts(True))) == (pure, pure | {"trace-out"})
    assert "x,y" in rule_texts(True)["box"]
    assert "x,y" not in "".join(rule_texts(False).values())
