"""Running vectors on an implementation."""

from __future__ import annotations

import os
import shlex
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Unpack

from zxgoi.errors import InvalidInput
from zxgoi_oracle.conformance.protocol.client import (
    TIMEOUT,
    Client,
    Implementation,
    NoHandshake,
    Reply,
)
from zxgoi_oracle.conformance.protocol.messages import REWRITES, Hello
from zxgoi_oracle.conformance.rewriting.judge import judged
from zxgoi_oracle.conformance.rewriting.subject import Rewriter, client_for, meet
from zxgoi_oracle.conformance.suite.judge import fault, shortened
from zxgoi_oracle.conformance.suite.rewrites import vectors_for
from zxgoi_oracle.conformance.suite.vectors import Vector, select
from zxgoi_oracle.formats.common.json_tree import Node
from zxgoi_oracle.formats.records import read_file, require_version, write_json

KNOWN_FAILURES_VERSION = 1
MAX_HANGS = 5

# Vectors, or what makes them once the implementation has said what it is.
Vectors = Sequence[Vector] | Callable[[Hello], Sequence[Vector]]


class Outcome(StrEnum):
    PASSED = "passed"
    FAILED = "failed"
    SKIPPED = "skipped"
    KNOWN_FAILURE = "known-failure"
    UNEXPECTED_PASS = "unexpected-pass"
    UNDECIDED = "undecided"  # zxgoi could not compare the two sides of a rewrite


@dataclass(frozen=True)
class Case:
    vector: Vector
    outcome: Outcome
    message: str = ""
    reply: Reply | None = None  # None if the vector was not sent
    changed: bool = False  # whether a rewriter gave back another diagram

    @property
    def timed_out(self) -> bool:
        return self.reply is not None and self.reply.timed_out

    @property
    def wrong(self) -> bool:
        return self.outcome in (Outcome.FAILED, Outcome.KNOWN_FAILURE)

    @property
    def judged(self) -> bool:
        return self.outcome not in (Outcome.SKIPPED, Outcome.UNDECIDED)


@dataclass(frozen=True)
class Conformance:
    """The result of a run. `stopped` says why it ended early, if it did."""

    hello: Hello
    arguments: str  # those of the command line that name the implementation
    timeout: float
    cases: tuple[Case, ...]
    stopped: str | None = None
    unknown_names: tuple[str, ...] = ()  # known failures that no vector is named for
    min_changed: int = 0

    @property
    def changed(self) -> int | None:
        """How many judged sources the rewriter changed; None if no rewrite was judged."""
        rewrites = [c for c in self.cases if c.vector.level == REWRITES and c.judged]
        return sum(case.changed for case in rewrites) if rewrites else None

    def count(self, outcome: Outcome, level: int | None = None) -> int:
        return sum(c.outcome is outcome and level in (None, c.vector.level) for c in self.cases)

    @property
    def ok(self) -> bool:
        surprises = sum(
            map(self.count, (Outcome.FAILED, Outcome.UNEXPECTED_PASS, Outcome.UNDECIDED))
        )
        is_enough = self.count(Outcome.PASSED) > 0 and (self.changed or 0) >= self.min_changed
        return is_enough and not surprises and self.stopped is None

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
    vectors: Vectors | None = None,
    on_case: Callable[[int, int, Case], None] | None = None,
    min_changed: int = 0,
    **rewriter: Unpack[Rewriter],
) -> Conformance:
    """Run the suite, or other `vectors`, on a built-in implementation or on a command's words.

    `known_failures` has a reason under each name. The run is given up after `max_hangs`
    time-outs in a row. `on_case` gets how many cases are done, of how many, and the last.
    With `filter="qasm"` and `up_to="phase"`, the command is an ordinary optimiser. The run fails
    unless a rewriter changes at least `min_changed` sources.
    """
    known = known_failures or {}
    cases: list[Case] = []
    stopped, hangs = None, 0
    with client_for(implementation, timeout, rewriter) as client:
        try:
            meet(client, rewriter)
        except NoHandshake as error:
            stopped = str(error)
        vectors = vectors_for if vectors is None else vectors
        offered = vectors(client.hello) if callable(vectors) else vectors
        try:
            chosen = select(offered, levels, tags, names, without)
        except InvalidInput:
            if not stopped:
                raise
            chosen = []  # they may be cases for what it would have declared
        all_names = {vector.name for vector in offered}
        if len(all_names) < len(offered):
            raise InvalidInput("two vectors have the same name")
        try:
            for vector in () if stopped else chosen:
                cases.append(case := _in_view_of(known, run_case(client, vector)))
                if on_case:
                    on_case(len(cases), len(chosen), case)
                if case.reply:
                    hung = case.timed_out and case.outcome is Outcome.FAILED
                    hangs = hangs + 1 if hung else 0
                if hangs >= max_hangs and len(cases) < len(chosen):
                    stopped = f"given up after {hangs} time-outs in a row"
                    break
        except NoHandshake as error:
            stopped = str(error)
    cases += [Case(vector, Outcome.SKIPPED, "not run") for vector in chosen[len(cases) :]]
    unknown = tuple(name for name in known if name not in all_names)
    return Conformance(
        client.hello, client.arguments, timeout, tuple(cases), stopped, unknown, min_changed
    )


def run_case(client: Client, vector: Vector) -> Case:
    if reason := vector.lacking(client.hello):
        return Case(vector, Outcome.SKIPPED, reason)
    reply = client.ask(vector.request)
    if reply.answer is None:
        return Case(vector, Outcome.FAILED, reply.trouble, reply)
    if "unsupported" in reply.answer:
        reason = f"unsupported: {shortened(reply.answer['unsupported'])}"
        return Case(vector, Outcome.SKIPPED, reason, reply)
    if vector.level == REWRITES and reply.answer.keys().isdisjoint({"error", "refused"}):
        assert client.hello.rewrites is not None
        found = judged(
            vector.request["source"], reply.answer, client.hello.rewrites, client.timeout
        )
        outcome = Outcome.UNDECIDED if found.doubt else Outcome.PASSED
        message = shortened(found.fault or found.doubt)
        return Case(
            vector, Outcome.FAILED if found.fault else outcome, message, reply, found.changed
        )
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
        elif case.judged:
            failures.pop(case.vector.name, None)
    listed = dict(sorted(failures.items()))
    document = {"zxgoi_known_failures": KNOWN_FAILURES_VERSION, "failures": listed}
    write_json(path, document, {"failures"})


def _in_view_of(known: Mapping[str, str], case: Case) -> Case:
    if case.vector.name not in known or not case.judged:
        return case
    if case.outcome is Outcome.FAILED:
        return replace(case, outcome=Outcome.KNOWN_FAILURE)
    message = f"it passes, but is listed as a known failure ({known[case.vector.name]})"
    return replace(case, outcome=Outcome.UNEXPECTED_PASS, message=message)
