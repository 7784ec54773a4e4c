"""`fuzz`, and its shrinker. The faults are zxgoi's own, so no peer has to stay wrong."""

import json
import shlex
import shutil
from itertools import islice
from random import Random

import pytest
from hypothesis import given, settings

from spec.vectors.generate.cases.sketch import CNOT, sketch
from zxgoi import Kind
from zxgoi_checks import matrix, strategies
from zxgoi_oracle.conformance.answers.probing import probes
from zxgoi_oracle.conformance.fuzzing import metamorphic
from zxgoi_oracle.conformance.fuzzing.sampling import sample
from zxgoi_oracle.conformance.fuzzing.search import fuzz
from zxgoi_oracle.conformance.fuzzing.shrinking import shrink
from zxgoi_oracle.conformance.protocol.implementations import server
from zxgoi_oracle.conformance.suite.judge import fault
from zxgoi_oracle.conformance.suite.runner import conform
from zxgoi_oracle.formats.loading import load
from zxgoi_oracle.formats.native.diagrams import diagram_to_json
from zxgoi_oracle.support.files import spec_folder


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


PADDINGS = [
    metamorphic.lengthened,
    metamorphic.with_units,
    metamorphic.with_closed_legs,
    metamorphic.with_loops,
    metamorphic.with_parallel_edges,
    metamorphic.with_box_legs,
]
VARIED = "Z[1/4](a>e,f) X[1/3](e>b) box[01=2,10=3,else=i](f>c)"


@pytest.mark.parametrize("pad", PADDINGS)
def test_padding_names_and_order_keep_the_map(pad):
    plain = sketch(VARIED)
    for seed in range(6):
        choices = Random(seed)
        named = metamorphic.misleadingly_named(plain, choices)
        other = metamorphic.reordered(pad(named, 9, choices), choices)
        assert not set(named.edges) & set(plain.edges)
        assert len(other.edges + other.generators) > len(plain.edges + plain.generators) + 5
        assert matrix(other).entries == matrix(plain).entries


def test_only_a_token_machine_is_sent_wide_generators():
    def widest(wide):
        diagrams = islice(sample((), 0, 8, wide=wide), 200)
        return max(len(g.legs) for diagram in diagrams for g in diagram.generators)

    assert widest(False) < 24 < 64 < widest(True)


@pytest.mark.parametrize("level", [2, 3, 4, 5])
@pytest.mark.parametrize("text", [VARIED, "F(a>e) copy(e>b,c) ground(c>) ~ 3"])
def test_a_saved_diagram_repeats_the_questions_of_the_search(text, level):
    diagram = sketch(text)
    some = list(probes(diagram, level, confirm=False, most=2, drawn=2))
    every = list(probes(load(diagram_to_json(diagram)), level, drawn=4))
    assert any("/drawn/" in vector.name for vector in some)
    assert all(vector in every for vector in some)
    assert [fault(v, server().answer(v.request), exact=True) for v in some] == [None] * len(some)


def test_what_only_the_last_digits_of_a_phase_leave_is_not_asked_of_doubles():
    (residue,), (gate,) = (probes(sketch(f"Z[1+2^-27]({legs})"), 1) for legs in (">", "a>b"))
    assert (residue.needs, gate.needs) == (("exact",), ())


@pytest.mark.skipif(not shutil.which("node"), reason="Node.js is not installed")
@pytest.mark.parametrize(
    ("level", "old", "new", "edges"),
    [
        (1, "[[x ? turn(g.phase)", "[[x && legs < 18 ? turn(g.phase)", 18),
        (4, "token[0] !== edge", "token[0].trim() !== edge.trim()", 3),
        (2, "[before] = state.get(key) ?? [[0, 0]]", "before = [0, 0]", 2),
        (4, "node === start &&", "node === start && used.size < 6 &&", 9),
        (5, "token) && term.some(", "token) || term.some(", 2),
    ],
    ids=["size", "names", "states", "verdicts", "refusals"],
)
def test_a_fault_of_each_kind_is_found_and_shrunk(tmp_path, level, old, new, edges):
    text = (spec_folder() / "examples" / "machine.mjs").read_text(encoding="utf-8")
    assert text.count(old) == 1
    (path := tmp_path / "machine.mjs").write_text(text.replace(old, new), encoding="utf-8")
    result = fuzz(["node", path], levels=[level], max_diagrams=600, seconds=600, timeout=60)
    assert (result.ok, result.minimal) == (False, True)
    assert len(result.counterexample.edges) <= edges
    again = list(probes(load(diagram_to_json(result.counterexample)), level))
    assert not conform(["node", path], vectors=again).ok


def test_a_long_chain_and_qutrits_are_shrunk():
    def fails(diagram):
        return any(g.tensor and 3 in g.tensor.shape for g in diagram.generators)

    large = metamorphic.lengthened(sketch("Z(a>e) box[02=1](e>f) F(f>b) ~ f=3,b=3"), 90, Random(0))
    small = shrink(large, fails)
    assert (len(small.generators), list(small.dimensions.values())) == (1, [3])
