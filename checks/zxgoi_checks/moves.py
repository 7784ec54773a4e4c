"""Moves that the user chooses, as `audit --moves` writes them.

A move is an edge, `e3`, or a token, `(e3↓1)`. It is made in every term that has such a token, as
the paper rewrites several terms at once. With `@2` after it, it is made only in the second term
of the state, as the state is printed.
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput, counted
from zxgoi.machine import Machine
from zxgoi.notation import parse_state
from zxgoi.numbers.printing import QUOTED
from zxgoi.run import Run, Step
from zxgoi.surgery import components
from zxgoi.tokens import Edge, State, Term, Token

MAX_LISTED = 24

_MOVE = re.compile(
    rf'\s*(?:(?P<token>\((?:{QUOTED}|[^()"])*\))|(?P<quoted>{QUOTED})|(?P<edge>[^,@"()]+?))'
    r"\s*(?:@\s*(?P<term>[1-9][0-9]{0,8})\s*)?(?:,|\Z)"
)


class Move(NamedTuple):
    edge: Edge
    token: Token | None = None
    term: int | None = None  # counted from 1

    def __str__(self) -> str:
        plain = re.fullmatch(r'[^\s,@"()]+', self.edge) and self.edge.isprintable()
        edge = self.edge if plain else json.dumps(self.edge)
        return f"{self.token or edge}{f'@{self.term}' if self.term else ''}"

    def choices(self, machine: Machine, state: State) -> list[tuple[Term, Token]]:
        """The steps that the move stands for: each is a term, and the token that moves in it."""
        terms = sorted(state)
        found = []
        for term in terms[self.term - 1 : self.term] if self.term else terms:
            here = (token for token in machine.movable(term) if token.edge == self.edge)
            found += [(term, token) for token in here if self.token in (None, token)][:1]
        return found


def parse_moves(text: str) -> list[Move]:
    """Read moves with commas between them.

    >>> [str(move) for move in parse_moves('a2, (e3 v 1)@2, "x,y"')]
    ['a2', '(e3↓1)@2', '"x,y"']
    """
    moves, at = [], 0
    while text[at:].strip():
        if not (found := _MOVE.match(text, at)):
            raise InvalidInput(
                f"cannot read the move {text[at:][:40]!r}: a move is an edge or a token, as in "
                'a2,(e3 v 1); a name with a comma, a bracket or @ goes in "double quotes"'
            )
        moves.append(_move(found))
        at = found.end()
    return moves


def _move(found: re.Match[str]) -> Move:
    term = int(found["term"]) if found["term"] else None
    if found["edge"]:
        return Move(found["edge"], None, term)
    try:
        if found["quoted"]:
            return Move(json.loads(found["quoted"]), None, term)
        ((token,),) = parse_state(found["token"])
    except ValueError:
        raise InvalidInput(f"the move {found[0].strip(', ')} is no edge and no token") from None
    return Move(token.edge, token, term)


def refusal(move: Move, machine: Machine, state: State) -> str:
    """Why a move cannot be made, and the moves that can."""
    if move.edge not in machine.diagram.top:
        cause = "the diagram has no such edge"
    elif move.term and move.term > len(state):
        cause = f"the state has {counted(len(state), 'term')}"
    else:
        cause = "no such token is about to enter a generator"
    tokens = sorted({token for _, token in machine.moves(state)})
    if not tokens:
        return f"{cause}. The run has ended, so no move is possible"
    edges = dict.fromkeys(Move(token.edge) for token in tokens)
    return f"{cause}. Possible moves: {_some(list(edges))}, that is the tokens {_some(tokens)}"


def _some(items: Sequence[object]) -> str:
    more = [f"and {len(items) - MAX_LISTED:,} more"] if items[MAX_LISTED:] else []
    return ", ".join([*map(str, items[:MAX_LISTED]), *more])


def by_run(
    moves: Sequence[Move], diagram: Diagram, starts: Sequence[State]
) -> list[list[tuple[int, Move]]]:
    """The numbered moves of each run. A run gets those in the components where it starts."""
    run_of: dict[Edge, int] = {}
    if moves and len(starts) > 1:
        first = {t.edge: run for run, start in enumerate(starts) for term in start for t in term}
        for part in components(diagram):
            run = next((first[edge] for edge in part.edges if edge in first), 0)
            run_of.update(dict.fromkeys(part.edges, run))
    if moves and not starts:
        raise InvalidInput("the diagram is empty, so no move is possible")
    shares: list[list[tuple[int, Move]]] = [[] for _ in starts]
    run = 0
    for number, move in enumerate(moves, 1):
        run = run_of.get(move.edge, run)
        shares[run].append((number, move))
    return shares


def play(run: Run, move: Move, name: str = "the move") -> Iterator[Step]:
    """Take the steps of one move, or refuse it under that `name`."""
    state = run.state
    if not (choices := move.choices(run.machine, state)):
        raise InvalidInput(f"{name}, {move}, is not possible: {refusal(move, run.machine, state)}")
    for term, token in choices:
        if term in run:  # an earlier step of this move may have cancelled the term
            yield run.move(term, token)


def moves_first(run: Run, moves: Iterable[tuple[int, Move]]) -> Iterator[Step]:
    """The steps of the numbered moves, and then those of the run's strategy."""
    for number, move in moves:
        yield from play(run, move, f"move {number}")
    yield from run
