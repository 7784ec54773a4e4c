"""Statements about the terms that a run passes through."""

from __future__ import annotations

from collections.abc import Callable

from zxgoi.numbers.amplitude import ONE
from zxgoi.rules.table import Branch
from zxgoi.tokens import State, Term, term_text
from zxgoi_checks.heights import Certifier, difference
from zxgoi_checks.polarities import colliding_edge, crowded_edge, path_text, polarity
from zxgoi_checks.search.lab import Lab, Move, Undecided, position
from zxgoi_checks.search.property import Check, Failure, Outcome

# Given the start and a term that descends from it, what is wrong with that term, if anything.
Flaw = Callable[[Lab, Term, Term], str | None]


def never(flaw: Flaw) -> Check:
    def check(lab: Lab, start: State) -> Failure | Outcome:
        (first,) = start
        if not any(flaw(lab, first, term) for term in lab.terms(first)):
            return Outcome.HOLDS
        # The flawed term might cancel, so only a run of whole states shows it.
        for state, run in lab.states(start, forced=True):
            for term in state:
                if found := flaw(lab, first, term):
                    return Failure(f"In {term_text(term)}, {found}.", (run,))
        raise Undecided

    return check


def ill_formed(lab: Lab, start: Term, term: Term) -> str | None:
    """On a strict path, so under both readings."""
    if lab.conditions(term).strictly_well_formed:
        return None
    path = lab.strict_paths.beyond(1, term)
    assert path is not None
    return f"the path {path_text(path)} has polarity {polarity(path, term)}"


def inadmissible(lab: Lab, start: Term, term: Term) -> str | None:
    if lab.conditions(term).admissible:
        return None
    if path := lab.paths.beyond(1, term) or lab.cycles.beyond(0, term):
        return f"{path_text(path)} has polarity {polarity(path, term)}"
    return f"two tokens face each other on {colliding_edge(term)}"


def crowded(lab: Lab, start: Term, term: Term) -> str | None:
    edge = crowded_edge(term)
    return edge and f"two tokens go the same way on {edge}"


def without_origin(lab: Lab, start: Term, term: Term) -> str | None:
    """No path serves, so no strict one does."""
    for token in term:
        if not any(p[-1] == token[:2] and polarity(p, start) == 1 for p in lab.paths.paths):
            return f"no path that ends along {token} has polarity 1 in the start"
    return None


def keeps_cycle_polarity(lab: Lab, start: State) -> Failure | Outcome:
    """Which tokens meet changes only bits and coefficients, so one way is enough."""
    (before,), machine = start, lab.machine
    if not lab.cycles.paths or not machine.movable(before):
        return Outcome.NOT_COVERED
    for _, token in machine.moves(start):
        diffused = machine.diffuse(Branch(ONE, before), token)
        for after in {position(machine.collide(branch).tokens) for branch in diffused}:
            if cycle := lab.cycles.beyond(0, difference(after, before)):
                old, new = polarity(cycle, before), polarity(cycle, after)
                move = Move(before, token, machine.step(start, before, token))
                change = f"The polarity of {path_text(cycle)} goes from {old} to {new}."
                return Failure(change, ((move,),))
    return Outcome.HOLDS


def can_crowd(lab: Lab, start: State) -> Failure | Outcome:
    """In any number of steps, none included: the reading that is kindest to the claim."""
    if any(crowded_edge(term) for state, _ in lab.states(start) for term in state):
        return Outcome.HOLDS
    (term,) = start
    path = lab.strict_paths.beyond(1, term) or lab.paths.beyond(1, term)
    assert path is not None
    return Failure(
        f"The path {path_text(path)} has polarity {polarity(path, term)}, yet no run puts two "
        "tokens on one edge in one direction.",
        lab.runs(start),
    )


def can_crowd_with_zeros(lab: Lab, start: State) -> Failure | Outcome:
    return can_crowd(lab, start) if _all_zero(start) else Outcome.NOT_COVERED


def certificate_agrees(lab: Lab, start: State) -> Failure | Outcome:
    (term,) = start
    if not _all_zero(start):  # neither side looks at bits
        return Outcome.NOT_COVERED
    has_heights = Certifier(lab.diagram).certify(term).heights is not None
    well_formed, strictly, balanced, _ = lab.conditions(term)
    if has_heights == (well_formed and balanced) == (strictly and balanced):
        return Outcome.HOLDS
    return Failure("The heights and the enumeration of paths and cycles disagree.")


def _all_zero(state: State) -> bool:
    return not any(any(token.bits) for term in state for token in term)
