"""`zxgoi conform`"""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Any

import click

from zxgoi.errors import InvalidInput
from zxgoi_oracle.cli import options
from zxgoi_oracle.cli.output import Status, console, print_json, progress
from zxgoi_oracle.cli.reading import Reader
from zxgoi_oracle.cli.subject import print_details, subject
from zxgoi_oracle.support.files import require_targets, write_text
from zxgoi_oracle.support.text import printable

_DETAILED = 5
_FILE = click.Path(dir_okay=False)


@click.command("conform")
@subject
@click.option(
    "--level", "levels", type=click.IntRange(1, 5), multiple=True, help="Only this level."
)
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
    timeout: float,
    max_hangs: int,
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

    COMMAND is a program that speaks the protocol of spec/protocol.md. Filters can be repeated.

    \b
    Examples:
      zxgoi conform --impl pyzx --tag loop
      zxgoi conform --known-failures known.json --junit out.xml -- node machine.mjs
    """
    from zxgoi_oracle.conformance.suite import runner, summaries, vectors

    if update and not known_failures:
        raise InvalidInput("--update needs --known-failures FILE")
    if files and diagram:
        raise InvalidInput("give --vectors or --diagram, not both")
    words = () if isinstance(implementation, str) else implementation
    require_targets([junit, html, known_failures], [*files, diagram, *words])
    source = [word for file in files for word in ("--vectors", file)]
    if diagram:
        from zxgoi_oracle.conformance.answers.solving import probes

        read = Reader({}).diagram(diagram)
        levels = filters["levels"] or (1, 2, 3)
        cases = [vector for level in sorted(set(levels)) for vector in probes(read, level)]
        source = ["--diagram", diagram]
    else:
        cases = vectors.read_vectors(*files) if files else vectors.suite()
    if listing:
        _list([vector.to_json() for vector in vectors.select(cases, **filters)], as_json)
        return Status.HOLDS
    known = {}
    if known_failures and (os.path.exists(known_failures) or not update):
        known = runner.read_known_failures(known_failures)
    with progress("conform") as show:
        result = runner.conform(
            implementation,
            timeout=timeout,
            max_hangs=max_hangs,
            known_failures=known,
            vectors=cases,
            on_case=lambda done, total, case: show(done, total, printable(case.vector.name)),
            **filters,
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
            _print_summary(document)
    return Status.HOLDS if result.ok else Status.FAILS


def _list(cases: list[dict[str, Any]], as_json: bool) -> None:
    if as_json:
        print_json({"version": 1, "vectors": cases})
        return
    for case in cases:
        print(printable(f"{case['name']}  [{' '.join(case.get('tags', []))}]  {case['catches']}"))


def _print_cases(document: dict[str, Any], verbose: bool) -> None:
    out, failures = console(), 0
    styles = {"failed": "red", "unexpected-pass": "yellow"}
    for case in document["cases"]:
        if case["status"] not in styles and (case["status"] == "passed" or not verbose):
            continue
        title = case["status"].upper().replace("-", " ")
        line = printable(f"{title} {case['name']}: {case['message']}")
        out.print(line, style=styles.get(case["status"]))
        failures += case["status"] == "failed"
        if "request" in case and (verbose or failures <= _DETAILED):
            print_details(case)
        elif "rerun" in case:
            print(f"  {'rerun':<9} {printable(case['rerun'])}")
    for name in document["unknown_names"]:
        out.print(printable(f"Note: the known failure {name} is no case here"), style="yellow")


def _print_summary(document: dict[str, Any]) -> None:
    out, who = console(), document["implementation"]
    columns = {"passed": "passed", "failed": "failed", "skipped": "skipped"}
    if document["known_failures"] or document["unexpected_passes"]:
        columns |= {"known_failures": "known", "unexpected_passes": "fixed"}
    print(printable(f"{who['name']} {who['version']}".strip()))
    print(f"  {'level':<16}" + "".join(f"{title:>9}" for title in columns.values()))
    rows = [(f"{level['level']} {level['title']}", level) for level in document["levels"]]
    for title, counts in [*rows, ("all", document)]:
        print(f"  {title:<16}" + "".join(f"{counts[key]:>9}" for key in columns))
    if document["ok"]:
        out.print(f"OK: {document['passed']:,} passed", style="bold green")
        return
    reasons = [
        document["stopped"],
        document["failed"] and f"{document['failed']:,} failed",
        document["unexpected_passes"] and f"{document['unexpected_passes']:,} passed unexpectedly",
        not document["passed"] and "nothing passed",
    ]
    out.print(printable(f"FAILED: {'; '.join(r for r in reasons if r)}"), style="bold red")
