"""A window on a circuit as SVG, in the usual notation, with time running to the right."""

from __future__ import annotations

import math
import re
from collections.abc import Collection
from itertools import accumulate
from typing import NamedTuple
from xml.etree.ElementTree import Element, tostring

from zxgoi_oracle.formats.circuits.gate_list import GateList, Step
from zxgoi_oracle.formats.circuits.operations import PI
from zxgoi_oracle.report.drawing.glyphs import CHARACTER, shortened
from zxgoi_oracle.report.elements import add
from zxgoi_oracle.report.equiv.windows import Gap, Window

_ROW, _BOX, _SPACE, _MARGIN = 42, 30, 12, 10
_MAX_ROWS = 24
_ARGUMENTS = re.compile(r"\s*[\w.]+\s*\(([^;{}]*)\)[^;{}()]*;?\s*")
_LONG_DECIMAL = re.compile(r"(\.0*\d{4})\d+")


class _Gate(NamedTuple):
    """`signs` has one for each wire: "control", "target", "cross" or "box"."""

    wires: tuple[int, ...]
    signs: tuple[str, ...]
    name: str
    angles: str
    title: str
    style: str

    @property
    def width(self) -> float:
        text = max(len(self.name), len(self.angles)) * CHARACTER + 10
        return max(text, 26) if "box" in self.signs else 20


def circuit_svg(circuit: GateList, window: Window, marked: Collection[int], gap: Gap | None) -> str:
    """The `marked` steps get a frame. Wires with gates that are not drawn are dashed."""
    gates = [_gate(circuit, circuit.steps[k], k in marked) for k in window.steps]
    if gap and gap.wires:
        missing = _Gate(gap.wires, ("box",) * len(gap.wires), "missing", "", "", "missing")
        gates.insert(sum(k < gap.before for k in window.steps), missing)
    touched = dict.fromkeys([*sorted(window.wires), *(w for gate in gates for w in gate.wires)])
    rows = {wire: row for row, wire in enumerate(sorted([*touched][:_MAX_ROWS]))}
    gates = [gate for gate in gates if rows.keys() & gate.wires]
    names = {wire: shortened(circuit.qubits[wire], 14) for wire in rows}
    left = _MARGIN + max(map(len, names.values()), default=0) * CHARACTER + 8
    centres, right = _placed(gates, rows, left + _SPACE)
    size = {"width": str(round(right + _MARGIN)), "height": str(len(rows) * _ROW + 2 * _MARGIN)}
    root = Element("svg", {"class": "circuit", "role": "img", **size})
    root.set("viewBox", f"0 0 {size['width']} {size['height']}")
    root.set(
        "aria-label", f"A circuit. Wires drawn: {len(rows)}, gates drawn: {len(window.steps)}."
    )
    labels = Element("g", {"class": "labels"})  # drawn last, as they stay when the rest scrolls
    add(labels, "rect", width=left, height=size["height"])
    for wire, row in rows.items():
        style, y = "" if wire in window.wires else " partial", _height(row)
        add(root, "line", f"wire{style}", x1=left, x2=right, y1=y, y2=y)
        add(labels, "text", f"qubit{style}", names[wire], x=left - 8, y=y + 4)
    for gate, x in zip(gates, centres, strict=True):
        _draw(add(root, "g", f"gate {gate.style}".strip()), gate, x, rows)
    root.append(labels)
    return tostring(root, encoding="unicode")


def statement(circuit: GateList, step: Step) -> str:
    """The text that the step comes from. A live circuit has none."""
    if not (circuit.source and circuit.source.text) or step.place < 0:
        return ""
    start, end = circuit.source.span(step.place)
    return circuit.source.text[start:end]


