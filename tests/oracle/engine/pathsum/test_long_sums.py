"""Long circuits: the miter cancels from its ends while it is sparse, and its steps stay right."""

import pytest

from circuits import built, random_gates, scrambled
from zxgoi_oracle import equiv, replay
from zxgoi_oracle.engine.limits import USUAL_LIMITS
from zxgoi_oracle.engine.pathsum import build, clifford, summation
from zxgoi_oracle.engine.pathsum.angles import common_turn

QUBITS = 30


def with_two_t_for_s(count):
    gates = list(random_gates(QUBITS, count, 0, ["1/2", "1/4"]))
    halved = (2 * [("z", g[1], "1/4")] if g[-1] == "1/2" else [g] for g in gates)
    return gates, [gate for some in halved for gate in some]


def reduced_miter(a, b):
    ends, turn = [None] * 2 * QUBITS, common_turn([a, b])
    sides = [summation.reduced_sum(diagram, ends, turn, [], USUAL_LIMITS) for diagram in (a, b)]
    return summation.reduced(build.miter(*sides, 0, range(len(ends))), USUAL_LIMITS)


def test_a_long_miter_cancels_in_small_steps_on_sets():
    gates, others = with_two_t_for_s(12_000)
    s = reduced_miter(built(QUBITS, gates), built(QUBITS, others))
    assert summation.Summation(s, USUAL_LIMITS).number() == 2**QUBITS
    assert sum(isinstance(step.form, frozenset) for step in s.steps) > build.LONG
    assert max(len(step.q) for step in s.steps) <= 3 * QUBITS


@pytest.fixture
def short_is_long(monkeypatch):
    for module in (build, summation):
        monkeypatch.setattr(module, "LONG", 20)
    monkeypatch.setattr(clifford, "_AT_A_TIME", 4)
    monkeypatch.setattr(clifford, "_STALLED", 8 - 8 * QUBITS)


@pytest.mark.usefixtures("short_is_long")
def test_a_miter_that_stalls_keeps_its_value():
    gates, others = with_two_t_for_s(600)
    a, b = built(QUBITS, gates), built(QUBITS, [*others[:200], ("z", 0, "1/2"), *others[200:]])
    for left in (a, scrambled(a)):
        trace = summation.Summation(reduced_miter(left, b), USUAL_LIMITS).number()
        assert complex(trace) == (1 + 1j) * 2 ** (QUBITS - 1)  # that of one S gate


@pytest.mark.usefixtures("short_is_long")
def test_the_checker_follows_the_steps_on_sets_and_on_masks(tmp_path, monkeypatch):
    monkeypatch.setattr(clifford, "_DENSE_DEGREE", 3)
    monkeypatch.setattr(clifford, "_MASK_COST", 0.001)
    a, b = (built(QUBITS, gates) for gates in with_two_t_for_s(400))
    assert {type(step.form) for step in reduced_miter(a, b).steps} == {frozenset, int}
    assert equiv(a, b, certificate=tmp_path / "certificate.json")
    assert replay(tmp_path / "certificate.json").certified
