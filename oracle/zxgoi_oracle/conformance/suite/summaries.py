"""The result of a run of the suite, as JSON and as JUnit XML."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Sequence
from typing import Any

from zxgoi import __version__
from zxgoi_oracle.conformance.protocol.messages import REWRITES, TITLES
from zxgoi_oracle.conformance.suite.judge import answer_text
from zxgoi_oracle.conformance.suite.rewrites import rewrite_details
from zxgoi_oracle.conformance.suite.runner import Case, Conformance, Outcome
from zxgoi_oracle.support.junit import JUnitCase, junit_document

VERSION = 1

COUNTS = {
    "passed": Outcome.PASSED,
    "failed": Outcome.FAILED,
    "skipped": Outcome.SKIPPED,
    "known_failures": Outcome.KNOWN_FAILURE,
    "unexpected_passes": Outcome.UNEXPECTED_PASS,
    "undecided": Outcome.UNDECIDED,
}

_MAX_ANSWER = 1 << 16


def conformance_to_json(result: Conformance, options: Sequence[str] = ()) -> dict[str, Any]:
    """What `zxgoi conform --json` prints. `options` go into each command that reruns a case."""

    def counts(level: int | None) -> dict[str, int]:
        failed = (c for c in result.cases if c.outcome is Outcome.FAILED)
        timed_out = sum(c.timed_out and level in (None, c.vector.level) for c in failed)
        outcomes = {key: result.count(outcome, level) for key, outcome in COUNTS.items()}
        return outcomes | {"timed_out": timed_out}

    def described(case: Case) -> dict[str, Any]:
        quiet = case.outcome in (Outcome.PASSED, Outcome.SKIPPED)
        return case_to_json(case) | ({} if quiet else {"rerun": result.rerun(case, options)})

    skips = Counter(case.message for case in result.cases if case.outcome is Outcome.SKIPPED)
    levels = sorted({case.vector.level for case in result.cases})
    return {
        "version": VERSION,
        "ok": result.ok,
        **counts(None),
        "changed": result.changed,
        "min_changed": result.min_changed,
        "skip_reasons": dict(skips.most_common()),
        "stopped": result.stopped,
        "zxgoi": __version__,
        "unknown_names": list(result.unknown_names),
        "implementation": {**result.hello.to_json(), "command": result.arguments},
        "levels": [{"level": level, "title": TITLES[level], **counts(level)} for level in levels],
        "cases": [described(case) for case in result.cases],
    }


def case_to_json(case: Case) -> dict[str, Any]:
    vector = case.vector
    document = {
        "name": vector.name,
        "level": vector.level,
        "tags": list(vector.tags),
        "status": str(case.outcome),
        **({"message": case.message} if case.message else {}),
        **({"timed_out": True} if case.timed_out else {}),
        **({"changed": case.changed} if vector.level == REWRITES and case.judged else {}),
    }
    if not case.wrong or case.reply is None:
        return document
    document |= {
        "catches": vector.catches,
        "diagram": vector.request.get("diagram"),
        "request": vector.request,
        "expected": vector.expected,
        "actual": _presentable(case.reply.answer),
        "stderr": case.reply.stderr,
    }
    if vector.level == REWRITES:
        return document | rewrite_details(vector, case.reply.answer)
    return document | {
        "expected_text": answer_text(vector, vector.expected),
        "actual_text": answer_text(vector, case.reply.answer),
    }


def junit_xml(document: dict[str, Any]) -> str:
    """From `conformance_to_json`. A known failure is skipped, and an unexpected pass fails."""
    name = document["implementation"]["name"]
    cases: list[JUnitCase] = []

    def add(group: str, title: str, tag: str | None, message: str, text: str = "") -> None:
        cases.append(JUnitCase(group, title, tag, message, text))

    tags = {"passed": None, "skipped": "skipped", "known-failure": "skipped", "undecided": "error"}
    for case in document["cases"]:
        prefix = "known failure: " if case["status"] == "known-failure" else ""
        prefix += "time-out: " * case.get("timed_out", False)
        keys = ("catches", "expected_text", "actual_text", "stderr", "rerun")
        details = (f"{key.removesuffix('_text')}: {case[key]}" for key in keys if case.get(key))
        tag, message = tags.get(case["status"], "failure"), prefix + case.get("message", "")
        add(f"zxgoi.level{case['level']}", case["name"], tag, message, "\n".join(details))
    if document["stopped"] or not document["passed"]:
        add("zxgoi", "the run", "error", document["stopped"] or "no case passed")
    if (changed := document["changed"] or 0) < document["min_changed"]:
        add("zxgoi", "the rewrites", "failure", f"only {changed:,} sources were changed")
    elif document["changed"] == 0:
        add("zxgoi", "the rewrites", "skipped", "no source was changed, so no rewrite was tested")
    return junit_document(f"zxgoi conformance of {name}", cases)


def _presentable(answer: Any) -> Any:
    """The answer, unless it is very long or holds what JSON proper cannot, such as NaN."""
    try:
        return answer if len(json.dumps(answer, allow_nan=False)) <= _MAX_ANSWER else None
    except (ValueError, RecursionError):
        return None
