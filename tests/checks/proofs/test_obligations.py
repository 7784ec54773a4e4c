"""The obligations hold of the reference, and each family can fail."""

import signal
import threading
from dataclasses import replace
from itertools import combinations_with_replacement, product

import pytest
import z3

from zxgoi import DOWN, Kind, Machine, down, parse_amplitude
from zxgoi.numbers.amplitude import Amplitude
from zxgoi.rules.algebra import EXACT
from zxgoi.rules.mixed import MIXED
from zxgoi.rules.pure import PURE
from zxgoi.rules.table import Branch
from zxgoi_checks import is_admissible
from zxgoi_checks.faults import FAULTS, Fault
from zxgoi_checks.proofs import scenes
from zxgoi_checks.proofs.equations import Setting
from zxgoi_checks.proofs.families import FAMILIES, discharge
from zxgoi_checks.proofs.logic import both
from zxgoi_checks.proofs.obligation import Obligation
from zxgoi_checks.proofs.symbolic import SYMBOLIC, axioms, equal_states, number, unknown_bits


def built(family, machine=Machine):
    """Afresh, so that a patch is seen."""
    return (build() for _, build in FAMILIES[family].recipes(Setting(machine, 3)))


def fails(family, machine=Machine):
    return any(o.discharge(60).status == "fails" for o in built(family, machine))


@pytest.mark.parametrize(
    ("family", "fault"),
    [
        ("rules", "h-wrong-sign"),
        ("rules", "trace-out-keeps-coherences"),
        ("step-law", "skipped-collision"),
        ("cpm-rules", "mixed-missing-conjugate"),
        ("critical-pairs", "phase-conjugated-going-up"),
        ("critical-pairs", "collision-ignores-bits"),
    ],
)
def test_a_family_fails_on_a_faulty_machine(family, fault):
    assert fails(family, FAULTS[fault].machine)


def test_the_algebra_family_fails_on_wrong_numbers(monkeypatch):
    monkeypatch.setattr(EXACT, "inverse_sqrt2", -EXACT.inverse_sqrt2)
    assert fails("algebra")


def test_contradictory_hypotheses_prove_nothing():
    x = z3.Int("x")
    assert Obligation("o", [x > 0, x < 0], {"goal": x == 7}).discharge(60).status == "vacuous"


def test_only_goals_that_reach_z3_count():
    assert Obligation("o", [], {"one": True, "two": z3.BoolVal(True)}).discharge(60).goals == 1
    assert Obligation("o", [], {}).discharge(60).status == "unknown"


def test_a_failure_comes_with_its_model():
    x = z3.Int("x")
    outcome = Obligation("o", [x > 0, x < 3], {"one": x < 9, "two": x == 1}).discharge(60)
    assert (outcome.status, outcome.detail) == ("fails", "two, with x = 2")


def test_a_time_out_is_unknown():
    x, y, z = z3.Ints("x y z")
    cubes = Obligation("o", [x > 0, y > 0, z > 0], {"goal": x * x * x + y * y * y != z * z * z})
    assert cubes.discharge(0.05).status == "unknown"


def test_ctrl_c_is_not_lost_in_a_finaliser():
    if threading.current_thread() is not threading.main_thread():
        pytest.skip("signals go to the main thread")

    class Interrupting:
        def __del__(self):
            signal.raise_signal(signal.SIGINT)

    def machine(*arguments, **options):
        Interrupting()
        return Machine(*arguments, **options)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            next(discharge(["rules"], Setting(machine, 3)))
    finally:
        signal.signal(signal.SIGINT, previous)


def test_a_rule_that_branches_on_a_bit_is_not_proved():
    def collision(a, falling, rising):
        return a.one if falling.bits == rising.bits else a.delta(0, 1)

    right_but_opaque = Fault("", "", replace(PURE, collision=collision))
    outcome = next(built("step-law", right_but_opaque.machine)).discharge(60)
    assert outcome.status == "unknown"
    assert "depends on the bit" in outcome.detail


