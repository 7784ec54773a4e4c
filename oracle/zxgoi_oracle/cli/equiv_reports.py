"""The files that `zxgoi equiv --junit` and `--html` write."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from zxgoi_oracle.cli.command_line import as_typed
from zxgoi_oracle.cli.reading import Reader
from zxgoi_oracle.formats.loading import Document, source_name
from zxgoi_oracle.support.files import write_text

if TYPE_CHECKING:
    from zxgoi_oracle.report.equiv.rows import Result

# These options only say where results go, or how much may be spent on them.
_NOT_REPEATED = ("html", "junit", "as_json", "certificate", "repair", "jobs", "memory")


def write_reports(
    result: Result,
    files: Sequence[str],
    documents: Sequence[Document],
    reader: Reader,
    settings: Any,
    html: str | None,
    junit: str | None,
) -> None:
    names = [source_name(file) or file for file in files]
    if junit:
        from zxgoi_oracle.report.equiv.junit import equiv_junit

        write_text(junit, equiv_junit(result, " against ".join(names)))
    if html:
        from zxgoi_oracle.report.equiv.page import equiv_page

        command = as_typed(_NOT_REPEATED, {})
        page = equiv_page(
            result, *documents, names=names, command=command, reading=reader.options, **settings
        )
        write_text(html, page)
