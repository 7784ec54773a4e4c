"""Statements about runs that end, and runs that do not."""

from __future__ import annotations

from collections import Counter
from graphlib import CycleError, TopologicalSorter
from typing import Any

from zxgoi.tokens import State, Term
from zxgoi_checks.polarities import Path, head, path_text, polarity, reverse
from zxgoi_checks.search.lab import MAX_STATES, Lab, Undecided
from zxgoi_checks.search.property import Failure, Outcome


def always_ends(lab: Lab, start: State) -> Failure | Outcome:
    """A step replaces a term by its children, so it is enough that no line of descent goes on."""
    (first,) = start
    children = {t: [c for m in lab.term_moves(t) for c in m.state] for t in lab.terms(first)}
    if _is_acyclic(children):
        return Outcome.HOLDS
    for state, run in lab.states(start, forced=True):
        for move in lab.moves(state):
            if move.state in (start, *(earlier.state for earlier in run)):
                return Failure("The run comes back to an earlier state.", ((*run, move),))
    raise Undecided


def visits_once(lab: Lab, start: State) -> Failure | Outcome:
    pending: list[tuple[Term, frozenset[int | None]]] = [(term, frozenset()) for term in start]
    seen = set(pending)
    for term, visited in pending:
        for move in lab.term_moves(term):
            index = lab.machine.ahead(move.token)
            if index in visited:
                assert index is not None
                return Failure(f"{move.token} enters {lab.diagram.generators[index]} again.")
            new = [(child, visited | {index}) for child in move.state]
            pending += (item for item in new if item not in seen)
            seen.update(new)
    return Outcome.HOLDS


def can_go_on(lab: Lab, start: State) -> Failure | Outcome:
    """Some run from this unbalanced start never ends."""
    if len(start) == 1 and any(_laps(lab, next(iter(start)), c) for c in lab.cycles.paths):
        return Outcome.HOLDS
    successors: dict[State, list[State]] = {}
    for state, _ in lab.states(start):
        successors[state] = [move.state for move in lab.moves(state)]
        if len(successors) == MAX_STATES and not _is_acyclic(successors):
            return Outcome.HOLDS
    if not _is_acyclic(successors):
        return Outcome.HOLDS
    term, cycle = next((t, cycle) for t in start if (cycle := lab.cycles.beyond(0, t)))
    return Failure(
        f"The cycle {path_text(cycle)} has polarity {polarity(cycle, term)}, yet every run ends.",
        lab.runs(start),
    )


def _laps(lab: Lab, start: Term, cycle: Path) -> bool:
    """Whether a token can go round the cycle for ever, keeping its bits.

    One lap shows it, if the start comes back with only such new tokens as point away from the
    cycle. No later lap meets those, so each goes as the first did.
    """
    cycle = cycle if polarity(cycle, start) > 0 else reverse(cycle)
    token = next((t for t in start if t[:2] in cycle), None)
    if token is None:
        return False
    term, at = start, cycle.index(token[:2]) + 1
    for edge, direction in cycle[at:] + cycle[:at]:
        onward = token._replace(edge=edge, direction=direction)
        moves = (m for m in lab.term_moves(term) if m.token == token and m.forced)
        child = next((t for move in moves for t in move.state if onward in t), None)
        if child is None:
            return False
        term, token = child, onward
    before, after = Counter(start), Counter(term)
    nodes = {head(lab.diagram, oriented) for oriented in cycle}
    return before <= after and all(head(lab.diagram, t[:2]) not in nodes for t in after - before)


def _is_acyclic(graph: dict[Any, list[Any]]) -> bool:
    try:
        TopologicalSorter(graph).prepare()
    except CycleError:
        return False
    return True
