"""Arrays whose axes have labels, as a diagram: a box for each array, and a wire for each label."""

from __future__ import annotations

import numbers
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np

from zxgoi.diagram import Diagram, FreshNames
from zxgoi.errors import InvalidInput, counted
from zxgoi.generators import Generator, box, z
from zxgoi.notation import parse_amplitude
from zxgoi.numbers.amplitude import ONE, Amplitude
from zxgoi.qudits import qudit_z
from zxgoi.tensor import Index, Tensor, as_dimension
from zxgoi.tokens import Edge
from zxgoi_oracle.formats.common.numbers import IMAGINARY

Label = Hashable


@dataclass(frozen=True)
class Operand:
    """`name` is for messages and pictures."""

    name: str
    array: Any
    labels: Sequence[Label]


def as_array(values: Any) -> Any:
    """Lists keep their own numbers: NumPy would round a large integer that is beside a float."""
    return np.asarray(values, object if isinstance(values, list | tuple) else None)


def network(operands: Sequence[Operand], free: Sequence[Label], inputs: Sequence[Label]) -> Diagram:
    """The sum over all labels but the `free` ones, which are outputs unless among `inputs`."""
    sizes = _sizes(operands)
    for labels, known, what in (
        (free, sizes, "no tensor has it"),
        (inputs, free, "it is not open"),
    ):
        for label in labels:
            if label not in known:
                raise InvalidInput(f"the index {label} cannot be an input or output: {what}")
            if list(labels).count(label) > 1:
                raise InvalidInput(f"the index {label} is listed twice")
    # The ends of each label: None for the boundary, and else an operand and one of its axes.
    ends: dict[Label, list[tuple[int, int] | None]] = {label: [] for label in sizes}
    for label in inputs:
        ends[label].append(None)
    for number, operand in enumerate(operands):
        for axis, label in enumerate(operand.labels):
            ends[label].append((number, axis))
    outputs = [label for label in free if label not in inputs]
    for label in outputs:
        ends[label].append(None)

    fresh = FreshNames()
    names = {label: fresh(str(label) or "index") for label in sizes}
    above: list[dict[int, Edge]] = [{} for _ in operands]
    below: list[dict[int, Edge]] = [{} for _ in operands]
    spiders = []
    for label, places in ends.items():
        if len(places) == 2:
            for place, side in zip(places, (below, above), strict=True):
                if place:
                    side[place[0]][place[1]] = names[label]
            continue
        # Any other number of ends meet at a spider, above the boxes that it feeds.
        legs: list[Edge] = []
        for place in places:
            if place:
                legs.append(fresh(f"{names[label]}.{len(legs)}"))
                above[place[0]][place[1]] = legs[-1]
        top, bottom = [names[label]] * (label in inputs), legs + [names[label]] * (label in outputs)
        spiders.append(z(top, bottom) if sizes[label] == 2 else qudit_z(top, bottom, sizes[label]))
    boxes = map(_box, operands, above, below)
    return Diagram(
        map(names.__getitem__, inputs), map(names.__getitem__, outputs), [*spiders, *boxes]
    )


def _sizes(operands: Sequence[Operand]) -> dict[Label, int]:
    sizes: dict[Label, int] = {}
    for operand in operands:
        if operand.array.ndim != len(operand.labels):
            raise InvalidInput(
                f"{operand.name} has the shape {operand.array.shape}, "
                f"but {counted(len(operand.labels), 'subscript')}"
            )
        for label, size in zip(operand.labels, operand.array.shape, strict=True):
            if sizes.setdefault(label, as_dimension(size, f"the index {label}")) != size:
                raise InvalidInput(
                    f"the index {label} has dimension {sizes[label]}, but {size} in {operand.name}"
                )
    return sizes


def _box(operand: Operand, above: dict[int, Edge], below: dict[int, Edge]) -> Generator:
    top, bottom = sorted(above), sorted(below)
    array = operand.array.transpose(top + bottom)
    tensor = Tensor(array.ndim, nonzero_entries(array, operand.name), shape=array.shape)
    made = box(map(above.__getitem__, top), map(below.__getitem__, bottom), tensor)
    return replace(made, name=operand.name)


def nonzero_entries(array: Any, name: str) -> tuple[tuple[Index, Amplitude], ...]:
    """Return the entries of an array as a `Tensor` takes them. `name` is for messages."""
    known: dict[tuple[type, Any], Amplitude] = {}
    entries = []
    is_numeric = array.ndim and array.dtype.kind in "biufc"
    for index in map(tuple, np.argwhere(array).tolist()) if is_numeric else np.ndindex(array.shape):
        value = array[index]
        try:
            if (key := (type(value), value)) not in known:
                known[key] = amplitude(value)
        except (InvalidInput, TypeError) as error:
            cause = error if isinstance(error, InvalidInput) else f"{value!r} is not a number"
            raise InvalidInput(f"{name}: {cause}") from None
        if known[key]:
            entries.append((index, known[key]))
    return tuple(entries)


def amplitude(value: Any) -> Amplitude:
    """A float counts as rounded, unless it is a whole number that its type holds with room."""
    if isinstance(value, Amplitude):
        return value
    if isinstance(value, str):
        return parse_amplitude(str(value))
    if isinstance(value, np.bool_):
        return ONE * int(value)
    if isinstance(value, numbers.Rational):
        return Amplitude.of(Fraction(int(value.numerator), int(value.denominator)))
    if not isinstance(value, float | complex | np.inexact):
        raise TypeError
    limit = 2 ** np.finfo(np.asarray(value).dtype).nmant
    real, imaginary = value.real, value.imag
    if all(abs(part) < limit and part % 1 == 0 for part in (real, imaginary)):
        return IMAGINARY * int(imaginary) + int(real)
    return Amplitude.of(complex(value))
