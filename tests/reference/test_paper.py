"""The worked examples of the paper, step by step where it gives steps."""

import pytest

from zxgoi import (
    DOWN,
    UP,
    Amplitude,
    Diagram,
    Kind,
    Machine,
    Run,
    any_wire,
    cpm,
    cpm_state,
    down,
    evaluate,
    every_input,
    ground,
    h,
    parse_state,
    single,
    up,
    x,
    z,
)
from zxgoi_checks import audit, matrix, paths, polarity

S = parse_state
SPECIAL = Diagram(["a"], ["d"], [z("a", ["b", "c"]), z(["b", "c"], "d")])
CNOT = Diagram(
    ["a1", "a2"],
    ["b1", "b2"],
    [z("a1", ["b1", "e1"]), h("e1", "e2"), h("a2", "e3"), z(["e2", "e3"], "e4"), h("e4", "b2")],
)


def token(text):
    ((only,),) = S(text)
    return only


def diffused(machine, state, *texts):
    """A bare diffusion of each of these tokens, in every term that has it."""
    for moving in map(token, texts):
        for term in [term for term in state if moving in term]:
            state = machine.bare_diffusion(state, term, moving)
    return state


def collided(machine, state, falling, rising):
    pair = token(falling), token(rising)
    (term,) = (term for term in state if set(pair) <= set(term))
    return machine.bare_collision(state, term, *pair)


def test_states_multiply_as_polynomials():
    assert S("((a↓0) + (b↓1))(c↑0)") == S("(a↓0)(c↑0) + (b↓1)(c↑0)")
    assert S("(a↓0)(b↓1)") == S("(b↓1)(a↓0)")


def test_priority_to_collisions():
    machine = Machine(SPECIAL)
    state = diffused(machine, S("(a↓0)"), "(a↓0)")
    assert state == S("(b↓0)(c↓0)")
    state = diffused(machine, state, "(b↓0)")
    assert state == S("(d↓0)(c↑0)(c↓0)")
    assert collided(machine, state, "(c↓0)", "(c↑0)") == S("(d↓0)")
    steps = list(Run(machine, S("(a↓0)")))
    assert [step.produced for step in steps] == [S("(b↓0)(c↓0)"), S("(d↓0)")]
    assert [step.collisions for step in steps] == [(), ("c",)]


def test_without_that_priority_the_run_diverges():
    machine = Machine(SPECIAL)
    state = diffused(machine, S("(a↓0)"), "(a↓0)", "(b↓0)", "(c↑0)")
    assert state == S("(d↓0)(a↑0)(b↓0)(c↓0)")
    for _ in range(5):
        after = diffused(machine, state, "(b↓0)", "(c↑0)")
        assert after == state * S("(d↓0)(a↑0)")
        state = after


def test_polarity_on_a_path():
    # The figure shows a path that goes down, up and down again.
    diagram = Diagram(
        ["e0"], ["e4"], [z(["e0", "e1"], []), h("e2", "e1"), z([], ["e2", "e3"]), z("e3", "e4")]
    )
    path = (("e0", DOWN), ("e1", UP), ("e2", UP), ("e3", DOWN), ("e4", DOWN))
    assert path in set(paths(diagram))
    for bit in (0, 1):
        assert polarity(path, (up("e3", bit),)) == -1
        assert polarity(path, (down("e3", bit),)) == polarity(path, (up("e2", bit),)) == 1


def test_cnot_step_by_step():
    machine = Machine(CNOT)
    state = diffused(machine, S("(a1↓1)(a2↓0)"), "(a1↓1)")
    assert state == S("(b1↓1)(e1↓1)(a2↓0)")
    state = diffused(machine, state, "(a2↓0)")
    assert state == S("(b1↓1)(e1↓1) 1/√2 ((e3↓0) + (e3↓1))")
    state = diffused(machine, state, "(e3↓0)", "(e3↓1)")
    assert state == S("1/√2 (b1↓1)(e1↓1)((e2↑0)(e4↓0) + (e2↑1)(e4↓1))")
    state = diffused(machine, state, "(e1↓1)")
    assert state == S("1/2 (b1↓1)((e2↓0) - (e2↓1))((e2↑0)(e4↓0) + (e2↑1)(e4↓1))")
    for falling in ("(e2↓0)", "(e2↓1)"):
        state = collided(machine, state, falling, "(e2↑0)")
    assert state == S("1/2 (b1↓1)((e4↓0) + ((e2↓0) - (e2↓1))(e2↑1)(e4↓1))")
    for falling in ("(e2↓0)", "(e2↓1)"):
        state = collided(machine, state, falling, "(e2↑1)")
    assert state == S("1/2 (b1↓1)((e4↓0) - (e4↓1))")
    state = diffused(machine, state, "(e4↓0)", "(e4↓1)")
    assert state == S("1/(2√2) (b1↓1)((b2↓0) + (b2↓1) - (b2↓0) + (b2↓1))")
    assert state == S("1/√2 (b1↓1)(b2↓1)")


def test_cnot_keeps_every_invariant():
    report = audit(CNOT, input="10")
    assert report.ok
    assert report.ends == (S("1/√2 (b1↓1)(b2↓1)"),)
    assert every_input(CNOT, "10").run().entries == {("11", "10"): Amplitude.sqrt2(-1)}


@pytest.mark.parametrize("edge", CNOT.edges)
def test_cnot_from_any_wire(edge):
    experiment = any_wire(CNOT, edge)
    (start,) = experiment.starts
    assert Run(Machine(experiment.diagram), start).finish() == S(
        "1/√2 ((a1↑0)(a2↑0)(b1↓0)(b2↓0) + (a1↑0)(a2↑1)(b1↓0)(b2↓1)"
        " + (a1↑1)(a2↑0)(b1↓1)(b2↓1) + (a1↑1)(a2↑1)(b1↓1)(b2↓0))"
    )


def test_a_large_spider_needs_two_terms():
    spider = z([f"a{k}" for k in range(50)], [f"b{k}" for k in range(50)], "1/4")
    report = audit(single(spider))
    assert (report.ok, report.steps) == (True, 2)
    assert report.result.entries == {
        ("0" * 50, "0" * 50): 1,
        ("1" * 50, "1" * 50): S("e^(iπ/4)")[()],
    }


def test_cpm_of_a_measurement():
    measure = Diagram(["a"], ["b"], [z("a", ["b", "g"], "1/4"), ground("g")])
    doubled = cpm(measure)
    assert (doubled.inputs, doubled.outputs) == (("a", "a*"), ("b", "b*"))
    assert [str(g) for g in doubled.generators] == [
        "Z[π/4](a → b, g)",
        "Z[7π/4](a* → b*, g*)",
        "cup(g, g* →)",
    ]
    assert cpm_state(measure, S("i (a↓0,1)")) == S("i (a↓0)(a*↓1)")
    assert evaluate(measure).entries == {("0|0", "0|0"): 1, ("1|1", "1|1"): 1}


def test_a_red_spider_is_a_green_one_with_an_h_on_every_leg():
    generators = Machine(single(x(["a", "b"], "c", "1/3"))).diagram.generators
    assert [g.kind for g in generators] == [Kind.H, Kind.H, Kind.Z, Kind.H]
    assert str(generators[2]) == "Z[π/3](a.in, b.in → c.out)"


def test_the_closed_diagram_that_pyzx_gets_wrong():
    diagram = Diagram([], [], [z([], "a"), z("a", "b", "1/3"), h("b", "c"), z("c", [], "5/3")])
    for result in (evaluate(diagram), matrix(diagram), audit(diagram).result):
        assert result.exact
        assert str(result["", ""]) == "1/√2"
