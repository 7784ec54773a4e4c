"""Deciding a rounded problem by exact diagrams that lie close to the given ones."""

from __future__ import annotations

import math
from functools import partial

from zxgoi.numbers.amplitude import ONE, Amplitude
from zxgoi.numbers.rounded import Rounded
from zxgoi_checks.compare import log2_size
from zxgoi_oracle.engine.limits import Limits
from zxgoi_oracle.equivalence.bounds.floor import floor_of_norm
from zxgoi_oracle.equivalence.bounds.probes import SLACK
from zxgoi_oracle.equivalence.bounds.rounding import PER_DOUBLE, rounding_of
from zxgoi_oracle.equivalence.bounds.scale import scales
from zxgoi_oracle.equivalence.methods.inner_products import inner_products
from zxgoi_oracle.equivalence.methods.listing import listing, same_diagram
from zxgoi_oracle.equivalence.problem import Outcome, Problem, Reduction
from zxgoi_oracle.equivalence.snapped import PARAMETER_RANGE, snapped
from zxgoi_oracle.equivalence.verdict import Distance, Factor, Verdict, quotient

_MOST_WORK = 1 << 28  # terms; by then the problem's own doubles are the better bet
_CLOSE = 1e-6  # a distance too small for the inner products of doubles to show
_HUGE = 400  # log₂ of a λ so large or small that doubles need not tell it from a larger one


def snapping(problem: Problem, limits: Limits) -> Outcome:
    """Move the rounded angles a little, so that the maps become exactly proportional.

    Sound if the moves are weighed against the norms: δ radians move a map by at most δ·N, where N
    bounds its norm for all angles. That is δ times the norm only for an isometry, and so a map
    that post-selection leaves near 0 gets no bound. Also counts how far λ is from an allowed λ.
    """
    if not problem.rounded:
        return None
    weights = [_weight(problem, side, limits) for side in (0, 1)]
    if math.inf in weights:
        return None
    diagrams, moved, ranged, local = snapped(problem, limits)
    errors = [radians * weight for radians, weight in zip(moved, weights, strict=True)]
    if max(errors) >= 0.5:
        return None
    rounding = zip(rounding_of(problem), weights, strict=True)
    explained = sum(own.total * max(weight, 1 + problem.mixed) for own, weight in rounding)
    known = Verdict(explained=explained, local=local, ranged=ranged)
    exact = Problem.of(
        *diagrams, "scalar", mixed=problem.mixed, input=problem.input, output=problem.output
    )
    methods = [same_diagram, inner_products, listing]
    return Reduction(exact, partial(_lift, problem, errors, known), methods, _MOST_WORK)


def _weight(problem: Problem, side: int, limits: Limits) -> float:
    """The share of its norm by which one radian can move a map."""
    if problem.sides[side].exact or not (ceiling := scales(problem, limits)[side].ceiling):
        return 0.0
    floor = floor_of_norm(problem, side, limits)
    return ceiling / floor * (1 + problem.mixed) if floor else math.inf


def _lift(problem: Problem, errors: list[float], known: Verdict, exact: Verdict) -> Verdict:
    """From A′ = λ′·B′ to bounds on ‖A − λ·B‖, by the triangle inequality."""
    if exact.word != "equal" or not exact.factor:
        return Verdict()
    found = quotient(exact.factor.numerator.rounded(), exact.factor.denominator.rounded())
    if not (nearest := _nearest_allowed(problem, found)):
        return Verdict()
    factor, off, size, ranged = nearest
    # The errors are shares of ‖A‖ and ‖B‖, and are needed as shares of ‖A′‖ and ‖B′‖.
    a, b = (error / (1 - error) for error in errors)
    noise = PER_DOUBLE * (problem.up_to != "scalar") * (exact.factor != Factor(ONE))
    margin = a + size * b + noise * (1 + size)
    at_most = (off + margin) * (1 + errors[0]) * SLACK if size < 2**_HUGE else math.inf
    # A difference in a problem with variables comes with their values, which sampling finds.
    at_least = 0.0 if problem.variables else max(off - margin, 0.0) * (1 - errors[0]) / SLACK
    return Verdict(
        factor=found if at_least > at_most / 2 else factor,
        distance=Distance(at_least, at_most),
        explained=known.explained * max(size, 1.0),
        local=known.local and off <= known.explained + margin,
        complete=at_most < max(_CLOSE, 2 * known.explained),
        ranged=known.ranged | ranged,
    )


def _nearest_allowed(
    problem: Problem, found: Factor
) -> tuple[Factor, float, float, frozenset[str]] | None:
    """The allowed λ nearest to λ′, bounds on |λ′ − λ| ÷ |λ′| and on |λ| ÷ |λ′|, and the variables
    that must be within ±2π for them. None if λ′ depends on variables in another way than e^(ikθ).
    """
    if problem.up_to == "scalar":
        return found, 0.0, 1.0, frozenset()
    square = found.numerator * found.numerator.conjugate()
    if found.denominator != 1 or square.variables:
        return None
    modulus = 2 ** max(-_HUGE, min(log2_size([square]) / 2, _HUGE))
    if problem.up_to == "phase":
        phase = Factor(found.numerator / Amplitude.of(modulus))
        return phase, abs(1 - 1 / modulus), 1 / modulus, frozenset()
    ((monomial, exponent), number), *more = found.numerator.terms.items()
    if monomial or more:
        return None
    turning = sum(
        math.pi * abs(slope) * PARAMETER_RANGE ** sum(power for _, power in variables)
        for variables, slope in exponent
    )
    direction = Rounded.of(number).mantissa
    off = abs(direction / abs(direction) - 1 / modulus) + turning / modulus
    return Factor(ONE), off, 1 / modulus, frozenset(v.name for v in found.numerator.variables)
