"""How each dialect writes a gate. Gates have Qiskit's names until they are written."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from zxgoi_oracle.formats.circuits.gate_list import GateList
from zxgoi_oracle.formats.circuits.gates import GATES
from zxgoi_oracle.formats.circuits.operations import Body, Wires
from zxgoi_oracle.formats.circuits.radians import PI, Real, double, literal
from zxgoi_oracle.formats.common.context import Context

_IN_QASM = "x y z h s sdg t tdg rx ry rz u3 cx cy cz ch crz ccx"
_OF_VERSION = {"qasm2": "u1 cu1 swap cswap", "qasm3": "p cp sx crx cry swap cswap gphase"}


def _table(entries: str) -> dict[str, str]:
    return dict(entry.strip().split(" ", 1) for entry in entries.split("|"))


# {0}, {1} and {2} are the wires, and {a} is the angle.
_NETLISTS = {
    "qc": _table(
        "x X {0} | y Y {0} | z Z {0} | h H {0} | s S {0} | sdg S* {0} | t T {0} | tdg T* {0} |"
        "p Rz({a}) {0} | cx tof {0} {1} | cz Z {0} {1} | cp Rz({a}) {0} {1} | swap swap {0} {1} |"
        "ccx tof {0} {1} {2} | ccz Z {0} {1} {2}"
    ),
    "real": _table(
        "x t1 {0} | y y1 {0} | z z1 {0} | h h1 {0} | s s1 {0} | sdg s+1 {0} | p q1:{a} {0} |"
        "cx t2 {0} {1} | cz z2 {0} {1} | cp q2:{a} {0} {1} | swap f2 {0} {1} | ccx t3 {0} {1} {2} |"
        "cswap f3 {0} {1} {2}"
    ),
    "quipper": _table(
        'x QGate["not"]({0}) | y QGate["Y"]({0}) | z QGate["Z"]({0}) | h QGate["H"]({0}) |'
        's QGate["S"]({0}) | sdg QGate["S"]*({0}) | t QGate["T"]({0}) | tdg QGate["T"]*({0}) |'
        'p QRot["T(%)",{a}]*({0}) | rz QRot["Rz(%)",{a}]({0}) | swap QGate["swap"]({0},{1}) |'
        'cx QGate["not"]({1}) with controls=[+{0}] | cz QGate["Z"]({1}) with controls=[+{0}] |'
        'cp QRot["T(%)",{a}]*({1}) with controls=[+{0}] |'
        'ccx QGate["not"]({2}) with controls=[+{0},+{1}] |'
        'ccz QGate["Z"]({2}) with controls=[+{0},+{1}]'
    ),
}
_CALL = re.compile(r"(\w+)\s*(?:\((.*)\))?\s*[^()@{}=]*;", re.DOTALL)


class Angle(NamedTuple):
    """`turns` is the angle in units of π, if it is exact. `text` is as OpenQASM writes it."""

    radians: float
    text: str
    turns: Fraction | None = None

    @staticmethod
    def near(radians: float, slack: float) -> Angle:
        """The simplest angle within the slack: a fraction of π, or else a short decimal."""
        turns = Fraction(radians / math.pi)
        # A denominator must be small enough that the fraction is not near by chance.
        dyadic = 1 << max(int(math.log2(1e-4 / slack)), 0)
        general = turns.limit_denominator(max(min(int(math.sqrt(1e-3 / slack)), 360), 4))
        for simple in (general, Fraction(round(turns * dyadic), dyadic)):
            if abs(simple - turns) * math.pi <= slack:
                top = {0: "0", 1: "pi", -1: "-pi"}.get(simple.numerator, f"{simple.numerator}*pi")
                bottom = f"/{simple.denominator}" * (simple.denominator > 1)
                return Angle(float(simple) * math.pi, top + bottom, simple)
        rounded = (round(radians, places) for places in range(1, 10))
        short = next((value for value in rounded if abs(value - radians) <= slack), radians)
        return Angle(short, f"{short:.15g}")

    def real(self) -> Real:
        if self.turns is not None:
            return PI * Real.of(self.turns)
        size = literal(f"{abs(self.radians):.15g}", Context({}))
        return -size if self.radians < 0 else size


class Call(NamedTuple):
    name: str
    angles: tuple[Angle, ...]
    wires: Wires


class Dialect:
    """The gates that a repair of this circuit may use. `used` has those that it already uses."""

    def __init__(self, circuit: GateList) -> None:
        assert circuit.source
        self.circuit, self.source = circuit, circuit.source
        self._templates = _NETLISTS.get(self.source.dialect)
        self._defined: dict[str, tuple[Body, int]] = {}
        self.used: set[str] = set()
        if self._templates:
            self.names = [*self._templates]
            self.used = set(self.names)
            return
        examples = {step.name: step for step in circuit.steps if step.kind == "gate" and step.name}
        for name, step in examples.items():
            gate = GATES.get(name)
            if gate and gate.qubits != len(step.wires):
                continue
            if (
                self.source.text
                and self.arguments(step.place, name) == []
                and not (gate and gate.angles)
            ):
                self._defined[name] = step.body, len(step.wires)  # the file may define it
            if name in self._defined or gate:
                self.used.add(name)
        known = f"{_IN_QASM} {_OF_VERSION.get(self.source.dialect, _OF_VERSION['qasm3'])}"
        self.names = [*dict.fromkeys([*sorted(self.used), *known.split()])]

    def shape(self, name: str) -> tuple[int, int]:
        """How many angles and wires a gate takes."""
        return (0, self._defined[name][1]) if name in self._defined else GATES[name][:2]

    def body(self, name: str, angles: Sequence[Angle | float]) -> Body:
        if name in self._defined:
            return self._defined[name][0]
        values = [double(a) if isinstance(a, float | int) else a.real() for a in angles]
        return GATES[name].body(values, Context({}))

    def arguments(self, place: int, name: str | None) -> list[str] | None:
        """The angles of an OpenQASM statement as they are written, if it just calls that gate."""
        found = None if self._templates else _CALL.fullmatch(self.statement(place))
        if not found or found[1] != name:
            return None
        return [part.strip() for part in (found[2] or "").split(",") if part.strip()]

    def statement(self, place: int) -> str:
        return self.source.text[slice(*self.source.span(place))] if self.source.text else ""

    def text(self, call: Call) -> str:
        names = [self.circuit.qubits[wire] for wire in call.wires]
        if not self._templates:
            angles = f"({','.join(angle.text for angle in call.angles)})" * bool(call.angles)
            return f"{call.name}{angles} {','.join(names)}".strip() + ";"
        if self.source.dialect == "quipper":  # its reader calls wire 3 `q3`, and `q3_7` if reused
            names = [name[1:].partition("_")[0] for name in names]
        angle = self._netlist_angle(call.angles[0]) if call.angles else ""
        return self._templates[call.name].format(*names, a=angle)

    def _netlist_angle(self, angle: Angle) -> str:
        if self.source.dialect == "real":  # it writes a divisor of π
            return f"{math.pi / (angle.radians or math.tau):.15g}"
        if self.source.dialect == "qc" and angle.turns:
            return angle.text.replace("*", "")
        return f"{angle.radians:.15g}"
