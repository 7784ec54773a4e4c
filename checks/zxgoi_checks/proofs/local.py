"""Obligations that run the machine's own `diffuse` and `collide` on unknown bits and numbers."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache, partial
from itertools import combinations_with_replacement, product

from zxgoi.compose import single
from zxgoi.diagram import Diagram
from zxgoi.doubling import cpm, cpm_term, twins
from zxgoi.generators import Generator, Kind
from zxgoi.linear_map import parse_basis
from zxgoi.machine import Machine
from zxgoi.numbers.amplitude import Amplitude
from zxgoi.numbers.phase import Phase
from zxgoi.rules.algebra import EXACT
from zxgoi.rules.mixed import MIXED
from zxgoi.rules.pure import PURE
from zxgoi.rules.table import Branch, RuleTable
from zxgoi.tokens import Direction, Edge, Term, Token
from zxgoi_checks.matrices import matrix
from zxgoi_checks.proofs import scenes
from zxgoi_checks.proofs.logic import Formula, InspectedBit, both, implies, same
from zxgoi_checks.proofs.obligation import Obligation
from zxgoi_checks.proofs.scenes import NAMES, Scene
from zxgoi_checks.proofs.symbolic import (
    SYMBOLIC,
    Complex,
    axioms,
    equal_numbers,
    equal_states,
    number,
    unknown_bits,
    unknown_number,
    unknown_tensor,
)
from zxgoi_checks.search.lab import MachineFactory

Bits = tuple[int, ...]
Goals = Iterable[tuple[str, Formula]]

# The name of an obligation, and a function that builds it.
Recipe = tuple[str, Callable[[], Obligation]]


@dataclass(frozen=True)
class Setting:
    machine: MachineFactory
    arity: int

    def on(self, diagram: Diagram, table: RuleTable) -> Machine:
        return self.machine(diagram, mixed=table is MIXED, algebra=SYMBOLIC)


def algebra(setting: Setting) -> Iterator[Recipe]:
    yield _recipe("exact", _algebra_goals)


def rules(setting: Setting) -> Iterator[Recipe]:
    return _by_kind(_rule_goals, setting)


def step_law(setting: Setting) -> Iterator[Recipe]:
    return _by_kind(_law_goals, setting)


def cpm_rules(setting: Setting) -> Iterator[Recipe]:
    return _by_kind(_cpm_goals, setting, [MIXED])


def critical_pairs(setting: Setting) -> Iterator[Recipe]:
    for table in (PURE, MIXED):
        bits, arity, kinds = table.bits, setting.arity, scenes.kinds(table)
        groups = {f"{kind}": partial(scenes.pairs_at_one, kind, bits, arity) for kind in kinds}
        for pair, shared in product(combinations_with_replacement(kinds, 2), range(arity - 1)):
            name = "{}-{}-sharing-{}".format(*pair, shared)
            groups[name] = partial(scenes.pairs_at_two, pair, shared, bits, arity)
        for name, group in groups.items():
            if next(group(), None):
                yield _recipe(f"{table.name}-{name}", partial(_pair_goals, setting, table, group))


def _recipe(name: str, goals: Callable[[], Goals]) -> Recipe:
    def build() -> Obligation:
        built, gap = {}, None
        try:
            for label, goal in goals():
                built[label] = goal
        except InspectedBit as error:
            gap = str(error)
        return Obligation(name, axioms(NAMES), built, polynomial=True, gap=gap)

    return name, build


def _by_kind(
    goals: Callable[[Setting, RuleTable, Kind], Goals],
    setting: Setting,
    tables: Iterable[RuleTable] = (PURE, MIXED),
) -> Iterator[Recipe]:
    for table in tables:
        for kind in scenes.kinds(table):
            yield _recipe(f"{table.name}-{kind}", partial(goals, setting, table, kind))


def _step(
    machine: Machine, state: Iterable[Branch], token: Token, *, prune: bool = True
) -> list[Branch]:
    """A step with that token in each term that has it."""
    after: list[Branch] = []
    for branch in state:
        if any(t[:2] == token[:2] for t in branch.tokens):
            after += map(machine.collide, machine.diffuse(branch, token, before_collisions=prune))
        else:
            after.append(branch)
    return after


@cache
def _matrix(kind: Kind, above: int, below: int, mixed: bool) -> dict[tuple[Bits, ...], Complex]:
    """By the bits on the legs, the entries that the matrix semantics gives a generator."""
    inputs, outputs = [f"i{k}" for k in range(above)], [f"o{k}" for k in range(below)]
    entries = matrix(single(scenes.generator(kind, inputs, outputs, NAMES[0])), mixed=mixed).entries
    return {
        parse_basis(into, above, mixed, "") + parse_basis(out, below, mixed, ""): number(value)
        for (out, into), value in entries.items()
    }


def _entries(g: Generator, table: RuleTable) -> dict[tuple[Bits, ...], Complex]:
    return _matrix(g.kind, len(g.inputs), len(g.outputs), table is MIXED)


def _rule_goals(setting: Setting, table: RuleTable, kind: Kind) -> Goals:
    for g in scenes.shapes(kind, setting.arity, loops=False):
        machine, legs = setting.on(single(g), table), scenes.entering(g, table.bits)
        for mover in legs:
            expected = []
            for u, value in _entries(g, table).items():
                leaving = {
                    t.edge: Token(t.edge, t.direction.opposite, x)
                    for t, x in zip(legs, u, strict=True)
                }
                fits = same(leaving.pop(mover.edge).bits, mover.bits)
                expected.append(Branch(value.where(fits), tuple(leaving.values())))
            actual = machine.diffuse(Branch(SYMBOLIC.one, (mover,)), mover)
            yield str(Scene(single(g), (mover,), (mover,))), equal_states(actual, expected)


def _summand(scene: Scene, u: tuple[Bits, ...]) -> tuple[Formula, Term]:
    """When the entry u of the matrix survives the step, and the tokens that it leaves.

    Each leg sends a token with its bits of u. The one on the entry leg meets the token that moves,
    and any other whatever faces it.
    """
    (g,), (mover,) = scene.diagram.generators, scene.movers
    legs = scenes.entering(g, len(mover.bits))
    sent = [Token(t.edge, t.direction.opposite, x) for t, x in zip(legs, u, strict=True)]
    entry = sent.pop([t[:2] for t in legs].index(mover[:2]))
    agree, left = [same(entry.bits, mover.bits)], dict[tuple[Edge, Direction], Token]()
    for t in (*(t for t in scene.term if t[:2] != mover[:2]), *sent):
        if facing := left.pop((t.edge, t.direction.opposite), None):
            agree.append(same(facing.bits, t.bits))
        else:
            assert t[:2] not in left
            left[t.edge, t.direction] = t
    return both(*agree), tuple(left.values())


def _law_goals(setting: Setting, table: RuleTable, kind: Kind) -> Goals:
    # The term's coefficient. `diffuse` multiplies by it alike in both machines, and it is slow
    # to have it unknown in the mixed one.
    weight = number(unknown_number("weight") if table is PURE else Amplitude.of(3))
    for g in scenes.shapes(kind, setting.arity):
        for scene in (*scenes.arrivals(g, table.bits), *scenes.wire_starts(g, table.bits)):
            expected = []
            for u, value in _entries(g, table).items():
                survives, tokens = _summand(scene, u)
                expected.append(Branch((weight * value).where(survives), tokens))
            machine, start = setting.on(scene.diagram, table), [Branch(weight, scene.term)]
            yield str(scene), equal_states(_step(machine, start, *scene.movers), expected)
            if kind is Kind.BOX and len(scene.term) > 2:
                unpruned = _step(machine, start, *scene.movers, prune=False)
                yield f"{scene}, unpruned", equal_states(unpruned, expected)


def _pair_goals(setting: Setting, table: RuleTable, group: Callable[[], Iterator[Scene]]) -> Goals:
    for scene in group():
        machine, start = setting.on(scene.diagram, table), [Branch(SYMBOLIC.one, scene.term)]
        one, other = (
            _step(machine, _step(machine, start, first), second)
            for first, second in (scene.movers, scene.movers[::-1])
        )
        yield str(scene), equal_states(one, other)


def _cpm_goals(setting: Setting, table: RuleTable, kind: Kind) -> Goals:
    for g in scenes.shapes(kind, setting.arity):
        for scene in scenes.arrivals(g, table.bits):
            if scenes.is_loop(g, scene.movers[0].edge):
                continue  # such a term is not cycle-balanced
            double = partial(cpm_term, twins(scene.diagram))
            mixed, pure = setting.on(scene.diagram, MIXED), setting.on(cpm(scene.diagram), PURE)
            once = _step(mixed, [Branch(SYMBOLIC.one, scene.term)], *scene.movers)
            twice = [Branch(SYMBOLIC.one, double(scene.term))]
            for half in double(scene.movers):
                twice = _step(pure, twice, half)
            yield str(scene), equal_states([Branch(c, double(t)) for c, t in once], twice)


def _algebra_goals() -> Goals:
    """Runs compute with `EXACT`. At each value of its bits, `SYMBOLIC` gives the same."""
    x, y = unknown_bits("x", 2)
    alpha, tensor = Phase.variable(NAMES[0]), unknown_tensor(NAMES[0], 3)
    for name in ("one", "inverse_sqrt2"):
        yield name, equal_numbers(getattr(SYMBOLIC, name), number(getattr(EXACT, name)))
    for i, j in product((0, 1), repeat=2):
        exact = {index: number(value) for value, index in EXACT.entries(tensor, {0: i, 2: j})}
        unknown = list(SYMBOLIC.entries(tensor, {0: x, 2: y}))
        goals = {
            "negate": same(SYMBOLIC.negate(x), EXACT.negate(i)),
            "sign": equal_numbers(SYMBOLIC.sign(x, y), number(EXACT.sign(i, j))),
            "phase": equal_numbers(SYMBOLIC.phase(alpha, x), number(EXACT.phase(alpha, i))),
            "delta": equal_numbers(SYMBOLIC.delta(x, y), number(EXACT.delta(i, j))),
        }
        for u in product((0, 1), repeat=3):
            found = sum((value.where(same(index, u)) for value, index in unknown), Complex())
            goals[f"entry {u}"] = equal_numbers(found, exact.get(u, Complex()))
        yield from (
            (f"{n} at {i}, {j}", implies(same((x, y), (i, j)), g)) for n, g in goals.items()
        )
