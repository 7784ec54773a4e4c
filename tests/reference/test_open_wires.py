"""An x in an input or output leaves that wire open."""

import json
import re
from functools import partial

import numpy as np
import pytest
from hypothesis import given, strategies as st

import zxgoi_oracle
from zxgoi import InvalidInput, evaluate, every_input, identity, single_token
from zxgoi_checks import audit, matrix
from zxgoi_checks.strategies import diagrams
from zxgoi_oracle import to_numpy

PURE = diagrams(connected=False, boxes=True, max_generators=4, max_wires=3)
MIXED = diagrams(connected=False, grounds=True, max_generators=3, max_wires=2)


def pattern(data, wires, mixed):
    ket = data.draw(st.text("01x", min_size=len(wires), max_size=len(wires)))
    bra = "".join(c if c == "x" else data.draw(st.sampled_from("01")) for c in ket)
    return f"{ket}|{bra}" if mixed else ket


def fits(text, key):
    return all(wanted in ("x", found) for wanted, found in zip(text, key, strict=True))


@given(PURE | MIXED, st.data())
def test_every_engine_gives_the_entries_that_fit(diagram, data):
    whole = matrix(diagram)
    into, out = (pattern(data, side, whole.mixed) for side in (diagram.inputs, diagram.outputs))
    part = {(o, i): v for (o, i), v in whole.entries.items() if fits(out, o) and fits(into, i)}
    ends = {"input": into, "output": out}
    fixed = {"input_fixed": into, "output_fixed": out}
    shape = (2,) * len((out + into).replace("|", ""))
    where = tuple(slice(None) if c == "x" else int(c) for c in (out + into).replace("|", ""))
    dense = to_numpy(whole).reshape(shape)[where].reshape(2 ** out.count("x"), -1)
    for compute in (evaluate, matrix, zxgoi_oracle.evaluate):
        result = compute(diagram, **ends)
        assert dict(result.entries) == part
        assert to_numpy(result, **fixed).shape == dense.shape
        assert np.allclose(to_numpy(result, **fixed), dense)
    assert np.array_equal(to_numpy(whole, **fixed), dense)
    assert every_input(diagram, into, output=out).run().entries == part
    report = audit(diagram, **ends)
    assert report.ok
    assert report.result.entries == part


def test_the_short_form_of_a_mixed_input_opens_ket_and_bra():
    keys = evaluate(identity(2), input="x1", mixed=True).entries
    assert [into for _, into in keys] == ["01|01", "01|11", "11|01", "11|11"]


def test_an_array_over_few_open_wires_of_many():
    ends = {"input": "x" + "1" * 69, "output": "x" + "1" * 68 + "x"}
    for compute in (matrix, zxgoi_oracle.evaluate):
        dense = to_numpy(
            compute(identity(70), **ends), input_fixed=ends["input"], output_fixed=ends["output"]
        )
        assert dense.tolist() == [[0, 0], [1, 0], [0, 0], [0, 1]]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (partial(evaluate, input="x|0", mixed=True), "each x in both its ket and its bra"),
        (partial(evaluate, output="1|x", mixed=True), "the output '1|x' must have each x"),
        (partial(evaluate, input="?"), "an x leaves a wire open"),
        (partial(single_token, edge="w0", bits="x"), "the token on w0 needs a value"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(InvalidInput, match=re.escape(message)):
        call(identity(1))


@pytest.mark.parametrize("command", ["eval", "audit"])
def test_the_commands(run_zxgoi, request, command):
    cnot = request.config.rootpath / "docs/examples/cnot.json"
    answer = json.loads(run_zxgoi(command, cnot, "--input", "x1", "--json").stdout)
    entries = answer.get("result", answer)["entries"]
    assert [(e["in"], e["out"]) for e in entries] == [("01", "01"), ("11", "10")]
