"""The page of `zxgoi prove --html`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from typing import Any, NamedTuple

from zxgoi.machine import Machine
from zxgoi.notation import parse_state
from zxgoi.run import Run
from zxgoi.tokens import State
from zxgoi_checks.invariants import Monitor, Violation
from zxgoi_oracle.formats.native.diagrams import diagram_from_json
from zxgoi_oracle.report.recording import Recorder
from zxgoi_oracle.report.rendering import render
from zxgoi_oracle.report.viewer import Viewer, viewer


class Replay(NamedTuple):
    viewer: Viewer
    violations: list[Violation]
    end: State


def claims_page(document: Mapping[str, Any]) -> str:
    """One self-contained page on what `zxgoi prove --json` prints."""
    claims = document["claims"]
    replays = {
        claim["id"]: [_replay(example, moves) for moves in example["runs"] or [[]]]
        for claim in claims
        if (example := claim["counterexample"])
    }
    return render(
        "claims.html",
        document=document,
        command=None,
        counts=Counter(claim["verdict"] for claim in claims),
        titles={claim["id"]: claim["title"] for claim in claims},
        replays=replays,
    )


def _replay(example: Mapping[str, Any], moves: list[Mapping[str, str]]) -> Replay:
    """The machine makes the moves again, so the page shows what it does and not what is claimed."""
    source, state = diagram_from_json(example["diagram"]), parse_state(example["start"])
    machine = Machine(source, mixed=example["mixed"])
    recorder, monitor = Recorder(), Monitor(machine.diagram)
    recorder.start(0, state)
    monitor.start(state)
    for number, move in enumerate(moves, 1):
        (term,), ((token,),) = parse_state(move["term"]), parse_state(move["token"])
        after = machine.step(state, term, token)  # this refuses a move that cannot be made
        step = Run(machine, state).move(term, token)
        recorder.step(0, step)
        monitor.step(step, after, number)
        state = after
    violations = sorted(monitor.violations.values(), key=lambda violation: violation.step)
    shown = viewer(source, machine.diagram, recorder, violations, mixed=machine.table.bits == 2)
    return Replay(shown, violations, state)
