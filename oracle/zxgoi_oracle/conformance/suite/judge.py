"""Is an answer the expected one?"""

from __future__ import annotations

import json
import math
from collections.abc import Callable, Iterator
from typing import Any

from zxgoi.errors import InvalidInput, LimitReached
from zxgoi.numbers.amplitude import ZERO, Amplitude
from zxgoi.tokens import term_text
from zxgoi_checks.compare import TOLERANCE, first_difference, log2_size
from zxgoi_checks.polarities import path_text
from zxgoi_oracle.conformance.protocol.messages import Message, request_on
from zxgoi_oracle.conformance.suite.vectors import Vector
from zxgoi_oracle.formats.common.json_tree import Node
from zxgoi_oracle.formats.native import states
from zxgoi_oracle.formats.native.diagrams import diagram_from_json
from zxgoi_oracle.formats.native.results import entry_name

_SHOWN_VALUES = 16
_SHOWN_CHARACTERS = 300


def fault(vector: Vector, answer: Message, *, exact: bool) -> str | None:
    """What is wrong with an answer, if anything. `exact` is whether it claims to be so."""
    if "error" in answer:
        return f"it reports an error: {shortened(answer['error'])}"
    if "refused" in vector.expected:
        return None if "refused" in answer else "it accepts input that must be refused"
    if "refused" in answer:
        return f"it refuses valid input: {shortened(answer['refused'])}"
    expected = vector.values(vector.expected)
    try:
        actual = vector.values(answer)
    except (InvalidInput, LimitReached) as error:
        return f"the answer is malformed: {shortened(str(error))}"
    if vector.expected.keys().isdisjoint({"entries", "state"}):
        key = next((key for key in expected if expected[key] != actual[key]), None)
        return key and f"{key}: expected {_text(expected[key])}, got {_text(actual[key])}"
    if vector.tolerance is not None and (vector.rounded or not exact):
        key = _beyond(expected, actual, vector.tolerance)
    elif vector.rounded:  # with variables, or beyond the range of doubles
        key = first_difference(expected, actual, TOLERANCE)
    elif not all(value.exact for value in actual.values()):
        return 'the values must be exact, but one has no "value" or a rounded one'
    else:
        key = first_difference(expected, actual)
    if key is None:
        return None
    wanted, got = (_text(values.get(key, ZERO)) for values in (expected, actual))
    return f"at {_place(key)} expected {wanted}, got {got}"


def answer_text(vector: Vector, answer: Message | None) -> str:
    """An answer for people to read, one value a line."""
    if answer is None:
        return "no answer"
    for word in ("refused", "error"):
        if word in answer:
            return f"{word}: {shortened(answer[word])}"
    try:
        values = {} if "refused" in vector.expected else vector.values(answer)
    except (InvalidInput, LimitReached):
        return shortened(answer)
    lines = [f"{_place(key)} = {_text(values[key])}" for key in sorted(values)[:_SHOWN_VALUES]]
    if len(values) > len(lines):
        lines.append(f"… and {len(values) - len(lines):,} more")
    return "\n".join(lines) or (shortened(answer) if "refused" in vector.expected else "0")


def request_lines(request: Message) -> Iterator[tuple[str, str]]:
    """Each part of a request as it was sent: in the paper's notation, or as JSON if invalid.

    Nothing is sorted, added up or reduced, as the fault may lie in just that.
    """
    readers: dict[str, Callable[[Node], object]] = {
        "diagram": _diagram_as_sent,
        "state": _state_as_sent,
        "term": _term_as_sent,
        "token": states.token_from_json,
        "path": lambda node: shortened(
            path_text(tuple(map(states.oriented_from_json, node.elements())))
        ),
    }
    for key, reader in readers.items():
        if key in request:
            try:
                text = str(reader(Node(request[key])))
            except InvalidInput:
                text = shortened(json.dumps(request[key], ensure_ascii=False))
            yield key, text + ", mixed" * (key == "diagram" and bool(request.get("mixed")))


def shortened(value: Any) -> str:
    text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
    half = _SHOWN_CHARACTERS // 2  # in a large case, what tells comes last
    return text if len(text) <= _SHOWN_CHARACTERS else f"{text[:half]}…{text[1 - half :]}"


def _diagram_as_sent(node: Node) -> str:
    """The notation shows values, so any other spelling of them is added."""
    diagram = diagram_from_json(node)
    plain = request_on("map", diagram, False)["diagram"]
    pairs = [(node.value, plain), *zip(node.value["generators"], plain["generators"], strict=True)]
    spellings = [
        f"{json.dumps(key)}: {json.dumps(sent[key], ensure_ascii=False)}"
        for sent, usual in pairs
        for key in ("phase", "scalar", "default", "entries")
        if key in sent and json.dumps(sent[key]) != json.dumps(usual.get(key)) and sent[key] != {}
    ]
    return shortened(repr(diagram)) + shortened(f", with {', '.join(spellings)}") * bool(spellings)


def _term_as_sent(node: Node) -> str:
    if isinstance(node.value, str):
        return node.value
    return shortened("".join(map(str, map(states.token_from_json, node.elements()))) or "1")


def _state_as_sent(node: Node) -> str:
    def summand(member: Node) -> str:
        number = str(member.get("value", None).value or states.amplitude_from_json(member))
        term = _term_as_sent(member.get("tokens"))
        number = f"({number})" if "+" in number or "-" in number else number
        return term if number == "1" else number if term == "1" else f"{number} {term}"

    if isinstance(node.value, str):
        return shortened(node.value)
    return shortened(" + ".join(map(summand, node.elements())) or "0")


def _beyond(expected: dict[Any, Amplitude], actual: dict[Any, Amplitude], tolerance: float) -> Any:
    allowed = math.log2(tolerance) if tolerance else -math.inf
    for key in sorted(expected.keys() | actual.keys()):
        gap = expected.get(key, ZERO) - actual.get(key, ZERO)
        if gap.variables or log2_size([gap]) > allowed:
            return key
    return None


def _place(key: Any) -> str:
    if isinstance(key, str):
        return key
    is_entry = key and type(key[0]) is str
    return shortened(entry_name("D", key) if is_entry else term_text(key))


def _text(value: Any) -> str:
    return shortened(str(value) if isinstance(value, Amplitude) else value)
