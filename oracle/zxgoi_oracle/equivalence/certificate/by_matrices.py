"""Evidence from the matrices of narrow maps, or from one column of wider ones."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from zxgoi.numbers.amplitude import ONE, Amplitude
from zxgoi_checks.certificates.checker import Checker
from zxgoi_checks.certificates.claims import Claim, Step
from zxgoi_checks.certificates.contraction import network_of
from zxgoi_checks.certificates.intervals import low
from zxgoi_checks.certificates.listing import Matrices
from zxgoi_oracle.engine.limits import Limits, OutOfWork
from zxgoi_oracle.equivalence.certificate.by_sums import bounding, followed, restricting, setting
from zxgoi_oracle.equivalence.verdict import Factor, Witness

_MOST_WORK = 1 << 23  # entries of tables; the checker takes about 2 μs for each


def equal_by_matrices(claim: Claim, factor: Factor | None, limits: Limits) -> list[Step]:
    checker = Checker(claim)
    steps = _listing(checker, limits)
    found = ONE if claim.up_to == "exact" or not factor else _as_number(factor)
    return steps + followed(checker, [Step("within", {"factor": found})])


def different_by_matrices(
    claim: Claim, witness: Witness, limits: Limits, *, whole: bool
) -> list[Step]:
    """By the `whole` matrices, or by the columns of the witness."""
    checker = Checker(claim)
    steps = followed(checker, [*setting(witness)])
    if not whole:
        norm = [] if claim.tolerance is None else [bounding(checker.claim)]
        steps += followed(checker, [*norm, *restricting(checker.claim, witness)])
    steps += _listing(checker, limits)
    listed = checker.listed
    assert listed
    state = max(_states(listed), key=lambda state: listed.least_gap(state, claim.up_to))
    return steps + followed(checker, [Step("apart", {"state": state} if state else {})])


def _as_number(factor: Factor) -> Amplitude:
    return factor.numerator.rounded() / factor.denominator.rounded()


def _listing(checker: Checker, limits: Limits) -> list[Step]:
    claim = checker.claim
    if claim.a.variables or claim.b.variables:
        raise OutOfWork
    ends = claim.ends()
    kept = [k for k, value in enumerate(ends) if value is None]
    work = sum(network_of(diagram, ends).plan(kept)[0] for diagram in claim.pure())
    if work > min(limits.work, _MOST_WORK):
        raise OutOfWork
    return followed(checker, [Step("matrices")])


def _states(listed: Matrices) -> Iterator[Sequence[complex] | None]:
    """Inputs on which the maps may differ most. None stands for the mean over all inputs."""
    yield None
    a, b = listed.a.centre.doubles(), listed.b.centre.doubles()
    if a.shape[1] == 1 or not (b.any() and low(abs(listed.b.scale))):
        return
    gap = a - b * np.vdot(b, a) / np.vdot(b, b)
    if listed.mixed:
        size = round(a.shape[1] ** 0.5)
        ket, bra = divmod(int(np.linalg.norm(gap, axis=0).argmax()), size)
        first, second = np.eye(size, dtype=complex)[[ket, bra]]
    else:
        first = np.linalg.svd(gap, full_matrices=False)[2][0].conj()
        second = np.linalg.svd(a, full_matrices=False)[2][0].conj()
    yield first.tolist()
    for phase in (1, 1j, -1, -1j):
        if (length := np.linalg.norm(both := first + phase * second)) > 0.1:
            yield (both / length).tolist()
