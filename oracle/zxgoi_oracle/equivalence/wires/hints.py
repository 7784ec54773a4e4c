"""Saying so when another order of the wires would mend a difference, if that is cheap to see."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from zxgoi.errors import InvalidInput, LimitReached
from zxgoi_oracle.engine.limits import Limits
from zxgoi_oracle.equivalence.portfolio import decide
from zxgoi_oracle.equivalence.solve import has_cheap_path_sums, on_qubits
from zxgoi_oracle.equivalence.wires.choices import Choices, Orders, matchings_within
from zxgoi_oracle.equivalence.wires.columns import Columns
from zxgoi_oracle.equivalence.wires.equations import by_equations
from zxgoi_oracle.equivalence.wires.lists import listed
from zxgoi_oracle.equivalence.wires.routing import Guess, Routing
from zxgoi_oracle.equivalence.wires.search import posed_in
from zxgoi_oracle.equivalence.wires.trials import Pose, Posed

_FOR_A_COLUMN, _FOR_A_COMPARISON = 1 << 14, 1 << 16  # terms of work
_COLUMNS, _ORDERS = 32, 2
_FEW_INPUTS, _FEW_OUTPUTS = 4, 8
_TELLING = 50  # gates; shorter circuits may have the same blocks by chance


def hints(posed: Posed, pose: Pose, limits: Limits) -> list[str]:
    """A note for maps that are not equal as they are wired, or none."""
    a, b = posed.problem.sides
    if posed.problem.output or max(map(len, (*a.shape, *b.shape))) < 2:
        return []
    # No limit on a hint takes the verdict away, and --input may not fit another layout.
    with suppress(LimitReached, InvalidInput):
        if len(a.inputs) == len(b.inputs):
            searches = [Choices(posed, free=free, pinned=free) for free in (False, True)]
            return _first_hint(searches[: 1 + (len(a.inputs) > 1)], pose, limits)
        auto = {"layout": "auto", "permute_inputs": None, "permute_outputs": None}
        padded = Choices(pose(auto), free=True, pinned=True)
        return _first_hint([padded], lambda orders: pose(auto | orders), limits, as_given=True)
    return []


def _first_hint(
    searches: list[Choices], pose: Pose, limits: Limits, as_given: bool = False
) -> list[str]:
    routing, alike = Routing(searches[0].a, searches[0].b), False
    seen = set() if as_given else {searches[0].given}
    for choices in (choices for choices in searches if choices.possible):
        for orders, likely, clean in _guesses(choices, routing, limits):
            if orders in seen:
                continue
            seen.add(orders)
            alike |= likely and (as_given or orders.inputs != choices.given.inputs)
            if clean and (note := _confirmed(orders, choices, pose, limits)):
                return [note]
    if alike and searches[0].a.size >= _TELLING:
        return ["Their two-qubit gates match better under another layout: try --layout auto."]
    return []


def _guesses(choices: Choices, routing: Routing, limits: Limits) -> Iterator[Guess]:
    """Only those that are `clean` are worth a comparison."""
    by_blocks = list(islice(routing.guesses(choices), 1))
    yield from by_blocks
    problem, outputs = choices.problem, len(choices.a.outputs)
    if not (problem.uses_path_sums and has_cheap_path_sums(problem)):
        return
    if outputs > _FEW_OUTPUTS and any(guess.likely for guess in by_blocks):
        return
    limits, allowed = replace(limits, work=_FOR_A_COLUMN), choices.allowed()
    if choices.free:
        cheap = len(choices.a.inputs) <= _FEW_INPUTS and outputs <= _FEW_OUTPUTS
    else:
        allowed, _ = by_equations(choices, choices.given.inputs, limits)
        cheap = outputs <= _FEW_OUTPUTS or not problem.inputs or bool(problem.input)
    if cheap:
        found = Columns(choices, limits, _COLUMNS).orders(allowed)
    elif allowed != choices.allowed():
        found = (choices.orders({}, outputs) for outputs in matchings_within(allowed))
    else:
        return
    yield from (Guess(orders, clean=True) for orders in islice(found, _ORDERS))


def _confirmed(orders: Orders, choices: Choices, pose: Pose, limits: Limits) -> str | None:
    posed = posed_in(orders, choices, pose)
    if not posed or posed.problem.sides[0].shape != posed.problem.sides[1].shape:
        return None
    verdict = decide(on_qubits(posed.problem), replace(limits, work=_FOR_A_COMPARISON))
    if not (verdict.word == "equal" or (verdict.witness and verdict.factor)):
        return None
    equal = "They are equal" if verdict.word == "equal" else "They differ only by a factor"
    options = f"--permute-outputs {listed(orders.outputs)}"
    if not choices.free:
        return f"{equal} with the outputs in another order: {options}"
    options = f"--permute-inputs {listed(orders.inputs)} {options}"
    if ancillas := sorted(posed.wiring.ancillas):
        options = f"--ancillas {listed(ancillas)} {options}"
    return f"{equal} under a layout, which --layout auto looks for: {options}"
