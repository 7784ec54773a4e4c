"""The miter B†·A of two circuits as a cyclic word of gates, and the rules that shorten it.

The word is a graph. Its nodes are gates, and each edge carries a one-qubit gate. The word's outputs
are joined to its inputs, and an edge counts how often it passes there, so a swap needs no gate.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import count, zip_longest
from typing import Literal

import numpy as np

from zxgoi.tokens import Edge as EdgeName
from zxgoi_checks.certificates import guesses
from zxgoi_checks.certificates.circuits import MAX_WIRES, Circuit, End
from zxgoi_checks.certificates.claims import Wrong
from zxgoi_checks.certificates.fixed import Fixed
from zxgoi_checks.certificates.isometries import BITS, NOT, WIRE, Isometry, identity, norm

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


class Word:
    """If M is the miter and P starts the ancillas in |0⟩, then for every number μ the rules keep
    ‖(M - μ)·P‖ to within `error`, in units. Each rule is the method of its name.
    """

    def __init__(
        self, a: Circuit, b: Circuit, inputs: Sequence[tuple[EdgeName, EdgeName, int | None]]
    ) -> None:
        """`inputs` has each input's edge in A and in B, and its value if that is fixed."""
        self.nodes: dict[int, Node] = {}
        self.error = 0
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
            _enter(loose[edge], self._add("sink"))
        for _, edge, bit in inputs:
            if bit is not None:
                loose[edge].unitary = loose[edge].unitary.then(NOT if bit else WIRE)
                _enter(loose[edge], self._add("sink"))
        for _, edge, bit in inputs:
            if bit is None:
                _enter(loose[edge], start)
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
            _enter(edge, gate)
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
                _enter(edge, self.environment)
                edge = self._leaving(self.environment)
                self.measured.append(bool(end.outputs))
            if right is None:
                _enter(edge, self._add("sink"))
            else:
                crossed[right] = edge
        return crossed

    def node(self, number: int) -> Node:
        if number not in self.nodes:
            raise Wrong(f"the word has no node {number}")
        return self.nodes[number]

    def gate(self, number: int) -> Node:
        if (node := self.node(number)).kind != "gate":
            raise Wrong(f"node {number} is no gate")
        return node

    def turn(self, gate: int, back: bool = False) -> None:
        """Move a gate from the end of the word to its start, or else `back`."""
        g = self.gate(gate)
        fewer, more = (g.inputs, g.outputs) if back else (g.outputs, g.inputs)
        if not all(edge.turns for edge in fewer):
            raise Wrong(f"gate {gate} is not at the {'start' if back else 'end'} of the word")
        for edge in fewer:
            edge.turns -= 1
        for edge in more:
            edge.turns += 1

    def merge(self, gate: int, then: int) -> None:
        """Multiply two gates that follow each other. The product keeps the first one's number."""
        g, h = self.gate(gate), self.gate(then)
        shared = [edge for edge in h.inputs if edge.source is g and not edge.turns]
        if not shared or comes_between(g, h):
            raise Wrong(f"gate {then} does not follow gate {gate} directly")
        more = [edge for edge in h.inputs if edge not in shared]
        if len(g.inputs) + len(more) > MAX_WIRES:
            raise Wrong(f"a gate has at most {MAX_WIRES} wires")
        if more:
            g.unitary = g.unitary.beside(identity(len(more)))
        for edge in shared:
            g.unitary = g.unitary.then(edge.unitary, [g.outputs.index(edge)])
        g.outputs += more  # these stand in until the outputs of h take their places
        wires = [g.outputs.index(edge) for edge in h.inputs]
        g.unitary = g.unitary.then(h.unitary, wires)
        for wire, edge in zip(wires, h.outputs, strict=True):
            g.outputs[wire], edge.source = edge, g
        for edge in more:
            _enter(edge, g)
        del self.nodes[then]

    def split(self, gate: int, enters: int, leaves: int) -> None:
        """Take out of a gate the wire from one input to one output, as a one-qubit gate."""
        g, input, output = self.gate(gate), enters, leaves
        wires = range(len(g.inputs))
        if len(wires) < 2 or input not in wires or output not in wires:
            raise Wrong(f"gate {gate} has no such wire beside another")
        alone, rest = map(Isometry.guessed, guesses.factors(g.unitary.doubles, input, output))
        in_front = g.unitary.rewired(_first(output, wires), _first(input, wires))
        self.error += in_front.distance(alone.beside(rest))
        g.unitary = rest
        self._bypass(g, input, output, alone)
        self._dissolve(g)

    def slide(self, gate: int, into: int) -> None:
        """Move a gate that is a controlled phase, in some bases, along its two wires into another.

        The phase is I + c·Π⊗Π'. It passes a gate H at a cost of |c|·‖H·Π - Π''·H‖.
        """
        g, target = self.gate(gate), self.gate(into)
        if len(g.inputs) != 2 or g is target:
            raise Wrong("only a gate on two wires slides, and only into another gate")
        guess = guesses.controlled_phase(g.unitary.doubles)
        before, after = (list(map(Isometry.guessed, two)) for two in (guess.before, guess.after))
        phase = Isometry.guessed(np.diag([1, 1, 1, guess.phase]))
        outputs = [1, 0] if guess.crossed else [0, 1]
        rebuilt = before[0].beside(before[1]).then(phase, [0, 1])
        rebuilt = rebuilt.then(after[0], [0]).then(after[1], [1]).permuted(outputs)
        passed = set[Edge]()
        paths = [self._follow(g.outputs[outputs[k]], after[k], target, passed) for k in (0, 1)]
        (top, top_basis, top_turns, top_cost), (bottom, bottom_basis, turns, cost) = paths
        if top_turns != turns:
            raise Wrong(f"the wires of gate {gate} do not come to gate {into} side by side")
        strength = phase.distance(identity(2))
        self.error += g.unitary.distance(rebuilt) + (strength * (top_cost + cost) >> BITS) + 1
        bases = top_basis.beside(bottom_basis)
        arrived = bases.adjoint().then(phase, [0, 1]).then(bases, [0, 1])
        wires = [target.inputs.index(top), target.inputs.index(bottom)]
        target.unitary = target.unitary.adjoint().then(arrived.adjoint(), wires).adjoint()
        self._bypass(g, 0, outputs[0], before[0].then(after[0]))
        self._bypass(g, 0, 0, before[1].then(after[1]))
        del self.nodes[gate]

    def _follow(
        self, edge: Edge, basis: Isometry, target: Node, passed: set[Edge]
    ) -> tuple[Edge, Isometry, int, int]:
        """Carry a basis to the target. Return the last edge, the basis, the turns and the cost."""
        start, turns, cost = edge.source, 0, 0
        while True:
            basis, turns, h = basis.then(edge.unitary), turns + edge.turns, edge.target
            if h is start or h.kind != "gate" or edge in passed:
                raise Wrong(f"a wire of gate {start.number} does not come to gate {target.number}")
            passed.add(edge)
            if h is target:
                return edge, basis, turns, cost
            input = h.inputs.index(edge)
            guess = guesses.carried(h.unitary.doubles, input, basis.doubles)
            later = Isometry.guessed(guess.basis)
            cost += _mixing(h.unitary, input, basis, guess.output, later)
            edge, basis = h.outputs[guess.output], later

    def absorb(self, gate: int) -> None:
        """Let the environment take a gate just before it, which must keep each measured value."""
        g, environment = self.gate(gate), self.environment
        if any(edge.target is not environment or edge.turns for edge in g.outputs):
            raise Wrong(f"not every output of gate {gate} is grounded")
        places = [environment.inputs.index(edge) for edge in g.outputs]
        taken: dict[int, tuple[int, Isometry]] = {}  # by input: the wire, and its one-qubit gate
        for output, place in enumerate(places):
            if self.measured[place]:
                basis = g.outputs[output].unitary.adjoint()
                guess = guesses.carried(g.unitary.doubles.conj().T, output, basis.doubles)
                earlier = Isometry.guessed(guess.basis)
                # A unitary is within twice its off-diagonal part of one that has none.
                self.error += 2 * _mixing(g.unitary, guess.output, earlier, output, basis)
                if taken.setdefault(guess.output, (place, earlier.adjoint()))[0] != place:
                    raise Wrong(f"gate {gate} does not keep the measured values")
        others = (place for place in places if not self.measured[place])
        for input, edge in enumerate(g.inputs):
            place, last = taken[input] if input in taken else (next(others), WIRE)
            edge.unitary, edge.target = edge.unitary.then(last), environment
            environment.inputs[place] = edge
        del self.nodes[gate]

    def release(self, enters: int, leaves: int) -> None:
        """Let the environment pass one input to one output, and take that wire out of it.

        If the wire meets no gate, the environment undoes its one-qubit gates, as far as it may.
        """
        environment, wire = self.environment, enters
        if not {enters, leaves} <= set(range(len(self.measured))):
            raise Wrong("the environment has no such wire")
        if enters != leaves and (self.measured[enters] or self.measured[leaves]):
            raise Wrong("the environment does not move a measured wire")
        outputs = environment.outputs
        outputs[enters], outputs[leaves] = outputs[leaves], outputs[enters]
        before, after = environment.inputs[wire], environment.outputs[wire]
        measured, chosen = self.measured.pop(wire), WIRE
        if before.source.kind != "gate" and after.target.kind != "gate":
            beyond = WIRE if before is after else after.unitary
            undone = (before.unitary.doubles @ beyond.doubles).conj().T
            chosen = Isometry.guessed(
                np.diag(guesses.phases(undone.diagonal())) if measured else undone
            )
        self._bypass(environment, wire, wire, chosen)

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

    def _dissolve(self, g: Node) -> None:
        if len(g.inputs) == 1 and g.inputs != g.outputs:
            self._bypass(g, 0, 0, g.unitary)
            del self.nodes[g.number]


