"""Random tokens, terms, states and paths on a diagram."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cached_property
from random import Random
from typing import TypeVar

from zxgoi.diagram import Diagram
from zxgoi.generators import Kind
from zxgoi.machine import Machine
from zxgoi.notation import parse_amplitude
from zxgoi.numbers.amplitude import Amplitude
from zxgoi.tokens import DOWN, UP, Edge, State, Term, Token
from zxgoi_checks.polarities import Node, Path, head, leaving, paths

T = TypeVar("T")

_COEFFICIENTS = list(map(parse_amplitude, ("1", "1", "-1", "i", "2", "1/2-i", "3/√2")))
_WALKED_EDGES = 300_000  # in all, if every path is walked for every term of a verdict


def seed_of(diagram: Diagram) -> str:
    """Return a seed for the diagram that stays the same when it is saved and loaded."""
    return repr(replace(diagram, dimensions=dict(sorted(diagram.dimensions.items()))))


class RandomStates:
    """Draws tokens, terms, states and paths on one diagram, reproducibly."""

    def __init__(self, diagram: Diagram, mixed: bool, confirm: bool) -> None:
        self.diagram, self.mixed, self.confirm = diagram, mixed, confirm
        self.machine = Machine(diagram, mixed=mixed)
        self.choices = Random()
        self._graph, self._seed = self.machine.diagram, seed_of(diagram)

    def seeded(self, name: str, draw: Callable[[RandomStates], T]) -> T:
        """Call `draw` with a seed that depends only on the diagram and the name."""
        self.choices.seed(ascii((self._seed, name)))
        return draw(self)

    def count(self) -> int:
        """Mostly a few, and at times as many as there are edges."""
        return self.choices.choice((0, 0, 1, 2, len(self._graph.edges)))

    def coefficient(self) -> Amplitude:
        return self.choices.choice(_COEFFICIENTS)

    def state(self, terms: Iterable[Term]) -> State:
        return State((self.coefficient(), term) for term in terms)

    def token(self, edge: Edge | None = None) -> Token:
        edge = edge or self.choices.choice(self._graph.edges)
        return Token(edge, self.choices.choice((DOWN, UP)), self._bits(edge))

    def admissible(self) -> Term:
        """The border of a connected region. Its bits mostly agree, so that it does not die."""
        visited = [head(self._graph, self.token()[:2])]
        inside: set[Node] = set(visited)
        size = self.choices.choice((1, 2, 3, self.choices.randint(1, len(self._graph.edges))))
        for node in visited:  # the list grows
            for oriented in leaving(self._graph, node):
                if len(visited) < size and (other := head(self._graph, oriented)) not in inside:
                    visited.append(other)
                    inside.add(other)
        ways = (way for node in visited for way in leaving(self._graph, node))
        border = [way for way in ways if head(self._graph, way) not in inside]
        shape = self._graph.shape(edge for edge, _ in border)
        usual = {d: self._bits(edge) for d, (edge, _) in zip(shape, border, strict=True)}
        odd = self.choices.choice((0, 1 / (1 + len(border)), 1))
        tokens = (
            Token(edge, way, self._bits(edge) if self.choices.random() < odd else usual[d])
            for d, (edge, way) in zip(shape, border, strict=True)
        )
        return tuple(sorted(tokens))

    def disturbed(self, term: Term) -> Term:
        """Add, repeat, reverse, change or remove up to three tokens, or add facing ones."""
        tokens = list(term)
        for _ in range(self.choices.choice((0, 1, 1, 2, 2, 3))):
            if not tokens or self.choices.random() < 0.4:
                tokens.append(self.token())
                continue
            old = tokens.pop(self.choices.randrange(len(tokens)))
            turned, other = Token(old.edge, old.direction.opposite, old.bits), self.token(old.edge)
            tokens += self.choices.choice(
                ([], [turned], [other], [old, old], [old, turned], [old, other], [old, turned] * 2)
            )
        return tuple(tokens)

    def path(self) -> Path:
        """A random walk. In a long chain it rather goes on than stops."""
        path, passed = [self.token()[:2]], set[Node]()
        used = {path[0][0]}
        while (node := head(self._graph, path[-1])) not in passed:
            passed.add(node)
            onward = [way for way in leaving(self._graph, node) if way[0] not in used]
            if not onward or self.choices.randrange(len(self._graph.edges)) == 0:
                break
            path.append(self.choices.choice(onward))
            used.add(path[-1][0])
        return tuple(path)

    def is_cheap_to_run(self, term: Term) -> bool:
        """Is the run small enough, even if all the tokens split the term at the same time?"""
        return len(term) <= 8 >> self.mixed or self._splitting <= 12 >> self.mixed

    @cached_property
    def affordable_terms(self) -> int:
        """How many terms a verdict may have: 0 if the diagram has too many paths."""
        walked = 1
        for path in paths(self._graph):
            if (walked := walked + 10 + len(path)) > _WALKED_EDGES:
                break
        return _WALKED_EDGES // walked

    @cached_property
    def _splitting(self) -> int:
        return sum(g.kind in (Kind.H, Kind.BOX) for g in self._graph.generators)

    def _bits(self, edge: Edge) -> tuple[int, ...]:
        dimension = self._graph.dimension(edge)
        return tuple(self.choices.randrange(dimension) for _ in range(1 + self.mixed))
