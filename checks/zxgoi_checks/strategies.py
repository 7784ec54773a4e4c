"""Hypothesis strategies for diagrams and states. The names in `__all__` are public."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from itertools import count, cycle, product

from hypothesis import strategies as st

from zxgoi.diagram import Diagram
from zxgoi.generators import ARITY, SPIDERS, Generator, Kind, box, cap, cup, z
from zxgoi.numbers.amplitude import ONE, Amplitude
from zxgoi.numbers.phase import Phase
from zxgoi.surgery import expand
from zxgoi.tensor import Index, Shape, Tensor
from zxgoi.tokens import DOWN, UP, Edge, State, Term, Token
from zxgoi_checks.polarities import Node, head

__all__ = ["admissible_states", "admissible_terms", "amplitudes", "diagrams", "phases"]

_DENOMINATORS = (1, 2, 4, 3, 5, 6, 8, 12, 199, 256, 2**70)


def phases(*, symbolic: bool = False) -> st.SearchStrategy[Phase]:
    """Rational multiples of π, simple ones first; if `symbolic`, also with variables."""
    constants = st.builds(
        lambda bottom, top: Phase.of(Fraction(top, bottom)),
        st.sampled_from(_DENOMINATORS),
        st.integers(0, 11),
    )
    if not symbolic:
        return constants
    a, b = Phase.variable("a"), Phase.variable("b", boolean=True)
    return st.builds(Phase.__add__, constants, st.sampled_from([Phase(), a, -a, b, a * b / 2]))


def amplitudes() -> st.SearchStrategy[Amplitude]:
    """Non-zero exact numbers."""
    return st.builds(
        lambda whole, power, angle: Amplitude.sqrt2(power) * Amplitude.exp_i_pi(angle) * whole,
        st.integers(1, 3),
        st.integers(-3, 3),
        phases(),
    )


@st.composite
def diagrams(
    draw: st.DrawFn,
    *,
    max_generators: int = 6,
    max_wires: int = 4,
    connected: bool = True,
    grounds: bool = False,
    boxes: bool = False,
    scalars: bool = False,
    angles: st.SearchStrategy[Phase] | None = None,
    dimensions: st.SearchStrategy[int] | None = None,
) -> Diagram:
    """Diagrams with spiders of both colours, H, cups, caps, loops and parallel edges.

    At most `max_wires` inputs and outputs stay open; cups, caps and spiders beyond
    `max_generators` close the others. Unless `connected`, there may be several components,
    bare wires, or nothing at all. With `dimensions`, such as `st.integers(1, 4)`, each wire draws
    one, and a spider or H that is then not on qubits becomes a box: a tensor network.
    """
    kinds = [Kind.Z, Kind.X, Kind.H, Kind.Z, Kind.X, Kind.CUP, Kind.CAP]
    kinds += [Kind.GROUND] * grounds + [Kind.BOX] * boxes
    names = (f"e{k}" for k in count())
    inputs: list[Edge] = []
    outputs: list[Edge] = []
    generators: list[Generator] = []
    for _ in range(draw(st.integers(int(connected), max_generators))):
        kind = draw(st.sampled_from(kinds))
        above, below = ARITY.get(kind) or (draw(st.integers(0, 3)), draw(st.integers(0, 3)))
        # A generator hangs from open outputs or sits on open inputs, so nothing feeds back.
        sides = [side for side in ((above, outputs), (below, inputs)) if side[0] and side[1]]
        joins = connected and bool(generators)
        if joins and not sides:
            continue
        legs, ends = draw(st.sampled_from(sides)) if sides else (0, [])
        joined = [_take(draw, ends) for _ in range(draw(st.integers(joins, min(legs, len(ends)))))]
        top, bottom = (joined, []) if ends is outputs else ([], joined)
        for edges, size, loose in ((top, above, inputs), (bottom, below, outputs)):
            new = [next(names) for _ in range(size - len(edges))]
            edges.extend(new)
            loose.extend(new)
        phase = draw(phases() if angles is None else angles) if kind in SPIDERS else Phase()
        tensor = draw(_tensors((2,) * (above + below))) if kind is Kind.BOX else None
        generators.append(Generator(kind, tuple(top), tuple(bottom), phase, tensor))
    for _ in range(0 if connected else draw(st.integers(0, 2))):
        inputs.append(next(names))
        outputs.append(inputs[-1])
    fewer: int = draw(st.integers(0, max_wires))
    wanted = max_wires - fewer if draw(st.booleans()) else max_wires
    while len(inputs) + len(outputs) > wanted:
        generators += _close(draw, inputs, outputs, next(names))
    scalar = draw(amplitudes()) if scalars else ONE
    diagram = Diagram(
        draw(st.permutations(inputs)), draw(st.permutations(outputs)), generators, scalar
    )
    return diagram if dimensions is None else _resized(draw, diagram, dimensions)


def _resized(draw: st.DrawFn, diagram: Diagram, dimensions: st.SearchStrategy[int]) -> Diagram:
    bends = [g for g in diagram.generators if g.kind in (Kind.CUP, Kind.CAP)]
    sizes: dict[Edge, int] = {}
    for edge in diagram.edges:
        if edge not in sizes:
            wire = {edge}
            for _ in bends:  # a wire keeps its dimension through cups and caps
                wire.update(*(g.legs for g in bends if not wire.isdisjoint(g.legs)))
            sizes |= dict.fromkeys(sorted(wire), draw(dimensions))
    generators = []
    for g in diagram.generators:
        shape = tuple(sizes[edge] for edge in g.legs)
        fits = g in bends or g.kind is Kind.GROUND or set(shape) <= {2}
        generators.append(g if fits else box(g.inputs, g.outputs, draw(_tensors(shape))))
    return replace(diagram, generators=tuple(generators), dimensions=sizes)


def _take(draw: st.DrawFn, edges: list[Edge]) -> Edge:
    return edges.pop(draw(st.integers(0, len(edges) - 1)))


def _close(draw: st.DrawFn, inputs: list[Edge], outputs: list[Edge], new: Edge) -> list[Generator]:
    """Generators that close one or two open wires."""
    across: bool = bool(inputs and outputs) and draw(st.booleans())
    if across:
        return [cap(_take(draw, inputs), new), cup(_take(draw, outputs), new)]
    if len(outputs) > 1:
        return [cup(_take(draw, outputs), _take(draw, outputs))]
    if len(inputs) > 1:
        return [cap(_take(draw, inputs), _take(draw, inputs))]
    return [z(outputs.pop(), ())] if outputs else [z((), inputs.pop())]


def _tensors(shape: Shape) -> st.SearchStrategy[Tensor]:
    legs, values = len(shape), amplitudes() | st.just(Amplitude())
    if set(shape) - {2}:
        return _qudit_tensors(shape, values)
    indices = st.sampled_from(list(product((0, 1), repeat=legs)))
    entries = st.dictionaries(indices, values, max_size=4).map(lambda table: tuple(table.items()))
    return st.one_of(
        st.builds(Tensor.h_box, st.just(legs), values),
        st.builds(Tensor.z_box, st.just(legs), values),
        st.just(Tensor.w(legs)),
        st.builds(Tensor, st.just(legs), entries, values),
    )


def _qudit_tensors(shape: Shape, values: st.SearchStrategy[Amplitude]) -> st.SearchStrategy[Tensor]:
    """Few entries at random would mostly miss each other, so all values occur on each leg."""

    def tensor(shifts: Index, numbers: list[Amplitude], default: Amplitude) -> Tensor:
        entries = (
            (tuple((k + shift) % d for shift, d in zip(shifts, shape, strict=True)), number)
            for k, number in zip(range(max(shape)), cycle(numbers))
        )
        return Tensor(len(shape), tuple(entries), default, shape)

    shifts = st.tuples(*(st.integers(0, d - 1) for d in shape))
    return st.builds(tensor, shifts, st.lists(values, min_size=1, max_size=4), values)


@st.composite
def admissible_terms(draw: st.DrawFn, diagram: Diagram, *, mixed: bool = False) -> Term:
    """Every admissible term can come out: heights are drawn, and tokens placed on the slopes."""
    diagram = expand(diagram)
    mixed |= diagram.has_ground
    heights: dict[Node, bool] = {}
    tokens = []
    for edge in diagram.edges:
        top, bottom = ends = head(diagram, (edge, UP)), head(diagram, (edge, DOWN))
        for node in ends:
            if node not in heights:
                heights[node] = draw(st.booleans())
        if heights[top] != heights[bottom]:
            bits = st.tuples(*[st.integers(0, diagram.dimension(edge) - 1)] * (1 + mixed))
            tokens.append(Token(edge, DOWN if heights[top] else UP, draw(bits)))
    return tuple(sorted(tokens))


def admissible_states(
    diagram: Diagram, *, mixed: bool = False, max_terms: int = 3
) -> st.SearchStrategy[State]:
    """Sums of admissible terms on `Machine(diagram).diagram`."""
    terms = st.tuples(amplitudes(), admissible_terms(diagram, mixed=mixed))
    return st.lists(terms, min_size=1, max_size=max_terms).map(State)
