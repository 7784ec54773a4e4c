"""`zxgoi replay`"""

from __future__ import annotations

import click

from zxgoi.errors import counted
from zxgoi_checks.compare import TOLERANCE
from zxgoi_oracle.cli import options
from zxgoi_oracle.cli.output import Status, console, print_json
from zxgoi_oracle.conformance.traces.replaying import replay, replay_to_json
from zxgoi_oracle.support.text import printable


@click.command("replay")
@click.argument("trace")
@options.as_json
def command(trace: str, as_json: bool) -> Status:
    """Check another machine's run, step by step, and name the first wrong step.

    Whatever the strategy, each step must be a legal one and keep the invariants.
    spec/trace.md defines the file.

    \b
    Example:
      zxgoi audit cnot.json --input 10 --trace run.json
      zxgoi replay run.json
    """
    result = replay(trace)
    if as_json:
        print_json(replay_to_json(result))
        return Status.HOLDS if result.ok else Status.FAILS
    out = console()
    if not result.exact:
        print(f"Coefficients are rounded, and compared to a relative tolerance of {TOLERANCE:g}.")
    for violation in result.violations:
        out.print(printable(str(violation)), style="red")
    if result.ok:
        end = "a normal form is reached" if result.finished else "no normal form is reached"
        out.print(f"OK: {counted(result.steps, 'legal step')}; {end}", style="bold green")
        return Status.HOLDS
    first, where = result.violations[0], f"run {(result.run or 0) + 1}"
    if first.step > result.steps:
        what = f"step {first.step}, in {where}, is the first wrong one"
    elif first.invariant == "normal-form":
        what = f"the end of {where} is wrong"
    else:
        what = f"the start of {where} is not admissible"
    out.print(f"FAILED: {what}", style="bold red")
    return Status.FAILS
