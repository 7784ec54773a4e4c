"""The ledger, as `spec/claims.toml` records it."""

from __future__ import annotations

import difflib
import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from types import MappingProxyType
from typing import Any, NamedTuple

from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput
from zxgoi.machine import Machine
from zxgoi.notation import parse_state
from zxgoi.tokens import State
from zxgoi_checks.search.engine import examine
from zxgoi_checks.search.lab import MachineFactory
from zxgoi_checks.search.property import Counterexample
from zxgoi_oracle.formats.native.diagrams import diagram_from_json
from zxgoi_oracle.support.files import spec_folder

VERDICTS = ("proved", "checked", "refuted", "unknown")
OUTCOMES = {
    "holds": "As printed.",
    "holds with a hypothesis added": "Of the start, such as that it is collision-free.",
    "misprint": "What is meant is plain, and holds.",
    "depends on a reading": "From admissible states, only our reading of a step makes it fail.",
    "false": "No missing condition and no reading mends it. A weaker statement holds.",
}
OUR_SOURCES = ("Repair", "Variant", "Supplement")
# The files whose theorems are about the translated rules. The others are plain mathematics.
_ON_THE_MACHINES = ("Theorems", "Converses", "Evaluation", "Worked")


class Start(NamedTuple):
    diagram: Diagram
    state: State
    mixed: bool


@dataclass(frozen=True)
class Claim:
    """The head of `spec/claims.toml` explains the fields."""

    id: str
    title: str
    source: str
    statement: str
    verdict: str
    repair: str | None = None
    note: str = ""
    obligations: tuple[str, ...] = ()
    proof: str | None = None
    counterexamples: tuple[Start, ...] = ()
    theorems: tuple[str, ...] = ()
    outcome: str | None = None
    part_of: str | None = None

    @property
    def in_paper(self) -> bool:
        return self.source not in OUR_SOURCES

    @property
    def theorems_by_file(self) -> dict[str, list[str]]:
        """The names of the claim's theorems, under the name of the Coq file that has them."""
        files: dict[str, list[str]] = {}
        for theorem in self.theorems:
            file, _, name = theorem.partition(".")
            files.setdefault(file, []).append(name)
        return files

    @property
    def proved_of_the_machines(self) -> bool:
        """Whether a theorem is about the rules, and so holds only of the sealed reference."""
        return any(file in _ON_THE_MACHINES for file in self.theorems_by_file)

    @property
    def any_dimension(self) -> bool:
        """Whether the theorems cover wires of every dimension, and not only qubits."""
        return bool(self.theorems) and self.theorems_by_file.keys() <= {"Theorems", "Distances"}

    @property
    def only_checked(self) -> bool:
        """Whether the claim, or its repair if it is refuted, has no proof."""
        return (ledger()[self.repair] if self.repair else self).verdict == "checked"

    def replay(self, machine: MachineFactory = Machine) -> list[Counterexample]:
        """Those of the recorded counterexamples that do refute the claim, with their runs."""
        outcomes = (
            examine(self.id, diagram, state, mixed=mixed, machine=machine)
            for diagram, state, mixed in self.counterexamples
        )
        return [outcome for outcome in outcomes if isinstance(outcome, Counterexample)]


@cache
def ledger() -> Mapping[str, Claim]:
    """Every claim by its id, in the order of the paper.

    >>> ledger()["confluence"].verdict
    'proved'
    """
    document = tomllib.loads((spec_folder() / "claims.toml").read_text(encoding="utf-8"))
    return MappingProxyType({entry["id"]: _claim(entry) for entry in document["claims"]})


def select(ids: Iterable[str]) -> list[Claim]:
    """The claims with those ids, each once, or all if there is none."""
    claims, wanted = ledger(), dict.fromkeys([ids] if isinstance(ids, str) else ids)
    for name in wanted:
        if name not in claims:
            close = difflib.get_close_matches(name, claims, 1)
            hint = f"did you mean {close[0]}?" if close else "`zxgoi prove --list` names them"
            raise InvalidInput(f"there is no claim {name!r}; {hint}")
    return [claims[name] for name in wanted or claims]


def outcomes(claims: Iterable[Claim]) -> dict[str, list[Claim]]:
    """The paper's statements among the claims, each once, by outcome."""
    listed = list(claims)
    return {outcome: [c for c in listed if c.outcome == outcome] for outcome in OUTCOMES}


def _claim(entry: dict[str, Any]) -> Claim:
    starts = (
        Start(diagram_from_json(c["diagram"]), parse_state(c["start"]), c.get("mixed", False))
        for c in entry.pop("counterexamples", ())
    )
    entry |= {key: tuple(entry.pop(key, ())) for key in ("obligations", "theorems")}
    return Claim(**entry, counterexamples=tuple(starts))
