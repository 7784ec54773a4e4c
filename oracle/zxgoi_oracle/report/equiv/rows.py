"""A result as a list of comparisons: the pairs of two folders, or the steps of a proof."""

from __future__ import annotations

from typing import NamedTuple

from zxgoi_oracle.equivalence.chains import Chain
from zxgoi_oracle.equivalence.folders.result import FolderEquivalence
from zxgoi_oracle.equivalence.result import Equivalence

Result = Equivalence | Chain | FolderEquivalence


class Row(NamedTuple):
    """One comparison. A pair of files that could not be compared has no `result`."""

    name: str
    verdict: str
    message: str
    result: Equivalence | None
    seconds: float | None = None
    notes: tuple[str, ...] = ()


def rows_of(result: Result, name: str) -> list[Row]:
    """A single comparison gets the `name`."""
    if isinstance(result, FolderEquivalence):
        return [
            Row(p.name, p.verdict, p.message, p.result, p.seconds, p.notes) for p in result.pairs
        ]
    if isinstance(result, Chain):
        steps = enumerate(zip(result.labels, result.steps, strict=True), 1)
        return [Row(f"step {k} ({label})", s.verdict, s.message, s) for k, (label, s) in steps]
    return [Row(name, result.verdict, result.message, result)]
