"""The audit page, used in a browser as a reader uses it."""

import json
import re
from dataclasses import replace
from pathlib import Path

import pytest

from zxgoi import (
    Diagram,
    Machine,
    Run,
    fourier,
    ground,
    h,
    identity,
    parallel,
    parse_state,
    single,
    x,
    z,
)
from zxgoi_checks.faults import FAULTS
from zxgoi_oracle.formats.loading import load
from zxgoi_oracle.report import recording, viewer

CNOT = load(Path(__file__).parents[3] / "docs" / "examples" / "cnot.json")
DOUBLE_EDGE = Diagram(["a"], ["d"], [z("a", ["b", "c"]), z(["b", "c"], "d")])

# Reads the picture alone: which wire lies under each token, which way it points, and its bit.
TOKENS_SEEN = """() => [...document.querySelectorAll(".canvas .token:not(.gone)")].map((token) => {
    const {e, f} = token.parentNode.transform.baseVal[0].matrix;
    const wire = [...document.querySelectorAll(".canvas .wire")]
        .find((wire) => wire.isPointInStroke(new DOMPoint(e, f)));
    const down = token.querySelector("path").transform.baseVal[0].matrix.b > 0;
    return `(${wire.textContent}${down ? "↓" : "↑"}${token.querySelector("text").textContent})`;
}).sort().join("")"""
VISITED = """() => [...document.querySelectorAll(".canvas [data-node]")].filter((node) => {
    const {e, f} = node.transform.baseVal[0].matrix;
    return document.querySelector(".canvas .region")?.isPointInStroke(new DOMPoint(e, f));
}).map((node) => +node.dataset.node).sort()"""


@pytest.fixture
def cnot(visit, audited):
    return visit(audited(CNOT, input="10"))


def press(page, label, times=1):
    page.get_by_role("button", name=label).click(click_count=times)


def step(page):
    return int(page.locator(".position b").inner_text().split()[1].replace(",", ""))


def terms(page):
    return {
        "".join(row.locator(".factor").all_inner_texts()): row.locator(".coefficient").inner_text()
        for row in page.locator(".state button").all()
    }


def witness(page, diagram):
    edges = page.locator(".witness").evaluate_all("(all) => all.map((one) => +one.dataset.on)")
    return [diagram.edges[number] for number in edges]


def test_the_verdict_comes_first_and_then_the_checks(cnot):
    headings = cnot.locator("h1, h2").all_inner_texts()
    assert headings[:3] == ["No violation in 10 steps", "What was checked, and how", "The run"]
    assert cnot.locator("#checks .status").all_inner_texts() == ["holds"] * 7
    assert cnot.locator("#result td").all_inner_texts() == ["11", "10", "1/√2", "0.707107"]
    assert cnot.locator(".left-out").count() == 0


def test_each_click_shows_the_next_step_of_the_machine(cnot):
    assert cnot.evaluate(TOKENS_SEEN) == "(a1↓1)(a2↓0)"
    run = Run(Machine(CNOT), parse_state("(a1↓1)(a2↓0)"))
    for taken in run:
        press(cnot, "Next step")
        made = ["".join(map(repr, term)) for term in sorted(taken.produced) if term in run]
        assert (step(cnot), cnot.locator(".rule").inner_text()) == (taken.number, taken.rule)
        assert terms(cnot) == {"".join(map(repr, t)): str(c) for t, c in run.state.items()}
        assert cnot.evaluate(TOKENS_SEEN) == "".join(made[:1])
        assert cnot.locator(".canvas .fired").get_attribute("data-at") == str(taken.generator)
        assert cnot.locator(".canvas .clash").count() == len(taken.collisions)
        gauges = cnot.locator("[data-gauge]").all_inner_texts()
        assert gauges == [str(taken.terms), str(taken.tokens)]
    assert "cancels an equal term" in cnot.locator(".move").inner_text()


def test_buttons_keys_the_slider_and_the_plot_all_move_through_the_run(cnot):
    for label, expected in (("End", 10), ("Previous", 9), ("Start", 0)):
        press(cnot, label)
        assert step(cnot) == expected
    for key, expected in (("ArrowLeft", 0), ("ArrowRight", 1), ("End", 10), ("ArrowRight", 10)):
        cnot.keyboard.press(key)
        assert step(cnot) == expected
    slider = cnot.get_by_role("slider")
    slider.click()
    assert step(cnot) == 5
    slider.press("ArrowRight")
    assert (step(cnot), slider.input_value()) == (6, "6")
    plot = cnot.locator(".plot").first
    plot.click(position={"x": 0.3 * plot.bounding_box()["width"], "y": 9})
    assert step(cnot) == 3
    cursor, box = (
        plot.locator(".cursor").evaluate("(c) => c.getBoundingClientRect().x"),
        plot.bounding_box(),
    )
    assert cursor == pytest.approx(box["x"] + 0.3 * box["width"], abs=2)


