"""The tables on random multigraphs."""

import random

import numpy as np

from tangles import tangle
from zxgoi import LimitReached
from zxgoi.linear_map import fix
from zxgoi_checks.matrices import matrix_at
from zxgoi_oracle import evaluate, to_numpy


def test_tangles_against_the_matrices():
    compared = 0
    for seed in range(200):
        source = random.Random(seed)
        diagram = tangle(source)
        input = source.choice([None, "".join(source.choices("01", k=len(diagram.inputs)))])
        try:
            expected = matrix_at(diagram, fix(diagram, input, None), max_products=1000)
        except LimitReached:
            continue
        result = evaluate(diagram, input=input)
        assert not diagram.exact or list(result.entries.items()) == list(
            expected.entries.items()
        ), seed
        for actual in (result, evaluate(diagram, input=input, floating=True)):
            assert np.allclose(to_numpy(actual), to_numpy(expected), rtol=0, atol=1e-9), seed
        compared += bool(expected.entries)
    assert compared > 80
