import pytest
from hypothesis import given, strategies as st

from zxgoi import (
    DOWN,
    UP,
    Amplitude,
    InvalidInput,
    State,
    Token,
    down,
    notation,
    parse_amplitude,
    parse_phase,
    parse_state,
    up,
)
from zxgoi.numbers.rounded import Rounded
from zxgoi_checks.strategies import amplitudes, phases

SUMS = st.lists(amplitudes(), max_size=3).map(lambda parts: sum(parts, Amplitude()))
NUMBERS = st.builds(
    lambda a, p, b: a * Amplitude.exp_i_pi(p) + b, SUMS, phases(symbolic=True), SUMS
)
TOKENS = st.builds(
    Token,
    st.text(min_size=1, max_size=4) | st.sampled_from(["v", "a v 0", "e^", '"', "(a↓0)", "\n"]),
    st.sampled_from([DOWN, UP]),
    st.lists(st.integers(0, 1), min_size=1, max_size=2).map(tuple),
)


@pytest.mark.parametrize(
    "text",
    [
        *["0", "1", "-1", "i", "-i", "3/4", "1-i", "(1+i)/2", "(-1+2i)/3", "√2", "-3√2", "√2/3"],
        *[
            "1/√2",
            "-1/√2",
            "1/(2√2)",
            "i/√2",
            "i√2",
            "-3i√2",
            "e^(iπ/4)",
            "e^(-3iπ/4)",
            "2e^(iπ/8)",
        ],
        *["e^(iπ/3)/√2", "e^(iπ/3)√2", "e^(iπ/199)", "1+e^(iπ/8)", "1+√2", "(2+√2)/4", "1-i√2"],
        *["1048576", "2^21", "3·2^70", "-2^70", "1/2^70", "1/(2^70·√2)", "e^(iπ/2^70)"],
        *[
            "a",
            "-a^2·c",
            "1+e^(iπ·a)",
            "e^(iπ(-a))",
            "e^(iπ(a/2+c))",
            "(1+i)·a",
            '"my angle"',
            '"i"',
        ],
        *["(1+√2+i)/2", "1+i+e^(iπ/8)+e^(iπ/4)", '"é 1"', "sqrtx", "radius", "i2"],
        *['"e"', '"Pi"', '"pi[0]"', '"rad[0]"', '"sqrt"', '"sqrt2"', '"sqrt2x"'],
        *["~0.5", "~-0.5+0.25i", "~0.25i", "~1.0", "~0.5·a"],
    ],
)
def test_amplitudes_print_as_people_write_them(text):
    assert str(parse_amplitude(text)) == text


def test_extreme_numbers_print_in_full():
    assert str(parse_amplitude("1001·2^30")) == str(1001 * 2**30)
    assert len(str(parse_amplitude("3^10000"))) == 4772
    assert str(parse_amplitude("~2^-2000")) == "~8.7098098162172167e-603"
    assert str(parse_amplitude("~2^2000i")) == "~1.1481306952742545e+602i"
    assert str(parse_amplitude("~2^898")) == f"~{2.0**898!r}"
    assert str(parse_amplitude("~2^899")) == f"~{2.0**899:.16e}"
    assert str(Amplitude.of(Rounded(1, 10**7))) == "~9.0498173063608003e+3010299"
    assert str(Amplitude.of(Rounded(1, -(10**7)))) == "~1.1049946823756707e-3010300"


@pytest.mark.parametrize(
    "text", ["0", "π", "-π/4", "3π/4", "π/2^70", "a", "-2·a/3+π", "a·c[0]+θ^2", "~0.25π", "~a+0.5π"]
)
def test_phases_print_as_people_write_them(text):
    assert str(parse_phase(text)) == text


