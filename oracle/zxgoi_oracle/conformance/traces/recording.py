"""Writing a run of the reference as a trace. `spec/trace.md` defines the format."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from zxgoi.numbers.amplitude import ZERO
from zxgoi.run import Step
from zxgoi.tokens import State, accumulate
from zxgoi_oracle.formats.native.diagrams import diagram_to_json, version_of
from zxgoi_oracle.formats.native.states import state_to_json, term_to_json, token_to_json
from zxgoi_oracle.formats.records import write_json

if TYPE_CHECKING:
    from zxgoi_checks.auditor import Audit


class TraceRecorder:
    """Pass it to `audit` as `on_step`, and then ask it for the trace.

    >>> from zxgoi import h, single
    >>> from zxgoi_checks import audit
    >>> recorder = TraceRecorder()
    >>> trace = recorder.document(audit(single(h("a", "b")), input="1", on_step=recorder))
    >>> [step["rule"] for step in trace["runs"][0]["steps"]]
    ['H-down']
    """

    def __init__(self) -> None:
        self._steps: dict[int, list[Step]] = defaultdict(list)

    def __call__(self, run: int, step: Step) -> None:
        self._steps[run].append(step)

    def document(self, report: Audit) -> dict[str, Any]:
        runs = []
        for index, (start, end) in enumerate(zip(report.starts, report.ends, strict=False)):
            run = {"start": state_to_json(start), "steps": list(_steps(start, self._steps[index]))}
            cut_short = report.limit is not None and index == len(report.ends) - 1
            runs.append(run if cut_short else run | {"end": state_to_json(end)})
        return {
            "zxgoi_trace": version_of(report.diagram),
            "diagram": diagram_to_json(report.diagram),
            "mixed": report.mixed,
            "runs": runs,
        }

    def write(self, report: Audit, path: str | os.PathLike[str]) -> None:
        write_json(path, self.document(report), spread={"runs", "steps"})


def _steps(start: State, steps: list[Step]) -> Iterator[dict[str, Any]]:
    state = dict(start.items())
    for step in steps:
        for term in (step.term, *step.others):
            del state[term]
        changed = set(step.others)
        for made in (step.produced, *step.others.values()):
            for term, coefficient in made.items():
                accumulate(state, term, coefficient)
                changed.add(term)
        yield {
            "rule": step.rule,
            "term": term_to_json(step.term),
            "token": token_to_json(step.token),
            "changes": state_to_json({term: state.get(term, ZERO) for term in changed}),
        }
