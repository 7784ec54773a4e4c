"""Multiplying the tables of parts that do not touch."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import reduce
from math import prod
from operator import xor
from typing import NamedTuple

import numpy as np

from zxgoi.numbers.amplitude import ONE, Amplitude
from zxgoi_oracle.engine.result import Entries
from zxgoi_oracle.engine.rings import Ring
from zxgoi_oracle.engine.rows import Array, packed, row_type
from zxgoi_oracle.engine.table import Table


class Wire(NamedTuple):
    """Its bit is the parity of those that a table holds under ~key, negated if `flip` is 1."""

    keys: tuple[int, ...]
    flip: int


class Product:
    """A number times some tables, on `wires`."""

    def __init__(self, ring: Ring, scalar: Amplitude, wires: Sequence[Wire]) -> None:
        self.ring, self.scalar, self.wires = ring, scalar, wires
        self._tables: list[Table] = []

    def take(self, table: Table) -> None:
        self.scalar *= table.scale if len(table.drop_zeros()) else 0
        if table.bits:
            self._tables.append(table)
        elif self.scalar:
            self.scalar *= self.ring.decode(table.values[:, 0])

    def at(self, ends: Sequence[int | None]) -> Product:
        """With a wire for each fixed end too. Its own are those where `ends` has None."""
        opened = iter(self.wires)
        self.wires = [next(opened) if bit is None else Wire((), bit) for bit in ends]
        return self

    def __len__(self) -> int:
        return min(prod(table.terms for table in self._tables), 1 << 62) if self.scalar else 0

    def entries(self, inputs: int, *, mixed: bool) -> Entries:
        """The first wires are the inputs, and the others the outputs."""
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


def multiplied(powers: Mapping[Amplitude, int], *, exact: bool) -> Amplitude:
    total = Amplitude.of(1)
    for factor, power in powers.items():
        factor = factor if exact else factor.rounded()
        while power:
            total *= factor if power & 1 else 1
            power >>= 1
            factor = factor * factor if power else factor
    return total