def test_play_runs_to_the_end_and_stops(cnot):
    cnot.clock.install()
    press(cnot, "Play")
    cnot.clock.run_for(60_000)
    assert step(cnot) == 10


def test_choosing_a_term_shows_its_tokens_and_its_visited_region(cnot):
    assert cnot.evaluate(VISITED) == []
    press(cnot, "Next step", 3)
    assert cnot.evaluate(VISITED) == [0, 1, 2]
    cnot.locator(".state button", has_text="(e1↓1)").click()
    assert (cnot.evaluate(TOKENS_SEEN), cnot.evaluate(VISITED)) == ("(b1↓1)(e1↓1)(e3↓1)", [0, 1])
    cnot.keyboard.press("ArrowUp")
    assert cnot.evaluate(TOKENS_SEEN) == "(b1↓1)(e2↓1)(e3↓0)"


def test_a_step_in_a_long_term_lists_only_the_tokens_that_change(visit, audited):
    idle = [f"w{k}" for k in range(5)]
    page = visit(audited(Diagram(["a", *idle], ["b", *idle], [z("a", "b")]), input="0" * 6))
    press(page, "Next step")
    lines = page.locator(".rewrite .term").all_inner_texts()
    assert lines == ["1(a↓0) · 5 other tokens", "1(b↓0) · 5 other tokens"]


def test_zoom_and_edge_names(cnot):
    picture, name = cnot.locator(".canvas svg"), cnot.locator(".canvas .name", has_text="e4")
    width = picture.bounding_box()["width"]
    press(cnot, "Zoom in")
    assert picture.bounding_box()["width"] > 1.3 * width
    press(cnot, "whole diagram")
    assert picture.bounding_box()["height"] <= cnot.locator(".canvas").bounding_box()["height"]
    assert name.is_visible()
    cnot.get_by_label("Edge names").uncheck()
    assert not name.is_visible()


def test_a_violation_shows_its_cycle_or_path_with_the_polarities(visit, audited):
    page = visit(audited(DOUBLE_EDGE, "(b↓0)", max_steps=100))
    assert page.locator("h1").inner_text() == "4 invariants violated"
    assert (step(page), witness(page, DOUBLE_EDGE)) == (0, ["b", "c"])
    assert page.locator(".tally").all_text_contents() == ["+1"]
    press(page, "Show where well-formed fails")
    assert (step(page), witness(page, DOUBLE_EDGE)) == (1, ["c", "b", "d"])
    assert page.locator(".tally").all_text_contents() == ["+1", "+1"]
    assert page.locator(".sum").inner_text().endswith("+1 +1 = 2.")
    press(page, "Show where one-token-per-edge fails")
    assert (page.evaluate(TOKENS_SEEN), witness(page, DOUBLE_EDGE)) == (
        "(a↑0)(c↑0)(d↓0)(d↓0)",
        ["d"],
    )
    page.locator(".alarm").get_by_role("button", name="single-visit").click()
    assert page.locator(".culprit").get_attribute("data-at") == "1"
    press(page, "End")
    assert (witness(page, DOUBLE_EDGE), page.locator(".alarm").is_visible()) == ([], False)
    assert page.locator(".tally").all_text_contents() == ["×50", "×50"]


def test_tokens_that_will_collide_face_each_other(visit, audited):
    page = visit(audited(single(z("a", "b")), "(a↓0)(a↑0)(b↓0)"))
    falling, rising = (
        page.locator(f".canvas .{way}").first.bounding_box() for way in ("down", "up")
    )
    assert page.evaluate(TOKENS_SEEN) == "(a↑0)(a↓0)(b↓0)"
    assert falling["y"] + 20 < rising["y"]


def test_a_token_against_the_path_counts_minus_one(visit, audited):
    page = visit(audited(DOUBLE_EDGE, "(b↓0)(b↓1)(c↓0)", max_steps=0))
    press(page, "Show where cycle-balanced fails")
    assert sorted(page.locator(".tally").all_text_contents()) == ["+1", "+1", "−1"]


def test_a_faulty_machine_and_an_unfinished_run_are_not_called_good(visit, audited):
    page = visit(audited(CNOT, input="10", machine=FAULTS["h-wrong-sign"].machine))
    assert (page.locator("h1").inner_text(), step(page)) == ("1 invariant violated", 10)
    assert "the matrices have" in page.locator(".alarm").inner_text()
    page = visit(audited(CNOT, input="10", max_steps=3))
    assert page.locator("h1").inner_text().startswith("Undecided")
    assert page.locator("#checks .status").last.inner_text() == "not checked"


