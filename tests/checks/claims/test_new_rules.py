"""`prove` and `audit` on rules of the user's own."""

from dataclasses import replace
from fractions import Fraction
from functools import partial

import pytest

from zxgoi import (
    DOWN,
    PURE,
    UP,
    Amplitude,
    Branch,
    InvalidInput,
    Kind,
    Machine,
    box,
    down,
    h,
    parse_amplitude,
    parse_state,
    single,
    up,
)
from zxgoi_checks import Variant, audit
from zxgoi_checks.faults import FAULTS
from zxgoi_checks.proofs.equations import Setting
from zxgoi_checks.proofs.families import FAMILIES
from zxgoi_oracle.claims import prove, report_to_json

ROOT = Amplitude.sqrt2(-1)


def soundness(machine):
    return prove(["rule-soundness"], arity=3, machine=machine)


def outcome(machine, name, family="rules", arity=3):
    """One obligation alone, which is much quicker than the whole claim."""
    return dict(FAMILIES[family].recipes(Setting(machine, arity)))[name]().discharge(60)


def with_h(coefficient):
    def rule(a, g, token):
        (x,) = token.bits
        return [Branch(coefficient(a, x, y), [down(g.outputs[0], y)]) for y in (0, 1)]

    return Variant().with_rule(Kind.H, DOWN, rule)


def test_a_wrong_rule_is_refuted_with_its_case():
    machine = with_h(lambda a, x, y: a.inverse_sqrt2 * a.sign(x))
    report = soundness(machine)
    judgement = report.judgements["rule-soundness"]
    assert (judgement.verdict, judgement.checker, report.ok) == ("refuted", "z3", False)
    assert str(report).splitlines()[1:] == [
        "  On Diagram(e0 → e1: H(e0 → e1)), from (e0↓1):",
        "  The rule takes (e0↓1) to -1/√2 (e1↓0) - 1/√2 (e1↓1), "
        "but the matrix gives 1/√2 (e1↓0) - 1/√2 (e1↓1).",
    ]
    case = judgement.counterexample
    assert not audit(case.diagram, state=case.start, machine=machine).ok
    assert report_to_json(report)["claims"][0]["counterexample"]["start"] == "(e0↓1)"


@pytest.mark.parametrize(
    ("family", "name", "fault"),
    [
        ("step-law", "pure-Z", "skipped-collision"),
        ("step-law", "pure-Z", "no-collision-on-loops"),
        ("step-law", "pure-H", "step-forgets-coefficient"),
        ("step-law", "pure-box", "box-prunes-wrong-summands"),
        ("rules", "mixed-box", "box-conjugates-ket"),
        ("cpm-rules", "mixed-Z", "mixed-missing-conjugate"),
        ("critical-pairs", "pure-Z", "phase-conjugated-going-up"),
    ],
)
def test_each_family_shows_a_case(family, name, fault):
    assert ", but the " in outcome(FAULTS[fault].machine, name, family).counterexample.explanation


@pytest.mark.parametrize(
    "coefficient",
    [
        lambda a, x, y: a.sign(x, y) * ROOT,
        lambda a, x, y: -(2 * a.delta(x, 1) * a.delta(y, 1) - 1) / Amplitude.sqrt2(),
        lambda a, x, y: a.sign(x, y) * Fraction(1, 2) * Amplitude.sqrt2(),
    ],
)
def test_a_right_rule_may_use_constants(coefficient):
    assert outcome(with_h(coefficient), "pure-H").status == "valid"


@pytest.mark.parametrize(
    ("coefficient", "advice"),
    [
        (lambda a, x, y: -ROOT if x and y else ROOT, "a.delta(x, y)"),
        (lambda a, x, y: ROOT * (-1) ** (x * y), "a.sign(x, y)"),
        (lambda a, x, y: [ROOT, a.sign(y) * ROOT][x], "depends on the bit"),
        (lambda a, x, y: -ROOT if a.delta(x, 1) and y else ROOT, "depends on a coefficient"),
        (lambda a, x, y: ROOT * a.sign(x, y), "after the algebra's factor"),
        (lambda a, x, y: a.sign(x, y) * 0.5**0.5, "with no float"),
    ],
)
def test_a_rule_that_z3_cannot_follow_gets_its_line_and_advice(coefficient, advice):
    found = outcome(with_h(coefficient), "pure-H")
    assert found.status == "unknown"
    assert f"{__file__}, line {coefficient.__code__.co_firstlineno}: `(lambda a" in found.detail
    assert advice in found.detail


def test_a_wrong_rule_is_refuted_even_if_z3_cannot_follow_it():
    assert outcome(with_h(lambda a, x, y: -ROOT if x or y else ROOT), "pure-H").counterexample


def test_an_error_in_a_rule_is_the_user_s_to_see():
    with pytest.raises(ZeroDivisionError):
        outcome(with_h(lambda a, x, y: 1 / 0), "pure-H")


@pytest.mark.parametrize("mixed", [False, True])
@pytest.mark.parametrize("wrong_at", [None, 2])
def test_a_new_box_is_checked_on_every_value(mixed, wrong_at):
    omega = parse_amplitude("e^(2iπ/3)")
    shift = box("p", "q", [[0, 0, omega], [omega, 0, 0], [0, omega, 0]], dimension=3)

    def rule(a, g, token):
        bits = [x if x == wrong_at else (x - 1) % 3 for x in token.bits]
        return [Branch(1 if mixed else omega, [up(g.inputs[0], *bits)])]

    machine = Variant().with_rule(shift, UP, rule, mixed=mixed)
    found = outcome(machine, f"{'mixed' if mixed else 'pure'}-new-box-1")
    assert found.status == ("fails" if wrong_at else "valid")
    assert audit(single(shift), output="2", mixed=mixed, machine=machine).ok == (not wrong_at)


def test_another_collision():
    machine = Variant().with_collision(lambda a, falling, rising: a.one)
    assert outcome(machine, "pure-Z", "step-law").counterexample


@pytest.mark.parametrize(
    ("right", "cause"),
    [
        (None, "must return a list of Branch"),
        ([Branch(1, down("b", 0))], "must return a list of Branch"),
        ([Branch(1, [down("elsewhere", 0)])], "on a leg"),
        ([Branch(1, [down("b", 0, 0)])], "as many bits"),
    ],
)
def test_what_is_no_right_hand_side_is_refused(right, cause):
    machine = Variant().with_rule(Kind.H, DOWN, lambda *_: right)
    with pytest.raises(InvalidInput, match=cause):
        audit(single(h("a", "b")), state=parse_state("(a↓0)"), machine=machine)


def test_a_rule_that_no_token_could_use_is_refused():
    for generator, direction in ((Kind.X, DOWN), (Kind.CUP, UP), (box("a", [], [[1, 1]]), UP)):
        with pytest.raises(InvalidInput, match=r"no rule for|no token enters"):
            Variant().with_rule(generator, direction, print)


def test_one_table_cannot_serve_both_machines():
    with pytest.raises(InvalidInput, match="Variant holds a table for each"):
        outcome(partial(Machine, table=replace(PURE)), "mixed-H")
