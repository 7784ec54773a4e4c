"""The search misses nothing within its bound, and each of its properties can fail."""

from dataclasses import replace
from itertools import combinations_with_replacement, product
from math import comb

import networkx as nx
import pytest

from zxgoi import DOWN, UP, Diagram, Kind, Machine, State, box, cap, cup, h, parse_state, single, z
from zxgoi.generators import ARITY
from zxgoi.rules.mixed import MIXED
from zxgoi.tensor import Tensor
from zxgoi_checks.faults import FAULTS, Fault
from zxgoi_checks.faults.rules import echoed, emitting
from zxgoi_checks.heights import Certificate, Certifier
from zxgoi_checks.search import examples
from zxgoi_checks.search.engine import examine, search, starts
from zxgoi_checks.search.lab import Lab, Undecided
from zxgoi_checks.search.properties import PROPERTIES
from zxgoi_checks.search.property import Counterexample, Outcome
from zxgoi_checks.search.space import LABELS, LOOSE, in_paper, size_of, sketches
from zxgoi_checks.workers import workers

LOOP = Diagram([], [], [cap("a", "b"), cup("a", "b")])


def graph(wiring, labels):
    result = nx.MultiDiGraph()
    result.add_nodes_from((node, {"label": label}) for node, label in enumerate(labels))
    for k, ends in enumerate(wiring):
        result.add_edge(*((k, side) if end == LOOSE else end for side, end in enumerate(ends)))
    return result


def isomorphic(one, other):
    return nx.is_isomorphic(one, other, node_match=lambda a, b: a == b)


def by_brute_force(size):
    for nodes in range(size):
        for labels in combinations_with_replacement(range(len(LABELS)), nodes):
            edges = size - sum(LABELS[k].size for k in labels)
            ends = product(range(LOOSE, nodes), repeat=2)
            for wiring in combinations_with_replacement(ends, edges) if edges > 0 else ():
                g = graph(wiring, labels)
                arities = ((k, (g.in_degree(n), g.out_degree(n))) for n, k in enumerate(labels))
                if all(ARITY.get(LABELS[k].kind, a) == a for k, a in arities):
                    yield from [g] if nx.is_weakly_connected(g) else []


@pytest.mark.parametrize("size", range(1, 6))
def test_each_connected_diagram_is_listed_exactly_once(size):
    def key(g):
        return str(
            sorted((d.get("label", -1), g.in_degree(n), g.out_degree(n)) for n, d in g.nodes(True))
        )

    listed = {}
    for sketch in sketches(size):
        assert size_of(sketch.diagram(), State(), False) == size
        listed.setdefault(key(graph(*sketch)), []).append(graph(*sketch))
    found = list(by_brute_force(size))
    assert len(found) >= len(sketches(size))
    for g in found:
        assert sum(isomorphic(g, other) for other in listed[key(g)]) == 1


def test_every_term_and_every_sum_of_two_is_a_start():
    lab = Lab(single(h("a", "b")), False)
    states = list(starts(lab, 2, sums=True))
    assert len(states) == len(set(states)) == comb(8 + 1, 2) + 2 * comb(8, 2)
    for text in ("(a↓0)(a↓0)", "(a↓1)(b↑0)", "(a↓0) - (b↑1)"):
        assert parse_state(text) in states
    assert len(list(starts(Lab(lab.diagram, True), 3, sums=True))) == 16


def test_boxes_and_feedback_are_not_the_papers():
    assert in_paper(LOOP)
    assert not in_paper(Diagram([], [], [z("a", "a")]))
    assert not in_paper(Diagram([], [], [h("a", "b"), h("b", "a")]))
    assert not in_paper(single(box("a", "b", Tensor.w(2))))


def test_term_by_term_gives_what_walking_all_states_gives():
    lab = Lab(Diagram(["a"], ["d"], [h("a", "b"), z("b", "c", "1/2"), h("c", "d")]), False)
    start = parse_state("(b↓1) - (a↓0) + (b↑1)(c↓1)")
    reached = [state for state, _ in lab.states(parse_state("(b↑1)(c↓1) - (b↓1)"))]
    assert len(reached) > 10
    assert [state for state in reached if not lab.moves(state)] == [lab.normal_form(reached[0])]
    assert lab.normal_form(start) == lab.finish(start)[-1].state


def test_every_result_of_a_choice_of_collisions_is_a_move():
    moves = Lab(single(z("a", "b")), False).moves(parse_state("(a↓0)(b↓1)(b↑0)"))
    results = {str(m.state) for m in moves if str(m.token) == "(a↓0)" and not m.forced}
    assert results == {"0", "(b↓1)"}


