"""Statements about different orders of steps."""

from __future__ import annotations

from itertools import combinations, zip_longest

from zxgoi.tokens import State, Token
from zxgoi_checks.search.lab import Lab, Move, Moves, Undecided
from zxgoi_checks.search.property import Failure, Outcome


def joins(lab: Lab, start: State) -> Failure | Outcome:
    """Any two steps from the start can be brought together again."""
    pairs = list(combinations(lab.moves(start), 2))
    if not pairs:
        return Outcome.NOT_COVERED
    if all(lab.conditions(t).admissible for t in start) and lab.normal_form(start) is not None:
        return Outcome.HOLDS
    for one, other in pairs:
        if not _commute(lab, one, other) and not _meet(lab, one.state, other.state):
            apart = f"No state can be reached from both {one.state} and {other.state}."
            return Failure(apart, ((one,), (other,)))
    return Outcome.HOLDS


def has_one_normal_form(lab: Lab, start: State) -> Failure | Outcome:
    if lab.normal_form(start) is not None:
        return Outcome.HOLDS
    ends: dict[State, Moves] = {}
    for state, run in lab.states(start, forced=True):
        if not lab.moves(state):
            ends[state] = run
        if len(ends) == 2:
            both = "Both {} and {} are normal forms of it.".format(*ends)
            return Failure(both, tuple(ends.values()))
    raise Undecided


def after_moving(lab: Lab, state: State, token: Token) -> Moves:
    """The run that moves the token once in each term that has it."""
    run: list[Move] = []
    for term in list(state):
        if term in state and token in term:
            state = lab.machine.step(state, term, token)
            run.append(Move(term, token, state))
    return tuple(run)


def _commute(lab: Lab, one: Move, other: Move) -> bool:
    """The usual way to meet, which spares the search: each side makes the other's move."""
    left, right = (
        (mine, *after_moving(lab, mine.state, theirs.token))[-1].state
        for mine, theirs in ((one, other), (other, one))
    )
    return left == right


def _meet(lab: Lab, left: State, right: State) -> bool:
    seen: tuple[set[State], set[State]] = (set(), set())
    for pair in zip_longest(lab.states(left), lab.states(right)):
        for side, found in enumerate(pair):
            if found is not None:
                if found[0] in seen[1 - side]:
                    return True
                seen[side].add(found[0])
    return False
