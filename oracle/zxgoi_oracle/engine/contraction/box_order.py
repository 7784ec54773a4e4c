"""The contraction order for a component that is mostly boxes, as a tensor network is.

There the terms say little about which box to fire next, so the order is fixed beforehand.
"""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Iterator

from zxgoi_oracle.engine.contraction.graphlike import GraphLike

Stop = tuple[int, int | None]  # a place in the list of generators; a spider, or None for its box


def box_order(graph: GraphLike, spiders: list[int]) -> list[Stop]:
    """Return the order of the list of generators, or a greedy one that keeps fewer bits in use.

    The result is empty unless most spiders are legs of boxes that list their non-zero entries.
    """
    boxes = {n: graph.boxes[n] for s in spiders for n in graph.boxes_at.get(s, ())}
    needs: dict[Stop, set[int]] = {
        (number, None): {spider for spider, _ in box.legs}
        for number, box in boxes.items()
        if box.tensor and not box.tensor.default
    }
    legs = set[int]().union(*needs.values())
    if 2 * len(legs) <= len(spiders):
        return []
    for spider in set(spiders) - legs:
        needs[graph.listed[spider][0], spider] = {spider, *graph.neighbours[spider]}
    listed = sorted(needs, key=lambda stop: (stop[0], stop[1] or 0))
    bits = [needs[stop] for stop in listed]
    orders = [list(range(len(bits)))]
    orders += (list(_greedy(bits, graph.boundary, evenly=evenly)) for evenly in (False, True))
    best = min(orders, key=lambda order: _cost([bits[k] for k in order], graph.boundary))
    return [listed[k] for k in best]


def _cost(bits: list[set[int]], kept: set[int]) -> int:
    """Return how many terms a dense table would handle, where the `kept` bits never close."""
    last = {bit: k for k, used in enumerate(bits) for bit in used if bit not in kept}
    in_use, cost = set[int](), 0
    for k, used in enumerate(bits):
        in_use |= used
        cost += 1 << len(in_use)
        in_use.difference_update(bit for bit in used if last.get(bit) == k)
    return cost


def _greedy(bits: list[set[int]], kept: set[int], *, evenly: bool) -> Iterator[int]:
    """Of the stops next to those done, always take one that opens fewest bits and closes most.

    On a ladder that runs along one side, and opens every rung. With `evenly`, the stops that make
    the table wider are taken in the order in which they were found, as in a breadth-first search.
    """
    users: dict[int, set[int]] = defaultdict(set)
    for k, used in enumerate(bits):
        for bit in used:
            users[bit].add(k)
    opened, done = set[int](), set[int]()

    def growth(k: int) -> int:
        return sum((b not in opened) - (len(users[b]) == 1 and b not in kept) for b in bits[k])

    for start in range(len(bits)):
        pending = [(0, start)]
        while pending:
            _, k = heapq.heappop(pending)
            if k not in done:
                done.add(k)
                yield k
                new = bits[k] - opened
                opened |= new
                for bit in bits[k]:
                    users[bit].remove(k)
                changed = (users[bit] for bit in bits[k] if bit in new or len(users[bit]) == 1)
                for other in set[int]().union(*changed):
                    more = growth(other)
                    heapq.heappush(pending, (len(done) if evenly and more > 0 else more, other))
