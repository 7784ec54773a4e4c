"""The report's sections on evaluators and on faulty machines, which both run the suite."""

from __future__ import annotations

import platform
from collections.abc import Iterator
from importlib import metadata

from reports.survey.findings import FINDINGS, Finding
from reports.survey.markdown import named, row, unexplained, wrapped
from reports.survey.tools import TIMEOUT, Environments, Tool, output, run, shown
from spec.vectors.generate.cases.sketch import sketch
from zxgoi import __version__
from zxgoi_checks.faults import FAULTS
from zxgoi_oracle.conformance.answers.solving import map_vector
from zxgoi_oracle.conformance.protocol.client import Client
from zxgoi_oracle.conformance.protocol.implementations import FAULTY
from zxgoi_oracle.conformance.protocol.messages import LEVELS
from zxgoi_oracle.conformance.suite.judge import answer_text
from zxgoi_oracle.conformance.suite.runner import Case, Outcome, run_case
from zxgoi_oracle.conformance.suite.vectors import suite
from zxgoi_oracle.engine.evaluation import ENGINES
from zxgoi_oracle.formats.native.diagrams import diagram_from_json
from zxgoi_oracle.support.files import spec_folder

_INTRODUCTION = """\
The suite of zxgoi {version} has {total:,} vectors: {levels}. A case is skipped where the tool
lacks the level, a capability, or a kind of box. The other tools also skip the vectors tagged
`size`, on which their adapters are not tested. The runs used Python {python}, Node.js {node}
and quimb {quimb}."""

_METHOD = """\
The adapter is ruled out twice. The tests read back what each built-in adapter hands to its tool,
and find the expected map there. And each fault below has a script that shows it without zxgoi; its
output is from this run. A failed vector is listed under the first fault whose shape it has. The
causes come from those scripts and the tools' source.
"""

_MACHINES = """\
Each is the reference with one fault (`zxgoi conform --impl faulty:NAME`). The table counts the
vectors that it fails at levels 1 to 3, without those tagged {}. The other levels apply no rule.
"""

_FAMILIES = ("size", "names", "numbers")  # they repeat a few shapes, and would swamp the counts


def evaluators(environments: Environments) -> Iterator[str]:
    vectors = suite()
    counts = (f"{sum(v.level == k for v in vectors):,} on {title}" for k, title in LEVELS.items())
    introduction = _INTRODUCTION.format(
        version=__version__,
        total=len(vectors),
        levels=", ".join(counts),
        python=platform.python_version(),
        node=output(["node", "--version"]).removeprefix("v"),
        quimb=metadata.version("quimb"),
    )
    yield f"{wrapped(introduction)}\n"
    yield row("Implementation", "Version", "Levels", "Passed", "Failed", "Skipped")
    yield "|---|---|---|--:|--:|--:|"
    machine = Tool("machine.mjs", ["node", str(spec_folder() / "examples/machine.mjs")])
    others = environments.evaluators()
    tools = [*(Tool(name, name) for name in ENGINES), machine, *others]
    failed = {}
    for tool in tools:
        result = run(tool.implementation, LEVELS, without=["size"] * (tool in others))
        failed[tool.name] = [case for case in result.cases if case.wrong]
        levels = f"1–{max(LEVELS.keys() & result.hello.levels)}".replace("1–1", "1")
        tally = [result.count(Outcome.PASSED), result.count(Outcome.FAILED)]
        yield row(f"`{tool.name}`", result.hello.version, levels, *tally, len(vectors) - sum(tally))
    yield f"\n{_METHOD}"
    for finding in FINDINGS:
        yield from _finding(finding, [tool for tool in tools if tool.name in finding.peers], failed)
    yield from (unexplained(f"`{name}`", cases) for name, cases in failed.items() if cases)


def _finding(finding: Finding, tools: list[Tool], failed: dict[str, list[Case]]) -> Iterator[str]:
    """Describe one finding, and remove the cases that it explains from `failed`."""

    def fits(case: Case) -> bool:
        request = case.vector.request
        return finding.fits(diagram_from_json(request["diagram"]), request["mixed"])

    diagram = sketch(finding.sketch)
    vector = map_vector(diagram, finding.mixed)
    right = answer_text(vector, vector.expected).splitlines()
    yield f"### {finding.title}\n"
    kind, more = "mixed map" if finding.mixed else "map", ", …" if right[1:] else ""
    yield f"The {kind} of `{diagram!r}` is `{right[0]}{more}`.\n"
    for tool in tools:
        with Client(tool.implementation, TIMEOUT) as client:
            client.connect()
            case = run_case(client, vector)
        if not case.wrong:
            yield f"- `{tool.name}` {client.hello.version} does not have this fault."
            continue
        fitting = list(filter(fits, failed[tool.name]))
        failed[tool.name] = [other for other in failed[tool.name] if other not in fitting]
        yield wrapped(f"- `{tool.name}`: `{case.message}`. Vectors: {named(fitting)}.", "  ")
    yield f"\n{wrapped(finding.cause)}\n"
    yield shown(finding.script, {"": tools[0].python})


def faulty_machines() -> Iterator[str]:
    yield wrapped(_MACHINES.format(", ".join(f"`{tag}`" for tag in _FAMILIES))) + "\n"
    yield "| Name | Fault | Maps | Steps | Normal forms |\n|---|---|--:|--:|--:|"
    for name, fault in FAULTS.items():
        result = run(FAULTY + name, levels := (1, 2, 3), without=_FAMILIES)
        yield row(
            f"`{name}`", fault.description, *(result.count(Outcome.FAILED, k) for k in levels)
        )
