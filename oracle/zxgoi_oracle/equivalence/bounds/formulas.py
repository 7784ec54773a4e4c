"""An upper bound on the distance between listed maps with variables, for all their values."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from zxgoi.numbers.amplitude import ONE, ZERO, Amplitude
from zxgoi_checks.compare import log2_size
from zxgoi_oracle.engine.limits import Limits
from zxgoi_oracle.equivalence.bounds.flow import log2_bound
from zxgoi_oracle.equivalence.bounds.listed import indices_of, norm_for
from zxgoi_oracle.equivalence.bounds.probes import SLACK
from zxgoi_oracle.equivalence.bounds.scale import scales
from zxgoi_oracle.equivalence.entries import entries_of
from zxgoi_oracle.equivalence.problem import Problem
from zxgoi_oracle.equivalence.verdict import Distance, Factor, UpTo, Verdict

_MOST_GUESSES = 64


def upper_bound(problem: Problem, limits: Limits) -> Verdict | None:
    """Bound each entry of A − λ·B by the sum of the moduli of its terms.

    A must be a multiple of an isometry, since otherwise its norm depends on the variables.
    """
    a, b = both = scales(problem, limits)
    if not (a.isometry and a.ceiling and math.isfinite(b.ceiling)):
        return None
    left, right = (
        dict(entries_of(problem, side, problem.ends, limits, scale.exponent).items())
        for side, scale in enumerate(both)
    )
    keys = sorted(left.keys() | right.keys())
    if not right:
        return None
    pivot = max(right, key=lambda key: log2_size([right[key]]))
    top, bottom = left.get(pivot, ZERO), right[pivot]
    guesses = _guesses(top, bottom, problem.up_to)
    factor = min(guesses, key=lambda guess: log2_bound(top - guess * bottom), default=ONE)
    gaps = (left.get(key, ZERO) - factor * right.get(key, ZERO) for key in keys)
    moduli = np.array([2 ** log2_bound(gap) for gap in gaps])
    gap = norm_for(problem, indices_of(keys, len(problem.ends)), 0).upper_by_moduli(moduli)
    size = 2 ** log2_size([factor])
    at_most = (gap + a.noise + size * b.noise) / a.ceiling * SLACK
    return Verdict(
        factor=Factor(factor * a.unit / b.unit),
        distance=Distance(0.0, at_most),
        explained=(a.moved(a.ceiling) + size * b.moved(b.ceiling)) / a.ceiling,
    )


def _guesses(top: Amplitude, bottom: Amplitude, up_to: UpTo) -> Iterator[Amplitude]:
    """The allowed λ with one term that take the largest term of `bottom` to a term of `top`."""
    if up_to == "exact":
        return
    largest = _terms(bottom)[0]
    for term in _terms(top)[:_MOST_GUESSES]:
        with suppress(ArithmeticError):
            guess = term / largest
            if not any(monomial for monomial, _ in guess.terms):  # else it may be 0
                modulus = Amplitude.of(2 ** log2_size([guess]))
                yield guess / modulus if up_to == "phase" else guess


def _terms(value: Amplitude) -> list[Amplitude]:
    """The largest first."""
    terms = (Amplitude([term]) for term in value.terms.items())
    return sorted(terms, key=lambda term: -log2_size([term]))
