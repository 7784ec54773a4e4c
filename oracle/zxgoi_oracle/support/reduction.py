"""Delta debugging (Zeller and Hildebrandt, 2002): finding a short list that still fails."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TypeVar

T = TypeVar("T")


def fewest(items: Sequence[T], fails: Callable[[tuple[T, ...]], bool]) -> tuple[T, ...]:
    """Take out halves, then quarters, and so on down to single items, while the rest fails.

    >>> fewest(range(20), lambda kept: {3, 17} <= set(kept))
    (3, 17)
    """
    kept, size = tuple(items), len(items)
    while size > 0:
        for start in reversed(range(0, len(kept), size := (size + 1) // 2)):
            if fails(rest := kept[:start] + kept[start + size :]):
                kept = rest
        size -= size == 1
    return kept
