"""The path sum, and the two ways to change it: multiply by a factor, or substitute a variable."""

from __future__ import annotations

import copy
from collections import Counter, OrderedDict
from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from zxgoi.numbers.amplitude import ZERO, Amplitude
from zxgoi.tensor import Tensor
from zxgoi_oracle.engine.gf2 import Echelon, mask_of, members
from zxgoi_oracle.engine.pathsum.angles import Angle, Symbolic
from zxgoi_oracle.engine.pathsum.sets import Form, Representation, VariableSet
from zxgoi_oracle.engine.pathsum.steps import SAME_NUMBERS, Step

Conditions = frozenset[tuple[int, ...]]


class Box(NamedTuple):
    """A factor that depends on several affine forms, whose indices are its `legs`.

    The factor is an entry of `tensor`. Without a tensor it is the phase `angle` where all the forms
    are 1, and boxes with equal `conditions` apply in the same terms.
    """

    legs: tuple[int, ...]
    tensor: Tensor | None = None
    angle: Angle = 0
    conditions: Conditions = frozenset()


class PathSum:
    """A function of the *open* variables, which are numbered from 1 to `open`.

    Its value is a scalar times the sum, over the path variables `paths`, of the product of

    - the Clifford phase: i^(kx) for k = `quarters[x]`, and (-1)^(xy) for each pair of `neighbours`;
    - the phase gadgets: `angles[n]` in the terms where the affine form `forms[n]` is 1;
    - the `boxes`.

    The scalar is √2^`root2` times the `global_phases` times the `factors`. Angles are in parts of
    a `turn`.
    """

    def __init__(self, turn: int, open: int, sets: Representation) -> None:
        self.turn, self.quarter, self.open, self.sets = turn, turn // 4, open, sets
        self.one: Form = sets.single(0)
        self.root2 = 0
        self.global_phases: list[Angle] = []
        self.factors = Counter[Amplitude]()
        self.steps: list[Step] = []
        self.numbers: Sequence[int] = SAME_NUMBERS  # each variable's number in the `steps`
        # If set, this may move the angle of a gadget, so that nearly Clifford angles become so.
        self.nearby: Callable[[Symbolic], Angle] | None = None
        self.dense_work = 0  # the operations on sets that masks would have saved so far
        self._clear()

    def _clear(self) -> None:
        """Make the sum the constant function that its scalar is."""
        variables = range(1, self.open + 1)
        self.paths: set[int] = set()
        self.pending: set[int] = set()  # the variables to which a rule may newly apply
        self.waiting = OrderedDict[int, None]()  # path variables that no rule may take yet
        self.quarters = dict.fromkeys(variables, 0)  # in the order in which they were added
        self.neighbours: dict[int, VariableSet] = {v: self.sets.empty() for v in variables}
        self.forms: dict[int, Form] = {}  # of the gadgets and of the legs of boxes, by index
        self.forms_at: dict[int, VariableSet] = {v: self.sets.empty() for v in variables}
        self.angles: dict[int, Angle] = {}
        self.boxes: dict[int, Box] = {}  # each under the index of every one of its legs
        self.next_index = 0
        self._unmerged: set[int] = set()  # the indices that `merge` has yet to see
        self._gadget_on: dict[Form, int] = {}  # the other gadgets, by form
        self._box_on: dict[Conditions, Box] = {}

    def copy(self) -> PathSum:
        twin = copy.copy(self)
        for name, value in vars(self).items():
            if isinstance(value, list | set | dict):
                setattr(twin, name, value.copy())
        if not isinstance(self.one, int):
            twin.neighbours = {v: near.copy() for v, near in self.neighbours.items()}
            twin.forms_at = {v: indices.copy() for v, indices in self.forms_at.items()}
        return twin

    @property
    def is_zero(self) -> bool:
        """Whether the rules have shown that the sum is 0."""
        return ZERO in self.factors

    def set_zero(self) -> None:
        self.factors[ZERO] = 1
        self._clear()

    def gadgets(self) -> list[tuple[Form, Angle]]:
        return [(self.forms[index], angle) for index, angle in self.angles.items()]

    def has_gadget_on(self, form: Form) -> bool:
        return form in self._gadget_on

    def all_boxes(self) -> list[Box]:
        return [box for index, box in self.boxes.items() if index == box.legs[0]]

    def add_variable(self, variable: int) -> None:
        """Sum over a new path variable."""
        self.paths.add(variable)
        self.pending.add(variable)
        self.quarters[variable] = 0
        self.neighbours[variable], self.forms_at[variable] = self.sets.empty(), self.sets.empty()

    def remove_variable(self, variable: int) -> None:
        """Forget a variable that no factor depends on any more."""
        self.paths.discard(variable)
        self.waiting.pop(variable, None)
        del self.quarters[variable], self.neighbours[variable], self.forms_at[variable]

    def add_sign(self, left: Form, right: Form) -> None:
        """Multiply by (-1)^(left·right)."""
        members, neighbours, one = self.sets.members, self.neighbours, self.one
        if left & one:
            self.add_quarters(2, right)
            left ^= one
        if right & one:
            self.add_quarters(2, left)
            right ^= one
        for variable in members(left):
            neighbours[variable] ^= right
        for variable in members(right):
            neighbours[variable] ^= left
        if squares := left & right:  # x·x = x
            self.add_quarters(2, squares)

    def add_quarters(self, count: int, form: Form) -> None:
        """Multiply by i^(count·form), using a ⊕ b ⊕ … = a + b + … + 2ab + … modulo 4."""
        if form & self.one:
            self.global_phases.append(count * self.quarter)
            count, form = -count, form ^ self.one
        quarters, variables = self.quarters, self.sets.members(form)
        for variable in variables:
            quarters[variable] = quarters[variable] + count & 3
        if count & 1 and len(variables) > 1:
            neighbours, single = self.neighbours, self.sets.single
            for variable in variables:
                neighbours[variable] ^= form ^ single(variable)

    def add_phase(self, angle: Angle, form: Form) -> None:
        """Multiply by the phase `angle` in the terms where the form is 1."""
        if form & self.one:
            self.global_phases.append(angle)
            angle, form = -angle, form ^ self.one
        if not form:
            return
        if isinstance(angle, int) and not angle % self.quarter:
            self.add_quarters(angle // self.quarter, form)
            return
        if (index := self._gadget_on.get(form)) is None:
            index = self._gadget_on[form] = self._add_form(form)
        else:
            angle += self.angles[index]
        self.angles[index] = angle % self.turn
        if not isinstance(angle, int) or not angle % self.quarter:
            self._unmerged.add(index)

    def add_controlled_phase(self, angle: Angle, forms: Sequence[Form], spread: int = 3) -> None:
        """Multiply by the phase `angle` in the terms where all the forms are 1.

        On up to `spread` forms the phase becomes gadgets, by `sum-product`. On more it is a box.
        """
        if len(forms) > spread:
            if not (found := self._independent(forms)):
                return
            forms, conditions = found
            if len(forms) > spread:
                return self._add_phase_box(angle, forms, conditions)
        if not all(forms):
            return
        # 2ab = a + b - a⊕b, and 4abc = a + b + c - a⊕b - a⊕c - b⊕c + a⊕b⊕c.
        forms = [form for form in forms if form != self.one] or [self.one]
        share, gadgets = angle // (1 << len(forms) - 1), list[tuple[Angle, Form]]()
        for form in forms:
            gadgets += [(share, form), *((-part, other ^ form) for part, other in gadgets)]
        for part, form in gadgets:
            self.add_phase(part, form)

    def _independent(self, forms: Sequence[Form]) -> tuple[list[Form], Conditions] | None:
        """Return enough of the forms to say that all are 1, and those equations in echelon form.

        Return None if the forms cannot all be 1.
        """
        variables = sorted({0}.union(*map(self.sets.members, forms)))
        place, equations, kept = {v: k for k, v in enumerate(variables)}, Echelon(), []
        for form in forms:
            if equations.add(mask_of(place[v] for v in self.sets.members(form)) ^ 1):
                kept.append(form)
        if equations.pivots & 1:
            return None
        rows = equations.rows.values()
        return kept, frozenset(tuple(variables[k] for k in members(row)) for row in rows)

    def _add_phase_box(self, angle: Angle, forms: Sequence[Form], conditions: Conditions) -> None:
        if twin := self._box_on.get(conditions):
            self.remove_box(twin)
            angle += twin.angle
        if angle := angle % self.turn:
            box = Box(tuple(map(self._add_form, forms)), None, angle, conditions)
            self.boxes.update(dict.fromkeys(box.legs, box))
            self._box_on[conditions] = box

    def add_tensor(self, tensor: Tensor, forms: Sequence[Form]) -> None:
        """Multiply by the entry of the tensor at the values of the forms."""
        if all(not form or form == self.one for form in forms):
            self.factors[tensor[tuple(int(bool(form)) for form in forms)]] += 1
        else:
            box = Box(tuple(map(self._add_form, forms)), tensor)
            self.boxes.update(dict.fromkeys(box.legs, box))

    def remove_box(self, box: Box) -> None:
        self._box_on.pop(box.conditions, None)
        for index in box.legs:
            del self.boxes[index]
            self._remove_form(index)

    def _add_form(self, form: Form) -> int:
        index, self.next_index = self.next_index, self.next_index + 1
        self.forms[index] = form
        self._toggle_index(index, form)
        return index

    def _remove_form(self, index: int) -> None:
        self.pending.update(self._toggle_index(index, self.forms.pop(index)))

    def _toggle_index(self, index: int, form: Form) -> Collection[int]:
        """Enter the index in `forms_at` of each variable of the form, or take it out again."""
        variables = self.sets.members(form ^ self.one if form & self.one else form)
        forms_at, single = self.forms_at, self.sets.single(index)
        for variable in variables:
            forms_at[variable] ^= single
        return variables

    def substitute(self, variable: int, form: Form) -> None:
        """Replace a variable by an affine form in every factor. The form may have the variable."""
        sets = self.sets
        change = form ^ sets.single(variable)
        if near := self.neighbours[variable]:
            self.add_sign(sets.frozen(near), change)
        if count := self.quarters[variable]:
            self.quarters[variable] = 0
            self.add_quarters(count, form)
        if indices := self.forms_at[variable]:
            forms, forms_at, indices = self.forms, self.forms_at, sets.frozen(indices)
            self._unmerged.update(changed := sets.members(indices))
            for index in changed:
                self._gadget_on.pop(forms[index], None)
                forms[index] ^= change
            for other in sets.members(change):
                if other:
                    forms_at[other] ^= indices

    def merge(self) -> None:
        """Add up the factors on the same forms, and move multiples of π/2 to the Clifford phase."""
        while indices := self._unmerged:
            self._unmerged, boxes = set(), {}
            for index in indices:
                if index in self.angles:
                    self._merge_gadget(index)
                elif box := self.boxes.get(index):
                    boxes[box.legs] = box, [self.forms[leg] for leg in box.legs]
            for box, _ in boxes.values():
                self.remove_box(box)
            for box, forms in boxes.values():
                if box.tensor is None:
                    self.add_controlled_phase(box.angle, forms)
                else:
                    self.add_tensor(box.tensor, forms)
        if self.is_zero:
            self.set_zero()

    def _merge_gadget(self, index: int) -> None:
        form, angle = self.forms[index], self.angles.pop(index)
        if form & self.one:
            self.global_phases.append(angle)
            form, angle = form ^ self.one, -angle
            self.forms[index] = form
        if (twin := self._gadget_on.setdefault(form, index)) != index:
            self._remove_form(index)
            index, angle = twin, angle + self.angles.pop(twin)
        if self.nearby and form and not isinstance(angle, int):
            angle = self.nearby(angle)
        if form and angle % self.quarter:
            self.angles[index] = angle % self.turn
            return
        del self._gadget_on[form]
        self._remove_form(index)
        if angle % self.turn:
            self.add_phase(angle, form)
