"""Running vectors on an implementation."""

from __future__ import annotations

import os
import shlex
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum

from zxgoi.errors import InvalidInput
from zxgoi_oracle.conformance.protocol.client import (
    TIMEOUT,
    Client,
    Implementation,
    NoHandshake,
    Reply,
)
from zxgoi_oracle.conformance.protocol.messages import Hello
from zxgoi_oracle.conformance.suite.judge import fault, shortened
from zxgoi_oracle.conformance.suite.vectors import Vector, select, suite
from zxgoi_oracle.formats.common.json_tree import Node
from zxgoi_oracle.formats.records import read_file, require_version, write_json

KNOWN_FAILURES_VERSION = 1
MAX_HANGS = 5


class Outcome(StrEnum):
    PASSED = "passed"
    FAILED = "failed"
    SKIPPED = "skipped"
    KNOWN_FAILURE = "known-failure"
    UNEXPECTED_PASS = "unexpected-pass"


@dataclass(frozen=True)
class Case:
    vector: Vector
    outcome: Outcome
    message: str = ""
    reply: Reply | None = None  # None if the vector was not sent

    @property
    def wrong(self) -> bool:
        return self.outcome in (Outcome.FAILED, Outcome.KNOWN_FAILURE)


@dataclass(frozen=True)
class Conformance:
    """The result of a run. `stopped` says why it ended early, if it did."""

    hello: Hello
    arguments: str  # those of the command line that name the implementation
    timeout: float
    cases: tuple[Case, ...]
    stopped: str | None = None
    unknown_names: tuple[str, ...] = ()  # known failures that no vector is named for

    def count(self, outcome: Outcome, level: int | None = None) -> int:
        return sum(c.outcome is outcome and level in (None, c.vector.level) for c in self.cases)

    @property
    def ok(self) -> bool:
        surprises = self.count(Outcome.FAILED) + self.count(Outcome.UNEXPECTED_PASS)
        return self.count(Outcome.PASSED) > 0 and not surprises and self.stopped is None

    def rerun(self, case: Case, options: Iterable[str] = ()) -> str:
        """The shell command that runs one case again."""
        return conform_command([*options, "--case", case.vector.name], self.timeout, self.arguments)


def conform_command(options: Iterable[str], timeout: float, arguments: str) -> str:
    waiting = [] if timeout == TIMEOUT else ["--timeout", f"{timeout:g}"]
    return f"zxgoi conform {shlex.join([*options, *waiting])} {arguments}"


def conform(
    implementation: Implementation = "reference",
    *,
    levels: Collection[int] = (),
    tags: Collection[str] = (),
    without: Collection[str] = (),
    names: Collection[str] = (),
    timeout: float = TIMEOUT,
    max_hangs: int = MAX_HANGS,
    known_failures: Mapping[str, str] | None = None,
    vectors: Sequence[Vector] | None = None,
    on_case: Callable[[int, int, Case], None] | None = None,
) -> Conformance:
    """Run the suite, or other `vectors`, on a built-in implementation or on a command's words.

    `known_failures` has a reason under each name. The run is given up after `max_hangs`
    time-outs in a row. `on_case` gets how many cases are done, of how many, and the last.
    """
    vectors = suite() if vectors is None else vectors
    known = known_failures or {}
    chosen = select(vectors, levels, tags, names, without)
    all_names = {vector.name for vector in vectors}
    if len(all_names) < len(vectors):
        raise InvalidInput("two vectors have the same name")
    cases: list[Case] = []
    stopped, hangs = None, 0
    with Client(implementation, timeout) as client:
        try:
            client.connect()
            for vector in chosen:
                cases.append(case := _in_view_of(known, run_case(client, vector)))
                if on_case:
                    on_case(len(cases), len(chosen), case)
                if case.reply:
                    hung = case.reply.timed_out and case.outcome is Outcome.FAILED
                    hangs = hangs + 1 if hung else 0
                if hangs >= max_hangs and len(cases) < len(chosen):
                    stopped = f"given up after {hangs} time-outs in a row"
                    break
        except NoHandshake as error:
            stopped = str(error)
    cases += [Case(vector, Outcome.SKIPPED, "not run") for vector in chosen[len(cases) :]]
    unknown = tuple(name for name in known if name not in all_names)
    return Conformance(client.hello, client.arguments, timeout, tuple(cases), stopped, unknown)


def run_case(client: Client, vector: Vector) -> Case:
    if reason := vector.lacking(client.hello):
        return Case(vector, Outcome.SKIPPED, reason)
    reply = client.ask(vector.request)
    if reply.answer is None:
        return Case(vector, Outcome.FAILED, reply.trouble, reply)
    if "unsupported" in reply.answer:
        reason = f"unsupported: {shortened(reply.answer['unsupported'])}"
        return Case(vector, Outcome.SKIPPED, reason, reply)
    wrong = fault(vector, reply.answer, exact="exact" in client.hello.capabilities)
    return Case(vector, Outcome.FAILED if wrong else Outcome.PASSED, wrong or "", reply)


def read_known_failures(path: str | os.PathLike[str]) -> dict[str, str]:
    def failures(root: Node) -> dict[str, str]:
        require_version(root, "zxgoi_known_failures", KNOWN_FAILURES_VERSION, "known-failures file")
        return {name: reason.text() for name, reason in root.get("failures").members().items()}

    return read_file(path, failures)


def write_known_failures(
    path: str | os.PathLike[str], result: Conformance, earlier: Mapping[str, str] | None = None
) -> None:
    """List what failed. Of `earlier`, the reasons stay, and so do cases that were not tried."""
    failures = dict(earlier or {})
    for case in result.cases:
        if case.wrong:
            failures.setdefault(case.vector.name, case.message)
        elif case.outcome is not Outcome.SKIPPED:
            failures.pop(case.vector.name, None)
    listed = dict(sorted(failures.items()))
    document = {"zxgoi_known_failures": KNOWN_FAILURES_VERSION, "failures": listed}
    write_json(path, document, {"failures"})


def _in_view_of(known: Mapping[str, str], case: Case) -> Case:
    if case.vector.name not in known or case.outcome is Outcome.SKIPPED:
        return case
    if case.outcome is Outcome.FAILED:
        return replace(case, outcome=Outcome.KNOWN_FAILURE)
    message = f"it passes, but is listed as a known failure ({known[case.vector.name]})"
    return replace(case, outcome=Outcome.UNEXPECTED_PASS, message=message)
