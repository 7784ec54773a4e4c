"""Qiskit's exporter renames parameters: `θ[0]` becomes `_θ_0_`, and `t`, a gate's name, `t_0`."""

from __future__ import annotations

import re
from collections.abc import Iterable, Set

from zxgoi.diagram import Diagram
from zxgoi.numbers.phase import Phase
from zxgoi_oracle.formats.circuits.formulas import parameters_of, with_formulas

_IDENTIFIER = re.compile(r"[a-zA-Z_\u0370-\u03ff][a-zA-Z0-9_\u0370-\u03ff]*")
_REPLACED = re.compile(r"[^a-zA-Z0-9_\u0370-\u03ff]")
_NUMBERED = re.compile(r"(.+)_[0-9]+")
# The keywords, constants and standard gates of OpenQASM 3.
_TAKEN = """
    OPENQASM angle array barrier bit bool box break cal complex const continue creg ctrl def defcal
    defcalgrammar delay duration durationof else end extern float for gate gphase if in include
    input int inv let measure mutable negctrl output pow qreg qubit reset return sizeof stretch uint
    while pi π tau τ euler ℇ U CX ccx ch cp cphase crx cry crz cswap cu cx cy cz h id p phase rx ry
    rz s sdg swap sx t tdg u1 u2 u3 x y z
"""


def originals(exported: Iterable[str], names: Iterable[str]) -> dict[str, str]:
    """Return for each of `exported` the one of `names` that Qiskit writes so, if that is clear."""
    taken, escaped, numbered = set(_TAKEN.split()), dict[str, list[str]](), dict[str, list[str]]()
    for name in names:
        if not _IDENTIFIER.fullmatch(name):
            escaped.setdefault(f"_{_REPLACED.sub('_', name)}", []).append(name)
        elif name in taken:
            numbered[name] = []
    found = {}
    for name in exported:
        if len(escaped.get(name, ())) == 1:
            found[name] = escaped[name][0]
        elif (parts := _NUMBERED.fullmatch(name)) and parts[1] in numbered:
            numbered[parts[1]].append(name)
    return found | {own[0]: name for name, own in numbered.items() if len(own) == 1}


def renamings(ours: Set[str], theirs: Set[str]) -> tuple[dict[str, str], dict[str, str]]:
    """Return, for two sets of parameters, how to rename each so that the exported names match."""
    only_ours, only_theirs = ours - theirs, theirs - ours
    return originals(only_ours, only_theirs), originals(only_theirs, only_ours)


def with_names_matched(a: Diagram, b: Diagram) -> tuple[Diagram, Diagram, list[str]]:
    """Where one has a variable and the other has it only as exported, both get the first name."""
    in_a, in_b = renamings(*(parameters_of(v.name for v in d.variables) for d in (a, b)))
    if not (names := in_a | in_b):
        return a, b, []
    first, more = min(names), " and so on" * (len(names) > 1)
    remark = f"{first} is taken as {names[first]}{more}, as Qiskit's exporter renames it."
    return _renamed(a, in_a), _renamed(b, in_b), [remark]


def _renamed(diagram: Diagram, names: dict[str, str]) -> Diagram:
    if not names:
        return diagram
    values = {name: Phase.variable(source) for name, source in names.items()}
    return diagram.substitute(with_formulas((v.name for v in diagram.variables), values))
