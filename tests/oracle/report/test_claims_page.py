import json

import pytest

from zxgoi import Diagram, InvalidInput, parse_state, single, z
from zxgoi_oracle.formats.native.diagrams import diagram_to_json
from zxgoi_oracle.report.pages import claims_page

CHAIN = Diagram(["a"], ["b"], [z("a", "e"), z("e", "b")])
BOTH = "(e↓0)(e↑0) + (e↓1)(e↑1)"


def example(diagram, start, *runs):
    moves = [[{"term": term, "token": token} for term, token in run] for run in runs]
    return {
        "diagram": diagram_to_json(diagram),
        "start": start,
        "mixed": False,
        "explanation": "It goes wrong.",
        "runs": moves,
    }


def ledger(*claims, ok=True):
    texts = dict.fromkeys(["title", "source", "statement", "evidence"], "text")
    blank = dict.fromkeys(["note", "trusted", "repair", "counterexample"])
    usual = {"verdict": "refuted", "expected": "refuted", "ok": True, **texts, **blank}
    return {
        "ok": ok,
        "obligations": [],
        "claims": [{"id": f"c{k}", **usual, **claim} for k, claim in enumerate(claims)],
    } | dict.fromkeys(["bound", "shard", "solver", "search"])


def state_shown(viewer):
    terms = viewer.locator(".state button").evaluate_all(
        "(rows) => rows.map((row) => [...row.children].filter((e) => !e.matches('.tag'))"
        ".map((e) => e.textContent))"
    )
    return parse_state(" + ".join(f"({c}){''.join(tokens)}" for c, *tokens in terms) or "0")


def test_each_counterexample_of_the_ledger_replays(visit, run_zxgoi, tmp_path, overflow):
    path = tmp_path / "claims.html"
    chosen = ["well-formedness-invariance", "unique-normal-form", "cpm-simulation", "cnot-example"]
    done = run_zxgoi("prove", *chosen, "--bound", 6, "--jobs", 1, "--json", "--html", path)
    claims = json.loads(done.stdout)["claims"]
    page = visit(path.read_text(encoding="utf-8"), width=340)
    assert page.locator(".ledger .status").all_inner_texts() == [c["verdict"] for c in claims]
    outcomes = page.locator("#outcomes tbody th").all_inner_texts()
    assert outcomes == ["Holds", "Holds with a hypothesis added", "Depends on a reading"]
    refuted = [claim for claim in claims if claim["counterexample"]]
    assert len(refuted) == 3
    for claim in refuted:
        page.locator(f"#claim-{claim['id']}").get_by_text("Replay the counterexample").click()
        viewers = page.locator(":target .viewer").all()
        for viewer, moves in zip(viewers, claim["counterexample"]["runs"], strict=True):
            viewer.press("Home")
            assert state_shown(viewer) == parse_state(claim["counterexample"]["start"])
            for move in moves:
                viewer.get_by_role("button", name="Next step").click()
                assert state_shown(viewer) == parse_state(move["state"])
    assert overflow(page) == 0


def test_keys_and_buttons_reach_only_their_own_viewer(visit):
    runs = [[(f"(e↓{x})(e↑{x})", f"(e↓{x})")] for x in (0, 1)]
    page = visit(claims_page(ledger({"counterexample": example(CHAIN, BOTH, *runs)})))
    first, second = page.locator(".viewer").all()
    second.evaluate("(viewer) => viewer.scrollIntoView()")
    page.keyboard.press("ArrowRight")
    assert page.locator(".position").all_inner_texts() == ["Step 0 of 1", "Step 1 of 1"]
    first.press("End")
    assert state_shown(first) == parse_state("1 + (e↑0)(b↓0)")
    assert state_shown(second) == parse_state("1 + (e↑1)(b↓1)")
    page.get_by_role("button", name="Show where collision-free fails").last.click()
    assert page.locator(".position").all_inner_texts() == ["Step 1 of 1", "Step 0 of 1"]


def test_a_move_that_the_machine_cannot_make_is_refused():
    with pytest.raises(InvalidInput, match="no term"):
        claims_page(ledger({"counterexample": example(CHAIN, BOTH, [("(a↓0)", "(a↓0)")])}))


@pytest.mark.parametrize(("verdict", "tone"), [("refuted", "bad"), ("unknown", "open")])
def test_an_unexpected_verdict_is_the_headline(verdict, tone):
    page = claims_page(ledger({"verdict": verdict, "expected": "proved", "ok": False}, ok=False))
    assert f'class="verdict {tone}"' in page
    assert "1 verdict not as the specification records" in page
    assert "expected: proved" in page


def test_texts_stay_text(visit, hostile):
    token = f"({json.dumps(hostile)}↓0)"
    claim = dict.fromkeys(["id", "title", "statement", "note", "repair"], hostile)
    claim["counterexample"] = example(single(z(hostile, "b")), token, [(token, token)])
    page = visit(claims_page(ledger(claim)))
    assert page.locator("article h3").first.inner_text() == hostile
    assert state_shown(page.locator(".viewer")) == parse_state(token)
    assert (page.locator("img").count(), page.locator("script").count()) == (0, 2)
