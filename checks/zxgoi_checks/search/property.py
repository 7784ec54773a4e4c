"""What the search can be asked: a statement about one start state on one diagram."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

from zxgoi.diagram import Diagram
from zxgoi.tokens import State
from zxgoi_checks.search.lab import Conditions, Lab, Moves
from zxgoi_checks.search.space import size_of


class Failure(NamedTuple):
    explanation: str
    runs: tuple[Moves, ...] = ()


class Outcome(Enum):
    HOLDS = "holds"
    NOT_COVERED = "the statement says nothing on this start"
    UNDECIDED = "undecided"


@dataclass(frozen=True)
class Counterexample:
    """`Machine(diagram, mixed=mixed).step` replays each of the runs from `start`."""

    diagram: Diagram
    mixed: bool
    start: State
    explanation: str
    runs: tuple[Moves, ...]

    @property
    def size(self) -> int:
        return size_of(self.diagram, self.start, self.mixed)


Check = Callable[[Lab, State], Failure | Outcome]

PURE, MIXED, BOTH = (False,), (True,), (False, True)


@dataclass(frozen=True)
class Property:
    """`check` must hold of each start whose terms together meet `given`.

    Without `extensions` it is asked only of the paper's diagrams, so that a refutation is one
    of the paper. With `examples`, which gets the bound, it is asked of those and nothing else.
    """

    check: Check
    given: Callable[[Conditions], bool] = lambda _: True
    machines: tuple[bool, ...] = PURE  # the values of `mixed`
    sums: bool = False
    extensions: bool = False
    examples: Callable[[int], Iterable[tuple[Diagram, State]]] | None = None
