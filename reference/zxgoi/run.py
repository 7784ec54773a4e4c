"""A run: steps in the order that a strategy chooses, until a normal form or a limit."""

from __future__ import annotations

import heapq
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import count
from typing import Any

from zxgoi.errors import InvalidInput, LimitReached, counted, require_type, unexpected
from zxgoi.machine import Machine, facing
from zxgoi.numbers.amplitude import Amplitude
from zxgoi.rules.table import Branch
from zxgoi.strategies import Strategy, sweep
from zxgoi.tokens import Edge, State, Term, Token, accumulate, term_text

MAX_STEPS = 1_000_000
MAX_TOKENS = 20_000_000


@dataclass(frozen=True)
class Step:
    """One step: `coefficient`·`term` leaves the state and `produced` is added to it."""

    number: int  # from 1
    term: Term
    coefficient: Amplitude
    token: Token
    generator: int  # its index in the machine's diagram
    rule: str
    collisions: tuple[Edge, ...]  # where tokens of this term met
    produced: State
    others: Mapping[Term, State]  # what collisions made of other terms; only a first step has any
    terms: int  # in the state, after the step
    tokens: int  # in all those terms


class Run(Iterator[Step]):
    """Iterate to take steps. Each is `Machine.step`, done in place on the term that moves.

    >>> from zxgoi import Diagram, h, parse_state
    >>> run = Run(Machine(Diagram(["a"], ["b"], [h("a", "b")])), parse_state("(a↓1)"))
    >>> [step.rule for step in run], run.state
    (['H-down'], 1/√2 (b↓0) - 1/√2 (b↓1))
    """

    def __init__(
        self,
        machine: Machine,
        start: State,
        strategy: Strategy = sweep,
        max_steps: int = MAX_STEPS,
    ) -> None:
        require_type(machine, Machine, "a run takes a Machine, such as Machine(diagram)")
        if not callable(strategy):
            raise unexpected(strategy, "a strategy is a function, such as `sweep`")
        machine.validate(start)
        self.machine = machine
        self.steps = 0
        self._strategy = strategy
        self._max_steps = max_steps
        self._terms: dict[Term, Amplitude] = {}
        self._tokens = 0
        self._queue: list[tuple[Any, int, Term, Token]] = []
        self._tickets: dict[Term, int] = {}
        self._counter = count()
        self._add(start)

    @property
    def state(self) -> State:
        return State((c, term) for term, c in self._terms.items())

    def __contains__(self, term: object) -> bool:
        return term in self._terms

    def finish(self) -> State:
        """Take all remaining steps, and return the normal form."""
        for _ in self:
            pass
        return self.state

    def __next__(self) -> Step:
        if not self._tickets:
            raise StopIteration
        self._require_room()
        return self._step(*self._choose())

    def move(self, term: Term, token: Token) -> Step:
        """Take the step of this token in this term, whatever the strategy would choose."""
        if term not in self._terms or token not in self.machine.movable(term):
            raise InvalidInput(f"the state has no term {term_text(term)} in which {token} can move")
        self._require_room()
        return self._step(term, token)

    def _require_room(self) -> None:
        if self.steps >= self._max_steps or self._tokens > MAX_TOKENS:
            raise LimitReached(
                f"no normal form after {counted(self.steps, 'step')}; the state has "
                f"{counted(len(self._terms), 'term')} and {counted(self._tokens, 'token')}"
            )

    def _step(self, term: Term, token: Token) -> Step:
        machine, coefficient = self.machine, self._remove(term)
        diffused = machine.diffuse(Branch(coefficient, term), token, before_collisions=True)
        produced = State(map(machine.collide, diffused))
        # A step leaves no collision undone, so only the first can find one in another term.
        colliding = [t for t in self._terms if facing(t)[0]] if self.steps == 0 else []
        others = {t: State([machine.collide(Branch(self._remove(t), t))]) for t in colliding}
        for state in (produced, *others.values()):
            self._add(state)
        self.steps += 1
        generator = machine.ahead(token)
        assert generator is not None
        return Step(
            number=self.steps,
            term=term,
            coefficient=coefficient,
            token=token,
            generator=generator,
            rule=machine.rule_name(token),
            collisions=tuple(t.edge for b in diffused[:1] for t, _ in facing(b.tokens)[0]),
            produced=produced,
            others=others,
            terms=len(self._terms),
            tokens=self._tokens,
        )

    def _choose(self) -> tuple[Term, Token]:
        while True:
            _, ticket, term, token = heapq.heappop(self._queue)
            if self._tickets.get(term) == ticket:  # else the term has cancelled since
                return term, token

    def _add(self, state: State) -> None:
        for term, coefficient in state.items():
            before = len(self._terms)
            accumulate(self._terms, term, coefficient)
            change = len(self._terms) - before
            self._tokens += change * len(term)
            if change < 0:
                self._tickets.pop(term, None)
            elif change > 0 and self.machine.movable(term):
                priority, token = self._strategy(self.machine, term)
                self._tickets[term] = ticket = next(self._counter)
                heapq.heappush(self._queue, (priority, ticket, term, token))

    def _remove(self, term: Term) -> Amplitude:
        self._tickets.pop(term, None)
        self._tokens -= len(term)
        return self._terms.pop(term)
