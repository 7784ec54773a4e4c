"""The adapters hand over the same diagram. No test here needs a peer to have a fault."""

import numpy
import pytest
from hypothesis import given, settings

from spec.vectors.generate.cases.sketch import sketch
from zxgoi_checks import strategies
from zxgoi_checks.compare import TOLERANCE, first_difference
from zxgoi_oracle.conformance.protocol.adapters import matrix_entries
from zxgoi_oracle.conformance.protocol.implementations import PEERS, server
from zxgoi_oracle.conformance.protocol.messages import Unsupported
from zxgoi_oracle.conformance.rewriting.circuits import Circuit, spelt
from zxgoi_oracle.conformance.rewriting.judge import judged
from zxgoi_oracle.conformance.rewriting.sources import request, text_of
from zxgoi_oracle.conformance.suite.runner import conform
from zxgoi_oracle.engine.evaluation import evaluate
from zxgoi_oracle.formats.loading import load
from zxgoi_oracle.formats.native.diagrams import diagram_from_json
from zxgoi_oracle.testing import assert_same_map, pyzx_graphs, to_pyzx

ADAPTERS = "zxgoi_oracle.conformance.protocol.adapters"


def need(*packages):
    for package in packages:
        pytest.importorskip(package, reason=f"{package} is not installed")
    return pytest.importorskip(f"{ADAPTERS}.{packages[0]}")


def check_faithful(vectors, capabilities, entries_of):
    checked = 0
    for vector in vectors.values():
        # Reading back in doubles loses what nearly cancels, and the other two take long.
        plain = {"numbers", "size", "names"}.isdisjoint(vector.tags)
        if vector.level == 1 and set(vector.needs) <= capabilities and plain:
            diagram, mixed = diagram_from_json(vector.request["diagram"]), vector.request["mixed"]
            try:
                entries = entries_of(diagram, mixed)
            except Unsupported:
                continue
            expected = vector.values(vector.expected)
            if expected:
                assert first_difference(expected, entries, TOLERANCE) is None, vector.name
            else:
                assert all(abs(complex(v)) <= vector.tolerance for v in entries.values()), (
                    vector.name
                )
            checked += 1
    assert checked > 200


@pytest.mark.parametrize("multigraph", [False, True])
def test_the_graph_that_pyzx_gets_has_the_expected_map(vectors, multigraph):
    adapter = need("pyzx")

    def read_back(diagram, mixed):
        graph = adapter.handed_over(diagram, multigraph=multigraph)
        assert graph.backend == ("multigraph" if multigraph else "simple")
        return evaluate(load(graph), engine="matrix").entries

    check_faithful(vectors, {"boxes"}, read_back)


def test_a_multigraph_keeps_every_edge():
    need("pyzx")
    graph = to_pyzx(sketch("Z(a,l>e,f,m) H(m>l) X(e,f>b)"), multigraph=True)
    assert (graph.num_vertices(), graph.num_edges()) == (4, 5)


def test_the_diagram_that_pytket_gets_has_the_expected_map(vectors):
    adapter = need("pytket", "quimb")
    from pytket.zx import QuantumType, ZXType, ZXWireType

    from zxgoi import Amplitude, Diagram, Tensor, box, cap, ground, x, z

    def read_back(diagram, mixed):
        """Each vertex has only inputs, and each wire is a cap."""
        converted = adapter.to_zx_diagram(diagram)
        legs, generators = {vertex: [] for vertex in converted.vertices}, []
        for number, wire in enumerate(converted.wires):
            ends = f"{number}a", f"{number}b"
            is_h = converted.get_wire_type(wire) == ZXWireType.H
            generators.append(box([], ends, Tensor.h_box(2)) if is_h else cap(*ends))
            for (vertex, _), end in zip(converted.get_wire_ends(wire), ends, strict=True):
                legs[vertex].append(end)
        inputs = []
        for vertex in converted.get_boundary(ZXType.Input):
            inputs.append(f"in{len(inputs)}")
            generators.append(z([inputs[-1], *legs.pop(vertex)], []))
        outputs = [legs.pop(vertex)[0] for vertex in converted.get_boundary(ZXType.Output)]
        for vertex, edges in legs.items():
            gen = converted.get_vertex_ZXGen(vertex)
            if gen.qtype == QuantumType.Classical:
                generators.append(ground(*edges))
            elif gen.type == ZXType.Hbox:
                tensor = Tensor.h_box(len(edges), Amplitude.of(complex(gen.param)))
                generators.append(box(edges, [], tensor))
            else:
                spider = x if gen.type == ZXType.XSpider else z
                generators.append(spider(edges, [], f"~{float(gen.param)!r}"))
        turn = numpy.exp(1j * numpy.angle(complex(diagram.scalar)))
        scalar = Amplitude.of(complex(float(converted.scalar) ** 0.5 * turn))
        return evaluate(Diagram(inputs, outputs, generators, scalar), mixed=mixed).entries

    check_faithful(vectors, {"mixed", "boxes"}, read_back)


