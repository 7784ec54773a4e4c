"""The ledger and a report as Markdown."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Iterator

from zxgoi.errors import counted
from zxgoi_checks.search.engine import MAX_TOKENS
from zxgoi_checks.search.property import Counterexample
from zxgoi_oracle.claims.documents import account, evidence
from zxgoi_oracle.claims.ledger import OUTCOMES, Claim, ledger, outcomes, select
from zxgoi_oracle.claims.verdicts import ARITY, Report

_LEDGER = "../spec/claims.md"
_INTRODUCTION = """\
# Claims and errata

What is true of each statement about the two machines in Kostia Chardonnet, Benoît Valiron and
Renaud Vilmart, *Geometry of Interaction for ZX-Diagrams*, MFCS 2021 (LIPIcs, volume 202). The
statements are in our words. `zxgoi prove --list --markdown spec/claims.md` writes this page from
[claims.toml](claims.toml), and `zxgoi prove` checks it.

**The paper's main results stand.** From an admissible state (well-formed, cycle-balanced and
collision-free) every run ends, and all runs end in the same state. That state is the matrix of the
region that the tokens have not visited. From the inputs or from a wire of a connected diagram, it
is the diagram's matrix; a disconnected diagram needs one run for each component. Most errata are
statements that leave out one of the three conditions.

Each statement of the paper has one outcome. What holds of it, as printed or as repaired, is proved
in Coq, unless the table says that it is only checked."""

_VERDICTS = """\
A statement can make several *claims*, and so can its repair. Each claim has a verdict:

