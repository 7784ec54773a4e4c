import pytest

from zxgoi import (
    Diagram,
    InvalidInput,
    Machine,
    down,
    first,
    h,
    identity,
    parse_amplitude,
    parse_state,
    single,
    z,
)
from zxgoi.rules.table import Branch
from zxgoi_checks import Certificate, Certifier, audit, auditor, expected_normal_form
from zxgoi_checks.compare import first_difference
from zxgoi_checks.invariants import Monitor
from zxgoi_checks.polarities import path_text

S, A = parse_state, parse_amplitude
LOOP = Diagram(["a"], ["d"], [z("a", ["b", "c"]), z(["b", "c"], "d")])
CHAIN = Diagram(["a"], ["c"], [z("a", "b", "1/4"), h("b", "c")])
BUDGETS = pytest.mark.parametrize("max_paths", [0, 1000], ids=["certificate", "enumeration"])


def found(report):
    return {violation.invariant: violation for violation in report.violations}


def statuses(report):
    return {check.invariant: check.status for check in report.checks}


def methods(report):
    return {check.invariant: check.method for check in report.checks}


def altered(change):
    """A machine that passes each diffused branch through `change`."""

    class Altered(Machine):
        def diffuse(self, branch, token, **options):
            return [Branch(*change(*b, token)) for b in super().diffuse(branch, token, **options)]

    return Altered


def test_a_report_says_what_was_checked_and_how():
    report = audit(LOOP, input="1")
    assert (report.ok, report.steps, report.limit, report.mixed) == (True, 2, None, False)
    assert report.diagram == LOOP
    assert (report.starts, report.ends) == ((S("(a↓1)"),), (S("(d↓1)"),))
    assert set(statuses(report).values()) == {"holds"}
    on_cycles = "by the height certificate, and by enumeration (1 cycle)"
    assert methods(report) == {
        "well-formed": "by the height certificate, and by enumeration (32 paths)",
        "cycle-balanced": on_cycles,
        "cycle-polarity": on_cycles,
        "collision-free": "edge by edge",
        "one-token-per-edge": "edge by edge",
        "single-visit": "along the history of each term",
        "matrix-semantics": "the result, compared exactly",
    }


def test_a_report_says_what_was_not_checked():
    report = audit(LOOP, input="1", max_paths=5, max_products=2)
    assert report.ok
    assert report.result.entries == {("1", "1"): 1}
    assert (
        methods(report)["well-formed"]
        == methods(report)["cycle-polarity"]
        == ("by the height certificate; not by enumeration, as there are over 5 paths")
    )
    assert statuses(report)["matrix-semantics"] == "not checked"
    assert methods(report)["matrix-semantics"] == "the matrix semantics needs more than 2 products"
    report = audit(LOOP, state=S("(b↓0)"), max_paths=5, max_steps=1)
    assert statuses(report)["well-formed"] == "not checked"
    assert methods(report)["well-formed"] == "a term is unbalanced, and there are over 5 paths"


@pytest.mark.parametrize("state", ["(a↓1)", "2 (a↓1)"])
@pytest.mark.parametrize(("max_products", "status"), [(3, "not checked"), (4, "holds")])
def test_the_limit_on_products_is_sharp(state, max_products, status):
    report = audit(LOOP, state=S(state), max_products=max_products)
    assert statuses(report)["matrix-semantics"] == status


def test_a_run_that_is_cut_short_is_not_ok():
    report = audit(CHAIN, max_steps=3)
    assert (report.ok, report.violations, report.result, report.steps) == (False, (), None, 3)
    assert "no normal form after 3 steps" in report.limit
    assert methods(report)["matrix-semantics"] == "the run did not end"
    assert report.ends == (S("(a↑0)((c↓0) + (c↓1))/√2 + e^(iπ/4)(a↑1)(b↓1)"),)


def test_an_unbalanced_start_loses_well_formedness():
    report = audit(LOOP, state=S("(b↓0)"), max_steps=3)
    assert report.ends == (S("(a↑0)(c↑0)(d↓0)(d↓0)"),)
    assert [(v.invariant, v.step) for v in report.violations] == [
        ("cycle-balanced", 0),
        ("well-formed", 1),
        ("single-visit", 3),
        ("one-token-per-edge", 3),
    ]
    unbalanced = found(report)["cycle-balanced"]
    assert (path_text(unbalanced.cycle), unbalanced.polarity) == ("b↓ c↑", 1)
    assert str(unbalanced) == (
        "cycle-balanced fails at step 0 in the term (b↓0): the cycle b↓ c↑ has polarity 1"
    )
    again = found(report)["single-visit"]
    assert (again.generator, again.term) == (1, next(iter(S("(a↑0)(b↓0)(d↓0)"))))
    assert again.message == "(b↓0) enters Z(b, c → d) a second time"
    assert statuses(report)["cycle-polarity"] == "holds"


def test_only_a_start_that_is_not_admissible_has_a_lower_step_limit(monkeypatch):
    assert audit(Diagram([], [], [z("l", "l")]), state=S("(l↓0)")).steps == 1000
    monkeypatch.setattr(auditor, "MAX_UNSAFE_STEPS", 1)
    assert audit(LOOP, state=S("2 (a↓0)")).steps == 2


