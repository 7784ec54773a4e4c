"""The miter B†·A of two circuits as a cyclic word of gates.

The word is a graph. Its nodes are gates, and each edge carries a one-qubit gate. The word's outputs
are joined to its inputs, and an edge counts how often it passes there, so a swap needs no gate.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import count, zip_longest
from typing import Literal

from zxgoi.tokens import Edge as EdgeName
from zxgoi_checks.certificates.circuits import Circuit, End
from zxgoi_checks.certificates.claims import Wrong
from zxgoi_checks.certificates.isometries import NOT, WIRE, Isometry

ENVIRONMENT = 0  # the number of that node


@dataclass(eq=False, slots=True)
class Node:
    """A gate, or one of three things that are not.

    A `source` is an ancilla in |0⟩, and a `sink` is where an ancilla should come back in |0⟩. The
    `environment` is any unitary on the grounded wires that keeps the values of the measured ones.
    """

    number: int
    kind: Literal["gate", "source", "sink", "environment"]
    unitary: Isometry = WIRE
    inputs: list[Edge] = field(default_factory=list)
    outputs: list[Edge] = field(default_factory=list)


@dataclass(eq=False, slots=True)
class Edge:
    """`turns` is how often the edge passes from the end of the word to its start."""

    source: Node
    target: Node
    unitary: Isometry = WIRE
    turns: int = 0


class Graph:
    """The nodes, by their numbers."""

    def __init__(
        self, a: Circuit, b: Circuit, inputs: Sequence[tuple[EdgeName, EdgeName, int | None]]
    ) -> None:
        """`inputs` has each input's edge in A and in B, and its value if that is fixed."""
        self.nodes: dict[int, Node] = {}
        self.measured: list[bool] = []  # for each wire of the environment
        self._numbers = count(ENVIRONMENT)
        self.environment = self._add("environment")
        start = Node(-1, "gate")  # holds the open inputs until they are joined to the outputs
        loose = {edge: self._leaving(self._add("source")) for edge in a.fresh}
        for edge, _, bit in inputs:
            loose[edge] = self._leaving(start if bit is None else self._add("source"))
            loose[edge].unitary = NOT if bit else WIRE
        for unitary, before, after in a.blocks:
            self._append(loose, unitary, before, after)
        loose = self._cross(loose, a, b)
        for unitary, before, after in reversed(b.blocks):
            self._append(loose, unitary.adjoint(), after, before)
        for edge in b.fresh:
            enter(loose[edge], self._add("sink"))
        for _, edge, bit in inputs:
            if bit is not None:
                loose[edge].unitary = loose[edge].unitary.then(NOT if bit else WIRE)
                enter(loose[edge], self._add("sink"))
        for _, edge, bit in inputs:
            if bit is None:
                enter(loose[edge], start)
        while start.inputs:
            start.inputs[0].turns += 1
            self._bypass(start, 0, 0, WIRE)

    def _add(self, kind: Literal["gate", "source", "sink", "environment"]) -> Node:
        node = Node(next(self._numbers), kind)
        self.nodes[node.number] = node
        return node

    def _leaving(self, node: Node) -> Edge:
        node.outputs.append(edge := Edge(node, node))
        return edge

    def _append(
        self,
        loose: dict[EdgeName, Edge],
        unitary: Isometry,
        before: Sequence[EdgeName],
        after: Sequence[EdgeName],
    ) -> None:
        edges = [loose.pop(name) for name in before]
        if len(edges) == 1:
            edges[0].unitary = edges[0].unitary.then(unitary)
            loose[after[0]] = edges[0]
            return
        gate = self._add("gate")
        gate.unitary = unitary
        for edge, name in zip(edges, after, strict=True):
            enter(edge, gate)
            loose[name] = self._leaving(gate)

    def _cross(self, loose: dict[EdgeName, Edge], a: Circuit, b: Circuit) -> dict[EdgeName, Edge]:
        """Join the ends of A to those of B. A side that discards fewer gets idle ancillas."""
        discarded = End((), True)
        ours, theirs = ({end: e for e, end in c.ends.items() if end != discarded} for c in (a, b))
        if ours.keys() != theirs.keys():
            raise Wrong("the circuits do not measure the same outputs")
        pairs: list[tuple[EdgeName | None, EdgeName | None, End]] = [
            (ours[end], theirs[end], end) for end in sorted(ours)
        ]
        lists = ([edge for edge, end in c.ends.items() if end == discarded] for c in (a, b))
        pairs += ((left, right, discarded) for left, right in zip_longest(*lists))
        crossed = {}
        for left, right, end in pairs:
            edge = self._leaving(self._add("source")) if left is None else loose[left]
            if end.grounded:
                enter(edge, self.environment)
                edge = self._leaving(self.environment)
                self.measured.append(bool(end.outputs))
            if right is None:
                enter(edge, self._add("sink"))
            else:
                crossed[right] = edge
        return crossed

    def _bypass(self, node: Node, input: int, output: int, unitary: Isometry) -> None:
        """Join an input of a node to an output by a one-qubit gate. A loop gets a new node."""
        before, after = node.inputs.pop(input), node.outputs.pop(output)
        if before is after:
            before.source = before.target = gate = self._add("gate")
            gate.unitary, gate.inputs, gate.outputs = unitary, [before], [before]
            return
        before.unitary = before.unitary.then(unitary).then(after.unitary)
        before.turns += after.turns
        before.target = after.target
        after.target.inputs[after.target.inputs.index(after)] = before


def enter(edge: Edge, node: Node) -> None:
    edge.target = node
    node.inputs.append(edge)
