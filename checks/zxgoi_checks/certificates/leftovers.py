"""What the rules have left of a word: each connected part, as a narrow circuit."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from zxgoi.errors import LimitReached
from zxgoi_checks.certificates.claims import Wrong
from zxgoi_checks.certificates.graphs import Edge, Node
from zxgoi_checks.certificates.isometries import KET_0, WIRE, Isometry

MAX_ENTRIES = 1 << 20  # of a part's matrix, or of a state
MAX_WORK = 1 << 28  # complex multiplications


def connected(node: Node) -> list[Node]:
    """The nodes that edges join to this one, in the order of their numbers."""
    seen, waiting = {node}, [node]
    while waiting:
        last = waiting.pop()
        near = {edge.source for edge in last.inputs} | {edge.target for edge in last.outputs}
        waiting += near - seen
        seen |= near
    return sorted(seen, key=lambda node: node.number)


class Part(NamedTuple):
    """A circuit on `open` wires and then `ancillas`. Its output k is the wire `outputs[k]`."""

    open: int
    ancillas: int
    gates: list[tuple[Isometry, list[int]]]
    outputs: list[int]

    def work(self, columns: int) -> int:
        entries = columns << self.open + self.ancillas
        return entries * (1 + sum(1 << len(wires) for _, wires in self.gates))

    def require_room(self, columns: int) -> None:
        if columns << self.open + self.ancillas > MAX_ENTRIES or self.work(columns) > MAX_WORK:
            raise LimitReached(
                f"{len(self.gates):,} gates on {self.open + self.ancillas} wires are too many "
                "for the checker to multiply"
            )

    def run(self, start: Isometry) -> tuple[Isometry, Isometry]:
        """Put the ancillas beside an isometry into the open wires. Return that, and its image."""
        self.require_room(start.centre.shape[1])
        for _ in range(self.ancillas):
            start = start.beside(KET_0)
        end = start
        for gate, wires in self.gates:
            end = end.then(gate, wires)
        return start, end.permuted(self.outputs)


def part_of(nodes: list[Node]) -> Part:
    """Cut the edges where they pass the end of the word.

    The open wires are those cuts, in the order of the nodes and of their inputs.
    """
    if any(node.kind == "environment" for node in nodes):
        raise Wrong("the environment is no gate, so its wires must be released first")
    wire_of: dict[Edge, int] = {}
    outputs: list[int] = []
    cut: dict[Edge, int] = {}
    for edge in (edge for node in nodes for edge in node.inputs if edge.turns):
        cut[edge] = len(outputs)
        outputs += [-1, *range(len(outputs), len(outputs) + edge.turns - 1)]
        wire_of[edge] = len(outputs) - 1
    open, ancillas = len(outputs), 0
    gates: list[tuple[Isometry, list[int]]] = []
    missing = Counter(edge.target for node in nodes for edge in node.inputs if not edge.turns)
    ready = [node for node in nodes if not missing[node]]
    for node in ready:
        wires, unitary = [wire_of[edge] for edge in node.inputs], node.unitary
        for k, edge in enumerate(node.inputs):
            unitary = unitary.adjoint().then(edge.unitary.adjoint(), [k]).adjoint()
        if unitary is not WIRE:
            gates.append((unitary, wires))
        if node.kind == "sink":
            outputs += wires
            continue
        if node.kind == "source":
            wires, ancillas = [open + ancillas], ancillas + 1
        for edge, wire in zip(node.outputs, wires, strict=True):
            if edge.turns:
                outputs[cut[edge]] = wire
                continue
            wire_of[edge] = wire
            missing[edge.target] -= 1
            if not missing[edge.target]:
                ready.append(edge.target)
    assert len(ready) == len(nodes), "the rules make no cycle without a turn"
    return Part(open, ancillas, gates, outputs)
