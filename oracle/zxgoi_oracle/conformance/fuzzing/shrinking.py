"""Making a diagram smaller for as long as it still shows a fault."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from math import gcd
from typing import Any

from zxgoi.diagram import Diagram, renamed
from zxgoi.generators import SPIDERS, Generator, Kind, z
from zxgoi.numbers.amplitude import ONE
from zxgoi.numbers.phase import Phase
from zxgoi.surgery import cut
from zxgoi.tokens import Edge

_FEW = 4
_SIMPLE_PHASES = [
    Fraction(top, bottom)
    for bottom in (1, 2, 4, 3)
    for top in range(2 * bottom)
    if gcd(top, bottom) == 1
]


def shrink(diagram: Diagram, still_fails: Callable[[Diagram], bool]) -> Diagram:
    """A diagram that fails, and none of whose simpler neighbours does."""
    tried = set()
    while True:
        for candidate in sorted(map(tidy, _neighbours(diagram)), key=_size):
            if _size(candidate) < _size(diagram) and candidate not in tried:
                tried.add(candidate)
                if still_fails(candidate):
                    diagram = candidate
                    break
        else:
            named = tidy(_top_down(diagram))
            return named if named == diagram or still_fails(named) else diagram


def tidy(diagram: Diagram) -> Diagram:
    """The same diagram, with inputs a1, a2, …, outputs b1, b2, … and inner edges e1, e2, …"""
    inner = [e for e in diagram.edges if None not in (diagram.top[e], diagram.bottom[e])]
    groups = {"e": inner, "b": diagram.outputs, "a": diagram.inputs}
    names = {e: f"{name}{k}" for name, edges in groups.items() for k, e in enumerate(edges, 1)}
    return diagram.rename(names)


def _top_down(diagram: Diagram) -> Diagram:
    """Each generator after those above it, as far as loops allow."""
    left, listed, reached = list(diagram.generators), [], set(diagram.inputs)
    while left:
        listed.append(g := min(left, key=lambda g: not reached.issuperset(g.inputs)))
        left.remove(g)
        reached.update(g.outputs)
    return replace(diagram, generators=tuple(listed))


def _size(diagram: Diagram) -> tuple[Any, ...]:
    def rank(phase: Phase) -> tuple[bool, int, int]:
        constant = phase.constant
        simple = constant in _SIMPLE_PHASES
        place = _SIMPLE_PHASES.index(constant) if simple else 99 + constant.denominator
        return bool(phase.variables), place, constant.numerator

    kinds = [g.kind for g in diagram.generators]
    return (
        len(kinds),
        len(diagram.edges),
        len(diagram.inputs + diagram.outputs),
        diagram.scalar != 1,
        kinds.count(Kind.BOX),
        kinds.count(Kind.X),
        sorted((rank(g.phase) for g in diagram.generators), reverse=True),
    )


def _neighbours(diagram: Diagram) -> Iterator[Diagram]:
    generators = diagram.generators
    yield replace(diagram, scalar=ONE)
    for count in (1, 2):
        for gone in combinations(range(len(generators)), count):
            kept = [g for index, g in enumerate(generators) if index not in gone]
            yield _rewired(diagram, kept)
            legs = {edge for index in gone for edge in generators[index].legs}
            yield (remains := _without_edges(_rewired(diagram, kept), legs))
            if count == 2 and len(kept) <= _FEW:
                # Those two may serve only to set a simplifier off, which one spider does too.
                yield from (_subdivided(remains, edge) for edge in remains.edges)
        for edges in combinations(diagram.edges, count):
            yield _without_edges(diagram, set(edges))
    for edge in diagram.edges:
        yield from _fused(diagram, edge)
    for index, g in enumerate(generators):
        others = generators[:index], generators[index + 1 :]
        for above in g.inputs:  # the generator gives way to a plain wire
            for below in (edge for edge in g.outputs if edge != above):
                rest = [
                    replace(o, inputs=renamed(o.inputs, {below: above})) for p in others for o in p
                ]
                outputs = renamed(diagram.outputs, {below: above})
                joined = _rewired(diagram, rest, outputs)
                yield _without_edges(joined, set(g.legs) - {above})
        for simpler in _simpler(g):
            yield replace(diagram, generators=(*others[0], simpler, *others[1]))
    # Some faults need two phases that cancel, so those must change together.
    for one, other in combinations([k for k, g in enumerate(generators) if g.phase], 2):
        for phase in map(Phase.of, _SIMPLE_PHASES):
            changed = list(generators)
            changed[one] = replace(changed[one], phase=phase)
            changed[other] = replace(changed[other], phase=-phase)
            yield replace(diagram, generators=tuple(changed))


def _simpler(g: Generator) -> Iterator[Generator]:
    if g.kind in (Kind.X, Kind.BOX):
        yield replace(g, kind=Kind.Z, tensor=None)
    if g.phase:
        yield from (replace(g, phase=Phase.of(p)) for p in (*_SIMPLE_PHASES, g.phase.constant))


def _fused(diagram: Diagram, edge: Edge) -> Iterator[Diagram]:
    """The two ends of an edge as one spider. That need not keep the map, only the fault."""
    ends = diagram.top[edge], diagram.bottom[edge]
    if ends[0] is None or ends[1] is None or ends[0] == ends[1]:
        return
    upper, lower = diagram.generators[ends[0]], diagram.generators[ends[1]]
    inputs = tuple(leg for leg in upper.inputs + lower.inputs if leg != edge)
    outputs = tuple(leg for leg in upper.outputs + lower.outputs if leg != edge)
    for kind in SPIDERS:
        spider = Generator(kind, inputs, outputs, upper.phase + lower.phase)
        kept = [spider if g is upper else g for g in diagram.generators if g is not lower]
        yield _rewired(diagram, kept)


def _subdivided(diagram: Diagram, edge: Edge) -> Diagram:
    halves = cut(diagram, [edge])
    spider = z(halves.outputs[-1], halves.inputs[-1])
    generators = (*halves.generators, spider)
    return Diagram(halves.inputs[:-1], halves.outputs[:-1], generators, diagram.scalar)


def _without_edges(diagram: Diagram, gone: set[Edge]) -> Diagram:
    """Spiders lose those legs. Other generators cannot, and so turn into spiders."""

    def kept(edges: Iterable[Edge]) -> tuple[Edge, ...]:
        return tuple(edge for edge in edges if edge not in gone)

    def trimmed(g: Generator) -> Generator:
        if gone.isdisjoint(g.legs):
            return g
        return Generator(
            g.kind if g.kind is Kind.X else Kind.Z, kept(g.inputs), kept(g.outputs), g.phase
        )

    generators = map(trimmed, diagram.generators)
    return Diagram(kept(diagram.inputs), kept(diagram.outputs), generators, diagram.scalar)


def _rewired(
    diagram: Diagram, generators: list[Generator], outputs: tuple[Edge, ...] | None = None
) -> Diagram:
    """The diagram with other generators. Ends that they leave loose join the boundary."""
    outputs = diagram.outputs if outputs is None else outputs
    tops = [*diagram.inputs, *(edge for g in generators for edge in g.outputs)]
    bottoms = [*outputs, *(edge for g in generators for edge in g.inputs)]
    inputs = [*diagram.inputs, *(edge for edge in bottoms if edge not in tops)]
    return Diagram(
        inputs, [*outputs, *(e for e in tops if e not in bottoms)], generators, diagram.scalar
    )
