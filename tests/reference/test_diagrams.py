from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given, strategies as st

from zxgoi import (
    Amplitude,
    Diagram,
    Generator,
    InvalidInput,
    Kind,
    LimitReached,
    LinearMap,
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
    linear_map,
    parallel,
    parse_amplitude,
    parse_state,
    sequence,
    single,
    single_token,
    swap,
    x,
    z,
)
from zxgoi.diagram import FreshNames
from zxgoi.linear_map import fix, parse_basis
from zxgoi.semantics import experiment
from zxgoi.surgery import with_legs
from zxgoi_checks import matrix
from zxgoi_checks.matrices import matrix_at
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
        (lambda: Diagram([1], [1]), "1 is no edge name: a name is text, and not empty"),
        (lambda: Generator(Kind.H, ("a",), ()), "generator H(a →): H takes 1 in and 1 out"),
        (
            lambda: Generator(Kind.CUP, (), ("a", "b")),
            "generator cup(→ a, b): cup takes 2 in and 0 out",
        ),
        (
            lambda: replace(h("a", "b"), phase=Phase.of(1)),
            "generator H[π](a → b): only a spider has a phase",
        ),
        (
            lambda: Generator(Kind.BOX, (), ()),
            "generator box(→): a box, and only a box, has a tensor",
        ),
        (
            lambda: replace(z([], []), tensor=Tensor.w(0)),
            "generator Z[0](→): a box, and only a box, has a tensor",
        ),
        (
            lambda: box("a", [], Tensor.w(2)),
            "generator box[01: 1, 10: 1](a →): its tensor has 2 legs",
        ),
        (lambda: Tensor(2, (((0,), ONE),)), "the index (0,) is not one bit for each of 2 legs"),
        (lambda: Tensor(1, (((2,), ONE),)), "the index (2,) is not one bit for each of 1 leg"),
        (lambda: Tensor(1, (((0,), ONE), ((0,), ONE))), "a tensor lists the same index twice"),
        (lambda: sequence(identity(2), identity()), "cannot join 2 outputs to 1 input"),
        (lambda: bend_input(Diagram()), "the diagram has no input to bend"),
        (lambda: bend_output(Diagram()), "the diagram has no output to bend"),
        (lambda: cut(WIRE, ["b"]), "the diagram has no edge b (it has a)"),
        (lambda: any_wire(Diagram(), "b"), "the diagram has no edge b (it has none)"),
        (
            lambda: any_wire(identity(9), "b"),
            "the diagram has no edge b (it has w0, w1, w2, w3, w4, w5, w6, w7, …)",
        ),
        (
            lambda: any_wire(identity(8), "b"),
            "the diagram has no edge b (it has w0, w1, w2, w3, w4, w5, w6, w7)",
        ),
        (
            lambda: single_token(single(h("a", "b")), "b", "0"),
            "edge b is not an input of the diagram",
        ),
        (
            lambda: single_token(WIRE, "a", "00"),
            "the input '00' has 2 bits, but the diagram has 1 input",
        ),
        (
            lambda: evaluate(WIRE, output=""),
            "the output '' has 0 bits, but the diagram has 1 output",
        ),
        (
            lambda: evaluate(WIRE, input="2"),
            "the input '2': edge a has dimension 2, so it has no value 2",
        ),
        (
            lambda: evaluate(WIRE, input="0|1"),
            "the input '0|1' must be 0s and 1s; an x leaves a wire open",
        ),
        (
            lambda: evaluate(WIRE, input="0|1|0", mixed=True),
            "the input '0|1|0' must be 0s and 1s, or two such joined by |; an x leaves a wire open",
        ),
    ],
)
def test_invalid_input_is_named(build, message):
    with pytest.raises(InvalidInput) as error:
        build()
    assert str(error.value) == message


