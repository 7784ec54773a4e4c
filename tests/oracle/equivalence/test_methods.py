"""Each method of the portfolio has a pair that stays undecided without it."""

import io
import math
import random
from dataclasses import replace

import pytest

from circuits import Circuit
from zxgoi import Diagram, box, z
from zxgoi_oracle import read
from zxgoi_oracle.engine.limits import USUAL_LIMITS
from zxgoi_oracle.equivalence import portfolio
from zxgoi_oracle.equivalence.methods import choice
from zxgoi_oracle.equivalence.problem import Problem
from zxgoi_oracle.equivalence.side import Side

WIDTH = 40
POST_SELECTED = "0" + "x" * (WIDTH - 1)
LIMITS = replace(USUAL_LIMITS, work=1 << 16)


def qasm(qubits, gates):
    head = f'OPENQASM 3; include "stdgates.inc"; input float[64] g; qubit[{qubits}] q;'
    return read(io.StringIO(head + gates))


def ladder(*gates):
    """For each way to write a gate, a wide circuit that has it before each CNOT."""
    pairs = [(k, k + 1) for first in (0, 1, 0) for k in range(first, WIDTH - 1, 2)]
    return [
        qasm(WIDTH, "".join(f"{gate.format(f'q[{k}]')} cx q[{k}], q[{j}];" for k, j in pairs))
        for gate in gates
    ]


def resynthesised():
    """rx(a)·ry(b) against its Euler angles, which are no sums of a and b."""
    a, b = 0.3, 0.4
    top = complex(math.cos(a / 2) * math.cos(b / 2), -math.sin(a / 2) * math.sin(b / 2))
    bottom = complex(math.cos(a / 2) * math.sin(b / 2), -math.sin(a / 2) * math.cos(b / 2))
    p, m = (math.atan2(value.imag, value.real) for value in (top, bottom))
    euler = f"U({2 * math.acos(abs(top))!r}, {m - p!r}, {-m - p!r}) {{0}};"
    return ladder(f"ry({b}) {{0}}; rx({a}) {{0}};", euler)


def split_angles():
    return ladder("h {0}; rz(g + 0.7) {0};", "h {0}; rz(0.3) {0}; rz(g + 0.4) {0};")


def fine_angles():
    source = random.Random(0)
    gates = [f"h q; rz({source.randrange(1 << 16)} * pi / 65536) q;" for _ in range(18)]
    return qasm(1, "".join(gates)), qasm(1, "".join([*gates[:10], "x q;", *gates[10:]]))


def scrambling():
    source = random.Random(0)
    pairs = (source.sample(range(WIDTH), 2) for _ in range(300))
    gates = "".join(f"h q[{k}]; t q[{k}]; cx q[{k}], q[{j}];" for k, j in pairs)
    return [qasm(WIDTH, f"{gates} rz(g) q; {last}") for last in ("s q;", "t q; t q;")]


NEARLY_ZERO = Diagram(["a"], ["a"], [z([], [], "3.141592653589793rad")])

CASES = {
    "same_diagram": (lambda: (NEARLY_ZERO, NEARLY_ZERO), {}, "equal"),
    "blocks": (resynthesised, {}, "equal"),
    "whole_maps": (resynthesised, {"output": POST_SELECTED}, "equal"),
    "snapping": (split_angles, {}, "equal"),
    "purification": (
        scrambling,
        {"discarded": tuple(range(0, WIDTH, 3)), "input": "0" * WIDTH},
        "equal",
    ),
    "inner_products": (
        lambda: ladder("h {0}; s {0};", "h {0}; t {0}; t {0};"),
        {"output": POST_SELECTED},
        "equal",
    ),
    "listing": (
        lambda: [Diagram([], ["a"], [box([], "a", [[x], [0.2]])]) for x in (0.1, 0.1 + 1e-12)],
        {},
        "equal",
    ),
    "columns": (
        lambda: (Circuit(60).controlled(range(60), "1/1024").diagram, Circuit(60).diagram),
        {"floating": True},
        "different",
    ),
    "sampling": (lambda: (qasm(1, "rz(0.123457 * g) q;"), qasm(1, "rz(g) q;")), {}, "different"),
    "free_formulas": (lambda: (qasm(1, "rz(g * g) q;"), qasm(1, "p(g * g) q;")), {}, "equal"),
    "bounded_floats": (fine_angles, {"output": "0"}, "different"),
}


@pytest.mark.parametrize("name", CASES)
def test_a_method_is_needed(name, monkeypatch):
    build, options, expected = CASES[name]
    sides, options = tuple(map(Side.of, build())), {"up_to": "phase", **options}
    if discarded := options.pop("discarded", ()):
        kept = tuple(wire for wire in range(WIDTH) if wire not in discarded)
        sides = tuple(replace(side, outputs=kept, discarded=discarded) for side in sides)
    problem = Problem(sides, mixed=bool(discarded), **options)
    verdict = portfolio.decide(problem, LIMITS)
    assert (verdict.word, name in verdict.methods) == (expected, True)

    def others(problem, used=()):
        return [method for method in choice.methods_for(problem, used) if method.__name__ != name]

    monkeypatch.setattr(portfolio, "methods_for", others)
    assert portfolio.decide(problem, LIMITS).word == "undecided"


def test_every_method_has_a_case():
    sides = tuple(map(Side.of, [qasm(1, "rz(g * g) q;")] * 2))
    problem = Problem(sides, "exact")
    listed = choice.methods_for(problem) + choice.methods_for(
        Problem.of(*[NEARLY_ZERO] * 2, "exact")
    )
    assert {method.__name__ for method in listed} == CASES.keys()
