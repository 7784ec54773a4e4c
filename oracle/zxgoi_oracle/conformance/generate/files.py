"""`python -m zxgoi_oracle.conformance.generate` writes `spec/vectors` afresh."""

from __future__ import annotations

from pathlib import Path

import click

from zxgoi_oracle.conformance.generate.cases import invalid, maps, runs, steps, verdicts
from zxgoi_oracle.conformance.protocol.messages import LEVELS
from zxgoi_oracle.conformance.suite.vectors import vectors_text
from zxgoi_oracle.support.files import spec_folder, write_text


def files() -> dict[str, str]:
    """The text of each file, by name. Raises Disagreement rather than give a doubtful value."""
    modules = (maps, steps, runs, verdicts, invalid)
    return {
        f"{level}-{title.replace(' ', '-')}.json": vectors_text(module.vectors())
        for (level, title), module in zip(LEVELS.items(), modules, strict=True)
    }


def stale(folder: Path, fresh: dict[str, str]) -> list[str]:
    found = {path.name: path.read_text(encoding="utf-8") for path in folder.glob("*.json")}
    return sorted(name for name in found | fresh if found.get(name) != fresh.get(name))


@click.command()
@click.option("--check", is_flag=True, help="Write nothing, and fail if a file is stale.")
def main(check: bool) -> None:
    """Regenerate the vectors of the conformance suite."""
    folder, fresh = spec_folder() / "vectors", files()
    if not check:
        for name, text in fresh.items():
            write_text(folder / name, text)
    if names := stale(folder, fresh):
        raise click.ClickException(f"stale in {folder}: {', '.join(names)}")
