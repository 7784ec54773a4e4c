"""Options that several commands have."""

from __future__ import annotations

import re

import click

from zxgoi.errors import InvalidInput
from zxgoi_oracle.engine.evaluation import DEFAULT_ENGINE, ENGINES
from zxgoi_oracle.engine.limits import DEFAULT_MEMORY


def _bytes(_context: click.Context, _option: click.Parameter, size: str) -> int:
    match = re.fullmatch(r"([0-9]{1,20}(?:\.[0-9]+)?) ?([KMGT])i?B?", size.strip(), re.IGNORECASE)
    if not match:
        raise InvalidInput(f"--memory takes a size with a unit, such as 500M or 16G, not {size!r}")
    return int(float(match[1]) * 2 ** (10 * "BKMGT".index(match[2].upper())))


as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON document.")
html = click.option(
    "--html", type=click.Path(dir_okay=False), help="Write a report as one HTML page."
)
input_bits = click.option(
    "--input",
    metavar="BITS",
    help="Fix the input to a basis state, such as 10x. The first wire is leftmost, and x leaves "
    "a wire open.",
)
output_bits = click.option("--output", metavar="BITS", help="Fix the output, in the same way.")
mixed = click.option(
    "--mixed",
    is_flag=True,
    help="Use the map on density matrices. A ground or a measurement implies this.",
)
floating = click.option("--float", "floating", is_flag=True, help="Compute in floating point.")
engine = click.option(
    "--engine",
    type=click.Choice(ENGINES),
    default=DEFAULT_ENGINE,
    show_default=True,
    help="How to compute a map.",
)
seed = click.option(
    "--seed", type=int, default=0, show_default=True, help="Seed for the random choices."
)
memory = click.option(
    "--memory",
    metavar="SIZE",
    default=f"{DEFAULT_MEMORY >> 30}G",
    show_default=True,
    callback=_bytes,
    help="Stop before taking more memory, such as 500M or 16G.",
)
seconds = click.option("--seconds", type=float, metavar="N", help="Give up after N seconds.")
