"""`zxgoi replay`"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import Any

import click

from zxgoi.errors import InvalidInput, counted
from zxgoi_checks.compare import TOLERANCE
from zxgoi_oracle.cli import options
from zxgoi_oracle.cli.output import Status, console, print_json
from zxgoi_oracle.conformance.traces.outcomes import NotCertified, Replay, replay_to_json
from zxgoi_oracle.conformance.traces.replaying import replay
from zxgoi_oracle.support.text import printable


@click.command("replay")
@click.argument("trace", metavar="FILE")
@click.option(
    "--against",
    nargs=2,
    metavar="A B",
    help="Fail unless the certificate is about these files. For a proof, give its file twice.",
)
@click.option("--proved", is_flag=True, help="Use the checker that is proved in Coq. Needs OCaml.")
@options.seconds
@options.memory
@options.as_json
def command(trace: str, as_json: bool, **settings: Any) -> Status:
    """Check another machine's run, or a certificate, and name the first wrong step.

    Whatever the strategy, each step of a run must be a legal one and keep the invariants.
    spec/trace.md and spec/certificate.md define the files.

    \b
    Examples:
      zxgoi audit cnot.json --input 10 --trace run.json
      zxgoi replay run.json
      zxgoi equiv before.qasm after.qasm --certificate why.json
      zxgoi replay why.json --against before.qasm after.qasm
    """
    if [trace, *(settings["against"] or ())].count("-") > 1:
        raise InvalidInput("standard input (-) can be read only once")
    try:
        result = replay(trace, **settings)
    except NotCertified as error:
        result = error.result
    if as_json:
        print_json(replay_to_json(result))
    else:
        (_print_certificate if result.verdicts else _print_run)(result)
    return Status.HOLDS if result.ok else Status.FAILS if result.violations else Status.UNDECIDED


def _print_certificate(result: Replay) -> None:
    out, several = console(), len(result.verdicts) > 1
    where = f", in comparison {(result.run or 0) + 1}," * several
    if result.violations and (first := result.violations[0]).invariant == "against":
        out.print(printable(first.message), style="red")
        out.print(f"FAILED: the certificate{where} is not about these files", style="bold red")
    elif result.violations:
        out.print(printable(str(first)), style="red")
        out.print(f"FAILED: step {first.step}{where} is the first wrong one", style="bold red")
    elif result.doubt:
        out.print(printable(f"NOT CERTIFIED: {result.doubt}"), style="bold yellow")
    elif not result.ok:
        out.print("UNDECIDED: the certificate has no verdict to check", style="bold yellow")
    else:
        for line in _grounds(result):
            print(printable(line))
        out.print(f"OK: by {counted(result.steps, 'step')}, {_shown(result)}", style="bold green")


def _grounds(result: Replay) -> Iterator[str]:
    from zxgoi_oracle.equivalence.tolerance import rounded_down, rounded_up

    yield from result.notes
    if not result.exact:
        yield f"The verdict is to a tolerance of {result.tolerance:g}."
    for verdict, side, extreme, rounded in (
        ("equal", "at most", max, rounded_up),
        ("different", "at least", min, rounded_down),
    ):
        pairs = zip(result.verdicts, result.bounds, strict=True)
        if bounds := [bound for word, bound in pairs if word == verdict and bound is not None]:
            of = f" of the {verdict} pairs with a bound" * (len(result.verdicts) > 1)
            yield f"The checker finds that the distance{of} is {side} {rounded(extreme(bounds)):g}."
    if result.recomputed:
        steps = ", ".join(map(str, result.recomputed))
        yield f"Computed again by the engine, and not certified: step {steps}."
    if result.checker == "coq":
        yield "The steps were followed by the checker that is proved in Coq."


def _shown(result: Replay) -> str:
    from zxgoi_oracle.equivalence.result import UP_TO  # a trace needs none of the engine

    words = Counter(
        f"{'equal' if verdict == 'equal' else 'not equal'}{UP_TO[up_to]}"
        for verdict, up_to in zip(result.verdicts, result.up_to, strict=True)
    )
    found = " and ".join(f"{counted(n, 'pair')} {said}" for said, n in words.items())
    return f"it shows {found}" if len(result.verdicts) > 1 else f"the maps are {min(words)}"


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
