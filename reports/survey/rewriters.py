"""The report's section on rewriters: the fixed cases, and some minutes of `fuzz` for each."""

from __future__ import annotations

import os
from collections.abc import Iterator
from dataclasses import dataclass

from reports.survey.markdown import named, row, unexplained, wrapped
from reports.survey.rewrite_findings import FINDINGS, OMITTED_GATE, Finding
from reports.survey.tools import TIMEOUT, Environments, Tool, run, shown
from zxgoi.errors import InvalidInput
from zxgoi_oracle.conformance.fuzzing.search import Fuzzing, fuzz
from zxgoi_oracle.conformance.protocol.messages import REWRITES
from zxgoi_oracle.conformance.rewriting.sources import gates_for
from zxgoi_oracle.conformance.suite.runner import Case, Conformance, Outcome

_METHOD = """\
Each tool got the fixed cases of `conform`, and then `fuzz` with the seeds 0, 1, …, each for a
minute or until a find, until {seconds:g} s of CPU were spent. That is the tool's time and zxgoi's,
shrinking included, so the counts say nothing of speed. An undecided pair is neither a pass nor a
failure. A failure is listed under the first fault whose shape it has, and each script's output is
from this run. Nine of the fixed cases were written after `fuzz` had found these faults."""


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
    runs, gates, deadline = list[Fuzzing](), None, _cpu() + seconds
    while _cpu() < deadline:
        result = fuzz(
            tool.implementation, seed=len(runs), levels=[REWRITES], timeout=TIMEOUT, gates=gates
        )
        if result.stopped:
            raise InvalidInput(f"{tool.name}: {result.stopped}")
        runs.append(result)
        if tool.name in OMITTED_GATE:
            gates = [g for g in gates_for(fixed.hello.rewrites) if g != OMITTED_GATE[tool.name]]
    cases = [*fixed.cases, *(result.case for result in runs)]
    return _Trial(tool, fixed, runs, [case for case in cases if case and case.wrong])


def _cpu() -> float:
    """Return the CPU time of this process and of its children that have ended."""
    return sum(os.times()[:4])


def _finding(finding: Finding, trials: list[_Trial]) -> Iterator[str]:
    yield f"### {finding.title}" + "\n" * bool(finding.fits)
    for trial in trials if finding.fits else ():
        fitting = list(filter(finding.fits, trial.left))
        trial.left = [case for case in trial.left if case not in fitting]
        fixed = named([case for case in fitting if case in trial.fixed.cases])
        finds = [result for result in trial.runs if result.case in fitting]
        text = f"- {trial.title}. Fixed cases: {fixed}. Finds of `fuzz`: {len(finds) or 'none'}"
        first = "".join(f", the first on source {r.tried:,} of seed {r.seed}" for r in finds[:1])
        yield wrapped(f"{text}{first}.", "  ")
    yield f"\n{wrapped(finding.cause)}\n"
    yield shown(finding.script, {t.fixed.hello.version: t.tool.python for t in trials})
