"""The result of `equiv`, in words and as JSON."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from zxgoi_oracle.equivalence.problem import Problem
from zxgoi_oracle.equivalence.repair.findings import Diagnosis, Later, Repair, Uncancelled
from zxgoi_oracle.equivalence.tolerance import LEAST, rounded_down, rounded_up
from zxgoi_oracle.equivalence.verdict import Distance, Entry, Factor, UpTo, Verdict, Witness, Word
from zxgoi_oracle.formats.circuits.formulas import parameters_of
from zxgoi_oracle.formats.native.results import amplitude_to_json

VERSION = 1

UP_TO = {"exact": "", "phase": " up to a phase", "scalar": " up to a non-zero scalar"}

_LARGEST = 1e300  # stands for an infinite distance, which JSON cannot hold


@dataclass(frozen=True)
class Bound:
    """The upper bound behind a rounded EQUAL: `error` is the distance's `at_most`.

    `norm` is always "operator", which for mixed maps stands for the diamond norm.
    """

    norm: str
    error: float


@dataclass(frozen=True)
class Equivalence:
    """The verdict on A = λ·B. It is true, as a Boolean, if that holds.

    There is a `witness` if it does not, and a `doubt` if that stayed undecided. `factor` is λ;
    maps that differ have one too, if they would be equal up to a scalar.
    """

    up_to: UpTo
    mixed: bool
    tolerance: float | None  # None if the comparison is exact
    shapes: tuple[tuple[int, int], ...]  # the inputs and outputs of A and of B
    variables: tuple[str, ...]
    factor: Factor | None = None
    witness: Witness | None = None
    doubt: str | None = None
    notes: tuple[str, ...] = ()
    bound: Bound | None = None
    output_order: tuple[int, ...] | None = None  # the one that `auto` found
    distance: Distance | None = None  # whenever there is a tolerance
    ranged: tuple[str, ...] = ()  # the upper bound holds with these variables within ±2π
    methods: tuple[str, ...] = ()  # those that led to the verdict
    input_order: tuple[int, ...] | None = None  # it goes with `output_order`
    ancillas: tuple[int, ...] = ()  # those that go with the two orders
    # If a search found no order in which the maps are equal: whether it proved that there is none.
    other_orders: Literal["ruled out", "open"] | None = None
    diagnosis: Later = field(default=Later(Diagnosis()), compare=False, repr=False)

    def __post_init__(self) -> None:
        if self.tolerance is not None and self.distance is None:  # stopped before any bound
            object.__setattr__(self, "distance", Distance())

    @property
    def repair(self) -> Repair | None:
        """How to mend B, if it differs in one place. It is looked for when first asked for."""
        return self.diagnosis().repair

    @property
    def uncancelled(self) -> tuple[Uncancelled, ...]:
        """If there is no repair: the parts of A and of B that found no counterpart."""
        return self.diagnosis().uncancelled

    @property
    def verdict(self) -> Word:
        return "different" if self.witness else "undecided" if self.doubt else "equal"

    @property
    def ok(self) -> bool:
        return self.verdict == "equal"

    @property
    def exact(self) -> bool:
        return self.tolerance is None

    @property
    def message(self) -> str:
        return "\n".join(explanation(self))

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        return self.message


def equivalence_of(problem: Problem, verdict: Verdict, notes: Sequence[str]) -> Equivalence:
    bounded = problem.rounded or verdict.distance.at_least > 0
    rounded_equal = problem.rounded and verdict.word == "equal"
    return Equivalence(
        problem.up_to,
        problem.mixed,
        (verdict.tolerance or problem.tolerance or LEAST) if problem.rounded else None,
        tuple((len(side.inputs), len(side.outputs)) for side in problem.sides),
        tuple(sorted(parameters_of(variable.name for variable in problem.variables))),
        verdict.factor,
        verdict.witness,
        None if verdict.decided else verdict.reason,
        tuple(notes),
        Bound("operator", verdict.distance.at_most) if rounded_equal else None,
        distance=verdict.distance if bounded else None,
        ranged=tuple(sorted(verdict.ranged)),
        methods=verdict.methods,
    )


def explanation(result: Equivalence) -> list[str]:
    """The verdict on the first line, and then its grounds."""
    maps, up_to = "the mixed maps" if result.mixed else "the maps", UP_TO[result.up_to]
    if result.witness:
        where = " under the best layout that was found" * (result.other_orders == "open")
        lines = [f"DIFFERENT: {maps} are not equal{up_to}{where}"]
        lines += [*result.diagnosis().lines(), *_grounds(result, result.witness)]
    elif result.doubt:
        lines = [f"UNDECIDED: {result.doubt}"]
        lines += [f"λ = {result.factor}"] if result.factor else []
    else:
        how = "exactly equal" if result.exact and not up_to else f"equal{up_to}"
        how += "" if result.exact else ", within the tolerance"
        lines = [f"EQUAL: {maps} are {how}{_for_which_values(result)}"]
        lines += [f"A = λ·B with λ = {result.factor}"] if up_to else []
    if result.distance and not (result.witness and result.witness.kind == "shape"):
        lines += _on_the_distance(result, result.distance)
    return [*lines, *result.notes]


def _for_which_values(result: Equivalence) -> str:
    if not result.variables:
        return ""
    text = f", for all values of {', '.join(result.variables)}"
    if result.ranged == result.variables:
        return f"{text} from -2π to 2π"
    return f"{text}, with {', '.join(result.ranged)} from -2π to 2π" if result.ranged else text


def _on_the_distance(result: Equivalence, distance: Distance) -> list[str]:
    least, most = rounded_down(min(distance.at_least, _LARGEST)), rounded_up(distance.at_most)
    bounds = f"at least {least:g}" + (f" and at most {most:g}" if most < math.inf else "")
    if distance.at_least == math.inf:
        bounds = "infinite"
    elif most == math.inf and not least:
        bounds = "unknown"
    text = f"The distance is {bounds}, in the {'diamond' if result.mixed else 'operator'} norm"
    if result.tolerance is None:
        return [f"{text}."]
    lines = [f"{text}. The tolerance is {result.tolerance:g}."]
    if result.doubt:
        advice = [f"--tolerance {most:g} gives EQUAL"] if 0 < most < 1 else []
        if (below := rounded_down(min(least, 1) * 0.99)) > LEAST:
            advice.append(f"--tolerance {below:g} gives DIFFERENT")
        lines += [f"{', and '.join(advice)}."] if advice else []
    return lines


def _grounds(result: Equivalence, witness: Witness) -> list[str]:
    if witness.kind == "shape":
        return ["A has {} → {} wires and B has {} → {}.".format(*sum(result.shapes, ()))]
    lines = [str(entry) for entry in (witness.pivot, witness.entry) if entry]
    if witness.values:
        values = (f"{name} = {value.constant}" for name, value in witness.values.items())
        lines.insert(0, f"With {', '.join(values)}:")
    if witness.kind == "zero" and witness.entry:
        lines.append(f"{'B' if witness.entry.a else 'A'} is the zero map, and the other is not.")
    elif witness.kind == "ratio":
        lines.append("No one factor fits both entries.")
    elif witness.kind == "modulus":
        lines.append("These differ in modulus.")
    elif witness.kind == "inner-products":
        lines.append("Exact inner products show that ‖A - λ·B‖ is not 0 for any allowed λ.")
    if result.factor:
        lines.append(f"They differ only by a factor: A = λ·B with λ = {result.factor}")
    return lines


def equivalence_to_json(result: Equivalence) -> dict[str, Any]:
    """What `zxgoi equiv A B --json` prints."""
    document: dict[str, Any] = {
        "version": VERSION,
        "ok": result.ok,
        "verdict": result.verdict,
        "up_to": result.up_to,
        "mixed": result.mixed,
        "exact": result.exact,
        "tolerance": result.tolerance,
        "variables": list(result.variables),
        "message": result.message,
        "methods": list(result.methods),
    }
    if result.factor:
        document["factor"] = _factor(result.factor)
    if distance := result.distance:
        at_most = distance.at_most if distance.at_most < math.inf else None
        document["distance"] = {"at_least": min(distance.at_least, _LARGEST), "at_most": at_most}
    if result.ranged:
        document["ranged"] = list(result.ranged)
    if result.bound:
        document["bound"] = {"norm": result.bound.norm, "error": result.bound.error}
    if result.input_order is not None and result.output_order is not None:
        document["input_order"] = list(result.input_order)
        document["output_order"] = list(result.output_order)
        document["ancillas"] = list(result.ancillas)
    if result.other_orders:
        document["other_orders"] = result.other_orders
    if result.witness:
        document["witness"] = _witness(result, result.witness)
    return document | result.diagnosis().to_json()


def _witness(result: Equivalence, witness: Witness) -> dict[str, Any]:
    document: dict[str, Any] = {"kind": witness.kind}
    if witness.kind == "shape":
        shapes = ({"inputs": inputs, "outputs": outputs} for inputs, outputs in result.shapes)
        document |= dict(zip("ab", shapes, strict=True))
    if witness.entry:
        document |= _entry(witness.entry)
    if witness.pivot:
        document["pivot"] = _entry(witness.pivot)
    if witness.values:
        document["values"] = {name: str(value.constant) for name, value in witness.values.items()}
    return document


def _entry(entry: Entry) -> dict[str, Any]:
    values = {"a": amplitude_to_json(entry.a), "b": amplitude_to_json(entry.b)}
    return {"out": entry.output, "in": entry.input, **values}


def _factor(factor: Factor) -> dict[str, Any]:
    top, bottom = factor.numerator, factor.denominator
    if bottom == 1:
        return amplitude_to_json(top)
    rounded = amplitude_to_json(top.rounded() / bottom.rounded()) if not bottom.variables else {}
    parts = {"numerator": str(top), "denominator": str(bottom)}
    return {"re": rounded.get("re"), "im": rounded.get("im"), "value": str(factor), **parts}
