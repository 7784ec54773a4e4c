"""The public constructors take what a user would write, or say what they need."""

from fractions import Fraction

import numpy as np
import pytest

import zxgoi
from zxgoi import Amplitude, InvalidInput, Machine, Run, box, evaluate, h, parse_state, single
from zxgoi_oracle import to_numpy

H = single(h("a", "b"))


@pytest.mark.parametrize("form", [list, np.array, lambda rows: [list(r) for r in np.array(rows)]])
@pytest.mark.parametrize(
    ("inputs", "outputs", "d"), [(1, 1, 2), (2, 1, 2), (1, 2, 3), (0, 2, 2), (1, 0, 2), (0, 0, 2)]
)
def test_a_box_has_the_matrix_that_it_was_given(form, inputs, outputs, d):
    rows = (np.arange(d ** (inputs + outputs)).reshape(d**outputs, d**inputs) + 2).tolist()
    edges = ["a", "b"][:inputs], ["c", "d"][:outputs]
    result = evaluate(single(box(*edges, form(rows), dimension=d)))
    assert result.exact
    assert to_numpy(result).tolist() == rows


def test_text_and_fractions_are_exact_and_floats_are_not():
    result = evaluate(single(box("a", "b", [["1/√2", Fraction(1, 3)], [0, 0]])))
    assert result.entries == {("0", "0"): Amplitude.sqrt2(-1), ("0", "1"): Fraction(1, 3)}
    assert not single(box("a", "b", np.array([[0.1, 1j], [0, 1]]))).exact


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        ('box("a", "b", [[1, 0]])', "takes a 2×2 matrix, so it needs 2 rows"),
        ('box("a", "b", [[1, 0], [1]])', "needs 2 columns"),
        ('box("a", "b", [1, 0])', "needs 2 columns"),
        ('box("a", "b", np.eye(3))', "of dimension 2"),
        ('box("a", "b", None)', "2×2 matrix"),
        ('box("a", "b", [[1, None], [0, 1]])', "a number is needed"),
        ('box("a", "b", np.ones((2, 2, 2)))', "a number is needed"),
        ('box("a", "b", [[1, "1+"], [0, 1]])', "cannot read the number"),
        ('box("a", "b", [[1, np.nan], [0, 1]])', "not a finite number"),
        ('z(1, "b")', "a name or a list of names"),
        ('z([1], "b")', "no edge name"),
        ('h(["a"], ["b"])', "no edge name"),
        ('x("a", "b", 1j)', "finite real number"),
        ('x("a", "b", np.inf)', "finite real number"),
        ('qudit_z("a", "b", 3, 1)', "are a list"),
        ('Generator("Y", ["a"], ["b"])', "one of Z, X, H"),
        ('Generator("box", ["a"], ["b"], tensor=[[1, 0], [0, 1]])', "use box"),
        ("Tensor([[1, 0], [0, 1]], ())", "number of legs"),
        ("Tensor(1, [1, 0])", "pairs of an index and a number"),
        ("Tensor(1, (), shape=3)", "a shape lists"),
        ('Diagram(["a"], ["b"], h("a", "b"))', "a list of generators"),
        ('Diagram(["a"], ["b"], [qudit_x("a", "b", 3)])', "made of generators"),
        ("Diagram(1, 1)", "a list of inputs"),
        ('Diagram(scalar="2")', "a number is needed"),
        ('Diagram(["a"], ["a"], dimensions=3)', "maps edges"),
        ("single(H)", "takes a generator"),
        ("identity(1.5)", "number of wires"),
        ('sequence(h("a", "b"), H)', "a Diagram is needed"),
        ('parallel(H, h("a", "b"))', "a Diagram is needed"),
        ('conjugate(h("a", "b"))', "a Diagram is needed"),
        ('Machine("cnot.json")', "a Diagram is needed"),
        ('Run(H, parse_state("(a↓0)"))', "takes a Machine"),
        ('Run(Machine(H), "(a↓0)")', "a State is needed"),
        ('State("(a↓0)")', "use parse_state"),
        ('State.of("a")', "takes tokens"),
        ("Phase(0.5)", "use Phase.of"),
        ("Amplitude(2)", "use Amplitude.of"),
        ("parse_phase(0.5)", "reads text"),
        ("parse_amplitude(2)", "reads text"),
        ("parse_state(None)", "reads text"),
        ('evaluate(h("a", "b"))', "a Diagram is needed"),
        ('any_wire(h("a", "b"))', "a Diagram is needed"),
        ('connect(h("a", "b"))', "a Diagram is needed"),
        ("cut(H, 1)", "a list of edges"),
        ('cpm_state(H, "(a↓0,0)")', "a State is needed"),
        ('Run(Machine(H), State(), "sweep")', "a strategy is a function"),
        ('Tensor.w("3")', "number of legs"),
        ("evaluate(H, input=1)", "the input is text"),
    ],
)
def test_a_wrong_argument_gets_a_clear_error(call, cause):
    with pytest.raises(InvalidInput, match=cause):
        eval(call, {**vars(zxgoi), "np": np, "H": H})


@pytest.mark.parametrize(
    ("plain", "strict"),
    [
        ('Generator("Z", ["a"], "b", "1/4")', 'z("a", "b", "1/4")'),
        ("evaluate(Diagram(scalar=2)).entries", '{("", ""): Amplitude.of(2)}'),
        ("Tensor.h_box(1, 2).values[1].exact", "True"),
        ('State.of(down("a", 0), coefficient=2)[(down("a", 0),)].exact', "True"),
    ],
)
def test_plain_values_are_converted(plain, strict):
    assert eval(plain, {**vars(zxgoi)}) == eval(strict, {**vars(zxgoi)})


def test_a_run_takes_a_chosen_move_and_then_follows_its_strategy():
    run = Run(Machine(H), parse_state("(a↓0) + (a↓1)"))
    _, second = run.state
    assert run.move(second, second[0]).token == second[0]
    with pytest.raises(InvalidInput, match="no term"):
        run.move(second, second[0])
    assert (run.finish(), run.steps) == (parse_state("√2 (b↓0)"), 2)