def test_components_red_spiders_cuts_and_mixed_tokens(visit, audited):
    diagram = parallel(single(x("a", "b", "1/2")), Diagram(["c"], [], [ground("c")]))
    page = visit(audited(diagram))
    assert "in 2 runs" in page.locator(".facts").inner_text()
    assert page.locator(".canvas .cut").count() == 2
    spider = page.locator(".canvas .Z:has(.ring) title")
    assert spider.text_content() == "Z[π/2](a.in → b.out), which stands for a red spider"
    assert page.evaluate(TOKENS_SEEN) == "(a'↓0,0)(a↑0,0)"
    press(page, "End")
    assert page.locator(".rule").inner_text() == "trace-out"
    press(page, "Previous", 4)
    assert page.locator(".move h4").text_content() == "Start of run 2"
    assert page.evaluate(TOKENS_SEEN) == "(c'↓0,0)(c↑0,0)"


def test_wires_of_other_dimensions(visit, audited):
    page = visit(audited(single(fourier("a", "b", 3)), input="2"))
    assert "1 → 1 wires of dimensions 3 → 3" in page.locator(".facts").inner_text()
    assert page.locator(".canvas .dimension:visible").all_text_contents() == ["3", "3"]
    assert "with its dimension" in page.locator(".legend").inner_text()
    press(page, "Next")
    values = ["1/√3", "e^(-2iπ/3)/√3", "e^(2iπ/3)/√3"]
    assert terms(page) == {f"(b↓{k})": value for k, value in enumerate(values)}
    assert page.locator(".entries .value").all_inner_texts() == values
    token = visit(audited(identity(1, 1000), input="998|999", mixed=True)).locator(".canvas .token")
    text, drop = (token.locator(part) for part in ("text", "path"))
    assert text.text_content() == "998,999"
    assert text.bounding_box()["width"] < drop.bounding_box()["width"]


def test_diagrams_with_nothing_to_do(visit, audited):
    assert "nothing to run" in visit(audited(Diagram())).locator("#run").inner_text()
    page = visit(audited(CNOT, "0"))
    page.locator(".viewer").press("ArrowRight")
    assert (step(page), terms(page)) == (0, {})


def test_a_run_of_100_000_steps_is_a_small_page_that_says_what_it_left_out(visit, audited):
    wires, depth = 6, 1_570
    generators = [h(f"in{k}", f"w{k}.0") for k in range(wires)]
    generators += [z(f"w0.{k}", f"w0.{k + 1}", "1/4") for k in range(depth)]
    outputs = [f"w0.{depth}", *(f"w{k}.0" for k in range(1, wires))]
    diagram = Diagram([f"in{k}" for k in range(wires)], outputs, generators)
    text = audited(diagram, input="0" * wires)
    assert len(text) < 2_500_000
    page = visit(text)
    note = page.locator(".left-out").inner_text()
    assert re.search(r"Of the 100,543 steps, this page has \d+: all up to step \d+ and", note)
    page.get_by_role("slider").click()
    assert 49_000 < step(page) < 52_000
    assert "skipped" in page.locator(".position").inner_text()
    canvas, fired = (page.locator(part).bounding_box() for part in (".canvas", ".canvas .fired"))
    assert canvas["y"] < fired["y"] < canvas["y"] + canvas["height"]
    press(page, "End")
    assert step(page) == 100_543


def test_a_violation_at_a_step_that_was_left_out_is_still_shown(visit, audited, monkeypatch):
    for part in ("FIRST", "MIDDLE", "LAST"):
        monkeypatch.setattr(recording, part, 1)
    page = visit(audited(DOUBLE_EDGE, "(b↓0)", max_steps=50))
    press(page, "Show where well-formed fails")
    assert (step(page), witness(page, DOUBLE_EDGE)) == (1, ["c", "b", "d"])
    assert page.evaluate(TOKENS_SEEN) == "(c↑0)(d↓0)"
    assert "left out" in page.locator(".move").inner_text()


def test_a_diagram_too_large_to_draw_can_still_be_stepped_through(visit, audited, monkeypatch):
    monkeypatch.setattr(viewer, "MAX_DRAWN", 4)
    page = visit(audited(CNOT, input="10"))
    assert "too large to draw" in page.locator(".left-out").inner_text()
    press(page, "End")
    assert terms(page) == {"(b1↓1)(b2↓1)": "1/√2"}


def test_names_stay_text(visit, audited, hostile):
    name = json.dumps(hostile)
    diagram = single(replace(z(hostile, "b", name), name=hostile))
    page = visit(audited(diagram, f"({name}↓1)({name}↓1)", title=hostile))
    assert page.title() == f"Audit of {hostile} · zxgoi"
    assert name in page.locator(".violation").first.inner_text()
    assert name in page.locator(".alarm").inner_text()
    press(page, "Next step")
    assert page.locator(".move").inner_text().count(name) >= 4
    assert (page.locator("img").count(), page.locator("script").count()) == (0, 2)


def test_a_narrow_screen_needs_no_sideways_scrolling(visit, audited, overflow):
    name = "w" * 200
    for text in (audited(CNOT, mixed=True), audited(single(z(name, "b")), f"({name}↓0)^2", name)):
        page = visit(text, width=320)
        press(page, "Next step")
        assert (step(page), overflow(page)) == (1, 0)
        assert page.locator(".canvas").bounding_box()["width"] > 280