@pytest.mark.parametrize(
    "text",
    [
        *[
            "1/4",
            "π/4",
            "pi/4",
            "PI/4",
            r"\pi/4",
            "0.25",
            ".25",
            "25e-2",
            "1π/4",
            " 1 / 4 ",
            "2^-2",
        ],
        *[
            "1/2*1/2",
            "1/2·π/2",
            "3/4−1/2",
            "+1/4",
            "--1/4",
            "1/8×2",
            "(1+1)/8",
            "0rad+1/4",
            "a-a+1/4",
        ],
    ],
)
def test_spellings_of_a_phase(text):
    assert parse_phase(text) == parse_phase("1") / 4


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("sqrt(2)", "√2"), ("sqrt2", "2/√2"), ("1/2a", "a/2"), ("-2^2", "-4"), ("2^3^2", "512"),
        ("e ^ (i*pi/2)", "i"), ("(1+i)^2", "2i"), ("a^0", "1"), ("pin", '"pin"'), ("1E2", "100"),
        ("1e+00000002", "100"),
    ],
)  # fmt: skip
def test_spellings_of_an_amplitude(left, right):
    assert parse_amplitude(left) == parse_amplitude(right)


def test_names():
    assert [v.name for v in parse_phase("i").variables] == ["i"]
    assert parse_phase("b^2", ["b"]) == parse_phase('"b"', ["b"]) != parse_phase("b")
    assert parse_state("b·b (a↓0)", ["b"]) == parse_state("b (a↓0)", ["b"])
    assert parse_phase("~1").exact is parse_phase("0.5rad").exact is False
    assert not parse_phase("0.5rad+0rad").exact
    assert str(parse_phase("~t")) == "~t+0.0π"
    assert float(parse_phase("3.141592653589793rad").constant) == pytest.approx(1, rel=1e-15)


def test_states():
    expected = State.of(down("a", 0), up("b", 1)) + State.of(down("c", 1)) * 2
    assert parse_state("(a↓0)(b↑1) + 2(c↓1)") == expected
    assert parse_state("( b ^ 1 )(a v 0) + (c v 1) + (c↓1)") == expected
    assert str(expected) == "(a↓0)(b↑1) + 2 (c↓1)"
    assert parse_state("(a↓0, 1)") == State.of(down("a", 0, 1))
    assert parse_state("(a↓0)^2") == State.of(down("a", 0), down("a", 0))
    for text in (
        "0",
        "1",
        "-i",
        "1 - (a↓0,1)",
        "(1+i) (a↓0)",
        '("a b"↓0)',
        '("\\n"↑1)',
        '("é v"↓0)',
        '("\\u200b"↓0)',
        "X (a↓0) - 2 (a↓1)",
        "(1+i)/2 (a↓0)",
        '("("+a) (a↓0)',
        '(")"+a) (a↓0)',
        '"a-b" (a↓0)',
    ):
        assert str(parse_state(text)) == text
    assert not any(value.exact for value in parse_state("~0.5 (a↓0) + (a↓1)").values())
    assert len({expected, expected + State(), expected * 2}) == 2


@given(NUMBERS)
def test_what_is_printed_reads_back(number):
    assert parse_amplitude(str(number), ["b"]) == number


@given(
    st.complex_numbers(
        allow_nan=False, allow_infinity=False, min_magnitude=1e-200, max_magnitude=1e200
    )
)
def test_rounded_numbers_read_back(value):
    assert complex(parse_amplitude(str(Amplitude.of(value)))) == pytest.approx(value, rel=1e-15)


@given(phases(symbolic=True))
def test_phases_read_back(phase):
    assert parse_phase(str(phase), ["b"]) == phase


@given(st.lists(st.tuples(NUMBERS, st.lists(TOKENS, max_size=3)), max_size=3).map(State))
def test_states_read_back(state):
    assert parse_state(str(state), ["b"]) == state


