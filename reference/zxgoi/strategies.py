"""Strategies: which token moves next.

A strategy sees each term once, when it appears, and answers with a priority and a token.
The term with the least priority moves next, the oldest first among equals. So choosing
does not get slower as the state grows.
"""

from __future__ import annotations

import random
from collections.abc import Callable
from typing import Any

from zxgoi.errors import InvalidInput
from zxgoi.machine import Machine
from zxgoi.tokens import Term, Token

Strategy = Callable[[Machine, Term], tuple[Any, Token]]


def sweep(machine: Machine, term: Term) -> tuple[int, Token]:
    """Take the terms in turn, and in each fire the earliest generator that a token faces.

    The same generator then fires in every term before the next one does, so terms merge.
    """
    return 0, min(machine.movable(term), key=lambda token: machine.ahead(token) or 0)


def first(machine: Machine, term: Term) -> tuple[Term, Token]:
    """Move the first token that can move, as the state is printed."""
    return term, machine.movable(term)[0]


def seeded_random(seed: int = 0) -> Strategy:
    source = random.Random(seed)
    return lambda machine, term: (source.random(), source.choice(machine.movable(term)))


STRATEGIES: dict[str, Callable[[int], Strategy]] = {
    "sweep": lambda _: sweep,
    "first": lambda _: first,
    "random": seeded_random,
}


def strategy_named(name: str, seed: int = 0) -> Strategy:
    if name not in STRATEGIES:
        raise InvalidInput(f"there is no strategy {name!r}; choose from {', '.join(STRATEGIES)}")
    return STRATEGIES[name](seed)
