"""Paths, cycles, polarity and the conditions on terms: the paper's definitions, literally.

A path is a sequence of distinct oriented edges that passes through no generator twice.
Its two ends are free. The `strict` reading also wants them distinct from all its other nodes.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator

from zxgoi.diagram import Diagram
from zxgoi.tokens import DOWN, UP, Direction, Edge, Term, edge_text

Oriented = tuple[Edge, Direction]
Path = tuple[Oriented, ...]

# A generator's index, or the loose end that one reaches by following an oriented edge.
Node = int | Oriented


def head(diagram: Diagram, oriented: Oriented) -> Node:
    edge, direction = oriented
    index = (diagram.bottom if direction is DOWN else diagram.top)[edge]
    return oriented if index is None else index


def tail(diagram: Diagram, oriented: Oriented) -> Node:
    return head(diagram, (oriented[0], oriented[1].opposite))


def leaving(diagram: Diagram, node: Node) -> list[Oriented]:
    if not isinstance(node, int):
        return [(node[0], node[1].opposite)]
    generator = diagram.generators[node]
    return [(e, UP) for e in generator.inputs] + [(e, DOWN) for e in generator.outputs]


def reverse(path: Path) -> Path:
    return tuple((edge, direction.opposite) for edge, direction in reversed(path))


def path_text(path: Path) -> str:
    return " ".join(f"{edge_text(edge)}{direction!s}" for edge, direction in path)


def paths(diagram: Diagram, *, strict: bool = False) -> Iterator[Path]:
    """Every path, in both directions."""
    for edge in diagram.edges:
        for direction in Direction:
            for path in _paths_from(diagram, (edge, direction)):
                nodes = (
                    {tail(diagram, path[0]), *(head(diagram, o) for o in path)} if strict else ()
                )
                if not strict or len(nodes) == len(path) + 1:
                    yield path


def cycles(diagram: Diagram) -> Iterator[Path]:
    """Every cycle, once: read downwards from its earliest edge. Loops and parallel edges count."""
    rank = {edge: k for k, edge in enumerate(diagram.edges)}
    for edge in diagram.edges:
        start = tail(diagram, (edge, DOWN))

        def may_follow(oriented: Oriented, edge: Edge = edge, start: Node = start) -> bool:
            return rank[oriented[0]] > rank[edge] and tail(diagram, oriented) != start

        for path in _paths_from(diagram, (edge, DOWN), may_follow):
            if head(diagram, path[-1]) == start:
                yield path


def _paths_from(
    diagram: Diagram, first: Oriented, may_follow: Callable[[Oriented], bool] = lambda _: True
) -> Iterator[Path]:
    pending: list[tuple[Path, frozenset[Node]]] = [((first,), frozenset())]
    while pending:
        path, passed = pending.pop()
        yield path
        node = head(diagram, path[-1])
        if node not in passed:
            used, further = {edge for edge, _ in path}, passed | {node}
            onward = (o for o in leaving(diagram, node) if o[0] not in used and may_follow(o))
            pending += (((*path, oriented), further) for oriented in onward)


def polarity(path: Path, term: Term) -> int:
    """P(p, t): +1 for each token that goes along the path, and -1 for each that goes against it."""
    orientation = dict(path)
    return sum(
        1 if token.direction is orientation[token.edge] else -1
        for token in term
        if token.edge in orientation
    )


def is_well_formed(diagram: Diagram, term: Term, *, strict: bool = False) -> bool:
    return all(polarity(path, term) in (-1, 0, 1) for path in paths(diagram, strict=strict))


def is_cycle_balanced(diagram: Diagram, term: Term) -> bool:
    return all(polarity(cycle, term) == 0 for cycle in cycles(diagram))


def is_collision_free(term: Term) -> bool:
    return colliding_edge(term) is None


def colliding_edge(term: Term) -> Edge | None:
    rising = {token.edge for token in term if token.direction is UP}
    return next((t.edge for t in term if t.direction is DOWN and t.edge in rising), None)


def crowded_edge(term: Term) -> Edge | None:
    """An edge with two tokens that go the same way."""
    counts = Counter((token.edge, token.direction) for token in term)
    return next((edge for (edge, _), count in counts.items() if count > 1), None)


class PathIndex:
    """Some paths, filed by edge, so that a term's polarities cost only the paths it lies on."""

    def __init__(self, listed: Iterable[Path]) -> None:
        self.paths = sorted(listed, key=len)
        self._along: dict[Oriented, list[int]] = defaultdict(list)
        for number, path in enumerate(self.paths):
            for oriented in path:
                self._along[oriented].append(number)

    def beyond(self, bound: int, term: Term) -> Path | None:
        """The shortest path on which |P(p, term)| exceeds the bound."""
        along: dict[int, int] = defaultdict(int)
        for (edge, direction), count in Counter(token[:2] for token in term).items():
            for number in self._along.get((edge, direction), ()):
                along[number] += count
            for number in self._along.get((edge, direction.opposite), ()):
                along[number] -= count
        shortest = min((n for n, total in along.items() if abs(total) > bound), default=None)
        if shortest is None:
            return None
        return self.paths[shortest] if along[shortest] > 0 else reverse(self.paths[shortest])


def enumerate_within(diagram: Diagram, budget: int) -> tuple[PathIndex, PathIndex] | None:
    """All paths and all cycles, or None if there are more than `budget` paths."""
    listed: list[Path] = []
    for path in paths(diagram):
        listed.append(path)
        # Each stretch of a path is a path too, in both directions.
        if max(len(listed), len(path) * (len(path) + 1)) > budget:
            return None
    # The search for cycles walks along paths only, so it fits the budget too.
    return PathIndex(listed), PathIndex(cycles(diagram))
