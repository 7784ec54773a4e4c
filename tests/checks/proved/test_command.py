"""`zxgoi replay --proved`, as a user runs it."""

import json

from circuits import Circuit
from zxgoi import single, z

T, TWICE = single(z("a", "b", "1/4")), Circuit(1).z(0, "1/8").z(0, "1/8").diagram


def test_the_statuses(ocaml, certify, run_zxgoi, tmp_path):
    def replayed():
        return run_zxgoi("replay", tmp_path / "why.json", "--proved", "--json")

    document = certify(T, TWICE)
    printed = json.loads((done := replayed()).stdout)
    assert (done.returncode, printed["certified"], printed["checker"]) == (0, True, "coq")

    document["comparisons"][0]["a"]["generators"][0]["phase"] = "1/2"
    (tmp_path / "why.json").write_text(json.dumps(document))
    printed = json.loads((done := replayed()).stdout)
    assert (done.returncode, printed["ok"], printed["certified"]) == (1, False, False)

    certify(T, single(z("a", "b", "~0.25")))
    assert (done := replayed()).returncode == 3
    assert "does not cover" in json.loads(done.stdout)["reason"]


def test_without_ocaml_the_message_says_what_to_install(certify, run_zxgoi, tmp_path):
    certify(T, TWICE)
    bare = {"PATH": str(tmp_path), "XDG_CACHE_HOME": str(tmp_path)}
    done = run_zxgoi("replay", tmp_path / "why.json", "--proved", env=bare)
    assert (done.returncode, "apt install ocaml-nox" in done.stderr) == (2, True)
