"""Methods for variables: trying some values, and taking each formula as a variable of its own."""

from __future__ import annotations

import random
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial

from zxgoi.errors import InvalidInput
from zxgoi.numbers.phase import Phase
from zxgoi_oracle.engine.limits import Limits
from zxgoi_oracle.equivalence.problem import Outcome, Problem, Reduction
from zxgoi_oracle.equivalence.tolerance import judged
from zxgoi_oracle.equivalence.verdict import Distance, Verdict, Witness
from zxgoi_oracle.formats.circuits.formulas import formula, parameters_of, with_formulas

_DYADIC = (2, 4, 8)  # denominators with which exact numbers stay short
_PRIMES = (7, 11, 13, 29, 31, 37)  # for values that are rounded anyway

_FORMULAS = (
    "the maps agree at the values that were tried, but not if each angle that is not linear "
    "is a variable of its own"
)


def sampling(problem: Problem, limits: Limits) -> Outcome:
    """Compare the maps at some values of the variables.

    Sound for DIFFERENT, as equal maps are equal at all values. Never gives EQUAL.
    """
    if not problem.variables:
        return None
    return [
        Reduction(at, partial(_at_values, problem, at, values)) for values, at in samples(problem)
    ]


def _at_values(problem: Problem, at: Problem, values: dict[str, Phase], found: Verdict) -> Verdict:
    if at.rounded and not problem.rounded:  # the value of a formula was rounded
        found = judged(at, found)
    witness = replace(found.witness or Witness("distance"), values=values)
    if problem.rounded:
        distance = Distance(found.distance.at_least)
        return Verdict(witness=witness, distance=distance, explained=found.explained)
    return Verdict("different", witness=witness) if found.word == "different" else Verdict()


def samples(problem: Problem) -> Iterator[tuple[dict[str, Phase], Problem]]:
    """Random values between 0 and 2π for the parameters, each time with the problem there."""
    names, source = [variable.name for variable in problem.variables], random.Random(0)
    formulas = has_formulas(problem)

    def drawn(name: str, denominator: int) -> Phase:
        if name in problem.booleans:
            return Phase.of(source.getrandbits(1))
        # A formula such as asin(x) has values only near 0.
        below = denominator // 3 if formulas and denominator > _PRIMES[2] else 2 * denominator
        return Phase.of(Fraction(source.randrange(1, below), denominator))

    for denominator in _PRIMES if formulas or problem.rounded else _DYADIC:
        values = {name: drawn(name, denominator) for name in sorted(parameters_of(names))}
        with suppress(InvalidInput):
            yield values, at_values(problem, values)


def at_values(problem: Problem, values: dict[str, Phase]) -> Problem:
    """The problem with values for its parameters, and so for its formulas."""
    return problem.at(with_formulas((variable.name for variable in problem.variables), values))


def has_formulas(problem: Problem) -> bool:
    """Whether some angle is not linear in its parameters."""
    return any(formula(variable.name) for variable in problem.variables)


def free_formulas(problem: Problem, limits: Limits) -> Outcome:
    """Take each angle that is not linear as a variable of its own.

    Sound for EQUAL, since what holds for all values holds for those that the formulas take.
    Never gives DIFFERENT, because the formulas may depend on each other.
    """

    def lift(verdict: Verdict) -> Verdict:
        if verdict.word == "different":
            return Verdict(reason=_FORMULAS)
        return replace(verdict, distance=Distance(0.0, verdict.distance.at_most))

    return Reduction(replace(problem), lift)