def test_too_many_choices_are_not_multiplied_out():
    lab = Lab(Diagram(["c"], [], [box(["a", "b", "c"], ["a", "b"], Tensor.h_box(5))]), True)
    start = parse_state("(a↓0,1)(b↑0,0)")
    with pytest.raises(Undecided):
        lab.moves(start)
    assert examine("cycle-polarity", lab.diagram, start, mixed=True) is Outcome.HOLDS


def test_a_walk_that_is_cut_short_decides_nothing():
    diagram = Diagram(["a"], [], [z("a", ["b", "c"]), z(["b", "c"], [])])
    start = parse_state("(a↓0)(b↑0)")
    name = "termination-only-if-term-strict"
    assert examine(name, diagram, start, mixed=False) is Outcome.UNDECIDED


def test_a_start_outside_the_hypotheses_refutes_nothing():
    start = parse_state("(a↓0) - (b↑0)")
    assert isinstance(examine("termination", LOOP, start, mixed=False), Counterexample)
    for name in ("termination-only-if-term", "confluence", "cnot-example"):
        assert examine(name, LOOP, start, mixed=False) is Outcome.NOT_COVERED


def test_shards_share_out_the_cases():
    names = ["admissibility-invariance", "cycle-polarity"]
    whole, parts = search(names, 5), [search(names, 5, shard=(i, 3)) for i in (1, 2, 3)]
    assert all(part.start_states for part in parts)
    assert sum(part.start_states for part in parts) == whole.start_states
    assert sum(part.diagrams for part in parts) == whole.diagrams
    for name in names:
        assert sum(part.findings[name].cases for part in parts) == whole.findings[name].cases


def test_jobs_change_nothing():
    names = ["unique-normal-form", "confluence"]
    with workers(2) as mapper:
        assert search(names, 5, mapper=mapper) == search(names, 5)


ECHO = {(Kind.Z, d): emitting(MIXED.diffusions[Kind.Z, d], echoed) for d in (DOWN, UP)}
WRONG = {
    **FAULTS,
    "mixed-echo": Fault("", "", replace(MIXED, diffusions={**MIXED.diffusions, **ECHO})),
}
CAUGHT = {
    "collision-priority": "spider-never-turns-back",
    "admissibility-invariance": "no-collision-on-loops",
    "one-token-per-edge-admissible": "spider-never-turns-back",
    "well-formed-characterisation-zeros": "step-drops-finished-tokens",
    "cycle-polarity": "spider-never-turns-back",
    "rewinding-admissible": "echo-on-entry-edge",
    "termination-if": "echo-on-entry-edge",
    "termination-only-if-term": "spider-never-turns-back",
    "single-visit": "echo-on-entry-edge",
    "local-confluence-admissible": "h-unnormalised",
    "local-confluence-term": "h-unnormalised",
    "local-confluence-term-strict": "h-unnormalised",
    "confluence": "h-wrong-sign",
    "unique-normal-form-admissible": "collision-ignores-bits",
    "normal-form-semantics": "cap-normalised",
    "single-token-input": "phase-on-wrong-bit",
    "multi-token-input": "collision-ignores-bits",
    "cnot-example": "h-wrong-sign",
    "arbitrary-wire": "phase-conjugated-going-up",
    "arbitrary-wire-example": "h-wrong-sign",
    "arbitrary-wire-cut": "trace-out-keeps-coherences",
    "mixed-semantics-repaired": "mixed-missing-conjugate",
    "cpm-simulation-admissible": "mixed-h-crossed-signs",
    "mixed-termination": "mixed-echo",
    "mixed-confluence": "mixed-h-crossed-signs",
}


@pytest.mark.parametrize(("name", "fault"), CAUGHT.items())
def test_a_property_of_the_machine_fails_on_a_faulty_one(name, fault):
    found = search([name], 7, machine=WRONG[fault].machine).findings[name].counterexample
    assert found
    again = examine(name, found.diagram, found.start, mixed=found.mixed, machine=Machine)
    assert again in (Outcome.HOLDS, Outcome.NOT_COVERED)


@pytest.mark.parametrize(
    ("name", "target", "wrong"),
    [
        ("height-certificate", (Certifier, "certify"), lambda self, term: Certificate({})),
        ("connected-universality", (examples, "connect"), lambda diagram: diagram),
        ("cpm-construction", ("zxgoi.doubling.conjugate",), lambda diagram: diagram),
    ],
)
def test_a_property_of_a_construction_fails_on_a_wrong_one(monkeypatch, name, target, wrong):
    assert name in PROPERTIES
    monkeypatch.setattr(*target, wrong)
    assert search([name], 6).findings[name].counterexample
