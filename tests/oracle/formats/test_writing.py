"""Our own format and its schema, and round trips through both writers."""

import json

import pytest
from hypothesis import given, strategies as st
from jsonschema import Draft202012Validator

from zxgoi import Diagram, InvalidInput, Tensor, box, h, parse_amplitude, single, z
from zxgoi_checks.compare import TOLERANCE, first_difference
from zxgoi_checks.matrices import matrix
from zxgoi_checks.strategies import diagrams, phases
from zxgoi_oracle.report.conversion import dumps
from zxgoi_oracle.support.files import spec_folder

SCHEMA = Draft202012Validator(
    json.loads((spec_folder() / "schemas" / "diagram.schema.json").read_text("utf-8"))
)
ANY_DIAGRAM = st.booleans().flatmap(
    lambda mixed: diagrams(
        max_generators=4,
        max_wires=3,
        connected=False,
        grounds=mixed,
        boxes=not mixed,
        scalars=True,
        angles=phases(symbolic=True),
    )
)
VALUES = [
    "0",
    "-1",
    "1/3",
    "10^30+1",
    "10^5000+i",
    "1+2i",
    "i/3",
    "√2",
    "1+e^(iπ/199)",
    "-e^(iπ(a+1/3))",
    "2a^2-a",
    "j",
    "1-b",
    "(1+e^(iπ·a))·b/5",
    "2^-3000·√2",
    "~0.5",
    "~1",
    "~-1",
    "~0.1+0.3i",
    "~1e-400",
    "~0.3e^(iπ·a)",
]


def file(*generators, **more):
    return {"zxgoi": 1, "inputs": [], "outputs": [], "generators": list(generators), **more}


def same_map(left, right):
    a, b = matrix(left), matrix(right)
    tolerance = None if a.exact else TOLERANCE
    shapes = [(m.inputs, m.outputs, m.mixed, m.exact) for m in (a, b)]
    return shapes[0] == shapes[1] and first_difference(a.entries, b.entries, tolerance) is None


@given(ANY_DIAGRAM)
def test_our_own_file_gives_back_the_diagram(parse, diagram):
    SCHEMA.validate(json.loads(dumps(diagram)))
    assert parse(dumps(diagram)).diagram == diagram


@given(ANY_DIAGRAM)
def test_pyzx_json_gives_back_the_map(parse, diagram):
    document = parse(dumps(diagram, "pyzx"))
    assert same_map(document.diagram, diagram)
    assert not document.notes


@pytest.mark.parametrize("text", VALUES)
@pytest.mark.parametrize("format", ["zxgoi", "pyzx"])
def test_any_value_survives_anywhere(parse, format, text):
    value = parse_amplitude(text, ["b"])
    tensors = [Tensor.h_box(2, value), Tensor.z_box(2, value), Tensor(2, (((0, 1), value),))]
    for diagram in [Diagram(scalar=value), *(single(box("p", "q", t)) for t in tensors)]:
        assert same_map(parse(dumps(diagram, format)).diagram, diagram)


@pytest.mark.parametrize("format", ["zxgoi", "pyzx"])
@pytest.mark.parametrize(
    "diagram",
    [
        single(z("a", "b", "0.3rad")),
        single(z("a", "b", "~0")),
        Diagram((), (), [h("a", "a")]),
        Diagram((), (), [h("a", "b"), h("b", "a")]),
        Diagram(["a"], ["d"], [h("a", "b"), h("b", "c"), h("c", "d")]),
        Diagram((), (), [box("a", "a", Tensor.w(2))]),
        single(z('say "π"\n', "\ud800", "1/4")),
    ],
    ids=range(7),
)
def test_odd_diagram(parse, format, diagram):
    text = dumps(diagram, format).encode().decode()
    assert same_map(parse(text).diagram, diagram)


def test_names_and_positions_survive(parse):
    text = dumps(parse(file({"kind": "Z", "name": "é", "position": [1, 2.5]})).diagram)
    (spider,) = parse(text).diagram.generators
    assert (spider.name, spider.position) == ("é", (1, 2.5))


def test_a_pyzx_graph_does_not_grow_on_the_way_back(parse, on_a_wire):
    original = on_a_wire({"t": 4})
    original["vertices"] += [{"id": 3, "t": 5}, {"id": 4, "t": 3, "phase": "π"}]
    original["edges"] = [[0, 1, 2], [1, 3, 3], [3, 2, 1], [3, 4, 1]]
    written = json.loads(dumps(parse(original).diagram, "pyzx"))
    assert sorted(v["t"] for v in written["vertices"]) == [0, 0, 3, 4, 5]
    assert sorted(edge[2] for edge in written["edges"]) == [1, 1, 2, 3]


def test_a_name_that_pyzx_cannot_read_is_refused():
    with pytest.raises(InvalidInput, match="--set θ=theta"):
        dumps(single(z("a", "b", "θ")), "pyzx")


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (file(zxgoi=3), "$.zxgoi: this release reads format versions 1 and 2, not 3"),
        ({"inputs": [], "outputs": [], "generators": []}, '$: "zxgoi" is missing'),
        (file(scaler="2"), '$: unknown member "scaler"'),
        (file(description=3), "$.description: expected text, found 3"),
        (file(inputs="a"), '$.inputs: expected a list, found "a"'),
        (file(inputs=["a", "a"], outputs=["a"]), "$: edge a has two top ends"),
        (file(inputs=[""], outputs=[""]), "$: '' is no edge name"),
        (file({"kind": "Y"}), "$.generators[0].kind: there is no kind 'Y'"),
        (file({"kind": "Z", "phase": 0.25}), "$.generators[0].phase: write the number as text"),
        (file({"kind": "Z", "position": [1]}), "$.generators[0].position: a position is two"),
        (file({"kind": "Z", "name": None}), "$.generators[0].name: expected text, found null"),
        (file({"kind": "Z", "entries": {}}), "$.generators[0]: generator Z[0](→): a box, and"),
        (file({"kind": "H", "in": ["a"]}), "$.generators[0]: generator H(a →): H takes 1 in"),
        (file({"kind": "cup", "in": ["a"]}), "$.generators[0]: generator cup(a →): cup takes 2 in"),
        (file({"kind": "box", "entries": {"2": 1}}), '$.generators[0].entries["2"]: an index is'),
    ],
)
def test_reader_and_schema_refuse_alike(refusal, document, message):
    assert refusal(document).startswith(message)
    assert not SCHEMA.is_valid(document)


@pytest.mark.parametrize(
    "generator",
    [
        {"kind": "Z", "phase": 1},
        {"kind": "Z", "phase": 1.0},
        {"kind": "X"},
        {"kind": "box", "default": 2},
    ],
)
def test_reader_and_schema_accept_alike(parse, generator):
    SCHEMA.validate(file(generator))
    assert matrix(parse(file(generator)).diagram)["", ""] == (0 if "phase" in generator else 2)
