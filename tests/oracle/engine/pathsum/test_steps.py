"""The sums, held to the matrix semantics after every step."""

import random
from collections import Counter
from fractions import Fraction
from functools import cache

import numpy as np
import pytest

from circuits import Circuit
from faulty_sums import FAULTS, planted
from tangles import ANGLES, SYMBOLIC, tangle
from zxgoi import Amplitude, Diagram, LimitReached, Phase, cpm, z
from zxgoi.linear_map import fix
from zxgoi_checks.matrices import matrix_at
from zxgoi_oracle import evaluate, to_numpy
from zxgoi_oracle.engine.limits import USUAL_LIMITS
from zxgoi_oracle.engine.pathsum import build, clifford, decompose, polynomial, summation
from zxgoi_oracle.engine.pathsum.angles import as_phase, common_turn, total

REALS = {"a": Phase.of(Fraction(3, 17)), "b": Phase.of(Fraction(-5, 23))}
MOST_BITS = 14


def number(value):
    return complex(value.substitute(REALS))


def values(s):
    """What a sum means, by trying every value of every bit. The first open bit is the top one."""
    bits = sorted(s.quarters)
    grid = np.indices((2,) * len(bits), np.int8).reshape(len(bits), 1 << len(bits))
    value_of = {0: np.ones(1 << len(bits), np.int8), **dict(zip(bits, grid, strict=True))}

    def at(form):
        return sum((value_of[bit] for bit in s.sets.members(form)), 0 * value_of[0]) % 2

    def root(angle):
        return number(Amplitude.exp_i_pi(as_phase(angle, s.turn)))

    terms = value_of[0] * root(total(s.global_phases)) * 2 ** (s.root2 / 2)
    for factor, power in s.factors.items():
        terms *= number(factor) ** power
    for bit in bits:
        later = s.sets.form(v for v in s.sets.members(s.neighbours[bit]) if v > bit)
        terms *= 1j ** (value_of[bit] * (s.quarters[bit] + 2 * at(later)))
    for form, angle in s.gadgets():
        terms *= root(angle) ** at(form)
    for box in s.all_boxes():
        legs = np.array([at(s.forms[leg]) for leg in box.legs])
        if box.tensor is None:
            terms *= root(box.angle) ** legs.all(axis=0)
            continue
        entries = np.full(len(terms), number(box.tensor.default))
        for index, value in box.tensor.entries:
            entries[(index == legs.T).all(axis=1)] = number(value)
        terms *= entries
    return terms.reshape(1 << s.open, -1).sum(axis=1)


def circuit(source):
    """Rich in what the rules on polynomials and the changes of variables need."""
    made = Circuit(qubits := source.randint(2, 4))
    for _ in range(source.randint(3, 9)):
        wires = source.sample(range(qubits), source.randint(1, qubits))
        made.h(wires[0])
        if source.random() < 0.6:
            made.controlled(wires, source.choice([1, 1, 1, "1/2"]))
        else:
            made.z(wires[0], source.choice(["1/2", "1/4", "-1/4", "a"]))
        made.h(wires[0])
        if wires[1:] and source.random() < 0.4:
            made.cnot(*wires[:2])
    return made.diagram


def boxes(source):
    """Phases on four parities and more, of which some are the same."""
    made = Circuit(5)
    for _ in range(source.randint(2, 5)):
        made.controlled(source.sample(range(5), source.choice([4, 5])), source.choice(["1/2", 1]))
        if source.random() < 0.5:
            made.cnot(*source.sample(range(5), 2)).z(source.randrange(5), "1/8")
        if source.random() < 0.3:
            made.h(source.randrange(5))
    return Diagram([], made.wires, [*(z([], edge) for edge in made.inputs), *made.generators])


@cache
def case(seed):
    """A pure diagram, its ends, its Boolean variables, and its entries in the order of `values`."""
    source = random.Random(seed)
    drawn = circuit(source) if seed % 3 == 2 else tangle(source, [ANGLES, SYMBOLIC][seed % 3], 7)
    drawn = boxes(source) if seed < 0 else drawn
    mixed = drawn.has_ground or (len(drawn.edges) < 9 and source.random() < 0.5)
    pure = cpm(drawn) if mixed else drawn
    ends = [
        None if seed < 0 else source.choice([None, None, 0, 1]) for _ in pure.inputs + pure.outputs
    ]
    booleans = sorted(v.name for v in pure.variables if v.boolean)
    expected = []
    for bits in np.ndindex(*(2,) * len(booleans)):
        given = pure.substitute(REALS | dict(zip(booleans, bits, strict=True)))
        try:
            dense = to_numpy(matrix_at(given, {}, floating=True, max_products=3000))
        except LimitReached:
            return None
        tensor = dense.T.reshape((2,) * len(ends))
        expected.append(tensor[tuple(slice(None) if bit is None else bit for bit in ends)].ravel())
    return pure, ends, booleans, np.concatenate(expected), mixed


