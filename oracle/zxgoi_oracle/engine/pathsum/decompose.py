"""Stabiliser decomposition: a path sum as several simpler ones that add up to it.

Each case is reduced again, which often removes many more variables than the one that was split,
as in Kissinger and van de Wetering, "Simulating quantum circuits with ZX-calculus reduced
stabiliser decompositions" (2022). All sums here hold masks.
"""

from __future__ import annotations

from collections import Counter
from itertools import combinations

from zxgoi.numbers.amplitude import ZERO, Amplitude
from zxgoi.tensor import Tensor
from zxgoi_oracle.engine.gf2 import mask_of
from zxgoi_oracle.engine.pathsum.angles import as_phase
from zxgoi_oracle.engine.pathsum.pathsum import Box, PathSum

_PAIRED_GADGETS = 256
_WIDE = 8  # legs


def at_a_parity(s: PathSum) -> list[PathSum]:
    """Return the two sums in which some parity is 0, and is 1.

    Two gadgets whose forms differ by that parity merge in both. The parity is chosen that makes
    the most gadgets merge or become Clifford.
    """
    gains, paths = Counter[int](), mask_of(s.paths)
    for (form, angle), (other, its_angle) in combinations(s.gadgets()[:_PAIRED_GADGETS], 2):
        gains[form ^ other] += 1 + (not (angle + its_angle) % s.quarter)
    gains.update(form & ~1 for form in s.forms.values())
    parity = max((f for f in gains if f & paths), key=gains.__getitem__, default=paths & -paths)
    halves = [s.copy(), s.copy()]
    for value, half in enumerate(halves):
        _impose(half, parity ^ value)
    return halves


def wide_boxes(s: PathSum, variables: int) -> list[Box]:
    """Return the boxes on these variables that have too many legs for a table to hold at once."""
    wide = (box for box in s.all_boxes() if len(box.legs) > _WIDE)
    return [box for box in wide if any(s.forms[leg] & variables for leg in box.legs)]


def cases_of(box: Box) -> int:
    """Return how many sums `at_a_box` gives."""
    return 1 + (len(box.tensor.entries) if box.tensor else 1)


def at_a_box(s: PathSum, box: Box) -> list[PathSum]:
    """Return the sum with the box's default everywhere, and what each of its entries adds to that.

    The legs may have no open variable.
    """
    root = Amplitude.exp_i_pi(as_phase(box.angle, s.turn))
    tensor, cases = box.tensor or Tensor.h_box(len(box.legs), root), []
    added = [(index, value - tensor.default) for index, value in tensor.entries]
    for index, value in [((), tensor.default), *added]:
        cases.append(case := s.copy())
        case.factors[value] += 1
        for leg, bit in zip(box.legs, index, strict=False):
            _impose(case, case.forms[leg] ^ bit)
        case.remove_box(box)
    return cases


def _impose(s: PathSum, form: int) -> None:
    """Keep the terms in which the form is 0. Its last variable must be a path variable."""
    if form > 1:
        variable = form.bit_length() - 1
        s.substitute(variable, form ^ 1 << variable)
        s.remove_variable(variable)
        s.pending |= s.paths
    elif form:
        s.factors[ZERO] = 1
