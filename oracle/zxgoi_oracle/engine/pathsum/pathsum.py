"""A sum over bits of a product of phases, and the ways to multiply into it and substitute."""

from __future__ import annotations

import copy
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from zxgoi.numbers.amplitude import ZERO, Amplitude
from zxgoi.tensor import Tensor
from zxgoi_oracle.engine.gf2 import independent, mask_of, members
from zxgoi_oracle.engine.pathsum.angles import Angle, Symbolic, total


class Step(NamedTuple):
    """`rule` takes `bit`. Q is the sum of the bits of `form` and of the `products` of bits.

    Where rows are written out, `form` has the bits of those that stay.
    """

    rule: str
    bit: int
    form: int = 0
    replaced: int = 0  # the bit that the equation Q = 0 is solved for
    products: Sequence[int] = ()

    @property
    def q(self) -> list[frozenset[int]]:
        """The monomials of Q, each as its variables. The empty monomial is the constant 1."""
        linear = [frozenset([bit] if bit else []) for bit in sorted(members(self.form))]
        return linear + [frozenset(members(product)) for product in self.products]

    @property
    def frozen(self) -> frozenset[int]:
        """For `sum-parity`, the variables of the phase gadgets that are not expanded."""
        return frozenset(members(self.form & ~1))


@dataclass(frozen=True)
class Box:
    """A tensor on the forms in some `rows`; without one, the `angle` where they are all 1."""

    rows: tuple[int, ...]
    tensor: Tensor | None = None
    angle: Angle = 0
    key: frozenset[int] = frozenset()


