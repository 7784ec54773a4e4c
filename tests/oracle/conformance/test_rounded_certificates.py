"""Certificates of verdicts to a tolerance: true ones are certified, and spoiled ones fail."""

import copy
import io
import json
import random
import re
import time
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

from zxgoi import Amplitude, InvalidInput, LimitReached, Phase, Tensor, box, single, z
from zxgoi.numbers.rounded import Rounded
from zxgoi_checks.certificates.moduli import literal
from zxgoi_checks.certificates.words import Word
from zxgoi_oracle import diagram_from_json, equiv, read, replay
from zxgoi_oracle.engine.limits import MemoryExhausted, OutOfTime
from zxgoi_oracle.equivalence.certificate import writing
from zxgoi_oracle.formats.certificates import RULES

HERE = Path(__file__).parent


def circuit(qubits, gates, bits=0):
    registers = f"qubit[{qubits}] q;" + f" bit[{bits}] c;" * bool(bits)
    gates = re.sub(r"#(\d)", r"q[\1]", gates)
    return read(
        io.StringIO(f'OPENQASM 3; include "stdgates.inc"; input float t; {registers} {gates}')
    )


CP = "cp(0.731234568) #0, #1;"
CP_COMPILED = "p(0.365617284) #0; cx #0, #1; p(-0.365617284) #1; cx #0, #1; p(0.365617284) #1;"
SWAP = "cx #1, #2; cx #2, #1; cx #1, #2;"
LAYER = "ry(0.412345678) #0; ry(0.212345678) #1; ry(1.12345678) #2;"
TOFFOLI = (
    "h #2; cx #1, #2; tdg #2; cx #0, #2; t #2; cx #1, #2; tdg #2; cx #0, #2; t #1; t #2; h #2; "
    "cx #0, #1; t #0; tdg #1; cx #0, #1;"
)
MEASURE = "c = measure q;"
CORRECTED = "c[0] = measure #0; if (c[0]) { x #1; } cx #0, #2;"
HERALD = "h #0; cx #0, #1; rx(0.312345678) #1;"
WIDE = "".join(f"h #{k}; cp(0.{k + 1}12345678) #{k}, #{k + 1};" for k in range(9))

# The circuits, the options, the verdict, and rules that its certificate has.
PAIRS = {
    "blocks": (
        (3, LAYER + CP + "ccx #0, #1, #2;" + LAYER),
        (3, LAYER + CP_COMPILED + TOFFOLI + LAYER),
        {"up_to": "exact"},
        "equal word-merge word-split word-close within",
    ),
    "routed through an ancilla": (
        (2, CP),
        (3, SWAP + CP.replace("#1", "#2")),
        {"ancillas": [2], "permute_outputs": [0, 2, 1]},
        "equal word-split within",
    ),
    "commuted": (
        (3, CP + "cz #1, #2; cp(0.212345678) #0, #2;"),
        (3, "cp(0.212345678) #0, #2; cz #1, #2;" + CP),
        {},
        "equal word-slide within",
    ),
    "a phase before the measurement": (
        (3, LAYER + CP + MEASURE, 3),
        (3, LAYER + MEASURE, 3),
        {"measured": True},
        "equal word-absorb word-release within",
    ),
    "a measurement in the middle": (
        (3, LAYER + CP + CORRECTED + LAYER, 1),
        (3, LAYER + CP_COMPILED + CORRECTED + LAYER, 1),
        {},
        "equal word-release word-split within",
    ),
    "a fault": (
        (3, LAYER + CP + LAYER),
        (3, LAYER + "rz(0.0100000) #1;" + CP_COMPILED + LAYER),
        {},
        "different word-probe apart",
    ),
    "a fault before the measurement": (
        (3, LAYER + "cx #0, #1;" + MEASURE, 3),
        (3, LAYER + MEASURE, 3),
        {"measured": True},
        "different run",
    ),
    "a parameter": (
        (2, "rz(t) #0; rz(0.312345678) #0; cx #0, #1;"),
        (2, "cx #0, #1; rz(t + 0.312345678) #0;"),
        {},
        "equal snap equal",
    ),
    "a value of a parameter": (
        (1, "rx(t) #0; rz(0.312345678) #0;"),
        (1, "rz(0.312345678) #0; rx(t) #0;"),
        {},
        "different set apart",
    ),
    "post-selected": (
        (2, HERALD + "rz(0.112345678) #0; rz(0.112345678) #0;"),
        (2, HERALD + "rz(0.224691356) #0;"),
        {"ancillas": [1], "output": "x1"},
        "equal snap value equal",
    ),
    "post-selected, and only near": (
        (2, HERALD),
        (2, HERALD + "rx(0.00100000) #0;"),
        {"output": "x1", "tolerance": 0.002},
        "equal matrices within",
    ),
    "post-selected, with a fault": (
        (2, HERALD),
        (2, HERALD + "rx(0.0100000) #0;"),
        {"output": "x1"},
        "different matrices apart",
    ),
    "wide and post-selected, with a fault": (
        (10, WIDE),
        (10, WIDE + "rz(0.0100000) #3;"),
        {"output": "0" + "x" * 9},
        "different snap estimate apart",
    ),
}


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    """The certificate of each pair, with the two documents."""
    path, found = tmp_path_factory.mktemp("certificates") / "why.json", {}
    for name, (a, b, options, _) in PAIRS.items():
        documents = circuit(*a), circuit(*b)
        verdict = equiv(*documents, **{"up_to": "phase", **options}, certificate=path)
        found[name] = json.loads(path.read_bytes()), documents, verdict
    return found


