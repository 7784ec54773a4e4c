"""ZX-diagrams: generators joined by named edges."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from zxgoi.display import mimebundle
from zxgoi.errors import InvalidInput, require_type
from zxgoi.generators import Generator, Kind, PhaseLike, as_phase
from zxgoi.numbers.amplitude import ONE, Amplitude
from zxgoi.numbers.phase import Phase
from zxgoi.numbers.polynomial import Variable
from zxgoi.tensor import Shape, as_dimension
from zxgoi.tokens import Edge, edge_text


@dataclass(frozen=True, init=False, repr=False)
class Diagram:
    """A diagram, read from top to bottom, times a `scalar`.

    Each edge has one top end and one bottom end. `top` and `bottom` give the index of the
    generator there, or None where the end is loose: an input or an output of the diagram.

    `dimensions` has the edges whose dimension is not 2. Those on a box need not be given.

    >>> from zxgoi import h, z
    >>> Diagram(["a"], ["c"], [z("a", "b", "1/4"), h("b", "c")])
    Diagram(a → c: Z[π/4](a → b), H(b → c))
    """

    inputs: tuple[Edge, ...]
    outputs: tuple[Edge, ...]
    generators: tuple[Generator, ...]
    scalar: Amplitude
    dimensions: Mapping[Edge, int] = field(hash=False)

    def __init__(
        self,
        inputs: Iterable[Edge] = (),
        outputs: Iterable[Edge] = (),
        generators: Iterable[Generator] = (),
        scalar: Amplitude = ONE,
        dimensions: Mapping[Edge, int] | None = None,
    ) -> None:
        for name, part in (("inputs", inputs), ("outputs", outputs), ("generators", generators)):
            require_type(part, Iterable, f"a diagram takes a list of {name}")
            object.__setattr__(self, name, tuple(part))
        for g in self.generators:
            require_type(g, Generator, "a diagram is made of generators, such as z(…) and h(…)")
        require_type(dimensions or {}, Iterable, "`dimensions` maps edges to their dimensions")
        object.__setattr__(self, "scalar", Amplitude.of(scalar))
        for has, lacks, missing in (
            (self.top, self.bottom, "bottom end: it is no output and enters no generator"),
            (self.bottom, self.top, "top end: it is no input and leaves no generator"),
        ):
            for edge in has:
                if edge not in lacks:
                    raise InvalidInput(f"edge {edge_text(edge)} has no {missing}")
        self._set_dimensions(dict(dimensions or {}))

    def _set_dimensions(self, known: dict[Edge, int]) -> None:
        for edge, dimension in known.items():
            self.require_edge(edge)
            known[edge] = as_dimension(dimension, f"edge {edge_text(edge)}")
        for g in self.generators:
            if g.tensor and g.tensor.shape != (2,) * g.tensor.legs:
                for edge, dimension in zip(g.legs, g.tensor.shape, strict=True):
                    known.setdefault(edge, dimension)
        object.__setattr__(self, "dimensions", {e: d for e, d in known.items() if d != 2})
        for g in self.generators if self.dimensions else ():
            shape = g.tensor.shape if g.tensor else (2,) * len(g.legs)
            if g.kind in (Kind.CUP, Kind.CAP, Kind.GROUND):  # any dimension, but the same
                shape = (next((known[e] for e in g.legs if e in known), 2),) * len(g.legs)
            for edge, wanted in zip(g.legs, shape, strict=True):
                if known.get(edge, 2) != wanted:
                    raise InvalidInput(
                        f"edge {edge_text(edge)} has dimension {known.get(edge, 2)}, "
                        f"but {g} needs {wanted} there"
                    )

    def dimension(self, edge: Edge) -> int:
        return self.dimensions.get(edge, 2)

    def shape(self, edges: Iterable[Edge]) -> Shape:
        return tuple(map(self.dimension, edges))

    @cached_property
    def top(self) -> Mapping[Edge, int | None]:
        return self._ends("top", self.inputs, [g.outputs for g in self.generators])

    @cached_property
    def bottom(self) -> Mapping[Edge, int | None]:
        return self._ends("bottom", self.outputs, [g.inputs for g in self.generators])

    def _ends(
        self, side: str, loose: tuple[Edge, ...], attached: list[tuple[Edge, ...]]
    ) -> dict[Edge, int | None]:
        def place(index: int | None) -> str:
            return "the boundary" if index is None else str(self.generators[index])

        ends: dict[Edge, int | None] = {}
        for index, edges in [(None, loose), *enumerate(attached)]:
            for edge in edges:
                if not isinstance(edge, str) or not edge:
                    raise InvalidInput(f"{edge!r} is no edge name: a name is text, and not empty")
                if edge in ends:
                    raise InvalidInput(
                        f"edge {edge_text(edge)} has two {side} ends: "
                        f"at {place(ends[edge])} and at {place(index)}"
                    )
                ends[edge] = index
        return ends

    @cached_property
    def edges(self) -> tuple[Edge, ...]:
        """The inputs, then the outputs of each generator in turn."""
        return tuple(self.top)

    @cached_property
    def has_ground(self) -> bool:
        return any(g.kind is Kind.GROUND for g in self.generators)

    @cached_property
    def _numbers(self) -> list[Phase | Amplitude]:
        values = [value for g in self.generators if g.tensor for value in g.tensor.values]
        return [self.scalar, *values, *(g.phase for g in self.generators)]

    @cached_property
    def exact(self) -> bool:
        """Whether no angle, box value or scalar was rounded."""
        return all(number.exact for number in self._numbers)

    @cached_property
    def variables(self) -> frozenset[Variable]:
        return frozenset(v for number in self._numbers for v in number.variables)

    def substitute(self, values: Mapping[str, PhaseLike]) -> Diagram:
        """The diagram with values for some variables. A name that it lacks is passed over."""
        phases = {name: as_phase(value) for name, value in values.items()}
        for v in self.variables:
            if v.boolean and phases.get(v.name, Phase()) not in (Phase(), Phase.of(1)):
                raise InvalidInput(f"{v.name} is Boolean, so its value must be 0 or 1")
        return self.map_numbers(lambda p: p.substitute(phases), lambda a: a.substitute(phases))

    def map_numbers(
        self, on_phase: Callable[[Phase], Phase], on_amplitude: Callable[[Amplitude], Amplitude]
    ) -> Diagram:
        generators = (
            replace(g, phase=on_phase(g.phase), tensor=g.tensor and g.tensor.map(on_amplitude))
            for g in self.generators
        )
        return replace(self, generators=tuple(generators), scalar=on_amplitude(self.scalar))

    def rename(self, names: Mapping[Edge, Edge]) -> Diagram:
        """The diagram with new names for some edges."""
        generators = (
            replace(g, inputs=renamed(g.inputs, names), outputs=renamed(g.outputs, names))
            for g in self.generators
        )
        inputs, outputs = renamed(self.inputs, names), renamed(self.outputs, names)
        dimensions = {names.get(edge, edge): d for edge, d in self.dimensions.items()}
        return Diagram(inputs, outputs, generators, self.scalar, dimensions)

    def require_edge(self, edge: Edge) -> None:
        if edge not in self.top:
            some = ", ".join(map(edge_text, self.edges[:8])) + (", …" if self.edges[8:] else "")
            raise InvalidInput(
                f"the diagram has no edge {edge_text(edge)} (it has {some or 'none'})"
            )

    def require_values(self, edge: Edge, values: Iterable[int], where: str) -> None:
        for value in values:
            if value not in range(self.dimension(edge)):
                raise InvalidInput(
                    f"{where}: edge {edge_text(edge)} has dimension {self.dimension(edge)}, "
                    f"so it has no value {value}"
                )

    def __repr__(self) -> str:
        wires = " → ".join(", ".join(map(edge_text, side)) for side in (self.inputs, self.outputs))
        scalar = [] if self.scalar == 1 else [f"times {self.scalar}"]
        sizes = [f"dim {edge_text(edge)} = {d}" for edge, d in self.dimensions.items()]
        parts = [*map(repr, self.generators), *scalar, *sizes]
        return f"Diagram({wires.strip()}: {', '.join(parts)})"

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        return mimebundle(self)


def require_diagrams(*values: object) -> None:
    for value in values:
        require_type(value, Diagram, "a Diagram is needed (`single` makes one of a generator)")


def renamed(edges: Iterable[Edge], names: Mapping[Edge, Edge]) -> tuple[Edge, ...]:
    return tuple(names.get(edge, edge) for edge in edges)


class FreshNames:
    """Hands out edge names that are not yet taken."""

    def __init__(self, taken: Iterable[Edge] = ()) -> None:
        self._taken = set(taken)

    def __call__(self, wanted: Edge) -> Edge:
        """The first of e, e', e'2, e'3, … that is free."""
        name, primes = wanted, 0
        while name in self._taken:
            primes += 1
            name = f"{wanted}'{primes if primes > 1 else ''}"
        self._taken.add(name)
        return name
