"""The rules that shorten the miter of two circuits."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from zxgoi_checks.certificates import guesses
from zxgoi_checks.certificates.circuits import MAX_WIRES
from zxgoi_checks.certificates.claims import Wrong
from zxgoi_checks.certificates.fixed import Fixed
from zxgoi_checks.certificates.graphs import Edge, Graph, Node, enter
from zxgoi_checks.certificates.isometries import BITS, WIRE, Isometry, identity, norm


class Word(Graph):
    """If M is the miter and P starts the ancillas in |0⟩, then for every number μ the rules keep
    ‖(M - μ)·P‖ to within `error`, in units. Each rule is the method of its name.
    """

    error = 0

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
            enter(edge, g)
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