class PathSum:
    """A function of the `open` bits, 1 to `open`: a number, times the sum over the `bound` bits of

    - a *Clifford* phase: i^x for x in `low`, (-1)^x for x in `high`, (-1)^(xy) for y in `pairs[x]`;
    - for each live row, its angle where its form is 1. No two rows have one form, and none has
      a multiple of π/2, once `settle` has run;
    - the `boxes`, whose legs are rows without an angle.

    To save work, bits and rows that are gone stay in the masks: read through `alive` and `live`.
    Nor does x in `pairs[x]` mean anything.
    """

    def __init__(self, turn: int, open: int, size: int) -> None:
        self.turn, self.quarter, self.open = turn, turn // 4, open
        self.alive = (2 << size) - 2
        self.bound = self.alive >> open + 1 << open + 1
        # The number is √2^root2, times the `turned` angles, times the `factors`.
        self.root2 = 0
        self.turned: list[Angle] = []
        self.factors = Counter[Amplitude]()
        self.low = self.high = 0
        self.pairs = [0] * (size + 1)
        self.forms: list[int] = []
        self.angles: list[Angle] = []
        self.live = 0
        self.rows_at = [0] * (size + 1)  # for each bit, the rows whose form has it
        self.row_of: dict[int, int] = {}  # by form, as of the last `settle`
        self.boxes: dict[int, Box] = {}  # each under every one of its rows
        self._keys: dict[int, int] = {}  # by row, its key in `row_of`
        self._box_of: dict[frozenset[int], Box] = {}
        self.changed = 0  # the rows that `settle` has yet to see
        self.pending = self.bound  # the bits to which a rule may apply
        self.steps: list[Step] = []
        self.nearby: Callable[[Symbolic], Angle] | None = None  # it may move a row's angle

    def copy(self) -> PathSum:
        twin = copy.copy(self)
        vars(twin).update({name: copy.copy(value) for name, value in vars(self).items()})
        return twin

    def emptied(self) -> PathSum:
        """Its bits and its number alone, with a turn four times as fine."""
        twin = PathSum(4 * self.turn, self.open, len(self.pairs) - 1)
        twin.alive, twin.bound, twin.root2 = self.alive, self.bound, self.root2
        twin.turned, twin.factors = [total(self.turned) * 4], self.factors.copy()
        twin.steps = self.steps.copy()
        return twin

    def restricted(self, part: int) -> PathSum:
        """The factors on these bits, which no other factor has, without the number."""
        twin, rows = self.copy(), 0
        for bit in members(part):
            rows |= self.rows_at[bit] & self.live
        twin.boxes = {
            row: box for row, box in self.boxes.items() if any(rows >> leg & 1 for leg in box.rows)
        }
        twin.live = rows | mask_of(twin.boxes)
        twin.pairs = [near if part >> bit & 1 else 0 for bit, near in enumerate(self.pairs)]
        twin.alive ^= self.bound & ~part
        twin.bound, twin.low, twin.high = self.bound & part, self.low & part, self.high & part
        twin.root2, twin.turned, twin.factors = 0, [], Counter()
        return twin

    @property
    def is_zero(self) -> bool:
        return ZERO in self.factors

    def vanish(self) -> None:
        self.factors[ZERO] = 1
        self.bound = self.pending = self.live = self.changed = self.low = self.high = 0
        self.alive = (2 << self.open) - 2
        self.pairs = [0] * len(self.pairs)
        self.boxes = {}

    def all_boxes(self) -> list[Box]:
        return [box for row, box in self.boxes.items() if row == box.rows[0]]

    def parities(self) -> list[tuple[int, Angle]]:
        rows = sorted(row for row in members(self.live) if row not in self.boxes)
        return [(self.forms[row], self.angles[row]) for row in rows]

    def neighbours(self, bit: int) -> int:
        return (self.pairs[bit] | 1 << bit) & self.alive ^ 1 << bit

    def quarters(self, bit: int) -> int:
        return (self.low >> bit & 1) + 2 * (self.high >> bit & 1)

    def link(self, x: int, y: int) -> None:
        """Multiply by (-1)^(xy)."""
        if x == y:
            self.high ^= 1 << x
        else:
            self.pairs[x] ^= 1 << y
            self.pairs[y] ^= 1 << x

    def turn_by_quarters(self, count: int, form: int) -> None:
        """Multiply by i^(count·form). Modulo 4, a ⊕ b ⊕ … = a + b + … + 2ab + …"""
        if form & 1:
            self.turned.append(count * self.quarter)
            count, form = -count, form ^ 1
        if count & 2:
            self.high ^= form
        if count & 1:
            self.high ^= self.low & form
            self.low ^= form
            pairs = self.pairs
            for bit in members(form):
                pairs[bit] ^= form

    def turn_by(self, angle: Angle, form: int) -> None:
        """Multiply by the angle where the form is 1."""
        if isinstance(angle, int) and not angle % self.quarter:
            self.turn_by_quarters(angle // self.quarter, form)
        elif (row := self.row_of.get(form)) is not None and self.forms[row] == form:
            self.angles[row] += angle
            self.changed |= 1 << row
        else:
            row = self.add_row(form, angle)
            if form not in self.row_of:
                self.row_of[form], self._keys[row] = row, form

    def add_row(self, form: int, angle: Angle = 0) -> int:
        row = len(self.forms)
        self.forms.append(form)
        self.angles.append(angle)
        mask = 1 << row
        self.live |= mask
        self.changed |= mask
        for bit in members(form):
            self.rows_at[bit] |= mask
        return row

    def turn_by_product(self, angle: Angle, forms: Sequence[int], expanded: int = 3) -> None:
        """Multiply by the angle where all the forms are 1. So many or fewer become parities."""
        if not (found := independent(forms)):
            return
        forms, key = found
        if len(forms) > expanded:
            if twin := self._box_of.get(key):
                self.lift(twin)
                angle += twin.angle
            if angle := angle % self.turn:
                self._box_of[key] = box = Box(tuple(map(self.add_row, forms)), None, angle, key)
                self._place(box)
            return
        if not forms:
            self.turned.append(angle)
        # 2ab = a + b - a⊕b, and 4abc = a + b + c - a⊕b - a⊕c - b⊕c + a⊕b⊕c.
        share = angle // (1 << len(forms) >> 1 or 1)
        for count in range(1, len(forms) + 1):
            for chosen in combinations(forms, count):
                parity = 0
                for form in chosen:
                    parity ^= form
                self.turn_by(share if count & 1 else -share, parity)

    def add_tensor(self, tensor: Tensor, forms: Sequence[int]) -> None:
        if any(form > 1 for form in forms):
            self._place(Box(tuple(map(self.add_row, forms)), tensor))
        else:
            self.factors[tensor[tuple(forms)]] += 1

    def _place(self, box: Box) -> None:
        for row in box.rows:
            self.boxes[row] = box
            self.changed &= ~(1 << row)

    def lift(self, box: Box) -> None:
        self._box_of.pop(box.key, None)
        for row in box.rows:
            del self.boxes[row]
            self._drop(row)

    def _drop(self, row: int) -> None:
        self.live ^= 1 << row
        self.pending |= self.forms[row]
        self.forms[row] = 0

    def substitute(self, bit: int, form: int) -> None:
        """Put a form in the place of a bit. The bit stays only if the form has it."""
        pairs, own = self.pairs, 1 << bit
        near, count, change = self.neighbours(bit), self.quarters(bit), form ^ own
        linear = form & ~1
        places = members(linear)
        if count:
            self.low &= ~own
            self.high &= ~own
        pairs[bit] = 0
        if near:
            others = change & ~1
            for other in members(near):
                pairs[other] ^= others
            for other in places:
                pairs[other] ^= near
            self.high ^= near & ~linear if form & 1 else near & linear
        if count:
            self.turn_by_quarters(count, form)
        if rows := self.rows_at[bit] & self.live:
            forms, rows_at = self.forms, self.rows_at
            for row in members(rows):
                forms[row] ^= change
            rows_at[bit] = 0
            for other in places:
                rows_at[other] ^= rows
            self.changed |= rows

    def remove(self, bit: int) -> None:
        """For a bound bit that nothing depends on any more."""
        self.alive ^= 1 << bit
        self.bound ^= 1 << bit
        self.pairs[bit] = self.rows_at[bit] = 0

    def settle(self) -> None:
        """Merge rows with one form, and move multiples of π/2 into the Clifford phase."""
        while rows := members(self.changed & self.live):
            self.changed = 0
            boxes = {}
            for row in rows:
                if (box := self.boxes.get(row)) is None:
                    self.row_of.pop(self._keys.pop(row, -1), None)
                elif box.tensor is None or all(self.forms[leg] <= 1 for leg in box.rows):
                    boxes[box.rows] = box, [self.forms[leg] for leg in box.rows]
            for row in rows:
                if row not in self.boxes:
                    self._settle_row(row)
            for box, _ in boxes.values():
                self.lift(box)
            for box, forms in boxes.values():
                if box.tensor is None:
                    self.turn_by_product(box.angle, forms)
                else:
                    self.add_tensor(box.tensor, forms)
        self.changed = 0
        if self.is_zero:
            self.vanish()

    def _settle_row(self, row: int) -> None:
        form, angle = self.forms[row], self.angles[row]
        if form & 1:
            self.turned.append(angle)
            form, angle = form ^ 1, -angle
            self.forms[row] = form
        if (twin := self.row_of.setdefault(form, row)) != row:
            self.live ^= 1 << row
            self.forms[row] = 0
            row, angle = twin, angle + self.angles[twin]
        if self.nearby and form and not isinstance(angle, int):
            angle = self.nearby(angle)
        if form and (angle % self.quarter):
            self.angles[row], self._keys[row] = angle % self.turn, form
            return
        del self.row_of[form]
        self._keys.pop(row, None)
        self._drop(row)
        if form:
            self.turn_by(angle, form)
