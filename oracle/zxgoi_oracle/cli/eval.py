"""`zxgoi eval`"""

from __future__ import annotations

import sys
from typing import Any

import click

from zxgoi.linear_map import LinearMap
from zxgoi_oracle.cli import options
from zxgoi_oracle.cli.computing import computing
from zxgoi_oracle.cli.help import GroupedCommand
from zxgoi_oracle.cli.maps import print_map
from zxgoi_oracle.cli.output import json_text, progress
from zxgoi_oracle.cli.reading import Reader, reading
from zxgoi_oracle.engine.evaluation import evaluate
from zxgoi_oracle.formats.native.results import map_entries, map_header
from zxgoi_oracle.support.files import require_targets, writing


@click.command(
    "eval",
    cls=GroupedCommand,
    sections={
        "Common options": "--input --output --json --npy",
        "Computing": "--mixed --float --engine",
        "Limits": "--seconds --memory",
    },
)
@click.argument("file")
@options.input_bits
@options.output_bits
@options.engine
@options.mixed
@options.floating
@options.memory
@options.seconds
@click.option(
    "--npy",
    type=click.Path(dir_okay=False),
    help="Also write the matrix for NumPy, rounded to complex doubles.",
)
@reading
@options.as_json
def command(
    file: str, memory: int, npy: str | None, reader: Reader, as_json: bool, **settings: Any
) -> None:
    """Compute a diagram's linear map, exactly.

    A large map is summarised; --json and --npy have all of it.

    \b
    Examples:
      zxgoi eval circuit.qasm --input 10
      zxgoi eval diagram.zxg --npy matrix.npy
    """
    require_targets([npy], [file])
    diagram = reader.diagram(file)
    with computing("eval", [diagram], settings["floating"]) as on_progress:
        result = evaluate(diagram, memory=memory, on_progress=on_progress, **settings)
    if npy:
        import numpy

        from zxgoi_oracle.engine.arrays import to_numpy

        dense = to_numpy(
            result, input_fixed=settings["input"], output_fixed=settings["output"], memory=memory
        )
        with writing(npy) as stream:
            numpy.save(stream, dense)
    (_stream_json if as_json else print_map)(result)


def _stream_json(result: LinearMap) -> None:
    """One entry on each line, as the whole document may not fit in memory."""
    write, redirected = sys.stdout.write, not sys.stdout.isatty()
    write(json_text(map_header(result))[:-1] + ', "entries": [')
    with progress("writing") as update:
        for done, entry in enumerate(map_entries(result)):
            write(f"{',' * bool(done)}\n  {json_text(entry)}")
            if redirected:
                update(done, len(result.entries), "JSON")
    write("]}\n")
