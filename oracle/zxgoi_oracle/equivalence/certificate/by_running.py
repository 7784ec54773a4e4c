"""Evidence that two mixed circuits differ: a state on which their outcomes do."""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from zxgoi_checks.certificates.checker import Checker
from zxgoi_checks.certificates.claims import Claim, Inconclusive, Step
from zxgoi_oracle.engine.limits import Limits
from zxgoi_oracle.equivalence.certificate.by_sums import followed, setting
from zxgoi_oracle.equivalence.verdict import Witness

_TRIES = 3


def by_running(claim: Claim, witness: Witness, limits: Limits) -> list[Step] | None:
    """Random product states show nearly every difference that the outputs' values can show."""
    inputs = claim.sides()[0][: len(claim.a.inputs)].count(None)
    for drawn in np.random.default_rng(0).normal(size=(_TRIES, inputs, 2, 2)) @ np.array([1, 1j]):
        limits.check()
        qubits = (drawn / np.linalg.norm(drawn, axis=1, keepdims=True)).tolist()
        with suppress(Inconclusive):
            return followed(Checker(claim), [*setting(witness), Step("run", {"qubits": qubits})])
    return None
