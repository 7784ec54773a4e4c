from dataclasses import replace
from itertools import combinations
from xml.etree import ElementTree

import pytest
from hypothesis import given, strategies as st

from zxgoi import (
    DOWN,
    UP,
    Diagram,
    Tensor,
    any_wire,
    box,
    cap,
    cup,
    fourier,
    ground,
    h,
    parse_amplitude,
    qudit_x,
    qudit_z,
    single,
    x,
    z,
)
from zxgoi_checks.strategies import diagrams
from zxgoi_oracle.formats.loading import read
from zxgoi_oracle.report.drawing.geometry import Curve
from zxgoi_oracle.report.drawing.layout import Layout
from zxgoi_oracle.report.drawing.skeleton import Skeleton
from zxgoi_oracle.report.svg import diagram_to_svg

ANY = diagrams(max_generators=9, connected=False, grounds=True, boxes=True, scalars=True)
PLACES = st.none() | st.tuples(*[st.integers(0, 3) | st.floats()] * 2)


def at(generator, x, y):
    return replace(generator, position=(x, y))


def laid_out(diagram, source=None):
    return Layout(Skeleton(diagram, source or diagram, room=30))


def texts(picture):
    return [text.text for text in ElementTree.fromstring(picture).iterfind(".//{*}text")]


def shapes(picture):
    nodes = ElementTree.fromstring(picture).find("{*}g[@class='nodes']")
    return [group.get("class") for group in nodes.iterfind("{*}g")]


def assert_connected(layout):
    skeleton = layout.skeleton
    assert set(layout.wires) == set(skeleton.diagram.edges)
    assert set(layout.nodes) >= set(range(len(skeleton.diagram.generators)))
    for edge, wire in layout.wires.items():
        for end, direction in ((wire.corners[0], UP), (wire.corners[-1], DOWN)):
            assert abs(end - layout.nodes[skeleton.head((edge, direction))]) < 2
    for p, q in combinations(skeleton.anchors, 2):
        assert abs(layout.nodes[p] - layout.nodes[q]) >= 22


@given(ANY)
def test_without_coordinates_wires_go_down_and_the_boundary_keeps_its_order(diagram):
    for layout in (laid_out(diagram), laid_out(any_wire(diagram).diagram, diagram)):
        assert_connected(layout)
        assert all(w.corners[0].imag < w.corners[-1].imag for w in layout.wires.values())
        for side in (layout.skeleton.inputs, layout.skeleton.outputs):
            xs = [layout.nodes[end].real for end in side]
            assert xs == sorted(xs)


@given(ANY, st.data())
def test_any_coordinates_or_few_give_a_whole_picture(diagram, data):
    placed = [replace(g, position=data.draw(PLACES)) for g in diagram.generators]
    diagram = replace(diagram, generators=placed)
    assert_connected(laid_out(diagram))
    assert_connected(laid_out(any_wire(diagram).diagram, diagram))
    assert "nan" not in ElementTree.fromstring(diagram_to_svg(diagram)).get("viewBox")


def test_coordinates_keep_their_proportions_and_a_hadamard_edge_stays_straight():
    spiders = [at(z("a", "b"), 0, 0), at(z("c", "d"), 2, 1), at(z("d", "e"), 6, 4)]
    nodes = laid_out(Diagram(["a"], ["e"], [*spiders, h("b", "c")])).nodes
    first, second = nodes[1] - nodes[0], nodes[2] - nodes[1]
    assert (second.real / first.real, second.imag / first.imag) == pytest.approx((2, 3))
    assert nodes[3] == pytest.approx((nodes[0] + nodes[1]) / 2)


def test_a_wire_goes_round_a_spider_that_is_not_its_own():
    row = [at(z((), "e"), 0, 0), at(z((), ()), 1, 0), at(z("e", ()), 2, 0)]
    layout = laid_out(Diagram([], [], row))
    wire = layout.wires["e"]
    assert min(abs(wire.point(at) - layout.nodes[1]) for at in range(int(wire.length))) > 15


def test_the_h_of_an_edge_keeps_off_a_wire_that_it_crosses():
    ends = [at(z((), "a"), 0, 1), at(z("b", ()), 2, 1), at(z((), "c"), 1, 0), at(z("c", ()), 1, 2)]
    layout = laid_out(Diagram([], [], [*ends, h("a", "b")]))
    assert abs(layout.nodes[4].real - layout.nodes[2].real) > 10


@pytest.mark.parametrize("places", [(None, None), ((0, 0), (0, 1))])
def test_parallel_edges_loops_and_edges_that_go_back_stay_apart(places):
    spiders = [z(["r", "l", "m"], ["a", "b", "l", "m"]), z(["a", "b"], "r")]
    placed = [replace(g, position=place) for g, place in zip(spiders, places, strict=True)]
    layout = laid_out(Diagram([], [], placed))
    assert_connected(layout)
    middles = [wire.point(wire.length / 2) for wire in layout.wires.values()]
    assert min(abs(p - q) for p, q in combinations(middles, 2)) > 20


