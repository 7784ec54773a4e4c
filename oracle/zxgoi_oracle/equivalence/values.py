"""Values for the variables, at which to look for a difference."""

from __future__ import annotations

import random
from collections.abc import Iterator, Mapping
from contextlib import suppress
from fractions import Fraction

from zxgoi.errors import InvalidInput
from zxgoi.numbers.phase import Phase
from zxgoi_oracle.equivalence.question import Question
from zxgoi_oracle.formats.circuits.formulas import formula, parameters_of, with_formulas

_DENOMINATORS = (2, 4, 8)  # with these the numbers stay short
_FOR_FORMULAS = (7, 11, 13, 29, 31, 37)  # which are rounded anyway, and may lack a value


def has_formulas(q: Question) -> bool:
    return any(formula(v.name) for v in q.variables)


def samples(q: Question, first: Mapping[str, Phase]) -> Iterator[tuple[dict[str, Phase], Question]]:
    """The question at the `first` values, if there are any, and then at some random ones."""
    names, source = [v.name for v in q.variables], random.Random(0)

    def drawn(name: str, denominator: int) -> Phase:
        if name in q.booleans:
            return Phase.of(source.getrandbits(1))
        below = denominator // 3 if denominator > _FOR_FORMULAS[2] else 2 * denominator
        return Phase.of(Fraction(source.randrange(1, below), denominator))

    points = [
        {name: drawn(name, denominator) for name in sorted(parameters_of(names))}
        for denominator in (_FOR_FORMULAS if has_formulas(q) else _DENOMINATORS)
    ]
    for values in filter(None, [dict(first), *points]):
        with suppress(InvalidInput):
            yield values, q.at(with_formulas(names, values))
