"""The log of the rules that were applied to a path sum, from which a certificate is written."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from typing import NamedTuple

from zxgoi_oracle.engine.gf2 import members
from zxgoi_oracle.engine.pathsum.sets import Form

SAME_NUMBERS = range(sys.maxsize)


class Step(NamedTuple):
    """One application of a rule of `spec/certificate.md`.

    The fields hold what the engine had at hand, as most logs are never read. The properties give
    the same in the certificate's terms, where variable v has the number `numbers[v]`.
    """

    rule: str
    numbers: Sequence[int]
    variable: int
    form: Form = 0  # the affine part of Q
    solved_for: int = 0
    products: Sequence[int] = ()  # the other monomials of Q, as masks

    @property
    def bit(self) -> int:
        """The path variable that the rule sums out or changes."""
        return self.numbers[self.variable]

    @property
    def replaced(self) -> int:
        """The variable that the equation Q = 0 is solved for, or 0."""
        return self.numbers[self.solved_for]

    @property
    def q(self) -> list[frozenset[int]]:
        """The monomials of Q, each as its variables. The empty monomial is the constant 1."""
        linear = [frozenset([v] if v else []) for v in self._numbered(self.form)]
        return linear + [frozenset(self._numbered(product)) for product in self.products]

    @property
    def frozen(self) -> frozenset[int]:
        """For `sum-parity`, the variables of the phase gadgets that are not expanded."""
        return frozenset(self._numbered(self.form)) - {0}

    def _numbered(self, form: Form) -> list[int]:
        return sorted(self.numbers[v] for v in (members(form) if isinstance(form, int) else form))
