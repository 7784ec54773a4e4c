"""Where a run ends, by the fast engine."""

from zxgoi.diagram import Diagram
from zxgoi.surgery import expand
from zxgoi.tokens import State
from zxgoi_checks.normal_form import expected_normal_form
from zxgoi_oracle.engine.dispatch import map_at


def normal_form(diagram: Diagram, state: State, *, mixed: bool = False) -> State:
    """The normal form of an admissible state."""
    return expected_normal_form(expand(diagram), state, mixed=mixed, map_at=map_at)