def test_how_diagrams_print():
    diagram = Diagram(["a b"], [], [x("a b", "c", "1/2"), ground("c")], A("1/2"))
    assert repr(diagram) == 'Diagram("a b" →: X[π/2]("a b" → c), ground(c →), times 1/2)'
    assert repr(swap()) == "Diagram(w0, w1 → w1, w0: )"
    assert str(Tensor.w(4)) == "0001: 1, 0010: 1, 0100: 1, 1000: 1"
    assert repr(z(list("abcdefgh"), [])) == "Z(a, b, c, d, e, f, g, h →)"
    assert repr(z([], list("abcdefghi"))) == "Z(→ a, b, c, d, e, f, … 3 more)"
    assert repr(box("a", "b", Tensor.h_box(2))) == "box[11: -1, else 1](a → b)"
    assert repr(box("a", "b", Tensor.w(2))) == "box[01: 1, 10: 1](a → b)"
    assert repr(box(list("abcde"), [], Tensor.w(5))) == "box[5 entries](a, b, c, d, e →)"


def test_named_tensors():
    assert Tensor.w(3).entries == (((0, 0, 1), ONE), ((0, 1, 0), ONE), ((1, 0, 0), ONE))
    assert Tensor.z_box(0, A("3"))[()] == 4
    assert Tensor.h_box(1).map(lambda value: value * 2) == Tensor(1, (((1,), A("-2")),), A("2"))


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
        (Diagram([], ["a"], [box("l", ["a", "l"], Tensor.w(3))]), {("1", ""): "1"}),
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


@pytest.mark.parametrize("compute", [evaluate, matrix])
def test_a_mixed_map_has_the_squared_modulus_of_the_scalar(compute):
    entries = compute(replace(WIRE, scalar=A("2i")), mixed=True).entries
    assert entries == {(bits, bits): 4 for bits in ("0|0", "0|1", "1|0", "1|1")}


@pytest.mark.parametrize("compute", [evaluate, matrix])
@pytest.mark.parametrize(("wires", "mixed"), [(4, False), (2, True)])
def test_the_limit_on_entries_is_sharp(monkeypatch, compute, wires, mixed):
    monkeypatch.setattr(linear_map, "MAX_ENTRIES", 16)
    assert len(compute(identity(wires), mixed=mixed).entries) == 16
    with pytest.raises(LimitReached):
        compute(identity(wires + 1), mixed=mixed)


@pytest.mark.parametrize("compute", [evaluate, matrix])
def test_floating_point_rounds_the_angles_and_not_just_the_result(compute):
    nearly_zero = single(z([], [], "1+1/2^70"))
    assert compute(nearly_zero).entries
    assert not compute(nearly_zero, floating=True).entries


@pytest.mark.parametrize("compute", [evaluate, matrix])
def test_floating_point_marks_even_an_entry_that_no_generator_touched(compute):
    assert compute(WIRE, floating=True)["0", "0"] == A("~1")


def test_the_matrices_do_not_round_an_angle_of_zero():
    assert matrix(single(x([], "a")), mixed=True, floating=True)["0|0", "|"] == A("~2")


def test_pure_and_exact_is_the_default():
    fixed = fix(WIRE, "1", None)
    assert list(fixed.values()) == [(1,)]
    expected = LinearMap(1, 1, {("1", "1"): ONE}, mixed=False, exact=True)
    assert experiment(WIRE, fixed).read([parse_state("(a↓1)")]) == expected
    assert matrix_at(WIRE, fixed) == expected


def test_the_run_from_the_fixed_ends_comes_first():
    starts = single_token(identity(2), "w1", "0").starts
    assert list(map(str, starts)) == ["(w1↓0)", "(w0↑0)(w0'↓0) + (w0↑1)(w0'↓1)"]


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
    fresh = FreshNames()
    assert [fresh("a") for _ in range(3)] == ["a", "a'", "a'2"]


def test_what_surgery_adds():
    assert cut(replace(WIRE, scalar=A("2")), "a") == Diagram(["a", "a'"], ["a'", "a"], [], A("2"))
    legless = single(box([], [], Tensor.h_box(0, A("3"))))
    assert repr(with_legs(legless)) == "Diagram(→: box[0: 3](→ leg0), Z(leg0 →))"
    assert connect(identity(2)).generators[-1] == z(["spoke0", "zero0", "spoke1", "zero1"], [])
    assert {"tap1", "plus1"} < set(connect(identity(2)).edges)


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
