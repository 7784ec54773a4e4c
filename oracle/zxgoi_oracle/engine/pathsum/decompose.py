"""A sum as several simpler ones that add up to it."""

from __future__ import annotations

from collections import Counter
from itertools import combinations

from zxgoi.numbers.amplitude import ZERO, Amplitude
from zxgoi.tensor import Tensor
from zxgoi_oracle.engine.gf2 import members
from zxgoi_oracle.engine.pathsum.angles import as_phase
from zxgoi_oracle.engine.pathsum.pathsum import Box, PathSum

_PAIRED_ROWS = 256
_WIDE = 8  # legs


def at_a_parity(s: PathSum) -> list[PathSum]:
    """Where a parity is 0, and where it is 1.

    Rows that differ by it then merge, as in a stabiliser decomposition. The one is chosen that
    turns most rows Clifford.
    """
    gains = Counter[int]()
    for (form, angle), (other, its) in combinations(s.parities()[:_PAIRED_ROWS], 2):
        gains[form ^ other] += 1 + (not (angle + its) % s.quarter)
    for form in (s.forms[row] & ~1 for row in members(s.live)):
        gains[form] += 1
    gains[s.bound & -s.bound] += 0
    form = max((form for form in gains if form & s.bound), key=gains.__getitem__)
    halves = [s.copy(), s.copy()]
    for value, half in enumerate(halves):
        _impose(half, form ^ value)
    return halves


def wide_boxes(s: PathSum, part: int) -> list[Box]:
    """A table would have to hold all their legs at once."""
    wide = (box for box in s.all_boxes() if len(box.rows) > _WIDE)
    return [box for box in wide if any(s.forms[row] & part for row in box.rows)]


def cases_of(box: Box) -> int:
    return 1 + (len(box.tensor.entries) if box.tensor else 1)


def at_a_box(s: PathSum, box: Box) -> list[PathSum]:
    """With the box's default everywhere, and then what each of its entries adds to that.

    There may be no open bits.
    """
    root = Amplitude.exp_i_pi(as_phase(box.angle, s.turn))
    tensor, cases = box.tensor or Tensor.h_box(len(box.rows), root), []
    added = [(index, value - tensor.default) for index, value in tensor.entries]
    for index, value in [((), tensor.default), *added]:
        cases.append(case := s.copy())
        case.factors[value] += 1
        for row, bit in zip(box.rows, index, strict=False):
            _impose(case, case.forms[row] ^ bit)
        case.lift(box)
        case.pending = case.bound
    return cases


def _impose(s: PathSum, form: int) -> None:
    """Keep the terms in which the form is 0."""
    if form > 1:
        bit = form.bit_length() - 1
        s.substitute(bit, form ^ 1 << bit)
        s.remove(bit)
    elif form:
        s.factors[ZERO] = 1
