"""Variable elimination: the variables that no rule removes are summed in a table, one at a time.

The width of the table is a cut rank, as in simulation by rank decompositions. All sums here hold
masks.
"""

from __future__ import annotations

import math
import random
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from zxgoi.numbers.amplitude import ONE, Amplitude
from zxgoi.numbers.phase import Phase
from zxgoi.tensor import Tensor
from zxgoi_oracle.engine.gf2 import Echelon, members, ones
from zxgoi_oracle.engine.limits import Limits
from zxgoi_oracle.engine.pathsum.angles import as_phase
from zxgoi_oracle.engine.pathsum.pathsum import Box, PathSum

if TYPE_CHECKING:
    from zxgoi_oracle.engine.table import Table

MAX_WIDTH = 38  # a table of 2^38 terms takes hours


def components(s: PathSum, variables: int) -> list[int]:
    """Split a mask of variables into the sets that share no factor, the small ones first."""
    found = []
    while variables:
        part, seen, new = 0, 0, variables & -variables
        while new:
            part |= new
            near = indices = 0
            for variable in members(new):
                near |= s.neighbours[variable]
                indices |= s.forms_at[variable]
            for index in members(indices & ~seen):
                near |= _factor_variables(s, index)
            seen |= indices
            new = near & variables & ~part
        found.append(part)
        variables ^= part
    return sorted(found, key=int.bit_count)


def _factor_variables(s: PathSum, index: int) -> int:
    """Return the variables of the gadget that has this index, or of the box with this leg."""
    variables = 0
    for leg in s.boxes[index].legs if index in s.boxes else (index,):
        variables |= s.forms[leg]
    return variables & ~1


class Elimination:
    """An order for the `variables` of one component, with its `width` and its `cost` in terms.

    The table holds only what later factors need to know of the variables so far: for each later
    variable the parity of its earlier neighbours, and for each unfinished form its part so far.
    The width is the rank of those parities.

    The first open variables are the Boolean variables `booleans`. They stay in the coefficients.
    """

    def __init__(self, s: PathSum, variables: int, booleans: Sequence[str], limits: Limits) -> None:
        self.sum, self.variables, self.booleans, self.limits = s, variables, booleans, limits
        self.size = variables.bit_count()
        self._wires = variables & (2 << s.open) - (2 << len(booleans))
        self.has_wires = bool(self._wires)
        self.has_booleans = bool(variables & (2 << len(booleans)) - 1)
        # A parity is known by a key: the variable that it is for, or `_shift` plus a form's index.
        self._shift = variables.bit_length()
        self._enters: dict[int, int] = {}  # by variable, the keys of the parities that have it
        self._needs: dict[int, int] = {}  # by index, the variables that its factor depends on
        for variable in members(variables):
            indices = s.forms_at[variable]
            self._enters[variable] = s.neighbours[variable] & variables | indices << self._shift
            for index in members(indices):
                if index not in self._needs:
                    legs = s.boxes[index].legs if index in s.boxes else (index,)
                    self._needs.update(dict.fromkeys(legs, _factor_variables(s, index)))
        self._random = random.Random(0)
        self.cost, self.width, self.order = self._greedy_order()

    def improve(self) -> None:
        """Try more orders, as long as that is much cheaper than the table."""
        for _ in range(16):
            if 640 * self.size**2 < self.cost < math.inf:
                best = self.cost, self.width, self.order
                self.cost, self.width, self.order = min(best, self._greedy_order())

    def _greedy_order(self) -> tuple[float, int, list[int]]:
        """Always take the variable that leaves the table narrowest. Ties are broken at random."""
        if self._wires.bit_count() > MAX_WIDTH:
            return math.inf, MAX_WIDTH + 1, []
        beyond = self._shift + self.sum.next_index  # an open wire's key is needed to the end
        # For each variable to come, the keys that it enters, reduced by the rows of `cut`.
        waiting = {
            v: keys | (self._wires >> v & 1) << beyond + v for v, keys in self._enters.items()
        }
        closes = {variable: 1 << variable for variable in waiting}  # the keys that it finishes
        left, needs = self.variables, dict(self._needs)
        cut, live_keys, order, cost, width = Echelon(), -1, list[int](), 0, 0
        while waiting:
            self.limits.check()
            self.limits.require(len(order) * self.size)
            for index, needed in list(needs.items()):
                if (last := needed & left).bit_count() == 1:
                    closes[last.bit_length() - 1] |= 1 << self._shift + index
                    del needs[index]
            in_use, scores = 0, {}
            for row in cut.rows.values():
                in_use |= row
            for variable, keys in waiting.items():
                kept = ~closes[variable]
                growth = int(bool(keys := keys & kept))
                if closing := cut.pivots & ~kept:  # those rows may become dependent
                    hit = [cut.rows[pivot] & kept for pivot in ones(closing)]
                    growth = len(Echelon([*hit, keys])) - len(hit)
                scores[variable] = growth, (keys & ~in_use).bit_count() + 3 * self._random.random()
            order.append(chosen := min(scores, key=scores.__getitem__))
            cost += 2 << len(cut)
            width = max(width, len(cut) + 1)
            if width > MAX_WIDTH:
                return math.inf, width, []
            left ^= 1 << chosen
            live_keys &= ~closes[chosen]
            cut = Echelon(row & live_keys for row in (*cut.rows.values(), waiting.pop(chosen)))
            waiting = {v: cut.reduce(keys & live_keys) for v, keys in waiting.items()}
        return cost, width, order

    def steps(self, table: Table) -> Iterator[None]:
        """Yield after each variable. In the end the table has each open wire w under the key ~w."""
        s, bits, left = self.sum, table.bits, self.variables
        for variable in self.order:
            form = table.new_bit()
            left ^= 1 << variable
            table.add_phase(s.quarters[variable] * s.quarter, form)
            table.add_phase(2 * s.quarter, form, bits.pop(variable, 0))
            indices = members(s.forms_at[variable])
            for key in members(s.neighbours[variable] & left) + [self._shift + n for n in indices]:
                bits[key] = bits.get(key, 0) ^ form
            if self._wires >> variable & 1:
                bits[~variable] = form
            elif variable <= len(self.booleans):
                self._apply_boolean(table, variable, form)
            for index in indices:
                if not self._needs[index] & left and self._shift + index in bits:
                    self._apply(table, s.boxes.get(index) or Box((index,), angle=s.angles[index]))
            yield
        table.flush()

    def _apply_boolean(self, table: Table, variable: int, form: int) -> None:
        """Weigh the terms by p and 1 - p, so that their sum is a polynomial in the Boolean p."""
        p = Amplitude.polynomial(Phase.variable(self.booleans[variable - 1], boolean=True))
        table.bits[~variable] = form
        table.apply_tensor(Tensor(1, (((0,), ONE - p), ((1,), p))), [(~variable, 0)])
        del table.bits[~variable]

    def _apply(self, table: Table, box: Box) -> None:
        legs = [(self._shift + leg, self.sum.forms[leg] & 1) for leg in box.legs]
        for key, _ in legs:
            table.bits.setdefault(key, 0)
        if box.tensor is not None:
            table.apply_tensor(box.tensor, legs)
        elif isinstance(box.angle, int):
            table.add_phase(box.angle, *(table.bits[key] ^ flip for key, flip in legs))
        else:
            value = Amplitude.exp_i_pi(as_phase(box.angle, self.sum.turn))
            table.apply_tensor(Tensor.h_box(len(legs), value), legs)
        for key, _ in legs:
            del table.bits[key]
