"""Gates on three or more wires, written out with gates on one and two.

A circuit cancels against its compiled form only if both have the same two-qubit gates. So the
networks here are those of OpenQASM's qelib1.inc, which Qiskit, pytket and PyZX follow.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache

from zxgoi.numbers.phase import Phase
from zxgoi_oracle.formats.circuits.gates import GATES
from zxgoi_oracle.formats.circuits.operations import (
    HALF,
    PI,
    ZERO,
    Body,
    Operation,
    Primitive,
    Wires,
    reduced,
)
from zxgoi_oracle.formats.common.context import Context

Operations = Iterator[Operation]

_QUARTER = HALF / 2
_MOST_CONTROLS = 24  # more take thousands of gates, whose tiny angles floats cannot tell from 0
# A network is a list of steps: `h2` is H on wire 2, `c01` a CNOT from 0 to 1, and `+2` and `-2` are
# a phase and its inverse on wire 2. `+03` is that phase under a control.
_CCZ = "c12 -2 c02 +2 c12 -2 c02 +1 +2 c01 +0 -1 c01"
_CC_ROTATION = "c02 -2 c12 +2 c02 -2 c12 +2"
_C3Z = (
    "+0 +1 +2 +3 c01 -1 c01 c12 -2 c02 +2 c12 -2 c02 "
    "c23 -3 c13 +3 c23 -3 c03 +3 c23 -3 c13 +3 c23 -3 c03"
)
_C3_PHASE = "+03 c01 -13 c01 +13 c12 -23 c02 +23 c12 -23 c02 +23"
_RELATIVE_PHASE = {
    "rccx": "h2 +2 c12 -2 c02 +2 c12 -2 h2",
    "rc3x": "h3 +3 c23 -3 h3 c03 +3 c13 -3 c03 +3 c13 -3 h3 +3 c23 -3 h3",
}


class Unsupported(Exception):
    """The circuit cannot be written as a word, or the word would be too long."""


def expanded(body: Body, controls: int, width: int) -> Operations:
    """The operations of a body on `width` wires, of which the first are further controls."""
    if not controls and (name := _relative_phase_gates().get(tuple(body.operations))):
        yield from _network(_RELATIVE_PHASE[name], _QUARTER, range(width))
        return
    for kind, angle, wires, free in body.operations:
        own = tuple([wire + controls for wire in wires])
        yield from _operation(kind, angle, own if free else (*range(controls), *own))


@cache
def _relative_phase_gates() -> dict[tuple[Operation, ...], str]:
    return {tuple(GATES[name].body([], Context({})).operations): name for name in _RELATIVE_PHASE}


def _operation(kind: Primitive, angle: Phase, wires: Wires) -> Operations:
    if len(wires) <= 2:
        yield Operation(kind, reduced(angle), wires)
    elif kind == "phase":
        yield from _phase(angle, wires)
    elif kind == "x_phase":
        yield Operation("hadamard", ZERO, wires[-1:])
        yield from _phase(angle, wires)
        yield Operation("hadamard", ZERO, wires[-1:])
    elif kind == "swap":
        for flipping in (wires[:-3:-1], wires, wires[:-3:-1]):
            yield from _operation("x_phase", PI, flipping)
    else:  # H is Z, turned about the Y axis by an eighth of a turn
        turn = [("x_phase", HALF), ("phase", _QUARTER), ("x_phase", -HALF)]
        for sign in (-1, 1):
            for axis, by in turn:
                by = by * sign if axis == "phase" else by
                yield Operation(axis, reduced(by), wires[-1:])  # type: ignore[arg-type]
            if sign < 0:
                yield from _phase(PI, wires)


def _phase(angle: Phase, wires: Wires) -> Operations:
    """e^(iπ·angle) where all of three or more wires are 1."""
    if angle.constant > 1:
        angle -= 2
    if len(wires) == 3 and angle == PI:
        yield from _network(_CCZ, _QUARTER, wires)
    elif len(wires) == 3:
        yield from _network(_CC_ROTATION, angle / 4, wires)
        yield Operation("phase", reduced(angle / 2), wires[:2])
    elif len(wires) == 4:
        yield from _network(*((_C3Z, PI / 8) if angle == PI else (_C3_PHASE, angle / 4)), wires)
    elif len(wires) == 5 and angle == PI:
        toffoli = [*_network(_RELATIVE_PHASE["rc3x"], _QUARTER, wires)]
        yield Operation("phase", HALF, wires[3:])
        yield from toffoli
        yield Operation("phase", reduced(-HALF), wires[3:])
        yield from (op._replace(angle=reduced(-op.angle)) for op in reversed(toffoli))
        yield from _network(_C3_PHASE, PI / 8, (*wires[:3], wires[4]))
    else:
        yield from _many_controls(angle, wires)


def _network(steps: str, angle: Phase, wires: Sequence[int]) -> Operations:
    meanings: dict[str, tuple[Primitive, Phase]] = {
        "h": ("hadamard", ZERO),
        "c": ("x_phase", PI),
        "+": ("phase", reduced(angle)),
        "-": ("phase", reduced(-angle)),
    }
    for step in steps.split():
        yield Operation(*meanings[step[0]], tuple([wires[int(digit)] for digit in step[1:]]))


def _many_controls(angle: Phase, wires: Wires) -> Operations:
    """da Silva and Park, Linear-depth quantum circuits for multiqubit controlled gates (2022)."""
    if (last := len(wires) - 1) > _MOST_CONTROLS:
        raise Unsupported
    for top in (last, last - 1):
        for direction in (1, -1):
            pairs = [(c, t) for t in range(top + 1) for c in range(direction < 0, t)]
            for control, target in sorted(pairs, key=sum, reverse=direction > 0):
                sign = -direction if control == 0 and top < last else direction
                share = Fraction(sign, 2 ** (target - max(control, 1)))
                pair = wires[control], wires[target]
                if target == last:
                    yield Operation("phase", reduced(angle * share), pair)
                else:  # a controlled rx
                    yield Operation("x_phase", reduced(PI * share), pair)
                    yield Operation("phase", reduced(PI * share / -2), pair[:1])
