"""Orders that change the answer (wires, legs of a box), and orders that must not change it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import permutations
from typing import Any

from spec.vectors.generate.families.scenes import asked, counting
from zxgoi_oracle.conformance.suite.vectors import Vector

# Three spiders share thirteen wires so unevenly that hardly any other order has the same map.
_SHARES = ("w0,w3,w4,w9,w12", "w1,w5,w7,w10", "w2,w6,w8,w11")
_STATE = " ".join(f"Z[1/{k}](>{wires})" for k, wires in enumerate(_SHARES, 2))
_EFFECT = " ".join(f"Z[1/{k}]({wires}>)" for k, wires in enumerate(_SHARES, 2))
_SHUFFLED = "w7,w12,w0,w10,w3,w2,w11,w5,w9,w1,w8,w4,w6"

_ORDER = f"""
[wire-order] order
thirteen-outputs: Output 10 is sorted before output 2.
    map @ - @ {_STATE}
thirteen-inputs: Input 10 is sorted before input 2.
    map @ - @ {_EFFECT}
shuffled-outputs: Many outputs are taken in the order of their names or their generators.
    map @ - @ {_STATE}|>{_SHUFFLED}
shuffled-inputs: Many inputs are taken in the order of their names or their generators.
    map @ - @ {_EFFECT}|{_SHUFFLED}>
one-spider: The wires are taken in the order of a spider's legs or of the tokens.
    map @ - @ H(z>e) Z[1/4](m,e>y,f,g) X[1](f>c) H(g>a)|z,m>c,y,a
bare-among-others: Bare wires are put before or after the others.
    map @ - @ Z[1/4](m>) X[1](>c)|z,m,a>a,c,z
three-cycle: A permutation of bare wires is inverted.
    map @ - @ |z,a,m>a,m,z
[box-order] order box
legs-not-sorted: The legs of a box are sorted by name.
    map step run @ - @ {counting(3)}(z,a>m) @ a↓1!
outputs-not-sorted: The outputs of a box are taken in the order of the boundary.
    map step run @ - @ {counting(3)}(m>z,a) @ a↑1!
middle-leg: A token that enters by a middle leg fixes another bit.
    step run @ - @ {counting(4)}(d,c>b,a) @ b↑1!
outputs-first: The index of a box has the outputs first.
    map step run @ - @ box[00001=2,00110=i,10100=3,11010=5](a,b>c,d,e) @ a↓1!
waiting-in-another-order: Tokens that wait at a box are matched to its legs as they are listed.
    step run @ - @ {counting(4)}(a,b,c>d) @ c↓0 b↓1 a↓1!
crossed-edges: Edges between two boxes are joined by position, not by name.
    map run @ - @ {counting(3)}(a>e,f) box[010=1,101=i,110=2](f,e>b) @ a↓1
loop: The two ends of a loop on a box are confused.
    map step run @ - @ {counting(4)}(l,a>b,l) @ a↓1!
crossed-loops: Loops on a box are closed by position, not by name.
    map run @ - | @ {counting(5)}(a,k,l>l,k) @ a↓1
entering-a-loop-from-above: A token on a loop enters a box by the wrong end.
    step @ - @ {counting(3)}(l>b,l) @ l↓1!
entering-a-loop-from-below: A token on a loop enters a box by its input.
    step @ - @ {counting(3)}(l>b,l) @ l↑1!
