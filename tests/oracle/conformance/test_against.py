"""`replay --against`: a certificate must be about the files, read and wired as it records."""

import json
from pathlib import Path

import pytest

from zxgoi import InvalidInput, identity, single, z
from zxgoi_oracle import equiv, equiv_steps, read, replay
from zxgoi_oracle.formats.common.document import Document

RELEASED = Path(__file__).with_name("released")
HEAD = 'OPENQASM 3; include "stdgates.inc"; input float t;'
SOURCE = "qubit[2] q; bit[2] c; rz(t) q[0]; cx q[0], q[1]; c = measure q;"
ROUTED = (
    "qubit[3] q; bit[2] c; rz(t) q[2]; cx q[2], q[0]; c[0] = measure q[2]; c[1] = measure q[0];"
)
WIRING = {"ancillas": [2], "permute_inputs": [2, 0, 1]}


@pytest.fixture
def files(tmp_path):
    paths = tmp_path / "a.qasm", tmp_path / "b.qasm"
    for path, text in zip(paths, (SOURCE, ROUTED), strict=True):
        path.write_text(HEAD + text)
    return paths


def certificate(files, reading=None, **options):
    path = files[0].with_name("why.json")
    assert equiv(*(read(file, **reading or {}) for file in files), certificate=path, **options)
    return json.loads(path.read_bytes())


def refusal(document, files):
    (violation,) = replay(document, against=files).violations
    assert violation.invariant == "against"
    return violation.message


@pytest.mark.parametrize(
    ("reading", "options", "note"),
    [
        ({}, WIRING | {"measured": True}, "These outputs of B are discarded"),
        ({"unitary": True}, WIRING | {"permute_outputs": "auto"}, "The outputs of B are taken in"),
        ({"unitary": True}, {"layout": "auto"}, "A gets 1 idle wire"),
        ({"values": {"t": "0.3rad"}}, WIRING | {"measured": True}, "A is read with values="),
    ],
)
def test_the_files_are_read_and_wired_as_recorded(files, validator, reading, options, note):
    validator("certificate").validate(document := certificate(files, reading, **options))
    result = replay(document, against=files)
    assert result.certified
    assert any(line.startswith(note) for line in result.notes), result.notes


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("rz(t)", "rz(t + 1e-15)", "generator 1 is"),
        ("cx q[2], q[0];", "cx q[0], q[2];", "diagram B is not the file's"),
        ("rz(t) q[2];", "rz(t) q[2]; gphase(pi);", "the scalar is"),
        ("qubit[3]", "qubit[4]", "has not the wires"),
    ],
)
def test_a_changed_file_fails(files, old, new, message):
    document = certificate(files, measured=True, **WIRING)
    files[1].write_text(HEAD + ROUTED.replace(old, new))
    assert message in refusal(document, files)


def test_comments_and_spaces_are_no_change(files):
    document = certificate(files, measured=True, **WIRING)
    files[1].write_text(f"// routed\n{HEAD}\n" + ROUTED.replace("; ", ";\n"))
    assert replay(document, against=files).certified


@pytest.mark.parametrize(
    "change",
    [
        {"inputs": [0, 1, 2]},
        {"inputs": [2, 0, 0]},
        {"inputs": [2, 0, 7]},
        {"outputs": [4, 3]},
        {"discarded": [0, 1]},
        {"idle": [2]},
        {"reading": {"unitary": True}},
        {"reading": {"values": {"t": "0"}}},
    ],
)
def test_a_record_that_is_not_how_the_diagram_was_made_fails(files, change):
    document = certificate(files, measured=True, **WIRING)
    document["comparisons"][0]["sources"][1].update(change)
    assert refusal(document, files)


def test_a_certificate_about_more_than_the_files_fails(files):
    document = certificate(files, measured=True, **WIRING)
    document["comparisons"] *= 2
    assert "has 2 comparisons" in refusal(document, files)


def test_a_proof_is_given_twice(tmp_path):
    stages = [single(z("a", "b", phase)) for phase in ("1/4", "9/4", "1/2")]
    proof, other = (Document("proof", ds, ("a", "b", "c")) for ds in (stages, stages[::-1]))
    equiv_steps(proof, certificate=(path := tmp_path / "why.json"))
    assert replay(path, against=[proof, proof]).certified
    assert refusal(path, [other, other])


def test_version_1_is_held_against_the_files_as_they_are():
    document = json.loads((RELEASED / "certificate-1-rounded.json").read_bytes())
    document["comparisons"] = [first := document["comparisons"][0]]
    assert replay(document, against=[first["a"], first["b"]]).certified
    assert "records no options" in refusal(document, [first["a"], identity(2)])


def test_a_trace_has_no_files():
    with pytest.raises(InvalidInput, match="no certificate, which --against needs"):
        replay(RELEASED / "trace-1.json", against=["a", "b"])


def test_the_command(files, run_zxgoi):
    certificate(files, measured=True, **WIRING)
    path = files[0].with_name("why.json")
    done = run_zxgoi("replay", path, "--against", *files, "--seconds", 100, "--memory", "1G")
    assert (done.returncode, "The inputs of B are taken in the order" in done.stdout) == (0, True)
    done = run_zxgoi("replay", path, "--against", *files[::-1])
    assert (done.returncode, "is not about these files" in done.stdout) == (1, True)
