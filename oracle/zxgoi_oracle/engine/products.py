"""The parts of a result that need no array: its scalar, and how its wires depend on each other."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from zxgoi.numbers.amplitude import ONE, Amplitude


class Wire(NamedTuple):
    """A wire's bit: the parity of the bits that tables hold under each ~key, plus `flip`."""

    keys: tuple[int, ...]
    flip: int


def multiplied(powers: Mapping[Amplitude, int], *, exact: bool) -> Amplitude:
    """Return the product of the numbers, each to its power, by repeated squaring."""
    total = ONE
    for factor, power in powers.items():
        factor = factor if exact else factor.rounded()
        while power:
            total *= factor if power & 1 else 1
            power >>= 1
            factor = factor * factor if power else factor
    return total
