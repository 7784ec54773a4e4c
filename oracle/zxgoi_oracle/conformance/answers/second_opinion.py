"""Second answers where the matrix semantics of a whole diagram, and the heights, give none.

A step is computed from the generators' matrices, with no use of the rule tables.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace

from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput, LimitReached
from zxgoi.linear_map import parse_basis
from zxgoi.numbers.amplitude import Amplitude
from zxgoi.tokens import DOWN, UP, State, Term, Token, term_text
from zxgoi_checks.matrices import matrix_at
from zxgoi_checks.polarities import colliding_edge, head

_MAX_STATES = 500


def step(diagram: Diagram, state: State, term: Term, token: Token) -> State:
    rest = list(term)
    rest.remove(token)
    summands = [(c, other) for other, c in state.items() if other != term]
    summands += [(state[term] * c, (*rest, *new)) for c, new in _scattered(diagram, token)]
    return State((c, left) for c, tokens in summands for left in _survivor(tokens))


def normal_forms(diagram: Diagram, start: State) -> set[State]:
    """The ends of all runs."""
    seen, pending, ends = {start}, [start], set()
    while pending:
        state = pending.pop()
        moves = [(t, k) for t in state for k in t if isinstance(head(diagram, k[:2]), int)]
        if not moves:
            ends.add(state)
        new = {step(diagram, state, *move) for move in moves} - seen
        seen |= new
        pending += new
        if len(seen) > _MAX_STATES:
            raise LimitReached(f"the runs from {start} reach more than {_MAX_STATES} states")
    return ends


def is_well_formed(diagram: Diagram, terms: Iterable[Term]) -> bool:
    """A shortest path with a polarity over 1 stays above 0 all along, so only such are walked."""
    for term in terms:
        count = Counter(token[:2] for token in term)
        pending = [(start, 0, frozenset[object]()) for start in count]
        while pending:
            (edge, way), before, behind = pending.pop()
            if (polarity := before + count[edge, way] - count[edge, way.opposite]) > 1:
                return False
            index = (diagram.bottom if way is DOWN else diagram.top)[edge]
            if polarity > 0 and index is not None and index not in behind:
                g, behind = diagram.generators[index], behind | {edge, index}
                onward = [(e, UP) for e in g.inputs] + [(e, DOWN) for e in g.outputs]
                pending += ((o, polarity, behind) for o in onward if o[0] not in behind)
    return True


def _scattered(diagram: Diagram, token: Token) -> Iterator[tuple[Amplitude, Term]]:
    """The entries of the generator ahead that have the token's bits, as tokens that leave it."""
    index = head(diagram, token[:2])
    assert isinstance(index, int)
    g, mixed = diagram.generators[index], len(token.bits) == 2
    # The two ends of a loop get different names, so that it stays open.
    alone = replace(
        g, inputs=tuple(f"in {e}" for e in g.inputs), outputs=tuple(f"out {e}" for e in g.outputs)
    )
    leg = f"{'in' if token.direction is DOWN else 'out'} {token.edge}"
    legs = dict(zip(alone.legs, diagram.shape(g.legs), strict=True))
    apart = Diagram(alone.inputs, alone.outputs, [alone], dimensions=legs)
    entries = matrix_at(apart, {(leg, token.direction): token.bits}, mixed=mixed).entries
    for (out, into), value in entries.items():
        leaving = (
            Token(edge, direction, bits)
            for text, edges, direction in ((into, g.inputs, UP), (out, g.outputs, DOWN))
            for edge, bits in zip(
                edges, parse_basis(text, diagram.shape(edges), mixed, ""), strict=True
            )
            if (edge, direction.opposite) != token[:2]
        )
        yield value, tuple(leaving)


def _survivor(tokens: Term) -> list[Term]:
    """The term after its collisions, or nothing if one gives 0."""
    while (edge := colliding_edge(tokens)) is not None:
        falling, rising = (
            Counter(token.bits for token in tokens if token[:2] == (edge, way))
            for way in (DOWN, UP)
        )
        if not (falling <= rising or rising <= falling):
            return []  # however they pair off, two with different bits meet
        if len(falling + rising) > 1:
            raise InvalidInput(f"{term_text(tokens)} offers a choice of collisions")
        left = [Token(edge, DOWN, bits) for bits in (falling - rising).elements()]
        left += (Token(edge, UP, bits) for bits in (rising - falling).elements())
        tokens = (*(token for token in tokens if token.edge != edge), *left)
    return [tokens]
