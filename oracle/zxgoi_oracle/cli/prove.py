"""`zxgoi prove`"""

from __future__ import annotations

import re
from collections import Counter

import click

from zxgoi.errors import InvalidInput, counted
from zxgoi_oracle.claims import (
    Report,
    ledger_to_markdown,
    prove,
    report_to_json,
    report_to_markdown,
)
from zxgoi_oracle.claims.documents import account, evidence
from zxgoi_oracle.claims.ledger import VERDICTS, ledger, outcomes, select
from zxgoi_oracle.claims.markdown import counterexample_lines
from zxgoi_oracle.claims.verdicts import ARITY, BOUND, SECONDS
from zxgoi_oracle.cli import options
from zxgoi_oracle.cli.help import GroupedCommand
from zxgoi_oracle.cli.output import Status, print_json, progress
from zxgoi_oracle.support.files import require_targets, write_text
from zxgoi_oracle.support.pool import usable_cores


@click.command(
    "prove",
    cls=GroupedCommand,
    sections={
        "Common options": "--list --coq",
        "How far to check": "--bound --arity --timeout --jobs --shard",
        "Output": "--json --html --markdown --smt2",
    },
)
@click.argument("claims", nargs=-1, metavar="[CLAIM]...")
@click.option(
    "--list",
    "listing",
    is_flag=True,
    help="List the claims with their recorded verdicts, and check nothing.",
)
@click.option("--coq", is_flag=True, help="Have Coq check the proofs again.")
@click.option(
    "--bound",
    default=BOUND,
    show_default=True,
    help="Search up to this size: generators, edges, phases and tokens together.",
)
@click.option(
    "--arity", default=ARITY, show_default=True, help="Run the rules in z3 up to so many legs."
)
@click.option("--jobs", type=int, help="Use so many processes.  [default: the cores, up to 8]")
@click.option("--shard", metavar="I/N", help="Search only the I-th of N parts.")
@click.option(
    "--timeout", default=SECONDS, show_default=True, help="Give z3 so many seconds for a goal."
)
@click.option("--smt2", metavar="DIR", help="Write what z3 is asked, as SMT-LIB scripts.")
@click.option("--markdown", type=click.Path(dir_okay=False), help="Write a Markdown report there.")
@options.html
@options.as_json
def command(
    claims: tuple[str, ...],
    listing: bool,
    coq: bool,
    bound: int,
    arity: int,
    jobs: int | None,
    shard: str | None,
    timeout: float,
    smt2: str | None,
    markdown: str | None,
    html: str | None,
    as_json: bool,
) -> Status:
    """Check the paper's claims, by Coq, by z3 and by exhaustive search.

    Each gets a verdict: proved, checked, refuted or unknown. The exit status is 0 if every verdict
    is the one that --list shows, also where that is "refuted". Without --coq, Coq is not needed:
    what is installed is compared with what Coq last checked.

    \b
    Examples:
      zxgoi prove
      zxgoi prove local-confluence
      zxgoi prove --coq --bound 9 --markdown claims.md
    """
    if listing:
        if html or smt2 or coq:
            raise InvalidInput("--list checks nothing, so it takes no --coq, --html or --smt2")
        return _list(claims, markdown, as_json)
    require_targets([markdown, html])
    with progress("prove") as update:
        report = prove(
            claims,
            bound=bound,
            arity=arity,
            jobs=_cores(() if coq else claims) if jobs is None else jobs,
            shard=None if shard is None else _shard(shard),
            seconds=timeout,
            smt2=smt2,
            coq=coq,
            progress=update,
        )
    if as_json:
        print_json(report_to_json(report))
    else:
        _print(report, in_full=bool(claims))
    if markdown:
        write_text(markdown, report_to_markdown(report))
    if html:
        from zxgoi_oracle.report.pages import claims_page

        write_text(html, claims_page(report_to_json(report)))
    rejected = coq and report.proofs and report.proofs.troubles
    if rejected or any(judgement.contradicts_ledger for judgement in report.judgements.values()):
        return Status.FAILS
    undecided = any(judgement.verdict == "unknown" for judgement in report.judgements.values())
    return Status.UNDECIDED if undecided else Status.HOLDS


def _cores(claims: tuple[str, ...]) -> int:
    """The search for a refuted claim is over before other processes would have started."""
    if all(claim.verdict == "refuted" for claim in select(claims)):
        return 1
    return min(usable_cores(), 8)


def _shard(text: str) -> tuple[int, int]:
    if not (match := re.fullmatch(r"([0-9]{1,9})/([0-9]{1,9})", text)):
        raise InvalidInput(f"the shard {text!r} is not I/N, as in 2/4")
    return int(match[1]), int(match[2])


def _list(ids: tuple[str, ...], markdown: str | None, as_json: bool) -> Status:
    claims = select(ids)
    if as_json:
        fields: tuple[str, ...] = (
            "id",
            "title",
            "source",
            "statement",
            "verdict",
            "repair",
            "note",
        )
        fields += ("outcome", "part_of", "theorems")
        print_json({"claims": [{name: getattr(c, name) for name in fields} for c in claims]})
    else:
        width = max(len(claim.id) for claim in claims)
        for claim in claims:
            outcome = f" ({claim.outcome})" if claim.outcome else ""
            print(f"{claim.id:{width}}  {claim.verdict:7}  {claim.source}: {claim.title}{outcome}")
    if markdown:
        write_text(markdown, ledger_to_markdown(ids))
    return Status.HOLDS


def _print(report: Report, *, in_full: bool) -> None:
    if report.ok and len(report.judgements) == len(ledger()):
        found = {outcome: len(claims) for outcome, claims in outcomes(ledger().values()).items()}
        tally = "; ".join(f"{outcome}: {count}" for outcome, count in found.items() if count)
        print(f"The paper's {sum(found.values())} statements. {tally.capitalize()}.")
        unproved = [c.id for c in ledger().values() if c.outcome and c.only_checked]
        print(f"Only checked, and not proved: {', '.join(unproved) or 'none'}.\n")
    width = max(map(len, report.judgements))
    for name, judgement in report.judgements.items():
        claim = judgement.claim
        print(f"{name:{width}}  {judgement.verdict:7}  {evidence(judgement, report)}")
        details = [] if judgement.ok else [f"The ledger says {claim.verdict}."]
        if in_full or not judgement.ok:
            details.append(f"{claim.source}: {claim.statement}")
            if judgement.counterexample:
                details += counterexample_lines(judgement.counterexample)
        if in_full and judgement.ok:
            details += [f"Outcome: {claim.outcome}"] if claim.outcome else []
            details += filter(None, [claim.note, claim.repair and f"Repair: {claim.repair}"])
            details += [f"The idea: spec/proofs.md, {claim.proof}"] if claim.proof else []
        for line in details:
            print(f"  {line}")
    for family in report.families.values():
        for outcome in family.discharges:
            if outcome.status != "valid":
                print(f"{family.name}.{outcome.name}: {outcome.status}: {outcome.detail}")
    for line in account(report.proofs) if report.proofs else ():
        print(line)
    counts = Counter(judgement.verdict for judgement in report.judgements.values())
    tally = ", ".join(f"{counts[verdict]} {verdict}" for verdict in VERDICTS if counts[verdict])
    differing = sum(not judgement.ok for judgement in report.judgements.values())
    agreement = f"the ledger differs on {differing}" if differing else "as the ledger says"
    print(f"{counted(len(report.judgements), 'claim')}: {tally}; {agreement}")
