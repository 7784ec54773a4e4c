"""A TikZ picture in the form that TikZiT keeps: a layer of nodes, and a layer of edges."""

from __future__ import annotations

import cmath
import math

from zxgoi_oracle.report.drawing.geometry import Cubic, is_line

UNIT = 25  # a layout's units in one of TikZ's, which TikZiT's users set at half a centimetre

_USUAL_REACH = 0.3915  # how far TikZ puts a control point from its end, as a share of the chord


class Picture:
    """Points are a layout's: x + iy, with y downwards. Nodes are numbered, as PyZX needs."""

    def __init__(self) -> None:
        self._nodes: list[str] = []
        self._edges: list[str] = []

    def node(self, style: str, at: complex, label: str = "") -> int:
        """Add a node whose `label` is in math mode, and return its number."""
        x, y = _coordinate(at.real), _coordinate(-at.imag)
        text = f"${label}$" if label else ""
        self._nodes.append(rf"\node [style={style}] ({len(self._nodes)}) at ({x}, {y}) {{{text}}};")
        return len(self._nodes) - 1

    def edge(self, source: int, target: int, curve: Cubic, style: str = "") -> None:
        """Add an edge along a curve from the middle of one node to the middle of the other."""
        start, leaving, arriving, end = curve
        options = [f"style={style}"] if style else []
        if not is_line(curve):
            options += [f"out={angle(leaving - start)}", f"in={angle(arriving - end)}"]
            if source == target:
                options.append(f"distance={abs(leaving - start) / UNIT:.2f}cm")
            else:
                usual = _USUAL_REACH * max(abs(end - start), 1)
                options.append(f"out looseness={abs(leaving - start) / usual:.2f}")
                options.append(f"in looseness={abs(arriving - end) / usual:.2f}")
        listed = f"[{', '.join(options)}] " if options else ""
        self._edges.append(rf"\draw {listed}({source}.center) to ({target}.center);")

    def text(self) -> str:
        lines = [r"\begin{tikzpicture}"]
        for layer, commands in (("nodelayer", self._nodes), ("edgelayer", self._edges)):
            lines.append(f"\t\\begin{{pgfonlayer}}{{{layer}}}")
            lines += [f"\t\t{command}" for command in commands]
            lines.append("\t\\end{pgfonlayer}")
        return "\n".join([*lines, r"\end{tikzpicture}", ""])


def _coordinate(value: float) -> str:
    return f"{round(value / UNIT, 2) + 0.0:.2f}".rstrip("0").removesuffix(".")


def angle(direction: complex) -> int:
    """In degrees, against the clock."""
    return round(-math.degrees(cmath.phase(direction)))
