import cmath
import math
from fractions import Fraction as F

import pytest
from hypothesis import given, strategies as st

from zxgoi import Amplitude, InvalidInput, LimitReached, Phase, parse_amplitude, parse_phase
from zxgoi.numbers import cyclotomic
from zxgoi.numbers.cyclotomic import Cyclotomic
from zxgoi.numbers.rounded import Rounded
from zxgoi_checks.strategies import amplitudes, phases

A = parse_amplitude
exp = Amplitude.exp_i_pi
ORDERS = st.sampled_from([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15, 16, 18, 21, 24, 25, 30, 60])
SUMS = st.lists(amplitudes(), max_size=3).map(lambda parts: sum(parts, Amplitude()))
SYMBOLIC = st.builds(lambda a, p, b: a * exp(p) + b, SUMS, phases(symbolic=True), SUMS)


@st.composite
def root_sums(draw):
    order = draw(ORDERS)
    return order, draw(st.lists(st.tuples(st.integers(-70, 70), st.integers(-2, 2)), max_size=12))


def numerically(order, terms):
    return sum(c * cmath.exp(2j * math.pi * k / order) for k, c in terms)


@given(root_sums(), st.data())
def test_the_form_is_canonical(drawn, data):
    """Adding whole polygons, and writing the roots in a higher order, changes nothing."""
    order, terms = drawn
    number = Cyclotomic(order, terms)
    assert cmath.isclose(complex(*number.parts()), numerically(order, terms), abs_tol=1e-12)
    assert bool(number) == (abs(numerically(order, terms)) > 1e-9)
    stretch = data.draw(st.sampled_from([2, 3, 5, 6, 7, 30]))
    larger, more = order * stretch, [(k * stretch, c) for k, c in terms]
    for prime in data.draw(st.lists(st.sampled_from([p for p in (2, 3, 5, 7) if larger % p == 0]))):
        start, weight = data.draw(st.integers(0, larger)), data.draw(st.integers(-2, 2))
        more += [(start + corner * larger // prime, weight) for corner in range(prime)]
    assert Cyclotomic(larger, more) == number
    assert hash(Cyclotomic(larger, more)) == hash(number)


@given(SYMBOLIC, SYMBOLIC, SYMBOLIC)
def test_ring_laws(a, b, c):
    assert (a + b) * c == c * a + b * c
    assert (a * b) * c == a * (b * c)
    assert not a - a
    assert (a * b).conjugate() == a.conjugate() * b.conjugate()


@given(SUMS, SUMS)
def test_arithmetic_agrees_with_floating_point(a, b):
    for exact, rounded in ((a * b, a.rounded() * b), (a + b, a + b.rounded())):
        assert cmath.isclose(complex(exact), complex(rounded), abs_tol=1e-9)
    assert cmath.isclose(complex(a * b), complex(a) * complex(b), abs_tol=1e-9)
    assert complex(a.rounded().conjugate()) == complex(a).conjugate()


@given(root_sums())
def test_division(drawn):
    number = Amplitude.of(Cyclotomic(*drawn, 3))
    if number:
        assert Amplitude.of(1) / number * number == 1
        assert cmath.isclose(complex(Amplitude.of(2) / number.rounded()), 2 / complex(number))


def test_what_cannot_be_divided_by():
    with pytest.raises(ZeroDivisionError, match=r"^division by zero$"):
        A("1") / 0
    with pytest.raises(ZeroDivisionError, match=r"^division by zero$"):
        Cyclotomic.rational(0).inverse()
    for divisor in ("a", "1+e^(iπ·a)"):
        with pytest.raises(ArithmeticError, match=r"^cannot divide by an expression with var"):
            A("1") / A(divisor)
    with pytest.raises(ArithmeticError, match=r"^the exact quotient would be too long$"):
        A("1") / A("2+e^(iπ/2^70)")
    assert A("1") / A("2+e^(iπ/240)") * A("2+e^(iπ/240)") == 1
    assert A("e^(iπ·a)") / A("2e^(iπ(a+b+1/2^70))") == A("e^(-iπ(b+1/2^70))/2")


def test_only_a_rational_number_is_a_fraction():
    with pytest.raises(ArithmeticError, match=r"^the number is not rational$"):
        A("i").number().as_fraction()


def test_the_commonest_coefficient_on_a_polygon_becomes_zero():
    assert Cyclotomic(5, [(0, 1), (1, 1), (2, 1)]).terms == {3: -1, 4: -1}


@pytest.mark.parametrize("bits", [0, 40, 150, 400])
def test_parts_keep_80_bits_however_much_cancels(bits):
    near, root2 = (F(math.isqrt(2 << 2 * n), 1 << n) for n in (bits, 600))
    real, _ = (A("√2") - near).number().parts()
    assert abs(real / (root2 - near) - 1) < F(1, 2**80)


def test_fine_angles_stay_exact():
    tiny = exp(F(1, 2**70))
    assert tiny != 1
    assert complex(tiny - 1).imag == pytest.approx(math.pi / 2**70, rel=1e-14, abs=0)
    assert complex(tiny - 1).real == pytest.approx(-((math.pi / 2**70) ** 2) / 2, rel=1e-14, abs=0)
    assert exp(F(1, 199)) * exp(F(1, 256)) == exp(F(455, 50944))
    assert not sum((exp(F(2 * k, 199)) * exp(F(1, 256)) for k in range(199)), Amplitude())
    big_prime = 2**89 - 1
    assert exp(F(1, big_prime)) * exp(F(big_prime - 1, big_prime)) == -1


def test_nothing_under_or_overflows():
    for number in (Amplitude.sqrt2(-9001), Amplitude.sqrt2(-9001).rounded()):
        assert number
        assert complex(number) == 0
        assert complex(number * Amplitude.sqrt2(9002)) == pytest.approx(math.sqrt(2))
    assert complex(A("2^5000-2^5000i")) == complex(math.inf, -math.inf)


def test_a_product_that_is_too_long_is_a_limit(monkeypatch):
    monkeypatch.setattr(cyclotomic, "MAX_PRODUCT", 4)
    two, three = A("1+i"), A("1+i+e^(iπ/8)")
    assert two * two == A("2i")
    with pytest.raises(LimitReached, match=r"grown to 3 roots of unity; floating point"):
        three * two


def test_rounded_numbers_say_so():
    assert A("1/3").exact
    assert not Amplitude.of(0.5).exact
    assert not (A("1/3") + A("~0.5")).exact
    assert not (A("1/3") * A("~0.5")).exact
    assert not exp(parse_phase("~0.25")).exact
    assert A("~0.5") != A("1/2")
    assert A("~0.5") == Amplitude.of(0.5) != A("~0.25") != A("~0.75")
    assert len({A("~0.5"), Amplitude.of(0.5), A("~0.25")}) == 2
    with pytest.raises(InvalidInput, match="inf is not a finite number"):
        Amplitude.of(math.inf)


def test_rounding_noise_cancels_and_real_differences_stay():
    assert not A("~0.1") + A("~0.2") - A("~0.3")
    assert complex(Amplitude.of(1 + 2.0**-44) - 1) == 2.0**-44
    assert not Amplitude.of(1 + 2.0**-45) - 1
    assert complex(A("~1e-400") * A("~1e400") + 1) == pytest.approx(2)
    assert complex(A("~1e-400") + 1) == 1
    assert complex(Rounded(0) + Rounded(1, -5000)) == 0 != (Rounded(0) + Rounded(1, -5000)).mantissa


def test_a_rounded_zero_has_no_exponent_and_no_sign():
    assert Rounded(0, 7).exponent == 0
    assert repr(complex(Rounded(1).conjugate())) == "(1+0j)"


@pytest.mark.parametrize("quarters", range(-4, 9))
def test_rounded_quarter_turns_have_no_residue(quarters):
    assert complex(exp(Phase(Phase.of(F(quarters, 2)).terms, exact=False))) == 1j**quarters
    angle = F(quarters, 2) + F(1, 7)
    assert complex(Rounded.exp_i_pi(angle)) == pytest.approx(cmath.exp(1j * math.pi * angle))


def test_amplitudes_equal_and_hash_like_fractions():
    assert {A("1/2"), A("0"), A("3")} == {F(1, 2), 0, 3}
    assert A("i") not in {0, 1, "i"}
    assert 2 + A("i") == A("2+i") == -(-2 * A("1+i/2"))


def test_variables():
    a, b = Phase.variable("a"), Phase.variable("b", boolean=True)
    assert b * b == b
    assert a * a != a
    assert exp(b) == A("1-2b", ["b"])
    assert exp(b * 2) == 1 != exp(a * 2)
    assert exp(a) * exp(-a) == 1
    assert exp(a * b).substitute({"b": Phase.of(1), "a": Phase.of(F(1, 2))}) == A("i")
    assert exp(a * b).substitute({"b": Phase()}) == 1
    assert A("a^2·e^(iπ·c)").substitute({"a": parse_phase("3")}) == A("9e^(iπ·c)")
    assert (a + b).substitute({"a": b}) == b * 2
    assert {v.name for v in A("c·e^(iπ·a)").variables} == {"a", "c"}
    with pytest.raises(InvalidInput, match=r"give a value to a, c \(--set\)"):
        complex(A("c·e^(iπ·a)"))


def test_phases():
    third = Phase.of(F(1, 3))
    assert third * 3 - 1 == Phase() == third * 0
    assert third / 2 == Phase.of(F(1, 6))
    assert [parse_phase(t).reduced() for t in ("-1/3", "2", "7/3", "a+2")] == [
        parse_phase(t) for t in ("5/3", "0", "1/3", "a")
    ]
    assert parse_phase("a").constant == 0
    assert parse_phase("a+1/3").constant == F(1, 3)
    rounded = parse_phase("~1.75")
    assert rounded.reduced() == parse_phase("~-0.25")
    for derived in (rounded + third, third + rounded, third * rounded, rounded * 2, -rounded):
        assert not derived.exact
    assert not parse_phase("a").substitute({"a": rounded}).exact
    assert not parse_phase("~a").substitute({"a": third}).exact
    assert not Amplitude.polynomial(rounded).exact


def test_radians():
    assert Phase.radians(0) == Phase()
    for angle in (0.5, -3.0, 1e22, 1e300):
        phase = Phase.radians(angle).reduced()
        assert not phase.exact
        assert complex(exp(phase)) == pytest.approx(cmath.exp(1j * angle), abs=1e-15)


def test_the_root_of_two_is_the_default_power():
    assert Amplitude.sqrt2() == A("√2")
