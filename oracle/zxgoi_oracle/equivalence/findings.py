"""What some blocks of entries show about a difference between the maps.

A block is either listed, or known only by its inner products. Any difference in a block is a
difference between the maps, so these findings never give EQUAL.
"""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from zxgoi.numbers.amplitude import Amplitude
from zxgoi_oracle.engine.limits import Limits, tried
from zxgoi_oracle.equivalence.bounds.probes import Probe, from_inner_products, lower_bound
from zxgoi_oracle.equivalence.bounds.scale import scales
from zxgoi_oracle.equivalence.entries import listed_pairs
from zxgoi_oracle.equivalence.path_sums import PathSums, gram_pairs, path_sums
from zxgoi_oracle.equivalence.problem import Ends, Problem
from zxgoi_oracle.equivalence.proportion import Key, Pair, relate
from zxgoi_oracle.equivalence.snapped import nearly_exact_sums
from zxgoi_oracle.equivalence.tolerance import judged
from zxgoi_oracle.equivalence.verdict import Verdict, Witness

if TYPE_CHECKING:
    from zxgoi_oracle.equivalence.bounds.listed import Listed

FEW_FREE = 8  # free ends; a block with so few is listed from its path sums
_VISIBLE = 1 / 64  # of the distance; entries that differ by less do not illustrate it


class ExactFindings:
    """Entries and inner products of exact maps."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._entries: dict[Key, Pair] = {}
        self._inner_products: dict[Key, Pair] = {}

    def path_sums(self, limits: Limits) -> PathSums:
        return path_sums(self.problem, limits)

    def add_entries(self, ends: Ends, limits: Limits, sums: PathSums | None = None) -> None:
        few = sums and len(sums.free) <= FEW_FREE
        pairs = tried(sums.pairs, limits) if sums and few else None
        self._entries |= listed_pairs(self.problem, ends, limits) if pairs is None else pairs

    def add_inner_products(self, sums: PathSums, limits: Limits) -> None:
        self._inner_products |= gram_pairs(*sums.gram(limits), name=str(sums.ends))

    @property
    def pivot(self) -> Pair | None:
        """An entry of A and B at which B is not 0."""
        return next((pair for pair in self._entries.values() if pair[1]), None)

    def verdict(self) -> Verdict:
        if witness := relate(self.problem, self._entries).witness:
            kind = "entry" if witness.kind == "zero" else witness.kind  # other entries may not be 0
            return Verdict("different", witness=replace(witness, kind=kind))
        pairs = self._entries | self._inner_products
        if self._inner_products and relate(self.problem, pairs).witness:
            return Verdict("different", witness=Witness("inner-products"))
        return Verdict()


class RoundedFindings:
    """Probes of rounded maps, and the blocks that were listed for them."""

    def __init__(self, problem: Problem, limits: Limits) -> None:
        self.problem, self._scales = problem, scales(problem, limits)
        self._probes: list[Probe] = []
        self._blocks: list[Listed] = []

    def path_sums(self, limits: Limits) -> PathSums:
        """The path sums of the snapped diagrams, in which more cancels."""
        return nearly_exact_sums(self.problem, limits)[0]

    def add_entries(self, ends: Ends, limits: Limits, sums: PathSums | None = None) -> None:
        from zxgoi_oracle.equivalence.bounds.listed import Listed  # it loads NumPy

        self._blocks.append(Listed.of(self.problem, ends, limits))
        self._probes += self._blocks[-1].probes()

    def add_inner_products(self, sums: PathSums, limits: Limits) -> None:
        (a, b), rank = self._scales, Amplitude.sqrt2(-2 * sums.log2_rank)
        aa, ab, bb = (value * rank for value in sums.gram(limits))
        squares = complex(aa / a.unit / a.unit).real, complex(bb / b.unit / b.unit).real
        cross = complex(ab / a.unit / b.unit)
        radians, copies = nearly_exact_sums(self.problem, limits)[1], 1 + self.problem.mixed
        moved = radians[0] * copies * a.ceiling, radians[1] * copies * b.ceiling
        self._probes += from_inner_products(squares[0], cross, squares[1], (a, b), moved)

    @property
    def pivot(self) -> Pair | None:
        entry = self._blocks[0].joined(self._blocks).pivot if self._blocks else None
        return (entry.a, entry.b) if entry else None

    def verdict(self) -> Verdict:
        bounds = lower_bound(self._probes, self.problem.up_to, self._scales)
        if self._blocks:
            least = min(bounds.distance.at_least, 1) * _VISIBLE
            bounds = replace(bounds, witness=self._blocks[0].joined(self._blocks).witness(least))
        return judged(self.problem, bounds)


Findings = ExactFindings | RoundedFindings


def no_findings(problem: Problem, limits: Limits) -> Findings:
    return RoundedFindings(problem, limits) if problem.rounded else ExactFindings(problem)
