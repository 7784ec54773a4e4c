"""Whatever steps the checker is given, its bounds hold the distance as NumPy computes it.

Rules are applied however much they cost, so that their errors are large enough to see.
`ZXGOI_EXAMPLES` makes the tests longer.
"""

import os
import random
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import product

import numpy as np
import pytest

from circuits import Circuit, random_gates
from distances import circuit_pair, distance, graph_pair
from tangles import tangle
from zxgoi import Phase, ground
from zxgoi.errors import LimitReached
from zxgoi.generators import SPIDERS
from zxgoi_checks import matrix
from zxgoi_checks.certificates import flow, words
from zxgoi_checks.certificates.bounds import part_compared
from zxgoi_checks.certificates.checker import Checker
from zxgoi_checks.certificates.claims import Claim, Wrong
from zxgoi_checks.certificates.distances import after_discarding
from zxgoi_checks.certificates.graphs import ENVIRONMENT
from zxgoi_checks.certificates.intervals import high, low
from zxgoi_checks.certificates.leftovers import connected, part_of
from zxgoi_checks.certificates.miters import Miter
from zxgoi_checks.purification import purified
from zxgoi_oracle import to_numpy
from zxgoi_oracle.engine.limits import Limits
from zxgoi_oracle.equivalence import solve
from zxgoi_oracle.equivalence.api import document_of, posed
from zxgoi_oracle.equivalence.bounds.flow import flow_of
from zxgoi_oracle.equivalence.certificate import evidence
from zxgoi_oracle.equivalence.certificate.by_word import _best_states
from zxgoi_oracle.equivalence.verdict import Verdict

EXAMPLES = int(os.environ.get("ZXGOI_EXAMPLES", 60))
NOISE = 1e-11  # of NumPy's own figures


def bound_by(attempt, claim):
    with suppress(Wrong, LimitReached):
        if steps := attempt(Limits(work=1 << 14)):
            checker = Checker(claim)
            for step in steps:
                checker.take(step)
            return {step.rule for step in steps}, checker.bound
    return set(), None


