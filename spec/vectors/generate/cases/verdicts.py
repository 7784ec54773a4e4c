"""Level 4: polarities, and whether a state is well-formed, cycle-balanced and collision-free."""

from __future__ import annotations

from collections.abc import Iterator

from spec.vectors.generate.cases.sketch import BUBBLE, CNOT, labelled, rows, sketch
from zxgoi.notation import parse_state
from zxgoi.tokens import DOWN, UP
from zxgoi_oracle.conformance.answers.solving import polarity_vector, verdict_vector
from zxgoi_oracle.conformance.suite.vectors import Vector

_LINE = "Z(a>e) H(e>f) Z(f>b)"
_THETA = "Z(a>e,f,g) Z(e,f,g>b)"
_LOOP = "Z(a,l>b,l)"

_POLARITIES = f"""
[polarity]
along: A token that goes along the path does not count 1.
    {_LINE} @ (e↓0) @ a↓ e↓ f↓
against: A token that goes against the path does not count -1.
    {_LINE} @ (e↑0) @ a↓ e↓ f↓
upward-path: The sign follows the token's direction, not the path's.
    {_LINE} @ (e↑0) @ f↑ e↑ a↑
off-the-path: A token off the path counts.
    {_LINE} @ (b↓0) @ a↓ e↓
bit-plays-no-part: The bit changes the sign.
    {_LINE} @ (e↓1) @ e↓
empty-term: The term 1 has a polarity.
    {_LINE} @ 1 @ a↓ e↓
adds-up: The polarity is clipped to ±1.
    {_LINE} @ (a↓0)(e↓1)(b↓0) @ a↓ e↓ f↓ b↓
facing: Tokens that face each other do not cancel.
    {_LINE} @ (a↓0)(b↑1) @ a↓ e↓ f↓ b↓
repeated-token: A repeated token counts once.
    {_LINE} @ (e↑0)(e↑0) @ e↓
both-on-one-edge: Only one token of an edge counts.
    {_LINE} @ (e↓0)(e↑1) @ e↓ f↓
round-a-cup: The path's turn at a cup is not heeded.
    cup(a,b>) @ (a↓0)(b↑0) @ a↓ b↑
round-a-cap: The path's turn at a cap is not heeded.
    cap(>a,b) @ (a↓0)(b↓0) @ a↑ b↓
zigzag: A path that turns in a spider keeps its first direction.
    {CNOT} @ (a1↓1)(e3↓0)(a2↑0) @ a1↓ e1↓ e2↓ e3↑ a2↑
balanced-cycle: Two tokens that go down side by side add up on their cycle.
    {BUBBLE} @ (b↓0)(c↓0) @ b↓ c↑
unbalanced-cycle: A cycle is not taken for a path.
    {BUBBLE} @ (b↓0)(c↑0) @ b↓ c↑
loop: A loop is not taken for a path.
    {_LOOP} @ (l↑1) @ l↓
inside-red: The inner edges of X are not known.
    X(a>b) @ (a.in↓0)(b.out↓1) @ a↓ a.in↓ b.out↓
mixed: A mixed token counts twice.
    {_LINE} @ (e↓0,1) @ a↓ e↓
"""

