"""An audit on the terminal: its steps, and then the checks, the result and the verdict."""

from __future__ import annotations

from zxgoi.errors import counted
from zxgoi.run import Step
from zxgoi.tokens import State, edge_text
from zxgoi_checks.auditor import Audit
from zxgoi_oracle.cli.maps import print_map
from zxgoi_oracle.cli.output import console
from zxgoi_oracle.formats.native.versions import state_with_roots
from zxgoi_oracle.report.wording import clipped
from zxgoi_oracle.support.text import printable

_MAX_LINES = 48
_MAX_TERMS = 8
_MAX_TOKENS = 160
_COLOURS = {"holds": "green", "fails": "bold red", "not checked": "yellow"}


class Transcript:
    """The steps, numbered as violations count them.

    If `live` it prints them as they come. Otherwise it prints them at the end, if they are few.
    """

    def __init__(self, *, live: bool) -> None:
        self._live = live
        self._lines: list[str] = []
        self._steps = 0

    def start(self, run: int, state: State) -> None:
        self._say(f"Start  {brief(state)}" + (f"   [run {run + 1}]" if run else ""))

    def step(self, run: int, step: Step) -> None:
        self._steps += 1
        if len(self._lines) <= _MAX_LINES:
            moved = brief(State([(step.coefficient, step.term)]))
            met = ", ".join(map(edge_text, step.collisions))
            self._say(
                f"{self._steps:>5}  {step.rule:<9} {step.token!r} in {moved} → "
                + brief(step.produced)
                + (f"   [collision on {met}]" if met else "")
            )

    def finish(self, report: Audit) -> None:
        if len(self._lines) > _MAX_LINES:
            runs = f" in {len(report.ends):,} runs" if len(report.ends) > 1 else ""
            print(f"{counted(report.steps, 'step')}{runs}; --steps shows them\n")
            return
        for line in self._lines:
            print(line)
        for run, end in enumerate(report.ends, 1):
            word = "Stop" if report.limit and run == len(report.ends) else "End"
            print(f"{word:<7}{brief(end)}" + (f"   [run {run}]" if report.ends[1:] else ""))
        print()

    def _say(self, line: str) -> None:
        (print if self._live else self._lines.append)(line)


def brief(state: State) -> str:
    """The state as text, or only its size if it is long."""
    tokens = sum(map(len, state))
    if len(state) > _MAX_TERMS or tokens > _MAX_TOKENS:
        return f"{counted(len(state), 'term')} with {counted(tokens, 'token')}"
    return printable(clipped(state_with_roots(state)))


def print_verdict(report: Audit, *, input: str | None, output: str | None) -> None:
    """`input` and `output` are the bits that the command line fixed, if any."""
    out = console()
    for check in report.checks:
        out.print(f"  {check.invariant:<20}", end="")
        out.print(f"{check.status:<13}", style=_COLOURS[check.status], end="")
        out.print(check.method)
    print()
    if report.result:
        print_map(report.result)
        for side, bits in (("input", input), ("output", output)):
            if bits:
                print(f"Only the entries with the {side} {bits} were computed.")
        print()
    for violation in report.violations:
        out.print(printable(clipped(violation)), style="red")
    if report.limit:
        out.print(printable(f"Stopped: {report.limit}"), style="yellow")
    if report.violations:
        out.print(
            f"FAILED: {counted(len(report.violations), 'invariant')} violated", style="bold red"
        )
    elif report.limit:
        out.print("UNDECIDED: no violation so far, but the run did not end", style="bold yellow")
    else:
        out.print(f"OK: no violation in {counted(report.steps, 'step')}", style="bold green")
