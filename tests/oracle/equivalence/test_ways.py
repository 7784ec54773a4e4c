"""The ways that never list a map, held to the matrix semantics on diagrams that it can list."""

import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction

import pytest

from circuits import built, random_gates, scrambled
from faulty_sums import FAULTS, planted
from tangles import ANGLES, SYMBOLIC, tangle
from zxgoi import Amplitude, LimitReached, Phase, connect, parallel
from zxgoi.generators import SPIDERS
from zxgoi_checks.matrices import matrix_at
from zxgoi_oracle import equiv
from zxgoi_oracle.equivalence import search
from zxgoi_oracle.equivalence.decision import Decision
from zxgoi_oracle.equivalence.question import Question
from zxgoi_oracle.equivalence.verdicts import word

FACTORS = [Amplitude.of(1), Amplitude.exp_i_pi(Fraction(1, 4)), Amplitude.of(3), Amplitude()]


def pair(seed):
    source = random.Random(seed)
    if seed % 4 == 3:
        angles = source.choice([("1/4", "1/2"), ("~0.3", "~-0.3", "1/2")])
        a = built(3, random_gates(3, 10, seed, angles))
    else:
        a = tangle(source, [ANGLES[:3], ANGLES[4:], SYMBOLIC][seed % 4], 5)
    b = scrambled(a, seed)
    spiders = [k for k, g in enumerate(b.generators) if g.kind in SPIDERS]
    if spiders and source.random() < 0.5:
        generators, k = list(b.generators), source.choice(spiders)
        turned = generators[k].phase + source.choice([Phase.of(1), Phase.of(Fraction(1, 4))])
        generators[k] = replace(generators[k], phase=turned)
        b = replace(b, generators=generators)
    b = replace(connect(b), scalar=b.scalar * source.choices(FACTORS, [4, 2, 2, 1])[0])
    if source.random() < 0.3:
        other = built(2, random_gates(2, 3, seed))
        a, b = parallel(other, a), parallel(other, b)
    options = {"up_to": source.choice(["exact", "phase", "scalar"])}
    if source.random() < 0.3:
        options["input"] = "".join(source.choices("01x", k=len(a.inputs)))
    return a, b, options


def close(x, y):
    return x == y or (not x.variables and abs(complex(x) - complex(y)) < 1e-8)


def check(seeds, monkeypatch):
    def unlisted(*_):
        raise LimitReached("not listed")

    seen = Counter()
    for seed in seeds:
        a, b, options = pair(seed)
        mixed = a.has_ground
        try:
            for d in (a, b):
                matrix_at(d, {}, max_products=2000)
        except LimitReached:
            continue
        expected = equiv(a, b, engine="matrix", **options)
        with monkeypatch.context() as patch:
            patch.setattr(Decision, "_listed", unlisted)
            patch.setattr(Question, "pairs", unlisted)
            patch.setattr(search, "_LISTED", seed % 3)
            patch.setattr(search, "_ONES", search._ONES[: seed % 5])
            found = equiv(a, b, engine="sums", **options)
        seen[word(found), found.tolerance is None] += 1
        if found.doubt and (found.tolerance or found.variables):
            continue
        assert word(found) == word(expected) or expected.doubt, seed
        if found.ok and not found.variables and matrix_at(a, {}).entries and "input" not in options:
            one, other = found.factor, expected.factor
            assert close(one.numerator * other.denominator, other.numerator * one.denominator), seed
        if found.witness:
            maps = [matrix_at(d.substitute(found.witness.values), {}, mixed=mixed) for d in (a, b)]
            for entry in filter(None, (found.witness.entry, found.witness.pivot)):
                true = [m[entry.output, entry.input] for m in maps]
                assert all(map(close, true, (entry.a, entry.b))), seed
    return seen


def test_verdicts_factors_and_entries_are_those_of_the_matrices(monkeypatch):
    seen = check(range(240), monkeypatch)
    kinds = [(verdict, exact) for verdict in ("equal", "different") for exact in (True, False)]
    assert min(seen[kind] for kind in kinds) >= 10, seen
    assert seen["undecided", True] <= 4, seen


@pytest.mark.parametrize("fault", [name for name in FAULTS if "lifted" not in name])
def test_a_fault_in_the_sums_changes_a_verdict_or_an_entry(fault, monkeypatch):
    with planted(fault), pytest.raises(AssertionError):
        check(range(240), monkeypatch)
