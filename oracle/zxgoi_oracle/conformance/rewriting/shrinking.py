"""Making a circuit or a large graph smaller for as long as it still shows a fault.

Each try may cost the start of a program, so large parts go first.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from fractions import Fraction
from functools import cache
from itertools import combinations

from zxgoi_oracle.conformance.rewriting.circuits import Circuit, Gate, arity
from zxgoi_oracle.conformance.rewriting.graphs import Graph
from zxgoi_oracle.support.reduction import fewest

_FEW = 12  # gates, among which every pair is tried
_PLAINER = ("h", "x", "z", "s", "t", "cx", "cz", "rz")
_ANGLES = tuple(Fraction(1, bottom) for bottom in (1, 2, 4, 3, 8))


def shrunk_circuit(
    circuit: Circuit, names: Collection[str], still_fails: Callable[[Circuit], bool]
) -> Circuit:
    """One that fails, from which no gate or qubit can be taken. New gates are among `names`."""
    fails = cache(still_fails)
    while True:
        width = circuit.qubits
        gates = fewest(circuit.gates, lambda kept: fails(Circuit(width, kept)))  # noqa: B023
        circuit = Circuit(width, gates)
        if (simpler := next(filter(fails, _neighbours(circuit, names)), None)) is None:
            return circuit
        circuit = simpler


def thinned(graph: Graph, still_fails: Callable[[Graph], bool]) -> Graph:
    """With fewer spiders and links. The shrinker of diagrams, which tries more, does the rest."""
    fails = cache(still_fails)
    spiders = fewest(graph.spiders, lambda kept: fails(Graph(kept, graph.links)))
    gone = {spider.number for spider in graph.spiders if spider not in spiders}
    links = [link for link in graph.links if gone.isdisjoint(link[:2])]
    return Graph(spiders, fewest(links, lambda kept: fails(Graph(spiders, kept))))


def _neighbours(circuit: Circuit, names: Collection[str]) -> Iterator[Circuit]:
    """Each has fewer qubits, fewer gates or a plainer gate, so shrinking ends."""
    width, gates = circuit
    used = sorted({q for gate in gates for q in gate.qubits}) or [0]
    idle = [q for q in range(width) if q not in used]
    size = len(idle)
    while size:  # a fault may need a high number, or many qubits
        yield from (_without(circuit, part) for part in (idle[-size:], idle[:size]))
        size //= 2
    for gone in used if len(used) > 1 else ():
        yield _without(Circuit(width, tuple(g for g in gates if gone not in g.qubits)), [gone])
    if len(gates) > 4 * _FEW:
        return
    for one, other in combinations(used, 2):
        if not any({one, other} <= set(gate.qubits) for gate in gates):
            places = [one if q == other else q for q in range(width)]
            yield _without(Circuit(width, tuple(g.moved(places) for g in gates)), [other])
    for i, j in combinations(range(len(gates)), 2):
        if len(gates) <= _FEW or gates[j] in (gates[i], gates[i].inverse()):
            yield Circuit(width, (*gates[:i], *gates[i + 1 : j], *gates[j + 1 :]))
    for old in dict.fromkeys(gates):
        for new in (new for new in _plainer(old) if new.name in names):
            # Equal gates change together, as they may have to cancel.
            yield Circuit(width, tuple(new if gate == old else gate for gate in gates))


def _without(circuit: Circuit, idle: Collection[int]) -> Circuit:
    places = {q: k for k, q in enumerate(q for q in range(circuit.qubits) if q not in idle)}
    return Circuit(len(places), tuple(gate.moved(places) for gate in circuit.gates))


def _plainer(gate: Gate) -> Iterator[Gate]:
    for name in _PLAINER[: _PLAINER.index(gate.name)] if gate.name in _PLAINER else _PLAINER:
        qubits, angles = arity(name)
        if len(gate.qubits) - 1 <= qubits <= len(gate.qubits) and angles <= len(gate.angles):
            yield Gate(name, gate.qubits[-qubits:], gate.angles[:angles])
    for at, old in enumerate(gate.angles):
        for angle in _ANGLES[: _ANGLES.index(old)] if old in _ANGLES else _ANGLES:
            yield gate._replace(angles=(*gate.angles[:at], angle, *gate.angles[at + 1 :]))
