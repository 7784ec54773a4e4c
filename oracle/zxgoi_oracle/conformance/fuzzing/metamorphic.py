"""Metamorphic transforms: they pad, rename or reorder a diagram, and keep its answers small."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import replace
from fractions import Fraction
from itertools import count
from random import Random

from zxgoi.diagram import Diagram, FreshNames, renamed
from zxgoi.generators import SPIDERS, Generator, Kind, box, ground, h, x, z
from zxgoi.numbers.amplitude import ONE
from zxgoi.numbers.phase import Phase
from zxgoi.tensor import Tensor
from zxgoi.tokens import Edge
from zxgoi_oracle.conformance.answers.confusable_names import CONFUSABLE, RESERVED

Padding = Callable[[Diagram, int, Random], Diagram]

_DENSE_LEGS = 4  # so many more are no harm to a program that fills an array


def transformed(
    diagram: Diagram, choices: Random, capabilities: Collection[str], most: int, *, wide: bool
) -> Diagram:
    """Apply some transforms at random, adding up to `most` edges or generators.

    Generators get many legs only if `wide` is set, as a program that fills arrays cannot hold them.
    """
    if choices.random() < 0.2:
        diagram = _with_perturbed_phase(diagram, choices)
    if choices.random() < 0.4:
        diagram = misleadingly_named(diagram, choices)
    if "mixed" in capabilities and len(diagram.edges) < 6 and choices.random() < 0.4:
        diagram = _mixed(diagram)
    paddings = [lengthened, lengthened, with_units, *_WIDENING]
    paddings += [with_box_legs] * 4 * any(g.tensor for g in diagram.generators)
    if choices.random() < 0.6:
        pad, size = choices.choice(paddings), round(most ** choices.uniform(0.25, 1))
        size = size if wide or pad in (lengthened, with_units) else min(size, _DENSE_LEGS)
        diagram = pad(diagram, size, choices)
    return reordered(diagram, choices) if choices.random() < 0.5 else diagram


def misleadingly_named(diagram: Diagram, choices: Random) -> Diagram:
    """Rename the edges to confusable names, reserved words, or names that a program generates."""
    _, *pair = choices.choice(list(CONFUSABLE.values()))
    words = list(choices.choice(list(RESERVED.values())))
    fresh, names = FreshNames(), dict[Edge, Edge]()
    manner = choices.choice(("confusable",) * 3 + ("reserved", "generated"))
    for k, edge in enumerate(choices.sample(diagram.edges, len(diagram.edges))):
        if manner == "generated" and names:
            ending = choices.choice((".in", ".out", "'", "*"))
            names[edge] = fresh(choices.choice(list(names.values())) + ending)
        elif manner == "reserved" and words:
            names[edge] = fresh(words.pop())
        else:
            names[edge] = fresh(pair[k % 2].format(k // 2 + 1))
    return diagram.rename(names)


def reordered(diagram: Diagram, choices: Random) -> Diagram:
    """Shuffle the generators, and the legs of each spider."""

    def shuffled(g: Generator) -> Generator:
        above, below = (tuple(choices.sample(legs, len(legs))) for legs in (g.inputs, g.outputs))
        return replace(g, inputs=above, outputs=below) if g.kind in SPIDERS else g

    generators = choices.sample(diagram.generators, len(diagram.generators))
    return replace(diagram, generators=tuple(map(shuffled, generators)))


def lengthened(diagram: Diagram, size: int, choices: Random) -> Diagram:
    """Replace one edge by a chain of identities."""
    if not (edges := [edge for edge in diagram.edges if diagram.dimension(edge) == 2]):
        return diagram
    edge, gate = choices.choice(edges), choices.choice((z, z, h, x))
    length = {z: size, h: size + size % 2, x: 1 + size // 3}[gate]
    chain = [edge, *_new_edges(diagram, length)]
    lower = {edge: chain[-1]}
    others = (replace(g, inputs=renamed(g.inputs, lower)) for g in diagram.generators)
    generators = (*map(gate, chain, chain[1:]), *others)
    return replace(diagram, generators=generators, outputs=renamed(diagram.outputs, lower))


def with_units(diagram: Diagram, size: int, choices: Random) -> Diagram:
    """Add closed components whose values, e^(iπ/3) and its inverse, multiply to 1."""
    units, has_legs = list[Generator](), choices.random() < 0.5
    for k, edge in enumerate(_new_edges(diagram, size + size % 2)):
        phase = Fraction(2 + k % 2 * 2, 3)
        units += [z([], edge, phase), z(edge, [])] if has_legs else [z([], [], phase)]
    return replace(diagram, generators=(*units, *diagram.generators))


def with_closed_legs(diagram: Diagram, size: int, choices: Random) -> Diagram:
    edges = _new_edges(diagram, size)
    if choices.random() < 0.5:
        return _widened(diagram, choices, (), edges, [z(edge, []) for edge in edges])
    return _widened(diagram, choices, edges, (), [z([], edge) for edge in edges])


def with_loops(diagram: Diagram, size: int, choices: Random) -> Diagram:
    edges = _new_edges(diagram, size)
    return _widened(diagram, choices, edges, edges, [])


def with_parallel_edges(diagram: Diagram, size: int, choices: Random) -> Diagram:
    edges = _new_edges(diagram, size)
    return _widened(diagram, choices, (), edges, [z(edges, [])])


def with_copied_wires(diagram: Diagram, size: int, choices: Random) -> Diagram:
    """Give a spider more open wires. The map changes, but its entries at most double."""
    edges = _new_edges(diagram, size)
    above, below = (edges, ()) if choices.random() < 0.5 else ((), edges)
    return _widened(diagram, choices, above, below, None)


def with_box_legs(diagram: Diagram, size: int, choices: Random) -> Diagram:
    """A box gets more outputs, and on each an effect that lets one bit through."""
    boxes = [k for k, g in enumerate(diagram.generators) if g.tensor]
    if not boxes:
        return diagram
    g = diagram.generators[index := choices.choice(boxes)]
    assert g.tensor is not None
    size = min(size, (3 if g.tensor.default else 8) >> diagram.has_ground)  # the default fills all
    edges, bits = _new_edges(diagram, size), [choices.randrange(2) for _ in range(size)]
    entries = tuple(((*at, *bits), value) for at, value in g.tensor.entries)
    tensor = Tensor(len(g.legs) + size, entries, g.tensor.default, g.tensor.shape + (2,) * size)
    generators = list(diagram.generators)
    generators[index] = box(g.inputs, g.outputs + edges, tensor)
    effects = (Tensor(1, (((bit,), ONE),)) for bit in bits)
    generators += (box(edge, [], effect) for edge, effect in zip(edges, effects, strict=True))
    return replace(diagram, generators=tuple(generators))


_WIDENING: tuple[Padding, ...] = (
    with_closed_legs,
    with_loops,
    with_parallel_edges,
    with_copied_wires,
)


def _widened(
    diagram: Diagram,
    choices: Random,
    above: tuple[Edge, ...],
    below: tuple[Edge, ...],
    ends: list[Generator] | None,
) -> Diagram:
    """A Z spider gets those legs before its own. Without `ends` they are open wires."""
    spiders = [k for k, g in enumerate(diagram.generators) if g.kind is Kind.Z]
    if not spiders:
        return diagram
    generators = list(diagram.generators)
    g = generators[index := choices.choice(spiders)]
    generators[index] = replace(g, inputs=above + g.inputs, outputs=below + g.outputs)
    if ends is not None:
        return replace(diagram, generators=(*ends, *generators))
    inputs, outputs = above + diagram.inputs, below + diagram.outputs
    return replace(diagram, inputs=inputs, outputs=outputs, generators=tuple(generators))


def _with_perturbed_phase(diagram: Diagram, choices: Random) -> Diagram:
    """Add a very small angle to one phase."""
    generators = list(diagram.generators)
    if spiders := [k for k, g in enumerate(generators) if g.kind in SPIDERS]:
        g = generators[index := choices.choice(spiders)]
        nudge = Fraction(choices.choice((1, -1)), 2 ** choices.choice((14, 22, 27)))
        generators[index] = replace(g, phase=g.phase + Phase.of(nudge))
    return replace(diagram, generators=tuple(generators))


def _mixed(diagram: Diagram) -> Diagram:
    """A ground on a component of its own makes any diagram one for the mixed machine."""
    (edge,) = _new_edges(diagram, 1)
    return replace(diagram, generators=(*diagram.generators, z([], edge), ground(edge)))


def _new_edges(diagram: Diagram, size: int) -> tuple[Edge, ...]:
    free = (name for k in count() if (name := f"w{k}") not in diagram.top)
    return tuple(next(free) for _ in range(size))
