"""`zxgoi audit`"""

from __future__ import annotations

import shlex
import time
from contextlib import ExitStack
from pathlib import Path
from typing import Any, Protocol

import click

from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput, LimitReached
from zxgoi.machine import Machine
from zxgoi.notation import parse_state
from zxgoi.run import Step
from zxgoi.strategies import STRATEGIES, strategy_named
from zxgoi.tokens import State
from zxgoi_checks.auditor import audit
from zxgoi_checks.invariants import MAX_PATHS
from zxgoi_checks.moves import Move, parse_moves
from zxgoi_oracle.audit_order.strategy import SMALL_RUN, Guide
from zxgoi_oracle.cli import options
from zxgoi_oracle.cli.audit_dialogue import ask_for_moves
from zxgoi_oracle.cli.audit_text import Transcript, print_verdict
from zxgoi_oracle.cli.command_line import as_typed
from zxgoi_oracle.cli.computing import advising_floats
from zxgoi_oracle.cli.help import GroupedCommand
from zxgoi_oracle.cli.output import Status, complain, print_json, progress
from zxgoi_oracle.cli.reading import Reader, reading
from zxgoi_oracle.engine.limits import Limits, OutOfTime
from zxgoi_oracle.formats.loading import source_name
from zxgoi_oracle.formats.native.diagrams import booleans_of
from zxgoi_oracle.formats.native.results import audit_to_json
from zxgoi_oracle.report.recording import Recorder
from zxgoi_oracle.support.files import require_targets, write_text

# These options change no step, so a page leaves them out of the command that it shows.
_NOT_REPEATED = ("html", "trace", "tikz", "as_json", "all_steps", "seconds", "memory")
_LAST_SECONDS = 0.5
_GUIDED = (
    f"sweep would take over {SMALL_RUN:,} steps, so the tokens move in an order that the engine "
    "found (--strategy guided); the steps are still the reference's"
)


class _Watcher(Protocol):
    def start(self, run: int, state: State) -> None: ...

    def step(self, run: int, step: Step) -> None: ...


