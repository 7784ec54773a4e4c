import pytest

from zxgoi import (
    Amplitude,
    Diagram,
    InvalidInput,
    LimitReached,
    Machine,
    Phase,
    Run,
    State,
    Tensor,
    box,
    cap,
    cup,
    down,
    first,
    ground,
    h,
    machine as machines,
    parse_amplitude,
    parse_state,
    run as runs,
    seeded_random,
    single,
    sweep,
    up,
    z,
)
from zxgoi.rules.algebra import Numbers
from zxgoi.rules.pure import PURE
from zxgoi.strategies import strategy_named

S = parse_state
SPIDER = z(["a", "b"], ["c", "d"], "1/2")
BOX = box(
    "a",
    ["b", "c"],
    Tensor(3, (((1, 0, 1), parse_amplitude("i")), ((0, 1, 1), parse_amplitude("2")))),
)
CHAIN = Diagram(["a"], ["d"], [h("a", "b"), h("b", "c"), h("c", "d")])
LOOP = Diagram(["a"], ["d"], [z("a", ["b", "c"]), z(["b", "c"], "d")])


def only(state):
    (term,) = state
    return term


@pytest.mark.parametrize(
    ("generator", "rule", "before", "after"),
    [
        (cup("a", "b"), "cup", "(a↓1)", "(b↑1)"),
        (cup("a", "b"), "cup", "(b↓0)", "(a↑0)"),
        (cap("a", "b"), "cap", "(a↑0)", "(b↓0)"),
        (cap("a", "b"), "cap", "(b↑1)", "(a↓1)"),
        (SPIDER, "Z-down", "(a↓0)", "(b↑0)(c↓0)(d↓0)"),
        (SPIDER, "Z-down", "(b↓1)", "i (a↑1)(c↓1)(d↓1)"),
        (SPIDER, "Z-up", "(c↑0)", "(a↑0)(b↑0)(d↓0)"),
        (SPIDER, "Z-up", "(d↑1)", "i (a↑1)(b↑1)(c↓1)"),
        (h("a", "b"), "H-down", "(a↓0)", "((b↓0) + (b↓1))/√2"),
        (h("a", "b"), "H-down", "(a↓1)", "((b↓0) - (b↓1))/√2"),
        (h("a", "b"), "H-up", "(b↑0)", "((a↑0) + (a↑1))/√2"),
        (h("a", "b"), "H-up", "(b↑1)", "((a↑0) - (a↑1))/√2"),
        (BOX, "box", "(a↓1)", "i (b↓0)(c↓1)"),
        (BOX, "box", "(c↑1)", "i (a↑1)(b↓0) + 2 (a↑0)(b↓1)"),
        (BOX, "box", "(c↑0)", "0"),
        (cup("a", "b"), "cup", "(a↓0,1)", "(b↑0,1)"),
        (cup("a", "b"), "cup", "(b↓1,0)", "(a↑1,0)"),
        (cap("a", "b"), "cap", "(a↑0,1)", "(b↓0,1)"),
        (cap("a", "b"), "cap", "(b↑1,0)", "(a↓1,0)"),
        (SPIDER, "Z-down", "(a↓1,0)", "i (b↑1,0)(c↓1,0)(d↓1,0)"),
        (SPIDER, "Z-down", "(a↓0,1)", "-i (b↑0,1)(c↓0,1)(d↓0,1)"),
        (SPIDER, "Z-up", "(d↑1,0)", "i (a↑1,0)(b↑1,0)(c↓1,0)"),
        (SPIDER, "Z-up", "(d↑0,1)", "-i (a↑0,1)(b↑0,1)(c↓0,1)"),
        (h("a", "b"), "H-down", "(a↓1,0)", "((b↓0,0) + (b↓0,1) - (b↓1,0) - (b↓1,1))/2"),
        (h("a", "b"), "H-down", "(a↓0,1)", "((b↓0,0) - (b↓0,1) + (b↓1,0) - (b↓1,1))/2"),
        (h("a", "b"), "H-up", "(b↑1,0)", "((a↑0,0) + (a↑0,1) - (a↑1,0) - (a↑1,1))/2"),
        (h("a", "b"), "H-up", "(b↑0,1)", "((a↑0,0) - (a↑0,1) + (a↑1,0) - (a↑1,1))/2"),
        (ground("a"), "trace-out", "(a↓1,1)", "1"),
        (ground("a"), "trace-out", "(a↓0,1)", "0"),
        (BOX, "box", "(a↓0,1)", "-2i (b↓1,0)(c↓1,1)"),
    ],
)
def test_every_row_of_both_tables(monkeypatch, generator, rule, before, after):
    state, after = S(before) * 3, S(after)
    monkeypatch.delattr(Amplitude, "__truediv__")  # an Algebra does not promise division
    (token,) = term = only(state)
    machine = Machine(single(generator), mixed="," in before)
    assert machine.rule_name(token) == rule
    assert machine.bare_diffusion(state, term, token) == after * 3
    rounded = Machine(single(generator), mixed="," in before, floating=True).step(
        state, term, token
    )
    assert {t: complex(c) for t, c in rounded.items()} == pytest.approx(
        {t: complex(c * 3) for t, c in after.items()}
    )