def only(document):
    (comparison,) = document["comparisons"]
    return comparison


@pytest.mark.parametrize("name", PAIRS)
def test_a_true_certificate_is_certified(written, validator, name):
    document, documents, verdict = written[name]
    word, *rules = PAIRS[name][-1].split()
    result = replay(document, against=documents)
    assert (result.certified, result.verdicts) == (True, (word,))
    assert set(rules) <= {step["rule"] for step in only(document)["steps"]}
    (bound,) = result.bounds
    if word == "equal":
        assert verdict.distance.at_least <= bound <= only(document)["tolerance"]
    else:
        assert only(document)["tolerance"] < bound <= verdict.distance.at_most
    validator("certificate").validate(document)


def false_claims(comparison, source):
    """Changes that leave the steps as they are, and make the claim false."""
    if comparison["verdict"] == "different":
        yield {"a": comparison["b"]}
        yield {"b": comparison["a"]}
        yield {"tolerance": 2.5}
        yield {"verdict": "equal"}
        return
    yield {"verdict": "different"}
    for side in "ab":
        diagram = comparison[side]
        yield {side: diagram | {"scalar": f"({diagram.get('scalar', 1)})·1.01"}}
        if len(diagram["outputs"]) > 1:
            yield {side: diagram | {"outputs": diagram["outputs"][::-1]}}
        # A green spider may do nothing on an ancilla or before a measurement. A red one shows.
        kinds = "X" if comparison["mixed"] or comparison["input"] else "XZ"
        spiders = [k for k, g in enumerate(diagram["generators"]) if g["kind"] in kinds]
        for k in source.sample(spiders, min(len(spiders), 3)):
            changed = copy.deepcopy(diagram)
            changed["generators"][k]["phase"] = f"{changed['generators'][k].get('phase', 0)}+1/50"
            yield {side: changed}


@pytest.mark.parametrize("name", PAIRS)
def test_no_steps_certify_a_claim_that_was_made_false(written, name):
    """Not the true steps, and not those with one left out, repeated or pointed elsewhere."""
    source, comparison = random.Random(name), only(written[name][0])
    for change in false_claims(comparison, source):
        for spoiled in range(2):
            steps = copy.deepcopy(comparison["steps"])
            if spoiled:
                place = source.randrange(len(steps))
                numbers = [key for key, value in steps[place].items() if type(value) is int]
                for key in source.sample(numbers, min(len(numbers), 1)):
                    steps[place][key] += source.choice([-1, 1])
                steps[place : place + 1] *= source.choice([0, 1, 2] if numbers else [0, 2])
            forged = {
                "zxgoi_certificate": 2,
                "comparisons": [comparison | change | {"steps": steps}],
            }
            assert replay(forged).violations, change


@pytest.mark.parametrize("name", ["forged-qutrit", "forged-zero"])
def test_the_forgeries_that_version_1_took_fail(name):
    result = replay(HERE / "forged" / f"{name}.json")
    assert (result.ok, result.certified, len(result.violations)) == (False, False, 1)


def test_rounded_certificates_of_version_1_are_held_to_the_distance(validator):
    result = replay(path := HERE / "released" / "certificate-1-rounded.json")
    validator("certificate").validate(document := json.loads(path.read_bytes()))
    assert (result.ok, len(result.recomputed)) == (True, 1)  # its one `computed`
    assert [bound is not None for bound in result.bounds] == [v == "equal" for v in result.verdicts]
    assert not validator("certificate").is_valid(document | {"zxgoi_certificate": 2})
    with pytest.raises(InvalidInput, match="expected one of"):
        replay(document | {"zxgoi_certificate": 2})


