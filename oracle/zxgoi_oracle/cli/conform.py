"""`zxgoi conform`"""

from __future__ import annotations

import os
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from zxgoi.errors import InvalidInput
from zxgoi_oracle.cli import options
from zxgoi_oracle.cli.help import GroupedCommand
from zxgoi_oracle.cli.output import Status, console, print_json, progress
from zxgoi_oracle.cli.reading import Reader
from zxgoi_oracle.cli.subject import (
    LEVEL_HELP,
    REWRITER_FLAGS,
    changes,
    print_details,
    print_skips,
    subject,
    title,
    too_few_changes,
)
from zxgoi_oracle.support.files import require_targets, write_text
from zxgoi_oracle.support.text import printable

if TYPE_CHECKING:
    from zxgoi_oracle.conformance.protocol.messages import Hello
    from zxgoi_oracle.conformance.rewriting.subject import Rewriter
    from zxgoi_oracle.conformance.suite.vectors import Vector

_DETAILED = 5
_FILE = click.Path(dir_okay=False)


@click.command(
    "conform",
    cls=GroupedCommand,
    sections={
        "Common options": "--impl --filter --up-to --known-failures --update --timeout",
        "Choosing cases": "--level --tag --without --case --list --vectors --diagram",
        "Limits": "--max-hangs",
        "Rewriters": REWRITER_FLAGS,
        "Output": "--verbose --json --junit --html",
    },
)
@subject
@click.option("--level", "levels", type=click.IntRange(1, 6), multiple=True, help=LEVEL_HELP)
@click.option("--tag", "tags", multiple=True, metavar="TAG", help="Only cases with this tag.")
@click.option("--without", multiple=True, metavar="TAG", help="No cases with this tag.")
@click.option("--case", "names", multiple=True, metavar="NAME", help="Only this; * is a wildcard.")
@click.option("--list", "listing", is_flag=True, help="List the cases, and run nothing.")
@click.option("--vectors", "files", type=_FILE, multiple=True, help="Run these, not the suite.")
@click.option("--diagram", type=_FILE, help="Test on this diagram, not on the suite.")
@click.option("--known-failures", type=_FILE, help="Expect the cases in this file to fail.")
@click.option("--update", is_flag=True, help="Write what failed to the known-failures file.")
@click.option(
    "--max-hangs",
    type=click.IntRange(1),
    default=5,
    show_default=True,
    help="Give up after so many time-outs in a row.",
)
@click.option("--verbose", "-v", is_flag=True, help="Show all failures in full, and all skips.")
@click.option("--junit", type=_FILE, help="Write JUnit XML there.")
@options.html
@options.as_json
def command(
    implementation: str | Sequence[str],
    rewriter: Rewriter,
    timeout: float,
    max_hangs: int,
    min_changed: int,
    listing: bool,
    files: tuple[str, ...],
    diagram: str | None,
    known_failures: str | None,
    update: bool,
    verbose: bool,
    junit: str | None,
    html: str | None,
    as_json: bool,
    **filters: Any,
) -> Status:
    """Run the conformance suite on an implementation, by default the reference.

    COMMAND is a program that speaks the protocol of spec/protocol.md, or with --filter an ordinary
    optimiser. --level, --tag, --without and --case can be repeated.

    \b
    Examples:
      zxgoi conform --impl pyzx --tag loop
      zxgoi conform --known-failures known.json --junit out.xml -- node machine.mjs
      zxgoi conform --filter qasm --up-to phase -- ./optimise
    """
    from zxgoi_oracle.conformance.suite import rewrites, runner, summaries, vectors

    if update and not known_failures:
        raise InvalidInput("--update needs --known-failures FILE")
    if files and diagram:
        raise InvalidInput("give --vectors or --diagram, not both")
    words = () if isinstance(implementation, str) else implementation
    require_targets([junit, html, known_failures], [*files, diagram, *words])
    source = [word for file in files for word in ("--vectors", file)]
    cases: runner.Vectors = vectors.read_vectors(*files) if files else rewrites.vectors_for
    if diagram:
        cases, source = partial(_probes, diagram, filters["levels"]), ["--diagram", diagram]
    if listing:
        listed = cases(_supposed(rewriter, filters["levels"])) if callable(cases) else cases
        _list([vector.to_json() for vector in vectors.select(listed, **filters)], as_json)
        return Status.HOLDS
    known = {}
    if known_failures and (os.path.exists(known_failures) or not update):
        known = runner.read_known_failures(known_failures)
    with progress("conform") as show:
        result = runner.conform(
            implementation,
            timeout=timeout,
            max_hangs=max_hangs,
            min_changed=min_changed,
            known_failures=known,
            vectors=cases,
            on_case=lambda done, total, case: show(done, total, printable(case.vector.name)),
            **filters,
            **rewriter,
        )
    document = summaries.conformance_to_json(result, source)
    try:  # the files come first, as a pipe may close early, but a bad path loses no result
        if update and known_failures:
            runner.write_known_failures(known_failures, result, known)
        if junit:
            write_text(junit, summaries.junit_xml(document))
        if html:
            from zxgoi_oracle.report.pages import conformance_page

            write_text(html, conformance_page(document))
    finally:
        if as_json:
            print_json(document)
        else:
            _print_cases(document, verbose)
            _print_summary(document, verbose)
    if result.ok:
        return Status.HOLDS
    return Status.UNDECIDED if _only_undecided(document) else Status.FAILS


