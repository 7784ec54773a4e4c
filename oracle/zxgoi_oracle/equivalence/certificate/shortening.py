"""Choosing the rules that shorten the checker's word, greedily. The checker takes each at once."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from itertools import chain, product, zip_longest
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from zxgoi_checks.certificates import guesses
from zxgoi_checks.certificates.claims import Step
from zxgoi_checks.certificates.fixed import Doubles
from zxgoi_checks.certificates.graphs import Edge, Node
from zxgoi_checks.certificates.isometries import Isometry
from zxgoi_checks.certificates.miters import Miter
from zxgoi_oracle.engine.limits import Limits


class Shortener:
    """Applies rules to a miter, and keeps the `steps`. No rule may cost much over `threshold`."""

    def __init__(self, miter: Miter, limits: Limits) -> None:
        self.miter, self.limits = miter, limits
        self.steps: list[Step] = []
        self.threshold = 0.0
        self._waiting = deque[Node]()
        self._wires = WeakKeyDictionary[Isometry, tuple[float, int, int]]()
        self._phases = WeakKeyDictionary[Isometry, guesses.ControlledPhase]()
        self._bases = WeakKeyDictionary[Isometry, dict[int, tuple[Doubles, guesses.Carried]]]()

    def take(self, rule: str, **members: Any) -> None:
        self.limits.check()
        getattr(self.miter, rule)(**members)
        self.steps.append(Step(f"word-{rule}", members))

    def gates(self) -> list[Node]:
        """Those on two wires or more."""
        return [g for g in self.miter.nodes.values() if g.kind == "gate" and len(g.inputs) > 1]

    def shorten(self, threshold: float) -> None:
        """Apply the cheap rules until none fits, then a costlier one, and so on."""
        self.threshold = threshold
        self._waiting += self.gates()
        self._cascade()
        while any(self._pass(rule) for rule in (self._widen, self._absorb, self._slide)):
            pass

    def _pass(self, rule: Any) -> bool:
        """Try a rule on every gate. Return whether it fitted any."""
        fitted = False
        for g in self.gates():
            if self._alive(g) and rule(g):
                fitted = True
                self._cascade()
        return fitted

    def _alive(self, g: Node) -> bool:
        return g.number in self.miter.nodes and g.kind == "gate" and len(g.inputs) > 1

    def _cascade(self) -> None:
        """Multiply neighbours on the same two wires, and remove the products that are local."""
        while self._waiting:
            g = self._waiting.popleft()
            if not self._alive(g):
                continue
            while len(g.inputs) == 2 and (edge := next(_enclosed(g, 2), None)):
                g = self._merge(edge)
            self._split(g)

    def _widen(self, g: Node) -> bool:
        """Let a gate on three wires or more take in the gates that lie on its own wires."""
        fitted = False
        while len(g.inputs) > 2 and (edge := next(_enclosed(g, len(g.inputs)), None)):
            g, fitted = self._merge(edge), True
            if self._split(g):
                break
        return fitted

    def _merge(self, edge: Edge) -> Node:
        g, h = edge.source, edge.target
        while edge.turns:
            if all(other.turns for other in g.outputs):
                self.take("turn", gate=g.number)
            else:
                self.take("turn", gate=h.number, back=True)
        self.take("merge", gate=g.number, then=h.number)
        return g

    def _split(self, g: Node) -> bool:
        if g.unitary not in self._wires:
            self._wires[g.unitary] = _freest_wire(g.unitary.doubles)
        error, input, output = self._wires[g.unitary]
        if error > self.threshold:
            return False
        self._wake(g)
        self.take("split", gate=g.number, enters=input, leaves=output)
        return True

    def _wake(self, g: Node) -> None:
        self._waiting.extendleft([g, *(edge.source for edge in g.inputs)])
        self._waiting.extendleft(edge.target for edge in g.outputs)

    def _absorb(self, g: Node) -> bool:
        environment = self.miter.environment
        turns = {edge.turns for edge in g.outputs}
        if len(turns) > 1 or any(edge.target is not environment for edge in g.outputs):
            return False
        inverse = g.unitary.doubles.conj().T
        for output, edge in enumerate(g.outputs):
            if self.miter.measured[environment.inputs.index(edge)]:
                basis = edge.unitary.doubles.conj().T
                if guesses.carried(inverse, output, basis).error > self.threshold:
                    return False
        for _ in range(min(turns)):
            self.take("turn", gate=g.number)
        self._wake(g)
        self.take("absorb", gate=g.number)
        return True

    def _slide(self, g: Node) -> bool:
        if len(g.inputs) != 2:
            return False
        if g.unitary not in self._phases:
            self._phases[g.unitary] = guesses.controlled_phase(g.unitary.doubles)
        guess = self._phases[g.unitary]
        if guess.error > self.threshold:
            return False
        allowed = self.threshold / max(abs(guess.phase - 1), self.threshold)
        edges = g.outputs[::-1] if guess.crossed else g.outputs
        paths = (self._reached(edges[k], guess.after[k], allowed) for k in (0, 1))
        turns_to: dict[Node, int] = {}
        for h, turns in filter(None, chain.from_iterable(zip_longest(*paths))):
            if h not in turns_to:
                turns_to[h] = turns
            elif turns_to[h] != turns:
                break  # the wires come there at different times, and might share an edge later
            else:
                self._wake(g)
                self._waiting.append(h)
                self.take("slide", gate=g.number, into=h.number)
                return True
        return False

    def _reached(self, edge: Edge, basis: Doubles, allowed: float) -> Iterator[tuple[Node, int]]:
        """The gates to which an observable can be carried, with the turns on the way."""
        seen, turns, vector = {edge.source}, 0, basis[:, 0]
        while (h := edge.target).kind == "gate" and h not in seen:
            seen.add(h)
            turns += edge.turns
            yield h, turns
            vector = edge.unitary.doubles @ vector
            before, (output, after, error) = self._conserved(h.unitary, h.inputs.index(edge))
            up, down = abs(before @ vector).tolist()
            if max(error, min(up, down)) > allowed:
                return
            edge, vector = h.outputs[output], after[:, int(down > up)]

    def _conserved(self, gate: Isometry, input: int) -> tuple[Doubles, guesses.Carried]:
        """The inverse of the basis that a gate best keeps at an input, and where the basis goes."""
        known = self._bases.setdefault(gate, {})
        if input not in known:
            basis = guesses.conserved(gate.doubles, input)
            known[input] = basis.conj().T, guesses.carried(gate.doubles, input, basis)
        return known[input]


def _enclosed(g: Node, widest: int) -> Iterator[Edge]:
    """An edge to or from each neighbour that is no wider, and has all its wires in the gate."""
    for edge in g.outputs:
        if _joins(edge, edge.target.inputs, widest):
            yield edge
    for edge in g.inputs:
        if _joins(edge, edge.source.outputs, widest):
            yield edge


def _joins(edge: Edge, edges: list[Edge], widest: int) -> bool:
    g, h = edge.source, edge.target
    if g is h or g.kind != "gate" or h.kind != "gate" or max(len(g.inputs), len(h.inputs)) > widest:
        return False
    return all(e.source is g and e.target is h and e.turns == edge.turns for e in edges)


def _freest_wire(gate: Doubles) -> tuple[float, int, int]:
    """The input and output that are nearest to a wire of their own, after how near they are."""
    wires = range(len(gate).bit_length() - 1)
    pairs = list(product(wires[:1] if len(wires) == 2 else wires, wires))
    stacked = np.array([guesses.by_wire(gate, *pair).reshape(4, -1) for pair in pairs])
    weights = np.linalg.svd(stacked, compute_uv=False)
    best = int(np.argmin(errors := weights[:, 1] / weights[:, 0]))
    return float(errors[best]), *pairs[best]