_VERDICTS = f"""
[admissible]
zero: The state 0 fails a condition.
    {_LINE} @ 0
empty-term: The term 1 fails a condition.
    {_LINE} @ 1
one-token: A single token on a tree fails a condition.
    {_LINE} @ (e↑1)
facing-from-afar: Tokens that face each other on different edges count as a collision.
    {_LINE} @ (a↓0)(b↑1)
back-to-back: Tokens that run apart count as ill-formed.
    {_LINE} @ (a↑0)(b↓1)
alternating: The number of tokens on a path is bounded, not their sum.
    {_LINE} @ (a↓0)(e↑0)(f↓0)(b↑0)
all-inputs: Two tokens that enter one spider count as following each other.
    Z(a,b>c) @ (a↓0)(b↓1)
all-outputs: Two tokens that leave one spider count as following each other.
    Z(a>b,c) @ (b↓0)(c↓1)
into-a-cup: A path does not turn at a cup.
    cup(a,b>) @ (a↓0)(b↓0)
across-a-cycle: A front across a cycle counts as unbalanced.
    {_THETA} @ (e↓0)(f↓0)(g↓0)
separate-parts: Tokens in different components are added up.
    H(a1>b1) H(a2>b2) @ (a1↓0)(b2↓0)
separate-terms: Tokens of different terms are added up.
    {_LINE} @ (a↓0) + (f↓0) + (f↑0)
cnot-midway: A state of the paper's run fails a condition.
    {CNOT} @ (b1↓1)(e1↓1)(e2↑0)(e4↓0)
beside-a-loop: A loop without tokens counts as unbalanced.
    {_LOOP} @ (a↓1)
mixed: A mixed token counts as two.
    Z(a>b,e) ground(e>) @ (b↓0,1)(e↓0,1)
[ill-formed]
one-behind-another: Two tokens in a row pass.
    {_LINE} @ (a↓0)(e↓0)
far-apart: Only neighbouring edges are compared.
    {_LINE} @ (a↓0)(b↓1)
upwards: Only the polarity +2 is looked for.
    {_LINE} @ (a↑0)(b↑1)
same-edge: Two tokens on one edge pass.
    {_LINE} @ (e↓0)(e↓1)
same-token-twice: A repeated token counts once.
    {_LINE} @ (e↓0)(e↓0)
on-a-bare-wire: A wire without generators has no path.
    |a>a @ (a↓0)(a↓1)
inner-stretch: Only paths from end to end are looked at.
    {_LINE} @ (a↑0)(e↓0)(f↓0)(b↑0)
round-a-cup: Paths only go down.
    cup(a,b>) @ (a↓0)(b↑0)
round-a-cap: Paths do not turn at a cap.
    cap(>a,b) @ (a↑0)(b↓0)
turning-in-a-spider: Paths do not turn in a spider.
    Z(a,b>c) @ (a↓0)(b↑0)
second-term: Only the first term is looked at.
    {_LINE} @ (a↓0) + (e↓0)(f↓1)
second-part: Only the first component is looked at.
    H(a1>b1) H(a2>b2) @ (a1↓0)(a2↓0)(b2↓0)
tiny-term: A term with a tiny coefficient is passed over.
    {_LINE} @ (a↓0) + 2^-80 (e↓0)(b↓1)
inside-red: The inner edges of X are passed over.
    X(a>b) @ (a.in↓0)(b.out↓0)
to-a-ground: A path does not end at a ground.
    H(a>e) ground(e>) @ (a↓0,0)(e↓0,0)
[unbalanced]
one-of-three: Parallel edges form no cycle.
    {_THETA} @ (f↓0)
two-of-three: Only one cycle of the three is looked at.
    {_THETA} @ (e↓0)(f↓0)
on-a-loop: A loop is no cycle.
    {_LOOP} @ (l↓0)
on-a-circle: A cycle needs a spider.
    cap(>a,b) cup(a,b>) @ (a↓0)
long-cycle: Only cycles of two edges are found.
    Z(a>e,f) H(e>g) H(f>h) Z(g,h>b) @ (g↑1)
second-term: Terms are added up, so two of opposite polarity pass.
    {BUBBLE} @ (b↓0) + (b↑0)
chasing: A cycle read from one of its edges is no path, as in the strict reading.
    Z(>b,c) Z(b,c>) @ (b↓0)(c↑0)
entering-a-cycle: A path may not end at a node that it has passed, as in the strict reading.
    {_LOOP} @ (a↓0)(l↓0)
[collision]
equal-bits: Only tokens with different bits count as a collision.
    {_LINE} @ (e↓0)(e↑0)
different-bits: Only tokens with equal bits count as a collision.
    {_LINE} @ (e↓0)(e↑1)
on-a-bare-wire: A collision between finished tokens is passed over.
    |a>a @ (a↓0)(a↑0)
on-a-loop: Facing tokens on a loop count as unbalanced.
    {_LOOP} @ (l↓0)(l↑0)
three-on-an-edge: Three tokens on an edge count as ill-formed, though they sum to 1.
    {_LINE} @ (e↓0)(e↓1)(e↑0)
second-term: Only the first term is looked at.
    {_LINE} @ (a↓0) + (f↓1)(f↑1)
mixed: Mixed tokens do not collide.
    {_LINE} @ (e↓0,1)(e↑1,0)
[errata] paper
unbalanced-start: Well-formed is taken to imply cycle-balanced.
    {BUBBLE} @ (b↓0)
after-three-steps: The term that an unbalanced start reaches counts as well-formed.
    {BUBBLE} @ (a↑0)(c↑0)(d↓0)(d↓0)
start-with-a-collision: Well-formed and balanced is taken to imply collision-free.
    Z(a>b) @ (a↓0)(a↑0)(b↓0)
after-one-step: The term that a start with a collision reaches counts as well-formed.
    Z(a>b) @ (a↑0)(b↓0)(b↓0)
ill-formed-gives-zero: A term counts as well-formed because no run puts two tokens on an edge.
    Z(a,b>c) @ (a↓0)(b↓1)(c↓0)
unbalanced-yet-ends: A term counts as balanced because every run ends.
    Z(>b,c) Z(b,c>) @ (b↑0)(b↓1)(c↑1)
uncut-wire: The start on an uncut wire counts as admissible.
    Z(a>e) Z(e>b) @ (e↓0)(e↑0) + (e↓1)(e↑1)
"""


def vectors() -> Iterator[Vector]:
    for name, tags, catches, text, tokens, way in rows(_POLARITIES):
        (term,) = parse_state(tokens)
        path = tuple((word[:-1], DOWN if word[-1] == "↓" else UP) for word in way.split())
        vector = polarity_vector(sketch(text), "," in tokens, term, path)
        yield labelled(vector, name, tags, catches)
    for name, tags, catches, text, state in rows(_VERDICTS):
        vector = verdict_vector(sketch(text), "," in state, parse_state(state))
        yield labelled(vector, f"verdict/{name}", tags, catches)
