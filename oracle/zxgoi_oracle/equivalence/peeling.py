"""Cancelling the gates of two circuits against each other, in floating point.

A compiler may replace some gates by others whose angles are no sums of theirs, and then no rule
of the sums applies. But (gates taken from A)·(gates taken from B)† stays a product of small
unitaries, if the gates are taken in step. Each time one of those is split in two, the error in
the operator norm is added up, and as everything is unitary no error grows afterwards.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import reduce
from typing import NamedTuple

import numpy as np

from zxgoi.diagram import Diagram, FreshNames
from zxgoi.generators import box
from zxgoi.numbers.amplitude import Amplitude
from zxgoi.tensor import Tensor
from zxgoi.tokens import Edge
from zxgoi_oracle.engine.limits import Limits
from zxgoi_oracle.engine.rows import Array
from zxgoi_oracle.equivalence.gates import Gate, gates_of
from zxgoi_oracle.equivalence.question import Question

_WIDEST, _WIDEST_LEFT = 7, 4  # wires of a cluster, on the way and at the end


@dataclass(frozen=True, eq=False)
class _Cluster:
    """A unitary from some edges of B to as many of A. Its axes are those of A, and then of B."""

    edges: tuple[list[Edge], list[Edge]]
    tensor: Array

    def __len__(self) -> int:
        return len(self.edges[0])

    def __mul__(self, other: _Cluster) -> _Cluster:
        matrix = np.kron(self.matrix, other.matrix)
        edges = self.edges[0] + other.edges[0], self.edges[1] + other.edges[1]
        return _Cluster(edges, matrix.reshape((2,) * 2 * len(edges[0])))

    @property
    def matrix(self) -> Array:
        return self.tensor.reshape(1 << len(self), -1)


class _Move(NamedTuple):
    clusters: list[_Cluster]
    gates: list[tuple[int, Gate]]  # each with its side
    error: float


def peeled(q: Question, limits: Limits) -> tuple[Question, float] | None:
    """What is left of both diagrams, and the error. None if the gates do not stay in step."""
    peeling = _Peeling(q)
    while peeling.step():
        limits.report(sum(map(len, peeling.taken)), sum(len(d.generators) for d in q.diagrams), 1)
    return peeling.rest()


class _Peeling:
    def __init__(self, q: Question) -> None:
        self.question, self.error, self.tolerance = q, 0.0, q.tolerance or 0
        gates = list(map(gates_of, q.diagrams))
        self._next = [{edge: g for g in side for edge in g.inputs} for side in gates]
        self._place = {id(g): k / len(side) for side in gates for k, g in enumerate(side)}
        self._cluster: tuple[dict[Edge, _Cluster], ...] = {}, {}
        self._moves: dict[frozenset[_Cluster], _Move] = {}
        self.taken: tuple[set[int], ...] = set(), set()
        self._scalars = [d.scalar.rounded() for d in q.diagrams]
        for a, b in zip(q.a.inputs, q.b.inputs, strict=True):
            self._make([], self._move([_Cluster(([a], [b]), np.eye(2, dtype=complex))]))

    def step(self) -> bool:
        """Join the clusters at some gate: if possible, ones that then fall apart again."""
        options: list[tuple[tuple[float, ...], list[_Cluster], _Move]] = []
        for place, joined in self._candidates():
            if (move := self._moves.get(key := frozenset(joined))) is None:
                move = self._moves[key] = self._move(joined)
            if (growth := len(joined) - len(move.clusters)) <= 0:
                self._make(joined, move)
                return True
            options.append(((max(map(len, move.clusters)), growth, place), joined, move))
        if options:
            self._make(*min(options, key=lambda option: option[0])[1:])
        return bool(options)

    def _candidates(self) -> Iterator[tuple[float, list[_Cluster]]]:
        for cluster, gates in zip(self._cluster, self._next, strict=True):
            for edge in reversed(cluster):
                gate = gates.get(edge)
                if gate and edge == gate.inputs[0] and all(e in cluster for e in gate.inputs):
                    joined = list(dict.fromkeys(cluster[e] for e in gate.inputs))
                    if sum(map(len, joined)) <= _WIDEST:
                        yield self._place[id(gate)], joined

    def _move(self, joined: list[_Cluster]) -> _Move:
        """Take every gate that lies within these clusters, and split the result where it allows."""
        whole, taken = reduce(_Cluster.__mul__, joined), []
        tensor, sides = whole.tensor, (list(whole.edges[0]), list(whole.edges[1]))
        for side, edges in enumerate(sides):
            while gate := self._within(edges, side):
                wires = [edges.index(edge) for edge in gate.inputs]
                axes, n = [side * len(edges) + wire for wire in wires], len(wires)
                factor = gate.tensor.conj() if side else gate.tensor
                tensor = np.moveaxis(
                    np.tensordot(factor, tensor, (range(n, 2 * n), axes)), range(n), axes
                )
                for wire, edge in zip(wires, gate.outputs, strict=True):
                    edges[wire] = edge
                taken.append((side, gate))
        clusters, error = _split(_Cluster(sides, tensor), self.tolerance)
        return _Move(clusters, taken, error)

    def _within(self, edges: list[Edge], side: int) -> Gate | None:
        gates = filter(None, map(self._next[side].get, edges))
        return next((gate for gate in gates if all(edge in edges for edge in gate.inputs)), None)

    def _make(self, joined: list[_Cluster], move: _Move) -> None:
        self.error += move.error
        for side, known in enumerate(self._cluster):
            for edge in (edge for old in joined for edge in old.edges[side]):
                del known[edge]
            known.update((edge, new) for new in move.clusters for edge in new.edges[side])
        for side, gate in move.gates:
            self.taken[side].update(gate.generators)
            self._scalars[side] *= Amplitude.of(gate.norm)
        self._moves = {key: m for key, m in self._moves.items() if key.isdisjoint(joined)}

    def rest(self) -> tuple[Question, float] | None:
        q, clusters = self.question, list(dict.fromkeys(self._cluster[0].values()))
        left = [
            [g for k, g in enumerate(d.generators) if k not in taken]
            for d, taken in zip(q.diagrams, self.taken, strict=True)
        ]
        # Only of a circuit is it known that what is left makes no error larger.
        if (
            not any(self.taken)
            or max(map(len, clusters)) > _WIDEST_LEFT
            or (any(left) and not q.circuits)
        ):
            return None
        fresh, inputs = FreshNames(q.a.edges), (list[Edge](), list[Edge]())
        for cluster in clusters:
            matrix = cluster.matrix
            phase = np.trace(matrix) / len(matrix)
            above = cluster.edges[0]
            if (error := _norm(matrix - phase * np.eye(len(matrix)))) <= self.tolerance:
                self.error += error
                self._scalars[0] *= Amplitude.of(complex(phase))
            else:
                above = list(map(fresh, above))
                left[0].append(box(above, cluster.edges[0], _as_tensor(matrix.T)))
            inputs[0].extend(above)
            inputs[1].extend(cluster.edges[1])
        a, b = (
            Diagram(inputs[k], q.diagrams[k].outputs, left[k], self._scalars[k]) for k in (0, 1)
        )
        return replace(q, a=a, b=b, engine="sums"), self.error


def _split(cluster: _Cluster, tolerance: float) -> tuple[list[_Cluster], float]:
    """Into the factors that it nearly is a product of. Also returns the error."""
    if not (factor := _factor(cluster, tolerance)):
        return [cluster], 0.0
    n, (mine, theirs) = len(cluster), factor
    wires = (mine, theirs), tuple([k for k in range(n) if k not in w] for w in (mine, theirs))
    axes = [side * n + k for part in wires for side in (0, 1) for k in part[side]]
    flat = cluster.tensor.transpose(axes).reshape(1 << 2 * len(mine), -1)
    first = flat[:, np.linalg.norm(flat, axis=0).argmax()]
    first = first / np.linalg.norm(first)
    size = math.sqrt(1 << len(mine))
    one, other = (
        _Cluster(
            ([cluster.edges[0][k] for k in a], [cluster.edges[1][k] for k in b]),
            values.reshape((2,) * 2 * len(a)),
        )
        for (a, b), values in zip(wires, (first * size, first.conj() @ flat / size), strict=True)
    )
    ordered = cluster.tensor.transpose(
        [*mine, *wires[1][0], *(n + k for k in theirs + wires[1][1])]
    )
    error = _norm(ordered.reshape(1 << n, -1) - (one * other).matrix)
    others, more = _split(other, tolerance)
    return [one, *others], error + more


def _factor(cluster: _Cluster, tolerance: float) -> tuple[list[int], list[int]] | None:
    """Some wires of A and as many of B, but not all, that have to do only with each other."""
    groups: list[tuple[set[int], set[int]]] = []
    for wire in range(len(cluster)) if len(cluster) > 1 else ():
        mine, theirs = _reach(cluster, wire, tolerance), {wire}
        for other in [group for group in groups if group[0] & mine]:
            groups.remove(other)
            mine, theirs = mine | other[0], theirs | other[1]
        if len(mine) == len(cluster):
            return None
        groups.append((mine, theirs))
    if not groups or any(len(mine) != len(theirs) for mine, theirs in groups):
        return None
    return sorted(groups[0][0]), sorted(groups[0][1])


def _reach(cluster: _Cluster, wire: int, tolerance: float) -> set[int]:
    """The wires of A on which M·|0⟩⟨1|·M† acts, with |0⟩⟨1| on that wire of B."""
    n = len(cluster)
    zero, one = (cluster.tensor.take(bit, n + wire).reshape(1 << n, -1) for bit in (0, 1))
    image, reached = zero @ one.conj().T, set()
    for k in range(n):
        parts = image.reshape(1 << k, 2, 1 << n - k - 1, 1 << k, 2, -1).transpose(1, 4, 0, 2, 3, 5)
        if abs(np.stack([parts[0, 1], parts[1, 0], parts[0, 0] - parts[1, 1]])).max() > tolerance:
            reached.add(k)
    return reached


def _norm(matrix: Array) -> float:
    return float(np.linalg.norm(matrix, 2))


def _as_tensor(matrix: Array) -> Tensor:
    values = matrix.reshape((2,) * (matrix.size.bit_length() - 1))
    entries = ((index, Amplitude.of(complex(value))) for index, value in np.ndenumerate(values))
    return Tensor(values.ndim, tuple(entries))
