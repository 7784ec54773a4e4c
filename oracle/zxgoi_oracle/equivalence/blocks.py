"""Both maps as sums, at the entries that have some bits, and their inner products there."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property

from zxgoi.numbers.amplitude import Amplitude
from zxgoi_oracle.engine.limits import Limits
from zxgoi_oracle.engine.pathsum.angles import common_turn
from zxgoi_oracle.engine.pathsum.build import compacted, fixing, miter
from zxgoi_oracle.engine.pathsum.pathsum import PathSum, Step
from zxgoi_oracle.engine.pathsum.summation import Summation, open_wires, reduced, reduced_sum
from zxgoi_oracle.equivalence.pairing import Key, Pair, telling_pairs
from zxgoi_oracle.equivalence.question import Ends, Question

A, B = 0, 1

_TRIFLE = 1 << 10  # terms; the second stage would cost more than it could save


class Block:
    """`sums` are reduced. Their open bits are the Boolean variables, and then the open ends."""

    def __init__(self, question: Question, ends: Ends, sums: list[PathSum]) -> None:
        self.question, self.ends = question, ends
        self.steps: list[list[Step]] = [s.steps for s in sums]
        self.sums = list(map(compacted, sums))
        self.open = [end for end, bit in enumerate(ends) if bit is None]
        self._shared = len(question.booleans)
        self._joined: dict[tuple[int, int], PathSum] = {}
        self._inner: dict[tuple[int, int], Amplitude] = {}

    @staticmethod
    def of(question: Question, limits: Limits) -> Block:
        turn, ends = common_turn(question.pure), question.ends
        sums = [reduced_sum(d, ends, turn, question.booleans, limits) for d in question.pure]
        return Block(question, ends, sums)

    def fixing(self, bits: Mapping[int, int], limits: Limits) -> Block:
        """`bits` has values for some open ends."""
        values = {k: bits[end] for k, end in enumerate(self.open, self._shared + 1) if end in bits}
        ends = [bits.get(end, bit) for end, bit in enumerate(self.ends)]
        return Block(self.question, ends, [reduced(fixing(s, values), limits) for s in self.sums])

    @cached_property
    def free(self) -> list[int]:
        """The open ends that, in one map at least, no equation ties to the others."""
        ends = dict(enumerate(self.open, self._shared + 1))
        wires = (open_wires(s, self._shared)[0] for s in self.sums if not s.is_zero)
        return sorted({ends[key] for side in wires for wire in side for key in wire.keys})

    def pairs(self, limits: Limits) -> dict[Key, Pair]:
        """The telling ones. This lists every entry."""
        q = self.question
        a, b = (
            self.plan(s, limits).product().at(self.ends).entries(q.inputs, mixed=q.mixed)
            for s in self.sums
        )
        return telling_pairs(a, b, numbers=q.tolerance is None and not q.variables)

    def joined(self, left: int, right: int, limits: Limits) -> PathSum:
        if (left, right) not in self._joined:
            s = miter(self.sums[left], self.sums[right], self._shared, range(len(self.open)))
            self._joined[left, right] = reduced(s, limits)
        return self._joined[left, right]

    def inner(self, left: int, right: int, limits: Limits) -> Amplitude:
        """⟨A,B⟩ = tr(A†B), for the sides A and B."""
        if (left, right) not in self._inner:
            self._inner[left, right] = self.plan(self.joined(left, right, limits), limits).number()
        return self._inner[left, right]

    def gram(self, limits: Limits) -> dict[Key, Pair]:
        cross = self.inner(A, B, limits)
        return gram_of(self.inner(A, A, limits), cross, self.inner(B, B, limits))

    def plan(self, s: PathSum, limits: Limits) -> Summation:
        q = self.question
        plan = Summation(s, limits, q.booleans, exact=q.tolerance is None)
        return plan.deepened(limits.work) if plan.cost > _TRIFLE or q.variables else plan


def gram_of(aa: Amplitude, ab: Amplitude, bb: Amplitude) -> dict[Key, Pair]:
    """⟨X,A⟩ and ⟨X,B⟩ for X = A and X = B. These are related exactly as the maps are."""
    return {("A", ""): (aa, ab), ("B", ""): (ab.conjugate(), bb)}
