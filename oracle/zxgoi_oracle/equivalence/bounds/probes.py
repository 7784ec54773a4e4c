"""A lower bound on the distance, from probes.

A *probe* is a linear function f with |f(M)| ≤ ‖M‖ for all maps M: an entry, or ⟨u|M|v⟩ for unit
vectors, or a scaled inner product. So |f(A) − λ·f(B)| ≤ ‖A − λ·B‖. One probe bounds the distance
if λ is 1. If λ is free, it takes two probes that no one λ fits.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from zxgoi_oracle.equivalence.bounds.scale import Scale
from zxgoi_oracle.equivalence.verdict import Distance, UpTo, Verdict

SLACK = 1 + 1e-9  # for the arithmetic on the bounds themselves
_PHASES = 512  # that are tried for λ; between two of them a probe changes little


class Probe(NamedTuple):
    """f(A) and f(B) in the units of their scales, and bounds on the errors of both."""

    a: complex
    b: complex
    error_a: float
    error_b: float


def lower_bound(
    probes: Sequence[Probe],
    up_to: UpTo,
    scales: tuple[Scale, Scale],
    norms: tuple[float, float] = (math.inf, math.inf),
) -> Verdict:
    """The bounds on the distance that the probes give. `norms` may improve on the ceilings."""
    a, b = scales
    norm_a, norm_b = min(norms[0], a.ceiling), min(norms[1], b.ceiling)
    floor_a, floor_b = floors(probes, scales)
    if not norm_a:  # A is 0, and no λ makes a B other than 0 into that
        explained = 0.0 if floor_b > b.moved(norm_b) else math.inf
        return Verdict(distance=Distance(math.inf if floor_b else 0.0), explained=explained)
    at_least = least_gap(probes, up_to) / norm_a / SLACK
    if up_to != "scalar":
        at_most = 1 + norm_b / floor_a * SLACK if floor_a else math.inf
        moved_b = b.moved(norm_b)
    else:
        at_most = 1.0 if floor_a else math.inf
        # If rounding made the maps proportional, then |λ| would be at most this.
        least_b = floor_b - b.moved(norm_b)
        largest = (norm_a + a.moved(norm_a)) / least_b if least_b > 0 else math.inf
        moved_b = b.moved(norm_b) and largest * b.moved(norm_b)
    explained = (a.moved(norm_a) + moved_b) / norm_a
    return Verdict(distance=Distance(at_least, at_most), explained=explained)


def floors(probes: Sequence[Probe], scales: tuple[Scale, Scale]) -> tuple[float, float]:
    """Lower bounds on ‖A‖ and on ‖B‖."""
    seen = (
        max((abs(probe.a) - probe.error_a for probe in probes), default=0.0),
        max((abs(probe.b) - probe.error_b for probe in probes), default=0.0),
    )
    a, b = (
        max(floor, scale.ceiling * scale.isometry) / SLACK
        for floor, scale in zip(seen, scales, strict=True)
    )
    return a, b


def least_gap(probes: Sequence[Probe], up_to: UpTo) -> float:
    """A lower bound on ‖A − λ·B‖ for all λ that are allowed."""
    if up_to == "exact":
        return _gap_at(probes, 1)
    gaps = [0.0, *(_gap_of_pair(*pair) for pair in combinations(probes, 2))]
    gaps += (abs(p.a) - p.error_a for p in probes if not (p.b or p.error_b))
    if up_to == "phase" and probes:
        gaps += (abs(abs(p.a) - abs(p.b)) - p.error_a - p.error_b for p in probes)
        between = max(abs(probe.b) for probe in probes) * math.pi / _PHASES
        if max(gaps) > between:  # only a large distance gains by this
            phases = (cmath.rect(1, 2 * math.pi * k / _PHASES) for k in range(_PHASES))
            gaps.append(min(_gap_at(probes, phase) for phase in phases) - between)
    return max(gaps)


def best_factor(probes: Sequence[Probe]) -> complex | None:
    """The λ that lies between the two probes that disagree most."""
    usable = [probe for probe in probes if probe.b]
    if len(usable) < 2:
        return None
    one, other = max(combinations(usable, 2), key=lambda pair: _gap_of_pair(*pair))
    total = sum(probe.a * abs(probe.b) / probe.b for probe in (one, other))
    return total / (abs(one.b) + abs(other.b))


def _gap_at(probes: Sequence[Probe], factor: complex) -> float:
    gaps = (abs(p.a - factor * p.b) - p.error_a - p.error_b for p in probes)
    return max([0.0, *gaps])


def _gap_of_pair(one: Probe, other: Probe) -> float:
    """For all λ, one of the two probes has |a − λ·b| ≥ |a₁b₂ − a₂b₁| ÷ (|b₁| + |b₂|).

    The errors count as error_a + |λ|·error_b, and the probe with the larger b bounds |λ|.
    """
    error_a, error_b = max(one.error_a, other.error_a), max(one.error_b, other.error_b)
    pivot = max(one, other, key=lambda probe: abs(probe.b))
    if abs(pivot.b) <= error_b:
        return 0.0
    gap = abs(one.a * other.b - other.a * one.b) / (abs(one.b) + abs(other.b))
    share = error_b / (abs(pivot.b) - error_b)
    return (gap - error_a - share * (abs(pivot.a) + error_a)) / (1 + share)


def from_inner_products(
    aa: float, ab: complex, bb: float, scales: tuple[Scale, Scale], moved: Sequence[float]
) -> list[Probe]:
    """Probes from ⟨A,A⟩, ⟨A,B⟩ and ⟨B,B⟩, each divided so that ⟨M,M⟩ ≤ ‖M‖².

    They are the inner products with A, with B, and with the part of A that is orthogonal to B.
    The maps whose inner products these are may be `moved` from A and B by so much.
    """
    a, b = scales
    noise_aa, noise_bb = 2 * a.noise * a.ceiling, 2 * b.noise * b.ceiling
    noise_ab = a.noise * b.ceiling + b.noise * a.ceiling
    probes = []
    if aa > 4 * noise_aa:
        size = math.sqrt(aa + noise_aa)
        probes.append(Probe(aa / size, ab / size, noise_aa / size, noise_ab / size))
    if bb > 4 * noise_bb:
        size = math.sqrt(bb + noise_bb)
        probes.append(Probe(ab.conjugate() / size, bb / size, noise_ab / size, noise_bb / size))
        rest = aa - noise_aa - (abs(ab) + noise_ab) ** 2 / (bb - noise_bb)
        probes.append(Probe(math.sqrt(max(rest, 0.0)), 0, 0.0, 0.0))
    return [Probe(p.a, p.b, p.error_a + moved[0], p.error_b + moved[1]) for p in probes]
