"""The second stage: the phase as a polynomial in the bits, where Q need not be a parity.

Modulo a full turn that polynomial is unique, so whatever cancels at all cancels here.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from math import comb, gcd

from zxgoi_oracle.engine.gf2 import members
from zxgoi_oracle.engine.pathsum.angles import Angle
from zxgoi_oracle.engine.pathsum.pathsum import PathSum, Step

_WIDEST = 1 << 13  # monomials; a row that would make more stays as it is


class TooLong(Exception):
    """The polynomial has outgrown what it is worth."""


class Polynomial:
    """A sum, with an angle for each *monomial*: a product of bits, as their mask.

    What is not written out stays in `rest`, and no rule touches its bits.
    """

    def __init__(self, source: PathSum, budget: int) -> None:
        self.rest, self.turn, self.budget = source.emptied(), source.turn, budget
        self.terms: dict[int, Angle] = {}
        self.terms_at: dict[int, set[int]] = defaultdict(set)
        self.frozen = 0
        parities = [(form, angle, self._size(angle, [form])) for form, angle in source.parities()]
        if sum(size for _, _, size in parities if size <= _WIDEST) > budget:
            raise TooLong
        for form, angle, size in parities:
            if size <= _WIDEST:
                self._add_product(angle, [form])
            else:
                self.rest.turn_by(angle * 4, form)
                self.frozen |= form
        for box in source.all_boxes():
            forms = [source.forms[row] for row in box.rows]
            if box.tensor is None and self._size(box.angle, forms) <= _WIDEST:
                self._add_product(box.angle, forms)
                continue
            if box.tensor is None:
                self.rest.turn_by_product(box.angle * 4, forms)
            else:
                self.rest.add_tensor(box.tensor, forms)
            for form in forms:
                self.frozen |= form
        for bit in members(source.alive):
            self._add(source.quarters(bit) * source.quarter, 1 << bit)
            for other in members(source.neighbours(bit) >> bit << bit):
                self._add(self.turn // 2, 1 << bit | 1 << other)
        self._index()
        self.rest.steps.append(Step("sum-parity", 0, self.frozen))

    def _depth(self, angle: Angle) -> int:
        """How often the angle can be doubled before it is 0, or more than any budget allows."""
        order = self.turn // gcd(angle, self.turn) if isinstance(angle, int) else 3
        return 64 if order & order - 1 else order.bit_length() - 1

    def _lifted(self, angle: Angle, summands: int) -> int:
        return sum(comb(summands, k + 1) for k in range(min(self._depth(angle), summands)))

    def _size(self, angle: Angle, forms: list[int]) -> int:
        size = 1
        for form in forms:
            size *= self._lifted(angle, form.bit_count())
        return size

    def _add_product(self, angle: Angle, forms: list[int], times: int = 0) -> None:
        summands = [1 << bit & ~1 for bit in members(forms[0])]
        if len(forms) == 1:
            self._add_sum(angle, summands, times)
            return
        for part, monomial in self._lift(angle, summands, times):
            self._add_product(part, forms[1:], monomial)

    def _lift(self, angle: Angle, summands: list[int], times: int) -> list[tuple[Angle, int]]:
        """angle·times·(a ⊕ b ⊕ …), by a ⊕ R = a + R - 2aR."""
        found = [(angle, times | monomial) for monomial in summands]
        if doubled := angle * -2 % self.turn:
            for k in range(1, len(summands)):
                found += self._lift(doubled, summands[k:], times | summands[k - 1])
        return found

    def _add_sum(self, angle: Angle, summands: list[int], times: int) -> None:
        self.budget -= self._lifted(angle, len(summands))
        if self.budget < 0:
            raise TooLong
        terms = self.terms
        for part, monomial in self._lift(angle, summands, times):
            terms[monomial] = terms.get(monomial, 0) + part

    def _add(self, angle: Angle, monomial: int) -> None:
        self.terms[monomial] = self.terms.get(monomial, 0) + angle

    def _index(self) -> None:
        self.terms = {m: angle for m, total in self.terms.items() if (angle := total % self.turn)}
        for monomial in self.terms:
            for bit in members(monomial):
                self.terms_at[bit].add(monomial)

    def _multiply(self, angle: Angle, summands: list[int], times: int) -> None:
        self.budget -= 4 * self._lifted(angle, len(summands))
        if self.budget < 0:
            raise TooLong
        for part, monomial in self._lift(angle, summands, times):
            if (before := self.terms.get(monomial)) is None:
                self.terms[monomial] = part % self.turn
                for bit in members(monomial):
                    self.terms_at[bit].add(monomial)
            elif after := (before + part) % self.turn:
                self.terms[monomial] = after
            else:
                self._take(monomial)

    def _take(self, monomial: int) -> Angle:
        for bit in members(monomial):
            self.terms_at[bit].remove(monomial)
        return self.terms.pop(monomial)

    def steps(self) -> Iterator[None]:
        """Yields after each step. The cheap ones go first, as they may make the others cheaper."""
        allowed = 16
        while self.rest.bound:
            progress = deferred = False
            for bit in members(self.rest.bound & ~self.frozen):
                if self.rest.bound >> bit & 1 and (option := self._option(bit)):
                    if option[0] > allowed:
                        deferred = True
                    else:
                        self._sum_out(bit, *option[1:])
                        progress = True
                        yield
            if not progress:
                if not deferred or allowed > self.budget:
                    return
                allowed *= 4

    def _option(self, bit: int) -> tuple[int, int, list[int], int] | None:
        """For a bit y that enters as i^(ky)·(-1)^(yQ): the cost, k, Q, and the bit to solve for."""
        own, half, terms = 1 << bit, self.turn // 2, self.terms
        alone = terms.get(own, 0)
        if not isinstance(alone, int) or alone % (half // 2):
            return None
        if any(terms[m] != half for m in self.terms_at[bit] if m != own):
            return None
        summands = [m ^ own for m in self.terms_at[bit] if m != own] + [0] * (alone >= half)
        if alone % half:
            return len(summands) ** 2, 1, summands, 0
        if not any(summands):
            return 0, 0, summands, 0
        singles = products = 0
        for monomial in summands:
            if monomial & monomial - 1:
                products |= monomial
            else:
                singles |= monomial
        costs = [
            (sum(self._lifted(terms[m], len(summands) - 1) for m in self.terms_at[z]), z)
            for z in members(singles & ~products & ~self.frozen & self.rest.bound)
        ]
        return (min(costs)[0], 0, summands, min(costs)[1]) if costs else None

    def _sum_out(self, bit: int, odd: int, summands: list[int], replaced: int) -> None:
        rest = self.rest
        products = sorted(m for m in summands if m & m - 1)
        form = sum(m or 1 for m in summands if not m & m - 1)
        rule = "sum-quarter" if odd else "sum-equation" if summands else "sum-free"
        rest.steps.append(Step(rule, bit, form, replaced, products))
        for monomial in list(self.terms_at[bit]):
            self._take(monomial)
        rest.remove(bit)
        rest.root2 += 2 - odd
        if odd:
            self._multiply(self.turn // 8, [0], 0)
            self._multiply(-self.turn // 4, summands, 0)
        elif replaced:
            own = 1 << replaced
            summands.remove(own)
            for monomial, angle in [(m, self._take(m)) for m in list(self.terms_at[replaced])]:
                self._multiply(angle, summands, monomial ^ own)
            rest.remove(replaced)
        elif summands:
            rest.vanish()

    def as_sum(self) -> PathSum:
        rest = self.rest
        for monomial, angle in () if rest.is_zero else self.terms.items():
            if monomial.bit_count() == 2 and angle == self.turn // 2:
                rest.link(*members(monomial))
            else:
                forms = [1 << bit for bit in members(monomial)]
                rest.turn_by_product(angle * 4, forms, expanded=1)
        rest.settle()
        return rest
