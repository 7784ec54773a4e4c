from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from zxgoi import (
    Amplitude,
    Diagram,
    Generator,
    InvalidInput,
    Kind,
    LimitReached,
    Phase,
    Tensor,
    any_wire,
    bend_input,
    bend_output,
    box,
    cap,
    components,
    connect,
    cup,
    cut,
    evaluate,
    every_input,
    expand,
    ground,
    h,
    identity,
    parallel,
    parse_amplitude,
    sequence,
    single,
    single_token,
    swap,
    x,
    z,
)
from zxgoi.linear_map import parse_basis
from zxgoi_checks import matrix
from zxgoi_checks.strategies import diagrams

A = parse_amplitude
ONE = A("1")
WIRE = Diagram(["a"], ["a"])
SMALL = diagrams(max_generators=3, max_wires=3, connected=False, scalars=True)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (
            lambda: Diagram(["a"]),
            "edge a has no bottom end: it is no output and enters no generator",
        ),
        (
            lambda: Diagram([], ["a"]),
            "edge a has no top end: it is no input and leaves no generator",
        ),
        (
            lambda: Diagram(["a"], ["a"], [z([], "a")]),
            "edge a has two top ends: at the boundary and at Z(→ a)",
        ),
        (
            lambda: Diagram(["a"], [], [z("a", []), ground("a")]),
            "edge a has two bottom ends: at Z(a →) and at ground(a →)",
        ),
        (lambda: Diagram([""], [""]), "'' is no edge name: a name is text, and not empty"),
        (lambda: Diagram([1], [1]), "1 is no edge name"),
        (lambda: Generator(Kind.H, ("a",), ()), "generator H(a →): H takes 1 in and 1 out"),
        (lambda: Generator(Kind.CUP, (), ("a", "b")), "cup takes 2 in and 0 out"),
        (lambda: replace(h("a", "b"), phase=Phase.of(1)), "H[π](a → b): only a spider has a phase"),
        (lambda: Generator(Kind.BOX, (), ()), "a box, and only a box, has a tensor"),
        (lambda: replace(z([], []), tensor=Tensor.w(0)), "a box, and only a box, has a tensor"),
        (lambda: box("a", [], Tensor.w(2)), "its tensor has 2 legs"),
        (lambda: Tensor(2, (((0,), ONE),)), "the index (0,) is not one bit for each of 2 legs"),
        (lambda: Tensor(1, (((2,), ONE),)), "the index (2,) is not one bit for each of 1 leg"),
        (lambda: Tensor(1, (((0,), ONE), ((0,), ONE))), "a tensor lists the same index twice"),
        (lambda: sequence(identity(2), identity()), "cannot join 2 outputs to 1 input"),
        (lambda: bend_input(Diagram()), "the diagram has no input to bend"),
        (lambda: bend_output(Diagram()), "the diagram has no output to bend"),
        (lambda: cut(WIRE, ["b"]), "the diagram has no edge b (it has a)"),
        (lambda: any_wire(Diagram(), "b"), "the diagram has no edge b (it has none)"),
        (lambda: any_wire(identity(9), "b"), "(it has w0, w1, w2, w3, w4, w5, w6, w7, …)"),
        (lambda: any_wire(identity(8), "b"), "w6, w7)"),
        (lambda: single_token(single(h("a", "b")), "b", "0"), "edge b is not an input"),
        (
            lambda: single_token(WIRE, "a", "00"),
            "the input '00' has 2 bits, but the diagram has 1 input",
        ),
        (
            lambda: evaluate(WIRE, output=""),
            "the output '' has 0 bits, but the diagram has 1 output",
        ),
        (lambda: evaluate(WIRE, input="2"), "the input '2' must be 0s and 1s"),
        (lambda: evaluate(WIRE, input="0|1"), "the input '0|1' must be 0s and 1s"),
        (lambda: evaluate(WIRE, input="0|1|0", mixed=True), "or two such joined by |"),
    ],
)
def test_invalid_input_is_named(build, message):
    with pytest.raises(InvalidInput) as error:
        build()
    assert message in str(error.value)


