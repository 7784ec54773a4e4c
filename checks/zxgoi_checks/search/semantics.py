"""Statements that compare normal forms with matrices, and the mixed machine with the pure one."""

from __future__ import annotations

from itertools import product
from weakref import WeakKeyDictionary

from zxgoi.diagram import Diagram
from zxgoi.doubling import cpm, cpm_state, cpm_term, twins
from zxgoi.linear_map import Fixed, parse_basis
from zxgoi.numbers.amplitude import ONE
from zxgoi.semantics import any_wire
from zxgoi.tokens import DOWN, UP, Edge, State, Term, Token, down, up
from zxgoi_checks.matrices import matrix, matrix_at
from zxgoi_checks.normal_form import expected_normal_form
from zxgoi_checks.search.confluence import after_moving, has_one_normal_form
from zxgoi_checks.search.lab import Lab
from zxgoi_checks.search.property import Failure, Outcome

_DOUBLED: WeakKeyDictionary[Lab, Lab] = WeakKeyDictionary()


def ends_in(lab: Lab, start: State, expected: State) -> Failure | Outcome:
    """Every order of steps ends in the expected state."""
    if lab.normal_form(start) == expected:
        return Outcome.HOLDS
    for first in lab.moves(start) or [None]:
        run = lab.finish(start, (first,) if first else ())
        if (end := run[-1].state if run else start) != expected:
            return Failure(f"A run comes to {end}, and the claim says {expected}.", (run,))
    return has_one_normal_form(lab, start)


def spelled(diagram: Diagram, fixed: Fixed, mixed: bool) -> State:
    """The entries of the matrix that have the fixed bits, as tokens on the other open wires."""
    ends = [(e, DOWN) for e in diagram.outputs] + [(e, UP) for e in diagram.inputs]
    terms = []
    for (out, into), value in matrix_at(diagram, fixed, mixed=mixed).entries.items():
        bits = parse_basis(out, len(diagram.outputs), mixed, "output")
        bits += parse_basis(into, len(diagram.inputs), mixed, "input")
        tokens = (Token(*end, x) for end, x in zip(ends, bits, strict=True))
        terms.append((value, [t for t in tokens if (t.edge, t.direction.opposite) not in fixed]))
    return State(terms)


def of_the_unvisited_region(lab: Lab, start: State) -> Failure | Outcome:
    return ends_in(lab, start, expected_normal_form(lab.diagram, start, mixed=lab.mixed))


def of_a_single_token(lab: Lab, start: State) -> Failure | Outcome:
    (term,) = start
    if len(term) != 1 or term[0].direction is not DOWN or term[0].edge not in lab.diagram.inputs:
        return Outcome.NOT_COVERED
    return ends_in(lab, start, _image(lab, start))


def of_every_input(lab: Lab, start: State) -> Failure | Outcome:
    if not all(_fills_inputs(lab, term) for term in start):
        return Outcome.NOT_COVERED
    return ends_in(lab, start, _image(lab, start))


def as_the_adjoint_says(lab: Lab, start: State) -> Failure | Outcome:
    """|x⟩⟨y| becomes D†|x⟩⟨y|D, where that product has a meaning."""
    (term,), diagram = start, lab.diagram
    square = len(diagram.inputs) == len(diagram.outputs)
    if diagram.has_ground or not square or not _fills_inputs(lab, term):
        return Outcome.NOT_COVERED
    bits = {token.edge: token.bits for token in term}
    x, y = ("".join(str(bits[edge][k]) for edge in diagram.inputs) for k in (0, 1))
    rows = (matrix(diagram, output=row).entries.items() for row in (x, y))
    expected = State(
        (left.conjugate() * right, map(down, diagram.outputs, map(int, ket), map(int, bra)))
        for ((_, ket), left), ((_, bra), right) in product(*rows)
    )
    return ends_in(lab, start, expected)


