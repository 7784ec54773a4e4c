"""From bounds on the distance to a verdict. This is the one place where a tolerance decides."""

from __future__ import annotations

from dataclasses import replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Context

from zxgoi.numbers.amplitude import ONE
from zxgoi_checks.compare import TOLERANCE
from zxgoi_oracle.equivalence.bounds.rounding import rounding_of
from zxgoi_oracle.equivalence.problem import Problem
from zxgoi_oracle.equivalence.verdict import Distance, Factor, Verdict, Witness

LEAST = TOLERANCE  # the default tolerance is never below this
MOST = 1e-3  # by default, maps that are further apart are never EQUAL
# Without local evidence, the distance may be so many times the rounding of the coarsest angle.
ONE_PLACE = 32


def judged(problem: Problem, found: Verdict) -> Verdict:
    """Give the word for the bounds that a method found. An exact verdict has its word already."""
    if not problem.rounded:
        return found
    found = replace(found, distance=found.distance & _for_circuits(problem))
    distance, explained = found.distance, rounded_up(max(found.explained, LEAST))
    equal_within = problem.tolerance or min(explained, MOST)
    different_over = problem.tolerance or explained
    if distance.at_least > different_over:
        witness = found.witness or Witness("distance")
        return replace(found, word="different", witness=witness, tolerance=different_over)
    found = replace(found, word="undecided", witness=None, tolerance=equal_within)
    reason: str | None
    if distance.at_most <= equal_within:
        if problem.tolerance or found.local or distance.at_most <= _one_place(problem, found):
            factor = Factor(ONE) if problem.up_to == "exact" else found.factor
            return replace(found, word="equal", factor=factor)
        reason = "the maps are close, but one place may be out by more than its own rounding"
    elif distance.at_most >= 1:
        reason = found.reason
    elif not problem.tolerance and distance.at_least > MOST:
        reason = "the files are so coarsely rounded that their rounding could explain the distance"
    else:
        reason = "the bounds on the distance lie on both sides of the tolerance"
    return replace(found, reason=reason, factor=None)


def _one_place(problem: Problem, found: Verdict) -> float:
    """The distance that the rounding of a few angles could explain."""
    if found.distance.at_most <= LEAST:
        return LEAST
    a, b = rounding_of(problem)
    if not (total := a.total + b.total):
        return LEAST
    return max(LEAST, found.explained * ONE_PLACE * max(a.coarsest, b.coarsest) / total)


def _for_circuits(problem: Problem) -> Distance:
    """Maps of norm 1 are at most 2 apart, and at most 1 if λ may be small."""
    if problem.post_selected or any(side.known != "isometry" for side in problem.sides):
        return Distance()
    return Distance(0.0, 1.0 if problem.up_to == "scalar" else 2.0)


def rounded_up(bound: float) -> float:
    """An upper bound with two digits."""
    return _with_two_digits(bound, ROUND_CEILING)


def rounded_down(bound: float) -> float:
    """A lower bound with two digits."""
    return _with_two_digits(bound, ROUND_FLOOR)


def _with_two_digits(number: float, rounding: str) -> float:
    return float(Context(prec=2, rounding=rounding).create_decimal(repr(float(number))))
