"""Watching a run for broken invariants. A step costs only the terms that it makes."""

from __future__ import annotations

from collections.abc import Container, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from zxgoi.diagram import Diagram
from zxgoi.run import Step
from zxgoi.tokens import Edge, State, Term, edge_text, term_text
from zxgoi_checks.heights import Certifier, difference
from zxgoi_checks.polarities import (
    Path,
    colliding_edge,
    crowded_edge,
    enumerate_within,
    path_text,
    polarity,
)

MAX_PATHS = 20_000


@dataclass(frozen=True)
class Violation:
    """`invariant` first fails after `step`, which is 0 for the start, in `term`."""

    invariant: str
    message: str
    step: int = 0
    term: Term | None = None
    path: Path | None = None
    cycle: Path | None = None
    polarity: int | None = None
    edge: Edge | None = None
    generator: int | None = None

    def __str__(self) -> str:
        where = "" if self.term is None else f" in the term {term_text(self.term)}"
        return f"{self.invariant} fails at step {self.step}{where}: {self.message}"


class _Verdict(NamedTuple):
    sound: bool  # it has heights, and no two tokens on an edge
    balanced: bool


_SOUND = _Verdict(sound=True, balanced=True)


class Monitor:
    """Keeps the first violation of each invariant, on a machine's diagram."""

    def __init__(self, diagram: Diagram, max_paths: int = MAX_PATHS) -> None:
        self.diagram = diagram
        self.enumeration = enumerate_within(diagram, max_paths)
        self.violations: dict[str, Violation] = {}
        self.undecided = False  # whether well-formedness was left open for some term
        self.first_fired: dict[int, int] = {}  # the step, by generator
        self._certifier = Certifier(diagram)
        self._verdicts: dict[Path, _Verdict] = {}  # by position: no invariant looks at bits
        self._sound: set[Term] = set()  # the terms of the state that break no invariant
        self._visited: dict[Term, int] = {}  # a set of generators, as a bit mask

    def start(self, state: State, number: int = 0) -> None:
        self._visited = dict.fromkeys(state, 0)
        self._sound = {term for term in state if self._check_term(term, number).sound}

    def step(self, step: Step, alive: Container[Term], number: int) -> None:
        """Check the terms that `step` made. `alive` has the terms of the state after it."""
        self.first_fired.setdefault(step.generator, number)
        rewrites = {step.term: step.produced, **step.others}
        visited = {before: self._visited.pop(before) for before in rewrites}
        sound = self._sound.intersection(rewrites)
        self._sound -= sound
        if visited[step.term] >> step.generator & 1:
            message = f"{step.token} enters {self.diagram.generators[step.generator]} a second time"
            violation = Violation("single-visit", message, generator=step.generator)
            self.report(violation, number, step.term)
        visited[step.term] |= 1 << step.generator
        for before, after in rewrites.items():
            was = _SOUND if before in sound else self._check_term(before, number)
            for term in after:
                # Small diagrams keep the long way, to hold the certificate to the enumeration.
                local = was.sound and not self.enumeration
                if local and self._certifier.raises_one(before, term, step.generator):
                    verdict = _SOUND
                else:
                    verdict = self._check_term(term, number)
                if not (verdict.balanced and was.balanced):
                    self._check_cycle_polarity(before, term, number)
                history = self._visited.pop(term, 0) | visited[before]
                if term in alive:
                    self._visited[term] = history
                    if verdict.sound:
                        self._sound.add(term)
                else:
                    self._sound.discard(term)

    def report(self, violation: Violation, step: int, term: Term | None = None) -> None:
        self.violations.setdefault(violation.invariant, replace(violation, step=step, term=term))

    def _check_term(self, term: Term, number: int) -> _Verdict:
        """Check a term, unless one with the same positions was."""
        position = tuple(token[:2] for token in term)
        if position not in self._verdicts:
            found = list(self._violations(term))
            for violation in found:
                self.report(violation, number, term)
            self._verdicts[position] = _Verdict(not found, not any(v.cycle for v in found))
        return self._verdicts[position]

    def _violations(self, term: Term) -> Iterator[Violation]:
        certificate = self._certifier.certify(term)
        path, cycle = certificate.path, certificate.cycle
        if self.enumeration:
            all_paths, all_cycles = self.enumeration
            path, cycle = all_paths.beyond(1, term), all_cycles.beyond(0, term)
            if bool(cycle) != bool(certificate.cycle) or bool(path or cycle) == bool(
                certificate.heights is not None
            ):
                yield Violation("certificate", "the heights and the enumeration disagree")
        elif cycle:
            self.undecided = True
        if path:
            value = polarity(path, term)
            message = f"the path {path_text(path)} has polarity {value}"
            yield Violation("well-formed", message, path=path, polarity=value)
        if cycle:
            value = polarity(cycle, term)
            message = f"the cycle {path_text(cycle)} has polarity {value}"
            yield Violation("cycle-balanced", message, cycle=cycle, polarity=value)
        for invariant, edge, verb in (
            ("collision-free", colliding_edge(term), "face each other"),
            ("one-token-per-edge", crowded_edge(term), "go the same way"),
        ):
            if edge is not None:
                yield Violation(invariant, f"two tokens {verb} on {edge_text(edge)}", edge=edge)

    def _check_cycle_polarity(self, before: Term, after: Term, number: int) -> None:
        cycle = self._certifier.changed_cycle(before, after)
        if self.enumeration:
            cycle = self.enumeration[1].beyond(0, difference(after, before)) or cycle
        if cycle:
            old, new = polarity(cycle, before), polarity(cycle, after)
            message = f"the polarity of the cycle {path_text(cycle)} went from {old} to {new}"
            violation = Violation("cycle-polarity", message, cycle=cycle, polarity=new)
            self.report(violation, number, after)
