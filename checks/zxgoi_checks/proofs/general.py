"""Obligations about the step law on any diagram: nodes, edges and bits are uninterpreted sorts.

So they hold for every arity, for loops and parallel edges, and for one bit or two on a token.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

import z3

from zxgoi_checks.proofs import law
from zxgoi_checks.proofs.law import Contact, Lane, Result, Traffic
from zxgoi_checks.proofs.logic import Formula, Value, both, implies, ite, same
from zxgoi_checks.proofs.obligation import Obligation

NODE, EDGE, BITS = map(z3.DeclareSort, ("Node", "Edge", "Bits"))
INT, BOOL = z3.IntSort(), z3.BoolSort()

top, bottom = (z3.Function(name, EDGE, NODE) for name in ("top", "bottom"))
height = z3.Function("height", NODE, INT)

# A goal about `e` or `n` is a goal about every edge or node.
e, n = z3.Const("e", EDGE), z3.Const("n", NODE)

TermModel = Callable[[Value], Traffic]
Heights = Callable[[Value], Value]


def every_edge(statement: Callable[[Value], Formula]) -> Formula:
    edge = z3.FreshConst(EDGE, "edge")
    return z3.ForAll([edge], statement(edge))


def every_node(statement: Callable[[Value], Formula]) -> Formula:
    node = z3.FreshConst(NODE, "node")
    return z3.ForAll([node], statement(node))


def any_term(name: str) -> TermModel:
    def lane(way: str, edge: Value) -> Lane:
        tokens = z3.Function(f"{way}.tokens", EDGE, INT)
        return Lane(tokens(edge), z3.Function(f"{name}.{way}.bits", EDGE, BITS)(edge))

    return lambda edge: Traffic(lane("down", edge), lane("up", edge))


term = any_term("term")
COUNTS = every_edge(lambda edge: both(*(lane.tokens >= 0 for lane in term(edge))))


class Summand(NamedTuple):
    """The bits on the legs of a generator, by edge."""

    inputs: Callable[[Value], Value]
    outputs: Callable[[Value], Value]

    @staticmethod
    def named(name: str) -> Summand:
        return Summand(*(z3.Function(f"{name}.{side}", EDGE, BITS) for side in ("in", "out")))


class Mover(NamedTuple):
    """The place of the token that moves."""

    edge: Value
    falls: Formula

    @staticmethod
    def named(name: str) -> Mover:
        return Mover(z3.Const(f"{name}.edge", EDGE), z3.Bool(f"{name}.falls"))

    @property
    def target(self) -> Value:
        return z3.If(self.falls, bottom(self.edge), top(self.edge))

    @property
    def source(self) -> Value:
        return z3.If(self.falls, top(self.edge), bottom(self.edge))

    def lane(self, within: TermModel) -> Lane:
        return Lane(*ite(self.falls, *within(self.edge)))

    def step(self, before: TermModel, u: Summand) -> Callable[[Value], Result]:
        def on(edge: Value) -> Result:
            sides = bottom(edge) == self.target, top(edge) == self.target
            place = edge == self.edge, self.falls
            return law.step(before(edge), Contact(*sides, *place, u.inputs(edge), u.outputs(edge)))

        return on


mover, other, u = Mover.named("mover"), Mover.named("other"), Summand.named("u")
g = mover.target
MOVES = [COUNTS, mover.lane(term).tokens > 0]


def stepped(edge: Value) -> Result:
    return mover.step(term, u)(edge)


def raised(node: Value) -> Value:
    return height(node) + z3.If(node == g, 1, 0)


def fits(traffic: Traffic, heights: Heights, edge: Value) -> Formula:
    return traffic.flow == heights(top(edge)) - heights(bottom(edge))


def collision_free(traffic: Traffic) -> Formula:
    return z3.Or(traffic.down.tokens == 0, traffic.up.tokens == 0)


def level(heights: Heights, node: Value) -> Formula:
    return z3.Or(heights(node) == 0, heights(node) == 1)


BALANCED = every_edge(lambda edge: fits(term(edge), height, edge))
COLLISION_FREE = every_edge(lambda edge: collision_free(term(edge)))
ADMISSIBLE = [BALANCED, COLLISION_FREE, every_node(lambda node: level(height, node))]


def potential() -> Iterator[Obligation]:
    after, collided = stepped(e).traffic, law.collide(term(e))[0]
    yield Obligation(
        "step",
        MOVES,
        {
            "a step adds the slope of the generator's indicator": after.flow - term(e).flow
            == z3.If(top(e) == g, 1, 0) - z3.If(bottom(e) == g, 1, 0),
            "collisions alone keep the flow": collided.flow == term(e).flow,
            "no count is negative": both(*(lane.tokens >= 0 for lane in (*after, *collided))),
            "no collision is left": both(collision_free(after), collision_free(collided)),
        },
    )
    polarity, along = z3.Int("polarity"), z3.If(other.falls, 1, -1) * term(other.edge).flow
    yield Obligation(
        "telescope",
        [BALANCED, polarity == height(n) - height(other.source)],
        {"so it is with one more edge": polarity + along == height(n) - height(other.target)},
    )


def heights() -> Iterator[Obligation]:
    result = stepped(e)
    yield Obligation(
        "step",
        [*MOVES, *ADMISSIBLE],
        {
            "an edge holds one token at most": term(e).down.tokens + term(e).up.tokens <= 1,
            "the token comes from a visited node": height(mover.source) == 1,
            "the generator is not yet visited": height(g) == 0,
            "the new heights are 0 or 1": level(raised, n),
            "they certify the new term": fits(result.traffic, raised, e),
            "it is collision-free": collision_free(result.traffic),
            "the law covers the bits": result.tidy,
        },
    )


def descent() -> Iterator[Obligation]:
    goals = {"the new heights fit the new term": fits(stepped(e).traffic, raised, e)}
    yield Obligation("balance", [*MOVES, BALANCED], goals)
    below_zero = every_node(lambda node: height(node) <= 0)
    goals = {"no height passes the greatest": raised(n) <= 0}
    yield Obligation("ceiling", [*MOVES, BALANCED, COLLISION_FREE, below_zero], goals)


def origin() -> Iterator[Obligation]:
    """Each node visited since the start has an edge to one that was visited earlier."""
    at_start, time = z3.Function("at_start", NODE, BOOL), z3.Function("time", NODE, INT)
    trail = z3.Function("trail", NODE, EDGE)

    def traced(node: Value, heights: Heights, time: Heights, trail: Heights) -> Formula:
        ends = top(trail(node)), bottom(trail(node))
        linked = [
            z3.And(near == node, heights(far) == 1, time(far) >= 0, time(far) < time(node))
            for near, far in (ends, ends[::-1])
        ]
        return z3.If(
            at_start(node),
            z3.And(heights(node) == 1, time(node) == 0),
            z3.Implies(heights(node) == 1, z3.Or(linked)),
        )

    def new_time(node: Value) -> Value:
        return z3.If(node == g, time(mover.source) + 1, time(node))

    def new_trail(node: Value) -> Value:
        return z3.If(node == g, mover.edge, trail(node))

    yield Obligation(
        "step",
        [*MOVES, *ADMISSIBLE, every_node(lambda node: traced(node, height, time, trail))],
        {
            "the trails are kept": traced(n, raised, new_time, new_trail),
            "a token faces a node that was not visited at the start": z3.Not(at_start(g)),
        },
    )


def region() -> Iterator[Obligation]:
    value, result = z3.Const("value", BITS), stepped(e)

    def agrees(traffic: Traffic) -> Formula:
        return both(*(implies(lane.tokens > 0, lane.bits == value) for lane in traffic))

    def closes(heights: Heights) -> Formula:
        return z3.And(heights(top(e)) == 1, heights(bottom(e)) == 1)

    reads = both(
        implies(bottom(e) == g, u.inputs(e) == value), implies(top(e) == g, u.outputs(e) == value)
    )
    closed = z3.And(closes(raised), z3.Not(closes(height)))
    settled = implies(closed, value == z3.If(top(e) == g, u.outputs(e), u.inputs(e)))
    yield Obligation(
        "step",
        [*MOVES, *ADMISSIBLE],
        {
            "the summands before and after correspond": both(agrees(term(e)), reads)
            == both(result.survives, agrees(result.traffic), settled),
            "only legs of the generator close": implies(closed, z3.Or(top(e) == g, bottom(e) == g)),
        },
    )
    on_border = z3.And(height(other.source) == 1, height(other.target) == 0)
    goals = {"a token faces each way out of the visited region": other.lane(term).tokens == 1}
    yield Obligation("border", [COUNTS, *ADMISSIBLE, on_border], goals)


def wire_start() -> Iterator[Obligation]:
    def on_the_wire(edge: Value) -> Formula:
        return both(*(lane.tokens == z3.If(edge == mover.edge, 1, 0) for lane in term(edge)))

    result, x = stepped(e), mover.lane(term).bits
    down, up = result.traffic
    yield Obligation(
        "step",
        [every_edge(on_the_wire), term(mover.edge).down.bits == term(mover.edge).up.bits],
        {
            "only the generator is visited": fits(result.traffic, lambda m: z3.If(m == g, 1, 0), e),
            "the term is collision-free": both(collision_free(result.traffic), result.tidy),
            "a summand survives for the x that it has on the wire": result.survives
            == both(
                implies(both(top(e) == g, bottom(e) == g), u.inputs(e) == u.outputs(e)),
                implies(e == mover.edge, z3.If(mover.falls, u.inputs(e), u.outputs(e)) == x),
            ),
            "its tokens are those of the summand": implies(
                result.survives,
                both(
                    implies(down.tokens > 0, down.bits == u.outputs(e)),
                    implies(up.tokens > 0, up.bits == u.inputs(e)),
                ),
            ),
        },
    )


def doubling() -> Iterator[Obligation]:
    """The law on pairs of bits is the law on the kets beside the law on the bras."""
    halves = [(any_term(half), Summand.named(f"u.{half}")) for half in ("ket", "bra")]
    (kets, u_ket), (bras, u_bra) = halves

    def pairs(edge: Value) -> Traffic:
        lanes = zip(kets(edge), bras(edge), strict=True)
        return Traffic(*(Lane(ket.tokens, (ket.bits, bra.bits)) for ket, bra in lanes))

    paired = Summand(
        lambda edge: (u_ket.inputs(edge), u_bra.inputs(edge)),
        lambda edge: (u_ket.outputs(edge), u_bra.outputs(edge)),
    )
    mixed = mover.step(pairs, paired)(e)
    ket, bra = (mover.step(*half)(e) for half in halves)
    lanes = zip(mixed.traffic, ket.traffic, bra.traffic, strict=True)
    goals = {
        "a pair survives if both halves do": mixed.survives == both(ket.survives, bra.survives),
        "it gives the pairs of their tokens": both(
            *(
                same((*m.bits, m.tokens, m.tokens), (k.bits, b.bits, k.tokens, b.tokens))
                for m, k, b in lanes
            )
        ),
    }
    yield Obligation("step", MOVES, goals)
