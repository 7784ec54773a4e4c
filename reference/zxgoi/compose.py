"""Building diagrams from diagrams: the two compositions, wiring, conjugates and bending."""

from __future__ import annotations

from zxgoi.diagram import Diagram, FreshNames
from zxgoi.errors import InvalidInput, counted
from zxgoi.generators import Generator, cap, cup
from zxgoi.numbers.amplitude import Amplitude
from zxgoi.numbers.phase import Phase


def single(generator: Generator) -> Diagram:
    """The diagram of one generator."""
    return Diagram(generator.inputs, generator.outputs, [generator])


def identity(wires: int = 1) -> Diagram:
    edges = [f"w{k}" for k in range(wires)]
    return Diagram(edges, edges)


def swap() -> Diagram:
    return Diagram(["w0", "w1"], ["w1", "w0"])


def sequence(first: Diagram, second: Diagram) -> Diagram:
    """`second` ∘ `first`. Edges of `second` are renamed where they must be."""
    if len(first.outputs) != len(second.inputs):
        sides = counted(len(first.outputs), "output"), counted(len(second.inputs), "input")
        raise InvalidInput("cannot join {} to {}".format(*sides))
    second = _apart(second, first)
    second = second.rename(dict(zip(second.inputs, first.outputs, strict=True)))
    generators = first.generators + second.generators
    return Diagram(first.inputs, second.outputs, generators, first.scalar * second.scalar)


def parallel(left: Diagram, right: Diagram) -> Diagram:
    """`left` ⊗ `right`. Edges of `right` are renamed where they must be."""
    right = _apart(right, left)
    return Diagram(
        left.inputs + right.inputs,
        left.outputs + right.outputs,
        left.generators + right.generators,
        left.scalar * right.scalar,
    )


def conjugate(diagram: Diagram) -> Diagram:
    """The diagram with every angle α changed to -α."""
    return diagram.map_numbers(Phase.__neg__, Amplitude.conjugate)


def bend_input(diagram: Diagram) -> Diagram:
    """Make the last input the last output, with a cap (the map/state duality)."""
    if not diagram.inputs:
        raise InvalidInput("the diagram has no input to bend")
    *inputs, edge = diagram.inputs
    bent = FreshNames(diagram.edges)(edge)
    generators = [cap(edge, bent), *diagram.generators]
    return Diagram(inputs, [*diagram.outputs, bent], generators, diagram.scalar)


def bend_output(diagram: Diagram) -> Diagram:
    """Make the last output the last input, with a cup."""
    if not diagram.outputs:
        raise InvalidInput("the diagram has no output to bend")
    *outputs, edge = diagram.outputs
    bent = FreshNames(diagram.edges)(edge)
    generators = [*diagram.generators, cup(edge, bent)]
    return Diagram([*diagram.inputs, bent], outputs, generators, diagram.scalar)


def _apart(diagram: Diagram, other: Diagram) -> Diagram:
    fresh = FreshNames(diagram.edges + other.edges)
    return diagram.rename({edge: fresh(edge) for edge in diagram.edges if edge in other.top})
