"""Faults planted in a copy of the source. `prove` fails on each, and it cannot be sealed either."""

import json

import pytest

from zxgoi_checks.coq import development
from zxgoi_checks.coq.translation import Untranslatable, translate

PURE, MIXED = "reference/zxgoi/rules/pure.py", "reference/zxgoi/rules/mixed.py"
ALGEBRA, MACHINE = "reference/zxgoi/rules/algebra.py", "reference/zxgoi/machine.py"

UNTRANSLATABLE = {
    "a rule ignores a phase of π": (
        PURE,
        "a.phase(spider.phase, x), (*rising",
        "a.one if spider.phase == 1 else a.phase(spider.phase, x), (*rising",
    ),
    "the mixed phase is conjugated from 5 legs on": (
        MIXED,
        "    return [Branch(phase, (*rising",
        "    if len(spider.legs) >= 5:\n        phase = phase.conjugate()\n"
        "    return [Branch(phase, (*rising",
    ),
    "a spider forgets its 41st output": (PURE, "in spider.outputs]", "in spider.outputs[:40]]"),
}
UNSOUND = {
    "the mixed phase is not conjugated": (MIXED, "y).conjugate()", "y)"),
}
DISAGREEING = {
    "the algebra ignores a phase of π": (
        ALGEBRA,
        "x and alpha else",
        "x and alpha != Phase.of(1) else",
    ),
    "the algebra ignores sevenths of π": (
        ALGEBRA,
        "x and alpha else",
        "x and alpha and alpha.constant.denominator != 7 else",
    ),
    "a step conjugates the other terms": (
        MACHINE,
        "others = (Branch(c, t)",
        "others = (Branch(c.conjugate(), t)",
    ),
    "a step leaves the other terms' collisions": (
        MACHINE,
        "State(map(self.collide, [*others, *diffused]))",
        "State([*others, *map(self.collide, diffused)])",
    ),
    "a step conjugates at a spider of 7 legs": (
        MACHINE,
        "branch.coefficient * c,",
        "branch.coefficient * (c.conjugate() if len(generator.legs) == 7 else c),",
    ),
    "a run forgets the coefficient": (
        "reference/zxgoi/run.py",
        "Branch(coefficient, term)",
        "Branch(machine.algebra.one, term)",
    ),
    "a box drops the value 2": (
        "reference/zxgoi/rules/box.py",
        "for value, u in _entries(a, box, token, waiting, 0):",
        "for value, u in (e for e in _entries(a, box, token, waiting, 0) if 2 not in e[1]):",
    ),
    "a red spider loses an H": (
        "reference/zxgoi/surgery.py",
        "generators += map(h, outputs, g.outputs)",
        "generators += ((z if k == 1 else h)(*e) for k, e in enumerate(zip(outputs, g.outputs)))",
    ),
}
IN_THE_PROOFS = {
    "there is only one edge": (
        "spec/coq/Theorems.v",
        "(D_wired : wired D).",
        "(D_wired : wired D) (one : forall e e' : Edge D, e = e').",
    ),
    "a proof is admitted": (
        "spec/coq/Theorems.v",
        "exact: (Termination.termination L). Qed.",
        "Admitted.",
    ),
    "the translation is edited": ("spec/coq/Rules.v", "(delta x' y')", "(delta y' x')"),
    "the seal is damaged": ("spec/coq/seal.json", '"reference"', "reference"),
}
ALL = UNTRANSLATABLE | UNSOUND | DISAGREEING | IN_THE_PROOFS

RUN_BOTH = """
import sys
from zxgoi_checks.coq.agreement import compare
from zxgoi_checks.coq.extracted import extracted
from zxgoi_oracle.claims.conforming import conform
with extracted(sys.argv[1]) as machine:
    compare(machine)
    conform(machine)
"""


def sources(copy):
    folder = copy.folder / "reference/zxgoi"
    return {p: (folder / p).read_text("utf-8") for p in ("rules/pure.py", "rules/mixed.py")}


@pytest.mark.parametrize("name", ALL)
def test_prove_fails_without_coq(copy, name):
    """The claim is one that the search, at this bound, holds nothing against."""
    copy.plant(*ALL[name])
    done = copy.prove("single-visit", "--json")
    document = json.loads(done.stdout)
    assert (done.returncode, document["claims"][0]["verdict"]) == (1, "unknown")
    assert ALL[name][0].rpartition("/")[2] in " ".join(document["coq"]["troubles"])


def test_comments_and_layout_change_nothing(copy):
    copy.plant(MACHINE, "Do every collision in one term.", "Collide.")
    copy.plant(MACHINE, "MAX_BRANCHES = 1 << 18", "MAX_BRANCHES = (  # why\n    1 << 18\n)")
    copy.plant(PURE, "    (x,) = token.bits\n", "    # the bit\n    (x,) = token.bits\n")
    copy.plant("spec/coq/Theorems.v", "Theorem termination", "(* a (* b *) *)\nTheorem termination")
    done = copy.prove("single-visit")
    assert done.returncode == 0
    assert "single-visit  proved   Coq: single_visit" in done.stdout
    assert "Coq was not run here" in done.stdout


def test_a_change_of_the_step_leaves_the_sums_proved(copy):
    copy.plant(*DISAGREEING["a step conjugates the other terms"])
    assert "sum-free  proved" in copy.prove("sum-free").stdout


def test_a_missing_theorem_is_unknown(copy):
    copy.plant("spec/claims.toml", "Theorems.single_visit", "Theorems.double_visit")
    done = copy.prove("single-visit")
    assert done.returncode == 3
    assert "unknown  Coq: there is no theorem Theorems.double_visit" in done.stdout


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("local.py", "yield from _by_kind(_rule_equations, setting)", "yield from ()"),
        ("local.py", "scenes.shapes(kind, arity, loops=False)", "()"),
        ("equations.py", "equal_states(*law(setting, table, scene, weight)[:2])", "True"),
    ],
    ids=["no obligation", "no goal", "no goal for z3"],
)
def test_an_empty_family_is_unknown(copy, file, old, new):
    copy.plant(f"checks/zxgoi_checks/proofs/{file}", old, new)
    copy.plant("spec/claims.toml", '["algebra", "rules", "step-law"]', '["algebra", "rules"]')
    done = copy.prove("rule-soundness", "--arity", 3)
    assert done.returncode == 3
    assert "z3 on rules: unknown" in done.stdout


@pytest.mark.parametrize("name", UNTRANSLATABLE)
def test_a_rule_with_a_special_case_is_not_translated(copy, name):
    copy.plant(*UNTRANSLATABLE[name])
    with pytest.raises(Untranslatable, match=r"line \d+"):
        translate(sources(copy))
    seal = (copy.folder / "spec/coq/seal.json").read_bytes()
    assert copy.python("-m", "zxgoi_oracle.claims").returncode == 1
    assert (copy.folder / "spec/coq/seal.json").read_bytes() == seal


@pytest.mark.parametrize("name", UNSOUND)
def test_coq_rejects_a_wrong_rule(coq, copy, name):
    copy.plant(*UNSOUND[name])
    files = development.read(copy.folder / "spec/coq") | {"Rules.v": translate(sources(copy))}
    with pytest.raises(development.Rejected, match=r"Soundness\.v"):
        development.Build(files, copy.folder).compile("proofs/Soundness.v")


@pytest.mark.parametrize("name", DISAGREEING)
def test_the_extracted_machine_shows_a_wrong_step(driver, copy, name):
    copy.plant(*DISAGREEING[name])
    assert "development.Rejected: " in copy.python("-c", RUN_BOTH, driver).stderr
