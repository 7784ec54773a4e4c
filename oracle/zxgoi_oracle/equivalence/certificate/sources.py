"""Whether a certificate is about two files, read and wired as it records."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from zxgoi.diagram import Diagram
from zxgoi.errors import counted
from zxgoi_checks.certificates.claims import Wrong
from zxgoi_oracle.equivalence.side import Side
from zxgoi_oracle.equivalence.wires.lists import listed
from zxgoi_oracle.equivalence.wires.variables import with_variables_matched
from zxgoi_oracle.formats.certificates import Comparison, Source, storable
from zxgoi_oracle.formats.loading import Document, read


def source_of(side: Side) -> Source:
    return Source(side.document.options, side.inputs, side.outputs, side.discarded, side.idle)


class Files:
    """The two files, or anything else that `read` takes. A proof is given as both."""

    def __init__(self, files: Sequence[Any], comparisons: Sequence[Comparison]) -> None:
        first = comparisons[0].sources
        self._documents = [
            file
            if isinstance(file, Document)
            else read(file, **(first[k].reading if first else {}))
            for k, file in enumerate(files)
        ]
        self._comparisons = comparisons

    def require(self, index: int) -> None:
        """Raise `Wrong` unless the comparison with this index is about the files."""
        claim, _, sources = self._comparisons[index]
        sides = [
            _wired(name, self._stage(document, index + k), sources and sources[k])
            for k, (name, document) in enumerate(zip("AB", self._documents, strict=True))
        ]
        matched, _ = with_variables_matched(*sides)
        for name, side, held in zip("AB", matched, (claim.a, claim.b), strict=True):
            if difference := _difference(storable(side.diagram), held):
                old = "" if sources else "; it records no options, as version 1 cannot"
                raise Wrong(
                    f"the certificate's diagram {name} is not the file's: {difference}{old}"
                )

    def _stage(self, document: Document, stage: int) -> Document:
        count = len(self._comparisons)
        if count != (steps := max(len(document.labels) - 1, 1)):
            raise Wrong(
                f"the certificate has {counted(count, 'comparison')}, and the files need {steps}"
            )
        return document if document.kind == "diagram" else Document.of(document.diagrams[stage])


def _wired(name: str, document: Document, source: Source | None) -> Side:
    side = Side.of(document)
    if source is None:
        return side
    _, inputs, outputs, discarded, idle = source
    for recorded, own in ((inputs, side.inputs), (outputs + discarded, side.outputs)):
        if sorted(recorded) != list(range(len(own) + len(idle))):
            raise Wrong(f"the file of {name} has not the wires that the certificate records")
    return replace(side, inputs=inputs, outputs=outputs, discarded=discarded, idle=idle)


def _difference(own: Diagram, held: Diagram) -> str | None:
    """The first place at which the diagram of a file is not the one that a certificate holds."""
    if own == held:
        return None
    for number, (g, h) in enumerate(zip(own.generators, held.generators, strict=False), 1):
        if g != h:
            return f"generator {number} is {h}, where the file has {g}"
    if len(own.generators) != len(held.generators):
        return f"it has {len(held.generators):,} generators, and the file {len(own.generators):,}"
    if own.scalar != held.scalar:
        return f"the scalar is {held.scalar}, where the file has {own.scalar}"
    return "the wires differ"


def described(comparison: Comparison) -> list[str]:
    """What a comparison records beyond the files themselves, since its verdict rests on that."""
    notes = []
    for name, source in zip("AB", comparison.sources or (), strict=False):
        reading, inputs, outputs, discarded, idle = source
        if reading:
            options = ", ".join(f"{option}={value}" for option, value in reading.items())
            notes.append(f"{name} is read with {options}.")
        if idle:
            notes.append(f"{name} gets {counted(len(idle), 'idle wire')}, numbered after its own.")
        for end, wires in (("inputs", inputs), ("outputs", outputs)):
            if list(wires) != sorted(wires):
                notes.append(f"The {end} of {name} are taken in the order {listed(wires)}.")
        if discarded:
            notes.append(f"These outputs of {name} are discarded: {listed(discarded)}.")
    return notes