@pytest.mark.parametrize(
    ("exact", "expected"),
    [
        (True, "1, 1/√2, -1, i, 3"),
        (False, "1, ~0.7071067811865476, ~-1.0, ~1.0i, ~3.0"),
    ],
)
def test_the_numbers_that_rules_use(exact, expected):
    a = Numbers(exact=exact)
    ((entry, _),) = a.entries(Tensor.z_box(1, Amplitude.of(3)), {0: 1})
    numbers = a.one, a.inverse_sqrt2, a.sign(1), a.phase(Phase.of(1) / 2, 1), entry
    assert ", ".join(map(str, numbers)) == expected


@pytest.mark.parametrize(
    ("phase", "floating", "exact"),
    [("1/4", False, True), ("1/4", True, False), ("~1", False, False)],
)
def test_a_machine_is_exact_unless_asked_or_given_a_rounded_number(phase, floating, exact):
    diagram = Diagram(["a", "p"], ["b", "q"], [h("a", "b"), z("p", "q", phase)])
    end = Run(Machine(diagram, floating=floating), S("(a↓0)")).finish()
    assert [value.exact for value in end.values()] == [exact, exact]


@pytest.mark.parametrize(
    ("pair", "factor"),
    [("(a↓0)(a↑0)", 1), ("(a↓1)(a↑1)", 1), ("(a↓0)(a↑1)", 0), ("(a↓0,1)(a↑0,1)", 1),
     ("(a↓0,1)(a↑0,0)", 0), ("(a↓0,1)(a↑1,1)", 0), ("(a↓0,1)(a↑1,0)", 0)],
)  # fmt: skip
def test_collisions(pair, factor):
    machine, state = Machine(Diagram(["a"], ["a"]), mixed="," in pair), S(pair) * 2
    other = S("(a↓0,0)" if "," in pair else "(a↓0)")
    after = machine.bare_collision(state + other, only(state), *only(state))
    assert after == State.of() * (2 * factor) + other


def test_a_step_does_the_collisions_of_every_term():
    machine, state = Machine(LOOP), S("(a↓0) + 3 (d↓1)(d↑1) + (d↓0)(d↑1)")
    term = only(S("(a↓0)"))
    assert machine.step(state, term, term[0]) == S("(b↓0)(c↓0) + 3")
    run = Run(machine, state)
    step = next(run)
    assert run.state == S("(b↓0)(c↓0) + 3")
    assert step.others == {only(S("(d↓1)(d↑1)")): S("3"), only(S("(d↓0)(d↑1)")): State()}
    assert (step.terms, step.tokens) == (2, 2)
    assert not next(run).others


def test_a_term_that_cannot_move_collides_too():
    machine = Machine(Diagram(["a", "w"], ["b", "w"], [z("a", "b")]))
    assert Run(machine, S("(a↓0) + (w↓0)(w↑0)")).finish() == S("(b↓0) + 1")


