"""`equiv`: from two sources and the options to a problem, and from its verdict to the result."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Literal, TypedDict, Unpack, get_args

from zxgoi.errors import InvalidInput
from zxgoi.linear_map import fix
from zxgoi_oracle.engine.evaluation import DEFAULT_ENGINE, require_engine
from zxgoi_oracle.engine.limits import DEFAULT_MEMORY, Interrupted, Limits, Progress
from zxgoi_oracle.equivalence.problem import Problem
from zxgoi_oracle.equivalence.result import Equivalence, equivalence_of
from zxgoi_oracle.equivalence.tolerance import judged
from zxgoi_oracle.equivalence.verdict import UpTo, Verdict
from zxgoi_oracle.equivalence.wires.given import as_given
from zxgoi_oracle.equivalence.wires.lists import Wires
from zxgoi_oracle.equivalence.wires.trials import Posed, Trial
from zxgoi_oracle.equivalence.wires.variables import with_variables_matched
from zxgoi_oracle.equivalence.wires.wiring import Wiring
from zxgoi_oracle.formats.loading import Document, read
from zxgoi_oracle.support.collector import without_collection
from zxgoi_oracle.support.files import require_targets

if TYPE_CHECKING:
    from zxgoi_oracle.equivalence.certificate.writing import Certificate


class Settings(TypedDict, total=False):
    """The keywords of `equiv`. Each is the command's option of that name."""

    up_to: UpTo
    mixed: bool
    floating: bool
    tolerance: float | None
    input: str | None
    output: str | None
    engine: str
    ancillas: Wires | None
    discard: Wires | None
    measured: bool
    permute_inputs: Wires | None
    permute_outputs: Wires | None
    layout: Literal["auto"] | None
    memory: int
    seconds: float | None
    on_progress: Progress | None
    certificate: str | os.PathLike[str] | None
    repair: str | os.PathLike[str] | None


def equiv(a: Any, b: Any, **settings: Unpack[Settings]) -> Equivalence:
    """Compare the maps of two diagrams, of two documents, or of anything that `read` takes.

    >>> from zxgoi import identity, single, z
    >>> equiv(single(z("a", "b", "1/2^70")), identity(), up_to="scalar").verdict
    'different'
    """
    if (path := settings.get("repair")) is not None:
        from zxgoi_oracle.equivalence.repair.api import require_repair_target

        require_repair_target(path, (a, b), settings.get("certificate"))
    with started(settings) as run:
        return run.compare(lambda: [document_of(a), document_of(b)])


def document_of(source: Any) -> Document:
    return source if isinstance(source, Document) else read(source)


@contextmanager
def started(settings: Settings) -> Iterator[Run]:
    """Check the settings and start the clock. At the end, write the certificate."""
    if unknown := settings.keys() - Settings.__annotations__.keys():
        raise TypeError(f"there is no option {min(unknown)!r}")
    if (up_to := settings.get("up_to", "exact")) not in get_args(UpTo):
        raise InvalidInput(f"up_to is one of {', '.join(get_args(UpTo))}, not {up_to!r}")
    if (tolerance := settings.get("tolerance")) is not None and not 0 < tolerance < 1:
        raise InvalidInput(f"a tolerance lies between 0 and 1, unlike {tolerance}")
    _require_one_way_to_order(settings)
    require_engine(settings.get("engine", DEFAULT_ENGINE))
    path = settings.get("certificate")
    require_targets([None if path is None else os.fspath(path)])
    memory, seconds = settings.get("memory", DEFAULT_MEMORY), settings.get("seconds")
    run = Run(settings, Limits.of(memory, seconds, settings.get("on_progress")))
    if path:
        from zxgoi_oracle.equivalence.certificate.writing import Certificate  # it loads the checker

        run.certificate = Certificate(run.limits)
    with without_collection():
        yield run
        if path and run.certificate:
            run.certificate.write(path)


