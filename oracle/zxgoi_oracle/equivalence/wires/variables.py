"""Matching the variables of two sides."""

from __future__ import annotations

from zxgoi.diagram import Diagram
from zxgoi.numbers.phase import Phase
from zxgoi_oracle.equivalence.side import Side
from zxgoi_oracle.formats.circuits.qiskit_names import with_names_matched


def with_variables_matched(a: Side, b: Side) -> tuple[tuple[Side, Side], list[str]]:
    """The sides with the same names and kinds of variables, and notes on what was assumed."""
    if a.variables == b.variables or not (a.variables and b.variables):
        return (a, b), []
    left, right, notes = with_names_matched(a.diagram, b.diagram)
    variables = left.variables | right.variables
    names = sorted(
        v.name for v in variables if v.boolean and v._replace(boolean=False) in variables
    )
    if names:  # the maps can then be compared only at 0 and 1
        left, right = _as_booleans(left, names), _as_booleans(right, names)
    notes += (
        f"{name} is Boolean in one diagram, so it is taken as Boolean in both." for name in names
    )
    return ((a.with_diagram(left), b.with_diagram(right)) if notes else (a, b)), notes


def _as_booleans(diagram: Diagram, names: list[str]) -> Diagram:
    real = {variable.name for variable in diagram.variables if not variable.boolean}
    values = {name: Phase.variable(name, boolean=True) for name in real.intersection(names)}
    return diagram.map_numbers(lambda p: p.substitute(values), lambda x: x.substitute(values))
