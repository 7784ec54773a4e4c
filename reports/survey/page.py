"""The command that writes the report, whole or one section at a time."""

from __future__ import annotations

import re
from importlib import metadata
from pathlib import Path

import click

from reports.survey import machines, rewriters, rules
from reports.survey.tools import Environments
from zxgoi.errors import InvalidInput
from zxgoi_oracle.support.files import write_text

_HEAD = """\
# Conformance of other tools

This command writes the page, and with `--part NAME` only one part of it. It needs Node.js and the
extras `pyzx`, `pytket`, `qiskit` and `discopy`. The first environment that it names has
`quizx==0.3.0`, and the second zxgoi with `pytket==2.18.3`.
[docs/testing.md](../docs/testing.md#other-tools) says what each adapter runs.

```sh
python -m reports.survey reports/conformance.md \\
  --quizx quizx-env/bin/python --old-pytket pytket-env/bin/python
```
"""

_TITLES = {
    "rules": "PyZX's rules",
    "evaluators": "Evaluators",
    "rewriters": "Rewriters",
    "faulty": "Faulty machines",
}


@click.command()
@click.argument("path", type=click.Path(dir_okay=False, path_type=Path))
@click.option("--quizx", metavar="PYTHON", help="Needed for the evaluators and the rewriters.")
@click.option("--old-pytket", metavar="PYTHON", help="Needed for the rewriters.")
@click.option("--examples", default=150, show_default=True, help="Changed graphs for each rule.")
@click.option("--seconds", default=120.0, show_default=True, help="Of CPU, to fuzz each tool.")
@click.option("--part", "parts", type=click.Choice(list(_TITLES)), multiple=True)
def main(
    path: Path, quizx: str, old_pytket: str, examples: int, seconds: float, parts: tuple[str, ...]
) -> None:
    """Run the suite on every implementation, and write the report to PATH."""
    wanted = set(parts or _TITLES)
    if (not quizx and wanted & {"evaluators", "rewriters"}) or (
        not old_pytket and "rewriters" in wanted
    ):
        raise click.UsageError("these parts need --quizx, and the rewriters also --old-pytket")
    environments = Environments(quizx, old_pytket)
    lines = {
        "rules": rules.rules(examples),
        "evaluators": machines.evaluators(environments),
        "rewriters": rewriters.rewriters(environments, seconds),
        "faulty": machines.faulty_machines(),
    }
    try:
        for part in parts or _TITLES:  # each takes minutes, so each is written when it is done
            _replace(path, _TITLES[part], "\n".join(lines[part]))
    except (InvalidInput, OSError, metadata.PackageNotFoundError) as error:
        raise click.ClickException(str(error)) from None


def _replace(path: Path, title: str, body: str) -> None:
    old = path.read_text(encoding="utf-8") if path.exists() else ""
    pieces = re.split(r"^## (.*)\n", old, flags=re.M)
    bodies = dict(zip(pieces[1::2], pieces[2::2], strict=True)) | {title: body}
    parts = (f"\n## {t}\n\n{bodies[t].strip()}\n" for t in _TITLES.values() if t in bodies)
    write_text(path, _HEAD + "".join(parts))