def test_merged_terms_keep_both_histories():
    diagram = Diagram(["p"], ["q"], [z("p", "q"), z("l", "l")])
    report = audit(diagram, state=S("(l↓0)(q↓0) + (l↓0)(p↓0)"), max_steps=4)
    assert found(report)["single-visit"].step == 3


@BUDGETS
def test_a_start_with_a_collision_loses_well_formedness(max_paths):
    report = audit(single(z("a", "b")), state=S("(a↓0)(a↑0)(b↓0)"), max_paths=max_paths)
    assert report.ends == (S("(a↑0)(b↓0)(b↓0)"),)
    assert [(v.invariant, v.step, v.edge, v.message) for v in report.violations] == [
        ("collision-free", 0, "a", "two tokens face each other on a"),
        ("well-formed", 1, None, "the path b↓ has polarity 2"),
        ("one-token-per-edge", 1, "b", "two tokens go the same way on b"),
    ]
    assert (
        path_text(found(report)["well-formed"].path),
        found(report)["well-formed"].polarity,
    ) == ("b↓", 2)
    assert methods(report)["matrix-semantics"] == "the start is not admissible"
    assert statuses(report)["collision-free"] == "fails"
    assert methods(report)["collision-free"] == "edge by edge"


@BUDGETS
def test_a_lost_token_changes_the_polarity_of_a_cycle(max_paths):
    lossy = altered(lambda c, tokens, _: (c, tuple(t for t in tokens if t[:2] != ("c", 0))))
    for start, step, old, new in (("(a↓0)", 1, 0, 1), ("(a↓0)(c↑0)", 1, 1, 2)):
        report = audit(LOOP, state=S(start), machine=lossy, max_paths=max_paths, max_steps=1)
        violation = found(report)["cycle-polarity"]
        assert (violation.step, violation.polarity, len(violation.cycle)) == (step, new, 2)
        assert violation.message.endswith(f"went from {old} to {new}")
        assert violation.term == next(iter(report.ends[0]))


@pytest.mark.parametrize(("max_paths", "cycle"), [(0, "bce"), (1000, "cd")])
def test_enumeration_shows_the_shortest_cycle_that_changed(max_paths, cycle):
    diagram = Diagram(["a"], [], [z("a", ["b", "e"]), z("b", ["c", "d"]), z(["c", "d", "e"], [])])
    lossy = altered(lambda c, tokens, _: (c, tuple(t for t in tokens if t.edge != "c")))
    report = audit(diagram, input="0", machine=lossy, max_paths=max_paths, max_steps=2)
    assert dict(found(report)["cycle-polarity"].cycle).keys() == set(cycle)


@BUDGETS
def test_polarity_is_watched_when_a_term_becomes_balanced(max_paths):
    lossy = altered(lambda c, tokens, _: (c, tuple(t for t in tokens if t.edge != "c")))
    report = audit(LOOP, state=S("(b↓0)"), machine=lossy, max_paths=max_paths)
    assert found(report)["cycle-polarity"].message.endswith("went from -1 to 0")


@pytest.mark.parametrize(
    ("options", "where"),
    [
        ({"input": "1"}, "⟨0|D|1⟩"),
        ({"state": S("2 (a↓1)")}, "(c↓0)"),
        ({"input": "1", "floating": True}, "⟨0|D|1⟩"),
    ],
)
def test_a_wrong_coefficient_differs_from_the_matrices(options, where):
    (violation,) = audit(CHAIN, machine=altered(lambda c, t, _: (c * 2, t)), **options).violations
    assert (violation.invariant, violation.step, violation.term) == ("matrix-semantics", 2, None)
    assert str(violation).startswith(
        f"matrix-semantics fails at step 2: at {where} the machine has "
    )
    if options == {"input": "1"}:
        assert violation.message.endswith("has 2+2i and the matrices have (1+i)/2")


@pytest.mark.parametrize(("bit", "machine", "matrices"), [("0", 0, 1), ("1", 1, 0)])
def test_a_missing_entry_counts_as_zero(bit, machine, matrices):
    flipped = altered(lambda c, tokens, _: (c, (down("b", 1 - int(bit)),)))
    (violation,) = audit(single(z("a", "b")), input=bit, machine=flipped).violations
    assert violation.message.endswith(f"has {machine} and the matrices have {matrices}")


@pytest.mark.parametrize("floating", [False, True])
def test_only_floating_point_forgives_a_tiny_error(floating):
    nearly = altered(lambda c, tokens, _: (c * A("1+2^-40"), tokens))
    report = audit(CHAIN, input="0", machine=nearly, floating=floating)
    assert report.ok == floating
    assert {value.exact for value in report.ends[0].values()} == {not floating}


def test_an_end_that_spells_no_map():
    lossy = altered(lambda c, tokens, _: (c, ()))
    (violation,) = audit(CHAIN, input="0", machine=lossy).violations
    assert violation.message == "1 is not one token leaving by each open wire"


