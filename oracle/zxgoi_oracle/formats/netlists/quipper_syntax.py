"""The lines of Quipper's ASCII format, and the matrices of its gates."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from zxgoi.errors import InvalidInput, counted
from zxgoi_oracle.formats.circuits.gates import GATES, XCX, Gate
from zxgoi_oracle.formats.circuits.operations import HALF, Body, Sketch, Use, Wire
from zxgoi_oracle.formats.circuits.radians import PI, Real, literal
from zxgoi_oracle.formats.common.context import Context
from zxgoi_oracle.formats.common.decimals import DECIMAL
from zxgoi_oracle.formats.netlists.lines import on_line

Key = tuple[str, str]  # a subroutine's name and shape; the main circuit has neither


class Step(NamedTuple):
    kind: str
    name: str
    wires: tuple[int, ...]
    controls: tuple[tuple[int, bool], ...] = ()
    free: bool = False  # "with nocontrol": the controls of the subroutines around it pass it over
    inverse: bool = False
    body: Body | None = None
    key: Key = ("", "")
    results: tuple[int, ...] = ()  # the wires that a subroutine's outputs become
    times: int = 1


@dataclass
class Routine:
    line: int
    inputs: dict[int, str]  # "Qbit" or "Cbit"
    steps: list[tuple[int, Step]] = field(default_factory=list)  # with their lines
    outputs: dict[int, str] = field(default_factory=dict)
    last: int = 0  # the line of the outputs


def _e(c: Sketch, q: Wire) -> None:
    c.phase(-HALF, q)
    c.hadamard(q)
    c.phase(HALF * 3 / 2)


def _i_x(c: Sketch, q: Wire) -> None:
    c.flip(q)
    c.phase(HALF)


def _w(c: Sketch, a: Wire, b: Wire) -> None:
    c.flip(b, a)
    GATES["ch"].build(c, b, a)
    c.flip(b, a)


_PHASE = Gate(1, 1, lambda c, angle, _: c.phase(angle))
_GATES = {name: GATES[name.lower()] for name in ("X", "Y", "Z", "H", "S", "T", "swap")} | {
    "not": GATES["x"],
    "V": GATES["sxdg"],
    "YY": GATES["rx"].bound(-HALF),
    "omega": _PHASE.bound(HALF / 2),
    "E": Gate(0, 1, _e),
    "iX": Gate(0, 1, _i_x),
    "W": Gate(0, 2, _w),
}
_ROTATIONS: dict[str, tuple[Gate, Callable[[Real], Real]]] = {
    **{f"exp(-i%{axis})": (GATES[f"r{axis.lower()}"], lambda t: t + t) for axis in "XYZ"},
    "Rz(%)": (GATES["rz"], lambda t: t),
    "R(2pi/%)": (GATES["p"], lambda t: (PI + PI) / t),
    "T(%)": (GATES["p"], lambda t: -t),
    "G(%)": (_PHASE, lambda t: -t),
    "exp(% pi i)": (_PHASE, lambda t: t * PI),
}
_SIZES = {"CSwap": 2} | dict.fromkeys(
    ("QInit0", "QInit1", "QTerm0", "QTerm1", "CInit0", "CInit1", "CTerm0", "CTerm1", "QMeas",
     "QDiscard", "CDiscard", "QPrep", "QUnprep", "CNot"),
    1,
)  # fmt: skip

_TEXT = r'"((?:[^"\\]|\\.)*+)"'
_NUMBER = rf"([-+]?{DECIMAL})"
_LIST = r"\(([0-9,\s]*+)\)"
_STEP = re.compile(
    rf"""(?P<kind>[A-Za-z]++[01]?) (?:\(x\s*+([0-9]{{1,99}})\))?
    (?:\[{_TEXT} (?:,\s*+ (?:{_NUMBER} | shape\s*+{_TEXT}))? \])? (\*)? \s*+ {_LIST}
    (?:\s*+->\s*+{_LIST} | \(\))?
    (;\s*+\[[^\]]*+\])?
    (?:\s*+with\s++t={_NUMBER})?
    (?:\s*+with\s++controls=\[([^\]]*+)\])?
    (\s*+with\s++nocontrol)?
    (?:\s*+with\s++anchors=\[[^\]]*+\])?""",
    re.VERBOSE,
)
_CONTROL = re.compile(r"\s*+([-+]?)([0-9]{1,18})c?\s*+")
_AS_PYZX_WRITES_XCX = re.compile(
    r'QGate\["X"\]\([0-9]+\) with controls=\[\+[0-9]+\] with nocontrol'
)
_TYPED = re.compile(r"\s*+([0-9]{1,18})\s*+:\s*+([QC]bit)\s*+")


def routines(text: str, context: Context) -> dict[Key, Routine]:
    found: dict[Key, Routine] = {}
    steps, title, routine = _Steps(context), {"Subroutine": "", "Shape": ""}, None
    for number, raw in enumerate(text.split("\n"), 1):
        if not (line := raw.strip()) or line.startswith(("Comment[", "#")):
            continue
        if routine and line in steps.known:
            routine.steps.append((number, steps.known[line]))
            continue
        word, _, rest = line.partition(":")
        with on_line(number):
            if routine and word == "Outputs":
                routine.outputs, routine.last, routine = _typed(rest), number, None
            elif routine:
                routine.steps.append((number, steps.parsed(line)))
            elif word == "Inputs":
                routine = Routine(number, _typed(rest))
                if found.setdefault((title["Subroutine"], title["Shape"]), routine) is not routine:
                    raise InvalidInput(
                        "this circuit needs a Subroutine line with a name of its own"
                    )
            elif word in ("Subroutine", "Shape", "Controllable"):
                title[word] = rest.strip().removeprefix('"').removesuffix('"')
            else:
                raise InvalidInput(f"expected Subroutine: or Inputs:, found {line[:30]!r}")
    if routine:
        raise InvalidInput(f"line {routine.line}: this circuit has no Outputs line")
    return found


class _Steps:
    def __init__(self, context: Context) -> None:
        self.context = context
        self.known: dict[str, Step] = {}
        self._bodies: dict[tuple[str, str | None, int], Body] = {}

    def parsed(self, line: str) -> Step:
        if (found := _STEP.match(line)) is None:
            raise InvalidInput(f"expected a gate or Outputs:, found {line[:40]!r}")
        if rest := line[found.end() :].strip():
            raise InvalidInput(f"expected the end of the line, found {rest[:40]!r}")
        kind, times, name, angle, shape, star, own, results, loose, t, controls, free = (
            found.groups()
        )
        wires = _wires(own)
        step = Step(kind, name or kind, wires, _controls(controls), bool(free), bool(star))
        if loose:
            raise InvalidInput(f"{step.name} has generalised controls, so its matrix is unknown")
        if kind in ("QGate", "QRot") and name and (angle is None) == (kind == "QGate"):
            step = step._replace(kind="gate", body=self._body(name, angle, len(wires)))
            if _AS_PYZX_WRITES_XCX.fullmatch(line) and self._means_xcx():
                ((control, _),) = step.controls
                body = XCX.body([], self.context)
                step, wires = (
                    step._replace(wires=(control, *wires), controls=(), body=body),
                    (control, *wires),
                )
        elif kind == "GPhase" and t and not wires:
            body = GATES["gphase"].body([self._real(t) * PI], self.context)
            step = step._replace(kind="gate", body=body)
        elif kind == "Subroutine" and name:
            key, count = (name, shape or ""), int(times or 1)
            step = step._replace(key=key, results=_wires(results or ""), times=count)
        elif kind.startswith("DTerm"):
            raise InvalidInput(f"{kind} is dynamic lifting, which is not supported")
        elif kind not in _SIZES and not (kind == "CGate" and name and wires):
            raise InvalidInput(f"there is no such gate: {line[:40]!r}")
        elif len(wires) != _SIZES.get(kind, len(wires)):
            raise InvalidInput(f"{kind} acts on {counted(_SIZES[kind], 'wire')}, not {len(wires)}")
        if step.controls and step.kind not in ("gate", "Subroutine", "CNot", "CSwap"):
            raise InvalidInput(f"{kind} cannot have controls")
        touched = [*wires, *(wire for wire, _ in step.controls)]
        if len({*touched}) < len(touched):
            raise InvalidInput(f"{step.name} is given the same wire twice")
        self.known[line] = step
        return step

    def _means_xcx(self) -> bool:
        if not (dialect := self.context.dialect("quipper", "pyzx")):
            self.context.assume(
                'a controlled QGate["X"] is a CNOT, as in Quipper; PyZX writes its gate XCX so, '
                "which --dialect pyzx reads"
            )
        return dialect == "pyzx"

    def _body(self, name: str, angle: str | None, count: int) -> Body:
        if (key := (name, angle, count)) in self._bodies:
            return self._bodies[key]
        if (name, angle) == ("multinot", None):
            flip = self._body("not", None, 1)
            return self._bodies.setdefault(key, Body(uses=[Use(flip, (k,)) for k in range(count)]))
        if name not in (_GATES if angle is None else _ROTATIONS):
            raise InvalidInput(f"the gate {name[:30]} is only a name, so its matrix is unknown")
        gate = _GATES[name] if angle is None else _ROTATIONS[name][0]
        if count != gate.qubits:
            raise InvalidInput(f"{name} acts on {counted(gate.qubits, 'wire')}, not {count}")
        angles = [] if angle is None else [_ROTATIONS[name][1](self._real(angle))]
        return self._bodies.setdefault(key, gate.body(angles, self.context))

    def _real(self, text: str) -> Real:
        size = literal(text.lstrip("+-"), self.context)
        return -size if text.startswith("-") else size


def _items(pattern: re.Pattern[str], text: str, what: str) -> list[re.Match[str]]:
    found = []
    for part in filter(str.strip, text.split(",")):
        if (match := pattern.fullmatch(part)) is None:
            raise InvalidInput(f"expected {what}, found {part.strip()[:30]!r}")
        found.append(match)
    return found


def _wires(text: str) -> tuple[int, ...]:
    return tuple([int(found[2]) for found in _items(_CONTROL, text, "the number of a wire")])


def _controls(text: str | None) -> tuple[tuple[int, bool], ...]:
    found = _items(_CONTROL, text or "", "a control such as +1 or -2")
    return tuple([(int(control[2]), control[1] != "-") for control in found])


def _typed(text: str) -> dict[int, str]:
    found = [] if text.strip() == "none" else _items(_TYPED, text, "a wire such as 0:Qbit")
    if len(wires := {int(wire[1]): wire[2] for wire in found}) < len(found):
        raise InvalidInput("a wire is listed twice")
    return wires
