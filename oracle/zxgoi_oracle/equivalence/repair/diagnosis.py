"""From a pair that differs to a confirmed repair, or else to what did not cancel."""

from __future__ import annotations

from dataclasses import replace

from zxgoi.errors import LimitReached
from zxgoi_oracle.engine.limits import Limits
from zxgoi_oracle.equivalence.bounds.rounding import rounding_of
from zxgoi_oracle.equivalence.cancelling.miter import Pair
from zxgoi_oracle.equivalence.methods.blocks import circuits_of
from zxgoi_oracle.equivalence.problem import Problem
from zxgoi_oracle.equivalence.repair import uncancelled
from zxgoi_oracle.equivalence.repair.cuts import Cuts
from zxgoi_oracle.equivalence.repair.edits import Editor
from zxgoi_oracle.equivalence.repair.findings import Diagnosis, Repair
from zxgoi_oracle.equivalence.repair.fitting import Fitter
from zxgoi_oracle.equivalence.repair.mending import Mender
from zxgoi_oracle.equivalence.repair.spelling import Dialect
from zxgoi_oracle.support.collector import without_collection

_TRIES = 3  # edits of each kind that are compared again


def diagnosed(problem: Problem, limits: Limits, *, with_repair: bool = True) -> Diagnosis:
    """Nothing, if a limit is reached first."""
    try:
        with limits.enforced(), without_collection():
            graphs = not any(side.circuit for side in problem.sides)
            if not (circuits := circuits_of(problem)):
                return Diagnosis(None, uncancelled.of_diagrams(problem) if graphs else ())
            coarsest = max(rounding.coarsest for rounding in rounding_of(problem))
            noise = max(1e-10, 8 * coarsest, (problem.tolerance or 0) / 100)
            slack = max(1e-12, 2 * coarsest)
            if with_repair and (repair := _repair(problem, circuits.pair, noise, slack, limits)):
                return Diagnosis(repair)
            parts = uncancelled.of_circuits(problem, circuits.pair, noise)
            return Diagnosis(None, parts or (uncancelled.of_diagrams(problem) if graphs else ()))
    except LimitReached:
        return Diagnosis()


def _repair(
    problem: Problem, pair: Pair, noise: float, slack: float, limits: Limits
) -> Repair | None:
    if not ((circuit := problem.sides[1].circuit) and circuit.source and circuit.qubits):
        return None
    cuts = Cuts(pair, circuit, noise)
    keep_phase = problem.up_to == "exact" and not problem.mixed
    editor = Editor(cuts, Fitter(Dialect(circuit), slack), keep_phase=keep_phase)
    mender = Mender(problem, editor)
    for run in cuts.near_the_fault():
        for kind in (editor.of_one_gate, editor.of_several_gates):
            edits = kind(run)
            for edit in edits[:_TRIES]:
                if repair := mender.confirmed(edit, limits):
                    others = {
                        mender.line(e) for e in edits if e.cost >= edit.cost and e.is_like(edit)
                    }
                    return replace(repair, others=tuple(sorted(others - {repair.line})))
    return None
