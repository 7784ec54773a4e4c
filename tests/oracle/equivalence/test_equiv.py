"""`equiv`, and the assertion built on it."""

import json
from dataclasses import replace
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given, settings, strategies as st

from spec.vectors.generate.cases.sketch import BUBBLE, sketch
from zxgoi import InvalidInput, LimitReached, connect, identity, parallel, parse_amplitude
from zxgoi_checks import matrix, strategies
from zxgoi_oracle.engine.evaluation import ENGINES
from zxgoi_oracle.equivalence import equiv, equiv_steps
from zxgoi_oracle.equivalence.result import equivalence_to_json
from zxgoi_oracle.formats.common.document import Document
from zxgoi_oracle.formats.native.diagrams import diagram_to_json
from zxgoi_oracle.testing import assert_same_map

WIRE = "|a>a"
ZERO = "Z[1](>)|a>a"


def compare(a, b, up_to="exact", **options):
    return equiv(sketch(a), sketch(b), up_to=up_to, **options)


@pytest.mark.parametrize(
    ("a", "b", "verdicts"),  # exactly, up to a phase, up to a scalar: = equal, x not, ? undecided
    [
        (BUBBLE, WIRE, "==="),
        ("Z[1/2](a>e) X[1/2](e>f) Z[1/2](f>b)", "H(a>b)", "x=="),
        ("Z(a>e,f) X(e,f>b)", "Z(a>) X(>b)", "xx="),
        ("Z[1/2^70](a>b)", WIRE, "xxx"),
        ("|a>a; 1 + 2^-70", WIRE, "xx="),
        ("|a>a; 2^-3000", WIRE, "xx="),
        ("|a>a; (3+4i)/5", WIRE, "x=="),
        ("X[1](a>b); 2^-30", "|a>a; 2^-30", "xxx"),
        (ZERO, WIRE, "xxx"),
        (WIRE, ZERO, "xxx"),
        (ZERO, "H(a>b); 0", "==="),
        ("Z(>a)", "Z(a>)", "xxx"),
        ("Z(>a); 0", "|>; 0", "xxx"),
        ("X(>a)", "Z(>a)", "xxx"),
        # Mixed
        ("Z[1/4](a>e) ground(e>); i", "ground(a>)", "==="),
        ("ground(a>); 2", "ground(a>)", "xx="),
        ("Z(a>b,e) ground(e>)", WIRE, "xxx"),
        ("X(>e) ground(e>)|a>a; 1/√2", "|a>a; i", "==="),
        # Rounded
        ("Z[0.3rad](a>e) Z[0.4rad](e>b)", "Z[0.7rad](a>b)", "==="),
        ("Z[0.3rad](a>b)", "Z[0.30001rad](a>b)", "xxx"),
        ("X[0.3rad](a>b); 2^-2000", "X[0.3rad](a>b)", "xx="),
        ("X[3.141592653589793rad](a>b); i", "X[1](a>b)", "x=="),
        ("Z[3.141592653589793rad](>)|a>a", WIRE, "xx?"),  # a tiny multiple, or 0 if it means π
        ("Z[a+0.3rad](a>e) Z[0.4rad](e>b)", "Z[a+0.7rad](a>b)", "==="),
        # Real variables
        ("Z[a](a>e) Z[b](e>b)", "Z[a+b](a>b)", "==="),
        ("X[1](a>e) Z[a](e>b)", "Z[-a](a>e) X[1](e>b)", "x=="),
        ("Z[a](a>b)", "Z[b](a>b)", "xxx"),
        ("Z[24a](a>b)", WIRE, "xxx"),
        ("Z[a](>)|a>a", WIRE, "xxx"),
        ("Z[3a+1/7](>)|a>a", WIRE, "xxx"),
        ("Z[a](>)|a>a", "Z[-a](>)|a>a", "x=="),
        ("Z[a](>)|a>a; 3", "Z[-a](>)|a>a", "xx="),
        ("X[a](a>b); 2 + e^(iπ·a)", "X[a](a>b)", "xx="),
        ("Z[a](>) Z[a](>)|a>a", "Z[a](>)|a>a", "xx?"),
        # Booleans
        ("X[p](a>e) X[p](e>b)", WIRE, "==="),
        ("X[a](a>e) X[a](e>b)", WIRE, "xxx"),
        ("X[p](a>e) Z[q](e>b)", "Z[q](a>e) X[p](e>b)", "x=="),
        ("Z[p](>)|a>a", WIRE, "xxx"),
        ("Z[p/2](>)|a>a", WIRE, "xx="),
        ("Z[p](>) Z[p](>)|a>a", "Z[p](>)|a>a", "xx="),
        ("X[p](>a); 1 + p", "X[p](>a)", "xx="),
        ("Z[p](>)|>", "Z[p+1](>)|>", "xxx"),
        ("X[p](>a) Z[p/2](>b)", "X[p](>a) Z(>b)", "xxx"),
    ],
)
def test_verdicts(a, b, verdicts):
    signs = {"equal": "=", "different": "x", "undecided": "?"}
    results = [compare(a, b, up_to) for up_to in ("exact", "phase", "scalar")]
    assert "".join(signs[result.verdict] for result in results) == verdicts
    for result in results:
        document = json.loads(json.dumps(equivalence_to_json(result), allow_nan=False))
        assert (
            document["ok"] == bool(result) == ("factor" in document and result.verdict == "equal")
        )
        assert ("witness" in document) == (result.verdict == "different")