@pytest.mark.parametrize("text", ["1/√2", "i", "e^(iπ/4)", "e^(3iπ/4) - 3/2", "-2√2 i"])
def test_constants_keep_their_value(text):
    amplitude, solver = parse_amplitude(text), z3.Solver()
    solver.add(*axioms([]))
    assert solver.check() == z3.sat
    values = (solver.model().eval(part) for part in number(amplitude).parts())
    re, im = (float(value.as_decimal(12).rstrip("?")) for value in values)
    assert complex(re, im) == pytest.approx(complex(amplitude))


def test_states_are_compared_as_sums():
    (x,), one = unknown_bits("x", 1), SYMBOLIC.one
    either = [Branch(one, (down("a", bit),)) for bit in (x, SYMBOLIC.negate(x))]

    def status(*other):
        return Obligation("o", [], {"": equal_states(either, other)}).discharge(60).status

    assert status(*(Branch(one, (down("a", bit),)) for bit in (1, 0))) == "valid"
    assert status(*(Branch(one, (down("b", bit),)) for bit in (1, 0))) == "fails"
    assert status(Branch(number(Amplitude.of(2)), (down("a", x),))) == "fails"


@pytest.mark.parametrize("table", [PURE, MIXED])
def test_the_critical_pairs_cover_each_pair_of_rules(table):
    """Two rules meet with no edge shared, and with one or two wherever both have the legs."""
    met = set()
    for pair, shared in product(combinations_with_replacement(scenes.kinds(table), 2), range(3)):
        for scene in scenes.pairs_at_two(pair, shared, table.bits, 4):
            g, h = scene.diagram.generators
            assert len(set(g.legs) & set(h.legs)) == shared
            assert is_admissible(scene.diagram, scene.term)
            rules = zip(pair, (token.direction for token in scene.movers), strict=True)
            met.add((frozenset(rules), shared))
    rules = [*table.diffusions, (Kind.BOX, DOWN), (Kind.BOX, DOWN.opposite)]
    wide = {Kind.Z, Kind.BOX}
    for one, other in product(rules, rules):
        assert (frozenset([one, other]), 0) in met
        if one[0] in wide and other[0] is not Kind.GROUND:
            assert (frozenset([one, other]), 1) in met
        if {one[0], other[0]} <= wide:
            assert (frozenset([one, other]), 2) in met


def without_answers(script):
    """A solver may abort, and not report, where it differs from the script's own answer."""
    return "\n".join(line for line in script.splitlines() if ":status" not in line)


def ask_cvc5(script, **options):
    cvc5 = pytest.importorskip("cvc5")
    solver = cvc5.Solver(cvc5.TermManager())
    for option, value in {"incremental": "true", **options}.items():
        solver.setOption(option, value)
    parser, answers = cvc5.InputParser(solver), []
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, without_answers(script), "obligation")
    while not (command := parser.nextCommand()).isNull():
        answers += command.invoke(solver, parser.getSymbolManager()).split()[:1]
    return answers


@pytest.mark.parametrize("family", FAMILIES)
def test_cvc5_confirms_the_obligations_on_the_machine_that_it_can_decide(family):
    """It gets a fixed amount of work, and not the question whether 1/√2 exists."""
    recipes = FAMILIES[family].recipes(Setting(Machine, 3))
    small = (build() for name, build in recipes if not ("mixed" in name and "sharing" in name))
    scripts = [obligation.smt2().replace("(check-sat)", "", 1) for obligation in small]
    answers = [answer for s in scripts for answer in ask_cvc5(s, **{"rlimit-per": "20000"})]
    assert "sat" not in answers
    assert 3 * answers.count("unsat") >= len(scripts)


def test_an_exported_script_tells_a_false_goal_from_a_true_one():
    x = z3.Int("x")
    for goal, expected in ((x > 0, "unsat"), (x > 2, "sat")):
        script = Obligation("o", [x > 1], {"goal": both(goal, True)}).smt2()
        script = without_answers(script)
        context = z3.Context()
        assert z3.Z3_eval_smtlib2_string(context.ref(), script).split() == ["sat", expected]
