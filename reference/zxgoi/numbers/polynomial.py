"""Rational polynomials in real and Boolean variables."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple


class Variable(NamedTuple):
    """A real parameter, or a Boolean one, which is 0 or 1."""

    name: str
    boolean: bool = False


Monomial = tuple[tuple[Variable, int], ...]
Polynomial = tuple[tuple[Monomial, Fraction], ...]


# m·e^(iπp), with p free of constants and of Boolean variables. Distinct ones are linearly
# independent functions of the variables, which is what makes the zero test exact.
Symbol = tuple[Monomial, Polynomial]


def multiply(left: Monomial, right: Monomial) -> Monomial:
    powers = Counter(dict(left)) + Counter(dict(right))
    return tuple(sorted((v, 1 if v.boolean else power) for v, power in powers.items()))


def collect(terms: Iterable[tuple[Monomial, Fraction]]) -> Polynomial:
    total: dict[Monomial, Fraction] = defaultdict(Fraction)
    for monomial, coefficient in terms:
        total[monomial] += coefficient
    return tuple(sorted(term for term in total.items() if term[1]))
