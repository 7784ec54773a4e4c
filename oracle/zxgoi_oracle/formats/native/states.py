"""Tokens, states and maps as the protocol and the traces write them.

They are plain JSON, so that another machine needs no parser. Text in the notation of
`spec/numbers.md` is read too.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping
from typing import Any

from zxgoi.notation import parse_amplitude, parse_state
from zxgoi.numbers.amplitude import Amplitude
from zxgoi.tokens import Direction, State, Term, Token, accumulate
from zxgoi_checks.polarities import Oriented
from zxgoi_oracle.formats.common.json_tree import Node
from zxgoi_oracle.formats.native.results import amplitude_to_json, entry_to_json

Entries = Mapping[tuple[str, str], Amplitude]

_DIRECTIONS = {direction.name.lower(): direction for direction in Direction}


def oriented_to_json(oriented: Oriented) -> list[Any]:
    return [oriented[0], oriented[1].name.lower()]


def token_to_json(token: Token) -> list[Any]:
    return [*oriented_to_json(token[:2]), *token.bits]


def term_to_json(term: Term) -> list[Any]:
    return [token_to_json(token) for token in term]


def state_to_json(state: Mapping[Term, Amplitude]) -> list[dict[str, Any]]:
    return [
        {"tokens": term_to_json(term), **amplitude_to_json(state[term])} for term in sorted(state)
    ]


def entries_to_json(entries: Entries) -> list[dict[str, Any]]:
    return [entry_to_json(key, value) for key, value in sorted(entries.items())]


def oriented_from_json(node: Node) -> Oriented:
    parts = node.elements()
    if len(parts) < 2 or parts[1].text() not in _DIRECTIONS:
        node.fail('expected an edge and then "down" or "up"')
    return parts[0].text(), _DIRECTIONS[parts[1].text()]


def token_from_json(node: Node) -> Token:
    if isinstance(node.value, str):
        term = term_from_json(node)
        return term[0] if len(term) == 1 else node.fail("expected one token")
    bits = tuple(bit.integer() for bit in node.elements()[2:])
    if len(bits) not in (1, 2) or min(bits) < 0:
        node.fail('a token is an edge, a direction and one or two bits, as in ["a", "down", 0]')
    return Token(*oriented_from_json(node), bits)


def term_from_json(node: Node) -> Term:
    if not isinstance(node.value, str):
        return tuple(sorted(map(token_from_json, node.elements())))
    state = node.within(parse_state, node.value)
    if list(state.values()) != [1]:
        node.fail("expected a product of tokens, without a coefficient")
    return next(iter(state))


def summands_from_json(node: Node, booleans: Collection[str] = ()) -> list[tuple[Amplitude, Term]]:
    """The terms as they are listed, those with the coefficient 0 included."""
    if isinstance(node.value, str):
        return [(c, term) for term, c in node.within(parse_state, node.value, booleans).items()]
    return [
        (amplitude_from_json(summand, booleans), term_from_json(summand.get("tokens")))
        for summand in node.elements()
    ]


def state_from_json(node: Node, booleans: Collection[str] = ()) -> State:
    """
    >>> state_from_json(Node([{"tokens": [["a", "down", 1]], "value": "1/2"}]))
    1/2 (a↓1)
    """
    return State(summands_from_json(node, booleans))


def entries_from_json(node: Node, booleans: Collection[str] = ()) -> Entries:
    entries: dict[tuple[str, str], Amplitude] = {}
    seen = set()
    for entry in node.elements():
        key = entry.get("out").text(), entry.get("in").text()
        if key in seen:
            entry.fail("this entry is listed twice")
        seen.add(key)
        accumulate(entries, key, amplitude_from_json(entry, booleans))
    return entries


def amplitude_from_json(node: Node, booleans: Collection[str] = ()) -> Amplitude:
    """`value` if it is there, and else `re` and `im`, which count as rounded."""
    value = node.get("value", None)
    if value.value is not None:
        return value.within(parse_amplitude, value.text(), booleans)
    return Amplitude.of(complex(_double(node.get("re")), _double(node.get("im"))))


def _double(node: Node) -> float:
    return node.value if type(node.value) is float and math.isfinite(node.value) else node.real()
