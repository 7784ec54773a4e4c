"""Small pieces of text that pages and terminal output share."""

from __future__ import annotations


def counted(number: int, noun: str, plural: str | None = None) -> str:
    """
    >>> counted(1, "step"), counted(1200, "entry", "entries")
    ('1 step', '1,200 entries')
    """
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def clipped(value: object, longest: int = 1_000) -> str:
    text = str(value)
    if len(text) <= longest:
        return text
    return f"{text[:longest]}… [{counted(len(text) - longest, 'more character')} left out]"
