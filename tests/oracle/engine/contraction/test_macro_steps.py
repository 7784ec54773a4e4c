"""The engine's state is the reference's, after every macro-step of the same order."""

from fractions import Fraction

import pytest
from hypothesis import Phase as Stage, assume, given, settings, strategies as st

from circuits import built, random_gates
from literal import Lockstep, as_diagram, summed, table_terms
from zxgoi import Phase, evaluate
from zxgoi_checks.strategies import diagrams, phases
from zxgoi_oracle.engine import table as tables
from zxgoi_oracle.engine.contraction.box_order import box_order
from zxgoi_oracle.engine.contraction.contract import Contraction, ring_of
from zxgoi_oracle.engine.contraction.graphlike import ZERO_BIT, GraphLike
from zxgoi_oracle.engine.contraction.greedy import GreedyOrder, ListedOrder
from zxgoi_oracle.engine.contraction.simplify import Simplifier, simplified
from zxgoi_oracle.engine.table import Table

ANGLES = st.sampled_from([0, 1, 0, 1, 2, 4, 3]).map(lambda k: Phase.of(Fraction(1, k) if k else 0))
DIAGRAMS = st.one_of(
    diagrams(max_generators=7, connected=False, boxes=True, scalars=True, angles=ANGLES),
    diagrams(max_generators=8, boxes=True, angles=phases().filter(lambda p: p.constant % 1)),
    st.integers(0, 999).map(lambda seed: built(3, random_gates(3, 9, seed))),
)
LAYOUTS = {"sparse": (2, 2), "dense": (0, 0)}


def components(diagram):
    graph = simplified(diagram, [None] * len(diagram.inputs + diagram.outputs))
    assume(graph.scalar())
    for spiders in graph.components():
        if len(spiders) <= 9:
            yield graph, spiders, Table(ring_of(graph), graph.half, 1 << 30)


def check_simplification(diagram):
    expected, graph = evaluate(diagram).entries, GraphLike(diagram)
    assert evaluate(as_diagram(graph)).entries == expected
    for name in Simplifier(graph).steps():
        assert evaluate(as_diagram(graph)).entries == expected, name


def check_contraction(diagram, order=GreedyOrder):
    for graph, spiders, table in components(diagram):
        stops = box_order(graph, spiders) if order is GreedyOrder else ()
        run = Contraction(graph, spiders, table, order, stops)
        reference = Lockstep(graph, spiders)
        for _ in run.steps():
            fired = [spider for spider in spiders if spider not in run.waiting]
            for u in fired:
                reference.fire("spider", u)
                reference.fire("phase", u)
                for v in graph.neighbours[u]:
                    if ("spider", v) not in reference.unfired:
                        reference.fire("H", min(u, v), max(u, v))
            for number in graph.boxes.keys() - run.boxes.keys():
                reference.fire("box", number)
            expected = summed((keyed(graph, reference, bits), c) for bits, c in reference.terms())
            assert summed(table_terms(table)) == expected
        assert not (table.terms and reference.unfired)


def check_listed_order(diagram):
    check_contraction(diagram, ListedOrder)


def keyed(graph, reference, bits):
    """The tokens that face one spider through H's count only by their parity."""
    keys = {}
    for (kind, *where), edges in reference.edges.items():
        for leg, edge in enumerate(edges):
            if edge not in bits:
                continue
            if kind == "H":
                keys[where[1 - leg]] = keys.get(where[1 - leg], 0) ^ bits[edge]
            else:
                spider = where[0] if kind == "out" else graph.boxes[where[0]].legs[leg][0]
                assert keys.setdefault(~spider, bits[edge]) == bits[edge]
    return keys


@given(DIAGRAMS)
def test_each_simplification_keeps_the_map(diagram):
    check_simplification(diagram)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("check", [check_contraction, check_listed_order])
@given(DIAGRAMS)
def test_state_after_each_macro_step(check, layout, diagram):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(tables, "_DENSE_FROM", LAYOUTS[layout][0])
        patch.setattr(tables, "_SPARSE_FROM", LAYOUTS[layout][1])
        patch.setattr(tables, "_SMALL", 0)
        check(diagram)


def conjugated_turn(self, angle, *forms, turn=Table.add_phase):
    turn(self, -angle, *forms)


def loop_ignored(self, x, y, toggle=GraphLike._toggle):
    toggle(self, x, ZERO_BIT if x == y else y)


@pytest.mark.parametrize(
    ("check", "owner", "method", "fault"),
    [
        (check_simplification, GraphLike, "_toggle", loop_ignored),
        (check_contraction, Table, "add_phase", conjugated_turn),
    ],
)
def test_a_faulty_engine_is_caught(monkeypatch, check, owner, method, fault):
    monkeypatch.setattr(owner, method, fault)
    search = settings(phases=[Stage.generate], max_examples=300)(
        given(DIAGRAMS)(lambda diagram: check(diagram))
    )
    with pytest.raises(AssertionError):
        search()
