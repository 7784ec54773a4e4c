"""Exact sums of roots of unity, with rational coefficients.

A value is kept sparse and in a canonical form, so `==` is exact and π/2^70 costs no more
than π/4. `spec/numbers.md` explains the form.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from math import gcd, lcm

from zxgoi.errors import LimitReached

Sum = dict[int, int]

MAX_PRODUCT = 20_000_000
MAX_INVERTED_ORDER = 480


class Cyclotomic:
    """The sum of c·e^(2πik/order) over the items (k, c) of `terms`, over `denominator`."""

    __slots__ = ("denominator", "order", "terms")

    def __init__(self, order: int, terms: Iterable[tuple[int, int]], denominator: int = 1) -> None:
        canonical = _canonical(order, terms)
        stride = gcd(order, *canonical)
        common = gcd(denominator, *canonical.values())
        self.order: int = order // stride
        self.terms: Sum = {k // stride: c // common for k, c in canonical.items()}
        self.denominator: int = denominator // common

    @staticmethod
    def rational(value: int | Fraction) -> Cyclotomic:
        return Cyclotomic(1, [(0, value.numerator)], value.denominator)

    @staticmethod
    def exp_i_pi(angle: Fraction) -> Cyclotomic:
        return Cyclotomic(2 * angle.denominator, [(angle.numerator, 1)])

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Cyclotomic)
            and self.order == other.order
            and self.denominator == other.denominator
            and self.terms == other.terms
        )

    def __hash__(self) -> int:
        return hash((self.order, self.denominator, frozenset(self.terms.items())))

    def __add__(self, other: Cyclotomic) -> Cyclotomic:
        order = lcm(self.order, other.order)
        denominator = lcm(self.denominator, other.denominator)
        terms = [
            (k * (order // part.order), c * (denominator // part.denominator))
            for part in (self, other)
            for k, c in part.terms.items()
        ]
        return Cyclotomic(order, terms, denominator)

    def __mul__(self, other: Cyclotomic) -> Cyclotomic:
        if len(self.terms) * len(other.terms) > MAX_PRODUCT:
            raise LimitReached(
                f"an exact amplitude has grown to {len(self.terms):,} roots of unity; "
                "floating point (--float) would help"
            )
        order = lcm(self.order, other.order)
        mine, theirs = order // self.order, order // other.order
        terms = (
            (j * mine + k * theirs, c * d)
            for j, c in self.terms.items()
            for k, d in other.terms.items()
        )
        return Cyclotomic(order, terms, self.denominator * other.denominator)

    def conjugate(self) -> Cyclotomic:
        return self._galois(-1)

    def inverse(self) -> Cyclotomic:
        """1/self. The inverse of a long sum of fine roots is too dense to hold, and is refused."""
        if not self:
            raise ZeroDivisionError("division by zero")
        cofactor = self.conjugate()
        if (self * cofactor).order > 1:
            if self.order > MAX_INVERTED_ORDER:
                raise ArithmeticError("the exact quotient would be too long")
            for k in range(2, self.order - 1):
                if gcd(k, self.order) == 1:
                    cofactor *= self._galois(k)
        return cofactor * Cyclotomic.rational(1 / (self * cofactor).as_fraction())

    def as_fraction(self) -> Fraction:
        if self.order > 1:
            raise ArithmeticError("the number is not rational")
        return Fraction(self.terms.get(0, 0), self.denominator)

    def parts(self) -> tuple[Fraction, Fraction]:
        """The real and the imaginary part, each with a relative error below 2^-80."""
        return self._real_part(), (self * Cyclotomic(4, [(3, 1)]))._real_part()

    def _galois(self, power: int) -> Cyclotomic:
        terms = ((k * power, c) for k, c in self.terms.items())
        return Cyclotomic(self.order, terms, self.denominator)

    def _real_part(self) -> Fraction:
        twice = self + self.conjugate()
        if twice.order == 1:
            return twice.as_fraction() / 2
        # The terms may cancel almost wholly, but not to zero, so more digits settle it.
        error, bits = sum(map(abs, twice.terms.values())), 128
        while True:
            total = sum(c * _cosine(k, twice.order, bits) for k, c in twice.terms.items())
            if abs(total) > error << 82:
                return Fraction(total, twice.denominator << (bits + 1))
            bits *= 2


@lru_cache(maxsize=1 << 10)
def square_root(n: int) -> Cyclotomic:
    """√n for n > 0, by Gauss's sum: Σ e^(2πik²/4n) over k < 4n is 2(1+i)√n."""
    gauss = Cyclotomic(4 * n, ((k * k, 1) for k in range(4 * n)))
    return gauss * Cyclotomic(4, [(0, 1), (1, -1)], 4)


@lru_cache(maxsize=1 << 16)
def _cosine(k: int, order: int, bits: int) -> int:
    """cos(2πk/order)·2^bits, to within 2."""
    import mpmath  # slow to load, and many results are rational

    with mpmath.workprec(bits + 16):
        return int(mpmath.ldexp(mpmath.cospi(mpmath.mpf(2 * k) / order), bits))


def _canonical(order: int, terms: Iterable[tuple[int, int]]) -> Sum:
    total: Sum = defaultdict(int)
    if order & (order - 1) == 0:
        # Among 2^n-th roots the only relation is e^(iπ) = -1.
        for k, c in terms:
            k %= order
            if 2 * k < order:
                total[k] += c
            else:
                total[k - order // 2] -= c
        return {k: c for k, c in total.items() if c}
    for k, c in terms:
        total[k % order] += c
    prime, power = _outer_factor(order, len(total))
    rest = order // power
    to_outer, to_inner = pow(rest, -1, power), pow(power, -1, rest)
    split: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for k, c in total.items():
        split[k * to_outer % power].append((k * to_inner, c))
    slots = {outer: _canonical(rest, inner) for outer, inner in split.items()}
    if prime is not None:
        spacing = power // prime
        for start, filled in Counter(outer % spacing for outer in slots).items():
            if 2 * filled > prime:
                _subtract_commonest(slots, range(start, power, spacing), rest)
    return {
        (outer * rest + k * power) % order: c
        for outer, inner in slots.items()
        for k, c in inner.items()
    }


def _subtract_commonest(slots: dict[int, Sum], polygon: range, order: int) -> None:
    """The corners of a regular polygon sum to 0, so their coefficients may all shift alike."""
    values = [frozenset(slots.get(corner, {}).items()) for corner in reversed(polygon)]
    commonest = max(values, key=Counter(values).__getitem__)
    shift = [(k, -c) for k, c in commonest]
    for corner in polygon:
        slots[corner] = _canonical(order, [*slots.get(corner, {}).items(), *shift])


@lru_cache(maxsize=1 << 12)
def _outer_factor(order: int, count: int) -> tuple[int | None, int]:
    """The largest prime of `order` and its power there.

    `count` terms cannot fill half of a polygon with more than 2·count corners. All such
    primes are returned together as (None, their product), so nothing large is factored.
    """
    largest, rest = (2, 1), order
    for prime in range(2, 2 * count + 1):
        power = 1
        while rest % prime == 0:
            rest //= prime
            power *= prime
            largest = (prime, power)
        if rest == 1:
            return largest
    return None, rest
