"""The page of `zxgoi equiv --html`."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, Unpack

from zxgoi.errors import InvalidInput, LimitReached
from zxgoi_oracle.engine.limits import DEFAULT_MEMORY, Limits
from zxgoi_oracle.equivalence.api import Settings
from zxgoi_oracle.equivalence.chains import Chain
from zxgoi_oracle.equivalence.folders.result import WORST_FIRST, FolderEquivalence
from zxgoi_oracle.equivalence.result import Equivalence
from zxgoi_oracle.equivalence.steps.step import RewriteStep
from zxgoi_oracle.formats.common.context import Options
from zxgoi_oracle.formats.common.document import FOLLOWED_BY_EQUIV
from zxgoi_oracle.formats.loading import Document, read, source_name
from zxgoi_oracle.report.equiv.comparison import Comparison, comparison
from zxgoi_oracle.report.equiv.rows import Result, Row, rows_of
from zxgoi_oracle.report.rendering import render

MAX_DRAWN = 20  # pairs or steps
MAX_ROWS = 2_000
_SECONDS_TO_DRAW = 30.0  # for all pairs or steps together

_Reader = Callable[[Any], Document]


class Entry(NamedTuple):
    """A row of the table. It is given in full below the table if it is `drawn`, or not equal."""

    row: Row
    names: Sequence[str]
    drawn: Comparison | None


def equiv_page(
    result: Result,
    *sources: Any,
    names: Sequence[str] = (),
    command: str | None = None,
    reading: Options | None = None,
    **settings: Unpack[Settings],
) -> str:
    """One self-contained page on a result of `equiv`, `equiv_steps` or `equiv_folders`.

    Give it the sources and the settings that the comparison got, as in
    `equiv_page(equiv(a, b, layout="auto"), a, b, layout="auto")`. A result for folders knows its
    files, so it needs no sources. `names` stand for the sources on the page.
    """
    is_folder = isinstance(result, FolderEquivalence)
    if len(sources) not in (0, 0 if is_folder else 1 if isinstance(result, Chain) else 2):
        raise InvalidInput("give two sources for a pair, one for a proof, and none for folders")

    def document(source: Any) -> Document:
        return source if isinstance(source, Document) else read(source, **reading or {})

    own = (result.a, result.b) if isinstance(result, FolderEquivalence) else sources
    names = names or [source_name(source) or "" for source in own]
    if isinstance(result, Equivalence):
        documents = [*map(document, sources if result.shapes else ())]
        notes = [
            f"{side}: {note}"
            for side, each in zip("AB", documents, strict=False)
            for note in each.notes
            if note not in FOLLOWED_BY_EQUIV
        ]
        values = {"drawn": comparison(result, documents, settings), "notes": notes}
        return render("equiv_pair.html", **values, names=names or ("", ""), command=command)
    rows = rows_of(result, "")
    worst = sorted(range(len(rows)), key=lambda k: WORST_FIRST.index(rows[k].verdict))[:MAX_ROWS]
    # A proof that holds has its first steps drawn. Equal pairs of files are not read again.
    wanted = [k for k in worst if (own_result := rows[k].result) is not None and own_result.shapes]
    wanted = [k for k in wanted if rows[k].verdict != "equal" or (result.ok and sources)]
    limits = Limits.of(settings.get("memory", DEFAULT_MEMORY), _SECONDS_TO_DRAW)
    pair_at = _pairs(result, sources, document)
    drawings = {}
    for k in wanted[:MAX_DRAWN]:
        compared = rows[k].result
        assert compared is not None
        try:
            with limits.enforced():
                drawings[k] = comparison(compared, pair_at(k), settings)
        except (InvalidInput, LimitReached):  # a file may have changed since it was compared
            drawings[k] = comparison(compared, (), settings)
    entries = [
        Entry(rows[k], _names_at(result, k), drawings.get(k))
        for k in (worst if is_folder else sorted(worst))
    ]
    return render(
        "equiv_list.html",
        verdict=result.verdict,
        headline=_headline(result),
        noun="pair" if is_folder else "step",
        names=names,
        verdicts=[row.verdict for row in rows],
        entries=entries,
        command=command,
    )


def _headline(result: Chain | FolderEquivalence) -> str:
    if isinstance(result, FolderEquivalence):
        return f"{result.verdict.upper()}: {result.summary}"
    if result.kind == "rule":
        return result.steps[0].message.partition("\n")[0]
    return str(result).rpartition("\n")[2]


def _names_at(result: Chain | FolderEquivalence, k: int) -> Sequence[str]:
    if isinstance(result, FolderEquivalence):
        return str(result.pairs[k].a), str(result.pairs[k].b)
    return ("the left side", "the right side") if result.kind == "rule" else ("before", "after")


def _pairs(
    result: Chain | FolderEquivalence, sources: Sequence[Any], document: _Reader
) -> Callable[[int], list[Document]]:
    """A function that gives the two documents of a row."""
    if isinstance(result, FolderEquivalence):
        return lambda k: [document(result.pairs[k].a), document(result.pairs[k].b)]
    if not sources:
        return lambda _: []
    items = list(
        sources[0] if result.kind in ("list", "rewrites") else document(sources[0]).diagrams
    )

    def at(k: int) -> list[Document]:
        if items and isinstance(step := items[k], RewriteStep):
            return [Document.of(graph.diagram()) for graph in (step.before, step.after)]
        return [*map(document, items[k : k + 2])]

    return at
