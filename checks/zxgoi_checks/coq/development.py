"""Compiling the development, in a folder of its own, and asking Coq what its theorems assume."""

from __future__ import annotations

import re
import shutil
import subprocess
from collections.abc import Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

from zxgoi.errors import InvalidInput
from zxgoi_checks.workers import Progress

_CLOSED = "Closed under the global context"
_PROGRAMS = ("coqc", "coqdep", "ocamlfind")
_LOAD_PATH = ("-Q", ".", "Zxgoi")


class Rejected(Exception):
    """Coq did not accept the development, or its machine disagrees with the reference."""


def read(folder: Path) -> dict[str, str]:
    """The development's files, by their paths in the folder."""
    paths = sorted(path for pattern in ("*.v", "*.ml") for path in folder.rglob(pattern))
    return {path.relative_to(folder).as_posix(): path.read_text("utf-8") for path in paths}


def theorems(files: Mapping[str, str]) -> list[str]:
    """What the files outside `proofs/` call a `Theorem`, each as File.name."""
    return [
        f"{path.removesuffix('.v')}.{name}"
        for path, text in files.items()
        if "/" not in path
        for name in re.findall(r"^Theorem (\w+)", text, re.MULTILINE)
    ]


def require_coq() -> None:
    if missing := [program for program in _PROGRAMS if shutil.which(program) is None]:
        raise InvalidInput(
            f"checking the proofs again needs the program {missing[0]}; on Debian: "
            "apt install coq libcoq-mathcomp-algebra"
        )


class Build:
    """The files, compiled in the empty `folder` by up to `jobs` processes."""

    def __init__(self, files: Mapping[str, str], folder: Path, jobs: int = 1) -> None:
        self.files, self.folder, self.jobs = files, folder, jobs
        for path, text in files.items():
            (folder / path).parent.mkdir(exist_ok=True)
            (folder / path).write_text(text, "utf-8")

    def version(self) -> str:
        return self._run("coqc", "-print-version").split()[0]

    def compile(self, *targets: str, progress: Progress = lambda *_: None) -> None:
        """Those files and what they need, or all."""
        paths = [path for path in self.files if path.endswith(".v")]
        needs = {
            match[1]: re.findall(r"(\S+\.v)o\b", match[2].replace("./", ""))
            for match in re.finditer(
                r"^(?:\./)?(\S+\.v)o .*?:(.*)$", self._run("coqdep", *_LOAD_PATH, *paths), re.M
            )
        }
        done: dict[str, Future[None]] = {}

        def one(path: str, before: list[Future[None]]) -> None:
            for future in before:
                future.result()
            if not (self.folder / f"{path}o").exists():
                self._coqc(path)

        def submit(path: str) -> Future[None]:
            if path not in needs:
                raise Rejected(f"there is no file {path}")
            if path not in done:
                before = [submit(other) for other in needs[path] if other in needs]
                done[path] = pool.submit(one, path, before)
            return done[path]

        with ThreadPoolExecutor(self.jobs) as pool:
            try:
                for path in targets or paths:
                    submit(path)
                for count, future in enumerate(done.values(), 1):
                    future.result()
                    progress(count, len(done), "Coq")
            finally:
                pool.shutdown(cancel_futures=True)

    def require_closed(self, names: list[str]) -> None:
        """`Print Assumptions` must find no axiom, and nothing admitted, under each theorem."""
        files = sorted({name.partition(".")[0] for name in names})
        imports = [f"From Zxgoi Require {file}." for file in files]
        # One question about all theorems walks the proofs that they share only once.
        uses = "".join(f"let theorem{k} := @{name} in " for k, name in enumerate(names))
        together = [*imports, f"Definition all_theorems := {uses}tt."]
        if self._assumptions(together, ["all_theorems"]) == [_CLOSED]:
            return
        for name, text in zip(names, self._assumptions(imports, names), strict=True):
            if text != _CLOSED:
                raise Rejected(f"{name} is not closed: {text}")
        raise Rejected("the theorems together are not closed")

    def _assumptions(self, preamble: list[str], names: list[str]) -> list[str]:
        questions = [f'Redirect "{name}" Print Assumptions {name}.' for name in names]
        (self.folder / "Assumptions.v").write_text("\n".join(preamble + questions), "utf-8")
        self._coqc("Assumptions.v")
        return [(self.folder / f"{name}.out").read_text("utf-8").strip() for name in names]

    def driver(self) -> Path:
        """The program that runs the extracted step. `Extract.v` must have been compiled."""
        sources = ("extracted.mli", "extracted.ml", "driver.ml")
        self._run("ocamlfind", "ocamlopt", "-w", "-a", *sources, "-o", "driver")
        return self.folder / "driver"

    def _coqc(self, path: str) -> None:
        self._run("coqc", "-q", "-w", "none", *_LOAD_PATH, path)

    def _run(self, *command: str) -> str:
        done = subprocess.run(
            command, cwd=self.folder, capture_output=True, encoding="utf-8", errors="replace"
        )
        if done.returncode:
            raise Rejected(f"{command[0]}: {done.stderr}")
        return done.stdout
