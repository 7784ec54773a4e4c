"""Where the anchors go: at the file's coordinates if it has them, and else in rows."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Mapping
from itertools import count, pairwise
from statistics import fmean, median_high

from zxgoi_oracle.report.drawing.geometry import Crowd
from zxgoi_oracle.report.drawing.layers import layered
from zxgoi_oracle.report.drawing.skeleton import End, Node, Skeleton, Strand

Places = dict[Hashable, complex]

_WIDEST_GAP = 8  # in spacings; an empty stretch of the file's plane shrinks to this
_CLEARANCE = 26


def place(skeleton: Skeleton) -> tuple[Places, dict[Strand, list[complex]]]:
    """The point of each anchor, and for a strand in rows, the points that it passes."""
    widest = max((glyph.half_width for glyph in skeleton.glyphs.values()), default=0)
    spacing = complex(max(skeleton.room + 32, 2 * widest + 14), skeleton.room + 18)
    if not skeleton.positions:
        grid, bends = layered(skeleton)
        places = _stretched(skeleton, grid, spacing, spacing)
        return places, {strand: [places[bend] for bend in way] for strand, way in bends.items()}
    given: Places = dict(skeleton.positions.items())
    places = _stretched(skeleton, given, _scale(skeleton, spacing), spacing)
    partners: dict[Node, list[tuple[Node, Strand]]] = defaultdict(list)
    for strand in skeleton.strands:
        partners[strand.start].append((strand.end, strand))
        partners[strand.end].append((strand.start, strand))
    _fill_in(skeleton, places, partners, spacing)
    heights = [point.imag for point in places.values()]
    for ends, edge, way in (
        (skeleton.inputs, min(heights), -1),
        (skeleton.outputs, max(heights), 1),
    ):
        others = [partners[end][0] for end in ends]
        reach = (
            way * (places[other].imag - edge) + sum(skeleton.lengths(strand))
            for other, strand in others
            if other in places
        )
        y = edge + way * max([spacing.imag, *reach])
        wishes = [places[other].real if other in places else None for other, _ in others]
        beside = max(point.real for point in places.values()) + spacing.real
        xs = _in_order(wishes, spacing.real, beside)
        places.update((end, complex(x, y)) for end, x in zip(ends, xs, strict=True))
    return places, {}


def _scale(skeleton: Skeleton, spacing: complex) -> complex:
    """A factor for each axis, at which neighbours stand apart and most strands have their room."""
    points = skeleton.positions
    least = spacing / _usual_distance(points.values())
    across: list[float] = []
    down: list[float] = []
    for strand in skeleton.strands:
        if strand.start in points and strand.end in points:
            chord = points[strand.end] - points[strand.start]
            for factors, extent in ((across, chord.real), (down, chord.imag)):
                if extent:
                    factors.append(sum(skeleton.lengths(strand)) / abs(chord))
    x, y = (
        min(max(low, median_high(factors or [0])), 2 * low)
        for low, factors in ((least.real, across), (least.imag, down))
    )
    return complex(x, y)


def _usual_distance(points: Iterable[complex]) -> float:
    """Roughly how far apart close neighbours are, a few very close ones aside."""
    distinct = set(points)
    nearest = dict.fromkeys(distinct, float("inf"))
    for turn in (1, 1j):
        ordered = sorted(distinct, key=lambda p: ((p * turn).real, (p * turn).imag))
        for p, q in pairwise(ordered):
            nearest[p], nearest[q] = min(nearest[p], abs(p - q)), min(nearest[q], abs(p - q))
    return sorted(nearest.values())[len(nearest) // 4]


def _stretched(skeleton: Skeleton, points: Places, scale: complex, spacing: complex) -> Places:
    """Scale each axis, and widen it where a strand needs the room. Order and alignment stay."""

    def axis(along: Callable[[complex], float]) -> dict[float, float]:
        needs: dict[float, list[tuple[float, float]]] = defaultdict(list)
        for strand in skeleton.strands:
            if strand.start in points and strand.end in points:
                p, q = sorted((points[strand.start], points[strand.end]), key=along)
                if along(p) < along(q):
                    share = along(q - p) / abs(q - p)
                    needs[along(q)].append((along(p), share * sum(skeleton.lengths(strand))))
        values = sorted(set(map(along, points.values())))
        moved = dict.fromkeys(values[:1], 0.0)
        for before, value in pairwise(values):
            gap = min((value - before) * along(scale), _WIDEST_GAP * along(spacing))
            moved[value] = max([moved[before] + gap, *(moved[v] + n for v, n in needs[value])])
        return moved

    xs, ys = axis(lambda p: p.real), axis(lambda p: p.imag)
    return {key: complex(xs[p.real], ys[p.imag]) for key, p in points.items()}


def _fill_in(
    skeleton: Skeleton,
    places: Places,
    partners: Mapping[Node, list[tuple[Node, Strand]]],
    spacing: complex,
) -> None:
    """Part generators that lie on each other, and put those without a place by their neighbours."""
    crowd = Crowd()

    def settle(node: Node, wish: complex, clearance: float) -> None:
        rings = (wish + k * clearance * 1j ** (j / 2) for k in count() for j in range(8))
        places[node] = next(point for point in rings if not crowd.near([point], clearance))
        crowd.add([places[node]], node)

    for node in skeleton.positions:
        settle(node, places[node], _CLEARANCE)
    right = max(point.real for point in places.values())
    for seed in [*skeleton.positions, *skeleton.anchors]:
        if isinstance(seed, End):
            continue
        if seed not in places:
            right += spacing.real
            settle(seed, complex(right, 0), spacing.imag)
        pending: deque[Node] = deque([seed])
        while pending:
            for node, strand in partners[pending.popleft()]:
                if node not in places and not isinstance(node, End):
                    known = [places[other] for other, _ in partners[node] if other in places]
                    wish = sum(known) / len(known)
                    if len(set(known)) == 1:  # aslant, as a wire may go straight on
                        slant = 0.8 + (0.6j if node == strand.end else -0.6j)
                        wish += slant * sum(skeleton.lengths(strand))
                    settle(node, wish, 1.5 * _CLEARANCE)
                    pending.append(node)


def _in_order(wishes: list[float | None], gap: float, otherwise: float) -> list[float]:
    """Numbers near the wishes that grow by at least `gap`: adjacent violators are pooled."""
    shifted = [None if wish is None else wish - k * gap for k, wish in enumerate(wishes)]
    last = next((wish for wish in shifted if wish is not None), otherwise)
    pools: list[list[float]] = []
    for wish in shifted:
        last = last if wish is None else wish
        pools.append([last])
        while len(pools) > 1 and fmean(pools[-2]) > fmean(pools[-1]):
            pools[-2:] = [pools[-2] + pools[-1]]
    levels = [level for pool in pools for level in [fmean(pool)] * len(pool)]
    return [level + k * gap for k, level in enumerate(levels)]