def _gate(circuit: GateList, step: Step, marked: bool) -> _Gate:
    text, name = statement(circuit, step), (step.name if step.kind == "gate" else step.kind) or "U"
    angles = found[1] if (found := _ARGUMENTS.fullmatch(text[:200])) else ""
    if not text and len(operations := [op for op in step.body.operations if op.wires]) == 1:
        angle = operations[0].angle
        if not (angle.exact or angle.variables) and name.lower() in ("rz", "rx", "p", "u1", "cp"):
            angles = f"{float(angle.constant) * math.pi:.4g}"
    angles = shortened(_LONG_DECIMAL.sub(r"\1…", angles.replace("pi", "π").replace(" ", "")), 14)
    if step.bit is not None:
        angles = shortened(f"→{circuit.bits[step.bit]}", 14)
    wires = ", ".join(circuit.qubits[wire] for wire in step.wires)
    title = shortened(text or f"{name} {wires}", 200)
    if circuit.source and step.place >= 0:
        title = f"{'line' if text else 'instruction'} {circuit.source.line(step.place)}: {title}"
    name = shortened(name if step.when is True else f"if … {name}", 14)
    return _Gate(step.wires, _signs(step), name, angles, title, "marked" * marked)


def _signs(step: Step) -> tuple[str, ...]:
    """Controlled X, Z, phase and SWAP gates are told by their operation, and not by name."""
    if len(step.body.operations) == 1 and len(step.wires) > 1 and step.when is True:
        (operation,) = step.body.operations
        usual = {"x_phase": ["target"], "phase": ["control"], "swap": ["cross"] * 2}
        is_usual = operation.kind == "swap" or operation.angle is PI
        last = usual[operation.kind] if is_usual else ["box"]
        if len(operation.wires) == len(step.wires):
            signs = ["control"] * (len(step.wires) - len(last)) + last
            return tuple(sign for _, sign in sorted(zip(operation.wires, signs, strict=True)))
    return ("box",) * len(step.wires)


def _placed(gates: list[_Gate], rows: dict[int, int], start: float) -> tuple[list[float], float]:
    """The centre of each gate, in the first column where it fits, and the end of the wires."""
    free, columns, widths = [0] * len(rows), [], list[float]()
    for gate in gates:
        own = [rows[wire] for wire in gate.wires if wire in rows]
        low, high = min(own), max(own) + 1
        columns.append(column := max(free[low:high]))
        free[low:high] = [column + 1] * (high - low)
        widths += [0.0] * (column + 1 - len(widths))
        widths[column] = max(widths[column], gate.width)
    edges = [*accumulate((width + _SPACE for width in widths), initial=start)]
    return [edges[column] + widths[column] / 2 for column in columns], edges[-1]


def _height(row: int) -> float:
    return _MARGIN + (row + 0.5) * _ROW


def _draw(group: Element, gate: _Gate, x: float, rows: dict[int, int]) -> None:
    add(group, "title", text=gate.title or gate.name)
    parts = [(k, _height(rows[wire])) for k, wire in enumerate(gate.wires) if wire in rows]
    top, bottom = min(y for _, y in parts), max(y for _, y in parts)
    left = x - gate.width / 2
    if gate.style == "marked":
        size = {"width": gate.width + 8, "height": bottom - top + _BOX + 8}
        add(group, "rect", "frame", "", x=left - 4, y=top - _BOX / 2 - 4, rx=6, **size)
    if top < bottom:
        add(group, "line", "link", x1=x, x2=x, y1=top, y2=bottom)
    for k, y in parts:
        if (sign := gate.signs[k]) == "control":
            add(group, "circle", "control", cx=x, cy=y, r=4)
        elif sign == "target":
            add(group, "circle", "target", cx=x, cy=y, r=9)
            add(group, "path", "link", d=f"M{x - 9:.1f} {y}h18m-9-9v18")
        elif sign == "cross":
            add(group, "path", "link", d=f"M{x - 6:.1f} {y - 6}l12 12m0-12l-12 12")
        else:
            add(group, "rect", "box", x=left, y=y - _BOX / 2, width=gate.width, height=_BOX, rx=3)
            # The order of a gate's wires matters, so its boxes are numbered.
            numbered = gate.signs.count("box") > 1 and gate.style != "missing"
            below = f"#{k}" if numbered and (k or not gate.angles) else gate.angles
            add(group, "text", "", gate.name, x=x, y=y + (-2 if below else 4))
            if below:
                add(group, "text", "angles", below, x=x, y=y + 10)