def test_a_term_keeps_its_turn_when_another_merges_with_it():
    machine = Machine(Diagram(["a"], ["c"], [z("a", "b"), z("b", "c")]))
    steps = Run(machine, S("(a↓0) + (b↓0) + (b↓1)"))
    assert [step.token for step in steps] == [down("a", 0), down("b", 0), down("b", 1)]


def test_a_state_in_which_nothing_can_move_is_a_normal_form():
    machine, state = Machine(Diagram(["a"], ["a"])), S("(a↓0)(a↑1)")
    assert not list(machine.moves(state))
    assert Run(machine, state).finish() == state


def test_moves_list_a_repeated_token_once():
    state = S("(a↓0)(a↓0)(b↑1)(d↓0)")
    assert [token for _, token in Machine(CHAIN).moves(state)] == [down("a", 0), up("b", 1)]


def test_a_choice_of_collisions():
    machine, state = Machine(single(z("a", "b"))), S("2 (a↓0)(b↑0)(b↑1)")
    assert machine.outcomes(state, only(state), down("a", 0)) == {S("2 (b↑1)"), State()}
    assert machine.step(state, only(state), down("a", 0)) == S("2 (b↑1)")
    state = S("(a↓0)(b↓1)(b↑0)")
    assert machine.step(state, only(state), down("a", 0)) == S("(b↓1)")
    state = S("(a↓0)(b↓1)(b↑0)(b↑1)")
    assert machine.step(state, only(state), down("a", 0)) == S("1")


def test_step_events():
    steps = list(Run(Machine(CHAIN), S("2 (c↓1)") + S("(b↓0)(c↑0)")))
    assert [(s.number, s.generator, s.rule, s.collisions, s.terms, s.tokens) for s in steps] == [
        (1, 2, "H-down", (), 3, 4),
        (2, 1, "H-down", ("c",), 3, 2),
    ]
    assert (steps[0].term, steps[0].token) == ((down("c", 1),), down("c", 1))
    assert (steps[0].coefficient, steps[0].produced) == (2, S("√2 ((d↓0) - (d↓1))"))


def test_the_sweep_lets_terms_merge_and_the_first_strategy_may_not():
    edges = [f"e{9 - k}" for k in range(9)]
    chain = Machine(Diagram(edges[:1], edges[-1:], map(h, edges, edges[1:])))
    counts = {}
    for name, strategy in (("sweep", sweep), ("first", first)):
        run = Run(chain, S("(e9↓0)"), strategy)
        assert run.finish() == S("(e1↓0)")
        counts[name] = run.steps
    assert counts == {"sweep": 12, "first": 255}


def test_which_token_a_strategy_moves():
    machine = Machine(Diagram(["b", "a"], ["c", "d"], [h("b", "c"), h("a", "d")]))
    start = S("(a↓0)(b↓0)")
    assert sweep(machine, only(start)) == (0, down("b", 0))
    assert next(Run(machine, start)).token == down("b", 0)
    assert next(Run(machine, start, strategy_named("first"))).token == down("a", 0)
    assert strategy_named("sweep") is sweep

    def order(strategy):
        return tuple(step.token for step in Run(machine, start, strategy))

    assert order(seeded_random(3)) == order(strategy_named("random", 3))
    assert all(order(seeded_random()) == order(strategy_named("random")) for _ in range(9))
    assert len({order(seeded_random(seed)) for seed in range(9)}) == 2
    with pytest.raises(InvalidInput, match="no strategy 'last'; choose from sweep, first, random"):
        strategy_named("last")


def test_a_run_that_never_ends_stops_at_the_limit(monkeypatch):
    run = Run(Machine(LOOP), S("(b↓0)"), max_steps=4)
    with pytest.raises(LimitReached, match="after 4 steps; the state has 1 term and 5 tokens"):
        run.finish()
    assert run.state == S("(a↑0)(a↑0)(b↓0)(d↓0)(d↓0)")
    assert Run(Machine(LOOP), S("(a↓0)"), max_steps=2).finish() == S("(d↓0)")
    monkeypatch.setattr(runs, "MAX_TOKENS", 5)
    with pytest.raises(LimitReached, match="after 5 steps"):
        Run(Machine(LOOP), S("(b↓0)")).finish()


