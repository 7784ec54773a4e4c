"""Mixed maps from pure ones."""

import random

import pytest

from circuits import Circuit, random_gates
from tangles import ANGLES, SYMBOLIC, tangle
from zxgoi import LimitReached
from zxgoi.linear_map import fix
from zxgoi_checks.matrices import matrix_at
from zxgoi_oracle import evaluate
from zxgoi_oracle.engine.dispatch import map_at
from zxgoi_oracle.engine.limits import USUAL_LIMITS
from zxgoi_oracle.engine.purification import squared


def test_the_entries_are_those_of_the_matrices():
    grounded = 0
    for seed in range(150):
        source = random.Random(seed)
        drawn = tangle(source, [ANGLES[:3], SYMBOLIC][seed % 2], 4)
        texts = [
            "|".join("".join(source.choices("01", k=len(side))) for _ in "kb")
            for side in (drawn.inputs, drawn.outputs)
        ]
        fixed = fix(drawn, *(source.choice([text, None]) for text in texts), mixed=True)
        try:
            expected = matrix_at(drawn, fixed, mixed=True, max_products=1000).entries
        except LimitReached:
            continue
        assert list(squared(drawn, fixed, map_at, USUAL_LIMITS).items()) == list(expected.items())
        grounded += drawn.has_ground and bool(expected)
    assert grounded > 10


def test_final_measurements_do_not_square_the_cost():
    circuit = Circuit(13)
    for name, *arguments in random_gates(13, 600, 0, ["~0.3", "~0.7"]):
        getattr(circuit, name)(*arguments)
    state = evaluate(circuit.diagram, input="0" * 13)
    for qubit in range(13):
        circuit.measure(qubit)
    measured = evaluate(circuit.diagram, input="0" * 13, memory=1 << 28)
    assert len(measured.entries) == len(state.entries)
    for (out, into), value in state.entries.items():
        found = measured[f"{out}|{out}", f"{into}|{into}"]
        assert complex(found) == pytest.approx(abs(complex(value)) ** 2)
