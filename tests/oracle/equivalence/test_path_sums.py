"""The methods that never list a map, held to the matrix semantics on diagrams that it can list."""

from collections import Counter

import pytest

from faulty_sums import FAULTS, planted
from pairs import pair
from zxgoi import LimitReached
from zxgoi_checks.matrices import matrix_at
from zxgoi_oracle import equiv
from zxgoi_oracle.equivalence import bisection, findings
from zxgoi_oracle.equivalence.methods import choice, columns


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
            patch.setattr(choice, "listing", unlisted)
            patch.setattr(findings, "listed_pairs", unlisted)
            patch.setattr(bisection, "FEW_FREE", seed % 3)
            patch.setattr(columns, "_ONES", columns._ONES[: seed % 5])
            found = equiv(a, b, engine="sums", **options)
        seen[found.verdict, found.tolerance is None] += 1
        if found.doubt and (found.tolerance or found.variables):
            continue
        assert found.verdict == expected.verdict or expected.doubt, seed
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
    seen = check(range(200), monkeypatch)
    kinds = [(verdict, exact) for verdict in ("equal", "different") for exact in (True, False)]
    assert min(seen[kind] for kind in kinds) >= 10, seen
    assert seen["undecided", True] <= 4, seen


@pytest.mark.parametrize("fault", [name for name in FAULTS if "lifted" not in name])
def test_a_fault_in_the_sums_changes_a_verdict_or_an_entry(fault, monkeypatch):
    with planted(fault), pytest.raises(AssertionError):
        check(range(240), monkeypatch)
