"""The paper's worked examples, and its lemma on connected diagrams."""

from __future__ import annotations

from collections.abc import Iterator

from zxgoi.compose import parallel, single
from zxgoi.diagram import Diagram
from zxgoi.generators import h, x, z
from zxgoi.numbers.amplitude import Amplitude
from zxgoi.surgery import components, connect
from zxgoi.tokens import State, down, up
from zxgoi_checks.matrices import matrix
from zxgoi_checks.search.lab import Lab
from zxgoi_checks.search.property import Failure, Outcome
from zxgoi_checks.search.semantics import ends_in
from zxgoi_checks.search.space import in_paper, sketches

Cases = Iterator[tuple[Diagram, State]]

SPLIT_AND_MERGE = Diagram(["a"], ["d"], [z("a", ["b", "c"]), z(["b", "c"], "d")])
CNOT = Diagram(
    ["a1", "a2"],
    ["b1", "b2"],
    [z("a1", ["b1", "e1"]), h("e1", "e2"), h("a2", "e3"), z(["e2", "e3"], "e4"), h("e4", "b2")],
)


def split_and_merge(bound: int) -> Cases:
    yield SPLIT_AND_MERGE, State.of(down("a", 0))


def needs_collisions_first(lab: Lab, start: State) -> Failure | Outcome:
    """Steps give (d↓0). Bare diffusions give a term and then a multiple of it, so never end."""
    state, passed = start, []
    for token in (down("a", 0), down("b", 0), up("c", 0)):
        term = next((term for term in state if token in term), None)
        if term is None:
            return Failure(f"{token} cannot move in {state}.")
        state = lab.machine.bare_diffusion(state, term, token)
        passed.append(state)
    if state != passed[0] * State.of(up("a", 0), down("d", 0)):
        return Failure(f"The three bare diffusions give {state}.")
    return ends_in(lab, start, State.of(down("d", 0)))


def cnot_on_10(bound: int) -> Cases:
    yield CNOT, State.of(down("a1", 1), down("a2", 0))


def gives_11(lab: Lab, start: State) -> Failure | Outcome:
    weight = Amplitude.sqrt2(-1)
    gate = {("00", "00"), ("01", "01"), ("11", "10"), ("10", "11")}
    if matrix(lab.diagram).entries != dict.fromkeys(gate, weight):
        return Failure("The matrix of the diagram is not CNOT/√2.")
    return ends_in(lab, start, State.of(down("b1", 1), down("b2", 1), coefficient=weight))


def cnot_on_each_wire(bound: int) -> Cases:
    for e in CNOT.edges:
        yield CNOT, State.of(down(e, 0), up(e, 0))


def side_by_side(bound: int) -> Cases:
    """The paper's diagrams with up to three components, of a total size below the bound."""
    parts = [(1, single(z((), ()))), (2, single(z((), (), "1/2"))), (2, single(x((), (), 1)))]
    for size in range(1, bound - 3):
        drawn = (sketch.diagram() for sketch in sketches(size))
        parts += [(size, d) for d in drawn if in_paper(d) and not d.has_ground]
    parts.sort(key=lambda part: part[0])

    def grown(diagram: Diagram, first: int, room: int, count: int) -> Cases:
        yield diagram, State()
        for index in range(first, len(parts) if count else 0):
            size, part = parts[index]
            if size > room:
                break
            yield from grown(parallel(diagram, part), index, room - size, count - 1)

    return grown(Diagram(), 0, bound - 1, 3)


def can_be_connected(lab: Lab, start: State) -> Failure | Outcome:
    joined = connect(lab.diagram)
    if len(components(joined)) == 1 and in_paper(joined) and matrix(joined) == matrix(lab.diagram):
        return Outcome.HOLDS
    return Failure(f"{joined} is not a connected diagram with the same matrix.")