| Verdict | Meaning |
|---|---|
| `proved` | By Coq, with no bound. [proofs.md](proofs.md#what-is-trusted) says what is trusted. |
| `checked` | By z3 or the search, up to a bound. A report gives the bound and the counts. |
| `refuted` | The reference machine replays a counterexample, on a diagram without extensions. |
| `unknown` | A time-out, a missing theorem, or code that Coq has not seen. It is never a pass. |

The terms and the readings of a step and of a path are those of [machine.md](machine.md). A verdict
holds under both readings of a path unless its note says otherwise. A Repair, a Variant and a
Supplement are ours; every other source names a statement of the paper.

A claim whose dimension is "any" covers wires of any dimension, on which a bit is any value below
the dimension. If it is about the machines, it also covers boxes. All other claims are about qubits.
‖·‖ is the operator norm, which for a vector is its length.

One misprint makes no claim: the convention on polynomials expands (t₁+t₂)t₃ as t₁t₂+t₁t₃, for
t₁t₃+t₂t₃.
"""


def ledger_to_markdown(claims: Iterable[str] = ()) -> str:
    """`spec/claims.md`, or the same for some claims. Only counterexamples are run for it."""
    chosen = select(claims)
    rows = (
        (_link(c), c.source, c.title, c.verdict, "any" if c.any_dimension else "2") for c in chosen
    )
    overview = _table(("Claim", "Source", "Title", "Verdict", "Dimension"), rows)
    head = [_INTRODUCTION, _outcomes(chosen), _VERDICTS.rstrip(), overview]
    return _page([*head, *(p for c in chosen for p in _entry(c))])


def report_to_markdown(report: Report) -> str:
    judgements = report.judgements.values()
    agreement = "Every verdict is" if report.ok else "**Not every verdict is**"
    blocks = [
        "# The claims, checked",
        f"Written by `{_command(report)} --markdown reports/claims.md`.",
        f"{agreement} the one in the [ledger](../spec/claims.md), which has the statements.",
        _outcomes([j.claim for j in judgements], _LEDGER),
        *(["## Coq", _wrapped(" ".join(account(report.proofs)))] if report.proofs else []),
        "## Verdicts",
        _table(
            ("Claim", "Source", "Verdict", "By", "Evidence"),
            (
                (
                    _link(j.claim, _LEDGER),
                    j.claim.source,
                    j.verdict if j.ok else f"**{j.verdict}**, not {j.expected}",
                    j.checker,
                    evidence(j, report),
                )
                for j in judgements
            ),
        ),
        "## Search",
        _wrapped(
            f"{counted(report.start_states, 'start state')} on "
            f"{counted(report.diagrams, 'diagram')}: connected diagrams up to isomorphism, with "
            f"starts of up to {MAX_TOKENS} tokens, up to size {report.bound} in all. A start "
            "counts once, and only if some claim covers it. "
            "[proofs.md](../spec/proofs.md#the-search) defines the size."
        ),
    ]
    if report.solver:
        rows = (
            (f"`{f.name}`", f.about, f.scope, f"{len(f.discharges):,}", f"{f.goals:,}", f.status)
            for f in report.families.values()
        )
        blocks += [
            "## Obligations",
            f"By {report.solver}. A valid obligation also has satisfiable hypotheses.",
            _table(("Family", "Says", "For", "Obligations", "Goals", "Status"), rows),
        ]
    refuted = [(j.claim.id, j.counterexample) for j in judgements if j.counterexample]
    blocks += ["## Counterexamples"] if refuted else []
    for name, found in refuted:
        blocks += [f"### {name}", _fenced(found)]
    return _page(blocks)


def counterexample_lines(found: Counterexample) -> Iterator[str]:
    generators = ", ".join(map(str, found.diagram.generators))
    yield f"diagram  {generators or f'the bare wire {found.diagram.edges[0]}'}"
    yield f"start    {found.start}"
    for run in found.runs:
        for step, move in enumerate(run):
            yield f"{'' if step else 'run':8} move {move.token}: {move.state}"
    yield found.explanation


def _entry(claim: Claim) -> Iterator[str]:
    yield f"## {claim.id}"
    yield _wrapped(f"**{claim.title}** ({claim.source}). {claim.statement}")
    sentences = [f"**{claim.verdict.capitalize()}.**", claim.note]
    if claim.outcome:
        sentences.insert(1, f"The outcome for the paper's statement: *{claim.outcome}*.")
    if claim.part_of:
        sentences.append(f"In the paper it is one statement with {_link(ledger()[claim.part_of])}.")
    for file, theorems in claim.theorems_by_file.items():
        names = ", ".join(f"`{name}`" for name in theorems)
        sentences.append(f"In [{file}.v](coq/{file}.v): {names}.")
    if claim.proof:
        anchor = claim.proof.lower().replace(" ", "-")
        sentences.append(f"The idea is under [{claim.proof}](proofs.md#{anchor}).")
    if claim.obligations:
        sentences.append(f"Obligations: {', '.join(f'`{name}`' for name in claim.obligations)}.")
    if claim.repair:
        sentences.append(f"The repair is [`{claim.repair}`](#{claim.repair}).")
    yield _wrapped(" ".join(filter(None, sentences)))
    for index, found in enumerate(claim.replay()):
        yield "Another:" if index else "A smallest counterexample:"
        yield _fenced(found)


def _outcomes(claims: list[Claim], page: str = "") -> str:
    def named(claim: Claim) -> str:
        return _link(claim, page) + (" (only checked)" if claim.only_checked else "")

    rows = (
        (outcome, OUTCOMES[outcome], str(len(found)), ", ".join(map(named, found)))
        for outcome, found in outcomes(claims).items()
    )
    return _table(("Outcome", "Meaning", "Statements", "Which"), rows)


def _link(claim: Claim, page: str = "") -> str:
    return f"[`{claim.id}`]({page}#{claim.id})"


def _command(report: Report) -> str:
    words = [
        "zxgoi prove",
        *([] if list(report.judgements) == list(ledger()) else report.judgements),
    ]
    words += ["--coq"] if report.proofs and report.proofs.rerun else []
    words += [f"--bound {report.bound}", *([f"--arity {report.arity}"] * (report.arity != ARITY))]
    return " ".join(words + (["--shard {}/{}".format(*report.shard)] if report.shard else []))


def _fenced(found: Counterexample) -> str:
    return "\n".join(["```text", *counterexample_lines(found), "```"])


def _table(header: tuple[str, ...], rows: Iterable[tuple[str, ...]]) -> str:
    lines = [f"| {' | '.join(row)} |" for row in (header, *rows)]
    return "\n".join([lines[0], "|" + "---|" * len(header), *lines[1:]])


def _wrapped(text: str) -> str:
    return textwrap.fill(text, 100, break_long_words=False, break_on_hyphens=False)


def _page(blocks: Iterable[str]) -> str:
    return "\n\n".join(blocks) + "\n"
