"""What a reader is told by the user, and what it has to tell them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Literal, TypedDict

from zxgoi.generators import PhaseLike

BareHBox = Literal["pi", "zero", "hadamard"]
Overlap = Literal["join", "apart"]


class Options(TypedDict, total=False):
    """The keywords of `read` and `load`. Each is the command-line option of its name."""

    values: Mapping[str, PhaseLike] | None  # --set
    stage: int | None
    unitary: bool
    snap_angles: bool
    encoding: str | None
    input_wires: Sequence[str | int] | None
    output_wires: Sequence[str | int] | None
    bare_hbox: BareHBox | None
    styles: Mapping[str, str] | None  # --style
    overlap: Overlap | None
    exact_decimals: bool


class Context:
    """The options of one reading, and the assumptions made in it."""

    def __init__(self, options: Options) -> None:
        self.options = options
        self.rounding = 0.0  # as in `Document`
        self._places: dict[str, list[str]] = {}

    def assume(self, what: str, where: str = "") -> None:
        self._places.setdefault(what, []).append(where)

    @property
    def notes(self) -> tuple[str, ...]:
        """One line for each assumption, however often it was made."""

        def place(first: str, *others: str) -> str:
            more = f" and {len(others):,} more" if others else ""
            return f"{first}{more}: " if first else ""

        return tuple(place(*places) + what for what, places in self._places.items())
