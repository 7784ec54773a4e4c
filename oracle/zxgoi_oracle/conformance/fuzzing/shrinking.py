"""Making a diagram smaller for as long as it still shows a fault."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, compress
from math import gcd
from typing import Any, TypeVar

from zxgoi.diagram import Diagram, renamed
from zxgoi.errors import InvalidInput
from zxgoi.generators import SPIDERS, Generator, Kind, z
from zxgoi.numbers.amplitude import ONE
from zxgoi.numbers.phase import Phase
from zxgoi.surgery import cut
from zxgoi.tensor import Tensor
from zxgoi.tokens import Edge

T = TypeVar("T")

_FEW = 4
_SIMPLE_PHASES = [
    Fraction(top, bottom)
    for bottom in (1, 2, 4, 3)
    for top in range(2 * bottom)
    if gcd(top, bottom) == 1
]


def shrink(diagram: Diagram, still_fails: Callable[[Diagram], bool]) -> Diagram:
    """A diagram that fails, and none of whose simpler neighbours does."""
    if _is_large(diagram):
        diagram = _halved(diagram, still_fails, _without_generators, lambda d: d.generators)
        diagram = _halved(diagram, still_fails, _without_edges, lambda d: d.edges)
    tried = set()
    while True:
        candidates, size = _neighbours(diagram), _size(diagram)
        for candidate in candidates if _is_large(diagram) else sorted(candidates, key=_size):
            if _size(candidate) < size and (plain := tidy(candidate)) not in tried:
                tried.add(plain)
                if still_fails(candidate):
                    diagram = candidate
                    break
        else:
            return _plainly_named(diagram, still_fails)


def _is_large(diagram: Diagram) -> bool:
    """Too large to try all pairs."""
    return len(diagram.generators) > 16 or len(diagram.edges) > 24


def _halved(
    diagram: Diagram,
    still_fails: Callable[[Diagram], bool],
    without: Callable[[Diagram, Collection[T]], Diagram],
    parts: Callable[[Diagram], Sequence[T]],
) -> Diagram:
    """Take away half of the parts at a time, then a quarter, and so on down to two."""
    width = len(parts(diagram))
    while (width := width // 2) > 1:
        at = 0
        while gone := parts(diagram)[at : at + width]:
            smaller = without(diagram, gone)
            if len(parts(smaller)) < len(parts(diagram)) and still_fails(smaller):
                diagram = smaller
            else:
                at += width
    return diagram


def _plainly_named(diagram: Diagram, still_fails: Callable[[Diagram], bool]) -> Diagram:
    """Only those odd names stay, and that odd order, which the fault needs."""
    for named in (tidy(_top_down(diagram)), tidy(diagram)):
        if named == diagram or still_fails(named):
            return named
    for edge, name in () if _is_large(diagram) else _tidy_names(diagram).items():
        if name not in diagram.top and still_fails(named := diagram.rename({edge: name})):
            diagram = named
    return diagram


def tidy(diagram: Diagram) -> Diagram:
    """The same diagram, with inputs a1, a2, …, outputs b1, b2, … and inner edges e1, e2, …"""
    return diagram.rename(_tidy_names(diagram))


def _tidy_names(diagram: Diagram) -> dict[Edge, Edge]:
    inner = [e for e in diagram.edges if None not in (diagram.top[e], diagram.bottom[e])]
    groups = {"e": inner, "b": diagram.outputs, "a": diagram.inputs}
    return {e: f"{name}{k}" for name, edges in groups.items() for k, e in enumerate(edges, 1)}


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
    for count in (1,) if _is_large(diagram) else (1, 2):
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
        for above in g.inputs[-_FEW:]:  # the generator gives way to a plain wire
            for below in (edge for edge in g.outputs[-_FEW:] if edge != above):
                rest = [
                    replace(o, inputs=renamed(o.inputs, {below: above})) for p in others for o in p
                ]
                outputs = renamed(diagram.outputs, {below: above})
                joined = _rewired(diagram, rest, outputs)
                yield _without_edges(joined, set(g.legs) - {above})
        for simpler in _simpler(g):
            yield _rewired(diagram, [*others[0], simpler, *others[1]])
    # Some faults need two phases that cancel, so those must change together.
    phased = [k for k, g in enumerate(generators) if g.phase]
    for one, other in () if _is_large(diagram) else combinations(phased, 2):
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
    return _rebuilt(diagram, halves.inputs[:-1], halves.outputs[:-1], generators)


def _without_generators(diagram: Diagram, gone: Collection[Generator]) -> Diagram:
    """One with an input and an output gives way to a wire, and any other takes its legs along."""
    chosen, lower = set(map(id, gone)), {g.inputs[0]: g.outputs[0] for g in gone if _is_gate(g)}
    kept = [g for g in diagram.generators if id(g) not in chosen]
    upper = {}
    for first in lower.keys() - lower.values():
        last = first
        while last in lower:
            last = lower[last]
        upper[last] = first
    kept = [replace(g, inputs=renamed(g.inputs, upper)) for g in kept]
    loose = {upper.get(e, e) for g in gone if not _is_gate(g) for e in g.legs}
    return _without_edges(_rewired(diagram, kept, renamed(diagram.outputs, upper)), loose)


def _is_gate(g: Generator) -> bool:
    return len(g.inputs) == len(g.outputs) == 1


def _without_edges(diagram: Diagram, edges: Collection[Edge]) -> Diagram:
    """Spiders and boxes lose those legs. Other generators cannot, and so turn into spiders."""
    gone = set(edges)

    def kept(edges: Iterable[Edge]) -> tuple[Edge, ...]:
        return tuple(edge for edge in edges if edge not in gone)

    def trimmed(g: Generator) -> Generator:
        if gone.isdisjoint(g.legs):
            return g
        if g.tensor is not None:
            tensor = _at_the_last_entry(g.tensor, [edge not in gone for edge in g.legs])
            return replace(g, inputs=kept(g.inputs), outputs=kept(g.outputs), tensor=tensor)
        return Generator(
            g.kind if g.kind is Kind.X else Kind.Z, kept(g.inputs), kept(g.outputs), g.phase
        )

    generators = map(trimmed, diagram.generators)
    return _rebuilt(diagram, kept(diagram.inputs), kept(diagram.outputs), tuple(generators))


def _at_the_last_entry(tensor: Tensor, stays: list[bool]) -> Tensor:
    """The legs that go are fixed at their values in that entry."""
    goes = [not flag for flag in stays]
    entries = tuple(
        (tuple(compress(index, stays)), value)
        for index, value in tensor.entries
        if [*compress(index, goes)] == [*compress(tensor.entries[-1][0], goes)]
    )
    return Tensor(sum(stays), entries, tensor.default, tuple(compress(tensor.shape, stays)))


def _rewired(
    diagram: Diagram, generators: list[Generator], outputs: tuple[Edge, ...] | None = None
) -> Diagram:
    """The diagram with other generators. Ends that they leave loose join the boundary."""
    outputs = diagram.outputs if outputs is None else outputs
    tops = [*diagram.inputs, *(edge for g in generators for edge in g.outputs)]
    bottoms = [*outputs, *(edge for g in generators for edge in g.inputs)]
    has_top, has_bottom = set(tops), set(bottoms)
    inputs = (*diagram.inputs, *(edge for edge in bottoms if edge not in has_top))
    outputs += tuple(edge for edge in tops if edge not in has_bottom)
    return _rebuilt(diagram, inputs, outputs, generators)


def _rebuilt(
    diagram: Diagram,
    inputs: Sequence[Edge],
    outputs: Sequence[Edge],
    generators: Sequence[Generator],
) -> Diagram:
    """With the old scalar and dimensions. If a spider would be on a qutrit, nothing changes."""
    edges = [*inputs, *(edge for g in generators for edge in g.outputs)]
    dimensions = {edge: diagram.dimensions[edge] for edge in edges if edge in diagram.dimensions}
    try:
        return Diagram(inputs, outputs, generators, diagram.scalar, dimensions)
    except InvalidInput:
        if not dimensions:
            raise
        return diagram
