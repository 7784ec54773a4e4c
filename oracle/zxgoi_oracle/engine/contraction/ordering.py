"""Choosing an order for generators whose bits are forms, so that few free bits are in use."""

from __future__ import annotations

import math
import random
from collections import defaultdict
from itertools import accumulate, pairwise

from zxgoi_oracle.engine.gf2 import Basis, Echelon, ones

_HOPELESS = 48  # bits in use; no memory holds such a table


class Orderer:
    """Each generator is the list of the forms on its legs. The `kept` forms are needed to the end.

    The bits in use are those opened less those closed. A leg opens one if its form is independent
    of the fired legs'. It closes one if the same is true of its *relations*: the linear
    dependencies among all the forms in which it takes part.
    """

    def __init__(self, generators: list[list[int]], kept: list[int]) -> None:
        self._forms = [form for generator in generators for form in generator]
        bounds = accumulate(map(len, generators), initial=0)
        self._legs = [range(*pair) for pair in pairwise(bounds)]
        self._relations = _relations(self._forms + kept)[: len(self._forms)]
        self._last_width = len(Echelon(kept))

    def order(self, source: random.Random) -> tuple[float, list[int]]:
        """A greedy order, with ties broken at random, and how many terms it would handle."""
        forms, relations, legs = self._forms, self._relations, self._legs
        waiting, order, width, cost = list(range(len(legs))), [], 0, 0
        while waiting:
            if max(width, self._last_width) > _HOPELESS:
                return math.inf, []
            # By form, the generators that could fire if that form alone were opened.
            enabled: dict[int, list[int]] = defaultdict(list)
            for number in waiting:
                lacking = {forms[leg] for leg in legs[number]} - {0}
                if len(lacking) <= 1:
                    enabled[sum(lacking)].append(number)
            if 0 in enabled:
                form = 0
            elif enabled:
                form = max(
                    enabled,
                    key=lambda f: self._gain(enabled[f], relations) + source.random(),
                )
            else:
                form = max(forms[leg] for leg in legs[source.choice(waiting)])
            if form:
                forms = _modulo(forms, form)
                width += 1
                cost += 1 << width
            for number in enabled[form]:
                for leg in legs[number]:
                    if relations[leg]:
                        relations = _modulo(relations, relations[leg])
                    else:
                        width -= 1
            order += enabled[form]
            fired = set(enabled[form])
            waiting = [number for number in waiting if number not in fired]
        return cost + (2 << self._last_width), order

    def _gain(self, numbers: list[int], relations: list[int]) -> float:
        vectors = [relations[leg] for number in numbers for leg in self._legs[number]]
        return 4 * (len(vectors) - _rank(vectors)) + len(numbers)


def _modulo(vectors: list[int], vector: int) -> list[int]:
    pivot = vector & -vector
    return [v ^ vector if v & pivot else v for v in vectors]


def _rank(vectors: list[int]) -> int:
    basis: list[int] = []
    for vector in vectors:
        for member in basis:
            vector = min(vector, vector ^ member)
        if vector:
            basis.append(vector)
    return len(basis)


def _relations(forms: list[int]) -> list[int]:
    """For each form, the mask of the dependencies, out of a basis of them, that it is part of."""
    relations, place_of, relation = [0] * len(forms), dict[int, int](), 1
    for place, expression in enumerate(Basis(forms, len(forms)).expressions):
        if expression == 2 << len(place_of):
            place_of[expression] = place
            continue
        for part in (place, *map(place_of.__getitem__, ones(expression))):
            relations[part] |= relation
        relation <<= 1
    return relations