def test_how_diagrams_print():
    diagram = Diagram(["a b"], [], [x("a b", "c", "1/2"), ground("c")], A("1/2"))
    assert repr(diagram) == 'Diagram("a b" →: X[π/2]("a b" → c), ground(c →), times 1/2)'
    assert repr(z(list("abcdefgh"), [])) == "Z(a, b, c, d, e, f, g, h →)"
    assert repr(z([], list("abcdefghi"))) == "Z(→ a, b, c, d, e, f, … 3 more)"
    assert repr(box("a", "b", Tensor.h_box(2))) == "box[11: -1, else 1](a → b)"
    assert repr(box("a", "b", Tensor.w(2))) == "box[01: 1, 10: 1](a → b)"
    assert repr(box(list("abcde"), [], Tensor.w(5))) == "box[5 entries](a, b, c, d, e →)"


def test_names_and_positions_do_not_count_for_equality():
    assert z("a", "b", "9/4") == replace(z(["a"], ["b"], Fraction(1, 4)), name="v", position=(1, 2))
    assert Tensor(1, (((1,), ONE), ((0,), A("2"))), ONE) == Tensor(1, (((0,), A("2")),), ONE)


@pytest.mark.parametrize(
    ("diagram", "entries"),
    [
        (Diagram(), {("", ""): "1"}),
        (Diagram(scalar=A("0")), {}),
        (replace(identity(40), scalar=A("0")), {}),
        (WIRE, {("0", "0"): "1", ("1", "1"): "1"}),
        (swap(), {(k[::-1], k): "1" for k in ("00", "01", "10", "11")}),
        (single(z([], [], "1/2")), {("", ""): "1+i"}),
        (single(x([], [], "1/2")), {("", ""): "1+i"}),
        (single(z([], [], 1)), {}),
        (single(box([], [], Tensor.h_box(0, A("3")))), {("", ""): "3"}),
        (single(box([], [], Tensor.z_box(0, A("3")))), {("", ""): "4"}),
        (single(box("a", "b", Tensor.z_box(2, A("3")))), {("0", "0"): "1", ("1", "1"): "3"}),
        (single(box([], "a", Tensor.z_box(1))), {("0", ""): "1", ("1", ""): "1"}),
        (single(box([], "a", Tensor.h_box(1))), {("0", ""): "1", ("1", ""): "-1"}),
        (
            single(box("a", ["b", "c"], Tensor.w(3))),
            {("00", "1"): "1", ("01", "0"): "1", ("10", "0"): "1"},
        ),
        (Diagram([], [], [cap("a", "b"), cup("a", "b")]), {("", ""): "2"}),
        (Diagram([], [], [cap("a", "b"), h("a", "c"), cup("c", "b")]), {}),
        (Diagram([], [], [z("l", "l", "1/2")]), {("", ""): "1+i"}),
        (
            Diagram([], ["a"], [z("l", ["a", "m"]), h("m", "l")]),
            {("0", ""): "1/√2", ("1", ""): "-1/√2"},
        ),
        (single(cup("a", "b")), {("", "00"): "1", ("", "11"): "1"}),
        (single(ground("a")), {("|", "0|0"): "1", ("|", "1|1"): "1"}),
        (Diagram(["a"], ["a"], [z([], [])], A("i")), {("0", "0"): "2i", ("1", "1"): "2i"}),
    ],
)
def test_shapes_that_the_paper_leaves_out(diagram, entries):
    expected = {key: A(value) for key, value in entries.items()}
    for result in (evaluate(diagram), matrix(diagram)):
        assert result.entries == expected
        assert (result.inputs, result.outputs) == (len(diagram.inputs), len(diagram.outputs))
        assert (result.mixed, result.exact) == (diagram.has_ground, True)
        assert result["no such", "entry"] == 0


@pytest.mark.parametrize("compute", [evaluate, matrix])
def test_fixed_ends(compute):
    assert compute(WIRE, input="1", output="1").entries == {("1", "1"): 1}
    assert compute(WIRE, input="1", output="0").entries == {}
    assert compute(swap(), output="01").entries == {("01", "10"): 1}
    assert compute(swap(), input="01|11", mixed=True).entries == {("10|11", "01|11"): 1}
    assert compute(WIRE, output="1", mixed=True).entries == {("1|1", "1|1"): 1}
    assert compute(single(ground("a")), input="0|1").entries == {}
    with pytest.raises(LimitReached, match=r"the map has 2\^21 non-zero entries or more; fixing"):
        compute(identity(21))


def test_the_three_starts_on_the_mixed_machine():
    expected = {("0|1", "0|1"): 1}
    assert single_token(WIRE, "a", "0|1", mixed=True).run().entries == expected
    assert every_input(WIRE, "0|1", mixed=True).run().entries == expected
    assert len(any_wire(WIRE, mixed=True).run().entries) == 4
    assert single_token(single(ground("a")), "a", "1").run().entries == {("|", "1|1"): 1}
    assert parse_basis("01|00", 2, True, "input") == ((0, 0), (1, 0))


