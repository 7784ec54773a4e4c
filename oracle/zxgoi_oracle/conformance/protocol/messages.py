"""The words of the protocol, which `spec/protocol.md` defines."""

from __future__ import annotations

import json
from dataclasses import dataclass
from typing import Any

from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput
from zxgoi_oracle.formats.common.json_tree import Node
from zxgoi_oracle.formats.native.diagrams import diagram_to_json
from zxgoi_oracle.formats.native.results import amplitude_to_json

VERSION = 1

Message = dict[str, Any]

LEVELS = {1: "maps", 2: "steps", 3: "normal forms", 4: "verdicts", 5: "invalid input"}
OPERATIONS = {"map": 1, "step": 2, "normal-form": 3, "verdict": 4, "polarity": 4}
CAPABILITIES = ("mixed", "boxes", "exact", "variables", "notation")
PROPERTIES = ("well-formed", "cycle-balanced", "collision-free")


class Unsupported(Exception):
    """An implementation has no way to answer the request, which is no fault."""


@dataclass(frozen=True)
class Hello:
    """What an implementation says of itself in the handshake."""

    name: str
    version: str = ""
    levels: tuple[int, ...] = ()
    capabilities: tuple[str, ...] = ()

    @staticmethod
    def from_json(root: Node) -> Hello:
        if (version := root.get("protocol").integer()) != VERSION:
            root.get("protocol").fail(f"this release speaks version {VERSION}, not {version}")
        return Hello(
            root.get("name").text(),
            root.get("version", "").text(),
            tuple(level.integer() for level in root.get("levels").elements()),
            tuple(word.text() for word in root.get("capabilities", []).elements()),
        )

    def to_json(self) -> Message:
        return {
            "name": self.name,
            "version": self.version,
            "levels": list(self.levels),
            "capabilities": list(self.capabilities),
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
    numbers = {n["value"]: [n["re"], n["im"]] for n in map(amplitude_to_json, amplitudes)}
    return request | ({"numbers": numbers} if numbers else {})
