"""Random multigraphs with loops and feedback, which leave the tables more to do than drawn ones."""

import random

import numpy as np
import pytest

from zxgoi import Amplitude, Diagram, LimitReached, Tensor, box, ground, h, parse_amplitude, x, z
from zxgoi.linear_map import fix
from zxgoi_checks.matrices import matrix_at
from zxgoi_oracle import evaluate, to_numpy

ANGLES = ["0 1 1/4 1/2", "0 1", "0 0 1 1/3 1/2", "0 1 1/199 1/256", "~-1 ~0.3 ~0 0 ~1"]
VALUES = [parse_amplitude(text) for text in ("-1", "i", "0", "2", "1/3", "1+i", "e^(iπ/4)", "√2")]


def tensor(source, legs):
    value = source.choice(VALUES)
    indices = (tuple(source.choices((0, 1), k=legs)) for _ in range(source.randint(0, 6)))
    entries = tuple({index: source.choice(VALUES) for index in indices}.items())
    general = Tensor(legs, entries, source.choice([value, Amplitude()]))
    return source.choice(
        [Tensor.h_box(legs, value), Tensor.z_box(legs, value), Tensor.w(legs), general]
    )


def tangle(source):
    size, angles = source.randint(2, 10), source.choice(ANGLES).split()
    above, below = ([[] for _ in range(size)] for _ in range(2))
    inputs, outputs = ([f"{side}{k}" for k in range(source.randint(0, 3))] for side in "io")
    generators, boxes = [], source.choice([0, 0.3, 0.7])
    tops, bottoms = list(outputs), list(inputs)
    for k in range(source.randint(size // 2, 2 * size)):
        tops.append(f"e{k}")
        bottoms.append(f"e{k}" + source.choice(["", "h"]))
        generators += [h(tops[-1], bottoms[-1])] if tops[-1] != bottoms[-1] else []
    if size < 5 and source.random() < 0.3:
        tops.append("g")
        generators.append(ground("g"))
    for edges, legs in ((tops, below), (bottoms, above)):
        for edge in edges:
            source.choice(legs).append(edge)
    for legs in zip(above, below, strict=True):
        if source.random() < boxes:
            generators.append(box(*legs, tensor(source, sum(map(len, legs)))))
        else:
            generators.append(source.choice([z, x])(*legs, source.choice(angles)))
    return Diagram(inputs, outputs, generators)


@pytest.mark.usefixtures("schedule")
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
