"""From a sum to its values: the rules of both stages, then tables, after splitting if it pays."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from math import gcd, inf, prod

from zxgoi.diagram import Diagram
from zxgoi.errors import LimitReached
from zxgoi.numbers.amplitude import ONE, ZERO, Amplitude
from zxgoi_oracle.engine.gf2 import members
from zxgoi_oracle.engine.limits import Limits, OutOfWork
from zxgoi_oracle.engine.pathsum.angles import as_phase, common_turn, total
from zxgoi_oracle.engine.pathsum.build import compacted, fixing, path_sum_of
from zxgoi_oracle.engine.pathsum.clifford import reduction
from zxgoi_oracle.engine.pathsum.decompose import at_a_box, at_a_parity, cases_of, wide_boxes
from zxgoi_oracle.engine.pathsum.elimination import HOPELESS, Elimination, parts
from zxgoi_oracle.engine.pathsum.pathsum import PathSum
from zxgoi_oracle.engine.pathsum.polynomial import Polynomial, TooLong
from zxgoi_oracle.engine.products import Product, Wire, multiplied
from zxgoi_oracle.engine.rings import MAX_INTEGER_ORDER, Interned, Ring, ring_for
from zxgoi_oracle.engine.table import Table

_MONOMIALS = 20_000, 20_000_000  # that the second stage may always make, and at the most
_MONOMIALS_LEFT = 400  # more than these, and than a few for each row, are no gain
_TERMS_PER_MONOMIAL = 16  # that a table handles in the same time
_WORTH_SPLITTING, _ALWAYS_SPLIT = 18, 23  # bits in use
_MOST_CASES, _TERMS_PER_BIT = 1 << 16, 32  # of wide boxes, and the price of each


def reduced(s: PathSum, limits: Limits) -> PathSum:
    """After the first stage."""
    _watch(s, reduction(s), limits)
    return s


def reduced_sum(
    pure: Diagram, ends: Sequence[int | None], turn: int, booleans: Sequence[str], limits: Limits
) -> PathSum:
    """The sum of a diagram, after the first stage."""
    return reduced(path_sum_of(pure, ends, turn, booleans, limits.memory), limits)


def summation_of(
    pure: Diagram, ends: Sequence[int | None], limits: Limits, *, exact: bool
) -> Summation:
    booleans = sorted(v.name for v in pure.variables if v.boolean)
    s = reduced_sum(pure, ends, common_turn([pure]), booleans, limits)
    return Summation(compacted(s), limits, booleans, exact=exact)


def _watch(s: PathSum, steps: Iterator[None], limits: Limits) -> None:
    bits = s.bound.bit_count()
    for count, _ in enumerate(steps):
        if not count % 64:
            limits.report(bits - s.bound.bit_count(), bits, 1)


class Summation:
    """A plan for a sum that is `reduced`. `cost` is about the number of terms that it handles.

    The first open bits are the Boolean variables `booleans`, and the others are wires.
    """

    def __init__(
        self, s: PathSum, limits: Limits, booleans: Sequence[str] = (), *, exact: bool = True
    ) -> None:
        self.limits, self.booleans, self.exact = limits, booleans, exact
        self.sum = s
        self._wires, self._solved = open_wires(s, len(self.booleans))
        variables = (2 << len(self.booleans)) - 2
        unused = sum(1 << bit for bit in members(variables) if _is_idle(s, bit, self._solved))
        self.parts = [
            Elimination(s, part, self.booleans, limits)
            for part in ([] if s.is_zero else parts(s, s.alive & ~self._solved & ~unused))
        ]
        self._boxed = set()  # the parts that are split at their wide boxes
        for part in self.parts:
            cases = prod(map(cases_of, wide_boxes(s, part.part)))
            cost = cases * _TERMS_PER_BIT * part.part.bit_count()
            if 1 < cases <= _MOST_CASES and not part.part & ~s.bound and cost < part.cost:
                self._boxed.add(part.part)
                part.cost = cost

    @property
    def cost(self) -> float:
        return sum(part.cost for part in self.parts)

    @property
    def closed(self) -> bool:
        """Whether the rules have left no bit to try."""
        return not self.sum.bound & ~self._solved

    def deepened(self, work: float) -> Summation:
        """After the second stage, if that takes about so much `work` and leaves less to do."""
        if self.closed:
            return self
        worth = min(self.cost, work) / _TERMS_PER_MONOMIAL
        budget = min(_MONOMIALS[0] + worth, _MONOMIALS[1], self.limits.memory // 64)
        with suppress(TooLong, OutOfWork):
            polynomial = Polynomial(self.sum, int(budget))
            _watch(polynomial.rest, polynomial.steps(), self.limits)
            if len(polynomial.terms) > _MONOMIALS_LEFT + 4 * len(self.sum.forms):
                return self
            other = Summation(polynomial.as_sum(), self.limits, self.booleans, exact=self.exact)
            if other.closed or other.cost < self.cost:
                return other
        return self

    def number(self) -> Amplitude:
        """The value of a sum without wires."""
        return self.product().scalar

    def product(self) -> Product:
        s, limits = self.sum, self.limits
        for part in self.parts:
            for _ in range(16):
                if 16 * part.price < part.cost < inf and part.part not in self._boxed:
                    limits.check()
                    part.improve()
        if self.cost == inf:
            raise LimitReached(
                f"{s.bound.bit_count():,} bits cannot be summed out, and trying their values "
                f"takes more than 2^{HOPELESS} terms"
            )
        limits.require(self.cost)
        root = Amplitude.exp_i_pi(as_phase(total(s.turned), s.turn))
        power = Amplitude.sqrt2(s.root2 + 2 * (self._solved & s.bound).bit_count())
        scalar = multiplied(s.factors + Counter([root, power]), exact=self.exact)
        product = Product(self._ring(), scalar, self._wires)
        for part in self.parts:
            if not product.scalar:
                break
            if (value := self._split(part, product.ring)) is not None:
                product.scalar *= value
                continue
            table = Table(product.ring, s.turn // 2, limits.memory)
            for done, _ in enumerate(part.steps(table)):
                limits.report(done, len(part.order), table.terms)
                limits.require(0, product.ring.bytes_kept())
                if not table.held:
                    break
            product.take(table)
        return product

    def _ring(self) -> Ring:
        s = self.sum
        angles = [angle for _, angle in s.parities()] + [box.angle for box in s.all_boxes()]
        constants = [angle for angle in angles if isinstance(angle, int)]
        values = (v for box in s.all_boxes() if box.tensor for v in box.tensor.values)
        variables = len(constants) < len(angles) or any(part.has_booleans for part in self.parts)
        order = s.turn // gcd(s.quarter, *constants)
        ring = ring_for(order, values, exact=self.exact, variables=variables)
        if isinstance(ring, Interned):
            # Each angle may double the length of the numbers, and a product takes its square.
            fine = sum(bool(angle * MAX_INTEGER_ORDER % s.turn) for angle in angles)
            length = min(1 << min(fine, HOPELESS), inf if variables else order)
            self.limits.require(_TERMS_PER_MONOMIAL * length**2)
        return ring

    def _split(self, part: Elimination, ring: Ring) -> Amplitude | None:
        """The part's value from those of some simpler sums, if that is better than its table."""
        each = 64 + 32 * len(ring.encode([ONE])[0])  # bytes, for a term of a table
        pressed = part.width > _ALWAYS_SPLIT or each << part.width > self.limits.memory
        boxed = part.part in self._boxed
        worth = boxed or pressed or part.width > _WORTH_SPLITTING
        if part.has_wires or not (worth and part.part & self.sum.bound):
            return None
        idle = range(1 + len(self.booleans) * part.has_booleans, self.sum.open + 1)
        alone = fixing(self.sum.restricted(part.part), dict.fromkeys(idle, 0))
        if boxed:
            cases = at_a_box(alone, wide_boxes(alone, alone.bound)[0])
            return sum((self._plan(case, len(cases)).number() for case in cases), ZERO)
        halves = [self._plan(half, 1) for half in at_a_parity(alone)]
        narrower = all(p.width < part.width + pressed for half in halves for p in half.parts)
        if not narrower or sum(half.cost for half in halves) > part.cost * (3 if pressed else 1):
            return None
        return sum((half.number() for half in halves), ZERO)

    def _plan(self, s: PathSum, sharing: int) -> Summation:
        limits = replace(self.limits, work=self.limits.work / sharing)
        return Summation(reduced(s, limits), limits, self.booleans[: s.open], exact=self.exact)


def _is_idle(s: PathSum, bit: int, solved: int) -> bool:
    return not (s.neighbours(bit) & ~solved or s.rows_at[bit] & s.live or s.quarters(bit))


def open_wires(s: PathSum, booleans: int) -> tuple[list[Wire], int]:
    """Each open wire's bit as a parity of others, and the mask of those equations' own bits."""
    wires = {bit: Wire((bit,), 0) for bit in range(booleans + 1, s.open + 1)}
    solved = 0
    for bit in members(s.bound) if wires else ():
        near = s.neighbours(bit)
        last = near.bit_length() - 1
        plain = not (s.rows_at[bit] & s.live or s.quarters(bit) & 1 or near & (2 << booleans) - 1)
        if plain and last in wires and _is_idle(s, last, 1 << bit):
            wires[last] = Wire(tuple(members(near ^ 1 << last)), s.quarters(bit) >> 1)
            solved |= 1 << bit | 1 << last
    return list(wires.values()), solved


def only_equations_left(s: PathSum, booleans: int) -> bool:
    """Whether the sum is a Clifford phase times the equations that `open_wires` finds."""
    return not (s.bound & ~open_wires(s, booleans)[1] or s.live)
