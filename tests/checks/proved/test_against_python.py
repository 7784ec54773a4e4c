"""The proved checker and the Python one must agree, on true certificates and on spoiled ones."""

import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction

import pytest

from circuits import Circuit, built, random_gates, scrambled
from pairs import pair
from two_checkers import ACCEPTED, by_coq, by_python, read
from zxgoi import Amplitude, Phase, single, z
from zxgoi.generators import SPIDERS
from zxgoi_checks.certificates.claims import Claim, Step
from zxgoi_checks.matrices import matrix
from zxgoi_checks.proved import out_of_reach
from zxgoi_checks.purification import purified

pytestmark = pytest.mark.usefixtures("ocaml")

T, S = single(z("a", "b", "1/4")), single(z("a", "b", "1/2"))
TWICE = Circuit(1).z(0, "1/8").z(0, "1/8").diagram
MEASURED = [Circuit(1).h(0).z(0, angle).measure(0).diagram for angle in ("1/4", "1/2")]
SAME_MEASUREMENT = Circuit(1).h(0).z(0, "1/8").z(0, "1/8").measure(0).diagram


def toffolis(qubits):
    """The same Toffoli gates as boxes, and with T gates."""
    boxes, gates = Circuit(qubits), Circuit(qubits)
    for k in [*range(qubits - 2), *range(qubits - 2)]:
        boxes.h(k + 2).controlled([k, k + 1, k + 2]).h(k + 2)
        gates.toffoli(k, k + 1, k + 2)
    return boxes.diagram, gates.diagram


def circuits(seed, angles):
    """Equal circuits, or for an odd seed ones that differ in an angle."""
    gates = list(random_gates(3, 14, seed, angles))
    other = [*gates[:7], ("z", 0, angles[0]), *gates[7:]] if seed % 2 else gates
    return built(3, gates), scrambled(built(3, other), seed)


def test_both_accept_true_certificates(certify):
    seen = Counter()
    for seed in range(64):
        a, b, options = pair(seed)
        if a.exact and not a.variables:
            claim, steps = read(certify(a, b, **options))
            if not out_of_reach(claim, steps):
                assert (by_coq(claim, steps), by_python(claim, steps)) == (ACCEPTED, ACCEPTED), seed
                seen.update({step.rule for step in steps})
    assert min(seen["equal"], seen["different"]) >= 8, seen
    assert seen.keys() >= {"sum-free", "sum-quarter", "sum-equation"}, seen


@pytest.mark.parametrize("angles", [("1/1024", "1/4"), ("1/105", "2/3"), ("1/1000003", "1/2")])
@pytest.mark.parametrize("up_to", ["exact", "phase", "scalar"])
def test_any_rational_angle_is_covered(certify, angles, up_to):
    for seed, verdict in enumerate(("equal", "different")):
        claim, steps = read(certify(*circuits(seed, angles), up_to=up_to))
        assert (claim.verdict, by_coq(claim, steps)) == (verdict, ACCEPTED)


def test_toffoli_gates_and_ancillas_are_covered(certify):
    controlled = Circuit(5).controlled(range(5), Fraction(1, 8)).diagram
    for a, b, options in [
        (*toffolis(12), {}),
        (controlled, Circuit(5).diagram, {"ancillas": [4]}),
        (controlled, Circuit(5).diagram, {"input": "xx0xx", "mixed": True}),
    ]:
        claim, steps = read(certify(a, b, **options))
        assert (claim.verdict, by_coq(claim, steps)) == ("equal", ACCEPTED)


def entangled():
    return Circuit(2).h(0).cnot(0, 1).h(1).z(1, "1/4")


@pytest.mark.parametrize("input", [None, "x1", "01|11"])
def test_mixed_maps_are_covered(certify, input):
    a = entangled().measure(0).measure(1).diagram
    b = entangled().z(0, 1).measure(1).measure(0).diagram
    claim, steps = read(certify(a, b, input=input))
    assert (claim.verdict, by_coq(claim, steps)) == ("equal", ACCEPTED)
    assert by_coq(replace(claim, b=times(b, 2)), steps) != ACCEPTED


