"""PyZX's JSON, by values worked out from the definitions."""

import pytest

from zxgoi import evaluate, parse_amplitude, parse_phase
from zxgoi_checks.auditor import audit


def graph(vertices, edges, inputs=(), outputs=(), **more):
    listed = [
        {"id": k, "pos": [k, 0], **(v if isinstance(v, dict) else {"t": v})}
        for k, v in enumerate(vertices)
    ]
    edges = [[*edge, 1][:3] for edge in edges]
    return {
        "version": 2,
        "vertices": listed,
        "edges": edges,
        "inputs": inputs,
        "outputs": outputs,
        **more,
    }


def entries(document):
    return {key: str(value) for key, value in evaluate(document.diagram).entries.items()}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("", "0"),
        ("π/4", "1/4"),
        ("-1π/2", "3/2"),
        ("3*pi/4", "3/4"),
        ("7\\pi/4", "7/4"),
        ("3/4*pi", "3/4"),
        ("PI", "1"),
        ("-π", "1"),
        (" 9 π / 4 ", "1/4"),
        ("0.1", "1/10"),
        ("1e-3", "1/1000"),
        ("π/1180591620717411303424", "1/2^70"),
        (1, "1"),
        (0.25, "1/4"),
        ("a⋅b + 1/2", "a*b+1/2"),
        ("-1/2⋅a^2 + -1⋅k_1", "-a^2/2-k_1"),
        ("c[0]", "c[0]"),
        ("(a + b)π", "a+b"),
        ("2*3*pi/4", "3/2"),
        ("p*i", 'p*"i"'),
        ("α", "α"),
        ("\\alpha", "alpha"),
        ("2 rad + e^2 + sqrt", '2"rad"+"e"^2+"sqrt"'),
        ("pi_1 + spin", "pi_1+spin"),
    ],
)
def test_phase(parse, on_a_wire, text, expected):
    (spider,) = parse(on_a_wire({"phase": text})).diagram.generators
    assert spider.phase == parse_phase(expected).reduced()


@pytest.mark.parametrize("text", ["~67π/199", "~0π", "~π"])
def test_a_phase_that_was_rounded_is_never_exact(parse, on_a_wire, text):
    document = parse(on_a_wire({"phase": text}))
    assert not evaluate(document.diagram).exact
    assert document.notes[0].startswith("$.vertices[1].phase: a value marked ~ was rounded")


def test_where_pyzx_misreads_a_product_there_is_a_note(parse, on_a_wire):
    assert "PyZX joins the digits" in parse(on_a_wire({"phase": "2*3*pi/4"})).notes[0]
    assert not parse(on_a_wire({"phase": "3*pi/4"})).notes


@pytest.mark.parametrize(
    ("label", "expected"),
    [
        (3, "3"),
        (0, "0"),
        (0.5, "1/2"),
        ("(1+2j)", "1+2i"),
        ("j", "i"),
        ("-0.25j", "-i/4"),
        ("π/2", "1/2"),
        ("3π", "3"),
        ("", "0"),
        ("1/3", "1/3"),
        ("2⋅a + 3", "2a+3"),
        ("(1+2j)⋅a", "(1+2i)a"),
        (str(10**30 + 1), "10^30+1"),
        (0.1, "~0.1"),
        ("(0.3+1j)", "~0.3+i"),
        ("0.7071067811865476", "~0.7071067811865476"),
    ],
)
@pytest.mark.parametrize("kind", [3, 6])
def test_label(parse, on_a_wire, kind, label, expected):
    result = evaluate(parse(on_a_wire({"t": kind, "data": {"label": label}})).diagram)
    assert result["1", "1"] == parse_amplitude(expected)
    assert bool(result["0", "1"]) == (kind == 3)
    assert result.exact == ("~" not in expected)


