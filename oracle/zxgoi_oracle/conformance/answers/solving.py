"""From a question to a vector. A value is written only where two methods agree on it."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

from zxgoi import semantics
from zxgoi.diagram import Diagram
from zxgoi.errors import ZxgoiError
from zxgoi.generators import Generator, Kind, box
from zxgoi.machine import Machine
from zxgoi.numbers.amplitude import ZERO, Amplitude
from zxgoi.numbers.phase import Phase
from zxgoi.run import Run
from zxgoi.tensor import Tensor
from zxgoi.tokens import State, Term, Token
from zxgoi_checks import polarities
from zxgoi_checks.compare import TOLERANCE, first_difference, log2_size
from zxgoi_checks.heights import Certifier, is_admissible
from zxgoi_checks.matrices import matrix
from zxgoi_checks.normal_form import expected_normal_form
from zxgoi_oracle.conformance.answers import second_opinion
from zxgoi_oracle.conformance.protocol import messages
from zxgoi_oracle.conformance.protocol.messages import Message
from zxgoi_oracle.conformance.protocol.server import verdict
from zxgoi_oracle.conformance.suite.vectors import Vector
from zxgoi_oracle.formats.native import states

# Around a result of 0, this much of what cancelled is let pass as rounding noise.
NOISE = 1e-12
_DOUBLE_RANGE = 900


class Disagreement(ZxgoiError):
    """Two of zxgoi's own methods give different values, so one of them has a fault."""


def map_vector(diagram: Diagram, mixed: bool = False, *, confirm: bool = True) -> Vector:
    """Without `confirm`, only the matrices are asked, which is quicker."""
    request = messages.request_on("map", diagram, mixed)
    entries = matrix(diagram, mixed=mixed).entries
    if confirm:
        _agree(request, semantics.evaluate(diagram, mixed=mixed).entries, entries, diagram.exact)
    tolerance = None
    if not diagram.variables:
        if entries:
            tolerance = _tolerance(entries, matrix(diagram, mixed=mixed, floating=True).entries)
        else:
            bound = matrix(_without_signs(diagram), mixed=mixed, floating=True)
            tolerance = _part_of(NOISE, bound.entries)
    return _vector(diagram, request, {"entries": states.entries_to_json(entries)}, tolerance)


def step_vector(diagram: Diagram, mixed: bool, state: State, term: Term, token: Token) -> Vector:
    machine = Machine(diagram, mixed=mixed)
    request = _request("step", diagram, mixed, state, (term, token))
    after = machine.step(state, term, token)
    by_matrices = second_opinion.step(machine.diagram, state, term, token)
    _agree(request, after, by_matrices, diagram.exact)
    rounded = Machine(diagram, mixed=mixed, floating=True).step(_rounded(state), term, token)
    return _state_vector(diagram, request, state, after, rounded)


def normal_form_vector(
    diagram: Diagram, mixed: bool, state: State, *, confirm: bool = True
) -> Vector:
    """Without `confirm`, the reference makes no exact run."""
    machine = Machine(diagram, mixed=mixed)
    request = _request("normal-form", diagram, mixed, state)
    if all(is_admissible(machine.diagram, term) for term in state):
        ends = {expected_normal_form(machine.diagram, state, mixed=mixed)}
    else:
        ends = second_opinion.normal_forms(machine.diagram, state)
    end = Run(machine, state).finish() if confirm else next(iter(ends))
    for other in ends:
        _agree(request, end, other, diagram.exact)
    rounded = Run(Machine(diagram, mixed=mixed, floating=True), _rounded(state)).finish()
    return _state_vector(diagram, request, state, end, rounded)


def verdict_vector(diagram: Diagram, mixed: bool, state: State, *, confirm: bool = True) -> Vector:
    """Without `confirm`, the paths and cycles are not listed."""
    request = _request("verdict", diagram, mixed, state)
    expanded = Machine(diagram, mixed=mixed).diagram
    by_heights = list(map(Certifier(expanded).certify, state))
    balanced = all(found.cycle is None for found in by_heights)
    # The heights do not tell whether a term that is not balanced is well-formed.
    if balanced:
        well_formed = all(found.heights is not None for found in by_heights)
    else:
        well_formed = second_opinion.is_well_formed(expanded, state)
    free = all(len({t[:2] for t in term}) == len({t.edge for t in term}) for term in state)
    found = dict(zip(messages.PROPERTIES, (well_formed, balanced, free), strict=True))
    if confirm and found != verdict(expanded, state):
        raise Disagreement(f"the heights and the enumeration disagree on {request}")
    return _vector(diagram, request, found)


