"""`audit --strategy ask`: the user chooses each move, and may take moves back."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from itertools import islice

from zxgoi.errors import InvalidInput
from zxgoi.machine import Machine
from zxgoi.run import Run
from zxgoi.tokens import State
from zxgoi_checks.moves import Move, by_run, parse_moves, play
from zxgoi_oracle.cli.audit_text import brief
from zxgoi_oracle.support.text import printable

_MAX_OFFERED = 40
_USAGE = (
    "Type the number of a move, or an edge to move its token in every term.\n"
    "`undo` takes a move back, and `finish` leaves the rest of the run to the default strategy."
)


def ask_for_moves(machine: Machine, starts: Sequence[State], given: Sequence[Move]) -> list[Move]:
    """The `given` moves and those that the user adds, less those that the user takes back.

    The dialogue is on standard error, so that standard output has only the audit.
    """
    _say(_USAGE)
    chosen: list[Move] = []
    shares = by_run(given, machine.diagram, starts)
    for run, (start, share) in enumerate(zip(starts, shares, strict=True), 1):
        if len(starts) > 1:
            _say(f"\nRun {run} of {len(starts)}")
        dialogue = _Dialogue(machine, start)
        for number, move in share:
            dialogue.make(move, f"move {number}")
        dialogue.hold()
        chosen += dialogue.moves
    return chosen


class _Dialogue:
    """One run. `states[k]` is the state after the first k `moves`."""

    def __init__(self, machine: Machine, start: State) -> None:
        self.machine = machine
        self.states = [start]
        self.moves: list[Move] = []

    def make(self, move: Move, name: str = "the move") -> None:
        run = Run(self.machine, self.states[-1])
        for _ in play(run, move, name):
            pass
        self.states.append(run.state)
        self.moves.append(move)

    def hold(self) -> None:
        while True:
            offered = self._offer()
            print("move> ", end="", file=sys.stderr, flush=True)
            line = sys.stdin.readline()
            answer = line.strip()
            if not line or not sys.stdin.isatty():  # no terminal has echoed the line
                _say(printable(answer))
            if not line or answer == "finish" or not (answer or offered):
                return
            try:
                self._obey(answer, offered)
            except InvalidInput as error:
                _say(printable(str(error)))

    def _obey(self, answer: str, offered: dict[str, Move]) -> None:
        if answer == "undo":
            if not self.moves:
                raise InvalidInput("there is no move to take back")
            self.moves.pop()
            self.states.pop()
        elif answer in ("", "?", "help"):
            _say(_USAGE)
        elif answer in offered:
            self.make(offered[answer])
        elif answer.isdecimal() and answer not in self.machine.diagram.top:
            raise InvalidInput(f"no move has the number {answer}")
        else:
            for move in parse_moves(answer):
                self.make(move)

    def _offer(self) -> dict[str, Move]:
        """Show the state and its moves, and return the moves by their numbers."""
        state = self.states[-1]
        _say(f"\nState  {brief(state)}")
        possible = (
            (place, term, token)
            for place, term in enumerate(sorted(state), 1)
            for token in dict.fromkeys(self.machine.movable(term))
        )
        offered = {}
        for number, (place, term, token) in enumerate(islice(possible, _MAX_OFFERED), 1):
            offered[str(number)] = Move(token.edge, token, place if len(state) > 1 else None)
            within = brief(State([(state[term], term)]))
            _say(f"{number:>5}  {self.machine.rule_name(token):<9} {token!r} in {within}")
        if next(possible, None):
            _say("       There are more moves: name one by its edge or its token.")
        if not offered:
            _say("No token can move. Press Enter to check the run, or type `undo`.")
        return offered


def _say(text: str) -> None:
    print(text, file=sys.stderr)