@pytest.mark.parametrize(("input", "pure_input"), [(None, None), ("x1", "x1"), ("01|11", None)])
@pytest.mark.parametrize("factor", [Amplitude.exp_i_pi(Fraction(1, 3)), 2])
def test_equal_purifications_give_equal_mixed_maps(certify, input, pure_input, factor):
    a = entangled().measure(0).measure(1).diagram
    b = times(entangled().measure(1).measure(0).diagram, factor)
    pure, steps = read(certify(purified(a), purified(b), input=pure_input, up_to="scalar"))
    claim, steps = replace(pure, a=a, b=b, mixed=True, input=input), [Step("purify"), *steps]
    assert by_coq(claim, steps) == by_python(claim, steps) == ACCEPTED
    exactly, expected = replace(claim, up_to="exact"), len(steps) - 1 if factor == 2 else ACCEPTED
    assert by_coq(exactly, steps) == by_python(exactly, steps) == expected


def test_identical_purifications_need_no_sums():
    a = entangled().measure(0).z(1, "1/4").diagram
    ground_last = sorted(a.generators, key=lambda g: g.kind == "ground")
    claim = Claim(a, replace(a, generators=ground_last), "equal", "exact", True, None, None, None)
    steps = [Step("purify"), Step("equal", {"numerator": Amplitude.of(1)})]
    assert by_coq(claim, steps) == by_python(claim, steps) == ACCEPTED
    false = replace(claim, b=entangled().measure(0).z(1, "1/2").diagram)
    assert by_coq(false, steps) == by_python(false, steps) == 1


def test_all_entries_stand_for_some(certify):
    claim, steps = read(certify(T, TWICE))
    some, opened = replace(claim, input="1"), [Step("open"), *steps]
    assert by_coq(some, opened) == by_python(some, opened) == ACCEPTED


@pytest.mark.parametrize(
    ("input", "up_to", "factor", "differ"),
    [
        ("x", "scalar", 1, True),
        ("1", "exact", 1, True),
        ("1", "phase", 2, True),
        ("1", "scalar", 0, True),
        ("1", "phase", 1, False),
        ("1", "scalar", 2, False),
        ("0", "exact", 1, False),
    ],
)
def test_inner_products_show_a_difference(input, up_to, factor, differ):
    claim = Claim(T, times(S, factor), "different", up_to, False, None, None, None)
    t, s = (matrix(diagram, input=input).entries for diagram in (claim.a, claim.b))
    steps = [Step("restrict", {"input": input}), *(Step("start", {"of": of}) for of in "AB")]
    for of, left, right in (("A†A", t, t), ("A†B", t, s), ("B†B", s, s)):
        products = (left[key].conjugate() * right[key] for key in left.keys() & right.keys())
        steps += [Step("start", {"of": of}), Step("value", {"value": sum(products, Amplitude())})]
    steps.append(Step("different"))
    expected = ACCEPTED if differ else len(steps) - 1
    assert by_coq(claim, steps) == by_python(claim, steps) == expected
    elsewhere = replace(claim, input="1" if input == "0" else "0")
    assert by_coq(elsewhere, steps) == by_python(elsewhere, steps) == 0


def spoiled(step, bits):
    """Steps that break a side condition of this one, or that use other bits of its sum."""
    rule, members = step
    for name in {"value", "numerator"} & members.keys():
        yield Step(rule, {**members, name: members[name] + 1})
    for name in {"bit", "replaced"} & members.keys():
        yield from (Step(rule, {**members, name: bit}) for bit in (*bits, 10**6))
    if "q" in members:
        q, own = members["q"], frozenset([members["bit"]])
        for other in ([*q, frozenset()], [*q, frozenset(bits)], [*q, own | {bits[0]}], q[1:]):
            if len(set(other)) == len(other):
                yield Step(rule, {**members, "q": other})
        yield Step("sum-free", {"bit": members["bit"]})
        yield Step(
            "sum-change" if rule == "sum-quarter" else "sum-quarter",
            {"bit": members["bit"], "q": q},
        )