def test_a_box_builds_only_the_terms_that_survive(monkeypatch):
    monkeypatch.setattr(machines, "MAX_BRANCHES", 4)
    legs = [f"e{k}" for k in range(40)]
    machine = Machine(single(box(legs[:38], legs[38:], Tensor.h_box(40))))
    start = State.of(*(down(leg, 1) for leg in legs[:38]))
    end = S("(e38↓0)(e39↓0) + (e38↓0)(e39↓1) + (e38↓1)(e39↓0) - (e38↓1)(e39↓1)")
    assert Run(machine, start).finish() == machine.step(start, only(start), down("e0", 1)) == end
    with pytest.raises(LimitReached, match="would split one term into more than 4; fixing"):
        machine.bare_diffusion(start, only(start), down("e0", 1))


@pytest.mark.parametrize(
    "text", ["(a↓1)(b↑0)(b↑1)", "(a↓1)(b↑1)(b↓0)", "(a↓1)(l↓0)", "(a↓1)(l↑1)", "(a↓1)(b↓1)"]
)
def test_what_a_box_leaves_out_would_have_collided_to_zero(text):
    tensor = Tensor.h_box(4, parse_amplitude("3"))
    machine, state = Machine(Diagram(["a"], ["b"], [box(["a", "l"], ["b", "l"], tensor)])), S(text)
    diffused = machine.bare_diffusion(state, only(state), down("a", 1))
    literal = State(machine.collide(machines.Branch(c, term)) for term, c in diffused.items())
    assert machine.step(state, only(state), down("a", 1)) == literal


@pytest.mark.parametrize(
    ("act", "message"),
    [
        (lambda m, s, t: Run(m, S("(q↓0)")), "the diagram has no edge q (it has a, b, c, d)"),
        (
            lambda m, s, t: Run(m, S("(a↓0,1)")),
            "(a↓0,1): a token of the pure machine has one bit, as in (a↓0)",
        ),
        (
            lambda m, s, t: Run(m, State.of(down("a", 2))),
            "(a↓2): edge a has dimension 2, so it has no value 2",
        ),
        (
            lambda m, s, t: Run(Machine(CHAIN, mixed=True), s),
            "(a↓0): a token of the mixed machine has two bits, as in (a↓0,1)",
        ),
        (lambda m, s, t: m.step(s, (), t[0]), "the state has no term 1"),
        (lambda m, s, t: m.step(s, t, up("a", 0)), "the term (a↓0)(b↑0)(d↓0) has no token (a↑0)"),
        (
            lambda m, s, t: m.bare_diffusion(s, t, up("a", 0)),
            "the term (a↓0)(b↑0)(d↓0) has no token (a↑0)",
        ),
        (
            lambda m, s, t: m.bare_collision(s, t, t[0], up("a", 0)),
            "the term (a↓0)(b↑0)(d↓0) has no token (a↑0)",
        ),
        (
            lambda m, s, t: m.bare_collision(s, t, down("b", 0), t[1]),
            "the term (a↓0)(b↑0)(d↓0) has no token (b↓0)",
        ),
        (
            lambda m, s, t: m.bare_collision(s, t, t[0], t[1]),
            "(a↓0) and (b↑0) do not meet, the first going down",
        ),
        (
            lambda m, s, t: m.step(s, t, t[2]),
            "(d↓0) has left the diagram, so no rule applies to it",
        ),
        (
            lambda m, s, t: Machine(single(ground("a")), table=PURE),
            "a diagram with a ground needs the mixed machine",
        ),
    ],
)
def test_invalid_moves_are_named(act, message):
    state = S("(a↓0)(b↑0)(d↓0)")
    with pytest.raises(InvalidInput) as error:
        act(Machine(CHAIN), state, only(state))
    assert str(error.value) == message
