"""Curves, and a way to ask what lies near a point."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import accumulate, pairwise, product

Cell = tuple[int, int]
Cubic = tuple[complex, complex, complex, complex]

_SAMPLES = 12
_CELL = 160


def line(start: complex, end: complex) -> Cubic:
    return start, (2 * start + end) / 3, (start + 2 * end) / 3, end


def is_line(cubic: Cubic) -> bool:
    return all(abs(p - q) < 0.01 for p, q in zip(cubic, line(cubic[0], cubic[3]), strict=True))


def unit(vector: complex) -> complex:
    return vector / abs(vector) if vector else 1j


def _blossom(cubic: Cubic, *times: float) -> complex:
    """De Casteljau's construction, with a time of its own for each of the three rounds."""
    points = list(cubic)
    for t in times:
        points = [p + (q - p) * t for p, q in pairwise(points)]
    return points[0]


class Curve:
    """Cubic Bézier pieces, end to end. A place on it is a distance from its start."""

    def __init__(self, pieces: Iterable[Cubic]) -> None:
        self.pieces = list(pieces)
        self._times, self.corners = [0.0], [self.pieces[0][0]]
        for index, piece in enumerate(self.pieces):
            for t in () if is_line(piece) else (k / _SAMPLES for k in range(1, _SAMPLES)):
                self._times.append(index + t)
                self.corners.append(_blossom(piece, t, t, t))
            self._times.append(index + 1)
            self.corners.append(piece[3])
        self._places = [0.0, *accumulate(abs(q - p) for p, q in pairwise(self.corners))]
        self.length = self._places[-1]

    def point(self, place: float) -> complex:
        k, share = self._find(place)
        return self.corners[k] + (self.corners[k + 1] - self.corners[k]) * share

    def heading(self, place: float) -> complex:
        k, _ = self._find(place)
        return unit(self.corners[k + 1] - self.corners[k])

    def part(self, start: float, end: float) -> Curve:
        """The stretch between two places. It runs backwards if `end` comes first."""
        if end < start:
            return Curve((d, c, b, a) for a, b, c, d in reversed(self.part(end, start).pieces))
        first, last = (
            self._times[k] + (self._times[k + 1] - self._times[k]) * share
            for k, share in map(self._find, (start, end))
        )
        pieces = []
        for index, piece in enumerate(self.pieces):
            s, t = max(first - index, 0), min(last - index, 1)
            if s <= t:
                a, b, c, d = (_blossom(piece, *[s] * (3 - k), *[t] * k) for k in range(4))
                pieces.append((a, b, c, d))
        return Curve(pieces)

    def _find(self, place: float) -> tuple[int, float]:
        k = min(max(bisect_left(self._places, place), 1), len(self._places) - 1) - 1
        width = self._places[k + 1] - self._places[k]
        return k, min(max((place - self._places[k]) / width, 0), 1) if width else 0


class Crowd:
    """Points and broken lines, each with an owner, filed by the squares that they lie in."""

    def __init__(self) -> None:
        self._cells: dict[Cell, list[tuple[complex, complex, Hashable]]] = defaultdict(list)

    def add(self, corners: Sequence[complex], owner: Hashable) -> None:
        for cell, p, q in _filed(corners, 0):
            self._cells[cell].append((p, q, owner))

    def near(self, corners: Sequence[complex], radius: float) -> set[Hashable]:
        """Who comes that close. Of two lines that cross, one must be short for it to count."""
        return {
            owner
            for cell, p, q in _filed(corners, radius)
            for a, b, owner in self._cells.get(cell, ())
            if _distance(p, a, b) < radius or any(_distance(c, p, q) < radius for c in {a, b})
        }


def _filed(corners: Sequence[complex], margin: float) -> Iterator[tuple[Cell, complex, complex]]:
    """Each stretch of a broken line, with each square that it comes within `margin` of."""
    for start, end in pairwise(corners) if corners[1:] else [(corners[0], corners[0])]:
        parts = int(abs(end - start) / _CELL) + 1
        for p, q in pairwise(start + (end - start) * k / parts for k in range(parts + 1)):
            columns, rows = (
                range(int((min(ends) - margin) // _CELL), int((max(ends) + margin) // _CELL) + 1)
                for ends in ((p.real, q.real), (p.imag, q.imag))
            )
            yield from ((cell, p, q) for cell in product(columns, rows))


def _distance(point: complex, start: complex, end: complex) -> float:
    share = min(max(((point - start) / (end - start)).real, 0), 1) if start != end else 0
    return abs(point - start - (end - start) * share)
