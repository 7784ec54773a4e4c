"""Networks of boxes are contracted in an order that keeps the table small."""

import random
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from zxgoi import Amplitude, Diagram, Tensor, box, fourier, h, qudit_x, qudit_z, z
from zxgoi_checks import matrix
from zxgoi_oracle import evaluate, from_einsum

NUMBERS = np.random.default_rng(0)


def within(terms, diagram, **options):
    def watch(done, total, held):
        assert held <= terms

    return evaluate(diagram, on_progress=watch, **options)


def circuit(qutrits, gates, *, qubit):
    """If there is a `qubit`, it turns between its meetings with the qutrits."""
    choose, generators = random.Random(1), []
    inputs = [f"i{k}" for k in range(qutrits)] + ["q"] * qubit
    wires = list(inputs)
    rows = product(range(3), range(2))
    shift = tuple(((v, bit, (v + bit) % 3, bit), Amplitude.of(1)) for v, bit in rows)
    for k in range(gates):
        (a, b), kind = choose.sample(range(qutrits), 2), choose.randrange(3 + qubit)
        old, wires[a] = wires[a], f"a{k}"
        if kind == 0:
            generators.append(fourier(old, wires[a], 3))
        elif kind == 1:
            generators.append(qudit_z(old, wires[a], 3, ["2/3", 0]))
        elif kind == 2:
            generators.append(qudit_z(old, [wires[a], f"c{k}"], 3))
            generators += qudit_x([wires[b], f"c{k}"], f"b{k}", 3)
            wires[b] = f"b{k}"
        else:
            generators += [h(wires[-1], f"c{k}"), z(f"c{k}", f"d{k}", "1/3"), h(f"d{k}", f"e{k}")]
            wires[-1], tensor = f"b{k}", Tensor(4, shift, shape=(3, 2, 3, 2))
            generators.append(box([old, f"e{k}"], [wires[a], wires[-1]], tensor))
    return Diagram(inputs, wires, generators)


@pytest.mark.parametrize("qubit", [False, True])
def test_a_circuit_of_qutrits_costs_its_state(qubit):
    diagram, zeros = circuit(3, 60, qubit=qubit), "000" + "0" * qubit
    assert within(3**5 * 4, diagram, input=zeros) == matrix(diagram, input=zeros)


def test_a_grid_in_any_order():
    bonds, arguments = {}, []
    for site in product(range(4), repeat=2):
        near = (s for s in product(range(4), repeat=2) if sum(abs(np.subtract(s, site))) == 1)
        labels = [bonds.setdefault(frozenset([site, other]), len(bonds)) for other in near]
        arguments += [NUMBERS.integers(-2, 3, [3] * len(labels)), labels]
    diagram = from_einsum(*arguments, [])
    shuffled = replace(diagram, generators=random.Random(0).sample(diagram.generators, 16))
    assert within(3**8, shuffled)["", ""] == int(np.einsum(*arguments, [], optimize=True))


def test_a_ladder_that_is_listed_side_by_side():
    sides = NUMBERS.integers(1, 3, (2, 12, 3, 3, 3))
    arguments, border = [], np.ones((3, 3), object)
    for side, k in product(range(2), range(12)):
        arguments += [sides[side, k], [100 * (side + 1) + k, k, 100 * (side + 1) + k + 1]]
    for upper, lower in zip(*sides.astype(object), strict=True):
        border = np.einsum("ab,apc,bpd->cd", border, upper, lower)
    assert within(3**6, from_einsum(*arguments, []))["", ""] == border.sum()