@dataclass
class Run:
    """One or more comparisons that share their settings, their limits and a certificate."""

    settings: Settings
    limits: Limits
    certificate: Certificate | None = None

    def compare(self, documents: Callable[[], Iterable[Document]]) -> Equivalence:
        """Read two documents and compare them, all within the limits."""
        up_to, tolerance = self.settings.get("up_to", "exact"), self.settings.get("tolerance")
        result = Equivalence(up_to, self.settings.get("mixed", False), tolerance, (), ())
        try:
            with self.limits.enforced():
                # Each result says more than the last, so a limit takes no verdict away.
                for result in self._results(list(documents())):  # noqa: B007
                    pass
        except Interrupted as error:
            if not result.shapes or result.doubt:
                result = replace(result, doubt=str(error))
        if self.certificate:  # it keeps the limits by itself
            result = replace(result, notes=(*result.notes, *self.certificate.add()))
        if (path := self.settings.get("repair")) is not None and result.witness:
            from zxgoi_oracle.equivalence.repair.api import write_repair

            result = replace(result, notes=(*result.notes, write_repair(result.repair, path)))
        return result

    def _results(self, documents: Sequence[Document]) -> Iterator[Equivalence]:
        settings, limits = self.settings, self.limits

        def pose(changes: Any) -> Posed:
            return posed(documents, settings | changes)

        first = pose({})
        verdict = judged(first.problem, Verdict(reason="no result"))
        yield self._noted(
            Trial(first, verdict, equivalence_of(first.problem, verdict, first.notes))
        )
        free, any_outputs = (_is_auto(settings.get(key)) for key in ("layout", "permute_outputs"))
        if free or any_outputs:
            from zxgoi_oracle.equivalence.wires.search import Search

            trials = Search(first, pose, limits, free=free, pinned=not any_outputs).trials()
        else:
            trials = as_given(first, pose, limits)
        yield from map(self._noted, trials)

    def _noted(self, trial: Trial) -> Equivalence:
        """The result of a comparison. The certificate is about that comparison."""
        (problem, wiring, _), verdict, result = trial
        if self.certificate:
            self.certificate.note(problem, verdict, wiring.sides)
        if verdict.witness and verdict.witness.kind != "shape":
            from zxgoi_oracle.equivalence.repair.api import diagnosis_later

            return replace(result, diagnosis=diagnosis_later(problem, self.limits))
        return result


def posed(documents: Sequence[Document], settings: Settings) -> Posed:
    """The problem that two documents and the settings stand for, and notes on what was assumed."""
    order = settings.get("permute_outputs")
    wiring = Wiring(
        documents,
        settings.get("ancillas"),
        settings.get("discard"),
        settings.get("measured", False),
        settings.get("permute_inputs"),
        None if _is_auto(order) else order,
        padded=_is_auto(settings.get("layout")),
    )
    (a, b), notes = with_variables_matched(*wiring.sides)
    mixed = settings.get("mixed", False) or a.has_ground or b.has_ground
    if a.has_ground != b.has_ground and not settings.get("mixed"):
        notes.append(
            f"Only {'A' if a.has_ground else 'B'} has a ground, so both are read as mixed."
        )
    if fixed := [f"{end} {bits}" for end in ("input", "output") if (bits := settings.get(end))]:
        notes.append(f"Only the entries with the {' and the '.join(fixed)} are compared.")
    problem = Problem(
        (a, b),
        settings.get("up_to", "exact"),
        mixed,
        tolerance=settings.get("tolerance"),
        floating=settings.get("floating", False),
        engine=settings.get("engine", DEFAULT_ENGINE),
    )
    if (len(a.inputs), len(a.outputs)) == (len(b.inputs), len(b.outputs)):
        input, output = wiring.input(settings.get("input"), mixed), settings.get("output")
        problem = replace(problem, input=input, output=output)
        if input is not None or output is not None:
            _require_values(problem)
    return Posed(problem, wiring, [*wiring.notes, *notes])


def _is_auto(order: object) -> bool:
    return isinstance(order, str) and order == "auto"


def _require_one_way_to_order(settings: Settings) -> None:
    layout, outputs = settings.get("layout"), settings.get("permute_outputs")
    if layout not in (None, "auto"):
        raise InvalidInput(
            f"--layout takes only auto, not {layout!r}; --permute-inputs takes an order"
        )
    if settings.get("output") and (layout or _is_auto(outputs)):
        option = "--layout" if layout else "--permute-outputs"
        raise InvalidInput(f"{option} auto compares all outputs, so it takes no --output")
    given = settings.get("permute_inputs") is not None or not (outputs is None or _is_auto(outputs))
    if layout and given:
        raise InvalidInput("--layout auto finds both orders, so it takes none")


def _require_values(problem: Problem) -> None:
    """Refuse an input or an output that the wires cannot carry."""
    side = problem.sides[0]
    if not side.circuit or set(problem.ends) - {None, 0, 1}:  # a circuit's diagram may be large
        fix(side.diagram, problem.input, problem.output, mixed=problem.mixed)
