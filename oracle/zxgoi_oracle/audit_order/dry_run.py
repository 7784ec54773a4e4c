"""Counting the steps of a run of the reference, at a small part of that run's cost."""

from __future__ import annotations

import heapq
from collections.abc import Sequence

from zxgoi.errors import LimitReached
from zxgoi.machine import Machine
from zxgoi.numbers.amplitude import ONE, Amplitude
from zxgoi.rules.table import Branch
from zxgoi.run import MAX_STEPS
from zxgoi.tokens import Edge, State, Term, Token, accumulate

_STEP = 100  # a step costs as much as moving so many tokens, plus the tokens of its term
_NEVER = 1 << 62


class DryRun:
    """A run from one term that always fires the faced generator of least rank, in every term.

    All terms have their tokens in the same places. So a term is one integer, with a field for
    each token's bits, and the rules are applied only to the tokens at the generator.
    """

    def __init__(self, machine: Machine, start: Term, ranks: Sequence[int]) -> None:
        self.ranks = ranks
        self.ended = False
        self.fired = self.steps = self.cost = 0
        self._due: int | None = None
        self._machine = machine
        dimension = max(machine.diagram.dimensions.values(), default=2)
        self._width = (max(dimension, 2) ** machine.table.bits - 1).bit_length()
        self._values: list[tuple[int, ...]] = []  # the bits that each number in a field stands for
        self._places: dict[Edge, tuple[Token, int]] = {}  # a token there, and its field's shift
        self._spare: list[int] = []
        self._faced: list[tuple[int, int, Token]] = []
        self._terms = {self._packed(start): ONE}

    def advance(self) -> None:
        """Fire the generator whose steps were last counted, and count those of the next."""
        try:
            if self._due is not None:
                self._fire(self._due)
        except LimitReached:  # the real run would reach that limit too
            self.steps = self.cost = _NEVER
            return
        while self._faced and self._terms:
            _, self._due, token = heapq.heappop(self._faced)
            if token.edge in self._places:
                self.steps += len(self._terms)
                self.cost += len(self._terms) * (_STEP + len(self._places))
                return
        self.ended = True

    def _fire(self, index: int) -> None:
        legs, field = self._machine.diagram.generators[index].legs, (1 << self._width) - 1
        entering = [self._places.pop(edge) for edge in legs if edge in self._places]
        self._spare += (shift for _, shift in entering)
        mask = sum(field << shift for _, shift in entering)
        outcomes: dict[int, list[tuple[int, Amplitude]]] = {}
        terms: dict[int, Amplitude] = {}
        for row, coefficient in self._terms.items():
            if (seen := row & mask) not in outcomes:
                local = (t._replace(bits=self._values[row >> at & field]) for t, at in entering)
                outcomes[seen] = [(self._packed(t), c) for t, c in self._step(tuple(local)).items()]
            for made, factor in outcomes[seen]:
                accumulate(terms, row ^ seen | made, coefficient * factor)
            if len(terms) > MAX_STEPS:
                raise LimitReached("too many terms")
        self._terms = terms
        self.fired += 1

    def _step(self, term: Term) -> State:
        diffused = self._machine.diffuse(Branch(ONE, term), term[0], before_collisions=True)
        return State(map(self._machine.collide, diffused))

    def _packed(self, term: Term) -> int:
        row = 0
        for token in term:
            if token.edge not in self._places:
                shift = self._spare.pop() if self._spare else len(self._places) * self._width
                self._places[token.edge] = token, shift
                if (index := self._machine.ahead(token)) is not None:
                    heapq.heappush(self._faced, (self.ranks[index], index, token))
            if token.bits not in self._values:
                self._values.append(token.bits)
            row |= self._values.index(token.bits) << self._places[token.edge][1]
        return row
