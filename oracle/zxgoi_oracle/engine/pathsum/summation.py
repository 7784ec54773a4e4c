"""From a path sum to its values: the rewrite rules, then decomposition and variable elimination."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from math import gcd, inf, prod
from typing import TYPE_CHECKING

from zxgoi.diagram import Diagram
from zxgoi.errors import LimitReached
from zxgoi.numbers.amplitude import ONE, ZERO, Amplitude
from zxgoi_oracle.engine.gf2 import mask_of, members
from zxgoi_oracle.engine.limits import Limits, OutOfMemory, OutOfWork
from zxgoi_oracle.engine.pathsum.angles import as_phase, common_turn, total
from zxgoi_oracle.engine.pathsum.build import LONG, component, convert_to_masks, path_sum_of
from zxgoi_oracle.engine.pathsum.clifford import reduction
from zxgoi_oracle.engine.pathsum.decompose import at_a_box, at_a_parity, cases_of, wide_boxes
from zxgoi_oracle.engine.pathsum.elimination import MAX_WIDTH, Elimination, components
from zxgoi_oracle.engine.pathsum.pathsum import PathSum
from zxgoi_oracle.engine.pathsum.polynomial import Polynomial, TooLong
from zxgoi_oracle.engine.pathsum.sets import MASKS
from zxgoi_oracle.engine.products import Wire, multiplied
from zxgoi_oracle.support.collector import without_collection

if TYPE_CHECKING:  # these load NumPy, which a sum that the rules finish does not need
    from zxgoi_oracle.engine.result import Product
    from zxgoi_oracle.engine.rings import Ring

_LONG_DEGREE = 2  # a long side of a miter is reduced up to this degree
_FEWEST_MONOMIALS, _MOST_MONOMIALS = 20_000, 20_000_000  # bounds on the polynomial's budget
_MONOMIALS_LEFT = 400  # more than these, and than a few for each gadget, are no gain
_TERMS_PER_MONOMIAL = 16  # that a table handles in the same time
_WIDEST_TABLE = 23  # bits; a wider component is decomposed if that is not much dearer
_MOST_CASES, _TERMS_PER_VARIABLE = 1 << 16, 32  # for wide boxes: the cases, and the cost of each


def reduced(s: PathSum, limits: Limits, max_degree: float = inf) -> PathSum:
    """Apply the Clifford rules to the sum, in place, and return it."""
    _run(s, reduction(s, max_degree), limits)
    return s


def reduced_for_miter(s: PathSum, limits: Limits) -> PathSum:
    """Reduce the sum as far as is good for one side of a miter.

    A long sum is left sparse. Its full reduction would link most pairs of its variables, whereas
    the miter of two sparse sums can cancel from its ends inwards, in linear time.
    """
    return s if len(reduced(s, limits, _LONG_DEGREE).paths) > LONG else reduced(s, limits)


def reduced_sum(
    pure: Diagram, ends: Sequence[int | None], turn: int, booleans: Sequence[str], limits: Limits
) -> PathSum:
    """Return the path sum of a diagram, reduced as one side of a miter."""
    return reduced_for_miter(path_sum_of(pure, ends, turn, booleans, limits.memory), limits)


def summation_of(
    pure: Diagram, ends: Sequence[int | None], limits: Limits, *, exact: bool
) -> Summation:
    booleans = sorted(v.name for v in pure.variables if v.boolean)
    s = path_sum_of(pure, ends, common_turn([pure]), booleans, limits.memory)
    return Summation(s, limits, booleans, exact=exact)


@without_collection()
def _run(s: PathSum, steps: Iterator[None], limits: Limits) -> None:
    variables = len(s.paths)
    for count, _ in enumerate(steps):
        if not count % 64:
            limits.report(variables - len(s.paths), variables, 1)


class Summation:
    """A plan to compute the values of a path sum. `cost` is about the terms that it will handle.

    `sum` is a reduced copy of the path sum, and `parts` are its components. The first open
    variables are the Boolean variables `booleans`, and the others are wires.
    """

    def __init__(
        self, s: PathSum, limits: Limits, booleans: Sequence[str] = (), *, exact: bool = True
    ) -> None:
        self.limits, self.booleans, self.exact = limits, booleans, exact
        s = self.sum = reduced(s.copy(), limits)
        if s.sets is not MASKS:
            if (needed := len(s.quarters) * (len(s.quarters) + len(s.forms)) // 4) > limits.memory:
                raise OutOfMemory(f"a sum over {len(s.paths):,} variables", needed, limits.memory)
            convert_to_masks(s)
        self._wires, self._solved = open_wires(s, len(booleans))
        unused = {v for v in range(1, len(booleans) + 1) if _occurs_only_with(s, v, self._solved)}
        variables = 0 if s.is_zero else mask_of(s.quarters.keys() - self._solved - unused)
        self.parts = [Elimination(s, part, booleans, limits) for part in components(s, variables)]
        self._split_at_boxes: set[Elimination] = set()
        for part in self.parts:
            cases = prod(map(cases_of, wide_boxes(s, part.variables)))
            cost = cases * _TERMS_PER_VARIABLE * part.size
            closed = not (part.has_wires or part.has_booleans)
            if closed and 1 < cases <= _MOST_CASES and cost < part.cost:
                self._split_at_boxes.add(part)
                part.cost = cost

    @property
    def cost(self) -> float:
        return sum(part.cost for part in self.parts)

    @property
    def closed(self) -> bool:
        """Whether the rules have left no path variable to sum over."""
        return self.sum.paths <= self._solved

    def deepened(self, work: float) -> Summation:
        """Return the plan after the rules on the phase polynomial, if that plan is cheaper.

        The polynomial may take about as long as a table of `work` terms.
        """
        if self.closed:
            return self
        worth = min(self.cost, work) / _TERMS_PER_MONOMIAL
        budget = min(_FEWEST_MONOMIALS + worth, _MOST_MONOMIALS, self.limits.memory // 64)
        with suppress(TooLong, OutOfWork):
            polynomial = Polynomial(self.sum, int(budget))
            _run(polynomial.rest, polynomial.reduction(), self.limits)
            if len(polynomial.terms) > _MONOMIALS_LEFT + 4 * self.sum.next_index:
                return self
            other = Summation(polynomial.as_sum(), self.limits, self.booleans, exact=self.exact)
            if other.closed or other.cost < self.cost:
                return other
        return self

    def number(self) -> Amplitude:
        """Return the value of a sum without wires."""
        return self.product().scalar if self.parts else self._scalar()

    def _scalar(self) -> Amplitude:
        s = self.sum
        phase = Amplitude.exp_i_pi(as_phase(total(s.global_phases), s.turn))
        power = Amplitude.sqrt2(s.root2 + 2 * len(self._solved & s.paths))
        return multiplied(s.factors + Counter([phase, power]), exact=self.exact)

    def product(self) -> Product:
        """Return all the values of the sum, with a table for each component that has wires."""
        from zxgoi_oracle.engine.result import Product
        from zxgoi_oracle.engine.table import Table

        s, limits = self.sum, self.limits
        for part in self.parts:
            if part not in self._split_at_boxes:
                part.improve()
        if self.cost == inf:
            raise LimitReached(
                f"{len(s.paths):,} path variables cannot be summed out, and trying their values "
                f"takes more than 2^{MAX_WIDTH} terms"
            )
        limits.require(self.cost)
        product = Product(self._ring(), self._scalar(), self._wires)
        for part in self.parts:
            if not product.scalar:
                break
            if (value := self._by_decomposition(part, product.ring)) is not None:
                product.scalar *= value
                continue
            table = Table(product.ring, s.turn // 2, limits.memory)
            for done, _ in enumerate(part.steps(table)):
                limits.report(done, part.size, table.terms)
                limits.require(0, product.ring.bytes_kept())
                if not table.held:
                    break
            product.take(table)
        return product

    def _ring(self) -> Ring:
        from zxgoi_oracle.engine.rings import MAX_INTEGER_ORDER, Interned, ring_for

        s = self.sum
        angles = [*s.angles.values(), *(box.angle for box in s.all_boxes())]
        constants = [angle for angle in angles if isinstance(angle, int)]
        values = (v for box in s.all_boxes() if box.tensor for v in box.tensor.values)
        symbolic = len(constants) < len(angles) or any(part.has_booleans for part in self.parts)
        order = s.turn // gcd(s.quarter, *constants)
        ring = ring_for(order, values, exact=self.exact, variables=symbolic)
        if isinstance(ring, Interned):
            # Each such angle may double the length of the numbers, and a product takes its square.
            fine = sum(bool(angle * MAX_INTEGER_ORDER % s.turn) for angle in angles)
            length = min(1 << min(fine, MAX_WIDTH), inf if symbolic else order)
            self.limits.require(_TERMS_PER_MONOMIAL * length**2)
        return ring

    def _by_decomposition(self, part: Elimination, ring: Ring) -> Amplitude | None:
        """Return a component's value from simpler sums, or None if its own table is better."""
        bytes_each = 64 + 32 * len(ring.encode([ONE])[0])
        too_wide = part.width > _WIDEST_TABLE or bytes_each << part.width > self.limits.memory
        at_boxes = part in self._split_at_boxes
        if part.has_wires or not (at_boxes or too_wide):
            return None
        opened = len(self.booleans) * part.has_booleans
        if not (alone := component(self.sum, set(members(part.variables)), opened)).paths:
            return None
        if at_boxes and (boxes := wide_boxes(alone, -2)):
            cases = at_a_box(alone, boxes[0])
            return sum((self._plan(case, len(cases)).number() for case in cases), ZERO)
        halves = [self._plan(half, 1) for half in at_a_parity(alone)]
        wider = any(p.width > part.width for half in halves for p in half.parts)
        if wider or sum(half.cost for half in halves) > 3 * part.cost:
            return None
        return sum((half.number() for half in halves), ZERO)

    def _plan(self, case: PathSum, cases: int) -> Summation:
        limits = replace(self.limits, work=self.limits.work / cases)
        return Summation(case, limits, self.booleans[: case.open], exact=self.exact)


