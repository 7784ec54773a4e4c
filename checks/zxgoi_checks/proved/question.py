"""Writing a claim's two diagrams and its question as the words that `main.ml` parses.

This file is trusted: Coq's theorem is about the question that is written here. So it only
transcribes. `spec/coq/CheckerClaims.v` says what each field means.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction

from zxgoi.diagram import Diagram
from zxgoi.generators import SPIDERS, Generator
from zxgoi.numbers.amplitude import CONSTANT, Amplitude
from zxgoi.numbers.cyclotomic import Cyclotomic
from zxgoi.tokens import Edge
from zxgoi_checks.certificates.claims import Claim, Ends
from zxgoi_checks.proved.errors import OutOfReach


def question_text(claim: Claim, eighth: int) -> str:
    """Angles are written as whole parts of a turn that has 8·`eighth` parts."""
    if claim.tolerance is not None:
        raise OutOfReach("rounded values, or a tolerance")
    input, output = claim.sides()
    diagrams = (_diagram_text(diagram, 8 * eighth) for diagram in (claim.a, claim.b))
    settings = int(claim.mixed), pattern_text(input), pattern_text(output), claim.up_to
    return words(f"{eighth:b}", *diagrams, *settings)


def edge_numbers(diagram: Diagram) -> dict[Edge, int]:
    return {edge: number for number, edge in enumerate(diagram.edges, 1)}


def as_cyclotomic(value: Amplitude) -> Cyclotomic:
    number = value.terms.get(CONSTANT, Cyclotomic.rational(0))
    if value.terms.keys() - {CONSTANT} or not isinstance(number, Cyclotomic):
        raise OutOfReach("variables or rounded values")
    return number


def words(*parts: object) -> str:
    return " ".join(map(str, parts))


def list_text(items: Iterable[object]) -> str:
    listed = list(items)
    return words(len(listed), *listed)


def pattern_text(pattern: Ends) -> str:
    return list_text("x" if bit is None else bit for bit in pattern)


def number_text(value: Amplitude, turn: int) -> str:
    number = as_cyclotomic(value)
    summands = (
        f"{weight:b} {_parts(Fraction(power, number.order), turn):b}"
        for power, weight in number.terms.items()
    )
    return f"{list_text(summands)} {number.denominator:b}"


def _parts(turns: Fraction, turn: int) -> int:
    parts, rest = divmod(turns.numerator * turn, turns.denominator)
    if rest:
        raise ValueError(f"{turns} of a turn is no whole number of {turn} parts")
    return parts


def _diagram_text(diagram: Diagram, turn: int) -> str:
    if diagram.dimensions:
        raise OutOfReach("wires that are not qubits")
    if diagram.variables or not diagram.exact:
        raise OutOfReach("variables or rounded values")
    numbers = edge_numbers(diagram)
    vertices = (
        words(_shape_text(g, turn), edges_text(g.inputs, numbers), edges_text(g.outputs, numbers))
        for g in diagram.generators
    )
    ends = edges_text(diagram.inputs, numbers), edges_text(diagram.outputs, numbers)
    return words(*ends, list_text(vertices), number_text(diagram.scalar, turn))


def edges_text(edges: Iterable[Edge], numbers: Mapping[Edge, int]) -> str:
    return list_text(f"{numbers[edge]:b}" for edge in edges)


def _shape_text(g: Generator, turn: int) -> str:
    if g.kind in SPIDERS:  # the number e^(iα) has one summand, of weight 1, and the denominator 1
        return f"{g.kind} 1 1 {_parts(g.phase.constant / 2, turn):b} 1"
    if g.tensor is None:
        return str(g.kind)
    entries = (words(list_text(index), number_text(x, turn)) for index, x in g.tensor.entries)
    return words(g.kind, list_text(entries), number_text(g.tensor.default, turn))