def polarity_vector(diagram: Diagram, mixed: bool, term: Term, path: polarities.Path) -> Vector:
    request = messages.request_on("polarity", diagram, mixed)
    request["term"] = states.term_to_json(term)
    request["path"] = [states.oriented_to_json(oriented) for oriented in path]
    value = polarities.polarity(path, term)
    along, against = (
        sum(token[:2] in way for token in term) for way in (path, polarities.reverse(path))
    )
    if value != along - against:
        raise Disagreement(f"two counts of the polarity disagree on {request}")
    return _vector(diagram, request, {"polarity": value})


def unsolved(
    diagram: Diagram,
    mixed: bool,
    operation: str,
    state: State | None = None,
    move: tuple[Term, Token] | None = None,
) -> Vector:
    """Make a valid request without computing its answer, as the start of an invalid mutation."""
    return _vector(diagram, _request(operation, diagram, mixed, state, move), {}, 0.0)


def _request(
    operation: str,
    diagram: Diagram,
    mixed: bool,
    state: State | None,
    move: tuple[Term, Token] | None = None,
) -> Message:
    request = messages.request_on(operation, diagram, mixed)
    if state is not None:
        request["state"] = states.state_to_json(state)
    if move is not None:
        request |= {"term": states.term_to_json(move[0]), "token": states.token_to_json(move[1])}
    return request


def _rounded(state: State) -> State:
    return State((coefficient.rounded(), term) for term, coefficient in state.items())


def _state_vector(
    diagram: Diagram, request: Message, before: State, after: State, rounded: State
) -> Vector:
    tolerance = _tolerance(after, rounded) if after else _part_of(NOISE, before)
    expected = {"state": states.state_to_json(after)}
    return _vector(diagram, request, expected, None if diagram.variables else tolerance)


def _vector(
    diagram: Diagram, request: Message, expected: Message, tolerance: float | None = None
) -> Vector:
    level = messages.OPERATIONS[request["op"]]
    needs = {
        "mixed": request["mixed"],
        "boxes": any(g.kind is Kind.BOX for g in diagram.generators),
        "exact": level < 4 and tolerance is None and diagram.exact,
        "variables": bool(diagram.variables),
        "notation": not diagram.exact,
        "dimensions": bool(diagram.dimensions),
    }
    needed = tuple(name for name, is_needed in needs.items() if is_needed)
    return Vector("", level, (), needed, "", request, expected, tolerance, not diagram.exact)


def _agree(
    request: Message, ours: Mapping[Any, Amplitude], theirs: Mapping[Any, Amplitude], exact: bool
) -> None:
    if (key := first_difference(ours, theirs, None if exact else TOLERANCE / 100)) is not None:
        raise Disagreement(f"the reference and the matrices disagree at {key} on {request}")


def _tolerance(exact: Mapping[Any, Amplitude], rounded: Mapping[Any, Amplitude]) -> float | None:
    """None if too much cancels for floating point, as zxgoi's own `rounded` result shows."""
    is_close = first_difference(exact, rounded, TOLERANCE / 100) is None
    return _part_of(TOLERANCE, exact) if is_close else None


def _part_of(part: float, values: Mapping[Any, Amplitude]) -> float | None:
    """That part of the largest value, to two digits, or None if no double holds it."""
    size = log2_size(values.values())
    return None if _DOUBLE_RANGE < abs(size) < math.inf else float(f"{part * 2**size:.1e}")


def _without_signs(diagram: Diagram) -> Diagram:
    """Every phase 0, and every entry of an H, an X or a box at its largest, so nothing cancels."""

    def largest(values: Iterable[Amplitude]) -> Amplitude:
        size = log2_size(values)
        return ZERO if size == -math.inf else Amplitude.of(Fraction(2) ** math.ceil(size))

    def spread(g: Generator) -> Generator:
        if g.tensor is not None:
            return replace(
                g, tensor=replace(g.tensor, entries=(), default=largest(g.tensor.values))
            )
        if g.kind in (Kind.H, Kind.X):
            value = Amplitude.sqrt2(-1 if g.kind is Kind.H else 2 - len(g.legs))
            return box(g.inputs, g.outputs, Tensor(len(g.legs), (), value))
        return replace(g, phase=Phase())

    generators = tuple(map(spread, diagram.generators))
    return replace(diagram, generators=generators, scalar=largest([diagram.scalar]))
