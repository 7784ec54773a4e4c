"""A sum over bits of a product of factors, and the rules that keep its value."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import reduce
from itertools import combinations
from operator import xor
from typing import Any

from zxgoi.errors import LimitReached
from zxgoi.numbers.amplitude import ONE, ZERO, Amplitude
from zxgoi.numbers.polynomial import Monomial
from zxgoi_checks.certificates.claims import Wrong

MAX_TERMS = 3_000_000
_MANY = 8  # summands

Bits = frozenset[int]  # a product of bits, or else a parity, in which 0 is the constant 1
EMPTY: Bits = frozenset()
TRUE: Bits = frozenset([0])


class Factors(dict[tuple[Any, Any], int]):
    """A count for each pair (what, where). `at` finds the pairs that have a bit."""

    def __init__(self, bits_of: Callable[[Any], Iterable[int]]) -> None:
        self.bits_of = bits_of
        self.at: dict[int, set[tuple[Any, Any]]] = defaultdict(set)

    def add(self, what: Any, where: Any, count: int, modulus: int = 0) -> int:
        if (key := (what, where)) not in self:
            for bit in self.bits_of(where):
                self.at[bit].add(key)
        count += self.get(key, 0)
        self[key] = count = count % modulus if modulus else count
        if not count:
            self.take(key)
        return count

    def take(self, key: tuple[Any, Any]) -> int:
        for bit in self.bits_of(key[1]):
            self.at[bit].remove(key)
        return self.pop(key)

    def take_all(self, bit: int) -> list[tuple[Any, Any, int]]:
        return [(*key, self.take(key)) for key in list(self.at[bit])]


def union(sets: Iterable[Bits]) -> Bits:
    return EMPTY.union(*sets)


class Sum:
    """`number` · √2^`root2` · the sum over the `bound` bits of the product of

    - `terms`: an angle where a product of bits is 1. This polynomial is unique;
    - `kept`: an angle where some parities are all 1, which would be too long written out;
    - `tensors`: an entry, at the values of some parities.

    An angle is a whole number of parts of a `turn`, times a product of `real` variables.
    """

    def __init__(self, turn: int, open: int) -> None:
        self.turn, self.open, self.bound = turn, open, set[int]()
        self.number: Amplitude = ONE
        self.root2 = 0
        self.terms, self.kept, self.tensors = Factors(iter), Factors(union), Factors(union)
        self._signs: dict[int, Bits] = defaultdict(frozenset)  # (-1)^(xy) for y in _signs[x]

    def write(self, angle: int, q: Sequence[Bits], times: Bits, real: Monomial = ()) -> None:
        """Multiply by the angle where `times` is 1, and an odd number of the products in `q`."""
        if len(q) > _MANY and not real and self._wait(angle % self.turn, q, times):
            return
        for part, product in self._lifted(angle, q, times, real):
            self.terms.add(real, product, part, 0 if real else self.turn)
            if len(self.terms) > MAX_TERMS:
                raise LimitReached(f"the checker holds no more than {MAX_TERMS:,} terms")

    def _wait(self, angle: int, q: Sequence[Bits], times: Bits) -> bool:
        """Wide Clifford sums flip many signs again and again, so those wait until `settle`."""
        if max(map(len, q)) > 1 or len(bits := union(q)) + q.count(EMPTY) != len(q):
            return False
        if angle == self.turn // 2 and len(times) == 1:
            self._signs[min(times)] ^= bits
            self.write(angle * q.count(EMPTY), [EMPTY], times)
        elif angle % (self.turn // 2) == self.turn // 4 and not times:
            flipped = q.count(EMPTY) % 2  # 1 ⊕ Q = 1 - Q
            self.write(angle * flipped, [EMPTY], EMPTY)
            for bit in bits:
                bits -= {bit}
                self._signs[bit] ^= bits
                self.write(-angle if flipped else angle, [frozenset([bit])], EMPTY)
        else:
            return False
        return True

    def settle(self, *bits: int) -> None:
        """Put into `terms` the signs that have one of these bits, or else all of them."""
        for x in bits or list(self._signs):
            above = [y for y, row in self._signs.items() if x in row and y != x]
            for y in above:
                self._signs[y] ^= {x}
            for y in (*above, *self._signs.pop(x, EMPTY)):
                self.write(self.turn // 2, [frozenset([x, y])], EMPTY)

    def _lifted(
        self, angle: int, q: Sequence[Bits], times: Bits, real: Monomial
    ) -> Iterator[tuple[int, Bits]]:
        """a ⊕ b ⊕ … = Σ (-2)^(k-1) ΠS, over the sets S of k ≥ 1 summands."""
        for size in range(1, len(q) + 1):
            if not real and not angle % self.turn:
                return
            yield from ((angle, times.union(*chosen)) for chosen in combinations(q, size))
            angle *= -2

    def keep(self, angle: int, parities: Iterable[Bits], real: Monomial = ()) -> None:
        """Multiply by the angle where all the parities are 1, in a form in which equals merge."""
        zeros: list[Bits] = []  # the same conditions, in reduced echelon form
        for parity in parities:
            zero = parity ^ TRUE
            for other in zeros:
                zero ^= other if max(other) in zero else EMPTY
            if zero == TRUE:
                return
            if zero:
                zeros = [other ^ zero if max(zero) in other else other for other in zeros] + [zero]
        ones = [zero ^ TRUE for zero in zeros]
        if len(ones) > 3:
            self.kept.add(real, frozenset(ones), angle, 0 if real else self.turn)
        elif not ones:
            self.write(angle, [EMPTY], EMPTY, real)
        else:  # 2ab = a + b - a⊕b, and 4abc = a + b + c - a⊕b - a⊕c - b⊕c + a⊕b⊕c
            share, rest = divmod(angle, 1 << len(ones) - 1)
            assert not rest, "the turn is four times as fine as the diagrams need"
            for size in range(1, len(ones) + 1):
                for chosen in combinations(ones, size):
                    self._keep_one(share if size % 2 else -share, reduce(xor, chosen), real)

    def _keep_one(self, angle: int, parity: Bits, real: Monomial) -> None:
        if 0 in parity:
            self.write(angle, [EMPTY], EMPTY, real)
            angle, parity = -angle, parity ^ TRUE
        where = frozenset([parity])
        angle = self.kept.add(real, where, angle, 0 if real else self.turn)
        if angle and not real and not angle % (self.turn // 4):
            self.write(self.kept.take((real, where)), _summands(parity), EMPTY)

    def free(self, bit: int) -> None:
        """Σ_y 1 = 2"""
        self._require(bit, [], quarter=False)
        self._remove(bit, 2)

    def quarter(self, bit: int, q: Sequence[Bits]) -> None:
        """Σ_y i^y (-1)^(yQ) = √2 e^(iπ/4) (-i)^Q"""
        self._require(bit, q, quarter=True)
        self._remove(bit, 1)
        self.write(self.turn // 8, [EMPTY], EMPTY)
        self.write(-self.turn // 4, q, EMPTY)

    def equation(self, bit: int, q: Sequence[Bits], replaced: int = 0) -> None:
        """Σ_y (-1)^(yQ) = 2 [Q = 0], so one bit of Q is the sum of the rest of it."""
        self._require(bit, q, quarter=False)
        rest = [product for product in q if product != {replaced}]
        if list(q) == [EMPTY]:
            self.number = ZERO
        elif len(rest) == len(q) or replaced in union(rest):
            raise Wrong(f"Q = 0 cannot be solved for bit {replaced}")
        elif replaced in self.bound:
            self._remove(bit, 2)
            self._substitute(replaced, rest)
            self.bound.remove(replaced)
        else:  # an open bit cannot be summed out, so the equation stays
            self.terms.take_all(bit)
            self._substitute(replaced, rest)
            self.write(self.turn // 2, q, frozenset([bit]))

    def change(self, bit: int, q: Sequence[Bits]) -> None:
        """Σ_y f(y) = Σ_y f(y ⊕ R), where R is the rest of Q."""
        if bit not in self.bound or [product for product in q if bit in product] != [{bit}]:
            raise Wrong(f"Q is not the bound bit {bit} plus something that does not have it")
        if not all(other in self.bound or 0 < other <= self.open for other in union(q)):
            raise Wrong("Q has a bit that the sum does not")
        self._substitute(bit, q)

    def parity(self, frozen: Bits) -> None:
        """Write out each kept angle that has a bit outside `frozen`."""
        for real, parities in [key for key in self.kept if not union(key[1]) - TRUE <= frozen]:
            self._write_out(self.kept.take((real, parities)), list(parities), EMPTY, real)

    def _write_out(self, angle: int, parities: list[Bits], times: Bits, real: Monomial) -> None:
        first, *more = parities
        if not more:
            return self.write(angle, _summands(first), times, real)
        for part, product in self._lifted(angle, _summands(first), times, real):
            self._write_out(part, more, product, real)

    def _require(self, bit: int, q: Sequence[Bits], *, quarter: bool) -> None:
        """The bit y is bound, and enters only as (-1)^(yQ), or with `quarter` as i^y (-1)^(yQ)."""
        if bit not in self.bound:
            raise Wrong(f"bit {bit} is not summed over")
        self.settle(bit)
        own = frozenset([bit])
        said = {((), own): self.turn // 4} if quarter else {}
        for product in q:
            said[(), product | own] = said.get(((), product | own), 0) + self.turn // 2
        found = {key: self.terms[key] for key in self.terms.at[bit]}
        if self.kept.at[bit] or self.tensors.at[bit] or bit in union(q) or found != said:
            form = "i^y·(-1)^(yQ)" if quarter else "(-1)^(yQ)"
            raise Wrong(f"bit {bit} does not enter the sum as {form}, with this Q")

    def _remove(self, bit: int, root2: int) -> None:
        self.terms.take_all(bit)
        self.bound.remove(bit)
        self.root2 += root2

    def _substitute(self, bit: int, q: Sequence[Bits]) -> None:
        self.settle(bit)
        own = frozenset([bit])
        terms, kept, tensors = (f.take_all(bit) for f in (self.terms, self.kept, self.tensors))
        if (kept or tensors) and any(len(product) > 1 for product in q):
            raise Wrong(f"bit {bit} is in a parity, where only a parity can take its place")
        change = reduce(xor, (product or TRUE for product in q), own)
        for real, product, angle in terms:
            self.write(angle, q, product - own, real)
        for real, parities, angle in kept:
            self.keep(angle, [p ^ change if bit in p else p for p in parities], real)
        for tensor, parities, count in tensors:
            self.tensors.add(tensor, tuple(p ^ change if bit in p else p for p in parities), count)


def _summands(parity: Bits) -> list[Bits]:
    return [frozenset([bit]) - TRUE for bit in parity]
