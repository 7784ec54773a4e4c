"""Obligations that run the machine's own `diffuse` and `collide` on unknown bits and numbers."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from itertools import combinations_with_replacement, product

from zxgoi.compose import single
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
from zxgoi_checks.proofs.equations import Equation, Setting, Sides, by_cases, by_z3
from zxgoi_checks.proofs.logic import Formula, both, implies, same
from zxgoi_checks.proofs.obligation import Obligation
from zxgoi_checks.proofs.scenes import NAMES, Scene
from zxgoi_checks.proofs.symbolic import (
    SYMBOLIC,
    Complex,
    axioms,
    equal_numbers,
    number,
    unknown_bits,
    unknown_number,
    unknown_tensor,
)
from zxgoi_checks.variants import Variant

Bits = tuple[int, ...]
Equations = Iterable[Equation]

# The name of an obligation, and a function that builds it.
Recipe = tuple[str, Callable[[], Obligation]]


def algebra(setting: Setting) -> Iterator[Recipe]:
    yield "exact", lambda: Obligation("exact", axioms(NAMES), dict(_algebra_goals()), True)


def rules(setting: Setting) -> Iterator[Recipe]:
    yield from _by_kind(_rule_equations, setting)
    own = setting.machine.boxes if isinstance(setting.machine, Variant) else ()
    for k, (g, mixed) in enumerate(own, 1):
        table = MIXED if mixed else PURE
        name, plain = f"{table.name}-new-box-{k}", scenes.with_plain_edges(g)
        yield name, partial(by_cases, name, setting, list(_entering_alone(table, plain)))


def step_law(setting: Setting) -> Iterator[Recipe]:
    return _by_kind(_step_equations, setting)


def cpm_rules(setting: Setting) -> Iterator[Recipe]:
    return _by_kind(_cpm_equations, setting, [MIXED])


def critical_pairs(setting: Setting) -> Iterator[Recipe]:
    for table in (PURE, MIXED):
        bits, arity, kinds = table.bits, setting.arity, scenes.kinds(table)
        groups = {f"{kind}": partial(scenes.pairs_at_one, kind, bits, arity) for kind in kinds}
        for pair, shared in product(combinations_with_replacement(kinds, 2), range(arity - 1)):
            name = "{}-{}-sharing-{}".format(*pair, shared)
            groups[name] = partial(scenes.pairs_at_two, pair, shared, bits, arity)
        for name, group in groups.items():
            if next(group(), None):
                yield _recipe(
                    f"{table.name}-{name}", setting, partial(_pair_equations, table, group)
                )


def _recipe(name: str, setting: Setting, equations: Callable[[], Equations]) -> Recipe:
    return name, lambda: by_z3(name, setting, equations())


def _by_kind(
    equations: Callable[[RuleTable, Kind, int], Equations],
    setting: Setting,
    tables: Iterable[RuleTable] = (PURE, MIXED),
) -> Iterator[Recipe]:
    for table in tables:
        for kind in scenes.kinds(table):
            name = f"{table.name}-{kind}"
            yield _recipe(name, setting, partial(equations, table, kind, setting.arity))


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
def _matrix(g: Generator, mixed: bool) -> dict[tuple[Bits, ...], Amplitude]:
    """By the bits on the legs, the entries that the matrix semantics gives a generator."""
    diagram = single(g)
    above, below = diagram.shape(g.inputs), diagram.shape(g.outputs)
    return {
        parse_basis(into, above, mixed, "") + parse_basis(out, below, mixed, ""): value
        for (out, into), value in matrix(diagram, mixed=mixed).entries.items()
    }


def _entries(scene: Scene, table: RuleTable) -> dict[tuple[Bits, ...], Amplitude]:
    (g,) = scene.diagram.generators
    return _matrix(scenes.with_plain_edges(g), table is MIXED)


def _rule_equations(table: RuleTable, kind: Kind, arity: int) -> Equations:
    for g in scenes.shapes(kind, arity, loops=False):
        yield from _entering_alone(table, g)


def _entering_alone(table: RuleTable, g: Generator) -> Equations:
    for mover in scenes.entering(g, table.bits):
        yield Equation(_rule_law, table, Scene(single(g), (mover,), (mover,)))


def _rule_law(setting: Setting, table: RuleTable, scene: Scene, weight: Amplitude) -> Sides:
    (g,), (mover,) = scene.diagram.generators, scene.movers
    legs, expected = scenes.entering(g, table.bits), []
    for u, value in _entries(scene, table).items():
        leaving = {
            t.edge: Token(t.edge, t.direction.opposite, x) for t, x in zip(legs, u, strict=True)
        }
        fits = same(leaving.pop(mover.edge).bits, mover.bits)
        expected.append(Branch(setting.number(value, fits), tuple(leaving.values())))
    actual = setting.on(scene.diagram, table).diffuse(Branch(setting.algebra.one, (mover,)), mover)
    return Sides(actual, expected, "The rule takes {2} to {0}, but the matrix gives {1}.")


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


def _step_equations(table: RuleTable, kind: Kind, arity: int) -> Equations:
    # The term's coefficient. `diffuse` multiplies by it alike in both machines, and it is slow
    # to have it unknown in the mixed one.
    weight = unknown_number("weight") if table is PURE else Amplitude.of(3)
    for g in scenes.shapes(kind, arity):
        for scene in (*scenes.arrivals(g, table.bits), *scenes.wire_starts(g, table.bits)):
            yield Equation(_step_law, table, scene, weight)
            if kind is Kind.BOX and len(scene.term) > 2:
                yield Equation(partial(_step_law, prune=False), table, scene, weight, ", unpruned")


def _step_law(
    setting: Setting, table: RuleTable, scene: Scene, weight: Amplitude, *, prune: bool = True
) -> Sides:
    factor, expected = setting.number(weight), []
    for u, value in _entries(scene, table).items():
        survives, tokens = _summand(scene, u)
        expected.append(Branch(factor * setting.number(value, survives), tokens))
    machine = setting.on(scene.diagram, table)
    actual = _step(machine, [Branch(factor, scene.term)], *scene.movers, prune=prune)
    return Sides(actual, expected, "The step of {2} gives {0}, but the matrix gives {1}.")


def _pair_equations(table: RuleTable, group: Callable[[], Iterator[Scene]]) -> Equations:
    return (Equation(_pair_law, table, scene) for scene in group())


def _pair_law(setting: Setting, table: RuleTable, scene: Scene, weight: Amplitude) -> Sides:
    machine, start = setting.on(scene.diagram, table), [Branch(setting.algebra.one, scene.term)]
    one, other = (
        _step(machine, _step(machine, start, first), second)
        for first, second in (scene.movers, scene.movers[::-1])
    )
    return Sides(one, other, "Moving {2} and then {3} gives {0}, but the other order gives {1}.")


def _cpm_equations(table: RuleTable, kind: Kind, arity: int) -> Equations:
    for g in scenes.shapes(kind, arity):
        for scene in scenes.arrivals(g, table.bits):
            if not scenes.is_loop(g, scene.movers[0].edge):  # else it is not cycle-balanced
                yield Equation(_cpm_law, table, scene)


def _cpm_law(setting: Setting, table: RuleTable, scene: Scene, weight: Amplitude) -> Sides:
    double, one = partial(cpm_term, twins(scene.diagram)), setting.algebra.one
    mixed, pure = setting.on(scene.diagram, MIXED), setting.on(cpm(scene.diagram), PURE)
    once = _step(mixed, [Branch(one, scene.term)], *scene.movers)
    twice = [Branch(one, double(scene.term))]
    for half in double(scene.movers):
        twice = _step(pure, twice, half)
    wording = "On CPM(D), the mixed step of {2} gives {0}, but the pure steps give {1}."
    return Sides([Branch(c, double(t)) for c, t in once], twice, wording)


def _algebra_goals() -> Iterator[tuple[str, Formula]]:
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
