"""The report's section on PyZX's rules: how often each fired, and whether it kept the map."""

from __future__ import annotations

import io
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import redirect_stdout
from dataclasses import dataclass, field, replace
from importlib import metadata
from itertools import islice
from typing import Any

import networkx

from reports.survey.markdown import row, wrapped
from reports.survey.rule_findings import FINDINGS, NOTES
from reports.survey.tools import shown
from zxgoi_oracle.conformance.protocol.messages import FEATURES
from zxgoi_oracle.equivalence.steps.trial import Keeps, Result, Rewrite, Trial
from zxgoi_oracle.formats.pyzx.open_graph import OpenGraph
from zxgoi_oracle.testing import RewriteCheck, at_one_match
from zxgoi_oracle.testing.plan import Plan
from zxgoi_oracle.testing.rules import is_by_hand, pyzx_rules
from zxgoi_oracle.testing.scripts import script

_METHOD = """\
These are the rule objects of PyZX {version}. Each ran through the search of `check_rewrite`
twice: with all features until it had changed {examples} graphs or used {seconds:g} s of CPU, and
on graph-like diagrams for a third of that. A graph counts in the last column that fits it. A
cell gives the worst result and the number of changed graphs: *exact*; *scalar* if so many kept
the map only up to a non-zero scalar; *wrong* if so many did not even that. *Raises* counts
exceptions and time-outs. A dash means that the rule never fired. Rules marked † were applied at
one match, as their `simp` is missing, never ends or never fires. A later column includes the
features of the earlier ones. *Exact* holds only for the graphs that were tried, so a small count
is weak evidence; `--examples` gives a longer run."""

_CONFIRMED = """\
For each cell that is not *exact*, one graph was shrunk, and the script that `check_rewrite`
writes for it was run. That script uses only PyZX and its naive evaluator. It confirmed
{confirmed} of {cells} cells{others}. The next table has the shrunk graph of each rule's first
such cell, and our reading of the rule's docstrings. An exception counts as confirmed, as PyZX
raises it. `0-H-1` is a Hadamard edge, and a vertex that is not listed is a boundary."""

_KINDS = ("Graph-like", "Other ZX", "Variables", "Boxes", "Multigraph")
_AT_ONE_MATCH = {
    *("color_change_rewrite", "zw_bialgebra_simp"),
    *("unfuse_1_FE_simp", "unfuse_n_2FE_simp", "recursive_unfuse_FE_simp"),
}
_ON_A_CYCLE = {"fuse_4_FE_simp", "fuse_5_FE_simp", "fuse_n_2FE_simp"}
_TOLERANCES = {"z_to_z_box_simp": 1e-6}  # it rounds labels to 8 digits
_WORDS = {Result.MAP: "wrong", Result.MALFORMED: "wrong", Result.FACTOR: "scalar"}


@dataclass
class _Cell:
    results: Counter[Result] = field(default_factory=Counter)
    examples: dict[Result, Trial] = field(default_factory=dict)  # the smallest of each result

    def add(self, trial: Trial) -> None:
        self.results[trial.result] += 1
        best = self.examples.setdefault(trial.result, trial)
        self.examples[trial.result] = min(best, trial, key=lambda t: len(t.before.edges))

    @property
    def worst(self) -> Trial | None:
        return next((self.examples[r] for r in (*_WORDS, Result.ERROR) if r in self.examples), None)

    def __str__(self) -> str:
        errors = self.results[Result.ERROR]
        compared = self.results.total() - errors - self.results[Result.UNDECIDED]
        counts = Counter[str]()
        for result, word in _WORDS.items():
            counts[word] += self.results[result]
        faults = (f"**{word}** {count}/{compared}" for word, count in counts.items() if count)
        text = next(faults, f"exact {compared}" if compared else "")
        return ", ".join(filter(None, [text, f"raises {errors}" * bool(errors)])) or "–"