@pytest.mark.parametrize(
    ("scalar", "expected"),
    [
        ({"power2": -3, "phase": "1/4"}, "(1+i)/4"),
        ('{"power2": 2, "phase": "1"}', "-2"),
        ("", "1"),
        ({"power2": 4000, "phase": "0"}, "2^2000"),
        ({"phase": "a", "phasenodes": ["1/2", "b"]}, "e^(iπ·a)(1+i)(1+e^(iπ·b))"),
        ({"sum_of_phases": {"0": 2, "1/2": -3}}, "2-3i"),
        ({"sum_of_phases": {}}, "1"),
        ({"sum_of_phases": {"0": 1, "1": 1}}, "0"),
        ({"floatfactor": "(0.5-2j)"}, "1/2-2i"),
        ({"floatfactor": "1.000005"}, "~1.000005"),
        ({"floatfactor": 0}, "1"),
        ({"floatfactor": 0.5}, "~0.5"),
        ({"power2": 5, "is_zero": True}, "0"),
        ({"power2": 2, "is_unknown": [True]}, "2"),
    ],
)
def test_scalar(parse, scalar, expected):
    document = parse(graph([], [], scalar=scalar))
    assert evaluate(document.diagram)["", ""] == parse_amplitude(expected)
    assert bool(document.notes) == (
        "~" in expected or "unknown" in str(scalar) or "'1': 1" in str(scalar)
    )


def test_a_scalar_with_many_variables_is_not_multiplied_out(parse):
    names = [f"b{k}" for k in range(60)]
    scalar = {
        "phase": " + ".join(f"1/2⋅{b}" for b in names),
        "phasenodes": [f"{b}/2" for b in names],
    }
    file = graph([], [], scalar=scalar, variable_types=dict.fromkeys(names, True))
    values = {**dict.fromkeys(names, 0), "b7": 1}
    assert evaluate(parse(file, values=values).diagram)["", ""] == parse_amplitude("2^59·i(1+i)")


def test_boolean_variables_also_in_the_scalar(parse, on_a_wire, refusal):
    file = on_a_wire({"phase": "b^2 + a"}, variable_types={"b": True}, scalar={"phase": "2⋅b"})
    assert evaluate(parse(file).diagram)["0", "0"] == 1
    assert parse(file).variables == {"a", "b"}
    assert entries(parse(file, values={"a": "1/2", "b": 1})) == {("0", "0"): "1", ("1", "1"): "-i"}
    assert "b is Boolean" in refusal(file, values={"b": "1/2"})


@pytest.mark.parametrize(
    ("file", "expected"),
    [
        (graph([0, 0], [(0, 1)], [0], [1]), {("0", "0"): "1", ("1", "1"): "1"}),
        (graph([0, 0], [(0, 1)], [0, 1]), {("", "00"): "1", ("", "11"): "1"}),
        (graph([0, 0], [(0, 1)], [], [1, 0]), {("00", ""): "1", ("11", ""): "1"}),
        (
            graph([0, 0], [(0, 1, 2)], [0, 1]),
            {("", f"{k:02b}"): "-" * (k == 3) + "1/√2" for k in range(4)},
        ),
        (
            graph([0, 0], [(0, 1, 2)], [], [0, 1]),
            {(f"{k:02b}", ""): "-" * (k == 3) + "1/√2" for k in range(4)},
        ),
        (graph([1], [(0, 0)]), {("", ""): "2"}),
        (graph([{"t": 1, "phase": "π"}], [(0, 0, 2)], backend="simple"), {("", ""): "√2"}),
        (
            graph([1, {"t": 6, "data": {"label": 5}}], [(0, 1), (1, 0)], auto_simplify=True),
            {("", ""): "6"},
        ),
        (
            graph([0, 4, 5, 0, 0], [(0, 1), (1, 2, 3), (2, 3), (2, 4)], [0], [3, 4]),
            {("00", "0"): "1", ("01", "1"): "1", ("10", "1"): "1"},
        ),
        (
            graph([0, {"t": 1, "is_ground": True}, 0], [(0, 1), (1, 2)], [0], [2]),
            {("0|0", "0|0"): "1", ("1|1", "1|1"): "1"},
        ),
        (
            graph([0, {"t": 2, "is_ground": True}], [(0, 1)], [0]),
            {("|", "0|0"): "1", ("|", "1|1"): "1"},
        ),
        (graph([99, 99, 2], [(0, 1)]), {("", ""): "2"}),
        (
            graph([1, {"t": 1, "phase": "π/3"}, {"t": 1, "phase": "5π/3"}], [(0, 1), (1, 2, 2)]),
            {("", ""): "1/√2"},
        ),
    ],
)
def test_map(parse, file, expected):
    assert entries(parse(file)) == expected
    assert audit(parse(file).diagram).ok


