"""Does the result of a rewrite keep what was promised? `equiv` decides."""

from __future__ import annotations

from dataclasses import replace
from io import StringIO
from typing import Any, NamedTuple

from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput, LimitReached
from zxgoi_oracle.conformance.protocol.messages import Message, Promise
from zxgoi_oracle.equivalence import Equivalence, equiv
from zxgoi_oracle.equivalence.steps.isomorphism import differ_in_shape
from zxgoi_oracle.formats.common.json_tree import Node
from zxgoi_oracle.formats.loading import read


class Judgement(NamedTuple):
    """A `fault` starts with its kind and a colon. With neither, the promise is kept."""

    fault: str = ""
    doubt: str = ""
    changed: bool = False  # whether the result is another diagram, in more than its scalar


def judged(source: str, answer: Message, promise: Promise, seconds: float) -> Judgement:
    before = read(StringIO(source))
    try:
        text = Node(answer).get("result").text()
        settings = equiv_settings(before.diagram, answer, promise)
    except InvalidInput as error:
        return Judgement(f"the answer is malformed: {error}")
    try:
        # The result must hold on every input, whatever its file says of ancillas.
        after = replace(read(StringIO(text)), ancillas=(), discards=())
        if _wires(before.diagram) != _wires(after.diagram):
            change = f"from {_wires(before.diagram)} to {_wires(after.diagram)}"
            return Judgement(f"the wires change: {change}", changed=True)
        verdict = equiv(before, after, seconds=seconds, **settings)
    except InvalidInput as error:
        return Judgement(f"the result cannot be read: {error}")
    except LimitReached as error:
        return Judgement(doubt=str(error))
    fault = _difference(verdict) if verdict.witness else ""
    changed = text != source and differ_in_shape(before.diagram, after.diagram)
    return Judgement(fault, verdict.doubt or "", changed)


def equiv_settings(source: Diagram, answer: Message, promise: Promise) -> dict[str, Any]:
    """The keywords with which `equiv` compares the source, as A, and the result, as B."""
    settings: dict[str, Any] = {"up_to": promise.up_to}
    if promise.output_order:
        settings["permute_outputs"] = promise.output_order
    if promise.tolerance:
        settings["tolerance"] = promise.tolerance
    for side, wires in (("input", source.inputs), ("output", source.outputs)):
        if (node := Node(answer).get(f"{side}_order", None)).value is not None:
            order = [wire.integer() for wire in node.elements()]
            if sorted(order) != list(range(len(wires))):
                node.fail(f"an order lists each of the {len(wires)} wires once, counting from 0")
            settings[f"permute_{side}s"] = order
    return settings


def _wires(diagram: Diagram) -> str:
    return f"{len(diagram.inputs)} → {len(diagram.outputs)}"


def _difference(verdict: Equivalence) -> str:
    witness = verdict.witness
    assert witness is not None
    if verdict.factor:
        return (
            f"the map changes by a factor: before = λ·after with λ = {verdict.factor} "
            "(--up-to phase or scalar allows a factor)"
        )
    if any("outputs in another order" in note for note in verdict.notes):
        return "the outputs change their order: --permute-outputs auto allows that"
    entries = "; ".join(str(entry) for entry in (witness.pivot, witness.entry) if entry)
    values = "".join(f"{name} = {value.constant}, " for name, value in witness.values.items())
    evidence = entries or "as their inner products show"
    return f"the map changes: with A before and B after, {values}{evidence}"
