"""The finished layout: a point for each node, and for each edge a curve, a spot and a label."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from itertools import accumulate, pairwise

from zxgoi.tokens import DOWN, Edge
from zxgoi_oracle.report.drawing.geometry import Crowd, Curve
from zxgoi_oracle.report.drawing.places import place
from zxgoi_oracle.report.drawing.routes import route
from zxgoi_oracle.report.drawing.skeleton import Node, Skeleton, Strand

MAX_TIDIED = 3_000  # with more anchors, nothing steps aside for anything else

_SHARES = (0.5, 0.35, 0.65, 0.2, 0.8)
_SHIFTS = (0, 17, -17, 34, -34, 51, -51)


class Layout:
    """`wires` run from an edge's top end to its bottom end. A token sits at the edge's `spot`."""

    def __init__(self, skeleton: Skeleton) -> None:
        self.skeleton = skeleton
        places, bends = place(skeleton)
        self.nodes: dict[Node, complex] = {node: places[node] for node in skeleton.anchors}
        self.wires: dict[Edge, Curve] = {}
        self._crowd = Crowd()
        self._strand: dict[Edge, Strand] = {}
        self._tidy = len(self.nodes) <= MAX_TIDIED
        for node in self.nodes:
            self._occupy(node)
        curves = route(skeleton, places, bends, self._crowd if self._tidy else None)
        for strand, curve in curves.items() if self._tidy else ():
            self._crowd.add(curve.corners, strand)
        for strand, curve in curves.items():
            self._thread(strand, curve)

    def spot(self, edge: Edge) -> float:
        """A place on the wire, near its middle and away from crossings."""
        wire, ends = self.wires[edge], self.ends(edge)
        top, bottom = (self.skeleton.glyphs[node].radius for node in ends)
        free, room = wire.length - top - bottom, self.skeleton.room
        spots = [top + room / 2 + (free - room) * share for share in _SHARES]
        return min(spots, key=lambda at: self._met([wire.point(at)], self._strand[edge], *ends))

    def label(self, edge: Edge, width: float, distance: float) -> complex:
        """The middle of a text beside the edge's spot, on the emptier side. It takes that room."""
        wire, sides = self.wires[edge], []
        spot = self.spot(edge)
        # If both sides of the spot are taken, the text moves along the edge.
        for at in (spot, 0.75 * wire.length, 0.25 * wire.length):
            point, aside = wire.point(at), wire.heading(at) * -1j
            offset = aside * (distance + abs(aside.real) * width / 2 + abs(aside.imag) * 6)
            for way in (1, -1):
                sides.append([point + way * offset + x for x in (0, -width / 2, width / 2)])
        side = min(sides, key=lambda points: self._met(points, self._strand[edge]))
        self._crowd.add(side[1:], edge)
        return side[0]

    def ends(self, edge: Edge) -> tuple[Node, Node]:
        """The nodes at the top end and at the bottom end of an edge."""
        return self.skeleton.head((edge, DOWN.opposite)), self.skeleton.head((edge, DOWN))

    def _occupy(self, node: Node) -> None:
        glyph = self.skeleton.glyphs[node]
        reach = glyph.half_width - glyph.radius if glyph.text else 0
        if self._tidy:
            self._crowd.add([self.nodes[node] - reach, self.nodes[node] + reach], node)

    def _met(self, points: Iterable[complex], *own: Hashable) -> int:
        return sum(len(self._crowd.near([point], 15).difference(own)) for point in points)

    def _thread(self, strand: Strand, curve: Curve) -> None:
        """Share the curve among the strand's edges, so that its beads keep off other wires."""
        stops = min(
            self._stops(strand, curve.length),
            key=lambda stops: self._met(map(curve.point, stops[1:-1]), strand),
        )
        for bead, at in zip(strand.nodes[1:-1], stops[1:-1], strict=True):
            self.nodes[bead] = curve.point(at)
            self._occupy(bead)
        for (edge, direction), (start, end) in zip(strand.path, pairwise(stops), strict=True):
            self.wires[edge] = (
                curve.part(start, end) if direction is DOWN else curve.part(end, start)
            )
            self._strand[edge] = strand

    def _stops(self, strand: Strand, length: float) -> Iterator[list[float]]:
        """Ways to place the strand's nodes, the evenest first. An H stays by its red spider."""
        needs = self.skeleton.lengths(strand)
        elastic = [not self.skeleton.is_inside_red(edge) for edge, _ in strand.path]
        spare = max(length - sum(needs), 0) / max(sum(elastic), 1)
        for shift in _SHIFTS if self._tidy and len(needs) > 1 else [0]:
            lengths = [need + spare * gives for need, gives in zip(needs, elastic, strict=True)]
            taker, giver = (0, -1) if shift > 0 else (-1, 0)
            if abs(shift) <= elastic[giver] * max(_SHIFTS[1], spare):
                lengths[taker] += abs(shift)
                lengths[giver] -= abs(shift)
                yield [0, *(stop * length / sum(lengths) for stop in accumulate(lengths))]
