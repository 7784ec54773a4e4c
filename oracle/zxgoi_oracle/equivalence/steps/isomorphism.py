"""Did a rewrite change a diagram at all, other than in names, order and scalar?"""

from __future__ import annotations

from collections import Counter

import networkx

from zxgoi.diagram import Diagram
from zxgoi.generators import Kind

_ROUNDS = 6


def differ_in_shape(one: Diagram, other: Diagram) -> bool:
    """Return True only if the diagrams are not isomorphic as undirected graphs.

    This is the Weisfeiler–Leman test, which can take a changed graph for an unchanged one.
    So it serves to count changes, and never to skip a comparison.
    """
    labels = [_labels(one), _labels(other)]
    if Counter(labels[0].values()) != Counter(labels[1].values()):
        return True
    return _fingerprint(one, labels[0]) != _fingerprint(other, labels[1])


def _labels(diagram: Diagram) -> dict[int, int]:
    """A label for each generator. Cups and caps only bend a wire, so they get none."""
    return {
        index: hash((g.kind, g.phase.reduced(), g.tensor))
        for index, g in enumerate(diagram.generators)
        if g.kind not in (Kind.CUP, Kind.CAP)
    }


def _fingerprint(diagram: Diagram, labels: dict[int, int]) -> str:
    wires = networkx.utils.UnionFind()
    for index, g in enumerate(diagram.generators):
        if index not in labels:
            wires.union(*g.legs)
    graph = networkx.Graph()  # with a node for each wire too, as edges may be parallel
    graph.add_nodes_from((wires[edge] for edge in diagram.edges), label="wire")
    for index, label in labels.items():
        graph.add_node(index, label=str(label))
        graph.add_edges_from((index, wires[edge]) for edge in diagram.generators[index].legs)
    for position, edge in enumerate(diagram.inputs + diagram.outputs):
        graph.nodes[wires[edge]]["label"] += f" {position}"
    return str(networkx.weisfeiler_lehman_graph_hash(graph, node_attr="label", iterations=_ROUNDS))
