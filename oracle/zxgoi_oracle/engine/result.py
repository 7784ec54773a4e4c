"""The result of the engine: a product of tables, and the entries of the map that it stands for."""

from __future__ import annotations

from collections.abc import ItemsView, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import reduce
from math import prod
from operator import xor

import numpy as np

from zxgoi.numbers.amplitude import ONE, Amplitude
from zxgoi.numbers.rounded import Rounded
from zxgoi_oracle.engine.products import Wire
from zxgoi_oracle.engine.rings import Integers, Ring
from zxgoi_oracle.engine.rows import Array, packed, row_type
from zxgoi_oracle.engine.table import Table

Key = tuple[str, str]

_REMEMBERED = 1 << 14  # decoded numbers
_TRUSTED_CANCELLATION = 2.0**-12  # a sum that is smaller, beside its parts, is rounded exactly


class Product:
    """A map on `wires`: a scalar times the tensor product of tables, one for each component."""

    def __init__(self, ring: Ring, scalar: Amplitude, wires: Sequence[Wire]) -> None:
        self.ring, self.scalar, self.wires = ring, scalar, wires
        self._tables: list[Table] = []

    def take(self, table: Table) -> None:
        """Multiply by a finished table."""
        self.scalar *= table.scale if len(table.drop_zeros()) else 0
        if table.bits:
            self._tables.append(table)
        elif self.scalar:
            self.scalar *= self.ring.decode(table.values[:, 0])

    def at(self, ends: Sequence[int | None]) -> Product:
        """Add a constant wire for each fixed end. The present wires are where `ends` has None."""
        opened = iter(self.wires)
        self.wires = [next(opened) if bit is None else Wire((), bit) for bit in ends]
        return self

    def __len__(self) -> int:
        """The number of non-zero entries."""
        return min(prod(table.terms for table in self._tables), 1 << 62) if self.scalar else 0

    def entries(self, inputs: int, *, mixed: bool) -> Entries:
        """Multiply the tables out. The first `inputs` wires are inputs, and the others outputs."""
        wires = [*self.wires[inputs:], *self.wires[:inputs]][::-1]
        first = sum(flip << place for place, (_, flip) in enumerate(wires))
        indices: Array = np.array([first], row_type((1 << len(wires)) - 1))
        values, _ = self.ring.encode([ONE])
        tables = sorted(self._tables, key=lambda table: table.terms)
        if not self.scalar:
            indices, values, tables = indices[:0], values[:, :0], []
        if len(tables) > 1:
            tables[-1].require_room(prod(table.terms for table in tables))
        for table in tables:
            forms = [reduce(xor, (table.bits.get(~k, 0) for k in keys), 0) for keys, _ in wires]
            indices = (indices[:, None] ^ packed(table.all_rows(), forms)).ravel()
            if table is tables[0]:
                values = table.values
            else:
                values = self.ring.multiply(table.values[:, None, :], values[:, :, None])
                values = values.reshape(len(values), -1)
        order, shape = indices.argsort(), (len(wires) - inputs, inputs)
        values = values.take(order, axis=1)
        return Entries(shape, mixed, indices[order], self.ring, values, self.scalar)


class Entries(Mapping[Key, Amplitude]):
    """The non-zero entries of a map, which stay in arrays until one is asked for.

    Entry k is `scalar` times `array[:, k]`. `indices` is sorted, and `indices[k]` has in binary the
    bits of the entry's output and then those of its input.
    """

    def __init__(
        self,
        shape: tuple[int, int],
        mixed: bool,
        indices: Array,
        ring: Ring,
        array: Array,
        scalar: Amplitude,
    ) -> None:
        self.shape, self.mixed = shape, mixed  # the numbers of output and input bits
        self.indices, self.ring, self.array, self.scalar = indices, ring, array, scalar
        self._decoded: dict[tuple[object, ...], Amplitude] = {}

    def __len__(self) -> int:
        return len(self.indices)

    def __iter__(self) -> Iterator[Key]:
        return (self.key(int(index)) for index in self.indices)

    def __getitem__(self, key: Key) -> Amplitude:
        bits = "".join(map(str, key)).replace("|", "") if isinstance(key, tuple) else "?"
        if len(bits) == sum(self.shape) and not bits.strip("01"):
            index = int(bits or "0", 2)
            place = int(self.indices.searchsorted(np.array(index, self.indices.dtype)))
            if place < len(self) and self.indices[place] == index and self.key(index) == key:
                return self._value(place)
        raise KeyError(key)

    def items(self) -> ItemsView[Key, Amplitude]:
        return _Items(self)

    def key(self, index: int) -> Key:
        bits = bin(index | 1 << sum(self.shape))[3:]
        out, into = bits[: self.shape[0]], bits[self.shape[0] :]
        if self.mixed:
            out, into = (f"{s[: len(s) // 2]}|{s[len(s) // 2 :]}" for s in (out, into))
        return out, into

    def _value(self, place: int) -> Amplitude:
        parts = self.array[:, place]
        if (known := tuple(parts.tolist())) not in self._decoded:
            if len(self._decoded) > _REMEMBERED:
                self._decoded.clear()
            self._decoded[known] = self.scalar * self.ring.decode(parts)
        return self._decoded[known]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Entries) or not (self and other):
            return super().__eq__(other)
        if (self.shape, self.mixed) != (other.shape, other.mixed):
            return False
        if not np.array_equal(self.indices, other.indices):
            return False
        if self._value(0) != other._value(0):
            return False
        if isinstance(self.ring, Integers) and self.ring is other.ring:
            # The first entries are equal, so all are if the arrays are proportional.
            left = self.ring.multiply(self.array, other.array[:, :1])
            return np.array_equal(left, self.ring.multiply(other.array, self.array[:, :1]))
        return all(self._value(place) == other._value(place) for place in range(len(self)))

    def __repr__(self) -> str:
        return repr(dict(self.items())) if len(self) <= 64 else f"<{len(self):,} entries>"

    def rounded(self) -> Array:
        """Return the values as complex doubles."""
        scalar = Rounded.of(self.scalar.number())
        result: Array = np.zeros(len(self), complex)
        doubtful: Array = np.ones(len(self), bool)
        if isinstance(self.ring, Integers) and self.array.dtype != object:
            turns = (Fraction(j, self.ring.parts) for j in range(self.ring.parts))
            for part, turn in zip(self.array, turns, strict=True):
                result += part * complex(Rounded.exp_i_pi(turn))
            doubtful = np.abs(result) < _TRUSTED_CANCELLATION * np.abs(self.array).max(axis=0)
        elif self.array.dtype == complex:
            result, doubtful = self.array[0].copy(), ~doubtful
        result *= scalar.mantissa
        with np.errstate(over="ignore"):
            halves = np.ldexp(result.view(float), max(-5000, min(5000, scalar.exponent)))
        result = np.asarray(halves.view(complex))
        rounded: dict[Amplitude, complex] = {}
        for place in np.flatnonzero(doubtful).tolist():
            if (value := self._value(place)) not in rounded:
                rounded[value] = complex(value)
            result[place] = rounded[value]
        return result


class _Items(ItemsView[Key, Amplitude]):
    _mapping: Entries

    def __iter__(self) -> Iterator[tuple[Key, Amplitude]]:
        entries = self._mapping
        return zip(entries, map(entries._value, range(len(entries))), strict=True)
