"""The examples in the docs run and print what the docs say, and the links lead somewhere."""

import doctest
import importlib
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), *sorted(ROOT.glob("spec/*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
PUBLIC = [
    *["zxgoi", "zxgoi_checks", "zxgoi_checks.faults", "zxgoi_checks.strategies"],
    *["zxgoi_oracle", "zxgoi_oracle.claims", "zxgoi_oracle.testing"],
]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.S | re.M)


def name(page):
    return page.relative_to(ROOT).as_posix()


def having(*languages):
    pages = [page for page in PAGES if any(blocks(page, language) for language in languages)]
    return pytest.mark.parametrize("page", pages, ids=name)


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    """A copy of the files that examples read, as some examples write files too."""
    for folder in ("docs/examples", "spec/examples"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)


@having("pycon", "python")
def test_python_examples(page, checkout):
    text = "\n".join(blocks(page, "pycon"))
    examples = doctest.DocTestParser().get_doctest(text, {}, name(page), str(page), 0)
    assert doctest.DocTestRunner(optionflags=FLAGS).run(examples).failed == 0
    for source in blocks(page, "python"):
        exec(source, names := {"__name__": "example"})
        for test in (value for key, value in names.items() if key.startswith("test_")):
            test()


@having("console")
def test_console_examples(page, checkout, monkeypatch):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    environment = {**os.environ, "PATH": path, "PYTHONIOENCODING": "utf-8"}
    for block in blocks(page, "console"):
        for command, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
            if "node " in command and not shutil.which("node"):
                pytest.skip("node is not installed")
            if folder := re.fullmatch(r"cd ([\w./-]+)", command):
                monkeypatch.chdir(folder[1])
                continue
            done = subprocess.run(
                command,
                shell=True,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                env=environment,
            )
            actual = done.stdout.decode()
            assert doctest.OutputChecker().check_output(expected, actual, FLAGS), (command, actual)


def anchors(page):
    """The anchors that GitHub makes of a page's headings."""
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def leads_somewhere(page, path, anchor):
    target = page.parent / path if path else page
    return target.exists() and (not anchor or anchor in anchors(target))


@pytest.mark.parametrize("page", [*PAGES, *sorted(ROOT.glob("reports/*.md"))], ids=name)
def test_links(page):
    links = re.findall(
        r"\]\((?!http)([\w./-]+\.\w+|[\w./-]+/|(?=#))(?:#([\w-]+))?\)", page.read_text("utf-8")
    )
    assert [link for link in links if not leads_somewhere(page, *link)] == []


@pytest.mark.parametrize("package", PUBLIC)
def test_the_api_page_lists_just_the_public_names(package):
    module, page = importlib.import_module(package), (ROOT / "docs/api.md").read_text("utf-8")
    section = page.partition(f"## `{package}`\n")[2].partition("\n## ")[0]
    listed = re.findall(r"`(\w+)`", "".join(re.findall(r"^\|[^|]*", section, re.M)))
    assert sorted(listed) == sorted(module.__all__)
    assert all(hasattr(module, public) for public in module.__all__)
