"""A diagram as the text of a file."""

from __future__ import annotations

import json
from typing import Any

from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput
from zxgoi_oracle.formats.native.diagrams import diagram_to_json

FORMATS = ("zxgoi", "pyzx", "svg", "tikz")


def dumps(diagram: Diagram, format: str = "zxgoi") -> str:
    """What `zxgoi convert --to FORMAT` writes.

    >>> from zxgoi import h, single
    >>> print(dumps(single(h("a", "b"))), end="")
    {
     "zxgoi": 1,
     "inputs": ["a"],
     "outputs": ["b"],
     "generators": [
      {"kind": "H", "in": ["a"], "out": ["b"]}
     ]
    }
    """
    if format == "zxgoi":
        return _laid_out(diagram_to_json(diagram), ascii_only=False)
    if format == "pyzx":
        from zxgoi_oracle.formats.pyzx.writer import diagram_to_pyzx

        # ZXLive opens a file in the system's code page.
        return _laid_out(diagram_to_pyzx(diagram), ascii_only=True)
    if format == "svg":
        from zxgoi_oracle.report.svg import diagram_to_svg

        return diagram_to_svg(diagram).rstrip("\n") + "\n"
    if format == "tikz":
        from zxgoi_oracle.report.latex.graph import diagram_to_tikz

        return diagram_to_tikz(diagram)
    raise InvalidInput(f"there is no format {format!r}; choose from {', '.join(FORMATS)}")


def _laid_out(document: dict[str, Any], *, ascii_only: bool) -> str:
    """One line for each generator, vertex or edge, so that files compare well."""

    def line(value: Any) -> str:
        text = json.dumps(value, ensure_ascii=ascii_only)
        return text if text.isprintable() else json.dumps(value)

    def member(value: Any) -> str:
        if value and isinstance(value, list) and isinstance(value[0], dict | list):
            return "[\n  " + ",\n  ".join(map(line, value)) + "\n ]"
        return line(value)

    return "{\n" + ",\n".join(f" {line(k)}: {member(v)}" for k, v in document.items()) + "\n}\n"
