"""`zxgoi eval`"""

from __future__ import annotations

import click

from zxgoi_oracle.cli import options
from zxgoi_oracle.cli.maps import print_map
from zxgoi_oracle.cli.output import print_json
from zxgoi_oracle.cli.reading import Reader, reading
from zxgoi_oracle.evaluation import DEFAULT_ENGINE, ENGINES, evaluate
from zxgoi_oracle.formats.results import map_to_json


@click.command("eval")
@click.argument("file")
@options.input_bits
@options.output_bits
@click.option("--engine", type=click.Choice(ENGINES), default=DEFAULT_ENGINE, show_default=True)
@options.mixed
@options.floating
@reading
@options.as_json
def command(
    file: str,
    input: str | None,
    output: str | None,
    engine: str,
    mixed: bool,
    floating: bool,
    reader: Reader,
    as_json: bool,
) -> None:
    """Compute a diagram's linear map, exactly.

    \b
    Example:
      zxgoi eval circuit.qasm --input 10
    """
    diagram = reader.diagram(file)
    result = evaluate(
        diagram, input=input, output=output, mixed=mixed, floating=floating, engine=engine
    )
    if as_json:
        print_json(map_to_json(result))
    else:
        print_map(result)
