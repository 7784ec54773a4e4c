"""PyZX's default kind of graph, which would merge loops and parallel edges as it reads them."""

from __future__ import annotations

from typing import Any

from zxgoi_oracle.formats.graphs.graph import Type
from zxgoi_oracle.formats.pyzx.version2 import PLAIN


def made_simple(document: dict[str, Any]) -> dict[str, Any]:
    """From `diagram_to_pyzx`: the same map, with identity spiders on those edges."""
    vertices, edges = list(document["vertices"]), []
    joined: set[frozenset[int]] = set()
    # The edge inside a W node has the largest code, and must stay as it is.
    for source, target, kind in sorted(document["edges"], key=lambda edge: -edge[2]):
        while source == target or frozenset((source, target)) in joined:
            spider = len(vertices)
            vertices.append({"id": spider, "t": int(Type.Z), "pos": vertices[source]["pos"]})
            edges.append([source, spider, PLAIN])
            joined.add(frozenset((source, spider)))
            source = spider
        edges.append([source, target, kind])
        joined.add(frozenset((source, target)))
    return document | {"backend": "simple", "vertices": vertices, "edges": edges}
