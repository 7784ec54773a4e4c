"""Options that several commands have."""

from __future__ import annotations

import click

from zxgoi_oracle.engine.evaluation import DEFAULT_ENGINE, ENGINES

as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON document.")
html = click.option(
    "--html", type=click.Path(dir_okay=False), help="Write a self-contained report there."
)
input_bits = click.option(
    "--input", metavar="BITS", help="Fix the input basis state; the first wire is leftmost."
)
output_bits = click.option("--output", metavar="BITS", help="Fix the output basis state.")
mixed = click.option("--mixed", is_flag=True, help="Use the mixed machine; a ground implies it.")
floating = click.option("--float", "floating", is_flag=True, help="Compute in floating point.")
engine = click.option(
    "--engine",
    type=click.Choice(ENGINES),
    default=DEFAULT_ENGINE,
    show_default=True,
    help="How to compute a map.",
)
seed = click.option("--seed", type=int, default=0, show_default=True, help="Seed the choices.")