def rules(examples: int) -> Iterator[str]:
    version = metadata.version("pyzx")
    yield wrapped(_METHOD.format(version=version, examples=examples, seconds=examples / 100)) + "\n"
    yield row("Rule", "Fired", *_KINDS)
    yield "|---|--:|" + "---|" * len(_KINDS)
    shrunk: dict[str, Trial] = {}
    confirmed: dict[str, bool] = {}
    for name, rule in pyzx_rules().items():
        rewrite = _rewrite(name, rule)
        plan = Plan(Keeps("exact", _TOLERANCES.get(name)), timeout=0.15)
        tested, cells = _measured(rewrite, plan, examples)
        title = f"`{name}`" + " †" * (rewrite is not rule)
        yield row(title, f"{tested.changed:,}/{tested.tried:,}", *(cells[k] for k in _KINDS))
        for kind in _KINDS:
            if worst := cells[kind].worst:
                shrunk.setdefault(name, trial := plan.shrunk(rewrite, worst))
                confirmed[f"`{name}`, {kind.lower()}"] = _is_confirmed(trial, rewrite)
    others = "; ".join(cell for cell, is_confirmed in confirmed.items() if not is_confirmed)
    counts = {"confirmed": sum(confirmed.values()), "cells": len(confirmed)}
    yield "\n" + wrapped(_CONFIRMED.format(**counts, others=others and f" (not: {others})")) + "\n"
    yield row("Rule", "Shrunk graph", "Is it a fault?") + "\n|---|---|---|"
    for name, trial in shrunk.items():
        parts = dict(line.split(maxsplit=1) for line in str(trial.before).splitlines())
        graph = "; ".join(parts[key] for key in ("vertices", "edges") if key in parts)
        yield row(f"`{name}`", f"`{graph}`", NOTES.get(name, "Not yet read."))
    yield ""
    for title, cause, code in FINDINGS:
        yield f"### {title}\n\n{wrapped(cause)}\n\n{shown(code, {version: sys.executable})}"


def _rewrite(name: str, rule: Any) -> Rewrite:
    def on_a_cycle(g: Any) -> None:
        cycles = networkx.chordless_cycles(networkx.Graph(e[:2] for e in g.edges()), 8)
        any(rule.apply(g, cycle) for cycle in islice(cycles, 50))

    if name in _ON_A_CYCLE:
        return on_a_cycle
    return at_one_match(rule) if name in _AT_ONE_MATCH or is_by_hand(rule) else rule


def _measured(rewrite: Rewrite, plan: Plan, count: int) -> tuple[RewriteCheck, dict[str, _Cell]]:
    total, cells = RewriteCheck(), defaultdict[str, _Cell](_Cell)
    off = dict.fromkeys(FEATURES, False)
    plans = (
        replace(
            plan,
            features=dict.fromkeys(FEATURES, True),
            examples=count,
            seconds=max(count / 100, 1),
        ),
        replace(
            plan, graph_like=True, features=off, examples=count // 3, seconds=max(count / 300, 0.5)
        ),
    )
    for each in plans:
        for trial in each.trials(rewrite, tested := RewriteCheck()):
            cells[_kind(trial.before)].add(trial)
        total.tried, total.changed = total.tried + tested.tried, total.changed + tested.changed
    return total, cells


def _kind(graph: OpenGraph) -> str:
    fits = (True, not graph.is_graph_like, bool(graph.variables), graph.has_boxes, graph.multigraph)
    return [kind for kind, fit in zip(_KINDS, fits, strict=True) if fit][-1]


def _is_confirmed(trial: Trial, rewrite: Rewrite) -> bool:
    """Does the script fail as the trial did?"""
    if trial.error is not None:  # the exception is PyZX's own, and needs no evaluator
        return True
    try:
        with redirect_stdout(io.StringIO()):
            exec(script(trial, rewrite), {})
    except AssertionError:
        return True
    except Exception:  # PyZX cannot evaluate one side
        return trial.result is Result.MALFORMED
    return False
