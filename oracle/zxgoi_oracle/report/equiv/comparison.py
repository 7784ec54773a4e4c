"""What a page shows of one comparison: the distance, the repair, both sides and the layout."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from zxgoi_oracle.engine.limits import DEFAULT_MEMORY, Limits
from zxgoi_oracle.equivalence.api import Settings, posed
from zxgoi_oracle.equivalence.problem import Problem
from zxgoi_oracle.equivalence.repair.diagnosis import diagnosed
from zxgoi_oracle.equivalence.repair.findings import Repair, Uncancelled
from zxgoi_oracle.equivalence.result import Equivalence
from zxgoi_oracle.equivalence.tolerance import rounded_down, rounded_up
from zxgoi_oracle.formats.circuits.gate_list import circuit_of
from zxgoi_oracle.formats.common.document import Document
from zxgoi_oracle.report.equiv.layout import Layout, layout_of
from zxgoi_oracle.report.equiv.sides import Line, Shown, changed_lines, shown

_SECONDS_TO_LOCATE = 10.0
_LEAST_POWER, _MOST_POWER = -16, 1  # of ten, at the ends of the scale


class Scale(NamedTuple):
    """The bounds on the distance and the tolerance: as text, and as percentages of a log scale."""

    texts: tuple[str, ...]
    places: tuple[float, ...]
    ticks: dict[str, float]


class Comparison(NamedTuple):
    """`sides` is empty if the files are not at hand."""

    result: Equivalence
    scale: Scale | None
    change: list[Line]
    sides: list[Shown]
    faults: Sequence[Repair | Uncancelled | None]
    layout: Layout | None


def comparison(
    result: Equivalence, documents: Sequence[Document], settings: Settings
) -> Comparison:
    circuit = circuit_of(documents[1]) if documents else None
    change = changed_lines(circuit, result.repair) if result.repair else []
    if not documents:
        return Comparison(result, _scale(result), change, [], (), None)
    if result.output_order is not None:
        settings = settings | {"permute_outputs": result.output_order}
        settings |= {"permute_inputs": result.input_order} if settings.get("layout") else {}
    problem, wiring, _ = posed(documents, settings)
    faults = _faults(result, problem, settings)
    sides = [shown(document, fault) for document, fault in zip(documents, faults, strict=True)]
    return Comparison(result, _scale(result), change, sides, faults, layout_of(wiring))


def _faults(
    result: Equivalence, problem: Problem, settings: Settings
) -> Sequence[Repair | Uncancelled | None]:
    """What to mark on each side. A repair names no place in A, so A shows what does not cancel."""
    if not result.repair:
        return result.uncancelled or (None, None)
    seconds = min(settings.get("seconds") or math.inf, _SECONDS_TO_LOCATE)
    limits = Limits.of(settings.get("memory", DEFAULT_MEMORY), seconds)
    parts = diagnosed(problem, limits, with_repair=False).uncancelled
    return parts[0] if parts else None, result.repair


def _scale(result: Equivalence) -> Scale | None:
    distance, is_shape = result.distance, result.witness and result.witness.kind == "shape"
    if not distance or is_shape or (distance.at_least, distance.at_most) == (0, math.inf):
        return None
    least, most = rounded_down(min(distance.at_least, 1e300)), rounded_up(distance.at_most)
    texts = (
        f"{least:g}" if distance.at_least < math.inf else "∞",
        f"{most:g}" if most < math.inf else "no bound",
        "none" if result.tolerance is None else f"{result.tolerance:g}",
    )
    ticks = {f"{10.0**power:g}": _place(10.0**power) for power in range(-15, 1, 3)}
    return Scale(texts, tuple(map(_place, (least, most, result.tolerance or 0))), ticks)


def _place(value: float) -> float:
    power = min(max(math.log10(value) if value else -math.inf, _LEAST_POWER), _MOST_POWER)
    return round(100 * (power - _LEAST_POWER) / (_MOST_POWER - _LEAST_POWER), 1)
