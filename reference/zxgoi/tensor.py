"""The tensor of a box, the one generator that extends the paper."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from math import prod
from typing import SupportsIndex

from zxgoi.errors import InvalidInput, counted, require_type, unexpected
from zxgoi.numbers.amplitude import ONE, ZERO, Amplitude

Index = tuple[int, ...]
Shape = tuple[int, ...]  # the dimension of each leg, or of each of some wires

MAX_DIMENSION = 1 << 10  # a start on a wire has d² terms in the mixed machine


def as_dimension(dimension: SupportsIndex, what: str) -> int:
    if not hasattr(dimension, "__index__") or not 1 <= int(dimension) <= MAX_DIMENSION:
        raise InvalidInput(
            f"{what} cannot have dimension {dimension!r}: "
            f"a dimension is a whole number from 1 to {MAX_DIMENSION:,}"
        )
    return int(dimension)


def separator(shape: Shape) -> str:
    """What stands between the values of an index: a comma, if one of them may need two digits."""
    return "," if max(shape, default=0) > 10 else ""


def index_text(index: Iterable[object], shape: Shape) -> str:
    return separator(shape).join(map(str, index))


def index_parts(text: str, shape: Shape) -> list[str]:
    return text.split(",") if separator(shape) else list(text)


def _require_legs(legs: object) -> None:
    if not hasattr(legs, "__index__"):
        raise unexpected(legs, "a tensor takes its number of legs first")


@dataclass(frozen=True)
class Tensor:
    """One number for each choice of a value on every leg: `default`, except at `entries`.

    Only the exceptions are stored, so an H-box with 40 legs has one entry. The values on a leg
    are those below its dimension in `shape`; without a shape they are bits.
    """

    legs: int
    entries: tuple[tuple[Index, Amplitude], ...]
    default: Amplitude = ZERO
    shape: Shape = ()

    def __post_init__(self) -> None:
        _require_legs(self.legs)
        require_type(self.shape, Iterable, "a shape lists the dimension of each leg")
        try:
            entries = tuple((tuple(index), Amplitude.of(value)) for index, value in self.entries)
        except (TypeError, ValueError):
            raise unexpected(self.entries, "entries are pairs of an index and a number") from None
        object.__setattr__(self, "entries", entries)
        object.__setattr__(self, "default", Amplitude.of(self.default))
        shape = tuple(as_dimension(dimension, "a leg") for dimension in self.shape)
        object.__setattr__(self, "shape", shape or (2,) * self.legs)
        if len(self.shape) != self.legs:
            raise InvalidInput(f"the shape {self.shape} does not have {counted(self.legs, 'leg')}")
        ranges = list(map(range, self.shape))
        for index, _ in self.entries:
            if len(index) != self.legs or not all(map(range.__contains__, ranges, index)):
                wanted = f"one bit for each of {counted(self.legs, 'leg')}"
                wanted = wanted if set(self.shape) <= {2} else f"within the shape {self.shape}"
                raise InvalidInput(f"the index {index} is not {wanted}")
        if len(dict(self.entries)) != len(self.entries):
            raise InvalidInput("a tensor lists the same index twice")
        kept = (entry for entry in self.entries if entry[1] != self.default)
        object.__setattr__(self, "entries", tuple(sorted(kept)))

    @staticmethod
    def h_box(legs: int, value: Amplitude = -ONE) -> Tensor:
        """`value` where all legs are 1, and 1 elsewhere."""
        _require_legs(legs)
        return Tensor(legs, (((1,) * legs, value),), ONE)

    @staticmethod
    def z_box(legs: int, value: Amplitude = ONE) -> Tensor:
        """A Z spider with any number in place of e^(iα)."""
        _require_legs(legs)
        if not legs:
            return Tensor(0, (((), ONE + value),))
        return Tensor(legs, (((0,) * legs, ONE), ((1,) * legs, value)))

    @staticmethod
    def w(legs: int) -> Tensor:
        """1 where exactly one leg is 1."""
        _require_legs(legs)
        indices = (tuple(int(leg == hot) for leg in range(legs)) for hot in range(legs))
        return Tensor(legs, tuple((index, ONE) for index in indices))

    @cached_property
    def _table(self) -> dict[Index, Amplitude]:
        return dict(self.entries)

    def __getitem__(self, index: Index) -> Amplitude:
        return self._table.get(index, self.default)

    @property
    def values(self) -> tuple[Amplitude, ...]:
        return (self.default, *self._table.values())

    def __str__(self) -> str:
        listed = [f"{index_text(index, self.shape)}: {value}" for index, value in self.entries[:4]]
        if len(self.entries) > 4:
            listed = [f"{len(self.entries):,} entries"]
        return ", ".join(listed + [f"else {self.default}"] * bool(self.default)) or "0"

    def map(self, function: Callable[[Amplitude], Amplitude]) -> Tensor:
        entries = tuple((index, function(value)) for index, value in self.entries)
        return Tensor(self.legs, entries, function(self.default), self.shape)

    def support(self, known: Mapping[int, int]) -> Iterator[Index]:
        """Lazily, the indices with a non-zero value that have the `known` values on those legs."""
        choices = [(known[leg],) if leg in known else range(d) for leg, d in enumerate(self.shape)]
        if self.default or prod(map(len, choices)) < len(self.entries):
            return (index for index in product(*choices) if self[index])
        return (i for i in self._table if all(i[leg] == bit for leg, bit in known.items()))
