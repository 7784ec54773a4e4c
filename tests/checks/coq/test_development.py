"""The parts of a check by Coq. `.ci/run` does the whole one, with `zxgoi prove --coq`."""

import re

import pytest

from zxgoi_checks.coq import development
from zxgoi_checks.coq.agreement import compare
from zxgoi_checks.coq.development import Build, Rejected
from zxgoi_checks.coq.extracted import extracted
from zxgoi_checks.coq.fingerprints import of_coq, of_python, reference_sources
from zxgoi_checks.coq.translation import Untranslatable, translate
from zxgoi_checks.faults import FAULTS
from zxgoi_oracle.claims import ledger, seal
from zxgoi_oracle.claims.conforming import conform
from zxgoi_oracle.support.files import spec_folder

FILES = development.read(spec_folder() / "coq")


def test_the_seal_is_fresh():
    """If not: python -m zxgoi_oracle.claims"""
    proofs = seal.confirmed()
    assert proofs.unchecked + proofs.untied == ()
    assert list(proofs.theorems) == development.theorems(FILES)
    assert translate(reference_sources()) == FILES["Rules.v"]
    assert proofs.agreed["steps"] > 2000
    assert proofs.agreed["vectors"] > 10 * proofs.agreed["vectors too large for it"]


def test_each_theorem_serves_a_claim_or_the_extracted_machine():
    named = {name for claim in ledger().values() for name in claim.theorems}
    others = {name for name in development.theorems(FILES) if not name.startswith("Examples.")}
    assert named ^ others == {"Theorems.next_is_a_step", "Theorems.run_ends_in_a_normal_form"}


def test_no_lemma_that_is_left_unused_is_admitted_either():
    assert not re.search(r"\b(Admitted|admit|Axioms?|Parameters?)\b", "".join(FILES.values()))


@pytest.mark.parametrize(
    "text",
    [
        "Theorem t : False. Admitted.",
        "Axiom a : False. Theorem t : False. exact a. Qed.",
        "Unset Guard Checking. Fixpoint f (n : nat) : False := f n. Definition t := f 0.",
        "Theorem other : True. exact I. Qed.",
    ],
)
def test_a_theorem_that_is_not_closed_is_rejected(coq, tmp_path, text):
    build = Build({"A.v": "Theorem t : True. exact I. Qed.", "B.v": text}, tmp_path)
    build.compile()
    build.require_closed(["A.t"])
    with pytest.raises(Rejected, match=r"B\.t"):
        build.require_closed(["A.t", "B.t"])


def test_a_false_proof_is_a_reason_and_no_crash(coq):
    proofs = seal.checked({"Extract.v": "Theorem t : False. exact I. Qed."}, 1, lambda *_: None)
    assert re.match(r"Coq does not accept the proofs: .*Extract\.v.*line 1", *proofs.unchecked)


def test_without_coq_only_the_option_needs_it(run_zxgoi):
    assert run_zxgoi("prove", "sum-free", env={"PATH": ""}).returncode == 0
    done = run_zxgoi("prove", "sum-free", "--coq", env={"PATH": ""})
    assert (done.returncode, done.stdout) == (2, "")
    assert "apt install coq" in done.stderr


def test_the_extracted_machine_agrees_with_the_reference_and_with_no_faulty_one(driver):
    with extracted(driver) as machine:
        assert compare(machine, diagrams=50)["steps"] > 200
        assert conform(machine, every=50)["vectors"] > 40
        for fault in FAULTS.values():
            with pytest.raises(Rejected):
                compare(machine, fault.machine)


def test_a_fingerprint_is_the_same_in_every_python():
    """The syntax trees of these differ between 3.11, 3.12 and 3.13."""
    source = "class A:\n    def f(self, *, x=None):\n"
    source += '        return f"a{x!r:>{x}}" "b" f"{x:,}{x=}é"\n'
    assert of_python(source) == "1dfcb2f8b053e4ea637ebc7f084f8077"


@pytest.mark.parametrize(
    ("of", "one", "other"),
    [
        (of_python, "x = None", "x = 'None'"),
        (of_python, "x = 1", "x = True"),
        (of_python, "f'{x}'", "f'x'"),
        (of_python, "if a:\n    b\n    c", "if a:\n    b\nc"),
        (of_python, "x[:1]", "x[1:]"),
        (of_coq, "a (* *) b", "ab"),
        (of_coq, '"(*" a "*)"', '"(*" b "*)"'),
        (of_coq, '(* "(*" *) a', '(* "(*" *) b'),
    ],
)
def test_a_fingerprint_sees_code(of, one, other):
    assert of(one) != of(other)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("def collision", "@staticmethod\ndef collision"),
        ("token: Token)", "token: Token = None)"),
        ("UP, Token, down, up", "UP, Token, down as up, up as down"),
        ("import pure_box", "import pure_box\nfrom elsewhere import up"),
        ("PURE = ", "collision = cup_diffusion\nPURE = "),
        ("pure_box,\n)", "pure_box,\n)\nPURE.diffusions.clear()"),
        ("(Kind.CAP, UP)", "(Kind.CUP, DOWN)"),
        ("    b = cup", "    x = 1\n    b = cup"),
        ("    b = cup", "    up = token\n    b = cup"),
        ("a.delta(x, y)", "a.delta(x, True)"),
        ("a.delta(x, y)", "a.delta(x, y=y)"),
        ("bits=1", "bits=2"),
        ("e != token.edge", "e > token.edge"),
    ],
)
def test_the_translator_refuses_what_it_does_not_know(old, new):
    sources = reference_sources()
    assert old in sources["rules/pure.py"]
    with pytest.raises(Untranslatable, match=r"rules/pure\.py"):
        translate(sources | {"rules/pure.py": sources["rules/pure.py"].replace(old, new, 1)})