eleven-legs: Leg 10 of a box is sorted before leg 2.
    map step run @ 11 | @ box[1{{%}}=2,000000000001=i,100100000000=3](a>{{b#,}}) @ a↓1!
full-table: A late entry of a box with many is lost.
    step @ - | @ {counting(9)}(a,b,c,d,e,f,g,h>z) @ a↓1! b↓1 c↓1 d↓1 e↓1 f↓1 g↓1 h↓1
[token-order] order
on-a-path: The tokens of a term are taken to come in the order of the path.
    polarity @ - @ Z(z>a) H(a>m) Z(m>b) @ b↓0 z↑1 m↓1 a↓0 @ z↓ a↓ m↓
facing-apart: Only tokens that are listed side by side collide.
    step verdict @ - @ Z(a>b)|a,v,w>b,v,w @ w↑1 v↓0 a↓1! v↑0 w↓1
"""

_LISTINGS = """[token-order] order
one-edge-apart: The tokens of one edge are taken to be listed together.
    step verdict @ 1 some @ BESIDE @ z↓1 {w#?% }a↓1! z↓1 b↓0 z↑1 z↓1
one-edge-apart: The tokens of one edge are taken to be listed together.
    polarity @ 1 some @ BESIDE @ z↓1 {w#?% }z↓0 a↓1 z↑1 b↓0 z↓1 @ z↓
long-terms-add: Long terms of a request are added only if their tokens are in one order.
    step @ some @ BESIDE @ z↓1 {w#?% }a↓1! + 2 a↓1 {w#?% }z↓1
long-terms-cancel: Long terms of a request cancel only if their tokens are in one order.
    verdict @ some @ BESIDE @ z↓1 {w#?% }z↓0 + -1 z↓0 {w#?% }z↓1
[term-order] order
far-terms-add: Equal terms of a request are added only if few others stand between them.
    step @ few @ BESIDE @ 2 a↓1 + {w#↓% + }a↓1! + {w#↑% + }4 a↓1
far-terms-cancel: Terms of a request cancel only if few others stand between them.
    verdict @ few @ BESIDE @ z↓1 z↓0 + {w#↓% + }-1 z↓1 z↓0
collisions-on-both-sides: Collisions are done only before, or only after, the term that moves.
    step run @ - @ BESIDE @ 2 w0↓0 w0↑0 + 3 w0↓0 w0↑1 + a↓1! + 5 z↓1 z↑1 b↓0 + 7 z↓1 z↑0
between-good-ones: Of terms on the same edges, only the first is judged, or only the last.
    verdict @ - @ H(a>b) @ a↓1 b↑1 + a↓1 b↓1 + a↑1 b↓1
between-good-ones-on-a-cycle: Of terms on the same edges, only one is judged on cycles.
    verdict @ - @ Z(>e,f) Z(e,f>) @ e↓1 f↓1 + e↓1 f↑1 + e↑1 f↑1
"""


def vectors() -> Iterator[Vector]:
    yield from asked(_ORDER)
    yield from asked(_LISTINGS)
    for order in permutations(range(3)):
        name = "".join(map(str, order))
        tokens = " ".join(("m↓1!", "z↓0", "a↓1")[k] for k in order)
        gates = " ".join(("Z[1/4](a>e,f)", "H(f>g)", "X[1/2](g,e>b)")[k] for k in order)
        yield from asked(f"""[token-order] order
{name}: A term is found, or merges, only if its tokens come in one order.
    step run @ - @ Z[1/4](m>n) H(z>y) Z(a>b) @ 2 z↓0 a↓1 m↓1 + {tokens} + 4i a↓1 z↓0 n↓1
[generator-order] order
{name}: The answer depends on the order of the generators.
    map run @ - @ {gates} @ a↓1
unbalanced-{name}: The verdict depends on the order of the generators.
    verdict @ - @ {gates} @ g↑1
""")
    for vector in asked("""[token-order] order
term-reversed: The term that moves is found only if it is listed as in the state.
    step @ 2 12 67 261 @ BESIDE @ z↓0 {w#?% }a↓1! + 2 z↓1 {w#?% }a↓1
"""):
        yield replace(vector, request=vector.request | {"term": vector.request["term"][::-1]})
    for vector in asked(f"""[member-order] order
reversed: The members of an object, or the entries of a box, are taken to come in one order.
    map step run verdict @ - @ Z[1/4](a>e) {counting(3)}(e>b,c); 2i @ 3 a↓0 + e↓1!
"""):
        yield replace(vector, request=_reversed(vector.request))


def _reversed(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _reversed(member) for key, member in reversed(value.items())}
    return list(map(_reversed, value)) if isinstance(value, list) else value
