import json

import pytest

from zxgoi import single, z
from zxgoi_oracle.formats.native.diagrams import diagram_to_json
from zxgoi_oracle.report.pages import conformance_page


def document(cases, **more):
    return {
        "ok": False,
        "failed": sum(case["status"] == "failed" for case in cases),
        "stopped": None,
        "unknown_names": [],
        "implementation": {"name": "mine", "version": "1", "levels": [1], "capabilities": []},
        "levels": [{"level": 1, "title": "maps"}],
        "cases": [{"name": "a/case", "level": 1, "tags": ["tag"], **case} for case in cases],
    } | more


def rows(page, section):
    cells = (row.split("\t") for row in page.locator(f"#{section} tbody tr").all_inner_texts())
    return {name: counts for name, *counts in cells}


def test_the_page_of_a_faulty_machine_has_what_the_json_has(visit, run_zxgoi, tmp_path, overflow):
    path = tmp_path / "conform.html"
    options = ["--impl", "faulty:cup-flips-bit", "--level", 1, "--level", 2, "--tag", "pure"]
    options += ["--without", "size", "--without", "names", "--without", "numbers"]
    printed = json.loads(run_zxgoi("conform", *options, "--json", "--html", path).stdout)
    failed = [case for case in printed["cases"] if case["status"] == "failed"]
    page = visit(path.read_text(encoding="utf-8"), width=340)
    assert page.locator("h1").inner_text() == f"{len(failed)} cases failed"
    for level in printed["levels"]:
        counts = rows(page, "levels")[f"{level['level']}. {level['title']}"]
        assert counts[:2] == [str(level["passed"]), str(level["failed"])]
    assert rows(page, "tags")["pure"][:2] == [str(printed["passed"]), str(len(failed))]
    assert page.locator(".failure > summary code").all_inner_texts() == [c["name"] for c in failed]
    last = page.locator(".failure").last
    assert not last.locator("figure").is_visible()
    last.locator("summary").first.click()
    assert last.locator("[class=cup]").first.is_visible()
    for side in ("expected", "actual"):
        assert last.locator(f".{side} pre").inner_text().strip() == failed[-1][f"{side}_text"]
    assert overflow(page) == 0


def test_what_an_implementation_says_stays_text(visit, hostile):
    texts = dict.fromkeys(["name", "message", "expected_text", "actual_text", "stderr"], hostile)
    failed = {"status": "failed", "tags": [hostile], "request": [hostile], **texts}
    cases = [
        failed | {"diagram": diagram_to_json(single(z(hostile, "b")))},
        failed | {"diagram": {"zxgoi": 1, hostile: 0}, "actual_text": "one\n\x1b[2J\ud800"},
        {"status": "skipped", "message": hostile},
    ]
    named = {"name": hostile, "version": "", "levels": [], "capabilities": [hostile]}
    page = visit(conformance_page(document(cases, implementation=named, stopped=hostile)))
    assert page.title() == f"Conformance of {hostile} · zxgoi"
    assert page.locator(".actual pre").all_inner_texts() == [
        f"{hostile}\n",
        "one\n\\x1b[2J\\ud800\n",
    ]
    assert "no valid diagram" in page.locator("figure").last.inner_text()
    assert (page.locator("img").count(), page.locator("script").count()) == (0, 1)


@pytest.mark.parametrize(
    ("statuses", "more", "tone", "headline"),
    [
        (["passed", "skipped"], {"ok": True}, "good", "1 case passed, and none failed"),
        (["passed", "known-failure"], {"ok": True}, "good", "1 case passed, with no new failure"),
        (["passed", "unexpected-pass"], {}, "open", "1 known failure passed unexpectedly"),
        (["skipped"], {"ok": True}, "open", "No case was run"),
        ([], {"stopped": "It did not answer."}, "open", "The suite stopped early"),
    ],
)
def test_the_verdict_says_no_more_than_happened(statuses, more, tone, headline):
    page = conformance_page(document([{"status": s, "message": "m"} for s in statuses], **more))
    assert f'class="verdict {tone}"' in page
    assert f"<h1>{headline}</h1>" in page
