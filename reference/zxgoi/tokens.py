"""Tokens, terms and token states: polynomials in tokens, with complex coefficients."""

from __future__ import annotations

import json
import re
from collections.abc import ItemsView, Iterable, Iterator, Mapping
from enum import IntEnum
from fractions import Fraction
from typing import Any, NamedTuple

from zxgoi.display import mimebundle
from zxgoi.errors import require_type, unexpected
from zxgoi.numbers.amplitude import ONE, Amplitude
from zxgoi.numbers.printing import join, scaled

Edge = str
Bit = Any  # in a run 0 or 1, or any value below its edge's dimension; a solver's term in a proof

PLAIN_EDGE = r'[^\s()↓↑^"]+'


class Direction(IntEnum):
    DOWN = 0
    UP = 1

    @property
    def opposite(self) -> Direction:
        return UP if self is DOWN else DOWN

    def __str__(self) -> str:
        return "↓↑"[self]


DOWN, UP = Direction.DOWN, Direction.UP


class Token(NamedTuple):
    """(e d x) in the pure machine and (e d x,y) in the mixed one."""

    edge: Edge
    direction: Direction
    bits: tuple[Bit, ...]

    def __repr__(self) -> str:
        return f"({edge_text(self.edge)}{self.direction!s}{','.join(map(str, self.bits))})"


# A product of tokens. A token may occur more than once. In a state the tokens are sorted.
Term = tuple[Token, ...]


def require_state(value: object) -> None:
    require_type(value, State, "a State is needed (`parse_state` reads one from text)")


def down(edge: Edge, *bits: Bit) -> Token:
    return Token(edge, DOWN, bits)


def up(edge: Edge, *bits: Bit) -> Token:
    return Token(edge, UP, bits)


def edge_text(edge: Edge) -> str:
    plain = re.fullmatch(PLAIN_EDGE, edge) and edge.isprintable()
    return edge if plain else json.dumps(edge, ensure_ascii=not edge.isprintable())


def term_text(term: Term) -> str:
    return "".join(map(repr, term)) or "1"


class State(Mapping[Term, Amplitude]):
    """A token state: each term with its coefficient, which is not zero.

    >>> (State.of(down("a", 0)) - State.of(down("a", 1))) * State.of(up("b", 1))
    (a↓0)(b↑1) - (a↓1)(b↑1)
    """

    __slots__ = ("_terms",)

    def __init__(self, terms: Iterable[tuple[Amplitude, Iterable[Token]]] = ()) -> None:
        self._terms: dict[Term, Amplitude] = {}
        if isinstance(terms, (str, Token)):
            raise unexpected(terms, "use parse_state or State.of: State takes a list of summands")
        for coefficient, tokens in terms:
            if coefficient:
                accumulate(self._terms, tuple(sorted(tokens)), Amplitude.of(coefficient))

    @staticmethod
    def of(*tokens: Token, coefficient: Amplitude = ONE) -> State:
        """The state with one term. Without tokens it is a number."""
        for token in tokens:
            require_type(token, Token, 'State.of takes tokens, such as down("a", 0)')
        return State([(coefficient, tokens)])

    def __getitem__(self, term: Term) -> Amplitude:
        return self._terms[term]

    def __iter__(self) -> Iterator[Term]:
        return iter(self._terms)

    def __len__(self) -> int:
        return len(self._terms)

    def items(self) -> ItemsView[Term, Amplitude]:
        return self._terms.items()

    def __hash__(self) -> int:
        return hash(frozenset(self.items()))

    def __add__(self, other: State) -> State:
        return State((c, term) for state in (self, other) for term, c in state.items())

    def __sub__(self, other: State) -> State:
        return self + other * -1

    def __mul__(self, other: State | Amplitude | Fraction | int) -> State:
        if not isinstance(other, State):
            other = State.of(coefficient=Amplitude.of(other))
        return State((c * d, s + t) for s, c in self.items() for t, d in other.items())

    def __repr__(self) -> str:
        terms = sorted(self.items())
        return join((scaled(str(c), "".join(map(repr, term)), " ") for term, c in terms), " ")

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        return mimebundle(self)


def accumulate(total: dict[Any, Amplitude], key: object, value: Amplitude) -> None:
    """Add to one entry of a sparse sum, and drop the entry if it cancels."""
    if key in total:
        value += total[key]
    if value:
        total[key] = value
    else:
        total.pop(key, None)
