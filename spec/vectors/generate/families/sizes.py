"""Maps, steps and runs past the sizes at which programs change representation or give up.

The part that distinguishes a right answer from a wrong one is placed last. No row needs a good
strategy: in whatever order the tokens move, a state stays below ten thousand terms, provided that
equal terms are merged.
"""

from __future__ import annotations

from collections.abc import Iterator

from spec.vectors.generate.families.scenes import asked
from zxgoi_oracle.conformance.suite.vectors import Vector

_SIZES = """
[legs] size
outputs: A spider with many outputs loses its phase or a leg.
    map step run @ 4 7 8 15 16 31 32 63 64 131 261 | 4 8 16 32 64 261 @ Z[1/4](a>{b#,}) @ a↓1!
inputs: A token that enters by a late input is taken for one on another.
    map step run @ most @ Z[1/4]({a#,}z>b) @ z↓1!
upwards: Tokens that leave a large spider by different legs collide.
    step run @ some @ Z[1/4]({a#,}>{b#,}z) @ z↑1!
closed: A late leg of a spider is passed over.
    map run @ some @ Z[1/4](a>b,{e#,}z){ Z(e#>)} Z[1/3](z>) @ a↓1
red-input: A late input of a red spider gets no H.
    step @ many @ X[1/4]({a#,}z>b) @ z↓1!
red-output: A late output of a red spider gets no H.
    step @ many @ X[1/4](a>{b#,}z) @ z.out↓1!
red-centre: A large red spider loses its phase.
    step run @ some @ X[1/4]({a#,}z>b) @ {a#.in↓1 }z.in↓1!
red-centre-upwards: A red spider with many outputs loses its phase.
    step run @ some @ X[1/4](a>{b#,}z) @ {b#.out↑1 }z.out↑1!
red-closed: A large red spider has the wrong power of √2, or no phase.
    map run @ 3 7 8 | 2 3 @ {X(e#>) }X[1/4](a>{e#,}b) @ a↓1
grounds: Of many grounds on a spider, a late one is passed over.
    map run @ | few 131 @ Z(a>b,{e#,}y){ ground(e#>)} X[1/3](y>z) ground(z>) @ a↓1,1
[wires] size
last-output: Entries that differ only in a late output are taken for one.
    map @ 9 15 30 31 52 62 63 131 261 | 7 15 31 63 261
    @ Z[1/4](>{b#,}e,f) X[1](f>y) H(e>z)
first-output: The first of many outputs is shifted out of an integer.
    map @ 15 31 52 63 131 @ Z[1/4](>e,f,{c#,}) H(e>a) X[1](f>b)
last-input: Entries that differ only in a late input are taken for one.
    map @ 9 15 30 31 52 62 63 131 261 | 7 15 31 63 261
    @ H(z>e) X[1](y>f) Z[1/4]({a#,}f,e>)
first-input: The first of many inputs is shifted out of an integer.
    map @ 15 31 52 63 131 @ H(a>e) X[1](b>f) Z[1/4](e,f,{c#,}>)
bare-last: A bare wire after many others is lost.
    map @ 4 some @ Z[1/4]({a#,}>{b#,})|{a#,}z>{b#,}z
pattern: The bits of many wires wrap round.
    map @ some @ {box[%=1](>b#) box[%=1](a#>) }
all-bare: A map with many entries is cut short.
    map @ 4 8 12 | 3 5 @ |{w#,}z>z,{w#,}
[length] size
chain: A long diagram overflows an index or the stack, or a run is cut short.
    map run @ 34 261 1101 @ CHAIN @ e0↓1
far-edges: Edges are numbered in a small integer, so a late one is taken for an early one.
    step @ 32 64 128 256 1024 | 32 64 256 @ CHAIN @ e1↑1 e$↓1!
upwards: A long run up is cut short.
    run @ 34 261 @ CHAIN @ z↑1
listed-bottom-up: The passes over the list of generators are limited.
    map run @ 9 34 261 @ H(y>z) Z[1/4](e0>y){ Z[1/3](e&>e#)} @ e$↓1
hadamards: The power of √2 overflows, or small coefficients are dropped.
    map run @ 34 67 261 | 34 131 @ {H(e#>e&) }Z[1/4](e$>z) @ e0↓1
reds: Only so many red spiders are written out.
    map run @ 9 67 @ {X[1/2](e#>e&) }X[1/4](e$>z) @ e0↓1
last-red: A late red spider is not written out, or its edges get other names.
    step @ many @ {X(e#>e&) }X[1/4](e$>z) @ e$↓1!
snake: A wire is followed round only so many bends.
    map run @ 9 34 131 @ {cap(>m#,e&) cup(e#,m#>) }Z[1/4](e$>z) @ e0↓1
ring: Tokens do not meet on the far side of a long cycle.
    map run @ 9 67 261 @ Z[1/4](a>e0,f){ Z(e#>e&)} H(e$>g) Z(f,g>b) @ a↓1
closed-ring: A long cycle without open wires is taken for several components.
    map @ 9 67 261 @ {Z(e#>e&) }Z[1/4](e$>e0)
steps: A run stops after so many steps: here there are 32 for each spider.
    run @ 67 330 |
    @ Z(a>f,g,h,i,j,e0) H(f>b1) H(g>b2) H(h>b3) H(i>b4) H(j>b5){ Z(e#>e&)} Z[1/4](e$>z) @ a↓1
steps-of-a-map: A run stops after so many steps: here there are 64 for each spider.
    map @ | 34 161 @ Z(a>f,g,e0) H(f>b1) H(g>b2){ Z(e#>e&)} Z[1/4](e$>z)
[multi-edge] size
plain: Many parallel edges leave a factor or a token.
    map run @ 4 some @ Z[1/4](a>{e#,}) Z[1/2]({e#,}>b) @ a↓1
last-hadamard: The last of many parallel edges is taken to be like the others.
    map run @ 4 many @ Z[1/4](a>{e#,}f) H(f>g) Z[1/2]({e#,}g>b) @ a↓1
hadamard: A state is cut short when it grows to many terms.
    map run @ 4 5 9 | 3 4 @ Z[1/4](a>{e#,}){ H(e#>f#)} Z[1/2]({f#,}>b) @ a↓1
fan: Of many terms that one step makes, the last is lost.
    run @ 7 13 | 3 6 @ Z(a>c) box[1{1}=i,else=1](c>{e#,}) Z({e#,}>b) @ a↓1
two-colours: Many edges between Z and X cancel with the wrong factor.
    map run @ 4 5 7 | 3 @ Z[1/4](a>{e#,}) X[1/2]({e#,}>b) @ a↓1
[loops] size
plain: Of many loops, a late one keeps its tokens.
    map step run @ 3 many @ Z[1/4](a,{l#,}>{l#,}b) @ a↓1!
last-hadamard: The last of many loops is taken to be like the others.
    map run @ 3 some @ Z[1/4](a,{l#,}k>b,{l#,}m) H(m>k) @ a↓1
hadamard: Many loops with an H lose a sign or a 1/√2.
    map run @ 3 some @ Z[1/4](a,{k#,}>b,{m#,}){ H(m#>k#)} @ a↓1
entering-by-the-last: The two ends of a late loop are confused.
    step @ 1 some @ Z[1/4](a,{l#,}k>k,{l#,}) @ k↑1!
red: Several loops on a red spider leave a factor.
    map run @ 3 | 2 @ X[1/4](a,{l#,}>{l#,}b) @ a↓1
[collisions] size
all-agree: A step does only so many collisions.
    step run @ 3 most @ Z[1/4]({a#,}z>b) @ {a#↓1 }z↓1!
last-fails: Past so many collisions, the bits are not compared.
    step run @ 3 most @ Z(a,{c#,}z>b) @ a↓1! {c#↓1 }z↓0 + 2 b↓0
first-fails: Of many collisions, only the last ones count.
    step run @ 3 some @ Z(a,{c#,}z>b) @ a↓0 {c#↓1 }z↓1! + 2 b↓0
from-below: Of many tokens that wait below a spider, the last is not met.
    step run @ some @ Z(a>{b#,}z) @ a↓1! {b#↑1 }z↑0 + 2 a↑0
in-another-term: Only so many collisions are done in a term that does not move.
    step run @ 3 some
    @ BESIDE @ a↓1! + 2 {w#↓% }z↓1 {w#↑% }z↑1 + 3 {w#↓% w#↑% }z↓1 z↑0
in-the-last-term: Collisions are done in only so many other terms.
    step run @ 3 many @ BESIDE @ a↓1! + {& w#↓% w#↑% + }i z↓1 z↑1 b↓0
far-apart: Tokens collide only if they are listed close together.
    step @ most @ BESIDE @ b↑1 {w#?% }a↓1!
[tokens] size
all-move: Of many tokens in a term, a late one stays.
    run @ some @ {Z[1/2](a#>b#) }Z[1/4](y>z) @ {a#↓% }y↓1
last-moves: A long term loses tokens or their bits, or its last token is not found.
    step run @ most @ Z[1/4](y>z)|{w#,}y>{w#,}z @ {w#?% }y↓1!
last-bit: Long terms that differ only in their last bit merge.
    step run @ 7 most @ BESIDE @ {w#↓% }z↓0 a↓1! + 2 b↓1 {w#↓% }z↓1
first-bit: Long terms that differ only in their first bit merge.
    step run @ some @ Z[1/4](y>z)|a,{w#,}y>a,{w#,}z @ a↓0 {w#↓% }y↓1! + 2 a↓1 {w#↓% }z↓1
middle-bit: Long terms are told apart only by their two ends.
    step run @ 9 34 131 | 9 34 @ Z[1/4](a>b)|a,{c#,}m,{w#,}>b,{c#,}m,{w#,}
    @ a↓1! {c#↓% }m↓0 {w#↓% } + 2 b↓1 {c#↓% }m↓1 {w#↓% }
last-direction: Long terms that differ only in their last direction merge.
    step run @ some @ BESIDE @ {w#↓% }z↑1 a↓1! + 2 b↓1 {w#↓% }z↓1
equal: Long terms do not merge if their tokens come in another order.
    step run @ some @ BESIDE @ z↓1 {w#↓% }a↓1! + 2 b↓1 {w#↓% }z↓1
repeated: The copies of a token are counted only so far.
    step @ 2 3 16 256 @ Z[1/2](a>b) @ {a↓1 }a↓1! + 2 {a↓1 }b↓1 b↓1
repeated-run: Of many copies of a token, not all move.
    run @ 3 9 34 @ Z[1/3](a>b) @ {a↓1 }
[terms] size
last-moves: The last of many terms is not found, or does not merge with the first.
    step @ 1031 | @ BESIDE @ 2 b↓1 + {& w#↓% + }a↓1!
last-moves: The last of many terms is not found, or does not merge with the first.
    step run @ many @ BESIDE @ 2 b↓1 + {& w#↓% + }a↓1!
first-moves: A new term does not merge with the last of many.
    step run @ some @ BESIDE @ a↓1! + {& w#↓% + }2 b↓1
all-move: Of many terms, the late ones or the small ones are dropped.
    run @ 5 34 131 @ {Z(e#>) } @ {& e#↓0 + & e#↓1 + }
all-equal: A term that is listed many times counts only so often.
    step run @ 3 9 261 1031 | 3 9 261 @ Z[1/4](a>b) @ {a↓1 + }i a↓1!
all-stay: A component with many entries, or a normal form with many terms, is cut short.
    map run @ 5 11 | 2 4 @ box[1{1}=i,else=1](a>{b#,}) @ a↓1
[components] size
closed: Of many components, a late one is dropped.
    map @ 4 many 1031 | 4 few @ {Z[2/3](>e#) Z(e#>) }Z[1/2](>z) Z(z>)|a>a
legless: Of many spiders without legs, a late one is dropped.
    map @ 4 many | 4 few @ {Z[2/3](>) }X[1/2](>)|a>a
zero-last: A late component of value 0 is dropped.
    map @ some @ {Z[2/3](>e#) Z(e#>) }Z[1](>z) Z(z>)|a>a
circles: The product of many components overflows an integer.
    map @ some @ {cap(>e#,f#) cup(e#,f#>) }
small: The product of many small components is rounded to 0.
    map @ few @ {Z[7/8](>) }|a>a
open: A late component with an open wire is dropped, or its wire moves.
    map @ some @ {X(>b#) }X[1](>y) Z[1/4](>z)
grounds: A late ground is not seen.
    map @ | some @ {Z(>e#) ground(e#>) }Z(a>b,z) ground(z>)
[box-legs] size box
first: The index of a large box is cut short or reversed.
    map step run @ 2 4 6 7 11 | 2 3 5 @ UNEVEN(a>{b#,}z) @ a↓1!
last-input: A token that enters a large box by a late input fixes another bit.
    step run @ 2 4 7 11 | 2 3 5 @ UNEVEN(a,{c#,}z>) @ z↓1!
last-output: A token that enters a large box by a late output fixes another bit.
    step run @ 2 4 7 11 | 2 3 5 @ UNEVEN(a,{c#,}>z) @ z↑0!
largest: The index of a box is held in 8 or 16 bits.
    step @ 15 | 7 @ UNEVEN(a>{b#,}z) @ z↑1!
waiting: A large box does not heed the token on a late leg.
    step run @ 3 7 9 | 2 4 @ box[{%}110=2,{%}011=3,else=1+i]({a#,}x,y>z) @ {a#↓% }x↓1! y↓1
default: A large box loses its default.
    map run @ 4 8 11 | 3 5 @ Z(a>{e#,}) box[{1}0=2,else=1+i]({e#,}>b) @ a↓1
w: A late entry of a box is lost.
    map step run @ 4 8 12 | 4 6 @ W(a>{b#,}) @ a↓0!
loops: Of several loops on a box, a late one is not traced.
    map step run @ 2 4 | 2 @ box[1{%}{%}0=2,1{1}{1}0=i,1{1}{0}1=3,0{0}{0}1=5](a,{l#,}>{l#,}b) @ a↓1!
"""


def vectors() -> Iterator[Vector]:
    return asked(_SIZES)
