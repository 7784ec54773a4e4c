"""What a page keeps of a run. However long the run is, that is a bounded number of frames."""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

from zxgoi.numbers.amplitude import Amplitude
from zxgoi.run import Step
from zxgoi.tokens import State, Term

FIRST, MIDDLE, LAST = 401, 400, 200  # frames; a run of 1,000 steps fits
MAX_TERMS = 256  # in a frame
MAX_POINTS = 1_024  # in the plot


class Entry(NamedTuple):
    """A term of a state. `visited` is a bit mask of the generators that fired in its history."""

    term: Term
    coefficient: Amplitude
    visited: int


@dataclass(frozen=True)
class Move:
    """A step, without the states that it holds, which may be large."""

    step: Step
    visited: int
    made: tuple[tuple[Term, Amplitude, str], ...]  # the last; each is new, merges or cancels
    made_count: int
    others: int


@dataclass(frozen=True)
class Frame:
    """The state after `number` steps. Each start and each step takes one `tick`."""

    tick: int
    run: int
    number: int
    move: Move | None
    entries: tuple[Entry, ...]  # the newest first
    terms: int
    tokens: int


class Recorder:
    """Give `start` and `step` to `audit`, as `on_start` and `on_step`.

    It keeps the first frames, the last ones, and evenly spaced ones in between.
    """

    def __init__(self) -> None:
        self.ticks = 0
        self.steps = 0
        self.peaks: list[tuple[int, int]] = []  # the most terms and tokens in each `span` ticks
        self.span = 1
        self._state: dict[Term, Entry] = {}
        self._first: list[Frame] = []
        self._middle: list[Frame] = []
        self._last: deque[Frame] = deque()
        self._stride = 1

    @property
    def frames(self) -> list[Frame]:
        return [*self._first, *self._middle, *self._last]

    def start(self, run: int, state: State) -> None:
        self._state = {term: Entry(term, c, 0) for term, c in state.items()}
        self._keep(run, None, sum(map(len, state)))

    def step(self, run: int, step: Step) -> None:
        gone = {term: self._state.pop(term).visited for term in (step.term, *step.others)}
        visited = gone[step.term] | 1 << step.generator
        made = [(t, c, self._add(t, c, visited)) for t, c in step.produced.items()]
        for before, after in step.others.items():
            for term, coefficient in after.items():
                self._add(term, coefficient, gone[before])
        self.steps += 1
        bare = replace(step, produced=State(), others={})
        move = Move(bare, visited, tuple(made[-MAX_TERMS:]), len(made), len(step.others))
        self._keep(run, move, step.tokens)

    def _add(self, term: Term, coefficient: Amplitude, visited: int) -> str:
        old = self._state.pop(term, None)
        if old:
            coefficient, visited = coefficient + old.coefficient, visited | old.visited
        if not coefficient:
            return "cancels"
        self._state[term] = Entry(term, coefficient, visited)
        return "merges" if old else "new"

    def _keep(self, run: int, move: Move | None, tokens: int) -> None:
        entries = tuple(islice(reversed(self._state.values()), MAX_TERMS))
        frame = Frame(self.ticks, run, self.steps, move, entries, len(self._state), tokens)
        (self._first if len(self._first) < FIRST else self._last).append(frame)
        if len(self._last) > LAST and (old := self._last.popleft()).tick % self._stride == 0:
            self._middle.append(old)
            if len(self._middle) > MIDDLE:
                self._stride *= 2
                self._middle = [kept for kept in self._middle if kept.tick % self._stride == 0]
        self._plot(frame.terms, tokens)
        self.ticks += 1

    def _plot(self, terms: int, tokens: int) -> None:
        if self.ticks == self.span * MAX_POINTS:
            self.peaks = list(map(_higher, self.peaks[::2], self.peaks[1::2]))
            self.span *= 2
        if self.ticks % self.span == 0:
            self.peaks.append((0, 0))
        self.peaks[-1] = _higher(self.peaks[-1], (terms, tokens))


def _higher(a: tuple[int, int], b: tuple[int, int]) -> tuple[int, int]:
    return max(a[0], b[0]), max(a[1], b[1])