def test_a_true_nearby_whose_bound_is_too_weak_is_computed_again():
    document = json.loads((HERE / "released" / "certificate-1-rounded.json").read_bytes())
    document["comparisons"] = [first := document["comparisons"][0]]
    first["tolerance"] = 0.75 * replay(document).bounds[0]  # the distance is half the angle
    result = replay(document)
    assert (result.ok, result.certified) == (True, False)


def test_a_certificate_of_version_2_as_it_was_first_written(validator):
    result = replay(path := HERE / "released" / "certificate-2.json")
    validator("certificate").validate(document := json.loads(path.read_bytes()))
    rules = {step["rule"] for one in document["comparisons"] for step in one["steps"]}
    assert result.certified
    assert rules >= RULES[2].keys() - RULES[1].keys()


def test_every_number_is_read_back_to_its_last_bit(tmp_path):
    source, turn = random.Random(0), Amplitude.exp_i_pi(Phase.variable("a"))
    numbers = [
        Amplitude.of(Rounded(complex(source.random(), source.random() * small), exponent))
        for small in (1, 1e-20, 1e-300)
        for exponent in (0, -890, -1060, 5000)
    ]
    numbers.append(turn * Fraction(1, 3) + Amplitude.of(0.1))  # only one of its terms is rounded
    for number in numbers:
        tensor = Tensor(2, (((1, 1), number),), Amplitude.of(1))
        angle = Phase.radians(source.random() * 10 ** -source.randrange(30))
        for generator in (box("a", "b", tensor), z("a", "b", angle)):
            diagram = replace(single(generator), scalar=number)
            equiv(diagram, diagram, certificate=tmp_path / "why.json")
            held = diagram_from_json(only(json.loads((tmp_path / "why.json").read_bytes()))["a"])
            assert literal(held) == literal(diagram)
    assert replay(tmp_path / "why.json", against=[diagram, diagram]).certified


@pytest.mark.parametrize("error", [OutOfTime(3), MemoryExhausted(1 << 20)])
def test_a_limit_on_the_evidence_keeps_the_verdict_and_is_said(error, tmp_path, monkeypatch):
    def stopped(*_):
        raise error

    path, documents = tmp_path / "why.json", (circuit(2, CP), circuit(2, CP_COMPILED))
    monkeypatch.setattr(writing, "steps_for", stopped)
    verdict = equiv(*documents, certificate=path)
    assert verdict.ok
    assert f"no evidence for the verdict ({error})" in str(verdict)
    assert (replay(path).ok, replay(path).certified) == (True, False)
    path.unlink()
    monkeypatch.setattr(writing, "claim_text", stopped)
    verdict = equiv(*documents, certificate=path)
    assert (verdict.ok, path.exists()) == (True, False)
    assert f"No certificate was written: {error}" in str(verdict)


def test_the_clock_stops_the_search_for_evidence(tmp_path, monkeypatch):
    monkeypatch.setattr(writing, "steps_for", lambda *_: time.sleep(600))
    same = single(z("a", "b", "~0.3"))
    verdict = equiv(same, same, certificate=tmp_path / "why.json", seconds=1)
    assert (verdict.ok, "no result after 1 s" in str(verdict)) == (True, True)


def test_the_clock_stops_a_replay(written, monkeypatch):
    monkeypatch.setattr(Word, "merge", lambda *_, **__: time.sleep(600))
    with pytest.raises(LimitReached, match="no result after"):
        replay(written["blocks"][0], seconds=0.3)


def test_a_step_that_the_checker_cannot_follow_is_not_certified(written, run_zxgoi, tmp_path):
    document = copy.deepcopy(written["wide and post-selected, with a fault"][0])
    for side in "ab":
        diagram = only(document)[side]
        for end in ("inputs", "outputs"):
            diagram[end] += [f"idle{k}" for k in range(9)]
    only(document).update(output=None, steps=[{"rule": "matrices"}, {"rule": "apart"}])
    (path := tmp_path / "why.json").write_text(json.dumps(document))
    done = run_zxgoi("replay", path, "--json")
    printed = json.loads(done.stdout)
    assert (done.returncode, printed["ok"], printed["certified"]) == (3, False, False)
    assert (printed["checker"], printed["reason"][:7]) == ("python", "step 1:")
