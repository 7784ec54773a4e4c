"""`convert --to tikz`: zxgoi and PyZX read the picture back with the same map."""

import io

import numpy as np
import pytest
from hypothesis import given, settings, strategies as st

from zxgoi import Diagram, InvalidInput, Tensor, box, identity, parse_amplitude, single, x, z
from zxgoi_checks.compare import TOLERANCE, first_difference
from zxgoi_checks.strategies import diagrams, phases
from zxgoi_oracle import dumps, evaluate, load, to_numpy

NUMBERS = [
    *["0", "-1", "2", "-3", "1/3", "√2", "1/√2", "2√2", "1/4", "e^(iπ/4)", "-i/√2", "3e^(iπ/3)/5"],
    *["1+2i", "1+e^(iπ/5)", "10^30+1", "~0.5", "~0.1+0.3i", "~1e-20", "~1e-400"],
]
SYMBOLIC = ["e^(iπ(a+1/3))", "2a^2-a", "j", "(1+e^(iπ·theta))·b/5", "~0.3e^(iπ·a)"]


def any_diagram(*, grounds=False, symbolic=False):
    return diagrams(
        max_generators=4,
        max_wires=3,
        connected=False,
        grounds=grounds,
        boxes=not grounds,
        scalars=True,
        angles=phases(symbolic=symbolic),
    )


def holding(text):
    """The number as a scalar, and as the value of each kind of box."""
    value = parse_amplitude(text, ["b"])
    yield Diagram(["p"], ["p"], scalar=value)
    for tensor in (Tensor.h_box(2, value), Tensor.z_box(2, value), [[1, value], [0, 1]]):
        yield single(box("p", "q", tensor))


def assert_we_read(diagram):
    ours, back = evaluate(diagram), evaluate(load(io.StringIO(dumps(diagram, "tikz"))))
    assert (back.inputs, back.outputs, back.mixed) == (ours.inputs, ours.outputs, ours.mixed)
    tolerance = None if diagram.exact else TOLERANCE
    assert first_difference(ours.entries, back.entries, tolerance) is None


def assert_pyzx_reads(diagram):
    pyzx = pytest.importorskip("pyzx")
    graph = pyzx.tikz.tikz_to_graph(dumps(diagram, "tikz"))
    graph.auto_detect_io()
    # zxgoi evaluates the graph that PyZX made, as it is PyZX's reader that is tested here.
    ours, theirs = evaluate(diagram), evaluate(load(graph))
    assert (theirs.inputs, theirs.outputs) == (ours.inputs, ours.outputs)
    assert first_difference(ours.entries, theirs.entries, TOLERANCE) is None


@given(st.booleans().flatmap(lambda grounds: any_diagram(grounds=grounds, symbolic=True)))
def test_we_read_back_the_exact_map(diagram):
    assert_we_read(diagram)


@settings(max_examples=40)
@given(any_diagram())
def test_pyzx_reads_back_the_map_with_its_scalar(diagram):
    assert_pyzx_reads(diagram)


@pytest.mark.parametrize("check", [assert_we_read, assert_pyzx_reads])
@pytest.mark.parametrize("text", NUMBERS + SYMBOLIC)
def test_numbers_keep_their_value(text, check):
    for diagram in holding(text):
        check(diagram)


@pytest.mark.parametrize("check", [assert_we_read, assert_pyzx_reads])
@pytest.mark.parametrize(
    "phase", ["1", "7/4", "0.3rad", "-0.3rad", "1e-9rad", "alpha", "-a/2+1/4", "theta_1+2a·c"]
)
def test_phases_keep_their_value(phase, check):
    check(single(x("p", "q", phase)))


def test_the_paper_s_cnot_in_pyzx_s_own_matrix():
    pyzx = pytest.importorskip("pyzx")
    cnot = Diagram(["a", "b"], ["c", "d"], [z("a", ["c", "e"]), x(["e", "b"], "d")], 3)
    graph = pyzx.tikz.tikz_to_graph(dumps(cnot, "tikz"))
    graph.auto_detect_io()
    assert np.allclose(graph.to_matrix(preserve_scalar=True), to_numpy(evaluate(cnot)))


@pytest.mark.parametrize(
    ("diagram", "cause"),
    [
        (identity(1, 3), "only qubits"),
        (single(z("a", "b", "x_1_2")), "rename it"),
        (single(z("a", "b", r'"\\input{x}"')), "rename it"),
    ],
)
def test_what_cannot_be_read_back_is_refused(diagram, cause):
    with pytest.raises(InvalidInput, match=cause):
        dumps(diagram, "tikz")
