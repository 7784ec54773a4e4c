"""Having the proved checker decide a claim."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from zxgoi.numbers.amplitude import ONE, Amplitude
from zxgoi_checks.certificates.claims import Claim, Step
from zxgoi_checks.proved import program
from zxgoi_checks.proved.errors import OutOfReach, Refused
from zxgoi_checks.proved.hints import RULES, Argument
from zxgoi_checks.proved.question import as_cyclotomic, question_text
from zxgoi_checks.proved.turns import common_eighth

_REASONS = {
    "value": "the sum does not have this value",
    "equal": "the steps so far do not show that the maps are equal",
    "different": "the values so far show no difference",
}


def check_proved(
    claim: Claim,
    steps: Sequence[Step],
    spec: Path,
    seconds: float | None = None,
    memory: int | None = None,
) -> None:
    """Return if the checker that is extracted from Coq gives the claim's verdict.

    Otherwise raise `Refused`, or `LimitReached` if the certificate is out of the checker's reach
    or a limit is passed. `spec` is the folder of the specification, which has the OCaml source.
    """
    text = _input_text(claim, steps)
    answer = program.run(program.compiled(spec), text, seconds, memory)
    if answer == claim.verdict:
        return
    why, number = answer.split()
    if why == "large":
        raise OutOfReach("a sum whose remaining bits are so closely connected")
    index = int(number)
    reason = "the bit does not enter the sum as this rule needs"
    raise Refused(index, _REASONS.get(steps[index].rule, reason))


def out_of_reach(claim: Claim, steps: Sequence[Step]) -> str | None:
    """Why the proved checker does not cover the certificate, if so. This needs no OCaml."""
    try:
        _input_text(claim, steps)
    except OutOfReach as error:
        return str(error)
    except Refused:
        return None
    return None


def _input_text(claim: Claim, steps: Sequence[Step]) -> str:
    if claim.verdict == "undecided":
        raise OutOfReach("a comparison that is undecided")
    eighth = common_eighth(claim, steps)
    question = question_text(claim, eighth)
    for step in steps:
        if step.rule not in RULES:
            raise OutOfReach(f"the rule `{step.rule}`")
    if any(step.rule == "start" for step in steps):
        tensors = {g.tensor for g in claim.a.generators + claim.b.generators if g.tensor}
        if any(t.default != ONE or not all(map(_is_phase, t.values)) for t in tensors):
            raise OutOfReach("a box, unless its default is 1 and its entries are phases")
    return f"{question}\n{Argument(claim, steps).text(eighth)}\n"


def _is_phase(value: Amplitude) -> bool:
    number = as_cyclotomic(value)
    return number.denominator == 1 and list(number.terms.values()) in ([1], [-1])
