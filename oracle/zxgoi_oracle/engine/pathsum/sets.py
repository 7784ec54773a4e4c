"""Two representations of the sets of variables in a path sum.

Python's sets and its integers both have `^`, `&` and a truth value, so each rule is written once
for both. Sets cost only their size, which keeps a long, sparse sum linear. Masks cost the number of
variables in the sum, but handle 30 of them in one machine operation, which a dense sum needs.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from typing import Any, NamedTuple

from zxgoi_oracle.engine import gf2

VariableSet = Any  # a `set` or a mask; `^=` may change it in place
Form = Any  # an affine form, as a `frozenset` or a mask; the variable 0 is the constant 1


class Representation(NamedTuple):
    """The operations that differ between sets and masks."""

    empty: Callable[[], VariableSet]
    form: Callable[[Iterable[int]], Form]  # the sum of distinct variables
    single: Callable[[int], Form]
    frozen: Callable[[VariableSet], Form]  # a copy that later changes do not reach
    members: Callable[[VariableSet], Collection[int]]
    size: Callable[[VariableSet], int]


SETS = Representation(set, frozenset, lambda v: frozenset((v,)), frozenset, frozenset, len)
MASKS = Representation(int, gf2.mask_of, (1).__lshift__, int, gf2.members, int.bit_count)
