"""Listing all orders but those that some column of the maps rules out.

Each output of a normalised column gets a few numbers, its marks, which depend neither on a factor
nor on the order of the other outputs. Outputs whose marks differ cannot be matched.
"""

from __future__ import annotations

import math
import random
from collections.abc import Iterator, Sequence

from zxgoi.diagram import Diagram
from zxgoi.linear_map import parse_basis
from zxgoi.numbers.amplitude import Amplitude
from zxgoi.tokens import DOWN
from zxgoi_checks.compare import log2_size
from zxgoi_checks.purification import purified
from zxgoi_oracle.engine.evaluation import map_by
from zxgoi_oracle.engine.limits import Limits, OutOfWork, tried
from zxgoi_oracle.equivalence.bounds.rounding import rounding_of
from zxgoi_oracle.equivalence.methods.sampling import samples
from zxgoi_oracle.equivalence.wires.choices import (
    Allowed,
    Choices,
    Matching,
    Orders,
    Steps,
    is_hopeless,
    matchings_within,
)

Digits = tuple[int, ...]
Marks = list[tuple[complex, ...]]  # for each output

_MOST_ENTRIES = 1 << 12
_RANDOM_COLUMNS = 24
_NOISE = 1e-6


class Columns:
    """If `sound`, no order is left out under which the maps are equal.

    `most` is the number of columns that may be computed.
    """

    def __init__(self, choices: Choices, limits: Limits, most: int) -> None:
        self._choices, self._limits, self._most = choices, limits, most
        asked, whole = choices.problem, choices.whole(range(len(choices.b.inputs)))
        if whole.variables:  # maps that are equal are so at all values
            whole = next((at for _, at in samples(whole)), whole)
        self._whole = whole
        self._fixed = choices.fixed_inputs()
        self._symmetric = not any(side.discarded for side in asked.sides)
        # Between isometries, a distance d moves a normalised column by 2·d, and a mark by 4·d.
        rounding = 2 * sum(own.total for own in rounding_of(whole)) if whole.rounded else 0
        self._margin = _NOISE + 4 * (asked.tolerance or rounding)
        isometries = all(side.known == "isometry" for side in whole.sides)
        self.sound = isometries or not whole.rounded or not most
        if whole.variables or (asked.mixed and _is_off_diagonal(asked.input)):
            self._most = 0
        self._diagrams: list[Diagram] = []
        self._marks: dict[tuple[int, Digits], Marks | None] = {}
        self._random, self._steps = random.Random(0), Steps()

    def orders(self, allowed: Allowed) -> Iterator[Orders]:
        """Raises `OutOfWork` if the search takes too many steps."""
        choices = self._choices
        if choices.free:
            found = self._input_matchings(allowed)
        else:
            found = iter([(dict(enumerate(choices.given.inputs)), allowed)])
        for inputs, left in found:
            for _ in range(_RANDOM_COLUMNS):
                left = self._narrowed(left, inputs, self._random_column(inputs))
                if all(len(wires) < 2 for wires in left.values()) or is_hopeless(left):
                    break
            for outputs in matchings_within(left, self._steps):
                yield choices.orders(inputs, outputs)

    def _input_matchings(self, allowed: Allowed) -> Iterator[tuple[Matching, Allowed]]:
        """Match one input after another, with those that are not yet matched at 0."""
        choices, fixed = self._choices, self._fixed
        first = [wire for wire, value in fixed.items() if value]
        fitting = {
            wire: self._fitting(wire, allowed)
            for wire in range(len(choices.a.inputs))
            if fixed.get(wire) != 0
        }
        turns = sorted(fitting, key=lambda wire: (wire not in first, len(fitting[wire])))
        stack: list[tuple[Matching, Allowed]] = [] if is_hopeless(fitting) else [({}, allowed)]
        while stack:
            self._steps.take()
            inputs, left = stack.pop()
            if len(inputs) >= len(first):
                newest = dict.fromkeys(list(inputs)[-1:], 1)
                for column in (newest, dict.fromkeys(inputs, 1), self._random_column(inputs)):
                    if not is_hopeless(left):
                        left = self._narrowed(left, inputs, column | newest | fixed)
            if is_hopeless(left):
                continue
            if len(inputs) == len(turns):
                yield inputs, left
                continue
            wire = turns[len(inputs)]
            others = fitting[wire].difference(inputs.values())
            last_first = sorted(others, key=lambda j: (j == choices.given.inputs[wire], -j))
            stack += (({**inputs, wire: other}, left) for other in last_first)

    def _fitting(self, wire: int, allowed: Allowed) -> set[int]:
        """The inputs of B that this input of A may be, by the column in which only it is 1."""
        choices = self._choices
        ours, theirs = choices.a.shape[0], choices.b.shape[0]
        barred = choices.wiring.declared_ancillas if choices.closed else ()
        others = {j for j, size in enumerate(theirs) if size == ours[wire] and j not in barred}
        if any(self._fixed.values()):  # that column is not compared
            return others
        return {j for j in others if not is_hopeless(self._narrowed(allowed, {wire: j}, {wire: 1}))}

    def _random_column(self, inputs: Matching) -> dict[int, int]:
        dimensions = self._choices.a.shape[0]
        return {wire: self._random.randrange(dimensions[wire]) for wire in inputs} | self._fixed

    def _narrowed(self, allowed: Allowed, inputs: Matching, column: Matching) -> Allowed:
        """What is still allowed by the column in which some inputs of A have these values."""
        ours, theirs = [0] * len(self._choices.a.inputs), [0] * len(self._choices.b.inputs)
        for wire, value in column.items():
            if value and inputs[wire] not in self._choices.wiring.declared_ancillas:
                ours[wire] = theirs[inputs[wire]] = value
        if not ((a := self._marks_of(0, ours)) and (b := self._marks_of(1, theirs))):
            return allowed
        return {
            wire: {other for other in others if _gap(a[wire], b[other]) <= self._margin}
            for wire, others in allowed.items()
        }

    def _marks_of(self, side: int, column: Sequence[int]) -> Marks | None:
        key = side, tuple(column)
        if key not in self._marks and len(self._marks) < self._most:
            state = tried(self._state, *key)
            if state is None:  # the other columns are likely to be as hard
                self._most = 0
            self._marks[key] = (state and _marks(state, *self._outputs(side))) or None
        return self._marks.get(key)

    def _outputs(self, side: int) -> tuple[Sequence[int], bool, bool]:
        shape = self._whole.sides[side].shape[1]
        pure = not any(own.has_ground for own in self._whole.sides)
        return shape, self._symmetric, self._symmetric and pure

    def _state(self, side: int, column: Digits) -> dict[Digits, complex]:
        """The normalised column, before anything is discarded. It is empty if the column is 0."""
        self._diagrams = self._diagrams or list(map(purified, self._whole.diagrams))
        diagram, rounded = self._diagrams[side], self._whole.rounded
        fixed = {(edge, DOWN): (digit,) for edge, digit in zip(diagram.inputs, column, strict=True)}
        limits = self._limits
        entries = map_by("fast", diagram, fixed, limits, mixed=False, floating=rounded).entries
        if len(entries) > _MOST_ENTRIES:
            raise OutOfWork
        if not entries:
            return {}
        unit = Amplitude.sqrt2(-2 * math.floor(log2_size(set(entries.values()))))
        shape, state = diagram.shape(diagram.outputs), {}
        for (output, _), value in entries.items():
            digits = tuple(digit for (digit,) in parse_basis(output, shape, False, "output"))
            state[digits] = complex(value * unit)
        norm = math.hypot(*map(abs, state.values()))
        return {digits: value / norm for digits, value in state.items()}


