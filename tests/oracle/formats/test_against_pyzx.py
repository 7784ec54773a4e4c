"""Readers and the writer against PyZX's naive contraction."""

import json
import random
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given

from zxgoi import Diagram, InvalidInput, Tensor, box, evaluate, h, parse_amplitude
from zxgoi_checks.auditor import audit
from zxgoi_checks.strategies import diagrams
from zxgoi_oracle.formats.loading import load, read
from zxgoi_oracle.formats.pyzx.writer import diagram_to_pyzx

zx = pytest.importorskip("pyzx")


def naive(g):
    return zx.tensor_to_matrix(zx.tensorfy(g, strategy="naive"), g.num_inputs(), g.num_outputs())


def same(left, right):
    return left.shape == right.shape and np.allclose(left, right, rtol=1e-9, atol=1e-9)


def random_graph(seed):
    """Every kind of vertex, with parallel edges and loops."""
    source, g = random.Random(seed), zx.Graph("multigraph")
    g.set_auto_simplify(False)
    inner = []
    for k in range(source.randint(1, 5)):
        kind = source.choice([1, 1, 2, 2, 3, 3, 4, 6])
        inner.append(v := g.add_vertex(kind, source.randint(0, 3), k + 1))
        if kind == 4:
            inner.append(g.add_vertex(5, 0, k + 1.5))
            g.add_edge((v, inner[-1]), 3)
        elif kind == 6 or (kind == 3 and source.random() < 0.5):
            g.set_vdata(v, "label", source.choice([0.3 - 2j, 2 + 0j, 1j]))
        else:
            g.set_phase(v, Fraction(source.randrange(1, 24), 12))
    for _ in range(source.randint(0, 6)):
        ends = source.choice(inner), source.choice(inner)
        if {g.type(v) for v in ends} != {4, 5}:  # PyZX allows no edge beside a W edge
            g.add_edge(ends, source.choice([1, 2]))
    for row, store in ((0, g.set_inputs), (9, g.set_outputs)):
        side = [g.add_vertex(0, k, row) for k in range(source.randint(0, 2))]
        store(tuple(side))
        for boundary in side:
            g.add_edge((boundary, source.choice(inner)), source.choice([1, 2]))
    return g


@pytest.mark.parametrize("seed", range(40))
def test_random_graph(parse, dense, seed):
    g = random_graph(seed)
    assert same(dense(parse(g.to_tikz()).diagram), naive(g))
    g.scalar.add_power(seed % 5 - 2)
    g.scalar.add_phase(Fraction(seed, 6))
    g.scalar.add_node(Fraction(1, 3))
    g.scalar.add_float(0.3 + 1j)
    g.scalar.multiply_sum_of_phases({0: 2, Fraction(1, 4): -1})
    for diagram in (load(g), load(g.to_dict()), parse(g.to_json()).diagram):
        assert same(dense(diagram), naive(g))
    assert audit(diagram).ok


@given(diagrams(max_generators=4, max_wires=3, connected=False, boxes=True, scalars=True))
def test_pyzx_reads_what_we_write(dense, diagram):
    g = zx.Graph.from_json(json.dumps(diagram_to_pyzx(diagram)))
    assert same(dense(load(g)), dense(diagram))
    if g.num_edges() < 24:  # beyond that, the naive contraction can run out of memory
        assert same(naive(g), dense(diagram))


def test_pyzx_contracts_a_general_box(parse, dense):
    general = {
        "kind": "box",
        "in": ["a"],
        "out": ["b"],
        "default": "1/3",
        "entries": {"10": "1+√2"},
    }
    file = {"zxgoi": 1, "inputs": ["a"], "outputs": ["b"], "generators": [general], "scalar": "i/3"}
    written = json.dumps(diagram_to_pyzx(parse(file).diagram))
    expected = np.array([[1 / 3, 1 + 2**0.5], [1 / 3, 1 / 3]]) * 1j / 3
    assert same(naive(zx.Graph.from_json(written)), expected)


def test_pyzx_reads_w_nodes_that_are_joined_twice(dense):
    w = Tensor.w(2)
    diagram = Diagram((), (), [box((), ["a", "b"], w), h("b", "c"), box(["a", "c"], (), w)])
    assert same(naive(zx.Graph.from_json(json.dumps(diagram_to_pyzx(diagram)))), dense(diagram))


def test_a_live_circuit(dense):
    random.seed(1)
    circuit = zx.generate.CNOT_HAD_PHASE_circuit(3, 20)
    circuit.add_gate("TOF", 0, 1, 2)
    assert same(dense(load(circuit)), naive(circuit.to_graph()))


def test_a_live_graph_keeps_what_its_json_loses():
    g = zx.Graph()
    g.scalar.add_float(1.000005)
    assert load(g).scalar == parse_amplitude("~1.000005")


def test_variables_live_saved_and_drawn(parse):
    g = zx.Circuit(1).to_graph()
    g.remove_edges(list(g.edges()))
    a, b = (zx.symbolic.new_var(name, name == "b", g.var_registry) for name in "ab")
    v = g.add_vertex(1, 0, 0.5, a * a * b + a * Fraction(-1, 2) + Fraction(1, 4))
    g.add_edges([(g.inputs()[0], v), (v, g.outputs()[0])])
    expected = parse_amplitude("e^(iπ(a^2·b - a/2 + 1/4))", ["b"])
    written = zx.Graph.from_json(json.dumps(diagram_to_pyzx(load(g))))
    for document in (read(g), parse(g.to_json()), parse(g.to_tikz()), read(written)):
        assert evaluate(document.diagram)["1", "1"] == expected


def test_corpus_diagrams(corpus, dense):
    checked = 0
    for path in sorted(corpus.glob("diagrams/*")):
        if path.name == "intro.json":
            with pytest.raises(InvalidInput, match="no wire order is stored"):
                read(path)
        elif "version" in json.loads(path.read_text()):
            g = zx.Graph.from_json(path.read_text())
            if not g.inputs():
                g.auto_detect_io()
            assert same(dense(load(path), floating=True), naive(g)), path.name
            checked += 1
        else:
            assert read(path).diagrams
    assert checked >= 13


@pytest.mark.parametrize(
    "name", ["2-qubit-unitary.zxg", "lcomp.json", "hopf.json", "self_loop.json"]
)
def test_corpus_audit(corpus, run_zxgoi, name):
    path = corpus / "diagrams" / name
    report = json.loads(run_zxgoi("audit", path, "--json").stdout)
    expected = naive(zx.Graph.from_json(path.read_text()))
    actual = np.zeros_like(expected)
    for entry in report["result"]["entries"]:
        actual[int(entry["out"] or "0", 2), int(entry["in"] or "0", 2)] = (
            entry["re"] + 1j * entry["im"]
        )
    assert report["ok"]
    assert same(actual, expected)
