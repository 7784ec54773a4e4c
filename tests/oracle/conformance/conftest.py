import json
import sys
from pathlib import Path

import pytest

from zxgoi_oracle.conformance.suite.vectors import suite
from zxgoi_oracle.support.files import spec_folder


@pytest.fixture(scope="session")
def vectors():
    return {vector.name: vector for vector in suite()}


@pytest.fixture(scope="session")
def validator():
    """`validator("trace")` checks against that schema, with the others at hand."""
    from jsonschema import Draft202012Validator
    from referencing import Registry, Resource

    paths = (spec_folder() / "schemas").glob("*.schema.json")
    schemas = {path.name: json.loads(path.read_text(encoding="utf-8")) for path in paths}
    registry = Registry().with_resources(
        (name, Resource.from_contents(schema)) for name, schema in schemas.items()
    )

    def named(name):
        Draft202012Validator.check_schema(schema := schemas[f"{name}.schema.json"])
        return Draft202012Validator(schema, registry=registry)

    return named


@pytest.fixture
def broken(tmp_path):
    """The command of `misbehave.py`. It notes its processes in `tmp_path / "pids"`."""

    def command(how):
        script = Path(__file__).with_name("misbehave.py")
        return [sys.executable, "-S", str(script), how, str(tmp_path / "pids")]

    return command
