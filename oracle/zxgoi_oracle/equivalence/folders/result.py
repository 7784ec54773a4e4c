"""The verdicts on two folders, in words and as JSON."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from zxgoi.errors import counted
from zxgoi_oracle.equivalence.result import UP_TO, VERSION, Equivalence, equivalence_to_json
from zxgoi_oracle.equivalence.verdict import UpTo

PairVerdict = Literal["error", "different", "undecided", "equal"]

WORST_FIRST: tuple[PairVerdict, ...] = ("error", "different", "undecided", "equal")


@dataclass(frozen=True)
class FilePair:
    """The files of one name. They have a `result`, or else an `error` that says why not.

    `a` or `b` is None if that folder has no file of the name, or several. The `notes` say what
    was assumed in reading the files.
    """

    name: str
    a: Path | None
    b: Path | None
    result: Equivalence | None = None
    error: str | None = None
    notes: tuple[str, ...] = ()
    seconds: float = 0.0

    @property
    def verdict(self) -> PairVerdict:
        return "error" if self.result is None else self.result.verdict

    @property
    def ok(self) -> bool:
        return self.verdict == "equal"

    @property
    def message(self) -> str:
        return f"ERROR: {self.error}" if self.result is None else self.result.message

    def __bool__(self) -> bool:
        return self.ok


@dataclass(frozen=True)
class FolderEquivalence:
    """The verdicts on all `pairs`, sorted by name. It is true, as a Boolean, if all are equal."""

    a: Path
    b: Path
    up_to: UpTo
    pairs: tuple[FilePair, ...]

    @property
    def counts(self) -> dict[PairVerdict, int]:
        """How many pairs have each verdict."""
        found = Counter(pair.verdict for pair in self.pairs)
        return {verdict: found[verdict] for verdict in WORST_FIRST}

    @property
    def verdict(self) -> PairVerdict:
        """That of the worst pair."""
        return min((pair.verdict for pair in self.pairs), key=WORST_FIRST.index)

    @property
    def ok(self) -> bool:
        return self.verdict == "equal"

    @property
    def summary(self) -> str:
        """Such as "of 5 pairs, 1 different and 4 equal"."""
        pairs = counted(len(self.pairs), "pair")
        if self.ok:
            all_are = f"all {pairs} are" if self.pairs[1:] else "the one pair is"
            return f"{all_are} equal{UP_TO[self.up_to]}"
        *others, last = (
            f"{count:,} {'not compared' if verdict == 'error' else verdict}"
            for verdict, count in self.counts.items()
            if count
        )
        return f"of {pairs}, {', '.join(others)}{' and ' * bool(others)}{last}"

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        """Each pair that is not equal in full, and then the summary."""
        wrong = (f"{pair.name}: {pair.message}" for pair in self.pairs if not pair)
        blocks = (text.replace("\n", "\n  ") for text in wrong)
        return "\n".join([*blocks, f"{self.verdict.upper()}: {self.summary}"])


def folders_to_json(result: FolderEquivalence) -> dict[str, Any]:
    """What `zxgoi equiv FOLDER_A FOLDER_B --json` prints."""
    return {
        "version": VERSION,
        "ok": result.ok,
        "verdict": result.verdict,
        "up_to": result.up_to,
        "counts": result.counts,
        "pairs": [_pair_to_json(pair) for pair in result.pairs],
    }


def _pair_to_json(pair: FilePair) -> dict[str, Any]:
    files = {"a": pair.a and str(pair.a), "b": pair.b and str(pair.b)}
    if pair.result is None:
        fields = {"ok": False, "verdict": "error", "message": pair.message, "error": pair.error}
    else:
        fields = equivalence_to_json(pair.result)
    more = {"notes": list(pair.notes), "seconds": round(pair.seconds, 3)}
    return {"name": pair.name, **files, **fields, **more}
