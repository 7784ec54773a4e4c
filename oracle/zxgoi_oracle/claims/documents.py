"""A report as JSON, and its evidence in words."""

from __future__ import annotations

from typing import Any

from zxgoi.errors import counted
from zxgoi.tokens import term_text
from zxgoi_checks.search.properties import PROPERTIES
from zxgoi_checks.search.property import Counterexample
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
        "search": {"diagrams": report.diagrams, "start_states": report.start_states},
        "obligations": [_family(family) for family in report.families.values()],
        "claims": [_judgement(judgement, report) for judgement in report.judgements.values()],
    }


def evidence(judgement: Judgement, report: Report) -> str:
    parts = []
    if broken := [family for family in judgement.families if family.status != "valid"]:
        parts += [f"z3 on {family.name}: {family.status}" for family in broken]
    elif judgement.families:
        parts.append(f"z3: {counted(sum(f.goals for f in judgement.families), 'goal')} valid")
        parts += [] if judgement.claim.proof else [judgement.families[-1].scope]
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


def _trusted(judgement: Judgement) -> str | None:
    if judgement.verdict != "proved":
        return None
    return (
        f"z3; the argument under “{judgement.claim.proof}” in spec/proofs.md; and that the rules "
        "follow the step law also beyond the number of legs at which the two are compared."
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
        "expected": claim.verdict,
        "ok": judgement.ok,
        "repair": claim.repair,
        "evidence": evidence(judgement, report),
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
