"""What a rewriter is sent: a circuit or a diagram, as the text of a file in its format."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from itertools import chain, count
from random import Random

from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput
from zxgoi_oracle.conformance.matches.neighbours import neighbour
from zxgoi_oracle.conformance.matches.patterns import match, patterns_with
from zxgoi_oracle.conformance.protocol.messages import Message, Promise
from zxgoi_oracle.conformance.protocol.simple_graphs import made_simple
from zxgoi_oracle.conformance.rewriting import circuits
from zxgoi_oracle.conformance.rewriting.circuit_patterns import random_circuit
from zxgoi_oracle.conformance.rewriting.circuits import Circuit
from zxgoi_oracle.conformance.rewriting.graphs import Graph, random_graph
from zxgoi_oracle.formats.common.decoding import contents, decode
from zxgoi_oracle.formats.loading import load
from zxgoi_oracle.formats.native.diagrams import diagram_to_json
from zxgoi_oracle.formats.pyzx.open_graph import OpenGraph
from zxgoi_oracle.formats.pyzx.writer import diagram_to_pyzx
from zxgoi_oracle.formats.records import laid_out

Source = Circuit | Graph | OpenGraph | Diagram

MAX_QUBITS = 72  # past 64, where a bit mask in one word overflows


def request(text: str, format: str) -> Message:
    return {"op": "rewrite", "format": format, "source": text}


def diagram_of(source: Source) -> Diagram:
    if isinstance(source, Circuit):
        return load(source.qasm().encode())
    return source.diagram() if isinstance(source, Graph | OpenGraph) else source


def text_of(source: Source, format: str) -> str:
    if format == "qasm":
        if not isinstance(source, Circuit):
            raise InvalidInput("the program reads only OpenQASM, which this diagram is not")
        return source.qasm()
    if format == "pyzx" and isinstance(source, OpenGraph):
        backend = {} if source.multigraph else {"backend": "simple"}
        return json.dumps(source.to_json() | backend) + "\n"
    if format == "pyzx":
        return json.dumps(made_simple(diagram_to_pyzx(diagram_of(source)))) + "\n"
    return laid_out(diagram_to_json(diagram_of(source)), {"generators"}) + "\n"


def file_text(file: str | bytes, diagram: Diagram, format: str) -> str:
    """A user's file, which holds that diagram: as it is, if it has the format."""
    text = decode(contents(file))[0]
    return text if format_of(text) == format else text_of(diagram, format)


def format_of(text: str) -> str | None:
    """By the look of the text, which need not be valid."""
    if text.lstrip().startswith("{"):
        return "zxgoi" if '"generators"' in text else "pyzx" if '"vertices"' in text else "json"
    return "qasm" if re.search(r"\b(OPENQASM|qreg|qubit)\b", text) else None


def takes_graphs(promise: Promise) -> bool:
    return promise.format != "qasm" and not promise.gates


def gates_for(promise: Promise) -> tuple[str, ...]:
    """Most rewriters of graphs know no boxes, which a Toffoli gate would bring."""
    usual = (
        circuits.BASIC + circuits.FURTHER if promise.format == "qasm" else circuits.WITHOUT_BOXES
    )
    return promise.gates or tuple(name for name in usual if name not in promise.lacks)


def patterns_for(promise: Promise) -> list[str]:
    """Every rewriter of graphs gets the patterns with loops and parallel edges too."""
    return patterns_with({*promise.features, "multigraph"})


def match_for(promise: Promise, choices: Random, pattern: str, features: list[str]) -> OpenGraph:
    """Draw the pattern, with identity spiders on loops and parallel edges if PyZX needs them."""
    graph = match(choices, pattern, features)
    is_simple = promise.format == "pyzx" and "multigraph" not in promise.features
    return graph.simple() if is_simple else graph


def sample(promise: Promise, seed: int, max_qubits: int = MAX_QUBITS) -> Iterator[Source]:
    """Yield sources without end. For a rewriter of graphs, two in three are matches of rules."""
    others = _blends(promise, seed, max_qubits)
    if not takes_graphs(promise):
        return others
    matches = _matches(promise, seed, max_qubits)
    return chain.from_iterable(zip(others, matches, matches, strict=True))


def _matches(promise: Promise, seed: int, max_qubits: int) -> Iterator[OpenGraph]:
    """Each pattern in turn, at times changed a little, which gives near misses."""
    choices, patterns = Random(f"matches {seed}"), patterns_for(promise)
    while True:
        for pattern in choices.sample(patterns, len(patterns)):
            features = [feature for feature in promise.features if choices.random() < 0.4]
            graph = match_for(promise, choices, pattern, features)
            while choices.random() < 0.35:
                graph = neighbour(graph, choices, features)
            if len(graph.inputs + graph.outputs) <= 2 * max_qubits:
                yield graph


def _blends(promise: Promise, seed: int, max_qubits: int) -> Iterator[Source]:
    """Circuits and wide graphs. The first are small, and small ones keep coming."""
    choices, names = Random(seed), gates_for(promise)
    for number in count():
        widest = choices.choice((2, 3, 3, 4, 4, 5, 6, 8, 16, 72)[: 3 + number])
        widest = max_qubits if widest == 72 else min(widest, max_qubits)
        qubits = choices.randint((widest + 1) // 2 if widest < 32 else 16, widest)
        pieces = choices.randint(1, min(3 + number, 10)) + qubits // 3
        pieces *= 8 if number % 50 == 49 else 1
        if takes_graphs(promise) and choices.random() < 0.6:
            yield random_graph(choices, qubits - choices.randint(0, min(qubits, 2)), pieces)
            continue
        # One gate can keep a rule from ever matching, so some circuits do without some gates.
        fewer = [name for name in names if name == "cx" or choices.random() < 0.6]
        chosen = fewer if fewer and choices.random() < 0.4 else names
        gap = round(2 ** choices.uniform(1, 7)) if number % 8 == 7 else 0
        yield random_circuit(choices, chosen, qubits, pieces, gap=gap)
