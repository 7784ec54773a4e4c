"""Saying so when another order of the wires would mend a difference, if that is cheap to see."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice
from typing import NamedTuple

from zxgoi.errors import InvalidInput, LimitReached
from zxgoi_oracle.engine.limits import Limits
from zxgoi_oracle.equivalence.portfolio import decide
from zxgoi_oracle.equivalence.solve import has_cheap_path_sums, on_qubits
from zxgoi_oracle.equivalence.wires.choices import Choices, Orders, matchings_within
from zxgoi_oracle.equivalence.wires.columns import Columns
from zxgoi_oracle.equivalence.wires.equations import by_equations
from zxgoi_oracle.equivalence.wires.lists import listed
from zxgoi_oracle.equivalence.wires.routing import Routing
from zxgoi_oracle.equivalence.wires.search import posed_in
from zxgoi_oracle.equivalence.wires.trials import Pose, Posed

_FOR_A_COLUMN, _FOR_A_COMPARISON = 1 << 14, 1 << 16  # terms of work
_COLUMNS, _ORDERS = 32, 2
_FEW_INPUTS, _FEW_OUTPUTS = 4, 8
_TELLING = 50  # gates; shorter circuits may have the same blocks by chance


class Hint(NamedTuple):
    note: str
    confirmed: bool = True


def hint_for(posed: Posed, pose: Pose, limits: Limits, by_blocks_only: bool) -> Hint | None:
    """A hint for maps that are not equal as they are wired."""
    a, b = posed.problem.sides
    if posed.problem.output or max(map(len, (*a.shape, *b.shape))) < 2:
        return None
    # No limit on a hint takes the verdict away, and --input may not fit another layout.
    with suppress(LimitReached, InvalidInput):
        if len(a.inputs) == len(b.inputs):
            searches = [Choices(posed, free=False, pinned=False)]
            searches += [Choices(posed, free=True, pinned=True)] * (len(a.inputs) > 1)
            return _first_hint(searches, {searches[0].given}, pose, limits, by_blocks_only)
        auto = {"layout": "auto", "permute_inputs": None, "permute_outputs": None}
        searches = [Choices(pose(auto), free=True, pinned=True)]
        return _first_hint(searches, set(), lambda own: pose(auto | own), limits, by_blocks_only)
    return None


def _first_hint(
    searches: list[Choices], known: set[Orders], pose: Pose, limits: Limits, by_blocks_only: bool
) -> Hint | None:
    """The orders that are `known` have been compared."""
    routing, seen, alike = Routing(searches[0].a, searches[0].b), set(known), False
    for choices in (choices for choices in searches if choices.possible):
        guess = routing.guess(choices, quick=True)
        likely = bool(guess and guess.likely)
        alike |= likely and choices.free and not (known and routing.fits)
        wide = len(choices.a.outputs) > _FEW_OUTPUTS
        enough = by_blocks_only or (wide and (likely or routing.fits))
        clean = [guess.orders] if guess and guess.clean else []
        for orders in chain(clean, () if enough else _by_the_maps(choices, limits)):
            if orders not in seen and (note := _confirmed(orders, choices, pose, limits)):
                return Hint(note)
            seen.add(orders)
    if alike and searches[0].a.size >= _TELLING:
        note = "Their two-qubit gates match better under another layout: try --layout auto."
        return Hint(note, confirmed=False)
    return None


def _by_the_maps(choices: Choices, limits: Limits) -> Iterator[Orders]:
    """A few orders that the path sums and the columns of small maps allow."""
    problem, outputs = choices.problem, len(choices.a.outputs)
    if not (problem.uses_path_sums and has_cheap_path_sums(problem)):
        return
    limits, allowed = replace(limits, work=_FOR_A_COLUMN), choices.allowed()
    if choices.free:
        cheap = len(choices.a.inputs) <= _FEW_INPUTS and outputs <= _FEW_OUTPUTS
    else:
        allowed, _ = by_equations(choices, choices.given.inputs, limits)
        cheap = outputs <= _FEW_OUTPUTS or not problem.inputs or bool(problem.input)
    if cheap:
        yield from islice(Columns(choices, limits, _COLUMNS).orders(allowed), _ORDERS)
    elif allowed != choices.allowed():
        yield from (choices.orders({}, own) for own in islice(matchings_within(allowed), _ORDERS))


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