def agree(found, expected):
    np.testing.assert_allclose(found, expected, atol=1e-8 * max(1, abs(expected).max()))


def check_steps(seeds, masks=False):
    seen = Counter()
    for pure, ends, booleans, expected, mixed in filter(None, map(case, seeds)):
        s = build.path_sum_of(pure, ends, common_turn([pure]), booleans)
        if masks:
            build.convert_to_masks(s)
        if len(s.quarters) <= MOST_BITS:
            agree(values(s), expected)
        for _ in clifford.reduction(s):
            if len(s.quarters) <= MOST_BITS:
                agree(values(s), expected)
                seen[s.steps[-1].rule] += 1
        if len(s.quarters) > MOST_BITS:
            continue
        agree(values(s := build.fixing(s, {})), expected)
        seen.update({"mixed": mixed, "boxes": bool(s.boxes), "Booleans": bool(booleans)})
        build.convert_to_masks(dense := s.copy())
        second = polynomial.Polynomial(dense, 10**6)
        for _ in second.reduction():
            rest, second.rest = second.rest, second.rest.copy()
            agree(values(second.as_sum()), expected)
            second.rest = rest
            seen["products"] += bool(rest.steps[-1].products)
        agree(values(second.as_sum()), expected)
        norm = build.miter(s, s, len(booleans), range(s.open - len(booleans)))
        if len(summation.reduced(norm, USUAL_LIMITS).quarters) <= MOST_BITS:
            agree(values(norm), (abs(expected.reshape(1 << len(booleans), -1)) ** 2).sum(axis=1))
    return seen


def test_every_step_keeps_the_map():
    seen = check_steps(range(-20, 200))
    rules = {"sum-free", "sum-equation", "sum-quarter", "sum-change"}
    assert min(seen[kind] for kind in [*rules, "mixed", "boxes", "Booleans", "products"]) > 2, seen


@pytest.mark.parametrize("widest", [0, 2])
def test_so_does_what_only_large_sums_need(widest, monkeypatch):
    monkeypatch.setattr(polynomial, "_WIDEST", widest)
    monkeypatch.setattr(clifford, "_COMPARED", 1)
    monkeypatch.setattr(build, "LONG", 0)
    monkeypatch.setattr(clifford, "_AT_A_TIME", 2)
    monkeypatch.setattr(clifford, "_DENSE_DEGREE", 2)
    monkeypatch.setattr(build, "LONGEST_FORM", widest)
    assert check_steps(range(-20, 60), masks=bool(widest))["boxes"] > 10


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_in_a_step_is_caught(fault):
    with planted(fault), pytest.raises(AssertionError, match="Not equal"):
        check_steps(range(300))


@pytest.mark.parametrize("split", ["never", "at parities", "at boxes"])
def test_what_is_left_is_evaluated_exactly(split, monkeypatch):
    monkeypatch.setattr(summation, "_WIDEST_TABLE", 1 if split == "at parities" else 99)
    if split == "at boxes":
        monkeypatch.setattr(decompose, "_WIDE", 1)
        monkeypatch.setattr(summation, "_TERMS_PER_VARIABLE", 0)
    compared = 0
    for seed in range(1000, 1150):
        source = random.Random(seed)
        drawn = (
            circuit(source) if seed % 3 == 2 else tangle(source, [ANGLES[:4], SYMBOLIC][seed % 3])
        )
        given = {
            side: "".join(source.choices("01x"[: 2 + seed % 2], k=len(edges)))
            for side, edges in (("input", drawn.inputs), ("output", drawn.outputs))
        }
        try:
            expected = matrix_at(drawn, fix(drawn, *given.values()), max_products=3000)
        except LimitReached:
            continue
        for engine in ("sums", "fast"):
            assert dict(evaluate(drawn, engine=engine, **given).entries) == expected.entries, seed
        compared += bool(expected.entries)
    assert compared > 60
