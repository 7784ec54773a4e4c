"""The certificate file. `spec/certificate.md` describes it."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from zxgoi.diagram import Diagram
from zxgoi.linear_map import fix
from zxgoi.notation import parse_amplitude, parse_phase
from zxgoi.numbers.amplitude import Amplitude
from zxgoi.numbers.phase import Phase
from zxgoi_checks.certificates.checker import Claim, Step
from zxgoi_oracle.formats.common.json_tree import Node
from zxgoi_oracle.formats.native.diagrams import booleans_of, diagram_from_json, diagram_to_json
from zxgoi_oracle.formats.records import require_version, write_json

KEY, VERSION = "zxgoi_certificate", 1

# The members of each rule's step. Those with a ? may be left out.
RULES = {
    "purify": "",
    "open": "",
    "nearby": "a b",
    "set": "values",
    "start": "of input? output?",
    "sum-free": "bit",
    "sum-quarter": "bit q",
    "sum-equation": "bit q replaced?",
    "sum-change": "bit q",
    "sum-parity": "frozen",
    "value": "value",
    "tables": "value",
    "equal": "numerator denominator?",
    "different": "",
    "computed": "",
}
_SETTINGS = ("verdict", "up_to", "mixed", "input", "output", "tolerance")


class Comparison(NamedTuple):
    claim: Claim
    steps: Sequence[Step]


def write_certificate(path: str | os.PathLike[str], comparisons: Sequence[Comparison]) -> None:
    listed = [
        {name: _plain(getattr(claim, name)) for name in (*_SETTINGS, "a", "b")}
        | {"steps": [{"rule": rule, **_plain(members)} for rule, members in steps]}
        for claim, steps in comparisons
    ]
    write_json(path, {KEY: VERSION, "comparisons": listed}, ("comparisons", "steps"))


def _plain(value: Any) -> Any:
    if isinstance(value, frozenset):
        return sorted(value)
    if isinstance(value, list):
        return list(map(_plain, value))
    if isinstance(value, dict):
        return {name: _plain(member) for name, member in value.items()}
    if isinstance(value, Diagram):
        return diagram_to_json(value)
    return str(value) if isinstance(value, Amplitude | Phase) else value


def certificate_from_json(root: Node) -> list[Comparison]:
    require_version(root, KEY, VERSION, "certificate")
    root.only((KEY, "description", "comparisons"))
    root.get("description", "").text()
    if not (nodes := root.get("comparisons").elements()):
        root.get("comparisons").fail("a certificate has at least one comparison")
    return list(map(_comparison, nodes))


def _comparison(node: Node) -> Comparison:
    node.only((*_SETTINGS, "a", "b", "steps"))
    a, b = (diagram_from_json(node.get(side)) for side in "ab")
    claim = Claim(
        a,
        b,
        _one_of(node.get("verdict"), ("equal", "different", "undecided")),
        _one_of(node.get("up_to"), ("exact", "phase", "scalar")),
        node.get("mixed", False).flag() or a.has_ground or b.has_ground,
        node.get("input").text() if node.has("input") else None,
        node.get("output").text() if node.has("output") else None,
        node.get("tolerance").real() if node.has("tolerance") else None,
    )
    if claim.tolerance is not None and not 0 < claim.tolerance < 1:
        node.get("tolerance").fail("a tolerance lies between 0 and 1")
    if claim.tolerance is None and not (a.exact and b.exact):
        node.fail('a diagram has rounded values, so there must be a "tolerance"')
    names = [v.name for v in a.variables | b.variables]
    if len(set(names)) < len(names):
        node.fail("a variable is Boolean in one diagram, and real in the other")
    node.within(lambda: fix(a, claim.input, claim.output, mixed=claim.mixed))
    readers = _readers([*booleans_of(a), *booleans_of(b)])
    return Comparison(claim, [_step(step, readers) for step in node.get("steps").elements()])


def _one_of(node: Node, words: Sequence[str]) -> Any:
    if node.text() not in words:
        node.fail(f"expected one of {', '.join(words)}")
    return node.text()


def _readers(booleans: list[str]) -> dict[str, Callable[[Node], Any]]:
    def bits(node: Node) -> frozenset[int]:
        return frozenset(bit.integer() for bit in node.elements())

    def angles(node: Node) -> dict[str, Phase]:
        return {name: x.within(parse_phase, x.text()) for name, x in node.members().items()}

    def amplitude(node: Node) -> Amplitude:
        return node.within(parse_amplitude, node.text(), booleans)

    return {
        **dict.fromkeys(("a", "b"), diagram_from_json),
        **dict.fromkeys(("of", "input", "output"), Node.text),
        **dict.fromkeys(("bit", "replaced"), Node.integer),
        **dict.fromkeys(("value", "numerator", "denominator"), amplitude),
        "q": lambda node: list(map(bits, node.elements())),
        "frozen": bits,
        "values": angles,
    }


def _step(node: Node, readers: dict[str, Callable[[Node], Any]]) -> Step:
    rule = _one_of(node.get("rule"), list(RULES))
    names = {name.rstrip("?"): name.endswith("?") for name in RULES[rule].split()}
    node.only(("rule", *names))
    given = (name for name, optional in names.items() if not optional or node.has(name))
    return Step(rule, {name: readers[name](node.get(name)) for name in given})
