"""`zxgoi convert`"""

from __future__ import annotations

import sys

import click

from zxgoi_oracle.cli.help import GroupedCommand
from zxgoi_oracle.cli.output import complain
from zxgoi_oracle.cli.reading import Reader, reading
from zxgoi_oracle.report.conversion import FORMATS, dumps
from zxgoi_oracle.support.files import write_text


@click.command(
    "convert", cls=GroupedCommand, sections={"Common options": "--to --out --tikz-styles"}
)
@click.argument("file")
@click.option("--to", type=click.Choice(FORMATS), required=True, help="The format to write.")
@click.option("-o", "--out", metavar="PATH", help="Write there, and not to standard output.")
@click.option(
    "--tikz-styles",
    type=click.Path(file_okay=False),
    metavar="FOLDER",
    help="Also write there the style files that LaTeX and TikZiT need.",
)
@reading
@click.option("--json", is_flag=True, hidden=True)
def command(
    file: str, to: str, out: str | None, tikz_styles: str | None, reader: Reader, json: bool
) -> None:
    """Write a diagram in another format, with the same exact map, or as a picture.

    \b
    Examples:
      zxgoi convert circuit.qasm --to pyzx -o circuit.zxg
      zxgoi convert cnot.json --to tikz -o cnot.tikz --tikz-styles .
    """
    if json and to in ("svg", "tikz"):
        raise click.UsageError(f"--json does not go with --to {to}")
    text = dumps(reader.diagram(file), to)
    if tikz_styles is not None:
        from zxgoi_oracle.report.latex.folder import write_styles

        for note in write_styles(tikz_styles):
            complain(f"note: {note}")
    if out not in (None, "-"):
        write_text(str(out), text)
    else:
        # A file is UTF-8 whatever the terminal is, and redirection must not change that.
        sys.stdout.flush()
        sys.stdout.buffer.write(text.encode(errors="backslashreplace"))
