"""The bounds on the distance, and the verdicts that rest on them, held against NumPy."""

import math
import random
from collections import Counter

import numpy as np
import pytest

from distances import circuit_pair, distance, document, graph_pair, random_gates
from tangles import tangle
from zxgoi_checks import matrix
from zxgoi_oracle import equiv, to_numpy
from zxgoi_oracle.equivalence import portfolio, solve
from zxgoi_oracle.equivalence.bounds import probes
from zxgoi_oracle.equivalence.bounds.flow import flow_of
from zxgoi_oracle.equivalence.bounds.layers import log2_norm_by_layers
from zxgoi_oracle.equivalence.bounds.norms import DiamondNorm, OperatorNorm
from zxgoi_oracle.equivalence.methods import choice, dilation, snapping

LEFT_OUT = [(), ("blocks",), ("blocks", "listing"), ("blocks", "listing", "snapping")]
NOISE = 1e-13  # of NumPy's own result, for maps of norm 1


def check(pairs, monkeypatch, subsets=LEFT_OUT):
    """Each pair is compared by the whole portfolio, and by what is left without some methods."""
    seen = Counter()
    for seed, (a, b, options, left, right, only_rounding) in pairs:
        source = random.Random(seed)
        least, most = distance(left, right, options)
        noise = NOISE / max(np.linalg.norm(left) ** (1 + options["mixed"]), 1e-300)
        tolerance = source.choice([None, None, 1e-8, 1e-4, 0.02])
        left_out = source.choice(subsets)

        def fewer(problem, used=(), left_out=left_out):
            return [m for m in choice.methods_for(problem, used) if m.__name__ not in left_out]

        with monkeypatch.context() as patch:
            patch.setattr(portfolio, "methods_for", fewer)
            patch.setattr(solve, "methods_for", fewer)
            result = equiv(a, b, tolerance=tolerance, **options)
        if result.exact:
            continue
        bounds, why = result.distance, (seed, least, most, result.methods, str(result))
        assert bounds.at_least <= most + noise or noise > 1, why
        assert bounds.at_most >= least - noise or noise > 1, why
        if result.verdict == "equal":
            assert bounds.at_most <= result.tolerance <= (tolerance or 1e-3), why
        if result.verdict == "different":
            assert bounds.at_least > result.tolerance, why
            assert tolerance or not only_rounding, why
            assert result.witness.entry, why
        assert not set(result.methods[:1]) & set(left_out), why
        seen[result.verdict, "listing" in left_out] += 1
    return seen


def circuits(seeds):
    return ((seed, circuit_pair(seed)) for seed in seeds)


def graphs(seeds):
    return ((seed, graph_pair(seed)) for seed in seeds)


@pytest.mark.parametrize(("pairs", "count"), [(circuits, 160), (graphs, 80)])
def test_both_bounds_hold(pairs, count, monkeypatch):
    seen = check(pairs(range(count)), monkeypatch)
    assert min(seen["equal", False], seen["different", False]) >= count / 8, seen
    assert seen["undecided", False] <= count / 12, seen


FAULTS = {
    "every map counts as an isometry": (snapping, "_weight", lambda *_: 1.0),
    "entries count as the norm": (OperatorNorm, "upper", lambda _, values: abs(values).max()),
    "entries count as the diamond norm": (DiamondNorm, "upper", lambda _, v: abs(v).max() / 2),
    "post-selection costs nothing": (dilation, "floor_of_norm", lambda *_: 1.0),
    "λ must be 1": (probes, "least_gap", lambda found, _: probes._gap_at(found, 1)),
}
# The methods that would decide these small pairs before the faulty one has its turn.
HIDDEN_BY = {
    "every map counts as an isometry": ("listing", "whole_maps"),
    "post-selection costs nothing": ("listing",),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_an_unsound_bound_is_caught(fault, monkeypatch):
    monkeypatch.setattr(*FAULTS[fault])
    subsets = [HIDDEN_BY.get(fault, ())]
    with pytest.raises(AssertionError):
        check(circuits(range(0, 400, 4)), monkeypatch, subsets)


def test_the_norm_from_a_flow_is_a_bound_and_is_exact_for_an_isometry():
    isometries = 0
    for seed in range(300):
        diagram = tangle(random.Random(seed), ["0", "1/2", "1", "1/4", "~0.3"], 5)
        if diagram.has_ground or diagram.dimensions or len(diagram.inputs + diagram.outputs) > 7:
            continue
        array, flow = to_numpy(matrix(diagram)), flow_of(diagram)
        norm = np.linalg.norm(array, 2)
        assert norm <= 2 ** min(flow.log2_norm, log2_norm_by_layers(diagram)) * (1 + 1e-9), seed
        if flow.isometry:
            isometries += 1
            expected = 4**flow.log2_norm * np.eye(array.shape[1])
            assert np.allclose(array.conj().T @ array, expected), seed
    assert isometries >= 10


@pytest.mark.parametrize("seed", range(3))
def test_the_diagram_of_a_circuit_has_a_flow(seed):
    circuit = document(12, list(random_gates(random.Random(seed), 12, 200)))
    flow = flow_of(circuit.diagram)
    assert flow.isometry
    assert math.isclose(flow.log2_norm, 0, abs_tol=1e-9)
