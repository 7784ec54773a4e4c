"""All that a rule may do with bits and coefficients.

The rules use nothing else, so the same functions run on numbers here and on z3 terms in
`zxgoi_checks`. Coefficients also have `*` and `.conjugate()`.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any, Protocol

from zxgoi.numbers.amplitude import ONE, ZERO, Amplitude
from zxgoi.numbers.phase import Phase
from zxgoi.tensor import Tensor
from zxgoi.tokens import Bit

Coefficient = Any  # an Amplitude in a run; a solver's term in a proof


class Algebra(Protocol):
    """The integers 0 and 1 are bits in every algebra."""

    one: Coefficient
    inverse_sqrt2: Coefficient

    def negate(self, x: Bit) -> Bit:
        """¬x"""

    def sign(self, x: Bit, y: Bit = 1) -> Coefficient:
        """(-1)^(xy)"""

    def phase(self, alpha: Phase, x: Bit) -> Coefficient:
        """e^(iαx)"""

    def delta(self, x: Bit, y: Bit) -> Coefficient:
        """1 if x = y, else 0"""

    def entries(
        self, tensor: Tensor, known: Mapping[int, Bit]
    ) -> Iterator[tuple[Coefficient, tuple[Bit, ...]]]:
        """The values of a tensor, each with its index, where some legs have `known` bits."""


class Numbers:
    """Bits are 0 and 1, and coefficients are amplitudes: exact ones, or floating point."""

    def __init__(self, *, exact: bool) -> None:
        self.exact = exact
        self.one = ONE
        self.inverse_sqrt2 = Amplitude.sqrt2(-1) if exact else Amplitude.of(math.sqrt(0.5))
        self._minus_one = self.number(-ONE)

    def number(self, value: Amplitude) -> Amplitude:
        return value if self.exact else value.rounded()

    def negate(self, x: int) -> int:
        return 1 - x

    def sign(self, x: int, y: int = 1) -> Amplitude:
        return self._minus_one if x and y else ONE

    def phase(self, alpha: Phase, x: int) -> Amplitude:
        return _exp_i_pi(alpha, self.exact) if x and alpha else ONE

    def delta(self, x: int, y: int) -> Amplitude:
        return ONE if x == y else ZERO

    def entries(
        self, tensor: Tensor, known: Mapping[int, int]
    ) -> Iterator[tuple[Amplitude, tuple[int, ...]]]:
        return ((self.number(tensor[index]), index) for index in tensor.support(known))


@lru_cache(maxsize=1 << 12)
def _exp_i_pi(alpha: Phase, exact: bool) -> Amplitude:
    return Amplitude.exp_i_pi(Phase(alpha.terms, alpha.exact and exact))


EXACT = Numbers(exact=True)
FLOATING = Numbers(exact=False)
