"""From a file to its diagrams. The format is told from the content."""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput
from zxgoi.generators import PhaseLike
from zxgoi_oracle.formats.native import diagram_from_json


@dataclass(frozen=True)
class Document:
    """What a file holds: one diagram, the stages of a proof, or the two sides of a rule."""

    kind: Literal["diagram", "proof", "rule"]
    diagrams: tuple[Diagram, ...]
    labels: tuple[str, ...]  # one for each diagram; in a proof, the step that led to it
    notes: tuple[str, ...] = ()  # what was assumed where the file left something open

    @property
    def diagram(self) -> Diagram:
        if self.kind != "diagram":
            raise InvalidInput(f"the file holds a {self.kind}, not one diagram")
        return self.diagrams[0]


def read(source: Any, *, values: Mapping[str, PhaseLike] | None = None) -> Document:
    """Read a path, or standard input for "-". `values` sets variables."""
    if isinstance(source, Diagram):
        return Document("diagram", (source.substitute(values or {}),), ("diagram",))
    name = os.fspath(source)
    try:
        data = sys.stdin.buffer.read() if name == "-" else Path(name).read_bytes()
        diagram = diagram_from_json(json.loads(data))
    except (OSError, ValueError) as error:
        raise InvalidInput(f"{name}: {error}") from None
    return Document("diagram", (diagram.substitute(values or {}),), (name,))


def load(source: Any, **options: Any) -> Diagram:
    """The one diagram of `read(source, **options)`."""
    return read(source, **options).diagram