def test_every_kind_of_evidence_bounds_the_distance():
    seen = Counter()
    for seed in [*range(22, 22 + EXAMPLES // 10), 373]:
        a, b, options, *maps, _ = (graph_pair if seed % 3 == 2 else circuit_pair)(seed)
        least, most = distance(*maps, options)
        problem = posed([document_of(a), document_of(b)], options)[0]
        found = solve.solve(replace(problem, tolerance=max(least / 2, 1e-14)), Limits())
        for verdict, attempts in (
            (Verdict("equal", found.factor, tolerance=0.9), evidence._for_equal),
            (Verdict("different", None, found.witness, tolerance=1e-30), evidence._for_different),
        ):
            claim = evidence.claim_of(replace(problem, floating=True), verdict)
            for attempt in attempts(claim, problem, verdict, Limits()):
                rules, bound = bound_by(attempt, claim)
                seen.update((verdict.word, rule) for rule in rules)
                if rules and verdict.word == "equal":
                    assert bound >= least - NOISE, (seed, rules)
                elif rules:
                    assert bound <= most * (1 + NOISE) + NOISE, (seed, rules)
    assert all(seen["equal", rule] for rule in ("word", "snap", "purify", "matrices")), seen
    lower = ("word", "estimate", "matrices", "restrict", "run")
    assert all(seen["different", rule] for rule in lower), seen


WORD_RULES = ("turn", "merge", "split", "slide", "absorb")
WEAK = Fraction(1, 20)
# The gates of A and of B, how each wire ends (kept, measured or discarded), and the fixed inputs.
WORDS = [
    ([("controlled", [0, 1], WEAK)], [], "kk", [None, None]),
    (
        [("h", 0), ("controlled", [0, 1], WEAK), ("z", 0, -WEAK / 2), ("h", 0)],
        [],
        "md",
        [None, None],
    ),
    (  # the phase passes a gate that it does not commute with
        [("controlled", [0, 1], WEAK), ("cnot", 2, 0)],
        [("cnot", 2, 0), ("controlled", [0, 1], WEAK)],
        "kkk",
        [None, None, None],
    ),
]


@cache
def word_case(seed):
    """Two circuits, their fixed inputs, options, and their distance."""
    source = random.Random(seed)
    *sides, ends, inputs = WORDS[seed] if seed < len(WORDS) else random_word(source, seed)
    diagrams, kraus = [], []
    for gates in sides:
        circuit = Circuit(len(ends))
        for name, *arguments in [*gates, *(("measure", k) for k, e in enumerate(ends) if e == "m")]:
            getattr(circuit, name)(*arguments)
        discarded = [edge for edge, end in zip(circuit.wires, ends, strict=True) if end == "d"]
        circuit.generators += map(ground, discarded)
        circuit.wires = [edge for edge in circuit.wires if edge not in discarded]
        diagrams.append(circuit.diagram)
        array = to_numpy(matrix(purified(circuit.diagram))).reshape(-1, *[2] * len(ends))
        array = array[:, *(slice(None) if bit is None else bit for bit in inputs)]
        kraus.append(array.reshape(1 << len(circuit.wires), -1, 1 << inputs.count(None)))
    options = {
        "up_to": source.choice(["exact", "phase", "scalar"]),
        "mixed": diagrams[0].has_ground,
    }
    return diagrams, inputs, options, distance(*(k.swapaxes(0, 1) for k in kraus), options)


def random_word(source, seed):
    """Circuits that share some gates. Each has weak ones of its own."""
    wires = source.choice([2, 2, 3])
    shared = list(random_gates(wires, source.randint(0, 4), seed, ["1/4", "~0.3"]))
    sides = list(shared), list(shared)
    if wires == 2 and seed % 4 == 2:
        for gates in sides:
            gates[1:1] = [("measure", 0), ("h", 0)]
    for gates in source.choices(sides, k=source.randint(1, 3)):
        pair, weak = source.sample(range(wires), 2), Fraction(source.randint(1, 16), 256)
        turned, place = [("h", pair[0])] * source.randint(0, 1), source.randint(0, len(gates))
        gates[place:place] = [*turned, ("controlled", pair, weak), *turned]
    ends = source.choices("kmd", k=wires) if wires == 2 and seed % 2 else "k" * wires
    return *sides, ends, [source.choice([None, None, None, 0, 1]) for _ in range(wires)]


def apply_at_random(source, miter, wanted):
    """Apply the rule with the first arguments that it takes. Return whether there are any."""
    gates = [number for number, node in miter.nodes.items() if node.kind == "gate"]
    more = {
        "turn": [(False,), (True,)],
        "split": [(0, 0), (1, 1), (0, 1)],
        "absorb": [()],
    }.get(wanted, [(gate,) for gate in gates])
    choices = [(gate, *rest) for gate in gates for rest in more]
    for arguments in source.sample(choices, len(choices)):
        with suppress(Wrong):
            getattr(miter, wanted)(*arguments)
            return True
    return False


def bound_of(miter, options, source, upper):
    while miter.measured:
        with suppress(Wrong):
            miter.release(0, source.choice([0, 0, 0, 1]))
    while numbers := miter.nodes.keys() - {ENVIRONMENT}:
        part = part_of(connected(miter.nodes[number := min(numbers)]))
        miter.close(number) if upper else miter.probe(number, _best_states(part)[0])
    if options["mixed"]:
        return after_discarding(miter.at_most(options["up_to"].replace("exact", "phase")))
    return (miter.at_most if upper else miter.at_least)(options["up_to"])


def wrong_bounds(seeds, seen):
    """Each seed for which a word, after one rule and then a few more, has a wrong bound."""
    for seed, first, upper in product(seeds, WORD_RULES, (True, False)):
        source = random.Random(f"{seed} {first} {upper}")
        diagrams, inputs, options, (least, most) = word_case(seed)
        if options["mixed"] and not upper:
            continue
        miter, later = (
            Miter(*diagrams, inputs),
            source.choices(WORD_RULES, k=seed % 3 * 2 * (seed > 2)),
        )
        applied = [rule for rule in [first, *later] if apply_at_random(source, miter, rule)]
        bound = bound_of(miter, options, source, upper)
        seen.update(applied if 0 < bound < 0.5 else ())
        if bound < least - NOISE if upper else bound > most + NOISE:
            yield seed


def test_any_rules_keep_the_distance_within_their_error():
    seen = Counter()
    assert not list(wrong_bounds(range(EXAMPLES // 3), seen))
    assert all(seen[rule] for rule in WORD_RULES), seen


def free_of_charge(rule):
    def applied(word, *arguments, original=getattr(words.Word, rule)):  # noqa: B008
        error = word.error
        original(word, *arguments)
        word.error = error

    return applied


@pytest.mark.parametrize(
    ("holder", "name", "faulty"),
    [
        *((words.Word, rule, free_of_charge(rule)) for rule in ("split", "slide", "absorb")),
        (words, "_mixing", lambda *_: 0),
    ],
)
def test_a_rule_that_forgets_its_error_is_caught(holder, name, faulty, monkeypatch):
    monkeypatch.setattr(holder, name, faulty)
    assert next(wrong_bounds(range(20), Counter()), None) is not None


def wrong_norms(seeds, seen):
    """Each seed for which a flow bounds wrongly a norm, or how far turned spiders move a map."""
    for seed in seeds:
        source = random.Random(seed)
        if seed % 2:
            old = tangle(source, ["0 1 1/2 -1/2 1/4", "0 1/2"], 4)
        else:
            circuit = Circuit(3)
            for name, *arguments in random_gates(3, 7, seed, ["0", "1/2", "1", "1/4"]):
                getattr(circuit, name)(*arguments)
            old = circuit.controlled([0, 1]).h(source.randrange(2)).diagram
        ends = ("".join(source.choices("xx01", k=len(side))) for side in (old.inputs, old.outputs))
        old = part_compared(Claim(old, old, "equal", "exact", False, *ends, 0.5), old)
        turn = Phase.of(Fraction(1, source.choice([2, 16])))
        generators = [
            replace(g, phase=g.phase + turn) if g.kind in SPIDERS and source.random() < 0.15 else g
            for g in old.generators
        ]
        new = replace(old, generators=generators, scalar=old.scalar * source.choice([1, 1, 2]))
        order = [vertex for vertex, _ in flow_of(old).order]
        source.shuffle(order) if seed % 3 == 0 else None
        floor, ceiling, moved = flow.norms_of(old, new, order)
        x, y = (to_numpy(matrix(diagram)) for diagram in (old, new))
        sizes = [np.linalg.norm(array, 2) for array in (x, y, x - y)]
        seen["tight"] += low(floor) > 0.99 * high(ceiling)
        within = low(floor) - NOISE <= min(sizes[:2]) and max(sizes[:2]) <= high(ceiling) + NOISE
        if not within or sizes[2] > high(moved) + NOISE:
            yield seed


def test_a_flow_bounds_the_norm_in_any_order():
    seen = Counter()
    assert not list(wrong_norms(range(EXAMPLES * 2), seen))
    assert seen["tight"] >= 2


@pytest.mark.parametrize(("forgotten", "first"), [("free", 0), ("boxes", 170)])
def test_a_flow_that_takes_too_much_for_pauli_is_caught(forgotten, first, monkeypatch):
    def careless(graph, *arguments, original=flow._uncorrected):
        getattr(graph, forgotten).clear()
        return original(graph, *arguments)

    monkeypatch.setattr(flow, "_uncorrected", careless)
    assert next(wrong_norms(range(first, 1000), Counter()), None) is not None
