"""`zxgoi equiv PROOF_OR_RULE`"""

from __future__ import annotations

import os
from typing import Any

from zxgoi.errors import InvalidInput, counted
from zxgoi_oracle.cli.equiv_reports import write_reports
from zxgoi_oracle.cli.output import (
    STATUS_OF_VERDICT,
    Status,
    brief,
    print_json,
    print_verdict,
    progress,
)
from zxgoi_oracle.cli.reading import Reader
from zxgoi_oracle.equivalence.chains import Chain, chain_to_json, equiv_steps
from zxgoi_oracle.equivalence.result import UP_TO, explanation
from zxgoi_oracle.support.text import printable


def check_steps(
    file: str, reader: Reader, settings: Any, as_json: bool, html: str | None, junit: str | None
) -> Status:
    if file != "-" and os.path.isdir(file):
        raise InvalidInput(f"{file} is a folder; give a second folder to compare it with")
    if settings["repair"] is not None:
        raise InvalidInput("--repair mends the second of two circuits, and there is only one file")
    (document,) = reader.to_compare(file)
    with progress("equiv") as show:
        chain = equiv_steps(document, lambda k, n: show(k, n, f"step {k}"), **settings)
    print_json(chain_to_json(chain)) if as_json else _print_chain(chain)
    write_reports(chain, [file], [document], reader, settings, html, junit)
    return STATUS_OF_VERDICT[chain.verdict]


def _print_chain(chain: Chain) -> None:
    if chain.kind == "rule":
        print("A is the rule's left side, and B its right side.")
        print_verdict(chain.verdict, *explanation(chain.steps[0]))
        return
    width = min(max(len(printable(label)) for label in chain.labels), 40)
    for number, (label, step) in enumerate(zip(chain.labels, chain.steps, strict=True), 1):
        factor = f", λ = {step.factor}" if step.factor and str(step.factor) != "1" else ""
        rounded = "" if step.tolerance is None else f" (to a tolerance of {step.tolerance:g})"
        print(brief(f"{number:>4}  {label:<{width}}  {step.verdict}{factor}{rounded}"))
    if chain.ok:
        up_to = UP_TO[chain.steps[0].up_to]
        line = f"EQUAL: the map is kept{up_to} through {counted(len(chain.steps), 'step')}"
    else:
        number = chain.first_wrong or next(k for k, s in enumerate(chain.steps, 1) if not s)
        headline, *grounds = explanation(chain.steps[number - 1])
        print(f"Step {number} goes from A to B: {brief(headline.partition(': ')[2])}")
        for ground in grounds:
            print(f"  {brief(ground)}")
        which = "wrong" if chain.first_wrong else "undecided"
        label = chain.labels[number - 1]
        line = f"{chain.verdict.upper()}: step {number} ({label}) is the first {which} one"
    print_verdict(chain.verdict, line)
