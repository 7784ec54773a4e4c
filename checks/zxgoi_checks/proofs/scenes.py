"""The small diagrams and terms on which the machine is run symbolically.

They are generated from the table: each kind and direction that has a rule gets its scenes.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import combinations, combinations_with_replacement, product
from typing import NamedTuple

from zxgoi.diagram import Diagram
from zxgoi.generators import ARITY, Generator, Kind
from zxgoi.numbers.phase import Phase
from zxgoi.rules.table import RuleTable
from zxgoi.tokens import DOWN, UP, Direction, Edge, Term, Token, term_text
from zxgoi_checks.proofs.symbolic import unknown_bits, unknown_tensor

# The unknown angle or tensor of the first and of the second generator.
NAMES = ("alpha", "beta")
ELSEWHERE = "w"  # a bare wire, whose tokens take no part


class Scene(NamedTuple):
    diagram: Diagram
    term: Term
    movers: Term  # the tokens of the term that are to move

    def __str__(self) -> str:
        places = tuple(token._replace(bits=()) for token in self.term)
        moving = " and ".join(f"{t.edge}{t.direction!s}" for t in self.movers)
        return f"{moving} of {term_text(places)} on {', '.join(map(str, self.diagram.generators))}"


def kinds(table: RuleTable) -> list[Kind]:
    return [*dict.fromkeys(kind for kind, _ in table.diffusions), Kind.BOX]


def most_legs(kind: Kind, arity: int) -> int:
    """A mixed box with n legs has 4^n summands, so boxes stop one leg short."""
    return sum(ARITY[kind]) if kind in ARITY else arity - (kind is Kind.BOX)


def generator(kind: Kind, inputs: Iterable[Edge], outputs: Iterable[Edge], name: str) -> Generator:
    inputs, outputs = tuple(inputs), tuple(outputs)
    phase = Phase.variable(name) if kind is Kind.Z else Phase()
    tensor = unknown_tensor(name, len(inputs + outputs)) if kind is Kind.BOX else None
    return Generator(kind, inputs, outputs, phase, tensor)


def with_plain_edges(g: Generator) -> Generator:
    """The generator on the edges i0, i1, … and o0, o1, …, so with no loop."""
    inputs = tuple(f"i{k}" for k in range(len(g.inputs)))
    return replace(g, inputs=inputs, outputs=tuple(f"o{k}" for k in range(len(g.outputs))))


def shapes(kind: Kind, arity: int, *, loops: bool = True) -> Iterator[Generator]:
    """Each split of the legs into inputs and outputs, with each number of loops."""
    for legs in range(1, most_legs(kind, arity) + 1):
        for above in range(legs + 1):
            if ARITY.get(kind, (above, legs - above)) == (above, legs - above):
                edges = [f"e{k}" for k in range(legs)]
                for count in range(min(above, legs - above) + 1 if loops else 1):
                    outputs = edges[above : legs - count] + edges[:count]
                    yield generator(kind, edges[:above], outputs, NAMES[0])


def around(*generators: Generator) -> Diagram:
    """The generators, with their other edges open, beside a bare wire."""
    inputs = [edge for g in generators for edge in g.inputs]
    outputs = [edge for g in generators for edge in g.outputs]
    open_inputs = [edge for edge in inputs if edge not in outputs]
    open_outputs = [edge for edge in outputs if edge not in inputs]
    return Diagram([*open_inputs, ELSEWHERE], [*open_outputs, ELSEWHERE], generators)


def token(edge: Edge, direction: Direction, bits: int) -> Token:
    return Token(edge, direction, unknown_bits(f"{edge}.{direction.name.lower()}", bits))


def entering(g: Generator, bits: int) -> list[Token]:
    """By leg, a token about to enter the generator."""
    return [token(e, DOWN, bits) for e in g.inputs] + [token(e, UP, bits) for e in g.outputs]


def arrivals(g: Generator, bits: int) -> Iterator[Scene]:
    """A token enters by each leg, while tokens wait on each set of other legs that are no loops."""
    diagram, bystander = around(g), token(ELSEWHERE, DOWN, bits)
    for mover in entering(g, bits):
        others = [t for t in entering(g, bits) if t.edge != mover.edge and not is_loop(g, t.edge)]
        for count in range(len(others) + 1):
            for waiting in combinations(others, count):
                yield Scene(diagram, (mover, *waiting, bystander), (mover,))


def wire_starts(g: Generator, bits: int) -> Iterator[Scene]:
    """A token enters by each leg, while another on its edge goes the other way."""
    for mover in entering(g, bits):
        yield Scene(around(g), (mover, token(mover.edge, mover.direction.opposite, bits)), (mover,))


def is_loop(g: Generator, edge: Edge) -> bool:
    return edge in g.inputs and edge in g.outputs


def pairs_at_one(kind: Kind, bits: int, arity: int) -> Iterator[Scene]:
    """Two tokens enter one generator, and any others wait at it."""
    for g in shapes(kind, arity):
        tokens = [t for t in entering(g, bits) if not is_loop(g, t.edge)]
        for count in range(2, len(tokens) + 1):
            for term in combinations(tokens, count):
                yield from (Scene(around(g), term, movers) for movers in combinations(term, 2))


def pairs_at_two(pair: tuple[Kind, Kind], shared: int, bits: int, arity: int) -> Iterator[Scene]:
    """A token enters each of two generators, which share some edges and have `arity` in all.

    Each other edge is open, has a waiting token, or is a loop. The legs come in one order only.
    """
    for falling in range(shared + 1):
        down, up = (
            [f"{s}{k}" for k in range(n)] for s, n in (("d", falling), ("u", shared - falling))
        )
        room = arity - shared
        lefts = list(_halves(pair[0], up, down, NAMES[0], bits, room - 1, arity))
        rights = list(_halves(pair[1], down, up, NAMES[1], bits, room - 1, arity))
        for (i, (g, mine, used)), (j, (h, theirs, more)) in product(
            enumerate(lefts), enumerate(rights)
        ):
            mirrored = pair[0] is pair[1] and (2 * falling, j) < (shared, i)
            if used + more <= room and not mirrored:
                yield Scene(around(g, h), mine + theirs, (mine[0], theirs[0]))


def _halves(
    kind: Kind, above: list[Edge], below: list[Edge], name: str, bits: int, room: int, arity: int
) -> Iterator[tuple[Generator, Term, int]]:
    """A generator on the shared edges; its tokens, mover first; the number of its other edges."""
    # The directions in which tokens could enter by an edge, and whether one waits there.
    roles = [((d,), waits) for d in Direction for waits in (False, True)] + [((DOWN, UP), False)]
    for entry, count in product(Direction, range(room)):
        for others in combinations_with_replacement(roles, count):
            own = {f"{name[0]}{k}": role for k, role in enumerate([((entry,), True), *others])}
            inputs, outputs = ([e for e in own if d in own[e][0]] for d in Direction)
            sides = len(inputs + above), len(outputs + below)
            if ARITY.get(kind, sides) == sides and sum(sides) <= most_legs(kind, arity):
                term = tuple(token(e, ways[0], bits) for e, (ways, waits) in own.items() if waits)
                yield generator(kind, inputs + above, outputs + below, name), term, len(own)
