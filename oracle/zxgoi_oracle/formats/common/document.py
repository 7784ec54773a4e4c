"""What a file holds."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput


@dataclass(frozen=True)
class Document:
    """One diagram, the stages of a proof, or the two sides of a rule."""

    kind: Literal["diagram", "proof", "rule"]
    diagrams: tuple[Diagram, ...]
    labels: tuple[str, ...]  # one for each diagram; in a proof, the step that led to it
    notes: tuple[str, ...] = ()  # what was assumed where the file left something open
    variables: frozenset[str] = frozenset()  # their names, those that were given a value too

    @staticmethod
    def of(diagram: Diagram) -> Document:
        return Document("diagram", (diagram,), ("diagram",))

    @property
    def diagram(self) -> Diagram:
        if self.kind != "diagram":
            raise InvalidInput(
                f"the file holds a {self.kind} with {len(self.diagrams)} diagrams; choose one with "
                f"--stage 0 to {len(self.diagrams) - 1}, or compare them with zxgoi equiv"
            )
        return self.diagrams[0]
