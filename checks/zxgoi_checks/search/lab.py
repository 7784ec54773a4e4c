"""One machine on one diagram, with every step remembered, and ways to walk all orders of steps."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple

from zxgoi.diagram import Diagram
from zxgoi.machine import Machine
from zxgoi.tokens import State, Term, Token
from zxgoi_checks.polarities import PathIndex, crowded_edge, cycles, is_collision_free, paths

# Called as `Machine` is.
MachineFactory = Callable[..., Machine]

MAX_STATES = 150
MAX_TERMS = 5_000
MAX_DEPTH = 60
MAX_CHOOSING = 12
MAX_LENGTH = 24  # tokens in a term


class Undecided(Exception):
    """A walk was cut short before it settled the question."""


class Move(NamedTuple):
    """A step, with the state that it gives. It is `forced` if its collisions offer no choice."""

    term: Term
    token: Token
    state: State
    forced: bool = True


Moves = tuple[Move, ...]


class Conditions(NamedTuple):
    """Which conditions a term meets, by the literal definitions."""

    well_formed: bool
    strictly_well_formed: bool  # on the strict paths, which are fewer
    balanced: bool
    collision_free: bool

    @property
    def admissible(self) -> bool:
        return self.well_formed and self.balanced and self.collision_free


def position(term: Term) -> Term:
    return tuple([Token(edge, direction, ()) for edge, direction, _ in term])


class Lab:
    def __init__(self, diagram: Diagram, mixed: bool, factory: MachineFactory = Machine) -> None:
        self.diagram, self.mixed, self.factory = diagram, mixed, factory
        self.machine = factory(diagram, mixed=mixed)
        self._loops = {e for g in diagram.generators for e in g.inputs if e in g.outputs}
        self._conditions: dict[Term, Conditions] = {}
        self._moves: dict[State, Moves] = {}
        self._term_moves: dict[Term, Moves] = {}
        self._normal_forms: dict[Term, State | None] = {}

    @cached_property
    def paths(self) -> PathIndex:
        return PathIndex(paths(self.diagram))

    @cached_property
    def strict_paths(self) -> PathIndex:
        return PathIndex(paths(self.diagram, strict=True))

    @cached_property
    def cycles(self) -> PathIndex:
        return PathIndex(cycles(self.diagram))

    def conditions(self, term: Term) -> Conditions:
        where = position(term)
        if where not in self._conditions:
            well_formed = self.paths.beyond(1, where) is None
            self._conditions[where] = Conditions(
                well_formed,
                well_formed or self.strict_paths.beyond(1, where) is None,
                self.cycles.beyond(0, where) is None,
                is_collision_free(where),
            )
        return self._conditions[where]

    def moves(self, state: State) -> Moves:
        """Every step from a state, with every result of its collisions."""
        if state not in self._moves:
            self._moves[state] = tuple(self._steps(state))
        return self._moves[state]

    def term_moves(self, term: Term) -> Moves:
        if term not in self._term_moves:
            self._term_moves[term] = tuple(self._steps(State.of(*term)))
        return self._term_moves[term]

    def states(self, start: State, *, forced: bool = False) -> Iterator[tuple[State, Moves]]:
        """Every state that the start can reach, nearest first, each with a run to it."""
        runs: dict[State, Moves] = {start: ()}
        pending = deque([start])
        yield start, ()
        while pending:
            state = pending.popleft()
            for move in self.moves(state):
                if move.state not in runs and (move.forced or not forced):
                    if len(runs) >= MAX_STATES:
                        raise Undecided
                    runs[move.state] = run = (*runs[state], move)
                    pending.append(move.state)
                    yield move.state, run

    def terms(self, start: Term) -> Iterator[Term]:
        """Every term that descends from the start, nearest first, were nothing to cancel."""
        seen, pending = {start}, [start]
        yield start
        for term in pending:
            for move in self.term_moves(term):
                for child in move.state:
                    if child not in seen:
                        if len(seen) >= MAX_TERMS or len(child) > MAX_LENGTH:
                            raise Undecided
                        seen.add(child)
                        pending.append(child)
                        yield child

    def normal_form(self, start: State) -> State | None:
        """The state in which all orders of steps end, or None if that could not be shown.

        It is shown term by term: each step from each descendant keeps the sum of the normal
        forms. Then so does each step from any sum of them, whatever merges on the way.
        """
        return self._agreed(start, self.moves(start), 0)

    def runs(self, start: State) -> tuple[Moves, ...]:
        """Runs that between them pass every state that the start can reach without a choice."""
        found = [run for _, run in self.states(start, forced=True)]
        extended = {run[:-1] for run in found if run}
        return tuple(self.finish(start, run) for run in found if run not in extended)

    def finish(self, start: State, run: Moves = ()) -> Moves:
        """Extend a run, by the first move each time, until it ends or repeats a state."""
        states = [start, *(move.state for move in run)]
        while (moves := self.moves(states[-1])) and states[-1] not in states[:-1]:
            if len(run) >= MAX_DEPTH:
                raise Undecided
            run = (*run, moves[0])
            states.append(moves[0].state)
        return run

    def _agreed(self, state: State, moves: Moves, depth: int) -> State | None:
        ends = [self._linear(move.state, depth + 1) for move in moves] or [state]
        return ends[0] if all(end == ends[0] for end in ends[1:]) else None

    def _linear(self, state: State, depth: int) -> State | None:
        summands = []
        for term, coefficient in state.items():
            if term not in self._normal_forms and depth <= MAX_DEPTH:
                self._normal_forms[term] = None  # what a run that comes back to it will find
                found = self._agreed(State.of(*term), self.term_moves(term), depth)
                self._normal_forms[term] = found
            end = self._normal_forms.get(term)
            if end is None:
                return None
            summands += [(coefficient * c, tokens) for tokens, c in end.items()]
        return State(summands)

    def _steps(self, state: State) -> Iterator[Move]:
        crowded = any(map(self._may_offer_choice, state))
        for term, token in self.machine.moves(state):
            result = self.machine.step(state, term, token)
            others = self._outcomes(state, term, token) - {result} if crowded else ()
            yield Move(term, token, result, not others)
            yield from (Move(term, token, other, False) for other in sorted(others, key=repr))

    def _outcomes(self, state: State, term: Term, token: Token) -> set[State]:
        """Each term chooses on its own, so the number of outcomes is a product over the terms."""
        diffused = self.machine.bare_diffusion(state, term, token)
        choosing = sum(bool(crowded_edge(t)) and not is_collision_free(t) for t in diffused)
        if choosing > MAX_CHOOSING:
            raise Undecided
        return self.machine.outcomes(state, term, token) if choosing else set()

    def _may_offer_choice(self, term: Term) -> bool:
        """A choice needs three tokens on an edge. A diffusion adds one, or two on a loop."""
        edges = {token.edge for token in term}
        return len(edges) < len(term) or not edges.isdisjoint(self._loops)
