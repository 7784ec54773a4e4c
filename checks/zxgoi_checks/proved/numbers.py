"""Hints for the proved checker's arithmetic: a common turn, its primes, and inverses."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress

from zxgoi.numbers.amplitude import ONE, Amplitude
from zxgoi_checks.certificates.checker import Claim, Step
from zxgoi_checks.proved.errors import OutOfReach
from zxgoi_checks.proved.question import as_cyclotomic

_LARGEST_TRIAL = 1 << 20
_NO_INVERSE = "a number that is not 0, but whose exact inverse is too long"


def common_eighth(claim: Claim, steps: Sequence[Step]) -> int:
    """The parts in an eighth of a turn, such that each angle is a multiple of 8 parts."""
    generators = claim.a.generators + claim.b.generators
    values = [claim.a.scalar, claim.b.scalar]
    values += (value for g in generators if g.tensor for value in g.tensor.values)
    values += (x for step in steps for x in step.members.values() if isinstance(x, Amplitude))
    orders = {as_cyclotomic(value).order for value in values}
    return math.lcm(*orders, *{2 * g.phase.constant.denominator for g in generators})


def odd_primes(number: int) -> Iterator[int]:
    """The odd prime factors. A factor that is too hard to split is taken for a prime."""
    number //= number & -number
    for trial in range(3, _LARGEST_TRIAL, 2):
        if trial * trial > number:
            break
        if not number % trial:
            yield trial
        while not number % trial:
            number //= trial
    if number > 1:
        yield number


def inverses_of_all(values: Sequence[Amplitude]) -> list[Amplitude]:
    """The checker takes an inverse as the proof that a number is not 0."""
    try:
        return [ONE / value for value in values if value]
    except ArithmeticError:
        raise OutOfReach(_NO_INVERSE) from None


def inverse_of_one(values: Sequence[Amplitude]) -> list[Amplitude]:
    """The inverse of the first value that has one, or nothing if they are all 0."""
    for value in values:
        with suppress(ArithmeticError):
            return [ONE / value]
    if any(values):
        raise OutOfReach(_NO_INVERSE)
    return []
