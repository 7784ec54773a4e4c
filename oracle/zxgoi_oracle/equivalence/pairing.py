"""From two maps, which may have millions of entries, to the few that decide how they relate."""

from __future__ import annotations

from collections.abc import Iterator

from zxgoi.numbers.amplitude import ZERO, Amplitude
from zxgoi_oracle.engine import entries as packed
from zxgoi_oracle.formats.native.states import Entries

Key = tuple[str, str]
Pair = tuple[Amplitude, Amplitude]


def telling_pairs(a: Entries, b: Entries, *, numbers: bool) -> dict[Key, Pair]:
    """Each pair of values once, at one place where it stands; none if the maps are equal.

    If all are exact `numbers`, the first pair that is out of proportion is the last one needed.
    """
    if a == b:
        return {}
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
