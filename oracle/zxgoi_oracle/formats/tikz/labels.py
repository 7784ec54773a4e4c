"""The LaTeX labels of spiders and boxes."""

from __future__ import annotations

import re

from zxgoi_oracle.formats.common import limits
from zxgoi_oracle.formats.common.json_tree import Node
from zxgoi_oracle.formats.graphs.graph import Type, Vertex
from zxgoi_oracle.formats.pyzx.numbers import Numbers, as_number
from zxgoi_oracle.formats.pyzx.version2 import settle_bare_hbox

_SPACING = re.compile(
    r"[$~]|\\[ ,;:!()]|\\(?:left|right|quad|small|tiny|footnotesize|scriptsize"
    r"|(?:display|text|script|scriptscript)style)(?![A-Za-z])"
)
_SPELLINGS = (
    (re.compile(r"\\(?:cdot|times)(?![A-Za-z])"), "⋅"),
    (re.compile(r"\\pi(?![A-Za-z])"), " π "),
    (re.compile(r"_\s*\{\s*(\w+)\s*\}"), r"_\1"),
)
_WORD = re.compile(r"\\[A-Za-z]+|\s+|.")
_FRACTION = re.compile(r"\\([dts]|nice)?frac")
_FRACTION_OF_PI = re.compile(r"\\frac\{([0-9]*) π \}\{([0-9]+)\}")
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
    if simple := _FRACTION_OF_PI.fullmatch(text):  # most labels; this form needs no parser
        return "{}π/{}".format(*simple.groups())
    words, parts = _WORD.findall(text)[::-1], []
    while words:
        parts.append(_item(vertex, words, 0))
    return "".join(parts).strip()


def _item(vertex: Vertex, words: list[str], depth: int) -> str:
    """Take a character, a group or a command off `words`, which are in reverse order."""

    def argument() -> str:
        while words and words[-1].isspace():
            words.pop()
        return _item(vertex, words, depth + 1)

    Node(None, vertex.where).within(limits.require, depth, limits.MAX_NESTING, "levels of nesting")
    if not words:
        vertex.fail("the label ends too early")
    word = words.pop()
    if word == "{":
        parts = []
        while words[-1:] != ["}"]:
            parts.append(_item(vertex, words, depth + 1))
        words.pop()
        return f"({''.join(parts)})"
    if _FRACTION.fullmatch(word):
        return f"({argument()}/{argument()})"
    if word.startswith("\\") and not _GREEK.fullmatch(word[1:]):
        vertex.fail(f"cannot read {word} in a label")
    return word.replace("\\", " ")
