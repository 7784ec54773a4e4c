"""What a page shows of one side: pictures around the difference, and the lines of its file."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Collection
from typing import NamedTuple

from markupsafe import Markup

from zxgoi.diagram import Diagram
from zxgoi.errors import counted
from zxgoi_oracle.equivalence.repair.findings import Repair, Uncancelled
from zxgoi_oracle.formats.circuits.gate_list import GateList, circuit_of
from zxgoi_oracle.formats.common.document import Document
from zxgoi_oracle.report.equiv.circuit_svg import circuit_svg, statement
from zxgoi_oracle.report.equiv.windows import Gap, Window, windows
from zxgoi_oracle.report.svg import inline_svg

_MAX_WHOLE, _MAX_PART = 200, 60  # generators, or loose ends
_MAX_LINES = 24
_AROUND = 2  # lines before and after a marked one


class Picture(NamedTuple):
    svg: Markup
    caption: str


class Line(NamedTuple):
    """A line of a file. `mark` is "", "marked", "removed" or "added"; a new line has no number."""

    number: int | None
    text: str
    mark: str = ""


class Shown(NamedTuple):
    """A side. `lines` has the runs of consecutive lines that are listed."""

    size: str
    is_circuit: bool
    pictures: list[Picture]
    remark: str = ""
    lines: tuple[list[Line], ...] = ()


def shown(document: Document, fault: Repair | Uncancelled | None) -> Shown:
    if circuit := circuit_of(document):
        return _of_circuit(circuit, fault)
    is_marked = isinstance(fault, Uncancelled) and fault.unit == "generator"
    return _of_diagram(document.diagram, fault.places if is_marked else ())  # type: ignore[union-attr]


def changed_lines(circuit: GateList | None, repair: Repair) -> list[Line]:
    """The repair as a diff, within the lines around it."""
    old, new = (text.strip().splitlines() for text in (repair.old, repair.text))
    text = circuit.source.text if circuit and circuit.source else None
    if not text:
        return [Line(None, t, "removed") for t in old] + [Line(None, t, "added") for t in new]
    lines, last = text.removesuffix("\n").split("\n"), repair.line + max(len(old) - 1, 0)
    first = repair.line if old else repair.line + 1
    own = "\n".join(lines[first - 1 : last])
    if old:  # other statements may share the line
        new = own.replace(repair.old, repair.text, 1).strip().splitlines()

    def numbered(start: int, stop: int, mark: str = "") -> list[Line]:
        numbers = range(max(start, 1), min(stop, len(lines) + 1))
        return [Line(k, lines[k - 1], mark) for k in numbers]

    return [
        *numbered(first - _AROUND, first),
        *numbered(first, last + 1, "removed")[:_MAX_LINES],
        *(Line(None, line, "added") for line in new[: 2 * _MAX_LINES]),
        *numbered(last + 1, last + 1 + _AROUND),
    ]


def _of_circuit(circuit: GateList, fault: Repair | Uncancelled | None) -> Shown:
    marked, gap = _marks(circuit, fault)
    parts = windows(circuit, marked, gap)
    pictures = [
        Picture(Markup(circuit_svg(circuit, part, marked, gap)), _caption(circuit, part))
        for part in parts
    ]
    hidden = {k for k in marked if circuit.steps[k].wires}.difference(*(w.steps for w in parts))
    remark = f"Not drawn: {counted(len(hidden), 'more such gate')}." if hidden else ""
    gates = sum(bool(step.wires) for step in circuit.steps)
    size = f"{counted(len(circuit.qubits), 'qubit')}, {counted(gates, 'operation')}"
    lines = _listing(circuit, fault.places) if isinstance(fault, Uncancelled) else ()
    return Shown(size, True, pictures, remark, lines)


def _marks(circuit: GateList, fault: Repair | Uncancelled | None) -> tuple[set[int], Gap | None]:
    """The indices of the steps at fault, or the place of those that are missing."""
    if not (fault and (source := circuit.source)):
        return set(), None
    steps = circuit.steps
    lines = [source.line(step.place) if step.place >= 0 else -1 for step in steps]
    if isinstance(fault, Uncancelled):
        places, wires = set(fault.places), set(fault.wires)
        on_lines = (k for k, line in enumerate(lines) if line in places)
        return {k for k in on_lines if wires.issuperset(steps[k].wires)}, None
    if not fault.old:
        return set(), Gap(bisect_left(lines, fault.line + 1), fault.wires)
    on_line = {k for k, line in enumerate(lines) if line == fault.line}
    return {k for k in on_line if statement(circuit, steps[k]) == fault.old} or on_line, None


def _caption(circuit: GateList, window: Window) -> str:
    if len(window.steps) == len(circuit.steps):
        return ""
    text = "Only the gates that touch the solid wires are drawn"
    places = [circuit.steps[k].place for k in window.steps]
    if not (places and (source := circuit.source)):
        return f"{text}."
    unit = "line" if source.text else "instruction"
    return f"{text}, from {unit} {source.line(places[0])} to {source.line(places[-1])}."


def _listing(circuit: GateList, marked: Collection[int]) -> tuple[list[Line], ...]:
    if not (circuit.source and circuit.source.text):
        return ()
    lines, runs = circuit.source.text.split("\n"), list[list[Line]]()
    for number in sorted(marked)[:_MAX_LINES]:
        if not runs or runs[-1][-1].number != number - 1:
            runs.append([])
        runs[-1].append(Line(number, lines[number - 1]))
    return tuple(runs)


def _of_diagram(diagram: Diagram, marked: Collection[int]) -> Shown:
    count, ends = len(diagram.generators), len(diagram.inputs) + len(diagram.outputs)
    size = (
        f"{len(diagram.inputs):,} → {len(diagram.outputs):,} wires, {counted(count, 'generator')}"
    )
    if max(count, ends, len(diagram.edges) // 3) <= _MAX_WHOLE:
        return Shown(size, False, [Picture(Markup(inline_svg(diagram, marked)), "")])
    if not (near := _neighbourhood(diagram, marked)):
        return Shown(size, False, [], "The diagram is too large to draw whole.")
    framed = [k for k, index in enumerate(near) if index in marked]
    caption = f"Only {len(near):,} generators are drawn. The loose ends lead to the others."
    hidden = len(marked) - len(framed)
    remark = f"Not drawn: {counted(hidden, 'more such generator')}." if hidden else ""
    picture = Picture(Markup(inline_svg(_part(diagram, near), framed)), caption)
    return Shown(size, False, [picture], remark)


def _neighbourhood(diagram: Diagram, marked: Collection[int]) -> list[int]:
    """The marked generators and their neighbours, as far as their legs fit in a picture."""
    own = sorted(marked)[:_MAX_PART]
    legs = (edge for k in own for edge in diagram.generators[k].legs)
    ends = (end for edge in legs for end in (diagram.top[edge], diagram.bottom[edge]))
    near, room = [], 3 * _MAX_PART
    for k in dict.fromkeys([*own, *ends]):
        if k is not None and len(diagram.generators[k].legs) <= room:
            near.append(k)
            room -= len(diagram.generators[k].legs) or 1
    return sorted(near)


def _part(diagram: Diagram, indices: list[int]) -> Diagram:
    """These generators alone. The edges that lead elsewhere become inputs and outputs."""
    generators, inside = [diagram.generators[k] for k in indices], set(indices)
    inputs = [e for g in generators for e in g.inputs if diagram.top[e] not in inside]
    outputs = [e for g in generators for e in g.outputs if diagram.bottom[e] not in inside]
    legs = {edge for g in generators for edge in g.legs}
    dimensions = {edge: d for edge, d in diagram.dimensions.items() if edge in legs}
    return Diagram(inputs, outputs, generators, dimensions=dimensions)
