"""Building diagrams from diagrams: the two compositions, wiring, conjugates and bending."""

from __future__ import annotations

from zxgoi.diagram import Diagram, FreshNames, require_diagrams
from zxgoi.errors import InvalidInput, counted, require_type, unexpected
from zxgoi.generators import Generator, cap, cup
from zxgoi.numbers.amplitude import Amplitude
from zxgoi.numbers.phase import Phase
from zxgoi.tokens import edge_text


def single(generator: Generator) -> Diagram:
    """The diagram of one generator."""
    require_type(generator, Generator, "`single` takes a generator")
    return Diagram(generator.inputs, generator.outputs, [generator])


def identity(wires: int = 1, dimension: int = 2) -> Diagram:
    if not hasattr(wires, "__index__"):
        raise unexpected(wires, "`identity` takes a number of wires")
    edges = [f"w{k}" for k in range(wires)]
    return Diagram(edges, edges, dimensions=dict.fromkeys(edges, dimension))


def swap(left: int = 2, right: int = 2) -> Diagram:
    """`left` and `right` are the dimensions of its inputs."""
    return Diagram(["w0", "w1"], ["w1", "w0"], dimensions={"w0": left, "w1": right})


def sequence(first: Diagram, second: Diagram) -> Diagram:
    """`second` ∘ `first`. Edges of `second` are renamed where they must be."""
    require_diagrams(first, second)
    if len(first.outputs) != len(second.inputs):
        sides = counted(len(first.outputs), "output"), counted(len(second.inputs), "input")
        raise InvalidInput("cannot join {} to {}".format(*sides))
    for above, below in zip(first.outputs, second.inputs, strict=True):
        if first.dimension(above) != second.dimension(below):
            raise InvalidInput(
                f"cannot join edge {edge_text(above)}, of dimension {first.dimension(above)}, "
                f"to edge {edge_text(below)}, of dimension {second.dimension(below)}"
            )
    second = _apart(second, first)
    second = second.rename(dict(zip(second.inputs, first.outputs, strict=True)))
    return Diagram(
        first.inputs,
        second.outputs,
        first.generators + second.generators,
        first.scalar * second.scalar,
        {**first.dimensions, **second.dimensions},
    )


def parallel(left: Diagram, right: Diagram) -> Diagram:
    """`left` ⊗ `right`. Edges of `right` are renamed where they must be."""
    require_diagrams(left, right)
    right = _apart(right, left)
    return Diagram(
        left.inputs + right.inputs,
        left.outputs + right.outputs,
        left.generators + right.generators,
        left.scalar * right.scalar,
        {**left.dimensions, **right.dimensions},
    )


def conjugate(diagram: Diagram) -> Diagram:
    """The diagram with every angle α changed to -α."""
    require_diagrams(diagram)
    return diagram.map_numbers(Phase.__neg__, Amplitude.conjugate)


def bend_input(diagram: Diagram) -> Diagram:
    """Make the last input the last output, with a cap (the map/state duality)."""
    require_diagrams(diagram)
    if not diagram.inputs:
        raise InvalidInput("the diagram has no input to bend")
    *inputs, edge = diagram.inputs
    bent = FreshNames(diagram.edges)(edge)
    generators = [cap(edge, bent), *diagram.generators]
    dimensions = {**diagram.dimensions, bent: diagram.dimension(edge)}
    return Diagram(inputs, [*diagram.outputs, bent], generators, diagram.scalar, dimensions)


def bend_output(diagram: Diagram) -> Diagram:
    """Make the last output the last input, with a cup."""
    require_diagrams(diagram)
    if not diagram.outputs:
        raise InvalidInput("the diagram has no output to bend")
    *outputs, edge = diagram.outputs
    bent = FreshNames(diagram.edges)(edge)
    generators = [*diagram.generators, cup(edge, bent)]
    dimensions = {**diagram.dimensions, bent: diagram.dimension(edge)}
    return Diagram([*diagram.inputs, bent], outputs, generators, diagram.scalar, dimensions)


def _apart(diagram: Diagram, other: Diagram) -> Diagram:
    fresh = FreshNames(diagram.edges + other.edges)
    return diagram.rename({edge: fresh(edge) for edge in diagram.edges if edge in other.top})
