"""The list of patterns, and drawing a graph from one.

The fixed cases `rewrite/match/…` are drawn from here, and users' files of known failures name them.
So a released pattern must keep drawing the same graph from a seed: add a new pattern instead.
"""

from __future__ import annotations

from collections.abc import Callable, Collection
from random import Random
from typing import NamedTuple

from zxgoi.errors import InvalidInput
from zxgoi_oracle.conformance.matches import boxes, zx
from zxgoi_oracle.conformance.matches.builder import Builder
from zxgoi_oracle.conformance.matches.neighbours import colour_changed
from zxgoi_oracle.formats.pyzx.open_graph import SPIDERS, OpenGraph


class Pattern(NamedTuple):
    draw: Callable[[Builder], None]
    needs: frozenset[str]  # the features without which it cannot be drawn


def _named(needs: set[str], *draws: Callable[[Builder], None]) -> dict[str, Pattern]:
    return {draw.__name__.replace("_", "-"): Pattern(draw, frozenset(needs)) for draw in draws}


PATTERNS = {
    **_named(set(), zx.spider, zx.fusion, zx.identity, zx.copy, zx.pi_commutation, zx.bialgebra),
    **_named(set(), zx.bialgebra_reversed, zx.cycle, zx.scalars, zx.complementation, zx.pivot),
    **_named(set(), zx.pivot_boundary, zx.pivot_gadget, zx.gadgets, zx.spider_nest),
    **_named(set(), zx.supplementarity, zx.graph_like),
    **_named({"multigraph"}, zx.parallel_edges, zx.loops),
    **_named({"boxes"}, boxes.h_box, boxes.hadamards, boxes.h_box_fusion, boxes.h_box_copy),
    **_named({"boxes"}, boxes.h_box_bialgebra, boxes.h_box_bialgebra_reversed, boxes.multiply),
    **_named({"boxes"}, boxes.intro, boxes.average, boxes.contradiction, boxes.hyper_pivot),
    **_named({"boxes"}, boxes.z_box, boxes.w_fusion, boxes.w_bialgebra, boxes.w_bialgebra_reversed),
}


def patterns_with(features: Collection[str]) -> list[str]:
    """List the patterns that need no other features than these."""
    return [name for name, pattern in PATTERNS.items() if pattern.needs <= set(features)]


def require_patterns(names: Collection[str]) -> None:
    if isinstance(names, str):
        raise InvalidInput(f"patterns is a list of names, not the text {names!r}")
    for name in names:
        if name not in PATTERNS:
            raise InvalidInput(f"there is no pattern {name!r}; they are {', '.join(PATTERNS)}")


def match(choices: Random, name: str, features: Collection[str] = ()) -> OpenGraph:
    """Draw the pattern in random surroundings. It has the features that it needs, and these.

    Some graphs have the pattern twice, with shared neighbours, as one rewrite can undo the next
    match. In some, a few spiders have changed their colour.
    """
    pattern = PATTERNS[name]
    builder = Builder(choices, {*features, *pattern.needs})
    pattern.draw(builder)
    if len(builder.nodes) < 12 and builder.chance(15):
        pattern.draw(builder)
    graph = builder.finished()
    if builder.chance(12):
        spiders = [v for v, node in graph.nodes.items() if node.type in SPIDERS]
        for v in spiders if builder.chance(40) else [v for v in spiders if builder.chance(30)]:
            graph = colour_changed(graph, v)
    return graph
