"""PyZX's graph objects. They are read directly, as saving one rounds its scalar."""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache
from numbers import Rational, Real
from typing import Any

from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput
from zxgoi.numbers.amplitude import ZERO, Amplitude
from zxgoi.numbers.phase import Phase
from zxgoi_oracle.formats.common.context import Context
from zxgoi_oracle.formats.common.json_tree import Node
from zxgoi_oracle.formats.common.numbers import complex_number, real_number
from zxgoi_oracle.formats.graphs.graph import TYPES, Graph, Link, Type, Vertex, graph_to_diagram
from zxgoi_oracle.formats.graphs.wire_order import settle_wires
from zxgoi_oracle.formats.pyzx.numbers import ROUNDED, Numbers
from zxgoi_oracle.formats.pyzx.scalar import Scalar
from zxgoi_oracle.formats.pyzx.version2 import HADAMARD

_BOXES = (Type.H_BOX, Type.Z_BOX)


def read_live_pyzx(g: Any, context: Context) -> Diagram:
    numbers = Numbers(context, ())
    vertices = {v: live_vertex(g, v, numbers) for v in sorted(g.vertices())}
    links = []
    for edge in g.edges():
        source, target = g.edge_st(edge)
        links.append(Link(vertices[source], vertices[target], g.edge_type(edge) == HADAMARD))
    inputs, outputs = (
        [vertices.get(v) or Vertex(str(v), f"vertex {v}", Type.DUMMY) for v in side]
        for side in (g.inputs(), g.outputs())
    )
    graph = Graph(list(vertices.values()), links, inputs, outputs)
    live_scalar(g.scalar, context).apply(graph, context)
    settle_wires(graph, context)
    return graph_to_diagram(graph)


def live_vertex(g: Any, v: Any, numbers: Numbers) -> Vertex:
    kind, phase = TYPES.get(g.type(v)), g.phase(v)
    if kind is None:
        raise InvalidInput(f"vertex {v}: there is no vertex type {g.type(v)}")
    vertex = Vertex(str(v), f"vertex {v}", kind, float(g.row(v)), float(g.qubit(v)))
    vertex.ground = g.is_ground(v)
    if type(phase) in (int, Fraction):
        vertex.phase = _rational(*phase.as_integer_ratio())
    else:
        vertex.phase = Node(None, vertex.where).within(_phase, phase, numbers.context)
    label = g.vdata(v, "label", None) if kind in _BOXES else None
    if isinstance(label, str):
        vertex.value = numbers.label(Node(label, vertex.where))
    elif label is not None:
        vertex.value = Node(None, vertex.where).within(_value, label)
    if g.vdata(v, ROUNDED, None):
        vertex.mark_rounded()
    return vertex


@lru_cache(maxsize=1 << 10)
def _rational(numerator: int, denominator: int) -> Phase:
    return Phase.of(Fraction(numerator, denominator))


def live_scalar(scalar: Any, context: Context) -> Scalar:
    return Scalar(
        int(scalar.power2),
        _phase(scalar.phase, context),
        [_phase(node, context) for node in scalar.phasenodes],
        [(_phase(p, context), int(c)) for p, c in getattr(scalar, "sum_of_phases", {}).items()],
        ZERO if scalar.is_zero else _value(scalar.floatfactor),
        scalar.is_unknown,
    )


def _terms(value: Any) -> list[tuple[Any, Phase]]:
    """A number or one of PyZX's polynomials, as coefficients and monomials."""
    if not hasattr(value, "terms"):
        return [(value, Phase.of(1))]
    terms = []
    for coefficient, term in value.terms:
        monomial = Phase.of(1)
        for variable, power in term.vars:
            for _ in range(power):
                monomial *= Phase.variable(variable.name, boolean=bool(variable.is_bool))
        terms.append((coefficient, monomial))
    return terms


def _number(value: Any) -> complex | Fraction:
    """Python's own type for it, as it may be one of NumPy's."""
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    try:
        return float(value) if isinstance(value, Real) else complex(value)
    except (TypeError, ValueError):
        raise InvalidInput(f"{value!r} is not a number") from None


def _phase(value: Any, context: Context) -> Phase:
    if isinstance(value, int | Fraction):
        return Phase.of(value)
    total = Phase()
    for coefficient, monomial in _terms(value):
        if (number := _number(coefficient)).imag:
            raise InvalidInput(f"the phase {value} is not real")
        total += real_number(number.real, context, monomial.terms[0][0])
    return total


def _value(value: Any) -> Amplitude:
    terms = (complex_number(_number(c)) * Amplitude.polynomial(m) for c, m in _terms(value))
    return sum(terms, ZERO)
