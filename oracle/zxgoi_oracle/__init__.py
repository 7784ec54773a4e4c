"""What people and other programs touch: formats, engines, conformance, reports and the command.

The names in `__all__` are public, as are those of `zxgoi_oracle.claims` and `zxgoi_oracle.testing`.
Each is loaded on first use, as some need z3, Hypothesis or Jinja.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from zxgoi_oracle.arrays import to_numpy
    from zxgoi_oracle.conformance.fuzzing import Fuzzing, fuzz
    from zxgoi_oracle.conformance.implementations import serve
    from zxgoi_oracle.conformance.replaying import Replay, replay
    from zxgoi_oracle.conformance.runner import (
        Case,
        Conformance,
        Outcome,
        conform,
        read_known_failures,
        write_known_failures,
    )
    from zxgoi_oracle.conformance.trace import TraceRecorder
    from zxgoi_oracle.conformance.vectors import Vector, read_vectors, suite
    from zxgoi_oracle.equivalence import Chain, Equivalence, Factor, Witness, equiv, equiv_steps
    from zxgoi_oracle.evaluation import evaluate
    from zxgoi_oracle.formats.context import Options
    from zxgoi_oracle.formats.loading import Document, load, read
    from zxgoi_oracle.formats.native import diagram_from_json, diagram_to_json
    from zxgoi_oracle.formats.pyzx_writer import diagram_to_pyzx
    from zxgoi_oracle.formats.results import audit_to_json, map_to_json
    from zxgoi_oracle.formats.writing import dumps
    from zxgoi_oracle.report.pages import Recorder, audit_page, claims_page, conformance_page
    from zxgoi_oracle.report.svg import diagram_to_svg

__all__ = [
    "Case", "Chain", "Conformance", "Document", "Equivalence", "Factor", "Fuzzing", "Options",
    "Outcome", "Recorder", "Replay", "TraceRecorder", "Vector", "Witness", "audit_page",
    "audit_to_json", "claims_page", "conform", "conformance_page", "diagram_from_json",
    "diagram_to_json", "diagram_to_pyzx", "diagram_to_svg", "dumps", "equiv", "equiv_steps",
    "evaluate", "fuzz", "load", "map_to_json", "read", "read_known_failures", "read_vectors",
    "replay", "serve", "suite", "to_numpy", "write_known_failures",
]  # fmt: skip

_HOMES = {
    "arrays": "to_numpy",
    "conformance.fuzzing": "Fuzzing fuzz",
    "conformance.implementations": "serve",
    "conformance.replaying": "Replay replay",
    "conformance.runner": (
        "Case Conformance Outcome conform read_known_failures write_known_failures"
    ),
    "conformance.trace": "TraceRecorder",
    "conformance.vectors": "Vector read_vectors suite",
    "equivalence": "Chain Equivalence Factor Witness equiv equiv_steps",
    "evaluation": "evaluate",
    "formats.context": "Options",
    "formats.loading": "Document load read",
    "formats.native": "diagram_from_json diagram_to_json",
    "formats.pyzx_writer": "diagram_to_pyzx",
    "formats.results": "audit_to_json map_to_json",
    "formats.writing": "dumps",
    "report.pages": "Recorder audit_page claims_page conformance_page",
    "report.svg": "diagram_to_svg",
}


def _load(name: str) -> object:
    for home, names in _HOMES.items():
        if name in names.split():
            return getattr(import_module(f"{__name__}.{home}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__


if not TYPE_CHECKING:  # so that a type checker still refuses a misspelt name
    __getattr__ = _load
