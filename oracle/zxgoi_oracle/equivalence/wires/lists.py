"""Lists of wires, as the options take them: `2,0,1`, or `20-29` for a range."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from itertools import groupby
from operator import index

from zxgoi.errors import InvalidInput

Wires = str | Iterable[int]  # numbers, or the text of an option

_PART = re.compile(r"\s*\+?([0-9]{1,9})\s*(?:-\s*([0-9]{1,9})\s*)?")
_MOST_WIRES = 1 << 20
_SHORTEST_RANGE = 4


def wire_numbers(wires: Wires | None, option: str) -> list[int]:
    try:
        if isinstance(wires, str):
            numbers = _parsed(wires, option)
        else:
            numbers = [] if wires is None else list(map(index, wires))
    except TypeError:
        numbers = [-1]
    if min(numbers, default=0) < 0:
        raise _malformed(wires, option)
    if twice := [wire for wire, count in Counter(numbers).items() if count > 1]:
        raise InvalidInput(f"{option} lists wire {twice[0]} twice")
    return numbers


def _parsed(text: str, option: str) -> list[int]:
    numbers: list[int] = []
    for part in text.split(",") if text.strip() else ():
        if not (match := _PART.fullmatch(part)):
            raise _malformed(text, option)
        first, last = int(match[1]), int(match[2] or match[1])
        if last < first:
            raise InvalidInput(f"{option}: a range goes upwards, unlike {first}-{last}")
        if len(numbers) + last - first >= _MOST_WIRES:
            raise InvalidInput(f"{option} lists more than {_MOST_WIRES:,} wires")
        numbers += range(first, last + 1)
    return numbers


def _malformed(wires: Wires | None, option: str) -> InvalidInput:
    return InvalidInput(
        f"{option} takes wires' numbers from 0, such as 2,0,1 or 20-29, not {wires!r}"
    )


def listed(wires: Iterable[int]) -> str:
    """The text that `wire_numbers` reads as these wires."""
    parts: list[str] = []
    for _, run in groupby(enumerate(wires), key=lambda pair: pair[1] - pair[0]):
        numbers = [str(wire) for _, wire in run]
        parts += [f"{numbers[0]}-{numbers[-1]}"] if len(numbers) >= _SHORTEST_RANGE else numbers
    return ",".join(parts)


def completed(order: list[int], width: int) -> list[int]:
    """The order, and then the wires that it leaves out."""
    return order + sorted(set(range(width)) - set(order))