def test_the_layers_that_discopy_gets_have_the_expected_map(vectors):
    adapter = need("discopy", "pyzx")
    from discopy.quantum import zx

    from zxgoi import Amplitude, Diagram, h, x, z

    def read_back(diagram, mixed):
        layers = adapter.to_layers(diagram)
        wires = list(inputs := [f"in{k}" for k in range(len(layers.dom))])
        generators, scalar = [], Amplitude.of(1)
        for number, (box, at) in enumerate(zip(layers.boxes, layers.offsets, strict=True)):
            above = wires[at : at + len(box.dom)]
            below = [f"{number}.{k}" for k in range(len(box.cod))]
            if isinstance(box, zx.Swap):
                below = above[::-1]
            elif isinstance(box, zx.Scalar):
                scalar *= Amplitude.of(box.data)
            elif isinstance(box, zx.Spider):
                generators.append((x if isinstance(box, zx.X) else z)(above, below, 2 * box.phase))
            else:
                generators.append(h(*above, *below))
            wires[at : at + len(above)] = below
        return evaluate(Diagram(inputs, wires, generators, scalar), engine="matrix").entries

    check_faithful(vectors, set(), read_back)


@pytest.mark.parametrize(
    ("name", "packages"),
    [
        ("pyzx", ["pyzx"]),
        ("pyzx-naive", ["pyzx"]),
        ("pyzx-reduce", ["pyzx"]),
        ("pytket", ["pytket", "quimb"]),
        ("discopy", ["discopy", "pyzx"]),
    ],
)
def test_each_peer_gets_the_order_of_wires_right(name, packages):
    need(*packages)
    mixed = ["map/mixed/generator/copy", "map/mixed/ground/second-of-two"]
    result = conform(name, names=["map/order/*", "map/paper/*", *mixed], timeout=120)
    assert [case.message for case in result.cases if case.wrong] == []
    assert result.ok


@pytest.mark.parametrize("name", [name for name, peer in PEERS.items() if peer.rewrite])
def test_each_rewriter_gets_the_order_of_wires_right(name):
    """A cycle of three tells an order from its inverse."""
    need(*PEERS[name].packages)
    promise = PEERS[name].promise
    circuit = Circuit(4, tuple(spelt("t.0 h.1 cx.03 swap.01 swap.12 cx.20 s.3 cx.31")))
    source = text_of(circuit, promise.format)
    answer = server(name).answer(request(source, promise.format))
    assert judged(source, answer, promise, 120)[:2] == ("", "")


def test_a_matrix_of_the_wrong_shape_is_the_tools_error():
    with pytest.raises(ValueError, match="shape"):
        matrix_entries(numpy.eye(2), sketch("Z(>a,b)"))


def test_the_assertion_takes_graphs_and_explains_a_difference():
    need("pyzx")
    before = to_pyzx(sketch("Z[1/4](a>b)"))
    after = before.clone()
    assert_same_map(before, after)
    after.add_to_phase(1, 1)
    with pytest.raises(AssertionError, match=r"(?s)⟨1\|A\|1⟩ = e\^\(iπ/4\).*after: .*Z\[5π/4\]"):
        assert_same_map(before, after)


def test_the_strategy_finds_a_wrong_rewrite_and_passes_a_right_one():
    pyzx = need("pyzx").pyzx

    def check(rewrite):
        @settings(max_examples=25)
        @given(pyzx_graphs(max_generators=4, angles=strategies.phases()))
        def keeps_the_map(graph):
            rewrite(after := graph.clone())
            assert_same_map(graph, after)

        keeps_the_map()

    def recolour(graph):
        for vertex in graph.vertices():
            if graph.type(vertex) == pyzx.VertexType.X:
                graph.set_type(vertex, pyzx.VertexType.Z)

    check(pyzx.simplify.to_gh)
    with pytest.raises(AssertionError, match="DIFFERENT"):
        check(recolour)
