"""States with repeated, zero or nearly equal terms, and with several tokens on one edge."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from spec.vectors.generate.families.scenes import asked
from zxgoi_oracle.conformance.suite.vectors import Vector

_STATES = """
[listing] states
equal-terms: Of two equal terms in a request, one replaces the other or only one moves.
    step run @ - @ H(a>b) @ a↓1! + 2i a↓1
equal-terms-apart: Equal terms in a request are added only if they are neighbours.
    step run @ - @ H(a>b) @ 2 a↓1 + 3 a↓0 + 5 b↓1 + i a↓1!
equal-in-another-order: Equal terms in a request are added only if their tokens are in one order.
    step run @ - @ H(a>b) H(c>d) @ a↓1 c↓0 + 2 c↓0 a↓1!
equal-terms-at-rest: Equal terms that do not move are not added.
    step run @ - @ H(a>b)|a,w>b,w @ w↓1 + a↓1! + 2 w↓1
equal-normal-forms: Equal terms are not added if no step is taken.
    run @ - @ H(a>b) @ b↓1 + 2 b↓1
equal-numbers: Terms without tokens are not added.
    step run @ - @ Z[1/4](a>) @ 2 + a↓1! + 3i
cancelling-terms: Terms that cancel in a request leave one of them.
    step run @ - @ H(a>b) @ 2 a↓0 + a↓1! + -2 a↓0
cancelling-and-back: A term that has cancelled stays gone when it is listed again.
    step run @ - @ H(a>b) @ a↓1 + -1 a↓1 + 3 a↓1!
all-cancel: A request whose terms all cancel is not the state 0.
    run verdict @ - @ H(a>b) @ a↓1 b↓1 + -1 b↓1 a↓1
zero-term: The coefficient 0 is taken for a missing one, or is refused.
    step run @ - @ H(a>b) @ 0 a↓0 + a↓1! + 0 b↓1
zero-then-more: A term that is first listed with 0 stays gone.
    step run @ - @ H(a>b) @ 0 a↓1 + 2 a↓1!
more-then-zero: A term that is listed again with 0 is removed.
    step run @ - @ H(a>b) @ 2 a↓1! + 0 a↓1
only-zero: A state of one term with 0 is not the state 0.
    run verdict @ - @ H(a>b) @ 0 a↓1 b↓1
imaginary: A coefficient whose real part is 0 is taken for 0.
    step run verdict @ - @ H(a>b) @ i a↓1! b↓1
zero-takes-no-step: A term with 0 takes a step, which sets off a collision in another.
    run @ - @ H(a>b)|a,w>b,w @ 0 a↓1 + w↓1 w↑1
cancelled-takes-no-step: Terms that cancel take a step, which sets off a collision in another.
    run @ - @ H(a>b)|a,w>b,w @ a↓1 + w↓1 w↑1 + -1 a↓1
zero-would-not-end: A term with 0 is run, though its run has no end.
    run @ - @ H(a>b) Z(l>l) @ a↓1 + 0 l↓1
zero-fails-nothing: A term with 0 counts in a verdict.
    verdict @ - @ H(a>b) Z(l>l) @ a↓1 + 0 l↓1 l↓1 l↓1 l↑0
cancelled-fails-nothing: Terms that cancel count in a verdict.
    verdict @ - @ H(a>b) Z(l>l) @ 2 l↓1 l↓1 a↓0 a↑0 + a↓1 + -2 a↑0 l↓1 a↓0 l↓1
twice-is-not-squared: The tokens of two equal terms are added up.
    verdict @ - @ H(a>b) @ a↓1 + a↓1
twice-still-fails: Two equal terms cancel as they would modulo 2.
    verdict @ - @ H(a>b) @ a↓1 b↓1 + a↓1 b↓1
[alike] states
direction: Terms that differ only in a direction merge.
    step run @ - @ Z[1/4](a>b)|a,w>b,w @ a↓1! w↓1 + 2 b↓1 w↑1
direction-of-the-mover: The term that moves is looked up without its directions.
    step run @ - @ Z[1/4](a>e) H(e>b) @ 2 e↓1 + e↑1! + 3 e↓0
direction-in-the-term: The token that moves is looked up without its direction.
    step @ - @ Z[1/4](a>e) H(e>b) @ e↓1 e↑1!
