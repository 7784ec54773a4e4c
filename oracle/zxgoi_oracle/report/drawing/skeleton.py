"""A diagram as a picture needs it: anchors, which get a place, and strands between them.

A strand is a chain of edges drawn as one wire. What lies between its edges is a bead: the H of a
red spider that was written out, the cut where a run starts, or a generator with two legs to which
the file gives no place, such as the H of a Hadamard edge.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

from zxgoi.diagram import Diagram
from zxgoi.generators import Kind
from zxgoi.tokens import DOWN, UP, Edge
from zxgoi_checks.polarities import Oriented, Path, leaving, reverse
from zxgoi_oracle.report.drawing.glyphs import Glyph, glyph

_FARTHEST = 1e9


class End(NamedTuple):
    side: Literal["input", "output", "cut"]
    number: int


Node = int | End  # an int is the index of a generator


@dataclass(frozen=True, eq=False)
class Strand:
    path: Path
    nodes: tuple[Node, ...]  # an anchor, the beads, an anchor

    @property
    def start(self) -> Node:
        return self.nodes[0]

    @property
    def end(self) -> Node:
        return self.nodes[-1]


class Skeleton:
    """`diagram` is `source`, or what a machine made of it. An edge gets `room` in length."""

    def __init__(self, diagram: Diagram, source: Diagram, room: float) -> None:
        self.diagram, self.room = diagram, room
        self.inputs = [End("input", k) for k in range(len(source.inputs))]
        self.outputs = [End("output", k) for k in range(len(source.outputs))]
        self.red, self.red_legs = _written_out(diagram, source)
        self.glyphs: dict[Node, Glyph] = {
            index: Glyph("H", "", 5) if index in self.red_legs else glyph(g)
            for index, g in enumerate(diagram.generators)
        }
        self._heads: dict[Oriented, Node] = {}
        self._legs: dict[Node, list[Oriented]] = {}
        self._attach()
        self.positions = self._given_positions()
        self.anchors = [node for node in self._legs if not self._is_bead(node)]
        self.strands = list(self._strands())

    def head(self, oriented: Oriented) -> Node:
        return self._heads[oriented]

    def lengths(self, strand: Strand) -> list[float]:
        """What each edge of a strand needs, from the middle of one node to that of the next."""
        radii = [self.glyphs[node].radius for node in strand.nodes]
        return [radii[k] + self.room + radii[k + 1] for k in range(len(strand.path))]

    def is_inside_red(self, edge: Edge) -> bool:
        return self.diagram.top[edge] in self.red or self.diagram.bottom[edge] in self.red

    def _attach(self) -> None:
        for edges, ends, direction in (
            (self.diagram.inputs, self.inputs, DOWN),
            (self.diagram.outputs, self.outputs, UP),
        ):
            for k, edge in enumerate(edges):
                end = ends[k] if k < len(ends) else End("cut", k - len(ends))
                self._legs.setdefault(end, []).append((edge, direction))
                self.glyphs[end] = Glyph(end.side, "", 4)
        for index in range(len(self.diagram.generators)):
            self._legs[index] = leaving(self.diagram, index)
        for node, legs in self._legs.items():
            self._heads.update(((edge, direction.opposite), node) for edge, direction in legs)

    def _given_positions(self) -> dict[Node, complex]:
        """The file's coordinates, unless they leave most of the picture open."""
        given: dict[Node, complex] = {
            index: complex(*(round(value, 6) for value in g.position))
            for index, g in enumerate(self.diagram.generators)
            if g.position and all(abs(value) < _FARTHEST for value in g.position)
        }
        lacking = sum(
            index not in given and len(g.legs) != 2
            for index, g in enumerate(self.diagram.generators)
        )
        return given if len(set(given.values())) >= max(lacking, 2) else {}

    def _is_bead(self, node: Node) -> bool:
        if isinstance(node, End):
            return node.side == "cut"
        unplaced = bool(self.positions) and node not in self.positions
        return node in self.red_legs or (unplaced and len(self._legs[node]) == 2)

    def _strands(self) -> Iterator[Strand]:
        anchors, drawn = set(self.anchors), set[Edge]()
        spare = [n for n in self._legs if isinstance(n, int) and n not in anchors]
        for start in [*self.anchors, *spare]:
            for first in self._legs[start]:
                if first[0] in drawn:
                    continue
                if start not in anchors:  # a ring of beads has to hang somewhere
                    anchors.add(start)
                    self.anchors.append(start)
                path, nodes = [first], [start, self.head(first)]
                while nodes[-1] not in anchors:
                    path.append(next(o for o in self._legs[nodes[-1]] if o[0] != path[-1][0]))
                    nodes.append(self.head(path[-1]))
                drawn.update(edge for edge, _ in path)
                if first[1] is DOWN:
                    yield Strand(tuple(path), tuple(nodes))
                else:
                    yield Strand(reverse(tuple(path)), tuple(reversed(nodes)))


def _written_out(diagram: Diagram, source: Diagram) -> tuple[set[int], set[int]]:
    """The green spiders that stand for red ones, and the H on their legs."""
    red: set[int] = set()
    legs: set[int] = set()
    index = 0
    for g in source.generators:
        if g.kind is Kind.X and diagram.generators[index].kind is not Kind.X:
            spider = index + len(g.inputs)
            red.add(spider)
            legs.update({*range(index, index + len(g.legs) + 1)} - {spider})
            index += len(g.legs)
        if not g.legs and diagram.generators[index].legs:  # it was given a leg, and a spider on it
            index += 1
        index += 1
    return red, legs
