"""The page of `zxgoi audit --html`."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice

from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput
from zxgoi_checks.auditor import Audit
from zxgoi_oracle.formats.native.results import map_entries, wires_text
from zxgoi_oracle.report.recording import Recorder
from zxgoi_oracle.report.rendering import render
from zxgoi_oracle.report.viewer import viewer

MAX_ENTRIES = 256

_MEANINGS = {
    "well-formed": "On every path, a term has polarity −1, 0 or 1.",
    "cycle-balanced": "On every cycle, a term has polarity 0.",
    "cycle-polarity": "No step changes the polarity of a cycle.",
    "collision-free": "No two tokens face each other on an edge.",
    "one-token-per-edge": "No two tokens go the same way on an edge.",
    "single-visit": "No generator fires twice for one term.",
    "matrix-semantics": "The result is the one that the matrices give.",
}


def audit_page(
    diagram: Diagram,
    report: Audit,
    recorder: Recorder,
    *,
    title: str = "diagram",
    notes: Sequence[str] = (),
    command: str | None = None,
) -> str:
    """One self-contained page on the audit of `diagram`, which `recorder` has watched.

    `notes` say what was assumed in reading the file, and `command` how to get the page again.

    >>> from zxgoi import h, single
    >>> from zxgoi_checks import audit
    >>> diagram, recorder = single(h("a", "b")), Recorder()
    >>> report = audit(diagram, input="1", on_start=recorder.start, on_step=recorder.step)
    >>> "No violation in 1 step" in audit_page(diagram, report, recorder)
    True
    """
    if (recorder.steps, recorder.ticks) != (report.steps, report.steps + len(report.ends)):
        raise InvalidInput("the recorder has not seen the starts and steps of just this audit")
    return render(
        "audit.html",
        title=title,
        notes=notes,
        command=command,
        diagram=diagram,
        wires=wires_text(diagram.shape(diagram.inputs), diagram.shape(diagram.outputs)),
        report=report,
        meanings=_MEANINGS,
        run=viewer(diagram, report.diagram, recorder, report.violations, mixed=report.mixed),
        entries=list(islice(map_entries(report.result), MAX_ENTRIES)) if report.result else [],
    )