@pytest.mark.parametrize("which", ["Toffoli", "Clifford+T", "different", "mixed"])
def test_both_refuse_spoiled_steps(certify, which):
    a, b = {
        "Toffoli": toffolis(3),
        "Clifford+T": circuits(2, ("1/4", "1/2")),
        "different": circuits(1, ("1/4", "1/2")),
        "mixed": MEASURED,
    }[which]
    claim, steps = read(certify(a, b, up_to="phase"))
    source, refused = random.Random(0), 0
    bits = sorted({1, *(step.members.get("bit", 1) for step in steps)})
    changes = [
        (k, new) for k, step in enumerate(steps) for new in spoiled(step, source.sample(bits, 2))
    ]
    for index, step in source.sample(changes, 40):
        wrong = [*steps[:index], step, *steps[index + 1 :]]
        coq, python = by_coq(claim, wrong), by_python(claim, wrong)
        assert (coq == ACCEPTED) == (python == ACCEPTED), (index, step)
        assert coq == ACCEPTED or coq >= index
        refused += coq == python == index
    assert refused >= 25


@pytest.mark.parametrize("side", ["a", "b"])
def test_both_refuse_a_changed_diagram(certify, side):
    claim, steps = read(certify(*toffolis(3)))
    diagram = getattr(claim, side)
    changed = [
        replace(diagram, scalar=-diagram.scalar),
        replace(diagram, outputs=diagram.outputs[::-1]),
    ]
    for k, g in enumerate(diagram.generators):
        if g.kind in SPIDERS and k % 2:
            turned = replace(g, phase=g.phase + Phase.of(Fraction(1, [1, 2, 4, 64][k // 2 % 4])))
            generators = [*diagram.generators[:k], turned, *diagram.generators[k + 1 :]]
            changed.append(replace(diagram, generators=generators))
    for other in changed:
        false = replace(claim, **{side: other})
        assert ACCEPTED not in (by_coq(false, steps), by_python(false, steps))


def times(diagram, factor):
    return replace(diagram, scalar=diagram.scalar * factor)


@pytest.mark.parametrize(
    ("a", "b", "options", "change"),
    [
        (T, TWICE, {}, {"verdict": "different"}),
        (T, S, {}, {"verdict": "equal"}),
        (T, S, {}, {"input": "0"}),  # the entry lies outside the question
        (T, S, {}, {"up_to": "scalar"}),  # one entry fits some λ
        (T, S, {}, {"b": TWICE}),
        (T, T, {}, {"b": S}),
        (T, S, {"input": "1", "up_to": "phase"}, {"up_to": "exact"}),
        (T, times(TWICE, 2), {"up_to": "scalar"}, {"up_to": "phase"}),
        (T, S, {"input": "0"}, {"input": "1"}),
        (T, S, {"input": "0"}, {"input": None}),
        (T, Circuit(2).diagram, {}, {"b": TWICE}),
        (MEASURED[0], times(SAME_MEASUREMENT, 2), {"up_to": "scalar"}, {"up_to": "phase"}),
        (*MEASURED, {}, {"b": Circuit(1).measure(0).diagram}),
    ],
)
def test_both_refuse_evidence_for_another_claim(certify, a, b, options, change):
    claim, steps = read(certify(a, b, **options))
    assert by_coq(claim, steps) == ACCEPTED
    false = replace(claim, **change)
    assert ACCEPTED not in (by_coq(false, steps), by_python(false, steps))


@pytest.mark.parametrize("ratio", [(0, 0), (0, 1), (1, 0)])
def test_neither_number_of_the_ratio_may_be_zero(certify, ratio):
    claim, steps = read(certify(times(T, 0), times(TWICE, 0), up_to="scalar"))
    numerator, denominator = map(Amplitude.of, ratio)
    steps[-1] = Step("equal", {"numerator": numerator, "denominator": denominator})
    assert by_coq(claim, steps) == by_python(claim, steps) == len(steps) - 1


def test_both_refuse_steps_that_are_missing_or_out_of_place(certify):
    claim, steps = read(certify(T, TWICE))
    values = [k for k, step in enumerate(steps) if step.rule == "value"]
    for wrong in [
        [],
        steps[:-1],
        steps[1:],
        [*steps, steps[-1]],
        [*steps[:-1], Step("open"), steps[-1]],
        [Step("purify"), *steps],
        steps[values[0] + 1 :],
        *([*steps[:k], *steps[k + 1 :]] for k in values),
    ]:
        assert by_coq(claim, wrong) == by_python(claim, wrong) != ACCEPTED
