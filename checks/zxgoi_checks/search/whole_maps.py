"""Statements about the map of a whole diagram, which need not be connected."""

from __future__ import annotations

from itertools import product

from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput
from zxgoi.generators import ground, h, z
from zxgoi.numbers.amplitude import Amplitude
from zxgoi.semantics import any_wire
from zxgoi.tokens import State
from zxgoi_checks.matrices import matrix
from zxgoi_checks.search.examples import Cases
from zxgoi_checks.search.lab import Lab
from zxgoi_checks.search.property import Failure, Outcome

MEASURE_Y = Diagram(
    ["a"], ["b"], [z("a", "e", "1/2"), h("e", "c"), z("c", ["b", "d"]), ground("d")]
)


def measure_y(bound: int) -> Cases:
    yield MEASURE_Y, State()


def gives_the_matrix(lab: Lab, start: State) -> Failure | Outcome:
    """The runs on the components together give the matrix, or with a ground the mixed map."""
    expected = matrix(lab.diagram)
    return _runs_give(lab, expected.mixed, dict(expected.entries))


def gives_the_density_map(lab: Lab, start: State) -> Failure | Outcome:
    """The mixed machine takes ρ to DρD†."""
    if lab.diagram.has_ground:
        return Outcome.NOT_COVERED
    pairs = product(matrix(lab.diagram).entries.items(), repeat=2)
    expected = {
        (f"{ket_out}|{bra_out}", f"{ket_in}|{bra_in}"): ket * bra.conjugate()
        for ((ket_out, ket_in), ket), ((bra_out, bra_in), bra) in pairs
    }
    return _runs_give(lab, True, expected)


def _runs_give(
    lab: Lab, mixed: bool, expected: dict[tuple[str, str], Amplitude]
) -> Failure | Outcome:
    experiment = any_wire(lab.diagram, mixed=mixed)
    opened = Lab(experiment.diagram, mixed, lab.factory)
    normal_forms = []
    for start in experiment.starts:
        if (end := opened.normal_form(start)) is None:
            return Failure(f"The runs from {start} do not all end in one state.")
        normal_forms.append(end)
    try:
        found = dict(experiment.read(normal_forms).entries)
    except InvalidInput as error:
        return Failure(f"The normal forms spell no map: {error}.")
    if found == expected:
        return Outcome.HOLDS
    return Failure(f"The runs give the entries {found}, and the claim says {expected}.")
