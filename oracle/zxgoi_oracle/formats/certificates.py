"""The certificate file. `spec/certificate.md` describes it."""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from zxgoi.diagram import Diagram
from zxgoi.generators import as_phase
from zxgoi.linear_map import fix
from zxgoi.notation import parse_amplitude, parse_phase
from zxgoi.numbers.amplitude import Amplitude
from zxgoi.numbers.phase import Phase
from zxgoi.numbers.rounded import Rounded
from zxgoi_checks.certificates.claims import Claim, Step
from zxgoi_oracle.formats.common.context import Options
from zxgoi_oracle.formats.common.json_tree import Node
from zxgoi_oracle.formats.native.diagrams import booleans_of, diagram_from_json, diagram_to_json
from zxgoi_oracle.formats.records import laid_out
from zxgoi_oracle.support.files import write_text

KEY, VERSION = "zxgoi_certificate", 2

# The members of each rule's step. Those with a ? may be left out.
_IN_BOTH_VERSIONS = {
    "purify": "",
    "open": "",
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
_SINCE_VERSION_2 = {
    "restrict": "input? output?",
    "estimate": "",
    "flow": "order",
    "snap": "a b orders",
    "word": "",
    "word-turn": "gate back?",
    "word-merge": "gate then",
    "word-split": "gate enters leaves",
    "word-slide": "gate into",
    "word-absorb": "gate",
    "word-release": "enters leaves",
    "word-close": "node",
    "word-probe": "node states",
    "matrices": "",
    "run": "qubits",
    "within": "factor?",
    "apart": "state?",
}
RULES = {1: _IN_BOTH_VERSIONS | {"nearby": "a b"}, 2: _IN_BOTH_VERSIONS | _SINCE_VERSION_2}
_SETTINGS = ("verdict", "up_to", "mixed", "input", "output", "tolerance")
_WIRES = ("inputs", "outputs", "discarded", "idle")


class Source(NamedTuple):
    """How a diagram was made of a file: the options of reading, and the wires of a `Side`."""

    reading: Options
    inputs: tuple[int, ...]
    outputs: tuple[int, ...]
    discarded: tuple[int, ...]
    idle: tuple[int, ...]


class Comparison(NamedTuple):
    claim: Claim
    steps: Sequence[Step]
    sources: tuple[Source, Source] | None = None


def storable(diagram: Diagram) -> Diagram:
    """The same diagram, with only such numbers as a file gives back to the last bit.

    Any other amplitude is replaced by the exact one that it stands for.
    """
    values = (value for g in diagram.generators if g.tensor for value in g.tensor.values)
    if not any(map(_is_lossy, [diagram.scalar, *values])):
        return diagram
    from zxgoi_checks.certificates.moduli import literal_amplitude  # it loads mpmath

    return diagram.map_numbers(lambda x: x, lambda x: literal_amplitude(x) if _is_lossy(x) else x)


def _is_lossy(value: Amplitude) -> bool:
    """Whether only some terms are rounded, or a part is too small for a double with all digits."""
    rounded = [number for number in value.terms.values() if isinstance(number, Rounded)]
    parts = ((part, n.exponent) for n in rounded for part in (n.mantissa.real, n.mantissa.imag))
    tiny = any(part and math.frexp(part)[1] + min(power, 0) < -1000 for part, power in parts)
    return tiny or 0 < len(rounded) < len(value.terms)


def claim_text(claim: Claim, sources: Sequence[Source]) -> str:
    """The members of a comparison but for its steps. They are kept if the steps take too long."""
    members = {name: getattr(claim, name) for name in _SETTINGS}
    members["sources"] = [s._asdict() | {"reading": _options_json(s.reading)} for s in sources]
    return laid_out(members | {"a": _plain(claim.a), "b": _plain(claim.b)}, ())[1:-1]


def steps_text(steps: Sequence[Step]) -> str:
    listed = [{"rule": rule, **_plain(members)} for rule, members in steps]
    return laid_out({"steps": listed}, ("steps",))[1:-1]


def write_certificate(path: str | os.PathLike[str], texts: Sequence[tuple[str, str]]) -> None:
    """Each comparison is given by its `claim_text` and its `steps_text`."""
    comparisons = ",\n".join(f"{{{claim},{steps}}}" for claim, steps in texts)
    write_text(path, f'{{"{KEY}":{VERSION},"comparisons":[\n{comparisons}\n]}}\n')


def _options_json(options: Options) -> Any:
    given: dict[str, Any] = {k: x for k, x in options.items() if x or type(x) is int}
    if "values" in given:
        given["values"] = {name: as_phase(value) for name, value in given["values"].items()}
    return _plain(given)


def _plain(value: Any) -> Any:
    if isinstance(value, frozenset):
        return sorted(value)
    if isinstance(value, list | tuple | range):
        return list(map(_plain, value))
    if isinstance(value, dict):
        return {name: _plain(member) for name, member in value.items()}
    if isinstance(value, Diagram):
        return diagram_to_json(value)
    if isinstance(value, complex):
        return [value.real, value.imag]
    if isinstance(value, Phase) and not value.exact:  # it may have more digits than a double
        return f"~({Phase(value.terms)})"
    return str(value) if isinstance(value, Amplitude | Phase) else value


def certificate_from_json(root: Node) -> list[Comparison]:
    if (version := root.get(KEY).integer()) not in RULES:
        root.get(KEY).fail(f"this release reads format versions 1 and {VERSION}, not {version}")
    root.only((KEY, "description", "comparisons"))
    root.get("description", "").text()
    if not (nodes := root.get("comparisons").elements()):
        root.get("comparisons").fail("a certificate has at least one comparison")
    return [_comparison(node, version) for node in nodes]


def _comparison(node: Node, version: int) -> Comparison:
    node.only((*_SETTINGS, "a", "b", "steps", *["sources"] * (version > 1)))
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
    most = float("inf") if claim.verdict == "different" else 1
    if claim.tolerance is not None and not 0 < claim.tolerance < most:
        node.get("tolerance").fail("a tolerance lies between 0 and 1")
    if claim.tolerance is None and not (a.exact and b.exact):
        node.fail('a diagram has rounded values, so there must be a "tolerance"')
    names = [v.name for v in a.variables | b.variables]
    if len(set(names)) < len(names):
        node.fail("a variable is Boolean in one diagram, and real in the other")
    node.within(lambda: fix(a, claim.input, claim.output, mixed=claim.mixed))
    readers = _readers([*booleans_of(a), *booleans_of(b)])
    steps = [_step(step, RULES[version], readers) for step in node.get("steps").elements()]
    if not node.has("sources"):
        return Comparison(claim, steps)
    first, second = map(_source, _two(node.get("sources"), "one source for each diagram"))
    return Comparison(claim, steps, (first, second))


def _one_of(node: Node, words: Sequence[str]) -> Any:
    if node.text() not in words:
        node.fail(f"expected one of {', '.join(words)}")
    return node.text()


def _two(node: Node, what: str) -> list[Node]:
    if len(elements := node.elements()) != 2:
        node.fail(f"expected {what}")
    return elements


_Reader = Callable[[Node], Any]


def _list_of(reader: _Reader) -> _Reader:
    return lambda node: list(map(reader, node.elements()))


def _table_of(reader: _Reader) -> _Reader:
    return lambda node: {name: reader(member) for name, member in node.members().items()}


def _phase(node: Node) -> Phase:
    return node.within(parse_phase, node.text())


def _name(node: Node) -> str | int:
    return node.value if isinstance(node.value, str) else node.integer()


def _complex(node: Node) -> complex:
    real, imaginary = _two(node, "a real part and an imaginary part")
    return complex(real.real(), imaginary.real())


def _source(node: Node) -> Source:
    readers: dict[str, _Reader] = {
        **dict.fromkeys(Options.__annotations__, Node.text),
        **dict.fromkeys(("unitary", "snap_angles", "exact_decimals"), Node.flag),
        **dict.fromkeys(("stage", "turns"), Node.integer),
        **dict.fromkeys(("input_wires", "output_wires"), _list_of(_name)),
        "values": _table_of(_phase),
        "styles": _table_of(Node.text),
    }
    node.only(("reading", *_WIRES))
    (reading := node.get("reading")).only(readers)
    options: Any = {name: readers[name](member) for name, member in reading.members().items()}
    return Source(options, *(tuple(_list_of(Node.integer)(node.get(name))) for name in _WIRES))


def _readers(booleans: list[str]) -> dict[str, _Reader]:
    def bits(node: Node) -> frozenset[int]:
        return frozenset(bit.integer() for bit in node.elements())

    def amplitude(node: Node) -> Amplitude:
        return node.within(parse_amplitude, node.text(), booleans)

    numbers = ("bit", "replaced", "gate", "then", "into", "enters", "leaves", "node")
    return {
        **dict.fromkeys(("a", "b"), diagram_from_json),
        **dict.fromkeys(("of", "input", "output"), Node.text),
        **dict.fromkeys(numbers, Node.integer),
        **dict.fromkeys(("value", "numerator", "denominator", "factor"), amplitude),
        "q": _list_of(bits),
        "frozen": bits,
        "values": _table_of(_phase),
        "back": Node.flag,
        "order": _list_of(_name),
        "orders": _list_of(_list_of(_name)),
        "state": _list_of(_complex),
        "qubits": _list_of(_list_of(_complex)),
        "states": _list_of(_list_of(_list_of(_complex))),
    }


def _step(node: Node, rules: dict[str, str], readers: dict[str, _Reader]) -> Step:
    rule = _one_of(node.get("rule"), list(rules))
    names = {name.rstrip("?"): name.endswith("?") for name in rules[rule].split()}
    node.only(("rule", *names))
    given = (name for name, optional in names.items() if not optional or node.has(name))
    return Step(rule, {name: readers[name](node.get(name)) for name in given})
