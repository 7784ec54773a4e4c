"""Wires of any dimension, as a user meets them: the commands, and laws by `equiv`."""

import io
import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, strategies as st

from zxgoi import (
    Diagram,
    InvalidInput,
    cap,
    connect,
    fourier,
    ground,
    identity,
    parse_amplitude,
    qudit_x,
    qudit_z,
    sequence,
    single,
    swap,
)
from zxgoi_checks import audit, matrix
from zxgoi_checks.strategies import diagrams
from zxgoi_oracle import diagram_to_json, dumps, equiv, evaluate, load
from zxgoi_oracle.engine.evaluation import ENGINES
from zxgoi_oracle.testing import to_pyzx

FOURIER = dumps(single(fourier("a", "b", 3)))


def teleportation(d, *, wrong=False):
    """Alice measures m = q + l, and q in the Fourier basis. Bob has l, and corrects for both."""
    generators = [
        qudit_z("q", ["c", "t"], d),
        cap("l", "r"),
        *qudit_x(["t", "l"], "m", d),
        qudit_z("m", ["m1", "m2"], d),
        ground("m1"),
        fourier("r", "r1", d),
        fourier("r1", "minus", d),
        *qudit_x(["m2", "minus"], "s", d),
        fourier("c", "n", d),
        qudit_z("n", ["n1", "n2"], d),
        ground("n1"),
        fourier("n2", "n3", d, inverse=not wrong),
        qudit_z(["s", "n3"], "out", d),
    ]
    # The pair has the norm √d, and each of the three gates on two wires lacks a factor √d.
    return Diagram(["q"], ["out"], generators, parse_amplitude(str(d)), {"l": d, "r": d})


@pytest.mark.parametrize("engine", ENGINES)
def test_qutrit_teleportation_is_exactly_the_identity_channel(engine):
    channel = evaluate(teleportation(3), engine=engine)
    assert (channel.exact, channel.mixed) == (True, True)
    assert channel.entries == {(f"{j}|{k}", f"{j}|{k}"): 1 for j in "012" for k in "012"}


def test_qutrit_teleportation_passes_the_audit():
    report = audit(teleportation(3), input="1|2", max_paths=0)
    assert {check.status for check in report.checks} == {"holds"}
    assert report.result.entries == {("1|2", "1|2"): 1}


def assert_differ(a, b, **settings):
    """The witness is an entry of each map, under the diagrams' own indices."""
    result = equiv(a, b, **settings)
    entry = result.witness.entry
    a, b = (d.substitute(result.witness.values) for d in (a, b))
    ends = {"input": entry.input, "output": entry.output, "mixed": result.mixed}
    assert [matrix(d, **ends)[entry.output, entry.input] for d in (a, b)] == [entry.a, entry.b]
    assert not result.ok


@pytest.mark.parametrize("engine", ["fast", "sums"])
def test_teleportation_by_equiv(engine):
    assert equiv(teleportation(3), identity(1, 3), engine=engine).ok
    assert_differ(teleportation(3, wrong=True), identity(1, 3), engine=engine, up_to="scalar")


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("spider", [lambda *legs: [qudit_z(*legs)], qudit_x], ids="ZX")
def test_qutrit_spiders_fuse_for_all_phases(engine, spider):
    upper, lower = spider("a", ["b", "e", "f"], 3, ["s", "t"]), spider(["e", "f"], "c", 3, ["u", 1])
    two = Diagram(["a"], ["b", "c"], [*upper, *lower])
    fused, crossed = (
        Diagram(["a"], ["b", "c"], spider("a", ["b", "c"], 3, phases))
        for phases in (["s+u", "t+1"], ["s+1", "t+u"])
    )
    assert equiv(two, fused, engine=engine).ok
    assert_differ(two, crossed, engine=engine, up_to="scalar")


@pytest.mark.parametrize("engine", ENGINES)
def test_the_hopf_law_on_qutrits_takes_three_wires_or_an_antipode(engine):
    def joined(above, below, *between):
        spiders = [qudit_z("a", above, 3), *between, *qudit_x(below, "b", 3)]
        return Diagram(["a"], ["b"], spiders)

    apart, third = joined([], []), parse_amplitude("1/3")
    antipode = joined(["e", "f"], ["e", "h"], fourier("f", "g", 3), fourier("g", "h", 3))
    assert equiv(antipode, replace(apart, scalar=third), engine=engine).ok
    three = joined(["e", "f", "g"], ["e", "f", "g"])
    assert equiv(three, replace(apart, scalar=parse_amplitude("1/√27")), engine=engine).ok
    assert_differ(three, apart, engine=engine, up_to="phase")
    assert_differ(joined(["e", "f"], ["e", "f"]), apart, engine=engine, up_to="scalar")


