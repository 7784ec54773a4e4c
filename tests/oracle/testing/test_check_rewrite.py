"""`check_rewrite`, as the maintainer of a tool uses it."""

import pickle
import re
from fractions import Fraction
from itertools import count

import pytest

from zxgoi import InvalidInput
from zxgoi_oracle.testing import RewriteError, at_one_match, check_rewrite

pyzx = pytest.importorskip("pyzx")
rules, zh_rules = pyzx.simplify, pyzx.hsimplify


def failure(rewrite, *arguments, **options):
    with pytest.raises(RewriteError) as caught:
        check_rewrite(rewrite, *arguments, **options)
    return caught.value


def followed_by(rule, damage):
    return lambda g: rule(g) and damage(g)


def times_root_two(g):
    g.scalar.add_power(7)


@pytest.mark.parametrize(
    ("rule", "feature"),
    [
        (rules.lcomp_simp, None),
        (rules.pivot_simp, None),
        (rules.bialg_op_simp, None),
        (rules.add_identity_rewrite, None),
        (zh_rules.par_hbox_simp, "boxes"),
        (rules.hopf_simp, "multigraph"),
    ],
)
def test_a_sound_rule_passes_and_with_a_wrong_scalar_it_fails(rule, feature):
    tested = check_rewrite(rule, examples=25, min_changed=25)
    assert tested.changed == 25
    assert feature in tested.features if feature else tested.features == ("variables",)
    rewrite = at_one_match(rule) if rule is rules.add_identity_rewrite else rule
    error = failure(followed_by(rewrite, times_root_two))
    assert str(error).startswith("The rewrite multiplies the map by a factor")
    assert "scalar    √2^" in str(error).partition("B, after:")[2]


@pytest.mark.parametrize("rewrite", [lambda g: None, lambda g: g.copy()])
def test_a_rewrite_that_does_nothing_fails(rewrite):
    error = failure(rewrite, seconds=0.3)
    assert "changed no graph, so nothing was tested" in str(error)
    assert (error.script, error.tested.changed, error.tested.tried > 0) == (None, 0, True)
    assert str(pickle.loads(pickle.dumps(error))) == str(error)


def test_a_rewrite_that_changes_too_few_graphs_fails():
    def thrice(g):
        if next(calls) < 3:
            g.add_vertex(pyzx.VertexType.Z)  # of value 2
            g.scalar.add_power(-2)

    calls = count()
    assert "too few graphs" in str(failure(thrice, seconds=0.3))


def test_a_fault_that_needs_six_neighbours_is_found_and_keeps_just_those():
    def rewrite(g):
        wide = [v for v in rules.lcomp_simp.find_all_matches(g) if g.vertex_degree(v) >= 6]
        return rules.lcomp_simp(g) and wide and g.scalar.add_phase(1)

    vertices = re.search("vertices  (.*)", str(failure(rewrite)))[1]
    assert vertices.count(":") == 7


def test_a_matcher_that_is_too_lax_is_found_by_a_near_miss():
    def removes_spiders_of_phase_pi_too(g):
        for v in list(g.vertices()):
            if g.phase(v) == 1 and g.vertex_degree(v) == 2:
                g.set_phase(v, 0)
        rules.id_simp(g)

    assert "changes the map" in str(failure(removes_spiders_of_phase_pi_too, "scalar"))


@pytest.mark.parametrize("importable", [True, False])
@pytest.mark.parametrize(
    ("up_to", "damage"), [("exact", "phase"), ("phase", "norm"), ("scalar", "map")]
)
def test_the_script_fails_with_pyzx_alone_and_only_for_the_fault(
    up_to, damage, importable, monkeypatch
):
    def rewrite(g):
        if rules.lcomp_simp(g) and is_faulty:
            g.scalar.add_phase(Fraction(1, 4))
            g.scalar.add_power(damage == "norm")
            for v in [v for v in g.vertices() if g.type(v)][: damage == "map"]:
                g.add_to_phase(v, Fraction(1, 2))

    is_faulty = True
    if importable:
        monkeypatch.setattr(rules, "planted", rewrite, raising=False)
    script = failure(rewrite, up_to, variables=False).script
    assert ("zxgoi" in script, "import planted" in script) == (False, importable)
    with pytest.raises(AssertionError):
        exec(script, {})
    if importable:
        is_faulty = False
        exec(script, {})


def test_a_fault_on_variables_is_found_and_its_script_gives_them_values():
    def drops_variables(g):
        for v in g.vertices():
            if hasattr(g.phase(v), "terms"):
                g.set_phase(v, 0)
        rules.to_gh(g)

    error = failure(drops_variables, "scalar")
    assert "variables=False" in str(error)
    with pytest.raises(AssertionError):
        exec(error.script, {})
    check_rewrite(drops_variables, variables=False, examples=20)


def test_a_rewrite_may_return_another_graph():
    def reduced_copy(g):
        pyzx.full_reduce(other := g.copy())
        return other

    assert check_rewrite(reduced_copy, examples=20).changed == 20


def test_an_exception_fails_unless_the_rewrite_declines_so():
    def picky(g):
        if pyzx.VertexType.X in g.types().values():
            raise NotImplementedError("a red spider")
        rules.lcomp_simp(g)

    text = str(failure(picky))
    assert "NotImplementedError: a red spider" in text
    assert "declines=NotImplementedError" in text
    assert check_rewrite(picky, declines=NotImplementedError, examples=20).declined > 0
    assert "raises" in str(failure(picky, declines=(KeyError, ValueError)))


def test_a_rule_for_graph_like_diagrams_passes_only_on_those():
    def assumes_hadamard_edges(g):
        for e in [e for e in g.edges() if all(map(g.type, e))]:
            g.set_edge_type(e, pyzx.EdgeType.HADAMARD)
        rules.pivot_simp(g)

    assert "graph_like=True" in str(failure(assumes_hadamard_edges))
    check_rewrite(assumes_hadamard_edges, graph_like=True, examples=20)


def test_a_rewrite_that_never_ends_is_stopped():
    assert "TIME-OUT" in str(failure(rules.color_change_rewrite, timeout=0.05))
    check_rewrite(at_one_match(rules.color_change_rewrite), examples=20)


def test_a_malformed_result_is_a_failure():
    def cuts_a_wire(g):
        g.remove_edges([e for v in g.outputs()[:1] for e in g.incident_edges(v)])

    assert "MALFORMED: vertex" in str(failure(cuts_a_wire))


def test_rounding_within_a_tolerance_and_a_zero_in_doubles_are_no_faults():
    def rounds(g):
        return rules.lcomp_simp(g) and g.scalar.add_float(1 + 1e-7)

    assert "pass a tolerance" in str(failure(rounds, variables=False))
    check_rewrite(rounds, tolerance=1e-5, variables=False, examples=20)

    def in_doubles(g):
        for v in [v for v in g.vertices() if g.type(v) and not g.vertex_degree(v)]:
            g.scalar.add_float(1 + pyzx.graph.scalar.cexp(g.phase(v)))
            g.remove_vertex(v)

    assert check_rewrite(in_doubles, patterns=["scalars"], variables=False, examples=60).undecided


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"up_to": "sign"}, "up_to is exact or phase or scalar"),
        ({"examples": 0}, "examples is a positive number"),
        ({"declines": ValueError()}, "declines is an exception class"),
        ({"patterns": "pivot"}, "a list of names"),
        ({"patterns": ["loops"], "multigraph": False}, "loops needs multigraph"),
    ],
)
def test_a_wrong_option_is_told_why(options, cause):
    with pytest.raises(InvalidInput, match=cause):
        check_rewrite(rules.id_simp, **options)
