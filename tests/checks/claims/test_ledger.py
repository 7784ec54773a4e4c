"""The ledger is whole, and the pages made from it are fresh."""

import re
from dataclasses import replace
from pathlib import Path

import pytest

from zxgoi import Machine, cpm, cpm_state, parse_state
from zxgoi_checks import is_cycle_balanced, is_well_formed
from zxgoi_checks.proofs.families import FAMILIES
from zxgoi_checks.search.examples import CNOT
from zxgoi_checks.search.lab import Lab
from zxgoi_checks.search.properties import PROPERTIES
from zxgoi_checks.search.semantics import spelled
from zxgoi_checks.search.space import in_paper
from zxgoi_oracle.claims import ledger, ledger_to_markdown
from zxgoi_oracle.claims.ledger import OUTCOMES, VERDICTS, outcomes
from zxgoi_oracle.support.files import spec_folder

REPORT = Path(__file__).parents[3] / "reports" / "claims.md"
REFUTED = [claim for claim in ledger().values() if claim.verdict == "refuted"]

# Each numbered result in the paper's two sections on the machines, in its order.
RESULTS = [
    ("Proposition", "well-formedness-invariance"),
    ("Proposition", "well-formed-characterisation"),
    ("Proposition", "cycle-polarity"),
    ("Lemma", "rewinding"),
    ("Theorem", "termination"),
    ("Proposition", "local-confluence"),
    ("Corollary", "confluence"),
    ("Corollary", "unique-normal-form"),
    ("Proposition", "single-token-input"),
    ("Lemma", "connected-universality"),
    ("Proposition", "multi-token-input"),
    ("Theorem", "arbitrary-wire"),
    ("Theorem", "cpm-simulation"),
]


def test_no_result_of_the_paper_is_missing():
    listed = [(claim.source, claim.id) for claim in ledger().values()]
    assert [entry for entry in listed if entry in RESULTS] == RESULTS


def test_each_claim_has_the_evidence_that_its_verdict_needs():
    headings = re.findall("^### (.+)$", (spec_folder() / "proofs.md").read_text("utf-8"), re.M)
    for claim in ledger().values():
        assert claim.verdict in VERDICTS
        assert claim.id in PROPERTIES or claim.obligations or claim.theorems
        assert (claim.verdict == "proved") == bool(claim.theorems) == (claim.proof in headings)
        assert (claim.verdict == "refuted") == bool(claim.counterexamples) == bool(claim.repair)
        if claim.repair:
            assert ledger()[claim.repair].verdict in ("proved", "checked")


def test_each_statement_of_the_paper_has_one_outcome():
    for claim in ledger().values():
        assert (claim.outcome in OUTCOMES) + bool(claim.part_of) == claim.in_paper, claim.id
        assert not claim.part_of or ledger()[claim.part_of].outcome
        assert not claim.outcome or (claim.outcome == "holds") == (claim.verdict != "refuted")
    assert [len(claims) for claims in outcomes(ledger().values()).values()] == [10, 7, 1, 1, 1]


def test_a_statement_without_a_proof_is_marked_as_only_checked():
    unproved = [claim.id for claim in ledger().values() if claim.outcome and claim.only_checked]
    assert unproved == ["connected-universality"]
    assert ledger_to_markdown().count("(only checked)") == 1
    assert "(#connected-universality) (only checked)" in ledger_to_markdown()
    assert replace(ledger()["termination"], repair="critical-pairs").only_checked


def test_a_claim_on_the_machines_can_be_asked_of_another_machine():
    for claim in ledger().values():
        assert not claim.proved_of_the_machines or claim.id in PROPERTIES or claim.obligations


def test_each_argument_of_a_certified_verdict_is_a_proved_claim():
    page = (spec_folder() / "proofs.md").read_text("utf-8")
    table = page.partition("### What a certified verdict rests on")[2].split("\n\n")[2]
    named = set(re.findall(r"`([a-z-]+)`", table))
    assert {ledger()[name].verdict for name in named} == {"proved"}
    assert named > {c.id for c in ledger().values() if "Distances" in c.theorems_by_file}


def test_cpm_simulation_fails_however_a_step_is_read():
    """There is one term, no rule splits it, and no number of steps will do."""
    diagram, start, _ = ledger()["cpm-simulation"].counterexamples[1]
    machine, before = Machine(diagram, mixed=True), cpm_state(diagram, start)
    after = machine.step(start, *next(machine.moves(start)))
    assert (start, after) == (parse_state("(a↓0,0)(a↑0,0)"), parse_state("(a↑0,0)(b↓0,0)"))
    reached = {state for state, _ in Lab(cpm(diagram), False).states(before)}
    assert {len(state) for state in reached} == {1}
    assert cpm_state(diagram, after) not in reached


def test_no_property_or_family_is_left_unused():
    assert set(PROPERTIES) <= set(ledger())
    assert {name for claim in ledger().values() for name in claim.obligations} == set(FAMILIES)


@pytest.mark.parametrize("claim", REFUTED, ids=lambda claim: claim.id)
def test_each_recorded_counterexample_refutes_its_claim_on_a_diagram_of_the_paper(claim):
    found = claim.replay()
    assert len(found) == len(claim.counterexamples)
    assert all(in_paper(counterexample.diagram) for counterexample in found)


def test_local_confluence_fails_by_the_bare_machine_and_definitions():
    diagram, start, _ = ledger()["local-confluence"].counterexamples[1]
    machine = Machine(diagram)
    assert all(is_well_formed(diagram, t) and not is_cycle_balanced(diagram, t) for t in start)
    vanished, state = (machine.step(start, *move) for move in machine.moves(start))
    assert not vanished
    orbit = [state]
    for _ in range(4):
        (move,) = machine.moves(orbit[-1])
        orbit.append(machine.step(orbit[-1], *move))
    assert orbit[-1] == orbit[0] == parse_state("2 (a↓1)")


@pytest.mark.parametrize("edge", CNOT.edges)
def test_run_apart_the_terms_of_the_wire_example_give_the_printed_result(edge):
    lab = Lab(CNOT, False)
    zero, one = (lab.normal_form(parse_state(f"({edge}↓{x})({edge}↑{x})")) for x in (0, 1))
    gate = [(0, 0, 0, 0), (0, 1, 0, 1), (1, 0, 1, 1), (1, 1, 1, 0)]
    printed = " + ".join("1/√2 (a1↑{})(a2↑{})(b1↓{})(b2↓{})".format(*bits) for bits in gate)
    assert zero + one == parse_state(printed) == spelled(CNOT, {}, False)


def test_the_ledgers_page_is_fresh():
    """If not: zxgoi prove --list --markdown spec/claims.md"""
    assert (spec_folder() / "claims.md").read_text("utf-8") == ledger_to_markdown()


def test_the_report_has_the_ledgers_verdicts_from_a_million_start_states():
    """If not, run the command that the report names."""
    text = REPORT.read_text("utf-8")
    verdicts = re.findall(r"^\| \[`([a-z-]+)`\]\S+ \| \w+ \| (\w+) \|", text, re.M)
    assert verdicts == [(claim.id, claim.verdict) for claim in ledger().values()]
    assert int(re.search(r"([\d,]+) start states", text)[1].replace(",", "")) >= 1_000_000
