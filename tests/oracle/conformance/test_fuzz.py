"""`fuzz`, and its shrinker. The faults are zxgoi's own, so no peer has to stay wrong."""

import json
import shlex
from itertools import islice

from hypothesis import given, settings

from zxgoi import Kind
from zxgoi_checks import matrix, strategies
from zxgoi_oracle.conformance.fuzzing.sampling import sample
from zxgoi_oracle.conformance.fuzzing.search import fuzz
from zxgoi_oracle.conformance.fuzzing.shrinking import shrink
from zxgoi_oracle.conformance.generate.cases.sketch import CNOT, sketch
from zxgoi_oracle.formats.loading import load


def test_the_seed_fixes_the_diagrams_and_the_capabilities_bound_them():
    one, again, other = (list(islice(sample((), seed, 6), 100)) for seed in (1, 1, 2))
    assert one == again != other
    assert len(set(one)) == 100
    assert not {g.kind for diagram in one for g in diagram.generators} & {Kind.GROUND, Kind.BOX}


def test_the_reference_agrees_with_the_matrices():
    result = fuzz(max_diagrams=30, seconds=600, timeout=60)
    assert (result.ok, result.tried, result.counterexample) == (True, 30, None)


def test_a_fault_of_the_mixed_machine_is_found_and_shrunk():
    result = fuzz(
        "faulty:trace-out-keeps-coherences", levels=[2], max_diagrams=900, seconds=600, timeout=60
    )
    assert (result.ok, result.minimal) == (False, True)
    assert Kind.GROUND in {g.kind for g in result.counterexample.generators}
    assert len(result.counterexample.generators) <= 2


def test_the_command_saves_a_counterexample_that_shows_the_fault(run_zxgoi, tmp_path):
    done = run_zxgoi("fuzz", "--impl", "faulty:h-wrong-sign", "--json", cwd=tmp_path)
    document = json.loads(done.stdout)
    assert (done.returncode, document["ok"], document["tried"] > 0) == (1, False, True)
    assert [path.name for path in tmp_path.iterdir()] == [document["file"]]
    assert load(tmp_path / document["file"]) == load(document["counterexample"])
    assert len(document["counterexample"]["generators"]) == 1
    assert run_zxgoi(*shlex.split(document["case"]["rerun"])[1:], cwd=tmp_path).returncode == 1
    assert run_zxgoi("conform", "--diagram", document["file"], cwd=tmp_path).returncode == 0


def test_the_time_is_boxed_and_a_failed_handshake_is_no_success(broken):
    assert fuzz(seconds=1e-6).tried == 1
    result = fuzz(broken("banner"))
    assert (result.ok, result.tried, "handshake" in result.stopped) == (False, 0, True)


def test_shrinking_keeps_only_what_the_fault_needs():
    def has_cancelling_thirds(diagram):
        phases = [g.phase.constant for g in diagram.generators if g.phase.constant.denominator > 2]
        return len(phases) == 2 and sum(phases) == 2 and phases[0].denominator != 4

    large = sketch(f"{CNOT} X[2/5](b1>c,l) Z[8/5](l,b2>d); 3")
    small = shrink(large, has_cancelling_thirds)
    assert (len(small.generators), small.edges, small.scalar) == (2, (), 1)
    assert {(g.kind, g.phase.constant.denominator) for g in small.generators} == {(Kind.Z, 3)}


@settings(max_examples=15)
@given(
    strategies.diagrams(max_generators=4, max_wires=2, connected=False, grounds=True, boxes=True)
)
def test_whatever_is_shrunk_still_fails(diagram):
    def fails(candidate):
        return len(matrix(candidate).entries) > 1

    if fails(diagram):
        small = shrink(diagram, fails)
        assert fails(small)
        assert len(small.generators) <= min(2, len(diagram.generators))
