"""`zxgoi audit`"""

from __future__ import annotations

from typing import Any

import click

from zxgoi.notation import parse_state
from zxgoi.run import Step
from zxgoi.strategies import STRATEGIES, strategy_named
from zxgoi.tokens import State, edge_text
from zxgoi_checks.auditor import Audit, audit
from zxgoi_checks.invariants import MAX_PATHS
from zxgoi_oracle.cli import options
from zxgoi_oracle.cli.maps import print_map
from zxgoi_oracle.cli.output import Status, console, print_json, printable, progress
from zxgoi_oracle.cli.reading import Reader, reading
from zxgoi_oracle.formats.results import audit_to_json

_SHOWN_STEPS = 40
_SHOWN_TERMS = 8
_COLOURS = {"holds": "green", "fails": "bold red", "not checked": "yellow"}


@click.command("audit")
@click.argument("file")
@options.input_bits
@options.output_bits
@click.option("--state", metavar="TEXT", help="Start from a state, such as '(a v 0)(b ^ 1)'.")
@click.option("--wire", metavar="EDGE", help="Start on that wire.")
@click.option(
    "--strategy",
    type=click.Choice(list(STRATEGIES)),
    default="sweep",
    show_default=True,
    help="Which token moves next.",
)
@options.seed
@options.mixed
@options.floating
@reading
@click.option("--max-steps", type=click.IntRange(0), metavar="N", help="Stop after so many steps.")
@click.option(
    "--max-paths",
    type=click.IntRange(0),
    default=MAX_PATHS,
    show_default=True,
    metavar="N",
    help="Enumerate paths and cycles if there are at most so many paths.",
)
@click.option("--steps", "all_steps", is_flag=True, help="Show every step, even of a long run.")
@options.as_json
def command(
    file: str,
    state: str | None,
    strategy: str,
    seed: int,
    reader: Reader,
    all_steps: bool,
    as_json: bool,
    **settings: Any,
) -> Status:
    """Run the reference machine and check every invariant at every step.

    Without --input, --output, --state or --wire it starts on the first wire and so finds the
    whole map.

    \b
    Examples:
      zxgoi audit cnot.json --input 10
      zxgoi audit cnot.json --state '(a1 v 1)' --strategy random --seed 7
    """
    diagram = reader.diagram(file)
    booleans = [v.name for v in diagram.variables if v.boolean]
    steps: list[tuple[int, Step]] = []
    with progress("audit") as update:

        def on_step(run: int, step: Step) -> None:
            update(step.number, None, f"step {step.number:,}, {step.terms:,} terms")
            if all_steps or len(steps) <= _SHOWN_STEPS:
                steps.append((run, step))

        report = audit(
            diagram,
            state=None if state is None else parse_state(state, booleans),
            strategy=strategy_named(strategy, seed),
            on_step=on_step,
            **settings,
        )
    if as_json:
        print_json(audit_to_json(report))
    else:
        _print_runs(report, steps if all_steps or report.steps <= _SHOWN_STEPS else None)
        _print_verdict(report)
    return Status.FAILS if report.violations else Status.UNDECIDED if report.limit else Status.HOLDS


def _brief(state: State) -> str:
    if len(state) > _SHOWN_TERMS or sum(map(len, state)) > 20 * _SHOWN_TERMS:
        return f"a state of {len(state):,} terms and {sum(map(len, state)):,} tokens"
    return printable(str(state))


def _print_runs(report: Audit, steps: list[tuple[int, Step]] | None) -> None:
    if steps is None:
        print(f"{report.steps:,} steps; --steps shows them\n")
        return
    for index, (start, end) in enumerate(zip(report.starts, report.ends, strict=False)):
        print(f"Start  {_brief(start)}")
        for step in (step for run, step in steps if run == index):
            met = ", ".join(map(edge_text, step.collisions))
            print(
                f"{step.number:>5}  {step.rule:<9} {step.token!r} → {_brief(step.produced)}"
                + (f"   [collision on {met}]" if met else "")
            )
        print(f"End    {_brief(end)}\n")


def _print_verdict(report: Audit) -> None:
    out = console()
    for check in report.checks:
        out.print(f"  {check.invariant:<19}", end="")
        out.print(f"{check.status:<12}", style=_COLOURS[check.status], end="")
        out.print(check.method)
    print()
    if report.result:
        print_map(report.result)
        print()
    for violation in report.violations:
        out.print(printable(str(violation)), style="red")
    if report.limit:
        out.print(f"Stopped: {report.limit}", style="yellow")
    if report.violations:
        out.print("FAILED: an invariant does not hold", style="bold red")
    elif report.limit:
        out.print("UNDECIDED: no violation so far, but the run did not end", style="bold yellow")
    else:
        out.print(f"OK: no violation in {report.steps:,} steps", style="bold green")
