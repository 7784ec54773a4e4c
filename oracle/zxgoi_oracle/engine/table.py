"""A table of terms: a token state in which all terms have their tokens in the same places."""

from __future__ import annotations

from collections.abc import Container, Sequence
from fractions import Fraction

import numpy as np

from zxgoi.errors import counted
from zxgoi.numbers.amplitude import ONE
from zxgoi.tensor import Tensor
from zxgoi_oracle.engine.gf2 import Basis, ones
from zxgoi_oracle.engine.limits import OutOfMemory
from zxgoi_oracle.engine.rings import Ring
from zxgoi_oracle.engine.rows import Array, packed, parities, row_type, span

_SMALL = 1 << 9  # below this many terms, a pass costs the same whatever their number
_DENSE_FROM, _SPARSE_FROM = 1 / 8, 1 / 16  # the share of rows that are present
_PHASES_AT_ONCE, _SUMS_AT_ONCE = 24, 3  # in one pass


class Table:
    """A sparse or dense vector. Term k has the bits `rows[k]`, and `scale` times `values[:, k]`.

    The bit of a token is an affine form in the bits of the row. That form is `bits[key]`, under a
    key that the caller chooses. Deleting a key sums over its bit: the terms that no other key tells
    apart are added up. A table that has filled is dense: `rows` is None, and row k is 2k + 1.

    New bits and phases are only noted, and `flush` applies many in one pass. An angle of `half`
    is π.
    """

    def __init__(self, ring: Ring, half: int, memory: int) -> None:
        self.ring, self.half, self.memory = ring, half, memory
        self.bits: dict[int, int] = {}
        self.rows: Array | None = np.ones(1, np.int32)
        self.values, self.scale = ring.encode([ONE])
        self._coordinates = 0  # the bits of a row that are in use
        self._opened = 0  # those of them that are new: each row stands for both their values
        self._phases: dict[frozenset[int], int] = {}

    @property
    def held(self) -> int:
        """The number of terms in the arrays."""
        return int(self.values.shape[1])

    @property
    def terms(self) -> int:
        """The number of terms that the next pass will handle."""
        return self.held << self._opened.bit_count()

    def all_rows(self) -> Array:
        if self.rows is not None:
            return self.rows
        return np.arange(1, 2 * self.held, 2, dtype=row_type(self._coordinates))

    def sample_rows(self) -> tuple[int, int]:
        """Return the first row and the last."""
        first, last = (1, 2 * self.held - 1) if self.rows is None else self.rows[[0, -1]].tolist()
        return first, last | self._opened

    def new_bit(self) -> int:
        """Return the form of a new bit, which doubles the terms. This may change all of `bits`."""
        if self._opened.bit_count() >= 2 and self.terms >= _SMALL:
            self.flush()
        bit = self._new_coordinate()
        self._opened |= bit
        return bit

    def _new_coordinate(self) -> int:
        taken = self._coordinates | 1
        bit = ~taken & taken + 1
        self._coordinates |= bit
        return bit

    def add_phase(self, angle: int, *forms: int) -> None:
        """Multiply by a phase the terms in which all the forms are 1."""
        if angle and all(forms):
            key = frozenset(forms) - {1} or frozenset({1})
            self._phases[key] = self._phases.get(key, 0) + angle

    def require_even(self, form: int) -> None:
        """Keep the terms in which the form is 0."""
        if form & self._opened:
            pivot = 1 << (form & self._opened).bit_length() - 1
            self._opened ^= pivot
        else:
            rows = self.all_rows()
            present = parities(rows, [form])[0] == 0 if form else slice(None)
            pivot = 1 << form.bit_length() >> 1 & ~1
            self.rows, self.values = rows[present] & ~pivot, self.values[:, present]
        self._coordinates ^= pivot
        for key, old in self.bits.items():
            self.bits[key] = old ^ form if old & pivot else old
        phases, self._phases = self._phases, {}
        for forms, angle in phases.items():
            self.add_phase(angle, *(old ^ form if old & pivot else old for old in forms))

    def independent(self, ignored: Container[int]) -> dict[int, bool]:
        """Return the keys whose forms are independent of those of the other keys not `ignored`.

        With each key goes whether deleting it would let terms merge, judging by the first term.
        """
        keys = [key for key in self.bits if key not in ignored]
        basis = Basis(map(self.bits.__getitem__, keys), len(self.bits))
        members = {
            key: member
            for key, expression in zip(keys, basis.expressions, strict=True)
            if (member := expression & ~1) and not member & basis.shared
        }
        basis.extend(form for key, form in self.bits.items() if key in ignored)
        merges = {key: not member & basis.shared for key, member in members.items()}
        if self.rows is not None and any(merges.values()):
            directions, rows = basis.duals(), self._widened()
            moves = [directions[member] & ~self._opened for member in members.values()]
            wanted = np.array(moves, rows.dtype) ^ rows[0]
            found = rows.take(rows.searchsorted(wanted), mode="clip") == wanted
            merges = {
                key: merges[key] and hit for key, hit in zip(merges, found.tolist(), strict=True)
            }
        return merges

    def _widened(self) -> Array:
        rows, kind = self.all_rows(), row_type(self._coordinates)
        return rows.astype(kind, copy=False)

    def flush(self) -> None:
        """Apply the noted bits and phases, and add up the terms that no key tells apart."""
        basis = Basis(self.bits.values(), len(self.bits))
        kernel = basis.kernel(self._coordinates)
        if not (kernel or self._opened or self._phases):
            return
        self.values, factor = self.ring.make_room(self.values, 1 << len(kernel))
        self.scale *= factor
        self.require_room(self.terms)
        if self.rows is None:
            self._flush_dense(basis, list(kernel.values()))
        else:
            self._flush_sparse(kernel)
        self._opened, self._phases = 0, {}
        self._choose_layout()

    def require_room(self, terms: int) -> None:
        """Raise OutOfMemory unless a pass over so many terms fits in the memory."""
        row = 8 if self._coordinates < 1 << 63 else 48 + self._coordinates.bit_length() // 7
        index = 8 * len(self.values)
        each = 3 * self.ring.bytes_each(self.values) + 4 * row + index
        if (needed := terms * each + self.ring.bytes_kept()) > self.memory:
            many = f"{terms:,}" if terms < 1 << 60 else f"at least 2^{terms.bit_length() - 1}"
            grown = f"the state had grown to {counted(self.held, 'term')}"
            raise OutOfMemory(
                f"{grown}, and the next step makes {many}, which", needed, self.memory
            )

    def _with_phases(self, values: Array, source: Array, rows: Array) -> Array:
        """Return `values[:, source]`, where term k has the noted phases of the row `rows[k]`."""
        phases = [
            (forms, a) for forms, angle in self._phases.items() if (a := angle % (2 * self.half))
        ]
        for first in range(0, len(phases) or 1, _PHASES_AT_ONCE):
            group = phases[first : first + _PHASES_AT_ONCE]
            hits = parities(rows, [min(forms) for forms, _ in group])
            for hit, (forms, _) in zip(hits, group, strict=True):
                for form in sorted(forms)[1:]:
                    hit &= np.bitwise_count(rows & form).astype(np.uint8, copy=False)
            angles = [Fraction(angle, self.half) for _, angle in group]
            values = self.ring.take(values, np.arange(len(rows)) if first else source, hits, angles)
        return values

    def _flush_dense(self, basis: Basis, kernel: list[int]) -> None:
        directions = list(basis.duals().values())
        # Leading bits that nothing touches, such as a matrix's inputs, are copied in blocks.
        touched, block = self._opened, 0
        for form in [*kernel, *(form for forms in self._phases for form in forms)]:
            touched |= form
        for k, direction in enumerate(directions):
            touched |= 0 if direction == 2 << k else direction | 2 << k
        while block < len(directions) and not touched & 2 << block:
            block += 1
        block *= block >= 2
        rows = span(np.ones(1, row_type(self._coordinates)), directions[block:] + kernel)
        values = self.values.reshape(len(self.values), -1, 1 << block) if block else self.values
        values = self._with_phases(values, (rows & ~self._opened) >> block + 1, rows)
        for _ in kernel:
            middle = values.shape[1] // 2
            values = self.ring.add(values[:, :middle], values[:, middle:])
        self.values = self.ring.canonical(values.reshape(len(values), -1))
        self.bits.update(zip(self.bits, basis.expressions, strict=True))
        self._coordinates = (2 << len(directions)) - 2

    def _flush_sparse(self, kernel: dict[int, int]) -> None:
        count = self.held
        rows = span(self._widened(), list(ones(self._opened)))
        source = np.arange(len(rows)) % max(count, 1)
        values = self._with_phases(self.values, source, rows)
        pending = list(kernel.items())
        for first in range(0, len(pending) or 1, _SUMS_AT_ONCE):
            for bit, direction in pending[first : first + _SUMS_AT_ONCE]:
                rows ^= (rows >> bit.bit_length() - 1 & 1) * direction
            rows, values = self._added(rows, values)
        self.rows, self.values = rows, values
        gone = sum(kernel)
        self._coordinates ^= gone
        self.bits.update({key: form & ~gone for key, form in self.bits.items() if form & gone})

    def _added(self, rows: Array, values: Array) -> tuple[Array, Array]:
        """Return the terms sorted by row, with equal rows added up and zeros left out."""
        order = rows.argsort(kind="stable")
        rows = rows[order]
        is_first = np.ones(len(rows) + 1, bool)
        np.not_equal(rows[1:], rows[:-1], out=is_first[1:-1])
        bounds = np.flatnonzero(is_first)
        starts, lengths = bounds[:-1], bounds[1:] - bounds[:-1]
        total = values.take(order[starts], axis=1)
        for offset in range(1, lengths.max(initial=0)):
            if len(longer := np.flatnonzero(lengths > offset)) == len(starts):
                total = self.ring.add(total, values.take(order[starts + offset], axis=1))
            else:
                more = values.take(order[starts[longer] + offset], axis=1)
                total[:, longer] = self.ring.add(total.take(longer, axis=1), more)
        present = np.flatnonzero(self.ring.canonical(total).any(axis=0))
        return rows[starts[present]], total.take(present, axis=1)

    def _choose_layout(self) -> None:
        count, width = self.held, self._coordinates.bit_count()
        if self.rows is None:
            # An odd stride samples all bits of the row evenly.
            sample = self.values[:, :: count >> 10 | 1].any(axis=0)
            if np.count_nonzero(sample) < _SPARSE_FROM * sample.size:
                self.drop_zeros()
        elif width < 62 and count >= _DENSE_FROM * (1 << width):
            basis = Basis(self.bits.values(), len(self.bits))
            form_of = {
                e & ~1: f & ~1 for e, f in zip(basis.expressions, self.bits.values(), strict=True)
            }
            index = packed(self.rows, [form_of[2 << k] for k in range(width)])
            values = np.zeros((len(self.values), 1 << width), self.values.dtype)
            values[:, index] = self.values
            self.rows, self.values, self._coordinates = None, values, (2 << width) - 2
            self.bits.update(zip(self.bits, basis.expressions, strict=True))

    def drop_zeros(self) -> Array:
        """Make the table sparse, and return its rows."""
        present = np.flatnonzero(self.values.any(axis=0))
        self.rows, self.values = self.all_rows()[present], self.values.take(present, axis=1)
        return self.rows

    def apply_tensor(self, tensor: Tensor, legs: Sequence[tuple[int, int]]) -> None:
        """Multiply by a tensor. Each leg is a key, and whether its bit is negated.

        A key that the table lacks is added. That needs a default of 0, so that the tensor's entries
        list the values of the new bits.
        """
        self.flush()
        known = [k for k, (key, _) in enumerate(legs) if key in self.bits]
        codes = packed(self.all_rows(), [self.bits[legs[k][0]] ^ legs[k][1] for k in known])
        entries = sorted(
            (sum(index[k] << place for place, k in enumerate(known)), number, index)
            for number, (index, _) in enumerate(tensor.entries, 1)
        )
        listed = np.array([code for code, _, _ in entries], codes.dtype)
        numbers = np.array([number for _, number, _ in entries], int)
        low, high = listed.searchsorted(codes), listed.searchsorted(codes, side="right")
        factors, factor = self.ring.encode(tensor.values)
        values, shift = self.ring.make_room(self.values, 1)
        self.scale *= factor * shift
        if tensor.default:
            chosen = np.where(low < high, numbers.take(low, mode="clip"), 0)
            self.values = self.ring.multiply(values, factors.take(chosen, axis=1))
            return
        self.require_room(int((high - low).sum()))
        source = np.repeat(np.arange(len(codes)), high - low)
        entry = np.arange(len(source)) - np.repeat(np.cumsum(high - low) - high, high - low)
        rows, new = self.all_rows()[source], [0] * len(entries)
        for k, (key, flip) in enumerate(legs):
            if k not in known:
                self.bits[key] = bit = self._new_coordinate()
                new = [n | bit * (e[2][k] ^ flip) for n, e in zip(new, entries, strict=True)]
        kind = row_type(self._coordinates)
        values = self.ring.multiply(
            values.take(source, axis=1), factors.take(numbers[entry], axis=1)
        )
        self.rows, self.values = self._added(rows.astype(kind) | np.array(new, kind)[entry], values)
