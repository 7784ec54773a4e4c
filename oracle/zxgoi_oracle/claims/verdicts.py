"""Gathering the evidence on each claim, and the verdict that it bears."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from zxgoi.errors import InvalidInput
from zxgoi.machine import Machine
from zxgoi_checks.coq.development import require_coq
from zxgoi_checks.search.engine import Finding, search
from zxgoi_checks.search.lab import MachineFactory
from zxgoi_checks.search.properties import PROPERTIES
from zxgoi_checks.search.property import Counterexample
from zxgoi_checks.variants import Variant
from zxgoi_checks.workers import Mapper, Progress, workers
from zxgoi_oracle.claims.ledger import Claim, select
from zxgoi_oracle.claims.seal import Proofs, confirmed
from zxgoi_oracle.support.files import make_folder, write_text

if TYPE_CHECKING:
    from zxgoi_checks.proofs.obligation import Discharge

BOUND = 7
ARITY = 4
SECONDS = 60.0


@dataclass(frozen=True)
class FamilyResult:
    name: str
    about: str
    scope: str
    discharges: tuple[Discharge, ...]

    @property
    def status(self) -> str:
        found = {discharge.status for discharge in self.discharges}
        found |= set() if self.goals else {"unknown"}
        return next((s for s in ("fails", "vacuous", "unknown") if s in found), "valid")

    @property
    def goals(self) -> int:
        return sum(discharge.goals for discharge in self.discharges)

    @property
    def counterexample(self) -> Counterexample | None:
        return next((d.counterexample for d in self.discharges if d.counterexample), None)


@dataclass(frozen=True)
class Judgement:
    """The evidence on one claim. As text it is the verdict, with the case or what left it open.

    `counterexample` is the search's, or else the ledger's or z3's if the machine replays that.

    `proofs` is None if the claim names no theorem, or none about the machine that was judged.
    """

    claim: Claim
    families: tuple[FamilyResult, ...]
    finding: Finding | None
    counterexample: Counterexample | None
    proofs: Proofs | None = None

    @property
    def troubles(self) -> tuple[str, ...]:
        """Why Coq's word does not hold for what is installed."""
        if self.proofs is None:
            return ()
        return self.proofs.unchecked + self.proofs.untied * self.claim.proved_of_the_machines

    @property
    def missing(self) -> list[str]:
        known = self.proofs.theorems if self.proofs else self.claim.theorems
        return [name for name in self.claim.theorems if name not in known]

    @property
    def checker(self) -> str:
        """What gives the verdict, or was to give it."""
        if self.counterexample:
            by_z3 = any(family.counterexample is self.counterexample for family in self.families)
            return "z3" if by_z3 else "search"
        return "coq" if self.proofs else "z3" if self.families else "search"

    @property
    def verdict(self) -> str:
        """It follows from the evidence alone, and not from the verdict in the ledger."""
        if self.counterexample:
            return "refuted"
        if any(family.status != "valid" for family in self.families):
            return "unknown"
        if self.proofs:
            return "unknown" if self.troubles or self.missing else "proved"
        searched = self.finding is not None and self.finding.cases and not self.finding.undecided
        return "checked" if searched or (self.families and self.finding is None) else "unknown"

    @property
    def expected(self) -> str:
        """The ledger's verdict. Another machine than the reference can only be `checked`."""
        return "checked" if self.claim.theorems and not self.proofs else self.claim.verdict

    @property
    def ok(self) -> bool:
        return self.verdict == self.expected

    @property
    def contradicts_ledger(self) -> bool:
        """Whether more time or a larger bound could not bring it in line with the ledger."""
        broken = any(family.status in ("fails", "vacuous") for family in self.families)
        return not self.ok and (broken or bool(self.troubles) or self.verdict != "unknown")

    def __str__(self) -> str:
        if case := self.counterexample:
            machine = ", in the mixed machine" if case.mixed else ""
            details = [f"On {case.diagram}, from {case.start}{machine}:", case.explanation]
        else:
            outcomes = (d for family in self.families for d in family.discharges)
            details = [*self.troubles, *dict.fromkeys(d.detail for d in outcomes if d.detail)]
        return "\n  ".join([f"{self.claim.id}: {self.verdict}", *details])


