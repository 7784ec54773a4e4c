"""Tensor networks from einsum's arguments and from quimb, against those libraries."""

import random
import re
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest

from zxgoi import InvalidInput, parse_amplitude, seeded_random
from zxgoi_checks import audit
from zxgoi_oracle import evaluate, from_einsum, from_quimb, load, to_numpy
from zxgoi_oracle.engine.evaluation import ENGINES


def random_network(seed):
    """Mixed dimensions; labels are drawn freely, which gives loops, traces and shared indices."""
    choose, numbers = random.Random(seed), np.random.default_rng(seed)
    sizes = {label: choose.choice([1, 2, 3, 3, 4, 5]) for label in "abcde"}
    terms = [choose.choices("abcde", k=choose.randint(1, 3)) for _ in range(choose.randint(3, 5))]
    used = sorted({label for term in terms for label in term})
    free = choose.sample(used, choose.randint(0, min(2, len(used))))
    arrays = [numbers.integers(-2, 4, [sizes[label] for label in term]) for term in terms]
    return ",".join(map("".join, terms)) + "->" + "".join(free), arrays


def same(diagram, expected, engines=ENGINES):
    for engine in engines:
        actual = to_numpy(evaluate(diagram, engine=engine), axes=True)
        assert actual.shape == np.shape(expected)
        assert np.allclose(actual, expected, rtol=1e-12, atol=1e-12)


@pytest.mark.parametrize("seed", range(60))
def test_random_networks_agree_with_einsum_and_pass_the_audit(seed):
    subscripts, arrays = random_network(seed)
    diagram = from_einsum(subscripts, *arrays)
    assert diagram.exact
    same(diagram, np.einsum(subscripts, *arrays))
    report = audit(diagram, **({"strategy": seeded_random(seed)} if seed % 4 == 0 else {}))
    assert report.ok
    assert {check.status for check in report.checks} == {"holds"}


def test_the_random_networks_have_every_feature():
    seen = Counter()
    for seed in range(60):
        terms = random_network(seed)[0].partition("->")[0].split(",")
        seen["trace"] += any(len(set(term)) < len(term) for term in terms)
        seen["shared"] += any(sum(label in term for term in terms) > 2 for label in "abcde")
        seen["loop"] += any(
            len({*one} & {*other}) > 1 for k, one in enumerate(terms) for other in terms[:k]
        )
    assert min(seen.values()) >= 10


@pytest.mark.parametrize(
    ("subscripts", "shapes"),
    [
        ("ij,jk", [(2, 3), (3, 4)]),
        ("bA, Ac a", [(2, 3), (3, 4, 5)]),
        ("aB", [(2, 3)]),
        ("ii", [(3, 3)]),
        ("ii->i", [(3, 3)]),
        ("ij->ji", [(3, 12)]),
        ("ij->", [(3, 2)]),
        (",i->i", [(), (3,)]),
        ("ab,bc,ca", [(2, 3), (3, 5), (5, 2)]),
        ("i,i,i,ij->ij", [(3,), (3,), (3,), (3, 2)]),
        ("ij,ij->ij", [(1, 3), (2, 1)]),
        ("...i,...i", [(2, 1, 3), (4, 3)]),
        ("i...j,j->...i", [(2, 3, 4), (4,)]),
        ("z...,a", [(2, 3), (4,)]),
        ("i...->i", [(3,)]),
    ],
)
def test_each_form_of_subscripts(subscripts, shapes):
    numbers = np.random.default_rng(0)
    arrays = [numbers.normal(size=s) + 1j * numbers.normal(size=s) for s in shapes]
    diagram = from_einsum(subscripts, *arrays)
    assert not diagram.exact
    same(diagram, np.einsum(subscripts, *arrays))


def test_lists_of_subscripts():
    a, b = np.arange(6).reshape(2, 3), np.arange(12).reshape(3, 4)
    for arguments in [(a, [10, 1], b, [1, 2]), (a, [0, 1], b, [1, ...], [..., 1, 0])]:
        same(from_einsum(*arguments, optimize=True), np.einsum(*arguments))


