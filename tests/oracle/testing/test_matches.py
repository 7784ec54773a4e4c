"""The graphs that are built for rules to fire on, and their forms."""

import json
from io import StringIO
from random import Random

import pytest
from hypothesis import find, given, settings

from zxgoi import InvalidInput
from zxgoi_oracle import equiv, evaluate, load
from zxgoi_oracle.conformance.matches.neighbours import colour_changed, neighbour
from zxgoi_oracle.conformance.matches.patterns import PATTERNS, match, patterns_with
from zxgoi_oracle.conformance.protocol.messages import FEATURES
from zxgoi_oracle.equivalence.steps.isomorphism import differ_in_shape
from zxgoi_oracle.equivalence.steps.shrinking import shrunk_graph
from zxgoi_oracle.formats.pyzx.open_graph import SPIDERS
from zxgoi_oracle.formats.pyzx.snapshots import IMPORTS, restore, snapshot, source_lines
from zxgoi_oracle.testing import assert_same_map, pyzx_graphs, rule_matches, to_pyzx


def test_a_graph_has_only_the_features_that_were_asked_for_and_so_have_its_neighbours():
    choices = Random(0)
    for name in patterns_with(()) * 5:
        graph = match(choices, name)
        for _ in range(4):
            assert graph.is_valid
            assert graph.is_simple
            assert not any((graph.has_boxes, graph.variables, graph.multigraph))
            graph = neighbour(graph, choices, ())


def test_few_maps_are_zero_and_nearly_all_have_open_wires():
    choices = Random(1)
    graphs = [match(choices, name) for name in patterns_with(()) * 4]
    assert sum(not evaluate(graph.diagram()).entries for graph in graphs) <= len(graphs) / 10
    assert sum(not graph.inputs + graph.outputs for graph in graphs) <= len(graphs) / 10


@pytest.mark.parametrize("name", PATTERNS)
def test_every_form_of_a_graph_is_the_same_graph(name):
    pyzx = pytest.importorskip("pyzx")
    graph = match(Random(name), name, FEATURES)
    assert graph.is_valid
    exec("\n".join([IMPORTS, *source_lines(graph, "g")]), names := {})
    text = json.dumps(graph.to_json())
    assert snapshot(restore(graph)) == snapshot(names["g"]) == graph
    assert snapshot(pyzx.Graph.from_json(text)).edges == graph.edges
    for other in (load(restore(graph)), load(StringIO(text))):
        assert not differ_in_shape(graph.diagram(), other)


@pytest.mark.parametrize("name", ["loops", "parallel-edges", "bialgebra"])
def test_colour_change_and_making_a_graph_simple_keep_the_map(name):
    graph = match(Random(name), name)
    assert graph.simple().is_valid
    assert equiv(graph.diagram(), graph.simple().diagram())
    for v in [v for v, node in graph.nodes.items() if node.type in SPIDERS][:4]:
        other = colour_changed(graph, v).diagram()
        assert equiv(graph.diagram(), other)
        assert differ_in_shape(graph.diagram(), other)


def test_rules_match_on_a_converted_diagram():
    pyzx = pytest.importorskip("pyzx")
    assert pyzx.lcomp_simp(to_pyzx(find(rule_matches(["complementation"]), lambda _: True)))


def test_shrinking_keeps_only_what_the_fault_needs():
    def has_five_legs(graph):
        return any(len(edges) >= 5 for edges in graph.incident.values())

    graphs = (match(Random(seed), "pivot", ["variables"]) for seed in range(99))
    small = shrunk_graph(next(filter(has_five_legs, graphs)), has_five_legs)
    assert (len(small.interior), len(small.edges), small.variables) == (1, 5, set())


def test_the_strategy_shrinks_to_a_bare_match():
    diagram = find(rule_matches(["complementation"]), lambda _: True)
    assert sorted(str(g.phase) for g in diagram.generators if g.kind == "Z") == ["0", "π/2"]
    with pytest.raises(InvalidInput, match="no pattern 'pivots'"):
        rule_matches(["pivots"])


@pytest.mark.parametrize("rule", ["lcomp_simp", "pivot_simp"])
def test_the_plain_strategy_shows_a_wrong_scalar_in_a_rule(rule):
    rule = getattr(pytest.importorskip("pyzx").simplify, rule)

    @settings(max_examples=150, phases=["generate"])
    @given(pyzx_graphs())
    def keeps_the_map(graph):
        if rule(after := graph.clone()):
            after.scalar.add_power(7)
            assert_same_map(graph, after)

    with pytest.raises(AssertionError, match="differ only by a factor"):
        keeps_the_map()
