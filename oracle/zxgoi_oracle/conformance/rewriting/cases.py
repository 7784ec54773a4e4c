"""The fixed cases for rewriters. Each is drawn with its own name as the seed.

Files of known failures name them, so a released case must not change; a test holds their digest.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import islice, permutations, product
from random import Random
from typing import NamedTuple

from zxgoi.generators import Kind
from zxgoi_oracle.conformance.protocol.messages import Promise
from zxgoi_oracle.conformance.rewriting import graphs, sources
from zxgoi_oracle.conformance.rewriting.circuit_patterns import (
    PATTERNS,
    filler,
    random_circuit,
    tiled,
)
from zxgoi_oracle.conformance.rewriting.circuits import Circuit, Gate, one_of_each, plain, spelt


class Fixed(NamedTuple):
    name: str
    tags: tuple[str, ...]
    catches: str
    source: sources.Source


_WIDTHS = (11, 17, 33, 65)  # past one digit, and past words of 16, 32 and 64 bits
_SYMBOLIC: tuple[str, ...] = ("variables", "booleans")
_LAYERS = ("h", "t", "rz", "cx", "cz", "swap", "ccx")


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
    for which, centres in {"first": [2], "second": [3], "both": [2, 3]}.items():
        catches = "Gadgets fuse though a centre has an open wire."
        yield _case(f"graph/open-gadgets/{which}", catches, _open_gadgets(centres))
    for bottom in (3, 4, 8):
        catches = "The scalar of two spiders whose phases cancel is wrong."
        yield _case(f"graph/opposite/{bottom}", catches, _opposite(Fraction(1, bottom)))
    yield from _matches(promise)


def _matches(promise: Promise) -> Iterator[Fixed]:
    """The left side of each rule. They share the tags of the older graphs for that rule."""
    for pattern in sources.patterns_for(promise):
        catches = f"A rule for the pattern {pattern} is wrong."
        groups: dict[str, list[str]] = {"match": []}
        groups |= {name: [name] for name in _SYMBOLIC if name in promise.features}
        for group, features in groups.items():
            for number in range(1, 3 if features else 6):
                name = f"{group}/{pattern}/{number}"
                graph = sources.match_for(promise, Random(name), pattern, features)
                yield Fixed(f"rewrite/{name}", ("graph", group, pattern), catches, graph)


def _case(name: str, catches: str, source: sources.Source) -> Fixed:
    return Fixed(f"rewrite/{name}", tuple(name.split("/")[:2]), catches, source)


def _circuits(names: tuple[str, ...]) -> Iterator[tuple[str, str, Circuit]]:
    yield "gate/none", "A circuit without gates loses its qubits.", Circuit(2, ())
    for name in names:
        catches = f"The gate {name} is misread or miswritten. If it is unknown, give --gates."
        yield f"gate/{name}", catches, one_of_each([name])
    for name in names:
        catches = f"Two {name} meet across a gate that parts them."
        yield f"between/{name}", catches, _across(name, names)
    for pattern, (_, weight) in PATTERNS.items():
        for number in range(1, 3 + weight):
            name, catches = f"{pattern}/{number}", f"A rule for the pattern {pattern} is wrong."
            qubits, pieces = 2 + number % 4, 1 + weight
            yield name, catches, random_circuit(Random(name), names, qubits, pieces, pattern)
    for number, qubits in enumerate((2, 3, 4, 5, 6, 7, *_WIDTHS), 1):
        name = f"wide/{qubits}" if qubits in _WIDTHS else f"blend/{number}"
        circuit = random_circuit(Random(name), names, qubits, 8 + qubits // 4)
        yield name, "Rules go wrong together, or on many qubits.", circuit
    for where, (one, two) in {"before": (3, 4), "between": (0, 4), "after": (0, 1)}.items():
        gadget = Circuit(5, tuple(g.moved((one, two)) for g in spelt("cx.01 t.1 cx.01")))
        if gadget.names <= set(names):
            yield f"idle/{where}", "Qubits without a gate are confused with others.", gadget
    for name in (name for name in names if name in _LAYERS):
        layer = Circuit(_WIDTHS[-1] + 2, tuple(tiled([plain(name)], _WIDTHS[-1] + 2, 1)))
        yield f"wide/{name}", "Qubits with high numbers are confused with others.", layer
    yield "deep/apart", "A gate far back is overlooked, or a long file is cut.", _apart(names)
    circuit = random_circuit(Random("deep/clifford"), names, 24, 160, "clifford")
    yield "deep/clifford", "A table fills up, or a scalar overflows.", circuit


def _across(name: str, names: tuple[str, ...]) -> Circuit:
    """The gate and its inverse around each other gate, at each of its places."""
    gate, gates = plain(name), list[Gate]()
    gate = gate._replace(angles=tuple(Fraction(1, 8) for _ in gate.angles))
    width = len(gate.qubits) + 1
    for other in map(plain, names):
        for places in islice(permutations(range(width), len(other.qubits)), 24):
            if set(places) & set(gate.qubits):
                gates += (gate, other.moved(places), _undoing(gate, names))
    return Circuit(width, tuple(gates))


def _undoing(gate: Gate, names: tuple[str, ...]) -> Gate:
    """Its inverse, if that may be sent."""
    return gate.inverse() if gate.inverse().name in names else gate


def _apart(names: tuple[str, ...]) -> Circuit:
    """Pairs that would cancel but for one gate, with over a thousand on other qubits between."""
    before, after = list[Gate](), list[Gate]()
    width = first = max(2, min(len(plain(name).qubits) for name in names))
    for gate, early in product(map(plain, names), (True, False)):
        other = next((n for n in ("h", "t", "x") if n in names and n != gate.name), names[0])
        places = range(width, width := width + max(len(gate.qubits), len(plain(other).qubits)))
        between = [plain(other).moved(places)]
        before += (gate.moved(places), *between * early)
        after += (*between * (not early), _undoing(gate, names).moved(places))
    middle = filler(Random("deep/apart"), names, range(first), 1100)
    return Circuit(width, (*before, *middle, *after))


def _open_gadgets(centres: list[int]) -> graphs.Graph:
    """Two gadgets on the spiders 0 and 1, with the centres 2 and 3."""
    spiders = (graphs.Spider(k, Kind.Z, Fraction(k not in (2, 3), 4)) for k in range(6))
    links = [graphs.Link(a, b, True) for a, b in (*product((0, 1), (2, 3)), (2, 4), (3, 5))]
    links += (graphs.Link(k, graphs.OUTPUT, False) for k in (0, 1, *centres))
    return graphs.Graph(tuple(spiders), tuple(links))


def _opposite(angle: Fraction) -> graphs.Graph:
    """A closed chain, whose middle spider only lengthens the edge."""
    spiders = (graphs.Spider(k, Kind.Z, (1 - k) * angle % 2) for k in range(3))
    return graphs.Graph(tuple(spiders), (graphs.Link(0, 1, False), graphs.Link(1, 2, True)))
