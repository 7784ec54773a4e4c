"""`zxgoi replay`"""

from __future__ import annotations

from collections import Counter

import click

from zxgoi.errors import counted
from zxgoi_checks.compare import TOLERANCE
from zxgoi_oracle.cli import options
from zxgoi_oracle.cli.output import Status, console, print_json
from zxgoi_oracle.conformance.traces.outcomes import Replay, replay_to_json
from zxgoi_oracle.conformance.traces.replaying import replay
from zxgoi_oracle.support.text import printable


@click.command("replay")
@click.argument("trace", metavar="FILE")
@options.as_json
def command(trace: str, as_json: bool) -> Status:
    """Check another machine's run, or a certificate, and name the first wrong step.

    Whatever the strategy, each step of a run must be a legal one and keep the invariants.
    spec/trace.md and spec/certificate.md define the files.

    \b
    Examples:
      zxgoi audit cnot.json --input 10 --trace run.json
      zxgoi replay run.json
      zxgoi equiv before.qasm after.qasm --certificate why.json
      zxgoi replay why.json
    """
    result = replay(trace)
    if as_json:
        print_json(replay_to_json(result))
    else:
        (_print_certificate if result.verdicts else _print_run)(result)
    return Status.HOLDS if result.ok else Status.FAILS if result.violations else Status.UNDECIDED


def _print_certificate(result: Replay) -> None:
    from zxgoi_oracle.equivalence.result import UP_TO  # a trace needs none of the engine

    out, several = console(), len(result.verdicts) > 1
    if result.violations:
        out.print(printable(str(first := result.violations[0])), style="red")
        where = f", in comparison {(result.run or 0) + 1}," * several
        out.print(f"FAILED: step {first.step}{where} is the first wrong one", style="bold red")
        return
    if not result.exact:
        print(f"Values are rounded, so the verdict is to a tolerance of {result.tolerance:g}.")
    if result.recomputed:
        steps = ", ".join(map(str, result.recomputed))
        print(f"Computed again by the engine, and not certified: step {steps}.")
    if not result.ok:
        out.print("UNDECIDED: the certificate has no verdict to check", style="bold yellow")
        return
    words = Counter(
        f"{'equal' if verdict == 'equal' else 'not equal'}{UP_TO[up_to]}"
        for verdict, up_to in zip(result.verdicts, result.up_to, strict=True)
    )
    found = " and ".join(f"{counted(n, 'pair')} {said}" for said, n in words.items())
    found = f"it shows {found}" if several else f"the maps are {min(words)}"
    out.print(f"OK: by {counted(result.steps, 'step')}, {found}", style="bold green")


def _print_run(result: Replay) -> None:
    out = console()
    if not result.exact:
        print(f"Coefficients are rounded, and compared to a relative tolerance of {TOLERANCE:g}.")
    for violation in result.violations:
        out.print(printable(str(violation)), style="red")
    if result.ok:
        end = "a normal form is reached" if result.finished else "no normal form is reached"
        out.print(f"OK: {counted(result.steps, 'legal step')}; {end}", style="bold green")
        return
    first, where = result.violations[0], f"run {(result.run or 0) + 1}"
    if first.step > result.steps:
        what = f"step {first.step}, in {where}, is the first wrong one"
    elif first.invariant == "normal-form":
        what = f"the end of {where} is wrong"
    else:
        what = f"the start of {where} is not admissible"
    out.print(f"FAILED: {what}", style="bold red")