def of_a_wire(lab: Lab, start: State) -> Failure | Outcome:
    """The terms (e↓x)(e↑x), run apart on the wire as it is, add up to the matrix."""
    if (edge := _wire(start)) is None:
        return Outcome.NOT_COVERED
    total = State()
    for bits in product((0, 1), repeat=1 + lab.mixed):
        alone = State.of(down(edge, *bits), up(edge, *bits))
        if (end := lab.normal_form(alone)) is None:
            return Failure(f"The runs from {alone} do not all end in one state.")
        total += end
    if total == (expected := spelled(lab.diagram, {}, lab.mixed)):
        return Outcome.HOLDS
    return Failure(f"The normal forms add up to {total}, and the matrix is {expected}.")


def of_a_cut_wire(lab: Lab, start: State) -> Failure | Outcome:
    if (edge := _wire(start)) is None:
        return Outcome.NOT_COVERED
    plan = any_wire(lab.diagram, edge, mixed=lab.mixed)
    end = Lab(plan.diagram, lab.mixed, lab.factory).normal_form(*plan.starts)
    opened, whole = plan.diagram, lab.diagram
    names = (
        dict(zip(whole.inputs, opened.inputs, strict=False)),
        dict(zip(whole.outputs, opened.outputs, strict=False)),
    )
    expected = State(
        (value, [t._replace(edge=names[t.direction is DOWN][t.edge]) for t in term])
        for term, value in spelled(whole, {}, lab.mixed).items()
    )
    if end == expected:
        return Outcome.HOLDS
    return Failure(f"With {edge} cut, not every run from {plan.starts[0]} ends in {expected}.")


def cpm_keeps_the_matrix(lab: Lab, start: State) -> Failure | Outcome:
    doubled = expected_normal_form(_doubled(lab).diagram, cpm_state(lab.diagram, start))
    mixed = cpm_state(lab.diagram, expected_normal_form(lab.diagram, start, mixed=True))
    if doubled == mixed:
        return Outcome.HOLDS
    return Failure(f"The matrix of CPM(D) gives {doubled}, and the mixed map gives {mixed}.")


def simulated_in_two_steps(lab: Lab, start: State) -> Failure | Outcome:
    doubled, before = _doubled(lab), cpm_state(lab.diagram, start)
    once = [move.state for move in doubled.moves(before)]
    near = {*once, *(move.state for state in once for move in doubled.moves(state))}
    for move in lab.moves(start):
        if (after := cpm_state(lab.diagram, move.state)) not in near:
            far = f"On CPM(D), no run of one or two steps leads from {before} to {after}."
            return Failure(far, ((move,),))
    return Outcome.HOLDS if once else Outcome.NOT_COVERED


def simulated(lab: Lab, start: State) -> Failure | Outcome:
    """The ket moves, and then the bra in each term that this made."""
    doubled, twin = _doubled(lab), twins(lab.diagram)
    for move in lab.moves(start):
        ket, bra = cpm_term(twin, (move.token,))
        term = tuple(sorted(cpm_term(twin, move.term)))
        moving = State.of(*term, coefficient=start[move.term])
        half = doubled.machine.step(moving, term, ket)
        moved = [half, *(m.state for m in after_moving(doubled, half, bra))][-1]
        if moved != (after := cpm_state(lab.diagram, move.state)):
            return Failure(f"On CPM(D) the two halves give {moved}, not {after}.", ((move,),))
    return Outcome.HOLDS if lab.moves(start) else Outcome.NOT_COVERED


def _doubled(lab: Lab) -> Lab:
    if lab not in _DOUBLED:
        _DOUBLED[lab] = Lab(cpm(lab.diagram), False, lab.factory)
    return _DOUBLED[lab]


def _image(lab: Lab, start: State) -> State:
    images = (
        spelled(lab.diagram, {token[:2]: token.bits for token in term}, lab.mixed) * coefficient
        for term, coefficient in start.items()
    )
    return sum(images, State())


def _fills_inputs(lab: Lab, term: Term) -> bool:
    return [token[:2] for token in term] == sorted((edge, DOWN) for edge in lab.diagram.inputs)


def _wire(start: State) -> Edge | None:
    """The e of a start (e↓0)(e↑0), which stands for the starts with all bits."""
    (term,) = start
    edge, zeros = term[0].edge, (0,) * len(term[0].bits)
    return edge if term == (down(edge, *zeros), up(edge, *zeros)) and start[term] == ONE else None