def test_indices_as_inputs_make_a_matrix():
    a = np.arange(24).reshape(2, 3, 4)
    result = evaluate(from_einsum("ijk,j->ijk", a, [1, 1, 1], inputs="kj"), engine="matrix")
    assert np.array_equal(to_numpy(result), a.transpose(0, 2, 1).reshape(2, 12))
    assert to_numpy(result, axes=True).shape == (2, 4, 3)
    assert np.array_equal(to_numpy(result, input_fixed="x1", axes=True), a[:, 1])


@pytest.mark.parametrize(
    ("entry", "value"),
    [
        ([Fraction(1, 3)], "1/3"),
        ([10**30 + 1], "10^30+1"),
        (np.array([2**63 + 1], np.uint64), "2^63+1"),
        (np.array([True]), "1"),
        (np.array([-3.0]), "-3"),
        (np.array([2 - 1j], np.complex64), "2-i"),
        (np.array(["e^(2iπ/3)/√3"]), "e^(2iπ/3)/√3"),
        ([parse_amplitude("t")], "t"),
        ([0.1], "~0.1"),
        ([2.0**60], "~2^60"),
        (np.array([2**24], np.float32), "~2^24"),
    ],
)
def test_which_entries_stay_exact(entry, value):
    result = evaluate(from_einsum("i->", entry), engine="reference")
    assert result["", ""] == parse_amplitude(value)
    assert result.exact == ("~" not in value)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("i,i", [1, 2], [1, 2, 3]), "the index i has dimension 2, but 3 in operand 1"),
        (("ii", [[1, 2]]), "the index i has dimension 1, but 2 in operand 0"),
        (("ij", [1, 2]), "operand 0 has the shape (2,), but 2 subscripts"),
        (("i,j", [1]), "einsum got 1 operand, and subscripts for 2"),
        ((), "einsum got 0 operands"),
        (("i->j", [1]), "the index j cannot be an input or output: no tensor has it"),
        (("i->ii", [1]), "the index i is listed twice"),
        (("i-j", [1]), "hold '-', which is no letter"),
        (("......", [1]), "at most one '...'"),
        (("...->", [1]), "the result needs a '...' too"),
        (([1], "i"), "after each operand comes a list of whole numbers"),
        (("i", []), "the index i cannot have dimension 0"),
        (("i", np.ones(1025)), "from 1 to 1,024"),
        (("i", [None]), "operand 0: None is not a number"),
        (("i", [[1], [1, 2]]), "operand 0: [1] is not a number"),
        (("i", [np.nan]), "operand 0: (nan+0j) is not a finite number"),
        (("i", np.array([np.inf])), "is not a finite number"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(InvalidInput, match=re.escape(message)):
        from_einsum(*arguments)


def test_an_input_must_be_open():
    with pytest.raises(InvalidInput, match="the index j cannot be an input or output: it is not"):
        from_einsum("ij->i", np.eye(2), inputs="j")


def test_quimb():
    qtn = pytest.importorskip("quimb.tensor")
    a, b, c = np.arange(6).reshape(2, 3), np.arange(12).reshape(3, 4), np.array([1, -1, 2])
    tensors = [qtn.Tensor(a, ("z", "s"), "A"), qtn.Tensor(b, ("s", "k")), qtn.Tensor(c, ("s",))]
    network = qtn.TensorNetwork(tensors)
    diagram = from_quimb(network)
    assert diagram.exact
    assert load(network) == diagram
    assert diagram.outputs == network.outer_inds() == ("z", "k")
    same(diagram, np.einsum("zs,sk,s->zk", a, b, c))
    opened = from_quimb(network, outputs=["k", "s"], inputs="z")
    same(opened, np.einsum("zs,sk,s->ksz", a, b, c))
    same(from_quimb(tensors[0]), a)
    network.exponent = -400
    assert from_quimb(network).scalar == Fraction(1, 10**400)
    ring = qtn.MPS_rand_state(3, 2, phys_dim=3, cyclic=True, dtype=complex, seed=1)
    ring.exponent = 1.5
    same(from_quimb(ring), 10**1.5 * np.einsum("abi,bcj,cak->ijk", *ring.arrays))


def test_quimbs_outputs_are_in_its_own_order_after_reindexing():
    qtn = pytest.importorskip("quimb.tensor")
    network = qtn.Tensor([1, 0], ["a"]) & qtn.Tensor([0, 1], ["b"])
    network.reindex_({"a": "c"})
    assert load(network).outputs == network.outer_inds() == ("b", "c")
