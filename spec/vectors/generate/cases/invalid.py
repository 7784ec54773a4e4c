"""Level 5: requests that must be refused. Each is a valid request with one member changed."""

from __future__ import annotations

from collections.abc import Iterator
from copy import deepcopy
from typing import Any

from spec.vectors.generate.cases.sketch import labelled, sketch
from zxgoi.notation import parse_state
from zxgoi.tokens import DOWN, down
from zxgoi_oracle.conformance.answers import solving
from zxgoi_oracle.conformance.answers.invalid_mutations import refusal
from zxgoi_oracle.conformance.suite.vectors import Vector

GONE: Any = object()

# By name: the path to a member of the request, its new value, and what the vector catches.
Changes = dict[str, tuple[str, Any, str]]

_FILE: Changes = {
    "no-version": ("zxgoi", GONE, "A file without a version is guessed at."),
    "later-version": ("zxgoi", 2**31 - 1, "A later format is read as this one."),
    "no-inputs": ("inputs", GONE, "A missing list of inputs is guessed."),
    "no-generators": ("generators", GONE, "A missing list of generators is taken as empty."),
    "inputs-as-text": ("inputs", "a", "A string is read as a list of its letters."),
    "misspelt-scalar": ("scaler", "2", "An unknown member is passed over, so the scalar is lost."),
    "misspelt-phase": ("generators.0.phi", "1", "An unknown member is passed over."),
    "generator-as-text": ("generators.1", "H", "A generator need not be an object."),
    "no-kind": ("generators.0.kind", GONE, "A missing kind is taken for Z."),
    "unknown-kind": ("generators.0.kind", "Y", "An unknown kind is taken for a spider."),
    "lower-case-kind": ("generators.0.kind", "z", "Kinds are read without regard to case."),
    "phase-on-h": ("generators.1.phase", "1/2", "A phase on an H is passed over."),
    "phase-as-float": ("generators.0.phase", 0.1, "A JSON float is taken as an exact phase."),
    "phase-as-list": ("generators.0.phase", [1, 4], "A phase need not be text."),
    "phase-over-zero": ("generators.0.phase", "1/0", "A zero denominator gives infinity."),
    "phase-cut-short": ("generators.0.phase", "1/", "A broken fraction is read as far as it goes."),
    "phase-empty": ("generators.0.phase", "", "Empty text is taken for 0."),
    "scalar-over-zero": ("scalar", "1/0", "A scalar that is no number is passed on."),
    "scalar-with-a-token": ("scalar", "(a↓0)", "A state is accepted as a number."),
    "tensor-on-a-spider": ("generators.0.entries", {"00": "1"}, "A spider's tensor is ignored."),
}
_EDGES: Changes = {
    "dangling-output": ("outputs", [], "A loose end that is no output is summed over."),
    "dangling-input": ("inputs", [], "A loose end that is no input is summed over."),
    "input-from-nowhere": ("inputs", ["a", "c"], "An input that leads nowhere is passed over."),
    "output-from-nowhere": ("outputs", ["b", "c"], "An output without a source is passed over."),
    "input-twice": ("inputs", ["a", "a"], "An input that is listed twice is copied."),
    "output-twice": ("outputs", ["b", "b"], "An output that is listed twice is copied."),
    "inner-edge-as-output": ("outputs", ["b", "e"], "An edge may have two bottom ends."),
    "inner-edge-as-input": ("inputs", ["a", "e"], "An edge may have two top ends."),
    "leg-twice": ("generators.0.in", ["a", "a"], "An edge may enter a spider twice."),
    "edge-into-two": ("generators.0.in", ["a", "e"], "An edge may enter two generators."),
    "number-as-name": ("inputs", [0], "An edge's name need not be text."),
    "cup-with-an-output": ("generators.1.kind", "cup", "The legs of a cup are not counted."),
    "cap-with-an-input": ("generators.1.kind", "cap", "The legs of a cap are not counted."),
}
_FORK: Changes = {
    "h-with-three-legs": ("generators.0.kind", "H", "An H with three legs is taken for an H-box."),
}
_GROUND: Changes = {
    "with-an-output": ("generators.0.kind", "ground", "A ground with an output dephases."),
}
_BOX: Changes = {
    "short-index": ("generators.0.entries", {"1": "2"}, "A short index is padded."),
    "index-not-bits": ("generators.0.entries", {"12": "2"}, "An index may hold any digit."),
    "with-a-phase": ("generators.0.phase", "1", "A phase on a box is passed over."),
}
_STATE: Changes = {
    "unknown-edge": ("state.0.tokens.0.0", "z", "A token on no edge counts as finished."),
    "unknown-direction": ("state.0.tokens.0.1", "left", "Whatever is not down is up."),
    "bit-two": ("state.0.tokens.0.2", 2, "A bit may be any number."),
    "no-bit": ("state.0.tokens.0", ["a", "down"], "A missing bit is taken for 0."),
    "two-bits-when-pure": ("state.0.tokens.0", ["a", "down", 0, 1], "A second bit is ignored."),
    "no-tokens": ("state.0.tokens", GONE, "A term without its list of tokens is taken for 1."),
    "missing": ("state", GONE, "A missing state is taken for 0."),
}
_MIXED_STATE: Changes = {
    "one-bit": ("state.0.tokens.0", ["a", "down", 0], "A missing bra is taken from the ket."),
}
_STEP: Changes = {
    "term-not-in-state": ("state.0.tokens.0.2", 0, "The term need not be in the state."),
    "token-not-in-term": ("token", ["e", "down", 1], "The token need not be in the term."),
    "token-has-left": ("token", ["b", "down", 0], "A token that has left takes an empty step."),
}
_PATH: Changes = {
    "unknown-edge": ("path.1.0", "z", "A path may hold an edge that is not there."),
    "gap": ("path", [["a", "down"], ["d", "down"]], "The edges of a path need not meet."),
    "wrong-way": ("path.1.1", "up", "The orientation of an edge need not fit."),
    "edge-twice": ("path.2", ["b", "up"], "A path may turn back along its edge."),
    "generator-twice": (
        "path",
        [["a", "down"], ["b", "down"], ["c", "up"], ["e", "down"]],
        "A path may pass through a generator twice.",
    ),
}


