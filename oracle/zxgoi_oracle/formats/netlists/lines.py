"""Complaints that name their line."""

from __future__ import annotations

from types import TracebackType

from zxgoi.errors import InvalidInput

Line = tuple[int, str]  # its number, and its text


class _Placed(InvalidInput):
    pass


class on_line:
    """A context. The innermost line is the one that is named."""

    def __init__(self, number: int) -> None:
        self.number = number

    def __enter__(self) -> None:
        pass

    def __exit__(
        self, _: type | None, error: BaseException | None, __: TracebackType | None
    ) -> None:
        if isinstance(error, InvalidInput) and not isinstance(error, _Placed):
            raise _Placed(f"line {self.number}: {error}") from None
