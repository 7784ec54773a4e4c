import json
import shutil

import pytest

from zxgoi_oracle import equiv


@pytest.fixture(scope="session")
def cache(tmp_path_factory):
    return tmp_path_factory.mktemp("cache")


@pytest.fixture
def ocaml(cache, monkeypatch):
    """The checker is compiled once for all tests, and not into the user's own cache."""
    if shutil.which("ocamlopt") is None:
        pytest.skip("OCaml is not installed")
    monkeypatch.setenv("XDG_CACHE_HOME", str(cache))


@pytest.fixture
def certify(tmp_path):
    def written(a, b, **options):
        equiv(a, b, certificate=tmp_path / "why.json", **options)
        return json.loads((tmp_path / "why.json").read_bytes())

    return written
