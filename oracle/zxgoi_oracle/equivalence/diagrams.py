"""Equivalence of two diagrams, and of each stage of a proof or a rule with the next."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import pairwise
from typing import TYPE_CHECKING, Any, TypedDict, Unpack, get_args

from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput
from zxgoi.linear_map import fix
from zxgoi.numbers.phase import Phase
from zxgoi_checks.compare import TOLERANCE
from zxgoi_oracle.engine.evaluation import DEFAULT_ENGINE, require_engine
from zxgoi_oracle.engine.limits import DEFAULT_MEMORY, Limits, OutOfTime, Progress
from zxgoi_oracle.equivalence.answers import answered, in_some_order
from zxgoi_oracle.equivalence.orders import permuted
from zxgoi_oracle.equivalence.question import Question
from zxgoi_oracle.equivalence.relation import Relation, UpTo, Witness
from zxgoi_oracle.equivalence.verdicts import Chain, Equivalence
from zxgoi_oracle.equivalence.wiring import Wires, Wiring, listed
from zxgoi_oracle.formats.circuits.formulas import parameters_of
from zxgoi_oracle.formats.circuits.qiskit_names import with_names_matched
from zxgoi_oracle.formats.loading import Document, read
from zxgoi_oracle.support.collector import without_collection
from zxgoi_oracle.support.files import require_targets

if TYPE_CHECKING:
    from zxgoi_oracle.formats.certificates import Comparison

# An angle counts twice in a mixed map, and an entry is compared in proportion with another.
_PER_RADIAN = 4
_MOST_TOLERANCE = 0.1


class Settings(TypedDict, total=False):
    """Each is the option of its name. `tolerance` counts only where something is rounded."""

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
    memory: int
    seconds: float | None
    on_progress: Progress | None
    certificate: str | os.PathLike[str] | None


def equiv(a: Any, b: Any, **settings: Unpack[Settings]) -> Equivalence:
    """Compare the maps of two diagrams, of two documents, or of anything that `read` takes.

    >>> from zxgoi import identity, single, z
    >>> print(equiv(single(z("a", "b", "1/2^70")), identity(), up_to="scalar").ok)
    False
    """
    documents = [document_of(a), document_of(b)]
    with _checked(settings) as (limits, evidence):
        return _verdict(documents, settings, limits, evidence)


def equiv_steps(
    source: Any, on_step: Callable[[int, int], None] | None = None, **settings: Unpack[Settings]
) -> Chain:
    """Check every step of a proof, or a rule. `on_step` gets how many are done, of how many."""
    document = document_of(source)
    if document.kind == "diagram":
        raise InvalidInput("this is one diagram; give a second one, or a proof or a rule")
    if len(document.diagrams) < 2:
        raise InvalidInput("the proof has no step to check")
    stages = (replace(Document.of(d), rounding=document.rounding / 2) for d in document.diagrams)
    steps = []
    with _checked(settings) as (limits, evidence):
        for pair in pairwise(stages):
            steps.append(_verdict(pair, settings, limits, evidence))
            if on_step:
                on_step(len(steps), len(document.diagrams) - 1)
    return Chain(document.kind, document.labels[1:], tuple(steps))


def document_of(source: Any) -> Document:
    return source if isinstance(source, Document) else read(source)


@contextmanager
def _checked(settings: Settings) -> Iterator[tuple[Limits, list[Comparison] | None]]:
    """It gives the list to add to, if there is to be a certificate."""
    if unknown := settings.keys() - Settings.__annotations__.keys():
        raise TypeError(f"there is no option {min(unknown)!r}")
    if (up_to := settings.get("up_to", "exact")) not in get_args(UpTo):
        raise InvalidInput(f"up_to is one of {', '.join(get_args(UpTo))}, not {up_to!r}")
    if (tolerance := settings.get("tolerance")) is not None and not 0 < tolerance < 1:
        raise InvalidInput(f"a tolerance lies between 0 and 1, unlike {tolerance}")
    require_engine(settings.get("engine", DEFAULT_ENGINE))
    path = settings.get("certificate")
    evidence: list[Comparison] = []
    require_targets([None if path is None else os.fspath(path)])
    memory, seconds = settings.get("memory", DEFAULT_MEMORY), settings.get("seconds")
    with without_collection():
        yield Limits.of(memory, seconds, settings.get("on_progress")), evidence if path else None
        if path:
            from zxgoi_oracle.formats.certificates import write_certificate

            write_certificate(path, evidence)


def _verdict(
    documents: Sequence[Document],
    settings: Settings,
    limits: Limits,
    evidence: list[Comparison] | None,
) -> Equivalence:
    given = settings.get("permute_outputs")
    auto = isinstance(given, str) and given == "auto"
    if auto and settings.get("output"):
        raise InvalidInput("--permute-outputs auto compares all outputs, so it takes no --output")
    wiring = Wiring(
        documents,
        settings.get("ancillas"),
        settings.get("discard"),
        settings.get("measured", False),
        settings.get("permute_inputs"),
        None if auto else given,
    )
    a, b, renamed = with_names_matched(wiring.a, wiring.b)
    a, b, notes = _reconciled(a, b)
    notes += renamed
    mixed = settings.get("mixed", False) or a.has_ground or b.has_ground
    if a.has_ground != b.has_ground and not settings.get("mixed"):
        notes.append(
            f"Only {'A' if a.has_ground else 'B'} has a ground, so both are read as mixed."
        )
    if fixed := [f"{side} {bits}" for side in ("input", "output") if (bits := settings.get(side))]:
        notes.append(f"Only the entries with the {' and the '.join(fixed)} are compared.")
    tolerance, excused = settings.get("tolerance"), 0.0
    if tolerance is None:
        excused = min(_PER_RADIAN * sum(d.rounding for d in documents), _MOST_TOLERANCE)
        tolerance = max(TOLERANCE, float(f"{excused * 1.05:.2g}"))
    verdict = Equivalence(
        settings.get("up_to", "exact"),
        mixed,
        tolerance if settings.get("floating") or not (a.exact and b.exact) else None,
        tuple((len(d.inputs), len(d.outputs)) for d in (a, b)),
        tuple(sorted(parameters_of(v.name for v in a.variables | b.variables))),
        notes=(*wiring.notes, *notes),
    )
    circuits = all(d.qubits is not None for d in documents)
    if verdict.shapes[0] != verdict.shapes[1]:
        if len(a.inputs) != len(b.inputs) and circuits:
            notes = ["If the extra qubits start in |0⟩, --ancillas says so.", *verdict.notes]
            verdict = replace(verdict, notes=tuple(notes))
        whole = Question(a, b, verdict.up_to, mixed, verdict.tolerance)
        _certify(evidence, whole, Relation(witness=Witness("shape")), limits)
        return replace(verdict, witness=Witness("shape"))
    question = Question(
        a,
        b,
        verdict.up_to,
        mixed,
        verdict.tolerance,
        wiring.input(settings.get("input"), mixed),
        settings.get("output"),
        settings.get("engine", DEFAULT_ENGINE),
        0 if verdict.tolerance is None else excused,
        circuits,
    )
    fix(a, question.input, question.output, mixed=mixed)
    try:
        with limits.enforced():
            answer = in_some_order if auto else answered
            found, order, notes = answer(question, limits)
    except OutOfTime as error:
        found, order, notes = Relation(doubt=str(error)), None, []
    _certify(evidence, permuted(question, order) if auto and order else question, found, limits)
    if order:
        order = wiring.whole_order(order)
        said = f"The outputs of A are, in order, the outputs {listed(order)} of B."
        advice = (
            f"They are equal with the outputs in another order: --permute-outputs {listed(order)}"
        )
        notes.append(said if auto else advice)
    return replace(
        verdict,
        factor=found.factor,
        witness=found.witness,
        doubt=found.doubt,
        bound=found.bound,
        notes=(*notes, *verdict.notes),
        output_order=tuple(order) if auto and order is not None else None,
    )


def _certify(
    evidence: list[Comparison] | None, question: Question, found: Relation, limits: Limits
) -> None:
    if evidence is not None:
        from zxgoi_oracle.equivalence.certifying import certified  # with the checker, slow to load

        evidence.append(certified(question, found, limits))


def _reconciled(a: Diagram, b: Diagram) -> tuple[Diagram, Diagram, list[str]]:
    """A variable that is Boolean in only one diagram can be compared only at 0 and 1."""
    variables = a.variables | b.variables
    names = sorted(
        v.name for v in variables if v.boolean and v._replace(boolean=False) in variables
    )

    def narrowed(diagram: Diagram) -> Diagram:
        real = {v.name for v in diagram.variables if not v.boolean}.intersection(names)
        values = {name: Phase.variable(name, boolean=True) for name in real}
        return diagram.map_numbers(lambda p: p.substitute(values), lambda x: x.substitute(values))

    notes = [
        f"{name} is Boolean in one diagram, so it is taken as Boolean in both." for name in names
    ]
    return (narrowed(a), narrowed(b), notes) if names else (a, b, notes)
