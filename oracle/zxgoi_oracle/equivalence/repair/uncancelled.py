"""The part of each side that has no counterpart in the other."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Hashable

from zxgoi.diagram import Diagram
from zxgoi.generators import Generator
from zxgoi_oracle.equivalence.cancelling.leftover import gates_behind
from zxgoi_oracle.equivalence.cancelling.miter import Pair, miters
from zxgoi_oracle.equivalence.cancelling.spread import of_one_wire
from zxgoi_oracle.equivalence.cancelling.stages import stages
from zxgoi_oracle.equivalence.cancelling.words import Word
from zxgoi_oracle.equivalence.problem import Problem
from zxgoi_oracle.equivalence.repair.findings import Uncancelled
from zxgoi_oracle.equivalence.side import Side


def of_circuits(problem: Problem, pair: Pair, noise: float) -> tuple[Uncancelled, ...]:
    """The gates behind what is left when both ends of the miter cancel."""
    *_, stage = stages(miters(pair)[-1], noise)
    gates: Word = []
    for part in stage.parts:
        first = part.pieces[0] if part.pieces else None
        if (
            first
            and len(part.moves) == 1
            and of_one_wire(first.matrix, ancilla=False).least <= noise
        ):
            continue
        histories = [piece.history for piece in part.pieces]
        gates += gates_behind(histories, frames=False) or gates_behind(histories)
    if not gates:
        return ()
    found = tuple(
        _places(side, name, {gate.step for gate in gates if gate.side == name and gate.step >= 0})
        for side, name in zip(problem.sides, "AB", strict=True)
    )
    sides = zip(problem.sides, found, strict=True)
    tells = any(side.circuit or len(own.places) < side.size for side, own in sides)
    return found if tells else ()


def _places(side: Side, name: str, steps: Collection[int]) -> Uncancelled:
    if not ((circuit := side.circuit) and (source := circuit.source)):
        return _generators(side.document.diagram, name, steps)
    lines = {source.line(circuit.steps[k].place) for k in steps}
    wires = sorted({wire for k in steps for wire in circuit.steps[k].wires})
    names = tuple(circuit.qubits[wire] for wire in wires)
    unit = "line" if source.text else "instruction"
    return Uncancelled(name, unit, tuple(sorted(lines)), tuple(wires), names)  # type: ignore[arg-type]


def _generators(diagram: Diagram, name: str, indices: Collection[int]) -> Uncancelled:
    own = [diagram.generators[k] for k in sorted(indices)]
    names = tuple(f"{g.name} = {g}" if g.name else str(g) for g in own)
    return Uncancelled(name, "generator", tuple(sorted(indices)), (), names)


def of_diagrams(problem: Problem) -> tuple[Uncancelled, ...]:
    """The generators for which the other diagram has none with that kind, phase and neighbours.

    This looks at the drawing and not at the map. It is not reported unless most generators match.
    """
    a, b = (side.document.diagram for side in problem.sides)
    ours, theirs = (_surroundings(diagram) for diagram in (a, b))
    found = []
    for diagram, name, own, other in ((a, "A", ours, theirs), (b, "B", theirs, ours)):
        extra = Counter(own) - Counter(other)
        found.append(_generators(diagram, name, [k for k, key in enumerate(own) if key in extra]))
    unmatched = sum(len(side.places) for side in found)
    return tuple(found) if 0 < 2 * unmatched < len(ours) + len(theirs) else ()


def _surroundings(diagram: Diagram) -> list[Hashable]:
    def label(g: Generator) -> Hashable:
        return g.kind, g.phase, g.tensor, len(g.legs)

    labels = [label(g) for g in diagram.generators]
    above = {edge: ("input", k) for k, edge in enumerate(diagram.inputs)}
    below = {edge: ("output", k) for k, edge in enumerate(diagram.outputs)}
    keys: list[Hashable] = []
    for g, own in zip(diagram.generators, labels, strict=True):
        ends = [(diagram.top[e], above.get(e)) for e in g.inputs]
        ends += [(diagram.bottom[e], below.get(e)) for e in g.outputs]
        around = Counter(boundary if k is None else labels[k] for k, boundary in ends)
        keys.append((own, frozenset(around.items())))
    return keys
