"""The rings in which a table holds its coefficients.

In an array of coefficients, the first axis lists the parts of a number, and the second the terms.
In each ring, 0 is the only number whose parts are all 0.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cache
from operator import add, mul

import numpy as np

from zxgoi.numbers.amplitude import ONE, ZERO, Amplitude
from zxgoi.numbers.cyclotomic import Cyclotomic
from zxgoi.numbers.phase import Phase
from zxgoi.numbers.rounded import CANCELLATION, Rounded
from zxgoi_oracle.engine.rows import Array

MAX_INTEGER_ORDER = 128

_INTEGER_TYPES = [(np.iinfo(t).max, t) for t in (np.int8, np.int16, np.int32, np.int64)]


class Ring(ABC):
    """Arithmetic on arrays. Where a method also returns a Fraction, it has divided by that."""

    @abstractmethod
    def encode(self, numbers: Sequence[Amplitude]) -> tuple[Array, Fraction]: ...

    @abstractmethod
    def decode(self, parts: Array) -> Amplitude: ...

    @abstractmethod
    def add(self, left: Array, right: Array) -> Array:
        """Return the sum, which may overwrite `left`. Call `make_room` first."""

    @abstractmethod
    def multiply(self, left: Array, right: Array) -> Array: ...

    def make_room(self, values: Array, summands: int) -> tuple[Array, Fraction]:
        """Widen or scale the values so that a sum of so many, with any phases, cannot overflow."""
        return values, Fraction(1)

    def canonical(self, values: Array) -> Array:
        return values

    def bytes_each(self, values: Array) -> int:
        return len(values) * values.itemsize

    def bytes_kept(self) -> int:
        return 0

    def take(self, values: Array, source: Array, hits: Array, angles: Sequence[Fraction]) -> Array:
        """Return the terms `values[:, source[k]]`, times e^(iπ·angles[j]) where `hits[j, k]`."""
        result = values.take(source, axis=1)
        for first in range(0, len(angles), 8):
            patterns = np.packbits(hits[first : first + 8], axis=0, bitorder="little")[0]
            present = np.flatnonzero(np.bincount(patterns))
            group = list(enumerate(angles[first : first + 8]))
            totals = (sum(a for j, a in group if p >> j & 1) for p in present.tolist())
            roots = np.zeros(256, values.dtype)
            roots[present] = [self._root(Fraction(total) % 2) for total in totals]
            result = self.multiply(result, roots[patterns].reshape(1, -1, *[1] * (values.ndim - 2)))
        return result

    def _root(self, angle: Fraction) -> complex:
        return complex(Rounded.exp_i_pi(angle))


class Integers(Ring):
    """Cyclotomic integers: Σ_j parts[j]·ζ^j for ζ = e^(2πi/order), with j below order/2.

    The parts have the narrowest type that cannot overflow, and Python's integers past 64 bits.
    """

    def __init__(self, order: int) -> None:
        self.order, self.parts = order, order // 2
        self._relation = _cyclotomic_polynomial(order)
        unit = self.canonical(np.eye(self.parts, dtype=np.int64))
        self._growth = int(np.abs(unit).sum(axis=1).max())
        self._angle_type = np.uint8 if 256 % order == 0 else np.int64

    def encode(self, numbers: Sequence[Amplitude]) -> tuple[Array, Fraction]:
        exact = [n for number in numbers if isinstance(n := number.number(), Cyclotomic)]
        denominator = math.lcm(*(number.denominator for number in exact))
        values = np.zeros((self.parts, len(numbers)), object)
        for k, number in enumerate(exact):
            for power, weight in number.terms.items():
                negative, part = divmod(power * self.order // number.order, self.parts)
                values[part, k] += (-1) ** negative * weight * denominator // number.denominator
        values = self.canonical(values)
        return values.astype(_holding(_largest(values))), Fraction(1, denominator)

    def decode(self, parts: Array) -> Amplitude:
        return Amplitude.of(Cyclotomic(self.order, enumerate(parts.tolist())))

    def add(self, left: Array, right: Array) -> Array:
        return np.add(left, right, out=left)

    def multiply(self, left: Array, right: Array) -> Array:
        bound = max(1, _largest(left)) * max(1, _largest(right)) * self.parts * self._growth
        kind = _holding(bound)
        left, right = left.astype(kind, copy=False), right.astype(kind, copy=False)
        result: Array = np.zeros(np.broadcast_shapes(left.shape, right.shape), kind)
        for j, part in enumerate(right):
            if part.any():
                result[j:] += left[: self.parts - j] * part
                result[:j] -= left[self.parts - j :] * part
        return self.canonical(result)

    def make_room(self, values: Array, summands: int) -> tuple[Array, Fraction]:
        largest, twos = _largest(values), 0
        kind = _holding(largest * summands * self._growth)
        if kind is object or np.dtype(kind).itemsize > values.itemsize:
            bits = int(np.bitwise_or.reduce(values, axis=None))
            if twos := max(0, (bits & -bits).bit_length() - 1):
                values = values >> twos
                kind = _holding((largest >> twos) * summands * self._growth)
        return values.astype(kind, copy=False), Fraction(1 << twos)

    def canonical(self, values: Array) -> Array:
        """Reduce modulo the cyclotomic polynomial, in place."""
        degree = len(self._relation) - 1
        for top in range(self.parts - 1, degree - 1, -1):
            for power, weight in enumerate(self._relation):
                if weight:
                    values[top - degree + power] -= weight * values[top]
        return values

    def bytes_each(self, values: Array) -> int:
        boxed = 32 + _largest(values[:, :64]).bit_length() // 7 if values.dtype == object else 0
        return self.parts * (values.itemsize + boxed)

    def take(self, values: Array, source: Array, hits: Array, angles: Sequence[Fraction]) -> Array:
        if not angles:
            return values.take(source, axis=1)
        # Part j of ζ^k·v is part j-k of v, where the list of parts goes on with those of -v.
        steps = [-a.numerator * self.parts // a.denominator % self.order for a in angles]
        hits = hits * np.array(steps, self._angle_type)[:, None]
        back = hits.sum(axis=0, dtype=self._angle_type)
        parts, terms, *block = values.shape
        if all(step == parts for step in steps):
            signs = 1 - 2 * (back // parts & 1).astype(np.int8)
            result: Array = values.take(source, axis=1)
            result *= signs.reshape(-1, *[1] * len(block))
            return result
        both = np.empty((2 * parts, terms, *block), values.dtype)
        both[:parts] = values
        np.negative(values, out=both[parts:])
        back = back & self.order - 1 if self._angle_type is np.uint8 else back % self.order
        index = back.astype(np.intp) * terms + source
        index = index + np.arange(parts)[:, None] * terms
        return np.asarray(both.reshape(-1, *block).take(index, axis=0, mode="wrap"))


class Floats(Ring):
    """Complex doubles. As in `Rounded`, a sum far below its parts counts as 0."""

    def encode(self, numbers: Sequence[Amplitude]) -> tuple[Array, Fraction]:
        rounded = [Rounded.of(number.number()) for number in numbers]
        top = max((number.exponent - 1 for number in rounded if number), default=0)  # 1 stays 1
        values = [complex(Rounded(number.mantissa, number.exponent - top)) for number in rounded]
        return np.array([values], complex), Fraction(2) ** top

    def decode(self, parts: Array) -> Amplitude:
        return Amplitude.of(complex(parts[0]))

    def add(self, left: Array, right: Array) -> Array:
        np.add(left, right, out=left)
        left[np.abs(left) <= CANCELLATION * np.abs(right)] = 0
        return left

    def multiply(self, left: Array, right: Array) -> Array:
        result: Array = left * right
        return result

    def make_room(self, values: Array, summands: int) -> tuple[Array, Fraction]:
        twos = math.frexp(np.abs(values).max(initial=0))[1]
        if abs(twos) < 64:
            return values, Fraction(1)
        half = twos // 2  # in two steps, as 2^-twos itself may overflow
        return values * 2.0**-half * 2.0 ** (half - twos), Fraction(2) ** twos


class Interned(Ring):
    """Any amplitude, as its index in a list. A pass computes each distinct sum or product once."""

    def __init__(self, *, exact: bool = True) -> None:
        self._exact = exact
        self._numbers = [ZERO, ONE]
        self._places = {ZERO: 0, ONE: 1}
        self._bytes = 0

    def _place(self, number: Amplitude) -> int:
        place = self._places.setdefault(number, len(self._numbers))
        if place == len(self._numbers):
            self._numbers.append(number)
            self._bytes += sum(
                600 + 100 * len(getattr(n, "terms", ())) for n in number.terms.values()
            )
        return place

    def _root(self, angle: Fraction) -> int:
        return self._place(Amplitude.exp_i_pi(Phase(Phase.of(angle).terms, self._exact)))

    def _pairwise(
        self, operation: Callable[[Amplitude, Amplitude], Amplitude], left: Array, right: Array
    ) -> Array:
        numbers, count = self._numbers, len(self._numbers)
        codes = left * count + right
        pairs, inverse = np.unique(codes, return_inverse=True)
        done = [
            self._place(operation(numbers[pair // count], numbers[pair % count]))
            for pair in pairs.tolist()
        ]
        return np.array(done, np.int64)[inverse].reshape(codes.shape)

    def encode(self, numbers: Sequence[Amplitude]) -> tuple[Array, Fraction]:
        places = [self._place(number if self._exact else number.rounded()) for number in numbers]
        return np.array([places], np.int64), Fraction(1)

    def decode(self, parts: Array) -> Amplitude:
        return self._numbers[int(parts[0])]

    def add(self, left: Array, right: Array) -> Array:
        return self._pairwise(add, left, right)

    def multiply(self, left: Array, right: Array) -> Array:
        return self._pairwise(mul, left, right)

    def bytes_kept(self) -> int:
        return self._bytes


def ring_for(
    order: int, values: Iterable[Amplitude], *, exact: bool, variables: bool = False
) -> Ring:
    """Return the smallest ring with the roots of unity of this even order, and these values."""
    distinct = set(values)
    if variables or any(value.variables for value in distinct):
        return Interned(exact=exact)
    if not exact:
        return Floats()
    numbers = (value.number() for value in distinct)
    order = math.lcm(order, *(n.order for n in numbers if isinstance(n, Cyclotomic)))
    return _integers(order) if order <= MAX_INTEGER_ORDER else Interned()


_integers = cache(Integers)


def _largest(values: Array) -> int:
    return max(int(values.max(initial=0)), -int(values.min(initial=0)))


def _holding(bound: int) -> type:
    return next((kind for limit, kind in _INTEGER_TYPES if bound <= limit), object)


@cache
def _cyclotomic_polynomial(order: int) -> list[int]:
    """Return its coefficients, the constant first, by dividing x^order - 1 by the lower ones."""
    polynomial = [-1, *[0] * (order - 1), 1]
    for divisor in (_cyclotomic_polynomial(d) for d in range(1, order) if order % d == 0):
        quotient = [0] * (len(polynomial) - len(divisor) + 1)
        for shift in reversed(range(len(quotient))):
            quotient[shift] = weight = polynomial[shift + len(divisor) - 1]
            for power, c in enumerate(divisor):
                polynomial[shift + power] -= weight * c
        polynomial = quotient
    return polynomial
