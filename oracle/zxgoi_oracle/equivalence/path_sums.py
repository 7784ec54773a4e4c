"""Both maps as path sums (Amy, QPL 2018), and their Hilbert–Schmidt inner products."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property

from zxgoi.diagram import Diagram
from zxgoi.numbers.amplitude import Amplitude
from zxgoi_oracle.engine.limits import Limits
from zxgoi_oracle.engine.pathsum.angles import common_turn
from zxgoi_oracle.engine.pathsum.build import fixing, miter
from zxgoi_oracle.engine.pathsum.pathsum import PathSum
from zxgoi_oracle.engine.pathsum.steps import Step
from zxgoi_oracle.engine.pathsum.summation import Summation, open_wires, reduced, reduced_sum
from zxgoi_oracle.equivalence.circuit_sums import circuit_sums
from zxgoi_oracle.equivalence.entries import distinct_pairs
from zxgoi_oracle.equivalence.problem import Ends, Problem, once_per_problem
from zxgoi_oracle.equivalence.proportion import Key, Pair

A, B = 0, 1

_CHEAP = 1 << 10  # terms; rewriting the phase polynomial would cost more than it could save


@once_per_problem
def path_sums(problem: Problem, limits: Limits) -> PathSums:
    """The reduced path sums of all the entries that are compared."""
    if sums := circuit_sums(problem, limits):
        return PathSums(problem, problem.ends, sums)
    return PathSums.of(problem, problem.pure, limits)


class PathSums:
    """The reduced path sums of A and of B, on the block of entries that have these `ends`.

    Their open variables are the problem's Boolean variables, and then the open ends.
    """

    def __init__(self, problem: Problem, ends: Ends, sums: list[PathSum]) -> None:
        self.problem, self.ends = problem, ends
        self.steps: list[list[Step]] = [path_sum.steps for path_sum in sums]
        self.sums = sums
        self.open = [end for end, bit in enumerate(ends) if bit is None]
        self._booleans = len(problem.booleans)
        self._miters: dict[tuple[int, int], PathSum] = {}
        self._inner: dict[tuple[int, int], Amplitude] = {}

    @staticmethod
    def of(problem: Problem, pure: Sequence[Diagram], limits: Limits) -> PathSums:
        turn, ends = common_turn(pure), problem.ends
        sums = [reduced_sum(diagram, ends, turn, problem.booleans, limits) for diagram in pure]
        return PathSums(problem, ends, sums)

    def fixing(self, bits: Mapping[int, int], limits: Limits) -> PathSums:
        """The smaller block in which some open ends have these `bits`."""
        if not bits:
            return self
        values = {variable: bits[end] for variable, end in self._end_of.items() if end in bits}
        ends = [bits.get(end, bit) for end, bit in enumerate(self.ends)]
        sums = [reduced(fixing(path_sum, values), limits) for path_sum in self.sums]
        return PathSums(self.problem, ends, sums)

    @cached_property
    def _end_of(self) -> dict[int, int]:
        return dict(enumerate(self.open, self._booleans + 1))

    @cached_property
    def free(self) -> list[int]:
        """The open ends that, in one map at least, no equation ties to the other ends."""
        sides = (open_wires(s, self._booleans)[0] for s in self.sums if not s.is_zero)
        return sorted({self._end_of[key] for side in sides for wire in side for key in wire.keys})

    @property
    def log2_rank(self) -> int:
        """r such that ⟨M,M⟩ ≤ 2^r·‖M‖², for every map M on this block."""
        inputs = sum(end < self.problem.inputs for end in self.open)
        return inputs if self.problem.mixed else min(inputs, len(self.open) - inputs)

    def pairs(self, limits: Limits) -> dict[Key, Pair]:
        """The exact entries that can show a difference. Takes time in the size of the block."""
        problem = self.problem
        products = (self._summation(s, limits).product().at(self.ends) for s in self.sums)
        a, b = (product.entries(problem.inputs, mixed=problem.mixed) for product in products)
        return distinct_pairs(a, b, numbers=not problem.variables)

    def miter(self, left: int, right: int, limits: Limits) -> PathSum:
        """The reduced path sum of the inner product of two sides."""
        if (left, right) not in self._miters:
            whole = miter(self.sums[left], self.sums[right], self._booleans, range(len(self.open)))
            self._miters[left, right] = reduced(whole, limits)
        return self._miters[left, right]

    def inner(self, left: int, right: int, limits: Limits) -> Amplitude:
        """The inner product of two sides. For A and B it is ⟨A,B⟩ = tr(A†B)."""
        if left == right and self._is_isometry(left):
            return Amplitude.of(1 << len(self.open) - len(self.problem.sides[left].outputs))
        if (left, right) not in self._inner:
            summation = self._summation(self.miter(left, right, limits), limits)
            self._inner[left, right] = summation.number()
        return self._inner[left, right]

    def gram(self, limits: Limits) -> tuple[Amplitude, Amplitude, Amplitude]:
        """⟨A,A⟩, ⟨A,B⟩ and ⟨B,B⟩."""
        cross = self.inner(A, B, limits)  # the hardest of the three, so it fails first
        return self.inner(A, A, limits), cross, self.inner(B, B, limits)

    def _is_isometry(self, side: int) -> bool:
        """Whether the block is some whole columns of a circuit, each of which has the norm 1."""
        problem = self.problem
        whole = all(bit is None for bit in self.ends[problem.inputs :])
        return whole and not problem.mixed and problem.sides[side].known == "isometry"

    def _summation(self, path_sum: PathSum, limits: Limits) -> Summation:
        problem = self.problem
        summation = Summation(path_sum, limits, problem.booleans, exact=not problem.rounded)
        worth_rewriting = summation.cost > _CHEAP or problem.variables
        return summation.deepened(limits.work) if worth_rewriting else summation


def gram_pairs(aa: Amplitude, ab: Amplitude, bb: Amplitude, name: str = "") -> dict[Key, Pair]:
    """⟨X,A⟩ and ⟨X,B⟩ for X = A and X = B. These pairs are related exactly as the maps are."""
    return {("A", name): (aa, ab), ("B", name): (ab.conjugate(), bb)}
