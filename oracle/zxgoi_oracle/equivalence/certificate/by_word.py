"""Evidence from the word of two circuits: shorten it, and multiply out what is left."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import reduce

import numpy as np

from zxgoi_checks.certificates.checker import Checker
from zxgoi_checks.certificates.claims import Claim, Step
from zxgoi_checks.certificates.fixed import Doubles
from zxgoi_checks.certificates.graphs import ENVIRONMENT
from zxgoi_checks.certificates.isometries import UNIT
from zxgoi_checks.certificates.leftovers import MAX_ENTRIES, Part, connected, part_of
from zxgoi_checks.certificates.miters import Miter, State
from zxgoi_oracle.engine.limits import Limits
from zxgoi_oracle.equivalence.certificate.by_sums import followed, setting
from zxgoi_oracle.equivalence.certificate.shortening import Shortener
from zxgoi_oracle.equivalence.verdict import Witness

# The most that one rule may cost. A threshold is raised only when no rule fits any more.
_THRESHOLDS = (1e-13, 1e-11, 1e-8, 1e-6, 2e-5, 3e-4, 3e-3, 3e-2)
_CHEAP, _AFFORDABLE = 1 << 20, 1 << 25  # multiplications; the checker does 3 million a second
_LISTED = 8  # open wires of a part whose eigenvectors are worked out


def by_word(
    claim: Claim, witness: Witness | None, limits: Limits, *, purified: bool
) -> Iterator[list[Step] | None]:
    """The steps. It first gives None if they take long, so that other evidence can be tried.

    If `purified`, the grounded wires are matched in their order, so that both ends can cancel.
    """
    checker = Checker(claim)
    first = followed(checker, [*(setting(witness) if witness else ()), Step("word")])
    assert checker.miter
    word = Shortener(checker.miter, limits)
    while purified and checker.miter.measured:
        word.take("release", enters=0, leaves=0)
    finish, last = (_probe_parts, Step("apart")) if witness else (_close_parts, Step("within"))
    yield from finish(word, claim.tolerance or 0)
    yield [*first, *word.steps, *followed(checker, [last])]


def _close_parts(word: Shortener, tolerance: float) -> Iterator[None]:
    miter = word.miter
    for threshold in (t for t in _THRESHOLDS if t <= 10 * tolerance or t == _THRESHOLDS[0]):
        word.shorten(threshold)
        if miter.error > tolerance * UNIT:
            return
        if not word.gates() or (not miter.measured and _work_to_close(miter) <= _CHEAP):
            break
    while miter.measured:
        word.take("release", enters=0, leaves=_way_out(miter))
    if (work := _work_to_close(miter)) > _AFFORDABLE:
        return
    if work > _CHEAP:
        yield None
    for number, _ in _parts(miter):
        word.take("close", node=number)


def _way_out(miter: Miter) -> int:
    """The output of the environment to which its first input is best passed."""
    environment = miter.environment
    edge = environment.inputs[0]
    discarded = (k for k, measured in enumerate(miter.measured) if not measured)
    for k in () if miter.measured[0] else discarded:
        after = environment.outputs[k]
        if after is edge or (edge.source.kind == "source" and after.target.kind == "sink"):
            return k
    return 0


def _parts(miter: Miter) -> list[tuple[int, Part]]:
    """Each part of the word, with its first node."""
    seen, parts = {ENVIRONMENT}, []
    for number, node in miter.nodes.items():
        if number not in seen:
            nodes = connected(node)
            seen.update(other.number for other in nodes)
            parts.append((number, part_of(nodes)))
    return parts


def _work(part: Part, columns: int) -> float:
    fits = columns << part.open + part.ancillas <= MAX_ENTRIES
    return part.work(columns) if fits else math.inf


def _work_to_close(miter: Miter) -> float:
    return sum(_work(part, 1 << part.open) for _, part in _parts(miter))


def _probe_parts(word: Shortener, tolerance: float) -> Iterator[None]:
    miter = word.miter
    for threshold in _THRESHOLDS:
        word.shorten(threshold)
        parts = _parts(miter)
        narrow = [(number, part) for number, part in parts if _work(part, 2) <= _AFFORDABLE]
        probes = {number: _best_states(part) for number, part in narrow}
        overlaps = math.prod((means for _, means in probes.values()), start=np.ones(2, complex))
        # If a small turn is all that shows, 1 - |mean overlap|² is lost in doubles.
        turned = abs(overlaps[0] - overlaps[1]) / 2
        expected = max(turned, math.sqrt(max(1 - abs(overlaps.mean()) ** 2 - 1e-12, 0)))
        if expected > 1.01 * (tolerance + miter.error / UNIT) + 1e-13 or not word.gates():
            break
    if sum(_work(part, 2) for _, part in narrow) > _CHEAP:
        yield None
    for number, (states, _) in probes.items():
        word.take("probe", node=number, states=states)


def _best_states(part: Part) -> tuple[list[State], Doubles]:
    """Two states on which a part is far from any one number, and its mean value on each.

    The phase of the first value is the smaller, so that the gaps of several parts add up.
    """
    states: list[State]
    if part.open <= _LISTED and _work(part, 1 << part.open) <= 16 * _AFFORDABLE:
        matrix = _in_doubles(part, np.eye(1 << part.open, dtype=complex))
        vectors = np.linalg.eig(matrix)[1]
        if part.ancillas:  # the state on which the ancillas come back least clean
            vectors = np.column_stack([vectors, np.linalg.svd(matrix)[2][-1].conj()])
        values = (vectors.conj() * (matrix @ vectors)).sum(axis=0)
        gaps = abs(values[:, None] - values) - abs(values[:, None] + values) * bool(part.ancillas)
        chosen = list(np.unravel_index(gaps.argmax(), gaps.shape))
        states, values = [[vectors[:, k].tolist()] for k in chosen], values[chosen]
    else:
        drawn = np.random.default_rng(0).normal(size=(2, part.open, 2, 2)) @ np.array([1, 1j])
        drawn /= np.linalg.norm(drawn, axis=2, keepdims=True)
        vectors = np.column_stack([reduce(np.kron, [np.ones(1), *factors]) for factors in drawn])
        states, values = drawn.tolist(), (vectors.conj() * _in_doubles(part, vectors)).sum(axis=0)
    if (values[1] * values[0].conjugate()).imag < 0:
        return states[::-1], values[::-1]
    return states, values


def _in_doubles(part: Part, columns: Doubles) -> Doubles:
    """What a part makes of some states, where its ancillas come back in |0⟩."""
    wires = part.open + part.ancillas
    state = np.zeros((1 << wires, columns.shape[1]), complex)
    state[:: 1 << part.ancillas] = columns
    state = state.reshape((2,) * wires + (-1,))
    for gate, places in part.gates:
        count = len(places)
        tensor = gate.doubles.reshape((2,) * 2 * count)
        state = np.tensordot(tensor, state, (list(range(count, 2 * count)), places))
        state = np.moveaxis(state, list(range(count)), places)
    return state.transpose([*part.outputs, wires]).reshape(1 << wires, -1)[:: 1 << part.ancillas]
