"""Sets of bits as Python integers. In a *form*, bit 0 is the constant 1, as in `parities.py`."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

_FEW = 24  # members; past that, NumPy lists them faster
_CELLS_AT_ONCE = 1 << 22


def members(mask: int) -> list[int]:
    """The places of the set bits, in no particular order."""
    found: list[int] = []
    if mask.bit_count() > _FEW:
        packed = np.frombuffer(mask.to_bytes(mask.bit_length() + 7 >> 3, "little"), np.uint8)
        found += np.unpackbits(packed, bitorder="little").view(bool).nonzero()[0].tolist()
        return found
    while mask:
        found.append(place := mask.bit_length() - 1)
        mask ^= 1 << place
    return found


def mask_of(places: Iterable[int]) -> int:
    mask = 0
    for place in places:
        mask ^= 1 << place
    return mask


def moved(masks: Sequence[int], sources: Sequence[int], targets: Sequence[int]) -> list[int]:
    """In each mask, bit `sources[k]` goes to `targets[k]`. The other bits are dropped."""
    if not sources:
        return [0] * len(masks)
    width, new_width = max(sources) // 8 + 1, max(targets) // 8 + 1
    keep, at_once = (1 << 8 * width) - 1, _CELLS_AT_ONCE // max(width, 8 * new_width) + 1
    old, new, result = np.array(sources), np.array(targets), list[int]()
    for first in range(0, len(masks), at_once):
        data = b"".join((m & keep).to_bytes(width, "little") for m in masks[first:][:at_once])
        packed = np.frombuffer(data, np.uint8).reshape(-1, width)
        cells = np.zeros((len(packed), 8 * new_width), np.uint8)
        cells[:, new] = packed[:, old >> 3] >> (old & 7).astype(np.uint8) & 1
        rows = np.packbits(cells, axis=1, bitorder="little")
        result += (int.from_bytes(row.tobytes(), "little") for row in rows)
    return result


def independent(forms: Iterable[int]) -> tuple[list[int], frozenset[int]] | None:
    """Of forms that must all be 1: enough of them to say so, and a key that is the same for
    all lists that say the same. None if they cannot all be 1.
    """
    kept, equations = list[int](), list[int]()
    for form in forms:
        equation = form ^ 1
        for other in equations:
            equation = min(equation, equation ^ other)
        if equation == 1:
            return None
        if equation:
            kept.append(form)
            equations = [*(min(other, other ^ equation) for other in equations), equation]
    return kept, frozenset(equations)
