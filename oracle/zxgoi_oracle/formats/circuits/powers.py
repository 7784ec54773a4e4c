"""Powers of gates. One that is not whole takes each eigenvalue's angle in (−π, π]."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from fractions import Fraction

from zxgoi.errors import InvalidInput
from zxgoi.numbers.phase import Phase
from zxgoi_oracle.formats.circuits.operations import (
    HALF,
    PI,
    ZERO,
    Body,
    Operation,
    Sketch,
    Use,
    reduced,
)
from zxgoi_oracle.formats.circuits.program import require_size
from zxgoi_oracle.formats.circuits.radians import Real
from zxgoi_oracle.formats.common import decimals
from zxgoi_oracle.formats.common.context import Context

_SMALL = 1_000  # gates; the matrix of a larger body is not worked out
_AT_THE_CUT = 1e-12  # in units of π: a double this close above −π stands for π, as in Qiskit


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
    if body.variables or body.cost > _SMALL:
        raise InvalidInput(
            f"a power that is not a whole number needs a gate of at most {_SMALL:,} parts, "
            "whose angles have values (--set)"
        )
    return _by_matrix(body, qubits, exponent, context)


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
    jump = 0.0
    if principal:
        if any(angle.variables for angle in eigenvalues):
            return None
        eigenvalues = [a - 2 * _turns_past_the_cut(a.constant, a.exact) for a in eigenvalues]
        jump = _jump([float(a.constant) for a in eigenvalues if not a.exact], body, context)
    unsure = [Real.of_angle(angle, body.rounding, body.slopes) for angle in eigenvalues]
    powers = [(angle * exponent).rounded(context) for angle in unsure]
    low, high = (angle for angle, _, _ in powers)
    scaled = [first._replace(angle=reduced(high - low))]
    scaled += [Operation("phase", reduced(low), first.wires[:-1])] if rest else []
    operations[core[0] : core[-1] + 1] = scaled
    _, error, slopes = max(powers, key=lambda read: read[1])
    of_basis = body.rounding * any(op.free and not op.angle.exact for op in operations)
    return Body(operations, (), error + of_basis + jump, slopes)


def _turns_past_the_cut(half_turns: Fraction | float, exact: bool) -> int:
    return math.ceil((half_turns - 1 - (0 if exact else Fraction(_AT_THE_CUT))) / 2)


def _jump(half_turns: Sequence[float], body: Body, context: Context) -> float:
    """Note an eigenvalue that may lie on either side of −1, and return the error that this adds.

    The likely truth is −1 itself, so only an angle that was read as just above −π counts as off.
    """
    near = [a for a in half_turns if _AT_THE_CUT < 1 - abs(a) <= body.rounding / math.pi]
    if near:
        context.assume(
            "an eigenvalue of a gate is −1 within the rounding of its angles, and the gate's root "
            "jumps there; the angles are taken as printed, so write pi or give --snap-angles"
        )
    return 2.0 if any(angle < 0 for angle in near) else 0.0


def _by_matrix(body: Body, qubits: int, exponent: Real, context: Context) -> Body:
    """Return the power of any small gate, from the eigenvectors of its matrix."""
    from zxgoi_oracle.formats.circuits import unitaries  # NumPy is slow to load

    unitaries.require_small(qubits)
    angles, vectors = unitaries.eigenbasis(unitaries.matrix(body, qubits))
    angles = [a - math.tau * _turns_past_the_cut(a / math.pi, False) for a in angles]
    jump = _jump([angle / math.pi for angle in angles], body, context)
    error = body.rounding + decimals.ULPS * body.cost
    if exponent.symbolic:
        simple = [
            Phase(a.terms, a.exact and body.exact) for a in map(unitaries.simple_angle, angles)
        ]
        scaled = [Real.of_angle(angle, error) * exponent for angle in simple]
        root = unitaries.from_spectrum(vectors, scaled, context, body.exact)
        return Body(root.operations, (), root.rounding + jump, root.slopes)
    times = float(exponent.approximately())
    values = [cmath.rect(1, angle * times) for angle in angles]
    # An error grows with the slope of the root, which is steep between the two sides of −1.
    across = math.tau - max(angles) + min(angles)
    slope = max(abs(times), math.pi / across) * math.sqrt(len(angles))
    error = slope * error + math.pi * exponent.error + jump
    exact = body.exact and exponent.rational is not None and unitaries.is_short(times)
    return unitaries.from_matrix(vectors * values @ vectors.conj().T, context, error, exact)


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
