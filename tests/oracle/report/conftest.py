import os
import shutil
from itertools import count

import pytest

from zxgoi import parse_state
from zxgoi_checks import audit
from zxgoi_oracle.report.pages import Recorder, audit_page

QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
    wanted = os.environ.get("ZXGOI_CHROMIUM")
    names = [wanted] if wanted else ["chromium", "chromium-browser", "google-chrome"]
    program = next(filter(None, map(shutil.which, names)), None)
    if wanted and not program:
        pytest.fail(f"ZXGOI_CHROMIUM is {wanted}, which is no program")
    if not program:
        pytest.skip("no browser: there is no chromium on PATH, and ZXGOI_CHROMIUM is not set")
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=QUIET)


@pytest.fixture
def visit(browser, tmp_path):
    """Open a page as a local file. No page may ask for anything else, complain or open a dialog."""
    pages, trouble, numbers = [], [], count()

    def open_page(text, width=1200, suffix="html", **options):
        path = tmp_path / f"page{next(numbers)}.{suffix}"
        path.write_text(text, encoding="utf-8")
        viewport = {"width": width, "height": 800}
        page = browser.new_page(viewport=viewport, offline=True, reduced_motion="reduce", **options)
        page.on("request", lambda r: r.url == path.as_uri() or trouble.append(r.url))
        for event in ("pageerror", "console", "dialog"):
            page.on(event, lambda what: trouble.append(what))
        page.goto(path.as_uri())
        pages.append(page)
        return page

    yield open_page
    for page in pages:
        page.close()
    assert not trouble


@pytest.fixture(scope="session")
def audited():
    """The page of an audit."""

    def page(diagram, state=None, title="diagram", **options):
        recorder = Recorder()
        start = state and parse_state(state)
        report = audit(
            diagram, state=start, on_start=recorder.start, on_step=recorder.step, **options
        )
        return audit_page(diagram, report, recorder, title=title)

    return page


@pytest.fixture
def hostile():
    return '</script><img src=x onerror=alert(1)><!--"&amp;'


@pytest.fixture
def overflow():
    """By how much a page is wider than its window."""
    return lambda page: page.evaluate("document.documentElement.scrollWidth - innerWidth")
