"""Where a circuit's gates stand in the file or the object that it was read from."""

from __future__ import annotations

from bisect import bisect_right
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate
from typing import Literal

from zxgoi_oracle.formats.common.decoding import Encoding

Dialect = Literal[
    "qasm2", "qasm3", "qc", "real", "quipper", "qiskit", "pytket", "cirq", "pennylane"
]  # fmt: skip


@dataclass(frozen=True, eq=False)
class Source:
    """Explains the `place` of a step.

    Here a place is the number of a line, from 1, or the index of an instruction of a live
    circuit, from 0. A live circuit has no `text`, and its own global phase has the place -1.
    """

    dialect: Dialect
    text: str | None = None
    encoding: Encoding = field(default=Encoding(), kw_only=True)

    def encoded(self, text: str) -> bytes:
        """Return a text in the file's own encoding, with its byte-order mark and line ends."""
        return self.encoding.encoded(text)

    def line(self, place: int) -> int:
        """The line on which the statement starts, or the index of the instruction."""
        return place

    def span(self, place: int) -> tuple[int, int]:
        """Where the statement starts and ends in the text."""
        return self._line_starts[place - 1], self._line_starts[place] - 1

    def line_at(self, offset: int) -> int:
        return bisect_right(self._line_starts, offset)

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *accumulate(len(line) + 1 for line in (self.text or "").split("\n"))]
