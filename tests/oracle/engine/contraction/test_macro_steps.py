"""The engine's state is the reference's, after every macro-step of the same schedule."""

from fractions import Fraction
from itertools import product

import pytest
from hypothesis import Phase as Stage, assume, given, settings, strategies as st

from circuits import built, random_gates
from literal import Lockstep, as_diagram, summed, table_terms
from zxgoi import Phase, evaluate
from zxgoi_checks.strategies import diagrams, phases
from zxgoi_oracle.engine import table as tables
from zxgoi_oracle.engine.contraction.box_order import route
from zxgoi_oracle.engine.contraction.contract import Contraction
from zxgoi_oracle.engine.contraction.graphlike import ZERO_BIT, GraphLike
from zxgoi_oracle.engine.contraction.greedy import Chooser, ListChooser
from zxgoi_oracle.engine.contraction.plan import Plan
from zxgoi_oracle.engine.contraction.simplify import Simplifier
from zxgoi_oracle.engine.dispatch import prepared, ring_of
from zxgoi_oracle.engine.table import Table

ANGLES = st.sampled_from([0, 1, 0, 1, 2, 4, 3]).map(lambda k: Phase.of(Fraction(1, k) if k else 0))
DIAGRAMS = st.one_of(
    diagrams(max_generators=7, connected=False, boxes=True, scalars=True, angles=ANGLES),
    diagrams(max_generators=8, boxes=True, angles=phases().filter(lambda p: p.constant % 1)),
    st.integers(0, 999).map(lambda seed: built(3, random_gates(3, 9, seed))),
)
LAYOUTS = {"sparse": (2, 2), "dense": (0, 0)}


def components(diagram):
    network = prepared(diagram, {})
    assume(network.scalar())
    for spiders in network.components():
        if len(spiders) <= 9:
            yield network, spiders, Table(ring_of(network), network.half, 1 << 30)


def check_shortcuts(diagram):
    expected, network = evaluate(diagram).entries, GraphLike(diagram)
    assert evaluate(as_diagram(network)).entries == expected
    for name in Simplifier(network).steps():
        assert evaluate(as_diagram(network)).entries == expected, name


def check_sweep(diagram, chooser=Chooser):
    for network, spiders, table in components(diagram):
        stops = route(network, spiders) if chooser is Chooser else ()
        sweep = Contraction(network, spiders, table, chooser, stops)
        reference = Lockstep(network, spiders)
        for _ in sweep.steps():
            fired = [spider for spider in spiders if spider not in sweep.waiting]
            for u in fired:
                reference.fire("spider", u)
                reference.fire("phase", u)
                for v in network.neighbours[u]:
                    if ("spider", v) not in reference.unfired:
                        reference.fire("H", min(u, v), max(u, v))
            for number in network.boxes.keys() - sweep.boxes.keys():
                reference.fire("box", number)
            expected = summed((keyed(network, reference, bits), c) for bits, c in reference.terms())
            assert summed(table_terms(table)) == expected
        assert not (table.terms and reference.unfired)


def check_listed_sweep(diagram):
    check_sweep(diagram, ListChooser)


def keyed(network, reference, bits):
    """The tokens that face one spider through H's count only by their parity."""
    keys = {}
    for (kind, *where), edges in reference.edges.items():
        for leg, edge in enumerate(edges):
            if edge not in bits:
                continue
            if kind == "H":
                keys[where[1 - leg]] = keys.get(where[1 - leg], 0) ^ bits[edge]
            else:
                spider = where[0] if kind == "out" else network.boxes[where[0]].legs[leg][0]
                assert keys.setdefault(~spider, bits[edge]) == bits[edge]
    return keys


def check_plan(diagram):
    for network, spiders, table in components(diagram):
        plan, reference = Plan(network, spiders), Lockstep(network, spiders)
        for u in spiders:
            reference.fire("spider", u)
            if u in plan.parities or not network.angles[u]:
                reference.fire("phase", u)
        for u in plan.parities:
            for v in network.neighbours[u]:
                reference.fire("H", min(u, v), max(u, v))
        boxes, legs, uses = plan.schedule()
        labels = [label_of(network, box) for box in boxes]
        edges = [e for label in labels for e in reference.edges[label]]
        edges += (reference.edges["out", u][0] for u in plan.pinned)
        done = 0
        for _, label in zip(plan.steps(table), labels, strict=False):
            reference.fire(*label)
            done += len(reference.edges[label])
            unopened = [key for key, use in enumerate(uses) if not use % (1 << done)]
            actual = []
            for (bits, c), more in product(
                table_terms(table), product((0, 1), repeat=len(unopened))
            ):
                flipped = 0
                for key, bit in [*bits.items(), *zip(unopened, more, strict=True)]:
                    flipped ^= uses[key] * bit
                tokens = {
                    edges[k]: (flipped >> k ^ plan.forms[legs[k][0]]) & 1
                    for k in range(done, len(legs))
                }
                actual.append((tokens, c))
            assert summed(actual) == summed(reference.terms())


def label_of(network, box):
    for number, known in network.boxes.items():
        if known is box:
            return "box", number
    return ("phase" if len(box.legs) == 1 else "H", *(spider for spider, _ in box.legs))


@given(DIAGRAMS)
def test_each_shortcut_keeps_the_map(diagram):
    check_shortcuts(diagram)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("check", [check_sweep, check_listed_sweep, check_plan])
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
        (check_shortcuts, GraphLike, "_toggle", loop_ignored),
        (check_sweep, Table, "add_phase", conjugated_turn),
        (check_plan, Table, "add_phase", conjugated_turn),
    ],
)
def test_a_faulty_engine_is_caught(monkeypatch, check, owner, method, fault):
    monkeypatch.setattr(owner, method, fault)
    search = settings(phases=[Stage.generate], max_examples=300)(
        given(DIAGRAMS)(lambda diagram: check(diagram))
    )
    with pytest.raises(AssertionError):
        search()
