"""Where an amplitude with variables vanishes. These tests are sound, and not complete."""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

from zxgoi.numbers.amplitude import ZERO, Amplitude
from zxgoi.numbers.cyclotomic import Cyclotomic
from zxgoi.numbers.phase import Phase
from zxgoi.numbers.polynomial import Variable
from zxgoi_checks.compare import log2_size

_USUAL = [Fraction(k, 12) for k in (0, 12, 6, 18, 3, 9, 15, 21, 4, 8, 16, 20, 2, 10, 14, 22)]
_RANDOM_TRIALS = 100
_MARGIN = 1 - 1e-9  # the sizes are rounded, so a summand must outweigh the rest by more than this


def summands(value: Amplitude) -> list[Amplitude]:
    """Each is a rational times a root of unity, or a rounded number, times a symbol."""
    parts: list[Amplitude] = []
    for symbol, number in value.terms.items():
        if isinstance(number, Cyclotomic):
            roots = (
                Cyclotomic(number.order, [t], number.denominator) for t in number.terms.items()
            )
            parts += (Amplitude([(symbol, root)]) for root in roots)
        else:
            parts.append(Amplitude([(symbol, number)]))
    return parts


def never_zero(value: Amplitude) -> bool:
    """True if its modulus is constant, or if one summand always outweighs all the others."""
    if not value or not value.variables:
        return bool(value)
    square = value * value.conjugate()
    if not square.variables:
        return True
    if any(monomial for monomial, _ in value.terms):
        return False
    *others, largest = sorted(log2_size([Amplitude([term])]) for term in value.terms.items())
    return sum(2 ** (size - largest) for size in others) < _MARGIN


def same_zeros(
    pairs: Sequence[tuple[Amplitude, Amplitude]], top: Amplitude, bottom: Amplitude
) -> bool:
    """True if two maps with A·bottom = B·top are sure to be 0 at the same values.

    That is so if neither ever is, or if the modulus of top/bottom is constant.
    """

    def never_all_zero(values: Sequence[Amplitude]) -> bool:
        norm = sum((value * value.conjugate() for value in values), ZERO)
        return any(map(never_zero, values)) or never_zero(norm)

    above, below = (value * value.conjugate() for value in (top, bottom))
    symbol, number = next(iter(above.terms.items()))
    if symbol in below.terms and above * Amplitude.of(below.terms[symbol]) == below * Amplitude.of(
        number
    ):
        return True
    return all(never_all_zero(side) for side in zip(*pairs, strict=True))


def trial_values(
    variables: Sequence[Variable], angles: Iterable[Phase]
) -> Iterator[dict[str, Phase]]:
    """Values at which to look for a difference: simple ones, those that make a phase simple,
    and then some at random.
    """
    zeros = {v.name: Phase() for v in variables}
    yield zeros
    special = {v: [Fraction(1)] if v.boolean else list(_USUAL[1:]) for v in variables}
    for angle in dict.fromkeys(angles):
        for ((v, power), *more), slope in (term for term in angle.terms if term[0]):
            if v in special and not (v.boolean or more or power > 1):
                special[v] += [(target - angle.constant) / slope for target in _USUAL[:4]]
    for v, values in special.items():
        yield from (zeros | {v.name: Phase.of(value)} for value in dict.fromkeys(values))
    choices = random.Random(0)
    for trial in range(_RANDOM_TRIALS):
        extra = [Fraction(0), Fraction(trial + 1, 17)]
        yield {
            v.name: Phase.of(choices.choice(special[v] + extra[: 1 if v.boolean else 2]))
            for v in variables
        }


def generic_values(variables: Sequence[Variable]) -> Iterator[dict[str, Phase]]:
    """Two points at which formulas that differ are likely to, while the numbers stay short."""
    choices = random.Random(0)
    for _ in range(2):
        yield {
            v.name: Phase.of(
                choices.getrandbits(1) if v.boolean else Fraction(choices.randrange(1, 16, 2), 8)
            )
            for v in variables
        }
