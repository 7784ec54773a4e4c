"""What `conform` and `fuzz` share: naming the implementation under test, and showing a case."""

from __future__ import annotations

import signal
from collections.abc import Callable
from functools import wraps
from typing import Any

import click

from zxgoi.errors import InvalidInput
from zxgoi_oracle.support.text import printable

_SHOWN_ERROR_LINES = 4


def subject(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add `--impl` and `-- COMMAND`. The command gets either as one argument, `implementation`."""

    @click.option(
        "--impl",
        metavar="NAME",
        help="reference (the default), fast, matrix, pyzx, pyzx-naive, pyzx-reduce, pytket, "
        "discopy or faulty:NAME.",
    )
    @click.option(
        "--timeout",
        type=float,
        default=10.0,
        show_default=True,
        metavar="SECONDS",
        help="How long one answer may take.",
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
        return command(implementation=words or ("reference" if impl is None else impl), **others)

    return with_subject


def print_details(case: dict[str, Any]) -> None:
    """The particulars of a failed case, from its JSON."""
    from zxgoi_oracle.conformance.suite.judge import request_lines

    errors = "\n".join(case["stderr"].strip().splitlines()[-_SHOWN_ERROR_LINES:])
    for title, text in (
        ("catches", case["catches"]),
        *request_lines(case["request"]),
        ("expected", case["expected_text"]),
        ("actual", case["actual_text"]),
        ("stderr", errors),
        ("rerun", case.get("rerun", "")),
    ):
        for number, line in enumerate(text.splitlines()):
            print(f"  {'' if number else title:<9} {printable(line)}")