@pytest.mark.parametrize(
    ("read", "text", "message"),
    [
        (parse_phase, "", "it ends too early"),
        (parse_phase, "1/4)", "unexpected ')' at column 4"),
        (parse_phase, "$", "unexpected '$' at column 1"),
        (parse_phase, "1/0", "division by zero"),
        (parse_phase, "√2", "a rational number is needed"),
        (parse_phase, "1/a", "cannot divide by an expression with variables"),
        (parse_phase, "2^a", "a variable stands where a number is needed"),
        (parse_phase, "2^(1/2)", "a power must be a whole number of at most 4,194,304"),
        (parse_phase, "9^9^9^9", "a power must be a whole number of at most 4,194,304"),
        (parse_phase, "(2^4000)^4000", "a number is too large"),
        (parse_phase, "(1/2^4000)^4000", "a number is too large"),
        (parse_phase, "1e99999999999", "a number is too large"),
        (parse_phase, "1E-2000000", "a number is too large"),
        (parse_phase, "a^1001", "a product is too large to multiply out"),
        (parse_amplitude, "(a+b+c+d+f+g)^16", "a product is too large to multiply out"),
        (parse_amplitude, "π", "π may stand only in an exponent, as in e^(iπ/4)"),
        (parse_amplitude, "e^(i)", "an exponent must be a multiple of iπ"),
        (parse_amplitude, "e^(π)", "a rational number is needed"),
        (parse_amplitude, "2^e^(iπ·a)", "a rational number is needed"),
        (parse_amplitude, "√1025", "a square root is of a whole number from 1 to 1,024"),
        (parse_amplitude, "1rad", "only a phase can be in radians"),
        (parse_amplitude, "(a↓0)", "unexpected '↓' at column 3"),
        (parse_state, "1/(a↓0)", "a token stands where a number is needed"),
        (parse_state, "(a↓02)", "unexpected '↓' at column 3"),
    ],
)
def test_errors_name_the_cause(read, text, message):
    with pytest.raises(InvalidInput) as error:
        read(text)
    what = {parse_phase: "phase", parse_amplitude: "number", parse_state: "state"}[read]
    assert str(error.value) == f"cannot read the {what} {text!r}: {message}"


@pytest.mark.parametrize(("length", "shown"), [(60, "+" * 60), (61, "+" * 57 + "...")])
def test_a_long_text_is_cut_short_in_an_error(length, shown):
    with pytest.raises(InvalidInput) as error:
        parse_phase("+" * length)
    assert str(error.value) == f"cannot read the phase '{shown}': it ends too early"


def test_deep_nesting_needs_no_recursion():
    assert parse_amplitude("(" * 3000 + "1" + "+1)" * 3000) == 3001
    assert parse_phase("a^1000").terms[0][0][0][1] == 1000


@pytest.mark.parametrize(
    ("limit", "value", "largest", "too_large"),
    [
        ("MAX_NUMBER_BITS", 40, "1234567890", "12345678901"),
        ("MAX_NUMBER_BITS", 40, "1e7", "1e8"),
        ("MAX_NUMBER_BITS", 40, "1^40", "1^41"),
        ("MAX_NUMBER_BITS", 40, "1000000·1000000", "(2000000+a)·1000000"),
        ("MAX_NUMBER_BITS", 40, "(a+1000000)·1000000", "(a+2000000)·1000000"),
        ("MAX_EXPANSION", 6, "(a+b)(c+d+f)", "(a+b+c)(c+d+f)"),
        ("MAX_DEGREE", 3, "a·b·c", "(a·b·c+1)·d"),
        ("MAX_DEGREE", 3, "(1+a·b)·d", "(1+a·b·c)·d"),
        ("MAX_DEGREE", 3, "(a↓0)^10", "(a↓0)^12"),
    ],
)
def test_the_limits_on_an_expression_are_sharp(monkeypatch, limit, value, largest, too_large):
    monkeypatch.setattr(notation, limit, value)
    assert parse_state(largest)
    with pytest.raises(InvalidInput, match=r"too large|at most"):
        parse_state(too_large)
