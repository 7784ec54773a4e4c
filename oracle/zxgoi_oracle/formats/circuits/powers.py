"""Powers of gates. One that is not whole takes each eigenvalue's angle in (−π, π]."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator
from fractions import Fraction

from zxgoi.errors import InvalidInput
from zxgoi.numbers.phase import Phase
from zxgoi_oracle.formats.circuits.gates import GATES
from zxgoi_oracle.formats.circuits.operations import (
    HALF,
    PI,
    ZERO,
    Body,
    Operation,
    Sketch,
    Use,
    Wires,
    reduced,
)
from zxgoi_oracle.formats.circuits.program import require_size
from zxgoi_oracle.formats.circuits.radians import Real, double
from zxgoi_oracle.formats.common import decimals
from zxgoi_oracle.formats.common.context import Context

_SMALL = 1_000  # gates; the matrix of a larger body is not worked out


def power(body: Body, qubits: int, exponent: Real, context: Context) -> Body:
    whole = exponent.rational
    times = int(whole) if whole is not None and whole.denominator == 1 else None
    if times in (1, -1):
        return body if times == 1 else body.inverse
    if len(body.uses) == 1 and (use := body.uses[0]).times == 1:
        inner = power(use.body, len(use.wires) - len(use.bits), exponent, context)
        return Body(uses=[use._replace(body=inner)])
    if not body.uses and (scaled := _scaled(body, exponent, times is None, context)):
        return scaled
    if times is not None:
        require_size(abs(times) * body.cost)
        return Body(
            uses=[Use(body if times > 0 else body.inverse, (*range(qubits),), (), abs(times))]
        )
    if qubits == 1 and (entries := matrix(body, 1)):
        return power(_diagonalised(entries, body.rounding), 1, exponent, context)
    raise InvalidInput(
        "a power that is not a whole number is supported only for a rotation, a gate on one "
        "qubit, a swap, and these with controls; and their angles need values (--set)"
    )


def _scaled(body: Body, exponent: Real, principal: bool, context: Context) -> Body | None:
    """The power of a change of basis around one rotation and, under its controls, one phase."""
    operations = [part for op in _without_y(body) for part in _as_rotation(op)]
    core = [k for k, op in enumerate(operations) if not op.free]
    if not core:
        return body
    first, *rest = (operations[k] for k in core)
    if rest[1:] or core[-1] - core[0] > 1:
        return None
    if rest and (rest[0].kind, rest[0].wires) != ("phase", first.wires[:-1]):
        return None
    low = rest[0].angle if rest else ZERO
    eigenvalues = [low, low + first.angle]
    if principal:
        if any(angle.variables for angle in eigenvalues):
            return None
        eigenvalues = [a - 2 * math.ceil((a.constant - 1) / 2) for a in eigenvalues]
    angles = [Real.of_angle(angle) * exponent for angle in eigenvalues]
    (low, first_error), (high, second_error) = (angle.rounded(context) for angle in angles)
    scaled = [first._replace(angle=reduced(high - low))]
    scaled += [Operation("phase", reduced(low), first.wires[:-1])] if rest else []
    operations[core[0] : core[-1] + 1] = scaled
    size = 1 if exponent.symbolic else decimals.magnitude(exponent.approximately())
    inherited = min(body.rounding * size, max(body.rounding, decimals.MAX_ERROR))
    return Body(operations, (), inherited + first_error + second_error)


def _without_y(body: Body) -> list[Operation]:
    """Y is written as i·X·Z, which hides that it is X in another basis."""
    wires = body.operations[0].wires if body.operations else ()
    y = [("phase", PI, wires), ("x_phase", PI, wires), ("phase", HALF, wires[:-1])]
    if [op[:3] for op in body.operations] != y:
        return list(body.operations)
    before, after = (Operation("phase", angle, wires[-1:], True) for angle in (-HALF, HALF))
    return [before, body.operations[1], after]


def _as_rotation(op: Operation) -> list[Operation]:
    if op.free or op.kind in ("phase", "x_phase"):
        return [op]
    change = Sketch()
    with change.uncontrolled():
        if op.kind == "swap":
            change.flip(*op.wires[-2:])
        else:  # H is X, turned about the Y axis
            change.phase(-HALF, op.wires[-1])
            change.x_phase(HALF / 2, op.wires[-1])
            change.phase(HALF, op.wires[-1])
    back = Body(change.operations).inverse.operations
    return [*change.operations, Operation("x_phase", PI, op.wires), *back]


def _diagonalised(entries: list[list[complex]], rounding: float) -> Body:
    """The same gate on one qubit, as a turn of its axis onto Z, a rotation, and the turn back."""
    (a, b), (c, d) = entries
    root = cmath.sqrt(a * d - b * c)
    x, y, z = (-(b + c) / root).imag / 2, ((c - b) / root).real / 2, ((d - a) / root).imag / 2
    half = math.atan2(math.hypot(x, y, z), ((a + d) / root).real / 2)
    low, high = (cmath.phase(root * cmath.rect(1, angle)) for angle in (-half, half))
    low, high = (math.pi if angle < 1e-12 - math.pi else angle for angle in (low, high))

    def angle(radians: float) -> Phase:
        return Phase(double(radians).phase().terms, exact=False)

    change, sketch = Sketch(), Sketch()
    with change.uncontrolled():
        change.phase(-angle(math.atan2(y, x)) - HALF, 0)
        change.x_phase(-angle(math.atan2(math.hypot(x, y), z)), 0)
    GATES["p"].build(sketch, angle(high) - angle(low), 0)
    sketch.phase(angle(low))
    back = Body(change.operations).inverse.operations
    return Body([*change.operations, *sketch.operations, *back], (), rounding + 1e-14)


def matrix(body: Body, qubits: int) -> list[list[complex]] | None:
    """In doubles. None if the gate is large, or has variables."""
    if body.cost > _SMALL or qubits > 5:
        return None
    size = 1 << qubits
    rows = [[complex(i == j) for j in range(size)] for i in range(size)]
    for kind, angle, wires, _ in _flattened(body, (*range(qubits),), ()):
        if angle.variables:
            return None
        value = cmath.rect(1, math.pi * float(angle.constant % Fraction(2)))
        masks = [size >> wire + 1 for wire in wires]
        for high in (i for i in range(size) if all(i & mask for mask in masks)):
            if kind == "phase":
                rows[high] = [value * entry for entry in rows[high]]
            elif kind == "swap":
                first, second = high ^ masks[-1], high ^ masks[-2]
                rows[first], rows[second] = rows[second], rows[first]
            else:
                same, other = (1 + value) / 2, (1 - value) / 2
                a, b, c = (same, other, same) if kind == "x_phase" else (_R, _R, -_R)
                pairs = list(zip(rows[high ^ masks[-1]], rows[high], strict=True))
                rows[high ^ masks[-1]] = [a * u + b * v for u, v in pairs]
                rows[high] = [b * u + c * v for u, v in pairs]
    return rows


_R = complex(math.sqrt(0.5))


def _flattened(body: Body, wires: Wires, controls: Wires) -> Iterator[Operation]:
    for op in body.operations:
        yield op._replace(wires=controls * (not op.free) + tuple(wires[k] for k in op.wires))
    for inner, places, bits, times in body.uses:
        mine = tuple(wires[k] for k in places)
        flips = [Operation("x_phase", PI, (w,)) for w, b in zip(mine, bits, strict=False) if not b]
        yield from flips
        for _ in range(times):
            yield from _flattened(inner, mine[len(bits) :], controls + mine[: len(bits)])
        yield from flips
