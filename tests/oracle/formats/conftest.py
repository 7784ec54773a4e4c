import io
import json

import numpy as np
import pytest

from zxgoi import InvalidInput
from zxgoi_checks.matrices import matrix
from zxgoi_oracle.formats.loading import read


@pytest.fixture(scope="session")
def dense():
    """A pure diagram's matrix as an array, with the first wire as the most significant bit."""

    def convert(diagram, **options):
        result = matrix(diagram, **options)
        array = np.zeros((2**result.outputs, 2**result.inputs), complex)
        for (out, into), value in result.entries.items():
            array[int(out or "0", 2), int(into or "0", 2)] = complex(value)
        return array

    return convert


@pytest.fixture(scope="session")
def parse():
    """Read text, or a value as the JSON file that holds it."""

    def parse(content, **options):
        text = content if isinstance(content, str) else json.dumps(content)
        return read(io.StringIO(text), **options)

    return parse


@pytest.fixture(scope="session")
def refusal(parse):
    def message(content, **options):
        with pytest.raises(InvalidInput) as caught:
            parse(content, **options)
        return str(caught.value)

    return message


@pytest.fixture(scope="session")
def on_a_wire():
    """PyZX's JSON for one vertex between an input and an output."""

    def build(vertex, **more):
        return {
            "version": 2,
            "backend": "multigraph",
            "inputs": [0],
            "outputs": [2],
            "vertices": [
                {"id": 0, "t": 0, "pos": [0, 0]},
                {"id": 1, "t": 1, "pos": [1, 0], **vertex},
                {"id": 2, "t": 0, "pos": [2, 0]},
            ],
            "edges": [[0, 1, 1], [1, 2, 1]],
            **more,
        }

    return build