def vectors() -> Iterator[Vector]:
    line = sketch("Z[1/4](a>e) H(e>b)")
    theta = sketch("Z(a>b,c,e) Z(b,c,e>d)")
    start = parse_state("(a↓1)(b↓0)")
    path = (("a", DOWN), ("b", DOWN), ("d", DOWN))
    for group, prefix, valid, changes in (
        ("file", "diagram.", solving.map_vector(line), _FILE),
        ("edges", "diagram.", solving.map_vector(line), _EDGES),
        ("edges", "diagram.", solving.map_vector(sketch("Z(a>b,c)")), _FORK),
        ("ground", "diagram.", solving.map_vector(sketch("Z(a>b)"), True), _GROUND),
        ("box", "diagram.", solving.map_vector(sketch("Hbox[2](a>b)")), _BOX),
        ("state", "", solving.normal_form_vector(line, False, parse_state("(a↓1)")), _STATE),
        ("state", "", solving.normal_form_vector(line, True, parse_state("(a↓0,0)")), _MIXED_STATE),
        ("step", "", solving.step_vector(line, False, start, max(start), down("a", 1)), _STEP),
        ("path", "", solving.polarity_vector(theta, False, (down("b", 0),), path), _PATH),
    ):
        for name, (where, value, catches) in changes.items():
            vector = with_member(valid, prefix + where, value)
            yield labelled(vector, f"invalid/{group}/{name}", "invalid", catches)


def with_member(valid: Vector, where: str, value: Any) -> Vector:
    """Make a vector of level 5 by setting the member of the request at the path `where`."""
    holder: Any = {"": (request := deepcopy(valid.request))}
    last: int | str = ""
    for step in where.split("."):
        holder = holder[last]
        last = int(step) if isinstance(holder, list) else step
    if value is GONE:
        del holder[last]
    else:
        holder[last] = value
    if (vector := refusal(valid, request)) is None:
        raise solving.Disagreement(f"the reference accepts {request}")
    return vector
