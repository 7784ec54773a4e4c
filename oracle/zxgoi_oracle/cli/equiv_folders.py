"""`zxgoi equiv FOLDER_A FOLDER_B`"""

from __future__ import annotations

import sys
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from zxgoi_oracle.cli.equiv_reports import write_reports
from zxgoi_oracle.cli.output import (
    STATUS_OF_VERDICT,
    Status,
    brief,
    complain,
    print_json,
    print_verdict,
    progress,
)
from zxgoi_oracle.cli.reading import Reader
from zxgoi_oracle.equivalence.folders.api import equiv_folders
from zxgoi_oracle.equivalence.folders.matching import matches
from zxgoi_oracle.equivalence.folders.result import FilePair, FolderEquivalence, folders_to_json
from zxgoi_oracle.equivalence.result import explanation
from zxgoi_oracle.support.files import require_targets

_SECONDS_BETWEEN_LINES = 10


def check_folders(
    a: str,
    b: str,
    reader: Reader,
    settings: Any,
    jobs: int | None,
    as_json: bool,
    html: str | None,
    junit: str | None,
) -> Status:
    if html is not None or junit is not None:
        inputs = (str(file) for match in matches(Path(a), Path(b)) for file in match.a + match.b)
        require_targets([html, junit], [*inputs, settings["certificate"], settings["repair"]])
    with _showing_progress() as on_pair:
        result = equiv_folders(a, b, jobs=jobs, reading=reader.options, on_pair=on_pair, **settings)
    for pair in result.pairs:
        for note in pair.notes:
            complain(f"note: {note}")
    print_json(folders_to_json(result)) if as_json else _print_pairs(result)
    write_reports(result, [a, b], [], reader, settings, html, junit)
    return STATUS_OF_VERDICT[result.verdict]


@contextmanager
def _showing_progress() -> Iterator[Callable[[FilePair, int, int], None]]:
    """Show a bar on a terminal, and in a log a line now and then."""
    counts, last_line = Counter[str](), time.monotonic()

    def on_pair(pair: FilePair, done: int, total: int) -> None:
        nonlocal last_line
        counts[pair.verdict] += 1
        state = f"{done:,} of {total:,} pairs done, {done - counts['equal']:,} not found equal"
        update(done, total, state)
        if not sys.stderr.isatty() and time.monotonic() - last_line > _SECONDS_BETWEEN_LINES:
            complain(f"note: {state}")
            last_line = time.monotonic()

    with progress("equiv") as update:
        yield on_pair


def _print_pairs(result: FolderEquivalence) -> None:
    """A line for each equal pair, and then the others in full, where a log's reader looks first."""
    for pair in filter(None, result.pairs):
        assert pair.result
        within = "" if pair.result.exact else f", to a tolerance of {pair.result.tolerance:g}"
        print(brief(f"{pair.name}: equal{within}"))
    for pair in (pair for pair in result.pairs if not pair):
        headline, *grounds = [pair.message] if pair.result is None else explanation(pair.result)
        print_verdict(pair.verdict, f"{pair.name}: {headline}", *grounds)
    print_verdict(result.verdict, f"{result.verdict.upper()}: {result.summary}")
