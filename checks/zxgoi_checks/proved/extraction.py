"""Checking that the OCaml which ships is what Coq extracts from the proved checker."""

from zxgoi_checks.coq.development import Build, Rejected

EXTRACTING, SHIPPED = "CheckerExtract.v", "checker/checker.ml"


def require_extracted(build: Build) -> None:
    """Have Coq extract the checker, and raise `Rejected` unless that gives the shipped text."""
    if EXTRACTING not in build.files:
        return
    build.compile(EXTRACTING)
    if (build.folder / "checker.ml").read_text("utf-8") != build.files.get(SHIPPED):
        raise Rejected(f"{SHIPPED} is not what {EXTRACTING} extracts")
