"""What `conform` and `fuzz` share: naming the implementation under test, and showing a case."""

from __future__ import annotations

import signal
from collections.abc import Callable
from functools import wraps
from typing import Any

import click

from zxgoi.errors import InvalidInput
from zxgoi_oracle.support.text import printable

LEVEL_HELP = "Only this: 1 maps, 2 steps, 3 normal forms, 4 verdicts, 5 invalid input, 6 rewrites."
REWRITER_FLAGS = "--gates --features --permute-outputs --tolerance --min-changed"

_SHOWN_ERROR_LINES = 4
_SHOWN_REASONS = 8
_FOR_REWRITERS = ("filter", "up_to", "gates", "permute_outputs", "tolerance", "features")


def subject(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add `--impl` and `-- COMMAND`, and the options for rewriters.

    The command gets either of the first as `implementation`, and the others as `rewriter`.
    """

    @click.option(
        "--impl",
        metavar="NAME",
        help="reference (the default), fast, sums, matrix, faulty:NAME, or another tool: pyzx, "
        "pyzx-naive, pyzx-reduce, pyzx-teleport, pyzx-extract, pyzx-basic, qiskit, qiskit-routed, "
        "pytket, pytket-zx or discopy.",
    )
    @click.option(
        "--filter",
        type=click.Choice(["qasm", "pyzx", "zxgoi"]),
        help="COMMAND reads one such file on standard input, and prints it rewritten.",
    )
    @click.option(
        "--up-to",
        type=click.Choice(["exact", "phase", "scalar"]),
        help="What a rewriter must keep; by default what it declares, and for a filter exact.",
    )
    @click.option("--gates", metavar="NAMES", help="Send only circuits of these gates: h,t,cx.")
    @click.option(
        "--features",
        metavar="NAMES",
        help="Graphs may also have these: variables,booleans,boxes,multigraph.",
    )
    @click.option(
        "--permute-outputs",
        type=click.Choice(["auto"]),
        help="A rewriter may leave its outputs in any order.",
    )
    @click.option(
        "--tolerance",
        type=float,
        help="How far off a rewriter's rounded result may be, as for equiv.",
    )
    @click.option(
        "--min-changed",
        type=click.IntRange(0),
        default=0,
        metavar="N",
        help="Fail unless a rewriter changes at least so many of its sources.",
    )
    @click.option(
        "--timeout",
        type=float,
        default=10.0,
        show_default=True,
        metavar="SECONDS",
        help="How long one answer may take, and its comparison if it is a rewrite.",
    )
    @click.argument("words", nargs=-1, metavar="[-- COMMAND...]")
    @wraps(command)
    def with_subject(impl: str | None, words: tuple[str, ...], **others: Any) -> Any:
        if impl is not None and words:
            raise InvalidInput("give --impl NAME or -- COMMAND, not both")
        # The program runs in a session of its own, so it is ended on the way out, as on Ctrl-C.
        for name in ("SIGTERM", "SIGHUP"):
            if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) != signal.SIG_IGN:
                signal.signal(getattr(signal, name), signal.default_int_handler)
        rewriter = {key: others.pop(key) for key in _FOR_REWRITERS}
        for key in ("gates", "features"):
            if rewriter[key] is not None:
                rewriter[key] = [name.strip() for name in rewriter[key].split(",")]
        implementation = words or ("reference" if impl is None else impl)
        return command(implementation=implementation, rewriter=rewriter, **others)

    return with_subject


def changes(document: dict[str, Any], compared: int) -> str:
    """Say how many of the compared sources a rewriter changed, from the JSON of a run."""
    if document["changed"]:
        return f"The rewriter changed {document['changed']:,} of {compared:,} sources."
    return f"The rewriter changed none of {compared:,} sources, so no rewrite was tested."


def too_few_changes(document: dict[str, Any]) -> str:
    """The reason for failing, if the run falls short of --min-changed."""
    changed, least = document["changed"] or 0, document["min_changed"]
    return f"{changed:,} changed, and --min-changed is {least:,}" if changed < least else ""


def print_skips(document: dict[str, Any], *, verbose: bool = False) -> None:
    """Say how many cases were skipped, with the most common reasons."""
    reasons = list(document["skip_reasons"].items())
    shown = reasons if verbose else reasons[:_SHOWN_REASONS]
    if rest := sum(count for _, count in reasons[len(shown) :]):
        shown.append(("other reasons, which --json lists", rest))
    for reason, count in shown:
        print(printable(f"Skipped {count:,}: {reason}"))


def title(who: dict[str, Any]) -> str:
    """The implementation, from its JSON, and what it was held to if it rewrites."""
    text = f"{who['name']} {who['version']}".strip()
    if promise := who.get("rewrites"):
        up_to = "exactly" if promise["up_to"] == "exact" else f"up to a {promise['up_to']}"
        text += f", rewriting {promise['format']} {up_to}"
        if lacks := promise.get("lacks"):
            text += f" (not sent, as it stops at each alone: {', '.join(lacks)})"
    return printable(text)


def print_details(case: dict[str, Any]) -> None:
    """The particulars of a failed case, from its JSON."""
    from zxgoi_oracle.conformance.suite.judge import request_lines

    errors = "\n".join(case["stderr"].strip().splitlines()[-_SHOWN_ERROR_LINES:])
    for heading, text in (
        ("catches", case["catches"]),
        *request_lines(case["request"]),
        ("expected", case["expected_text"]),
        ("actual", case["actual_text"]),
        ("stderr", errors),
        ("saved", case.get("saved", "")),
        ("compare", case.get("compare", "")),
        ("rerun", case.get("rerun", "")),
        ("shrink", case.get("shrink", "")),
    ):
        for number, line in enumerate(text.splitlines()):
            print(f"  {'' if number else heading:<9} {printable(line)}")
