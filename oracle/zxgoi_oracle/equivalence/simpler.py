"""Simpler questions whose answer, if it is that the maps are in proportion, answers a given one."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from operator import mul

from zxgoi.compose import conjugate, identity, sequence
from zxgoi.diagram import Diagram
from zxgoi.generators import Generator, Kind
from zxgoi.numbers.amplitude import ONE
from zxgoi.tensor import Tensor
from zxgoi.tokens import Edge
from zxgoi_checks.purification import purified
from zxgoi_oracle.engine.limits import Limits
from zxgoi_oracle.equivalence import peeling
from zxgoi_oracle.equivalence.nearby import nearby
from zxgoi_oracle.equivalence.question import Question
from zxgoi_oracle.equivalence.relation import Bound, Factor, Relation

_FLIPPED = {Kind.CUP: Kind.CAP, Kind.CAP: Kind.CUP}


@dataclass(frozen=True)
class Simpler:
    """There are no `questions` if the simplifier does not apply.

    A column where one of them differs is worth a look if it has `inputs`: its wires' numbers.
    """

    questions: Sequence[Question] = ()
    factor: Callable[[list[Factor]], Factor] = lambda factors: reduce(mul, factors)
    inputs: Sequence[list[int]] = ()
    bound: Bound | None = None  # of what the simplifier itself has rounded away

    def concluded(self, answers: list[Relation]) -> Relation:
        factor = self.factor([answer.factor for answer in answers if answer.factor])
        tolerance = self.questions[0].tolerance
        if tolerance is None:
            return Relation(factor, bound=self.bound)
        bounds = [answer.bound for answer in answers] + [self.bound] * bool(self.bound)
        norms = {bound.norm if bound else "parts" for bound in bounds}
        if "parts" in norms:
            return Relation(factor, bound=Bound("parts", tolerance) if bounds[1:] else bounds[0])
        error = sum(bound.error for bound in bounds if bound)
        return Relation(factor, bound=Bound("operator" if "operator" in norms else "angles", error))


Simplifier = Callable[[Question, Limits], Simpler]


def with_free_formulas(q: Question, _: Limits) -> Simpler:
    """What holds for all values of the angles that are not linear holds for those they take."""
    return Simpler([q])


def close_by(q: Question, limits: Limits) -> Simpler:
    """Exact diagrams, where each rounded angle may use its share of the tolerance."""
    return _nearby(q, limits, shared=True)


def further_off(q: Question, limits: Limits) -> Simpler:
    """The same, where a few of them may use all of it."""
    return Simpler() if q.a.exact and q.b.exact else _nearby(q, limits, shared=False)


def _nearby(q: Question, limits: Limits, *, shared: bool) -> Simpler:
    exact, moved = nearby(q, limits, shared=shared)
    if moved > (q.tolerance or 0):
        return Simpler()
    return Simpler([exact], inputs=[list(range(len(q.a.inputs)))], bound=Bound("angles", moved))


def peeled(q: Question, limits: Limits) -> Simpler:
    """Without the gates that cancel to within the tolerance."""
    if not (rest := peeling.peeled(_whole(q), limits)):
        return Simpler()
    error = rest[1] * (1 + q.mixed)
    return Simpler([rest[0]] * (error <= (q.tolerance or 0)), bound=Bound("operator", error))


def unrestricted(q: Question, _: Limits) -> Simpler:
    return Simpler([_whole(q)] if q.ends.count(None) < len(q.ends) else [])


def _whole(q: Question) -> Question:
    return replace(q, up_to="scalar", input=None, output=None)


def before_discarding(q: Question, _: Limits) -> Simpler:
    """The mixed maps are in proportion |λ|² if the pure ones that keep everything are in λ."""
    if not q.mixed:
        return Simpler()
    a, b = map(purified, q.diagrams)
    ket, bar, bra = (q.input or "").partition("|")
    pure = replace(
        _whole(q), a=a, b=b, mixed=False, input=ket if ket and (not bar or bra == ket) else None
    )
    return Simpler([pure] * (len(a.outputs) == len(b.outputs)), lambda f: f[0] * f[0].conjugate())


def after_undoing(q: Question, _: Limits) -> Simpler:
    """With U for B before its discarding: is U†U a multiple of the identity, and A∘U† of B∘U†?

    In both of those all gates cancel but the ones that differ.
    """
    if not (q.b.has_ground and q.b.inputs):
        return Simpler()
    u, whole = purified(q.b), _whole(q)
    undo = _dagger(u)
    questions = [
        replace(whole, a=sequence(u, undo), b=identity(len(u.inputs)), mixed=False),
        replace(whole, a=sequence(undo, q.a), b=sequence(undo, q.b)),
    ]
    return Simpler(questions, lambda factors: factors[1])


def _dagger(diagram: Diagram) -> Diagram:
    def flipped(g: Generator) -> Generator:
        n, t = len(g.inputs), g.tensor
        tensor = t and Tensor(t.legs, tuple((i[n:] + i[:n], v) for i, v in t.entries), t.default)
        return Generator(_FLIPPED.get(g.kind, g.kind), g.outputs, g.inputs, g.phase, tensor)

    mirror = conjugate(diagram)
    generators = map(flipped, reversed(mirror.generators))
    return Diagram(mirror.outputs, mirror.inputs, generators, mirror.scalar)


def apart(q: Question, _: Limits) -> Simpler:
    """The parts that touch in neither diagram. What has no wire at all goes with the first."""
    leader: dict[object, object] = {}

    def find(x: object) -> object:
        while (above := leader.setdefault(x, x)) != x:
            leader[x] = leader[above]
            x = leader[above]
        return x

    for side, d in enumerate(q.diagrams):
        for end, edge in enumerate(d.inputs + d.outputs):
            leader[find((side, edge))] = find(end)
        for g in d.generators:
            for leg in g.legs[1:]:
                leader[find((side, leg))] = find((side, g.legs[0]))
    inputs, ends = len(q.a.inputs), dict[object, list[int]]()
    for end in range(inputs + len(q.a.outputs)):
        ends.setdefault(find(end), []).append(end)
    if len(ends) < 2:
        return Simpler()
    generators = {root: (list[Generator](), list[Generator]()) for root in ends}
    first = next(iter(generators.values()))
    for side, d in enumerate(q.diagrams):
        for g in d.generators:
            generators.get(g.legs and find((side, g.legs[0])), first)[side].append(g)
    parts, wires = list[Question](), []
    for root, mine in ends.items():
        above, below = [k for k in mine if k < inputs], [k - inputs for k in mine if k >= inputs]
        a, b = (
            Diagram(_at(d.inputs, above), _at(d.outputs, below), own, ONE if parts else d.scalar)
            for d, own in zip(q.diagrams, generators[root], strict=True)
        )
        input, output = _only(q.input, above), _only(q.output, below)
        parts.append(replace(q, a=a, b=b, up_to="scalar", input=input, output=output))
        wires.append(above)
    return Simpler(parts, inputs=wires)


def _at(edges: tuple[Edge, ...], wires: list[int]) -> list[Edge]:
    return [edges[wire] for wire in wires]


def _only(text: str | None, wires: list[int]) -> str | None:
    if text is None:
        return None
    return "|".join("".join(half[wire] for wire in wires) for half in text.split("|"))
