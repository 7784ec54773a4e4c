"""The random diagrams of `fuzz`: Hypothesis's, in turn with plain random graphs of spiders."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from fractions import Fraction
from itertools import count
from random import Random

import hypothesis
from hypothesis import strategies as st

from zxgoi.diagram import Diagram
from zxgoi.generators import SPIDERS, Generator, h
from zxgoi.numbers.phase import Phase
from zxgoi.tokens import Edge
from zxgoi_checks.strategies import diagrams, phases
from zxgoi_oracle.conformance.fuzzing.metamorphic import transformed

_EXAMPLES = 25
_GRAPHS = 50
_PADDING = 5  # times the square of the generators, which by default is past 256


def sample(
    capabilities: Collection[str], seed: int, max_generators: int, *, wide: bool = False
) -> Iterator[Diagram]:
    """Yield diagrams without end: plain ones first, and then mostly metamorphic transforms."""
    # With another text here, a seed that a user has noted would give other diagrams.
    choices, most = Random(f"disguises {seed}"), _PADDING * max_generators**2
    for number, diagram in enumerate(_plain(capabilities, seed, max_generators)):
        is_plain = number < _GRAPHS or number % 4 == 0
        yield diagram if is_plain else transformed(diagram, choices, capabilities, most, wide=wide)


def _plain(capabilities: Collection[str], seed: int, max_generators: int) -> Iterator[Diagram]:
    """One comes twice only when a whole batch has nothing new."""
    choices = Random(seed)
    seen: set[int] = set()
    while True:
        batch = _examples(_strategy(choices, capabilities, max_generators), choices.getrandbits(64))
        batch += (_graph(choices, max_generators) for _ in range(_GRAPHS))
        batch.sort(key=lambda diagram: len(diagram.edges))  # small ones are quick to check
        yield from [d for d in dict.fromkeys(batch) if hash(d) not in seen] or batch[:1]
        seen.update(map(hash, batch))


def _few_phases(choices: Random) -> list[Phase]:
    """Shortcuts in simplifiers hinge on phases that are equal, cancel, or differ by π."""
    bottom = choices.choice((2, 3, 3, 4, 4, 5, 6, 8))
    angle = Fraction(choices.randrange(1, 2 * bottom), bottom)
    pool = [Fraction(0), angle, -angle] * 2 + [Fraction(1), angle + 1, Fraction(1, 2)]
    return list(map(Phase.of, pool))


def _graph(choices: Random, max_generators: int) -> Diagram:
    """Any two spiders may be joined, or one to itself, any number of times and either way."""
    size, angles = choices.randint(1, min(max_generators, 5)), _few_phases(choices)
    ends = [(choices.randrange(k), k) for k in range(1, size) if choices.random() < 0.85]
    for _ in range(choices.choice((0, 0, 1, 2, 3))):
        ends.append((choices.randrange(size), choices.randrange(size)))
    boundary = size  # an edge from it is an input, and one to it an output
    for _ in range(choices.choice((0, 0, 0, 1, 2, 3))):
        spider = choices.randrange(size)
        ends.append((boundary, spider) if choices.random() < 0.5 else (spider, boundary))
    leaving: list[list[Edge]] = [[] for _ in range(size + 1)]
    entering: list[list[Edge]] = [[] for _ in range(size + 1)]
    names, gates = (f"e{k}" for k in count()), list[Generator]()
    for top, bottom in ends:
        leaving[top].append(edge := next(names))
        if size + len(gates) < max_generators and choices.random() < 0.4:
            gates.append(h(edge, edge := next(names)))
        entering[bottom].append(edge)
    spiders = (
        Generator(choices.choice(SPIDERS), tuple(above), tuple(below), choices.choice(angles))
        for above, below in zip(entering[:size], leaving, strict=False)
    )
    return Diagram(leaving[boundary], entering[boundary], [*spiders, *gates])


def _strategy(
    choices: Random, capabilities: Collection[str], max_generators: int
) -> st.SearchStrategy[Diagram]:
    grounds, boxes, variables, any_phase, qudits = (
        capability in capabilities and choices.random() < share
        for capability, share in (
            ("mixed", 0.4),
            ("boxes", 0.3),
            ("variables", 0.2),
            ("exact", 0.3),
            ("dimensions", 0.25),
        )
    )
    few = st.sampled_from(_few_phases(choices))
    # A mixed run has the square of a pure one's terms.
    most = min(max_generators, 4) if grounds or qudits else max_generators
    return diagrams(
        max_generators=choices.randint(min(2, most), most),
        max_wires=choices.randint(0, 2 if grounds or qudits else 4),
        connected=choices.random() < 0.6,
        grounds=grounds,
        boxes=boxes,
        scalars=choices.random() < 0.3,
        angles=phases(symbolic=variables) if variables or any_phase else few,
        dimensions=st.integers(1, 3 if grounds else 4) if qudits else None,
    )


def _examples(strategy: st.SearchStrategy[Diagram], seed: int) -> list[Diagram]:
    drawn: list[Diagram] = []

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=_EXAMPLES,
        database=None,
        deadline=None,
        derandomize=False,
        phases=[hypothesis.Phase.generate],
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(strategy)
    def collect(diagram: Diagram) -> None:
        drawn.append(diagram)

    collect()
    return drawn
