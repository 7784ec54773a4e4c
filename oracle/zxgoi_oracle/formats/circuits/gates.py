"""The named gates. Each has the matrix that Qiskit gives it, global phase included."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from zxgoi.numbers.phase import Phase
from zxgoi_oracle.formats.circuits.operations import HALF, PI, Body, Sketch, Wire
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
        sketch, read = Sketch(), [angle.rounded(context) for angle in angles]
        self.build(sketch, *(phase for phase, _, _ in read), *range(self.qubits))
        rounding, slopes = 0.0, NO_SLOPES
        for _, error, own in read if sketch.operations else ():
            rounding += error
            slopes = summed((slopes, 1), (own, 1)) if own else slopes
        return Body(sketch.operations, (), rounding, slopes)

    def bound(self, angle: Phase) -> Gate:
        """With its first angle fixed."""
        return Gate(self.angles - 1, self.qubits, lambda c, *rest: self.build(c, angle, *rest))

    def controlled(self, count: int = 1) -> Gate:
        def build(c: Sketch, *arguments: Any) -> None:
            angles, qubits = arguments[: self.angles], arguments[self.angles :]
            with c.controlled(*qubits[:count]):
                self.build(c, *angles, *qubits[count:])

        return Gate(self.angles, self.qubits + count, build)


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
