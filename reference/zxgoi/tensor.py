"""The tensor of a box, the one generator that extends the paper."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import product

from zxgoi.errors import InvalidInput, counted
from zxgoi.numbers.amplitude import ONE, ZERO, Amplitude

Index = tuple[int, ...]


@dataclass(frozen=True)
class Tensor:
    """One value for each choice of a bit on every leg: `default`, except at `entries`.

    Only the exceptions are stored, so an H-box with 40 legs has one entry.
    """

    legs: int
    entries: tuple[tuple[Index, Amplitude], ...]
    default: Amplitude = ZERO

    def __post_init__(self) -> None:
        for index, _ in self.entries:
            if len(index) != self.legs or not set(index) <= {0, 1}:
                raise InvalidInput(
                    f"the index {index} is not one bit for each of {counted(self.legs, 'leg')}"
                )
        if len(dict(self.entries)) != len(self.entries):
            raise InvalidInput("a tensor lists the same index twice")
        kept = (entry for entry in self.entries if entry[1] != self.default)
        object.__setattr__(self, "entries", tuple(sorted(kept)))

    @staticmethod
    def h_box(legs: int, value: Amplitude = -ONE) -> Tensor:
        """`value` where all legs are 1, and 1 elsewhere."""
        return Tensor(legs, (((1,) * legs, value),), ONE)

    @staticmethod
    def z_box(legs: int, value: Amplitude = ONE) -> Tensor:
        """A Z spider with any number in place of e^(iα)."""
        if not legs:
            return Tensor(0, (((), ONE + value),))
        return Tensor(legs, (((0,) * legs, ONE), ((1,) * legs, value)))

    @staticmethod
    def w(legs: int) -> Tensor:
        """1 where exactly one leg is 1."""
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
        listed = [f"{''.join(map(str, index))}: {value}" for index, value in self.entries[:4]]
        if len(self.entries) > 4:
            listed = [f"{len(self.entries):,} entries"]
        return ", ".join(listed + [f"else {self.default}"] * bool(self.default)) or "0"

    def map(self, function: Callable[[Amplitude], Amplitude]) -> Tensor:
        entries = tuple((index, function(value)) for index, value in self.entries)
        return Tensor(self.legs, entries, function(self.default))

    def support(self, known: Mapping[int, int]) -> Iterator[Index]:
        """Lazily, the indices with a non-zero value that have the `known` bit on each such leg."""
        if self.default:
            choices = ((known[leg],) if leg in known else (0, 1) for leg in range(self.legs))
            return (index for index in product(*choices) if self[index])
        return (i for i in self._table if all(i[leg] == bit for leg, bit in known.items()))
