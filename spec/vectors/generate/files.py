"""The command that writes each file of vectors, or checks that the files are up to date."""

from __future__ import annotations

import gzip
from collections.abc import Iterable
from pathlib import Path

import click

from spec.vectors.generate.cases import invalid, maps, runs, steps, verdicts
from spec.vectors.generate.families import (
    boxes,
    dimensions,
    names,
    numbers,
    order,
    paths,
    refusals,
    sizes,
    states,
)
from zxgoi_oracle.conformance.suite.vectors import files_in, text_of, vectors_text
from zxgoi_oracle.support.files import spec_folder, writing

SOURCES = {
    "1-maps.json": maps.vectors,
    "2-steps.json": steps.vectors,
    "3-normal-forms.json": runs.vectors,
    "4-verdicts.json": verdicts.vectors,
    "5-invalid-input.json": invalid.vectors,
} | {
    f"families/{family.__name__.rpartition('.')[2]}.json.gz": family.vectors
    for family in (boxes, dimensions, names, numbers, order, paths, refusals, sizes, states)
}


def files(chosen: Iterable[str] = SOURCES) -> dict[str, str]:
    """Compute the text of each chosen file, by name.

    Raises Disagreement if zxgoi's two methods give different answers for a vector.
    """
    return {name: vectors_text(SOURCES[name]()) for name in chosen}


def stale(folder: Path, fresh: dict[str, str]) -> list[str]:
    """List the files that are missing, that differ from `fresh`, or that nothing generates."""
    found = {path.relative_to(folder).as_posix() for path in files_in(folder)}
    changed = (name for name in fresh if name not in found or text_of(folder / name) != fresh[name])
    return sorted({*changed, *found.difference(SOURCES)})


@click.command()
@click.argument("chosen", nargs=-1, type=click.Choice(list(SOURCES)), metavar="[FILE]...")
@click.option("--check", is_flag=True, help="Write nothing, and fail if a file is stale.")
def main(chosen: tuple[str, ...], check: bool) -> None:
    """Regenerate the vectors of the conformance suite, or only some files of them."""
    folder, fresh = spec_folder() / "vectors", files(chosen or SOURCES)
    # Versions of zlib pack differently, so a file whose text is right is left as it is.
    for name in () if check else fresh.keys() & stale(folder, fresh):
        data = fresh[name].encode()
        with writing(folder / name) as stream:
            stream.write(gzip.compress(data, mtime=0) if name.endswith(".gz") else data)
    if wrong := stale(folder, fresh):
        raise click.ClickException(f"stale in {folder}: {', '.join(wrong)}")
