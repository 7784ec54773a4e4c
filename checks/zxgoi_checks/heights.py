"""The height certificate, which decides in one pass what enumeration decides path by path.

A term is well-formed and cycle-balanced exactly when each node can get a height, 0 or 1,
such that on every edge

    tokens going down - tokens going up = height(top) - height(bottom).

Height 1 means "visited". `spec/machine.md` has the argument.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from zxgoi.diagram import Diagram
from zxgoi.tokens import DOWN, Edge, Term, Token
from zxgoi_checks.polarities import (
    Node,
    Oriented,
    Path,
    head,
    is_collision_free,
    leaving,
    reverse,
    tail,
)


@dataclass(frozen=True)
class Certificate:
    """A height certificate: the evidence that a term is, or is not, admissible.

    It holds the heights, or else a cycle with a polarity above 0 or a path with one above 1.
    `heights` leaves out the components that hold no token. If there is a `cycle`, nothing
    follows on well-formedness. The files of `equiv --certificate` are another thing: those are
    equivalence certificates.
    """

    heights: Mapping[Node, int] | None = None
    cycle: Path | None = None
    path: Path | None = None


class Certifier:
    """Holds a spanning forest of the diagram. Heights are forced along it and tested off it."""

    def __init__(self, diagram: Diagram) -> None:
        self.diagram = diagram
        self._parent: dict[Node, Oriented] = {}
        self._trees: list[_Tree] = []
        self._tree_of: dict[Edge, int] = {}
        for edge in diagram.edges:
            if edge not in self._tree_of:
                self._trees.append(self._grow(tail(diagram, (edge, DOWN))))

    def certify(self, term: Term) -> Certificate:
        flow = Counter(token.edge for token in term if token.direction is DOWN)
        flow.subtract(token.edge for token in term if token.direction is not DOWN)
        heights: dict[Node, int] = {}
        steep: Path | None = None
        for number in sorted({self._tree_of[edge] for edge in flow}):
            tree, levels = self._trees[number], [0]
            for parent, edge, sign in tree.branches:
                levels.append(levels[parent] - sign * flow.get(edge, 0))
            for edge, top, bottom in tree.chords:
                if excess := flow.get(edge, 0) - levels[top] + levels[bottom]:
                    cycle = ((edge, DOWN), *self._between(tree.nodes[bottom], tree.nodes[top]))
                    return Certificate(cycle=cycle if excess > 0 else reverse(cycle))
            high, low = max(levels), min(levels)
            if high - low > 1:
                steep = self._between(*(tree.nodes[levels.index(level)] for level in (high, low)))
            heights.update(zip(tree.nodes, [level - low for level in levels], strict=True))
        return Certificate(path=steep) if steep else Certificate(heights)

    def raises_one(self, before: Term, after: Term, generator: int) -> bool:
        """Whether the heights of `before` fit `after`, once the generator's goes from 0 to 1.

        `before` must have heights, and no two tokens on an edge. A yes says the same of `after`.
        It looks only at the tokens, where `certify` walks the whole diagram.
        """
        old, new = set(before), set(after)
        # A token that entered the generator shows that its height was 0.
        entered = [(edge, direction.opposite) for edge, direction, _ in old - new]
        crossed = entered + [(edge, direction) for edge, direction, _ in new - old]
        legs = (o for o in leaving(self.diagram, generator) if head(self.diagram, o) != generator)
        return (
            bool(entered)
            and sorted(crossed) == sorted(legs)
            and len({token.edge for token in after}) == len(after)
        )

    def changed_cycle(self, before: Term, after: Term) -> Path | None:
        """A cycle on which two terms differ in polarity: one on which their difference has any."""
        return self.certify(difference(after, before)).cycle

    def _grow(self, root: Node) -> _Tree:
        tree, place = _Tree([root], [], []), {root: 0}
        for node in tree.nodes:
            for oriented in leaving(self.diagram, node):
                (edge, direction), child = oriented, head(self.diagram, oriented)
                if edge in self._tree_of:
                    continue
                self._tree_of[edge] = len(self._trees)
                if child in place:
                    top, bottom = (node, child) if direction is DOWN else (child, node)
                    tree.chords.append((edge, place[top], place[bottom]))
                else:
                    place[child], self._parent[child] = len(place), oriented
                    tree.nodes.append(child)
                    tree.branches.append((place[node], edge, 1 if direction is DOWN else -1))
        return tree

    def _between(self, start: Node, end: Node) -> Path:
        """The one path from `start` to `end` in their tree."""
        descents: list[list[Oriented]] = [[], []]
        for descent, node in zip(descents, (start, end), strict=True):
            while node in self._parent:
                descent.append(self._parent[node])
                node = tail(self.diagram, descent[-1])
        common = set(descents[0]) & set(descents[1])
        climb, fall = (tuple(o for o in reversed(d) if o not in common) for d in descents)
        return reverse(climb) + fall


@dataclass(frozen=True)
class _Tree:
    nodes: list[Node]
    branches: list[tuple[int, Edge, int]]  # for each node but the root: parent, edge, ±1 if ↓/↑
    chords: list[tuple[Edge, int, int]]  # the other edges, each with its top and bottom node


def difference(left: Term, right: Term) -> Term:
    """Tokens whose polarity on every path is that of `left` minus that of `right`."""
    return left + tuple(Token(edge, direction.opposite, bits) for edge, direction, bits in right)


def is_admissible(diagram: Diagram, term: Term) -> bool:
    """Well-formed, cycle-balanced and collision-free."""
    return is_collision_free(term) and Certifier(diagram).certify(term).heights is not None
