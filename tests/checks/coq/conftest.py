import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from zxgoi.errors import InvalidInput
from zxgoi_checks.coq import development

ROOT = Path(__file__).parents[3]
SOURCES = ("reference", "checks", "oracle")


class Copy:
    """The source, in a folder where it may be changed."""

    def __init__(self, folder):
        self.folder = folder
        for name in (*SOURCES, "spec"):
            shutil.copytree(ROOT / name, folder / name)

    def plant(self, path, old, new):
        text = (self.folder / path).read_text("utf-8")
        assert old in text
        (self.folder / path).write_text(text.replace(old, new, 1), "utf-8")

    def python(self, *arguments):
        path = os.pathsep.join(str(self.folder / name) for name in SOURCES)
        return subprocess.run(
            [sys.executable, *map(str, arguments)],
            capture_output=True,
            encoding="utf-8",
            env={**os.environ, "PYTHONPATH": path, "PYTHONIOENCODING": "utf-8"},
            cwd=self.folder,
        )

    def prove(self, *arguments):
        return self.python("-m", "zxgoi_oracle", "prove", "--jobs", 1, "--bound", 3, *arguments)


@pytest.fixture
def copy(tmp_path):
    return Copy(tmp_path)


@pytest.fixture(scope="session")
def coq():
    try:
        development.require_coq()
    except InvalidInput:
        pytest.skip("Coq is not installed")


@pytest.fixture(scope="session")
def driver(coq, tmp_path_factory):
    """The extracted machine. It needs the definitions, and none of the proofs."""
    build = development.Build(development.read(ROOT / "spec/coq"), tmp_path_factory.mktemp("coq"))
    build.compile("Extract.v")
    return build.driver()
