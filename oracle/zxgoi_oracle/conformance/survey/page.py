"""`python -m zxgoi_oracle.conformance.survey PATH` writes the report on all implementations."""

from __future__ import annotations

import platform
import subprocess
import sys
import textwrap
from collections.abc import Iterator
from importlib import metadata

import click

from zxgoi import __version__
from zxgoi.errors import InvalidInput
from zxgoi_checks.faults import FAULTS
from zxgoi_oracle.conformance.answers.solving import map_vector
from zxgoi_oracle.conformance.generate.cases.sketch import sketch
from zxgoi_oracle.conformance.protocol.client import Client, Implementation
from zxgoi_oracle.conformance.protocol.implementations import FAULTY, PEERS
from zxgoi_oracle.conformance.protocol.messages import LEVELS
from zxgoi_oracle.conformance.suite.judge import answer_text
from zxgoi_oracle.conformance.suite.runner import Case, Conformance, Outcome, conform, run_case
from zxgoi_oracle.conformance.suite.vectors import suite
from zxgoi_oracle.conformance.survey.findings import FINDINGS, Finding
from zxgoi_oracle.engine.evaluation import ENGINES
from zxgoi_oracle.formats.native.diagrams import diagram_from_json
from zxgoi_oracle.support.files import spec_folder, write_text

_TIMEOUT = 120.0  # a slow machine must not show up as a fault

_INTRODUCTION = """\
# Conformance of other tools

`python -m zxgoi_oracle.conformance.survey reports/conformance.md` writes this page. It needs
Node.js and the extras `pyzx`, `pytket` and `discopy`.
[docs/testing.md](../docs/testing.md#other-tools) says what each adapter runs.

The suite of zxgoi {version} has {total} vectors: {levels}.
A case is skipped where the tool lacks the level, a capability, or a kind of box.
The runs used Python {python}, Node.js {node} and quimb {quimb}.
"""

_METHOD = """\
## Faults

The adapter is ruled out twice. The tests read back what each adapter hands to its tool, and find
the expected map there for every vector that the tool is asked. And each fault below has a script
that shows it without zxgoi; its output is from this run. A failed vector is listed under the first
fault whose shape it has. The causes come from those scripts and the tools' Python source.
"""

_MACHINES = """\
## Faulty machines

Each is the reference with one fault (`zxgoi conform --impl faulty:NAME`). The table counts the
vectors that it fails at levels 1 to 3; the other levels apply no rule.
"""


def report() -> Iterator[str]:
    vectors = suite()
    counts = (f"{sum(v.level == k for v in vectors)} on {title}" for k, title in LEVELS.items())
    yield _INTRODUCTION.format(
        version=__version__,
        total=len(vectors),
        levels=", ".join(counts),
        python=platform.python_version(),
        node=_output(["node", "--version"]).removeprefix("v"),
        quimb=metadata.version("quimb"),
    )
    subjects: list[Implementation] = [
        *ENGINES,
        ["node", str(spec_folder() / "examples/machine.mjs")],
    ]
    results = {r.hello.name: r for r in map(_run, [*subjects, *PEERS])}
    yield _row("Implementation", "Version", "Levels", "Passed", "Failed", "Skipped")
    yield "|---|---|---|--:|--:|--:|"
    for name, result in results.items():
        levels = f"{min(result.hello.levels)}–{max(result.hello.levels)}".replace("1–1", "1")
        tally = (result.count(o) for o in (Outcome.PASSED, Outcome.FAILED, Outcome.SKIPPED))
        yield _row(f"`{name}`", result.hello.version, levels, *tally)
    yield f"\n{_METHOD}"
    failed = {name: [c for c in result.cases if c.wrong] for name, result in results.items()}
    for finding in FINDINGS:
        yield from _finding(finding, failed)
    for name, cases in failed.items():
        if cases:
            yield f"### Unexplained failures of `{name}`\n"
            yield "".join(f"- `{case.vector.name}`: {case.message}\n" for case in cases)
    yield _MACHINES
    yield "| Name | Fault | Maps | Steps | Normal forms |\n|---|---|--:|--:|--:|"
    for name, fault in FAULTS.items():
        result = _run(FAULTY + name)
        yield _row(
            f"`{name}`", fault.description, *(result.count(Outcome.FAILED, k) for k in (1, 2, 3))
        )


def _finding(finding: Finding, failed: dict[str, list[Case]]) -> Iterator[str]:
    """Takes the cases that the finding explains out of `failed`."""
    diagram = sketch(finding.sketch)
    vector = map_vector(diagram, finding.mixed)
    right = answer_text(vector, vector.expected).splitlines()
    yield f"### {finding.title}\n"
    kind, more = "mixed map" if finding.mixed else "map", ", …" if right[1:] else ""
    yield f"The {kind} of `{diagram!r}` is `{right[0]}{more}`.\n"
    for peer in finding.peers:
        with Client(peer, _TIMEOUT) as client:
            client.connect()
            case = run_case(client, vector)
        if not case.wrong:
            yield f"- `{peer}` {client.hello.version} does not have this fault."
            continue
        fitting = [
            other
            for other in failed[peer]
            if finding.fits(
                diagram_from_json(other.vector.request["diagram"]), other.vector.request["mixed"]
            )
        ]
        failed[peer] = [other for other in failed[peer] if other not in fitting]
        names = ", ".join(f"`{other.vector.name}`" for other in fitting) or "none"
        yield _wrapped(f"- `{peer}`: `{case.message}`. Vectors: {names}.", "  ")
    yield f"\n{_wrapped(finding.cause)}\n"
    output = _output([sys.executable, "-P", "-W", "ignore", "-c", finding.script])
    yield f"```python\n{finding.script}\n# {output}\n```\n"


def _run(implementation: Implementation) -> Conformance:
    result = conform(implementation, timeout=_TIMEOUT)
    if result.stopped:
        raise InvalidInput(f"{result.hello.name}: {result.stopped}")
    return result


def _output(command: list[str]) -> str:
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    return (done.stderr if done.returncode else done.stdout).strip().splitlines()[-1]


def _row(*cells: object) -> str:
    return "| " + " | ".join(str(cell).replace("|", "\\|") for cell in cells) + " |"


def _wrapped(text: str, indent: str = "") -> str:
    return textwrap.fill(
        text, 100, subsequent_indent=indent, break_on_hyphens=False, break_long_words=False
    )


@click.command()
@click.argument("path", type=click.Path(dir_okay=False))
def main(path: str) -> None:
    """Run the suite on every implementation, and write the report to PATH."""
    try:
        write_text(path, "\n".join(report()) + "\n")
    except (InvalidInput, OSError, metadata.PackageNotFoundError) as error:
        raise click.ClickException(str(error)) from None
