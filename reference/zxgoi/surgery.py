"""Changes that prepare a diagram for a run: red spiders, components, and cut wires."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from zxgoi.diagram import Diagram, FreshNames, renamed, require_diagrams
from zxgoi.errors import require_type
from zxgoi.generators import Generator, Kind, box, h, z
from zxgoi.numbers.amplitude import ONE
from zxgoi.tensor import Tensor
from zxgoi.tokens import Edge

# A connected diagram of the number 1 = (1+i)(1-i)/2.
_ONE = (z((), ["a", "b"], "1/2"), h("a", "c"), h("b", "d"), z(["c", "d"], (), "-1/2"))


def expand(diagram: Diagram) -> Diagram:
    """Write each red spider as a green one with an H on every leg.

    Between the H and the spider, an input e continues as `e.in` and an output e as `e.out`.
    """
    require_diagrams(diagram)
    if all(g.kind is not Kind.X for g in diagram.generators):
        return diagram
    fresh = FreshNames(diagram.edges)
    generators: list[Generator] = []
    for g in diagram.generators:
        if g.kind is not Kind.X:
            generators.append(g)
            continue
        inputs = tuple(fresh(f"{edge}.in") for edge in g.inputs)
        outputs = tuple(fresh(f"{edge}.out") for edge in g.outputs)
        generators += map(h, g.inputs, inputs)
        generators.append(replace(g, kind=Kind.Z, inputs=inputs, outputs=outputs))
        generators += map(h, outputs, g.outputs)
    return replace(diagram, generators=tuple(generators))


def components(diagram: Diagram) -> list[Diagram]:
    """The connected components. The diagram's scalar belongs to none of them."""
    require_diagrams(diagram)
    parts: dict[Edge, int] = {}
    members: list[set[int]] = []
    for start in diagram.edges:
        if start in parts:
            continue
        parts[start], pending = len(members), [start]
        members.append(set())
        while pending:
            edge = pending.pop()
            for index in (diagram.top[edge], diagram.bottom[edge]):
                if index is not None and index not in members[-1]:
                    members[-1].add(index)
                    legs = [leg for leg in diagram.generators[index].legs if leg not in parts]
                    parts.update(dict.fromkeys(legs, parts[start]))
                    pending += legs
    members += ({index} for index, g in enumerate(diagram.generators) if not g.legs)
    inputs: list[list[Edge]] = [[] for _ in members]
    outputs: list[list[Edge]] = [[] for _ in members]
    for edges, shares in ((diagram.inputs, inputs), (diagram.outputs, outputs)):
        for edge in edges:
            shares[parts[edge]].append(edge)
    dimensions: list[dict[Edge, int]] = [{} for _ in members]
    for edge, dimension in diagram.dimensions.items():
        dimensions[parts[edge]][edge] = dimension
    return [
        Diagram(top, bottom, (diagram.generators[index] for index in sorted(indices)), ONE, sizes)
        for top, bottom, indices, sizes in zip(inputs, outputs, members, dimensions, strict=True)
    ]


def with_legs(diagram: Diagram) -> Diagram:
    """Give each legless generator an edge, so that a token can reach it. The map is the same."""
    if all(g.legs for g in diagram.generators):
        return diagram
    fresh = FreshNames(diagram.edges)
    generators: list[Generator] = []
    for index, g in enumerate(diagram.generators):
        if g.legs:
            generators.append(g)
            continue
        edge = fresh(f"leg{index}")
        if g.tensor is None:  # without legs, red and green are the same number
            generators.append(replace(g, kind=Kind.Z, outputs=(edge,)))
        else:
            generators.append(
                replace(g, outputs=(edge,), tensor=Tensor(1, (((0,), g.tensor[()]),)))
            )
        generators.append(z(edge, ()))
    return replace(diagram, generators=tuple(generators))


def cut(diagram: Diagram, edges: Iterable[Edge]) -> Diagram:
    """Cut edges in two. Upper halves become the last outputs and lower halves the last inputs.

    The upper half keeps the name, unless only the lower half lies on the boundary.
    """
    require_diagrams(diagram)
    fresh = FreshNames(diagram.edges)
    upper: dict[Edge, Edge] = {}
    lower: dict[Edge, Edge] = {}
    require_type(edges, Iterable, "`cut` takes a list of edges")
    for edge in edges:
        diagram.require_edge(edge)
        is_only_output = diagram.bottom[edge] is None and diagram.top[edge] is not None
        halves = (fresh(edge), edge) if is_only_output else (edge, fresh(edge))
        upper[edge], lower[edge] = halves
    if not upper:
        return diagram
    generators = (
        replace(g, inputs=renamed(g.inputs, lower), outputs=renamed(g.outputs, upper))
        if any(leg in upper for leg in g.legs)
        else g
        for g in diagram.generators
    )
    inputs = (*diagram.inputs, *lower.values())
    outputs = (*renamed(diagram.outputs, lower), *upper.values())
    sizes = {half[edge]: diagram.dimension(edge) for half in (upper, lower) for edge in half}
    return Diagram(inputs, outputs, generators, diagram.scalar, {**diagram.dimensions, **sizes})


def connect(diagram: Diagram) -> Diagram:
    """A connected diagram with the same map (the lemma on universality of connected diagrams).

    Each component gets a green node, joined through an H to one hub. For each, the hub also
    gets the state √2|0⟩. That holds the hub at 0, where the H contributes 1/√2 whatever its bit.
    """
    if len(components(diagram)) == 1:
        return diagram
    if not diagram.generators and not diagram.edges:
        return replace(diagram, generators=_ONE)
    diagram = with_legs(diagram)
    parts = components(diagram)
    halves = cut(diagram, [part.edges[0] for part in parts])
    inputs, lower = halves.inputs[: -len(parts)], halves.inputs[-len(parts) :]
    outputs, upper = halves.outputs[: -len(parts)], halves.outputs[-len(parts) :]
    fresh = FreshNames(halves.edges)
    generators, spokes = list(halves.generators), []
    for k, (above, below) in enumerate(zip(upper, lower, strict=True)):
        tap, spoke, plus, zero = (fresh(f"{name}{k}") for name in ("tap", "spoke", "plus", "zero"))
        node = z(above, [below, tap])
        if (d := halves.dimension(above)) != 2:  # no green node fits, so the wire beside |0⟩
            entries = tuple(((value, value, 0), ONE) for value in range(d))
            node = box(above, [below, tap], Tensor(3, entries, shape=(d, d, 2)))
        generators += [node, h(tap, spoke), z((), plus), h(plus, zero)]
        spokes += [spoke, zero]
    return Diagram(inputs, outputs, [*generators, z(spokes, ())], diagram.scalar, halves.dimensions)
