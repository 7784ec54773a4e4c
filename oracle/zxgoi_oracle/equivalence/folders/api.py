"""`equiv_folders`: each pair of files is compared in a worker process."""

from __future__ import annotations

import os
import time
from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, Unpack

from zxgoi.errors import InvalidInput, LimitReached
from zxgoi_oracle.equivalence.api import Settings, started
from zxgoi_oracle.equivalence.folders.matching import Match, matches
from zxgoi_oracle.equivalence.folders.result import FilePair, FolderEquivalence
from zxgoi_oracle.equivalence.repair.api import require_repair_target
from zxgoi_oracle.equivalence.result import Equivalence
from zxgoi_oracle.formats.common.context import Options
from zxgoi_oracle.formats.common.document import FOLLOWED_BY_EQUIV
from zxgoi_oracle.formats.loading import Document, read, require_options
from zxgoi_oracle.support.files import make_folder, require_targets
from zxgoi_oracle.support.pool import Lost, completed, usable_cores

SECONDS_FOR_A_PAIR = 60.0
_GRACE = 10.0  # seconds past the limit, for a worker to start and to hand over what it has found
_OUTPUTS = ("certificate", "repair")


def equiv_folders(
    a: str | os.PathLike[str],
    b: str | os.PathLike[str],
    *,
    jobs: int | None = None,
    reading: Options | None = None,
    on_pair: Callable[[FilePair, int, int], None] | None = None,
    **settings: Unpack[Settings],
) -> FolderEquivalence:
    """Compare each file in folder `a` with the file of the same name, less its extension, in `b`.

    The settings are those of `equiv`, and `reading` holds the options of `read`. The limits hold
    for each pair, and `seconds` is 60 unless given. `certificate` and `repair` name folders, which
    get a file for each pair. `jobs` processes share the work; by default, one for each core.

    `on_pair` gets each pair as it ends, and how many have ended, of how many.
    """
    folders = Path(a), Path(b)
    jobs = usable_cores() if jobs is None else jobs
    if (seconds := settings.get("seconds")) is None:
        seconds = settings["seconds"] = SECONDS_FOR_A_PAIR
    _require_usable(jobs, reading or {}, settings)
    found = matches(*folders)
    _make_output_folders(settings, folders)
    pairs = {match.name: _pair_of(match) for match in found}
    waiting = [pair for pair in pairs.values() if not pair.error]
    waiting.sort(key=_size, reverse=True)  # a long comparison should not be the last to start
    tasks = [partial(_compared, pair, reading or {}, settings) for pair in waiting]

    def ended() -> Generator[FilePair, None, None]:
        yield from [pair for pair in pairs.values() if pair.error]
        with closing(completed(tasks, jobs, seconds + _GRACE)) as results:
            for index, outcome, took in results:
                if isinstance(outcome, Lost):
                    result = _undecided(outcome.reason, settings)
                    outcome = replace(waiting[index], result=result, seconds=took)
                yield outcome

    with closing(ended()) as each:
        for done, pair in enumerate(each, 1):
            pairs[pair.name] = pair
            if on_pair:
                on_pair(pair, done, len(pairs))
    return FolderEquivalence(*folders, settings.get("up_to", "exact"), tuple(pairs.values()))


def _require_usable(jobs: int, reading: Options, settings: Settings) -> None:
    """Refuse once what every pair would refuse."""
    if jobs < 1:
        raise InvalidInput(f"--jobs takes a number from 1 on, not {jobs}")
    if settings.get("on_progress"):
        raise TypeError("on_progress cannot be called from other processes; use on_pair")
    require_options(reading)
    with started(settings | {"certificate": None, "repair": None}):
        pass


def _make_output_folders(settings: Any, inputs: tuple[Path, Path]) -> None:
    """An output folder lies apart from the inputs, so no file in it can take an input's place."""
    taken = [Path(os.path.realpath(folder)) for folder in inputs]
    outputs = {option: path for option in _OUTPUTS if (path := settings.get(option)) is not None}
    for option, path in outputs.items():
        if not os.fspath(path):
            raise InvalidInput(f"--{option} takes the name of a folder")
        real = Path(os.path.realpath(path))
        if any(real.is_relative_to(other) or other.is_relative_to(real) for other in taken):
            raise InvalidInput(
                f"--{option} {os.fspath(path)}: this needs a folder of its own, which neither lies "
                "in nor holds another folder of this run"
            )
        taken.append(real)
    for path in outputs.values():
        make_folder(path)


def _pair_of(match: Match) -> FilePair:
    a, b = (files[0] if len(files) == 1 else None for files in (match.a, match.b))
    return FilePair(match.name, a, b, error=match.error)


def _size(pair: FilePair) -> int:
    return sum(os.path.getsize(file) for file in (pair.a, pair.b) if file and os.path.isfile(file))


def _undecided(reason: str, settings: Settings) -> Equivalence:
    up_to, mixed = settings.get("up_to", "exact"), settings.get("mixed", False)
    return Equivalence(up_to, mixed, settings.get("tolerance"), (), (), doubt=reason)


def _compared(pair: FilePair, reading: Options, settings: Settings) -> FilePair:
    """The task of a worker."""
    notes: list[str] = []

    def documents() -> Iterator[Document]:
        for file in (pair.a, pair.b):
            document = read(file, **reading)
            if document.kind != "diagram":
                raise InvalidInput(f"{file} holds a {document.kind}; equiv takes such a file alone")
            notes.extend(f"{file}: {n}" for n in document.notes if n not in FOLLOWED_BY_EQUIV)
            yield document

    start = time.monotonic()
    try:
        with started(settings | _output_files(pair, settings)) as run:
            result = run.compare(documents)
        result.diagnosis()  # it is part of this pair's time
        pair = replace(pair, result=result)
    except InvalidInput as error:
        pair = replace(pair, error=str(error))
    except (LimitReached, MemoryError) as error:
        pair = replace(pair, result=_undecided(str(error) or "out of memory", settings))
    return replace(pair, notes=tuple(notes), seconds=time.monotonic() - start)


def _output_files(pair: FilePair, settings: Any) -> Any:
    """The settings that name this pair's certificate and its mended file."""
    assert pair.b
    files = {}
    for option, suffix in zip(_OUTPUTS, (".json", pair.b.suffix), strict=True):
        if (folder := settings.get(option)) is not None:
            files[option] = Path(folder, pair.name + suffix)
            make_folder(files[option].parent)
    require_repair_target(files.get("repair"), (pair.a, pair.b), files.get("certificate"))
    require_targets(
        [str(files["certificate"])] if "certificate" in files else [], map(str, (pair.a, pair.b))
    )
    return files
