"""`watch_pyzx`, and `equiv_steps` on lists."""

import random
from fractions import Fraction
from io import StringIO

import pytest

from zxgoi import InvalidInput
from zxgoi_oracle import equiv, equiv_steps
from zxgoi_oracle.conformance.matches.neighbours import colour_changed, neighbour
from zxgoi_oracle.conformance.matches.patterns import PATTERNS, match
from zxgoi_oracle.equivalence.steps.difference import changed_parts
from zxgoi_oracle.formats.pyzx.open_graph import SPIDERS
from zxgoi_oracle.formats.pyzx.snapshots import snapshot
from zxgoi_oracle.testing import watch_pyzx
from zxgoi_oracle.testing.rules import pyzx_rules

pyzx = pytest.importorskip("pyzx")


@pytest.fixture
def circuit():
    random.seed(3)
    c = pyzx.generate.CNOT_HAD_PHASE_circuit(4, 50, p_had=0.25, p_t=0.25)
    c.gates = [pyzx.gates.S(g.target) if g.name == "T" and k % 2 else g for k, g in enumerate(c)]
    return c


def plant(monkeypatch, rule, damage):
    right = rule.applier

    def applier(g, *vertices):
        neighbours = [w for v in vertices for w in g.neighbors(v) if w not in vertices]
        right(g, *vertices)
        damage(g, [w for w in neighbours if w in g.vertices() and g.type(w)])

    monkeypatch.setattr(rule, "applier", applier)


@pytest.mark.parametrize("backend", ["simple", "multigraph"])
def test_the_steps_lead_from_the_graph_to_its_result_and_pyzx_is_left_as_it_was(circuit, backend):
    def state():
        return [pyzx.full_reduce, *(dict(vars(rule)) for rule in pyzx_rules().values())]

    g, before = circuit.to_graph(backend=backend), state()
    first = snapshot(g)
    with watch_pyzx() as steps:
        pyzx.full_reduce(g)
    assert state() == before
    assert [first, *(s.after for s in steps)] == [*(s.before for s in steps), snapshot(g)]
    assert {"fuse_simp", "to_gh", "pivot_simp", "lcomp_simp"} <= {step.rule for step in steps}
    chain = equiv_steps(steps)
    assert str(chain) == f"EQUAL: the map is kept through {len(steps)} steps"
    assert all(step.methods[0] == "changed part" for step in chain.steps)


@pytest.mark.parametrize("name", ["lcomp_simp", "pivot_simp", "fuse_simp"])
def test_the_first_wrong_step_is_named_and_shrunk(circuit, name, monkeypatch):
    def damage(g, neighbours):
        for v in neighbours[:1]:
            g.add_to_phase(v, Fraction(1, 2))

    plant(monkeypatch, getattr(pyzx.simplify, name), damage)
    with watch_pyzx() as steps:
        pyzx.full_reduce(circuit.to_graph())
    chain = equiv_steps(steps, up_to="scalar")
    wrong = steps[chain.first_wrong - 1]
    assert all(chain.steps[: chain.first_wrong - 1])
    assert not equiv(wrong.before.diagram(), wrong.after.diagram(), up_to="scalar")
    last = str(chain).splitlines()[-1]
    assert last.startswith(f"DIFFERENT: step {chain.first_wrong} ({name} at vert")
    assert ", ".join(map(str, wrong.vertices)) in last
    assert chain.shrunk.partition("vertices")[2].partition("\n")[0].count(":") <= 4


def test_a_wrong_scalar_counts_only_if_scalars_do(circuit, monkeypatch):
    plant(monkeypatch, pyzx.simplify.pivot_simp, lambda g, _: g.scalar.add_power(7))
    with watch_pyzx() as steps:
        pyzx.clifford_simp(circuit.to_graph())
    assert "(pivot_simp at" in str(equiv_steps(steps)).splitlines()[-1]
    assert equiv_steps(steps, up_to="scalar")


def test_a_routine_that_is_put_in_place_of_a_rule_is_watched_too(circuit, monkeypatch):
    right = pyzx.simplify.id_simp
    monkeypatch.setattr(pyzx.simplify, "id_simp", lambda g: right(g) and not g.scalar.add_phase(1))
    with watch_pyzx() as steps:
        pyzx.full_reduce(circuit.to_graph())
    assert "(id_simp" in str(equiv_steps(steps)).splitlines()[-1]


def test_a_step_that_loses_a_wire_is_wrong(circuit, monkeypatch):
    def damage(g, _):
        g.remove_edges(g.incident_edges(g.inputs()[0]))

    plant(monkeypatch, pyzx.simplify.fuse_simp, damage)
    with pytest.raises(TypeError, match="isolated boundary"), watch_pyzx() as steps:
        pyzx.full_reduce(circuit.to_graph())
    assert "B is malformed" in str(chain := equiv_steps(steps))
    assert chain.first_wrong == 1


def test_a_step_that_only_its_context_makes_right_is_right():
    g = pyzx.Circuit(1).to_graph()
    g.add_vertex(pyzx.VertexType.Z, phase=1)  # the map is 0
    other = g.clone()
    other.scalar.add_power(1)
    assert equiv_steps([g, other])


def test_equal_changed_parts_mean_equal_graphs():
    choices, equal = random.Random(0), 0
    for name in [*PATTERNS] * 3:
        before = match(choices, name, ["multigraph"])
        if len(before.edges) > 16:
            continue
        spiders = [v for v, node in before.nodes.items() if node.type in SPIDERS]
        after = colour_changed(before, choices.choice(spiders)) if spiders else before
        after = neighbour(after, choices, ["boxes"]) if choices.random() < 0.6 else after
        parts = changed_parts(before, after, with_all_edges=choices.random() < 0.5)
        if parts and equiv(*(part.diagram() for part in parts)):
            equal += 1
            assert equiv(before.diagram(), after.diagram())
    assert equal >= 10


def test_lists_of_graphs_of_circuits_and_of_files(circuit):
    graphs = [circuit.to_graph()]
    for simplify in (pyzx.spider_simp, pyzx.to_gh, pyzx.id_simp, pyzx.full_reduce):
        simplify(g := graphs[-1].copy())
        graphs.append(g)
    assert equiv_steps(graphs)
    graphs[3].scalar.add_phase(1)
    assert [step.ok for step in equiv_steps(graphs).steps] == [True, True, False, False]

    circuits = [circuit.copy() for _ in range(4)]
    circuits[1].gates[9:9] = [pyzx.gates.T(0), pyzx.gates.T(0, adjoint=True)]
    circuits[3].gates[9:9] = [pyzx.gates.T(0)]
    last = "DIFFERENT: step 3 (item 2 to item 3) is the first wrong one"
    assert str(equiv_steps(circuits)).endswith(last)
    assert str(equiv_steps(StringIO(c.to_qasm()) for c in circuits)).endswith(last)


def test_nothing_to_check_is_an_error(circuit):
    with watch_pyzx() as steps:
        pyzx.lcomp_simp(pyzx.Graph())
    for source in (steps, [circuit]):
        with pytest.raises(InvalidInput, match="no step to check"):
            equiv_steps(source)
