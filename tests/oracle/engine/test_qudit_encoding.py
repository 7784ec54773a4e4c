"""A diagram with dimensions, and its encoding on qubits, have the same entries."""

import numpy as np
import pytest
from hypothesis import given, strategies as st

from zxgoi import (
    Amplitude,
    Diagram,
    Machine,
    Run,
    Tensor,
    box,
    cap,
    cup,
    ground,
    identity,
    qudit_x,
    qudit_z,
    swap,
)
from zxgoi.linear_map import fix
from zxgoi_checks import matrix
from zxgoi_checks.strategies import admissible_states, diagrams, phases
from zxgoi_oracle import evaluate, to_numpy
from zxgoi_oracle.engine.dispatch import normal_form
from zxgoi_oracle.engine.qudits import Encoding

SIZES = st.sampled_from([3, 2, 1, 5, 4, 11])
PURE = diagrams(dimensions=SIZES, connected=False, boxes=True, max_generators=3, max_wires=3)
MIXED = diagrams(dimensions=st.sampled_from([3, 1, 2]), grounds=True, max_generators=3, max_wires=2)
SYMBOLIC = diagrams(
    dimensions=st.sampled_from([2, 3, 2]), angles=phases(symbolic=True), max_generators=4
)


def text(data, diagram, edges):
    shape = diagram.shape(edges)
    values = [data.draw(st.sampled_from(["x", *map(str, range(d))])) for d in shape]
    return ("," if max(shape, default=0) > 10 else "").join(values)


@given(PURE | MIXED, st.data())
def test_the_entries_are_the_same(diagram, data):
    into, out = (text(data, diagram, side) for side in (diagram.inputs, diagram.outputs))
    expected = matrix(diagram, input=into, output=out)
    encoding = Encoding(diagram)
    assert not encoding.diagram.dimensions
    ends = encoding.encode_text(into, "input"), encoding.encode_text(out, "output")
    assert encoding.fixed(fix(diagram, into, out)) == fix(encoding.diagram, *ends)
    result = encoding.decoded(evaluate(encoding.diagram, input=ends[0], output=ends[1]))
    assert result == expected
    assert list(result.entries) == list(expected.entries)
    assert all(result[key] == value for key, value in expected.entries.items())
    fixed = {"input_fixed": into, "output_fixed": out}
    assert np.allclose(to_numpy(result, **fixed), to_numpy(expected, **fixed))


@pytest.mark.parametrize("d", [1, 3, 4, 5, 6, 1023])
def test_unused_values_count_nowhere(d):
    sizes = {"a": d, "b": d}
    ones = Tensor(2, (), Amplitude.of(1), (d, d))
    for closed in ([cap("a", "b"), cup("a", "b")], [cap("a", "b"), box(["a", "b"], [], ones)]):
        assert evaluate(Encoding(Diagram([], [], closed, dimensions=sizes)).diagram)["", ""] == d
    assert evaluate(Encoding(Diagram([], [], [box("a", "a", ones)])).diagram)["", ""] == d
    assert len(evaluate(Encoding(identity(1, d)).diagram).entries) == d
    trace = evaluate(Encoding(Diagram(["a"], [], [ground("a")], dimensions={"a": d})).diagram)
    assert (trace.mixed, list(trace.entries.values())) == (True, [1] * d)


def test_wide_spiders_stay_small():
    legs = [f"a{k}" for k in range(60)]
    copy = Encoding(Diagram([], legs, [qudit_z([], legs, 5)]))
    assert list(copy.decoded(evaluate(copy.diagram)).entries) == [(v * 60, "") for v in "01234"]
    adder = Encoding(Diagram(legs, ["b"], qudit_x(legs, "b", 3)))
    column = evaluate(adder.diagram, input=adder.encode_text("1" * 59 + "2", "input"))
    assert list(adder.decoded(column).entries) == [("1", "1" * 59 + "2")]


def test_keys():
    encoding = Encoding(swap(3, 12))
    assert encoding.encode_key(("11,2|0,1", "2,11|1,0")) == ("101110|000001", "101011|010000")
    assert encoding.decode_key(("101110", "101011")) == ("11,2", "2,11")
    entries = encoding.decoded(evaluate(encoding.diagram)).entries
    assert ("11,2", "2,11") in entries
    for absent in [("11,2", "2,10"), ("0,4", "4,0"), ("0,x", "0,0"), ("0", "0"), "ab", 3, (1, 2)]:
        assert absent not in entries


@pytest.mark.parametrize("engine", ["fast", "sums"])
@given(diagram=PURE | MIXED | SYMBOLIC, data=st.data())
def test_the_engines_encode_for_themselves(engine, diagram, data):
    ends = {side: text(data, diagram, getattr(diagram, f"{side}s")) for side in ("input", "output")}
    assert evaluate(diagram, engine=engine, **ends) == matrix(diagram, **ends)


@pytest.mark.parametrize("engine", ["fast", "sums"])
def test_wide_red_spiders_fuse(engine):
    legs = [f"e{k}" for k in range(30)]
    both = Diagram(["a"], ["b"], [*qudit_x("a", legs, 3), *qudit_x(legs, "b", 3)])
    assert evaluate(both, engine=engine) == matrix(identity(1, 3))


@given(PURE | MIXED, st.data())
def test_the_engine_finds_normal_forms(diagram, data):
    state = data.draw(admissible_states(diagram, max_terms=2))
    assert normal_form(diagram, state) == Run(Machine(diagram), state).finish()


def test_a_diagram_on_qubits_is_its_own_encoding():
    assert Encoding(swap()).diagram == swap()
