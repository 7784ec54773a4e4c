"""The words of the protocol, which `spec/protocol.md` defines."""

from __future__ import annotations

import json
from dataclasses import dataclass
from typing import Any, get_args

from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput
from zxgoi_oracle.equivalence.verdict import UpTo
from zxgoi_oracle.formats.common.json_tree import Node
from zxgoi_oracle.formats.native.diagrams import diagram_to_json
from zxgoi_oracle.formats.native.results import amplitude_to_json
from zxgoi_oracle.formats.native.versions import with_roots

VERSION = 1

Message = dict[str, Any]

LEVELS = {1: "maps", 2: "steps", 3: "normal forms", 4: "verdicts", 5: "invalid input"}
REWRITES = 6  # the level of rewriters; those above are the levels of machines
TITLES = LEVELS | {REWRITES: "rewrites"}
OPERATIONS = {"map": 1, "step": 2, "normal-form": 3, "verdict": 4, "polarity": 4, "rewrite": 6}
FORMATS = ("qasm", "pyzx", "zxgoi")
CAPABILITIES = ("mixed", "boxes", "exact", "variables", "notation", "dimensions")
FEATURES = ("variables", "booleans", "boxes", "multigraph")  # of the graphs that a rewriter gets
PROPERTIES = ("well-formed", "cycle-balanced", "collision-free")


class Unsupported(Exception):
    """An implementation has no way to answer the request, which is no fault."""


@dataclass(frozen=True)
class Promise:
    """What a rewriter reads, and what it keeps. With `gates`, it reads only circuits of those."""

    format: str
    up_to: UpTo = "exact"
    gates: tuple[str, ...] = ()
    output_order: str | None = None  # "auto" if any order will do
    tolerance: float | None = None  # for rounded results, if not that of `equiv`
    lacks: tuple[str, ...] = ()  # of the usual gates, those that a filter turned out not to read
    features: tuple[str, ...] = ()  # what its graphs may have beyond spiders with constant phases

    def __post_init__(self) -> None:
        for name, value, choices in (
            ("the format", self.format, FORMATS),
            ("up_to", self.up_to, get_args(UpTo)),
            ("the order of the outputs", self.output_order or "auto", ("auto",)),
        ):
            if value not in choices:
                raise InvalidInput(f"{name} is {' or '.join(choices)}, not {value!r}")
        for feature in self.features:
            if feature not in FEATURES:
                raise InvalidInput(f"the features are {', '.join(FEATURES)}, not {feature!r}")
        if self.features and (self.format == "qasm" or self.gates):
            raise InvalidInput("features are for graphs, and this program is sent only circuits")
        if self.tolerance is not None and not 0 < self.tolerance < 1:
            raise InvalidInput(f"a tolerance lies between 0 and 1, unlike {self.tolerance}")

    @staticmethod
    def from_json(root: Node) -> Promise:
        return root.within(
            Promise,
            root.get("format").text(),
            root.get("up_to").text(),
            tuple(name.text() for name in root.get("gates", []).elements()),
            root.get("output_order", "").text() or None,
            root.get("tolerance").real() if root.has("tolerance") else None,
            (),
            tuple(name.text() for name in root.get("features", []).elements()),
        )

    def to_json(self) -> Message:
        return {k: list(v) if isinstance(v, tuple) else v for k, v in vars(self).items() if v}


@dataclass(frozen=True)
class Hello:
    """What an implementation says of itself in the handshake."""

    name: str
    version: str = ""
    levels: tuple[int, ...] = ()
    capabilities: tuple[str, ...] = ()
    rewrites: Promise | None = None

    @property
    def only_rewrites(self) -> bool:
        return set(self.levels) == {REWRITES}

    @staticmethod
    def from_json(root: Node) -> Hello:
        if (version := root.get("protocol").integer()) != VERSION:
            root.get("protocol").fail(f"this release speaks version {VERSION}, not {version}")
        levels = tuple(level.integer() for level in root.get("levels").elements())
        # The first release knew no level 6, and let a machine list any levels.
        rewrites = REWRITES in levels and (root.has("rewrites") or len(levels) == 1)
        return Hello(
            root.get("name").text(),
            root.get("version", "").text(),
            levels,
            tuple(word.text() for word in root.get("capabilities", []).elements()),
            Promise.from_json(root.get("rewrites")) if rewrites else None,
        )

    def to_json(self) -> Message:
        return {
            "name": self.name,
            "version": self.version,
            "levels": list(self.levels),
            "capabilities": list(self.capabilities),
            **({"rewrites": self.rewrites.to_json()} if self.rewrites else {}),
        }


def encode(message: Message) -> bytes:
    return json.dumps(message, separators=(",", ":"), allow_nan=False).encode() + b"\n"


def decode(line: bytes) -> Message:
    try:
        message = json.loads(line.decode("utf-8-sig"))
    except (ValueError, RecursionError):
        message = None
    if not isinstance(message, dict):
        shown = line[:60].decode(errors="replace").rstrip("\r\n") + "…" * (len(line) > 60)
        raise InvalidInput(f"the line {shown!r} is no JSON object")
    return message


def request_on(operation: str, diagram: Diagram, mixed: bool) -> Message:
    """A request in its plainest spelling: fractions for phases, and a table for amplitudes.

    >>> from zxgoi import single, z
    >>> request_on("map", single(z("a", [], "π/4")), False)["diagram"]["generators"]
    [{'kind': 'Z', 'in': ['a'], 'out': [], 'phase': '1/4'}]
    """
    document = diagram_to_json(diagram)
    amplitudes = [diagram.scalar] if "scalar" in document else []
    for g, written in zip(diagram.generators, document["generators"], strict=True):
        if g.phase and g.phase.exact and not g.phase.variables:
            written["phase"] = str(g.phase.constant)
        amplitudes += g.tensor.values if g.tensor else ()
    request = {"op": operation, "diagram": document, "mixed": mixed or diagram.has_ground}
    texts = map(with_roots if diagram.dimensions else str, amplitudes)
    parts = ([n["re"], n["im"]] for n in map(amplitude_to_json, amplitudes))
    numbers = dict(zip(texts, parts, strict=True))
    return request | ({"numbers": numbers} if numbers else {})
