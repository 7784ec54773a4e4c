"""The LaTeX labels of spiders and boxes."""

from __future__ import annotations

import re

from zxgoi_oracle.formats import limits
from zxgoi_oracle.formats.graph import Type, Vertex
from zxgoi_oracle.formats.json_tree import Node
from zxgoi_oracle.formats.pyzx_json import settle_bare_hbox
from zxgoi_oracle.formats.pyzx_numbers import Numbers, as_number

_SPACING = re.compile(
    r"[$~]|\\[ ,;:!()]|\\(?:left|right|quad|small|tiny|footnotesize|scriptsize"
    r"|(?:display|text|script|scriptscript)style)(?![A-Za-z])"
)
_SPELLINGS = (
    (re.compile(r"\\(?:cdot|times)(?![A-Za-z])"), "⋅"),
    (re.compile(r"\\pi(?![A-Za-z])"), " π "),
    (re.compile(r"_\s*\{\s*(\w+)\s*\}"), r"_\1"),
)
_FRACTION = re.compile(r"\\(?:[dts]|nice)?frac\s*(\{[^{}]*\}|\w)\s*(\{[^{}]*\}|\w)")
_GROUP = re.compile(r"(\\(?:[dts]|nice)?frac\s*(?:\{[^{}]*\}\s*)?)?\{([^{}]*)\}")
_COMMAND = re.compile(r"\\([A-Za-z]+)")
_GREEK = re.compile(
    r"(?i:(var)?(alpha|beta|gamma|delta|epsilon|zeta|eta|theta|iota|kappa|lambda|mu|nu|xi|rho"
    r"|sigma|tau|upsilon|phi|chi|psi|omega))|ell"
)


def apply_label(vertex: Vertex, label: str, numbers: Numbers) -> None:
    """On an H-box, a plain number is the value, and anything else the phase, as in PyZX."""
    text = _SPACING.sub(" ", label).strip()
    if vertex.type is Type.H_BOX and not text:
        settle_bare_hbox(vertex, numbers.context, "pi", "PyZX's TikZ")
    elif vertex.type is Type.H_BOX and text == "0":
        numbers.context.assume(
            "as in PyZX, 0 on an H-box is its phase, not its value", vertex.where
        )
    elif vertex.type in (Type.H_BOX, Type.Z_BOX) and as_number(text) is not None:
        vertex.value = numbers.label(Node(text, vertex.where))
    elif vertex.type is Type.Z_BOX and text:
        vertex.value = numbers.label(Node(_expression(vertex, text), vertex.where))
    elif text:
        vertex.phase = numbers.polynomial(_expression(vertex, text), vertex.where)
        if vertex.type is Type.H_BOX and "pi" not in text and "π" not in text:
            numbers.context.assume("as in PyZX, this label is the H-box's phase", vertex.where)


def _expression(vertex: Vertex, text: str) -> str:
    if text == r"\neg":
        return "1"
    for spelling, replacement in _SPELLINGS:
        text = spelling.sub(replacement, text)
    for _ in range(limits.MAX_NESTING):  # from the innermost braces outwards
        inner = _FRACTION.sub(lambda m: f"(({m[1].strip('{}')})/({m[2].strip('{}')}))", text)
        inner = _GROUP.sub(lambda m: m[0] if m[1] else f"({m[2]})", inner)
        if inner == text:
            break
        text = inner
    for command in _COMMAND.findall(text):
        if not _GREEK.fullmatch(command):
            vertex.fail(f"cannot read \\{command} in a label")
    return _COMMAND.sub(r" \1", text).strip()
