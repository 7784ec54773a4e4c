"""Where the statements of an OpenQASM file stand in its text."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from zxgoi_oracle.formats.circuits.sources import Source
from zxgoi_oracle.formats.qasm.tokens import word_starts


@dataclass(frozen=True, eq=False)
class Statements(Source):
    """A place is the index of the first word of a statement at the top level.

    `ends` gives the index of its last word. A statement that is not listed ends at its first `;`.
    """

    ends: Mapping[int, int] = field(default_factory=dict)

    def line(self, place: int) -> int:
        return self.line_at(self._starts[place])

    def span(self, place: int) -> tuple[int, int]:
        text, starts, last = self.text or "", self._starts, self.ends.get(place, place)
        while place not in self.ends and text[starts[last]] != ";":
            last += 1
        return starts[place], starts[last] + 1

    @cached_property
    def _starts(self) -> list[int]:
        return word_starts(self.text or "")
