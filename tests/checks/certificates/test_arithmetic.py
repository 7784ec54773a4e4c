"""The checker's numbers hold the true values, which mpmath gives here to 200 digits."""

import random
from fractions import Fraction

import mpmath
import numpy as np
import pytest

from tangles import ANGLES, tangle
from zxgoi import Phase, parse_amplitude, qudit_z, single
from zxgoi.doubling import cpm
from zxgoi_checks import matrix
from zxgoi_checks.certificates import contraction
from zxgoi_checks.certificates.claims import Wrong
from zxgoi_checks.certificates.fixed import Fixed
from zxgoi_checks.certificates.intervals import high, low, number
from zxgoi_checks.certificates.isometries import HADAMARD, UNIT, Isometry, identity, rotation
from zxgoi_checks.certificates.moduli import gap, literal, modulus

PRECISE = mpmath.mp.clone()
PRECISE.dps = 200


def precise(fixed):
    rows = zip(fixed.re.tolist(), fixed.im.tolist(), strict=True)
    entries = [list(map(PRECISE.mpc, re, im)) for re, im in rows]
    return PRECISE.matrix(entries) / PRECISE.mpf(2) ** fixed.bits


def off(isometry, truth):
    """How far the centre is from the truth, as a share of the radius."""
    distance = max(PRECISE.svd(precise(isometry.centre) - truth, compute_uv=False))
    return distance * UNIT / isometry.radius


def test_a_long_product_of_rotations_stays_within_its_radius():
    source, product, truth = random.Random(0), HADAMARD, PRECISE.matrix([[1, 1], [1, -1]])
    truth = hadamard = truth / PRECISE.sqrt(2)
    for count in range(300):
        angle, red = Fraction(source.random()), source.random() < 0.5
        turn = PRECISE.diag([1, PRECISE.expjpi(PRECISE.mpf(angle.numerator) / angle.denominator)])
        turn = hadamard * turn * hadamard if red else turn
        product, truth = product.then(rotation(angle, red)), turn * truth
        if count % 30 == 0:
            assert off(rotation(angle, red), turn) <= 1
            assert off(product, truth) <= 1
    assert product.radius / UNIT < 1e-22


@pytest.mark.parametrize("size", [1e-15, 1e-6, 0.03])
def test_a_matrix_is_within_its_radius_of_a_unitary(size):
    source = np.random.default_rng(0)
    noise = source.normal(size=(2, 4, 4, 2)) @ np.array([1, 1j])
    near = Isometry.guessed(np.linalg.qr(noise[0])[0] + size * noise[1])
    left, _, right = PRECISE.svd(precise(near.centre))
    assert 0.05 < off(near, left * right) <= 1


@pytest.mark.parametrize("entries", [[[1, 0], [0, 0]], [[1, 1], [1, -1]], [[0.5], [0]], [[1, 0]]])
def test_what_is_far_from_an_isometry_is_refused(entries):
    with pytest.raises(Wrong):
        Isometry.guessed(np.array(entries, complex))


def test_wires_are_numbered_from_the_most_significant_bit():
    cnot = Isometry.guessed(np.eye(4, dtype=complex)[[0, 1, 3, 2]])
    images = identity(3).then(cnot, [2, 0]).doubles.argmax(axis=0)
    assert images.tolist() == [0, 5, 2, 7, 4, 1, 6, 3]
    assert identity(3).permuted([1, 2, 0]).doubles[:, 0b100].argmax() == 0b001


@pytest.mark.parametrize("shape", [(2, 2), (8, 8), (16, 2), (2, 16)])
@pytest.mark.parametrize("size", [1, 1e-12])
def test_the_bound_on_an_operator_norm_is_close_and_never_too_small(shape, size):
    source = np.random.default_rng(0)
    for doubles in source.normal(size=(5, *shape, 2)) @ np.array([1, 1j]) * size / 8:
        fixed = Fixed.of_doubles(doubles)
        truth = max(PRECISE.svd(precise(fixed), compute_uv=False))
        assert 1 <= fixed.operator_norm(100, 4) / PRECISE.mpf(2) ** 100 / truth < 1.04


def contracted(seed):
    if seed == 0:
        return single(qudit_z("a", "bc", 3, [0, Fraction(1, 3)]))
    diagram = literal(tangle(random.Random(seed), [*ANGLES[:3], ANGLES[4]], 5))
    return cpm(diagram) if diagram.has_ground and len(diagram.edges) < 9 else diagram


@pytest.mark.parametrize("spare_bits", [12, contraction._SPARE_BITS])
def test_a_listed_matrix_holds_the_exact_one(spare_bits, monkeypatch):
    monkeypatch.setattr(contraction, "_SPARE_BITS", spare_bits)
    for diagram in (d for d in map(contracted, range(30)) if not d.has_ground):
        ends = [None] * len(diagram.inputs + diagram.outputs)
        ball, exact = contraction.matrix_of(diagram, ends), matrix(diagram)
        shape = diagram.shape(diagram.outputs + diagram.inputs)
        squares = 0
        for place, index in enumerate(np.ndindex(*shape)):
            text, cut = "".join(map(str, index)), len(diagram.outputs)
            found = ball.centre.mapped(lambda part, place=place: part.ravel()[[place]]).entry()
            squares += abs(found * ball.scale - number(exact[text[:cut], text[cut:]])) ** 2
        assert low(squares) <= high(ball.error() ** 2)
        assert spare_bits == 12 or high(ball.error()) < 1e-20


def test_exact_elimination_agrees_with_the_matrix_semantics():
    for diagram in (d for d in map(contracted, range(1, 40)) if not d.has_ground):
        network = contraction.network_of(diagram, [1] * len(diagram.inputs + diagram.outputs))
        key = "1" * len(diagram.outputs), "1" * len(diagram.inputs)
        assert network.exact_number() == matrix(diagram)[key]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("~0.6+0.8i", "e^(iπ/4)"),
        ("~e^(iπ(0.33·a))", "e^(iπ(a/3))"),
        ("1+a/3", "1+0.33·a"),
        ("2+e^(iπ·a)", "e^(iπ·p/2)"),
    ],
)
def test_bounds_on_amplitudes_hold_for_all_values_in_range(old, new):
    old, new = (parse_amplitude(text, "p") for text in (old, new))
    for eighths in range(-16, 17):
        values = {"a": Phase.of(Fraction(eighths, 8)), "p": Phase.of(eighths % 2)}
        x, y = (complex(value.substitute(values)) for value in (old, new))
        assert low(modulus(old)) - 1e-12 <= abs(x) <= high(modulus(old)) + 1e-12
        assert abs(x - y) <= high(gap(old, new)) + 1e-12
