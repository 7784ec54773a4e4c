"""What Coq has checked, and whether that is what is installed.

`spec/coq/seal.json` records the last full check: the theorems, and a fingerprint of each file of
the development and of the reference. So a change is noticed where there is no Coq.
"""

from __future__ import annotations

import json
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from pathlib import Path
from tempfile import TemporaryDirectory

from zxgoi.errors import InvalidInput
from zxgoi_checks.coq import development
from zxgoi_checks.coq.development import Build, Rejected
from zxgoi_checks.coq.fingerprints import of_coq, of_python, reference_sources
from zxgoi_checks.coq.translation import Untranslatable, translate
from zxgoi_checks.workers import Progress
from zxgoi_oracle.formats.common.json_tree import Node
from zxgoi_oracle.formats.records import read_file, require_version
from zxgoi_oracle.support.files import spec_folder, write_text

VERSION = 1
RENEWAL = "python -m zxgoi_oracle.claims"
_RULES = "Rules.v"
_MAX_REASON = 600


@dataclass(frozen=True)
class Proofs:
    """The `theorems` are closed, unless there is a reason under `unchecked`.

    They speak of the installed reference, unless there is one under `untied`.
    """

    version: str | None = None
    rerun: bool = False
    theorems: tuple[str, ...] = ()
    agreed: Mapping[str, int] = field(default_factory=dict)  # what the extracted machine answered
    unchecked: tuple[str, ...] = ()
    untied: tuple[str, ...] = ()

    @property
    def troubles(self) -> tuple[str, ...]:
        return self.unchecked + self.untied


def confirmed(
    *, rerun: bool = False, jobs: int = 1, progress: Progress = lambda *_: None
) -> Proofs:
    """The seal against what is installed. With `rerun`, Coq's own word takes the seal's place."""
    files, sources = development.read(_folder()), reference_sources()
    try:
        proofs = read_file(_folder() / "seal.json", lambda root: _sealed(root, files, sources))
    except InvalidInput as error:
        proofs = Proofs(unchecked=(f"The seal cannot be read: {error}",))
    try:
        if of_coq(translate(sources)) != of_coq(files.get(_RULES, "")):
            raise Untranslatable(f"it gives another text than spec/coq/{_RULES}")
    except Untranslatable as error:
        proofs = replace(proofs, untied=(f"The rules' translation fails: {error}", *proofs.untied))
    if not rerun:
        return proofs
    fresh = checked(files, jobs, progress)
    return replace(
        fresh, unchecked=fresh.unchecked + proofs.unchecked, untied=fresh.untied + proofs.untied
    )


def checked(files: Mapping[str, str], jobs: int, progress: Progress) -> Proofs:
    """Compile the development, ask what it assumes, and run its machine against the reference."""
    from zxgoi_checks.proved.extraction import require_extracted

    development.require_coq()
    with TemporaryDirectory(prefix="zxgoi-coq-") as folder, ThreadPoolExecutor(1) as beside:
        build = Build(files, Path(folder), jobs)
        proofs = Proofs(build.version(), True, tuple(development.theorems(files)))
        try:
            build.compile("Extract.v", progress=progress)
            comparison = beside.submit(_compared, proofs, build.driver())
            if jobs == 1:
                comparison.result()
            build.compile(progress=progress)
            require_extracted(build)
            progress(0, None, "Coq, Print Assumptions")
            build.require_closed(list(proofs.theorems))
        except Rejected as error:
            return replace(proofs, unchecked=(_reason("Coq does not accept the proofs", error),))
        progress(0, None, "Coq's machine, against the reference")
        return comparison.result()


def _compared(proofs: Proofs, driver: Path) -> Proofs:
    from zxgoi_checks.coq.agreement import compare
    from zxgoi_checks.coq.extracted import extracted
    from zxgoi_oracle.claims.conforming import conform

    try:
        with extracted(driver) as machine:
            return replace(proofs, agreed={**compare(machine), **conform(machine)})
    except (Rejected, BrokenPipeError) as error:
        return replace(proofs, untied=(_reason("The two machines differ", error),))


def renew(jobs: int, progress: Progress = lambda *_: None) -> Proofs:
    """Translate the rules and check everything. Only if that succeeds is anything written."""
    sources = reference_sources()
    try:
        files = development.read(_folder()) | {_RULES: translate(sources)}
    except Untranslatable as error:
        return Proofs(untied=(f"The rules' translation fails: {error}",))
    proofs = checked(files, jobs, progress)
    if not proofs.troubles:
        seal = {
            "zxgoi_seal": VERSION,
            "coq": proofs.version,
            "agreed": proofs.agreed,
            **_fingerprints(files, sources),
            "theorems": proofs.theorems,
        }
        write_text(_folder() / _RULES, files[_RULES])
        write_text(_folder() / "seal.json", json.dumps(seal, indent=1) + "\n")
    return proofs


def _folder() -> Path:
    return spec_folder() / "coq"


def _fingerprints(
    files: Mapping[str, str], sources: Mapping[str, str]
) -> dict[str, dict[str, str]]:
    return {
        "development": {path: of_coq(text) for path, text in files.items()},
        "reference": {path: of_python(text) for path, text in sources.items()},
    }


def _sealed(root: Node, files: Mapping[str, str], sources: Mapping[str, str]) -> Proofs:
    require_version(root, "zxgoi_seal", VERSION, "seal")
    now = _fingerprints(files, sources)

    def changed(part: str, what: str) -> tuple[str, ...]:
        then = {path: node.text() for path, node in root.get(part).members().items()}
        paths = sorted({path for path, _ in then.items() ^ now[part].items()})
        return (f"The {part} has changed since {what}: {', '.join(paths)}",) if paths else ()

    return Proofs(
        version=root.get("coq").text(),
        theorems=tuple(node.text() for node in root.get("theorems").elements()),
        agreed={what: node.integer() for what, node in root.get("agreed").members().items()},
        unchecked=changed("development", "it was sealed"),
        untied=changed("reference", "it was run against Coq's machine"),
    )


def _reason(what: str, error: Exception) -> str:
    text = " ".join(str(error).split()).rstrip(".")
    return f"{what}: {text if len(text) <= _MAX_REASON else text[:_MAX_REASON] + '…'}"
