"""A result has an attribute for each member of its JSON, with the same value."""

import math
from pathlib import Path

import pytest

from zxgoi_oracle import equiv, equiv_folders, equiv_steps
from zxgoi_oracle.equivalence.chains import chain_to_json
from zxgoi_oracle.equivalence.folders.result import folders_to_json
from zxgoi_oracle.equivalence.result import equivalence_to_json

EXAMPLES = Path(__file__).parents[3] / "docs/examples"
HEAD = b'OPENQASM 3; include "stdgates.inc"; input angle t; qubit[2] q;\n'
ROUTED = {"up_to": "phase", "layout": "auto"}


@pytest.fixture(scope="module")
def results():
    qft, faulty = EXAMPLES / "qft.qasm", EXAMPLES / "qft-faulty.qasm"
    return [
        equiv(qft, faulty, **ROUTED),
        equiv(qft, faulty),
        equiv(qft, EXAMPLES / "qft-compiled.qasm", tolerance=1e-6, **ROUTED),
        equiv(HEAD + b"rz(0.333333*t) q[0];", HEAD + b"rz(t/3) q[0];"),
        equiv(qft, qft, seconds=1e-9),
    ]


def test_an_equivalence_has_each_member(results):
    seen = set()
    for result in results:
        for key, value in equivalence_to_json(result).items():
            seen.add(key)
            own = None if key == "version" else getattr(result, key)
            if key in ("distance", "bound", "repair"):
                for part, number in value.items():
                    found = getattr(own, part)
                    found = list(found) if isinstance(found, tuple) else found
                    assert found == (math.inf if number is None else number), (key, part)
            elif key == "factor":
                assert str(own) == value["value"]
            elif key == "witness":
                assert (own.kind, own.entry.output) == (value["kind"], value["out"])
            elif key == "uncancelled":
                assert [list(side.places) for side in own] == [value[s]["lines"] for s in "ab"]
            elif key != "version":
                assert (list(own) if isinstance(own, tuple) else own) == value, key
    rare = {"ranged", "bound", "ancillas", "other_orders", "repair", "uncancelled", "factor"}
    assert rare <= seen
    assert {result.verdict for result in results} == {"equal", "different", "undecided"}


def test_an_undecided_result_has_the_distance_that_its_json_has():
    result = equiv(HEAD, HEAD, seconds=1e-9, tolerance=0.1)
    assert equivalence_to_json(result)["distance"] == {"at_least": 0, "at_most": None}
    assert (result.distance.at_least, result.distance.at_most) == (0, math.inf)


def test_a_chain_and_two_folders_have_each_member(tmp_path):
    chain = equiv_steps(EXAMPLES / "wrong-proof.zxp", up_to="scalar")
    (tmp_path / "x.qasm").write_bytes(HEAD)
    folders = equiv_folders(tmp_path, tmp_path)
    for result, document in ((chain, chain_to_json(chain)), (folders, folders_to_json(folders))):
        for key in document.keys() - {"version"}:
            own = getattr(result, key)
            assert own if key in ("steps", "pairs", "witness") else own == document[key], key
