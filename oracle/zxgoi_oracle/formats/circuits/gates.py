"""The named gates. Each has the matrix that Qiskit gives it, global phase included."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from zxgoi.numbers.phase import Phase
from zxgoi_oracle.formats.circuits.operations import (
    HALF,
    PI,
    Body,
    Operation,
    Sketch,
    Wire,
    of_double,
    reduced,
)
from zxgoi_oracle.formats.circuits.radians import Real
from zxgoi_oracle.formats.common.context import Context
from zxgoi_oracle.formats.common.decimals import NO_SLOPES, summed

_MINUS_HALF = Fraction(-1, 2)


class Gate(NamedTuple):
    """`build(sketch, *angles, *qubits)`"""

    angles: int
    qubits: int
    build: Callable[..., None]

    def body(self, angles: Sequence[Real], context: Context) -> Body:
        phases, rounding, slopes = [], 0.0, NO_SLOPES
        for angle in angles:
            phase, error, own = angle.rounded(context)
            phases.append(phase)
            rounding += error
            slopes = summed((slopes, 1), (own, 1)) if own else slopes
        # Only `u` builds other operations for a special angle, which is a first one of 0.
        if rounding and phases[0] and not any(map(_has_variables, phases)):
            operations = _at_doubles(self, phases)
        else:
            operations = self.operations(phases)
        return Body(operations, (), rounding, slopes) if operations else Body()

    def operations(self, angles: Sequence[Phase]) -> list[Operation]:
        sketch = Sketch()
        self.build(sketch, *angles, *range(self.qubits))
        return sketch.operations

    def bound(self, angle: Phase) -> Gate:
        """With its first angle fixed."""
        return Gate(self.angles - 1, self.qubits, lambda c, *rest: self.build(c, angle, *rest))

    def controlled(self, count: int = 1) -> Gate:
        def build(c: Sketch, *arguments: Any) -> None:
            angles, qubits = arguments[: self.angles], arguments[self.angles :]
            with c.controlled(*qubits[:count]):
                self.build(c, *angles, *qubits[count:])

        return Gate(self.angles, self.qubits + count, build)


def _has_variables(angle: Phase) -> bool:
    return any(monomial for monomial, _ in angle.terms)


def _at_doubles(gate: Gate, angles: Sequence[Phase]) -> list[Operation]:
    """Return a gate's operations for constant angles, of which some are rounded.

    A compiled circuit has thousands of these, and doubles add up much faster than fractions.
    """
    operations = []
    ratios = [angle.constant.as_integer_ratio() for angle in angles]
    # No weight is finer than 1/4, so 8π is a period of every gate.
    doubles = [
        (top if abs(top) < 8 * bottom else top % (8 * bottom)) / bottom for top, bottom in ratios
    ]
    for operation, total, weights in _linear_form(gate):
        kind, angle, wires, free = operation
        if not weights:
            operations.append(operation)
        elif all(angles[k].exact for k, _ in weights):
            values = {str(k): angles[k] for k, _ in weights}
            if angle := reduced(angle.substitute(values)):
                operations.append(Operation(kind, angle, wires, free))
        else:
            for k, weight in weights:
                total += weight * doubles[k]
            operations.append(Operation(kind, of_double(math.remainder(total, 2)), wires, free))
    return operations


@lru_cache(maxsize=1 << 8)
def _linear_form(gate: Gate) -> list[tuple[Operation, float, list[tuple[int, float]]]]:
    """Return each operation with the constant of its angle, and the weight of each gate angle."""
    variables = [Phase.variable(str(k)) for k in range(gate.angles)]
    return [
        (
            op,
            float(op.angle.constant),
            [(int(m[0][0].name), float(c)) for m, c in op.angle.terms if m],
        )
        for op in gate.operations(variables)
    ]


def _rz(c: Sketch, theta: Phase, q: Wire) -> None:
    c.phase(theta, q)
    c.phase(theta * _MINUS_HALF)


def _rx(c: Sketch, theta: Phase, q: Wire) -> None:
    c.x_phase(theta, q)
    c.phase(theta * _MINUS_HALF)


def _ry(c: Sketch, theta: Phase, q: Wire) -> None:
    with c.uncontrolled():
        c.phase(-HALF, q)
    _rx(c, theta, q)
    with c.uncontrolled():
        c.phase(HALF, q)


def _u(c: Sketch, theta: Phase, phi: Phase, lam: Phase, q: Wire) -> None:
    if theta == Phase():
        c.phase(phi + lam, q)
        return
    c.phase(lam - HALF, q)
    _rx(c, theta, q)
    c.phase(phi + HALF, q)


def _u_with_phase(c: Sketch, theta: Phase, phi: Phase, lam: Phase, gamma: Phase, q: Wire) -> None:
    _u(c, theta, phi, lam, q)
    c.phase(gamma)


def _y(c: Sketch, q: Wire) -> None:
    c.phase(PI, q)
    c.flip(q)
    c.phase(HALF)


def _pauli_rotation(paulis: str) -> Gate:
    """exp(-iθ/2 · P⊗Q): in a basis where both are Z, a rotation of their parity."""

    def change_basis(c: Sketch, qubits: tuple[Wire, Wire], quarter: Phase) -> None:
        for pauli, q in zip(paulis, qubits, strict=True):
            if pauli == "x":
                c.hadamard(q)
            elif pauli == "y":
                c.x_phase(quarter, q)

    def build(c: Sketch, theta: Phase, a: Wire, b: Wire) -> None:
        with c.uncontrolled():
            change_basis(c, (a, b), HALF)
            c.flip(b, a)
        _rz(c, theta, b)
        with c.uncontrolled():
            c.flip(b, a)
            change_basis(c, (a, b), -HALF)

    return Gate(1, 2, build)


def _xx_plus_yy(c: Sketch, theta: Phase, beta: Phase, a: Wire, b: Wire) -> None:
    c.phase(beta, a)
    GATES["rxx"].build(c, theta / 2, a, b)
    GATES["ryy"].build(c, theta / 2, a, b)
    c.phase(-beta, a)


def _xx_minus_yy(c: Sketch, theta: Phase, beta: Phase, a: Wire, b: Wire) -> None:
    c.phase(-beta, b)
    GATES["rxx"].build(c, theta / 2, a, b)
    GATES["ryy"].build(c, theta / -2, a, b)
    c.phase(beta, b)


def _ecr(c: Sketch, a: Wire, b: Wire) -> None:
    GATES["rzx"].build(c, HALF, a, b)
    c.flip(a)


def _iswap(c: Sketch, a: Wire, b: Wire) -> None:
    c.phase(HALF, a)
    c.phase(HALF, b)
    c.phase(PI, a, b)
    c.swap(a, b)


def canonical(c: Sketch, alpha: Phase, beta: Phase, gamma: Phase, a: Wire, b: Wire) -> None:
    """exp(-i/2 · (α XX + β YY + γ ZZ))"""
    for name, angle in (("rxx", alpha), ("ryy", beta), ("rzz", gamma)):
        GATES[name].build(c, angle, a, b)


def _xcx(c: Sketch, a: Wire, b: Wire) -> None:
    with c.uncontrolled():
        c.hadamard(a)
    c.flip(b, a)
    with c.uncontrolled():
        c.hadamard(a)


def _dcx(c: Sketch, a: Wire, b: Wire) -> None:
    c.flip(b, a)
    c.flip(a, b)


def _z_or_y(c: Sketch, chooser: Wire, q: Wire) -> None:
    c.phase(PI, q)
    c.flip(q, chooser)
    c.phase(HALF, chooser)


def _i_z_or_y(c: Sketch, chooser: Wire, q: Wire) -> None:
    _z_or_y(c, chooser, q)
    c.phase(HALF)


_P, _X_PHASE, _U = Gate(1, 1, Sketch.phase), Gate(1, 1, Sketch.x_phase), Gate(3, 1, _u)
XCX = Gate(0, 2, _xcx)  # of QuiZX and PyZX

GATES: dict[str, Gate] = {
    "id": Gate(0, 1, lambda *_: None),
    "u0": Gate(1, 1, lambda *_: None),
    "gphase": Gate(1, 0, Sketch.phase),
    "p": _P,
    "z": _P.bound(PI),
    "s": _P.bound(HALF),
    "sdg": _P.bound(-HALF),
    "t": _P.bound(HALF / 2),
    "tdg": _P.bound(HALF / -2),
    "x": Gate(0, 1, Sketch.flip),
    "sx": _X_PHASE.bound(HALF),
    "sxdg": _X_PHASE.bound(-HALF),
    "y": Gate(0, 1, _y),
    "h": Gate(0, 1, Sketch.hadamard),
    "rx": Gate(1, 1, _rx),
    "ry": Gate(1, 1, _ry),
    "rz": Gate(1, 1, _rz),
    "r": Gate(2, 1, lambda c, theta, phi, q: _u(c, theta, phi - HALF, HALF - phi, q)),
    "u": _U,
    "u2": _U.bound(HALF),
    "cu": Gate(4, 1, _u_with_phase).controlled(),
    "cu3": _U.controlled(),
    "swap": Gate(0, 2, Sketch.swap),
    "iswap": Gate(0, 2, _iswap),
    "dcx": Gate(0, 2, _dcx),
    "ecr": Gate(0, 2, _ecr),
    "xx_plus_yy": Gate(2, 2, _xx_plus_yy),
    "xx_minus_yy": Gate(2, 2, _xx_minus_yy),
    "rccx": Gate(0, 2, _z_or_y).controlled(),
    "rc3x": Gate(0, 2, _i_z_or_y).controlled(2),
}
GATES |= {f"r{paulis}": _pauli_rotation(paulis) for paulis in ("xx", "yy", "zz", "zx")}
GATES |= {
    f"c{name}": GATES[name].controlled()
    for name in ("x", "y", "z", "h", "s", "sdg", "sx", "p", "rx", "ry", "rz", "swap")
}
GATES |= {
    "ccx": GATES["x"].controlled(2),
    "ccz": GATES["z"].controlled(2),
    "c3x": GATES["x"].controlled(3),
    "c4x": GATES["x"].controlled(4),
    "c3sqrtx": GATES["sx"].controlled(3),
}
_SYNONYMS = {
    "U": "u", "u3": "u", "CX": "cx", "u1": "p", "phase": "p", "cu1": "cp", "cphase": "cp",
    "rcccx": "rc3x", "c3sx": "c3sqrtx", "delay": "u0", "global_phase": "gphase",
}  # fmt: skip
GATES |= {synonym: GATES[name] for synonym, name in _SYNONYMS.items()}
