"""The shape of a rule and of a table of rules."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from zxgoi.generators import Generator, Kind
from zxgoi.rules.algebra import Algebra, Coefficient
from zxgoi.tokens import Bit, Direction, Term, Token


class Branch(NamedTuple):
    """One summand of a right-hand side."""

    coefficient: Coefficient
    tokens: Term


Collision = Callable[[Algebra, Token, Token], Coefficient]
Diffusion = Callable[[Algebra, Generator, Token], list[Branch]]
BoxDiffusion = Callable[
    [Algebra, Generator, Token, Mapping[int, tuple[Bit, ...]]], Iterable[Branch]
]


@dataclass(frozen=True)
class RuleTable:
    """`diffusions` has the rule for a token that enters a kind of generator in a direction."""

    name: str
    bits: int  # how many a token carries
    collision: Collision
    diffusions: Mapping[tuple[Kind, Direction], Diffusion]
    box: BoxDiffusion
