"""The path sums that come straight from gates have the maps of the circuits' diagrams."""

import random

import pytest

from zxgoi_oracle import evaluate, read
from zxgoi_oracle.engine.limits import USUAL_LIMITS
from zxgoi_oracle.engine.pathsum.summation import Summation
from zxgoi_oracle.equivalence import circuit_sums as module
from zxgoi_oracle.equivalence.api import posed
from zxgoi_oracle.equivalence.circuit_sums import circuit_sums

GATES = {
    1: ["h", "h", "x", "y", "s", "t", "sx", "rx(pi/4)", "ry(pi/2)", "rz(pi/8)", "inv @ pow(2) @ t"],
    2: ["cx", "cx", "cz", "cy", "swap", "crx(pi/2)", "cp(pi/4)", "negctrl @ x", "own"],
    3: ["ccx", "negctrl @ ctrl @ t", "ctrl @ cry(pi)", "ctrl @ pow(3) @ own"],
    4: ["ctrl(3) @ x"],
}


def program(qubits, lines):
    head = 'OPENQASM 3; include "stdgates.inc"; gate own a, b { cx b, a; t a; gphase(pi/4); }'
    return read(f"{head} qubit[{qubits}] q; {' '.join(lines)}".encode())


def random_program(source, qubits):
    lines = []
    for arity in source.choices(range(1, qubits + 1), [6, 6, 2, 1][:qubits], k=14):
        wires = ", ".join(f"q[{k}]" for k in source.sample(range(qubits), arity))
        lines.append(f"{source.choice(GATES[arity])} {wires};")
    return program(qubits, lines)


@pytest.mark.parametrize("longest", [1, 8])
def test_the_entries_are_those_of_the_diagrams(longest, monkeypatch):
    monkeypatch.setattr(module, "LONGEST_FORM", longest)
    for seed in range(30):
        source = random.Random(seed)
        settings = source.choice(
            [
                {},
                {"input": "1x0x", "output": "xx1x"},
                {"permute_inputs": [1, 2, 0, 3], "permute_outputs": [3, 0, 2, 1]},
                {"ancillas": [3]},
            ]
        )
        widths = 4, 4 - ("ancillas" in settings)
        problem, *_ = posed([random_program(source, qubits) for qubits in widths], settings)
        for side, path_sum in zip(problem.sides, circuit_sums(problem, USUAL_LIMITS), strict=True):
            product = Summation(path_sum, USUAL_LIMITS).product().at(problem.ends)
            expected = evaluate(side.diagram, input=problem.input, output=problem.output)
            found = product.entries(problem.inputs, mixed=False)
            assert dict(found.items()) == dict(expected.entries.items()), seed


@pytest.mark.parametrize(
    "line", ["ctrl @ h q[0], q[1];", "rz(0.1) q[0];", "reset q[0];", "input angle a; rz(a) q[0];"]
)
def test_other_circuits_are_left_to_their_diagrams(line):
    problem, *_ = posed([program(2, [line]), program(2, [])], {})
    assert circuit_sums(problem, USUAL_LIMITS) is None