@pytest.mark.parametrize(
    ("a", "b", "factor"),
    [
        ("Z[1/2](a>e) X[1/2](e>f) Z[1/2](f>b)", "H(a>b)", "e^(iπ/4)"),
        ("Z(a>e,f) X(e,f>b)", "Z(a>) X(>b)", "1/2"),
        ("X[1](a>e) Z[a](e>b)", "Z[-a](a>e) X[1](e>b)", "e^(iπ·a)"),
        ("X[a](a>b); 2i", "X[a](a>b)", "2i"),
        ("X[1/2^70](a>b); 3", "X[1/2^70](a>b)", "3"),
        ("X[p](>a); 1 + p", "X[p](>a)", "1 + p"),
    ],
)
def test_the_factor_takes_b_to_a(a, b, factor):
    for up_to in ("scalar", "exact"):  # maps that differ only by a factor say so
        found = compare(a, b, up_to).factor
        assert (found.numerator, found.denominator) == (parse_amplitude(factor, ["p"]), 1)


def test_a_factor_that_cannot_be_divided_out_is_a_quotient():
    result = compare(WIRE, "Z[1/2^70](>)|a>a", "scalar")
    assert str(result.factor) == "(1)/(1+e^(iπ/2^70))"
    assert equivalence_to_json(result)["factor"]["re"] == pytest.approx(0.5)


def test_a_witness_has_the_values_at_which_the_maps_differ():
    witness = compare("Z[3a+1/7](>)|a>a", WIRE, "scalar").witness
    assert (witness.kind, witness.values["a"].constant) == ("zero", Fraction(2, 7))
    assert (witness.entry.a, witness.entry.b) == (0, 1)


def test_a_rounded_verdict_states_its_tolerance():
    close = ("Z[0.3rad](a>b)", "Z[0.30001rad](a>b)")
    assert "tolerance is 0.001" in str(result := compare(*close, tolerance=1e-3))
    assert result.ok
    assert "exactly" not in str(result)
    assert compare("Z[1/2^70](a>b)", WIRE, floating=True).tolerance == 1e-9
    assert compare("Z[1/2^70](a>b)", WIRE, tolerance=0.5).ok


def test_what_was_assumed_is_said():
    assert "Only A has a ground" in str(compare("ground(a>)", "Z(a>)"))
    assert "A has 0 → 1 wires and B has 1 → 0" in str(compare("Z(>a)", "Z(a>)"))
    real = sketch("Z[2a](a>b)").substitute({"a": "p"})
    assert not equiv(real, identity())
    assert "Boolean in both" in str(result := equiv(real, sketch("Z[p](a>e) Z[p](e>b)")))
    assert result.ok
    assert compare("Z[1](a>b)", WIRE, input="0").ok
    assert compare("H(a>b); i", "H(a>b)", mixed=True).ok


@pytest.mark.parametrize("engine", ENGINES)
def test_a_difference_in_the_last_entry_is_found(engine):
    wires = "a,b,c>d,e,f"
    ccz = f"Z(a>d,g) Z(b>e,h) Z(c>f,i) Hbox[-1](g,h,i>)|{wires}; 2"
    witness = compare(ccz, "|a,b,c>a,b,c", "scalar", engine=engine).witness
    assert (witness.kind, witness.entry.input, witness.pivot.input) == ("ratio", "111", "000")


