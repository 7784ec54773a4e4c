"""What the matrix semantics says that an admissible state must become.

A term's tokens fence off the generators not yet visited. Its normal form is the matrix of that
region, with the tokens' bits fixed. The paper's three results on semantics are special cases.
"""

from __future__ import annotations

from collections.abc import Callable

from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput
from zxgoi.linear_map import LinearMap, fix
from zxgoi.tokens import State, Term, Token, term_text
from zxgoi_checks.heights import Certifier
from zxgoi_checks.matrices import matrix_at
from zxgoi_checks.polarities import head, is_collision_free


def expected_normal_form(
    diagram: Diagram,
    state: State,
    *,
    mixed: bool = False,
    floating: bool = False,
    map_at: Callable[..., LinearMap] = matrix_at,
) -> State:
    """`diagram` is a machine's diagram, so it has no red spider. Its scalar plays no part.

    `map_at` finds the map of a region. It is called as `matrix_at` is.
    """
    certifier = Certifier(diagram)
    mixed |= diagram.has_ground
    return State(
        (coefficient * value, tokens)
        for term, coefficient in state.items()
        for tokens, value in _of_term(certifier, term, mixed, floating, map_at).items()
    )


def _of_term(
    certifier: Certifier, term: Term, mixed: bool, floating: bool, map_at: Callable[..., LinearMap]
) -> State:
    diagram, heights = certifier.diagram, certifier.certify(term).heights
    if heights is None or not is_collision_free(term):
        raise InvalidInput(f"the term {term_text(term)} is not admissible")
    ahead = {node for node, height in heights.items() if height == 0 and isinstance(node, int)}
    generators = [diagram.generators[index] for index in sorted(ahead)]
    inputs = [e for g in generators for e in g.inputs if diagram.top[e] not in ahead]
    outputs = [e for g in generators for e in g.outputs if diagram.bottom[e] not in ahead]
    fixed = {token[:2]: token.bits for token in term if head(diagram, token[:2]) in ahead}
    dimensions = {e: diagram.dimension(e) for g in generators for e in g.legs}
    region = Diagram(inputs, outputs, generators, dimensions=dimensions)
    values = map_at(region, fixed, mixed=mixed, floating=floating)
    finished = [token for token in term if token[:2] not in fixed]
    terms = []
    for (out, into), value in values.entries.items():
        leaving = [
            Token(edge, direction.opposite, bits)
            for (edge, direction), bits in fix(region, into, out, mixed=mixed).items()
            if (edge, direction) not in fixed
        ]
        terms.append((value, finished + leaving))
    return State(terms)
