"""What `load` knew about a diagram that it returned: its rounding, its layout and its gates."""

from __future__ import annotations

import weakref
from dataclasses import replace

from zxgoi.diagram import Diagram
from zxgoi_oracle.formats.circuits.gate_list import Deferred, GateList, circuit_of
from zxgoi_oracle.formats.common.document import Document

# By the diagram's id. An entry does not hold its diagram, and goes when the diagram does.
_ORIGINS: dict[int, tuple[Document, GateList | None]] = {}


def remember(document: Document) -> None:
    key = id(document.diagram)
    if key not in _ORIGINS:
        weakref.finalize(document.diagram, _ORIGINS.pop, key, None)
    _ORIGINS[key] = replace(document, diagrams=()), circuit_of(document)


def recalled(diagram: Diagram) -> Document | None:
    """The document that this very object was loaded from."""
    if id(diagram) not in _ORIGINS:
        return None
    document, circuit = _ORIGINS[id(diagram)]
    return replace(document, diagrams=Deferred(circuit, diagram) if circuit else (diagram,))
