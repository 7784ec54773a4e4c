"""Helpers that write the report's Markdown."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence

from zxgoi_oracle.conformance.suite.runner import Case

_NAMED = 4


def row(*cells: object) -> str:
    texts = (f"{cell:,}" if isinstance(cell, int) else str(cell) for cell in cells)
    return "| " + " | ".join(text.replace("|", "\\|") for text in texts) + " |"


def wrapped(text: str, indent: str = "") -> str:
    return textwrap.fill(
        text, 100, subsequent_indent=indent, break_on_hyphens=False, break_long_words=False
    )


def named(cases: Sequence[Case]) -> str:
    names = ", ".join(f"`{case.vector.name}`" for case in cases[:_NAMED]) or "none"
    return names + f" and {len(cases) - _NAMED:,} more" * (len(cases) > _NAMED)


def unexplained(name: str, cases: Sequence[Case]) -> str:
    lines = (f"- `{case.vector.name}`: {case.message}\n" for case in cases)
    return f"### Unexplained failures of {name}\n\n{''.join(lines)}"
