"""The turn of which all the angles of a certificate are whole parts, and its prime factors."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from zxgoi.numbers.amplitude import Amplitude
from zxgoi_checks.certificates.claims import Claim, Step
from zxgoi_checks.proved.errors import OutOfReach
from zxgoi_checks.proved.question import as_cyclotomic

_LARGEST_TRIAL = 1 << 20


def common_eighth(claim: Claim, steps: Sequence[Step]) -> int:
    """The parts in an eighth of a turn, such that each angle is a multiple of 8 parts."""
    generators = claim.a.generators + claim.b.generators
    values = [claim.a.scalar, claim.b.scalar]
    values += (value for g in generators if g.tensor for value in g.tensor.values)
    values += (x for step in steps for x in step.members.values() if isinstance(x, Amplitude))
    orders = {as_cyclotomic(value).order for value in values}
    return math.lcm(*orders, *{2 * g.phase.constant.denominator for g in generators})


def prime_factors(number: int) -> Iterator[int]:
    """Each as often as it divides the number. The checker tests them by trial division too."""
    trial = 2
    while trial * trial <= number:
        if trial > _LARGEST_TRIAL:
            raise OutOfReach("angles whose denominators have very large prime factors")
        if number % trial:
            trial += 1
        else:
            yield trial
            number //= trial
    if number > 1:
        yield number
