"""What the commands share for talking to the user: streams, exit statuses and progress."""

from __future__ import annotations

import codecs
import io
import json
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from enum import IntEnum
from typing import TYPE_CHECKING, Any, Literal

from zxgoi_oracle.support.text import printable

if TYPE_CHECKING:
    from rich.console import Console

_SECONDS_BEFORE_PROGRESS = 1.0
_LONGEST_LINE = 400
_COLOURS = {"equal": "green", "different": "red", "error": "red", "undecided": "yellow"}
_ASCII = {
    "↓": " v ", "↑": " ^ ", "→": "->", "π": "pi", "√": "sqrt", "·": "*", "⟨": "<", "⟩": ">",
    "…": "...", "×": "x", "≤": "<=", "≥": ">=", "—": "-", "─": "-",
}  # fmt: skip


class Status(IntEnum):
    """A command returns one of the first four."""

    HOLDS = 0
    FAILS = 1
    BAD_INPUT = 2
    UNDECIDED = 3
    INTERRUPTED = 130
    CLOSED_PIPE = 141


STATUS_OF_VERDICT = {
    "equal": Status.HOLDS,
    "different": Status.FAILS,
    "error": Status.BAD_INPUT,
    "undecided": Status.UNDECIDED,
}


def prepare_streams() -> None:
    """Where the terminal lacks the paper's symbols, write their ASCII spellings."""

    def spell(error: UnicodeError) -> tuple[str, int]:
        assert isinstance(error, UnicodeEncodeError)
        lacking = error.object[error.start : error.end]
        return "".join(_ASCII.get(c) or ascii(c)[1:-1] for c in lacking), error.end

    codecs.register_error("zxgoi", spell)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="zxgoi")


def complain(message: str) -> None:
    """One line on standard error."""
    print(f"zxgoi: {printable(message)}", file=sys.stderr)


def json_text(document: Any) -> str:
    unicode = codecs.lookup(sys.stdout.encoding or "ascii").name == "utf-8"
    text = json.dumps(document, ensure_ascii=not unicode, allow_nan=False)
    return text if text.isprintable() else json.dumps(document)  # it may hold a lone surrogate


def print_json(document: Any) -> None:
    print(json_text(document))


def brief(line: str) -> str:
    more = "… (--json has all of it)" if len(line) > _LONGEST_LINE else ""
    return printable(line[:_LONGEST_LINE]) + more


def print_verdict(verdict: str, headline: str, *grounds: str) -> None:
    """The headline in the colour of the verdict, and its grounds indented."""
    if sys.stdout.isatty() or os.environ.get("FORCE_COLOR"):
        console().print(brief(headline), style=f"bold {_COLOURS[verdict]}")
    else:  # loading rich would take longer than many a comparison
        print(brief(headline))
    for line in grounds:
        print(f"  {brief(line)}")


def console(*, stderr: bool = False) -> Console:
    """Markup is off, so that a name from a user's file stays text."""
    from rich.console import Console

    colours: Literal["auto"] | None = None if os.environ.get("NO_COLOR") else "auto"
    return Console(
        stderr=stderr,
        color_system=colours,
        markup=False,
        highlight=False,
        emoji=False,
        soft_wrap=True,
    )


@contextmanager
def progress(title: str) -> Iterator[Callable[[int, int | None, str], None]]:
    """Yields `update(done, total, detail)`. A bar appears on a terminal once the work is long."""
    started = time.monotonic()
    shown: list[tuple[Any, Any]] = []

    def update(done: int, total: int | None, detail: str) -> None:
        if not shown:
            if time.monotonic() - started < _SECONDS_BEFORE_PROGRESS or not sys.stderr.isatty():
                return
            from rich import progress as bars

            text = bars.TextColumn("{task.description}", markup=False)
            bar = bars.Progress(
                bars.BarColumn(),
                bars.TaskProgressColumn(),
                text,
                console=console(stderr=True),
                transient=True,
                redirect_stdout=False,
            )
            shown.append((stack.enter_context(bar), bar.add_task(title)))
        display, task = shown[0]
        display.update(task, completed=done, total=total, description=f"{title}: {detail}")

    with ExitStack() as stack:
        yield update
