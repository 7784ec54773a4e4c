"""The report's part on rewriters: the fixed cases, and some minutes of `fuzz` for each."""

from __future__ import annotations

import time
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

from zxgoi.errors import InvalidInput
from zxgoi_oracle.conformance.fuzzing.search import Fuzzing, fuzz
from zxgoi_oracle.conformance.protocol.messages import REWRITES
from zxgoi_oracle.conformance.rewriting.sources import gates_for
from zxgoi_oracle.conformance.suite.runner import Case, Conformance, Outcome
from zxgoi_oracle.conformance.survey.markdown import named, row, unexplained, wrapped
from zxgoi_oracle.conformance.survey.rewrite_findings import FINDINGS, SPARED, Finding
from zxgoi_oracle.conformance.survey.tools import TIMEOUT, Environments, Tool, run, shown

_METHOD = """\
Each tool got the fixed cases of `conform`, and then {seconds:g} s of `fuzz`, which started again
with the next seed after each find. That time includes shrinking, and the machine was shared, so
the counts say nothing of speed. An undecided pair is neither a pass nor a failure. A failure is
listed under the first fault whose shape it has, and each script's output is from this run."""


@dataclass
class _Trial:
    tool: Tool
    fixed: Conformance
    runs: list[Fuzzing]
    left: list[Case]  # the failures that no finding has explained yet

    @property
    def title(self) -> str:
        return f"`{self.tool.name}` {self.fixed.hello.version}"


def rewriters(environments: Environments, seconds: float) -> Iterator[str]:
    yield f"{wrapped(_METHOD.format(seconds=seconds))}\n"
    columns = ("Fixed: passed", "failed", "undecided", "Fuzz: agreed", "finds", "undecided")
    yield row("Rewriter", "Up to", *columns)
    yield "|---|---|--:|--:|--:|--:|--:|--:|"
    trials = [_tried(tool, seconds) for tool in environments.rewriters()]
    for trial in trials:
        assert trial.fixed.hello.rewrites
        finds = sum(result.case is not None for result in trial.runs)
        yield row(
            trial.title,
            trial.fixed.hello.rewrites.up_to,
            *map(trial.fixed.count, (Outcome.PASSED, Outcome.FAILED, Outcome.UNDECIDED)),
            sum(result.tried for result in trial.runs) - finds,
            finds,
            sum(result.undecided for result in trial.runs),
        )
    yield ""
    for finding in FINDINGS:
        yield from _finding(finding, [t for t in trials if t.tool.name in finding.peers])
    yield from (unexplained(trial.title, trial.left) for trial in trials if trial.left)


def _tried(tool: Tool, seconds: float) -> _Trial:
    fixed = run(tool.implementation, [REWRITES])
    assert fixed.hello.rewrites
    runs, gates, deadline = [], None, time.monotonic() + seconds
    for seed in count():
        if (left := deadline - time.monotonic()) <= 0:
            break
        result = fuzz(
            tool.implementation,
            seed=seed,
            seconds=left,
            levels=[REWRITES],
            timeout=TIMEOUT,
            gates=gates,
        )
        if result.stopped:
            raise InvalidInput(f"{tool.name}: {result.stopped}")
        runs.append(result)
        if tool.name in SPARED:
            gates = [g for g in gates_for(fixed.hello.rewrites) if g != SPARED[tool.name]]
    cases = [*fixed.cases, *(result.case for result in runs)]
    return _Trial(tool, fixed, runs, [case for case in cases if case and case.wrong])


def _finding(finding: Finding, trials: list[_Trial]) -> Iterator[str]:
    yield f"### {finding.title}\n"
    for trial in trials:
        fitting = list(filter(finding.fits, trial.left))
        trial.left = [case for case in trial.left if case not in fitting]
        fixed = named([case for case in fitting if case in trial.fixed.cases])
        finds = [result for result in trial.runs if result.case in fitting]
        text = f"- {trial.title}. Fixed cases: {fixed}. Finds of `fuzz`: {len(finds) or 'none'}"
        first = "".join(f", the first on source {r.tried:,} of seed {r.seed}" for r in finds[:1])
        yield wrapped(f"{text}{first}.", "  ")
    yield f"\n{wrapped(finding.cause)}\n"
    yield shown(finding.script, {t.fixed.hello.version: t.tool.python for t in trials})
