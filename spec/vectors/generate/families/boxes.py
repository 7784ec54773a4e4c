"""Sparse boxes with more legs than a machine word has bits.

A program that packs an index into 32 or 64 bits, or into the 53 of a double, confuses entries that
differ only in their first or only in their last legs. Each box has a few entries and the default 0,
so a program that lists a box's entries answers at once.
"""

from __future__ import annotations

from collections.abc import Iterator

from spec.vectors.generate.families.scenes import asked
from zxgoi_oracle.conformance.suite.vectors import Vector

# Each box has two legs more than its size. The mixed machine has two bits on each leg.
_SPARSE = """
[sparse-box] size box wide
first-leg: Entries of a box that differ only in the first of many legs are taken for one.
    map step run @ 31 32 52 63 64 131 | 15 31 63
    @ box[0{%}1=2,1{%}1=3,1{1}0=i](a>{b#,}z) @ a↓1!
last-leg: Entries of a box that differ only in the last of many legs are taken for one.
    map step run @ 31 32 52 63 64 131 | 15 31 63
    @ box[1{%}0=2,1{%}1=3,0{0}1=i](a>{b#,}z) @ z↑1!
waiting-first: A box with many legs does not heed the token on its first leg.
    step run @ 31 63 131 | 31 63 @ box[0{%}1=2,1{%}1=3](a,{c#,}z>) @ a↓1 {c#↓% }z↓1!
waiting-last: A box with many legs does not heed the token on its last leg.
    step run @ 31 63 131 | 31 63 @ box[1{%}0=2,1{%}1=3](a,{c#,}z>) @ a↓1! {c#↓% }z↓1
closed: Inside a diagram, a box with many legs loses the first or the last bit of its index.
    map run @ 31 63 | 31 @ box[0{0}0=2,1{0}0=3,0{0}1=5,1{1}1=7](a>{e#,}z) Z({e#,}>b) @ a↓1
"""


def vectors() -> Iterator[Vector]:
    return asked(_SPARSE)
