"""The errors that zxgoi raises on purpose."""

import reprlib
from types import UnionType


class ZxgoiError(Exception):
    """Base class. The message is one line, meant for the user."""


class InvalidInput(ZxgoiError, ValueError):
    """A diagram, state, number, file or option makes no sense. Exit status 2."""


class LimitReached(ZxgoiError):
    """The work was stopped at a limit on steps, terms or memory. Exit status 3."""


class Interrupted(LimitReached):
    """The whole run has to stop, so no other method is worth a try."""


def require_type(value: object, wanted: type | UnionType, expectation: str) -> None:
    """Refuse an argument of the wrong type. `expectation` says what it should be."""
    if not isinstance(value, wanted):
        raise unexpected(value, expectation)


def unexpected(value: object, expectation: str) -> InvalidInput:
    return InvalidInput(f"{expectation}, not the {type(value).__name__} {reprlib.repr(value)}")


def counted(number: int, noun: str) -> str:
    """For messages: "1 term", "2,000 terms"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