def _occurs_only_with(s: PathSum, variable: int, others: set[int]) -> bool:
    """Whether the variable's only factors are signs (-1)^(xy) with some of the others."""
    plain = not (s.forms_at[variable] or s.quarters[variable])
    return plain and others.issuperset(s.sets.members(s.neighbours[variable]))


def open_wires(s: PathSum, booleans: int) -> tuple[list[Wire], set[int]]:
    """Return each open wire as a parity of open wires, by the equations that the sum states.

    Also return the variables that this accounts for: of each equation, its path variable and the
    wire that it is solved for.
    """
    wires = {v: Wire((v,), 0) for v in range(booleans + 1, s.open + 1)}
    solved = set[int]()
    for y in s.paths if wires else ():
        if s.forms_at[y] or s.quarters[y] & 1 or not s.neighbours[y]:
            continue
        *others, last = sorted(s.sets.members(s.neighbours[y]))
        only_wires = last in wires and min(others, default=last) > booleans
        if only_wires and _occurs_only_with(s, last, {y}):
            wires[last] = Wire(tuple(others), s.quarters[y] >> 1)
            solved |= {y, last}
    return list(wires.values()), solved


def only_equations_left(s: PathSum, booleans: int) -> bool:
    """Whether the sum is a Clifford phase times the equations that `open_wires` finds."""
    return s.paths <= open_wires(s, booleans)[1] and not s.forms
