"""The order for a component that is mostly boxes, as an encoded tensor network is.

There the terms say little about which box to fire next, so the order is fixed beforehand.
"""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Iterator

from zxgoi_oracle.engine.contraction.graphlike import GraphLike

Stop = tuple[int, int | None]  # a place in the list of generators; a spider, or None for its box


def route(network: GraphLike, spiders: list[int]) -> list[Stop]:
    """The list's order, which suits a circuit, or a greedy one that keeps fewer bits in use.

    It is empty unless most spiders are legs of boxes that list their non-zero entries.
    """
    boxes = {n: network.boxes[n] for s in spiders for n in network.boxes_at.get(s, ())}
    needs: dict[Stop, set[int]] = {
        (number, None): {spider for spider, _ in box.legs}
        for number, box in boxes.items()
        if box.tensor and not box.tensor.default
    }
    legs = set[int]().union(*needs.values())
    if 2 * len(legs) <= len(spiders):
        return []
    for spider in set(spiders) - legs:
        needs[network.listed[spider][0], spider] = {spider, *network.neighbours[spider]}
    listed = sorted(needs, key=lambda stop: (stop[0], stop[1] or 0))
    bits = [needs[stop] for stop in listed]
    orders = [list(range(len(bits)))]
    orders += (list(_greedy(bits, network.pinned, evenly=evenly)) for evenly in (False, True))
    best = min(orders, key=lambda order: _cost([bits[k] for k in order], network.pinned))
    return [listed[k] for k in best]


def _cost(bits: list[set[int]], kept: set[int]) -> int:
    last = {bit: k for k, used in enumerate(bits) for bit in used if bit not in kept}
    in_use, cost = set[int](), 0
    for k, used in enumerate(bits):
        in_use |= used
        cost += 1 << len(in_use)
        in_use.difference_update(bit for bit in used if last.get(bit) == k)
    return cost


def _greedy(bits: list[set[int]], kept: set[int], *, evenly: bool) -> Iterator[int]:
    """Of the stops beside those done, always the one that opens fewest bits and closes most.

    That runs along one side of a ladder. To advance `evenly`, growth waits its turn.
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
