"""A state can be listed in many ways, and the answer must not depend on which."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from random import Random

from zxgoi.numbers.amplitude import ZERO, Amplitude
from zxgoi.tokens import State, Term, Token
from zxgoi_oracle.conformance.suite.vectors import Vector
from zxgoi_oracle.formats.native import states
from zxgoi_oracle.formats.native.results import amplitude_to_json

Summands = Sequence[tuple[Amplitude, Term]]


def as_listed(vector: Vector, summands: Summands, term: Term | None = None) -> Vector:
    """The vector with its state, and the term that moves, sent just so."""
    listed = [{"tokens": states.term_to_json(t), **amplitude_to_json(c)} for c, t in summands]
    moving = {} if term is None else {"term": states.term_to_json(term)}
    return replace(vector, request=vector.request | {"state": listed} | moving)


def relisted(vector: Vector, state: State, choices: Random, term: Term | None = None) -> Vector:
    """In another order, with some terms in two halves, and perhaps one more that is 0."""

    def shuffled(tokens: Term) -> Term:
        return tuple(choices.sample(tokens, len(tokens)))

    summands = []
    for tokens, coefficient in state.items():
        parts = choices.choice((1, 1, 2))
        summands += [(coefficient / Amplitude.of(parts), shuffled(tokens)) for _ in range(parts)]
    if state and choices.random() < 0.3:
        # It would fail every condition, if it counted.
        tokens = choices.choice(list(state))[:1]
        facing = tuple(Token(edge, way.opposite, bits) for edge, way, bits in tokens)
        summands.append((ZERO, 3 * tokens + facing))
    choices.shuffle(summands)
    return as_listed(vector, summands, None if term is None else shuffled(term))
