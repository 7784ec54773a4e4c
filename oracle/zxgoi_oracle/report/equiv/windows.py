"""Which gates of a circuit are drawn: all of a small one, and else those near the difference."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from zxgoi_oracle.formats.circuits.gate_list import GateList, Step

MAX_WINDOWS = 3
_WHOLE_GATES, _WHOLE_WIRES = 80, 12
_MAX_GATES, _MAX_WIRES = 48, 6  # of a window, before its context is added
_CONTEXT = 3  # gates for each wire, before and after the marked ones
_MAX_CONTEXT = 10


class Gap(NamedTuple):
    """Something is missing on these `wires`, just `before` the step of this index."""

    before: int
    wires: tuple[int, ...]


class Window(NamedTuple):
    """The indices of some `steps`. From the first to the last, none on the `wires` is left out."""

    steps: list[int]
    wires: frozenset[int]


def windows(circuit: GateList, marked: Collection[int], gap: Gap | None) -> list[Window]:
    """With nothing to show, a large circuit gets one window on its start."""
    steps = circuit.steps
    if len(steps) <= _WHOLE_GATES and len(circuit.qubits) <= _WHOLE_WIRES:
        return [Window(list(range(len(steps))), frozenset(range(len(circuit.qubits))))]
    if gap and gap.wires:
        return [_with_context(steps, gap.before, [], frozenset(gap.wires))]
    found: list[Window] = []
    left = {k for k in marked if steps[k].wires}
    while left and len(found) < MAX_WINDOWS:
        found.append(_from(steps, min(left), left))
        left.difference_update(found[-1].steps)
    if found:
        return found
    wires = frozenset(_first_wires(circuit))
    return [Window([*islice(_touching(steps, range(len(steps)), wires), _MAX_GATES)], wires)]


def _first_wires(circuit: GateList) -> Iterable[int]:
    """A routed circuit may leave the first wires of its device idle."""
    used = dict.fromkeys(wire for step in circuit.steps for wire in step.wires)
    return islice(used or range(len(circuit.qubits)), _MAX_WIRES)


def _from(steps: Sequence[Step], first: int, marked: Collection[int]) -> Window:
    """The window on a marked gate, and on the marked gates that follow closely on its wires."""
    wires, last, unmarked = set(steps[first].wires), first, 0
    for k in islice(_touching(steps, range(first, len(steps)), wires), _MAX_GATES):
        if k in marked and len(wires.union(steps[k].wires)) <= max(_MAX_WIRES, len(wires)):
            wires.update(steps[k].wires)
            last, unmarked = k, 0
        elif (unmarked := unmarked + 1) > _MAX_CONTEXT:
            break
    core = [*islice(_touching(steps, range(first, last + 1), wires), _MAX_GATES)]
    return _with_context(steps, first, core, frozenset(wires))


def _with_context(
    steps: Sequence[Step], start: int, core: list[int], wires: frozenset[int]
) -> Window:
    count, end = min(_CONTEXT * (len(wires) + 1), _MAX_CONTEXT), core[-1] + 1 if core else start
    before = islice(_touching(steps, range(start - 1, -1, -1), wires), count)
    after = islice(_touching(steps, range(end, len(steps)), wires), count)
    return Window([*sorted(before), *core, *after], wires)


def _touching(
    steps: Sequence[Step], indices: range, wires: set[int] | frozenset[int]
) -> Iterator[int]:
    return (k for k in indices if not wires.isdisjoint(steps[k].wires))