@click.command(
    "audit",
    cls=GroupedCommand,
    sections={
        "Common options": "--input --moves --strategy --html --tikz",
        "Other starts": "--output --state --wire",
        "The machine": "--mixed --float --seed",
        "Output": "--steps --json --trace",
        "Limits": "--seconds --memory --max-steps --max-paths",
    },
)
@click.argument("file")
@options.input_bits
@options.output_bits
@click.option("--state", metavar="TEXT", help="Start from a token state, such as '(a v 0)(b ^ 1)'.")
@click.option("--wire", metavar="EDGE", help="Start on this edge, and find the whole map.")
@click.option(
    "--moves",
    metavar="EDGES",
    default="",
    help="Move the tokens on these edges first, in this order: a2,a1. The strategy does the rest.",
)
@click.option(
    "--strategy",
    type=click.Choice([*STRATEGIES, "guided", "ask"]),
    help="Which token moves next. With ask, you choose. "
    "[default: sweep, or guided if sweep would take far more steps]",
)
@options.seed
@options.mixed
@options.floating
@reading
@click.option("--max-steps", type=click.IntRange(0), metavar="N", help="Stop after N steps.")
@click.option(
    "--max-paths",
    type=click.IntRange(0),
    default=MAX_PATHS,
    show_default=True,
    metavar="N",
    help="Also check the invariants on each path and cycle, if there are at most N paths.",
)
@click.option("--steps", "all_steps", is_flag=True, help="Show every step, even of a long run.")
@options.as_json
@options.html
@click.option("--trace", type=click.Path(dir_okay=False), help="Save the run, for `zxgoi replay`.")
@click.option(
    "--tikz",
    type=click.Path(file_okay=False),
    metavar="FOLDER",
    help="Write a TikZ figure of each step, and the run in LaTeX.",
)
@options.seconds
@options.memory
def command(
    file: str,
    state: str | None,
    moves: str,
    strategy: str | None,
    seed: int,
    reader: Reader,
    all_steps: bool,
    as_json: bool,
    html: str | None,
    trace: str | None,
    tikz: str | None,
    seconds: float | None,
    memory: int,
    **settings: Any,
) -> Status:
    """Run the token machine, and check the paper's invariants at every step.

    Without --input, --output, --state or --wire it starts on the first wire and so finds the
    whole map.

    \b
    Examples:
      zxgoi audit cnot.json --input 10 --html audit.html
      zxgoi audit cnot.json --input 10 --moves a1,a2,e3,e1,e4 --tikz figures
      zxgoi audit cnot.json --state '(a1 v 1)' --strategy random --seed 7
    """
    require_targets([html, trace], [file])
    if strategy == "ask" and file == "-":
        raise InvalidInput("--strategy ask reads your moves from standard input, so name a file")
    given = parse_moves(moves)
    transcript, recorder = Transcript(live=all_steps), Recorder()
    watchers: list[_Watcher] = [w for w, on in ((transcript, not as_json), (recorder, html)) if on]
    if trace:
        from zxgoi_oracle.conformance.traces.recording import TraceRecorder

        tracer = TraceRecorder()
    if tikz is not None:
        from zxgoi_oracle.report.latex.folder import FigureRecorder, require_folder

        require_folder(tikz, [file, html, trace])
        watchers.append(figures := FigureRecorder())
    notes: list[str] = []
    with ExitStack() as stack:
        stack.enter_context((limits := Limits.of(memory, seconds)).enforced())
        (document,) = reader.documents(file)
        diagram = document.diagram
        settings["state"] = None if state is None else parse_state(state, booleans_of(diagram))
        if strategy == "ask":
            stack.close()  # the user's time does not count
            moves = _asked(diagram, given, settings)
            stack.enter_context((limits := Limits.of(memory, seconds)).enforced())
        by_default = strategy in (None, "ask")
        guide = Guide(diagram, prefer_sweep=by_default)
        stack.enter_context(advising_floats([diagram], settings["floating"]))
        update = stack.enter_context(progress("audit"))

        def on_start(run: int, start: State) -> None:
            if by_default and guide.left_sweep and not notes:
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
            _stop_in_time(limits)

        report = audit(
            diagram,
            moves=moves,
            strategy=strategy_named(strategy, seed) if strategy in STRATEGIES else guide,
            on_start=on_start,
            on_step=on_step,
            **settings,
        )
    if trace:
        tracer.write(report, trace)
    if tikz is not None:
        for note in figures.write(diagram, report, tikz):
            complain(f"note: {note}")
    if html:
        from zxgoi_oracle.report.pages import audit_page

        title = Path(source_name(file) or file).name
        page = audit_page(
            diagram,
            report,
            recorder,
            title=title,
            notes=(*document.notes, *notes),
            command=as_typed(
                _NOT_REPEATED, {"moves": moves, "strategy": None} if strategy == "ask" else {}
            ),
        )
        write_text(html, page)
    if as_json:
        used = strategy or ("guided" if notes else "sweep")
        print_json(audit_to_json(report) | {"strategy": used} | ({"moves": moves} if moves else {}))
    else:
        transcript.finish(report)
        print_verdict(report, input=settings["input"], output=settings["output"])
    return Status.FAILS if report.violations else Status.UNDECIDED if report.limit else Status.HOLDS


def _asked(diagram: Diagram, given: list[Move], settings: dict[str, Any]) -> str:
    """The moves that the user chooses, as `--moves` takes them."""
    # An audit of no step finds the starts, and the diagram as the machine has it.
    no_step: dict[str, Any] = settings | {"max_steps": 0, "max_paths": 0}
    unmoved = audit(diagram, **no_step)
    machine = Machine(unmoved.diagram, mixed=unmoved.mixed, floating=settings["floating"])
    moves = ",".join(map(str, ask_for_moves(machine, unmoved.starts, given)))
    if moves:
        complain(f"note: to play this run again, use --moves {shlex.quote(moves)}")
    return moves


def _stop_in_time(limits: Limits) -> None:
    """End the run between two steps just before the deadline, so that its steps are reported."""
    if time.monotonic() + min(limits.seconds / 10, _LAST_SECONDS) > limits.deadline:
        raise LimitReached(str(OutOfTime(limits.seconds)))