def test_a_map_that_is_too_large_can_still_differ():
    wide = [parallel(sketch(text), identity(40)) for text in ("Z[1/4](a>b)", BUBBLE, WIRE)]
    assert equiv(wide[0], wide[2], engine="reference").witness.entry.input == "1" * 41
    assert equiv(wide[1], wide[2], engine="reference").verdict == "undecided"
    with pytest.raises(LimitReached):
        assert_same_map(wide[1], wide[2], engine="reference")


@settings(max_examples=20)
@given(
    strategies.diagrams(max_generators=3, connected=False, boxes=True),
    strategies.amplitudes(),
    st.sampled_from(ENGINES),
)
def test_a_rewrite_and_a_factor_are_recognised(diagram, factor, engine):
    result = equiv(replace(connect(diagram), scalar=factor), diagram, up_to="scalar", engine=engine)
    assert result.ok
    if matrix(diagram).entries:
        assert result.factor.numerator == factor * result.factor.denominator


@given(
    st.lists(
        st.sampled_from(["0", "1", "p", "q", "p+q", "p*q", "p/2", "p+1"]), min_size=6, max_size=6
    )
)
def test_booleans_are_decided_as_by_trying_all_their_values(phases):
    a, b = (
        sketch("X[{}](>e) Z[{}](e>a) Z[{}](>)".format(*half)) for half in (phases[:3], phases[3:])
    )
    for up_to in ("exact", "phase", "scalar"):
        settings = (dict(zip("pq", bits, strict=True)) for bits in product((0, 1), repeat=2))
        each = [
            equiv(a.substitute(s), b.substitute(s), up_to=up_to, engine="matrix") for s in settings
        ]
        assert equiv(a, b, up_to=up_to).verdict == ("equal" if all(each) else "different")


def test_every_step_of_a_proof_is_checked():
    stages = ("Z[1/4](a>e) Z[1/4](e>b)", "Z[1/2](a>b)", "Z[1/2](a>b); 2", "Z(a>b)", WIRE)
    proof = Document("proof", tuple(map(sketch, stages)), ("start", *"abcd"))
    assert [step.ok for step in equiv_steps(proof).steps] == [True, False, False, True]
    assert (equiv_steps(proof).first_wrong, equiv_steps(proof, up_to="scalar").first_wrong) == (
        2,
        3,
    )
    with pytest.raises(InvalidInput, match="no step"):
        equiv_steps(Document("proof", proof.diagrams[:1], ("start",)))


def test_the_command(run_zxgoi, tmp_path):
    for name, text in (("hopf", "Z(a>e,f) X(e,f>b)"), ("apart", "Z(a>) X(>b)")):
        (tmp_path / name).write_text(json.dumps(diagram_to_json(sketch(text))))
    done = run_zxgoi("equiv", "hopf", "apart", "--json", cwd=tmp_path)
    document = json.loads(done.stdout)
    assert (done.returncode, document["ok"], document["factor"]["value"]) == (1, False, "1/2")
    assert [document["witness"][side]["value"] for side in "ab"] == ["1/√2", "√2"]
    done = run_zxgoi("equiv", "hopf", "apart", "--up-to", "scalar", cwd=tmp_path)
    assert (done.returncode, done.stdout.splitlines()[1]) == (0, "  A = λ·B with λ = 1/2")
    done = run_zxgoi("equiv", "hopf", cwd=tmp_path)
    assert (done.returncode, "two diagrams, or one proof" in done.stderr) == (2, True)


def test_a_real_proof_and_rule_and_a_proof_with_one_phase_changed(run_zxgoi, corpus, tmp_path):
    for name in ("demo.zxp", "demo.zxr"):
        assert run_zxgoi("equiv", corpus / "diagrams" / name).returncode == 0
    proof = json.loads((corpus / "diagrams" / "demo.zxp").read_bytes())
    step = json.loads(proof["proof_steps"][1])
    graph = json.loads(step["graph"])
    next(iter(graph["node_vertices"].values()))["data"]["value"] = "π/8"
    proof["proof_steps"][1] = json.dumps(step | {"graph": json.dumps(graph)})
    (tmp_path / "changed.zxp").write_text(json.dumps(proof))
    done = run_zxgoi("equiv", tmp_path / "changed.zxp", "--json")
    document = json.loads(done.stdout)
    assert (done.returncode, document["first_wrong"], document["witness"]["step"]) == (1, 2, 2)
    assert (
        "step 2 (bialgebra) is the first wrong"
        in run_zxgoi("equiv", tmp_path / "changed.zxp").stdout
    )