def test_the_start_is_on_the_wire_that_was_asked_for():
    diagram = Diagram(["a", "p"], ["c", "p"], [h("a", "b"), h("b", "c")])
    for wire, start in [(None, "(a↑0)(a'↓0)"), ("b", "(b↑0)(b'↓0)"), ("c", "(c↓0)(c'↑0)")]:
        first, second = any_wire(diagram, wire).starts
        assert str(first).startswith(start)
        assert str(second) == "(p↑0)(p'↓0) + (p↑1)(p'↓1)"


def test_an_experiment_takes_a_strategy_and_a_step_limit():
    experiment = any_wire(single(h("a", "b")))
    with pytest.raises(LimitReached):
        experiment.run(max_steps=1)
    with pytest.raises(ZeroDivisionError):
        experiment.run(lambda machine, term: 1 / 0)


@given(SMALL, SMALL)
def test_composition_is_the_product_and_the_tensor_product(first, second):
    left, right = matrix(first).entries, matrix(second).entries
    assert evaluate(parallel(first, second)).entries == {
        (o + p, i + j): a * b for (o, i), a in left.items() for (p, j), b in right.items()
    }
    extra = len(first.outputs) - len(second.inputs)
    first, second = parallel(first, identity(-extra)), parallel(second, identity(extra))
    expected = {}
    for (middle, i), a in matrix(first).entries.items():
        for (o, j), b in matrix(second).entries.items():
            expected[o, i] = expected.get((o, i), 0) + a * b * int(j == middle)
    assert evaluate(sequence(first, second)).entries == {k: v for k, v in expected.items() if v}


def test_fresh_names():
    diagram = Diagram(["a", "a.in", "a.in'"], ["b", "a.in", "a.in'"], [x("a", "b")])
    assert expand(diagram).generators[1] == z("a.in'2", "b.out")
    assert parallel(WIRE, Diagram(["a", "a'"], ["a", "a'"])).inputs == ("a", "a'2", "a'")
    assert identity().edges == ("w0",)


def test_components():
    generators = [h("a", "b"), z([], []), cap("c", "d"), z("b", "e")]
    diagram = Diagram(["w", "a"], ["d", "e", "w", "c"], generators, A("2"))
    assert components(diagram) == [
        Diagram(["w"], ["w"]),
        Diagram(["a"], ["e"], [h("a", "b"), z("b", "e")]),
        Diagram([], ["d", "c"], [cap("c", "d")]),
        Diagram([], [], [z([], [])]),
    ]
    assert matrix(connect(diagram)) == matrix(diagram)
    assert connect(WIRE) is WIRE
    assert evaluate(connect(Diagram(scalar=A("3")))).entries == {("", ""): 3}


def test_variables_and_exactness():
    tensor = Tensor.z_box(1, A("c"))
    diagram = Diagram([], [], [z([], "e", "a"), box("e", [], tensor)], A("b", ["b"]))
    assert sorted(diagram.variables) == [("a", False), ("b", True), ("c", False)]
    assert evaluate(diagram.substitute({"a": "1/2", "b": 1, "c": 3, "d": 7}))["", ""] == A("1+3i")
    assert evaluate(diagram.substitute({"b": 0})).entries == {}
    assert diagram.substitute({"a": 1}).variables == {("b", True), ("c", False)}
    with pytest.raises(InvalidInput, match="b is Boolean, so its value must be 0 or 1"):
        diagram.substitute({"b": 2})
    assert diagram.exact
    for name in "ac":
        rounded = diagram.substitute({name: "~0.5"})
        assert not rounded.exact
        assert not evaluate(rounded).exact
        assert not matrix(rounded).exact
    assert not Diagram(scalar=Amplitude.of(0.5)).exact


@given(st.integers(0, 3), st.data())
def test_the_support_of_a_tensor(legs, data):
    tensor = data.draw(st.sampled_from([Tensor.w(legs), Tensor.h_box(legs, A("0"))]))
    known = data.draw(st.dictionaries(st.sampled_from(range(4)), st.integers(0, 1)))
    known = {leg: bit for leg, bit in known.items() if leg < legs}
    indices = [tuple(k >> leg & 1 for leg in range(legs)) for k in range(1 << legs)]
    expected = {i for i in indices if tensor[i] and all(i[leg] == b for leg, b in known.items())}
    assert set(tensor.support(known)) == expected