@given(
    diagrams(dimensions=st.sampled_from([3, 1, 2]), max_generators=3, max_wires=3, connected=False)
)
def test_equiv_agrees_with_the_matrices(diagram):
    assert equiv(diagram, connect(diagram)).ok
    if diagram.outputs:
        edge, *rest = diagram.outputs
        d = diagram.dimension(edge)
        turn = qudit_z(edge, "turned", d, [0] * (d - 1) + ["1/5"])
        other = replace(diagram, outputs=["turned", *rest], generators=[*diagram.generators, turn])
        if matrix(other) == matrix(diagram):
            assert equiv(diagram, other).ok
        else:
            assert_differ(diagram, other)


def test_equiv_tells_dimensions_apart_that_take_as_many_qubits():
    three, four = (replace(identity(1, d), scalar=parse_amplitude("0")) for d in (3, 4))
    assert "Input 0 has dimension 3 in A, and 4 in B." in str(equiv(three, four))
    assert not equiv(three, four).ok
    there_and_back = sequence(swap(3, 4), swap(4, 3))
    assert equiv(swap(3, 4), there_and_back, permute_outputs="auto").output_order == (1, 0)


def test_eval(run_zxgoi, tmp_path):
    options = ["--input", "x,2", "--npy", tmp_path / "m.npy", "--json"]
    result = json.loads(run_zxgoi("eval", "-", *options, stdin=dumps(swap(11, 3))).stdout)
    assert (result["version"], result["output_dimensions"]) == (2, [3, 11])
    assert [entry["out"] for entry in result["entries"]] == [f"2,{k}" for k in range(11)]
    assert np.array_equal(np.load(tmp_path / "m.npy"), np.eye(33)[:, 22:])


def test_an_audit_and_its_trace(run_zxgoi, tmp_path):
    trace = tmp_path / "trace.json"
    done = run_zxgoi("audit", "-", "--state", "(a v 2)", "--trace", trace, stdin=FOURIER)
    assert "End    1/√3 (b↓0) + e^(-2iπ/3)/√3 (b↓1) + e^(2iπ/3)/√3 (b↓2)\n" in done.stdout
    assert (done.returncode, run_zxgoi("replay", trace).returncode) == (0, 0)
    beyond = trace.read_text("utf-8").replace('["b","down",2]', '["b","down",3]')
    assert run_zxgoi("replay", "-", stdin=beyond).returncode == 1


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["eval", "-", "--output", "3"], "edge b has dimension 3, so it has no value 3"),
        (["audit", "-", "--state", "(a v 0,3)"], "edge a has dimension 3, so it has no value 3"),
        (["convert", "-", "--to", "pyzx"], "edge a has dimension 3, but PyZX has only qubits"),
    ],
)
def test_refusals_name_the_edge(run_zxgoi, arguments, cause):
    done = run_zxgoi(*arguments, stdin=FOURIER)
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr


def test_no_pyzx_graph_is_made():
    pytest.importorskip("pyzx")
    with pytest.raises(InvalidInput, match="edge w0 has dimension 1, but PyZX has only qubits"):
        to_pyzx(identity(1, 1))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"zxgoi": 2', '"zxgoi": 1', 'a diagram with dimensions has "zxgoi": 2'),
        ('"zxgoi": 2', '"zxgoi": 3', "reads format versions 1 and 2, not 3"),
        ('"b": 3', '"b": 0', "edge b cannot have dimension 0"),
        ('"b": 3', '"b": 2', "edge b has dimension 2, so it has no value 2"),
        ('"b": 3', '"b": 11', "an index is one number, with commas between, for each of the 2"),
        ('"b": 3', '"b": 3, "c": 3', "the diagram has no edge c"),
        ('"22"', '"2,2"', "an index is one digit for each of the 2 legs"),
    ],
)
def test_bad_files(old, new, cause):
    with pytest.raises(InvalidInput, match=cause):
        load(io.StringIO(FOURIER.replace(old, new)))


def test_only_dimensions_need_version_2():
    qubits = replace(single(fourier("a", "b", 2)), scalar=parse_amplitude("√3"))
    document = diagram_to_json(qubits)
    assert (document["zxgoi"], document["scalar"]) == (1, "-i+2e^(iπ/6)")
    assert "dimensions" not in document
