"""A report as JSON, and its evidence in words."""

from __future__ import annotations

from typing import Any

from zxgoi.errors import counted
from zxgoi.tokens import term_text
from zxgoi_checks.search.properties import PROPERTIES
from zxgoi_checks.search.property import Counterexample
from zxgoi_oracle.claims.ledger import outcomes
from zxgoi_oracle.claims.seal import RENEWAL, Proofs
from zxgoi_oracle.claims.verdicts import FamilyResult, Judgement, Report
from zxgoi_oracle.formats.native.diagrams import diagram_to_json

VERSION = 1


def report_to_json(report: Report) -> dict[str, Any]:
    """What `zxgoi prove --json` prints."""
    return {
        "zxgoi-prove": VERSION,
        "ok": report.ok,
        "bound": report.bound,
        "arity": report.arity,
        "shard": list(report.shard) if report.shard else None,
        "solver": report.solver,
        "coq": report.proofs and _proofs(report.proofs),
        "outcomes": {
            outcome: [claim.id for claim in claims]
            for outcome, claims in outcomes(j.claim for j in report.judgements.values()).items()
        },
        "only_checked": [
            name
            for name, j in report.judgements.items()
            if j.claim.outcome and j.claim.only_checked
        ],
        "search": {"diagrams": report.diagrams, "start_states": report.start_states},
        "obligations": [_family(family) for family in report.families.values()],
        "claims": [_judgement(judgement, report) for judgement in report.judgements.values()],
    }


def evidence(judgement: Judgement, report: Report) -> str:
    parts = []
    if judgement.troubles:
        parts.append("Coq: no check holds for what is installed")
    elif judgement.missing:
        parts.append(f"Coq: there is no theorem {judgement.missing[0]}")
    elif judgement.proofs:
        parts.append(f"Coq: {', '.join(t.partition('.')[2] for t in judgement.claim.theorems)}")
    if broken := [family for family in judgement.families if family.status != "valid"]:
        parts += [f"z3 on {family.name}: {family.status}" for family in broken]
    elif judgement.families:
        parts.append(f"z3: {counted(sum(f.goals for f in judgement.families), 'goal')} valid")
        parts += [] if judgement.proofs else [judgement.families[-1].scope]
    if finding := judgement.finding:
        examples = PROPERTIES[judgement.claim.id].examples
        if finding.counterexample:
            where = "" if examples else f", at size {finding.counterexample.size}"
            parts.append(f"search: case {finding.cases:,} is a counterexample{where}")
        else:
            extent = "" if examples else f" up to size {report.bound}"
            parts.append(f"search: no counterexample in {counted(finding.cases, 'case')}{extent}")
        parts += [f"{finding.undecided:,} undecided"] if finding.undecided else []
        if judgement.counterexample and not finding.counterexample:
            parts.append("the ledger's counterexample replays")
    return "; ".join(parts)


def account(proofs: Proofs) -> list[str]:
    """Whether Coq was run, and what was found."""
    if troubles := proofs.troubles:
        where = [] if proofs.rerun else ["Coq was not run here."]
        return [*where, *(f"{trouble}." for trouble in troubles), f"After a change: {RENEWAL}"]
    theorems = counted(len(proofs.theorems), "theorem")
    if not proofs.rerun:
        return [
            f"Coq was not run here (--coq does that). Coq {proofs.version} checked {theorems}.",
            "The installed rules translate to the text that it checked, and the step is as it was.",
        ]
    agreed = {what: f"{count:,}" for what, count in proofs.agreed.items()}
    return [
        f"Coq {proofs.version} was run here: {theorems}, with no axiom and nothing admitted.",
        f"Its machine agrees with the reference on {agreed['steps']} random steps and "
        f"{agreed['normal forms']} normal forms.",
        f"It passes {agreed['vectors']} vectors of the conformance suite; "
        f"{agreed['vectors too large for it']} are too large for it.",
    ]


def _proofs(proofs: Proofs) -> dict[str, Any]:
    return {
        "version": proofs.version,
        "run": proofs.rerun,
        "theorems": len(proofs.theorems),
        "agreed": dict(proofs.agreed),
        "troubles": list(proofs.troubles),
        "account": account(proofs),
    }


def _trusted(judgement: Judgement) -> str | None:
    if judgement.verdict != "proved":
        return None
    if not judgement.claim.proved_of_the_machines:
        return (
            "Coq, and that its definitions say what the claim says. That Python applies the claim "
            "rightly is tested, and not proved. spec/proofs.md has the full list."
        )
    return (
        "Coq; that its definitions are the paper's; the translator of the rules; and that the "
        "reference's step is Coq's, which is tested. spec/proofs.md has the full list."
    )


def _family(family: FamilyResult) -> dict[str, Any]:
    return {
        "family": family.name,
        "about": family.about,
        "scope": family.scope,
        "obligations": len(family.discharges),
        "goals": family.goals,
        "status": family.status,
        "failures": [
            {"name": d.name, "status": d.status, "detail": d.detail}
            for d in family.discharges
            if d.status != "valid"
        ],
    }


def _judgement(judgement: Judgement, report: Report) -> dict[str, Any]:
    claim, finding, counterexample = judgement.claim, judgement.finding, judgement.counterexample
    return {
        "id": claim.id,
        "title": claim.title,
        "source": claim.source,
        "statement": claim.statement,
        "note": claim.note,
        "verdict": judgement.verdict,
        "checker": judgement.checker,
        "expected": judgement.expected,
        "outcome": claim.outcome,
        "part_of": claim.part_of,
        "ok": judgement.ok,
        "repair": claim.repair,
        "evidence": evidence(judgement, report),
        "theorems": list(claim.theorems),
        "any_dimension": judgement.verdict == "proved" and claim.any_dimension,
        "obligations": list(claim.obligations),
        "trusted": _trusted(judgement),
        "search": finding and {"cases": finding.cases, "undecided": finding.undecided},
        "counterexample": counterexample and _counterexample(counterexample),
    }


def _counterexample(found: Counterexample) -> dict[str, Any]:
    return {
        "diagram": diagram_to_json(found.diagram),
        "start": str(found.start),
        "mixed": found.mixed,
        "size": found.size,
        "explanation": found.explanation,
        "runs": [
            [{"term": term_text(m.term), "token": str(m.token), "state": str(m.state)} for m in run]
            for run in found.runs
        ],
    }