def _probes(file: str, levels: Sequence[int], hello: Hello) -> list[Vector]:
    from zxgoi_oracle.conformance.answers.probing import probes
    from zxgoi_oracle.conformance.protocol.messages import LEVELS, REWRITES
    from zxgoi_oracle.conformance.rewriting.sources import file_text
    from zxgoi_oracle.conformance.suite.rewrites import rewrite_vector
    from zxgoi_oracle.formats.common.decoding import contents
    from zxgoi_oracle.formats.loading import load

    # A pipe can be read only once, and a rewriter needs the text as well.
    source = contents(file) if hello.rewrites and (file == "-" or Path(file).is_fifo()) else file
    diagram = Reader({}).diagram(source) if isinstance(source, str) else load(source)
    promise = hello.rewrites
    wanted = [] if hello.only_rewrites else [k for k in LEVELS if k in (levels or LEVELS)]
    vectors = [vector for level in wanted for vector in probes(diagram, level)]
    if promise and (REWRITES in levels or not levels):
        vectors.append(rewrite_vector(file_text(source, diagram, promise.format), promise))
    return vectors


def _supposed(rewriter: Rewriter, levels: Sequence[int]) -> Hello:
    """Listing starts no program, so it goes by the options."""
    from zxgoi_oracle.conformance.protocol.messages import LEVELS, REWRITES, Hello, Promise
    from zxgoi_oracle.conformance.rewriting.subject import overruled

    format = rewriter.get("filter")
    if not format and REWRITES not in levels:
        return Hello("", levels=tuple(LEVELS))
    promise = overruled(Promise(format or "zxgoi"), rewriter)
    return Hello("", levels=(REWRITES,) if format else tuple(levels), rewrites=promise)


def _only_undecided(document: dict[str, Any]) -> bool:
    wrong = document["failed"] or document["unexpected_passes"] or document["stopped"]
    return bool(document["undecided"]) and not wrong and not too_few_changes(document)


def _list(cases: list[dict[str, Any]], as_json: bool) -> None:
    if as_json:
        print_json({"version": 1, "vectors": cases})
        return
    for case in cases:
        print(printable(f"{case['name']}  [{' '.join(case.get('tags', []))}]  {case['catches']}"))


def _print_cases(document: dict[str, Any], verbose: bool) -> None:
    out, failures = console(), 0
    styles = {"failed": "red", "unexpected-pass": "yellow", "undecided": "yellow"}
    for case in document["cases"]:
        if case["status"] not in styles and (case["status"] == "passed" or not verbose):
            continue
        status = case["status"].upper().replace("-", " ")
        status = "TIMED OUT" if status == "FAILED" and case.get("timed_out") else status
        line = printable(f"{status} {case['name']}: {case['message']}")
        out.print(line, style=styles.get(case["status"]))
        failures += status == "FAILED"
        if "request" in case and (verbose or (failures <= _DETAILED and status != "TIMED OUT")):
            shrink = case["rerun"].replace("conform", "fuzz", 1)
            print_details(case | {"shrink": shrink * case["name"].startswith("rewrite/")})
        elif "rerun" in case:
            print(f"  {'rerun':<9} {printable(case['rerun'])}")
    for name in document["unknown_names"]:
        out.print(printable(f"Note: the known failure {name} is no case here"), style="yellow")


def _print_summary(document: dict[str, Any], verbose: bool) -> None:
    out, who = console(), document["implementation"]
    columns = {"passed": "passed", "failed": "failed", "skipped": "skipped"}
    if document["timed_out"]:
        columns = {
            "passed": "passed",
            "wrong": "wrong",
            "timed_out": "time-out",
            "skipped": "skipped",
        }
    if document["known_failures"] or document["unexpected_passes"]:
        columns |= {"known_failures": "known", "unexpected_passes": "fixed"}
    if document["undecided"]:
        columns["undecided"] = "unsure"
    print(title(who))
    print(f"  {'level':<16}" + "".join(f"{heading:>9}" for heading in columns.values()))
    rows = [(f"{level['level']} {level['title']}", level) for level in document["levels"]]
    for heading, counts in [*rows, ("all", document)]:
        counts = counts | {"wrong": counts["failed"] - counts["timed_out"]}
        print(f"  {heading:<16}" + "".join(f"{counts[key]:>9}" for key in columns))
    print_skips(document, verbose=verbose)
    if document["changed"] is not None:
        print(changes(document, sum("changed" in case for case in document["cases"])))
    if document["ok"]:
        counts = f"{document['passed']:,} passed"
        counts += f", {document['skipped']:,} skipped" if document["skipped"] else ""
        if document["changed"] == 0:
            out.print(f"OK, but nothing was changed: {counts}", style="bold yellow")
        else:
            out.print(f"OK: {counts}", style="bold green")
        return
    if _only_undecided(document):
        verdict = f"UNDECIDED: {document['undecided']:,} could not be compared, and none failed"
        out.print(verdict, style="bold yellow")
        return
    reasons = [
        document["stopped"],
        (wrong := document["failed"] - document["timed_out"]) and f"{wrong:,} failed",
        document["timed_out"] and f"{document['timed_out']:,} timed out",
        too_few_changes(document),
        document["unexpected_passes"] and f"{document['unexpected_passes']:,} passed unexpectedly",
        not document["passed"] and "nothing passed",
    ]
    out.print(printable(f"FAILED: {'; '.join(r for r in reasons if r)}"), style="bold red")
