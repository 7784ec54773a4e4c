"""Sketches: a one-line notation for diagrams, and the tables of cases that use it."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

from zxgoi.diagram import Diagram
from zxgoi.generators import Generator, Kind, box
from zxgoi.notation import parse_amplitude, parse_phase
from zxgoi.numbers.amplitude import ZERO, Amplitude
from zxgoi.qudits import fourier
from zxgoi.tensor import Tensor
from zxgoi_oracle.conformance.suite.vectors import Vector

_GENERATOR = re.compile(r"(\w+)(?:\[([^\]]*)\])?\(([^>)]*)>([^>)]*)\)")
_BOOLEANS = ("p", "q")

CNOT = "Z(a1>b1,e1) H(e1>e2) H(a2>e3) Z(e2,e3>e4) H(e4>b2)"
BUBBLE = "Z(a>b,c) Z(b,c>d)"


def sketch(text: str) -> Diagram:
    """Parse a sketch: generators, then optionally `| inputs>outputs`, `; scalar`, `~ dimensions`.

    Without a boundary, the loose edges become the inputs and outputs in alphabetical order, with b2
    before b10. The variables p and q are Boolean. `~ 3,b=12` gives the edge b the dimension 12, and
    all other edges the dimension 3.

    >>> sketch("Z[1/4](a>c,b) H(c>d); 1/2")
    Diagram(a → b, d: Z[π/4](a → c, b), H(c → d), times 1/2)
    """
    text, _, sizes = text.partition(" ~ ")
    pairs = (size.rpartition("=") for size in _edges(sizes))
    listed = {"": 2} | {edge: int(size) for edge, _, size in pairs}

    def dimension(edge: str) -> int:
        return listed.get(edge, listed[""])

    text, _, scalar = text.partition(";")
    text, bar, boundary = text.partition("|")
    if _GENERATOR.sub("", text).strip():
        raise ValueError(f"cannot read the sketch {text!r}")
    generators = [_generator(dimension, *found) for found in _GENERATOR.findall(text)]
    entering = {edge for g in generators for edge in g.inputs}
    leaving = {edge for g in generators for edge in g.outputs}
    inputs, outputs = _in_order(entering - leaving), _in_order(leaving - entering)
    if bar:
        inputs, outputs = (list(_edges(side)) for side in boundary.split(">"))
    factor = parse_amplitude(scalar.strip() or "1", _BOOLEANS)
    dimensions = {edge: dimension(edge) for edge in (*inputs, *sorted(leaving))}
    return Diagram(inputs, outputs, generators, factor, dimensions)


def rows(table: str) -> Iterator[tuple[str, ...]]:
    """Read a table of cases, each as (name, its tags, what it catches, *its fields).

    A line `[group] tags` starts a group. A case is `name: what it catches`, and on the
    next line, indented, its fields with ` @ ` between them.
    """
    group = tags = ""
    for entry in re.split(r"\n(?=\S)", table.strip()):
        if heading := re.fullmatch(r"\[(.+)\](.*)\s*", entry):
            group, tags = heading[1], heading[1] + heading[2]
            continue
        title, fields = entry.split("\n", 1)
        name, catches = title.split(": ", 1)
        yield f"{group}/{name}", tags, catches, *" ".join(fields.split()).split(" @ ")


def labelled(vector: Vector, name: str, tags: str, catches: str) -> Vector:
    """Give a vector its name, its tags and the fault that it catches."""
    kind = "mixed" if vector.request.get("mixed") is True else "pure"
    return replace(
        vector, name=name, tags=tuple(dict.fromkeys([*tags.split(), kind])), catches=catches
    )


def _in_order(edges: set[str]) -> list[str]:
    return sorted(edges, key=lambda edge: re.sub(r"\d+", lambda digits: digits[0].zfill(9), edge))


def _edges(text: str) -> tuple[str, ...]:
    return tuple(edge.strip() for edge in text.split(",") if edge.strip())


def _generator(
    dimension: Callable[[str], int], kind: str, value: str, above: str, below: str
) -> Generator:
    inputs, outputs = _edges(above), _edges(below)
    legs = len(inputs) + len(outputs)
    shape = tuple(map(dimension, inputs + outputs))
    if kind == "F":
        return fourier(inputs[0], outputs[0], shape[0])
    if kind == "copy":  # the number k + 1 where all legs have the value k
        diagonal = tuple(((k,) * legs, Amplitude.of(k + 1)) for k in range(shape[0]))
        return box(inputs, outputs, Tensor(legs, diagonal, shape=shape))
    if kind == "W":
        return box(inputs, outputs, Tensor.w(legs))
    if kind in ("Hbox", "Zbox"):
        build = Tensor.h_box if kind == "Hbox" else Tensor.z_box
        return box(inputs, outputs, build(legs, parse_amplitude(value, _BOOLEANS)))
    if kind == "box":  # as in box[01=2,10=i,else=1], or box[0.11=2]
        pairs = (entry.split("=") for entry in _edges(value))
        values = {bits: parse_amplitude(text) for bits, text in pairs}
        default = values.pop("else", ZERO)
        indices = (text.strip(".").split(".") if "." in text else text for text in values)
        entries = zip((tuple(map(int, index)) for index in indices), values.values(), strict=True)
        return box(inputs, outputs, Tensor(legs, tuple(entries), default, shape))
    return Generator(Kind(kind), inputs, outputs, parse_phase(value or "0", _BOOLEANS))
