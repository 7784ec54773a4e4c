"""`serve`, and how an answer is judged."""

import json
import re

import pytest

from spec.vectors.generate.cases.sketch import sketch
from zxgoi_oracle.conformance.answers.probing import probes
from zxgoi_oracle.conformance.answers.solving import _vector, map_vector
from zxgoi_oracle.conformance.protocol.implementations import server
from zxgoi_oracle.conformance.protocol.messages import Hello, request_on
from zxgoi_oracle.conformance.protocol.server import Server
from zxgoi_oracle.conformance.suite.judge import fault
from zxgoi_oracle.formats.native.diagrams import diagram_from_json
from zxgoi_oracle.support.files import spec_folder


def entries(*rows):
    return {"entries": [{"out": o, "in": i, "re": re, "im": 0} for o, i, re in rows]}


def test_serve_answers_each_line_and_outlives_bad_ones(run_zxgoi, vectors, validator):
    request = {"id": 4, **vectors["map/paper/hadamard"].request}
    lines = ['{"op": "hello", "protocol": 7}', "", "rubbish", "[]", '{"id": 3, "op": "dance"}']
    done = run_zxgoi("serve", stdin="\n".join([*lines, '{"id": 5}', json.dumps(request)]))
    hello, rubbish, listed, unknown, no_op, answer = map(json.loads, done.stdout.splitlines())
    assert (done.returncode, done.stderr) == (0, "")
    assert (hello["protocol"], hello["levels"]) == (1, [1, 2, 3, 4, 5])
    assert rubbish.keys() == listed.keys() == {"refused"}
    assert (unknown.keys(), no_op.keys()) == ({"id", "unsupported"}, {"id", "refused"})
    assert answer == {"id": 4, **vectors["map/paper/hadamard"].expected}
    for message in (hello, unknown, no_op, request, answer):
        validator("protocol").validate(message)


def test_an_exception_in_a_tool_is_an_error_and_no_refusal(vectors, capsys):
    tool = Server(Hello("tool", levels=(1,)), lambda diagram, mixed: {}[0])
    assert tool.answer(vectors["map/wiring/wire"].request) == {"error": "KeyError: 0"}
    assert "unsupported" in tool.answer(vectors["map/mixed/generator/wire"].request)
    assert "Traceback" in capsys.readouterr().err


def test_a_request_with_dimensions_has_its_numbers_and_is_not_for_qubit_tools(validator):
    document = {"zxgoi": 2, "inputs": ["a"], "outputs": ["a"], "dimensions": {"a": 3}}
    diagram = diagram_from_json(document | {"generators": [], "scalar": "1/√3"})
    request = {"id": 1, **request_on("map", diagram, False)}
    validator("protocol").validate(request)
    assert request["numbers"][request["diagram"]["scalar"]] == pytest.approx([3**-0.5, 0])
    assert len(server().answer(request)["entries"]) == 3
    assert "unsupported" in Server(Hello("tool", levels=(1,)), lambda *_: {}).answer(request)


def test_the_examples_of_the_specification_are_right(validator):
    text = (spec_folder() / "protocol.md").read_text(encoding="utf-8")
    exchanges = re.findall(r"```json\n(.*)\n(.*)\n```", text)
    assert len(exchanges) == 5
    for request, answer in (map(json.loads, lines) for lines in exchanges):
        validator("protocol").validate(request)
        validator("protocol").validate(answer)
        if "diagram" in request:
            diagram = diagram_from_json(request["diagram"])
            vector = _vector(diagram, request, server().answer(request), 1e-9)
            assert fault(vector, answer, exact=False) is None


def test_rounded_answers_are_judged_by_the_size_of_the_map(vectors):
    tiny, vector = 2.0**-30, vectors["map/scalar/tiny-identity"]
    close = entries(("0", "0", tiny), ("1", "1", tiny * (1 + 1e-12)), ("0", "1", 1e-22))
    assert fault(vector, close, exact=False) is None
    assert "⟨0|D|0⟩" in fault(vector, entries(("0", "1", tiny), ("1", "0", tiny)), exact=False)
    assert fault(vector, entries(), exact=False)
    assert fault(vector, entries(("0", "0", tiny), ("1", "1", tiny * 1.000001)), exact=False)


def test_noise_around_the_zero_map_passes_and_a_small_value_does_not(vectors):
    zero = vectors["map/legless/Z-1"]
    assert fault(zero, entries(("", "", 1.2e-16)), exact=False) is None
    assert fault(zero, entries(("", "", 1e-9)), exact=False)


def test_a_rounded_diagram_with_variables_is_not_asked_to_be_exact():
    vector = map_vector(sketch("Z[a+0.3rad](a>b)"))
    assert fault(vector, server().answer(vector.request), exact=True) is None
    assert fault(vector, map_vector(sketch("Z[a+0.31rad](a>b)")).expected, exact=True)


def test_what_doubles_cannot_answer_is_asked_only_of_exact_implementations():
    for level in (1, 3):
        (vector,) = probes(sketch("Z[1+1/2^70](>)"), level)
        assert (vector.needs, vector.tolerance) == (("exact",), None)


def test_an_exact_implementation_gets_no_tolerance(vectors):
    def answer(value):
        return {"entries": [{"out": "", "in": "", "value": value}]}

    vector = vectors["map/thirds/chain"]
    assert fault(vector, answer("sqrt(2)/2"), exact=True) is None
    assert fault(vector, answer("1/√2 + 2^-200"), exact=True)
    assert fault(vector, answer("1/√2 + 2^-200"), exact=False) is None
    assert fault(vector, answer("1/√2 + 2^-200·a"), exact=False)
    assert "must be exact" in fault(vector, entries(("", "", 0.5**0.5)), exact=True)


@pytest.mark.parametrize(
    ("name", "answer", "cause"),
    [
        ("map/wiring/circle", entries(("", "", 1), ("", "", 1)), "listed twice"),
        ("map/wiring/circle", entries(("", "", "2")), r"entries\[0\].re: expected a number"),
        ("map/wiring/circle", entries(("", "", 2), ("0", "", 1)), "expected 0"),
        (
            "map/wiring/circle",
            {"entries": [{"out": "", "in": "", "value": "9^9^9"}]},
            "cannot read",
        ),
        ("polarity/along", {"polarity": True}, "a whole number"),
        ("polarity/along", {"polarity": -1}, "expected 1, got -1"),
        ("verdict/admissible/zero", {"well-formed": True}, "cycle-balanced.* is missing"),
        ("invalid/file/no-kind", entries(), "must be refused"),
        ("invalid/file/no-kind", {"error": "crash"}, "reports an error"),
        ("step/pure/cup-left-0", {"state": "(b↓0)"}, r"at \(b↓0\) expected 0, got 1"),
    ],
)
def test_a_wrong_answer_is_told_why(vectors, name, answer, cause):
    assert re.search(cause, fault(vectors[name], answer, exact=False))
