"""Two steps in one term commute, on any diagram. The term need not be cycle-balanced."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import z3

from zxgoi_checks.proofs.general import (
    MOVES,
    Mover,
    Summand,
    TermModel,
    bottom,
    e,
    every_edge,
    mover,
    other,
    term,
    top,
    u,
)
from zxgoi_checks.proofs.law import Result, Traffic
from zxgoi_checks.proofs.logic import Formula, Value, both, implies
from zxgoi_checks.proofs.obligation import Obligation

# The summand that a step takes, given the token that moves and the term that it moves in.
Choice = Callable[[Mover, TermModel], Summand]


def commutation() -> Iterator[Obligation]:
    hypotheses = [*MOVES, other.lane(term).tokens > 0, mover.edge != other.edge, *_well_formed()]
    together, apart = mover.target == other.target, mover.target != other.target
    v = Summand.named("v")

    one, two = (m.step(term, u)(e) for m in (mover, other))
    yield Obligation("one-generator", [*hypotheses, together], _alike(one, two))

    goals = _diamond(lambda m, _: u if m is mover else v)
    yield Obligation("two-generators", [*hypotheses, apart], goals)

    # A spider's rule has one summand, with the mover's bits on every leg.
    first, second = (m.step(term, _spider(m, term)) for m in (mover, other))
    lives = every_edge(lambda edge: first(edge).survives)
    lives_too = every_edge(lambda edge: second(edge).survives)
    same_bits = mover.lane(term).bits == other.lane(term).bits
    goals = {
        "both steps give 0 or neither does": lives == lives_too,
        "they have one phase": implies(lives, same_bits),
        "they give one term": implies(lives, _same(first(e).traffic, second(e).traffic)),
    }
    yield Obligation("one-spider", [*hypotheses, together], goals)
    yield Obligation("two-spiders", [*hypotheses, apart], _diamond(_spider))


def _well_formed() -> list[Formula]:
    """What a well-formed, collision-free term meets on the paths of one edge and of two."""

    def no_way_on(m: Mover, edge: Value) -> Formula:
        down, up = term(edge)
        leaves = z3.Or(
            both(down.tokens > 0, top(edge) == m.target),
            both(up.tokens > 0, bottom(edge) == m.target),
        )
        return implies(edge != m.edge, z3.Not(leaves))

    return [
        every_edge(lambda edge: term(edge).down.tokens + term(edge).up.tokens <= 1),
        every_edge(lambda edge: both(no_way_on(mover, edge), no_way_on(other, edge))),
    ]


def _spider(m: Mover, within: TermModel) -> Summand:
    return Summand(lambda _: m.lane(within).bits, lambda _: m.lane(within).bits)


def _diamond(choice: Choice) -> dict[str, Formula]:
    def in_turn(first: Mover, second: Mover) -> tuple[Result, Formula]:
        once = first.step(term, choice(first, term))

        def between(edge: Value) -> Traffic:
            return once(edge).traffic

        twice = second.step(between, choice(second, between))(e)
        result = Result(
            twice.traffic, both(once(e).survives, twice.survives), both(once(e).tidy, twice.tidy)
        )
        waits = second.lane(between)
        return result, both(waits.tokens == 1, waits.bits == second.lane(term).bits)

    (one, stays), (two, stays_too) = in_turn(mover, other), in_turn(other, mover)
    return {"neither step touches the other's token": both(stays, stays_too), **_alike(one, two)}


def _alike(one: Result, two: Result) -> dict[str, Formula]:
    return {
        "the law covers the bits": both(one.tidy, two.tidy),
        "the same summands survive": one.survives == two.survives,
        "they have the same tokens": implies(one.survives, _same(one.traffic, two.traffic)),
    }


def _same(one: Traffic, two: Traffic) -> Formula:
    return both(
        *(
            both(a.tokens == b.tokens, implies(a.tokens > 0, a.bits == b.bits))
            for a, b in zip(one, two, strict=True)
        )
    )
