"""Bounds on the distance between two maps whose entries are listed in doubles."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from zxgoi.numbers.amplitude import Amplitude
from zxgoi_oracle.engine.limits import Limits
from zxgoi_oracle.engine.result import Entries as PackedEntries
from zxgoi_oracle.engine.rows import Array
from zxgoi_oracle.equivalence.bounds.norms import DENSE, DiamondNorm, OperatorNorm
from zxgoi_oracle.equivalence.bounds.probes import SLACK, Probe, best_factor, floors, lower_bound
from zxgoi_oracle.equivalence.bounds.scale import Scale, scales
from zxgoi_oracle.equivalence.entries import entries_of
from zxgoi_oracle.equivalence.problem import Ends, Problem
from zxgoi_oracle.equivalence.verdict import Distance, Entry, Factor, UpTo, Verdict, Witness
from zxgoi_oracle.formats.native.states import Entries

_ROUNDS = 4  # of choosing λ, and probing what is left of A − λ·B


@dataclass(frozen=True)
class Listed:
    """The entries of A and of B where either is not 0, in the units of their scales.

    An index has, in binary, the bits of the output and then those of the input.
    """

    problem: Problem
    scales: tuple[Scale, Scale]
    indices: Array
    a: Array
    b: Array

    @staticmethod
    def of(problem: Problem, ends: Ends, limits: Limits) -> Listed:
        """List the entries that have these ends."""
        both = scales(problem, limits)
        sides = [
            _as_arrays(entries_of(problem, side, ends, limits, scale.exponent), len(ends))
            for side, scale in enumerate(both)
        ]
        indices = np.union1d(sides[0][0], sides[1][0])
        values = np.zeros((2, len(indices)), complex)
        for row, (own, numbers) in zip(values, sides, strict=True):
            row[indices.searchsorted(own)] = numbers
        return Listed(problem, both, indices, *values)

    @staticmethod
    def joined(parts: Sequence[Listed]) -> Listed:
        arrays = zip(*((part.indices, part.a, part.b) for part in parts), strict=True)
        return Listed(parts[0].problem, parts[0].scales, *map(np.concatenate, arrays))

    def probes(self) -> list[Probe]:
        """Probes for a lower bound. The entries may be any block of the maps."""
        return self._search(self.problem.up_to, DENSE, rounds=1)[0] if len(self.a) else []

    def bounds(self, up_to: UpTo, dense: int = DENSE) -> Verdict:
        """Both bounds, and the best λ. The entries must be all those that are compared."""
        a, b = self.scales
        if not (a.ceiling or b.ceiling):
            return Verdict(factor=Factor(Amplitude.of(1)), distance=Distance(0.0, 0.0))
        if not len(self.a):
            return Verdict(reason="both maps are 0 to within their rounding")
        probes, gap, factor = self._search(up_to, dense, _ROUNDS)
        norm = norm_for(self.problem, self.indices, dense)
        norms = [
            scale.ceiling if scale.isometry else norm.upper(values) * SLACK + scale.noise
            for scale, values in ((a, self.a), (b, self.b))
        ]
        lower = lower_bound(probes, up_to, self.scales, (norms[0], norms[1]))
        floor, _ = floors(probes, self.scales)
        gap = gap * SLACK + a.noise + abs(factor) * b.noise
        upper = Distance(0.0, gap / floor if floor and factor else math.inf)
        value = Amplitude.of(factor) * a.unit / b.unit
        return replace(lower, distance=lower.distance & upper, factor=Factor(value))

    def _search(self, up_to: UpTo, dense: int, rounds: int) -> tuple[list[Probe], float, complex]:
        """The cutting-plane method for min ‖A − λ·B‖. Returns the probes, the gap and its λ."""
        norm = norm_for(self.problem, self.indices, dense)
        errors = self.scales[0].noise, self.scales[1].noise

        def probe(values: Array) -> Probe:
            weights = norm.probe(values)
            return Probe(
                complex(np.vdot(weights, self.a)), complex(np.vdot(weights, self.b)), *errors
            )

        probes, results = [probe(self.a), probe(self.b)], []
        guess = complex(np.vdot(self.b, self.a) / (np.vdot(self.b, self.b).real or 1))
        for _ in range(1 if up_to == "exact" else rounds):
            factor = _allowed(guess, up_to)
            gap = self.a - factor * self.b
            results.append((norm.upper(gap), factor))
            if results[-1][0] <= sum(errors):
                break
            probes.append(probe(gap))
            guess = best_factor(probes) or guess
        return probes, *min(results, key=lambda result: result[0])

    @property
    def pivot(self) -> Entry | None:
        """The largest entry of B."""
        return self._entry(int(abs(self.b).argmax())) if self.b.any() else None

    def witness(self, least: float) -> Witness | None:
        """The entries that differ most, if they differ by `least` times the largest entry."""
        if not len(self.a):
            return None
        a, b, up_to = self.a, self.b, self.problem.up_to
        sizes = abs(a).max(), abs(b).max()
        if up_to == "exact" or not all(sizes):
            place = int(abs(a - b).argmax())
            zero = up_to != "exact" and not all(scale.ceiling for scale in self.scales)
            shown = abs(a[place] - b[place]) > least * max(sizes)
            return Witness("zero" if zero else "entry", self._entry(place)) if shown else None
        pivot = int(abs(b).argmax())
        ratios = abs(a / sizes[0] - a[pivot] / sizes[0] * (b / b[pivot]))
        moduli = abs(abs(a[pivot]) - abs(b[pivot])) / max(sizes) * (up_to == "phase")
        if max(ratios.max(), moduli) <= least:
            return None
        if ratios.max() > max(least, moduli / 4):
            return Witness("ratio", self._entry(int(ratios.argmax())), self._entry(pivot))
        return Witness("modulus", self._entry(pivot))

    def _entry(self, place: int) -> Entry:
        problem = self.problem
        bits = list(map(int, bin(int(self.indices[place]) | 1 << len(problem.ends))[3:]))
        outputs = len(bits) - problem.inputs
        a, b = (
            Amplitude.of(complex(values[place])) * scale.unit
            for values, scale in zip((self.a, self.b), self.scales, strict=True)
        )
        return Entry(problem.text(bits[:outputs]), problem.text(bits[outputs:]), a, b)


def norm_for(problem: Problem, indices: Array, dense: int) -> OperatorNorm | DiamondNorm:
    """The problem's norm, for maps whose entries have these indices."""
    outputs, inputs = _split(indices, problem.inputs)
    if not problem.mixed:
        return OperatorNorm(outputs, inputs, dense)
    widths = (len(problem.ends) - problem.inputs) // 2, problem.inputs // 2
    return DiamondNorm(_split(outputs, widths[0]), _split(inputs, widths[1]), dense)


def indices_of(keys: Sequence[tuple[str, str]], ends: int) -> Array:
    numbers = [int("0" + "".join(key).replace("|", ""), 2) for key in keys]
    return np.array(numbers, _index_type(ends))


def _as_arrays(entries: Entries, ends: int) -> tuple[Array, Array]:
    if isinstance(entries, PackedEntries):
        return entries.indices.astype(_index_type(ends)), entries.rounded()
    values = np.array([complex(value) for value in entries.values()], complex)
    return indices_of(list(entries), ends), values


def _index_type(ends: int) -> type:
    return np.int64 if ends < 63 else object


def _split(indices: Array, low_bits: int) -> list[Array]:
    return [indices >> low_bits, indices & (1 << low_bits) - 1]


def _allowed(factor: complex, up_to: UpTo) -> complex:
    """The nearest λ that is allowed."""
    if up_to == "scalar":
        return factor
    return factor / abs(factor) if up_to == "phase" and factor else 1