def test_the_certificate_is_itself_checked(monkeypatch):
    monkeypatch.setattr(Certifier, "certify", lambda self, term: Certificate({}))
    for start in ("(b↓0)", "(a↓0)(d↓0)"):
        report = audit(LOOP, state=S(start), max_steps=0)
        assert found(report)["certificate"].message == "the heights and the enumeration disagree"


def test_floating_point_is_compared_to_a_tolerance():
    for report in (
        audit(CHAIN, floating=True),
        audit(single(z("a", "b", "0.3rad"))),
        audit(CHAIN, state=S("~0.3 (a↓1)")),
    ):
        assert report.ok
        assert methods(report)["matrix-semantics"].endswith("to a relative tolerance of 1e-09")
    assert not audit(CHAIN, floating=True).result.exact


def test_the_tolerance_is_relative_to_the_largest_entry():
    tiny = A("~1e-400")
    assert first_difference({0: tiny}, {1: tiny}, 1e-9) == 0
    assert first_difference({0: A("1")}, {0: A("1"), 1: tiny}, 1e-9) is None
    assert first_difference({0: A("1")}, {0: A("1"), 1: tiny}) == 1
    assert first_difference({0: A("3")}, {0: A("~3.000000002")}, 1e-9) is None
    assert first_difference({0: A("3")}, {0: A("~3.000000004")}, 1e-9) == 0
    assert first_difference({0: A("1")}, {0: A("3/4")}, 0.25) is None
    assert first_difference({}, {}, 1e-9) is None


@pytest.mark.parametrize(
    ("text", "has_result"),
    [("(a↓1)", True), ("(c↑0)(a↓1)", True), ("(a↓1,0)", True), ("2 (a↓1)", False), ("(b↓1)", False),
     ("2 (a↓1,0)", False), ("(a↓0) + (a↓1)", False), ("(a↑1)", False), ("0", False)],
)  # fmt: skip
def test_only_a_basis_state_at_the_boundary_gives_entries_of_the_map(text, has_result):
    report = audit(CHAIN, state=S(text))
    assert report.ok
    assert (report.result is not None, report.mixed) == (has_result, "," in text)


def test_runs_on_components_are_counted_in_a_row():
    diagram = Diagram(["a", "p"], ["b", "q"], [h("a", "b"), h("p", "q")])
    events = []
    report = audit(
        diagram,
        on_start=lambda run, state: events.append((run, len(state))),
        on_step=lambda run, step: events.append((run, step.rule)),
    )
    assert events == [(run, what) for run in (0, 1) for what in (2, "H-down", "H-down")]
    assert (report.steps, len(report.result.entries)) == (4, 16)
    stopped = audit(diagram, max_steps=3)
    assert (stopped.steps, len(stopped.ends)) == (3, 2)


def test_a_violation_in_a_start_is_dated_by_the_steps_before_it(monkeypatch):
    monitor = Monitor(LOOP)
    monitor.start(S("(b↓0)"))
    assert monitor.violations["cycle-balanced"].step == 0
    monkeypatch.setattr(
        Certifier, "certify", lambda _, term: Certificate({} if term[0].edge == "a" else None)
    )
    report = audit(Diagram(["a", "p"], ["b", "q"], [h("a", "b"), h("p", "q")]))
    assert found(report)["certificate"].step == 2


def test_options_reach_the_run():
    assert audit(CHAIN, wire="b").starts == (S("(b↑0)(b'↓0) + (b↑1)(b'↓1)"),)
    assert audit(CHAIN, output="1", input="0").result.entries == {("1", "0"): A("1/√2")}
    assert audit(CHAIN, mixed=True, input="0|1").result.mixed
    assert audit(CHAIN, mixed=True, state=S("0")).mixed
    assert audit(identity(), state=S("(w0↓0)(w0↑0)")).result is None
    order = []
    audit(CHAIN, strategy=first, on_step=lambda run, step: order.append(step.generator))
    assert order == [0, 1, 0, 1]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"state": S("(a↓0)"), "input": "0"}, "^a start state cannot be combined"),
        ({"state": S("(a↓0)"), "wire": "a"}, "a start state cannot be combined"),
        ({"wire": "a", "input": "0"}, "^a run starts on a wire or on fixed inputs and outputs"),
        ({"state": S("(q↓0)")}, "the diagram has no edge q"),
    ],
)
def test_invalid_starts(options, message):
    with pytest.raises(InvalidInput, match=message):
        audit(CHAIN, **options)


@pytest.mark.parametrize("text", ["(b↓0)", "(a↓0)(a↑0)"])
def test_only_an_admissible_state_has_an_expected_normal_form(text):
    with pytest.raises(InvalidInput, match=r"the term \(.*\) is not admissible"):
        expected_normal_form(LOOP, S(text))


def test_the_expected_normal_form_can_be_mixed_or_rounded():
    diagram = single(z("a", "b", "1/2"))
    assert expected_normal_form(diagram, S("(a↓0,1)"), mixed=True) == S("-i (b↓0,1)")
    assert expected_normal_form(diagram, S("(a↓1)"), floating=True) == S("~i (b↓1)")
