"""Comparing sparse vectors of amplitudes: exactly, or to a tolerance if one was rounded."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

from zxgoi.numbers.amplitude import ZERO, Amplitude
from zxgoi.numbers.rounded import Rounded

TOLERANCE = 1e-9

Key = TypeVar("Key", bound=Any)


def log2_size(values: Iterable[Amplitude]) -> float:
    """log₂ of the largest modulus, or -∞ if all are 0. It holds sizes that no float can."""
    numbers = (Rounded.of(number) for value in values for number in value.terms.values())
    return max((n.exponent + math.log2(abs(n.mantissa)) for n in numbers), default=-math.inf)


def first_difference(
    expected: Mapping[Key, Amplitude],
    actual: Mapping[Key, Amplitude],
    tolerance: float | None = None,
) -> Key | None:
    """The least key at which the two differ, if any.

    A `tolerance` is relative to the largest entry of either, so 2^-30·I is not 2^-30·X.
    """
    gaps = (
        (key, expected.get(key, ZERO) - actual.get(key, ZERO))
        for key in sorted(expected.keys() | actual.keys())
        if expected.get(key) != actual.get(key)
    )
    if not tolerance:
        return next((key for key, gap in gaps if gap), None)
    allowed = log2_size([*expected.values(), *actual.values()]) + math.log2(tolerance)
    return next((key for key, gap in gaps if log2_size([gap]) > allowed), None)
