"""`zxgoi equiv`: its options, and the comparison of two files. The rest loads when it is used."""

from __future__ import annotations

import os
from typing import Any, get_args

import click

from zxgoi_oracle.cli import options
from zxgoi_oracle.cli.computing import Numbers, computing
from zxgoi_oracle.cli.help import GroupedCommand
from zxgoi_oracle.cli.output import STATUS_OF_VERDICT, Status, print_json, print_verdict
from zxgoi_oracle.cli.reading import Reader, reading
from zxgoi_oracle.equivalence import UpTo
from zxgoi_oracle.equivalence.api import started
from zxgoi_oracle.equivalence.result import equivalence_to_json, explanation
from zxgoi_oracle.formats.circuits.gate_list import circuit_of
from zxgoi_oracle.formats.common.document import Document
from zxgoi_oracle.support.files import require_targets

_SECTIONS = {
    "Common options": "--up-to --layout --tolerance --json --html --certificate --repair",
    "Wires": "--ancillas --discard --measured --permute-inputs --permute-outputs",
    "What to compare": "--input --output --mixed",
    "Folders and CI": "--junit --jobs",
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
    help="Compare exactly, or ignore a global phase, or ignore any factor but 0.",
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
    help="Find where a compiler put each qubit, and start the extra qubits in |0⟩.",
)
@click.option("--permute-inputs", metavar="ORDER", help="Input k of A is input ORDER[k] of B.")
@click.option(
    "--permute-outputs", metavar="ORDER", help="The same for outputs; auto finds an order."
)
@click.option("--certificate", metavar="PATH", help="Write the evidence, for `zxgoi replay`.")
@click.option(
    "--repair",
    metavar="PATH",
    help="If a small change makes B equal to A, write the mended B to this file.",
)
@options.html
@click.option("--junit", type=click.Path(dir_okay=False), help="Write JUnit XML there.")
@click.option(
    "--jobs",
    type=int,
    metavar="N",
    help="For folders: use so many processes.  [default: the cores]",
)
@options.engine
@options.input_bits
@options.output_bits
@options.mixed
@options.floating
@options.memory
@options.seconds
@reading
@options.as_json
def command(
    first: str,
    second: str | None,
    reader: Reader,
    as_json: bool,
    html: str | None,
    junit: str | None,
    jobs: int | None,
    **settings: Any,
) -> Status:
    """Decide whether two circuits or diagrams have the same map.

    If they differ, it says where. With one file, it checks each step of a ZXLive proof or rule.

    With two folders it compares the files that have the same name, less its extension. The limits
    then hold for each pair, --seconds is 60 by default, and --certificate and --repair name
    folders.

    \b
    Examples:
      zxgoi equiv source.qasm compiled.qasm --up-to phase --layout auto
      zxgoi equiv before.json after.json --up-to scalar
      zxgoi equiv source/ compiled/ --up-to phase --layout auto --junit results.xml
      zxgoi equiv proof.zxp
    """
    files = [first] if second is None else [first, second]
    if second is not None and any(file != "-" and os.path.isdir(file) for file in files):
        from zxgoi_oracle.cli.equiv_folders import check_folders

        return check_folders(first, second, reader, settings, jobs, as_json, html, junit)
    require_targets([settings["certificate"], settings["repair"], html, junit], files)
    if second is None:
        from zxgoi_oracle.cli.equiv_steps import check_steps

        return check_steps(first, reader, settings, as_json, html, junit)
    return _check_pair(files, reader, settings, as_json, html, junit)


def _check_pair(
    files: list[str],
    reader: Reader,
    settings: Any,
    as_json: bool,
    html: str | None,
    junit: str | None,
) -> Status:
    """The limits cover the reading too."""
    if settings["repair"] is not None:
        from zxgoi_oracle.equivalence.repair.api import require_repair_target

        require_repair_target(settings["repair"], files, settings["certificate"])
    documents: list[Document] = []
    contents: list[Numbers] = []

    def read() -> list[Document]:
        documents.extend(reader.to_compare(*files))
        contents.extend(circuit_of(document) or document.diagram for document in documents)
        return documents

    with (
        computing("equiv", contents, settings["floating"]) as on_progress,
        started(settings | {"on_progress": on_progress}) as run,
    ):
        result = run.compare(read)
    if as_json:
        print_json(equivalence_to_json(result))
    else:
        print_verdict(result.verdict, *explanation(result))
    if html or junit:
        from zxgoi_oracle.cli.equiv_reports import write_reports

        write_reports(result, files, documents, reader, settings, html, junit)
    return STATUS_OF_VERDICT[result.verdict]