@pytest.mark.parametrize("mixed", [False, True])
def test_a_box_with_forty_legs(parse, mixed):
    file = graph(
        [*[0] * 40, {"t": 3, "phase": "π/2"}], [(k, 40) for k in range(40)], list(range(40))
    )
    diagram = parse(file).diagram
    assert len(diagram.generators[0].tensor.entries) == 1
    for bits, value in (("1" * 40, "1" if mixed else "i"), ("0" + "1" * 39, "1")):
        report = audit(diagram, input=bits, mixed=mixed)
        assert report.ok
        assert [str(entry) for entry in report.result.entries.values()] == [value]


def test_an_h_box_without_a_value(parse, on_a_wire):
    file = on_a_wire({"t": 3})
    assert "the phase 0" in parse(file).notes[0]
    for choice, corner in ((None, "1"), ("pi", "-1"), ("hadamard", "-1/√2")):
        assert entries(parse(file, bare_hbox=choice))["1", "1"] == corner
    assert not parse(file, bare_hbox="zero").notes


def test_wire_order(parse, refusal):
    vertices = [{"t": 0, "pos": [0, 1]}, {"t": 0, "pos": [0, 0]}, {"t": 0, "pos": [2, 0]}]
    vertices += [{"t": 2, "pos": [1, 1]}]
    edges = [(0, 3), (1, 2)]
    laid_out = parse(graph(vertices, edges))
    assert entries(laid_out) == {("0", "00"): "√2", ("1", "10"): "√2"}
    assert "inputs 1, 0; outputs 2" in laid_out.notes[0]
    swapped = {("0", "00"): "√2", ("1", "01"): "√2"}
    assert entries(parse(graph(vertices, edges), input_wires=[0, 1])) == swapped
    assert entries(parse(graph(vertices, edges, [0, 1], [2]))) == swapped
    assert "own wire order" in parse(graph(vertices, edges, [0, 1], [2]), input_wires=[1]).notes[0]
    for inputs, cause in (
        ([0], "leave out the boundaries 1"),
        ([0, 1, 7], "7 is no boundary"),
        ([0, 1, 2], "2 is listed twice"),
    ):
        assert cause in refusal(graph(vertices, edges, inputs, [2]))
        assert entries(parse(graph(vertices, edges, inputs, [2]), input_wires=[0, 1])) == swapped
    assert "no boundary 3; there are 0, 1, 2" in refusal(graph(vertices, edges), output_wires=[3])
    vertices[3]["pos"] = [0, 2]
    assert "--input-wires" in refusal(graph(vertices, edges))


@pytest.mark.parametrize(
    ("file", "message"),
    [
        (graph([7], []), "$.vertices[0].t: there is no vertex type 7"),
        (graph([1], [(0, 1)]), "$.edges[0][1]: there is no vertex 1"),
        (graph([1], [(0, 0, 4)]), "$.edges[0][2]: there is no edge type 4"),
        (graph([1, {"t": 1, "id": 0}], []), "$.vertices[1]: there is already a vertex 0"),
        (graph([0], []), "$.vertices[0]: a boundary needs one edge, but 0 has 0"),
        (graph([{"t": 1, "phase": "π/0"}], []), "$.vertices[0].phase: cannot read the phase 'π/0'"),
        (graph([{"t": 1, "phase": "a +"}], []), "$.vertices[0].phase: cannot read the phase 'a +'"),
        (graph([{"t": 5, "phase": "π"}], []), "$.vertices[0]: a W node has no phase"),
        (graph([{"t": 6, "phase": "π"}], []), "$.vertices[0]: a Z-box has no phase"),
        (graph([{"t": 6, "data": {"label": "nan"}}], []), "$.vertices[0].data.label: nan is not"),
        (graph([99, 1], [(0, 1)]), "$.vertices[0]: an annotation is joined to the diagram"),
        (graph([], [], scalar={"power2": 10**12}), "$.scalar: too large"),
        (graph([], [], scalar='{"power2"'), "$.scalar: line 1, column 10: broken JSON"),
        (graph([], [], version=3), "$.version: PyZX's format version 2 can be read, but not 3"),
    ],
)
def test_a_fault_is_named_and_placed(refusal, file, message):
    assert refusal(file).startswith(message)