def _marks(
    state: dict[Digits, complex], shape: Sequence[int], symmetric: bool, pure: bool
) -> Marks:
    """For each output, two entries of its reduced state, and the size of a sum of amplitudes.

    If no output is discarded, the terms are weighted by a `symmetric` function of all outputs.
    The sum of amplitudes counts only if the state is `pure`. Each mark is an observable of norm at
    most 1, or the overlap with a vector whose norm on both columns is at most 1.
    """
    marks = [[0j, 0j, 0j] for _ in shape]
    for digits, value in state.items():
        weight = math.cos(sum(digits[: len(shape)]) ** 2 + 1) if symmetric else 1.0
        for wire, own in enumerate(marks):
            if digits[wire] == 1:
                lowered = state.get((*digits[:wire], 0, *digits[wire + 1 :]), 0j)
                own[0] += weight * abs(value) ** 2
                own[1] += weight * value * lowered.conjugate()
                own[2] += weight * value * pure
    return [(one, both, abs(total) / math.sqrt(2 * _MOST_ENTRIES)) for one, both, total in marks]


def _gap(ours: Sequence[complex], theirs: Sequence[complex]) -> float:
    return max(abs(x - y) for x, y in zip(ours, theirs, strict=True))


def _is_off_diagonal(input: str | None) -> bool:
    ket, bar, bra = (input or "").partition("|")
    return bool(bar) and ket != bra
