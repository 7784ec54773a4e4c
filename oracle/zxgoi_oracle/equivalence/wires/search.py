"""Searching for orders of B's wires under which the maps are equal.

A guess counts only once a full comparison confirms it. That no order will do is said only if every
order was either compared, or ruled out by a proof.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from zxgoi_oracle.engine.limits import Limits, OutOfWork, tried
from zxgoi_oracle.equivalence.problem import Problem
from zxgoi_oracle.equivalence.result import equivalence_of
from zxgoi_oracle.equivalence.solve import has_cheap_path_sums
from zxgoi_oracle.equivalence.verdict import Verdict
from zxgoi_oracle.equivalence.wires.choices import Allowed, Choices, Orders, matchings_within
from zxgoi_oracle.equivalence.wires.columns import Columns
from zxgoi_oracle.equivalence.wires.equations import by_equations
from zxgoi_oracle.equivalence.wires.routing import Guess, Routing
from zxgoi_oracle.equivalence.wires.trials import Pose, Posed, Trial, compared

_FOR_A_TRY = 1 << 20  # terms of work for an order that is not likely, and for a column
_MOST_ORDERS, _SOME_ORDERS = 720, 8
_MOST_GATES = 1 << 20  # in all the orders that are compared for a proof
_MOST_COLUMNS = 600
_TO_SIMULATE, _TO_MAKE_SURE = 1 << 29, 1 << 26  # blocks times the entries of a state
_FEW_INPUTS = 8
_CLOSE = 0.1  # a distance
_OPEN = "Other layouts were not ruled out."
_GUESSED = (
    "The orders below are a guess, and a repair holds only under them. "
    "If you know the compiler's own, give those with --permute-inputs and --permute-outputs."
)
_NOT_RULED_OUT = "no order of the outputs was found, and not all could be ruled out"


def posed_in(orders: Orders, choices: Choices, pose: Pose) -> Posed | None:
    """The problem with these orders, unless it asks less than the user did."""
    inputs = {"permute_inputs": orders.inputs} if choices.free else {}
    posed = pose({"permute_outputs": orders.outputs, **inputs})
    return posed if choices.admitted(posed.wiring) else None


class Search:
    """`--layout auto` if the inputs are free, and otherwise `--permute-outputs auto`."""

    def __init__(
        self, posed: Posed, pose: Pose, limits: Limits, *, free: bool, pinned: bool
    ) -> None:
        self._posed, self._pose, self._limits = posed, pose, limits
        self._choices = Choices(posed, free=free, pinned=pinned)
        self._brief = replace(limits, work=min(limits.work, _FOR_A_TRY))
        self._verdicts: dict[Orders, Verdict] = {}
        self._best: tuple[Orders, Trial] | None = None
        self._complete = False  # whether all orders that could be right were compared

    def trials(self) -> Iterator[Trial]:
        """Each says more than the last, so the search may be stopped after any of them."""
        for guess in self._guesses() if self._choices.possible else ():
            before = self._best
            self._try(guess)
            if self._best and self._best is not before:
                yield self._reported()
                if self._best[1].verdict.word == "equal":
                    return
        if not self._best:
            self._best = self._choices.given, compared(self._posed, self._limits)
            self._complete = self._choices.impossible
        yield self._reported()

    def _try(self, guess: Guess) -> None:
        self._limits.check()
        if (known := self._verdicts.get(guess.orders)) and (known.decided or not guess.likely):
            return
        if not (posed := posed_in(guess.orders, self._choices, self._pose)):
            return
        trial = compared(posed, self._limits if guess.likely else self._brief)
        self._verdicts[guess.orders] = trial.verdict
        best = self._best
        if not best or best[0] == guess.orders or _gap(trial.verdict) < _gap(best[1].verdict):
            self._best = guess.orders, trial

    def _guesses(self) -> Iterator[Guess]:
        choices = self._choices
        routing = Routing(choices.a, choices.b)
        by_blocks = routing.guess(choices) or Guess(choices.orders({}, {}))
        first = by_blocks.orders
        if by_blocks.likely:
            yield by_blocks
        trusted = bool(self._best)
        if self._best and not choices.free and _rules_out_others(self._best[1]):
            self._complete = True
            return
        effort = _TO_MAKE_SURE if trusted else _TO_SIMULATE
        if orders := tried(routing.by_states, choices, first, effort):
            yield Guess(orders, likely=True)
        if trusted and choices.free and not _is_small(choices):
            return  # a fault is far more likely than another layout
        allowed, proved = tried(by_equations, choices, first.inputs, self._limits) or (None, False)
        if allowed and allowed != choices.allowed():
            with suppress(OutOfWork):
                inputs = dict(enumerate(first.inputs))
                found = list(islice(matchings_within(allowed), _SOME_ORDERS))
                yield from (Guess(choices.orders(inputs, own), len(found) == 1) for own in found)
        yield Guess(first)
        allowed = allowed if allowed and proved and not choices.free else choices.allowed()
        columns = Columns(choices, self._brief, _MOST_COLUMNS)
        yield from self._by_columns(columns, allowed)
        if not columns.sound:  # if the orders are few, all can be compared
            yield from self._by_columns(Columns(choices, self._brief, 0), allowed)
        # What stayed undecided within the brief budget now gets all that it needs.
        undecided = [orders for orders, verdict in self._verdicts.items() if not verdict.decided]
        for orders in undecided if self._complete else [] if trusted else undecided[:1]:
            yield Guess(orders, likely=True)

    def _by_columns(self, columns: Columns, allowed: Allowed) -> Iterator[Guess]:
        """All the orders that are not ruled out, or some of them if they are too many."""
        choices, left = self._choices, list[Orders]()
        gates = choices.a.size + choices.b.size + 1
        most = max(min(_MOST_ORDERS, _MOST_GATES // gates), _SOME_ORDERS)
        with suppress(OutOfWork):
            for orders in columns.orders(allowed):
                if len(left) < _SOME_ORDERS:
                    yield Guess(orders)
                left.append(orders)
                if len(left) > most:
                    return
            yield from map(Guess, left)
            self._complete = columns.sound and choices.closed

    def _reported(self) -> Trial:
        """The best comparison, with what it shows and does not show about the other orders."""
        assert self._best
        (orders, (posed, verdict, result)), free = self._best, self._choices.free
        if free or verdict.word == "equal":
            result = replace(result, input_order=orders.inputs, output_order=orders.outputs)
            result = replace(result, ancillas=tuple(sorted(posed.wiring.ancillas)))
        if verdict.word != "different":
            return Trial(posed, verdict, result)
        if free and self._choices.possible:
            result = replace(result, notes=(_GUESSED, *result.notes))
        if self._complete and all(other.decided for other in self._verdicts.values()):
            note = f"No {'layout' if free else 'order of the outputs'} makes them equal."
            result = replace(result, other_orders="ruled out", notes=(note, *result.notes))
        elif free:
            result = replace(result, other_orders="open", notes=(_OPEN, *result.notes))
        else:
            verdict = Verdict(reason=_NOT_RULED_OUT)
            note = "They differ in the best order that was found; --permute-outputs also takes one."
            result = equivalence_of(posed.problem, verdict, [note, *posed.notes])
        return Trial(posed, verdict, result)


def _gap(verdict: Verdict) -> float:
    """How far a verdict is from EQUAL. Unless an order comes close, the first stays the best."""
    if verdict.word == "equal":
        return -1.0
    return 0.0 if verdict.factor else min(verdict.distance.at_most, _CLOSE)


def _is_small(choices: Choices) -> bool:
    inputs = len(choices.a.inputs) - len(choices.wiring.ancillas)
    return inputs <= _FEW_INPUTS and has_cheap_path_sums(choices.problem)


def _rules_out_others(trial: Trial) -> bool:
    """Whether two unitaries that differ are so close that no other order of the outputs can do.

    If ‖A − λ·B‖ ≤ d and ‖A − μ·P·B‖ ≤ t, then ‖λ − μ·P‖ ≤ d + t. For any permutation P of the
    wires but the identity, that norm is at least |μ|, which is at least 1 − t.
    """
    problem, verdict = trial.posed.problem, trial.verdict
    if verdict.word != "different" or problem.mixed or problem.input or not _are_unitary(problem):
        return False
    tolerance = verdict.tolerance or 0.0
    return (tolerance if verdict.factor else verdict.distance.at_most) + 2 * tolerance < 1


def _are_unitary(problem: Problem) -> bool:
    return all(s.known == "isometry" and len(s.inputs) == len(s.outputs) for s in problem.sides)
