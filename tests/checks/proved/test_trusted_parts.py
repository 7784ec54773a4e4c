"""What the theorem does not cover: the way of a diagram into the program, and running it."""

import random
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product
from types import SimpleNamespace

import pytest

from two_checkers import ACCEPTED, by_coq
from zxgoi import (
    Amplitude,
    Diagram,
    InvalidInput,
    LimitReached,
    Tensor,
    box,
    cap,
    cup,
    ground,
    h,
    parse_amplitude,
    qudit_z,
    single,
    x,
    z,
)
from zxgoi_checks.certificates.claims import Claim, Step
from zxgoi_checks.coq.development import Rejected
from zxgoi_checks.matrices import matrix
from zxgoi_checks.proved import check_proved, hints, out_of_reach, program
from zxgoi_checks.proved.extraction import EXTRACTING, SHIPPED, require_extracted
from zxgoi_oracle import evaluate
from zxgoi_oracle.support.files import spec_folder

ONE = Amplitude.of(1)
ROOTS = [Amplitude.exp_i_pi(Fraction(1, k)) for k in (3, 4, 5)]
PHASES = Tensor(3, (((0, 1, 1), ROOTS[0]), ((1, 0, 0), ROOTS[1]), ((1, 1, 0), -ONE)), ONE)
T = single(z("a", "b", "1/4"))
IDENTICAL = [Step("equal", {"numerator": ONE})]


def claim_of(a, b, verdict, mixed=False):
    return Claim(a, b, verdict, "exact", mixed, None, None, None)


def by_one_entry(input, output, a, b):
    where = {"input": input, "output": output}
    steps = [Step("start", {"of": "A", **where}), Step("value", {"value": a})]
    steps += [Step("start", {"of": "B", **where}), Step("value", {"value": b})]
    return [*steps, Step("different")]


@pytest.mark.parametrize(
    ("diagram", "mixed"),
    [
        (Diagram("ab", "ba", [], parse_amplitude("(1+e^(iπ/5))/3")), False),
        (Diagram("a", "cd", [z("a", ["b", "d"], "2/3"), h("b", "c")]), False),
        (
            Diagram("ab", "c", [x(["a", "b"], "c", "1/4"), x([], [], "1/2"), z([], [], "1/3")]),
            False,
        ),
        (Diagram("ab", "cd", [cup("a", "b"), cap("d", "e"), x("e", "c", "1/2")]), False),
        (Diagram("ab", "c", [box(["b", "a"], "c", PHASES)]), False),
        (Diagram("a", "b", [z(["a", "e"], ["b", "f"], "1/4"), h("f", "e")]), False),
        (Diagram("a", "b", [x("a", "b", "1/3")], ROOTS[2] + 1), True),
        (Diagram("a", "b", [x("a", ["b", "c"], "1/4"), ground("c")]), True),
    ],
)
def test_the_program_finds_the_entries_of_the_matrix_semantics(ocaml, diagram, mixed):
    """Each entry of D is stated, and is told apart from that of 2·D unless it is 0."""
    entries = matrix(diagram, mixed=mixed).entries
    claim = claim_of(diagram, replace(diagram, scalar=diagram.scalar * 2), "different", mixed)

    def indices(wires):
        bits = ["".join(bits) for bits in product("01", repeat=len(wires))]
        return ["|".join(halves) for halves in product(bits, repeat=1 + mixed)]

    places = list(product(indices(diagram.outputs), indices(diagram.inputs)))
    for output, input in random.Random(0).sample(places, min(8, len(places))):
        value = entries.get((output, input), Amplitude())
        doubled = value * (4 if mixed else 2)
        assert by_coq(claim, by_one_entry(input, output, value, doubled)) == (
            ACCEPTED if value else 4
        )
        assert by_coq(claim, by_one_entry(input, output, value + 1, doubled)) == 1


@pytest.mark.parametrize("factors", [[], [2], [2, 15], [30], [2, 3, 5, 1], [-2, -3, 5], [2, 3, 7]])
def test_false_prime_factors_show_no_difference(ocaml, monkeypatch, factors):
    """1 + ω + ω² is 0, which shows only to a checker that knows of the factor 3."""
    omega = Amplitude.exp_i_pi(Fraction(2, 3))
    a = Diagram([], [], [z([], [], "2/3")], Amplitude.exp_i_pi(Fraction(2, 5)))
    b = Diagram([], [], [], -omega * omega * a.scalar)
    steps = by_one_entry("", "", b.scalar, b.scalar)
    assert by_coq(claim_of(a, b, "different"), steps) == 4
    monkeypatch.setattr(hints, "prime_factors", lambda _: factors)
    assert by_coq(claim_of(a, b, "different"), steps) != ACCEPTED


