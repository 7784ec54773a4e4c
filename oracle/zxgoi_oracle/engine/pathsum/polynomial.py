"""Amy's rules on the phase polynomial, where Q may have products of variables.

The gadgets are expanded into monomials. Modulo a full turn that polynomial is unique, so whatever
cancels at all cancels here, as between two reversible circuits. But it can be exponentially long,
so this runs only after the Clifford reduction, and within a budget.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from math import comb, gcd, prod
from typing import NamedTuple

from zxgoi_oracle.engine.gf2 import members
from zxgoi_oracle.engine.pathsum.angles import Angle, total
from zxgoi_oracle.engine.pathsum.pathsum import PathSum
from zxgoi_oracle.engine.pathsum.sets import MASKS
from zxgoi_oracle.engine.pathsum.steps import Step
from zxgoi_oracle.support.watching import checkpoint

_COMPARED = 2  # variables of an equation, in the search for the one that is cheapest to replace
_WIDEST = 1 << 13  # monomials; a gadget or box that would give more is not expanded


class TooLong(Exception):
    """The polynomial has used up its budget of monomials."""


class _Match(NamedTuple):
    """A variable y occurs only as i^(odd·y)·(-1)^(yQ), where Q is the sum of the `monomials`."""

    cost: int
    odd: int
    monomials: list[int]
    solved_for: int = 0


class Polynomial:
    """A path sum with an angle for each monomial, which is the mask of its variables.

    `source` must hold masks. The scalar, and the factors that are not expanded, are in `rest`. No
    rule touches the variables of those factors, which are `frozen`.
    """

    def __init__(self, source: PathSum, budget: int) -> None:
        self.turn, self.budget = source.turn, budget
        self.rest = _without_factors(source)
        self.terms: dict[int, Angle] = defaultdict(int)
        self.terms_at: dict[int, set[int]] = defaultdict(set)
        self.frozen = 0
        phases = [(angle, [form]) for form, angle in source.gadgets()]
        for box in source.all_boxes():
            forms = [source.forms[leg] for leg in box.legs]
            if box.tensor is None:
                phases.append((box.angle, forms))
            else:
                self.rest.add_tensor(box.tensor, forms)
                self._freeze(forms)
        sizes = [prod(self._size(a, form.bit_count()) for form in forms) for a, forms in phases]
        self._spend(sum(size for size in sizes if size <= _WIDEST))
        for (angle, forms), size in zip(phases, sizes, strict=True):
            checkpoint()
            if size <= _WIDEST:
                self._add_expanded(angle, forms)
            else:
                self.rest.add_controlled_phase(angle * 4, forms)
                self._freeze(forms)
        for variable, near in source.neighbours.items():
            self.terms[1 << variable] += source.quarters[variable] * source.quarter
            for other in members(near >> variable << variable):
                self.terms[1 << variable | 1 << other] += self.turn // 2
        self.terms = {m: angle for m, whole in self.terms.items() if (angle := whole % self.turn)}
        for monomial in self.terms:
            for variable in members(monomial):
                self.terms_at[variable].add(monomial)
        self.rest.steps.append(Step("sum-parity", source.numbers, 0, self.frozen))

    def _freeze(self, forms: list[int]) -> None:
        for form in forms:
            self.frozen |= form

    def _spend(self, monomials: int) -> None:
        self.budget -= monomials
        if self.budget < 0:
            raise TooLong

    def _size(self, angle: Angle, summands: int) -> int:
        """Return how many monomials `_lift` gives for this angle on a sum of so many."""
        order = self.turn // gcd(angle, self.turn) if isinstance(angle, int) else 0
        return _monomials(order, summands)

    def _lift(self, angle: Angle, summands: list[int], times: int) -> list[tuple[Angle, int]]:
        """Expand angle·times·(a ⊕ b ⊕ …) into monomials, by a ⊕ R = a + R - 2aR."""
        found = [(angle, times | monomial) for monomial in summands]
        if doubled := angle * -2 % self.turn:
            for k in range(1, len(summands)):
                found += self._lift(doubled, summands[k:], times | summands[k - 1])
        return found

    def _add_expanded(self, angle: Angle, forms: list[int], times: int = 0) -> None:
        """Add the angle on a product of affine forms, without keeping `terms_at` up to date."""
        terms, summands = self.terms, [1 << v & ~1 for v in members(forms[0])]
        if len(forms) == 1:
            for part, monomial in self._lift(angle, summands, times):
                terms[monomial] += part
        else:
            for part, monomial in self._lift(angle, summands, times):
                self._add_expanded(part, forms[1:], monomial)

    def _add(self, angle: Angle, summands: list[int], times: int) -> None:
        """Add angle·times·(a ⊕ b ⊕ …), for monomials a, b, …"""
        self._spend(4 * self._size(angle, len(summands)))  # the index makes these dearer
        for part, monomial in self._lift(angle, summands, times):
            if (before := self.terms.get(monomial)) is None:
                self.terms[monomial] = part % self.turn
                for variable in members(monomial):
                    self.terms_at[variable].add(monomial)
            elif after := (before + part) % self.turn:
                self.terms[monomial] = after
            else:
                self._take(monomial)

    def _take(self, monomial: int) -> Angle:
        for variable in members(monomial):
            self.terms_at[variable].remove(monomial)
        return self.terms.pop(monomial)

    def reduction(self) -> Iterator[None]:
        """Yield after each step. Cheap steps go first, as they may make the others cheaper."""
        allowed = 16
        while self.rest.paths:
            progress = deferred = False
            for y in sorted(self.rest.paths, reverse=True):
                if y in self.rest.paths and (match := self._match(y)):
                    if match.cost > allowed:
                        deferred = True
                    else:
                        self._sum_out(y, match)
                        progress = True
                        yield
            if not progress:
                if not deferred or allowed > self.budget:
                    return
                allowed *= 4

    def _match(self, y: int) -> _Match | None:
        own, half, terms = 1 << y, self.turn // 2, self.terms
        alone = terms.get(own, 0)
        if own & self.frozen or not isinstance(alone, int) or alone % (half // 2):
            return None
        if any(terms[m] != half for m in self.terms_at[y] if m != own):
            return None
        q = [m ^ own for m in self.terms_at[y] if m != own] + [0] * (alone >= half)
        if alone % half:
            return _Match(len(q) ** 2, 1, q)
        if not any(q):
            return _Match(0, 0, q)
        # Q = 0 can be solved for a variable that is a monomial of Q, and in no other one.
        linear = in_products = 0
        for monomial in q:
            if monomial.bit_count() > 1:
                in_products |= monomial
            else:
                linear |= monomial
        choices = [z for z in members(linear & ~in_products & ~self.frozen) if z in self.rest.paths]
        if len(choices) > _COMPARED:
            choices = sorted(choices, key=lambda z: len(self.terms_at[z]))[:_COMPARED]
        matches = [
            _Match(sum(self._size(terms[m], len(q) - 1) for m in self.terms_at[z]), 0, q, z)
            for z in choices
        ]
        return min(matches, default=None)

    def _sum_out(self, y: int, match: _Match) -> None:
        rest, (_, odd, q, z) = self.rest, match
        products = sorted(m for m in q if m.bit_count() > 1)
        form = sum(m or 1 for m in q if m.bit_count() <= 1)
        rule = "sum-quarter" if odd else "sum-equation" if q else "sum-free"
        rest.steps.append(Step(rule, rest.numbers, y, form, z, products))
        for monomial in list(self.terms_at[y]):
            self._take(monomial)
        rest.remove_variable(y)
        rest.root2 += 2 - odd
        if odd:  # ω
            self._add(self.turn // 8, [0], 0)
            self._add(-self.turn // 4, q, 0)
        elif z:  # HH
            q.remove(1 << z)
            for monomial, angle in [(m, self._take(m)) for m in list(self.terms_at[z])]:
                self._add(angle, q, monomial ^ 1 << z)
            rest.remove_variable(z)
        elif q:  # the equation 1 = 0
            rest.set_zero()

    def as_sum(self) -> PathSum:
        """Return what is left as a path sum, with a box for each product. This uses up `rest`."""
        rest = self.rest
        for monomial, angle in () if rest.is_zero else self.terms.items():
            forms = [1 << variable for variable in members(monomial)]
            if len(forms) == 2 and angle == self.turn // 2:
                rest.add_sign(*forms)
            else:
                rest.add_controlled_phase(angle * 4, forms, spread=1)
        rest.merge()
        return rest


@lru_cache(maxsize=1 << 12)
def _monomials(order: int, summands: int) -> int:
    # Each further summand in a product doubles the angle, until that is a full turn.
    degree = min(order.bit_length() - 1, summands) if order.bit_count() == 1 else summands
    return sum(comb(summands, k + 1) for k in range(min(degree, 64)))


def _without_factors(source: PathSum) -> PathSum:
    """Return the variables, scalar and log of a sum, in a turn four times as fine.

    That keeps the angle of any monomial a multiple of 4, as spreading it over gadgets needs.
    """
    result = PathSum(4 * source.turn, source.open, MASKS)
    for variable in source.paths:
        result.add_variable(variable)
    result.root2, result.factors = source.root2, source.factors.copy()
    result.global_phases = [total(source.global_phases) * 4]
    result.steps, result.numbers = source.steps.copy(), source.numbers
    return result
