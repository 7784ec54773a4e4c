"""What is reported about the place of a difference."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

_MOST_LISTED = 8

Unit = Literal["line", "instruction", "generator"]


@dataclass(frozen=True)
class Repair:
    """A change to B in one place, after which a second comparison found it equal to A.

    The statement `old` on that `line` becomes `text`; or `text` is added after that line, and `old`
    is empty. Of a live circuit, `line` is the index of an instruction, and `text` is OpenQASM.
    `wires` are B's own, and `others` are the lines at which another repair would do as well.
    `phase` is the end of `text` that only sets the global phase, if that needs mending too.
    `mended` is B's file with the change, and None for a live circuit.
    """

    line: int
    wires: tuple[int, ...]
    text: str
    old: str
    unit: Unit = "line"
    others: tuple[int, ...] = ()
    phase: str = ""
    mended: bytes | None = field(default=None, repr=False)

    @property
    def message(self) -> str:
        return str(self)

    def __str__(self) -> str:
        gates = self.text.removesuffix(self.phase)
        old, new, phase = map(self._quoted, (self.old, gates, self.phase))
        place = f"{self.unit} {self.line}"
        if self.old:
            said = f"B, {place}: {old} should be {new if gates else 'removed'}."
        else:
            place = f"after {place}" if self.line >= 0 else "at the start"
            said = f"B, {place}: {new if gates else f'the global phase {phase}'} is missing."
        if self.phase and (gates or self.old):
            said += f" The global phase needs {phase} too."
        if self.others:
            how = "by changing another gate, at" if self.old else "by adding a gate after"
            which = listed(self.unit, self.others)
            said += f" B can also be mended {how} {'any one of ' * bool(self.others[1:])}{which}."
        return said

    @staticmethod
    def _quoted(text: str) -> str:
        """Some statements on one line."""
        between = " " if ";" in text else "; "
        return f"`{between.join(line.strip() for line in text.strip().splitlines()).rstrip(';')}`"


@dataclass(frozen=True)
class Uncancelled:
    """The part of one side that found no counterpart in the other.

    `places` are lines, or the indices of instructions or of generators. `names` are those of the
    `wires`, or they spell out the generators.
    """

    side: str
    unit: Unit
    places: tuple[int, ...]
    wires: tuple[int, ...] = ()
    names: tuple[str, ...] = ()

    def __str__(self) -> str:
        if not self.places:
            return f"All of {self.side} cancels."
        names = _shortened(self.names, "; " if self.unit == "generator" else ", ")
        more = f": {names}" if self.unit == "generator" else f", on {names}"
        return f"What does not cancel in {self.side}: {listed(self.unit, self.places)}{more}."


class Diagnosis(NamedTuple):
    """A repair; or else what did not cancel in A and in B; or neither."""

    repair: Repair | None = None
    uncancelled: tuple[Uncancelled, ...] = ()

    def lines(self) -> list[str]:
        return [str(finding) for finding in (self.repair, *self.uncancelled) if finding]

    def to_json(self) -> dict[str, Any]:
        if repair := self.repair:
            fields = {"line": repair.line, "wires": list(repair.wires), "text": repair.text}
            more = {"old": repair.old, "unit": repair.unit, "others": list(repair.others)}
            return {"repair": fields | more | {"message": str(repair)}}
        sides = {
            own.side.lower(): {f"{own.unit}s": list(own.places), "wires": list(own.wires)}
            for own in self.uncancelled
        }
        return {"uncancelled": sides} if sides else {}


class Later:
    """A diagnosis that is made when it is first asked for, as it costs several comparisons."""

    def __init__(self, work: Callable[[], Diagnosis] | Diagnosis) -> None:
        self._work = work

    def __call__(self) -> Diagnosis:
        if not isinstance(self._work, Diagnosis):
            self._work = self._work()
        return self._work

    def __reduce__(self) -> tuple[Any, ...]:
        return Later, (self(),)


def listed(unit: str, numbers: Sequence[int]) -> str:
    """For instance "lines 3, 7-9". A long list is given by its ends."""
    runs: list[list[int]] = []
    for number in sorted(numbers):
        if runs and runs[-1][1] + 1 == number:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    if len(runs) > _MOST_LISTED:
        return f"{len(numbers):,} {unit}s from {runs[0][0]} to {runs[-1][1]}"
    spans = (f"{first}-{last}" if first < last else str(first) for first, last in runs)
    return f"{unit}{'s' * (len(numbers) > 1)} {', '.join(spans)}"


def _shortened(names: Iterable[str], comma: str) -> str:
    names = list(names)
    more = f" and {len(names) - _MOST_LISTED:,} more" if names[_MOST_LISTED:] else ""
    return comma.join(names[:_MOST_LISTED]) + more
