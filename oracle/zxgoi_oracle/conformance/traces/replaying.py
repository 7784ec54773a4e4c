"""Checking another machine's run. `spec/trace.md` says what is checked."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from zxgoi.errors import InvalidInput
from zxgoi.machine import Machine
from zxgoi.numbers.amplitude import ZERO, Amplitude
from zxgoi.rules.table import Branch
from zxgoi.run import Step
from zxgoi.tokens import State, Term, Token, accumulate, term_text
from zxgoi_checks.compare import TOLERANCE, log2_size
from zxgoi_checks.invariants import Monitor, Violation
from zxgoi_oracle.conformance.traces.outcomes import Replay
from zxgoi_oracle.engine.limits import DEFAULT_MEMORY, Limits
from zxgoi_oracle.formats.common.json_tree import Node
from zxgoi_oracle.formats.native import states
from zxgoi_oracle.formats.native.diagrams import booleans_of, diagram_from_json
from zxgoi_oracle.formats.native.versions import read_version
from zxgoi_oracle.formats.records import read_file

Terms = Mapping[Term, Amplitude]


@dataclass(frozen=True)
class _Claim:
    """A step as the trace has it: the whole state after it, or only the terms that changed."""

    after: Terms
    whole: bool
    term: Term | None
    token: Token | None
    rule: str | None


def replay(
    trace: Any,
    *,
    against: Sequence[Any] | None = None,
    proved: bool = False,
    memory: int = DEFAULT_MEMORY,
    seconds: float | None = None,
) -> Replay:
    """Check a trace or a certificate: a path, "-" for standard input, or the parsed JSON.

    A certificate must be about the two files of `against`, if they are given. With `proved`, the
    checker that is extracted from Coq follows it. Past a limit, `LimitReached` is raised.
    """
    if against is not None and (isinstance(against, str) or len(against) != 2):
        raise InvalidInput("against takes the two files that were compared")
    limits = Limits.of(memory, seconds)

    def check(root: Node) -> Replay:
        if isinstance(root.value, dict) and "zxgoi_certificate" in root.value:
            from zxgoi_oracle.conformance.traces.certificates import replay_certificate

            return replay_certificate(root, limits, against, proved)
        if against or proved:
            root.fail(f"this is no certificate, which --{'proved' if proved else 'against'} needs")
        return _replay(root)

    with limits.enforced():
        return check(Node(trace)) if isinstance(trace, dict) else read_file(trace, check)


def _replay(root: Node) -> Replay:
    if not isinstance(root.value, dict) or "zxgoi_trace" not in root.value:
        root.fail('this is no trace: it has no member "zxgoi_trace", nor "zxgoi_certificate"')
    read_version(root.get("zxgoi_trace"))
    root.only(("zxgoi_trace", "description", "diagram", "mixed", "runs"))
    diagram = diagram_from_json(root.get("diagram"))
    checker = _Checker(Machine(diagram, mixed=root.get("mixed", False).flag()))
    runs = root.get("runs").elements()
    if not runs and diagram.edges:
        root.get("runs").fail("a trace of a diagram with an edge has at least one run")
    steps, finished = 0, True
    for index, run in enumerate(runs):
        run.only(("start", "steps", "end"))
        checker.start(run.get("start"), steps)
        for node in run.get("steps").elements():
            if checker.wrong or not checker.step(node, steps + 1):
                break
            steps += 1
        if "end" in run.value and not checker.wrong:
            checker.end(run.get("end"), steps)
        if checker.wrong:
            return Replay(steps, checker.wrong, index, checker.exact, False)
        finished &= checker.next_move() is None
    return Replay(steps, (), None, checker.exact, finished)


class _Checker:
    """Follows the trace's own states, so that its rounding errors never pile up against it."""

    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self.monitor = Monitor(machine.diagram)
        self.booleans = booleans_of(machine.diagram)
        self.exact = machine.diagram.exact
        self.state: dict[Term, Amplitude] = {}

    @property
    def wrong(self) -> tuple[Violation, ...]:
        return tuple(self.monitor.violations.values())

    def next_move(self) -> tuple[Term, Token] | None:
        return next(((t, token) for t in self.state for token in self.machine.movable(t)), None)

    def start(self, node: Node, number: int) -> None:
        self.state = {term: c for term, c in self._terms(node).items() if c}
        start = State((c, term) for term, c in self.state.items())
        node.within(self.machine.validate, start)
        self.monitor.start(start, number)

    def step(self, node: Node, number: int) -> bool:
        claim = self._claim(node)
        misses = []
        for term, token in self._moves(claim):
            produced = State(map(self.machine.collide, self._diffused(term, token)))
            changes = self._changes(claim, term)
            if not (miss := self._misses(term, produced, changes)):
                self._take(term, token, produced, changes, number)
                return not self.wrong
            move = f"{self.machine.rule_name(token)} on {token}"
            misses.append((len(miss), f"after {move}, {miss[0]}", term))
        if misses:
            _, message, term = min(misses)
            if len(misses) > 1:
                message = f"none of the {len(misses)} moves gives this state; at best, {message}"
            self.monitor.report(Violation("legal-step", message), number, term)
        else:
            self.monitor.report(Violation("legal-step", self._why_no_move(claim)), number)
        # What the wrong state breaks often points at the fault.
        placed = (t for t in claim.after if all(k.edge in self.machine.diagram.top for k in t))
        self.monitor.start(State((claim.after[term], term) for term in placed), number)
        return False

    def end(self, node: Node, number: int) -> None:
        claimed = self._terms(node)
        size = log2_size(self.state.values())
        for term in sorted(claimed.keys() | self.state.keys()):
            if self._differ(
                has := self.state.get(term, ZERO), said := claimed.get(term, ZERO), size
            ):
                message = f"the steps give it the coefficient {has}, but the end has {said}"
                return self.monitor.report(Violation("normal-form", message), number, term)
        if move := self.next_move():
            message = f"the run is said to end, but {move[1]} can still move"
            self.monitor.report(Violation("normal-form", message), number, move[0])

    def _terms(self, node: Node) -> Terms:
        terms: dict[Term, Amplitude] = {}
        for coefficient, term in states.summands_from_json(node, self.booleans):
            terms[term] = terms.get(term, ZERO) + coefficient
            self.exact &= coefficient.exact
        return terms

    def _claim(self, node: Node) -> _Claim:
        node.only(("state", "changes", "term", "token", "rule"))
        whole = "state" in node.value
        if whole == ("changes" in node.value):
            node.fail('a step has either "state" or "changes"')
        return _Claim(
            self._terms(node.get("state" if whole else "changes")),
            whole,
            states.term_from_json(node.get("term")) if "term" in node.value or not whole else None,
            states.token_from_json(node.get("token")) if "token" in node.value else None,
            node.get("rule").text() if "rule" in node.value else None,
        )

    def _moves(self, claim: _Claim) -> Iterator[tuple[Term, Token]]:
        """The legal moves that fit what the step says of itself."""
        if claim.term is not None:
            terms = [claim.term] if claim.term in self.state else []
        else:  # the term that moves is gone afterwards, unless the step is wrong anyway
            gone = [term for term in self.state if not claim.after.get(term)]
            terms = [term for term in gone if self.machine.movable(term)] or list(self.state)
        for term in terms:
            for token in dict.fromkeys(self.machine.movable(term)):
                if claim.token in (None, token) and claim.rule in (
                    None,
                    self.machine.rule_name(token),
                ):
                    yield term, token

    def _why_no_move(self, claim: _Claim) -> str:
        if claim.term is not None and claim.term not in self.state:
            return f"the state has no term {term_text(claim.term)}"
        terms = self.state if claim.term is None else [claim.term]
        if claim.token is None:
            return f"no token can move by {claim.rule}" if claim.rule else "no token can move"
        if not any(claim.token in term for term in terms):
            return f"there is no token {claim.token} to move"
        if self.machine.ahead(claim.token) is None:
            return f"{claim.token} has left the diagram, so no rule applies to it"
        return f"{claim.token} moves by {self.machine.rule_name(claim.token)}, not by {claim.rule}"

    def _diffused(self, term: Term, token: Token) -> list[Branch]:
        return self.machine.diffuse(Branch(self.state[term], term), token, before_collisions=True)

    def _changes(self, claim: _Claim, moved: Term) -> Terms:
        gone = self.state if claim.whole else [moved]
        listed = {**dict.fromkeys(gone, ZERO), **claim.after}
        return {term: c for term, c in listed.items() if c != self.state.get(term, ZERO)}

    def _misses(self, moved: Term, produced: State, changes: Terms) -> list[str]:
        # All terms are collision-free, or an earlier step was wrong, so no other term changes.
        right = {
            term: self.state[term] for term in produced if term in self.state and term != moved
        }
        for term, coefficient in produced.items():
            accumulate(right, term, coefficient)
        misses = []
        for term in sorted({moved, *produced, *changes}):
            before = self.state.get(term, ZERO)
            wanted = right.get(term, ZERO) if term == moved or term in produced else before
            said = changes.get(term, before)
            if said == wanted:
                continue
            # Only a sum can leave noise, so a term that was not added to has its own size.
            size = log2_size([before, produced[term]] if term in produced else [wanted])
            if self._differ(wanted, said, size):
                name = term_text(term)
                misses.append(f"{name} has the coefficient {wanted}, but the trace has {said}")
        return misses

    def _differ(self, one: Amplitude, other: Amplitude, size: float) -> bool:
        gap = one - other
        return bool(gap) and (self.exact or log2_size([gap]) > size + math.log2(TOLERANCE))

    def _take(self, term: Term, token: Token, produced: State, changes: Terms, number: int) -> None:
        coefficient, generator = self.state[term], self.machine.ahead(token)
        assert generator is not None
        for changed, value in changes.items():
            self.state[changed] = value
            if not value:
                del self.state[changed]
        rule, sizes = self.machine.rule_name(token), (len(self.state), 0)
        step = Step(number, term, coefficient, token, generator, rule, (), produced, {}, *sizes)
        self.monitor.step(step, self.state, number)
