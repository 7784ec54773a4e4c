"""Long text on a page or a terminal is cut, and says so."""

from __future__ import annotations

from zxgoi.errors import counted


def clipped(value: object, longest: int = 1_000) -> str:
    text = str(value)
    if len(text) <= longest:
        return text
    return f"{text[:longest]}… [{counted(len(text) - longest, 'more character')} left out]"
