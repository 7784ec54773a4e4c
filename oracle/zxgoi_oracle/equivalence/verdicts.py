"""A verdict on equivalence, in words and as JSON."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from zxgoi_oracle.equivalence.relation import Bound, Entry, Factor, Relation, UpTo, Witness
from zxgoi_oracle.formats.native.results import amplitude_to_json

VERSION = 1

UP_TO = {"exact": "", "phase": " up to a phase", "scalar": " up to a non-zero scalar"}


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
    bound: Bound | None = None  # for rounded maps, unless their entries were compared
    output_order: tuple[int, ...] | None = None  # the one that `auto` found

    @property
    def ok(self) -> bool:
        return self.witness is None and self.doubt is None

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        return "\n".join(explanation(self))


@dataclass(frozen=True)
class Chain:
    """A proof or a rule. `steps[k]` compares stage k, as A, with stage k + 1, as B."""

    kind: str
    labels: tuple[str, ...]  # one for each step
    steps: tuple[Equivalence, ...]

    @property
    def first_wrong(self) -> int | None:
        """Its number, counted from 1."""
        return next((k for k, step in enumerate(self.steps, 1) if step.witness), None)

    @property
    def ok(self) -> bool:
        return all(self.steps)

    def __bool__(self) -> bool:
        return self.ok


def word(result: Equivalence | Relation) -> str:
    return "different" if result.witness else "undecided" if result.doubt else "equal"


def explanation(result: Equivalence) -> list[str]:
    """The verdict on the first line, and then its grounds."""
    maps, up_to = "the mixed maps" if result.mixed else "the maps", UP_TO[result.up_to]
    if result.witness:
        lines = [f"DIFFERENT: {maps} are not equal{up_to}", *_grounds(result)]
    elif result.doubt:
        lines = [f"UNDECIDED: {result.doubt}"]
        lines += [f"λ = {result.factor}"] if result.factor else []
    else:
        how = "exactly equal" if result.tolerance is None and not up_to else f"equal{up_to}"
        how += "" if result.tolerance is None else ", within the tolerance"
        every = f", for all values of {', '.join(result.variables)}" if result.variables else ""
        lines = [f"EQUAL: {maps} are {how}{every}"]
        lines += [f"A = λ·B with λ = {result.factor}"] if up_to else []
    if result.tolerance is not None:
        lines += _rounding(result.tolerance, result.bound, result.mixed)
    return [*lines, *result.notes]


def _rounding(tolerance: float, bound: Bound | None, mixed: bool) -> list[str]:
    start = f"Values are rounded, so the tolerance is {tolerance:g}"
    if not bound or bound.norm == "parts":
        where = ", in each part that had to be compared" if bound else ""
        return [f"{start} of the largest entry{where}."]
    error, norm = f"{bound.error * 1.05:.2g}", "diamond" if mixed else "operator"
    if bound.norm == "operator":
        return [f"{start}. A - λ·B is at most {error} of A in the {norm} norm."]
    return [
        f"{start}. Moving the angles by {error} rad in all puts the maps exactly in proportion.",
        f"For circuits, that bounds A - λ·B in the {norm} norm.",
    ]


def _grounds(result: Equivalence) -> list[str]:
    witness = result.witness
    assert witness is not None
    if witness.entry is None:
        return ["A has {} → {} wires and B has {} → {}.".format(*sum(result.shapes, ()))]
    lines = [str(entry) for entry in (witness.pivot, witness.entry) if entry]
    if witness.values:
        lines.insert(
            0, f"With {', '.join(f'{v} = {x.constant}' for v, x in witness.values.items())}:"
        )
    if witness.kind == "zero":
        lines.append(f"{'B' if witness.entry.a else 'A'} is the zero map, and the other is not.")
    elif witness.kind == "ratio":
        lines.append("No one factor fits both entries.")
    elif witness.kind == "modulus":
        lines.append("These differ in modulus.")
    if result.factor:
        lines.append(f"They differ only by a factor: A = λ·B with λ = {result.factor}")
    return lines


def equivalence_to_json(result: Equivalence) -> dict[str, Any]:
    """What `zxgoi equiv A B --json` prints."""
    document: dict[str, Any] = {
        "version": VERSION,
        "ok": result.ok,
        "verdict": word(result),
        "up_to": result.up_to,
        "mixed": result.mixed,
        "exact": result.tolerance is None,
        "tolerance": result.tolerance,
        "variables": list(result.variables),
        "message": str(result),
    }
    if result.factor:
        document["factor"] = _factor(result.factor)
    if result.ok and result.tolerance is not None:
        bound = result.bound or Bound("entries", result.tolerance)
        document["bound"] = {"norm": bound.norm, "error": bound.error}
    if result.output_order is not None:
        document["output_order"] = list(result.output_order)
    if witness := result.witness:
        found: dict[str, Any] = {"kind": witness.kind}
        document["witness"] = found
        if witness.entry:
            found |= _entry(witness.entry)
        else:
            shapes = ({"inputs": inputs, "outputs": outputs} for inputs, outputs in result.shapes)
            found |= dict(zip("ab", shapes, strict=True))
        if witness.pivot:
            found["pivot"] = _entry(witness.pivot)
        if witness.values:
            found["values"] = {name: str(x.constant) for name, x in witness.values.items()}
    return document


def chain_to_json(chain: Chain) -> dict[str, Any]:
    """What `zxgoi equiv PROOF --json` prints. The witness is that of the first wrong step."""
    steps = [
        {"step": number, "label": label, **equivalence_to_json(step)}
        for number, (label, step) in enumerate(zip(chain.labels, chain.steps, strict=True), 1)
    ]
    document: dict[str, Any] = {
        "version": VERSION,
        "ok": chain.ok,
        "verdict": "equal" if chain.ok else "different" if chain.first_wrong else "undecided",
        "kind": chain.kind,
        "up_to": chain.steps[0].up_to,
        "exact": all(step["exact"] for step in steps),
        "first_wrong": chain.first_wrong,
        "steps": steps,
    }
    if chain.first_wrong:
        wrong = steps[chain.first_wrong - 1]
        document["witness"] = {"step": wrong["step"], "label": wrong["label"], **wrong["witness"]}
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
