"""Places for a diagram without coordinates: rows, few crossings, and straight long wires.

The method is that of Sugiyama, Tagawa and Toda, with the columns of Brandes and Köpf.
"""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Hashable, Iterator
from itertools import pairwise
from statistics import fmean, median
from typing import NamedTuple

import networkx as nx

from zxgoi_oracle.report.drawing.skeleton import Node, Skeleton, Strand

Rows = list[list[Hashable]]
Neighbours = dict[Hashable, list[Hashable]]

_SWEEPS = 8
_SWEPT_SLOTS = 100_000  # a larger diagram gets fewer sweeps


class Bend(NamedTuple):
    """Where a strand passes a row."""

    strand: Strand
    row: int


def layered(skeleton: Skeleton) -> tuple[dict[Hashable, complex], dict[Strand, list[Bend]]]:
    """Column + i·row for each anchor and bend, and each strand's bends from start to end."""
    rank = _ranks(skeleton)
    rows: Rows = [[] for _ in range(max(rank.values(), default=0) + 1)]
    for node in skeleton.anchors:
        rows[rank[node]].append(node)
    above: Neighbours = defaultdict(list)
    below: Neighbours = defaultdict(list)
    bends: dict[Strand, list[Bend]] = {}
    for strand in skeleton.strands:
        first, last = rank[strand.start], rank[strand.end]
        way = 1 if first <= last else -1
        bends[strand] = [Bend(strand, row) for row in range(first + way, last, way)]
        for bend in bends[strand]:
            rows[bend.row].append(bend)
        if first != last:
            for upper, lower in pairwise([strand.start, *bends[strand], strand.end][::way]):
                below[upper].append(lower)
                above[lower].append(upper)
    rows = _untangled(rows, above, below)
    column = _columns(rows, above, below)
    for row in rows:
        _centre_turns(row, above, below, column)
    return {v: complex(column[v], y) for y, row in enumerate(rows) for v in row}, bends


def _ranks(skeleton: Skeleton) -> dict[Node, int]:
    """Inputs go in the first row, outputs in the last, and strands downwards where they can."""
    graph = nx.MultiDiGraph()
    graph.add_nodes_from(skeleton.anchors)
    graph.add_edges_from((s.start, s.end) for s in skeleton.strands if s.start != s.end)
    knot = {v: k for k, part in enumerate(nx.strongly_connected_components(graph)) for v in part}
    for start, end in list(graph.edges()):
        if knot[start] == knot[end] and start > end:
            graph.remove_edge(start, end)
            graph.add_edge(end, start)
    order = [node for node in nx.topological_sort(graph) if isinstance(node, int)]
    rank: dict[Node, int] = dict.fromkeys(skeleton.inputs, 0)
    for node in order:
        rank[node] = 1 + max((rank[other] for other in graph.pred[node]), default=0)
    rank.update(dict.fromkeys(skeleton.outputs, 1 + max(rank.values(), default=0)))
    for node in reversed(order):
        if graph.out_degree(node) > graph.in_degree(node):
            rank[node] = min(rank[other] for other in graph.succ[node]) - 1
    return rank


def _indices(rows: Rows) -> dict[Hashable, int]:
    return {v: index for row in rows for index, v in enumerate(row)}


def _untangled(rows: Rows, above: Neighbours, below: Neighbours) -> Rows:
    """Sort the inner rows by the mean place of their neighbours, down and up, and keep the best."""

    def attempts() -> Iterator[Rows]:
        index = _indices(rows)
        inner = [row for row in rows if row and all(map(_may_move, row))]
        for sweep in range(max(1, min(_SWEEPS, _SWEPT_SLOTS // (len(index) + 1)))):
            near, far = (below, above) if sweep % 2 else (above, below)
            for row in reversed(inner) if sweep % 2 else inner:
                wish = {v: fmean([index[u] for u in near[v] or far[v] or [v]]) for v in row}
                row.sort(key=wish.__getitem__)
                index.update(_indices([row]))
            yield [list(row) for row in rows]

    return min(attempts(), key=lambda attempt: _crossings(attempt, below))


def _may_move(slot: Hashable) -> bool:
    return isinstance(slot, int | Bend)


def _crossings(rows: Rows, below: Neighbours) -> int:
    index, count = _indices(rows), 0
    for row in rows:
        seen: list[int] = []
        for place in (place for v in row for place in sorted(index[u] for u in below[v])):
            at = bisect_right(seen, place)
            count += len(seen) - at
            seen.insert(at, place)
    return count


def _columns(rows: Rows, above: Neighbours, below: Neighbours) -> dict[Hashable, float]:
    """The middle of four layouts, each pressed into one corner."""
    blocked = _crossing_long_wires(rows, above)
    layouts = []
    for ordered, earlier in ((rows, above), (rows[::-1], below)):
        for way in (1, -1):
            packed = _packed([row[::way] for row in ordered], earlier, blocked)
            centre = max(packed.values(), default=0) / 2
            layouts.append({v: way * (x - centre) for v, x in packed.items()})
    return {v: median(layout[v] for layout in layouts) for v in layouts[0]}


def _centre_turns(
    row: list[Hashable], above: Neighbours, below: Neighbours, column: dict[Hashable, float]
) -> None:
    """Where a wire turns back, as at a cup, the turn looks best between its two legs."""
    for k, v in enumerate(row):
        if {len(above[v]), len(below[v])} == {0, 2}:
            wish = fmean(column[u] for u in above[v] + below[v])
            wish = max([wish, *(column[left] + 1 for left in row[k - 1 : k])])
            column[v] = min([wish, *(column[right] - 1 for right in row[k + 1 : k + 2])])


def _crossing_long_wires(rows: Rows, above: Neighbours) -> set[frozenset[Hashable]]:
    """The links that cross one between two bends. They must not be the ones made vertical."""
    index, blocked = _indices(rows), set()
    for row in rows:
        long = {v for v in row if isinstance(v, Bend) and isinstance(above[v][0], Bend)}
        for way in (1, -1):
            bound = -float("inf")
            for v in row[::way]:
                if v in long:
                    bound = way * index[above[v][0]]
                else:
                    blocked |= {frozenset((u, v)) for u in above[v] if way * index[u] < bound}
    return blocked


def _packed(
    rows: Rows, earlier: Neighbours, blocked: set[frozenset[Hashable]]
) -> dict[Hashable, int]:
    """Put each slot under a median neighbour if it can be, and push those blocks together."""
    index = _indices(rows)
    block = {v: number for number, v in enumerate(index)}
    for row in rows:
        taken = -1
        for v in row:
            others = sorted(earlier[v], key=index.__getitem__)
            for u in others[(len(others) - 1) // 2 : len(others) // 2 + 1]:
                if index[u] > taken and frozenset((u, v)) not in blocked:
                    block[v], taken = block[u], index[u]
                    break
    graph = nx.DiGraph()
    graph.add_nodes_from(block.values())
    graph.add_edges_from((block[u], block[v]) for row in rows for u, v in pairwise(row))
    order = list(nx.topological_sort(graph))
    x: dict[int, int] = {}
    for b in order:
        x[b] = max((x[left] + 1 for left in graph.pred[b]), default=0)
    for b in reversed(order):
        x[b] = min((x[right] - 1 for right in graph.succ[b]), default=x[b])
    return {v: x[b] for v, b in block.items()}
