"""The fixed cases for rewriters. Each is drawn with its own name as the seed."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from random import Random
from typing import NamedTuple

from zxgoi_oracle.conformance.protocol.messages import Promise
from zxgoi_oracle.conformance.rewriting import circuit_patterns, circuits, graphs, sources
from zxgoi_oracle.conformance.rewriting.circuits import Circuit, Gate


class Fixed(NamedTuple):
    name: str
    tags: tuple[str, ...]
    catches: str
    source: sources.Source


_WIDTHS = (11, 17, 33, 65)  # past one digit, and past words of 16, 32 and 64 bits


def fixed_cases(promise: Promise) -> Iterator[Fixed]:
    """Few and dense, as a filter is started once for each."""
    names = sources.gates_for(promise)
    for name, catches, circuit in _circuits(names):
        yield _case(f"circuit/{name}", catches, circuit)
    if not sources.takes_graphs(promise):
        return
    for pattern in graphs.PATTERNS:
        for number in range(1, 7):
            name, catches = f"graph/{pattern}/{number}", f"A rule for {pattern} is wrong."
            graph = graphs.random_graph(Random(name), 1 + number % 5, 1 + number // 2, pattern)
            yield _case(name, catches, graph)
    for number, wires in enumerate((0, 0, 2, 3, 4, 5, 6, 6, *_WIDTHS), 1):
        name = f"graph/wide/{wires}" if wires in _WIDTHS else f"graph/blend/{number}"
        graph = graphs.random_graph(Random(name), wires, 8 + wires // 3)
        yield _case(name, "Rules go wrong together, or on many wires.", graph)


def _case(name: str, catches: str, source: sources.Source) -> Fixed:
    return Fixed(f"rewrite/{name}", tuple(name.split("/")[:2]), catches, source)


def _circuits(names: tuple[str, ...]) -> Iterator[tuple[str, str, Circuit]]:
    yield "gate/none", "A circuit without gates loses its qubits.", Circuit(2, ())
    for name in names:
        alone = circuits.one_of_each([name])
        yield f"gate/{name}", f"The gate {name} is misread or miswritten.", alone
    for name in names:
        yield (
            f"between/{name}",
            f"Two {name} meet across a gate that parts them.",
            _across(name, names),
        )
    for pattern, (_, weight) in circuit_patterns.PATTERNS.items():
        for number in range(1, 3 + weight):
            name, catches = f"{pattern}/{number}", f"A rule for the pattern {pattern} is wrong."
            qubits, pieces = 2 + number % 4, 1 + weight
            choices = Random(name)
            yield (
                name,
                catches,
                circuit_patterns.random_circuit(choices, names, qubits, pieces, pattern),
            )
    for number, qubits in enumerate((2, 3, 4, 5, 6, 7, *_WIDTHS), 1):
        name = f"wide/{qubits}" if qubits in _WIDTHS else f"blend/{number}"
        circuit = circuit_patterns.random_circuit(Random(name), names, qubits, 8 + qubits // 4)
        yield name, "Rules go wrong together, or on many qubits.", circuit


def _across(name: str, names: tuple[str, ...]) -> Circuit:
    """The gate and its inverse around each other gate, at each of its places."""
    gate, gates = circuits.plain(name), list[Gate]()
    gate = gate._replace(angles=tuple(Fraction(1, 8) for _ in gate.angles))
    width = len(gate.qubits) + 1
    for other in (other for other in map(circuits.plain, names) if len(other.qubits) <= width):
        for shift in range(width):
            for way in (1, -1)[: 1 + (len(other.qubits) > 1 < width - 1)]:
                between = other.moved([(shift + way * k) % width for k in range(width)])
                if set(between.qubits) & set(gate.qubits):
                    gates += (gate, between, gate.inverse())
    return Circuit(width, tuple(gates))