def comes_between(first: Node, second: Node) -> bool:
    """Whether some other node lies after the first and before the second."""
    if all(edge.source is first or edge.turns for edge in second.inputs):
        return False
    waiting = [
        edge.target for edge in first.outputs if not edge.turns and edge.target is not second
    ]
    seen = set(waiting)
    while waiting and second not in seen:
        later = {edge.target for edge in waiting.pop().outputs if not edge.turns} - seen
        seen |= later
        waiting += later
    return second in seen


def _enter(edge: Edge, node: Node) -> None:
    edge.target = node
    node.inputs.append(edge)


def _first(wire: int, wires: Iterable[int]) -> list[int]:
    return [wire, *(other for other in wires if other != wire)]


def _mixing(gate: Isometry, input: int, before: Isometry, output: int, after: Isometry) -> int:
    """A bound on the part of a gate that takes one vector of `before` to the other of `after`."""
    wires = range(gate.wires)
    inverse = gate.then(after.adjoint(), [output]).permuted(_first(output, wires)).adjoint()
    inverse = inverse.then(before.adjoint(), [input]).permuted(_first(input, wires))
    half = 1 << gate.wires - 1
    blocks: list[Fixed] = [
        inverse.centre.mapped(lambda part: part[:half, half:]),
        inverse.centre.mapped(lambda part: part[half:, :half]),
    ]
    return max(map(norm, blocks)) + inverse.radius