W = single(box("a", "b", Tensor.w(2)))


@pytest.mark.parametrize(
    ("claim", "steps", "reason"),
    [
        (replace(claim_of(T, T, "equal"), tolerance=0.1), IDENTICAL, "tolerance"),
        (claim_of(T, single(z("a", "b", "~0.25")), "equal"), IDENTICAL, "rounded"),
        (claim_of(T, single(z("a", "b", "θ")), "equal"), IDENTICAL, "variables"),
        (claim_of(T, single(qudit_z("a", "b", 3)), "different"), [Step("different")], "qubits"),
        (claim_of(T, W, "equal"), [Step("start", {"of": "A"})], "a box"),
        (claim_of(T, T, "equal"), [Step("computed")], "`computed`"),
        (claim_of(T, T, "equal"), [Step("start", {"of": "A"})] * 2 + IDENTICAL, "twice"),
        (claim_of(T, T, "undecided"), [], "undecided"),
        (claim_of(*[single(z("a", "b", f"1/{2**61 - 1}"))] * 2, "equal"), IDENTICAL, "prime"),
    ],
)
def test_what_is_not_covered_is_a_limit(claim, steps, reason):
    assert reason in out_of_reach(claim, steps)
    with pytest.raises(LimitReached, match=reason):
        check_proved(claim, steps, spec_folder())


def spiders(count, pairs):
    """A number: spiders with the phase π/4, and an H between each of the pairs."""
    above, below = ([[] for _ in range(count)] for _ in range(2))
    for j, k in pairs:
        below[j].append(f"{j}-{k}")
        above[k].append(f"{j}+{k}")
    generators = [z(*legs, "1/4") for legs in zip(above, below, strict=True)]
    return Diagram([], [], generators + [h(f"{j}-{k}", f"{j}+{k}") for j, k in pairs])


def test_a_long_sum_is_evaluated_unless_it_is_wide(ocaml):
    zero = Diagram([], [], [], Amplitude())
    ladder = spiders(60, [(k, k + step) for step in (1, 2) for k in range(60 - step)])
    (value,) = evaluate(ladder).entries.values()
    claim = claim_of(ladder, zero, "different")
    assert by_coq(claim, by_one_entry("", "", value, Amplitude())) == ACCEPTED
    assert by_coq(claim, by_one_entry("", "", value + 1, Amplitude())) == 1
    dense = spiders(36, random.Random(0).sample(list(combinations(range(36), 2)), 300))
    with pytest.raises(LimitReached, match="closely connected"):
        by_coq(claim_of(dense, zero, "different"), by_one_entry("", "", ONE, Amplitude()))


def test_the_program_is_compiled_once(ocaml, cache, monkeypatch, tmp_path):
    assert by_coq(claim_of(W, W, "equal"), IDENTICAL) == ACCEPTED
    monkeypatch.setenv("PATH", str(tmp_path))
    assert by_coq(claim_of(W, W, "equal"), IDENTICAL) == ACCEPTED
    assert list((cache / "zxgoi").iterdir()) == [program.compiled(spec_folder())]


def test_other_sources_are_compiled_anew(ocaml, tmp_path):
    program.compiled(spec_folder())
    (folder := tmp_path / "coq" / "checker").mkdir(parents=True)
    for name in ("checker.ml", "main.ml"):
        (folder / name).write_text("let broken =")
    with pytest.raises(InvalidInput, match="could not compile"):
        program.compiled(tmp_path)


def test_a_cache_that_cannot_be_written_is_named(ocaml, monkeypatch, tmp_path):
    (tmp_path / "file").touch()
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "file"))
    with pytest.raises(InvalidInput, match="XDG_CACHE_HOME"):
        program.compiled(spec_folder())


def test_a_program_that_stops_gives_no_verdict(ocaml):
    compiled = program.compiled(spec_folder())
    with pytest.raises(LimitReached, match="without an answer"):
        program.run(compiled, "1 2 x", None, None)
    with pytest.raises(LimitReached, match="no result after"):
        check_proved(claim_of(T, T, "equal"), IDENTICAL, spec_folder(), seconds=1e-9)


def test_other_ocaml_than_coq_extracts_is_rejected(tmp_path):
    """`zxgoi prove --coq` calls this with the real development."""
    build = SimpleNamespace(
        files={EXTRACTING: "", SHIPPED: "let check = true"},
        folder=tmp_path,
        compile=lambda _: (tmp_path / "checker.ml").write_text("let check = true"),
    )
    require_extracted(build)
    build.files[SHIPPED] = "let check = false"
    with pytest.raises(Rejected, match="is not what"):
        require_extracted(build)
