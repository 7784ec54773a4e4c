"""From two maps, which may have millions of entries, to the few that decide how they relate."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from zxgoi.numbers.amplitude import ZERO, Amplitude
from zxgoi.numbers.rounded import Rounded
from zxgoi_oracle.engine import result as packed
from zxgoi_oracle.formats.native.states import Entries

Key = tuple[str, str]
Pair = tuple[Amplitude, Amplitude]

_ONE_BY_ONE = 1 << 10  # rounded entries


def telling_pairs(a: Entries, b: Entries, *, numbers: bool) -> dict[Key, Pair]:
    """Each pair of values once, at one place where it stands.

    If all are exact `numbers`, the first pair that is out of proportion is the last one needed.
    """
    if isinstance(a, packed.Entries) and isinstance(b, packed.Entries) and _many_doubles(a, b):
        return _extremes(a, b)
    places: dict[Pair, Key] = {}
    for key, pair in _side_by_side(a, b):
        if pair in places:
            continue
        places[pair] = key
        top, bottom = next(iter(places))
        if numbers and pair[0] * bottom != pair[1] * top:
            break
        if numbers and len(places) == 1 and _in_proportion(a, b, top, bottom):
            break
    return dict(sorted(((key, pair) for pair, key in places.items()), key=lambda item: item[0]))


def _side_by_side(a: Entries, b: Entries) -> Iterator[tuple[Key, Pair]]:
    yield from ((key, (value, b.get(key, ZERO))) for key, value in a.items())
    yield from ((key, (ZERO, value)) for key, value in b.items() if key not in a)


def _in_proportion(a: Entries, b: Entries, top: Amplitude, bottom: Amplitude) -> bool:
    """A shortcut for the fast engine's maps, which are compared as arrays."""
    if not (top and bottom and isinstance(a, packed.Entries) and isinstance(b, packed.Entries)):
        return False
    left, right = (
        packed.Entries(e.shape, e.mixed, e.indices, e.ring, e.array, e.scalar * factor)
        for e, factor in ((a, bottom), (b, top))
    )
    return left == right


def _many_doubles(a: packed.Entries, b: packed.Entries) -> bool:
    plain = all(e and e.array.dtype == complex and not e.scalar.variables for e in (a, b))
    return plain and len(a) + len(b) > _ONE_BY_ONE


def _extremes(a: packed.Entries, b: packed.Entries) -> dict[Key, Pair]:
    """The largest entries, and those that are furthest from equal and from in proportion."""
    indices = np.union1d(a.indices, b.indices)
    left, right = np.zeros((2, len(indices)), complex)
    scalars = [Rounded.of(e.scalar.number()) for e in (a, b)]
    for values, e, scalar in zip((left, right), (a, b), scalars, strict=True):
        values[indices.searchsorted(e.indices)] = e.array[0] * scalar.mantissa
    top = max(scalar.exponent for scalar in scalars)
    left_weight, right_weight = (2.0 ** (scalar.exponent - top) for scalar in scalars)
    pivot = np.abs(right).argmax()
    gaps = left * left_weight - right * right_weight, left * right[pivot] - right * left[pivot]
    places = {pivot, *(np.abs(values).argmax() for values in (left, *gaps))}
    keys = sorted(a.key(int(indices[place])) for place in places)
    return {key: (a.get(key, ZERO), b.get(key, ZERO)) for key in keys}
