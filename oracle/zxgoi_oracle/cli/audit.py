"""`zxgoi audit`"""

from __future__ import annotations

import shlex
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from zxgoi.notation import parse_state
from zxgoi.run import Step
from zxgoi.strategies import STRATEGIES, strategy_named
from zxgoi.tokens import State
from zxgoi_checks.auditor import audit
from zxgoi_checks.invariants import MAX_PATHS
from zxgoi_oracle.audit_order.strategy import SMALL_RUN, Guide
from zxgoi_oracle.cli import options
from zxgoi_oracle.cli.audit_text import Transcript, print_verdict
from zxgoi_oracle.cli.computing import advising_floats
from zxgoi_oracle.cli.output import Status, complain, print_json, progress
from zxgoi_oracle.cli.reading import Reader, reading
from zxgoi_oracle.formats.loading import source_name
from zxgoi_oracle.formats.native.diagrams import booleans_of
from zxgoi_oracle.formats.native.results import audit_to_json
from zxgoi_oracle.report.recording import Recorder
from zxgoi_oracle.support.files import require_targets, write_text

_OUTPUT_OPTIONS = ("html", "trace", "as_json", "all_steps")
_GUIDED = (
    f"sweep would take over {SMALL_RUN:,} steps, so the tokens move in an order that the engine "
    "found (--strategy guided); the steps are still the reference's"
)


@click.command("audit")
@click.argument("file")
@options.input_bits
@options.output_bits
@click.option("--state", metavar="TEXT", help="Start from a state, such as '(a v 0)(b ^ 1)'.")
@click.option("--wire", metavar="EDGE", help="Start on that wire.")
@click.option(
    "--strategy",
    type=click.Choice([*STRATEGIES, "guided"]),
    help="Which token moves next.  [default: sweep, or guided where sweep would blow up]",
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
@options.html
@click.option("--trace", type=click.Path(dir_okay=False), help="Save the run, for `zxgoi replay`.")
def command(
    file: str,
    state: str | None,
    strategy: str | None,
    seed: int,
    reader: Reader,
    all_steps: bool,
    as_json: bool,
    html: str | None,
    trace: str | None,
    **settings: Any,
) -> Status:
    """Run the reference machine and check every invariant at every step.

    Without --input, --output, --state or --wire it starts on the first wire and so finds the
    whole map.

    \b
    Examples:
      zxgoi audit cnot.json --input 10 --html audit.html
      zxgoi audit cnot.json --state '(a1 v 1)' --strategy random --seed 7
    """
    require_targets([html, trace], [file])
    (document,) = reader.documents(file)
    diagram = document.diagram
    guide = Guide(diagram, prefer_sweep=strategy is None)
    notes: list[str] = []
    transcript, recorder = Transcript(live=all_steps), Recorder()
    watchers = [watcher for watcher, on in ((transcript, not as_json), (recorder, html)) if on]
    if trace:
        from zxgoi_oracle.conformance.traces.recording import TraceRecorder

        tracer = TraceRecorder()
    with advising_floats([diagram], settings["floating"]), progress("audit") as update:

        def on_start(run: int, start: State) -> None:
            if strategy is None and guide.left_sweep and not notes:
                notes.append(_GUIDED)
                complain(f"note: {_GUIDED}")
            for watcher in watchers:
                watcher.start(run, start)

        def on_step(run: int, step: Step) -> None:
            if as_json or not all_steps:  # a bar would break up the steps as they are printed
                update(step.number, None, f"step {step.number:,}, {step.terms:,} terms")
            for watcher in watchers:
                watcher.step(run, step)
            if trace:
                tracer(run, step)

        report = audit(
            diagram,
            state=None if state is None else parse_state(state, booleans_of(diagram)),
            strategy=strategy_named(strategy, seed) if strategy in STRATEGIES else guide,
            on_start=on_start,
            on_step=on_step,
            **settings,
        )
    if trace:
        tracer.write(report, trace)
    if html:
        from zxgoi_oracle.report.pages import audit_page

        title = Path(source_name(file) or file).name
        page = audit_page(
            diagram,
            report,
            recorder,
            title=title,
            notes=(*document.notes, *notes),
            command=_as_typed(),
        )
        write_text(html, page)
    if as_json:
        used = strategy or ("guided" if notes else "sweep")
        print_json(audit_to_json(report) | {"strategy": used})
    else:
        transcript.finish(report)
        print_verdict(report)
    return Status.FAILS if report.violations else Status.UNDECIDED if report.limit else Status.HOLDS


def _as_typed() -> str:
    """The command line, less what says only where the output goes."""
    context = click.get_current_context()
    words = ["zxgoi", "audit"]
    for parameter in context.command.params:
        name = parameter.name or ""
        typed = context.get_parameter_source(name) is ParameterSource.COMMANDLINE
        if typed and name not in _OUTPUT_OPTIONS:
            flag = parameter.opts[:1] if isinstance(parameter, click.Option) else []
            for value in context.params[name] if parameter.multiple else [context.params[name]]:
                words += flag if value is True else [*flag, str(value)]
    return shlex.join(words)
