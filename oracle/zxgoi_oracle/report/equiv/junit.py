"""What `zxgoi equiv --junit` writes."""

from __future__ import annotations

from zxgoi_oracle.report.equiv.rows import Result, rows_of
from zxgoi_oracle.support.junit import JUnitCase, junit_document

_TAGS = {"equal": None, "different": "failure", "undecided": "error", "error": "error"}


def equiv_junit(result: Result, title: str = "A against B") -> str:
    """JUnit XML for a result of `equiv`, `equiv_steps` or `equiv_folders`.

    Each pair or step is a test case. It fails if the maps differ, and has an error if the
    question stayed undecided or the files could not be compared.
    """
    cases = []
    for row in rows_of(result, title):
        headline, tag = row.message.partition("\n")[0], _TAGS[row.verdict]
        cases.append(JUnitCase("zxgoi.equiv", row.name, tag, headline, row.message, row.seconds))
    return junit_document(f"zxgoi equiv: {title}", cases)
