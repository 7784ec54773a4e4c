"""Vectors on any diagram, at every level. The diagram fixes all choices, so a file repeats them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from random import Random

from zxgoi import semantics
from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput
from zxgoi.machine import Machine
from zxgoi.numbers.amplitude import ONE
from zxgoi.numbers.phase import Phase
from zxgoi.tokens import State, Term, Token
from zxgoi_oracle.conformance.answers import solving
from zxgoi_oracle.conformance.answers.invalid_mutations import MUTATIONS, mutated
from zxgoi_oracle.conformance.answers.listing import relisted
from zxgoi_oracle.conformance.answers.random_states import RandomStates, seed_of
from zxgoi_oracle.conformance.suite.vectors import Vector

DRAWN = 16  # how many questions of one kind are drawn at random

_Question = tuple[str, Callable[[], Vector | None]]


def probes(
    diagram: Diagram,
    level: int,
    *,
    mixed: bool = False,
    confirm: bool = True,
    most: int | None = None,
    drawn: int = DRAWN,
    only: str | None = None,
) -> Iterator[Vector]:
    """Its map, the steps and ends of its runs from a wire, and questions on states drawn at random.

    A lower `most`, of the former, or `drawn`, of the latter, gives some of the same vectors.
    Without `confirm`, an answer that is slow to find twice is found once.
    """
    mixed |= diagram.has_ground
    questions = list(_from_a_wire(diagram, level, mixed, confirm))
    if most is not None and len(questions) > most:
        kept = Random(len(questions)).sample(range(len(questions) - 1), most - 1)
        questions = [*(questions[k] for k in sorted(kept)), questions[-1]]
    if diagram.edges and level in _DRAWN:
        drawing = RandomStates(diagram, mixed, confirm)
        for number in range(1, drawn + 1):
            for word, ask in _DRAWN[level].items():
                name = f"{word}/drawn/{number}"
                questions.append((name, partial(drawing.seeded, name, ask)))
    for name, solve in questions:
        if only in (None, name) and (vector := solve()):
            yield replace(vector, name=name)


def _from_a_wire(diagram: Diagram, level: int, mixed: bool, confirm: bool) -> Iterator[_Question]:
    if level == 1:
        whole = partial(solving.map_vector, mixed=mixed, confirm=confirm)
        yield "map", partial(_exact_if_tiny, whole, diagram)
    elif level in (2, 3):
        plan = semantics.any_wire(replace(diagram, scalar=ONE), mixed=mixed)
        machine = Machine(plan.diagram, mixed=mixed)
        seed = seed_of(machine.diagram)
        for number, start in enumerate(plan.starts, 1):
            if level == 3:
                end = partial(solving.normal_form_vector, mixed=mixed, state=start, confirm=confirm)
                yield f"run/{number}", partial(_exact_if_tiny, end, plan.diagram)
                continue
            for k, move in enumerate(_one_history(machine, start, Random(seed)), 1):
                step = partial(solving.step_vector, machine.diagram, mixed, *move)
                yield f"step/{number}/{k}", step


def _one_history(
    machine: Machine, state: State, choices: Random
) -> Iterator[tuple[State, Term, Token]]:
    """A step in one term is the same whatever the others are, so one term is followed."""
    while moves := sorted(machine.moves(state)):
        term, token = choices.choice(moves)
        alone = State.of(*term, coefficient=state[term])
        yield alone, term, token
        state = machine.step(alone, term, token)


def _exact_if_tiny(solve: Callable[[Diagram], Vector], diagram: Diagram) -> Vector:
    """Solve for the diagram, and require `exact` if doubles cannot give the answer.

    That is the case if the answer becomes 0 once very fine phases are rounded.
    """

    def coarse(phase: Phase) -> Phase:
        is_fine = phase.exact and not phase.variables and phase.constant.denominator > 1024
        return Phase.of(Fraction(round(phase.constant * 120), 120)) if is_fine else phase

    vector = solve(diagram)
    generators = tuple(replace(g, phase=coarse(g.phase)) for g in diagram.generators)
    if vector.tolerance is None or generators == diagram.generators or not diagram.exact:
        return vector
    if any(solve(replace(diagram, generators=generators)).expected.values()):
        return vector
    return replace(vector, tolerance=None, needs=(*vector.needs, "exact"))


def _step(draw: RandomStates) -> Vector | None:
    """Among terms that look alike, that collide, and that nearly cancel what the step makes."""
    term = tuple(sorted(draw.disturbed(draw.admissible()) or [draw.token()]))
    if not (movable := list(draw.machine.movable(term))):
        return None
    token = draw.choices.choice(movable)
    alone = State.of(*term, coefficient=draw.coefficient())
    others = [draw.disturbed(term) for _ in range(draw.choices.choice((0, 1, 3)))]
    others += ((draw.token(),) for _ in range(draw.count()))
    state = alone + draw.state([other for other in others if tuple(sorted(other)) != term])
    if draw.diagram.exact and not draw.diagram.variables:
        made = [(c, t) for t, c in draw.machine.step(alone, term, token).items() if t != term]
        state += State(made[-1:]) * draw.choices.choice((0, 1, -1, Fraction(-4097, 4096)))
    try:
        vector = solving.step_vector(draw.diagram, draw.mixed, state, term, token)
    except InvalidInput:  # the collisions offer a choice
        return None
    return relisted(vector, state, draw.choices, term)


def _run(draw: RandomStates) -> Vector | None:
    terms = [draw.admissible() for _ in range(draw.choices.choice((1, 1, 2, 3)))]
    if not (state := draw.state(list(filter(draw.is_cheap_to_run, terms)))):
        return None
    end = partial(solving.normal_form_vector, mixed=draw.mixed, state=state, confirm=draw.confirm)
    return relisted(_exact_if_tiny(end, draw.diagram), state, draw.choices)


def _verdict(draw: RandomStates) -> Vector | None:
    """All terms but one are admissible."""
    if not draw.affordable_terms:
        return None
    terms = [draw.admissible() for _ in range(min(draw.count(), draw.affordable_terms - 1))]
    state = draw.state([*terms, draw.disturbed(draw.choices.choice([(), draw.admissible()]))])
    vector = solving.verdict_vector(draw.diagram, draw.mixed, state, confirm=draw.confirm)
    return relisted(vector, state, draw.choices)


def _polarity(draw: RandomStates) -> Vector:
    path = draw.path()
    tokens = [draw.token() for _ in range(draw.count())] + [draw.token(path[-1][0])]
    tokens += (draw.token(edge) for edge, _ in path if draw.choices.random() < 0.3)
    draw.choices.shuffle(tokens)
    return solving.polarity_vector(draw.diagram, draw.mixed, tuple(tokens), path)


def _refusal(draw: RandomStates) -> Vector | None:
    """A request for any operation, with an invalid mutation, which often hits its last part."""
    term = draw.admissible()
    state = draw.state([term, *((draw.token(),) for _ in range(draw.count()))])
    posed = partial(solving.unsolved, draw.diagram, draw.mixed)
    valid = [posed("map"), _polarity(draw)]
    if draw.is_cheap_to_run(term):
        valid.append(posed("normal-form", draw.state([term])))
    if len(state) <= draw.affordable_terms:
        valid.append(posed("verdict", state))
    if term in state and (movable := list(draw.machine.movable(term))):
        valid.append(posed("step", state, (term, draw.choices.choice(movable))))

    def pick(items: Sequence[object]) -> object:
        return items[-1] if draw.choices.random() < 0.3 else draw.choices.choice(items)

    chosen = draw.choices.choice(valid)
    for what, change in draw.choices.sample(list(MUTATIONS.values()), len(MUTATIONS)):
        if vector := mutated(chosen, change, pick):
            return replace(vector, catches=f"A request passes with {what}.")
    return None


_DRAWN: dict[int, dict[str, Callable[[RandomStates], Vector | None]]] = {
    2: {"step": _step},
    3: {"run": _run},
    4: {"verdict": _verdict, "polarity": _polarity},
    5: {"invalid": _refusal},
}
