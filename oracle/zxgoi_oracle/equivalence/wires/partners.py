"""Matching the wires of a circuit with those of its routed form.

With the swaps taken out, a wire meets the same blocks in the same order in both circuits. So one
matched wire gives its partners, and they give theirs. Every result here is only a guess.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from zxgoi_oracle.equivalence.cancelling.words import inverse
from zxgoi_oracle.equivalence.wires.choices import Matching
from zxgoi_oracle.equivalence.wires.interactions import Interactions, residue, without_swaps
from zxgoi_oracle.support.watching import checkpoint

_ALIKE = 1e-3  # between the invariants of two blocks
_MOST_DOUBTFUL = 12  # wires
_SEEDS = 4  # wires from which a matching is grown, where the circuits differ


class Growth(NamedTuple):
    """Some more `pairs` of wires, and how many of their meetings `agree`."""

    pairs: dict[int, int]
    agree: int
    perfect: bool


@dataclass(frozen=True)
class Matcher:
    """The wires of `a` that are `spare` do nothing, and take whatever is left.

    The `anchors` are pairs that are measured into the same bit. Among wires that fit equally well,
    the one with the least `reluctance` is taken.
    """

    a: Interactions
    b: Interactions
    spare: range
    anchors: Matching
    reluctance: Callable[[int, int], tuple[bool, ...]]

    def matchings(self, known: Matching, most: int = 1) -> Iterator[Matching]:
        """One matching of all wires; or `most`, if the circuits differ in their meetings."""
        for rank in range(most):
            matching, doubtful = self._matching(known, rank)
            yield matching
            if not doubtful:
                return

    def agreement(self, matching: Matching) -> float:
        """The share of all meetings that both circuits have."""
        total = sum(map(len, (*self.a.meetings, *self.b.meetings)))
        return 2 * self._shared(matching, matching) / total if total else 1.0

    def is_perfect(self, matching: Matching) -> bool:
        return self._grown(matching, {}, set()).perfect

    def leaving(self, matching: Matching) -> Matching:
        """The outputs that the matched wires leave by."""
        return {self.a.moves[wire]: self.b.moves[other] for wire, other in matching.items()}

    def at_the_end(self, matching: Matching) -> Matching | None:
        """A fault can make a block look like a swap, after which two wires have changed roles.

        This is the matching with those two exchanged, if all last meetings agree only then.
        """
        doubtful = self._ending_apart(matching)
        for one, two in combinations(doubtful[:_MOST_DOUBTFUL], 2):
            exchanged = {**matching, one: matching[two], two: matching[one]}
            if not self._ending_apart(exchanged):
                return exchanged
        return None

    def _ending_apart(self, matching: Matching) -> list[int]:
        """The wires whose last partner is not the same in both circuits."""
        return [
            wire
            for wire, other in matching.items()
            if [matching[last.partner] for last in self.a.meetings[wire][-1:]]
            != [last.partner for last in self.b.meetings[other][-1:]]
        ]

    def _matching(self, known: Matching, rank: int) -> tuple[Matching, bool]:
        """At the first doubt, the growth of that `rank` is taken in place of the best."""
        a, doubtful = self.a, False
        matching = self._grown(known, {}, set()).pairs
        wires = (wire for wire in range(len(a.meetings)) if wire not in self.spare)
        turns = sorted(wires, key=lambda wire: (-len(a.meetings[wire]), a.is_idle(wire)))
        # The parts that fit come first, so that a faulty part does not take the place of one.
        for strict in (True, False):
            seen = set(matching)
            for wire in turns:
                while wire not in matching and not (strict and wire in seen):
                    checkpoint()
                    growths = list(self._growths(wire, matching))
                    seen.update(max(growths, key=lambda growth: growth.agree).pairs)
                    if perfect := [growth.pairs for growth in growths if growth.perfect]:
                        matching |= self._nearest(perfect, strict)
                    elif not strict:
                        ranked = self._ranked(growths, turns, matching)
                        matching |= ranked[0 if doubtful else min(rank, len(ranked) - 1)]
                        doubtful = True
        for wire in self.spare:
            matching |= {} if wire in matching else next(self._growths(wire, matching)).pairs
        return matching, doubtful

    def _growths(self, wire: int, matching: Matching) -> Iterator[Growth]:
        taken = set(matching.values())
        free = [other for other in range(len(self.b.meetings)) if other not in taken]
        anchor = self.anchors.get(wire)
        for other in sorted(free, key=lambda v: (v != anchor, self.reluctance(wire, v))):
            yield self._grown({wire: other}, matching, taken)

    def _grown(self, seeds: Matching, matching: Matching, taken: set[int]) -> Growth:
        """Go through the meetings of each matched wire, and match the partners on the way.

        A wire that has lost or gained a meeting is followed only until its meetings disagree.
        """
        pairs, images, waiting = dict(seeds), set(seeds.values()), list(seeds)
        agree, perfect = 0, True
        for wire in waiting:
            ours, theirs = self.a.meetings[wire], self.b.meetings[pairs[wire]]
            perfect &= (as_many := len(ours) == len(theirs))
            for one, other in zip(ours, theirs, strict=False):
                image = pairs.get(one.partner, matching.get(one.partner))
                is_new = image is None and not (other.partner in images or other.partner in taken)
                alike = one.turn == other.turn and abs(one.invariant - other.invariant) <= _ALIKE
                if not (alike and (is_new or image == other.partner)):
                    perfect = False
                    if as_many and agree:
                        continue
                    break
                agree += 1
                if is_new:
                    pairs[one.partner] = other.partner
                    images.add(other.partner)
                    waiting.append(one.partner)
        return Growth(pairs, agree, perfect)

    def _nearest(self, rivals: list[dict[int, int]], strict: bool) -> Matching:
        """Where the meetings are symmetric, the bits and then the one-qubit gates decide.

        If `strict`, the gates must cancel, or else no rival is chosen.
        """
        most = max(map(self._anchored, rivals))
        rivals = [pairs for pairs in rivals if self._anchored(pairs) == most]
        if len(rivals) == 1:
            return rivals[0]
        wires, residues = list(rivals[0]), []
        undone = inverse(self.a.word_on(wires))
        for pairs in rivals:
            word = undone + self.b.word_on(pairs[wire] for wire in wires)
            residues.append(residue(without_swaps(word, len(wires), 0.0)))
            if residues[-1] == (0, 0):
                return pairs
        return {} if strict else rivals[residues.index(min(residues))]

    def _ranked(
        self, growths: list[Growth], turns: list[int], matching: Matching
    ) -> list[Matching]:
        """These growths and those from a few other wires, with the best first."""

        def score(growth: Growth) -> int:
            shared = self._shared(growth.pairs, {**matching, **growth.pairs})
            return growth.agree + shared + self._anchored(growth.pairs)

        others = [wire for wire in turns if wire not in matching and self.a.meetings[wire]]
        for wire in others[1 :: len(others) // _SEEDS + 1]:
            growths = [*growths, *self._growths(wire, matching)]
        best_first = sorted(growths, key=score, reverse=True)
        return list({frozenset(g.pairs.items()): g.pairs for g in best_first}.values())

    def _anchored(self, pairs: Matching) -> int:
        return sum(self.anchors.get(wire) == other for wire, other in pairs.items())

    def _shared(self, wires: Iterable[int], matching: Matching) -> int:
        """How many meetings of these wires both circuits have, in whichever order."""
        return sum(
            min(count, self.b.partners[matching[wire]][matching[partner]])
            for wire in wires
            for partner, count in self.a.partners[wire].items()
            if partner in matching
        )
