"""The page of `zxgoi conform --html`."""

from __future__ import annotations

import json
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from markupsafe import Markup

from zxgoi.errors import ZxgoiError
from zxgoi_oracle.formats.native.diagrams import diagram_from_json
from zxgoi_oracle.report.rendering import render
from zxgoi_oracle.report.svg import inline_svg

MAX_DRAWN = 1_000  # generators in one failure
MAX_DRAWN_IN_ALL = 20_000

_NOTABLE = ("failed", "timed-out", "unexpected-pass", "undecided", "known-failure")


class Failure(NamedTuple):
    case: Mapping[str, Any]
    picture: Markup | None
    instead: str  # why there is no picture
    request: str


def conformance_page(document: Mapping[str, Any]) -> str:
    """One self-contained page on what `zxgoi conform --json` prints."""
    cases = [_with_time_out_apart(case) for case in document["cases"]]
    by_level: dict[int, Counter[str]] = defaultdict(Counter)
    by_tag: dict[str, Counter[str]] = defaultdict(Counter)
    for case in cases:
        for counts in (by_level[case["level"]], *(by_tag[tag] for tag in case["tags"])):
            counts[case["status"]] += 1
    titles = {level["level"]: level["title"] for level in document["levels"]}
    notable = [case for status in _NOTABLE for case in cases if case["status"] == status]
    return render(
        "conformance.html",
        document=document,
        command=None,
        changed=document.get("changed"),
        min_changed=document.get("min_changed", 0),
        total=Counter(case["status"] for case in cases),
        by_level={f"{k}. {titles.get(k, '')}": by_level[k] for k in sorted(by_level)},
        by_tag=dict(sorted(by_tag.items(), key=_urgency)),
        failures=list(_failures(notable)),
        skipped=Counter(case.get("message", "") for case in cases if case["status"] == "skipped"),
    )


def _with_time_out_apart(case: Mapping[str, Any]) -> Mapping[str, Any]:
    timed_out = case["status"] == "failed" and case.get("timed_out")
    return {**case, "status": "timed-out"} if timed_out else case


def _urgency(item: tuple[str, Counter[str]]) -> tuple[bool, float, str]:
    """The tag whose cases fail most often points to the fault, so it comes first."""
    tag, counts = item
    run = counts.total() - counts["skipped"]
    return not run, -(counts["failed"] + counts["known-failure"]) / (run or 1), tag.lower()


def _failures(cases: list[Mapping[str, Any]]) -> Iterator[Failure]:
    room = MAX_DRAWN_IN_ALL
    for case in cases:
        picture, instead = None, ""
        try:
            diagram = diagram_from_json(case["diagram"]) if "diagram" in case else None
        except ZxgoiError as error:
            diagram, instead = None, f"This is no valid diagram: {error}"
        if diagram is not None:
            if (size := len(diagram.generators)) <= min(MAX_DRAWN, room):
                picture, room = Markup(inline_svg(diagram)), room - size
            else:
                instead = f"The diagram is left out, for its size: {size:,} generators."
        request = json.dumps(case["request"], ensure_ascii=False) if "request" in case else ""
        yield Failure(case, picture, instead, request)
