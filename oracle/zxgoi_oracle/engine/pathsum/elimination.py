"""What no rule sums out goes to a table, one bit after another."""

from __future__ import annotations

import math
import random
from collections.abc import Iterator, Sequence

from zxgoi.numbers.amplitude import ONE, Amplitude
from zxgoi.numbers.phase import Phase
from zxgoi.tensor import Tensor
from zxgoi_oracle.engine.gf2 import members
from zxgoi_oracle.engine.limits import Limits
from zxgoi_oracle.engine.pathsum.angles import Angle, as_phase
from zxgoi_oracle.engine.pathsum.pathsum import Box, PathSum
from zxgoi_oracle.engine.table import Table

HOPELESS = 38  # bits in use at once; that many terms take hours


def parts(s: PathSum, bits: int) -> list[int]:
    """The masks of the sets of bits that share no factor, small ones first."""
    found = []
    while bits:
        part, rows, new = 0, 0, bits & -bits
        while new:
            part |= new
            near = reached = 0
            for bit in members(new):
                near |= s.pairs[bit]
                reached |= s.rows_at[bit]
            for row in members(reached & s.live & ~rows):
                for leg in s.boxes[row].rows if row in s.boxes else (row,):
                    near |= s.forms[leg]
            rows |= reached
            new = near & bits & ~part
        found.append(part)
        bits ^= part
    return sorted(found, key=int.bit_count)


class Elimination:
    """One part of a sum, and an order for its bits.

    The table holds what the fired bits send to the others: for each waiting bit the parity of
    its fired neighbours, and for each unfinished row its form so far. So its width is their rank,
    which is at most half the number of rows, if each bit has a row to itself.

    The first open bits are the Boolean variables `booleans`; their values go into the numbers.
    """

    def __init__(self, s: PathSum, part: int, booleans: Sequence[str], limits: Limits) -> None:
        self.sum, self.part, self.booleans, self.limits = s, part, booleans, limits
        self._shift = len(s.pairs)  # row r is the column, and the key, `_shift + r`
        self._sends = {}
        self._needs: dict[int, int] = {}  # by row, the bits that must fire before it does
        self._wires = part & (2 << s.open) - (2 << len(booleans))
        self.has_wires, self.has_booleans = bool(self._wires), bool(part & (2 << len(booleans)) - 1)
        for bit in members(part):
            rows = s.rows_at[bit] & s.live
            self._sends[bit] = s.neighbours(bit) & part | rows << self._shift
            for row in members(rows):
                if row not in self._needs:
                    legs = s.boxes[row].rows if row in s.boxes else (row,)
                    needs = 0
                    for leg in legs:
                        needs |= s.forms[leg] & ~1
                    self._needs.update(dict.fromkeys(legs, needs))
        self._random = random.Random(0)
        self.cost, self.width, self.order = self._greedy()

    @property
    def size(self) -> int:
        """The number of variables."""
        return self.part.bit_count()

    @property
    def price(self) -> int:
        """Of one more order, in terms."""
        return 40 * len(self._sends) ** 2

    def improve(self) -> None:
        best = self.cost, self.width, self.order
        self.cost, self.width, self.order = min(best, self._greedy())

    def _greedy(self) -> tuple[float, int, list[int]]:
        """Fire next the bit that leaves the table narrowest."""
        if self._wires.bit_count() > HOPELESS:
            return math.inf, HOPELESS + 1, []
        beyond = self._shift + len(self.sum.forms)  # the columns of the open wires never close
        waiting = {
            bit: sends | (self._wires >> bit & 1) << beyond + bit
            for bit, sends in self._sends.items()
        }
        closes = {bit: 1 << bit for bit in waiting}
        unfired, needs = self.part, dict(self._needs)
        basis: dict[int, int] = {}  # by pivot; no other member has that column
        columns, order, cost, width = -1, list[int](), 0, 0
        while waiting:
            self.limits.require(len(order) * len(self._sends))
            for row, needed in list(needs.items()):
                if not (left := needed & unfired) & left - 1:
                    closes[left.bit_length() - 1] |= 1 << self._shift + row
                    del needs[row]
            pivots, faced, scores = sum(basis), 0, {}
            for vector in basis.values():
                faced |= vector
            for bit, sends in waiting.items():
                kept = ~closes[bit]
                hit = [basis[1 << pivot] & kept for pivot in members(pivots & closes[bit])]
                new = sends & kept
                growth = len(_echelon([*hit, new])) - len(hit) if hit else bool(new)
                scores[bit] = growth, (new & ~faced).bit_count() + 3 * self._random.random()
            order.append(bit := min(scores, key=scores.__getitem__))
            cost += 2 << len(basis)
            width = max(width, len(basis) + 1)
            if width > HOPELESS:
                return math.inf, width, []
            unfired ^= 1 << bit
            columns &= ~closes[bit]
            basis = _echelon([v & columns for v in (*basis.values(), waiting.pop(bit))])
            pivots = sum(basis)
            for other, sends in waiting.items():
                sends &= columns
                for pivot in members(sends & pivots):
                    sends ^= basis[1 << pivot]
                waiting[other] = sends
        return cost, width, order

    def steps(self, table: Table) -> Iterator[None]:
        """Yields after each bit. It ends with the value of each open wire's bit b under ~b."""
        s, bits, unfired = self.sum, table.bits, self.part
        for bit in self.order:
            form = table.open()
            unfired ^= 1 << bit
            table.turn(s.quarters(bit) * s.quarter, form)
            table.turn(2 * s.quarter, form, bits.pop(bit, 0))
            sends = self._sends[bit]
            rows = members(sends >> self._shift)
            for key in (*members(sends & unfired), *(self._shift + row for row in rows)):
                bits[key] = bits.get(key, 0) ^ form
            if self._wires >> bit & 1:
                bits[~bit] = form
            elif bit <= len(self.booleans):
                value = Amplitude.polynomial(Phase.variable(self.booleans[bit - 1], boolean=True))
                bits[~bit] = form
                table.fire_box(Tensor(1, (((0,), ONE - value), ((1,), value))), [(~bit, 0)])
                del bits[~bit]
            for row in rows:
                if not self._needs[row] & unfired and self._shift + row in bits:
                    self._fire(table, s.boxes.get(row) or Box((row,), angle=s.angles[row]))
            yield
        table.flush()

    def _fire(self, table: Table, box: Box) -> None:
        legs = [(self._shift + row, self.sum.forms[row] & 1) for row in box.rows]
        for key, _ in legs:
            table.bits.setdefault(key, 0)
        if box.tensor is None and isinstance(box.angle, int):
            table.turn(box.angle, *(table.bits[key] ^ flip for key, flip in legs))
        else:
            table.fire_box(box.tensor or Tensor.h_box(len(legs), self._root(box.angle)), legs)
        for key, _ in legs:
            del table.bits[key]

    def _root(self, angle: Angle) -> Amplitude:
        return Amplitude.exp_i_pi(as_phase(angle, self.sum.turn))


def _echelon(vectors: list[int]) -> dict[int, int]:
    basis: dict[int, int] = {}
    for vector in vectors:
        for pivot, member in basis.items():
            if vector & pivot:
                vector ^= member
        if vector:
            new = vector & -vector
            for pivot, member in basis.items():
                if member & new:
                    basis[pivot] = member ^ vector
            basis[new] = vector
    return basis
