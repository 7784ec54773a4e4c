"""Solving a problem on wires of any dimension, and finding an entry for a difference."""

from __future__ import annotations

import math
import time
from collections.abc import Sequence
from dataclasses import replace

from zxgoi_oracle.engine.limits import Limits
from zxgoi_oracle.engine.qudits import Encoding
from zxgoi_oracle.equivalence.methods.choice import methods_for
from zxgoi_oracle.equivalence.methods.columns import columns
from zxgoi_oracle.equivalence.methods.floats import bounded_floats
from zxgoi_oracle.equivalence.methods.inner_products import inner_products
from zxgoi_oracle.equivalence.methods.listing import listing
from zxgoi_oracle.equivalence.methods.sampling import at_values, sampling
from zxgoi_oracle.equivalence.path_sums import path_sums
from zxgoi_oracle.equivalence.portfolio import decide
from zxgoi_oracle.equivalence.problem import Method, Problem
from zxgoi_oracle.equivalence.verdict import Entry, Verdict

NARROW = 12  # wires; a difference between such maps always comes with an entry
_FEW_ENDS = 8  # so few are listed as quickly as one column is
_SMALL = 1000  # gates or generators, whose path sums take a fraction of a second
_WITH_PATH_SUMS, _FROM_SCRATCH = 1 << 20, 1 << 11  # terms of work for an entry of wider maps
_EXACT_GATES, _ROUNDED_GATES = 5000, 200  # up to which that takes about a tenth of a second
_IN_ONE_COLUMN = 1 / 128  # of the distance: what a random column of narrow maps should show


def solve(problem: Problem, limits: Limits, first: Sequence[Method] = ()) -> Verdict:
    """The portfolio's verdict. A witness has an entry wherever finding one is cheap.

    The methods in `first` take their turns before the usual ones.
    """
    encoded = on_qubits(problem)
    verdict = _with_entry(encoded, decide(encoded, limits, [*first, *methods_for(encoded)]), limits)
    if encoded is problem or not verdict.witness:
        return verdict
    decode = Encoding(problem.diagrams[0]).decode_key
    entry, pivot = (
        e and Entry(*decode((e.output, e.input)), e.a, e.b)
        for e in (verdict.witness.entry, verdict.witness.pivot)
    )
    return replace(verdict, witness=replace(verdict.witness, entry=entry, pivot=pivot))


def on_qubits(problem: Problem) -> Problem:
    """The same problem, with each wire of another dimension as some qubits."""
    if all(side.on_qubits for side in problem.sides):
        return problem
    a, b = map(Encoding, problem.diagrams)
    input = problem.input and a.encode_text(problem.input, "input", problem.mixed)
    output = problem.output and a.encode_text(problem.output, "output", problem.mixed)
    return problem.with_diagrams(a.diagram, b.diagram, input=input, output=output)


def has_cheap_path_sums(problem: Problem) -> bool:
    return path_sums in problem.cache or problem.size <= _SMALL


def _with_entry(problem: Problem, verdict: Verdict, limits: Limits) -> Verdict:
    witness = verdict.witness
    if not witness or witness.entry:
        return verdict
    if max(map(len, problem.sides[0].shape)) > NARROW:
        most = _ROUNDED_GATES if problem.rounded else _EXACT_GATES
        if path_sums not in problem.cache and problem.size > most:
            return verdict
        limits = replace(
            limits, work=_WITH_PATH_SUMS if path_sums in problem.cache else _FROM_SCRATCH
        )
    # Half of the time that is left is kept for the repair and the certificate.
    limits = replace(limits, deadline=(time.monotonic() + limits.deadline) / 2)
    at = at_values(problem, dict(witness.values))
    if at.rounded and 0 < verdict.distance.at_least < math.inf:
        at = replace(at, tolerance=min(verdict.distance.at_least, 1) * _IN_ONE_COLUMN)
    first = [listing, columns] if at.ends.count(None) <= _FEW_ENDS else [columns, listing]
    methods = [first[0], bounded_floats, first[1], inner_products, sampling]
    found = decide(at, limits, methods, lambda v: bool(v.witness and v.witness.entry)).witness
    if not (found and found.entry):
        return verdict
    return replace(verdict, witness=replace(found, values={**witness.values, **found.values}))
