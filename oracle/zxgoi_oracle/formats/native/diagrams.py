"""zxgoi's own diagram file. `spec/schemas/diagram.schema.json` describes it."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

from zxgoi.diagram import Diagram
from zxgoi.generators import Generator, Kind
from zxgoi.notation import parse_amplitude, parse_phase
from zxgoi.numbers.amplitude import Amplitude
from zxgoi.tensor import Index, Shape, Tensor, as_dimension, index_parts, index_text, separator
from zxgoi.tokens import Edge, edge_text
from zxgoi_oracle.formats.common.json_tree import Node
from zxgoi_oracle.formats.native.versions import read_version, with_roots

_DIAGRAM_KEYS = (
    "zxgoi",
    "inputs",
    "outputs",
    "generators",
    "scalar",
    "booleans",
    "description",
    "dimensions",
)
_KINDS = frozenset(Kind)
_GENERATOR_KEYS = ("kind", "in", "out", "phase", "default", "entries", "name", "position")
_VALUE = re.compile("0|[1-9][0-9]{0,8}")


def diagram_from_json(document: Any) -> Diagram:
    """The diagram of a parsed diagram file.

    >>> diagram_from_json({"zxgoi": 1, "inputs": ["a"], "outputs": ["a"], "generators": []})
    Diagram(a → a: )
    """
    root = document if isinstance(document, Node) else Node(document)
    if read_version(root.get("zxgoi")) == 1 and "dimensions" in root.value:
        root.get("dimensions").fail('a diagram with dimensions has "zxgoi": 2')
    root.only(_DIAGRAM_KEYS)
    dimensions = _dimensions(root.get("dimensions", {}))
    root.get("description", "").text()
    booleans = _names(root.get("booleans", []))
    return root.within(
        Diagram,
        _names(root.get("inputs")),
        _names(root.get("outputs")),
        [_generator(node, booleans, dimensions) for node in root.get("generators").elements()],
        _amplitude(root.get("scalar", "1"), booleans),
        dimensions,
    )


def diagram_to_json(diagram: Diagram) -> dict[str, Any]:
    """The diagram file, ready for `json.dump`. Reading it back gives an equal diagram.

    It is of version 1 unless the diagram has dimensions.
    """
    text: Callable[[Amplitude], str] = with_roots if diagram.dimensions else str
    document: dict[str, Any] = {
        "zxgoi": version_of(diagram),
        "inputs": list(diagram.inputs),
        "outputs": list(diagram.outputs),
    }
    if diagram.dimensions:
        sized = (edge for edge in diagram.edges if edge in diagram.dimensions)
        document["dimensions"] = {edge: diagram.dimensions[edge] for edge in sized}
    document["generators"] = [_generator_json(g, text) for g in diagram.generators]
    if diagram.scalar != 1:
        document["scalar"] = text(diagram.scalar)
    if booleans := booleans_of(diagram):
        document["booleans"] = booleans
    return document


def version_of(diagram: Diagram) -> int:
    """The version of its file, and of a trace or an audit of it."""
    return 2 if diagram.dimensions else 1


def booleans_of(diagram: Diagram) -> list[str]:
    return sorted(v.name for v in diagram.variables if v.boolean)


def _names(node: Node) -> tuple[str, ...]:
    return tuple(name.text() for name in node.elements())


def _dimensions(node: Node) -> dict[Edge, int]:
    return {
        edge: size.within(as_dimension, size.integer(), f"edge {edge_text(edge)}")
        for edge, size in node.members().items()
    }


def _number_text(node: Node) -> str:
    if type(node.value) is float and not node.value.is_integer():
        node.fail(f'write the number as text, such as "{node.value}", so that it stays exact')
    return str(node.integer()) if type(node.value) in (int, float) else node.text()


def _amplitude(node: Node, booleans: tuple[str, ...]) -> Amplitude:
    text = _number_text(node)
    return Amplitude.of(1) if text == "1" else node.within(parse_amplitude, text, booleans)


def _generator(node: Node, booleans: tuple[str, ...], dimensions: Mapping[Edge, int]) -> Generator:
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
        _tensor(node, inputs + outputs, booleans, dimensions) if is_box else None,
        node.get("name").text() if "name" in node.value else None,
        node.get("position").pair() if "position" in node.value else None,
    )


def _tensor(
    node: Node, legs: tuple[Edge, ...], booleans: tuple[str, ...], dimensions: Mapping[Edge, int]
) -> Tensor:
    shape = tuple(dimensions.get(edge, 2) for edge in legs)
    entries = []
    for key, value in node.get("entries", {}).members().items():
        if (index := _index(key, shape)) is None:
            unit = "bit" if set(shape) <= {2} else "digit"
            unit = "number, with commas between," if separator(shape) else unit
            value.fail(f"an index is one {unit} for each of the {len(legs)} legs")
        for edge, d, k in zip(legs, shape, index, strict=True):
            if k >= d:
                value.fail(f"edge {edge_text(edge)} has dimension {d}, so it has no value {k}")
        entries.append((index, _amplitude(value, booleans)))
    return Tensor(len(legs), tuple(entries), _amplitude(node.get("default", "0"), booleans), shape)


@lru_cache(maxsize=1 << 10)
def _index(text: str, shape: Shape) -> Index | None:
    parts = index_parts(text, shape)
    fits = len(parts) == len(shape) and all(map(_VALUE.fullmatch, parts))
    return tuple(map(int, parts)) if fits else None


def _generator_json(g: Generator, text: Callable[[Amplitude], str]) -> dict[str, Any]:
    document: dict[str, Any] = {"kind": str(g.kind), "in": list(g.inputs), "out": list(g.outputs)}
    if g.phase or not g.phase.exact:
        document["phase"] = str(g.phase)
    if g.tensor is not None:
        if g.tensor.default:
            document["default"] = text(g.tensor.default)
        document["entries"] = {
            index_text(i, g.tensor.shape): text(value) for i, value in g.tensor.entries
        }
    if g.name is not None:
        document["name"] = g.name
    if g.position is not None:
        document["position"] = list(g.position)
    return document
