"""`zxgoi convert`"""

from __future__ import annotations

import sys

import click

from zxgoi_oracle.cli.help import GroupedCommand
from zxgoi_oracle.cli.reading import Reader, reading
from zxgoi_oracle.report.conversion import FORMATS, dumps
from zxgoi_oracle.support.files import write_text


@click.command("convert", cls=GroupedCommand, sections={"Common options": "--to --out"})
@click.argument("file")
@click.option("--to", type=click.Choice(FORMATS), required=True, help="The format to write.")
@click.option("-o", "--out", metavar="PATH", help="Write there, and not to standard output.")
@reading
@click.option("--json", is_flag=True, hidden=True)
def command(file: str, to: str, out: str | None, reader: Reader, json: bool) -> None:
    """Write a diagram in another format, with the same exact map, or as a picture.

    \b
    Example:
      zxgoi convert circuit.qasm --to pyzx -o circuit.zxg
    """
    if json and to == "svg":
        raise click.UsageError("--json does not go with --to svg")
    text = dumps(reader.diagram(file), to)
    if out not in (None, "-"):
        write_text(str(out), text)
    else:
        # A file is UTF-8 whatever the terminal is, and redirection must not change that.
        sys.stdout.flush()
        sys.stdout.buffer.write(text.encode(errors="backslashreplace"))
