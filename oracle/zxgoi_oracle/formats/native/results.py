"""Linear maps and audits as JSON. `spec/schemas/result.schema.json` describes a map."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import starmap
from typing import TYPE_CHECKING, Any

from zxgoi.linear_map import LinearMap
from zxgoi.numbers.amplitude import Amplitude
from zxgoi.tensor import Shape
from zxgoi.tokens import term_text
from zxgoi_oracle.formats.native.diagrams import version_of
from zxgoi_oracle.formats.native.versions import with_roots

if TYPE_CHECKING:
    from zxgoi_checks.auditor import Audit
    from zxgoi_checks.invariants import Violation


def entry_name(name: str, key: tuple[str, str]) -> str:
    """
    >>> entry_name("D", ("01", "1")), entry_name("D", ("0|1", "1|1"))
    ('⟨01|D|1⟩', 'D[out 0|1, in 1|1]')
    """
    out, into = key
    return f"{name}[out {out}, in {into}]" if "|" in out else f"⟨{out}|{name}|{into}⟩"


def wires_text(inputs: Shape, outputs: Shape) -> str:
    """Such as "2 → 1 wires", or "2 → 1 wires of dimensions 3×2 → 6"."""
    text = f"{len(inputs)} → {len(outputs)} wires"
    if {*inputs, *outputs} <= {2}:
        return text
    sides = ("×".join(map(str, side)) or "1" for side in (inputs, outputs))
    return f"{text} of dimensions {' → '.join(sides)}"


def amplitude_to_json(value: Amplitude) -> dict[str, Any]:
    """`re` and `im` are null if the value has variables or is too large for a double."""
    return dict(zip(("re", "im", "value"), _rounded_and_text(value), strict=True))


@lru_cache(maxsize=1 << 14)
def _rounded_and_text(value: Amplitude) -> tuple[float | None, float | None, str]:
    number = complex(math.inf, math.inf) if value.variables else complex(value)
    re, im = (part if math.isfinite(part) else None for part in (number.real, number.imag))
    return re, im, str(value)


def map_header(result: LinearMap) -> dict[str, Any]:
    header: dict[str, Any] = {
        "version": 1 if result.on_qubits else 2,
        "inputs": result.inputs,
        "outputs": result.outputs,
        "mixed": result.mixed,
        "exact": result.exact,
    }
    if not result.on_qubits:
        header["input_dimensions"] = list(result.input_dimensions)
        header["output_dimensions"] = list(result.output_dimensions)
    return header


def entry_to_json(key: tuple[str, str], value: Amplitude) -> dict[str, Any]:
    return {"out": key[0], "in": key[1], **amplitude_to_json(value)}


def map_entries(result: LinearMap) -> Iterator[dict[str, Any]]:
    if result.on_qubits:
        return starmap(entry_to_json, result.entries.items())
    return (entry_to_json(k, v) | {"value": with_roots(v)} for k, v in result.entries.items())


def map_to_json(result: LinearMap) -> dict[str, Any]:
    """What `zxgoi eval --json` prints."""
    return {**map_header(result), "entries": list(map_entries(result))}


def audit_to_json(report: Audit) -> dict[str, Any]:
    """What `zxgoi audit --json` prints."""
    document = {
        "version": version_of(report.diagram),
        "ok": report.ok,
        "steps": report.steps,
        "mixed": report.mixed,
        "violations": [violation_to_json(violation) for violation in report.violations],
        "checks": [vars(check) for check in report.checks],
        "starts": [str(state) for state in report.starts],
        "ends": [str(state) for state in report.ends],
        "limit": report.limit,
    }
    return document | ({"result": map_to_json(report.result)} if report.result else {})


def violation_to_json(violation: Violation) -> dict[str, Any]:
    witness: dict[str, Any] = {"message": violation.message}
    if violation.term is not None:
        witness["term"] = term_text(violation.term)
    for key, path in (("path", violation.path), ("cycle", violation.cycle)):
        if path:
            witness[key] = [{"edge": edge, "direction": d.name.lower()} for edge, d in path]
    for key in ("polarity", "edge", "generator"):
        if (value := getattr(violation, key)) is not None:
            witness[key] = value
    return {"invariant": violation.invariant, "step": violation.step, "witness": witness}
