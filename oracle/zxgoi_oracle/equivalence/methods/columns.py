"""Comparing the images of a few basis states."""

from __future__ import annotations

import random
from dataclasses import replace

from zxgoi_oracle.engine.limits import Limits, OutOfMemory, OutOfWork
from zxgoi_oracle.equivalence.bisection import with_entry
from zxgoi_oracle.equivalence.findings import no_findings
from zxgoi_oracle.equivalence.path_sums import PathSums
from zxgoi_oracle.equivalence.problem import MoreWork, Outcome, Problem

_ONES = (0, 1, *[0.5] * 4, 0.9, 0.1, *[0.5] * 4)  # the share of 1s in each input that is tried
_FIRST_COLUMNS, _FIRST_BUDGET = 3, 1 << 16  # so few, until the other methods have had a turn
_MOST_LISTED = 1 << 30  # terms of work


def columns(problem: Problem, limits: Limits) -> Outcome:
    """List some columns, or take their inner products. Suits maps that differ on most inputs.

    Sound for DIFFERENT, as ‖A − λ·B‖ is at least its norm on any column. Never gives EQUAL.
    """
    if problem.variables:
        return None
    findings = no_findings(problem, limits)
    # Path sums list a sparse column of exact maps sooner than a new contraction does.
    by_sums = problem.uses_path_sums and not problem.rounded
    unlisted: list[PathSums] = []
    for count, bits in enumerate(_inputs(problem)):
        if count == _FIRST_COLUMNS and limits.work <= _FIRST_BUDGET:
            return MoreWork.NEEDED
        ends = [bits.get(end, bit) for end, bit in enumerate(problem.ends)]
        sums = findings.path_sums(limits).fixing(bits, limits) if by_sums else None
        try:
            findings.add_entries(ends, replace(limits, work=min(limits.work, _MOST_LISTED)), sums)
        except (OutOfWork, OutOfMemory):
            if not problem.uses_path_sums:
                raise
            sums = sums or findings.path_sums(limits).fixing(bits, limits)
            findings.add_inner_products(sums, limits)
            unlisted.append(sums)
        if findings.verdict().decided:
            return with_entry(findings, unlisted, limits)
    return findings.verdict()


def _inputs(problem: Problem) -> list[dict[int, int]]:
    """Bits for the open inputs. For a mixed map, every second input has its bra as its ket."""
    source, half = random.Random(0), problem.inputs // 2
    drawn = []
    for count, share in enumerate(_ONES):
        bits = [int(source.random() < share) for _ in range(problem.inputs)]
        if problem.mixed and count % 2 == 0:
            bits[half:] = bits[:half]
        drawn.append(tuple(pair for pair in enumerate(bits) if problem.ends[pair[0]] is None))
    return [dict(bits) for bits in dict.fromkeys(drawn)]