def test_a_ring_without_coordinates_hangs_beside_those_with_them():
    placed = [at(z((), "e"), 0, 0), at(z("e", ()), 0, 1)]
    assert_connected(
        laid_out(Diagram([], [], [*placed, cap("a", "b"), cup("a", "b"), h("l", "l")]))
    )


def test_rows_are_sorted_so_that_wires_do_not_cross():
    nodes = laid_out(Diagram(["a", "b"], ["c", "d"], [h("b", "d"), h("a", "c")])).nodes
    assert nodes[1].real < nodes[0].real


def test_red_spiders_are_found_again_after_legless_ones_get_a_leg():
    source = Diagram(["a"], ["c"], [x((), ()), z((), ()), z("a", "b"), x("b", "c", "1/4")])
    skeleton = Skeleton(any_wire(source).diagram, source, room=30)
    assert (skeleton.red, skeleton.red_legs) == ({0, 6}, {5, 7})


def test_part_of_a_curve_lies_on_it():
    curve = Curve([(0, 40j, 60 + 40j, 60 + 80j), (60 + 80j, 60 + 99j, 30 + 99j, 120j)])
    part = curve.part(150, 20)
    assert part.length == pytest.approx(130, abs=1)
    assert abs(part.point(30) - curve.point(120)) < 1


def test_each_generator_has_its_shape_and_its_label():
    generators = [
        z("a", "b", "1/4"),
        x("b", "c", 1),
        h("c", "d"),
        box("d", ["e", "f"], Tensor.h_box(3)),
        box("e", ["g", "i"], Tensor.w(3)),
        box(["g", "i"], "j", Tensor.z_box(3)),
        box("j", (), Tensor(1, (((0,), Tensor.h_box(1)[1,]),))),
        ground("f"),
    ]
    picture = diagram_to_svg(Diagram(["a"], [], generators))
    assert shapes(picture) == ["Z", "X", "H", "H-box", "W", "Z-box", "box", "ground"]
    assert {"π/4", "π", "-1", "a", "j"} <= set(texts(picture))


def test_a_wire_that_is_no_qubit_shows_its_dimension():
    one = parse_amplitude("1")
    generators = [
        qudit_z("a", "b", 3, ["1/2", 1]),
        *qudit_x("b", "c", 3),
        box("c", "d", fourier("c", "d", 3).tensor.map(lambda value: -value)),
        box("d", "e", Tensor(2, (((0, 0), one), ((1, 2), one)), shape=(3, 3))),
        box("e", ["f", "g"], Tensor(3, (((0, 0, 0), one),), shape=(3, 12, 2))),
    ]
    picture = diagram_to_svg(Diagram(["a"], ["f", "g"], generators, parse_amplitude("1/√3")))
    assert shapes(picture) == ["Z-box", "Z-box", "H-box", "H-box", "box", "box", "box"]
    root = ElementTree.fromstring(picture)
    labels = [text.text for text in root.iterfind("{*}g[@class='nodes']/{*}g/{*}text")]
    assert labels == ["i,-1", "F†", "F", "T", "T", "T"]
    assert [t.text for t in root.iterfind(".//{*}text[@class='dimension']")] == ["3"] * 7 + ["12"]
    assert [t.text for t in root.iterfind(".//{*}path[@class='wire']/{*}title")] == ["g"]
    assert "× 1/√3" in texts(picture)


@given(diagrams(dimensions=st.integers(1, 12), max_generators=2, connected=False))
def test_every_dimension_is_shown_once(diagram):
    labels = ElementTree.fromstring(diagram_to_svg(diagram)).iterfind(".//*[@class='dimension']")
    assert sorted(int(label.text) for label in labels) == sorted(diagram.dimensions.values())


def test_names_stay_text_and_the_file_stays_xml(hostile):
    generator = replace(z(hostile, "\x00\ud800", '"<b>\\u0001"'), name=hostile + "\x1b")
    root = ElementTree.fromstring(diagram_to_svg(single(generator)).encode())
    tags = {element.tag.partition("}")[2] for element in root.iter()}
    assert tags == {"svg", "style", "rect", "g", "path", "text", "title"}
    assert any(hostile in title.text for title in root.iterfind(".//{*}title"))


def test_the_picture_opens_on_its_own_and_holds_all_that_it_draws(visit):
    diagram = Diagram(["a long name"], ["b"], [x(["a long name", "l"], ["b", "l"], "123/457")])
    page = visit(diagram_to_svg(diagram), suffix="svg")
    paper = page.locator(".paper").bounding_box()
    for part in page.locator("text, .wire, .shape").all():
        box = part.bounding_box()
        assert 0 <= box["x"] <= box["x"] + box["width"] <= paper["width"]
        assert 0 <= box["y"] <= box["y"] + box["height"] <= paper["height"]


def test_every_diagram_of_the_corpus_is_laid_out(corpus):
    files = [*(corpus / "diagrams").iterdir(), corpus / "circuits" / "qec_sm_n5.qasm"]
    files.remove(corpus / "diagrams" / "intro.json")  # it does not say which wires are inputs
    for diagram in (diagram for file in sorted(files) for diagram in read(file).diagrams):
        assert_connected(laid_out(diagram))
        assert_connected(laid_out(any_wire(diagram).diagram, diagram))
