"""Verdicts and polarities that one long path, one long cycle or one late token decides.

No diagram here has more than 150,000 paths, so a program may walk them all.
"""

from __future__ import annotations

from collections.abc import Iterator

from spec.vectors.generate.families.scenes import asked
from zxgoi_oracle.conformance.suite.vectors import Vector

_PATHS = """
[long-path] size
in-a-row: Paths are followed only so far, so two tokens at the ends of a chain pass.
    verdict @ 3 7 15 34 67 131 257 | 3 15 67 @ CHAIN @ e0↓0 z↓1
upwards: A long path is walked in one direction only.
    verdict @ few @ CHAIN @ e0↑0 z↑1
facing: Tokens that face each other from afar count as ill-formed.
    verdict @ few 131 | few @ CHAIN @ e0↓0 z↑1
at-the-end: The search is given up after so many paths, or starts from only so many edges.
    verdict @ some @ CHAIN @ y↓0 z↓1
alternating: Only so many tokens on a path are added up.
    verdict @ 4 16 34 @ {Z(e#>f#) Z(f#>e&) }Z(e$>z) @ {e#↓% f#↑% }e$↓0
alternating-until-the-last: The last of many tokens on a path is passed over.
    verdict @ 4 16 34 @ {Z(e#>f#) Z(f#>e&) }Z(e$>z) @ {e#↓% f#↑% }e$↓0 z↓1
zigzag: A path turns only so often.
    verdict @ 2 9 34 @ {cap(>m#,e&) cup(e#,m#>) } @ e0↓0 e$↓1
through-reds: A path through many red spiders is not followed.
    verdict @ 3 23 @ {X(e#>e&) } @ e0↓0 e$↓1
the-long-way: Only the shortest path between two tokens is looked at.
    verdict @ 1 few @ Z(a>e0,f){ Z(e#>e&)} Z(e$,f>b) @ a↓0 f↑0 b↓0
[long-cycle] size
one-token: Only cycles up to some length are looked at.
    verdict @ 1 3 7 15 34 67 257 | 3 15 67 @ RING @ e$↓0
balanced: A long cycle is not followed to the token that balances it.
    verdict @ 3 few @ RING @ e$↓0 f↓1
chasing: Two tokens that chase each other on opposite sides of a long cycle pass.
    verdict @ 2 9 34 @ Z(>e0,f0){ Z(e#>e&) Z(f#>f&)} Z(e$,f$>) @ e0↓0 f$↑1
feedback: A long cycle that only runs down is not found.
    verdict @ 2 few @ {Z(e#>e&) }Z(e$>e0) @ e$↑0
beside-a-short-one: Of two cycles through an edge, only the shorter is looked at.
    verdict @ 3 9 34 @ Z(>e0,f,g){ Z(e#>e&)} Z(e$,f,g>) @ f↓0 g↓0
after-a-tail: A cycle far from the first edge is not found.
    verdict @ few @ {Z(e#>e&) }Z(e$>y,z) Z(y,z>) @ z↓0
entering: A path may not go round a long cycle to a node that it has passed.
    verdict @ 3 few @ Z(a,e$>e0){ Z(e#>e&)} @ a↓0 e0↑0 e1↓0 e$↓0
last-in-a-row: Of many cycles in a row, a late one is not looked at.
    verdict @ 3 8 @ {Z(e#>f#,g#) Z(f#,g#>e&) }Z(e$>y,z) Z(y,z>) @ z↓0
[multi-edge] size
all-but-the-last: Only so many parallel edges are looked at.
    verdict @ 3 9 17 33 | 3 9 17 @ Z(>{e#,}z) Z({e#,}z>) @ {e#↓% }
all: A front across many parallel edges counts as unbalanced.
    verdict @ 4 9 17 @ Z(>{e#,}z) Z({e#,}z>) @ {e#↓% }z↓0
[loops] size
on-the-last: Only so many loops are looked at.
    verdict @ 2 few @ Z({l#,}z>{l#,}z) @ z↓0
[legs] size
last-two: A path does not turn between the late legs of a spider.
    verdict @ some @ Z({a#,}y>z) @ y↓0 z↓1
first-and-last: A path does not leave a spider by a late leg.
    verdict @ some @ Z(a>{b#,}z) @ a↓0 z↓1
all-enter: Many tokens that enter one spider count as ill-formed.
    verdict @ few @ Z({a#,}>b) @ {a#↓% }
of-a-box: A path does not leave a box by a late leg.
    verdict @ 2 11 @ UNEVEN(a>{b#,}z) @ a↓0 z↓1
[components] size
last-ill-formed: A late component is not looked at.
    verdict @ 4 most @ {H(a#>b#) }H(y>z) @ a0↓0 y↓0 z↓1
first-fails-all: What an early component shows is forgotten.
    verdict @ 1 some @ Z(z>z){ Z(>w#) Z(w#>)} @ z↓0 z↓0 z↓0 z↑1 {w#?% }
last-unbalanced: The search for cycles ends after so many.
    verdict @ 4 most @ {Z(l#>l#) }Z(>y,z) Z(y,z>) @ z↓0
[tokens] size
admissible: Tokens on edges that are far apart are taken to be on one.
    verdict @ many @ BESIDE @ {w#?% }
last-collides: A collision between late tokens is passed over.
    verdict @ most @ BESIDE @ {w#?% }z↓0 z↑1
first-and-last-collide: Only tokens that are listed close together collide.
    verdict @ 1 some @ BESIDE @ z↑1 {w#?% }z↓1
last-ill-formed: Late tokens of a term are passed over.
    verdict @ many @ BESIDE @ {w#?% }z↓0 z↓1
last-unbalanced: A late token on a cycle is passed over.
    verdict @ some @ Z(z>z)|{w#,}>{w#,} @ {w#?% }z↓0
on-one-edge: The tokens on an edge are counted modulo a power of 2.
    verdict @ 4 16 256 @ Z(l>l) @ {l↓% }
pairs-on-one-edge: Many tokens on an edge count as ill-formed, though they sum to 1.
    verdict @ 2 9 @ Z(a>b) @ {a↓% }a↓0 {a↑% }
[terms] size
last-ill-formed: Only so many terms are tested for well-formedness.
    verdict @ 3 few @ BESIDE @ {w#↓% + }z↓0 z↓1
last-unbalanced: Only so many terms are tested on cycles.
    verdict @ 3 few @ Z(z>z)|{w#,}>{w#,} @ {w#↓% + }z↓0
last-collides: Only so many terms are tested for collisions.
    verdict @ 3 few @ BESIDE @ {w#↓% + }z↓0 z↑1
last-fails-all: Only so many terms are looked at.
    verdict @ 33 66 @ Z(z>z)|{w#,}>{w#,}
    @ {w#↓0 + w#↓1 + w#↑0 + w#↑1 + }z↓0 z↓0 z↓0 z↑1
first-fails-all: Only the last terms are looked at.
    verdict @ 2 66 | 2 34 @ Z(z>z)|{w#,}>{w#,}
    @ z↓0 z↓0 z↓0 z↑1{ + w#↓0 + w#↓1 + w#↑0 + w#↑1}
middle-fails-all: Only the first terms are looked at, or only the last ones.
    verdict @ 1 34 @ Z(z>z)|{w#,}>{w#,} @ {w#↓% + }z↓0 z↓0 z↓0 z↑1{ + w#↑%}
[long-path] size
last-edge: Only so many edges of a path count.
    polarity @ most @ CHAIN @ z↓0 @ {e#↓ }e$↓ y↓ z↓
every-edge: The polarity is held in a small integer, or only so many tokens count.
    polarity @ many @ CHAIN @ {e#↑% } @ {e#↓ }
both-ways: The directions of a long path wrap round.
    polarity @ 9 34 @ {cap(>m#,e&) cup(e#,m#>) } @ {m#↑% e#↓% }e$↑0 @ {e#↓ m#↑ }e$↓
first-edge: Only the last edges of a path count.
    polarity @ some @ CHAIN @ e0↑0 @ {e#↓ }e$↓ y↓ z↓
cycle: A long cycle is not taken for a path.
    polarity @ some @ RING @ e$↓0 f↑0 @ {e#↓ }e$↓ f↑
last-token: A late token of a term does not count, or one off the path does.
    polarity @ most @ BESIDE @ {w#↓% }z↑0 @ z↓
last-leg: A path may not leave a spider by a late leg.
    polarity @ some @ Z({a#,}y>{b#,}z) @ y↓0 z↓1 a0↓0 @ y↓ z↓
repeated-token: The copies of a token are counted only so far.
    polarity @ 3 17 261 @ Z(a>b) @ {a↓1 } @ a↓
"""


def vectors() -> Iterator[Vector]:
    return asked(_PATHS)
