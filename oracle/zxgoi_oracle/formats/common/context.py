"""What a reader is told by the user, and what it has to tell them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Literal, TypedDict

from zxgoi.generators import PhaseLike
from zxgoi.numbers.polynomial import Monomial
from zxgoi_oracle.formats.common.decoding import Encoding

BareHBox = Literal["pi", "zero", "hadamard"]
Overlap = Literal["join", "apart"]
Dialect = Literal[
    "openqasm2", "openqasm3", "qiskit", "braket", "pennylane",
    "feynman", "qcviewer", "quipper", "pyzx", "revlib", "mqt",
]  # fmt: skip
DEFAULT_TURNS = 8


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
    dialect: Dialect | None
    turns: int | None


class Context:
    """The options of one reading, and the assumptions made in it."""

    def __init__(self, options: Options) -> None:
        self.given, self.options = options, options.copy()  # a reader may add to its own
        self.encoding = Encoding()
        self.rounding = 0.0  # as in `Document`
        self.slopes: dict[Monomial, float] = {}  # the part of it that grows with the variables
        self._places: dict[str, list[str]] = {}

    def add_slopes(self, slopes: Mapping[Monomial, float]) -> None:
        for monomial, slope in slopes.items():
            self.slopes[monomial] = self.slopes.get(monomial, 0.0) + slope

    def dialect(self, *rivals: Dialect) -> Dialect | None:
        """Return the dialect that the user chose, if it is one of those that disagree here."""
        chosen = self.options.get("dialect")
        return chosen if chosen in rivals else None

    def assume(self, what: str, where: str = "") -> None:
        self._places.setdefault(what, []).append(where)

    @property
    def notes(self) -> tuple[str, ...]:
        """One line for each assumption, however often it was made."""

        def place(first: str, *others: str) -> str:
            more = f" and {len(others):,} more" if others else ""
            return f"{first}{more}: " if first else ""

        return tuple(place(*places) + what for what, places in self._places.items())
