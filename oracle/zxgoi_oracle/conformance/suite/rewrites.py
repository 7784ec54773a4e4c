"""Rewrites as vectors. They are made for a promise, and expect no one answer."""

from __future__ import annotations

from io import StringIO

from zxgoi.errors import ZxgoiError
from zxgoi_oracle.conformance.protocol.messages import REWRITES, Hello, Message, Promise
from zxgoi_oracle.conformance.rewriting import sources
from zxgoi_oracle.conformance.rewriting.cases import fixed_cases
from zxgoi_oracle.conformance.suite.judge import shortened
from zxgoi_oracle.conformance.suite.vectors import Vector, suite
from zxgoi_oracle.equivalence.result import UP_TO
from zxgoi_oracle.formats.loading import load
from zxgoi_oracle.formats.native.diagrams import diagram_to_json

_SHOWN_LINES = 20


def vectors_for(hello: Hello) -> list[Vector]:
    """A machine gets the suite, a rewriter the fixed rewrites, and what is both gets both."""
    vectors = [] if hello.only_rewrites else suite()
    if promise := hello.rewrites:
        for name, tags, catches, source in fixed_cases(promise):
            text = sources.text_of(source, promise.format)
            vectors.append(rewrite_vector(text, promise, name, tags, catches))
    return vectors


def rewrite_vector(
    text: str,
    promise: Promise,
    name: str = "rewrite",
    tags: tuple[str, ...] = (),
    catches: str = "",
) -> Vector:
    request = sources.request(text, promise.format)
    return Vector(name, REWRITES, tags, (), catches, request, promise.to_json())


def rewrite_details(vector: Vector, answer: Message | None) -> Message:
    """Both sides of a rewrite, as members of a case in JSON."""
    source, result = vector.request["source"], (answer or {}).get("result")
    kept = f"the same map{UP_TO[vector.expected['up_to']]} as"
    details = {
        "diagram": diagram_to_json(load(StringIO(source))),
        "source": source,
        "expected_text": f"{kept}\n{_shown(source)}",
    }
    if answer is None or not isinstance(result, str):
        return details | {"actual_text": "no answer" if answer is None else shortened(answer)}
    orders = (f"\n{k}: {shortened(v)}" for k, v in answer.items() if k.endswith("_order"))
    return details | {"result": result, "actual_text": _shown(result) + "".join(orders)}


def _shown(text: str) -> str:
    """A circuit without its heading, or a graph in the paper's notation."""
    if text.lstrip().startswith("{"):
        try:
            return shortened(repr(load(StringIO(text))))
        except ZxgoiError:
            return shortened(text)
    heading = ("OPENQASM", "include")
    lines = [shortened(x) for x in text.splitlines() if x.strip() and not x.startswith(heading)]
    more = [f"… and {len(lines) - _SHOWN_LINES:,} more"] * (len(lines) > _SHOWN_LINES)
    return "\n".join(lines[:_SHOWN_LINES] + more) or "nothing"
