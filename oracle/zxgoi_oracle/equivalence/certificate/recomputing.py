"""The two steps that the checker cannot follow. The engine computes them again, uncertified."""

from __future__ import annotations

from zxgoi.errors import LimitReached
from zxgoi.numbers.amplitude import Amplitude
from zxgoi_checks.certificates.checker import Checker
from zxgoi_checks.certificates.claims import Claim, Wrong
from zxgoi_checks.certificates.remainders import as_diagram
from zxgoi_oracle.engine.limits import Limits
from zxgoi_oracle.engine.pathsum.summation import summation_of
from zxgoi_oracle.equivalence.problem import Problem
from zxgoi_oracle.equivalence.solve import solve

_MOST_WORK = 1 << 26  # terms


def tables(checker: Checker, value: Amplitude, limits: Limits) -> None:
    found, parts = checker.remainder()
    for part in parts if found else ():
        summation = summation_of(as_diagram(part), [], limits, exact=True)
        found *= summation.deepened(_MOST_WORK).number()
    if found != value:
        raise Wrong(f"the sum is {found}, and not {value}")
    checker.assume(value)


def computed(claim: Claim, limits: Limits) -> None:
    word = "different"
    if claim.has_same_wires():
        where = {"mixed": claim.mixed, "input": claim.input, "output": claim.output}
        problem = Problem.of(claim.a, claim.b, claim.up_to, tolerance=claim.tolerance, **where)
        if not (found := solve(problem, limits)).decided:
            raise LimitReached(f"computed again, the comparison stays undecided: {found.reason}")
        word = found.word
    if word != claim.verdict:
        raise Wrong(f"the maps are {word}, but the verdict is {claim.verdict}")
