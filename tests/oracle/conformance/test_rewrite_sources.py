"""What rewriters are sent, and how it shrinks."""

import hashlib
import json
from fractions import Fraction
from io import StringIO
from itertools import islice
from random import Random

import pytest

from zxgoi_oracle import equiv, load
from zxgoi_oracle.conformance.protocol.messages import FEATURES, Promise
from zxgoi_oracle.conformance.rewriting import sources
from zxgoi_oracle.conformance.rewriting.cases import fixed_cases
from zxgoi_oracle.conformance.rewriting.circuit_patterns import random_circuit
from zxgoi_oracle.conformance.rewriting.circuits import BASIC, FURTHER, Circuit, Gate
from zxgoi_oracle.conformance.rewriting.graphs import Graph
from zxgoi_oracle.conformance.rewriting.shrinking import shrunk_circuit
from zxgoi_oracle.formats.pyzx.open_graph import OpenGraph


def sample(promise, count, seed=0, **limits):
    return list(islice(sources.sample(promise, seed, **limits), count))


def test_the_seed_fixes_the_circuits_which_range_from_a_few_gates_to_tens_of_qubits():
    one, again, other = (sample(Promise("qasm"), 200, seed) for seed in (1, 1, 2))
    assert one == again != other
    assert set().union(*(circuit.names for circuit in one)) == {*BASIC, *FURTHER}
    assert min(len(c.gates) for c in one) < 5 < 300 < max(len(c.gates) for c in one)
    assert max(c.qubits for c in sample(Promise("qasm"), 400)) > 64
    assert max(c.qubits for c in sample(Promise("qasm"), 200, max_qubits=3)) == 3


@pytest.mark.parametrize("gates", [("h",), ("ccx",), ("t", "cx"), ("u3", "crz", "cswap", "c3x")])
def test_only_the_named_gates_are_sent_each_on_distinct_qubits(gates):
    promise = Promise("pyzx", gates=gates)
    for circuit in [*sample(promise, 100), *(case.source for case in fixed_cases(promise))]:
        assert circuit.names <= set(gates)
        for gate in circuit.gates:
            assert len(set(gate.qubits) & set(range(circuit.qubits))) == len(gate.qubits)


@pytest.mark.parametrize("format", ["pyzx", "zxgoi"])
def test_a_file_has_the_map_of_its_source(format):
    drawn = sample(Promise(format), 20, max_qubits=4)
    assert {type(source) for source in drawn} == {Circuit, Graph, OpenGraph}
    for source in drawn:
        text = sources.text_of(source, format)
        assert sources.format_of(text) == format
        assert equiv(load(StringIO(text)), sources.diagram_of(source))
        if format == "pyzx":
            pairs = [frozenset(edge[:2]) for edge in json.loads(text)["edges"]]
            assert len({pair for pair in pairs if len(pair) == 2}) == len(pairs)


@pytest.mark.parametrize(
    ("format", "count", "digest"), [("qasm", 121, "fd49628d63c0"), ("zxgoi", 202, "192f28ef290e")]
)
def test_the_fixed_cases_keep_their_names_and_meaning(format, count, digest):
    """Users' files of known failures name them. Add cases under new names, and change none."""
    cases = {case.name: case.source for case in fixed_cases(Promise(format))}
    cases = {name: source for name, source in cases.items() if "/match/" not in name}
    assert (len(cases), hashlib.sha256(repr(cases).encode()).hexdigest()[:12]) == (count, digest)


def test_the_fixed_matches_keep_their_names_and_meaning():
    cases = fixed_cases(Promise("pyzx", features=FEATURES))
    graphs = {c.name: str(c.source) for c in cases if isinstance(c.source, OpenGraph)}
    digest = hashlib.sha256(repr(graphs).encode()).hexdigest()[:12]
    assert (len(graphs), digest) == (306, "e53c54424ce7")


def test_shrinking_keeps_only_what_the_fault_needs():
    def has_rz_after_toffoli(circuit):
        targets = [g.qubits[-1] if g.name == "ccx" else None for g in circuit.gates]
        return any(
            g.name == "rz" and g.qubits[0] in targets[:k] for k, g in enumerate(circuit.gates)
        )

    names = BASIC + FURTHER
    large = random_circuit(Random(0), names, 12, 80)
    assert has_rz_after_toffoli(large)
    qubits, (toffoli, rz) = shrunk_circuit(large, names, has_rz_after_toffoli)
    assert (qubits, toffoli.name, rz) == (3, "ccx", Gate("rz", toffoli.qubits[-1:], (Fraction(1),)))
