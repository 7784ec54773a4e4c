"""The proved checker on published optimisations. The benchmark has the larger ones too."""

import pytest

from two_checkers import ACCEPTED, by_coq, read
from zxgoi_oracle import load


@pytest.mark.parametrize(
    ("name", "optimiser", "verdict"),
    [("tof_10", "nam", "equal"), ("Adder8", "pyzx", "equal"), ("qcla_mod_7", "nam", "different")],
)
def test_a_published_pair_is_accepted(ocaml, corpus, certify, name, optimiser, verdict):
    a, b = (load(corpus / "pairs" / f"{name}.{stage}.qasm") for stage in ("before", optimiser))
    claim, steps = read(certify(a, b, up_to="phase"))
    assert (claim.verdict, by_coq(claim, steps)) == (verdict, ACCEPTED)
