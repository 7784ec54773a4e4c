"""The curve of each strand: round other nodes, apart from its parallels, or in a loop."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from zxgoi_oracle.report.drawing.geometry import Crowd, Cubic, Curve, line, unit
from zxgoi_oracle.report.drawing.places import Places
from zxgoi_oracle.report.drawing.skeleton import End, Node, Skeleton, Strand

_CLEARANCE = 17
_DETOURS = (0, 26, -26, 42, -42, 64, -64, 96, -96)
_WAYS = [1j ** (k / 2) for k in (0, 4, 1, 3, 5, 7, 2, 6)]
_UPRIGHT = ("input", "output", "H", "ground")


def route(
    skeleton: Skeleton, places: Places, bends: dict[Strand, list[complex]], obstacles: Crowd | None
) -> dict[Strand, Curve]:
    curves: dict[Strand, Curve] = {}
    bundles: dict[frozenset[Node], list[Strand]] = defaultdict(list)
    loops: list[Strand] = []
    for strand in skeleton.strands:
        if strand.start == strand.end:
            loops.append(strand)
        elif bends.get(strand):
            points = [places[strand.start], *bends[strand], places[strand.end]]
            curves[strand] = Curve(_flowing(skeleton, strand, points))
        else:
            bundles[frozenset((strand.start, strand.end))].append(strand)
    for ends, bundle in bundles.items():
        start, end = places[bundle[0].start], places[bundle[0].end]
        if len(bundle) == 1 and not skeleton.positions:
            curves[bundle[0]] = Curve(_flowing(skeleton, bundle[0], [start, end]))
        else:
            apart = min(skeleton.room + 8, 64)
            offsets = [(k - (len(bundle) - 1) / 2) * apart for k in range(len(bundle))]
            bows = _clear(start, end, offsets, ends, obstacles)
            for strand, bow in zip(bundle, bows, strict=True):
                curves[strand] = bow if strand.start == bundle[0].start else bow.part(bow.length, 0)
    taken: dict[Node, list[complex]] = {strand.start: [] for strand in loops}
    for strand, curve in curves.items():
        for node, at in ((strand.start, 30), (strand.end, curve.length - 30)):
            if node in taken:
                taken[node].append(unit(curve.point(at) - places[node]))
    for strand in loops:
        others = taken[strand.start]
        way = max(_WAYS, key=lambda w: round(min((abs(w - o) for o in others), default=0), 2))
        size = max(40, 0.42 * sum(skeleton.lengths(strand))) + 26 * others.count(way)
        curves[strand] = _loop(places[strand.start], way * size)
        others.append(way)
    return curves


def _flowing(skeleton: Skeleton, strand: Strand, points: list[complex]) -> Iterator[Cubic]:
    """Through the rows: upright at each bend, and level at a cup or a cap."""
    corners = [
        point
        for k, point in enumerate(points)
        if k in (0, 1, len(points) - 2, len(points) - 1)
        or not points[k - 1].real == point.real == points[k + 1].real
    ]
    shapes = ["H"] * len(corners)
    for k, node in ((0, strand.start), (-1, strand.end)):
        shapes[k] = skeleton.glyphs[node].shape if points[0].imag < points[-1].imag else "Z"
    for (p, q), (leaves, enters) in zip(pairwise(corners), pairwise(shapes), strict=True):
        if p.real == q.real:
            yield line(p, q)
        else:
            yield p, p + _handle(leaves, q - p), q + _handle(enters, p - q), q


def _handle(shape: str, chord: complex) -> complex:
    if shape in _UPRIGHT:
        return 0.55j * chord.imag
    return 0.55 * chord.real if shape in ("cup", "cap") else complex(chord.real / 3, chord.imag / 5)


def _loop(at: complex, reach: complex) -> Curve:
    far, out, across = at + reach, 0.3 + 0.3j, 0.55j * reach
    back = at + reach * out.conjugate()
    return Curve([(at, at + reach * out, far + across, far), (far, far - across, back, at)])


def _clear(
    start: complex,
    end: complex,
    offsets: list[float],
    ends: frozenset[Node],
    obstacles: Crowd | None,
) -> list[Curve]:
    """Parallel bows, all moved aside by the least detour that passes the fewest other nodes."""
    sides = [node.side for node in ends if isinstance(node, End)]
    if sides in (["input"] * 2, ["output"] * 2):
        inwards = 1 if (sides[0] == "input") == (start.real < end.real) else -1
        return [_bow(start, end, inwards * min(abs(end - start) / 3, 44))]
    best: tuple[int, list[Curve]] | None = None
    for detour in _DETOURS:
        bows = [_bow(start, end, offset + detour) for offset in offsets]
        if obstacles is None:
            return bows
        met = {n for bow in bows for n in obstacles.near(bow.corners, _CLEARANCE)}
        if best is None or len(met - ends) < best[0]:
            best = len(met - ends), bows
        if not best[0]:
            break
    assert best
    return best[1]


def _bow(start: complex, end: complex, height: float) -> Curve:
    if not height:
        return Curve([line(start, end)])
    aside, ahead = unit(end - start) * 1j * height * 4 / 3, (end - start) / 8
    return Curve([(start, start + ahead + aside, end - ahead + aside, end)])
