"""Qiskit's exporter renames a parameter that is no identifier: `θ[0]` becomes `_θ_0_`."""

from __future__ import annotations

import re
from collections.abc import Set

from zxgoi.diagram import Diagram
from zxgoi.numbers.phase import Phase
from zxgoi_oracle.formats.circuits.formulas import parameters_of, with_formulas

_REPLACED = re.compile(r"[^a-zA-Z0-9_\u0370-\u03ff]")


def with_names_matched(a: Diagram, b: Diagram) -> tuple[Diagram, Diagram, list[str]]:
    """Where one has a variable and the other has it only as exported, both get the first name."""
    ours, theirs = (parameters_of(v.name for v in d.variables) for d in (a, b))
    only_a, only_b = ours - theirs, theirs - ours
    (a, in_a), (b, in_b) = _restored(a, only_a, only_b), _restored(b, only_b, only_a)
    if not (names := in_a | in_b):
        return a, b, []
    first, more = min(names), " and so on" * (len(names) > 1)
    return a, b, [f"{first} is taken as {names[first]}{more}, as Qiskit's exporter renames it."]


def _restored(diagram: Diagram, own: Set[str], others: Set[str]) -> tuple[Diagram, dict[str, str]]:
    sources: dict[str, list[str]] = {}
    for name in filter(_REPLACED.search, others):
        sources.setdefault(f"_{_REPLACED.sub('_', name)}", []).append(name)
    names = {name: found[0] for name, found in sources.items() if name in own and not found[1:]}
    if not names:
        return diagram, names
    values = {name: Phase.variable(source) for name, source in names.items()}
    return diagram.substitute(with_formulas((v.name for v in diagram.variables), values)), names
