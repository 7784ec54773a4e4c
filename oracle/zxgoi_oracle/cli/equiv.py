"""`zxgoi equiv`"""

from __future__ import annotations

from typing import Any, get_args

import click

from zxgoi.errors import InvalidInput, counted
from zxgoi_oracle.cli import options
from zxgoi_oracle.cli.computing import Numbers, computing
from zxgoi_oracle.cli.help import GroupedCommand
from zxgoi_oracle.cli.output import Status, console, print_json, progress
from zxgoi_oracle.cli.reading import Reader, reading
from zxgoi_oracle.equivalence import Chain, Equivalence, UpTo, equiv_steps
from zxgoi_oracle.equivalence.api import started
from zxgoi_oracle.equivalence.chains import chain_to_json
from zxgoi_oracle.equivalence.repair.api import require_repair_target
from zxgoi_oracle.equivalence.result import UP_TO, equivalence_to_json, explanation
from zxgoi_oracle.formats.circuits.gate_list import circuit_of
from zxgoi_oracle.formats.common.document import ANCILLAS_NOTE, DISCARDS_NOTE, LAYOUT_NOTE, Document
from zxgoi_oracle.formats.loading import source_name
from zxgoi_oracle.support.files import require_targets
from zxgoi_oracle.support.text import printable

_STATUS = {"equal": Status.HOLDS, "different": Status.FAILS, "undecided": Status.UNDECIDED}
_STYLES = {"equal": "bold green", "different": "bold red", "undecided": "bold yellow"}
_LONGEST_LINE = 400
_SECTIONS = {
    "Common options": "--up-to --tolerance --json --certificate --repair",
    "Wires": "--ancillas --discard --measured --layout --permute-inputs --permute-outputs",
    "What to compare": "--input --output --mixed",
    "Computing": "--seconds --memory --engine --float",
}


@click.command("equiv", cls=GroupedCommand, sections=_SECTIONS)
@click.argument("first", metavar="A")
@click.argument("second", metavar="[B]", required=False)
@click.option(
    "--up-to",
    type=click.Choice(get_args(UpTo)),
    default="exact",
    show_default=True,
    help="What A = λ·B allows as λ: 1, a phase, or any number but 0.",
)
@click.option(
    "--tolerance",
    type=float,
    help="The maps are equal if their distance is at most this. By default it follows the "
    "rounding of the files, and exact files are compared exactly.",
)
@click.option(
    "--ancillas", metavar="WIRES", help="These inputs start in |0⟩, such as 3,4 or 20-29."
)
@click.option("--discard", metavar="WIRES", help="These outputs are traced out.")
@click.option(
    "--measured", is_flag=True, help="Discard every qubit, and compare the classical bits."
)
@click.option(
    "--layout",
    type=click.Choice(["auto"]),
    help="Find the orders of the inputs and outputs, and take the further wires as ancillas.",
)
@click.option("--permute-inputs", metavar="ORDER", help="Input k of A is input ORDER[k] of B.")
@click.option(
    "--permute-outputs", metavar="ORDER", help="The same for outputs; auto finds an order."
)
@click.option("--certificate", metavar="PATH", help="Write the evidence, for `zxgoi replay`.")
@click.option("--repair", metavar="PATH", help="If B differs in one place, write it there, mended.")
@options.engine
@options.input_bits
@options.output_bits
@options.mixed
@options.floating
@options.memory
@options.seconds
@reading
@options.as_json
def command(first: str, second: str | None, reader: Reader, as_json: bool, **given: Any) -> Status:
    """Decide whether two diagrams have the same map, or check each step of a proof or a rule.

    It gives the factor between the maps, or an entry at which they differ.

    \b
    Examples:
      zxgoi equiv before.json after.json --up-to scalar
      zxgoi equiv proof.zxp
    """
    settings: Any = given
    files = [first] if second is None else [first, second]
    require_targets([settings["certificate"]], files)
    require_repair_target(settings["repair"], files, settings["certificate"])
    if second is None and settings["repair"] is not None:
        raise InvalidInput("--repair mends the second of two circuits, and there is only one file")
    if second is None:
        (document,) = _documents(reader, files)
        with progress("equiv") as show:
            chain = equiv_steps(document, lambda k, n: show(k, n, f"step {k}"), **settings)
        printed = chain_to_json(chain)
        print_json(printed) if as_json else _print_chain(chain, printed["verdict"])
        return _STATUS[printed["verdict"]]
    result = _compared(reader, files, settings)
    print_json(equivalence_to_json(result)) if as_json else _print_verdict(result)
    return _STATUS[result.verdict]


def _compared(reader: Reader, files: list[str], settings: Any) -> Equivalence:
    """Read two files and compare them. The limits cover the reading too."""
    contents: list[Numbers] = []

    def read() -> list[Document]:
        documents = _documents(reader, files)
        contents.extend(circuit_of(document) or document.diagram for document in documents)
        return documents

    with (
        computing("equiv", contents, settings["floating"]) as on_progress,
        started(settings | {"on_progress": on_progress}) as run,
    ):
        return run.compare(read)


def _documents(reader: Reader, files: list[str]) -> list[Document]:
    documents = reader.documents(*files, but=(LAYOUT_NOTE, ANCILLAS_NOTE, DISCARDS_NOTE))
    for file, document in zip(files, documents, strict=True):
        if (document.kind == "diagram") != (len(files) == 2):
            raise InvalidInput(
                f"{source_name(file)} holds a {document.kind}; "
                "equiv takes two diagrams, or one proof or rule"
            )
    return documents


def _brief(line: str) -> str:
    more = "… (--json has all of it)" if len(line) > _LONGEST_LINE else ""
    return printable(line[:_LONGEST_LINE]) + more


def _print_verdict(result: Equivalence) -> None:
    headline, *grounds = explanation(result)
    console().print(_brief(headline), style=_STYLES[result.verdict])
    for line in grounds:
        print(f"  {_brief(line)}")


def _print_chain(chain: Chain, verdict: str) -> None:
    if chain.kind == "rule":
        print("A is the rule's left side, and B its right side.")
        _print_verdict(chain.steps[0])
        return
    width = min(max(len(printable(label)) for label in chain.labels), 40)
    for number, (label, step) in enumerate(zip(chain.labels, chain.steps, strict=True), 1):
        factor = f", λ = {step.factor}" if step.factor and str(step.factor) != "1" else ""
        rounded = "" if step.tolerance is None else f" (to a tolerance of {step.tolerance:g})"
        print(_brief(f"{number:>4}  {label:<{width}}  {step.verdict}{factor}{rounded}"))
    if chain.ok:
        up_to = UP_TO[chain.steps[0].up_to]
        line = f"EQUAL: the map is kept{up_to} through {counted(len(chain.steps), 'step')}"
    else:
        number = chain.first_wrong or next(k for k, s in enumerate(chain.steps, 1) if not s)
        headline, *grounds = explanation(chain.steps[number - 1])
        print(f"Step {number} goes from A to B: {_brief(headline.partition(': ')[2])}")
        for ground in grounds:
            print(f"  {_brief(ground)}")
        which = "wrong" if chain.first_wrong else "undecided"
        label = chain.labels[number - 1]
        line = f"{verdict.upper()}: step {number} ({label}) is the first {which} one"
    console().print(_brief(line), style=_STYLES[verdict])