directions-exchanged: Terms with the same edges and the same directions merge.
    step run @ - @ Z[1/4](a>b)|a,v,w>b,v,w @ a↓1! v↓1 w↑1 + 2 b↓1 v↑1 w↓1
direction-cancels: Terms that differ only in a direction cancel in a verdict.
    verdict @ - @ H(a>b) @ a↓1 b↑1 + -1 a↓1 b↓1
bit-cancels: Terms that differ only in a bit cancel in a verdict.
    verdict @ - @ H(a>b) @ a↓1 b↓0 + -1 a↓1 b↓1
bit-in-the-term: The token that moves is looked up without its bits.
    step @ - | 1 2 @ Z[1/4](a>b) @ a↓0 a↓1!
bits-exchanged: Terms with the same edges and the same bits merge.
    step run @ - | 1 2 @ Z[1/4](a>b)|a,v,w>b,v,w @ a↓1! v↓0 w↓1 + 2 b↓1 v↓1 w↓0
ket-and-bra-exchanged: A token is known by the sum or the set of its ket and its bra.
    step run @ | - @ Z[1/4](a>b) @ a↓0,1! + 2 b↓1,0 + 3 a↓1,0
a-copy-more: Terms that differ only in how often they hold a token merge.
    step run @ - @ Z[1/4](a>b) @ a↓1! b↓1 + 2 b↓1 + 3 b↓1 b↓1 b↓1 + 5
a-copy-more-fails: A term is not judged if an earlier one has the same set of tokens.
    verdict @ - @ H(a>b) @ a↓1 + 2 a↓1 a↓1
a-token-more: A term is taken for another that holds all its tokens.
    step run @ - @ Z[1/4](a>b)|a,w>b,w @ 2 a↓1 w↓1 + a↓1! + 3 a↓1 w↓0
merge-after-colliding: Terms that become equal by a collision do not merge.
    step run @ - @ Z(a>b)|a,w>b,w @ a↓1! + 2 b↓1 w↓0 w↑0 + 4i b↓1 w↓1 w↑1
[one-edge] states collision
pairs: Only one collision is done on an edge.
    step run @ 2 3 some @ Z[1/4](a>b)|a,w>b,w @ a↓1! {w↓1 w↑1 }
pairs-in-another-term: Only one collision is done on an edge of a term that does not move.
    step run @ 2 3 some @ Z[1/4](a>b)|a,w>b,w @ a↓1! + 2 {w↓1 }{w↑1 }
one-left-going-down: A collision takes every token of its edge.
    step run @ 1 2 9 @ Z[1/4](a>b)|a,w>b,w @ a↓1! w↓1 {w↓1 }{w↑1 }
two-left-going-up: A token collides with all that face it.
    step run @ 1 2 9 @ Z[1/4](a>b)|a,w>b,w @ a↓1! w↑1 w↑1 {w↓1 w↑1 }
last-pair-fails: Only the first collision on an edge compares its bits.
    step run @ 1 2 some @ Z[1/4](a>b)|a,w>b,w @ a↓1! {w↓0 w↑0 }w↓0 w↑1 + 2 b↓0
with-the-new-token: The new token collides, and the old ones on its edge do not.
    step @ 1 2 9 @ Z[1/4](a>b) @ a↓1! b↑1 {b↓1 b↑1 }
copy-behind: A new token does not meet the copy of the one that moved.
    step @ - @ Z[1/4](l>l,b) @ l↓1! l↑1
"""

_EMPTY = """[empty] states
path: The path without edges is refused.
    polarity @ - @ H(a>b) @ a↓1
term: The term without tokens is refused, or is taken for a missing one.
    polarity verdict @ - @ Z(l>l) @ 1 @ l↓
diagram: A diagram without edges is refused.
    run verdict polarity @ - @ Z(>) @ 1
"""


def vectors() -> Iterator[Vector]:
    """Each state is also listed backwards, as a faulty program may keep either of two terms."""
    yield from (listed := list(asked(_STATES)))
    requests = [vector.request for vector in listed]
    for vector in listed:
        state = [term | {"tokens": term["tokens"][::-1]} for term in vector.request["state"][::-1]]
        if (request := vector.request | {"state": state}) not in requests:
            yield replace(vector, name=f"{vector.name}-backwards", request=request)
    yield from asked(_EMPTY)
