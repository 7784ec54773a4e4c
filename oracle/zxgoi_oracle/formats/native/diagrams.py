"""zxgoi's own diagram file. `spec/schemas/diagram.schema.json` describes it."""

from __future__ import annotations

from typing import Any

from zxgoi.diagram import Diagram
from zxgoi.generators import Generator, Kind
from zxgoi.notation import parse_amplitude, parse_phase
from zxgoi.numbers.amplitude import Amplitude
from zxgoi.tensor import Tensor
from zxgoi_oracle.formats.common.json_tree import Node

VERSION = 1

_DIAGRAM_KEYS = ("zxgoi", "inputs", "outputs", "generators", "scalar", "booleans", "description")
_KINDS = frozenset(Kind)
_GENERATOR_KEYS = ("kind", "in", "out", "phase", "default", "entries", "name", "position")


def diagram_from_json(document: Any) -> Diagram:
    """The diagram of a parsed diagram file.

    >>> diagram_from_json({"zxgoi": 1, "inputs": ["a"], "outputs": ["a"], "generators": []})
    Diagram(a → a: )
    """
    root = document if isinstance(document, Node) else Node(document)
    root.get("zxgoi").require_version(VERSION)
    root.only(_DIAGRAM_KEYS)
    root.get("description", "").text()
    booleans = _names(root.get("booleans", []))
    return root.within(
        Diagram,
        _names(root.get("inputs")),
        _names(root.get("outputs")),
        [_generator(node, booleans) for node in root.get("generators").elements()],
        _amplitude(root.get("scalar", "1"), booleans),
    )


def diagram_to_json(diagram: Diagram) -> dict[str, Any]:
    """The diagram file, ready for `json.dump`. Reading it back gives an equal diagram."""
    document: dict[str, Any] = {
        "zxgoi": VERSION,
        "inputs": list(diagram.inputs),
        "outputs": list(diagram.outputs),
        "generators": [_generator_json(g) for g in diagram.generators],
    }
    if diagram.scalar != 1:
        document["scalar"] = str(diagram.scalar)
    if booleans := booleans_of(diagram):
        document["booleans"] = booleans
    return document


def booleans_of(diagram: Diagram) -> list[str]:
    return sorted(v.name for v in diagram.variables if v.boolean)


def _names(node: Node) -> tuple[str, ...]:
    return tuple(name.text() for name in node.elements())


def _number_text(node: Node) -> str:
    if type(node.value) is float and not node.value.is_integer():
        node.fail(f'write the number as text, such as "{node.value}", so that it stays exact')
    return str(node.integer()) if type(node.value) in (int, float) else node.text()


def _amplitude(node: Node, booleans: tuple[str, ...]) -> Amplitude:
    text = _number_text(node)
    return Amplitude.of(1) if text == "1" else node.within(parse_amplitude, text, booleans)


def _generator(node: Node, booleans: tuple[str, ...]) -> Generator:
    node.only(_GENERATOR_KEYS)
    kind = node.get("kind")
    if kind.text() not in _KINDS:
        kind.fail(f"there is no kind {kind.value!r}; the kinds are {', '.join(Kind)}")
    inputs, outputs = _names(node.get("in", [])), _names(node.get("out", []))
    phase = node.get("phase", "0")
    is_box = kind.value == Kind.BOX or "entries" in node.value or "default" in node.value
    return node.within(
        Generator,
        Kind(kind.value),
        inputs,
        outputs,
        phase.within(parse_phase, _number_text(phase), booleans),
        _tensor(node, len(inputs) + len(outputs), booleans) if is_box else None,
        node.get("name").text() if "name" in node.value else None,
        node.get("position").pair() if "position" in node.value else None,
    )


def _tensor(node: Node, legs: int, booleans: tuple[str, ...]) -> Tensor:
    entries = []
    for bits, value in node.get("entries", {}).members().items():
        if len(bits) != legs or set(bits) - {"0", "1"}:
            value.fail(f"an index is one bit for each of the {legs} legs")
        entries.append((tuple(map(int, bits)), _amplitude(value, booleans)))
    return Tensor(legs, tuple(entries), _amplitude(node.get("default", "0"), booleans))


def _generator_json(g: Generator) -> dict[str, Any]:
    document: dict[str, Any] = {"kind": str(g.kind), "in": list(g.inputs), "out": list(g.outputs)}
    if g.phase or not g.phase.exact:
        document["phase"] = str(g.phase)
    if g.tensor is not None:
        if g.tensor.default:
            document["default"] = str(g.tensor.default)
        document["entries"] = {"".join(map(str, i)): str(value) for i, value in g.tensor.entries}
    if g.name is not None:
        document["name"] = g.name
    if g.position is not None:
        document["position"] = list(g.position)
    return document
