"""`zxgoi fuzz`"""

from __future__ import annotations

import hashlib
import os
import shlex
import time
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

import click

from zxgoi.errors import InvalidInput
from zxgoi_oracle.cli import options
from zxgoi_oracle.cli.help import GroupedCommand
from zxgoi_oracle.cli.output import Status, console, print_json, progress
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
    from zxgoi_oracle.conformance.fuzzing.search import Fuzzing


@click.command(
    "fuzz",
    cls=GroupedCommand,
    sections={
        "Common options": "--impl --filter --up-to --seed --seconds --save --json",
        "What to try": "--max-diagrams --max-generators --max-qubits --level --case --timeout",
        "Rewriters": REWRITER_FLAGS,
    },
)
@subject
@options.seed
@click.option("--seconds", type=float, default=60, show_default=True, help="How long to search.")
@click.option("--max-diagrams", type=click.IntRange(1), help="Stop after so many diagrams.")
@click.option(
    "--max-generators",
    type=click.IntRange(1),
    default=8,
    show_default=True,
    help="The size of a diagram, before its spare wires are closed.",
)
@click.option(
    "--max-qubits",
    type=click.IntRange(1),
    default=72,
    show_default=True,
    help="The width of what a rewriter is sent.",
)
@click.option("--level", "levels", type=click.IntRange(1, 6), multiple=True, help=LEVEL_HELP)
@click.option(
    "--case", "names", multiple=True, metavar="NAME", help="Shrink this rewrite case of conform."
)
@click.option(
    "--save",
    type=click.Path(dir_okay=False),
    help="Where the counterexample goes; by default counterexample-HASH.json. "
    "Both sides of a rewrite go beside it.",
)
@options.as_json
def command(save: str | None, as_json: bool, rewriter: Any, **settings: Any) -> Status:
    """Look for a diagram on which an implementation disagrees, shrink it, and save it.

    \b
    Examples:
      zxgoi fuzz --impl pyzx --seconds 60
      zxgoi fuzz --seed 7 --save wrong.json -- node machine.mjs
      zxgoi fuzz --filter qasm --up-to phase -- ./optimise
    """
    from zxgoi_oracle.conformance.fuzzing.search import fuzz, fuzzing_to_json
    from zxgoi_oracle.conformance.suite.runner import conform_command
    from zxgoi_oracle.formats.records import laid_out

    implementation = settings["implementation"]
    require_targets([save], () if isinstance(implementation, str) else implementation)
    started, seconds = time.monotonic(), settings["seconds"]
    with progress("fuzz") as show, TemporaryDirectory() as caches:
        os.environ.setdefault("HYPOTHESIS_STORAGE_DIRECTORY", caches)  # not the user's folder

        def on_progress(_: int, detail: str) -> None:
            show(int(min((time.monotonic() - started) / seconds, 1) * 100), 100, detail)

        result = fuzz(on_progress=on_progress, **settings, **rewriter)
    document, files = fuzzing_to_json(result), {}
    if result.case:
        text = laid_out(document["counterexample"], {"generators"}) + "\n"
        save = save or f"counterexample-{hashlib.sha256(text.encode()).hexdigest()[:8]}.json"
        sides = _sides(document, save)
        files = {save: text} | {path: document[side] for side, path in sides.items()}
        document |= {"file": save} | {f"{side}_file": path for side, path in sides.items()}
        words = ["--diagram", sides.get("source", save), "--level", str(result.case.vector.level)]
        document["case"] |= _comparison(result, sides)
        document["case"]["rerun"] = conform_command(words, settings["timeout"], result.arguments)
    try:
        for path, text in files.items():
            write_text(path, text)
    finally:  # what was found is shown even if it cannot be saved
        print_json(document) if as_json else _print(document)
    if result.case or result.stopped or too_few_changes(document):
        return Status.FAILS
    return Status.HOLDS if result.ok else Status.UNDECIDED


def _sides(document: dict[str, Any], save: str) -> dict[str, str]:
    """Where the text that was sent, and the one that came back, are saved."""
    from zxgoi_oracle.conformance.rewriting.sources import format_of

    def path(side: str, word: str) -> str:
        ending = {"qasm": "qasm", None: "txt"}.get(format_of(document[side]), "json")
        return f"{os.path.splitext(save)[0]}.{word}.{ending}"

    words = {"source": "before", "result": "after"}
    return {side: path(side, word) for side, word in words.items() if side in document}


def _comparison(result: Fuzzing, sides: dict[str, str]) -> dict[str, str]:
    """The command that compares the saved sides. They lack the promise and the orders."""
    from zxgoi_oracle.conformance.rewriting.judge import equiv_settings
    from zxgoi_oracle.conformance.rewriting.subject import as_options

    diagram, promise = result.counterexample, result.hello.rewrites
    answer = result.case and result.case.reply and result.case.reply.answer
    if not (diagram and promise and answer and "result" in sides):
        return {}
    try:
        settings = equiv_settings(diagram, answer, promise)
    except InvalidInput:
        return {}
    return {"compare": f"zxgoi equiv {shlex.join([*sides.values(), *as_options(settings)])}"}


def _print(document: dict[str, Any]) -> None:
    out, who = console(), document["implementation"]
    print(f"{title(who)}, seed {document['seed']}")
    counts = f"diagrams tried: {document['tried']:,}"
    counts += "".join(
        f", {k}: {document[k]:,}" for k in ("unsupported", "undecided") if document[k]
    )
    counts += f", changed: {document['changed']:,}" if document["changed"] is not None else ""
    print_skips(document)
    if case := document.get("case"):
        sides = (document.get(f"{side}_file") for side in ("source", "result"))
        print_details(case | {"saved": "\n".join(filter(None, sides))})
        if "source" in case and "error" in (case["actual"] or ()) and "qreg" in case["source"]:
            print("If it does not know a gate there, name those that it knows with --gates.")
        if not document["minimal"]:
            print("Time ran out while shrinking, so a smaller diagram may show it too.")
        out.print(
            printable(
                f"FAILED: {'time-out: ' * case.get('timed_out', False)}{case['message']} ({counts})"
            ),
            style="bold red",
        )
    elif document["stopped"]:
        out.print(printable(f"FAILED: {document['stopped']}"), style="bold red")
    elif reason := too_few_changes(document):
        out.print(f"FAILED: {reason} ({counts})", style="bold red")
    elif document["ok"] and document["changed"] == 0:
        print(changes(document, document["rewrites"]))
        out.print(f"OK, but nothing was changed ({counts})", style="bold yellow")
    elif document["ok"]:
        out.print(f"OK: no disagreement ({counts})", style="bold green")
    else:
        out.print(f"UNDECIDED: nothing was compared ({counts})", style="bold yellow")
