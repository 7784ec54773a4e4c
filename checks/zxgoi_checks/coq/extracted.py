"""The step and the run that Coq extracted, behind the interface of `Machine`.

The program knows numbers only by name and asks for each sum and product, so it is exact.
"""

from __future__ import annotations

import subprocess
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from math import prod
from pathlib import Path
from typing import Any

from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput, LimitReached
from zxgoi.generators import Kind
from zxgoi.machine import Machine
from zxgoi.numbers.amplitude import ONE, ZERO, Amplitude
from zxgoi.tokens import Direction, State, Term, Token
from zxgoi_checks.coq.development import Rejected

MAX_WORK = 10**8  # words that the program may allocate for one question
# The rule of a box lists every entry, where the reference skips zeros.
MAX_ENTRIES = 1 << 12
MAX_TOKENS = 1000  # in a term; its collisions take cubic time, which MAX_WORK cannot interrupt
TOO_LARGE = "the question is too large for a program on plain lists"
_KINDS = (Kind.Z, Kind.H, Kind.CUP, Kind.CAP, Kind.GROUND, Kind.BOX)

ExtractedFactory = Callable[..., "Extracted"]


@contextmanager
def extracted(driver: Path) -> Iterator[ExtractedFactory]:
    """What to call, as `Machine` is called, while the program runs."""
    pipe = subprocess.PIPE
    with subprocess.Popen([driver], stdin=pipe, stdout=pipe, text=True) as process:
        try:
            yield partial(Extracted, _Program(process))
        finally:
            process.kill()


class _Program:
    def __init__(self, process: subprocess.Popen[str]) -> None:
        self.process = process
        self.loaded: Extracted | None = None

    def exchange(self, words: Iterable[int]) -> tuple[str, list[int]]:
        assert self.process.stdin
        assert self.process.stdout
        print(" ".join(map(str, words)), file=self.process.stdin, flush=True)
        if not (line := self.process.stdout.readline()):
            raise Rejected("the extracted program has stopped")
        what, *numbers = line.split()
        return what, list(map(int, numbers))


class Extracted(Machine):
    """It shares the diagram, with its red spiders written out, and the numbers with `Machine`."""

    def __init__(self, program: _Program, diagram: Diagram, **options: Any) -> None:
        super().__init__(diagram, **options)
        self._program = program
        self._edges = {edge: k for k, edge in enumerate(self.diagram.edges)}
        self._numbers = [ZERO, ONE]
        self._names = {ZERO: 0, ONE: 1}
        for g in self.diagram.generators:
            if g.tensor and prod(g.tensor.shape) ** self.table.bits > MAX_ENTRIES:
                raise LimitReached(TOO_LARGE)

    def step(self, state: State, term: Term, token: Token) -> State:
        return self._ask(state, [1, *self._term(term), *self._token(token)])

    def normal_form(self, state: State) -> State:
        return self._ask(state, [0])

    def _ask(self, state: State, move: list[int]) -> State:
        if any(len(term) > MAX_TOKENS for term in state):
            raise LimitReached(TOO_LARGE)
        words = [] if self._program.loaded is self else [0, *self._diagram()]
        self._program.loaded = self
        words += [1, MAX_WORK, len(state)]
        for term, coefficient in state.items():
            words += [self._name(coefficient), *self._term(term)]
        what, numbers = self._program.exchange([*words, *move])
        while what not in ("state", "none", "large"):
            what, numbers = self._program.exchange([self._name(self._compute(what, numbers))])
        if what == "large":
            raise LimitReached(TOO_LARGE)
        if what == "none":
            raise InvalidInput("the state has no such move")
        return self._state(iter(numbers))

    def _diagram(self) -> list[int]:
        diagram, name = self.diagram, self._name
        inverse_sqrt2 = Amplitude.sqrt2(-1)
        words = [self.table.bits - 1, name(inverse_sqrt2), len(diagram.generators)]
        for g in diagram.generators:
            words += [_KINDS.index(g.kind), name(Amplitude.exp_i_pi(g.phase))]
            for side in (g.inputs, g.outputs):
                words += [len(side), *(self._edges[edge] for edge in side)]
        words.append(len(diagram.edges))
        for edge in diagram.edges:
            ends = (diagram.top[edge], diagram.bottom[edge])
            words += [diagram.dimension(edge), *(-1 if end is None else end for end in ends)]
        return words

    def _compute(self, what: str, arguments: list[int]) -> Amplitude:
        if what == "entry":
            tensor = self.diagram.generators[arguments[0]].tensor
            assert tensor is not None
            return tensor[tuple(arguments[1:])]
        first, last = self._numbers[arguments[0]], self._numbers[arguments[-1]]
        if len(arguments) == 1:
            return -first if what == "minus" else first.conjugate()
        return first + last if what == "plus" else first * last

    def _name(self, number: Amplitude) -> int:
        if not number:
            return 0
        if number not in self._names:
            self._names[number] = len(self._numbers)
            self._numbers.append(number)
        return self._names[number]

    def _token(self, token: Token) -> list[int]:
        return [self._edges[token.edge], token.direction.value, len(token.bits), *token.bits]

    def _term(self, term: Term) -> list[int]:
        return [len(term), *(word for token in term for word in self._token(token))]

    def _state(self, words: Iterator[int]) -> State:
        def token() -> Token:
            edge, direction = self.diagram.edges[next(words)], Direction(next(words))
            return Token(edge, direction, tuple(next(words) for _ in range(next(words))))

        return State(
            (self._numbers[next(words)], [token() for _ in range(next(words))])
            for _ in range(next(words))
        )