@dataclass(frozen=True)
class Report:
    judgements: Mapping[str, Judgement]
    families: Mapping[str, FamilyResult]
    bound: int
    arity: int
    shard: tuple[int, int] | None
    diagrams: int
    start_states: int
    solver: str | None
    proofs: Proofs | None = None

    @property
    def ok(self) -> bool:
        """Whether every verdict is the one that the ledger records."""
        return all(judgement.ok for judgement in self.judgements.values())

    def __str__(self) -> str:
        return "\n".join(map(str, self.judgements.values()))


def prove(
    claims: Iterable[str] = (),
    *,
    bound: int = BOUND,
    arity: int = ARITY,
    jobs: int = 1,
    shard: tuple[int, int] | None = None,
    seconds: float = SECONDS,
    smt2: str | os.PathLike[str] | None = None,
    coq: bool = False,
    machine: MachineFactory = Machine,
    progress: Progress = lambda *_: None,
) -> Report:
    """Check the claims with these ids, or all. z3 has `seconds` for each goal.

    With `coq`, Coq checks its proofs again; without, the seal of its last check is confirmed.
    `machine` is called as `Machine` is, and may build another, as a `Variant` does; then all
    runs in this process.
    With several `jobs`, a script needs the guard `if __name__ == "__main__"`.

    >>> prove(["cpm-simulation"]).judgements["cpm-simulation"].counterexample.start
    (a↓0,0)(a↑0,0)
    """
    chosen = select(claims)
    for name, value, least in (("bound", bound, 2), ("arity", arity, 3), ("jobs", jobs, 1)):
        if value < least:
            raise InvalidInput(f"{name} must be at least {least}, not {value}")
    if shard and not 1 <= shard[0] <= shard[1]:
        raise InvalidInput("the shard {}/{} is not I/N with 1 ≤ I ≤ N".format(*shard))
    if not 0 < seconds <= 1e6:
        raise InvalidInput(f"the time for a goal must be above 0 and at most 10^6 s, not {seconds}")
    if coq:
        require_coq()
    folder = None if smt2 is None else make_folder(smt2)
    in_coq = {
        claim.id
        for claim in chosen
        if claim.theorems and (machine is Machine or not claim.proved_of_the_machines)
    }
    proofs = confirmed(rerun=coq, jobs=jobs, progress=progress) if in_coq or coq else None
    names = list(dict.fromkeys(name for claim in chosen for name in claim.obligations))
    with workers(jobs if machine is Machine else 1) as mapper:
        families, solver = _solve(names, machine, arity, seconds, folder, mapper, progress)
        survey = search(
            [claim.id for claim in chosen if claim.id in PROPERTIES],
            bound,
            shard=shard or (1, 1),
            machine=machine,
            mapper=mapper,
            progress=progress,
        )
    judgements = {}
    for claim in chosen:
        finding = survey.findings.get(claim.id)
        found = finding.counterexample if finding else None
        used = tuple(families[name] for name in claim.obligations)
        others = (
            [] if found else [*claim.replay(machine), *(family.counterexample for family in used)]
        )
        counterexample = found or next(filter(None, others), None)
        its = proofs if claim.id in in_coq else None
        judgements[claim.id] = Judgement(claim, used, finding, counterexample, its)
    counts = survey.diagrams, survey.start_states
    return Report(judgements, families, bound, arity, shard, *counts, solver, proofs)


def _solve(
    names: list[str],
    machine: MachineFactory,
    arity: int,
    seconds: float,
    folder: Path | None,
    mapper: Mapper,
    progress: Progress,
) -> tuple[dict[str, FamilyResult], str | None]:
    if not names:
        return {}, None
    from zxgoi_checks.proofs.equations import Setting
    from zxgoi_checks.proofs.families import FAMILIES, discharge, solver_version

    found: dict[str, list[Discharge]] = {name: [] for name in FAMILIES if name in names}
    for family, outcome, script in discharge(
        list(found),
        Setting(machine, arity),
        seconds=seconds,
        export=folder is not None,
        mapper=mapper,
        progress=progress,
    ):
        found[family].append(outcome)
        if folder and script:
            write_text(folder / f"{family}.{outcome.name}.smt2", script)
    scopes = {name: FAMILIES[name].scope_at(arity) for name in found}
    if "rules" in scopes and isinstance(machine, Variant) and machine.boxes:
        scopes["rules"] += "; each new box on every value, by exact arithmetic"
    results = {
        name: FamilyResult(name, FAMILIES[name].about, scopes[name], tuple(done))
        for name, done in found.items()
    }
    return results, solver_version()
